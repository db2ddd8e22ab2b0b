//! The checker, with a refuter that tries every input. `circ2lp-sequential` tests it on the engines' witnesses too.

use bitvec::prelude::BitVec;
use circ2lp_induction::{Flaw, Obligation, Refuter, check_witness, is_safe_for};
use circ2lp_source::{Context, Result, Source};
use circ2lp_testkit::all_inputs;
use circ2lp_transition::System;

struct EveryInput;

impl Refuter for EveryInput {
    fn counterexample(&mut self, obligation: &Obligation) -> Result<Option<BitVec>> {
        Ok(all_inputs(obligation.circuit.inputs().len()).find(|input| {
            let values = obligation.circuit.node_values(input);
            obligation.assumed.iter().all(|signal| signal.value(&values))
                && obligation.goals.iter().any(|goal| goal.value(&values))
        }))
    }
}

/// Lines are parted by commas.
fn system(text: &str) -> System {
    System::read_aiger(&Source::new("test.aag", text.replace(", ", "\n"))).unwrap()
}

fn flaw(model: &str, witness: &str) -> Option<Flaw> {
    check_witness(&system(model), &system(witness), &mut EveryInput, &Context::default()).unwrap()
}

/// Two latches start equal and take one input. Bad is that the first is 1 and the second 0.
const TWINS: &str = "aag 4 1 2 0 1 1, 2, 4 2 4, 6 2 4, 8, 8 4 7";
/// The invariant is that they are equal.
const EQUAL: &str = "aag 6 1 2 0 3 1, 2, 4 2 4, 6 2 4, 12, 8 4 6, 10 5 7, 12 9 11";

#[test]
fn a_right_witness_passes() {
    assert_eq!(flaw(TWINS, EQUAL), None);
    assert_eq!(flaw(TWINS, TWINS), None);
}

#[test]
fn a_changed_system_is_refused() {
    assert_eq!(flaw(&TWINS.replace("6 2 4", "6 2 6"), EQUAL), Some(Flaw::Reset));
    assert_eq!(flaw(&TWINS.replace("6 2 4", "6 3 4"), EQUAL), Some(Flaw::Transition));
    assert_eq!(flaw(&TWINS.replace("8 4 7", "8 4 6"), EQUAL), Some(Flaw::Safety));
}

#[test]
fn a_damaged_invariant_is_refused() {
    assert_eq!(flaw(TWINS, &EQUAL.replace(", 12, ", ", 13, ")), Some(Flaw::Base));
    assert_eq!(flaw(TWINS, &EQUAL.replace(", 12, ", ", 0, ")), Some(Flaw::Safety));
    let stuck = "aag 2 1 1 0 0 1, 2, 4 2 0, 4";
    assert_eq!(flaw(stuck, stuck), Some(Flaw::Induction));
}

#[test]
fn a_witness_may_not_assume_more_than_the_system() {
    let (free, held) = ("aag 2 1 1 0 0 1, 2, 4 2 0, 4", "aag 2 1 1 0 0 1 1, 2, 4 2 0, 4, 3");
    assert_eq!(flaw(held, held), None);
    assert_eq!(flaw(free, held), Some(Flaw::Transition));
}

#[test]
fn the_constraints_of_the_next_cycle_count() {
    // The latch takes the input, and is bad as 1. The constraint rules that out.
    let model = "aag 2 1 1 0 0 1 1, 2, 4 2 0, 4, 5";
    assert_eq!(flaw(model, model), None);
    // The input must differ from the latch, which rises at once.
    let model = "aag 5 1 1 0 3 1 1, 2, 4 1 0, 4, 10, 6 2 4, 8 3 5, 10 7 9";
    assert_eq!(flaw(model, model), Some(Flaw::Induction));
}

#[test]
fn names_pair_latches_in_any_order() {
    let model = "aag 3 1 2 0 0 1, 2, 4 2 0, 6 6 0, 6, i0 go, l0 busy, l1 stuck";
    let witness = "aag 1 0 1 0 0 1, 2 2 0, 2";
    assert_eq!(flaw(model, &format!("{witness}, l0 stuck")), None);
    assert_eq!(flaw(model, witness), Some(Flaw::Transition));
}

#[test]
fn a_row_of_counting_latches_hides_no_state() {
    // The witness's own two latches start as 0 and 1, which is no count, and its invariant allows only that state to be bad.
    let model = "aag 1 0 1 0 0 1, 2 0 1, 2";
    let witness = "aag 5 0 3 0 2 1, 2 0 1, 4 1 0, 6 4 1, 10, 8 5 6, 10 2 9";
    assert_eq!(flaw(model, witness), Some(Flaw::Safety));
}

#[test]
fn a_bounded_claim_holds_up_to_the_first_failure() {
    let is_safe =
        |text: &str, cycles| is_safe_for(&system(text), cycles, &mut EveryInput, &Context::default()).unwrap();
    let shift = "aag 3 1 2 0 0 1, 2, 4 2 0, 6 4 0, 6";
    assert_eq!([0, 1, 2, 3, 4].map(|cycles| is_safe(shift, cycles)), [true, true, true, false, false]);
    assert!(is_safe("aag 3 1 2 0 0 1 1, 2, 4 2 0, 6 4 0, 6, 5", 4));
    // The run ends after its bad cycle, since the constraint cannot hold again.
    assert!(!is_safe("aag 1 0 1 0 0 1 1, 2 1 0, 3, 3", 3));
}
