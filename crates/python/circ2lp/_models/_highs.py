"""A `highspy.Highs`, which takes the matrix whole."""

from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
from highspy.highs import highs_linear_expression, highs_var

from .._errors import SolverError
from .._matrix import expect_accepted
from ._model import Block, Model, Terms, expect_finite, expect_own


class Highs(Model):
    def __init__(self, highs: Any) -> None:
        if not hasattr(highs, "qsum"):
            raise SolverError("add_to needs highspy 1.8 or later; run `pip install --upgrade highspy`")
        self._highs = highs
        self._first: int = highs.getNumCol()
        self._first_row: int = highs.getNumRow()

    def is_expression(self, value: Any) -> bool:
        if isinstance(value, highs_var):
            try:
                expect_own(value.highs == self._highs and value.index < self._first)
            except ReferenceError:
                expect_own(False)
            return True
        if not isinstance(value, highs_linear_expression) or value.bounds is not None:
            return False
        # An expression does not know its model.
        expect_own(all(index < self._first for index in value.idxs))
        expect_finite([*value.vals, value.constant or 0])
        return True

    def add(self, block: Block) -> None:
        highs, matrix = self._highs, block.matrix
        expect_accepted(highs.addVars(block.column_count, matrix.column_lower, matrix.column_upper))
        if block.integers:
            columns = np.arange(self._first, self._first + block.integers, dtype=np.int32)
            kinds = np.full(block.integers, int(highspy.HighsVarType.kInteger), np.uint8)
            expect_accepted(highs.changeColsIntegrality(block.integers, columns, kinds))
        terms = (len(matrix.columns), matrix.row_starts, matrix.columns + self._first, matrix.coefficients)
        expect_accepted(highs.addRows(block.row_count, matrix.row_lower, matrix.row_upper, *terms))

    def variable(self, column: int) -> Any:
        return highs_var(self._first + column, self._highs)

    def expression(self, terms: Terms) -> Any:
        return self._highs.qsum(float(coefficient) * self.variable(column) for coefficient, column in terms)

    def equate(self, left: Any, right: Any) -> None:
        self._highs.addConstr(left == right)

    def undo(self) -> None:
        rows = np.arange(self._first_row, self._highs.getNumRow(), dtype=np.int32)
        columns = np.arange(self._first, self._highs.getNumCol(), dtype=np.int32)
        self._highs.deleteRows(len(rows), rows)
        self._highs.deleteCols(len(columns), columns)

    def solved(self, expressions: Sequence[Any], answer: Any) -> list[float] | None:
        solution = self._highs.getSolution()
        values = list(solution.col_value)
        if not solution.value_valid or len(values) != self._highs.getNumCol():
            return None
        return [values[one.index] if isinstance(one, highs_var) else one.evaluate(values) for one in expressions]
