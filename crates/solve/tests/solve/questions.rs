//! Seeded questions of every shape, with their answers by brute force.

use circ2lp_certify::{Answer, Point, Status};
use circ2lp_circuit::{Circuit, Lit, Node};
use circ2lp_lp::{Goal, Rational, Sense};
use circ2lp_question::{Question, Rule};
use circ2lp_solve::{Choice, ENGINES, Settings, solve_integer};
use circ2lp_source::Context;
use circ2lp_testkit::{all_inputs, rng};
use dashu_int::IBig;
use rand::RngExt;

pub fn random_question(seed: u64, circuit: &Circuit) -> Question {
    let mut rng = rng(seed);
    let lits: Vec<Lit> =
        (0..60).map(|_| Node::new(rng.random_range(0..circuit.node_count())).lit() ^ rng.random::<bool>()).collect();
    let (for_objective, for_conditions) = lits.split_at(40);
    let weights: Vec<Rational> = match seed % 5 {
        0 => Vec::new(),
        1 => vec![Rational::ONE; 40],
        2 => (0..40).map(|_| Rational::from(rng.random_range(-4..5)) / Rational::from(6)).collect(),
        3 => (0..10).map(|bit| Rational::from(1 << bit)).collect(),
        _ => (0..12)
            .map(|_| ((IBig::from(rng.random_range(-2..3)) << 100) + rng.random_range(-9..10_i32)).into())
            .collect(),
    };
    let mut conditions = Vec::new();
    for lits in for_conditions.chunks(5).take(rng.random_range(0..4)) {
        let most = [1, 3, 40][rng.random_range(0..3)];
        let rule = match rng.random_range(0..5) {
            0 | 1 => Rule::All(lits[..rng.random_range(1..3)].to_vec()),
            kind => Rule::Linear {
                terms: lits.iter().map(|&lit| (lit, IBig::from(2 * rng.random_range(-most..=most)))).collect(),
                sense: [Sense::AtMost, Sense::AtLeast, Sense::Equal][kind - 2],
                rhs: rng.random_range(-2..3).into(),
            },
        };
        conditions.push(rule.into());
    }
    let goal = if rng.random() { Goal::Maximize } else { Goal::Minimize };
    Question {
        circuit: circuit.clone().into(),
        conditions,
        goal,
        objective: for_objective.iter().copied().zip(weights).collect(),
    }
}

pub fn brute_force(question: &Question) -> Option<Rational> {
    let values = all_inputs(question.circuit.inputs().len()).filter_map(|input| question.value_at(&input));
    values.max_by_key(|value| question.goal.gain(value.clone()))
}

pub fn named(name: &str) -> Choice {
    Choice::named(name).unwrap()
}

/// Each registered engine, and the schedule.
pub fn every_engine() -> Vec<Choice> {
    ENGINES.iter().copied().map(Choice::Engine).chain([Choice::Auto]).collect()
}

pub fn answer(question: &Question, choice: Choice) -> Answer {
    solve_integer(question, None, &Settings { choice, ..Settings::default() }, &Context::default()).unwrap().answer
}

/// That the answer is proved and has this value, at an input that reaches it.
#[track_caller]
pub fn assert_proved(question: &Question, answer: &Answer, expected: Option<&Rational>, case: &str) {
    let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!((answer.status, answer.is_proved()), (status, true), "{case}: {:?}", answer.cause);
    assert_eq!(answer.solution.as_ref().map(|(_, value)| value), expected, "{case}");
    if let Some((Point::Integral(point), _)) = &answer.solution {
        assert_eq!(question.value_at(&point[..question.circuit.inputs().len()]).as_ref(), expected, "{case}");
    }
}
