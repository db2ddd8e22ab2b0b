//! Bases, certificates and solution files: the true ones pass, and tampered ones do not.

use circ2lp_testkit::{corpus, peer, run};
use serde_json::Value;

use crate::sim::random_digits;
use crate::solvers::Peer;
use crate::support::{Scratch, quoted};

/// A "no" input with d > 0, so that rows have multipliers.
const QUESTION: &str = "circuits/pm4.gates --input 110000 -d 1/4";

#[test]
fn solvers_need_no_pivot_from_the_basis() {
    let (Some(corpus), Some(highs), Some(clp)) = (corpus(), peer("highs"), peer("clp")) else { return };
    let scratch = Scratch::new();
    let sin = format!("{} --input {}", quoted(&corpus.join("epfl/arithmetic/sin.aig")), random_digits(1, 24));
    let others = ["circuits/adder.blif --input a=9,b=7,cin=0 --fix --minimize s --encoding compact", QUESTION];
    for question in others.into_iter().chain([&*sin]) {
        for (model, format) in [("m.lp", ""), ("m.mps", "--basis-format highs")] {
            scratch.run(&format!("{question} -o {model} --basis m.bas {format}")).ok();
            let log = run(scratch.command(&highs).args([model, "--read_basis_file", "m.bas"]));
            assert!(log.contains("useful basis") && log.contains(": Optimal") && !log.contains("iterations"), "{log}");
        }
        scratch.run(&format!("{question} -o m.mps --basis m.bas")).ok();
        let log = run(scratch.command(&clp).args(["m.mps", "-presolve", "off", "-basisI", "m.bas", "-primalS"]));
        assert!(log.contains("Optimal objective") && log.contains(" - 0 iterations"), "{log}");
    }
}

/// The JSON pointers of all the strings in a value.
fn strings(value: &Value, path: String) -> Vec<String> {
    match value {
        Value::Object(fields) => fields
            .iter()
            .flat_map(|(key, field)| strings(field, format!("{path}/{}", key.replace('~', "~0"))))
            .collect(),
        Value::String(_) => vec![path],
        _ => Vec::new(),
    }
}

#[test]
fn a_change_to_any_number_in_a_certificate_is_caught() {
    let scratch = Scratch::new();
    for question in [QUESTION, "circuits/pm4.gates --input 100001 --fix --minimize 'y12 + 3*w'"] {
        scratch.run(&format!("{question} -o m.mps --certificate c.json")).ok();
        for options in [question, "circuits/pm4.gates", "circuits/pm4.gates --lp m.mps"] {
            scratch
                .run(&format!("check {options} --certificate c.json"))
                .ok()
                .prints("optimal (proved in exact arithmetic)");
        }
        let certificate: Value = serde_json::from_str(&scratch.read("c.json")).unwrap();
        let places = strings(&certificate, String::new());
        assert!(places.iter().any(|place| place.starts_with("/dual/rows/")));
        for place in places {
            let mut tampered = certificate.clone();
            let field = tampered.pointer_mut(&place).unwrap();
            *field = match field.as_str().unwrap() {
                "maximize" => "minimize",
                "minimize" => "maximize",
                "1" => "0",
                _ => "1",
            }
            .into();
            scratch.write("t.json", tampered.to_string());
            scratch.run("check circuits/pm4.gates --certificate t.json").exits(1).says("t.json is wrong");
        }
        scratch
            .run("check circuits/pm4.gates --input 111111 --certificate c.json")
            .exits(1)
            .says("another objective or input");
    }
}

#[test]
fn a_certificate_that_is_none_or_is_too_new_is_refused() {
    let scratch = Scratch::new();
    for (text, message) in
        [("{\n\"version\": 1,\n oops", "c.json:3:2: not a certificate"), ("{\"version\": 2}", "use a newer circ2lp")]
    {
        scratch.write("c.json", text);
        scratch.run("check circuits/pm4.gates --certificate c.json").exits(2).says(message);
    }
    scratch.run("circuits/trap.gates --input 0111 -d 1/2 --certificate c.json").exits(2).says("-d auto");
}

#[test]
fn every_solvers_solution_is_read_and_a_changed_value_is_caught() {
    let scratch = Scratch::new();
    let question = "circuits/pm4.gates --input 100001 -d 1/2";
    scratch.run(&format!("{question} -o m.lp")).ok();
    for peer in Peer::present() {
        peer.optimum(&scratch, "m.lp");
        for options in [question, "circuits/pm4.gates --lp m.lp"] {
            scratch.run(&format!("check {options} --solution m.lp.sol")).ok().prints("objective  5/2").prints("w = 1");
        }
        // GLPK only numbers the columns, and meets w seventh.
        let is_w = |line: &str| line.split_whitespace().any(|field| field == "w") || line.starts_with("j 7 ");
        let solution = scratch.read("m.lp.sol");
        let tampered: Vec<String> =
            solution.lines().map(|line| line.replacen(" 1", " 0", usize::from(is_w(line)) * 2)).collect();
        scratch.write("t.sol", tampered.join("\n"));
        scratch.run(&format!("check {question} --solution t.sol")).exits(1).says("t.sol is wrong");
        scratch.run("check circuits/pm4.gates --solution m.lp.sol").ok().prints("w = 1");
        scratch
            .run("check circuits/pm4.gates --input 111111 -d 1/2 --solution m.lp.sol")
            .exits(1)
            .says("another solution reaches 13/2");
    }
}

#[test]
fn the_solvers_other_styles_are_read() {
    let (Some(_), Some(_), Some(_)) = (peer("highs"), peer("glpsol"), peer("cbc")) else { return };
    let scratch = Scratch::new();
    scratch.write("f.gates", "input a_rather_long_name b\noutput y\ny = a_rather_long_name & !b\n");
    for question in ["f.gates --input 10", "f.gates --maximize y --integer"] {
        scratch.run(&format!("{question} -o m.lp")).ok();
        let styles = (1..=4).map(|style| {
            format!("echo write_solution_style={style} > o; highs m.lp --options_file o --solution_file s")
        });
        let others = ["glpsol --lp m.lp -o s", "cbc m.lp -solve -printingOptions all -solution s"].map(str::to_owned);
        for command in styles.chain(others) {
            scratch.shell(&format!("rm -f s; {command}")).ok();
            scratch
                .run(&format!("check {question} --solution s"))
                .ok()
                .prints("a_rather_long_name = 1")
                .prints("y = 1");
        }
    }
}

#[test]
fn a_gurobi_solution_is_read() {
    let scratch = Scratch::new();
    scratch.write("f.gates", "input a b\noutput y\ny = a & b\n");
    for (text, options, code, message) in [
        ("# Solution for model obj\n# Objective value = 2e+00\na 1\nb 9.9999999999e-01\ny 1\n", "--input 11", 0, ""),
        ("# Objective value = 3\na 1\nb 1\ny 1\n", "--input 11", 1, "it states the objective 3"),
        ("a 0.5\nb 0.5\ny 0.5\n", "", 1, "no run of the circuit"),
        ("a 1\nb 1\nz 1\n", "", 2, "s.sol:3:1: the LP has no column `z`"),
        ("<html>\n", "", 2, "s.sol:1:1: expected a column and its value"),
        ("", "", 2, "is empty"),
    ] {
        scratch.write("s.sol", text);
        scratch.run(&format!("check f.gates {options} --solution s.sol")).exits(code).says(message);
    }
}

#[test]
fn the_basis_for_an_old_highs_has_the_same_statuses_and_no_names() {
    let scratch = Scratch::new();
    scratch.run(&format!("{QUESTION} -o m.lp --basis new.bas")).ok().says("HiGHS 1.12 or later");
    scratch.run(&format!("{QUESTION} -o m.lp --basis old.bas --basis-format highs-v1")).ok();
    let (new, old) = (scratch.read("new.bas"), scratch.read("old.bas"));
    let statuses: Vec<&str> = new.lines().skip(2).filter_map(|line| line.split(' ').next_back()).collect();
    let [columns, rows] = [&statuses[1..14], &statuses[15..]].map(|statuses| statuses.join(" "));
    assert_eq!(old, format!("HiGHS v1\nValid\n# Columns 13\n{columns} \n# Rows 28\n{rows} \n"));
}

fn with_and_and_or() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("and.gates", "input a b\noutput y\ny = a & b\n");
    scratch.write("or.gates", "input a b\noutput y\ny = a | b\n");
    scratch.write("zero.sol", "a 0\nb 0\ny 0\n");
    scratch
}

#[test]
fn an_answer_to_another_circuits_or_questions_lp_is_refused() {
    let scratch = with_and_and_or();
    let question = "--set a=0 --maximize y --integer";
    for model in ["m.lp", "m.mps"] {
        scratch.run(&format!("and.gates {question} -o {model}")).ok();
        let check = |options: &str| scratch.run(&format!("check {options} --lp {model} --solution zero.sol"));
        check(&format!("and.gates {question}")).ok().prints("optimal (proved");
        check("and.gates").ok().prints("optimal (proved");
        for (options, cause) in [
            ("or.gates --set a=0 --maximize y --integer", "lacks the row `y.1`"),
            ("or.gates", "not the LP of this circuit"),
            ("and.gates --set b=0 --maximize y --integer", "lacks the row `set~1`"),
            ("and.gates --maximize y --integer", "`set~1` is no part of the question"),
            ("and.gates --set a=0 --minimize y --integer", "the other sense"),
            ("and.gates --set a=0 --maximize y+b --integer", "gives `b` another weight"),
            ("and.gates --set a=0 --maximize y+1 --integer", "another constant"),
            ("and.gates --set a=0 --maximize y", "--integer is not given"),
            ("and.gates --set a=0 --maximize y --integer --input 00 --fix", "bounds fix other inputs"),
        ] {
            check(options).exits(2).says(cause);
        }
    }
    scratch.run("and.gates --input 00 --fix --maximize y -o m.lp --certificate c.json").ok();
    let check = |options: &str| scratch.run(&format!("check {options} --lp m.lp --certificate c.json"));
    check("and.gates --input 00 --fix --maximize y").ok();
    check("or.gates").exits(2).says("not the LP of this circuit");
    check("and.gates --input 11 --fix --maximize y").exits(2).says("bounds fix other inputs");
}

#[test]
fn a_model_file_may_be_reordered_and_only_its_own_question_may_add_rows() {
    let scratch = with_and_and_or();
    let written = scratch.run("and.gates --minimize y --integer").ok().stdout;
    let check = |model: String, options: &str| {
        scratch.write("m.lp", model);
        scratch.run(&format!("check and.gates {options} --lp m.lp --solution zero.sol"))
    };
    let adding = |row: &str| written.replace("Subject To\n", &format!("Subject To\n {row}\n"));
    check(adding("first: - y <= 0").replace(" y.4: y >= 0\n", ""), "--minimize y --integer").ok();
    check(adding("mine: a + b <= 1"), "").ok().says("the file's own question");
    check(adding("mine: a + b <= 1"), "--minimize y --integer").exits(2).says("`mine` is no part");
    check(adding("y.5: y <= 0"), "").exits(2).says("`y.5` is not one of this circuit's");
    check(written.replace("Binary\n a\n", "Binary\n"), "--integer").exits(2).says("`a` is continuous");

    scratch.write("wire.gates", "input a\noutput a\n");
    for model in ["m.lp", "m.mps"] {
        scratch.run(&format!("wire.gates --maximize a+2 -o {model}")).ok();
        scratch.write("one.sol", "a 1\none~ 1\n");
        scratch
            .run(&format!("check wire.gates --maximize a+2 --lp {model} --solution one.sol"))
            .ok()
            .prints("objective  3");
    }
}

#[test]
fn the_output_of_sat_maxsat_and_pseudo_boolean_solvers_is_read() {
    let scratch = Scratch::new();
    scratch.write("f.gates", "input a b c\noutput y\ny = a & b & c\n");
    let check = |text: &str| {
        scratch.write("out", text);
        scratch.run("check f.gates --set y=0 --maximize a+2*b+4*c --integer --solution out")
    };
    for (text, status) in [
        ("o 1\ns OPTIMUM FOUND\nv 0 1 1 0 0\n", "optimal"),
        ("s OPTIMUM FOUND\no 1\nv 011\nv 00\n", "optimal"),
        ("s OPTIMUM FOUND\no -6\nv -x1 x2 x3 -x4 -x5\n", "optimal"),
        ("o 1\ns UNKNOWN\nv 01100\n", "feasible"),
        ("o 7\nv 00000\no 1\nv 01100\n", "feasible"),
    ] {
        check(text).ok().prints("objective  6\n").prints(&format!("status     {status}"));
    }
    for (text, cause) in [
        ("s OPTIMUM FOUND\no 1\nv 00000\n", "states the cost 1, but its model costs 7"),
        ("s OPTIMUM FOUND\no -7\nv -x1 x2 x3\n", "states the cost -7"),
        ("s SATISFIABLE\nv -x1 x2 x3 -x4 x5\n", "x5 (`y`) is 1"),
        ("s INDETERMINATE\n", "time-limit"),
        ("c UNKNOWN\n", "time-limit"),
    ] {
        check(text).exits(1).says(cause);
    }
    // A column may have the name of a tag.
    check("c 1\n").ok().prints("objective  4\n");
}

#[test]
fn a_report_of_infeasibility_is_wrong_only_if_there_is_a_solution() {
    let scratch = Scratch::new();
    scratch.write("out", "s UNSATISFIABLE\n");
    scratch.write("cbc.sol", "Integer infeasible - objective value 0\n");
    scratch.write("highs.sol", "Model status\nInfeasible\n");
    // 257 is prime, and has nine bits.
    for (product, code) in [(257, 0), (3599, 1)] {
        let question = format!("circuits/multiplier.blif --set p={product} --maximize a --integer");
        scratch.run(&format!("{question} -o m.lp")).ok();
        for file in ["out", "cbc.sol", "highs.sol"] {
            let ran = scratch.run(&format!("check {question} --solution {file} --time-limit 600")).exits(code);
            if code == 0 {
                ran.prints("infeasible (proved")
            } else {
                ran.says("but the input a=")
            };
        }
        scratch.run("check circuits/multiplier.blif --lp m.lp --solution highs.sol --time-limit 600").exits(code);
    }
    // No input has y = 1, but the relaxation has the point a = 1/2.
    scratch.write("f.gates", "input a\noutput y\nn = a | a\nm = !a | !a\ny = n & m\n");
    scratch.run("check f.gates --set y=1 --solution highs.sol").exits(1).says("there is a solution");
    scratch.run("check f.gates --set y=1 --solution out").ok();
    scratch.run("check f.gates --set y=1,a=0 --solution highs.sol").ok().prints("infeasible (proved");
}

#[cfg(unix)]
#[test]
fn a_sat_solver_that_stops_at_its_limit_loses_no_answer() {
    let scratch = Scratch::new();
    for script in ["echo c UNKNOWN", "true", "exit 124", "echo s INDETERMINATE"] {
        let solve = "solve circuits/adder.blif --set b=77 --maximize s+2*cout-2*a --integer --json";
        let answer = scratch.run(&format!("{solve} --sat-command \"sh -c '{script}'\"")).ok().json();
        assert_eq!(answer["status"], "feasible", "{script}");
    }
}
