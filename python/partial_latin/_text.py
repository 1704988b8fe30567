"""The keywords that settle how a text is read."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, SupportsIndex, TypedDict

from ._arguments import Shape, check_keywords, instance, items, shape_of_triple


class ReadOptions(TypedDict, total=False):
    """What the reader cannot always tell from a text. Whatever is left out is detected.

    Attributes:
        shape: The numbers of rows, columns and symbols, without any headings.
        empty: What marks an empty cell. Anything but 0 makes 0 a symbol.
        input_format: Whether a line is a row of a "grid", a whole rectangle ("line"), or one of
            its entries ("triples").
        headings: Whether a grid has a row or a column of labels.
        fields: The fields of a long table that hold the row, the column and the symbol. Each is a
            heading, or a position from 1.
    """

    shape: Sequence[SupportsIndex] | None
    empty: str | SupportsIndex | None
    input_format: Literal["auto", "grid", "line", "triples"]
    headings: bool | None
    fields: Sequence[str | SupportsIndex] | None


class Hints(NamedTuple):
    """Options that have been checked, as the native module reads them."""

    shape: Shape | None
    empty: str | None
    input_format: str
    headings: bool | None
    fields: list[str] | None


def hints(options: ReadOptions) -> Hints:
    """Check the keywords of a call."""
    check_keywords(options, ReadOptions.__optional_keys__)
    shape = options.get("shape")
    empty = options.get("empty")
    headings = options.get("headings")
    fields = options.get("fields")
    return Hints(
        shape=None if shape is None else shape_of_triple(shape),
        empty=None if empty is None else str(empty),
        input_format=instance(options.get("input_format", "auto"), str, "input_format"),
        headings=None if headings is None else instance(headings, bool, "headings"),
        fields=None if fields is None else [str(field) for field in items(fields, "fields", 3)],
    )
