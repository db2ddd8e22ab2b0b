//! What each solver must do, whichever it is.

use std::thread;
use std::time::Duration;

use circ2lp_certify::{Answer, Status};
use circ2lp_lp::Rational;
use circ2lp_solve::{Choice, Settings, solve, solve_integer};
use circ2lp_source::{Cancel, Context};
use circ2lp_testkit::peer;

use crate::questions::every_engine;
use crate::rows::Case;

fn solvers() -> Vec<Choice> {
    let programs = [(Choice::Highs, "highs"), (Choice::Glpk, "glpsol"), (Choice::Cbc, "cbc")];
    let present = programs.into_iter().filter(|(_, program)| peer(program).is_some()).map(|(choice, _)| choice);
    present.chain([Choice::Simplex]).chain(every_engine()).collect()
}

/// A floating-point solver is asked alone, so that no engine can cover for it.
fn answer(case: &Case, choice: Choice, context: &Context) -> Answer {
    match choice {
        Choice::Auto | Choice::Engine(_) => {
            let settings = Settings { choice, ..Settings::default() };
            solve_integer(&case.question(), Some(&case.view()), &settings, context).unwrap().answer
        }
        _ => case.view().with_instance(&Context::default(), |rows| solve(rows, choice, context).unwrap()).unwrap(),
    }
}

#[test]
fn optima_agree_with_brute_force_however_small_the_weights() {
    let (one, tiny) = (Rational::ONE, Rational::ONE / Rational::from(100_000_000));
    let solvers = solvers();
    let mut feasible = 0;
    for seed in 0..24 {
        let case = Case::random(seed, if seed % 3 == 0 { &one } else { &tiny });
        let expected = case.brute_force();
        feasible += usize::from(expected.is_some());
        for &choice in &solvers {
            let answer = answer(&case, choice, &Context::default());
            let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!(answer.status, status, "{choice:?}, seed {seed}: {:?}", answer.cause);
            assert_eq!(answer.solution.map(|(_, value)| value), expected, "{choice:?}, seed {seed}");
        }
    }
    assert!((4..20).contains(&feasible), "{feasible}");
}

#[test]
fn a_run_that_is_cut_short_never_says_infeasible() {
    let case = Case::factors(8, 59 * 61);
    for choice in solvers() {
        for milliseconds in (0..40).step_by(2) {
            let context = Context::default().with_time_limit(Duration::from_millis(milliseconds));
            let status = answer(&case, choice, &context).status;
            assert!(matches!(status, Status::TimeLimit | Status::Optimal), "{choice:?}, {milliseconds} ms: {status:?}");
        }
    }
}

#[test]
fn a_deadline_and_a_cancel_both_stop_it() {
    let case = Case::hopeless();
    for choice in solvers() {
        let limited = answer(&case, choice, &Context::default().with_time_limit(Duration::from_millis(150)));
        assert_eq!((limited.status, limited.proof), (Status::TimeLimit, None), "{choice:?}");

        let cancel = Cancel::default();
        let context = Context::default().with_cancel(cancel.clone());
        thread::spawn(move || {
            thread::sleep(Duration::from_millis(150));
            cancel.cancel();
        });
        assert_eq!(answer(&case, choice, &context).status, Status::TimeLimit, "{choice:?}");
    }
}
