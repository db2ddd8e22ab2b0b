"""Polytopes, against the command and the paper's numbers."""

import io
import itertools
import json
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import circ2lp
from circ2lp import Polytope


def test_the_reports_are_the_commands(command: Callable[[str], str]) -> None:
    polytope = circ2lp.load("circuits/trap.gates").polytope()
    reports = {"vertices": polytope.vertices(), "facets": polytope.facets(), "d0": polytope.d0()}
    for words, report in {**reports, "slack -d 1/4": polytope.slack(Fraction(1, 4))}.items():
        assert json.loads(report.to_json()) == json.loads(command(f"polytope {words} circuits/trap.gates --json"))
        assert f"{report}\n" == command(f"polytope {words} circuits/trap.gates")


def test_the_fields_are_exact() -> None:
    matching = circ2lp.load("circuits/pm4.gates").polytope()
    vertices, facets = matching.vertices(), matching.facets()
    assert (len(vertices), vertices.integral, len(facets)) == (340, 64, 25)
    assert facets.rows[14] == circ2lp.Inequality((1, 0, 0, 0, 0, 1, -1), 1, "w >= x12 + x34 - 1", "sufficient")
    assert facets.perfect_matching.is_edmonds_polytope

    threshold = Polytope.load("circuits/q2.ext").d0()
    assert (threshold.d0, threshold.vertex) == (Fraction(1, 4), (Fraction(1, 4), 1, Fraction(1, 2)))
    assert circ2lp.parse("input a; output w; w = a | !a").polytope().d0().d0 is None
    slack = Polytope.load("circuits/trap.gates").slack("1/4")
    assert (np.array(slack.left) @ np.array(slack.right) == np.array(slack.matrix)).all()


def test_the_facets_of_conditions_admit_just_their_inputs() -> None:
    circuit = circ2lp.load("circuits/pm4.gates")
    facets = circuit.polytope(set={"w": 1}).facets()
    for point in itertools.product([0, 1], repeat=6):
        is_inside = all(np.dot(row.coefficients, point) <= row.rhs for row in facets.rows)
        assert is_inside == circuit.simulate(**dict(zip(facets.columns, point, strict=True)))["w"]
    assert len(circuit.polytope(set={"w": 1, "x12": 0, "x13": 0, "x14": 0}).facets()) == 0


def test_any_points_have_a_hull_that_can_be_written() -> None:
    triangle = Polytope.of_points(np.array([[0, 0], [0.1, 0], [0, 2], [0.01, 0.01]]), columns=["a", "b"])
    facets = triangle.facets()
    assert sorted(map(str, facets.rows)) == ["a >= 0", "b <= -20 a + 2", "b >= 0"]
    for name in ("triangle.ine", "triangle.ext.gz"):
        facets.write(name)
        assert Polytope.load(name).vertices().points == [(0, 0), (0, 2), (Fraction(1, 10), 0)]
    text = io.StringIO()
    facets.write(text, format="ine")
    assert text.getvalue() == Path("triangle.ine").read_text()
    assert len(Polytope.of_points(np.eye(3, dtype=bool)).facets().equations) == 1


def test_mistakes_are_named() -> None:
    for points, message in [([], "at least one point"), ([[0], [1, 2]], "length 2"), ([[float("nan")]], "finite")]:
        with pytest.raises(circ2lp.InputError, match=message):
            Polytope.of_points(points)
    with pytest.raises(circ2lp.InputError, match=r"ends in \.ine or \.ext"):
        Polytope.of_points([[0], [1]]).facets().write("segment.txt")
    with pytest.raises(TypeError, match="sett"):
        circ2lp.load("circuits/pm4.gates").polytope(sett={"w": 1})


def test_the_time_limit_ends_a_long_enumeration() -> None:
    majority = circ2lp.load("circuits/majority.pseudo", define={"n": 14})
    with pytest.raises(circ2lp.TimeLimitError):
        majority.polytope().facets(time_limit=0.2)
    with pytest.raises(circ2lp.TimeLimitError):
        majority.polytope(time_limit=0.2).facets()
