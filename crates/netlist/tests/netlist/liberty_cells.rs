//! Liberty's buses and its rarer kinds of storage.

use std::fs;

use circ2lp_circuit::Circuit;
use circ2lp_design::{Design, Start};
use circ2lp_netlist::ReadOptions;
use circ2lp_source::{Context, Result};

use crate::{names, try_read, value};

/// A module whose ports are the pins of the cell `C`, which has this `body`.
fn read_cell(header: &str, body: &str, ports: &str) -> Result<Design> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cells.lib");
    let types = "type (four) { bit_from : 3; bit_to : 0; } type (two) { bit_from : 1; bit_to : 0; }";
    fs::write(&path, format!("library (own) {{ {header} {types} cell (C) {{ {body} }} }}")).unwrap();
    let pins: Vec<String> = ports.split(',').map(|port| format!(".{}", port.rsplit(' ').next().unwrap())).collect();
    let text = format!("module m({ports}); C u({}); endmodule", pins.join(", "));
    Ok(try_read("f.v", text, &ReadOptions { libraries: vec![path], ..Default::default() })?.0)
}

/// The output bus `Z` for `A` = 1, 2, 4 and 8, while `B` is 1.
fn bus_function(header: &str, inside: &str) -> Result<[u64; 4]> {
    let body = format!(
        "bus (A) {{ bus_type : four; direction : input; }} bus (B) {{ bus_type : two; direction : input; }}
         bus (Z) {{ bus_type : four; direction : output; {inside} }}"
    );
    let circuit = read_cell(header, &body, "input [3:0] A, input [1:0] B, output [3:0] Z")?.circuit;
    let at = |list: &circ2lp_circuit::NamedLits, name: String| list.names().position(|own| own == name).unwrap();
    Ok([0, 1, 2, 3].map(|bit| {
        let input = 1 << at(circuit.inputs(), format!("A[{bit}]")) | 1 << at(circuit.inputs(), "B[0]".into());
        (0..4).map(|bit| (value(&circuit, input) >> at(circuit.outputs(), format!("Z[{bit}]")) & 1) << bit).sum()
    }))
}

#[test]
fn slices_pair_from_the_left() {
    let cases = [
        (r#"pin (Z[0:3]) { function : "A[0:3]"; }"#, [1, 2, 4, 8]),
        (r#"pin (Z[0:3]) { function : "A[3:0]"; }"#, [8, 4, 2, 1]),
        (r#"function : "A[0:3]";"#, [8, 4, 2, 1]),
        (r#"pin (Z[3:2]) { function : "A[1:0]"; } pin (Z[1:0]) { function : "A[3:2]"; }"#, [4, 8, 1, 2]),
        (r#"pin (Z[3:2]) { function : "A"; } pin (Z[1:0]) { function : "B"; }"#, [1, 1, 5, 9]),
        (r#"function : "A[2:2]"; pin (Z[0:1]) { capacitance : 1; } pin (Z[9]) { capacitance : 1; }"#, [0, 0, 15, 0]),
        (r#"pin (Z) { function : "!A"; }"#, [14, 13, 11, 7]),
    ];
    for (inside, expected) in cases {
        assert_eq!(bus_function("", inside).unwrap(), expected, "{inside}");
    }
}

#[test]
fn pins_are_spelled_in_the_library_s_style() {
    for style in ["%s_%d", "%s%d", "%s<%d>", "%s(%d)", "Bus%sPin%d"] {
        let pin = |bus, index| style.replace("%s", bus).replace("%d", index);
        let inside = format!(
            r#"function : "A"; pin ("{}") {{ function : "!{}"; }} pin ("{}") {{ function : "{}"; }}"#,
            pin("Z", "0"),
            pin("A", "0"),
            pin("Z", "3:2"),
            pin("A", "2:3"),
        );
        assert_eq!(
            bus_function(&format!("bus_naming_style : \"{style}\";"), &inside).unwrap(),
            [0, 3, 9, 5],
            "{style}"
        );
    }
}

#[test]
fn pins_and_operands_that_fit_nothing_are_refused() {
    let cases = [
        (r#"function : "A"; pin (Z_0) { function : "0"; }"#, "`Z_0` is no pin of bus `Z`"),
        (r#"function : "A"; pin (Z[4:3]) { function : "0"; }"#, "`Z[4]` is no pin of bus `Z`"),
        (r#"function : "B";"#, "`B` has 2 bits, but the function that reads it is for 4"),
        (r#"function : "A[2:0]";"#, "`A[2:0]` has 3 bits"),
        (r#"function : "A[4:1]";"#, "`A[4:1]` reaches beyond its bus"),
    ];
    for (inside, expected) in cases {
        let error = bus_function("", inside).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_variable_that_holds_or_toggles_under_clear_and_preset_is_refused() {
    for setting in ["clear_preset_var1 : N", "clear_preset_var1 : T", "clear_preset_var2 : N", "clear_preset_var2 : T"]
    {
        let body = format!(
            "ff (IQ, IQN) {{ clocked_on : CK; next_state : D; clear : R; preset : S; {setting}; }}
             pin (CK, D, R, S) {{ direction : input; }} pin (QN) {{ direction : output; function : IQN; }}"
        );
        let error = read_cell("", &body, "input CK, D, R, S, output QN").unwrap_err().to_string();
        assert!(error.contains(&format!("`{setting}` is not supported")), "{error}");
    }
}

/// The one output in each cycle, when just these inputs are 1.
fn waveform(design: &Design, frames: usize, ones: &[&str]) -> String {
    let circuit: &Circuit = &design.unroll(&Start::of(design), frames, 1000, &Context::default()).unwrap().circuit;
    assert!(ones.iter().all(|one| circuit.inputs().names().any(|name| name == *one)), "{}", names(circuit.inputs()));
    let input: bitvec::vec::BitVec = circuit.inputs().names().map(|name| ones.contains(&name)).collect();
    circuit.evaluate(&input).iter().map(|bit| if *bit { '1' } else { '0' }).collect()
}

#[test]
fn a_flip_flop_and_its_retention_latch_may_feed_each_other() {
    let ff = r#"ff (M, MN) { clocked_on : CK; next_state : D; clear : "R + BACK * !K"; preset : "BACK * K"; }"#;
    let latch = "latch (K, KN) { enable : SAVE; data_in : Q; preset : P; }";
    let pins = "pin (CK, D, SAVE, BACK, R, P) { direction : input; } pin (Q) { direction : output; function : M; }";
    for body in [[ff, latch, pins], [latch, ff, pins]] {
        let design = read_cell("", &body.concat(), "input CK, D, SAVE, BACK, R, P, output Q").unwrap();
        assert_eq!(waveform(&design, 4, &["D@0", "SAVE@1", "BACK@3"]), "0101");
        // Each of the two sees within the cycle what is forced on the other.
        assert_eq!(waveform(&design, 4, &["D@0", "SAVE@1", "R@1", "BACK@3"]), "0000");
        assert_eq!(waveform(&design, 2, &["P@1", "BACK@1"]), "01");
    }
}

#[test]
fn a_latch_may_read_itself() {
    let body = r#"latch (K, KN) { enable : G; data_in : "D + K"; }
        pin (G, D) { direction : input; } pin (Q) { direction : output; function : K; }"#;
    assert_eq!(
        waveform(&read_cell("", body, "input G, D, output Q").unwrap(), 4, &["D@0", "D@1", "G@1", "G@2"]),
        "0111"
    );
}

#[test]
fn a_clock_gate_s_state_table_is_a_latch() {
    let body = |table| {
        format!(
            r#"statetable ("CK E", "M") {{ table : "{table}"; }} pin (M) {{ direction : internal; internal_node : M; }}
            pin (CK, E) {{ direction : input; }} pin (Y) {{ direction : output; state_function : "CK * M"; }}"#
        )
    };
    for table in ["L L : - : L, L H : - : H, \\\n H - : - : N", "L L/H : - : L/H, - - : - : N"] {
        let design = read_cell("", &body(table), "input CK, E, output Y").unwrap();
        assert_eq!(waveform(&design, 6, &["CK@1", "CK@2", "CK@4", "CK@5", "E@2", "E@3", "E@4"]), "000011");
    }
    for table in ["R L/H : - : L/H, ~R - : - : N", "L L/H : - : L/H", "L - : - : X, H - : - : N"] {
        let error = read_cell("", &body(table), "input CK, E, output Y").unwrap_err().to_string();
        assert!(error.contains("a `statetable` that is not a plain latch"), "{error}");
    }
}
