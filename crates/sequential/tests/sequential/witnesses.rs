//! Stored witnesses, damaged ones, and changed systems.

use circ2lp_sequential::{ENGINES, Flaw, Verdict, check_witness, prove_by};
use circ2lp_source::{Context, Source};
use circ2lp_testkit::{all_inputs, rng};
use circ2lp_transition::System;
use rand::{Rng, RngExt};

use crate::states::first_failure;
use crate::systems::random_system;

fn text_of(system: &System) -> String {
    let mut text = Vec::new();
    system.write_aiger(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn read(text: &str) -> Option<System> {
    System::read_aiger(&Source::new("test.aag", text)).ok()
}

/// With one literal negated, in a latch, the bad state, a constraint or a gate.
fn changed(system: &System, rng: &mut impl Rng) -> Option<System> {
    let mut lines: Vec<String> = text_of(system).lines().map(str::to_owned).collect();
    let count = system.latches.len() + 1 + system.constraints.len() + system.circuit.gates().len();
    let line = &mut lines[1 + system.input_count() + rng.random_range(0..count)];
    let mut codes: Vec<u32> = line.split(' ').map(|word| word.parse().unwrap()).collect();
    let position = rng.random_range(usize::from(codes.len() > 1)..codes.len());
    codes[position] ^= 1;
    *line = Vec::from_iter(codes.iter().map(u32::to_string)).join(" ");
    read(&lines.join("\n"))
}

/// Safe systems, each with its witness as it is read back from a file, from every engine that makes one.
fn proofs() -> impl Iterator<Item = (System, System)> {
    let provers: Vec<_> =
        ENGINES.iter().filter(|engine| !["simulation", "bounded search"].contains(&engine.name())).collect();
    (0..150).filter_map(move |seed| {
        let system = random_system(seed);
        let engine = *provers[seed as usize / 2 % provers.len()];
        let Verdict::Safe { witness } = prove_by(&[engine], &system, None, &Context::default()).unwrap().verdict else {
            return None;
        };
        // A witness of deep induction is slow to check so often.
        (witness.latches.len() < 60).then(|| (system, read(&text_of(&witness)).unwrap()))
    })
}

/// By trying every state and every two inputs.
fn is_inductive(witness: &System) -> bool {
    let is_allowed = |values: &[bool]| witness.constraints.iter().all(|constraint| constraint.value(values));
    let is_safe = first_failure(witness).is_none();
    is_safe
        && all_inputs(witness.circuit.inputs().len()).all(|leaves| {
            let now = witness.circuit.node_values(&leaves);
            let stays_good = all_inputs(witness.input_count()).all(|mut leaves| {
                leaves.extend(witness.latches.iter().map(|latch| latch.next.value(&now)));
                let next = witness.circuit.node_values(&leaves);
                !is_allowed(&next) || !witness.bad.value(&next)
            });
            !is_allowed(&now) || witness.bad.value(&now) || stays_good
        })
}

#[test]
fn a_witness_passes_for_no_unsafe_system_and_only_if_it_is_inductive() {
    let rng = &mut rng(0);
    let flaw = |system: &System, witness: &System| check_witness(system, witness, &Context::default()).unwrap();
    let mut flaws = Vec::new();
    let mut with_history = 0;
    let mut unsafe_systems = 0;
    for (system, witness) in proofs() {
        assert_eq!(flaw(&system, &witness), None);
        with_history += usize::from(witness.latches.len() > system.latches.len());
        for _ in 0..8 {
            if let Some(other) = changed(&system, rng).filter(|other| first_failure(other).is_some()) {
                flaws.push(flaw(&other, &witness).expect("the system is not safe"));
                unsafe_systems += 1;
            }
            let Some(damaged) = changed(&witness, rng) else { continue };
            let found = flaw(&system, &damaged);
            if damaged.circuit.inputs().len() <= 8 && matches!(found, None | Some(Flaw::Base | Flaw::Induction)) {
                assert_eq!(found.is_none(), is_inductive(&damaged), "{}", text_of(&damaged));
            }
            flaws.extend(found);
        }
    }
    assert!(with_history >= 10 && unsafe_systems >= 30, "{with_history}, {unsafe_systems}");
    for kind in [Flaw::Reset, Flaw::Transition, Flaw::Safety, Flaw::Base, Flaw::Induction] {
        assert!(flaws.contains(&kind), "{kind:?}");
    }
}
