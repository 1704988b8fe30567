"""The formulas for one weight, and those for one board."""

from __future__ import annotations

from typing import TYPE_CHECKING, NoReturn, SupportsIndex, final, overload

from . import _native
from ._arguments import integer, natural, weight_bounds
from ._job import JobOptions, settings

if TYPE_CHECKING:
    from typing_extensions import Unpack


@final
class Polynomial:
    """The polynomial f_m in r, s and n that is m! times the number of rectangles of weight m.

    `polynomial` makes one. Call it with r, s and n for its value. As text it is expanded.
    """

    __slots__ = ("_inner",)

    def __init__(self, inner: _native.Polynomial) -> None:
        if not isinstance(inner, _native.Polynomial):
            raise TypeError("a Polynomial is not made directly: call polynomial(weight)")
        self._inner = inner

    @property
    def weight(self) -> int:
        """The m for which this is f_m."""
        return self._inner.weight()

    def monomials(self) -> dict[tuple[int, int, int], int]:
        """Return the coefficients by the exponents of r, s and n, as Sage's rings take them."""
        return dict(self._inner.monomials())

    def symmetric_terms(self) -> dict[tuple[int, int, int], int]:
        """Return the coefficients in the monomial symmetric basis, by exponents a >= b >= c."""
        return dict(self._inner.symmetric_terms())

    def __call__(self, rows: SupportsIndex, columns: SupportsIndex, symbols: SupportsIndex) -> int:
        """Return the value at these sides, which may be of any size."""
        sides = integer(rows, "rows"), integer(columns, "columns"), integer(symbols, "symbols")
        return self._inner.evaluate(sides)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return NotImplemented
        return self._inner == other._inner

    def __hash__(self) -> int:
        return hash(self.weight)

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Polynomial cannot be pickled or copied: keep its monomials() instead")

    def __repr__(self) -> str:
        return f"<Polynomial f_{self.weight}>"

    def __str__(self) -> str:
        return self._inner.expanded().rstrip()


def polynomial(
    weight: SupportsIndex, *, method: str = "auto", **job: Unpack[JobOptions]
) -> Polynomial:
    """Compute f_m, the formula for one weight on every shape.

    The methods are "rook", up to weight 22, "chromatic" and "inclusion-exclusion".
    """
    return Polynomial(_native.Polynomial(natural(weight, "weight"), method, settings(job)))


@overload
def board_polynomials(
    rows: SupportsIndex,
    columns: SupportsIndex,
    *,
    weight: SupportsIndex,
    **job: Unpack[JobOptions],
) -> list[int]: ...
@overload
def board_polynomials(
    rows: SupportsIndex,
    columns: SupportsIndex,
    *,
    weight: range | None = ...,
    **job: Unpack[JobOptions],
) -> list[list[int]]: ...
def board_polynomials(
    rows: SupportsIndex,
    columns: SupportsIndex,
    *,
    weight: SupportsIndex | range | None = None,
    **job: Unpack[JobOptions],
) -> list[int] | list[list[int]]:
    """Compute the counts on one board as polynomials in n, the number of symbols.

    Each weight has a list c, and its count is the sum of `c[k] * math.comb(n, k)`. `weight` selects
    among these lists as it does in `count`.
    """
    board = natural(rows, "rows"), natural(columns, "columns")
    polynomials = _native.board_polynomials(*board, weight_bounds(weight), settings(job))
    if weight is None or isinstance(weight, range):
        return polynomials
    return polynomials[0] if polynomials else [0]
