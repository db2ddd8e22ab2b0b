"""What a modelling library must offer, and the form in which it is handed an LP."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .._errors import InputError
from .._matrix import Matrix, optional_module

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# A coefficient and a column of the matrix.
Terms = Sequence[tuple[float, int]]


@dataclass(frozen=True)
class Block:
    """The columns and rows of one copy.

    Attributes:
        matrix: No row has a column twice. One side of a row is infinite, unless both are equal.
        integers: So many first columns take whole values.
        names: Makes the columns' names.
    """

    matrix: Matrix
    integers: int
    names: Callable[[], list[str]]

    @property
    def column_count(self) -> int:
        return len(self.matrix.column_lower)

    @property
    def row_count(self) -> int:
        return len(self.matrix.row_lower)

    def kinds(self) -> NDArray[np.str_]:
        """For each column "B", "I" or "C": binary, any other integer, or continuous."""
        import numpy as np

        kinds = np.where(self.matrix.column_upper > 1, "I", "B")
        kinds[self.integers :] = "C"
        return kinds

    def columns(self) -> Iterator[tuple[float, float, str]]:
        """Each column's bounds and kind."""
        lower, upper = self.matrix.column_lower.tolist(), self.matrix.column_upper.tolist()
        return zip(lower, upper, self.kinds().tolist(), strict=True)

    def rows(self, variables: Sequence[Any]) -> Iterator[tuple[list[Any], list[float], float, float]]:
        """Each row's variables, coefficients and two sides, for a library that takes rows one by one."""
        matrix = self.matrix
        used = [variables[column] for column in matrix.columns.tolist()]
        coefficients, starts = matrix.coefficients.tolist(), matrix.row_starts.tolist()
        sides = matrix.row_lower.tolist(), matrix.row_upper.tolist()
        for start, end, lower, upper in zip(starts, starts[1:], *sides, strict=False):
            yield used[start:end], coefficients[start:end], lower, upper

    def row_of_terms(self) -> NDArray[np.int64]:
        """Each term's row."""
        import numpy as np

        return np.repeat(np.arange(self.row_count), np.diff(self.matrix.row_starts))

    def idle_columns(self) -> list[int]:
        """Those that are in no row, which some libraries would leave without a value."""
        import numpy as np

        idle: list[int] = np.flatnonzero(np.bincount(self.matrix.columns, minlength=self.column_count) == 0).tolist()
        return idle

    def sparse(self) -> Any:
        """The coefficients as SciPy's compressed rows."""
        arrays = (self.matrix.coefficients, self.matrix.columns, self.matrix.row_starts)
        return optional_module("scipy.sparse").csr_matrix(arrays, shape=(self.row_count, self.column_count))


class Model(ABC):
    """A user's model, to which one block is added."""

    # Whether its solvers take a value that is nearly whole for a whole one.
    has_tolerance = True

    def unpacked(self, value: Any) -> Any:
        """A list in place of one of the library's own containers, or a scalar in place of a wrapped one."""
        return value

    @abstractmethod
    def is_expression(self, value: Any) -> bool:
        """Whether this is a variable or a linear expression. Raise if it is one that the model cannot take."""

    @abstractmethod
    def add(self, block: Block) -> None:
        """Add the columns and the rows."""

    @abstractmethod
    def variable(self, column: int) -> Any:
        """The variable for one of those columns."""

    @abstractmethod
    def expression(self, terms: Terms) -> Any:
        """A weighted sum of them, with no column twice."""

    @abstractmethod
    def equate(self, left: Any, right: Any) -> None:
        """Add a row that makes an expression equal to another, or to an integer."""

    def commit(self) -> None:  # noqa: B027
        """Hand over what has been held back. A layer that can hold back all needs no `undo`."""

    def undo(self) -> None:  # noqa: B027
        """Take back what has been added, which may have been broken off anywhere."""

    @abstractmethod
    def solved(self, expressions: Sequence[Any], answer: Any) -> list[float] | None:
        """The values of variables or expressions, if there is an answer. Some libraries keep it outside the model."""

    def solved_columns(self, count: int, answer: Any) -> list[float] | None:
        """The same for so many first columns."""
        return self.solved([self.variable(column) for column in range(count)], answer)


def expect_own(is_own: bool) -> None:
    """Few libraries check this, and the others take the variable that has the same number."""
    if not is_own:
        raise InputError("a variable belongs to another model")


def expect_finite(numbers: Iterable[float]) -> None:
    """For the coefficients and the constant of a tied expression."""
    if not all(map(math.isfinite, numbers)):
        raise InputError("a tied expression holds a number that is infinite or NaN")


def constraint(expression: Any, lower: float, upper: float) -> Any:
    """A row in a library's own operators."""
    if lower == upper:
        return expression == lower
    return expression <= upper if lower == -math.inf else expression >= lower


def all_known(values: list[Any]) -> list[float] | None:
    """The values of an answer, in which None means that there is none."""
    return None if any(value is None for value in values) else [float(value) for value in values]
