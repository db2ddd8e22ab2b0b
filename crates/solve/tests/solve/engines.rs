//! The embedded engines.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use bitvec::prelude::BitVec;
use circ2lp_certify::{Answer, Point, ProofKind, Status};
use circ2lp_circuit::{Builder, Circuit, Lit};
use circ2lp_lp::{Column, Goal, Rational, RowTag, RowVisitor, System};
use circ2lp_question::{Question, Rule, Scorer};
use circ2lp_sim::Simulator;
use circ2lp_solve::{Choice, CoreBound, ENGINES, Settings, confirm, conflict, solve, solve_integer};
use circ2lp_source::{Cancel, Context, ErrorKind, Event};
use circ2lp_testkit::{all_inputs, random_circuit};
use circ2lp_words::{Signedness, add_with_carry, less};
use dashu_int::UBig;

use crate::questions::{answer, assert_proved, brute_force, every_engine, named, random_question};
use crate::rows::Case;

#[test]
fn every_engine_agrees_with_brute_force() {
    let mut infeasible = 0;
    for seed in 0..300 {
        let circuit = random_circuit(seed, 1 + seed as usize % 11, 60, 1);
        let question = random_question(seed, &circuit);
        let expected = brute_force(&question);
        infeasible += usize::from(expected.is_none());
        for choice in every_engine() {
            assert_proved(&question, &answer(&question, choice), expected.as_ref(), &format!("{choice:?}, {seed}"));
        }
    }
    assert!((30..200).contains(&infeasible), "{infeasible}");
}

/// The cores here come from brute force, and are not minimal, so that no solver's habits hide a wrong account.
#[test]
fn cores_bring_the_bound_down_to_the_optimum_and_no_further() {
    for seed in (0..100).filter(|seed| matches!(seed % 5, 1 | 2)) {
        let circuit = random_circuit(seed, 5, 40, 1);
        let question = Question { conditions: Vec::new(), ..random_question(seed, &circuit) };
        let mut scorer = Scorer::new(&question, &Context::default()).unwrap();
        let (optimum, mut accounts) = (scorer.score_of(&brute_force(&question).unwrap()), CoreBound::new(&scorer));
        loop {
            let gates = scorer.circuit().unwrap();
            let runs: Vec<_> = all_inputs(5).map(|input| gates.node_values(&input)).collect();
            let can_hold = |terms: &[Lit]| runs.iter().any(|run| terms.iter().all(|term| term.value(run)));
            let terms = accounts.terms();
            match (1..=terms.len()).map(|length| &terms[..length]).find(|terms| !can_hold(terms)) {
                Some(core) => accounts.deduct(core.to_vec()),
                None if accounts.count_zeros(&mut scorer) => {}
                None => break,
            }
            assert!(*accounts.bound() >= optimum, "seed {seed}");
        }
        assert_eq!(*accounts.bound(), optimum, "seed {seed}");
    }
}

#[test]
fn the_gates_of_a_threshold_are_one_exactly_where_it_is_beaten() {
    for seed in 0..150 {
        let circuit = random_circuit(seed, 5, 40, 1);
        let question = random_question(seed, &circuit);
        let runs: Vec<_> = all_inputs(5).map(|input| (question.value_at(&input), input)).collect();
        let mut scorer = Scorer::new(&question, &Context::default()).unwrap();
        let thresholds: Vec<_> =
            runs.iter().map(|(value, _)| (value, scorer.beats(value.as_ref(), &Context::default()).unwrap())).collect();
        let gates = scorer.circuit().unwrap();
        let gain = |value: &Option<Rational>| value.clone().map(|value| question.goal.gain(value));
        for (value, input) in &runs {
            let values = gates.node_values(input);
            for (threshold, beats) in &thresholds {
                assert_eq!(beats.value(&values), gain(value) > gain(threshold), "seed {seed}");
            }
        }
    }
}

#[test]
fn rows_with_no_circuit_are_a_question_too() {
    for seed in 0..30 {
        let case = Case::random(seed, &Rational::ONE);
        let question = Question::of_rows(&case.view().model, &Context::default()).unwrap();
        let settings = Settings { choice: named("sat"), ..Settings::default() };
        let solved = solve_integer(&question, Some(&case.view()), &settings, &Context::default()).unwrap();
        assert_proved(&question, &solved.answer, case.brute_force().as_ref(), &format!("seed {seed}"));
    }
}

#[test]
fn the_largest_addend_is_exact_at_any_width() {
    const WIDTH: usize = 200;
    let mut builder = Builder::sharing(usize::MAX);
    let [a, b] = ["a", "b"].map(|bus| Vec::from_iter((0..WIDTH).map(|bit| builder.input(&format!("{bus}{bit}")))));
    let (sum, carry) = add_with_carry(&mut builder, &a, &b, Lit::FALSE);
    let mut required = vec![carry, less(&mut builder, &a, &b, Signedness::Unsigned)];
    required.extend(sum.iter().enumerate().map(|(bit, &lit)| lit ^ (bit >= 32 || 12344 >> bit & 1 == 0)));
    let objective = a.iter().enumerate().map(|(bit, &lit)| (lit, (UBig::ONE << bit).into())).collect();
    let circuit = builder.finish().unwrap();
    let question = Question {
        circuit: circuit.into(),
        conditions: vec![Rule::All(required).into()],
        goal: Goal::Maximize,
        objective,
    };

    let found = answer(&question, Choice::Auto);
    assert_proved(&question, &found, Some(&((UBig::ONE << (WIDTH - 1)) + 6171u32).into()), "auto");
    assert_eq!((found.solver, found.proof), (Some("sat"), Some(ProofKind::Refutation)));
    let settings = Settings { choice: named("exhaustive"), ..Settings::default() };
    assert_eq!(solve_integer(&question, None, &settings, &Context::default()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn exhaustion_by_cases_factors_and_finds_the_larger_factor() {
    for (product, larger) in [(65_521 * 49_157, Some(65_521)), (65_520 * 49_157, Some(65_520)), (4_294_967_291, None)] {
        let case = Case::factors(16, product);
        let a = case.circuit.inputs().lits()[..16].iter();
        let objective = a.enumerate().map(|(bit, &lit)| (lit, Rational::from(1 << bit))).collect();
        let question = Question { objective, ..case.question() };
        let found = answer(&question, named("exhaustive"));
        assert_proved(&question, &found, larger.map(Rational::from).as_ref(), &product.to_string());
        assert_eq!(found.proof, Some(ProofKind::Exhaustion));
    }
}

/// As many of a multiplier's outputs as possible are to match a hard product.
fn closest_product(case: &Case) -> Question {
    let objective = case.required.iter().map(|&lit| (lit, Rational::ONE)).collect();
    Question { conditions: Vec::new(), objective, ..case.question() }
}

#[test]
fn an_interruption_gives_the_best_answer_and_the_bound_last_announced() {
    let case = Case::hopeless();
    let (question, cancel, events) = (closest_product(&case), Cancel::default(), Arc::new(Mutex::new(Vec::new())));
    let (heard, trigger) = (events.clone(), cancel.clone());
    let context = Context::default().with_cancel(cancel).with_listener(move |event| {
        if let Event::Bounds { best: Some(best), bound: Some(bound) } = event {
            let mut heard = heard.lock().unwrap();
            heard.push([best, bound].map(|number| number.parse::<u32>().unwrap()));
            if heard.len() == 2 {
                trigger.cancel();
            }
        }
    });
    let context = context.with_time_limit(Duration::from_secs(20));
    let found = solve_integer(&question, None, &Settings::default(), &context).unwrap().answer;
    let events = events.lock().unwrap();
    assert!(events.is_sorted_by(|early, late| early[0] <= late[0] && early[1] >= late[1]), "{events:?}");
    let [best, bound] = events.last().unwrap().map(Rational::from);
    assert_eq!((found.status, found.proof, found.bound), (Status::Feasible, None, Some(bound)));
    assert_eq!(found.solution.unwrap().1, best);
}

/// The rows of a case, which count how often they are streamed.
struct Counted<'a>(&'a Case, AtomicUsize);

impl System for Counted<'_> {
    fn column_count(&self) -> usize {
        self.0.column_count()
    }

    fn push_column_name(&self, column: Column, name: &mut String) {
        self.0.push_column_name(column, name);
    }

    fn push_row_name(&self, tag: RowTag, name: &mut String) {
        self.0.push_row_name(tag, name);
    }

    fn try_for_each_row(&self, visit: &mut RowVisitor<'_>) -> ControlFlow<()> {
        self.1.fetch_add(1, Relaxed);
        self.0.try_for_each_row(visit)
    }
}

#[test]
fn an_engine_reads_the_rows_only_to_check_its_answer() {
    for &engine in ENGINES {
        for (product, passes) in [(35, 1), (37, 0)] {
            let case = Case::factors(4, product);
            let counted = Counted(&case, AtomicUsize::new(0));
            let mut lp = case.view();
            lp.model.system = &counted;
            let settings = Settings { choice: Choice::Engine(engine), ..Settings::default() };
            let solved = solve_integer(&case.question(), Some(&lp), &settings, &Context::default()).unwrap();
            assert!(solved.answer.is_proved());
            assert_eq!(counted.1.load(Relaxed), passes, "{engine:?}");
        }
    }
}

#[test]
fn each_long_preparation_heeds_a_stopped_context() {
    let case = Case::hopeless();
    let question = closest_product(&case);
    let stopped = Context::default().with_time_limit(Duration::ZERO);
    let lp = case.view();
    assert!(Scorer::new(&question, &stopped).unwrap_err().is_interruption());
    assert!(Question::of_rows(&lp.model, &stopped).unwrap_err().is_interruption());
    assert!(lp.with_instance(&stopped, |_| ()).unwrap_err().is_interruption());
    assert!(Simulator::compile_within(&case.circuit, &case.required, &stopped).unwrap_err().is_interruption());
    let exact = lp.with_instance(&Context::default(), |instance| solve(instance, Choice::Exact, &stopped));
    assert_eq!(exact.unwrap().unwrap().status, Status::TimeLimit);
    for choice in every_engine() {
        let solved = solve_integer(&question, Some(&lp), &Settings { choice, ..Settings::default() }, &stopped);
        assert_eq!(solved.unwrap().answer.status, Status::TimeLimit, "{choice:?}");
    }
}

#[test]
fn a_wrong_optimum_and_a_wrong_infeasible_are_corrected() {
    let mut corrected = 0;
    for seed in 0..40 {
        let case = Case::random(seed, &Rational::ONE);
        let (question, expected) = (case.question(), case.brute_force());
        let any = all_inputs(6).find_map(|input| Some((Point::Integral(input.clone()), question.value_at(&input)?)));
        let optimal = any.map(|any| Answer { solution: Some(any), ..Answer::bare(Status::Optimal) });
        for claimed in optimal.into_iter().chain([Answer::bare(Status::Infeasible)]) {
            corrected += usize::from(claimed.solution.as_ref().map(|(_, value)| value) != expected.as_ref());
            let found = confirm(&question, claimed, &Context::default());
            assert_proved(&question, &found.unwrap(), expected.as_ref(), &format!("seed {seed}"));
        }
    }
    assert!(corrected > 10, "{corrected}");
}

#[test]
fn an_answer_that_the_rows_refuse_is_unverified() {
    let (case, other) = (Case::factors(4, 35), Case::factors(4, 33));
    for choice in every_engine() {
        let settings = Settings { choice, ..Settings::default() };
        let solved = solve_integer(&case.question(), Some(&other.view()), &settings, &Context::default()).unwrap();
        assert_eq!((solved.answer.status, solved.answer.proof), (Status::Unverified, None), "{choice:?}");
    }
}

#[test]
fn a_conflict_is_infeasible_and_needs_each_of_its_conditions() {
    let is_feasible = |circuit: &Circuit, lits: &[Lit]| {
        all_inputs(6).any(|input: BitVec| lits.iter().all(|lit| lit.value(&circuit.node_values(&input))))
    };
    let mut sizes = Vec::new();
    for seed in 0..40 {
        let circuit = random_circuit(seed, 6, 40, 9);
        let lits = circuit.outputs().lits();
        if is_feasible(&circuit, lits) {
            continue;
        }
        let conditions = lits.iter().map(|&lit| Rule::All(vec![lit]).into()).collect();
        let question = Question::deciding(circuit.clone().into(), conditions);
        let blamed: Vec<Lit> = conflict(&question, &Context::default()).unwrap().iter().map(|&at| lits[at]).collect();
        assert!(!is_feasible(&circuit, &blamed), "seed {seed}");
        for spared in 0..blamed.len() {
            assert!(is_feasible(&circuit, &[&blamed[..spared], &blamed[spared + 1..]].concat()), "seed {seed}");
        }
        sizes.push(blamed.len());
    }
    assert!(sizes.contains(&1) && sizes.contains(&2), "{sizes:?}");
}
