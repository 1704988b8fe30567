"""Reading files of rectangles."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, TYPE_CHECKING

from . import _html, _native
from ._arguments import AnyPath, existing_path
from ._rectangle import Rectangle
from ._text import Hints, ReadOptions, hints
from ._warnings import warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Reading:
    """A rectangle, and how it was read. Jupyter shows it with its names.

    Attributes:
        rectangle: The rectangle.
        line: The line on which it starts, from 1. In a workbook, the row of its sheet.
        names: What the text calls the rows, the columns and the symbols, in the order of the
            rectangle. A symbol that the text neither uses nor implies is "?1", "?2" and so on.
        notes: Each valid reading that was passed over, with the keyword that selects it.
    """

    rectangle: Rectangle
    line: int
    names: tuple[tuple[str, ...], ...]
    notes: tuple[str, ...]

    def _repr_html_(self) -> str:
        return _html.table(self.rectangle.tolist(), self.names)


def read(file: AnyPath | IO[str] | IO[bytes], **options: Unpack[ReadOptions]) -> Iterator[Reading]:
    """Iterate over the rectangles of a file, whose form is detected.

    It may hold grids, triples, CSV, JSON, LaTeX, or what Sage, GAP, NumPy and others print. It may
    be gzipped, or an .xlsx or .ods workbook. Each note on a reading is also issued as a warning.

    Args:
        file: A path, which is read a little at a time, or an open file, which is read whole.
        **options: See `ReadOptions`.

    Raises:
        ValueError: On reaching a rectangle that cannot be read. The message names its line.
    """
    return _readings(_open(file, hints(options)))


def _open(file: AnyPath | IO[str] | IO[bytes], checked: Hints) -> _native.Reader:
    if isinstance(file, str | os.PathLike):
        return _native.Reader.open(existing_path(file), checked)
    if not hasattr(file, "read"):
        raise TypeError(f"cannot read a {type(file).__name__}: give a path or an open file")
    content = file.read()
    if isinstance(content, str):
        content = content.encode()
    # A file's name need not be valid Unicode, but a message must be.
    name = str(getattr(file, "name", "text")).encode(errors="replace").decode()
    return _native.Reader.from_bytes(content, name, checked)


def _readings(reader: _native.Reader) -> Iterator[Reading]:
    for inner, line, names, notes in reader:
        for note in notes:
            warn(note)
        yield Reading(Rectangle._wrap(inner), line, tuple(map(tuple, names)), tuple(notes))
