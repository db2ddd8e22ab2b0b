//! Designs with far too many states to try.

use std::time::Duration;

use circ2lp_circuit::{Builder, GateKind, Lit};
use circ2lp_sequential::{ENGINES, Outcome, Verdict, prove, prove_by};
use circ2lp_source::{Cancel, Context, ErrorKind};
use circ2lp_transition::{Initial, System};

use crate::systems::Draft;

fn sum(builder: &mut Builder, a: &[Lit], b: &[Lit], mut carry: Lit) -> Vec<Lit> {
    let mut bits = Vec::new();
    for (&a, &b) in a.iter().zip(b) {
        let differ = builder.xor(a, b);
        bits.push(builder.xor(differ, carry));
        carry = builder.mux(differ, carry, a);
    }
    bits
}

fn differ(builder: &mut Builder, a: &[Lit], b: &[Lit]) -> Lit {
    let mut bits: Vec<Lit> = a.iter().zip(b).map(|(&a, &b)| builder.xor(a, b)).collect();
    builder.tree(GateKind::Or, &mut bits)
}

fn negated(bits: &[Lit]) -> Vec<Lit> {
    bits.iter().map(|&bit| !bit).collect()
}

fn by(engine: &str, system: &System) -> Outcome {
    let engine = *ENGINES.iter().find(|each| each.name() == engine).unwrap();
    prove_by(&[engine], system, None, &Context::default()).unwrap()
}

/// It counts the cycles in which its input is 1, and is bad at `target`.
fn counter(width: usize, target: u64) -> System {
    let mut draft = Draft::new(1, width);
    let next = sum(&mut draft.builder, &draft.states, &vec![Lit::FALSE; width], draft.inputs[0]);
    draft.store(&next);
    let target: Vec<Lit> = (0..width).map(|bit| Lit::constant(target >> bit & 1 == 1)).collect();
    let bad = !differ(&mut draft.builder, &draft.states, &target);
    draft.finish(bad)
}

#[test]
fn registers_that_start_equal_pair_in_any_order() {
    let mut draft = Draft::new(16, 32);
    let (left, mut right) = (draft.states[..16].to_vec(), draft.states[16..].to_vec());
    right.reverse();
    let next = sum(&mut draft.builder, &left, &draft.inputs, Lit::FALSE);
    draft.store(&next);
    let mut next = negated(&sum(&mut draft.builder, &negated(&draft.inputs), &negated(&right), Lit::TRUE));
    next.reverse();
    draft.store(&next);
    for bit in 0..16 {
        draft.latches[bit].initial = Initial::Free;
        draft.latches[31 - bit].initial = Initial::SameAs(bit);
    }
    let bad = differ(&mut draft.builder, &left[15..], &right[15..]);
    assert!(matches!(by("register correspondence", &draft.finish(bad)).verdict, Verdict::Safe { .. }));
}

/// One side adds and then waits `lag` cycles, and the other waits first. Each sums up its results.
fn retimed(lag: usize) -> System {
    const WIDTH: usize = 6;
    let mut draft = Draft::new(2 * WIDTH, (3 * lag + 2) * WIDTH);
    let delayed = |draft: &mut Draft, mut word: Vec<Lit>| {
        for _ in 0..lag {
            draft.store(&word);
            word = draft.states[draft.latches.len() - word.len()..draft.latches.len()].to_vec();
        }
        word
    };
    let added = |draft: &mut Draft, word: Vec<Lit>| sum(&mut draft.builder, &word[..WIDTH], &word[WIDTH..], Lit::FALSE);
    let totalled = |draft: &mut Draft, word: Vec<Lit>| {
        let total = draft.states[draft.latches.len()..][..WIDTH].to_vec();
        let next = sum(&mut draft.builder, &total, &word, Lit::FALSE);
        draft.store(&next);
        total
    };
    let inputs = draft.inputs.clone();
    let early = added(&mut draft, inputs.clone());
    let early = delayed(&mut draft, early);
    let left = totalled(&mut draft, early);
    let late = delayed(&mut draft, inputs);
    let late = added(&mut draft, late);
    let right = totalled(&mut draft, late);
    let bad = differ(&mut draft.builder, &left[WIDTH - 1..], &right[WIDTH - 1..]);
    draft.finish(bad)
}

#[test]
fn retimed_registers_pair_with_gates() {
    assert!(matches!(by("signal correspondence", &retimed(1)).verdict, Verdict::Safe { .. }));
    assert!(matches!(by("signal correspondence over 2 cycles", &retimed(2)).verdict, Verdict::Safe { .. }));
    assert!(matches!(prove(&retimed(3), None, &Context::default()).unwrap().verdict, Verdict::Safe { .. }));
}

#[test]
fn latches_with_no_partner_are_named() {
    // Two latches take the first input, one takes the second, and the last does not matter.
    let mut draft = Draft::new(2, 4);
    draft.store(&[0, 1, 0, 1].map(|input| draft.inputs[input]));
    let bad = draft.builder.tree(GateKind::And, &mut draft.states[..3].to_vec());
    assert_eq!(by("register correspondence", &draft.finish(bad)).unmatched, [1]);
}

#[test]
fn a_deep_trace_is_a_shortest_one() {
    let verdict = prove(&counter(12, 45), None, &Context::default()).unwrap().verdict;
    assert!(matches!(verdict, Verdict::Fails { trace, is_shortest: true } if trace.inputs.len() == 46));
    let verdict = prove(&counter(12, 45), Some(45), &Context::default()).unwrap().verdict;
    assert!(matches!(verdict, Verdict::SafeFor { cycles: 45 }));
}

#[test]
fn the_deadline_leaves_the_question_open_and_cancelling_is_an_error() {
    let endless = counter(60, u64::MAX);
    let context = Context::default().with_time_limit(Duration::from_millis(300));
    assert!(matches!(prove(&endless, None, &context).unwrap().verdict, Verdict::Open { .. }));
    let cancel = Cancel::default();
    cancel.cancel();
    let error = prove(&endless, None, &Context::default().with_cancel(cancel)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}

#[test]
fn a_run_that_cannot_go_on_still_fails() {
    // The latch is 1 only in cycle 0, and the constraint needs it.
    let mut draft = Draft::new(1, 1);
    draft.store(&[Lit::FALSE]);
    draft.latches[0].initial = Initial::Constant(true);
    draft.constraints.push(draft.states[0]);
    let bad = draft.inputs[0];
    let system = draft.finish(bad);
    for engine in ENGINES {
        assert!(!matches!(by(engine.name(), &system).verdict, Verdict::Safe { .. }), "{}", engine.name());
    }
}

#[test]
fn patience_proves_next_states_that_are_hard_to_compare() {
    const WIDTH: usize = 7;
    let mut draft = Draft::new(2 * WIDTH, 4 * WIDTH);
    let (a, b) = (draft.inputs[..WIDTH].to_vec(), draft.inputs[WIDTH..].to_vec());
    for (a, b) in [(&a, &b), (&b, &a)] {
        let mut product = vec![Lit::FALSE; 2 * WIDTH];
        for (shift, &bit) in b.iter().enumerate() {
            let mut row: Vec<Lit> = a.iter().map(|&other| draft.builder.and(bit, other)).collect();
            row.resize(2 * WIDTH, Lit::FALSE);
            let upper = sum(&mut draft.builder, &product[shift..], &row, Lit::FALSE);
            product[shift..].copy_from_slice(&upper);
        }
        draft.store(&product);
    }
    let bad = differ(&mut draft.builder, &draft.states[..2 * WIDTH], &draft.states[2 * WIDTH..]);
    assert!(matches!(by("patient register correspondence", &draft.finish(bad)).verdict, Verdict::Safe { .. }));
}
