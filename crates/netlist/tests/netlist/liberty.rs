//! Cells from Liberty and Verilog libraries.

use std::fs;
use std::process::Command;

use circ2lp_design::{Design, Trigger};
use circ2lp_netlist::ReadOptions;
use circ2lp_source::{Result, Source};
use circ2lp_testkit::{corpus, peer, run};

use crate::{assert_same_by_name, circuit, column, names, try_read, value};

const LIBRARY: &str = r#"/* cells */ library (demo) {
    time_unit : "1ns" ; capacitive_load_unit (1, pf); voltage : 0.9 * VDD
    type (two) { base_type : array; bit_width : 2; bit_from : 1; bit_to : 0; }
    cell (MIX) { pg_pin (VDD) { pg_type : primary_power; }
        pin (A, B, "C") { direction : input; }
        pin (Y) { direction : output; function : "A B ^ C"; timing () { values ("1, }", \
            "2"); /* } */ } }
        pin (Z) { direction : output; function : "A' + \
            !(B | 0) * C & VDD"; }
    }
    cell (BUS) {
        bus (A) { bus_type : two; direction : input; }
        bus (Y) { bus_type : two; direction : output; function : "!A"; pin (Y[0]) { function : "A[0] A[1]" } }
    }
    cell (FF) { ff (IQN, IQNN) { clocked_on : "!CK"; next_state : "!D"; }
        pin (CK, D) { direction : input; } pin (Q) { direction : output; function : IQNN; }
        test_cell () { pin (Q) { function : "1"; } }
    }
    cell (SR) {
        ff (S, SN) { clocked_on : CK; next_state : D; clear : R; preset : P; clear_preset_var1 : H; clear_preset_var2 : H; }
        pin (CK, D, R, P) { direction : input; }
        pin (Q) { direction : output; function : "S"; } pin (QN) { direction : output; function : "SN"; }
    }
    cell (LATCH) { latch (IQ, IQN) { enable : "G"; data_in : "D"; clear : "R"; }
        pin (G, D, R) { direction : input; } pin (Q) { direction : output; function : "IQ"; }
    }
    cell (BANK) { ff_bank (IQ, IQN, 2) { clocked_on : CK; next_state : D; }
        pin (CK) { direction : input; } bundle (D) { members (D0, D1); direction : input; }
        bundle (Q) { members (Q0, Q1); direction : output; function : "IQ"; }
    }
    cell (FILL) { area : 1; }
    cell (TRI) { pin (A) { direction : input; } pin (Y) { direction : output; function : "A"; three_state : "A"; } }
    cell (RAM) { pin (A) { direction : input; } pin (Y) { direction : output; } }
    cell (TYPO) { pin (A) { direction : input; } pin (Y) { direction : output; function : "A & B"; } }
    cell (OPEN) { pin (A) { direction : input; } pin (Y) { direction : output; function : "(A"; } }
    cell (GATE) { statetable ("A", "M") { table : "L : - : N"; } pin (M) { direction : internal; }
        pin (A) { direction : input; } pin (Y) { direction : output; state_function : "M"; } }
}"#;

fn read_with(libraries: &[&str], name: &str, text: &str, cut_boxes: bool) -> Result<(Design, String)> {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<_> = (0..libraries.len()).map(|number| folder.path().join(format!("cells{number}"))).collect();
    for (path, library) in paths.iter().zip(libraries) {
        fs::write(path, library).unwrap();
    }
    try_read(name, text, &ReadOptions { libraries: paths, cut_boxes, ..Default::default() })
}

fn module(ports: &str, items: &str) -> (Design, String) {
    read_with(&[LIBRARY], "f.v", &format!("module m({ports}); {items} endmodule"), false).unwrap()
}

fn columns(netlist: &Design) -> Vec<String> {
    (0..netlist.circuit.outputs().len()).map(|output| column(&netlist.circuit, output)).collect()
}

#[test]
fn xor_binds_tighter_than_and_and_a_blank_is_and() {
    let expected = ["00010100", "10101110"];
    let (named, remarks) =
        module("input a, b, c, output y, z", "MIX u(.A(a), .B(b), .C(c), .Y(y), .Z(z), .VDD(p), .VSS(g));");
    assert_eq!((columns(&named), remarks.as_str()), (expected.map(String::from).to_vec(), ""));
    assert_eq!(columns(&module("input a, b, c, output y, z", "MIX u(a, b, c, y, z);").0), expected);
    for directive in [".gate", ".subckt"] {
        let text = format!(".inputs a b c\n.outputs y z\n{directive} MIX A=a B=b C=c Y=y Z=z VDD=p");
        assert_eq!(columns(&read_with(&[LIBRARY], "f.blif", &text, false).unwrap().0), expected);
    }
}

#[test]
fn a_bus_has_a_function_for_all_its_pins_or_for_one() {
    assert_eq!(columns(&module("input [1:0] a, output [1:0] y", "BUS u(.A(a), .Y(y));").0), ["0001", "1100"]);
}

#[test]
fn the_state_is_the_first_variable() {
    let netlist = module("input c, d, output q", "FF u(.CK(c), .D(d), .Q(q));").0;
    assert_eq!(names(netlist.circuit.inputs()), "c d u.IQN");
    assert_eq!(columns(&netlist), ["11110000", "11001100"]);
    assert_eq!(netlist.registers[0].trigger, Some(Trigger::FallingEdge));

    let bank = module("input c, d, e, output p, q", "BANK u(.CK(c), .D0(d), .D1(e), .Q0(p), .Q1(q));").0;
    assert_eq!([names(bank.circuit.inputs()), names(bank.circuit.outputs())], ["c d e p q", "p q d e"]);
}

#[test]
fn clear_and_preset_together_give_what_the_library_says() {
    let circuit =
        module("input r, p, output q, n", "SR u(.CK(1'b0), .D(1'b0), .R(r), .P(p), .Q(q), .QN(n));").0.circuit;
    assert_eq!([0, 1, 2, 3, 4].map(|input| value(&circuit, input)), [0b010, 0b010, 0b101, 0b111, 0b001]);
}

#[test]
fn a_latch_is_transparent_while_it_is_enabled() {
    let latch = module("input g, d, r, output q", "LATCH u(.G(g), .D(d), .R(r), .Q(q));").0;
    assert_eq!(columns(&latch), ["0001000010110000"; 2]);
}

#[test]
fn fillers_and_taps_pass_with_one_note() {
    let remarks = module("input a, output y", "assign y = a; FILL f(), g(); TAP t(); TAP u(.VPWR(p), .VGND(n));").1;
    assert!(remarks.contains("passed over 4 instances driving nothing: `FILL`, `TAP`"), "{remarks}");
    assert_eq!(remarks.matches("note").count(), 1);
}

#[test]
fn a_cell_that_cannot_be_modelled_is_an_error_where_it_is_used() {
    let text = |cell| format!("module m(input a, output y);\n{cell} u(.A(a), .Y(y)); endmodule");
    let cases = [
        ("TRI", "pin `Y` is tri-state"),
        ("RAM", "output `Y` has no `function`"),
        ("TYPO", "`B` is neither a pin"),
        ("OPEN", "this `(` is never closed"),
        ("GATE", "`M` comes from a `statetable`"),
    ];
    for (cell, cause) in cases {
        let error = read_with(&[LIBRARY], "f.v", &text(cell), false).unwrap_err().to_string();
        assert!(error.contains(&format!("cell `{cell}` cannot be modelled: {cause}")), "{error}");
        assert!(error.contains("it is used at f.v:2"), "{error}");
    }
    assert_eq!(names(read_with(&[LIBRARY], "f.v", &text("RAM"), true).unwrap().0.circuit.inputs()), "a y");
    let error = read_with(&[&LIBRARY[..300]], "f.v", &text("MIX"), false).unwrap_err().to_string();
    assert!(error.contains("this `cell` group is never closed"), "{error}");
}

#[test]
fn of_several_libraries_the_first_that_gives_the_logic_counts() {
    let verilog = "`celldefine\nmodule RAM(output Y, input A); not (Y, A); endmodule
        module INV(output Y, input A); pmos (Y, 1, A); endmodule module BUS(output Y, input A); endmodule";
    let genlib = "GATE INV 1 Y=!A; GATE RAM 1 Y=A;";
    let uses = [
        ("f.v", "module m(input a, output y, z); RAM r(.A(a), .Y(y)); INV i(.A(a), .Y(z)); endmodule"),
        ("f.blif", ".inputs a\n.outputs y z\n.subckt RAM A=a Y=y\n.gate INV A=a Y=z"),
    ];
    for (name, text) in uses {
        assert_eq!(columns(&read_with(&[LIBRARY, verilog, genlib], name, text, false).unwrap().0), ["10", "10"]);
    }
}

#[test]
fn every_sky130_cell_means_what_yosys_says() {
    let (Some(root), Some(yosys)) = (corpus(), peer("yosys")) else { return };
    let folder = tempfile::tempdir().unwrap();
    let library = Source::open(&root.join("verilog/sky130/sky130hd_tt.lib.gz")).unwrap();
    // One strength of each cell will do.
    let cells = library.text().split(" cell (").skip(1).filter(|cell| cell.lines().next().unwrap().contains("_1\""));
    let cells: Vec<String> =
        cells.map(|cell| format!("cell ({}\n", &cell[..cell.find("\n    }").unwrap() + 6])).collect();
    fs::write(folder.path().join("sky130.lib"), format!("library (some) {{\n{}}}", cells.concat())).unwrap();
    let script =
        "read_liberty -ignore_miss_func sky130.lib; async2sync; dffunmap; techmap; opt_clean; write_blif cells.blif";
    run(Command::new(yosys).current_dir(&folder).args(["-q", "-p", script]));
    let theirs = fs::read_to_string(folder.path().join("cells.blif")).unwrap();

    // Yosys 0.23 takes a tri-state cell for a buffer, does not read `clear_preset_var1`, and loses a latch's clear.
    let is_comparable =
        |name: &str| !["ebuf", "einv", "dfbb", "dlclk", "dlr"].iter().any(|family| name.contains(family));
    let mut compared = 0;
    for model in theirs.split(".model ").skip(1).map(|model| format!(".model {model}")) {
        let words = |start| model.lines().find(|line| line.starts_with(start)).unwrap().split(' ').skip(1);
        let name = words(".model").next().unwrap();
        if !is_comparable(name) || words(".outputs").count() == 0 {
            continue;
        }
        let inputs = words(".inputs").map(|pin| format!("input {pin}"));
        let ports: Vec<String> = inputs.chain(words(".outputs").map(|pin| format!("output {pin}"))).collect();
        let pins: Vec<String> = words(".inputs").chain(words(".outputs")).map(|pin| format!(".{pin}")).collect();
        let text = format!("module m({}); {name} u({}); endmodule", ports.join(", "), pins.join(", "));
        let cell = cells.iter().find(|cell| cell.starts_with(&format!("cell (\"{name}\""))).unwrap();
        let ours = read_with(&[cell], "f.v", &text, false).unwrap().0.circuit;
        assert_same_by_name(&ours, &circuit("f.blif", model.clone()), name);
        compared += 1;
    }
    assert!(compared > 120, "{compared}");
}
