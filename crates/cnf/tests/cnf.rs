//! The clauses against brute force, and the files against a real solver.

use std::process::Command;
use std::time::Duration;

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Builder, Circuit, Lit};
use circ2lp_cnf::{Cnf, Dimacs, Literal, write_dimacs, write_wcnf};
use circ2lp_source::{Context, Source};
use circ2lp_testkit::{all_inputs, peer, random_circuit};
use dashu_int::UBig;

fn cnf_of(circuit: &Circuit, asserted: Lit) -> Cnf {
    Cnf::within(circuit, asserted, &Context::default()).unwrap()
}

fn dimacs(cnf: &Cnf) -> String {
    let mut text = Vec::new();
    write_dimacs(cnf, "", &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn the_models_are_the_inputs_that_meet_the_assertion_with_their_gates() {
    for seed in 0..300 {
        let circuit = random_circuit(seed, 3, 14, 3);
        let (&asserted, kept) = circuit.outputs().lits().split_first().unwrap();
        let cnf = Cnf::keeping(&circuit, asserted, kept, &Context::default()).unwrap();
        let mut found = Vec::new();
        for model in all_inputs(cnf.variable_count()) {
            let holds = |literal: &Literal| model[literal.variable() - 1] != literal.is_negated();
            if cnf.clauses().all(|clause| clause.iter().any(holds)) {
                let input = model[..cnf.input_count()].to_bitvec();
                let values = circuit.node_values(&input);
                assert!(kept.iter().all(|&lit| holds(&cnf.literal(lit).unwrap()) == lit.value(&values)), "seed {seed}");
                found.push(input);
            }
        }
        let mut expected: Vec<_> = all_inputs(3).filter(|input| circuit.evaluate(input)[0]).collect();
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "seed {seed}");
    }
}

/// `a & ((a ^ b) ? c : d)`, with a dead gate, a trivial one and an unused input.
fn sample() -> (Circuit, Lit) {
    let mut builder = Builder::as_written(usize::MAX);
    let [a, b, c, d, _] = ["a", "b", "c", "d", "e"].map(|name| builder.input(name));
    builder.and(a, d);
    let select = builder.xor(a, b);
    let chosen = builder.mux(select, c, d);
    let again = builder.and(chosen, Lit::TRUE);
    let asserted = builder.and(again, a);
    (builder.finish().unwrap(), asserted)
}

/// Stored proofs depend on every number here.
#[test]
fn the_numbering_stays_as_it_is() {
    let (circuit, asserted) = sample();
    let expected = "p cnf 8 14\n\
        -6 1 -2 0\n-6 -1 2 0\n6 -1 -2 0\n6 1 2 0\n\
        -7 6 -3 0\n-7 -6 -4 0\n7 6 3 0\n7 -6 4 0\n-7 -3 -4 0\n7 3 4 0\n\
        -8 -7 0\n-8 1 0\n8 7 -1 0\n\
        8 0\n";
    assert_eq!(dimacs(&cnf_of(&circuit, asserted)), expected);
}

#[test]
fn wcnf_has_hard_clauses_and_weights_of_any_size() {
    let (circuit, _) = sample();
    let cnf = cnf_of(&circuit, circuit.inputs().lits()[0]);
    let soft = [(1, UBig::ONE << 70), (2, UBig::ZERO)];
    let soft = soft.map(|(input, weight)| (cnf.literal(!circuit.inputs().lits()[input]).unwrap(), weight));
    let mut text = Vec::new();
    write_wcnf(&cnf, &soft, "two\r1 0", &mut text).unwrap();
    assert_eq!(String::from_utf8(text).unwrap(), "c two\nc 1 0\nh 1 0\n1180591620717411303424 -2 0\n");
}

#[test]
fn an_outside_solver_reads_the_file_and_its_model_is_an_input() {
    let Some(cadical) = peer("cadical") else { return };
    let file = tempfile::NamedTempFile::new().unwrap();
    for seed in 0..30 {
        let circuit = random_circuit(seed, 6, 40, 1);
        let cnf = cnf_of(&circuit, circuit.outputs().lits()[0]);
        std::fs::write(&file, dimacs(&cnf)).unwrap();
        let output = Command::new(&cadical).arg("-q").arg(file.path()).output().unwrap();
        if all_inputs(6).any(|input| circuit.evaluate(&input)[0]) {
            assert_eq!(output.status.code(), Some(10), "seed {seed}");
            let text = String::from_utf8(output.stdout).unwrap();
            let is_one = |variable: usize| text.split_whitespace().any(|word| word == variable.to_string());
            let input: BitVec = (1..=cnf.input_count()).map(is_one).collect();
            assert!(circuit.evaluate(&input)[0], "seed {seed}");
        } else {
            assert_eq!(output.status.code(), Some(20), "seed {seed}");
        }
    }
}

#[test]
fn a_file_is_read_in_any_layout_and_a_mistake_gets_its_place() {
    let read = |text: &str| Dimacs::read(&Source::new("x.cnf", text));
    let dimacs = read("c hello\n p  cnf 3 3\n1 -2\nc inside\n\t3 0 0\n-1 0").unwrap();
    assert_eq!(dimacs.clauses().collect::<Vec<_>>(), [&[1, -2, 3][..], &[], &[-1]]);
    for (text, expected) in [
        ("", "x.cnf:1:1: expected the header"),
        ("1 2 0\n", "x.cnf:1:1: expected the header"),
        ("p cnf 2 1\n1 x 0\n", "x.cnf:2:3: expected a literal"),
        ("p cnf 2 1\n1 -2147483648 0\n", "x.cnf:2:3: the header declares only 2 variables"),
        ("p cnf 2 1\n1 2\n", "x.cnf:2:3: the file ends inside a clause"),
        ("p cnf 2 2\n1 2 0\n", "x.cnf:1:1: the header declares 2 clauses, but the file has 1"),
    ] {
        let error = read(text).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_time_limit_stops_the_encoding() {
    let circuit = random_circuit(0, 3, 14, 3);
    let late = Context::default().with_time_limit(Duration::ZERO);
    assert!(Cnf::keeping(&circuit, Lit::TRUE, circuit.outputs().lits(), &late).unwrap_err().is_interruption());
}
