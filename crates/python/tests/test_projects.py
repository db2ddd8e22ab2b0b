"""Designs in several files."""

from pathlib import Path

import pytest

import circ2lp


def test_files_and_folders_make_one_design(tmp_path: Path) -> None:
    for name, text in {
        "top.v": "module top(input [3:0] a, output [3:0] y); alu u(a, y); endmodule",
        "alu.v": '`include "step.vh"\nmodule alu(input [3:0] a, output [3:0] y); next n(a + `STEP, y); endmodule',
        "headers/step.vh": "`define STEP 4'd2",
        "lib/next.v": "module next(input [3:0] a, output [3:0] y); assign y = a + 1; endmodule",
        "design.f": "+incdir+headers -y lib top.v alu.v",
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    top, alu = tmp_path / "top.v", tmp_path / "alu.v"
    named = circ2lp.load(top, alu, include_dir=tmp_path / "headers", module_dir=[tmp_path / "lib"])
    for circuit in (named, circ2lp.load(tmp_path / "design.f")):
        assert circuit.encode(set={"a": 3}, integer=True).solve()["y"] == 6
    with pytest.raises(circ2lp.InputError, match="include_dir="):
        circ2lp.load(top, source=alu)
