"""Questions about many single numbers: families, small defects and random samples."""

from ctypes import byref
from dataclasses import dataclass
from typing import Any

from . import _library as c
from ._calls import Number, call, digits_of, text_of, word_of
from ._formulas import Formula, formula_from
from ._library import library
from ._results import copied, received


@dataclass(frozen=True)
class Leader:
    """An n that is not optimally 3 times a smaller number."""

    n: int
    complexity: int
    defect: float


@dataclass(frozen=True)
class Sample:
    """An estimate of the mean of f(n) / log3 n, with one standard error."""

    mean: float
    error: float
    samples: int
    seed: int


def family(expression: str, first: Number, last: Number, **options: Any) -> dict[int, Formula]:
    """`value` of an expression in k, for k from `first` to `last`. It takes a `checkpoint`."""
    given = text_of(expression), word_of(first), word_of(last)
    return dict(received(library.icx_family, given, options, lambda k, f: (k, formula_from(f))))


def defects(below: float, largest: Number, **options: Any) -> list[Leader]:
    """The leaders up to `largest` whose defect is less than `below`, by rising defect."""
    given = float(below), digits_of(largest)
    return received(
        library.icx_defects, given, options, lambda each: copied(Leader, each, n=int(each.n))
    )


def sample(size: Number, **options: Any) -> Sample:
    """From `samples` random n with size <= n < 2 size, drawn by `seed`."""
    found = c.SampleResult()
    call(lambda handle: library.icx_sample(byref(found), digits_of(size), handle), options)
    return copied(Sample, found)
