"""Counts, lists of answers and dual values."""

import json
from fractions import Fraction
from typing import Literal

import pytest

import circ2lp

SOURCE = "input a b c; output y z; y = (a | b) & c; z = a ^ b"


@pytest.mark.parametrize("engine", ["simulation", "bdd"])
def test_a_count_is_exact(engine: Literal["simulation", "bdd"]) -> None:
    found = circ2lp.parse(SOURCE).count(set={"y": 1}, mean=["a + b", "a == b"], outputs=True, engine=engine)
    assert (found.status, found.engine, found.count, found.total) == ("exact", engine, 3, 8)
    assert found.means == {"a + b": Fraction(4, 3), "a == b": Fraction(1, 3)}
    assert found.outputs == {"y": 1, "z": Fraction(2, 3)}


def test_an_estimate_has_intervals() -> None:
    found = circ2lp.parse(SOURCE).count(mean="y", random=10_000, seed=1)
    low, high = found.intervals["y"]
    assert (found.status, found.samples) == ("estimate", 10_000)
    assert low < Fraction(3, 8) < high < low + Fraction(1, 40)


def test_mistakes_in_a_count_are_refused() -> None:
    circuit = circ2lp.parse(SOURCE)
    with pytest.raises(circ2lp.InputError, match="nothing"):
        circuit.count(mean="nothing")
    with pytest.raises(TypeError, match="means"):
        circuit.count(means="y")  # type: ignore[call-arg]


def test_every_answer_is_listed() -> None:
    lp = circ2lp.parse(SOURCE).encode(set={"y": 1}, integer=True)
    answers = lp.solve_all()
    assert sorted((answer["a"], answer["b"]) for answer in answers) == [(0, 1), (1, 0), (1, 1)]
    assert answers.complete
    assert len(json.loads(answers.to_json())["solutions"]) == 3
    some = lp.solve_all(limit=2)
    assert (len(some), some.complete) == (2, False)


def test_a_relaxation_has_dual_values() -> None:
    lp = circ2lp.parse(SOURCE).encode(require="a + b <= 1", maximize="3*a + 3*b")
    assert lp.solve().duals is None
    solution = lp.solve(duals=True)
    assert solution.proved
    assert solution.duals is not None
    assert solution.reduced_costs is not None
    assert sum(solution.duals.values()) + sum(solution.reduced_costs.values()) == 3
