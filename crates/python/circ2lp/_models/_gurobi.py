"""A `gurobipy.Model`, which takes the matrix whole."""

from collections.abc import Sequence
from typing import Any

import gurobipy
import numpy as np

from .._errors import InputError
from ._model import Block, Model, Terms, expect_finite


class Gurobi(Model):
    def __init__(self, model: Any) -> None:
        self._model = model
        self._variables: list[Any] = []
        self._added: list[Any] = []

    def unpacked(self, value: Any) -> Any:
        if isinstance(value, gurobipy.tupledict):
            return dict(value)
        if not isinstance(value, gurobipy.MVar | gurobipy.MLinExpr):
            return value
        return [value[index] for index in range(value.shape[0])] if value.ndim else value.item()

    def is_expression(self, value: Any) -> bool:
        if isinstance(value, gurobipy.LinExpr):
            expect_finite([value.getConstant(), *map(value.getCoeff, range(value.size()))])
        return isinstance(value, gurobipy.Var | gurobipy.LinExpr)

    def add(self, block: Block) -> None:
        matrix, rows = block.matrix, block.sparse()
        columns = self._model.addMVar(block.column_count, matrix.column_lower, matrix.column_upper, 0.0, block.kinds())
        self._added.append(columns)
        self._variables = columns.tolist()
        is_at_most = np.isinf(matrix.row_lower)
        senses = np.where(is_at_most, "<", np.where(matrix.row_lower == matrix.row_upper, "=", ">"))
        sides = np.where(is_at_most, matrix.row_upper, matrix.row_lower)
        if block.row_count:
            self._added.append(self._model.addMConstr(rows, columns, senses, sides))

    def variable(self, column: int) -> Any:
        return self._variables[column]

    def expression(self, terms: Terms) -> Any:
        return gurobipy.LinExpr([(float(coefficient), self._variables[column]) for coefficient, column in terms])

    def equate(self, left: Any, right: Any) -> None:
        try:
            self._added.append(self._model.addConstr(left == right))
        except gurobipy.GurobiError as error:
            # A variable does not tell its model, and `addLConstr` would not check it.
            if error.errno == gurobipy.GRB.Error.NOT_IN_MODEL:
                raise InputError("a variable belongs to another model") from error
            raise

    def undo(self) -> None:
        self._model.update()
        for added in self._added:
            self._model.remove(added)
        self._model.update()

    def solved(self, expressions: Sequence[Any], answer: Any) -> list[float] | None:
        try:
            return [one.X if isinstance(one, gurobipy.Var) else one.getValue() for one in expressions]
        except (AttributeError, gurobipy.GurobiError):
            return None
