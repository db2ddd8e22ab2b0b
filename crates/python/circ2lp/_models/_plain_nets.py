"""Columns for the nets that an LP holds only as a constant, or as one minus a column."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ._model import Block

# A column, and whether the net is one minus that. A constant has no column, and is 1 if it is negated.
Signal = tuple[int | None, bool]


def with_columns_for(signals: Sequence[Signal], block: Block) -> Block:
    """One more binary column for each signal, in that order. All the block's columns must be integers."""
    import numpy as np

    matrix, first = block.matrix, block.column_count
    lower = [int(column is None and negated) for column, negated in signals]
    upper = [int(negated) for _, negated in signals]
    pairs = [(column, own) for own, (column, _) in enumerate(signals, first) if column is not None]
    ones = np.ones(len(pairs))
    grown = replace(
        matrix,
        row_starts=np.append(matrix.row_starts, len(matrix.columns) + 2 * np.arange(1, len(pairs) + 1)).astype(
            np.int32
        ),
        columns=np.append(matrix.columns, np.array(pairs, np.int32)),
        coefficients=np.concatenate([matrix.coefficients, ones, ones]),
        row_lower=np.append(matrix.row_lower, ones),
        row_upper=np.append(matrix.row_upper, ones),
        column_lower=np.append(matrix.column_lower, lower),
        column_upper=np.append(matrix.column_upper, upper),
        objective=np.append(matrix.objective, np.zeros(len(signals))),
    )
    return Block(grown, first + len(signals), lambda: [*block.names(), *(f"net~{at}" for at in range(len(signals)))])
