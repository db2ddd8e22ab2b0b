//! Each engine against brute force, and against the other.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Builder, Lit};
use circ2lp_count::{Engine, Lister, Sum, Totals, count, estimate, list};
use circ2lp_lp::{Goal, Rational, Sense};
use circ2lp_question::{Question, Rule};
use circ2lp_source::{Cancel, Context, Event};
use circ2lp_testkit::{all_inputs, random_circuit};
use dashu_int::UBig;

const ENOUGH_BYTES: usize = 1 << 30;

/// It sets an input, bounds a sum, and has an objective with ties.
fn random_question(seed: u64) -> Question {
    let circuit = Arc::new(random_circuit(seed, 1 + seed as usize % 11, 60, 8));
    let outputs = circuit.outputs().lits();
    let terms = outputs[..3].iter().map(|&lit| (lit, 1.into())).collect();
    let rules = [
        Rule::Linear { terms, sense: Sense::AtLeast, rhs: 2.into() },
        Rule::All(vec![circuit.inputs().lits()[0] ^ seed.is_multiple_of(2)]),
    ];
    let conditions = rules.into_iter().take(seed as usize % 3).map(Into::into).collect();
    let weights = [1, -2, 2, 2, 2, 1, 1, 5].map(|weight| Rational::from(weight) / Rational::from(3));
    let objective = outputs.iter().copied().chain([Lit::TRUE]).zip(weights.into_iter().cycle()).collect();
    Question { circuit, conditions, goal: Goal::Maximize, objective }
}

fn answers(question: &Question) -> Vec<(BitVec, Rational)> {
    let inputs = all_inputs(question.circuit.inputs().len());
    inputs.filter_map(|input| question.value_at(&input).map(|value| (input, value))).collect()
}

fn counted(question: &Question, sums: &[Sum], engine: Engine, context: &Context) -> Totals {
    count(question, sums, Some(engine), ENOUGH_BYTES, context).unwrap().unwrap()
}

/// The bits of a product as sums. Their diagrams are large under any order.
fn multiplier(width: usize) -> (Question, Vec<Sum>) {
    let mut builder = Builder::sharing(usize::MAX);
    let inputs: Vec<Lit> = (0..2 * width).map(|_| builder.input("")).collect();
    let mut product = vec![Lit::FALSE; 2 * width];
    for row in 0..width {
        let mut carry = Lit::FALSE;
        for column in 0..width {
            let bit = builder.and(inputs[row], inputs[width + column]);
            let odd = builder.xor(bit, product[row + column]);
            product[row + column] = builder.xor(odd, carry);
            carry = builder.mux(odd, carry, bit);
        }
        product[row + width] = carry;
    }
    let sums = product.into_iter().map(|bit| vec![(bit, Rational::ONE)]).collect();
    (Question::deciding(Arc::new(builder.finish().unwrap()), Vec::new()), sums)
}

#[test]
fn both_engines_agree_with_brute_force() {
    let mut with_no_answer = 0;
    for seed in 0..150 {
        let question = random_question(seed);
        let answers = answers(&question);
        with_no_answer += usize::from(answers.is_empty());
        let sums = vec![answers.iter().fold(Rational::ZERO, |sum, (_, value)| sum + value)];
        for engine in [Engine::Simulation, Engine::Bdd] {
            let found = counted(&question, std::slice::from_ref(&question.objective), engine, &Context::default());
            assert_eq!(found, Totals { engine, count: answers.len().into(), sums: sums.clone() }, "seed {seed}");
        }
    }
    assert!((1..75).contains(&with_no_answer));
}

#[test]
fn reordered_diagrams_agree_with_the_simulator() {
    let reorderings = Arc::new(AtomicUsize::new(0));
    let heard = reorderings.clone();
    let context = Context::default().with_listener(move |event| {
        if matches!(event, Event::Detail(text) if text.starts_with("reordering")) {
            heard.fetch_add(1, Ordering::Relaxed);
        }
    });
    let (question, sums) = multiplier(8);
    let [simulated, built] =
        [Engine::Simulation, Engine::Bdd].map(|engine| counted(&question, &sums, engine, &context));
    assert_eq!(simulated.sums, built.sums);
    assert!(reorderings.load(Ordering::Relaxed) > 0);
}

#[test]
fn limits_end_a_count_that_is_out_of_reach() {
    let (question, sums) = multiplier(32);
    assert_eq!(count(&question, &sums, None, 1 << 20, &Context::default()).unwrap(), None);
    assert!(count(&question, &sums, Some(Engine::Simulation), ENOUGH_BYTES, &Context::default()).is_err());

    let cancel = Cancel::default();
    let context = Context::default().with_cancel(cancel.clone()).with_listener(move |_| cancel.cancel());
    assert!(count(&question, &sums, None, ENOUGH_BYTES, &context).unwrap_err().is_interruption());
}

#[test]
fn intervals_hold_the_true_values_about_as_often_as_they_claim() {
    let mut trials = 0;
    let mut misses = 0;
    let mut width = Rational::ZERO;
    for seed in 0..120 {
        let question = random_question(seed);
        let sums = [question.objective.clone(), question.objective[..1].to_vec()];
        let exact = counted(&question, &sums, Engine::Bdd, &Context::default());
        let found = estimate(&question, &sums, 2001, seed, &Context::default()).unwrap();
        if exact.count == UBig::ZERO {
            assert!(found.hits == 0 && found.means.is_empty());
            continue;
        }
        let count = Rational::from(exact.count);
        let truths = [count.clone(), &exact.sums[0] / &count, &exact.sums[1] / &count];
        for (estimate, truth) in [&found.count].into_iter().chain(&found.means).zip(truths) {
            let [low, high] = &estimate.interval;
            assert!((low..=high).contains(&&estimate.value), "seed {seed}");
            trials += 1;
            misses += usize::from(!(low..=high).contains(&&truth));
        }
        width += &found.means[0].interval[1] - &found.means[0].interval[0];
    }
    assert!(misses > 0 && misses * 12 < trials, "{misses} of {trials}");
    assert!(width < Rational::from(20), "{width}");
}

#[test]
fn both_listers_give_every_best_input_once() {
    for seed in 0..60 {
        let question = random_question(seed);
        let answers = answers(&question);
        let Some(best) = answers.iter().map(|(_, value)| value).max() else { continue };
        let mut expected: Vec<_> = answers.iter().filter(|(_, value)| value == best).map(|(input, _)| input).collect();
        expected.sort();
        let all = expected.len() as u64;
        for lister in [Lister::Simulation, Lister::Sat] {
            for limit in [all - 1, all, u64::MAX] {
                let mut found = Vec::new();
                let listed = list(&question, best, Some(lister), limit, &Context::default(), &mut |input| {
                    found.push(input.to_bitvec());
                    ControlFlow::Continue(())
                });
                let listed = listed.unwrap();
                assert_eq!((listed.lister, listed.is_complete), (lister, limit >= all), "seed {seed}");
                assert_eq!(found.len() as u64, limit.min(all), "seed {seed}");
                found.sort();
                assert!(limit < all || found.iter().eq(expected.iter().copied()), "seed {seed}");
            }
        }
    }
}
