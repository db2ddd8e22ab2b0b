"""The model for integer solvers, whose columns are not all binary."""

import highspy
import pytest

import circ2lp

PRODUCT = "input int(4) a, b\noutput int(8) p\noutput bit ok\np = a * b\nok = a + b <= 19\n"


def test_a_solver_takes_the_matrix_and_decode_its_answer() -> None:
    lp = circ2lp.parse(PRODUCT).encode(encoding="milp", set={"ok": 1}, maximize="p")
    assert lp.matrix().column_upper.max() == 15
    highs = lp.to_highs()
    highs.run()
    assert lp.decode(highs.getSolution().col_value)["p"] == 90


def test_add_to_keeps_the_outputs_that_the_question_does_not_read() -> None:
    lp = circ2lp.parse(PRODUCT).encode(encoding="milp", set={"ok": 1})
    highs = highspy.Highs()
    highs.silent()
    ports = lp.add_to(highs)
    highs.maximize(ports["p"])
    assert ports.verify()["p"] == 90
    with pytest.raises(circ2lp.InputError, match="only at its integer points"):
        lp.add_to(highspy.Highs(), continuous=True)
