//! The builder and the optimiser against truth tables.

use circ2lp_circuit::{Builder, GateKind, Lit, TooManyGates};
use circ2lp_testkit::{all_inputs, random_circuit};

#[test]
fn xor_and_mux_are_right_for_every_kind_of_operand() {
    for mut builder in [Builder::as_written(usize::MAX), Builder::sharing(usize::MAX)] {
        let nodes = [Lit::FALSE, builder.input("a"), builder.input("b"), builder.input("c")];
        let lits: Vec<Lit> = nodes.iter().flat_map(|&lit| [lit, !lit]).collect();
        let cases: Vec<[Lit; 5]> = (0..512)
            .map(|code| [lits[code & 7], lits[code >> 3 & 7], lits[code >> 6]])
            .map(|[s, t, e]| [s, t, e, builder.mux(s, t, e), builder.xor(s, t)])
            .collect();
        let circuit = builder.finish().unwrap();
        for input in all_inputs(3) {
            let values = circuit.node_values(&input);
            for case in &cases {
                let [s, t, e, mux, xor] = case.map(|lit| lit.value(&values));
                assert_eq!((mux, xor), (if s { t } else { e }, s ^ t), "{case:?}");
            }
        }
    }
}

#[test]
fn wide_gates_are_balanced() {
    let mut builder = Builder::as_written(usize::MAX);
    let mut lits: Vec<Lit> = (0..13).map(|index| builder.input(&format!("x{index}"))).collect();
    let any = builder.tree(GateKind::Or, &mut lits);
    builder.output("y", any);
    let circuit = builder.finish().unwrap();
    assert_eq!((circuit.gates().len(), circuit.depth()), (12, 4));
    assert!(all_inputs(13).all(|input| circuit.evaluate(&input)[0] == input.any()));
}

#[test]
fn an_input_may_come_after_a_gate() {
    let mut builder = Builder::as_written(usize::MAX);
    let (a, b) = (builder.input("a"), builder.input("b"));
    let both = builder.and(a, b);
    let c = builder.input("c");
    let y = builder.or(both, !c);
    builder.output("y", y);
    let circuit = builder.finish().unwrap();
    assert!(all_inputs(3).all(|x| circuit.evaluate(&x)[0] == (x[0] && x[1] || !x[2])));
}

#[test]
fn the_limit_fails_the_build() {
    let mut builder = Builder::as_written(2);
    let a = builder.input("a");
    builder.xor(a, a);
    assert_eq!(builder.finish(), Err(TooManyGates { limit: 2 }));
}

#[test]
fn optimising_keeps_outputs_and_named_nets() {
    for seed in 0..200 {
        let circuit = random_circuit(seed, 5, 30, 3);
        let optimized = circuit.optimized(|name| name == "n3");
        assert_eq!(optimized.optimized(|name| name == "n3"), optimized);
        assert!(optimized.nets().names().any(|name| name == "n3"));
        for input in all_inputs(5) {
            assert_eq!(optimized.evaluate(&input), circuit.evaluate(&input));
            let (before, after) = (circuit.node_values(&input), optimized.node_values(&input));
            for (name, lit) in optimized.nets().iter() {
                let (_, original) = circuit.nets().iter().find(|net| net.0 == name).unwrap();
                assert_eq!(lit.value(&after), original.value(&before));
            }
        }
    }
}

#[test]
fn optimising_ends_at_the_first_poll_that_fails() {
    let circuit = random_circuit(0, 4, 200, 8);
    let stopped = circuit.try_optimized(|_| true, |copied| if copied < 3 { Ok(()) } else { Err(copied) });
    assert_eq!(stopped.err(), Some(3));
}
