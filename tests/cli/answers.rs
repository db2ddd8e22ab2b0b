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
