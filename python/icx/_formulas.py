"""Single numbers: the exact f(n), or an upper bound, with a formula."""

from collections.abc import Iterable
from ctypes import byref
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from . import _library as c
from ._calls import Number, call, digits_of, strings_of, text_of
from ._library import library
from ._results import owned, received


@dataclass(frozen=True)
class Formula:
    """A formula for n with `ones` ones, where lower <= f(n) <= ones."""

    n: int = field(repr=False)
    ones: int
    lower: int
    short_form: str
    expression: str = field(repr=False)
    log3_n: float = field(repr=False)
    subtraction: bool = False

    @property
    def exact(self) -> bool:
        return self.lower == self.ones

    @property
    def complexity(self) -> int | None:
        """f(n), or None if only the bounds are known."""
        return self.ones if self.exact else None

    @property
    def defect(self) -> float | None:
        return self.ones - 3 * self.log3_n if self.exact else None


def formula_from(result: c.FormulaResult) -> Formula:
    return Formula(
        int(Decimal(result.n.decode())),
        result.ones,
        result.lower,
        result.short_form.decode(),
        result.expression.decode(),
        result.log3_n,
        bool(result.subtraction),
    )


def values(numbers: Iterable[Number], **options: Any) -> list[Formula]:
    """`value` for many numbers, on all cores and with shared tables."""
    if isinstance(numbers, str):
        raise TypeError("values takes a list of numbers; value takes one")
    texts = strings_of([digits_of(n) for n in numbers])
    return received(library.icx_values, [texts, len(texts)], options, formula_from)


def value(n: Number, **options: Any) -> Formula:
    """f(n) with an optimal formula, for n below 2^128. After a limit, `exact` is False."""
    return values([n], **options)[0]


def bound(n: Number, method: str = "best", **options: Any) -> Formula:
    """An upper bound, by "binary", "steinerberger", "shriver", "division", "policy" or "best"."""
    given = digits_of(n), text_of(method)
    with owned(c.FormulaResult, library.icx_formula_free) as result:
        call(lambda handle: library.icx_bound(byref(result), *given, handle), options)
        return formula_from(result.contents)
