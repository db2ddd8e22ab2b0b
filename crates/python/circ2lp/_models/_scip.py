"""A `pyscipopt.Model`."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import pyscipopt
from pyscipopt.scip import ExprCons, Term

from .._errors import InputError
from ._model import Block, Model, Terms, expect_finite, expect_own


class Scip(Model):
    def __init__(self, model: Any) -> None:
        if model.getStage() != pyscipopt.SCIP_STAGE.PROBLEM:
            raise InputError("SCIP takes no new rows once it has solved; call the model's freeTransform() first")
        self._model = model
        self._variables: list[Any] = []
        self._rows: list[Any] = []

    @cached_property
    def _own(self) -> set[int]:
        return {variable.ptr() for variable in self._model.getVars()}

    def is_expression(self, value: Any) -> bool:
        if not isinstance(value, pyscipopt.Expr):
            return False
        expect_own(all(variable.ptr() in self._own for term in value.terms for variable in term.vartuple))
        expect_finite(value.terms.values())
        return True

    def add(self, block: Block) -> None:
        model = self._model
        prefix, infinity = f"c{model.getNVars()}~", model.infinity()
        for name, (lower, upper, kind) in zip(block.names(), block.columns(), strict=True):
            self._variables.append(model.addVar(prefix + name, kind, lower, upper))
        for terms, coefficients, lower, upper in block.rows([Term(variable) for variable in self._variables]):
            expression = pyscipopt.Expr(dict(zip(terms, coefficients, strict=True)))
            self._rows.append(model.addCons(ExprCons(expression, max(lower, -infinity), min(upper, infinity))))

    def variable(self, column: int) -> Any:
        return self._variables[column]

    def expression(self, terms: Terms) -> Any:
        return pyscipopt.quicksum(coefficient * self._variables[column] for coefficient, column in terms)

    def equate(self, left: Any, right: Any) -> None:
        self._rows.append(self._model.addCons(left == right))

    def undo(self) -> None:
        for row in self._rows:
            self._model.delCons(row)
        for variable in self._variables:
            self._model.delVar(variable)

    def solved(self, expressions: Sequence[Any], answer: Any) -> list[float] | None:
        if self._model.getNSols() == 0:
            return None
        best = self._model.getBestSol()
        return [self._model.getSolVal(best, expression) for expression in expressions]
