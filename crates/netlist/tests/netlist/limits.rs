//! What is too large is refused before it is built; what is merely deep is read.

use circ2lp_netlist::ReadOptions;

use crate::{assert_refused, circuit, circuit_with, column, shipped, try_read, try_unroll};

/// Each model uses the next `copies` times, and the last one has `leaf`.
fn levels(depth: usize, copies: usize, leaf: &str) -> String {
    let head = |level| format!(".model m{level}\n.inputs a\n.outputs y\n");
    let body = |level: usize| match copies {
        1 => format!(".names a a t\n00 1\n.subckt m{} a=t y=y\n", level + 1),
        _ => format!(".subckt m{0} a=a y=t\n.subckt m{0} a=t y=y\n", level + 1),
    };
    (0..depth).map(|level| head(level) + &body(level)).collect::<String>() + &head(depth) + leaf
}

#[test]
fn what_would_be_huge_is_refused() {
    let options = ReadOptions::default();
    assert_refused("f.aig", "aig 4000000000 0 0 0 4000000000\n", &options, "limit of 120000000 gates");
    assert_refused("f.aig", "aig 4000000000 4000000000 0 0 0\n", &options, "limit of 240000000 nets");
    assert_refused("f.aig", "aig 90000000 90000000 0 0 0\n", &options, "claims 90000000 inputs");
    assert_refused("f.aig", "aig 40000000 0 0 0 40000000\n", &options, "cut short");
    assert_refused("f.aag", "aag 0 0 0 18446744073709551615 0\n", &options, "the file ends");
    assert_refused("f.blif", levels(60, 2, ".names a a y\n11 1"), &options, "limit of 120000000 gates");
    assert_refused("f.blif", levels(90, 2, ".conn a y"), &options, "limit of 240000000 nets");
    assert_refused("f.blif", levels(2, 1, ".subckt m1 a=a y=y"), &options, "`m1` contains itself: m1 -> m2 -> m1");
    assert_refused("f.blif", levels(0, 1, ".subckt m0 a=a y=y"), &options, "`m0` contains itself: m0 -> m0");
    assert_refused("f.gates", format!("y = {}", "(".repeat(1_000_000)), &options, "nested more than 100000 deep");
    for (text, frames, expected) in [
        ("input a\nlatch q = q & a", usize::MAX, "limit of 120000000 gates"),
        ("input", 1 << 40, "limit of 240000000 nets"),
        ("input", 0, "at least 1"),
    ] {
        let design = try_read("f.gates", text, &Default::default()).unwrap().0;
        assert!(try_unroll(&design, frames).unwrap_err().to_string().contains(expected), "{expected}");
    }
}

#[test]
fn the_limit_on_gates_is_exact() {
    for name in ["adder.blif", "multiplier.blif", "comparator.bench", "pm4.gates"] {
        let (text, whole) =
            (std::fs::read(circ2lp_testkit::shipped(name)).unwrap(), shipped(name, &Default::default()));
        let limit = |max_gates| ReadOptions { max_gates, ..Default::default() };
        assert_eq!(circuit_with(name, text.clone(), &limit(whole.gates().len())), whole);
        assert_refused(name, text, &limit(whole.gates().len() - 1), "--max-gates");
    }
}

#[test]
fn depth_takes_no_stack() {
    const DEPTH: usize = 100_000;
    let backwards: String = (0..DEPTH).map(|level| format!("n{level} = n{} & a\n", level + 1)).collect();
    assert_eq!(circuit("f.gates", format!("input a\noutput n0\n{backwards}n{DEPTH} = a")).depth(), DEPTH as u32);
    let cycle = format!("input a\n{backwards}n{DEPTH} = n0");
    assert_refused("f.gates", cycle, &Default::default(), "cycle of 100001 nets: n0 -> n100000 -> n99999");

    let nested = format!("input a\noutput y\ny = {}a{}", "!(a & ".repeat(DEPTH), ")".repeat(DEPTH));
    assert_eq!(column(&circuit("f.gates", nested), 0), "11");

    let deep = circuit("f.blif", levels(DEPTH / 2, 1, ".conn a y"));
    assert_eq!(column(&deep, 0), "01");
    assert!(deep.nets().names().all(|name| name.len() < 200));
}
