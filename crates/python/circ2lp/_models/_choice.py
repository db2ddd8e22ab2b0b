"""Which library a model belongs to."""

import importlib
import sys
from typing import Any

from .._matrix import optional_module
from ._model import Model

# A library's module and class of models, and the module and class here that serve it.
_LAYERS = [
    ("pulp", "LpProblem", "_pulp", "Pulp"),
    ("pyscipopt", "Model", "_scip", "Scip"),
    ("highspy", "Highs", "_highs", "Highs"),
    ("gurobipy", "Model", "_gurobi", "Gurobi"),
    ("mip", "Model", "_mip", "Mip"),
    ("pyomo.core", "Block", "_pyomo", "Pyomo"),
    ("pyomo.core.base.block", "BlockData", "_pyomo", "Pyomo"),
    ("ortools.sat.python.cp_model", "CpModel", "_cp_sat", "CpSat"),
    ("ortools.math_opt.python.model", "Model", "_math_opt", "MathOpt"),
    ("ortools.linear_solver.pywraplp", "Solver", "_pywraplp", "Pywraplp"),
]


def adapt(model: Any) -> Model:
    """Whoever holds a library's model has imported that library, so no other is imported here."""
    if isinstance(model, list):
        optional_module("cvxpy")
        return _adapter("_cvxpy", "Cvxpy", model)
    for library, kind, module, name in _LAYERS:
        if isinstance(model, getattr(sys.modules.get(library), kind, ())):
            return _adapter(module, name, model)
    raise TypeError(
        "expected a pulp.LpProblem; a model of Pyomo, gurobipy, python-mip, PySCIPOpt, highspy or OR-Tools; or a list "
        f"for CVXPY's constraints; not {type(model).__name__}. Lp.matrix() serves any other solver"
    )


def _adapter(module: str, name: str, model: Any) -> Model:
    adapter: Model = getattr(importlib.import_module(f".{module}", __package__), name)(model)
    return adapter
