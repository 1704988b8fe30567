"""Counts by weight."""

from __future__ import annotations

from typing import TYPE_CHECKING, SupportsIndex, overload

from . import _native
from ._arguments import Equivalence, instance, natural, shape_of_sides, weight_bounds
from ._job import JobOptions, settings
from ._paratopism import Paratopism

if TYPE_CHECKING:
    from typing_extensions import Unpack


@overload
def count(
    rows: SupportsIndex,
    columns: SupportsIndex | None = ...,
    symbols: SupportsIndex | None = ...,
    *,
    weight: SupportsIndex,
    method: str = ...,
    **job: Unpack[JobOptions],
) -> int: ...
@overload
def count(
    rows: SupportsIndex,
    columns: SupportsIndex | None = ...,
    symbols: SupportsIndex | None = ...,
    *,
    weight: range | None = ...,
    method: str = ...,
    **job: Unpack[JobOptions],
) -> list[int]: ...
def count(
    rows: SupportsIndex,
    columns: SupportsIndex | None = None,
    symbols: SupportsIndex | None = None,
    *,
    weight: SupportsIndex | range | None = None,
    method: str = "auto",
    **job: Unpack[JobOptions],
) -> int | list[int]:
    """Count the partial Latin rectangles of each weight.

        >>> count(2)
        [1, 8, 16, 8, 2]
        >>> count(2, weight=4), count(2, weight=range(1, 3))
        (2, [8, 16])

    Args:
        rows: The number of rows. Given alone, it is all three sides.
        columns: The number of columns.
        symbols: The number of symbols.
        weight: One weight, or a range of them. This can be far quicker than all.
        method: "sade", "rook", "signed", "chromatic", "inclusion-exclusion", "algebraic" or
            "backtrack". They give the same numbers, and "auto" takes the cheapest.
        **job: See `JobOptions`.

    Returns:
        A list whose item m is the count of weight m. For a range, that slice of the list. For one
        weight, its count alone.

    Raises:
        LimitError: At once, if the count is out of reach on this machine.
    """
    shape = shape_of_sides(rows, columns, symbols)
    counts = _native.count(shape, weight_bounds(weight), method, settings(job))
    return _as_asked(counts, weight)


@overload
def count_classes(
    rows: SupportsIndex,
    columns: SupportsIndex | None = ...,
    symbols: SupportsIndex | None = ...,
    *,
    under: Equivalence = ...,
    weight: SupportsIndex,
    method: str = ...,
    **job: Unpack[JobOptions],
) -> int: ...
@overload
def count_classes(
    rows: SupportsIndex,
    columns: SupportsIndex | None = ...,
    symbols: SupportsIndex | None = ...,
    *,
    under: Equivalence = ...,
    weight: range | None = ...,
    method: str = ...,
    **job: Unpack[JobOptions],
) -> list[int]: ...
def count_classes(
    rows: SupportsIndex,
    columns: SupportsIndex | None = None,
    symbols: SupportsIndex | None = None,
    *,
    under: Equivalence = "isotopism",
    weight: SupportsIndex | range | None = None,
    method: str = "auto",
    **job: Unpack[JobOptions],
) -> int | list[int]:
    """Count the classes of each weight, as `count` does the rectangles.

    The classes under "paratopism" are the main classes. The methods are "burnside" and
    "constructive".
    """
    shape = shape_of_sides(rows, columns, symbols)
    counts = _native.count_classes(shape, under, weight_bounds(weight), method, settings(job))
    return _as_asked(counts, weight)


def count_unbounded_classes(
    max_weight: SupportsIndex,
    *,
    under: Equivalence = "isotopism",
    method: str = "auto",
    **job: Unpack[JobOptions],
) -> list[int]:
    """Count the classes of each weight up to `max_weight`, in a square too large to limit them.

    `under` is "isotopism" or "paratopism".
    """
    last = natural(max_weight, "max_weight")
    return _native.count_unbounded_classes(last, under, method, settings(job))


@overload
def count_fixed(
    paratopism: Paratopism,
    *,
    weight: SupportsIndex,
    method: str = ...,
    **job: Unpack[JobOptions],
) -> int: ...
@overload
def count_fixed(
    paratopism: Paratopism,
    *,
    weight: range | None = ...,
    method: str = ...,
    **job: Unpack[JobOptions],
) -> list[int]: ...
def count_fixed(
    paratopism: Paratopism,
    *,
    weight: SupportsIndex | range | None = None,
    method: str = "auto",
    **job: Unpack[JobOptions],
) -> int | list[int]:
    """Count the rectangles of each weight that a map takes to themselves, as `count` does all.

    The other method is "algebraic".
    """
    inner = instance(paratopism, Paratopism, "the map")._inner
    counts = _native.count_fixed(inner, weight_bounds(weight), method, settings(job))
    return _as_asked(counts, weight)


def _as_asked(counts: list[int], weight: SupportsIndex | range | None) -> int | list[int]:
    if weight is None or isinstance(weight, range):
        return counts
    # The list leaves out a weight that no rectangle has.
    return counts[0] if counts else 0
