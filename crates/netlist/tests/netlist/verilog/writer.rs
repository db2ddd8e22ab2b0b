//! The Verilog that is written, as this reader and three others take it.

use std::fs;
use std::process::Command;

use circ2lp_circuit::{Builder, Lit};
use circ2lp_design::{Clock, Design, Register};
use circ2lp_netlist::{Format, write};
use circ2lp_testkit::{all_inputs, peer, random_circuit, run};

use crate::{assert_same_by_name, circuit, names, timing, try_read, unrolled};

fn written(netlist: &Design) -> String {
    let mut bytes = Vec::new();
    write(netlist, Format::Verilog, &mut bytes, &Default::default()).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn netlist(name: &str, text: &str) -> Design {
    try_read(name, text, &Default::default()).unwrap().0
}

#[test]
fn random_circuits_keep_their_gates_and_latches() {
    for seed in 0..100 {
        let size = seed as usize;
        let latch = |position: usize| Register {
            initial: [None, Some(false), Some(true)][(size + position) % 3],
            clock: Some(Clock { name: "tick".into(), lit: None }),
            trigger: Some(circ2lp_design::Trigger::FallingEdge),
            ..Register::default()
        };
        let registers: Vec<Register> = (0..(size % 4).min(size % 7).min(size % 5)).map(latch).collect();
        let before = Design { registers, ..random_circuit(seed, size % 7, size * 3 % 100, size % 5).into() };
        let after = netlist("f", &written(&before));
        assert_eq!((timing(&after), after.circuit.gates().len()), (timing(&before), before.circuit.gates().len()));
        for input in all_inputs(size % 7) {
            let mut with_clock = input.clone();
            if !before.registers.is_empty() {
                with_clock.insert(input.len() - before.registers.len(), false);
            }
            assert_eq!(after.circuit.evaluate(&with_clock), before.circuit.evaluate(&input), "seed {seed}");
        }
    }
}

#[test]
fn bits_in_order_become_vectors() {
    let text =
        written(&netlist("f.gates", "input a[1] a[2] b[1] b[0] c c[0]\noutput y[0] y[1]\ny[0] = a[1]; y[1] = b[0]"));
    assert!(text.contains("input [2:1] a;\n  input \\b[1] , \\b[0] , c, \\c[0] ;\n  output [1:0] y;"), "{text}");
    assert_eq!(names(circuit("f.v", text).inputs()), "a[1] a[2] b[1] b[0] c c[0]");
    let ascending = written(&netlist("f.v", "module m(input [0:1] a, output y); assign y = &a; endmodule"));
    assert!(ascending.contains("input [0:1] a;"), "{ascending}");
}

#[test]
fn yosys_abc_and_icarus_read_any_name() {
    let (Some(yosys), Some(abc), Some(iverilog)) = (peer("yosys"), peer("berkeley-abc"), peer("iverilog")) else {
        return;
    };
    let awkward = [
        "a[0]", "a[1]", "a b", "a//b", "a/*b", "a\"b", "`a", "1'b0", "7", "input", "wire", "logic", "a,b", "a;b",
        "p(1)", "p)", "(*p)", "$s", "s@1", "é", "#", "a.b", "clock",
    ];
    let mut builder = Builder::as_written(usize::MAX);
    let mut inputs = awkward.map(|name| builder.input(name));
    let (first, states) = (inputs[0], ["q[0]", "q[1]", "r[3]"].map(|name| builder.input(name)));
    let parity = builder.parity(&mut inputs);
    let mixed = builder.or(parity, !states[2]);
    let outputs = [("a[0]", first), ("q[0]", states[0]), ("q[1]", states[1]), ("k", Lit::TRUE), ("k", Lit::TRUE)];
    for (name, lit) in outputs.into_iter().chain([("d0", mixed), ("d1", !states[0]), ("d2", states[1])]) {
        builder.output(name, lit);
    }
    let registers =
        [true, false, true].map(|initial| Register { initial: Some(initial), ..Register::default() }).to_vec();
    let text = written(&Design { registers, ..builder.finish().unwrap().into() });

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("out.v"), &text).unwrap();
    run(Command::new(iverilog).current_dir(&folder).arg("out.v"));
    run(Command::new(abc).current_dir(&folder).args(["-q", "read out.v; strash; write_aiger -s abc.aig"]));
    let script = "read_verilog out.v; proc; techmap; aigmap; opt_clean; write_aiger -symbols yosys.aig";
    run(Command::new(yosys).current_dir(&folder).args(["-q", "-p", script]));
    let ours = unrolled("f.v", text, 4);
    let read = |name| unrolled(name, fs::read(folder.path().join(name)).unwrap(), 4);
    assert_same_by_name(&ours, &read("abc.aig"), "ABC");
    // Yosys has its own spelling and order of ports, but all inputs are alike to a parity.
    let theirs = read("yosys.aig");
    let ones = |circuit: &circ2lp_circuit::Circuit, value| {
        circuit.evaluate(&bitvec::vec::BitVec::repeat(value, circuit.inputs().len())).count_ones()
    };
    assert_eq!([ones(&ours, false), ones(&ours, true)], [ones(&theirs, false), ones(&theirs, true)]);
}
