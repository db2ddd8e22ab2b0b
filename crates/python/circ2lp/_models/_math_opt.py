"""OR-Tools' `mathopt.Model`."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from ortools.math_opt.python import mathopt

from .._errors import InputError
from ._model import Block, Model, Terms, expect_finite, expect_own


class MathOpt(Model):
    def __init__(self, model: Any) -> None:
        self._model = model
        self._columns: list[int] = []
        self._rows: list[int] = []

    def is_expression(self, value: Any) -> bool:
        if not isinstance(value, mathopt.LinearBase):
            return False
        flat = mathopt.as_flat_linear_expression(value)
        expect_finite([*flat.terms.values(), flat.offset])
        try:
            for variable in flat.terms:
                self._model.check_compatible(variable)
        except ValueError:
            expect_own(False)
        return True

    def add(self, block: Block) -> None:
        # Only newer versions have a store that takes arrays.
        if store := getattr(self._model.objective, "elemental", None):
            self._add_arrays(block, store)
            return
        for lower, upper, kind in block.columns():
            self._columns.append(self._model.add_variable(lb=lower, ub=upper, is_integer=kind != "C").id)
        for variables, coefficients, lower, upper in block.rows([*map(self.variable, range(block.column_count))]):
            row = self._model.add_linear_constraint(lb=lower, ub=upper)
            self._rows.append(row.id)
            for variable, coefficient in zip(variables, coefficients, strict=True):
                row.set_coefficient(variable, coefficient)

    def _add_arrays(self, block: Block, store: Any) -> None:
        from ortools.math_opt.elemental.python import enums

        matrix = block.matrix
        columns = store.add_elements(enums.ElementType.VARIABLE, block.column_count)
        self._columns = columns.tolist()
        rows = store.add_elements(enums.ElementType.LINEAR_CONSTRAINT, block.row_count)
        self._rows = rows.tolist()
        terms = np.column_stack([rows[block.row_of_terms()], columns[matrix.columns]])
        for attribute, keys, values in (
            (enums.DoubleAttr1.VARIABLE_LOWER_BOUND, columns[:, None], matrix.column_lower),
            (enums.DoubleAttr1.VARIABLE_UPPER_BOUND, columns[:, None], matrix.column_upper),
            (enums.BoolAttr1.VARIABLE_INTEGER, columns[:, None], np.arange(block.column_count) < block.integers),
            (enums.DoubleAttr1.LINEAR_CONSTRAINT_LOWER_BOUND, rows[:, None], matrix.row_lower),
            (enums.DoubleAttr1.LINEAR_CONSTRAINT_UPPER_BOUND, rows[:, None], matrix.row_upper),
            (enums.DoubleAttr2.LINEAR_CONSTRAINT_COEFFICIENT, terms, matrix.coefficients),
        ):
            store.set_attrs(attribute, keys, values)

    def variable(self, column: int) -> Any:
        return self._model.get_variable(self._columns[column])

    def expression(self, terms: Terms) -> Any:
        return mathopt.fast_sum(coefficient * self.variable(column) for coefficient, column in terms)

    def equate(self, left: Any, right: Any) -> None:
        self._rows.append(self._model.add_linear_constraint(expr=left - right, lb=0, ub=0).id)

    def undo(self) -> None:
        for row in self._rows:
            self._model.delete_linear_constraint(self._model.get_linear_constraint(row))
        for column in self._columns:
            self._model.delete_variable(self._model.get_variable(column))

    def solved(self, expressions: Sequence[Any], answer: Any) -> list[float] | None:
        if not isinstance(answer, mathopt.SolveResult):
            raise InputError("the model has no answer, since MathOpt keeps that in its result; call verify(result)")
        if not answer.has_primal_feasible_solution():
            return None
        values = answer.variable_values()
        try:
            return [mathopt.evaluate_expression(expression, values) for expression in expressions]
        except KeyError:
            return None
