//! `leakage` and `switched_capacitance`, against brute force, HiGHS and an independent reading of real libraries.

use std::path::{Path, PathBuf};

use circ2lp::{Circuit, Context, InputFile, LoadOptions, Number};
use circ2lp_testkit::{corpus, peer, skip};
use serde_json::Value;

use crate::support::{Ran, Scratch};

const ADDER: &str = "circuits/mapped_adder.v --library circuits/cells.lib";

/// For one input of `mapped_adder.v`: its leakage in tenths, and each cell's pins with their capacitance in tenths.
fn adder(input: u32) -> (u32, Vec<(bool, u32)>) {
    let (mut leakage, mut pins) = (0, Vec::new());
    let mut cell = |is_xor: bool, a: bool, b: bool| {
        let (costs, loads) = if is_xor { ([52, 83, 83, 62], [29, 31]) } else { ([4, 23, 17, 64], [15, 16]) };
        leakage += costs[2 * usize::from(a) + usize::from(b)];
        pins.extend([a, b].into_iter().zip(loads));
        if is_xor { a != b } else { !(a && b) }
    };
    let mut carry = input >> 8 & 1 == 1;
    for bit in 0..4 {
        let [a, b] = [bit, bit + 4].map(|bit| input >> bit & 1 == 1);
        let half = cell(true, a, b);
        cell(true, half, carry);
        let terms = [cell(false, a, b), cell(false, half, carry)];
        carry = cell(false, terms[0], terms[1]);
    }
    (leakage, pins)
}

fn leakage(input: u32) -> u32 {
    adder(input).0
}

fn switched(before: u32, after: u32) -> u32 {
    adder(before).1.iter().zip(adder(after).1).filter(|(old, new)| old.0 != new.0).map(|(old, _)| old.1).sum()
}

fn tenths(count: impl Into<i64>) -> Number {
    format!("{}/10", count.into()).parse().unwrap()
}

fn number(value: &Value) -> Number {
    value.as_str().unwrap_or_else(|| panic!("{value} is no number")).parse().unwrap()
}

#[track_caller]
fn optimum(scratch: &Scratch, arguments: &str) -> Number {
    let answer = scratch.run(&format!("solve {arguments} --integer --json")).ok().json();
    assert_eq!((&answer["status"], &answer["proved"]), (&"optimal".into(), &true.into()), "{arguments}");
    number(&answer["objective"])
}

#[test]
fn leakage_is_an_ordinary_term() {
    let scratch = Scratch::new();
    let sum = |input: u32| (input & 15) + (input >> 4 & 15) + (input >> 8);
    let cases = [
        ("--minimize leakage", (0..512).map(leakage).min()),
        ("--maximize leakage --encoding compact", (0..512).map(leakage).max()),
        ("--minimize leakage --set s=9 --optimize", (0..512).filter(|&x| sum(x) % 16 == 9).map(leakage).min()),
        ("--maximize 'leakage + 3*a'", (0..512).map(|x| leakage(x) + 30 * (x & 15)).max()),
        (
            "--minimize 'abs(leakage - 75.05) + 0.05'",
            (0..512).map(|x| (2 * leakage(x)).abs_diff(1501).div_ceil(2)).min(),
        ),
        (
            "--maximize 'a + b + cin' --require 'leakage <= 78'",
            (0..512).filter(|&x| leakage(x) <= 780).map(|x| 10 * sum(x)).max(),
        ),
        // With so many digits the bound is no row, but adders.
        ("--maximize leakage --require 'leakage < 80.00000001'", (0..512).map(leakage).filter(|&x| x <= 800).max()),
    ];
    for (question, expected) in cases {
        assert_eq!(optimum(&scratch, &format!("{ADDER} {question}")), tenths(expected.unwrap()), "{question}");
    }
    assert_eq!(optimum(&scratch, &format!("{ADDER} --minimize 'bit0.leakage' --solver sat")), tenths(176));
    scratch.run(&format!("solve {ADDER} --require 'leakage < 10' --integer")).exits(1).prints("infeasible (proved");
}

#[test]
fn switching_is_weighed_by_pins_or_by_hand() {
    let scratch = Scratch::new();
    let from_zero = format!("{ADDER} --set before.a=0,before.b=0,before.cin=0");
    let most = (0..512).map(|after| switched(0, after)).max().unwrap();
    assert_eq!(optimum(&scratch, &format!("{from_zero} --maximize switched_capacitance")), tenths(most));
    let calm = (0..512).filter(|&after| switched(0, after) <= 300).map(leakage).max().unwrap();
    let question = "--maximize after.leakage --require 'switched_capacitance <= 30'";
    assert_eq!(optimum(&scratch, &format!("{from_zero} {question}")), tenths(calm));
    assert_eq!(optimum(&scratch, &format!("{from_zero} --maximize '2.5*toggle.cout - ones(toggle.a)'")), tenths(25));

    let plain = "circuits/comparator.bench";
    assert_eq!(
        optimum(&scratch, &format!("{plain} --maximize '0 + toggles'")),
        optimum(&scratch, &format!("{plain} --maximize toggles"))
    );
    assert_eq!(optimum(&scratch, &format!("{plain} --maximize toggles --require 'toggles <= 5'")), tenths(50));
    scratch
        .run(&format!("solve {from_zero} --require 'leakage < 70' --maximize toggles"))
        .exits(2)
        .says("`before.leakage`");
}

#[test]
fn without_a_library_a_net_weighs_its_fan_out() {
    let scratch = Scratch::new();
    let bench =
        "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = NOT(a)\nx = XOR(a, b)\nw = NAND(n, a, x, b)\nq = DFF(x)\ny = BUFF(w)";
    scratch.write("f.bench", bench);
    scratch.write(
        "f.v",
        "module f(input a, b, output y); reg q; wire n, x, w, second = a, third = x; not (n, second); xor (x, a, b);
         nand (w, n, a, third, b); always q = x; buf (y, w); endmodule",
    );
    for file in ["f.bench", "f.v"] {
        // `a` drives three pins and `n` one, `b` two, and `x` two. `w` stays 1.
        for (after, pins) in [("after.a=1", "6"), ("after.b=1", "4"), ("after.a=1,after.b=1", "6")] {
            let run = scratch.run(&format!("sim {file} --input '{after},*=0' --json")).ok().json();
            assert_eq!(
                (&run["power"][0]["value"], &run["power"][0]["unit"]),
                (&pins.into(), &"pins".into()),
                "{file} {after}"
            );
        }
    }
}

#[test]
fn an_answer_has_the_unit_the_average_and_the_costliest_cells() {
    let scratch = Scratch::new();
    let run = scratch.run(&format!("sim {ADDER} --input a=1,b=0,cin=0 --json")).ok().json();
    let report = &run["power"][0];
    assert_eq!(number(&report["value"]), tenths(leakage(1)));
    let mean = f64::from((0..512).map(leakage).sum::<u32>()) / 5120.0;
    assert!(report["average"] == mean && report["is_average_exact"] == true, "{report}");
    assert_eq!(report["costliest"][0], serde_json::json!({"instance": "bit0.x1", "cell": "XOR2", "value": "83/10"}));
    let solved =
        scratch.run(&format!("solve {ADDER} --minimize leakage --set a=1,b=0,cin=0 --integer --json")).ok().json();
    assert_eq!(solved["power"], run["power"]);

    let pair = scratch.run(&format!("sim {ADDER} --input 'after.a=5,*=0' --json")).ok().json();
    assert_eq!((number(&pair["power"][0]["value"]), &pair["power"][0]["unit"]), (tenths(switched(0, 5)), &"fF".into()));
    let mean = f64::from((0..512).flat_map(|x| (0..512).step_by(7).map(move |y| switched(x, y))).sum::<u32>())
        / (5120.0 * 74.0);
    assert!((pair["power"][0]["average"].as_f64().unwrap() / mean - 1.0).abs() < 0.03, "{pair}");
    assert!(scratch.run("sim circuits/adder.blif --input '*=0' --json").ok().json().get("power").is_none());
}

#[test]
fn registers_leak_when_cut_and_in_every_cycle() {
    let scratch = Scratch::new();
    scratch.write("f.v", "module f(input ck, output q); INV i(.A(q), .Y(d)); DFF r(.CK(ck), .D(d), .Q(q)); endmodule");
    scratch.write("f.blif", ".inputs ck\n.outputs q\n.gate INV A=q Y=d\n.gate DFF CK=ck D=d Q=q");
    for file in ["f.v", "f.blif"].map(|file| format!("{file} --library circuits/cells.lib")) {
        // D and Q always differ, so no condition of the flip-flop holds.
        assert_eq!(optimum(&scratch, &format!("{file} --minimize leakage")), tenths(155 + 19));
        assert_eq!(optimum(&scratch, &format!("{file} --frames 3 --maximize leakage")), tenths(3 * 155 + 31 + 19 + 31));
        assert_eq!(optimum(&scratch, &format!("{file} --frames 3 --set q@0=0 --minimize leakage@1")), tenths(155 + 31));
        assert_eq!(optimum(&scratch, &format!("{file} --maximize switched_capacitance")), tenths(12 + 11 + 14));
        let peak = |bound| format!("count {file} --frames 3 --require 'always(leakage <= {bound})' --json");
        assert_eq!(scratch.run(&peak("18.5")).ok().json()["count"], "0");
        let ran = scratch.run(&peak("18.6")).ok();
        assert!(ran.json()["count"] == ran.json()["total"] && !ran.stderr.contains("outside the cells"));
        scratch.run(&format!("solve {file} --frames 3 --minimize leakage@3")).exits(2).says("no such part or cycle");
    }
}

#[test]
fn each_circuit_of_a_miter_has_its_own_terms() {
    let scratch = Scratch::new();
    let library = "--library circuits/cells.lib";
    scratch.write("one.v", "module f(input a, b, output y); NAND2 g(.A(a), .B(b), .Y(y)); endmodule");
    scratch.write("two.v", "module f(input a, b, output y); XOR2 g(.A(a), .B(b), .Y(y)); endmodule");
    scratch.write("plain.v", "module f(input a, b, output y); assign y = a & b; endmodule");
    let mean = |files: &str, term: &str| {
        number(&scratch.run(&format!("count {files} {library} --mean {term} --json")).ok().json()["means"][0]["value"])
    };
    for (term, alone) in [
        ("leakage", "one.v"),
        ("other.leakage", "two.v"),
        ("before.leakage", "one.v"),
        ("after.other.leakage", "two.v"),
        ("switched_capacitance", "one.v"),
        ("other.switched_capacitance", "two.v"),
    ] {
        assert_eq!(mean("one.v --miter two.v", term), mean(alone, &term.replace("other.", "")), "{term}");
    }
    let miter = format!("one.v --miter two.v {library}");
    assert_eq!(optimum(&scratch, &format!("{miter} --set differ=1 --minimize 'other.leakage - leakage'")), tenths(48));
    let toggles = ["toggles", "0+toggles"].map(|text| optimum(&scratch, &format!("{miter} --maximize {text}")));
    assert_eq!(toggles[0], toggles[1]);

    for (files, term, cause) in [
        ("plain.v --miter one.v", "leakage", "has leakage data"),
        ("one.v --miter plain.v", "other.leakage", "has leakage data"),
        ("plain.v --miter one.v", "switched_capacitance", "has pin capacitances"),
        ("one.v --miter two.v", "other.leakage+toggles", "two inputs in a row"),
    ] {
        scratch.run(&format!("count {files} {library} --mean {term}")).exits(2).says(cause);
    }

    let cells = "INV first(.A(a), .Y(n)); INV other(.A(n), .Y(differ));";
    scratch.write("miter.v", format!("module miter(input a, output differ); {cells} endmodule"));
    assert_eq!(mean("miter.v", "leakage"), tenths(19 + 31));
}

#[test]
fn the_written_lp_has_the_same_optimum_and_a_tight_relaxation() {
    let scratch = Scratch::new();
    let least = tenths((0..512).map(leakage).min().unwrap());
    for encoding in ["valiant", "compact"] {
        let question = format!("{ADDER} --minimize leakage --encoding {encoding}");
        scratch.run(&format!("check {question}")).ok();
        // Each cell at its best gives only 46.4, but here the equations of the states close the gap.
        let relaxed = number(&scratch.run(&format!("solve {question} --json")).ok().json()["objective"]);
        assert_eq!(relaxed, least);
        let Some(highs) = peer("highs") else { return };
        scratch.run(&format!("{question} --integer -o f.lp")).ok();
        Ran::of(scratch.command(highs).args(["f.lp", "--solution_file", "f.sol"])).ok();
        let verdict = scratch.run(&format!("check {question} --integer --lp f.lp --solution f.sol --json")).ok().json();
        assert_eq!(number(&verdict["objective"]), least);
    }
}

/// The leakage of a buffer with these attributes, for 0 and for 1, and what was said of it.
fn buffer(header: &str, attributes: &str) -> ([String; 2], String) {
    let scratch = Scratch::new();
    let pins = "pg_pin (VDD, VDDH) { pg_type : primary_power; } pg_pin (VSS) { pg_type : primary_ground; }
        pin (A) { direction : input; } pin (Y) { direction : output; function : A; }";
    scratch.write("f.lib", format!("library (l) {{ {header} cell (B) {{ {attributes} {pins} }} }}"));
    scratch.write("f.v", "module f(input a, output y); B u(.A(a), .Y(y)); endmodule");
    let runs = [0, 1].map(|a| scratch.run(&format!("sim f.v --library f.lib --input {a} --json")).ok());
    let value = |run: &Ran| run.json()["power"][0]["value"].as_str().unwrap_or("none").to_owned();
    (runs.each_ref().map(value), runs[0].stderr.clone())
}

#[test]
fn a_state_without_a_value_falls_back_and_power_pins_add_up() {
    let group = |pin: &str, when: &str, value: &str| {
        let pin = if pin.is_empty() { String::new() } else { format!("related_pg_pin : {pin};") };
        let when = if when.is_empty() { String::new() } else { format!("when : \"{when}\";") };
        format!("leakage_power () {{ {pin} {when} value : {value}; }}")
    };
    let (own, default) = ("cell_leakage_power : 7;".to_owned(), "default_cell_leakage_power : 9;");
    let cases = [
        ("", vec![own.clone(), group("", "Y", "1e-1")], ["7", "1/10"], ""),
        (default, vec!["cell_leakage_power : -1;".into(), group("", "A", "2")], ["9", "2"], ""),
        (default, vec![], ["9", "9"], ""),
        ("leakage_power_unit : \"1°W\";", vec![own.clone()], ["7", "7"], ""),
        ("default_cell_leakage_power : 0;", vec![], ["none", "none"], ""),
        ("", vec![own.clone(), group("", "", "3"), group("", "A", "2")], ["3", "2"], ""),
        (
            "",
            vec![group("VDD", "A", "1"), group("VDD", "", "2"), group("VDDH", "", "10"), group("VSS", "A", "0")],
            ["12", "11"],
            "",
        ),
        ("", vec![own.clone(), group("VDD", "A", "1"), group("VSS", "", "0")], ["7", "1"], ""),
        ("", vec![own, group("", "A & VDD", "1"), group("", "Y", "2")], ["7", "1"], "can hold together"),
        ("", vec![group("", "A", "1")], ["0", "1"], "a state without a leakage"),
        ("", vec![group("", "Z", "1")], ["none", "none"], "the leakage of cell `B` cannot be read: `Z` is neither"),
    ];
    for (header, attributes, expected, warning) in cases {
        let (values, said) = buffer(header, &attributes.concat());
        assert_eq!(values, expected, "{attributes:?}");
        assert!(said.contains(warning) && said.is_empty() == warning.is_empty(), "{attributes:?}: {said}");
    }
}

#[test]
fn libraries_share_a_unit_and_cells_without_data_are_named() {
    let scratch = Scratch::new();
    scratch.write(
        "more.lib",
        "library (more) { leakage_power_unit : \"100pW\"; capacitive_load_unit (1, pf); cell (DECAP) { cell_leakage_power : 3; }
           cell (DIODE) { leakage_power () { when : A; value : 50; } cell_leakage_power : 0; pin (A) { direction : input; capacitance : 0.01; } }
           cell (BARE) { pin (A) { direction : input; } pin (Y) { direction : output; function : A; } } }",
    );
    let items = r"INV i(.A(a), .Y(n)); assign m = n; BARE b(.A(m), .Y(k)); \$_NOT_ g(.A(k), .Y(y)); DECAP c(); DIODE d(.A(m)); TAP t();";
    scratch.write("f.v", format!("module f(input a, output y); {items} endmodule"));
    let solve = |term| {
        scratch
            .run(&format!("solve f.v --library circuits/cells.lib --library more.lib --maximize {term} --integer"))
            .ok()
    };
    solve("leakage").prints("leakage = 72 x 100 pW").says("no library gives the leakage: `BARE`, `$_NOT_`, `TAP`");
    solve("switched_capacitance")
        .prints("switched_capacitance = 11.2 fF")
        .says("no library gives the pin capacitance: `BARE`");

    scratch.write(
        "f.genlib",
        "GATE NAND 1 Y=!(A*B); PIN A INV 2 9 1 0 1 0 PIN B INV 0.5 9 1 0 1 0 GATE INV 1 Y=!A; PIN * INV 4 9 1 0 1 0",
    );
    scratch.write("f.blif", ".inputs a b\n.outputs y\n.gate NAND A=a B=b Y=n\n.gate INV A=n Y=y");
    assert_eq!(optimum(&scratch, "f.blif --library f.genlib --maximize switched_capacitance"), tenths(65));
    for file in ["f.blif --library f.genlib", "circuits/adder.blif", "circuits/pm4.pseudo"] {
        scratch
            .run(&format!("solve {file} --minimize leakage"))
            .exits(2)
            .says("no cell of the circuit has leakage data");
    }
}

#[test]
fn a_cell_that_is_cut_as_a_box_stays_one_and_is_named() {
    let scratch = Scratch::new();
    scratch.write(
        "more.lib",
        r#"library (more) { cell (HOLD) { statetable ("D G", IQ) { table : "L/H H : - : L/H, - L : - : N"; }
           pin (D, G) { direction : input; } pin (Q) { direction : output; internal_node : IQ; } } }"#,
    );
    scratch.write("f.v", "module f(input a, g, output y); HOLD h(.D(a), .G(g), .Q(n)); INV i(.A(n), .Y(y)); endmodule");
    let files = "f.v --library circuits/cells.lib --library more.lib";
    assert!(scratch.run(files).ok().stderr.contains("cut 1 latch"));
    assert!(!scratch.run(&format!("{files} --cut-boxes")).ok().stderr.contains("latch"));
    scratch.run(&format!("count {files} --cut-boxes --mean leakage")).ok().prints("2.5").says("`HOLD`");
}

#[test]
fn gates_outside_the_cells_are_not_passed_over_in_silence() {
    let scratch = Scratch::new();
    scratch.write("f.v", "module f(input a, b, output y); INV i(.A(a & b), .Y(y)); endmodule");
    for term in ["leakage", "switched_capacitance"] {
        scratch.run(&format!("count f.v --library circuits/cells.lib --mean {term}")).ok().says("outside the cells");
        assert_eq!(scratch.run(&format!("count {ADDER} --mean {term}")).ok().stderr, "");
    }
}

#[test]
fn an_open_pin_is_not_passed_over_in_silence() {
    let scratch = Scratch::new();
    scratch.write("f.v", "module f(input a, output y); INV i(.A(a), .Y(y)); INV spare(.A(), .Y()); endmodule");
    let run = scratch.run("sim f.v --library circuits/cells.lib --input 1").ok();
    run.prints("leakage = 5 nW").says("`leakage` takes 0 for the nets without a value: `spare.A`");
}

#[test]
fn a_net_keeps_the_name_of_a_term() {
    let scratch = Scratch::new();
    scratch.write("f.v", "module f(input [1:0] leakage, input toggles, output switched_capacitance); assign switched_capacitance = toggles; endmodule");
    let answer =
        scratch.run("solve f.v --maximize 'leakage + toggles + switched_capacitance' --integer --json").ok().json();
    assert_eq!((&answer["objective"], answer["inputs"].as_object().unwrap().len()), (&"5".into(), 3));
}

fn reference(scratch: &Scratch, python: &Path, task: &str, library: &Path) -> String {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/reference/power.py");
    Ran::of(scratch.command(python).args([script, task]).arg(library).arg("f.v")).ok().stdout
}

/// On a netlist, or else on one with each plain cell of the library.
fn compare_with_reference(library: &Path, netlist: Option<&Path>) {
    let Some(python) = peer("python3") else { return };
    let scratch = Scratch::new();
    match netlist {
        Some(netlist) => scratch.write("f.v", std::fs::read(netlist).unwrap()),
        None => scratch.write("f.v", reference(&scratch, &python, "netlist", library)),
    }
    let context = Context::new();
    let file = InputFile::open(scratch.path("f.v"), &context).unwrap();
    let circuit =
        Circuit::read(file, &LoadOptions::new().library(library), &context).unwrap().switching(&context).unwrap();
    let cases: Vec<Value> = serde_json::from_str(&reference(&scratch, &python, "values", library)).unwrap();
    for case in &cases {
        let value = |name: &str| name.split_once('.').is_some_and(|(copy, net)| case[copy][net] == 1);
        let input: Vec<bool> = circuit.inputs().into_iter().map(value).collect();
        let power = circuit.power(&input, &context).unwrap();
        let expected = [number(&case["switched"]), number(&case["leakage"])];
        assert_eq!([power[0].value.clone(), power[1].value.clone()], expected, "{}", library.display());
    }
    assert_eq!(cases.len(), 4);
}

#[test]
fn sky130_agrees_with_an_independent_reading() {
    let Some(folder) = corpus().map(|root| root.join("verilog/sky130")) else { return };
    for netlist in [None, Some(folder.join("gcd.v"))] {
        compare_with_reference(&folder.join("sky130hd_tt.lib.gz"), netlist.as_deref());
    }
}

#[test]
fn other_libraries_agree_with_an_independent_reading() {
    let Some(folder) = std::env::var_os("CIRC2LP_LIBERTY") else { return skip("CIRC2LP_LIBERTY") };
    let libraries: Vec<PathBuf> = Path::new(&folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(libraries.len() >= 2);
    for library in libraries {
        compare_with_reference(&library, None);
    }
}
