"""One rectangle: its cells, its symmetries and its completions."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, SupportsIndex, final

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _html, _native
from ._arguments import (
    Equivalence,
    Shape,
    condition_texts,
    instance,
    integer,
    items,
    natural,
    shape_of_triple,
)
from ._grids import EMPTY, rectangle_of_grid
from ._job import Estimate, JobOptions, settings
from ._paratopism import Paratopism
from ._text import ReadOptions, hints
from ._warnings import warn

if TYPE_CHECKING:
    from typing_extensions import Unpack

_GREATEST_COLOUR = 255


@dataclass(frozen=True)
class Group:
    """The maps of one kind that take a rectangle to itself.

    Attributes:
        order: How many there are.
        generators: They generate the group. The trivial group has none.
        class_size: The number of rectangles of the same shape that are equivalent to this one.
    """

    order: int
    generators: tuple[Paratopism, ...]
    class_size: int

    def permutations(self) -> list[list[int]]:
        """Return each generator as the images of r + s + n points, for Sage's `PermutationGroup`.

        The points are the rows, then the columns, then the symbols. As in Sage, they count from 1.
        """
        return [[image + 1 for image in each.point_images()] for each in self.generators]


@dataclass(frozen=True)
class Orbits:
    """The orbits of the group of a rectangle. Each is in order, and so are their first members.

    Attributes:
        lines: Those on r + s + n points from 0: the rows, then the columns, then the symbols.
        entries: Those on the entries, each of which is (row, column, symbol).
    """

    lines: tuple[tuple[int, ...], ...]
    entries: tuple[tuple[tuple[int, ...], ...], ...]


@dataclass(frozen=True)
class ColouredForm:
    """The canonical form of a rectangle with colours. Two are equal if they have the same form.

    Attributes:
        form: The rectangle. It is not the usual `canonical_form`, even with no colours.
        lines: The colours of its rows, then of its columns, then of its symbols.
        entries: The colours of its cells, row by row.
        map: A map from the given rectangle to the form.
        order: The number of maps that keep the rectangle and its colours.
    """

    form: Rectangle
    lines: tuple[int, ...]
    entries: tuple[tuple[int, ...], ...]
    map: Paratopism = field(compare=False)
    order: int


@final
class Rectangle:
    """A partial Latin rectangle with sides from 1 to 255. It is immutable and hashable.

    The source is text in any form that `read` takes, or a grid: nested lists, a NumPy array, or a
    Sage matrix or LatinSquare. In a grid the symbols count from 0, and None, -1 or NaN is an empty
    cell. With `empty=0` they count from 1, and 0 is empty too. There are as many symbols as the
    longer side has cells, unless `shape` says otherwise. See `ReadOptions` for the keywords.

        >>> Rectangle([[0, 1], [None, 0]])
        Rectangle('2x2x2:12/.1')
        >>> Rectangle([[1, 3], [0, 1]], empty=0, shape=(2, 2, 3))
        Rectangle('2x2x3:13/.1')
    """

    __slots__ = ("_inner",)
    _inner: _native.Rectangle

    def __new__(cls, source: object, **options: Unpack[ReadOptions]) -> Rectangle:
        if isinstance(source, Rectangle):
            source = source._inner.as_line()
        if isinstance(source, os.PathLike):
            raise TypeError(f"{source!r} is a path: give it to read(), which opens files")
        if not isinstance(source, str):
            return cls._wrap(rectangle_of_grid(source, hints(options)))
        inner, _line, _names, notes = _native.Reader.only(source, hints(options))
        for note in notes:
            warn(note)
        return cls._wrap(inner)

    @classmethod
    def _wrap(cls, inner: _native.Rectangle) -> Rectangle:
        rectangle = object.__new__(cls)
        rectangle._inner = inner
        return rectangle

    @classmethod
    def from_entries(
        cls, shape: Sequence[SupportsIndex], entries: Iterable[Sequence[SupportsIndex]]
    ) -> Rectangle:
        """Return the rectangle of this shape with these entries: (row, column, symbol), from 0."""
        triples = [
            [natural(line, "a coordinate of an entry") for line in items(entry, "an entry", 3)]
            for entry in entries
        ]
        return cls._wrap(_native.Rectangle(shape_of_triple(shape), triples))

    @property
    def shape(self) -> Shape:
        """The numbers of rows, columns and symbols."""
        return self._inner.shape()

    @property
    def weight(self) -> int:
        """The number of filled cells."""
        return self._inner.weight()

    def entries(self) -> list[tuple[int, int, int]]:
        """Return each (row, column, symbol), from 0 and in order."""
        return self._inner.entries()

    def tolist(self) -> list[list[int]]:
        """Return the rows, with symbols from 0 and -1 for an empty cell, as Sage has them."""
        rows, columns, _ = self.shape
        grid = [[EMPTY] * columns for _ in range(rows)]
        for row, column, symbol in self.entries():
            grid[row][column] = symbol
        return grid

    def group(self, under: Equivalence = "isotopism", **job: Unpack[JobOptions]) -> Group:
        """Return its automorphisms, autotopisms or autoparatopisms.

        Empty lines and unused symbols count.
        """
        order, generators, class_size = self._inner.group(under, settings(job))
        return Group(order, tuple(map(Paratopism._wrap, generators)), class_size)

    def orbits(self, under: Equivalence = "isotopism", **job: Unpack[JobOptions]) -> Orbits:
        """Return the orbits of its `group` on its lines and on its entries."""
        lines, entries = self._inner.orbits(under, settings(job))
        return Orbits(
            tuple(map(tuple, lines)), tuple(tuple(map(tuple, orbit)) for orbit in entries)
        )

    def canonical_form(
        self,
        under: Equivalence = "isotopism",
        *,
        version: SupportsIndex | None = None,
        **job: Unpack[JobOptions],
    ) -> Rectangle:
        """Return the one rectangle of its class that stands for it, in every release.

        Args:
            under: The equivalence.
            version: The definition of the form, 1 or 2. Compare only forms of one version. The
                default is 1, but raises LimitError if that would take minutes, as it can for a
                structured square of order 30 or more.
            **job: See `JobOptions`.
        """
        form, _ = self._inner.canonise(under, _version_name(version), settings(job))
        return self._wrap(form)

    def canonical_map(
        self,
        under: Equivalence = "isotopism",
        *,
        version: SupportsIndex | None = None,
        **job: Unpack[JobOptions],
    ) -> Paratopism:
        """Return a map from this rectangle to its `canonical_form`."""
        _, found = self._inner.canonise(under, _version_name(version), settings(job))
        return Paratopism._wrap(found)

    def coloured_form(
        self,
        under: Equivalence = "isotopism",
        *,
        lines: Sequence[SupportsIndex] = (),
        entries: Sequence[Sequence[SupportsIndex]] = (),
        renames_entries: bool = False,
    ) -> ColouredForm:
        """Return the form under the maps that keep some colours. The search cannot be stopped.

        Args:
            under: The equivalence.
            lines: A colour below 256 for each row, then each column, then each symbol.
            entries: A grid with a colour below 64 for each cell, such as 1 on a transversal.
            renames_entries: Whether those may be renamed, as the symbols of a second square may.
        """
        columns = self.shape[1]
        grid = [items(row, "a row of entries", columns) for row in items(entries, "entries")]
        form, line_colours, cells, found, order = self._inner.coloured_form(
            under,
            [natural(colour, "a colour", _GREATEST_COLOUR) for colour in items(lines, "lines")],
            [natural(colour, "a colour", _GREATEST_COLOUR) for row in grid for colour in row],
            bool(renames_entries),
        )
        rows = (tuple(cells[start : start + columns]) for start in range(0, len(cells), columns))
        return ColouredForm(
            self._wrap(form), tuple(line_colours), tuple(rows), Paratopism._wrap(found), order
        )

    def map_to(
        self, target: Rectangle, under: Equivalence = "isotopism", **job: Unpack[JobOptions]
    ) -> Paratopism | None:
        """Return a map from this rectangle to `target`, or None if they are not equivalent."""
        target = instance(target, Rectangle, "target")
        found = self._inner.map_to(target._inner, under, settings(job))
        return None if found is None else Paratopism._wrap(found)

    def apply(self, paratopism: Paratopism) -> Rectangle:
        """Return the image of this rectangle under a map of the same shape."""
        paratopism = instance(paratopism, Paratopism, "the map")
        return self._wrap(paratopism._inner.apply(self._inner))

    def complete(
        self, *, where: str | Iterable[str] = (), **job: Unpack[JobOptions]
    ) -> Rectangle | None:
        """Return a rectangle with these entries and no empty cell, or None if there is none.

        Here and for the other calls on completions, `where` gives conditions, as for `select`.
        """
        full = self._inner.complete(condition_texts(where), settings(job))
        return None if full is None else self._wrap(full)

    def obstacle(self) -> str | None:
        """Return a simple reason why there is no completion, counting lines from 1.

        None means that no such reason was found. There may still be no completion.
        """
        return self._inner.obstacle()

    def completions(
        self, *, where: str | Iterable[str] = (), **job: Unpack[JobOptions]
    ) -> Iterator[Rectangle]:
        """Iterate over the completions, in an order that depends only on this rectangle."""
        return Rectangles(self._inner.completions(condition_texts(where), settings(job)))

    def count_completions(
        self,
        *,
        where: str | Iterable[str] = (),
        limit: SupportsIndex | None = None,
        **job: Unpack[JobOptions],
    ) -> int:
        """Return the number of completions. Raise LimitError if it is out of reach.

        With `limit`, stop counting there and return that: 2 tells none, one and many apart.
        """
        most = None if limit is None else natural(limit, "limit")
        return self._inner.count_completions(condition_texts(where), most, settings(job))

    def estimate_completions(
        self, *, where: str | Iterable[str] = (), **job: Unpack[JobOptions]
    ) -> Estimate:
        """Return the time and space that `count_completions` would take."""
        return Estimate(*self._inner.estimate_completions(condition_texts(where), settings(job)))

    def measure(self, name: str, **job: Unpack[JobOptions]) -> int | tuple[int, ...] | None:
        """Return the value of one of the `properties`, or None if it does not apply."""
        return _native.measure(instance(name, str, "the property"), [self._inner], settings(job))[0]

    def substructures(self, what: str, **job: Unpack[JobOptions]) -> Iterator[Rectangle]:
        """Iterate over its "transversals", "subsquares", "subsquares-K", "intercalates" or "mates".

        Each is a rectangle of the same shape. A mate has its first row in order.
        """
        return Rectangles(self._inner.substructures(instance(what, str, "what"), settings(job)))

    def convert(
        self,
        to: str,
        *,
        under: Equivalence = "isotopism",
        names: Sequence[Sequence[str]] | None = None,
    ) -> str:
        """Return it as text for another tool, with numbers from 1.

        Args:
            to: "line", "grid", "csv", "json", "triples", "latex", "svg", "gap", "dreadnaut" or
                "sparse6".
            under: The equivalence whose group the last two, which are graphs, are to have.
            names: Those of the rows, the columns and the symbols, as in `Reading.names`.
        """
        by_axis = None
        if names is not None:
            by_axis = [items(axis, "an item of names") for axis in items(names, "names", 3)]
        return self._inner.convert(instance(to, str, "the notation"), under, by_axis)

    def __getitem__(self, cell: tuple[SupportsIndex, SupportsIndex]) -> int | None:
        """Return the symbol in `[row, column]`, or None if the cell is empty."""
        if not isinstance(cell, tuple) or len(cell) != 2:
            raise TypeError("a rectangle is indexed by [row, column]: for its rows, call tolist()")
        row = integer(cell[0], "the row")
        column = integer(cell[1], "the column")
        rows, columns, _ = self.shape
        if not (-rows <= row < rows and -columns <= column < columns):
            raise IndexError(f"no such cell: the last is [{rows - 1}, {columns - 1}]")
        return self._inner.get(row % rows, column % columns)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a rectangle has no array to share: allow a copy")
        return np.array(self.tolist(), dtype=dtype)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rectangle):
            return NotImplemented
        return self._inner == other._inner

    def __hash__(self) -> int:
        return hash(self._inner)

    def __reduce__(self) -> tuple[type[Rectangle], tuple[str]]:
        return Rectangle, (self._inner.as_line(),)

    def __repr__(self) -> str:
        return f"Rectangle({self._inner.as_line()!r})"

    def __str__(self) -> str:
        return self._inner.as_grid()

    def _repr_html_(self) -> str:
        return _html.table(self.tolist())


class Rectangles(Iterator[Rectangle]):
    """An iterator over rectangles. Unlike a generator, it can go on after Ctrl-C."""

    def __init__(self, stream: _native.Stream) -> None:
        self._stream = stream

    def __next__(self) -> Rectangle:
        return Rectangle._wrap(next(self._stream))


def _version_name(version: SupportsIndex | None) -> str | None:
    return None if version is None else str(natural(version, "version"))
