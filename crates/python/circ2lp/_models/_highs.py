"""A `highspy.Highs`, which takes the matrix whole."""

from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
from highspy.highs import highs_linear_expression, highs_var

from .._errors import InputError, SolverError
from .._matrix import Matrix, expect_accepted
from ._model import Terms


class Highs:
    """See `Model`."""

    def __init__(self, highs: Any) -> None:
        if not hasattr(highs, "qsum"):
            raise SolverError("add_to needs highspy 1.8 or later; run `pip install --upgrade highspy`")
        self._highs = highs
        self._first: int = highs.getNumCol()

    def is_expression(self, value: Any) -> bool:
        if isinstance(value, highs_var):
            try:
                is_own = value.highs == self._highs and value.index < self._first
            except ReferenceError:
                is_own = False
        elif isinstance(value, highs_linear_expression) and value.bounds is None:
            # An expression does not know its model.
            is_own = all(index < self._first for index in value.idxs)
        else:
            return False
        if not is_own:
            raise InputError("a variable belongs to another model")
        return True

    def add(self, matrix: Matrix, binaries: int, names: list[str]) -> None:
        highs, rows = self._highs, len(matrix.row_lower)
        expect_accepted(highs.addVars(len(names), matrix.column_lower, matrix.column_upper))
        if binaries:
            columns = np.arange(self._first, self._first + binaries, dtype=np.int32)
            kinds = np.full(binaries, int(highspy.HighsVarType.kInteger), np.uint8)
            expect_accepted(highs.changeColsIntegrality(binaries, columns, kinds))
        terms = (len(matrix.columns), matrix.row_starts, matrix.columns + self._first, matrix.coefficients)
        expect_accepted(highs.addRows(rows, matrix.row_lower, matrix.row_upper, *terms))

    def variable(self, column: int) -> Any:
        return highs_var(self._first + column, self._highs)

    def expression(self, terms: Terms) -> Any:
        return self._highs.qsum(float(coefficient) * self.variable(column) for coefficient, column in terms)

    def equate(self, left: Any, right: Any) -> None:
        self._highs.addConstr(left == right)

    def solved(self, expressions: Sequence[Any]) -> list[float] | None:
        solution = self._highs.getSolution()
        values = list(solution.col_value)
        if not solution.value_valid or len(values) != self._highs.getNumCol():
            return None
        return [values[one.index] if isinstance(one, highs_var) else one.evaluate(values) for one in expressions]
