"""Exact enumeration of partial Latin rectangles.

A partial Latin rectangle has r rows, s columns and n symbols. Cells may be empty, and no symbol
repeats in a row or a column. Its weight is the number of filled cells.

    >>> count(3)[9]
    12
    >>> Rectangle("12./2../...").complete()
    Rectangle('3x3x3:123/231/312')

Rows, columns and symbols count from 0 in lists and arrays, and from 1 in text and messages. Long
calls release the GIL, stop at Ctrl-C, and take the keywords of `JobOptions`.
"""

from . import _native
from ._boards import BoardLabels, generate_boards, label_boards, label_masks, rook_polynomials
from ._counts import (
    BurnsideTerm,
    board_polynomials,
    count,
    count_classes,
    count_fixed,
    count_unbounded_classes,
    cycle_structures,
    polynomial,
)
from ._forms import canonical_forms
from ._generation import Samples, find_fixed, generate, sample
from ._job import Estimate, JobOptions
from ._native import DamagedFileError, LimitError
from ._paratopism import Paratopism
from ._polynomials import Polynomial
from ._properties import RepeatedPair, measure, properties, repeated_pair, select
from ._reading import Reading, read
from ._rectangle import ColouredForm, Group, Orbits, Rectangle
from ._tables import SadeEntry, SadeTable
from ._task import Task, merge
from ._text import ReadOptions

__version__: str = _native.VERSION

__all__ = [
    "BoardLabels",
    "BurnsideTerm",
    "ColouredForm",
    "DamagedFileError",
    "Estimate",
    "Group",
    "JobOptions",
    "LimitError",
    "Orbits",
    "Paratopism",
    "Polynomial",
    "ReadOptions",
    "Reading",
    "Rectangle",
    "RepeatedPair",
    "SadeEntry",
    "SadeTable",
    "Samples",
    "Task",
    "board_polynomials",
    "canonical_forms",
    "count",
    "count_classes",
    "count_fixed",
    "count_unbounded_classes",
    "cycle_structures",
    "find_fixed",
    "generate",
    "generate_boards",
    "label_boards",
    "label_masks",
    "measure",
    "merge",
    "polynomial",
    "properties",
    "read",
    "repeated_pair",
    "rook_polynomials",
    "sample",
    "select",
]

# A pickle names the module of its class. The public name outlasts any move of the private files.
for _name in __all__:
    globals()[_name].__module__ = __name__
