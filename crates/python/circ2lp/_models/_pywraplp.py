"""OR-Tools' `pywraplp.Solver`, which has no call that adds in bulk and none that deletes."""

import math
from collections.abc import Sequence
from typing import Any

from ortools.linear_solver import linear_solver_pb2, pywraplp
from ortools.linear_solver.python.linear_solver_natural_api import OFFSET_KEY, LinearExpr, SumArray, VariableExpr

from .._errors import InputError
from ._model import Block, Model, Terms, expect_finite, expect_own


class Pywraplp(Model):
    def __init__(self, solver: Any) -> None:
        if not solver.IsMip():
            raise InputError("this solver ignores that variables are integers; create one such as 'SCIP' or 'SAT'")
        self._solver = solver
        self._first_row: int = solver.NumConstraints()
        self._variables: list[Any] = []

    def is_expression(self, value: Any) -> bool:
        if not isinstance(value, pywraplp.Variable | LinearExpr):
            return False
        terms = (VariableExpr(value) if isinstance(value, pywraplp.Variable) else value).GetCoeffs()
        expect_finite(terms.values())
        expect_own(all(self._is_own(variable) for variable in terms if variable is not OFFSET_KEY))
        return True

    def _is_own(self, variable: Any) -> bool:
        index = variable.index()
        return bool(index < self._solver.NumVariables() and self._solver.variable(index).this == variable.this)

    def add(self, block: Block) -> None:
        solver = self._solver
        self._variables = [solver.Var(lower, upper, kind != "C", "") for lower, upper, kind in block.columns()]
        for variables, coefficients, lower, upper in block.rows(self._variables):
            put = solver.Constraint(lower, upper).SetCoefficient
            for variable, coefficient in zip(variables, coefficients, strict=True):
                put(variable, coefficient)

    def variable(self, column: int) -> Any:
        return self._variables[column]

    def expression(self, terms: Terms) -> Any:
        return SumArray([float(coefficient) * self._variables[column] for coefficient, column in terms])

    def equate(self, left: Any, right: Any) -> None:
        self._solver.Add(left == right)

    def undo(self) -> None:
        for index in range(self._first_row, self._solver.NumConstraints()):
            row = self._solver.constraint(index)
            row.Clear()
            row.SetBounds(-math.inf, math.inf)

    def solved(self, expressions: Sequence[Any], answer: Any) -> list[float] | None:
        response = linear_solver_pb2.MPSolutionResponse()
        self._solver.FillSolutionResponseProto(response)
        return [expression.solution_value() for expression in expressions] if response.variable_value else None
