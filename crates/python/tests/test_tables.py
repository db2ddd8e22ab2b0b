"""Tables: in a builder, from a function, and as a program's parameters."""

import itertools
import math
import random
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest

import circ2lp

KNAPSACK = """parameter n = 2, weight[n] = [1, 1], bonus[2][n]
input bit take[n], side
output int(8) total
for i = 0 to n - 1 do total = total + take[i] * weight[i] + bonus[side][i] endfor
"""


@pytest.mark.parametrize("seed", range(20))
def test_a_lookup_gives_the_entry(seed: int) -> None:
    chance = random.Random(seed)
    size = 2 ** chance.choice([1, 5, 70])
    table = [chance.randrange(-size * (seed % 2), size) for _ in range(chance.randint(1, 16))]
    builder = circ2lp.Builder()
    index, word = builder.input("i", 4).min(len(table) - 1), builder.input("w", 3, signed=True)
    builder.output("constant", builder.lookup(table, index))
    builder.output("mixed", builder.lookup([*table[1:], word], index))
    circuit = builder.build()
    for i, w in itertools.product(range(16), (-4, 3)):
        at = min(i, len(table) - 1)
        assert circuit.simulate(i=i, w=w) == {"constant": table[at], "mixed": [*table[1:], w][at]}


def test_a_lookup_knows_its_range_and_refuses_an_index_outside() -> None:
    builder = circ2lp.Builder()
    index = builder.input("i", 2)
    builder.output("y", 12 // builder.lookup(np.array([3, 4, 6]), builder.lookup([2, 0, 1, 1], index)))
    assert builder.build().simulate(i=[0, 1, 2, 3])["y"].tolist() == [2, 4, 3, 3]
    for table, at, message in [
        ([1, 2, 3], index, "at most 2"),
        ([1] * 4, index - 1, "at least 0"),
        ([], 0, "an entry"),
    ]:
        with pytest.raises(circ2lp.InputError, match=message):
            builder.lookup(table, at)
    with pytest.raises(TypeError, match="in order"):
        builder.lookup({0: 1, 1: 0}, index[0])


def test_a_function_becomes_a_circuit() -> None:
    def parts(b: int, a: int, flip: int) -> dict[str, int]:
        return {"q": a // (b + 1) * (-1) ** flip, "small": abs(a) < b, "seven": 7}

    circuit = circ2lp.from_function(parts, a=range(-8, 8), flip=1, b=3)
    assert [port.width for port in circuit.outputs.values()] == [5, 1, 3]
    for a, flip, b in itertools.product(range(-8, 8), range(2), range(8)):
        assert circuit.simulate(a=a, flip=flip, b=b) == parts(b, a, flip)
    assert circ2lp.from_function(math.isqrt, n=8).simulate(n=200) == {"y": 14}
    cube = circ2lp.from_function(lambda x: pow(x, 3, 11), x=4)
    assert cube.encode(set={"y": 4}, maximize="x", integer=True).solve()["x"] == 5


def test_a_function_that_cannot_be_tabulated_says_why() -> None:
    with pytest.raises(circ2lp.LimitError, match=r"have 19 bits.* at most 18"):
        circ2lp.from_function(lambda a, b: 0, a=10, b=9)
    for function, widths, message in [
        (lambda x: 6 // (x - 2), {"x": 2}, "fails for x=2: ZeroDivisionError"),
        (lambda x: x / 2, {"x": 2}, "is 0.0 for x=0"),
        (lambda x: {f"y{x}": 0}, {"x": 2}, "other outputs for x=1"),
        (abs, {"x": range(1, 7)}, "all the values"),
        (abs, {"x": 0}, "from 1"),
        (abs, {}, "by keyword"),
        (abs, {"y": 2}, "`y` is used twice"),
    ]:
        with pytest.raises(circ2lp.InputError, match=message):
            circ2lp.from_function(function, **widths)


def test_a_programs_table_takes_a_list(command: Callable[[str], str]) -> None:
    bonus = [[0, 0, 0], [10, 20, 30]]
    program = circ2lp.compile(KNAPSACK, n=3, weight=np.array([3, 1, 4]), bonus=bonus)
    assert program.simulate(take=[1, 0, 1], side=1) == {"total": 67}
    Path("k.pseudo").write_text(KNAPSACK)
    assert circ2lp.load("k.pseudo", define={"bonus": [(0, 0), range(2)]}).simulate(take=3, side=1) == {"total": 3}
    assert command("sim k.pseudo -D weight=[5,7] -D bonus=[[0,0],[1,1]] --input take=2,side=0") == "total = 7\n"
    square = [[0, 0], [0, 0]]
    for parameters, message in [
        ({}, "`bonus` is given no list"),
        ({"bonus": square, "weight": 3}, "`weight` is given no list"),
        ({"bonus": square, "n": [2]}, "`n` is one number"),
        ({"bonus": square, "weight": [1, 2, 3]}, "the given list has 3 entries, but `weight` takes 2"),
        ({"bonus": [[0, 0], [0]]}, "differ in length"),
        ({"bonus": square, "wieght": [1, 2]}, "no parameter `wieght`"),
    ]:
        with pytest.raises(circ2lp.InputError, match=message):
            circ2lp.compile(KNAPSACK, **parameters)
    with pytest.warns(circ2lp.CircuitWarning, match="does nothing for a netlist"):
        circ2lp.load("circuits/adder.blif", define={"w": [1]})
