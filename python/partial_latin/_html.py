"""A rectangle as an HTML table, for Jupyter."""

from collections.abc import Sequence
from html import escape

_CELL_STYLE = "border:1px solid #888;min-width:1.4em;height:1.4em;text-align:center"


def table(grid: list[list[int]], names: Sequence[Sequence[str]] | None = None) -> str:
    """Return a table of the symbols from 1, or of their names and with headings."""
    lines = []
    if names is not None:
        lines.append("".join(_element("th", name) for name in ["", *names[1]]))
    for row, symbols in enumerate(grid):
        line = "" if names is None else _element("th", names[0][row])
        for symbol in symbols:
            line += _element("td", _spelling(symbol, names))
        lines.append(line)
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    # The classes stop MathJax from reading a name with dollar signs as a formula.
    return (
        '<table class="tex2jax_ignore mathjax_ignore" style="border-collapse:collapse">'
        f"{body}</table>"
    )


def _spelling(symbol: int, names: Sequence[Sequence[str]] | None) -> str:
    if symbol < 0:
        return ""
    return str(symbol + 1) if names is None else names[2][symbol]


def _element(tag: str, text: str) -> str:
    return f'<{tag} style="{_CELL_STYLE}">{escape(text)}</{tag}>'
