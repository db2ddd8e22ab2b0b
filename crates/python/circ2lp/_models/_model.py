"""What a modelling library must offer."""

from collections.abc import Iterator, Sequence
from typing import Any, Protocol

from .._matrix import Matrix

# A coefficient and a column of the matrix.
Terms = Sequence[tuple[float, int]]


class Model(Protocol):
    """A user's model, to which one matrix is added."""

    def is_expression(self, value: Any) -> bool:
        """Whether this is a variable or an expression. Raise if it belongs to another model."""

    def add(self, matrix: Matrix, binaries: int, names: list[str]) -> None:
        """Add the columns, of which the first so many are binary, and the rows."""

    def variable(self, column: int) -> Any:
        """The variable for one of those columns."""

    def expression(self, terms: Terms) -> Any:
        """A weighted sum of them."""

    def equate(self, left: Any, right: Any) -> None:
        """Add a row that makes an expression equal to another, or to an integer."""

    def solved(self, expressions: Sequence[Any]) -> list[float] | None:
        """The values of variables or expressions in the model's answer, if it has one."""


def rows_of(matrix: Matrix) -> Iterator[tuple[Terms, float, float]]:
    """Each row with its two sides, for a library that takes them one by one."""
    terms = list(zip(matrix.coefficients.tolist(), matrix.columns.tolist(), strict=True))
    starts = matrix.row_starts.tolist()
    for row, (lower, upper) in enumerate(zip(matrix.row_lower.tolist(), matrix.row_upper.tolist(), strict=True)):
        yield terms[starts[row] : starts[row + 1]], lower, upper


def columns_of(matrix: Matrix, binaries: int, names: list[str]) -> Iterator[tuple[str, float, float, bool]]:
    """Each column's name and bounds, and whether it is binary."""
    bounds = zip(names, matrix.column_lower.tolist(), matrix.column_upper.tolist(), strict=True)
    for column, (name, lower, upper) in enumerate(bounds):
        yield name, lower, upper, column < binaries


def constraint(expression: Any, lower: float, upper: float) -> Any:
    """A row in a library's own operators. One of its sides is infinite, unless they are equal."""
    if lower == upper:
        return expression == lower
    return expression <= upper if lower == float("-inf") else expression >= lower
