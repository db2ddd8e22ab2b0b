"""A `pulp.LpProblem`."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import pulp

from .._errors import InputError
from .._matrix import Matrix
from ._model import Terms, columns_of, constraint, rows_of

# From PuLP 4 on, a variable belongs to one problem.
_HAS_OWNERS = hasattr(pulp.LpAffineExpression, "from_list")


class Pulp:
    """See `Model`."""

    def __init__(self, problem: Any) -> None:
        self._problem = problem
        self._variables: list[Any] = []

    @cached_property
    def _own(self) -> list[Any]:
        return list(self._problem.variables())

    def is_expression(self, value: Any) -> bool:
        is_constraint = getattr(value, "sense", None) is not None
        if is_constraint or not isinstance(value, pulp.LpVariable | pulp.LpAffineExpression):
            return False
        variables = [value] if isinstance(value, pulp.LpVariable) else value.keys()
        if _HAS_OWNERS and not all(map(self._is_own, variables)):
            raise InputError("a variable belongs to another model")
        return True

    def _is_own(self, variable: Any) -> bool:
        # PuLP would take it for whichever variable has its number here. It checks only a sum of two expressions.
        try:
            _ = 2 * self._own[0] + 2 * variable
        except (IndexError, ValueError, RuntimeError, pulp.PulpError):
            return False
        return True

    def add(self, matrix: Matrix, binaries: int, names: list[str]) -> None:
        # PuLP tells variables by their names. Every copy adds a row, so the number of rows tells copies apart.
        prefix = f"c{self._problem.numConstraints()}~"
        make = getattr(self._problem, "add_variable", pulp.LpVariable)
        self._variables = [
            make(prefix + name, lower, upper, pulp.LpInteger if is_binary else pulp.LpContinuous)
            for name, lower, upper, is_binary in columns_of(matrix, binaries, names)
        ]
        for terms, lower, upper in rows_of(matrix):
            self._problem.addConstraint(constraint(self.expression(terms), lower, upper))
        # A variable that is in no row would be left without a value.
        for column in sorted(set(range(len(names))).difference(matrix.columns.tolist())):
            self._problem.addConstraint(self._variables[column] >= 0)

    def variable(self, column: int) -> Any:
        return self._variables[column]

    def expression(self, terms: Terms) -> Any:
        # Given a variable twice, the constructor would keep only its last coefficient.
        sums: dict[int, float] = {}
        for coefficient, column in terms:
            sums[column] = sums.get(column, 0) + coefficient
        make = pulp.LpAffineExpression.from_list if _HAS_OWNERS else pulp.LpAffineExpression
        return make([(self._variables[column], total) for column, total in sums.items()])

    def equate(self, left: Any, right: Any) -> None:
        self._problem.addConstraint(left - right == 0)

    def solved(self, expressions: Sequence[Any]) -> list[float] | None:
        values = [expression.value() for expression in expressions]
        return None if None in values else values
