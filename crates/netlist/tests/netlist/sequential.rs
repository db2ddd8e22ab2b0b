//! Latches, cut and unrolled, and state tables.

use circ2lp_netlist::ReadOptions;

use crate::{circuit, names, shipped, try_read, unrolled, value};

#[test]
fn a_cut_latch_is_an_input_and_an_output() {
    let counter = shipped("counter.blif", &ReadOptions::default());
    assert_eq!(names(counter.inputs()), "enable count[0] count[1] count[2]");
    assert_eq!(names(counter.outputs()), "count[0] count[1] count[2] next[0] next[1] next[2]");
    for input in 0..16 {
        assert_eq!(value(&counter, input) >> 3, ((input >> 1) + (input & 1)) % 8);
    }
    assert_eq!(names(circuit("f.gates", "output q[0]\nlatch q[0] = !q[0]").outputs()), "q[0] q_next[0]");
}

#[test]
fn the_unrolled_counter_counts() {
    let counter = unrolled("counter.blif", std::fs::read(circ2lp_testkit::shipped("counter.blif")).unwrap(), 10);
    assert!(names(counter.outputs()).starts_with("count[0]@0 count[1]@0 count[2]@0 count[0]@1"));
    for enables in 0..1 << 10 {
        let count = |cycle: u64| u64::from((enables & ((1u64 << cycle) - 1)).count_ones() % 8);
        assert_eq!(value(&counter, enables), (0..10).map(|cycle| count(cycle) << (3 * cycle)).sum());
    }
}

#[test]
fn every_form_of_latch_has_its_initial_value() {
    let text = ".inputs d\n.outputs a b c e f g\n.clock clk\n.latch d a\n.latch d b 1\n.latch d c re clk\n\
                .latch d e fe NIL 0\n.latch d f ah clk 2\n.latch d g AS clk 3\n.latch_order a b c e f g";
    let circuit = unrolled("f.blif", text, 2);
    assert_eq!(names(circuit.inputs()), "a@0 c@0 f@0 g@0 d@0 d@1");
    assert_eq!(value(&circuit, 0b01_0010), 0b111111_000110);
    assert_eq!(try_read("f.blif", text, &Default::default()).unwrap().0.clocking(), circ2lp_design::Clocking::Other);
}

#[test]
fn latches_swap_at_the_same_instant() {
    let swap = unrolled("f.gates", "output a b\nlatch a = b init 1\nlatch b = a init 0", 3);
    assert_eq!(value(&swap, 0), 0b01_10_01);
}

#[test]
fn a_declared_clock_is_an_input_only_if_logic_reads_it() {
    let circuit = circuit("f.blif", ".inputs a\n.outputs y\n.clock c k\n.latch a q re k 0\n.names c q y\n11 1");
    assert_eq!(names(circuit.inputs()), "a c q");
}

/// Says 1 on the last bit of each 101.
const DETECTOR: &str = ".model detector\n.inputs x\n.outputs z\n.start_kiss\n.i 1\n.o 1\n.p 5\n.s 3\n.r none\n\
                        0 one ten 0\n0 none none 0\n0 ten none 0\n1 * one -\n1 ten one 1\n.end_kiss\n";

#[test]
fn a_state_table_behaves_the_same_under_any_encoding() {
    for codes in [
        "",
        ".code none 110\n.code one 001\n.code ten 011",
        ".latch_order h l\n.code none 10\n.code one 00\n.code ten 11",
    ] {
        let unrolled = unrolled("f.blif", [DETECTOR, codes].concat(), 8);
        for bits in 0..256 {
            assert_eq!(value(&unrolled, bits), bits & !(bits << 1) & bits << 2, "{codes}");
        }
    }
}

#[test]
fn without_codes_states_count_up_from_the_reset_state() {
    let cut = circuit("f.blif", DETECTOR);
    assert_eq!(names(cut.inputs()), "x state[1] state[0]");
    // From `one`, which is 1, on a 0 to `ten`, which is 2.
    assert_eq!(value(&cut, 0b100), 0b010);
}

#[test]
fn logic_counts_where_there_is_also_a_table() {
    let circuit = circuit("f.blif", [DETECTOR, ".code none 0\n.names x z\n0 1"].concat());
    assert_eq!((names(circuit.inputs()), value(&circuit, 0)), ("x".into(), 1));
}
