"""An LP as arrays, and those as SciPy and HiGHS take them."""

from __future__ import annotations

import importlib
import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._errors import LimitError, SolverError, warn

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# By default HiGHS, which SciPy runs, stops when its bound is within this part of its answer.
_DEFAULT_GAP = 1e-4


@dataclass(frozen=True, eq=False)
class Matrix:
    """Optimise `objective @ x`, where `row_lower <= A @ x <= row_upper` and `column_lower <= x <= column_upper`.

    Attributes:
        row_starts: Row `i` of `A` has the terms from `row_starts[i]` up to `row_starts[i + 1]`.
        columns: Each term's column.
        coefficients: Each term's coefficient, which is an integer.
        row_lower: An integer, or minus infinity.
        row_upper: An integer, or infinity.
        column_lower: 0, or 1 for a column that is fixed there.
        column_upper: 1, or 0 for a column that is fixed there. Under `encoding="milp"` it may be larger.
        objective: Each column's weight. A constant is the weight of a fixed column.
        maximize: Whether larger is better.
        integer: Whether every column is an integer.
    """

    row_starts: NDArray[np.int32]
    columns: NDArray[np.int32]
    coefficients: NDArray[np.float64]
    row_lower: NDArray[np.float64]
    row_upper: NDArray[np.float64]
    column_lower: NDArray[np.float64]
    column_upper: NDArray[np.float64]
    objective: NDArray[np.float64]
    maximize: bool
    integer: bool


def from_native(fields: dict[str, Any]) -> Matrix:
    """The library's matrix with the 32-bit indices that solvers take."""
    if max(len(fields["columns"]), len(fields["objective"])) >= 2**31:
        raise LimitError("the matrix is too large for a solver's 32-bit indices")
    indices = {"row_starts": fields["row_starts"].astype("int32"), "columns": fields["columns"].view("int32")}
    return Matrix(**fields | indices)


def optional_module(name: str) -> Any:
    """A package that circ2lp does not depend on."""
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        package = name.partition(".")[0]
        raise ModuleNotFoundError(f"this needs {package}; install it with `pip install {package}`") from error


def to_scipy(matrix: Matrix, options: Mapping[str, Any] | None) -> dict[str, Any]:
    """The arguments of `scipy.optimize.milp`."""
    import numpy as np

    optimize, sparse = optional_module("scipy.optimize"), optional_module("scipy.sparse")
    shape = (len(matrix.row_lower), len(matrix.objective))
    rows = sparse.csr_array((matrix.coefficients, matrix.columns, matrix.row_starts), shape=shape)
    arguments = {
        "c": 0.0 - matrix.objective if matrix.maximize else matrix.objective,
        "constraints": optimize.LinearConstraint(rows, matrix.row_lower, matrix.row_upper),
        "bounds": optimize.Bounds(matrix.column_lower, matrix.column_upper),
        "integrality": np.full(shape[1], matrix.integer, np.uint8),
    }
    if options is not None:
        arguments["options"] = {"mip_rel_gap": 0.0, **options}
    elif _gap_hides_optimum(matrix):
        warn(
            "`milp` stops within 0.01 % of the optimum, which for this objective can be a wrong answer; "
            "call `to_scipy(options={})`, with your own options if you have any"
        )
    return arguments


def _gap_hides_optimum(matrix: Matrix) -> bool:
    """Whether two values of the objective can lie within the default gap of each other."""
    if not matrix.integer:
        return False
    free_weights = set(matrix.objective[matrix.column_lower < matrix.column_upper].tolist()) - {0.0}
    if not free_weights:
        return False
    exact = [Fraction(weight).limit_denominator(10**9) for weight in free_weights]
    step = Fraction(math.gcd(*(one.numerator for one in exact)), math.lcm(*(one.denominator for one in exact)))
    return step <= _DEFAULT_GAP * float((abs(matrix.objective) * matrix.column_upper.clip(min=1)).sum())


def to_highs(matrix: Matrix, names: tuple[list[str], list[str]] | None) -> Any:
    """A silent `highspy.Highs`, perhaps with the columns' and the rows' names."""
    import numpy as np

    highspy = optional_module("highspy")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    # On a bus of 14 bits or more, the default gap gives a wrong optimum.
    highs.setOptionValue("mip_rel_gap", 0.0)
    status = highs.passModel(
        len(matrix.objective),
        len(matrix.row_lower),
        len(matrix.columns),
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMaximize if matrix.maximize else highspy.ObjSense.kMinimize),
        0.0,
        matrix.objective,
        matrix.column_lower,
        matrix.column_upper,
        matrix.row_lower,
        matrix.row_upper,
        matrix.row_starts,
        matrix.columns,
        matrix.coefficients,
        np.full(len(matrix.objective), matrix.integer, np.int32),
    )
    expect_accepted(status)
    if names:
        model = highs.getLp()
        model.col_names_, model.row_names_ = names
        expect_accepted(highs.passModel(model))
    return highs


def expect_accepted(status: Any) -> None:
    """Raise if HiGHS reports an error."""
    if status == optional_module("highspy").HighsStatus.kError:
        raise SolverError("HiGHS refuses the model")
