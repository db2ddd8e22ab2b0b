"""A `pulp.LpProblem`."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import pulp

from ._model import Block, Model, Terms, all_known, constraint, expect_finite, expect_own

# From PuLP 4 on, a variable belongs to one problem, which holds it from the start and never lets it go.
_HAS_OWNERS = hasattr(pulp.LpAffineExpression, "from_list")
_sum_of = pulp.LpAffineExpression.from_list if _HAS_OWNERS else pulp.LpAffineExpression


class Pulp(Model):
    def __init__(self, problem: Any) -> None:
        self._problem = problem
        self._variables: list[Any] = []
        self._rows: list[Any] = []

    @cached_property
    def _own(self) -> list[Any]:
        return list(self._problem.variables())

    def is_expression(self, value: Any) -> bool:
        is_constraint = getattr(value, "sense", None) is not None
        if is_constraint or not isinstance(value, pulp.LpVariable | pulp.LpAffineExpression):
            return False
        variables = [value]
        if not isinstance(value, pulp.LpVariable):
            variables = value.keys()
            expect_finite([*value.values(), value.constant])
        expect_own(not _HAS_OWNERS or all(map(self._is_own, variables)))
        return True

    def _is_own(self, variable: Any) -> bool:
        # PuLP checks only a sum of two expressions.
        try:
            _ = 2 * self._own[0] + 2 * variable
        except (IndexError, ValueError, RuntimeError, pulp.PulpError):
            return False
        return True

    def add(self, block: Block) -> None:
        # PuLP tells variables by their names. Every copy adds a row, so the number of rows tells copies apart.
        prefix = f"c{self._problem.numConstraints()}~"
        make = getattr(self._problem, "add_variable", pulp.LpVariable)
        self._variables = [
            make(prefix + name, lower, upper, pulp.LpContinuous if kind == "C" else pulp.LpInteger)
            for name, (lower, upper, kind) in zip(block.names(), block.columns(), strict=True)
        ]
        for variables, coefficients, lower, upper in block.rows(self._variables):
            self._rows.append(_row(_sum_of(list(zip(variables, coefficients, strict=True))), lower, upper))
        self._rows.extend(self._variables[column] >= 0 for column in block.idle_columns())

    def variable(self, column: int) -> Any:
        return self._variables[column]

    def expression(self, terms: Terms) -> Any:
        return _sum_of([(self._variables[column], coefficient) for coefficient, column in terms])

    def equate(self, left: Any, right: Any) -> None:
        self._rows.append(left - right == 0)

    def commit(self) -> None:
        for row in self._rows:
            self._problem.addConstraint(row)
        self._rows.clear()

    def solved(self, expressions: Sequence[Any], answer: Any) -> list[float] | None:
        return all_known([expression.value() for expression in expressions])


def _row(expression: Any, lower: float, upper: float) -> Any:
    if _HAS_OWNERS:
        return constraint(expression, lower, upper)
    # An operator would copy the expression twice.
    if lower == -math.inf:
        return pulp.LpConstraint(expression, pulp.LpConstraintLE, rhs=upper)
    return pulp.LpConstraint(expression, pulp.LpConstraintEQ if lower == upper else pulp.LpConstraintGE, rhs=lower)
