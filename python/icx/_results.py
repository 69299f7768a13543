"""Turning the library's results into Python values, and freeing them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from ctypes import POINTER, Array, Structure
from dataclasses import fields
from typing import Any, TypeVar

from ._calls import call
from ._library import CANCELLED, COSTS, OK

Result = TypeVar("Result")


@contextmanager
def owned(kind: type[Structure], free: Callable[[Any], None]) -> Iterator[Any]:
    """A pointer for the library to set."""
    pointer = POINTER(kind)()
    try:
        yield pointer
    finally:
        free(pointer)


def received(
    function: Any,
    arguments: Sequence[Any],
    options: Mapping[str, Any],
    convert: Callable[..., Result],
) -> list[Result]:
    """All that `function(callback, context, *arguments, options)` hands to its callback."""
    found: list[Result] = []
    raised: list[BaseException] = []

    def receive(_context: int, *given: Any) -> int:
        # ctypes would only print an exception, and the list would lack an item.
        try:
            found.append(convert(*given[:-1], given[-1].contents))
        except BaseException as error:
            raised.append(error)
        return CANCELLED if raised else OK

    def run(handle: int) -> int:
        status: int = function(function.argtypes[0](receive), None, *arguments, handle)
        if raised:
            raise raised[0]
        return status

    call(run, options)
    return found


def copied(kind: type[Result], source: Structure, **given: Any) -> Result:
    """A dataclass with the `given` fields, and the others from the C fields of the same names."""
    description: Any = kind
    for field in fields(description):
        if field.name in given:
            continue
        value = getattr(source, field.name)
        if isinstance(value, bytes):
            value = value.decode(errors="replace")
        elif isinstance(value, Array):
            value = tuple(value)
        given[field.name] = bool(value) if field.type is bool else value
    return kind(**given)


def sparse(counts: Any) -> dict[int, int]:
    return {cost: count for cost, count in enumerate(counts[:COSTS]) if count}
