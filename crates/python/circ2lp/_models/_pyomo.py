"""A Pyomo `ConcreteModel`, or a block of one. Each copy is a block of its own."""

import itertools
from collections.abc import Sequence
from numbers import Integral
from typing import Any

from pyomo import core
from pyomo.core.expr.numeric_expr import LinearExpression, MonomialTermExpression
from pyomo.core.expr.numvalue import NumericValue
from pyomo.core.expr.visitor import identify_variables

from .._errors import InputError
from ._model import Block, Model, Terms, all_known, constraint, expect_own


class Pyomo(Model):
    def __init__(self, model: Any) -> None:
        if model.is_indexed() or not model.parent_component().is_constructed():
            raise InputError("give a ConcreteModel, one of its blocks, or what create_instance() makes")
        self._model = model
        self._block = core.Block(concrete=True)
        self._variables: list[Any] = []

    def unpacked(self, value: Any) -> Any:
        if not isinstance(value, core.Var | core.Expression | core.Param) or not value.is_indexed():
            return value
        indices = list(value.index_set())
        # The lowest number is the lowest bit, as in a dictionary, however the set lists them.
        if all(isinstance(index, Integral) for index in indices):
            indices.sort()
        return [value[index] for index in indices]

    def is_expression(self, value: Any) -> bool:
        if not isinstance(value, NumericValue) or value.polynomial_degree() not in (0, 1):
            return False
        expect_own(all(variable.model() is self._model.model() for variable in identify_variables(value)))
        return True

    def add(self, block: Block) -> None:
        own = self._block
        own.x = core.Var(range(block.column_count), domain=core.Binary)
        self._variables = list(own.x.values())
        for variable, (lower, upper, kind) in zip(self._variables, block.columns(), strict=True):
            if kind != "B" or lower == upper:
                variable.domain = core.Reals if kind == "C" else core.Integers
                variable.bounds = (lower, upper)
        rows = [
            constraint(_sum_of(zip(coefficients, variables, strict=True)), lower, upper)
            for variables, coefficients, lower, upper in block.rows(self._variables)
        ]
        rows.extend(self._variables[column] >= 0 for column in block.idle_columns())
        own.rows = core.Constraint(range(len(rows)), rule=lambda _, row: rows[row])
        own.ties = core.ConstraintList()

    def variable(self, column: int) -> Any:
        return self._variables[column]

    def expression(self, terms: Terms) -> Any:
        return _sum_of((coefficient, self._variables[column]) for coefficient, column in terms)

    def equate(self, left: Any, right: Any) -> None:
        self._block.ties.add(left == right)

    def commit(self) -> None:
        names = (f"circ2lp_{copy}" for copy in itertools.count(1))
        self._model.add_component(next(name for name in names if not hasattr(self._model, name)), self._block)

    def solved(self, expressions: Sequence[Any], answer: Any) -> list[float] | None:
        return all_known([core.value(expression, exception=False) for expression in expressions])


def _sum_of(terms: Any) -> Any:
    return LinearExpression(list(map(MonomialTermExpression, terms)))
