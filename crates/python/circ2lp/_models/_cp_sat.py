"""OR-Tools' `CpModel`, which gains the whole block in one merge of its message."""

import copy
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from google.protobuf import text_format
from numpy.typing import NDArray
from ortools.sat.python import cp_model

from .._errors import InputError, SolverError
from ._model import Block, Model, Terms, expect_own


class CpSat(Model):
    has_tolerance = False

    def __init__(self, model: Any) -> None:
        self._model = model
        self._first = len(model.proto.variables)
        self._first_row = len(model.proto.constraints)

    def is_expression(self, value: Any) -> bool:
        if not isinstance(value, cp_model.LinearExpr):
            return False
        trial = cp_model.CpModel()
        try:
            trial.add(equation := value == 0)
        except (TypeError, ValueError) as error:
            raise InputError(f"CP-SAT takes only linear expressions with whole coefficients: {error}") from None
        expect_own(all(index < self._first for index in trial.proto.constraints[0].linear.vars))
        # A variable tells its model from OR-Tools 9.15 on.
        own = self._model.proto
        expect_own(all(getattr(variable, "model_proto", own) is own for variable in getattr(equation, "vars", ())))
        return True

    def add(self, block: Block) -> None:
        bounds = np.column_stack([block.matrix.column_lower, block.matrix.column_upper])
        text = "".join([_repeated("variables{domain:[%d,%d]}", bounds), *_constraints(block, self._first)])
        message = self._model.proto
        if not hasattr(message, "merge_text_format"):
            message.MergeFrom(text_format.Parse(text, type(message)()))
            # Versions 9.12 to 9.14 list the variables beside the message.
            if hasattr(self._model, "rebuild_var_and_constant_map"):
                self._model.rebuild_var_and_constant_map()
        elif not message.merge_text_format(text):
            raise SolverError("CP-SAT refuses the model")

    def variable(self, column: int) -> Any:
        return self._model.get_int_var_from_proto_index(self._first + column)

    def expression(self, terms: Terms) -> Any:
        variables = [self.variable(column) for _, column in terms]
        return cp_model.LinearExpr.weighted_sum(variables, [int(coefficient) for coefficient, _ in terms])

    def equate(self, left: Any, right: Any) -> None:
        self._model.add(left == right)

    def undo(self) -> None:
        message, whole = self._model.proto, copy.deepcopy(self._model.proto)
        for field, count in (("variables", self._first), ("constraints", self._first_row)):
            items = getattr(message, field)
            if hasattr(items, "__delitem__"):
                del items[count:]
            else:
                items.clear()
                items.extend([getattr(whole, field)[index] for index in range(count)])

    def solved(self, expressions: Sequence[Any], answer: Any) -> list[float] | None:
        if not isinstance(answer, cp_model.CpSolver):
            raise InputError("the model has no answer, since CP-SAT keeps that in its solver; call verify(solver)")
        try:
            if len(answer.response_proto.solution) <= self._first:
                return None
        except RuntimeError:
            return None
        return [answer.value(expression) for expression in expressions]


def _repeated(template: str, numbers: NDArray[Any]) -> str:
    """The template once for each row of numbers."""
    return (template * len(numbers)) % tuple(numbers.astype(np.int64).ravel().tolist())


def _constraints(block: Block, first: int) -> Iterator[str]:
    """Rows of one length go together. A row that rules out one corner of some bits is a clause."""
    matrix = block.matrix
    lengths = np.diff(matrix.row_starts)
    for length in np.unique(lengths).tolist():
        rows = np.flatnonzero(lengths == length)
        terms = matrix.row_starts[rows, None] + np.arange(length)
        columns, coefficients = matrix.columns[terms], matrix.coefficients[terms]
        lower, upper = matrix.row_lower[rows], matrix.row_upper[rows]
        # A column lies between 0 and its largest value.
        largest = np.maximum(matrix.column_upper[columns], 1)
        least = (np.minimum(coefficients, 0) * largest).sum(axis=1)
        most = (np.maximum(coefficients, 0) * largest).sum(axis=1)
        has_unit_bits = (abs(coefficients) * largest == 1).all(axis=1)
        bars_least = has_unit_bits & (lower == least + 1) & (upper >= most)
        bars_most = has_unit_bits & (upper == most - 1) & (lower <= least)
        is_clause = bars_least | bars_most
        is_linear = ~is_clause & ((lower > least) | (upper < most))

        numbers = ",".join(["%d"] * length)
        indices = columns + first
        literals = np.where((coefficients > 0) == bars_least[:, None], indices, -1 - indices)
        yield _repeated(f"constraints{{bool_or{{literals:[{numbers}]}}}}", literals[is_clause])
        # An infinite side becomes one that cuts nothing off.
        sides = (
            np.where(np.isinf(lower), np.minimum(least, upper), lower),
            np.where(np.isinf(upper), np.maximum(most, lower), upper),
        )
        template = f"constraints{{linear{{vars:[{numbers}] coeffs:[{numbers}] domain:[%d,%d]}}}}"
        yield _repeated(template, np.column_stack([indices, coefficients, *sides])[is_linear])
