"""Circuits inside the models of every library, solved by its own solver."""

import contextlib
import copy
import itertools
import math
import os
import pickle
import random
import subprocess
import sys
from typing import Any

import numpy as np
import pytest
from users import APART, USERS, CpSat, Cvxpy, Highs, Pulp, Pyomo, Pywraplp, Scip

import circ2lp


@pytest.fixture(params=USERS)
def user(request: pytest.FixtureRequest) -> Any:
    return request.param()


if APART in os.environ:

    @pytest.mark.parametrize("library", [CpSat])
    def test_gates_become_clauses(library: Any) -> None:
        user = library()
        circ2lp.parse("input a b\noutput y\ny = a & !b").encode().add_to(user.model)
        clauses = [sorted(row.bool_or.literals) for row in user.model.proto.constraints]
        assert sorted(clauses) == [[-3, -2], [-3, 0], [-1, 1, 2]]

    @pytest.mark.parametrize("library", [Pywraplp])
    def test_a_solver_without_integers_is_refused(library: Any, adder: circ2lp.Circuit) -> None:
        with pytest.raises(circ2lp.InputError, match="ignores that variables are integers"):
            adder.add_to(library().model.CreateSolver("GLOP"))

else:

    def test_or_tools_in_a_process_of_its_own() -> None:
        chosen = ["-k", "CpSat or MathOpt or Pywraplp"]
        tests = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", __file__, *chosen]
        ran = subprocess.run(tests, env={**os.environ, APART: "1"}, capture_output=True, text=True)
        assert ran.returncode == 0, ran.stdout + ran.stderr


@pytest.mark.parametrize("question", [None, {}, {"encoding": "compact", "integer": True}, {"encoding": "milp"}])
def test_two_copies_among_the_users_variables(user: Any, question: Any) -> None:
    builder = circ2lp.Builder()
    a, b = builder.input("a", 3), builder.input("b", 3, signed=True)
    builder.output("p", (a * b) ^ 5)
    builder.output("low", (a * b)[:3])
    part = builder.build() if question is None else builder.build().encode(**question)

    x, y = user.integer("x", 0, 7), user.integer("y", -4, 3)
    user.require(x + y <= 6)
    first = part.add_to(user.model, a=x, b=y)
    second = part.add_to(user.model, a=first["low"], b=-1 - y)
    assert list(first) == list(second) == ["p", "low"]
    assert user.maximize(first["p"] + 2 * second["p"] - x)

    def gain(x: int, y: int) -> int:
        return (x * y ^ 5) + 2 * ((x * y % 8) * (-1 - y) ^ 5) - x

    best = max(gain(x, y) for x, y in itertools.product(range(8), range(-4, 4)) if x + y <= 6)
    assert gain(user.value(x), user.value(y)) == best
    assert user.value(first["p"]) == user.value(x) * user.value(y) ^ 5
    assert user.value(first["p[0]"]) == user.value(first["p"]) % 2


def test_ports_take_constants_lists_and_dictionaries(user: Any, adder: circ2lp.Circuit) -> None:
    bits = [user.integer(f"bit{index}", 0, 1) for index in range(7)]
    ports = adder.add_to(user.model, {"cin": np.int64(1)}, a=[*bits, 0], s=200, cout=False)
    again = adder.add_to(user.model, a=dict(enumerate([*bits, 1])), b=np.array([0] * 8), cin=0)
    assert user.maximize(-ports["b"])
    assert (user.value(ports["b"]), user.value(again["s"])) == (72, 255)


def test_inner_nets_constants_and_unused_inputs(user: Any) -> None:
    blif = ".model m\n.inputs a b idle\n.outputs y\n.names a b n\n11 0\n.names one\n1\n.names n one y\n11 1\n.end\n"
    circuit = circ2lp.parse(blif)
    ports, other = circuit.add_to(user.model, n=0), circuit.add_to(user.model)
    assert user.maximize(other["y"] - ports["a"])
    assert [user.value(ports[name]) for name in ("a", "b", "n", "one", "y")] == [1, 1, 0, 1, 0]
    assert user.value(ports["idle"]) in (0, 1)
    with pytest.raises(KeyError, match="no port `z`"):
        ports["z"]


def test_the_questions_conditions_come_along_and_its_objective_does_not(user: Any, adder: circ2lp.Circuit) -> None:
    with pytest.warns(circ2lp.CircuitWarning, match="objective is not added") as caught:
        ports = adder.encode(require="a + b < 20", minimize="s", integer=True).add_to(user.model)
    assert [warning.filename for warning in caught if warning.category is circ2lp.CircuitWarning] == [__file__]
    assert user.maximize(ports["s"])
    assert user.value(ports["s"]) == 20


def test_an_impossible_condition_is_infeasible(user: Any) -> None:
    ports = circ2lp.parse("input a\noutput y\nn = 0\ny = !a").encode(set={"n": 1}).add_to(user.model)
    assert not user.maximize(1 * ports["y"])


def test_a_program_has_arrays_and_never_faults(user: Any) -> None:
    program = circ2lp.compile("input int(2) v[2]\noutput int(2) q[2]\nq[0] = v[0] / v[1]\nq[1] = v[0]")
    divisor = user.integer("divisor", 0, 3)
    ports = program.add_to(user.model, v=[3, divisor])
    assert user.maximize(-divisor)
    assert (user.value(divisor), [user.value(element) for element in ports["q"]]) == (1, [3, 3])


def test_wide_buses_go_bit_by_bit(user: Any) -> None:
    builder = circ2lp.Builder()
    builder.output("y", builder.input("x", 70) + 1)
    builder.input("middling", 30)
    circuit, variable = builder.build(), user.integer("variable", 0, 9)
    with pytest.raises(circ2lp.InputError, match="too many for a solver's floats"):
        circuit.add_to(user.model, x=variable)
    with pytest.warns(circ2lp.CircuitWarning, match="tolerance") if user.has_tolerance else contextlib.nullcontext():
        first = circuit.add_to(user.model, x=3**44, middling=variable)
    second = circuit.add_to(user.model, x=first["y"][:70])
    assert user.maximize(1 * variable)
    assert sum(user.value(bit) << power for power, bit in enumerate(second["y"])) == 3**44 + 2


def test_a_mistake_leaves_the_model_as_it_was(user: Any, adder: circ2lp.Circuit) -> None:
    x, size = user.integer("x", 0, 9), user.size()
    stranger = (Pulp if isinstance(user, Scip) else Scip)().integer("z", 0, 1)
    for ports, error in [
        ({"sum": x}, circ2lp.InputError),
        ({"b": 256}, circ2lp.InputError),
        ({"b": [x, x]}, circ2lp.InputError),
        ({"b": 0.5}, TypeError),
        ({"b": "x"}, TypeError),
        ({"b": None}, TypeError),
        ({"b": x <= 3}, TypeError),
        ({"b": stranger}, TypeError),
    ]:
        with pytest.raises(error):
            adder.add_to(user.model, a=x, **ports)
    assert user.size() == size


def test_a_call_that_is_broken_off_leaves_no_row(user: Any, monkeypatch: pytest.MonkeyPatch) -> None:
    def fail(*_: Any) -> None:
        raise KeyboardInterrupt

    circuit, x = circ2lp.parse("input a b\noutput y\ny = a & b"), user.integer("x", 0, 9)
    user.require(x >= 1)
    size = user.size()
    # This is the last step, after the rows and the ties.
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("circ2lp._models._embedding._Copy.read", fail)
        circuit.add_to(user.model, a=x)
    cannot_delete = isinstance(user, Pywraplp) or (isinstance(user, Pulp) and user.tells_models_apart)
    assert user.size() == size or cannot_delete
    ports = circuit.add_to(user.model, y=1)
    assert user.maximize(x + ports["b"])
    assert (user.value(x), ports.verify(user.answer)) == (9, {"a": 1, "b": 1, "y": 1})


def test_another_models_variable_is_refused(user: Any, adder: circ2lp.Circuit) -> None:
    other = type(user)()
    user.integer("x", 0, 9)
    stranger, size = other.integer("x", 0, 9), user.size()
    refusal = pytest.raises(circ2lp.InputError, match="another model")
    with refusal if user.tells_models_apart else contextlib.nullcontext():
        adder.add_to(user.model, a=stranger)
    assert (user.size() == size) == user.tells_models_apart


def test_a_librarys_own_vector_is_a_list_of_bits(user: Any, adder: circ2lp.Circuit) -> None:
    ports = adder.add_to(user.model, a=user.vector(8), b=9, cin=0, cout=0)
    assert user.maximize(ports["s"])
    assert ports.verify(user.answer)["a"] == 246


@pytest.mark.parametrize(
    "question", [{}, {"encoding": "compact"}, {"encoding": "compact", "integer": True}, {"encoding": "milp"}]
)
def test_random_tables_have_the_optimum_of_brute_force(user: Any, question: Any) -> None:
    chance = random.Random(repr(question))
    table = [chance.randrange(-8, 8) for _ in range(32)]
    circuit = circ2lp.from_function(lambda a, b: table[4 * a + b], a=3, b=2)
    ports = circuit.encode(require="a + 2 * b != 5", set={"a[1]": 0}, **question).add_to(user.model)
    assert user.maximize(3 * ports["y"] - ports["a"] + ports["b"])
    gains = {(a, b): 3 * table[4 * a + b] - a + b for a in (0, 1, 4, 5) for b in range(4) if a + 2 * b != 5}
    run = ports.verify(user.answer)
    assert gains[run["a"], run["b"]] == max(gains.values())


KNAPSACK = """parameter n, weight[n], worth[n]
input bit take[n]
output int(12) load, gain
for i = 0 to n - 1 do
    if take[i] then
        load = load + weight[i]
        gain = gain + worth[i]
    endif
endfor
"""


def test_a_program_gets_a_small_model_unasked(user: Any) -> None:
    chance = random.Random(0)
    weight, worth = ([chance.randrange(1, 200) for _ in range(12)] for _ in range(2))
    program = circ2lp.compile(KNAPSACK, n=12, weight=weight, worth=worth)
    ports = program.add_to(user.model)
    assert 10 * user.size()[0] < program.encode().rows
    user.require(ports["load"] <= 500)
    assert user.maximize(ports["gain"])
    choices = np.array([*itertools.product((0, 1), repeat=12)])
    assert ports.verify(user.answer)["gain"] == (choices @ worth)[choices @ weight <= 500].max()


@pytest.mark.parametrize("encoding", ["valiant", "compact", "milp"])
def test_constant_outputs_can_be_read_and_tied(user: Any, encoding: Any) -> None:
    builder = circ2lp.Builder()
    builder.output("y", 4 * builder.input("a", 2) + 1)
    builder.output("one", 1)
    lp = builder.build().encode(encoding=encoding)
    ports = lp.add_to(user.model, {"y[0]": 1, "y[1]": 0})
    assert user.maximize(ports["y"] + ports["one"])
    assert (user.value(ports["y"]), ports.verify(user.answer)["one"]) == (13, 1)
    refused = type(user)()
    assert not refused.maximize(lp.add_to(refused.model, one=0)["y"])


@pytest.mark.parametrize("file", ["adder.blif", "multiplier.blif", "pm4.gates", "counter.blif"])
def test_every_named_net_is_a_variable_after_solving(file: str) -> None:
    circuit, user = circ2lp.load(f"circuits/{file}"), Pulp()
    chance = random.Random(file)
    inputs = {name: chance.getrandbits(port.width) for name, port in circuit.inputs.items()}
    ports, reference = circuit.add_to(user.model, inputs), circuit.encode(set=inputs)
    assert user.maximize(1 * ports[next(iter(circuit.outputs))])
    highs = reference.to_highs()
    highs.run()
    values = highs.getSolution().col_value
    for net, (column, negated) in reference.nets().items():
        assert round(ports[net].varValue) == (0 if column is None else round(values[column])) ^ negated


@pytest.mark.parametrize("constant", [0, 1])
def test_fixing_a_constant_net_does_not_change_it(constant: int) -> None:
    for wanted in (0, 1):
        user = Pulp()
        ports = circ2lp.parse(f"input a\noutput y z\ny = !a\nz = {constant}").add_to(user.model)
        ports["z"].bounds(wanted, wanted)
        assert user.maximize(1 * ports["y"]) == (wanted == constant)


def test_the_result_can_be_copied_and_pickled(adder: circ2lp.Circuit) -> None:
    user = Pulp()
    if user.tells_models_apart:
        pytest.skip("the variables of PuLP 4 are native")
    ports = adder.add_to(user.model, a=user.integer("x", 0, 9), b=2, cin=0)
    assert user.maximize(ports["s"])
    # PuLP keeps the solver, which cannot be copied.
    user.model.solver = user.model.solverModel = None
    assert copy.deepcopy(ports).verify()["s"] == 11
    restored = pickle.loads(pickle.dumps(ports))
    assert (user.value(restored["s"]), user.value(restored["s[1]"])) == (11, 1)
    with pytest.raises(circ2lp.InputError, match="pickled"):
        restored.verify()


def test_pyomo_bits_go_by_their_numbers(adder: circ2lp.Circuit) -> None:
    user = Pyomo()
    user.model.bits = user.pyomo.Var(range(7, -1, -1), domain=user.pyomo.Binary)
    ports = adder.add_to(user.model, a=user.model.bits, b=0, cin=0, s=1)
    assert user.maximize(1 * ports["cout"])
    assert [user.value(user.model.bits[index]) for index in range(8)] == [1, 0, 0, 0, 0, 0, 0, 0]


def test_continuous_columns_are_forced(user: Any) -> None:
    circuit = circ2lp.parse("input a b c\noutput y\ny = a ^ b ^ c")
    ports = circuit.add_to(user.model, continuous=True, c=1)
    assert user.maximize(2 * ports["y"] + ports["a"])
    assert ports.verify(user.answer) == {"a": 1, "b": 1, "c": 1, "y": 1}


def test_a_circuit_without_gates_has_its_columns(user: Any) -> None:
    ports = circ2lp.parse("input a idle\noutput a").add_to(user.model)
    assert user.maximize(1 * ports["a"])
    assert ports.verify(user.answer)["a"] == 1


@pytest.mark.parametrize("library", [library for library in USERS if library not in (Pulp, Pyomo, Cvxpy)])
def test_an_infinite_coefficient_is_refused(library: Any, adder: circ2lp.Circuit) -> None:
    user = library()
    x, size = user.integer("x", 0, 9), user.size()
    with pytest.raises(circ2lp.InputError, match=r"infinite|whole coefficients"):
        adder.add_to(user.model, a=math.inf * x)
    assert user.size() == size


def test_pyomo_takes_a_block_and_can_clone_and_write_it(adder: circ2lp.Circuit) -> None:
    user, read = Pyomo(), Highs()
    with pytest.raises(circ2lp.InputError, match="ConcreteModel"):
        adder.add_to(user.pyomo.AbstractModel())
    user.model.parts = user.pyomo.Block([1, 2])
    total = sum(adder.add_to(user.model.parts[part], s=3 * part, cout=0)["a"] for part in (1, 2))
    user.model.objective = user.pyomo.Objective(expr=total, sense=user.pyomo.maximize)
    user.model.clone().write("model.lp")
    read.model.readModel("model.lp")
    read.model.run()
    assert read.model.getObjectiveValue() == pytest.approx(9)


def test_only_a_model_that_can_grow_is_taken(adder: circ2lp.Circuit) -> None:
    with pytest.raises(TypeError, match=r"pulp\.LpProblem"):
        adder.add_to(object())
    user = Scip()
    user.maximize(user.integer("x", 0, 9))
    with pytest.raises(circ2lp.InputError, match="freeTransform"):
        adder.add_to(user.model)


def test_pulp_can_write_the_model(adder: circ2lp.Circuit) -> None:
    user, read = Pulp(), Highs()
    user.model += adder.add_to(user.model, s=3, cout=0)["a"] + adder.add_to(user.model, s=9, cout=0)["a"]
    user.model.writeLP("model.lp")
    read.model.readModel("model.lp")
    read.model.run()
    assert (read.size(), read.model.getObjectiveValue()) == (user.size(), pytest.approx(12))


def test_the_answer_can_be_verified(user: Any, adder: circ2lp.Circuit) -> None:
    x = user.integer("x", 0, 9)
    ports = adder.add_to(user.model, a=2 * x + 1, b=250, cin=x - 8)
    with pytest.raises(circ2lp.InputError, match="no answer"):
        ports.verify(user.answer)
    assert user.maximize(ports["s"])
    assert ports.verify(user.answer) == {"a": 19, "b": 250, "cin": 1, "s": 14, "cout": 1}


def test_a_wrong_answer_is_found_out(adder: circ2lp.Circuit) -> None:
    user = Pulp()
    x = user.integer("x", 0, 9)
    ports = adder.add_to(user.model, a=x, b=1, cin=0)
    assert user.maximize(ports["s"])
    x.varValue = 8
    with pytest.raises(circ2lp.VerificationError, match="`a` is 9, and its tie 8"):
        ports.verify()
    x.varValue, ports["cout"].varValue = 9, 1
    with pytest.raises(circ2lp.VerificationError, match="answer is wrong"):
        ports.verify()


def test_inner_columns_are_binary_unless_the_user_says_otherwise(adder: circ2lp.Circuit) -> None:
    def binaries(part: Any, **keywords: Any) -> int:
        user = Scip()
        part.add_to(user.model, **keywords)
        return user.model.getNBinVars()

    lp = circ2lp.parse("input a b\noutput y\ny = a ^ b").encode()
    assert (binaries(lp), binaries(lp, continuous=True)) == (lp.columns, 2)
    assert binaries(circ2lp.parse("input a continuous\noutput y\ny = a & continuous"), continuous=True) == 3
    builder = circ2lp.Builder()
    builder.output("p", builder.input("a", 12) * builder.input("b", 12))
    with pytest.warns(circ2lp.CircuitWarning, match="sensitivity"):
        assert binaries(builder.build(), continuous=True) == 24


def test_a_deep_program_gives_a_true_run() -> None:
    modexp = """
        parameter W = 4
        input int base, e, m
        output int r
        r = 1 mod m
        base = base mod m
        while e > 0 do
            if e mod 2 = 1 then r = r * base mod m endif
            e = e / 2
            base = base * base mod m
        endwhile
    """
    user = Highs()
    ports = circ2lp.compile(modexp).encode(encoding="compact").add_to(user.model)
    # With continuous columns HiGHS finds 14. Proving that -1 is the best would take it long.
    user.model.setOptionValue("objective_target", -1.5)
    user.maximize(ports["r"] - ports["m"])
    run = ports.verify()
    assert (run["r"] - run["m"], run["r"]) == (-1, pow(run["base"], run["e"], run["m"]))
