//! The primitives of Xilinx and iCE40, against the simulation models that come with Yosys.

use std::fs;
use std::process::Command;

use circ2lp_netlist::ReadOptions;
use circ2lp_testkit::{peer, run};

use crate::{assert_refused, assert_same_by_name, circuit, column, unrolled_with};

/// A cell with its parameters, its inputs and its outputs.
type Use<'a> = (&'a str, &'a str, &'a str);

const XILINX: [Use<'_>; 31] = [
    ("VCC", "", "P"),
    ("GND", "", "G"),
    ("INV", "I", "O"),
    ("IBUF", "I", "O"),
    ("OBUF #(.SLEW(\"FAST\"))", "I", "O"),
    ("BUFG", "I", "O"),
    ("LUT1 #(.INIT(2'h1))", "I0", "O"),
    ("LUT3 #(.INIT(8'hca))", "I0 I1 I2", "O"),
    ("LUT6 #(.INIT(64'h9e3779b97f4a7c15))", "I0 I1 I2 I3 I4 I5", "O"),
    ("LUT6_2 #(.INIT(64'hbf58476d1ce4e5b9))", "I0 I1 I2 I3 I4 I5", "O5 O6"),
    ("MUXF7", "I0 I1 S", "O"),
    ("MUXCY", "CI DI S", "O"),
    ("XORCY", "CI LI", "O"),
    ("ORCY", "CI I", "O"),
    ("MULT_AND", "I0 I1", "LO"),
    ("CARRY4", "CI CYINIT [3:0]DI [3:0]S", "[3:0]O [3:0]CO"),
    ("CARRY8", "CI CI_TOP [7:0]DI [7:0]S", "[7:0]O [7:0]CO"),
    ("CARRY8 #(.CARRY_TYPE(\"DUAL_CY4\"))", "CI CI_TOP [7:0]DI [7:0]S", "[7:0]O [7:0]CO"),
    ("FDRE", "C CE D R", "Q"),
    ("FDRE #(.INIT(1'b1), .IS_D_INVERTED(1'b1), .IS_R_INVERTED(1'b1))", "C CE D R", "Q"),
    ("FDRE_1", "C CE D R", "Q"),
    ("FDSE", "C CE D S", "Q"),
    ("FDRSE", "C CE D R S", "Q"),
    ("FDCE", "C CE D CLR", "Q"),
    ("FDCE #(.IS_CLR_INVERTED(1'b1))", "C CE D CLR", "Q"),
    ("FDPE", "C CE D PRE", "Q"),
    ("FDPE_1 #(.INIT(1'b0))", "C CE D PRE", "Q"),
    ("LDCE", "G GE D CLR", "Q"),
    ("LDPE", "G GE D PRE", "Q"),
    ("SRL16E #(.INIT(16'h94d0))", "CLK CE D A0 A1 A2 A3", "Q"),
    ("SRLC32E #(.INIT(32'h49bb1331))", "CLK CE D [4:0]A", "Q Q31"),
];

/// Compares six cycles of each cell, read from Verilog and from EBLIF, with Yosys's model of it.
fn check(family: &str, cells: &[Use<'_>]) {
    let Some(yosys) = peer("yosys") else { return };
    let (mut ports, mut items) = (Vec::new(), String::new());
    for (number, (cell, inputs, outputs)) in cells.iter().enumerate() {
        let mut pins = Vec::new();
        for (direction, list) in [("input", inputs), ("output", outputs)] {
            for written in list.split_whitespace() {
                let (range, pin) = written.split_at(written.find(']').map_or(0, |end| end + 1));
                ports.push(format!("{direction} {range} u{number}_{pin}"));
                pins.push(format!(".{pin}(u{number}_{pin})"));
            }
        }
        items += &format!("{cell} u{number}({});\n", pins.join(", "));
    }
    let text = format!("module m({});\n{items}endmodule", ports.join(", "));
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("m.v"), &text).unwrap();
    let script = format!(
        "read_verilog -defer +/{family}/cells_sim.v; read_verilog m.v; hierarchy -top m; proc; flatten -wb; async2sync; \
         dffunmap; techmap; opt_clean; write_blif plain.blif; design -reset; read_verilog m.v; \
         read_verilog -lib -nowb +/{family}/cells_sim.v; hierarchy -top m; write_blif -param -attr -cname cells.blif"
    );
    run(Command::new(yosys).current_dir(&folder).args(["-q", "-p", &script]));
    let options = ReadOptions { top: Some("m".into()), ..Default::default() };
    let written = |name| unrolled_with(name, fs::read(folder.path().join(name)).unwrap(), &options, 6);
    let theirs = written("plain.blif");
    assert_same_by_name(&unrolled_with("m.v", text, &options, 6), &theirs, "Verilog");
    assert_same_by_name(&written("cells.blif"), &theirs, "EBLIF");
}

#[test]
fn xilinx_cells_mean_what_yosys_says() {
    check("xilinx", &XILINX);
}

#[test]
fn ice40_cells_mean_what_yosys_says() {
    let mut flip_flops = Vec::new();
    for (start, enable) in [("", ""), ("N", ""), ("E", "E"), ("NE", "E")] {
        for (ending, pin) in [("", ""), ("SR", "R"), ("R", "R"), ("SS", "S"), ("S", "S")] {
            flip_flops.push((format!("SB_DFF{start}{ending}"), format!("C D {enable} {pin}")));
        }
    }
    let mut cells: Vec<Use<'_>> = flip_flops.iter().map(|(cell, inputs)| (&**cell, &**inputs, "Q")).collect();
    cells.push(("SB_LUT4 #(.LUT_INIT(16'h94d1))", "I0 I1 I2 I3", "O"));
    cells.push(("SB_CARRY", "I0 I1 CI", "CO"));
    cells.push(("SB_GB", "USER_SIGNAL_TO_GLOBAL_BUFFER", "GLOBAL_BUFFER_OUTPUT"));
    check("ice40", &cells);
}

#[test]
fn an_open_pin_of_an_ice40_cell_has_its_default() {
    let text = "module m(input a, output y); SB_LUT4 u(.I1(a), .O(y)); defparam u.LUT_INIT = 16'hfffb; endmodule";
    assert_eq!(column(&circuit("f.v", text), 0), "10");
}

#[test]
fn yosys_s_lut_has_its_width_as_a_parameter() {
    let text = r"module m(input [1:0] a, output y); \$lut #(.WIDTH(32'd2), .LUT(4'h4)) u(.A(a), .Y(y)); endmodule";
    assert_eq!(column(&circuit("f.v", text), 0), "0010");
}

#[test]
fn a_lut_without_its_table_is_never_a_constant() {
    let cases =
        [("", "lacks its parameter `INIT`"), (".param INIT x1", "has x or z"), (".param INIT 2.0", "needs bits")];
    for (parameter, expected) in cases {
        let text = format!(".inputs a\n.outputs y\n.subckt LUT1 I0=a O=y\n{parameter}");
        assert_refused("f.blif", text, &Default::default(), &format!("3:9: `LUT1` {expected}"));
    }
}
