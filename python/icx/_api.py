"""Users' pickles name these classes by this module."""

from ._bases import Base
from ._formulas import Formula
from ._tables import Summary

__all__ = ["Base", "Formula", "Summary"]
