//! Refutations that are written, and then verified with no solver.

use bitvec::prelude::BitVec;
use circ2lp_certify::{Answer, Point, ProofKind, Status, check_refutation};
use circ2lp_question::Question;
use circ2lp_solve::{Choice, Settings, solve_integer};
use circ2lp_source::{Context, Source};
use circ2lp_testkit::{all_inputs, random_circuit};

use crate::questions::{assert_proved, brute_force, every_engine, random_question};
use crate::rows::Case;

#[derive(Clone)]
struct Folder {
    input: Option<BitVec>,
    cnf: String,
    lrat: String,
}

impl Folder {
    fn of(question: &Question, choice: Choice) -> Self {
        let settings = Settings { choice, wants_refutation: true, ..Settings::default() };
        let solved = solve_integer(question, None, &settings, &Context::default()).unwrap();
        let (refutation, mut cnf, mut lrat) = (solved.refutation.unwrap(), Vec::new(), Vec::new());
        refutation.write_cnf(&mut cnf).unwrap();
        refutation.write_lrat(&mut lrat).unwrap();
        let input = match solved.answer.solution {
            Some((Point::Integral(input), _)) => Some(input),
            _ => None,
        };
        Self { input, cnf: String::from_utf8(cnf).unwrap(), lrat: String::from_utf8(lrat).unwrap() }
    }

    fn outside_verdict(&self) -> Result<(), ordeal_lrat::CheckError> {
        let literals = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).filter(|&lit| lit != 0).collect();
        ordeal_lrat::check(&self.cnf.lines().skip(1).map(literals).collect::<Vec<Vec<i32>>>(), &self.lrat)
    }

    fn check(&self, question: &Question) -> Answer {
        let (cnf, lrat) = (Source::new("question.cnf", self.cnf.clone()), self.lrat.as_bytes());
        check_refutation(question, self.input.as_deref(), &cnf, "proof.lrat", lrat, &Context::default()).unwrap()
    }
}

#[test]
fn every_engines_answer_has_a_proof_that_holds_for_no_worse_one() {
    let engines = every_engine();
    for seed in 0..90 {
        let circuit = random_circuit(seed, 6, 50, 1);
        let question = random_question(seed, &circuit);
        let folder = Folder::of(&question, engines[seed as usize % engines.len()]);
        let (checked, expected) = (folder.check(&question), brute_force(&question));
        assert_proved(&question, &checked, expected.as_ref(), &format!("seed {seed}"));
        assert_eq!(checked.proof, Some(ProofKind::Refutation));
        folder.outside_verdict().unwrap_or_else(|cause| panic!("seed {seed}: {cause:?}"));

        let worse = all_inputs(6).filter(|input| expected.is_none() || question.value_at(input) != expected).take(3);
        for input in worse.map(Some).chain(expected.as_ref().map(|_| None)) {
            assert_eq!(Folder { input, ..folder.clone() }.check(&question).status, Status::Unverified, "seed {seed}");
        }
    }
}

#[test]
fn a_damaged_proof_and_a_changed_question_are_refused() {
    let prime = Case::factors(6, 3607);
    let folder = Folder::of(&prime.question(), Choice::Auto);
    assert_eq!(folder.check(&prime.question()).status, Status::Infeasible);
    assert_eq!(folder.check(&Case::factors(6, 3599).question()).status, Status::Unverified);

    let lines: Vec<&str> = folder.lrat.lines().collect();
    for kept in [&lines[..lines.len() - 1], &lines[lines.len() / 2..], &[]] {
        let damaged = Folder { lrat: kept.join("\n"), ..folder.clone() };
        assert_eq!(damaged.check(&prime.question()).status, Status::Unverified);
    }
}
