"""Many rectangles: one of each class, or random ones."""

from __future__ import annotations

import secrets
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, SupportsIndex, final

from . import _native
from ._arguments import Equivalence, items, natural, shape_of_sides, weight_bounds
from ._job import JobOptions, settings
from ._rectangle import Rectangle, Rectangles

if TYPE_CHECKING:
    from typing_extensions import Unpack


def generate(
    rows: SupportsIndex,
    columns: SupportsIndex | None = None,
    symbols: SupportsIndex | None = None,
    *,
    under: Equivalence = "isotopism",
    weight: SupportsIndex | range | None = None,
    shard: Sequence[SupportsIndex] = (0, 1),
    **job: Unpack[JobOptions],
) -> Iterator[Rectangle]:
    """Iterate over the canonical form of each class, in an order that depends only on the request.

    Args:
        rows: The number of rows. Given alone, it is all three sides. Sides go up to 64.
        columns: The number of columns.
        symbols: The number of symbols.
        under: The equivalence.
        weight: One weight, or a range of them. Lighter classes are visited all the same, unless
            only the full weight is asked for.
        shard: (i, k) asks for part i, from 0, of k parts that hold each class once between them.
        **job: See `JobOptions`.
    """
    shape = shape_of_sides(rows, columns, symbols)
    part = [natural(number, "an item of shard") for number in items(shard, "shard", 2)]
    return Rectangles(_native.generate(shape, under, weight_bounds(weight), part, settings(job)))


@final
class Samples(Rectangles):
    """The iterator over random rectangles that `sample` returns.

    Attributes:
        seed: The seed that gives these rectangles again.
        is_exact: Whether their distribution is exactly uniform. Otherwise they come from a Markov
            chain whose limit is uniform, and whose length was chosen by experiment.
    """

    def __init__(self, stream: _native.Stream, seed: int, is_exact: bool) -> None:
        super().__init__(stream)
        self.seed = seed
        self.is_exact = is_exact


def sample(
    rows: SupportsIndex,
    columns: SupportsIndex | None = None,
    symbols: SupportsIndex | None = None,
    *,
    weight: SupportsIndex | None = None,
    count: SupportsIndex = 1,
    seed: SupportsIndex | None = None,
    **job: Unpack[JobOptions],
) -> Samples:
    """Iterate over random rectangles, each drawn uniformly and apart from the others.

    Args:
        rows: The number of rows. Given alone, it is all three sides.
        columns: The number of columns.
        symbols: The number of symbols.
        weight: The number of filled cells. By default no cell is empty.
        count: How many to draw. A larger count only adds rectangles at the end.
        seed: In any one release, the same seed gives the same rectangles. The default is a new one.
        **job: See `JobOptions`.
    """
    shape = shape_of_sides(rows, columns, symbols)
    filled = None if weight is None else natural(weight, "weight")
    start = secrets.randbits(64) if seed is None else natural(seed, "seed")
    stream, is_exact = _native.sample(shape, filled, natural(count, "count"), start, settings(job))
    return Samples(stream, start, is_exact)
