//! Outside SAT solvers, real and lying.

use circ2lp_certify::{Answer, Status};
use circ2lp_question::{Clauses, Question};
use circ2lp_solve::{Settings, solve_integer};
use circ2lp_source::{Context, Result};
use circ2lp_testkit::{all_inputs, peer, random_circuit};

use crate::questions::{assert_proved, brute_force, random_question};
use crate::rows::Case;

fn ask(question: &Question, command: &str) -> Result<Answer> {
    let settings = Settings { sat_command: Some(command.to_owned()), ..Settings::default() };
    Ok(solve_integer(question, None, &settings, &Context::default())?.answer)
}

#[test]
fn real_solvers_agree_with_brute_force() {
    for (program, command) in [("cadical", "cadical"), ("cryptominisat5", "cryptominisat5 --threads 2 {} --verb 0")] {
        if peer(program).is_none() {
            continue;
        }
        for seed in 0..25 {
            let circuit = random_circuit(seed, 7, 50, 1);
            let question = random_question(seed, &circuit);
            let found = ask(&question, command).unwrap();
            assert_proved(&question, &found, brute_force(&question).as_ref(), &format!("{program}, seed {seed}"));
            assert_eq!(found.solver, Some("sat-command"));
        }
    }
}

#[cfg(unix)]
#[test]
fn lies_and_crashes_do_not_get_through() {
    let case = Case::factors(4, 35);
    let saying = |script: &str| ask(&case.question(), &format!("/bin/sh -c '{script}'")).unwrap();
    assert_eq!(saying("echo s UNSATISFIABLE").status, Status::Optimal);
    assert_eq!(saying("echo s UNKNOWN").status, Status::TimeLimit);
    for (script, cause) in [
        ("echo s SATISFIABLE; echo v 1 2 0", "does not meet the question"),
        ("echo s SATISFIABLE", "no `v` line"),
        ("echo s UNSATISFIABLE; kill -KILL $$", "did not finish"),
        ("echo no licence >&2; exit 3", "saying \"no licence\""),
    ] {
        let found = saying(script);
        assert_eq!(found.status, Status::Unverified, "{script}");
        assert!(found.cause.as_ref().unwrap().contains(cause), "{:?}", found.cause);
    }
    for command in ["", "'open", "./no-such-solver {}"] {
        assert!(ask(&case.question(), command).is_err(), "{command}");
    }
}

/// The cost of an input, by unit propagation over the file; `None` if a hard clause fails.
fn cost(wcnf: &str, input: impl Iterator<Item = bool>) -> Option<i128> {
    let clauses = wcnf.lines().filter(|line| !line.starts_with('c')).map(|line| {
        let (weight, literals) = line.strip_suffix('0').unwrap().split_once(' ').unwrap();
        (weight.parse::<i128>().ok(), Vec::from_iter(literals.split_whitespace().map(|word| word.parse().unwrap())))
    });
    let mut truths: Vec<i32> = (1..).zip(input).map(|(variable, bit)| if bit { variable } else { -variable }).collect();
    let mut cost = 0;
    // Each variable's clauses come after those of its operands, so one pass is enough.
    for (weight, literals) in clauses {
        let open: Vec<i32> = literals.into_iter().filter(|literal: &i32| !truths.contains(&-literal)).collect();
        match (weight, &open[..]) {
            (None, []) => return None,
            (None, [unit]) => truths.push(*unit),
            (Some(weight), []) => cost += weight,
            _ => {}
        }
    }
    Some(cost)
}

#[test]
fn the_cost_in_a_wcnf_file_gives_the_objective() {
    for seed in 0..30 {
        let circuit = random_circuit(seed, 4, 25, 1);
        let (question, mut file) = (random_question(seed, &circuit), Vec::new());
        Clauses::new(&question, &Context::default()).unwrap().write_wcnf(&mut file).unwrap();
        let file = String::from_utf8(file).unwrap();
        let comment: Vec<&str> = file.lines().next().unwrap().split(' ').collect();
        let [top, step] = [comment[3], comment[7]].map(|number| circ2lp_lp::parse_rational(number).unwrap());
        for input in all_inputs(4) {
            let value = cost(&file, input.iter().by_vals()).map(|cost| &top + &step * circ2lp_lp::Rational::from(cost));
            assert_eq!(value, question.value_at(&input), "seed {seed}");
        }
    }
}
