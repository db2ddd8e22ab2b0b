//! The tests that all engines share.

use circ2lp_sequential::{ENGINES, Verdict, prove, prove_by};
use circ2lp_source::Context;
use circ2lp_transition::System;

use crate::states::first_failure;
use crate::systems::random_system;

/// Whether the verdict settles the question. It must be right either way.
fn is_right_and_final(verdict: &Verdict, system: &System, max_cycles: Option<usize>, case: &str) -> bool {
    let failure = first_failure(system);
    match *verdict {
        Verdict::Safe { .. } => assert_eq!(failure, None, "{case}"),
        Verdict::SafeFor { cycles } => {
            assert_eq!(Some(cycles), max_cycles, "{case}");
            assert!(failure.is_none_or(|cycle| cycle >= cycles), "{case}");
        }
        Verdict::Fails { ref trace, is_shortest } => {
            let last = Some(trace.inputs.len() - 1);
            assert_eq!(trace.first_failure(system), last, "{case}");
            assert!(max_cycles.is_none_or(|most| trace.inputs.len() <= most), "{case}");
            assert!(!is_shortest || last == failure, "{case}");
            return is_shortest;
        }
        Verdict::Open { cycles } => {
            assert!(failure.is_none_or(|cycle| cycle >= cycles), "{case}");
            return false;
        }
    }
    true
}

#[test]
fn the_schedule_agrees_with_a_search_of_all_states() {
    let mut cases_met = [0; 4];
    for seed in 0..120 {
        let system = random_system(seed);
        for max_cycles in [None, Some(seed as usize % 5)] {
            let verdict = prove(&system, max_cycles, &Context::default()).unwrap().verdict;
            assert!(is_right_and_final(&verdict, &system, max_cycles, &format!("seed {seed}")), "seed {seed}");
            cases_met[match verdict {
                Verdict::Safe { .. } => 0,
                Verdict::Fails { trace, .. } => 1 + usize::from(trace.inputs.len() > 2),
                _ => 3,
            }] += 1;
        }
    }
    assert!(cases_met.iter().all(|&count| count >= 10), "{cases_met:?}");
}

#[test]
fn no_engine_is_wrong_and_each_settles_some() {
    for &engine in ENGINES {
        // Some would go on for long where there is no trace.
        let max_cycles = ["simulation", "bounded search"].contains(&engine.name()).then_some(3);
        let mut settled = 0;
        for seed in 1000..1100 {
            let (system, case) = (random_system(seed), format!("{}, seed {seed}", engine.name()));
            let outcome = prove_by(&[engine], &system, max_cycles, &Context::default()).expect(&case);
            settled += usize::from(is_right_and_final(&outcome.verdict, &system, max_cycles, &case));
        }
        let is_complete = ["PDR", "bounded search"].contains(&engine.name());
        assert!(settled >= if is_complete { 100 } else { 5 }, "{}: {settled}", engine.name());
    }
}

#[test]
fn pdr_finishes_what_each_engine_leaves() {
    let pdr = *ENGINES.iter().find(|engine| engine.name() == "PDR").unwrap();
    for &engine in ENGINES {
        for seed in 2000..2060 {
            let (system, case) = (random_system(seed), format!("{}, seed {seed}", engine.name()));
            let reduces = engine.name().contains("correspondence");
            let max_cycles = (!reduces).then_some(2);
            let outcome = prove_by(&[engine, pdr], &system, max_cycles, &Context::default()).expect(&case);
            assert!(is_right_and_final(&outcome.verdict, &system, max_cycles, &case), "{case}");
        }
    }
}
