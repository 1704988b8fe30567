"""Canonical forms of many rectangles in one array."""

from __future__ import annotations

from typing import TYPE_CHECKING, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import Equivalence, natural
from ._boards import refuse_masked
from ._job import JobOptions, settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

_MOST_SYMBOLS = 255


def canonical_forms(
    grids: ArrayLike,
    symbols: SupportsIndex,
    *,
    under: Equivalence = "isotopism",
    **job: Unpack[JobOptions],
) -> tuple[NDArray[np.int16], list[int]]:
    """Return the canonical form of each rectangle, and the order of its group, using every thread.

    Args:
        grids: Integers of shape (count, rows, columns): symbols from 0, and -1 for an empty cell.
        symbols: The number of symbols.
        under: The equivalence.
        **job: See `JobOptions`.
    """
    refuse_masked(grids, filler=-1)
    cells = np.asarray(grids)
    most = natural(symbols, "symbols", _MOST_SYMBOLS)
    if cells.ndim != 3 or cells.dtype.kind not in "iu":
        raise ValueError(
            "grids is not a stack of grids: give integers of shape (count, rows, columns)"
        )
    if np.any((cells < -1) | (cells >= most)):
        raise ValueError(f"a cell is out of range: give symbols below {most}, or -1 for none")
    packed = (cells.astype(np.int16) + 1).astype(np.uint8).tobytes()
    shape = (cells.shape[1], cells.shape[2], most)
    forms, orders = _native.canonical_forms(shape, packed, under, settings(job))
    unpacked = np.frombuffer(forms, dtype=np.uint8).astype(np.int16).reshape(cells.shape)
    unpacked -= 1
    return unpacked, orders
