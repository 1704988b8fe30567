"""Batches of boards, which are matrices of 0 and 1, as NumPy arrays."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import items, natural, weight_bounds
from ._job import JobOptions, Progress, checked_progress, settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The longest side of a board whose cells are the bits of one word, and of any board.
NARROW_SIDE = 8
WIDE_SIDE = 16

# Enough boards for full speed, and few enough for Ctrl-C to be seen between batches.
_BATCH = 8192


class BoardLabels(NamedTuple):
    """The classes of boards under permutations of their rows and of their columns.

    Attributes:
        forms: The canonical board of each, laid out as the input. It is the same in every release.
        automorphisms: For each, the number of pairs of permutations that fix it. The type is uint64
            if the sides are at most 8, and otherwise Python's int, as the number may need 89 bits.
    """

    forms: NDArray[Any]
    automorphisms: NDArray[Any]


def label_boards(boards: ArrayLike, *, progress: Progress | None = None) -> BoardLabels:
    """Find the canonical form and the order of the group of each board.

    Args:
        boards: An array of 0 and 1 whose last two axes are the rows and the columns, at most 16.
        progress: As in `JobOptions`.
    """
    cells = cells_of(boards, WIDE_SIDE)
    *batch_shape, rows, columns = cells.shape
    flat = _flatten(cells)
    is_narrow = max(rows, columns) <= NARROW_SIDE
    forms = np.empty(flat.shape, np.uint8)
    orders = np.empty(len(flat), np.uint64 if is_narrow else object)
    for batch in _batches(len(flat), progress):
        masks = pack(flat[batch], WIDE_SIDE)
        found = _native.label_wide_masks(rows, columns, masks)
        forms[batch], orders[batch] = _unpack_labels(found, rows, columns)
    return BoardLabels(forms.reshape(cells.shape), orders.reshape(batch_shape))


def generate_boards(
    rows: SupportsIndex,
    columns: SupportsIndex,
    *,
    weight: SupportsIndex | range | None = None,
    row_sums: Sequence[SupportsIndex] | None = None,
    column_sums: Sequence[SupportsIndex] | None = None,
    **job: Unpack[JobOptions],
) -> Iterator[BoardLabels]:
    """Iterate over batches that hold the canonical board of each class once between them.

    Args:
        rows: The rows of each board, at most 16.
        columns: The columns of each board, at most 16.
        weight: The number of 1s, or a range of them.
        row_sums: The sum of each row, in any order.
        column_sums: The sum of each column, in any order.
        **job: See `JobOptions`.
    """
    sides = natural(rows, "rows"), natural(columns, "columns")
    sums = _sums_of(row_sums, "row_sums"), _sums_of(column_sums, "column_sums")
    boards = _native.Boards(sides, weight_bounds(weight), sums, settings(job))
    # Unlike a generator, this iterator goes on after an exception.
    batches = iter(lambda: boards.take(_BATCH), (b"", b""))
    return map(lambda found: _unpack_labels(found, *sides), batches)


def label_masks(
    masks: ArrayLike,
    rows: SupportsIndex,
    columns: SupportsIndex,
    *,
    progress: Progress | None = None,
) -> BoardLabels:
    """Do as `label_boards` does, but faster, for boards that are packed in 64-bit integers.

    Args:
        masks: An array of integers. The cell in row i and column j, from 0, is bit 8i + j. The
            canonical forms are such masks too: the Sade numbers.
        rows: The rows of each board, at most 8.
        columns: The columns of each board, at most 8.
        progress: As in `JobOptions`.
    """
    height = natural(rows, "rows", NARROW_SIDE)
    width = natural(columns, "columns", NARROW_SIDE)
    words = _words_of(masks)
    flat = words.reshape(-1)
    forms = np.empty(len(flat), np.uint64)
    orders = np.empty(len(flat), np.uint64)
    for batch in _batches(len(flat), progress):
        form_bytes, order_bytes = _native.label_masks(height, width, flat[batch].tobytes())
        forms[batch] = np.frombuffer(form_bytes, np.uint64)
        orders[batch] = np.frombuffer(order_bytes, np.uint64)
    return BoardLabels(forms.reshape(words.shape), orders.reshape(words.shape))


def rook_polynomials(boards: ArrayLike, *, progress: Progress | None = None) -> NDArray[np.uint64]:
    """Count the ways to put k rooks on the 1s of each board, no two in a row or a column.

    Args:
        boards: An array of 0 and 1 whose last two axes are the rows and the columns, at most 8.
        progress: As in `JobOptions`.

    Returns:
        An array whose last axis is k, from 0 to the shorter side.
    """
    cells = cells_of(boards, NARROW_SIDE)
    *batch_shape, rows, columns = cells.shape
    flat = _flatten(cells)
    length = min(rows, columns) + 1
    coefficients = np.empty((len(flat), length), np.uint64)
    for batch in _batches(len(flat), progress):
        found = _native.rook_polynomials(rows, columns, pack(flat[batch], NARROW_SIDE))
        coefficients[batch] = np.frombuffer(found, np.uint64).reshape(-1, length)
    return coefficients.reshape(*batch_shape, length)


def cells_of(boards: ArrayLike, longest_side: int) -> NDArray[Any]:
    """Return the boards as an array, having checked their sides."""
    refuse_masked(boards)
    cells = np.asarray(boards)
    if cells.ndim < 2:
        raise ValueError(f"the array has the shape {cells.shape}: give boards of rows and columns")
    rows, columns = cells.shape[-2:]
    if max(rows, columns) > longest_side:
        raise _native.LimitError(f"a board is {rows}x{columns}: give sides up to {longest_side}")
    return cells


def pack(boards: NDArray[Any], side: int) -> bytes:
    """Return a bit for each cell, with each board padded to a square of this side."""
    is_filled = boards == 1
    if not np.all(is_filled | (boards == 0)):
        raise ValueError("a board has a cell that is neither 0 nor 1: give only those, or booleans")
    count, rows, columns = boards.shape
    padded = np.zeros((count, side, side), np.bool_)
    padded[:, :rows, :columns] = is_filled
    return np.packbits(padded, bitorder="little").tobytes()


def _sums_of(sums: Sequence[SupportsIndex] | None, name: str) -> list[int] | None:
    if sums is None:
        return None
    return [natural(each, f"an item of {name}", WIDE_SIDE) for each in items(sums, name)]


def _unpack_labels(found: tuple[bytes, bytes], rows: int, columns: int) -> BoardLabels:
    masks, orders = found
    bits = np.unpackbits(np.frombuffer(masks, np.uint8), bitorder="little")
    forms = bits.reshape(-1, WIDE_SIDE, WIDE_SIDE)[:, :rows, :columns]
    low, high = np.frombuffer(orders, np.uint64).reshape(-1, 2).T
    if max(rows, columns) <= NARROW_SIDE:
        return BoardLabels(forms.copy(), low.copy())
    return BoardLabels(forms.copy(), high.astype(object) << 64 | low.astype(object))


def _flatten(cells: NDArray[Any]) -> NDArray[Any]:
    # NumPy cannot work out the number of boards if they have no cells.
    return cells.reshape(math.prod(cells.shape[:-2]), *cells.shape[-2:])


def _has_masked(values: object) -> bool:
    if isinstance(values, list | tuple):
        # Only arrays and nested lists can hold a mask, and asking each number would be slow.
        kinds = set(map(type, values))
        is_nested = any(issubclass(kind, list | tuple | np.ma.MaskedArray) for kind in kinds)
        return is_nested and any(map(_has_masked, values))
    return isinstance(values, np.ma.MaskedArray) and bool(np.any(values.mask))


def refuse_masked(values: object, filler: int = 0) -> None:
    """Raise if a value is masked. NumPy would drop the mask, and use whatever lies under it."""
    if _has_masked(values):
        raise ValueError(
            f"the array has masked values: say what they are, as array.filled({filler}) does"
        )


def _words_of(masks: ArrayLike) -> NDArray[np.uint64]:
    refuse_masked(masks)
    if not isinstance(masks, np.ndarray) or masks.dtype == object:
        # NumPy would round a list to floats if only some of its masks had the top bit.
        numbers = np.array(masks, dtype=object)
        words = [natural(mask, "a mask") for mask in numbers.flat]
        return np.array(words, np.uint64).reshape(numbers.shape)
    if masks.dtype.kind not in "iu":
        raise TypeError(f"the masks have the type {masks.dtype}: give integers, such as uint64")
    if masks.dtype.kind == "i" and np.any(masks < 0):
        raise ValueError("a mask is negative: give the masks as uint64")
    # A subclass such as np.matrix cannot be made flat.
    return np.asarray(masks, np.uint64)


def _batches(total: int, progress: Progress | None) -> Iterator[slice]:
    progress = checked_progress(progress)
    for first in range(0, total, _BATCH):
        end = min(first + _BATCH, total)
        yield slice(first, end)
        if progress is not None:
            progress("boards", end, total)
