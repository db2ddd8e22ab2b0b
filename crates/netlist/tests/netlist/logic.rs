//! What gates, covers and tables mean, and which gates they become.

use circ2lp_circuit::{Circuit, GateKind};
use circ2lp_netlist::{MuxOrder, ReadOptions, Undriven};
use circ2lp_testkit::rng;
use rand::RngExt;

use crate::{circuit, circuit_with, column, names, shipped, try_read, value};

fn signals(width: usize, separator: &str) -> String {
    (0..width).map(|bit| format!("x{bit}")).collect::<Vec<_>>().join(separator)
}

fn cover(width: usize, rows: &str) -> Circuit {
    circuit("f.blif", format!(".inputs {0}\n.outputs y\n.names {0} y\n{rows}", signals(width, " ")))
}

fn bench_gate(width: usize, gate: &str) -> Circuit {
    let inputs: String = (0..width).map(|bit| format!("INPUT(x{bit})\n")).collect();
    circuit("f.bench", format!("{inputs}OUTPUT(y)\ny = {gate}({})", signals(width, ", ")))
}

fn table(width: usize, function: impl Fn(usize) -> bool) -> String {
    (0..1 << width).map(|row| if function(row) { '1' } else { '0' }).collect()
}

/// Whether the output is the last gate itself, so that it needs no equation.
fn ends_in_own_gate(circuit: &Circuit) -> bool {
    circuit.outputs().lits()[0] == circuit.gate_node(circuit.gates().len() - 1).lit()
}

#[test]
fn the_shipped_circuits_add_multiply_and_compare() {
    let [adder, multiplier, comparator] =
        ["adder.blif", "multiplier.blif", "comparator.bench"].map(|name| shipped(name, &ReadOptions::default()));
    for input in (0..1 << 17).step_by(7) {
        let (a, b) = (input & 255, input >> 8 & 255);
        assert_eq!(value(&adder, input), a + b + (input >> 16));
        assert_eq!(value(&multiplier, input), a * b);
        let (a, b) = (input & 3, input >> 2 & 3);
        assert_eq!(value(&comparator, input), u64::from(a < b) + 2 * u64::from(a == b));
    }
}

#[test]
fn random_covers_mean_what_their_rows_say() {
    let mut rng = rng(1);
    for _ in 0..2000 {
        let (width, ends_in) = (rng.random_range(0..6), rng.random_range(0..2));
        let cubes: Vec<String> = (0..rng.random_range(1..5))
            .map(|_| (0..width).map(|_| ['0', '1', '-'][rng.random_range(0..3)]).collect())
            .collect();
        let rows: String = cubes.iter().map(|cube| format!("{cube} {ends_in}\n")).collect();
        let covers =
            |cube: &String, row: usize| cube.chars().enumerate().all(|(bit, sign)| sign != ['1', '0'][row >> bit & 1]);
        let expected = table(width, |row| cubes.iter().any(|cube| covers(cube, row)) == (ends_in == 1));
        assert_eq!(column(&cover(width, &rows), 0), expected, "{rows}");
    }
    assert_eq!(column(&cover(3, ""), 0), "00000000");
}

#[test]
fn a_two_input_cover_is_one_gate_of_its_own_kind() {
    use GateKind::{And, Or};
    let forms = [
        ("11 1", And),
        ("01 1", And),
        ("0- 0\n-0 0", And),
        ("1- 1\n-1 1", Or),
        ("00 0", Or),
        ("11 0", Or),
        ("01 1\n10 1\n11 1", Or),
    ];
    for (rows, kind) in forms {
        let circuit = cover(2, rows);
        assert_eq!(circuit.gates().iter().map(|gate| gate.kind).collect::<Vec<_>>(), [kind], "{rows}");
        assert!(ends_in_own_gate(&circuit), "{rows}");
    }
    assert!(cover(1, "0 1").gates().is_empty());
    assert!(ends_in_own_gate(&cover(3, "11- 0\n--1 0")));
}

#[test]
fn a_row_may_continue_over_lines() {
    assert_eq!(cover(4, "1-\\\n-0 \\\n1"), cover(4, "1--0 1"));
}

#[test]
fn bench_gates_of_any_width_are_balanced_trees() {
    for width in 1..=9 {
        let ones = |row: usize| row.count_ones() as usize;
        let kinds: [(_, _, &dyn Fn(usize) -> bool, usize); 3] = [
            ("AND", "nand", &|row| ones(row) == width, 1),
            ("or", "NOR", &|row| row > 0, 1),
            ("Xor", "XNOR", &|row| ones(row) % 2 == 1, 3),
        ];
        for (plain, negated, function, cost) in kinds {
            for (gate, negate) in [(plain, false), (negated, true)] {
                let circuit = bench_gate(width, gate);
                assert_eq!(column(&circuit, 0), table(width, |row| function(row) != negate), "{gate} of {width}");
                assert_eq!(circuit.gates().len(), cost * (width - 1));
                assert_eq!(circuit.depth(), width.next_power_of_two().ilog2() * cost.min(2) as u32);
                assert!(width == 1 || ends_in_own_gate(&circuit));
            }
        }
    }
}

#[test]
fn a_lut_is_its_truth_table() {
    let mut rng = rng(2);
    let random = (0..500).map(|round| (4 + round % 3, rng.random::<u64>() & rng.random::<u64>() & rng.random::<u64>()));
    for (width, bits) in (0..=3).flat_map(|width| (0..1 << (1 << width)).map(move |bits| (width, bits))).chain(random) {
        let bits = bits & u64::MAX >> (64 - (1 << width));
        assert_eq!(column(&bench_gate(width, &format!("LUT {bits:#x} ")), 0), table(width, |row| bits >> row & 1 == 1));
    }
    assert_eq!(column(&bench_gate(1, "LUT 0x5"), 0), "10");
}

#[test]
fn mux_follows_the_option() {
    let text = "INPUT(s)\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = MUX(s, a, b)";
    let read =
        |order| column(&circuit_with("f.bench", text, &ReadOptions { mux: Some(order), ..Default::default() }), 0);
    assert_eq!(read(MuxOrder::IfThenElse), "00011011");
    assert_eq!(read(MuxOrder::Index), "00100111");
}

#[test]
fn vdd_and_gnd_are_constants_unless_declared() {
    assert_eq!(column(&circuit("f.bench", "INPUT(a)\nOUTPUT(y)\nt = DELAY(gnd)\ny = XOR(a, vdd, t)"), 0), "10");
    assert_eq!(column(&circuit("f.bench", "INPUT(gnd)\nOUTPUT(y)\ny = BUFF(gnd)"), 0), "01");
    assert_eq!(column(&circuit("f.bench", "OUTPUT(y)\ny = vdd"), 0), "1");
}

#[test]
fn bench_outputs_may_repeat_or_be_inputs() {
    let circuit = circuit("f.bench", "OUTPUT(3)\nOUTPUT(1GAT(0))\nOUTPUT(3)\n3 = NOT(1GAT(0))\nINPUT(1GAT(0))");
    assert_eq!(names(circuit.outputs()), "3 1GAT(0) 3");
    assert_eq!([0, 1].map(|input| value(&circuit, input)), [0b101, 0b010]);
}

#[test]
fn operators_bind_as_not_and_xor_or() {
    let read =
        |formula: &str| column(&circuit("f.gates", format!("input a b, c[0] \"d d\"\noutput y\ny = {formula}")), 0);
    let expected = table(4, |row| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|bit| row >> bit & 1 == 1);
        a | (b ^ (!c & d))
    });
    for formula in [
        "a | b ^ !c[0] & \"d d\"",
        "\"d d\" ∧ ¬c[0] ⊕ b ∨ a",
        "!(~a & !!!(b ^ t)); t = !c[0] & 1 & \"d\\u{20}d\" | 0",
        "a |\n # why\n (b\n ^ !c[0] & \"d d\")",
        "a\n | b ^ !c[0] & \"d d\"",
    ] {
        assert_eq!(read(formula), expected, "{formula}");
    }
    assert!(ends_in_own_gate(&circuit("f.gates", "input a b\noutput y\ny = !(a & b)")));
    assert_eq!(circuit("f.gates", "input a b c d\noutput output\noutput = a & b & c & d").depth(), 2);
}

#[test]
fn a_sorted_file_keeps_its_order_and_another_is_sorted() {
    let sorted = circuit("f.gates", "input a b\noutput y\nq = a | b\ndead = a & a\np = a & b\nsame = p\ny = same & q");
    assert_eq!(names(sorted.nets()), "q dead p same y");
    let reversed = circuit("f.gates", "y = same & q\nsame = p\np = a & b\nq = a | b\noutput y\ninput a b");
    assert_eq!(names(reversed.nets()), "p same q y");
}

#[test]
fn undriven_nets_follow_the_option() {
    let text = ".inputs a\n.outputs y\n.names a u y\n10 1\n";
    let read = |choice| circuit_with("f.blif", text, &ReadOptions { undriven: Some(choice), ..Default::default() });
    assert_eq!(column(&read(Undriven::Zero), 0), "01");
    assert_eq!(column(&read(Undriven::Input), 0), "0100");
    let (_, remarks) = try_read("f.blif", ".inputs a\n.outputs a\n.names u y\n1 1\n", &Default::default()).unwrap();
    assert!(remarks.starts_with("warning: f.blif:3:8: net `u` is never driven"), "{remarks}");
}

#[test]
fn timing_and_dont_cares_are_passed_over_with_one_note() {
    let text = ".inputs a\n.outputs y\n.area 1\n.delay a\n.names a y\n0 1\n.exdc\n.inputs a\n.names a y\n1 1\n.end";
    let (netlist, remarks) = try_read("f.blif", text, &Default::default()).unwrap();
    assert_eq!(column(&netlist.circuit, 0), "10");
    assert_eq!(remarks.matches("note:").count(), 1);
    assert!(remarks.contains("`.area`, `.delay`, `.exdc`"), "{remarks}");
}

#[test]
fn ports_are_inferred_where_none_are_declared() {
    let circuit = circuit("f.blif", ".names a b t\n11 1\n.names t y\n0 1");
    assert_eq!((names(circuit.inputs()), names(circuit.outputs())), ("a b".into(), "y".into()));
}

#[test]
fn aiger_may_be_unsorted_sparse_and_have_properties() {
    let text = "aag 900 2 0 1 2 1 1\n1800\n4\n7\n20\n5\n6 20 4\n20 1801 4\ni0 x y\no0 x y\nb0 bad\nc\nanything";
    let (netlist, remarks) = try_read("f.aag", text, &Default::default()).unwrap();
    let circuit = netlist.circuit;
    assert_eq!((names(circuit.inputs()), names(circuit.outputs())), ("x y i1".into(), "x y_5 bad c0".into()));
    assert_eq!([0, 1, 2].map(|output| column(&circuit, output)), ["1101", "0010", "1100"]);
    assert!(remarks.contains("share a name"), "{remarks}");
}
