"""A list of CVXPY's constraints, which gains the matrix whole."""

from collections.abc import Sequence
from typing import Any

import cvxpy
import numpy as np

from ._model import Block, Model, Terms, all_known


class Cvxpy(Model):
    def __init__(self, constraints: list[Any]) -> None:
        self._constraints = constraints
        self._rows: list[Any] = []
        self._columns: Any = None

    def unpacked(self, value: Any) -> Any:
        is_array = isinstance(value, cvxpy.Expression) and value.ndim > 0
        return [value[index] for index in range(value.shape[0])] if is_array else value

    def is_expression(self, value: Any) -> bool:
        return isinstance(value, cvxpy.Expression) and bool(value.is_affine())

    def add(self, block: Block) -> None:
        matrix, continuous = block.matrix, block.column_count - block.integers
        is_binary = bool((matrix.column_upper[: block.integers] <= 1).all())
        parts = [cvxpy.Variable(block.integers, boolean=is_binary, integer=not is_binary)] if block.integers else []
        if continuous:
            parts.append(cvxpy.Variable(continuous))
        self._columns = columns = parts[0] if len(parts) == 1 else cvxpy.hstack(parts)
        are_bounds_implied = is_binary and not continuous and (matrix.column_lower < matrix.column_upper).all()
        # A variable that is in no constraint would be left without a value.
        if not are_bounds_implied or not block.row_count:
            self._rows += [columns >= matrix.column_lower, columns <= matrix.column_upper]

        rows, lower, upper = block.sparse(), matrix.row_lower, matrix.row_upper
        if (chosen := lower == upper).any():
            self._rows.append(rows[chosen] @ columns == lower[chosen])
        if (chosen := np.isinf(lower)).any():
            self._rows.append(rows[chosen] @ columns <= upper[chosen])
        if (chosen := np.isinf(upper)).any():
            self._rows.append(rows[chosen] @ columns >= lower[chosen])

    def variable(self, column: int) -> Any:
        return self._columns[column]

    def expression(self, terms: Terms) -> Any:
        if not terms:
            return cvxpy.Constant(0)
        coefficients, columns = zip(*terms, strict=True)
        return np.array(coefficients, np.float64) @ self._columns[list(columns)]

    def equate(self, left: Any, right: Any) -> None:
        self._rows.append(left == right)

    def commit(self) -> None:
        self._constraints.extend(self._rows)

    def solved(self, expressions: Sequence[Any], answer: Any) -> list[float] | None:
        return all_known([expression.value for expression in expressions])

    def solved_columns(self, count: int, answer: Any) -> list[float] | None:
        values = self._columns.value
        return None if values is None else list(values[:count])
