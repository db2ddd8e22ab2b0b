"""Columns for the nets that an LP holds only as a constant, or as one minus a column."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ._model import Block

# A column, and whether the net is one minus that. A constant has no column, and is 1 if it is negated.
Signal = tuple[int | None, bool]


def with_columns_for(signals: Sequence[Signal], block: Block) -> Block:
    """One more binary column and row for each signal, in order. All the block's columns must be integers."""
    import numpy as np

    matrix, first = block.matrix, block.column_count
    # A constant gets a row too: bounds would be lost when a user fixes its variable.
    rows = [[own] if column is None else [column, own] for own, (column, _) in enumerate(signals, first)]
    columns = np.array([column for row in rows for column in row], np.int32)
    ends = len(matrix.columns) + np.cumsum([len(row) for row in rows])
    sides = [int(negated) for _, negated in signals]
    grown = replace(
        matrix,
        row_starts=np.append(matrix.row_starts, ends).astype(np.int32),
        columns=np.append(matrix.columns, columns),
        coefficients=np.append(matrix.coefficients, np.ones(len(columns))),
        row_lower=np.append(matrix.row_lower, sides),
        row_upper=np.append(matrix.row_upper, sides),
        column_lower=np.append(matrix.column_lower, np.zeros(len(signals))),
        column_upper=np.append(matrix.column_upper, np.ones(len(signals))),
        objective=np.append(matrix.objective, np.zeros(len(signals))),
    )
    return Block(grown, first + len(signals), lambda: [*block.names(), *(f"net~{at}" for at in range(len(signals)))])
