"""Operators on wires and words, against Python's on integers."""

import itertools
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest

import circ2lp

EXACT = ["add", "sub", "mul", "and_", "or_", "xor", "eq", "ne", "lt", "le", "gt", "ge"]
FORMULAS: dict[str, Callable[[Any, Any], Any]] = {
    **{name: getattr(operator, name) for name in EXACT},
    **{f"{name} from 5": lambda a, _, name=name: getattr(operator, name)(5, a) for name in EXACT},
    **{f"{name} with -3": lambda a, _, name=name: getattr(operator, name)(a, -3) for name in EXACT},
    "divide": lambda a, b: a // (abs(b) + 1),
    "remainder": lambda a, b: a % (abs(b) + 1),
    "divide a constant": lambda _, b: -100 // (abs(b) + 1) + 7 % (abs(b) + 1),
    "shift": lambda a, b: (a << abs(b)) - (a >> abs(b)) + (1 << abs(b)) + (99 >> abs(b)),
    "negate": lambda a, b: -a * abs(b),
    "wide constant": lambda a, b: a * 3**90 - b,
    "numpy constant": lambda a, _: np.int64(3) * a,
}


@pytest.mark.parametrize(("a_signed", "b_signed"), list(itertools.product([False, True], repeat=2)))
def test_every_operator_on_every_input(a_signed: bool, b_signed: bool) -> None:
    builder = circ2lp.Builder()
    a, b = builder.input("a", 4, signed=a_signed), builder.input("b", 3, signed=b_signed)
    for name, formula in FORMULAS.items():
        builder.output(name, formula(a, b))
    for name, word in {"min": a.min(b), "max": a.max(b), "select": (a < b).select(a, -b)}.items():
        builder.output(name, word)
    for circuit in (builder.build(), builder.build(optimize=False)):
        for x, y in itertools.product(range(-8 * a_signed, 16 - 8 * a_signed), range(-4 * b_signed, 8 - 4 * b_signed)):
            expected = {name: formula(x, y) for name, formula in FORMULAS.items()}
            expected |= {"min": min(x, y), "max": max(x, y), "select": x if x < y else -y}
            assert circuit.simulate(a=x, b=y) == expected


def test_words_are_cut_and_joined() -> None:
    builder = circ2lp.Builder()
    a, c = builder.input("a", 8), builder.input("c")
    outputs = {
        "wrapped": ((a + 200)[:8], (0xB4 + 200) % 256),
        "reversed": (a[::-1], 0x2D),
        "top": (a[-1], 1),
        "flipped": (~a, 0x4B),
        "flipped mask": (~(a & 15), 0xFB),
        "joined": (builder.concat(c, 0, a[4:]), 0b101101),
        "as signed": (a.resize(8, signed=True), 0xB4 - 256),
        "extended": (a.resize(8, signed=True).resize(12, signed=False), 0xFB4),
        "ones": (sum(a), 4),
        "constant": (builder.constant(-5), -5),
        "zero": (0, 0),
    }
    for name, (word, _) in outputs.items():
        builder.output(name, word)
    assert builder.build().simulate(a=0xB4, c=1) == {name: value for name, (_, value) in outputs.items()}


def test_wires_stay_wires_and_cost_their_gates() -> None:
    builder = circ2lp.Builder()
    a, b = builder.input("a"), builder.input("b")
    assert all(type(wire) is circ2lp.Wire for wire in (a & b, a | 0, True ^ a, ~a, a == b, a.select(b, 0)))
    builder.output("y", a & ~b)
    assert builder.build().encode().to_text() == circ2lp.parse("input a b\noutput y\ny = a & !b").encode().to_text()


@pytest.mark.parametrize(
    ("mistake", "error", "message"),
    [
        (lambda _, a: a and a, TypeError, "no truth value"),
        (lambda _, a: 0 < a < 5, TypeError, "no truth value"),
        (lambda _, a: a + 0.5, TypeError, "float"),
        (lambda _, a: a[4], IndexError, "no bit 4"),
        (lambda _, a: a[2:2], circ2lp.InputError, "at least one bit"),
        (lambda _, a: a // a, circ2lp.InputError, "divisor must be at least 1, but can be 0"),
        (lambda _, a: a >> -1, circ2lp.InputError, "distance"),
        (lambda _, a: a << -1, circ2lp.InputError, "distance"),
        (lambda _, a: a << 10**30, circ2lp.LimitError, "bits"),
        (lambda _, a: a + (1 << 10**6), circ2lp.LimitError, "bits"),
        (lambda _, a: a + circ2lp.Builder().input("b"), circ2lp.InputError, "another builder"),
        (lambda builder, _: builder.output("z", circ2lp.Builder().input("b")), circ2lp.InputError, "another builder"),
        (lambda builder, a: builder.output("a", a), circ2lp.InputError, "used twice"),
        (lambda builder, _: builder.input("a[1]"), circ2lp.InputError, "used twice"),
        (lambda builder, _: builder.input(""), circ2lp.InputError, "needs a name"),
        (lambda builder, _: builder.input("b", 10**12), circ2lp.InputError, "width"),
        (lambda builder, a: builder.concat(a, 2), circ2lp.InputError, "width of their own"),
    ],
)
def test_a_mistake_raises_and_spoils_nothing(mistake: Any, error: type[Exception], message: str) -> None:
    builder = circ2lp.Builder()
    a = builder.input("a", 4)
    with pytest.raises(error, match=message):
        mistake(builder, a)
    builder.output("y", a + 1)
    assert builder.build().simulate(a=15) == {"y": 16}


def test_a_word_is_no_key() -> None:
    x = circ2lp.Builder().input("x", 2)
    for word in (x, x[0]):
        with pytest.raises(TypeError, match="no key"):
            _ = word in {1, 2, 3}
        with pytest.raises(TypeError, match="no key"):
            {1: 5}.get(word, 0)
