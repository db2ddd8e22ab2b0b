"""Designs with registers: proofs, comparisons and traces, beside the command and a model in plain Python."""

import io
import json
import pickle
from collections.abc import Callable
from pathlib import Path

import pytest

import circ2lp

DECADE = """module decade(input clk, rst, en, output reg [3:0] c);
  always @(posedge clk) if (rst) c <= 0; else if (en) c <= c == 9 ? 0 : c + 1;
endmodule
"""
FASTER = """module faster(input clk, rst, en, output [3:0] c);
  reg [3:0] n;
  assign c = n;
  always @(posedge clk) n <= rst | en & n[3] & n[0] ? 0 : n + en;
endmodule
"""


@pytest.fixture(autouse=True)
def designs(folder: Path) -> None:
    Path("decade.v").write_text(DECADE)
    Path("faster.v").write_text(FASTER)
    Path("octal.v").write_text(DECADE.replace("9", "7"))


def test_a_property_holds_after_a_reset(command: Callable[[str], str]) -> None:
    safety = circ2lp.load("decade.v", reset={"rst": 1}, reset_cycles=2).prove(always=["c < 10", "c != 12"])
    assert (bool(safety), safety.status, safety.proved, safety.trace, safety.cycles) == (
        True,
        "holds",
        True,
        None,
        None,
    )
    assert safety.properties == ["c < 10", "c != 12"]
    said = json.loads(command("prove decade.v --reset rst=1 --reset-cycles 2 --always c<10 --json"))
    assert safety.assumptions == said["assumptions"] != []


def test_a_failure_has_a_shortest_trace_as_arrays() -> None:
    safety = circ2lp.load("decade.v", reset="rst=1").prove(always="c != 3", vcd="run.vcd", witness="run.txt")
    trace = pickle.loads(pickle.dumps(safety)).trace
    assert (bool(safety), repr(safety), safety.failed) == (False, "<Safety fails in cycle 3, proved>", ["c != 3"])
    assert (trace.cycles, trace["c"].tolist(), trace["en"][:3].tolist()) == (4, [0, 1, 2, 3], [1, 1, 1])
    assert (list(trace.inputs), list(trace.outputs), list(trace.registers)) == (["clk", "rst", "en"], ["c"], ["c"])
    assert (trace.reset["rst"].tolist(), trace == safety.trace) == ([1], True)
    waveform = io.StringIO()
    trace.write_vcd(waveform)
    assert "$enddefinitions" in waveform.getvalue() == Path("run.vcd").read_text()
    # The verdict, the property, the initial state, a cycle of reset, four more, and the end.
    assert len(Path("run.txt").read_text().splitlines()) == 9
    with pytest.raises(KeyError, match="did you mean `rst`"):
        trace["rest"]


def test_assumptions_frames_and_unknown_starts_count() -> None:
    decade = circ2lp.load("decade.v", init="zero")
    assert decade.prove(always="c == 0", set={"en": 0})
    assert decade.prove(always="c < 3", assume="c < 2 or rst")
    assert (decade.unrolled(3).prove(always="c < 3").cycles, decade.unrolled(4).prove(always="c < 3").cycle) == (3, 3)
    assert circ2lp.load("decade.v").prove(always="c < 10").rests_on
    assert "step of time" in circ2lp.load("decade.v", init="zero", edges=True).prove(always="c < 10").assumptions[-1]
    assert decade.prove(always="c < 10", time_limit=0).status == "time-limit"
    with pytest.raises(circ2lp.InputError, match="say what should hold with `always="):
        decade.prove()


def test_an_invariant_is_written_and_checked(command: Callable[[str], str]) -> None:
    decade = circ2lp.load("decade.v", init="zero")
    assert decade.prove(always="c < 10", proof="p")
    assert (decade.check_invariant("p").properties, decade.check_invariant("p").proved) == (["c < 10"], True)
    command("check decade.v --init zero --proof p")
    with pytest.raises(circ2lp.VerificationError, match="p is wrong"):
        decade.check_invariant("p", always="c < 9")
    with pytest.raises(circ2lp.VerificationError, match="p is wrong"):
        circ2lp.load("decade.v").check_invariant("p")


def test_two_designs_are_equal_in_every_cycle() -> None:
    decade, faster, octal = (circ2lp.load(f"{name}.v", init="zero") for name in ("decade", "faster", "octal"))
    comparison = decade.compare(faster, proof="p")
    assert (comparison.status, comparison.proved, comparison.cut, comparison.trace) == ("equal", True, False, None)
    assert circ2lp.Partners("en", "en", "name") in comparison.pairing.inputs
    assert decade.check_invariant("p", faster).status == "equal"
    with pytest.raises(circ2lp.VerificationError):
        decade.check_invariant("p", octal)
    cut = decade.compare(faster, cut=True)
    assert (cut.status, cut.cut, len(cut.pairing.registers)) == ("different", True, 4)
    assert decade.simulate(cut.inputs)["c_next"] != list(faster.simulate(cut.other_inputs).values())[-1]


def test_a_difference_is_replayed_on_both() -> None:
    decade, octal = circ2lp.load("decade.v", init="zero"), circ2lp.load("octal.v", init="zero")
    comparison = decade.compare(octal, vcd="both.vcd")
    assert (comparison.cycle, comparison.trace["c"][-1], comparison.trace["other.c"][-1]) == (8, 8, 0)
    assert decade.unrolled(9).simulate(comparison.inputs)["c@8"] == 8
    assert octal.unrolled(9).simulate(comparison.other_inputs)["c@8"] == 0
    assert Path("both.vcd").exists()
    assert decade.compare(octal, set={"en": 0})
    assert decade.compare(octal, require="c < 7 or rst")
    assert decade.unrolled(8).compare(octal.unrolled(8)).cycles == 8


def test_the_verdict_names_what_either_design_was_loaded_with() -> None:
    comparison = circ2lp.load("decade.v").compare(circ2lp.load("faster.v", reset="rst=1"))
    assert (comparison.status, any("rst=1" in each for each in comparison.assumptions)) == ("equal", True)


def test_a_second_top_and_common_outputs() -> None:
    Path("both.v").write_text(DECADE + FASTER)
    miter = circ2lp.load("both.v", top="decade", miter="both.v", other_top="faster", init="zero", frames=3)
    assert miter.encode(set={"differ": 1}, integer=True).solve().status == "infeasible"
    more, less = "input a\noutput y z\ny = !a\nz = a", circ2lp.parse("input a\noutput y\ny = !a")
    assert circ2lp.parse(more, common_outputs=True).compare(less).pairing.only_first == ["z"]
    assert less.compare(circ2lp.parse(more, common_outputs=True))
    with pytest.raises(circ2lp.InputError, match="`common_outputs=True`"):
        circ2lp.parse(more).compare(less)


def test_only_an_lp_warns_that_the_start_is_ignored() -> None:
    decade = circ2lp.load("decade.v", init="zero", optimize=True)
    with pytest.warns(circ2lp.CircuitWarning, match="does nothing while the latches are cut"):
        decade.encode()


def test_a_solution_gives_a_trace() -> None:
    unrolled = circ2lp.load("decade.v", init="zero", frames=4)
    best = unrolled.encode(maximize="c@3", integer=True).solve()
    assert unrolled.trace(best.inputs)["c"].tolist() == [0, 1, 2, 3]


def test_a_design_needs_no_input() -> None:
    ring, still = (circ2lp.parse(f"output a\nlatch a = b init 1\nlatch b = a init {start}") for start in (0, 1))
    assert ring.prove(always="a").trace["a"].tolist() == [1, 0]
    assert ring.compare(still).cycle == 1
    clocked = ".model m\n.outputs q\n.clock c\n.latch d q re c 0\n.names q d\n0 1\n.end\n"
    assert circ2lp.parse(clocked).prove(always="not q").cycle == 1


def test_a_builder_has_registers() -> None:
    builder = circ2lp.Builder()
    count, wide = builder.register("c", 4), builder.register("wide", 130, signed=True, init=-(2**128))
    odd = builder.register("odd", init=None)
    builder.input("clk")
    reset, enable = builder.input("rst"), builder.input("en")
    builder.output("c", count)
    with pytest.raises(circ2lp.InputError, match=r"`c\[0\]` has no next value"):
        builder.build()
    builder.set_next(count, reset.select(0, enable.select((count + 1) % 10, count)))
    builder.set_next(wide, wide - 1)
    builder.set_next(odd, ~odd)
    built = builder.build()

    assert built.compare(circ2lp.load("decade.v", init="zero"))
    assert built.prove(always="c < 2").trace["wide"].tolist() == [-(2**128) - cycle for cycle in range(3)]
    assert built.prove(always="odd").rests_on == ["odd"]
    assert built.simulate(clk=0, rst=0, en=1, c=9, wide=5, odd=0) == {
        "c": 9,
        "c_next": 0,
        "wide_next": 4,
        "odd_next": 1,
    }
    for language in ("gates", "blif", "aag", "verilog"):
        assert circ2lp.parse(built.to_text(language), from_=language).compare(built)
    for mistake in (
        lambda: builder.set_next(count, 0),
        lambda: builder.set_next(enable, 0),
        lambda: builder.output("c", count),
        lambda: builder.output("wide", wide + 1),
        lambda: builder.output("odd_next", 1),
        lambda: builder.register("small", 2, init=4),
    ):
        with pytest.raises(circ2lp.InputError):
            mistake()
    assert builder.build().compare(built)
