"""A `pyscipopt.Model`."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import pyscipopt

from .._errors import InputError
from .._matrix import Matrix
from ._model import Terms, columns_of, constraint, rows_of


class Scip:
    """See `Model`."""

    def __init__(self, model: Any) -> None:
        if model.getStage() != pyscipopt.SCIP_STAGE.PROBLEM:
            raise InputError("SCIP takes no new rows once it has solved; call the model's freeTransform() first")
        self._model = model
        self._variables: list[Any] = []

    @cached_property
    def _own(self) -> set[int]:
        return {variable.ptr() for variable in self._model.getVars()}

    def is_expression(self, value: Any) -> bool:
        if not isinstance(value, pyscipopt.Expr):
            return False
        # SCIP does not check this, and may crash.
        if any(variable.ptr() not in self._own for term in value.terms for variable in term.vartuple):
            raise InputError("a variable belongs to another model")
        return True

    def add(self, matrix: Matrix, binaries: int, names: list[str]) -> None:
        prefix = f"c{self._model.getNVars()}~"
        self._variables = [
            self._model.addVar(prefix + name, "B" if is_binary else "C", lower, upper)
            for name, lower, upper, is_binary in columns_of(matrix, binaries, names)
        ]
        for terms, lower, upper in rows_of(matrix):
            self._model.addCons(constraint(self.expression(terms), lower, upper))

    def variable(self, column: int) -> Any:
        return self._variables[column]

    def expression(self, terms: Terms) -> Any:
        return pyscipopt.quicksum(coefficient * self._variables[column] for coefficient, column in terms)

    def equate(self, left: Any, right: Any) -> None:
        self._model.addCons(left == right)

    def solved(self, expressions: Sequence[Any]) -> list[float] | None:
        if self._model.getNSols() == 0:
            return None
        best = self._model.getBestSol()
        return [self._model.getSolVal(best, expression) for expression in expressions]
