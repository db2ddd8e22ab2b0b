//! Neither link accepts what brute force shows to be false, and damaged text gets its line and cause.

use circ2lp_circuit::{Lit, Node};
use circ2lp_cnf::Cnf;
use circ2lp_refutation::{Checker, Meaning, check_lrat, premises};
use circ2lp_source::Context;
use circ2lp_testkit::{all_inputs, random_circuit, rng};
use rand::{Rng, RngExt};

fn random_clause(rng: &mut impl Rng, variables: i32) -> Vec<i32> {
    let length = rng.random_range(1..4);
    (0..length).map(|_| rng.random_range(1..=variables) * if rng.random() { 1 } else { -1 }).collect()
}

fn satisfies(clause: &[i32], value: impl Fn(usize) -> bool) -> bool {
    clause.iter().any(|&literal| value(literal.unsigned_abs() as usize - 1) == (literal > 0))
}

#[test]
fn a_step_is_accepted_only_if_the_premises_imply_it() {
    let mut accepted = 0;
    for seed in 0..300 {
        let mut rng = rng(seed);
        let premises: Vec<Vec<i32>> = (0..6).map(|_| random_clause(&mut rng, 5)).collect();
        let mut checker = Checker::default();
        checker.declare_variables(5);
        for premise in &premises {
            checker.add_premise(premise).unwrap();
        }
        for _ in 0..100 {
            let clause = random_clause(&mut rng, 5);
            let hints: Vec<u64> = (0..3).map(|_| rng.random_range(1..=checker.last_id())).collect();
            if checker.derive(checker.last_id() + 1, &clause, &hints).is_ok() {
                accepted += 1;
                for model in all_inputs(5) {
                    let holds = |clause: &Vec<i32>| satisfies(clause, |variable| model[variable]);
                    assert!(!premises.iter().all(holds) || holds(&clause), "seed {seed}");
                }
            }
        }
    }
    assert!(accepted > 3000, "{accepted}");
}

#[test]
fn a_clause_is_accepted_only_if_it_holds_on_every_input() {
    let mut accepted = 0;
    for seed in 0..200 {
        let mut rng = rng(seed);
        let circuit = random_circuit(seed, 4, 12, 1);
        let gate_at = |node| circuit.gate(node);
        let signals: Vec<Lit> =
            (0..circuit.node_count()).map(|node| Node::new(node).lit() ^ rng.random::<bool>()).collect();
        let mut meaning = Meaning::default();
        for &signal in &signals {
            meaning.declare(gate_at, signal);
        }
        let runs: Vec<Vec<bool>> = all_inputs(4).map(|input| circuit.node_values(&input)).collect();
        for _ in 0..300 {
            let clause = random_clause(&mut rng, signals.len() as i32);
            let holds = |clause: &[i32], values: &[bool]| satisfies(clause, |variable| signals[variable].value(values));
            if meaning.always_holds(&clause) {
                accepted += 1;
                assert!(runs.iter().all(|values| holds(&clause, values)), "seed {seed}: {clause:?}");
            }
            let signal = signals[rng.random_range(0..signals.len())];
            if meaning.stands_for(gate_at, clause[0], signal) {
                assert!(runs.iter().all(|values| holds(&clause[..1], values) == signal.value(values)), "seed {seed}");
            }
        }
    }
    assert!(accepted > 3000, "{accepted}");
}

#[test]
fn the_encoders_clauses_follow_from_the_circuit_but_not_from_the_opposite_question() {
    for seed in 0..2000 {
        let circuit = random_circuit(seed, 1 + seed as usize % 5, 60, 1);
        let asserted = circuit.outputs().lits()[0];
        let cnf = Cnf::keeping(&circuit, asserted, circuit.nets().lits(), &Context::default()).unwrap();
        premises(&circuit, asserted, &cnf, &Context::default()).unwrap();
        if all_inputs(circuit.inputs().len()).any(|input| !circuit.evaluate(&input)[0]) {
            assert!(premises(&circuit, !asserted, &cnf, &Context::default()).is_err(), "seed {seed}");
        }
    }
}

/// Against all four clauses over two variables.
fn check(proof: &[u8]) -> circ2lp_source::Result<()> {
    let mut checker = Checker::default();
    checker.declare_variables(2);
    for clause in [[1, 2], [1, -2], [-1, 2], [-1, -2]] {
        checker.add_premise(&clause).unwrap();
    }
    check_lrat(&mut checker, "p.lrat", proof, &Context::default())
}

#[test]
fn a_proof_may_have_comments_gaps_and_any_blanks() {
    check(b"c hello\r\n\r\n7  1 0\t1 2 0\r\n7 d 1 2 0\r\n9000000000 0 7 3 4 0").unwrap();
}

#[test]
fn a_damaged_proof_gets_its_line_and_cause() {
    let cases: &[(&[u8], &str)] = &[
        (b"", "p.lrat ends before it derives the empty clause"),
        (b"5 1 0 1 2 0\n", "p.lrat ends before"),
        (b"5 1 0 1 2 0\n6 0 5 3", "p.lrat:2:1: the step lacks its closing 0"),
        (b"5 0 0\n", "p.lrat:1:1: the step does not follow: its hints end without a conflict"),
        (b"5 0 1 2 0\n", "its hint 1 is neither unit nor false"),
        (b"5 0 5 0\n", "clause 5 does not exist"),
        (b"4 d 2 0\n5 1 0 1 2 0\n", "p.lrat:2:1: clause 2 does not exist, or has been deleted"),
        (b"4 d 2 2 0\n", "clause 2 does not exist"),
        (b"4 1 0 1 2 0\n", "must be above 4"),
        (b"5 1 -2147483648 0 1 2 0\n", "the literal -2147483648 is of no variable"),
        (b"5 4294967297 0 1 2 0\n", "the literal 4294967297 is too large"),
        (b"5 1 0 -1 2 0\n", "RAT steps are not supported"),
        (b"5 1 0 1 2 0 6\n", "the line goes on"),
        (b"5 1 0 1 \xff 0\n", "not a number"),
        (b"5 1 0 1 2 -0\n", "not a number"),
        (b"5 1 0 1 2 0\n6 0 5 3 4 0\nrubbish\n", "p.lrat:3:1: expected a step's number"),
        (b"a\x0c\x02\x00\x02\x04\x00", "binary LRAT is not supported"),
    ];
    for (proof, expected) in cases {
        let error = check(proof).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}
