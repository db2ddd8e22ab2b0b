"""A `mip.Model`, of python-mip."""

import math
from collections.abc import Sequence
from typing import Any

import mip

from ._model import Block, Model, Terms, all_known, expect_finite, expect_own


class Mip(Model):
    def __init__(self, model: Any) -> None:
        self._model = model
        self._variables: list[Any] = []
        self._rows: list[Any] = []

    def is_expression(self, value: Any) -> bool:
        if isinstance(value, mip.Var):
            value = value * 1
        if not isinstance(value, mip.LinExpr) or value.sense:
            return False
        expect_own(all(variable.model is self._model for variable in value.expr))
        expect_finite([*value.expr.values(), value.const])
        return True

    def add(self, block: Block) -> None:
        add_variable, add_row = self._model.add_var, self._model.add_constr
        for lower, upper, kind in block.columns():
            # In old versions a binary variable loses its bounds.
            self._variables.append(add_variable("", lower, upper, 0.0, "I" if lower == upper else kind))
        for variables, coefficients, lower, upper in block.rows(self._variables):
            if lower == -math.inf:
                row = mip.LinExpr(variables, coefficients, -upper, mip.LESS_OR_EQUAL)
            else:
                row = mip.LinExpr(
                    variables, coefficients, -lower, mip.EQUAL if lower == upper else mip.GREATER_OR_EQUAL
                )
            self._rows.append(add_row(row))

    def variable(self, column: int) -> Any:
        return self._variables[column]

    def expression(self, terms: Terms) -> Any:
        return mip.xsum(coefficient * self._variables[column] for coefficient, column in terms)

    def equate(self, left: Any, right: Any) -> None:
        self._rows.append(self._model.add_constr(left - right == 0))

    def undo(self) -> None:
        self._model.remove(self._rows + self._variables)

    def solved(self, expressions: Sequence[Any], answer: Any) -> list[float] | None:
        return all_known([expression.x for expression in expressions]) if self._model.num_solutions else None
