"""Leakage and switched capacitance."""

import itertools
from fractions import Fraction
from pathlib import Path

import pytest

import circ2lp


@pytest.fixture
def mapped(tmp_path: Path) -> circ2lp.Circuit:
    for name in ("mapped_adder.v", "cells.lib"):
        (tmp_path / name).write_text(circ2lp.examples()[name])
    return circ2lp.load(tmp_path / "mapped_adder.v", library=tmp_path / "cells.lib")


def test_the_least_leakage_is_the_least_of_all_inputs(mapped: circ2lp.Circuit) -> None:
    inputs = itertools.product(range(16), range(16), range(2))
    values = [mapped.power(a=a, b=b, cin=cin)["leakage"].value for a, b, cin in inputs]
    solution = mapped.encode(minimize="leakage", integer=True).solve()
    leakage = solution.power["leakage"]
    assert solution.objective == leakage.value == solution["leakage"] == min(values)
    assert (leakage.unit, leakage.average) == ("nW", pytest.approx(float(sum(values)) / 512))
    assert leakage.costliest[0][2] >= leakage.costliest[-1][2] > 0


def test_two_inputs_in_a_row_switch_capacitance(mapped: circ2lp.Circuit) -> None:
    power = mapped.switching().power({"after.cin": 1, "*": 0})
    # `cin` drives pin B of an XOR2 and of a NAND2, and only an output follows it.
    assert (power["switched_capacitance"].value, power["switched_capacitance"].unit) == (Fraction("4.7"), "fF")
    assert power["before.leakage"].value == mapped.power({"*": 0})["leakage"].value
    assert circ2lp.parse("input a; output y; y = !a").power(a=1) == {}
