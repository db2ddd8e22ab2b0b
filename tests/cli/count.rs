//! `count`, `solve --all` and `solve --duals`.

use circ2lp::Number;
use serde_json::{Value, json};

use crate::support::Scratch;

const ENGINES: [&str; 2] = ["simulation", "bdd"];

fn values(report: &Value, field: &str) -> Vec<String> {
    report[field].as_array().unwrap().iter().map(|mean| mean["value"].as_str().unwrap_or("none").to_owned()).collect()
}

fn fraction(numerator: i64, denominator: i64) -> String {
    format!("{numerator}/{denominator}").parse::<Number>().unwrap().to_string()
}

fn float(value: &Value) -> f64 {
    value.as_str().unwrap().parse::<Number>().unwrap().to_f64()
}

#[test]
fn means_are_those_of_plain_arithmetic() {
    let scratch = Scratch::new();
    scratch.write("m.v", "module m(input signed [3:0] a, b, output signed [7:0] p); assign p = (a * b) | 3; endmodule");
    type Formula = fn(i64, i64, i64) -> i64;
    let formulas: [(&str, Formula); 8] = [
        ("abs(p - a*b)", |a, b, p| (p - a * b).abs()),
        ("p != a*b", |a, b, p| i64::from(p != a * b)),
        ("(p - a*b)**2", |a, b, p| (p - a * b).pow(2)),
        ("(p - a)*(p - a) - 3*(a + 1)*(2 - b)", |a, b, p| (p - a).pow(2) - 3 * (a + 1) * (2 - b)),
        ("-2*(a - 3)**2 + a*b*p", |a, b, p| -2 * (a - 3).pow(2) + a * b * p),
        ("p**3", |_, _, p| p.pow(3)),
        ("max(a, b)", |a, b, _| a.max(b)),
        ("7", |_, _, _| 7),
    ];
    let pairs = || (-8..8_i64).flat_map(|a| (-8..8).map(move |b| (a, b))).filter(|(a, b)| a + 2 < *b);
    let count = pairs().count() as i64;
    let expected = formulas.map(|(_, of)| fraction(pairs().map(|(a, b)| of(a, b, (a * b) | 3)).sum(), count));
    let means = formulas.map(|(text, _)| format!("--mean '{text}'")).join(" ");
    for engine in ENGINES {
        let report =
            scratch.run(&format!("count m.v --require 'a + 2 < b' {means} --engine {engine} --json")).ok().json();
        assert_eq!((&report["count"], &report["total"]), (&json!(count.to_string()), &json!("256")));
        assert_eq!((&report["status"], &report["engine"]), (&json!("exact"), &json!(engine)));
        assert_eq!(values(&report, "means"), expected);
        assert_eq!(report["means"][2]["text"], "(p - a*b)**2");
    }
}

#[test]
fn a_square_is_counted_over_many_blocks_where_its_high_bits_are_mostly_zero() {
    let scratch = Scratch::new();
    scratch.write("m.v", "module m(input [6:0] a, b, output [7:0] s); assign s = a == 99 ? 0 : (a + b) | 5; endmodule");
    let error = |a: i64, b: i64| if a == 99 { 0 } else { (a + b) | 5 } - a - b;
    let pairs = || (0..128).flat_map(|a| (0..128).map(move |b| (a, b))).filter(|(a, b)| a > b);
    let expected = fraction(pairs().map(|(a, b)| error(a, b).pow(2)).sum(), 4 * pairs().count() as i64);
    let question = "count m.v --require 'a > b' --mean '(0.5*(s - a - b))**2' --engine simulation --json";
    assert_eq!(values(&scratch.run(question).ok().json(), "means"), [expected]);
}

#[test]
fn a_wide_adder_is_counted_by_diagrams() {
    let scratch = Scratch::new();
    scratch.write("a.v", "module m(input [63:0] a, b, output [63:0] s, output c); assign {c, s} = a + b; endmodule");
    let report = scratch.run("count a.v --set c=1 --json").ok().json();
    assert_eq!(report["count"], ((1_u128 << 127) - (1 << 63)).to_string());
    assert_eq!(report["engine"], "bdd");
    assert_eq!(scratch.run("count a.v --set a=1,a=2 --mean b --engine simulation --json").ok().json()["count"], "0");
    scratch.run("count a.v --set c=1 --engine simulation").exits(2).says("too many to try");
    let report = scratch.run("count a.v --set c=1,b=5 --engine bdd --json").ok().json();
    assert_eq!(report["count"], "5");
}

#[test]
fn limits_are_reported_and_a_sample_stands_in() {
    let scratch = Scratch::new();
    scratch.write("m.v", "module m(input [39:0] a, b, output [39:0] p); assign p = a * b; endmodule");
    for (option, status) in [("--memory-limit 1", "memory-limit"), ("--time-limit 0.5", "time-limit")] {
        let report = scratch.run(&format!("count m.v --outputs {option} --json")).exits(1).json();
        assert_eq!((&report["status"], &report["count"]), (&json!(status), &Value::Null));
    }
    let question = "count m.v --require 'p[0]' --mean a --random 20000";
    scratch.run(question).ok().prints("estimate").prints("about");
    let report = scratch.run(&format!("{question} --json")).ok().json();
    for (interval, truth) in [(&report["interval"], 78_f64.exp2()), (&report["means"][0]["interval"], 39_f64.exp2())] {
        let [low, high] = [0, 1].map(|end| float(&interval[end]));
        assert!(low < truth && truth < high && high - low < truth / 10.0, "{report}");
    }
    scratch.run("count m.v --random 0").exits(2).says("at least one");
}

#[test]
fn a_mean_without_a_value_says_why() {
    let scratch = Scratch::new();
    let ran = scratch.run("count circuits/adder.blif --mean 'a / b' --mean cin --json").ok().says("no value on 512");
    assert_eq!(values(&ran.json(), "means"), ["none", "1/2"]);
    let report = scratch.run("count circuits/adder.blif --set a=1,a=2 --mean b --json").ok().json();
    assert_eq!((&report["count"], values(&report, "means")), (&json!("0"), vec!["none".to_owned()]));
    scratch
        .run("count circuits/multiplier.blif --set p=257 --mean a --random 100")
        .ok()
        .says("no input that was drawn");
    scratch.run("count circuits/adder.blif --mean nothing").exits(2).says("--mean");
}

#[test]
fn what_is_rounded_says_so() {
    let scratch = Scratch::new();
    scratch.run("count circuits/adder.blif --mean 'a/2'").ok().prints("63.5").says("rounded down");
    let scaled = scratch.run("count circuits/adder.blif --mean '1e-6*(1000000*a/2)' --mean '1/2*a' --json").ok();
    assert_eq!((values(&scaled.json(), "means"), &*scaled.stderr), (vec!["255/4".to_owned(); 2], ""));

    scratch.write("w.v", "module m(input [39:0] a, output y); assign y = a[0]; endmodule");
    scratch.run("count w.v --mean a --engine bdd").ok().prints("a = 5.497558139e11 (1099511627775/2)");
    scratch
        .run("count w.v --require 'a > 0' --mean 'a > 1' --engine bdd")
        .ok()
        .prints("nearly 100%")
        .prints("about 1 (");
}

#[test]
fn an_input_that_is_set_needs_no_estimate() {
    let report = Scratch::new().run("count circuits/adder.blif --set a=7 --mean a --random 100 --json").ok().json();
    assert_eq!(report["means"][0]["interval"], json!(["7", "7"]));
}

#[test]
fn a_fraction_has_powers_in_any_question() {
    let scratch = Scratch::new();
    let question = "solve circuits/adder.blif --minimize '(0.5*a - 1.25)**2' --integer --json";
    assert_eq!(scratch.run(question).ok().json()["objective"], "1/16");
    let report = scratch.run("count circuits/adder.blif --set a=3 --mean '(-0.5*a)**3' --json").ok().json();
    assert_eq!(values(&report, "means"), ["-27/8"]);
}

#[test]
fn registers_miters_and_toggles_are_counted() {
    let scratch = Scratch::new();
    scratch.write("t.blif", ".model t\n.inputs d\n.outputs q\n.latch n q 0\n.names d q n\n1- 1\n-1 1\n.end\n");
    assert_eq!(
        values(&scratch.run("count t.blif --frames 3 --outputs --json").ok().json(), "outputs"),
        ["0", "1/2", "3/4"]
    );
    assert_eq!(scratch.run("count t.blif --set n=1 --json").ok().json()["count"], "3");
    scratch.write("or.gates", "input a b\noutput y\ny = a | b\n");
    scratch.write("xor.gates", "input a b\noutput y\ny = a ^ b\n");
    assert_eq!(scratch.run("count or.gates --miter xor.gates --set differ=1 --json").ok().json()["count"], "1");
    assert_eq!(values(&scratch.run("count or.gates --mean toggles --json").ok().json(), "means"), ["11/8"]);
}

#[test]
fn a_programs_faults_are_counted() {
    let scratch = Scratch::new();
    scratch.write("d.pseudo", "input int(3) a\ninput int(2) b\noutput int(3) q\nq = a / b\n");
    let report = scratch.run("count d.pseudo --json").ok().says("--set fault=0").json();
    assert_eq!((&report["count"], &report["faults"]), (&json!("32"), &json!("8")));
    let report = scratch.run("count d.pseudo --set fault=0 --mean q --json").ok().json();
    assert_eq!((&report["faults"], values(&report, "means")), (&json!("0"), vec![fraction(28 + 12 + 7, 24)]));
    assert_eq!(scratch.run("count d.pseudo --miter d.pseudo --json").ok().json()["faults"], "8");
    scratch.run("solve d.pseudo --set a=1 --all").exits(1).says("fault").prints("answers    4");
}

#[test]
fn every_answer_is_listed_once() {
    let scratch = Scratch::new();
    let divisors: Vec<String> = (1..256).filter(|a| 360 % a == 0 && 360 / a < 256).map(|a| a.to_string()).collect();
    for options in ["", "--solver sat", "--solver exhaustive --encoding compact"] {
        let report =
            scratch.run(&format!("solve circuits/multiplier.blif --set p=360 --all --json {options}")).ok().json();
        let solutions = report["solutions"].as_array().unwrap();
        let mut found: Vec<&str> = solutions.iter().map(|answer| answer["buses"]["a"].as_str().unwrap()).collect();
        found.sort_by_key(|a| a.parse::<u32>().unwrap());
        assert_eq!(found, divisors);
        assert_eq!((&report["complete"], &report["status"]), (&json!(true), &json!("optimal")));
    }
}

#[test]
fn a_list_has_the_optimal_answers_up_to_its_limit() {
    let scratch = Scratch::new();
    let listed = |options: &str, code| {
        let report = scratch.run(&format!("solve circuits/multiplier.blif --json {options}")).exits(code).json();
        (report["solutions"].as_array().unwrap().len(), report["complete"].as_bool().unwrap())
    };
    assert_eq!(listed("--set p=360 --minimize 'a + b' --all", 0), (2, true));
    assert_eq!(listed("--set p=360 --minimize 'a + b' --limit 2", 0), (2, true));
    assert_eq!(listed("--set p=360 --all --limit 3", 0), (3, false));
    assert_eq!(listed("--set p=257 --all", 1), (0, true));
    assert_eq!(listed("--set a=7 --all", 0), (256, true));
    scratch.shell("circ2lp solve circuits/multiplier.blif --all | head -1").ok().prints("a = 0, b = 0 -> p = 0");
}

#[test]
fn dual_values_prove_the_optimum_of_a_relaxation() {
    let scratch = Scratch::new();
    scratch.write("g.gates", "input a b c\noutput y\ny = a & b\n");
    // By hand: the best buy is b, at 5/2 a unit, and then a, at 4/3.
    for (objective, sign) in [("--maximize '4*a + 5*b + c'", ""), ("--minimize '-4*a - 5*b - c'", "-")] {
        let question = format!("solve g.gates --require '3*a + 2*b + 3*c <= 4' {objective} --duals --json");
        let report = scratch.run(&question).ok().json();
        assert_eq!((&report["objective"], &report["proved"]), (&json!(format!("{sign}23/3")), &json!(true)));
        let rows: Vec<&Value> = report["duals"]["rows"].as_object().unwrap().values().collect();
        assert_eq!(rows, [&json!(format!("{sign}4/3"))]);
        assert_eq!(report["duals"]["columns"]["b"], format!("{sign}7/3"));
    }
    for question in ["circuits/multiplier.blif --set p=3599 --maximize a", "circuits/pm4.gates --input 100001 -d auto"]
    {
        let report = scratch.run(&format!("solve {question} --duals --json")).ok().json();
        assert!(report["proved"] == true && report["duals"].is_object(), "{question}");
    }
    scratch.run("solve g.gates --duals --integer").exits(2).says("relaxation");
    assert!(scratch.run("solve g.gates --json").ok().json().get("duals").is_none());
}
