#![no_main]

use circ2lp_design::{Design, LoadOptions, Problem, Question, Recipe, Sampling};
use circ2lp_lp::{Format, Goal};
use circ2lp_polytope::Budget;
use circ2lp_source::{Input, Result, Source};

const CIRCUIT: &str = "input a[0] a[1] c\noutput w\ny = a[0] & !a[1]\nw = y | c";

fn problem(question: Question) -> Result<Problem> {
    let design = Design::load(Input::from_bytes("small.gates", CIRCUIT), &LoadOptions::default(), &mut drop)?;
    Problem::new(design, &Recipe { question, ..Recipe::default() }, &mut drop)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = Source::decode(Input::from_bytes("fuzz", bytes)) else { return };
    let plain = problem(Question::default()).unwrap();
    let errors = [
        plain.check(Some(&text), Format::Lp, Sampling::default(), &mut drop).err(),
        plain.check_solution(&text, None).err(),
        plain.check_certificate(&text, None).err(),
        problem(Question { input: vec![text.clone()], ..Question::default() }).err(),
        problem(Question { set: vec![text.clone()], ..Question::default() }).err(),
        problem(Question { objective: Some((Goal::Maximize, text.clone())), ..Question::default() }).err(),
        circ2lp_polytope::read(&text, &mut Budget::BRIEF.clone()).err(),
    ];
    assert!(errors.iter().flatten().all(|error| error.to_string().starts_with("error")));
});
