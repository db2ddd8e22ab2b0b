"""What a user of each modelling library writes, behind one face. Each imports its library when it is made."""

import os
from typing import Any

# OR-Tools and highspy each bring their own HiGHS, and some versions cannot share a process. This chooses OR-Tools.
APART = "CIRC2LP_TEST_OR_TOOLS"


class User:
    model: Any
    # What `verify` takes.
    answer: Any = None
    tells_models_apart = True
    has_tolerance = True

    def vector(self, length: int) -> Any:
        """Binary variables, in the library's own container."""
        return [self.integer(f"element{index}", 0, 1) for index in range(length)]

    def integer(self, name: str, least: int, most: int) -> Any:
        raise NotImplementedError


class Pulp(User):
    def __init__(self) -> None:
        import pulp

        self.pulp, self.model = pulp, pulp.LpProblem("test", pulp.LpMaximize)
        self.tells_models_apart = int(pulp.__version__.split(".")[0]) >= 4

    def integer(self, name: str, least: int, most: int) -> Any:
        return getattr(self.model, "add_variable", self.pulp.LpVariable)(name, least, most, self.pulp.LpInteger)

    def require(self, condition: Any) -> None:
        self.model += condition

    def maximize(self, objective: Any) -> bool:
        self.model.setObjective(objective)
        # PuLP 2 runs HiGHS only as a program.
        result = self.model.solve(getattr(self.pulp, "HiGHS", self.pulp.HiGHS_CMD)(msg=False))
        # PuLP 3 gives the status itself, and 1 is optimal.
        return getattr(result, "status", result) == 1

    def value(self, expression: Any) -> int:
        return round(self.pulp.value(expression))

    def size(self) -> tuple[int, int]:
        return self.model.numConstraints(), self.model.numVariables()


class Scip(User):
    def __init__(self) -> None:
        import pyscipopt

        self.model = pyscipopt.Model()
        self.model.hideOutput()

    def integer(self, name: str, least: int, most: int) -> Any:
        return self.model.addVar(name, "I", least, most)

    def require(self, condition: Any) -> None:
        self.model.addCons(condition)

    def maximize(self, objective: Any) -> bool:
        self.model.setObjective(objective, "maximize")
        self.model.optimize()
        return self.model.getStatus() == "optimal"

    def value(self, expression: Any) -> int:
        return round(self.model.getVal(expression))

    def size(self) -> tuple[int, int]:
        return self.model.getNConss(), self.model.getNVars()


class Highs(User):
    def __init__(self) -> None:
        import highspy

        self.highspy, self.model = highspy, highspy.Highs()
        self.model.silent()

    def integer(self, name: str, least: int, most: int) -> Any:
        return self.model.addIntegral(least, most, name=name)

    def vector(self, length: int) -> Any:
        return self.model.addBinaries(length)

    def require(self, condition: Any) -> None:
        self.model.addConstr(condition)

    def maximize(self, objective: Any) -> bool:
        self.model.maximize(objective)
        return self.model.getModelStatus() == self.highspy.HighsModelStatus.kOptimal

    def value(self, expression: Any) -> int:
        return round(self.model.val(expression))

    def size(self) -> tuple[int, int]:
        return self.model.getNumRow(), self.model.getNumCol()


class Gurobi(User):
    """The licence that comes with the package solves up to 2,000 rows."""

    def __init__(self) -> None:
        import gurobipy

        self.gurobipy, self.model = gurobipy, gurobipy.Model(env=gurobipy.Env(params={"OutputFlag": 0, "Threads": 1}))

    def integer(self, name: str, least: int, most: int) -> Any:
        return self.model.addVar(least, most, vtype="I", name=name)

    def vector(self, length: int) -> Any:
        return 1 * self.model.addMVar(length, vtype="B")

    def require(self, condition: Any) -> None:
        self.model.addConstr(condition)

    def maximize(self, objective: Any) -> bool:
        self.model.setObjective(objective, self.gurobipy.GRB.MAXIMIZE)
        self.model.optimize()
        return self.model.Status == self.gurobipy.GRB.OPTIMAL

    def value(self, expression: Any) -> int:
        return round((1 * expression).getValue())

    def size(self) -> tuple[int, int]:
        self.model.update()
        return self.model.NumConstrs, self.model.NumVars


class Mip(User):
    def __init__(self) -> None:
        import mip

        self.mip, self.model = mip, mip.Model(solver_name=mip.CBC)
        self.model.verbose = 0

    def integer(self, name: str, least: int, most: int) -> Any:
        return self.model.add_var(name, least, most, var_type=self.mip.INTEGER)

    def vector(self, length: int) -> Any:
        return self.model.add_var_tensor((length,), "vector", var_type=self.mip.BINARY)

    def require(self, condition: Any) -> None:
        self.model += condition

    def maximize(self, objective: Any) -> bool:
        self.model.objective = self.mip.maximize(objective)
        return self.model.optimize() == self.mip.OptimizationStatus.OPTIMAL

    def value(self, expression: Any) -> int:
        return round(expression.x)

    def size(self) -> tuple[int, int]:
        return self.model.num_rows, self.model.num_cols


class Pyomo(User):
    def __init__(self) -> None:
        from pyomo import environ

        self.pyomo, self.model = environ, environ.ConcreteModel()
        self.model.conditions = environ.ConstraintList()

    def integer(self, name: str, least: int, most: int) -> Any:
        self.model.add_component(name, self.pyomo.Var(domain=self.pyomo.Integers, bounds=(least, most)))
        return self.model.component(name)

    def vector(self, length: int) -> Any:
        self.model.vector = self.pyomo.Var(self.pyomo.RangeSet(length), domain=self.pyomo.Binary)
        return self.model.vector

    def require(self, condition: Any) -> None:
        self.model.conditions.add(condition)

    def maximize(self, objective: Any) -> bool:
        self.model.objective = self.pyomo.Objective(expr=objective, sense=self.pyomo.maximize)
        result = self.pyomo.SolverFactory("appsi_highs").solve(self.model, load_solutions=False)
        if is_optimal := self.pyomo.check_optimal_termination(result):
            self.model.solutions.load_from(result)
        return is_optimal

    def value(self, expression: Any) -> int:
        return round(self.pyomo.value(expression))

    def size(self) -> tuple[int, int]:
        return self.model.nconstraints(), self.model.nvariables()


class Cvxpy(User):
    tells_models_apart = False

    def __init__(self) -> None:
        import cvxpy

        self.cvxpy, self.model = cvxpy, []

    def integer(self, name: str, least: int, most: int) -> Any:
        variable = self.cvxpy.Variable(name=name, integer=True)
        self.model += [least <= variable, variable <= most]
        return variable

    def vector(self, length: int) -> Any:
        return self.cvxpy.Variable(length, boolean=True)

    def require(self, condition: Any) -> None:
        self.model.append(condition)

    def maximize(self, objective: Any) -> bool:
        problem = self.cvxpy.Problem(self.cvxpy.Maximize(objective), self.model)
        problem.solve(solver=self.cvxpy.SCIPY)
        return problem.status == self.cvxpy.OPTIMAL

    def value(self, expression: Any) -> int:
        return round(float(expression.value))

    def size(self) -> tuple[int, int]:
        return len(self.model), 0


class CpSat(User):
    has_tolerance = False

    def __init__(self) -> None:
        from ortools.sat.python import cp_model

        self.cp_model, self.model, self.answer = cp_model, cp_model.CpModel(), cp_model.CpSolver()
        self.answer.parameters.num_workers = 1

    def integer(self, name: str, least: int, most: int) -> Any:
        return self.model.new_int_var(least, most, name)

    def vector(self, length: int) -> Any:
        return [self.model.new_bool_var("").Not() for _ in range(length)]

    def require(self, condition: Any) -> None:
        self.model.add(condition)

    def maximize(self, objective: Any) -> bool:
        self.model.maximize(objective)
        assert self.model.validate() == ""
        return self.answer.solve(self.model) == self.cp_model.OPTIMAL

    def value(self, expression: Any) -> int:
        return self.answer.value(expression)

    def size(self) -> tuple[int, int]:
        return len(self.model.proto.constraints), len(self.model.proto.variables)


class MathOpt(User):
    def __init__(self) -> None:
        from ortools.math_opt.python import mathopt

        self.mathopt, self.model = mathopt, mathopt.Model()

    def integer(self, name: str, least: int, most: int) -> Any:
        return self.model.add_integer_variable(lb=least, ub=most, name=name)

    def require(self, condition: Any) -> None:
        self.model.add_linear_constraint(condition)

    def maximize(self, objective: Any) -> bool:
        self.model.maximize(objective)
        self.answer = self.mathopt.solve(self.model, self.mathopt.SolverType.GSCIP)
        return self.answer.termination.reason == self.mathopt.TerminationReason.OPTIMAL

    def value(self, expression: Any) -> int:
        return round(self.mathopt.evaluate_expression(expression, self.answer.variable_values()))

    def size(self) -> tuple[int, int]:
        return len([*self.model.linear_constraints()]), len([*self.model.variables()])


class Pywraplp(User):
    def __init__(self) -> None:
        from ortools.linear_solver import pywraplp

        self.model = pywraplp.Solver.CreateSolver("SCIP")

    def integer(self, name: str, least: int, most: int) -> Any:
        return self.model.IntVar(least, most, name)

    def require(self, condition: Any) -> None:
        self.model.Add(condition)

    def maximize(self, objective: Any) -> bool:
        self.model.Maximize(objective)
        return self.model.Solve() == self.model.OPTIMAL

    def value(self, expression: Any) -> int:
        return round(expression.solution_value())

    def size(self) -> tuple[int, int]:
        return self.model.NumConstraints(), self.model.NumVariables()


USERS = [CpSat, MathOpt, Pywraplp] if APART in os.environ else [Pulp, Scip, Highs, Gurobi, Mip, Pyomo, Cvxpy]
