//! The cookbook's kinds of question, each optimum against exhaustive simulation.

use std::collections::HashMap;

use serde_json::Value;

use crate::solve::float_solvers;
use crate::support::Scratch;

const ENCODINGS: [&str; 2] = ["valiant", "compact"];

/// The outputs' digits for every input, the first input lowest.
fn truth_table(scratch: &Scratch, design: &str, width: usize) -> Vec<String> {
    let line = |input: usize| {
        (0..width).map(|bit| if input >> bit & 1 == 1 { '1' } else { '0' }).chain(['\n']).collect::<String>()
    };
    scratch.write("all.txt", (0..1 << width).map(line).collect::<String>());
    scratch.run(&format!("sim {design} --vectors all.txt")).ok().stdout.lines().map(str::to_owned).collect()
}

fn number(digits: &str) -> i64 {
    digits.bytes().rev().fold(0, |high, digit| 2 * high + i64::from(digit - b'0'))
}

fn optimum(scratch: &Scratch, question: &str) -> Option<i64> {
    let answer = scratch.run(&format!("solve {question} --integer --json")).json();
    assert!(answer["status"] == "optimal" || answer["status"] == "infeasible", "{question}: {answer}");
    answer["objective"].as_str().map(|objective| objective.parse().unwrap())
}

#[test]
fn inverting_the_adder() {
    let scratch = Scratch::new();
    let table = truth_table(&scratch, "circuits/adder.blif", 17);
    let reaching = (0..1 << 17).filter(|&input: &usize| number(&table[input]) == 300);
    let fewest = reaching.clone().map(|input| i64::from((input & 0xffff).count_ones())).min();
    let mixed =
        reaching.map(|input| input as i64).map(|x| 3 * (x & 255) - 2 * (x >> 8 & 255) + 7 * (x >> 16) - 4).max();
    for (solver, encoding) in
        float_solvers().into_iter().flat_map(|solver| ENCODINGS.map(|encoding| (solver, encoding)))
    {
        let question = format!("circuits/adder.blif --set s=44,cout=1 --solver {solver} --encoding {encoding}");
        assert_eq!(optimum(&scratch, &format!("{question} --minimize 'ones(a) + ones(b)'")), fewest, "{question}");
        scratch.write("sum.txt", "# weights\n3 a\n- 2*(b + 2)\n+ cin*7\n");
        assert_eq!(optimum(&scratch, &format!("{question} --maximize @sum.txt")), mixed, "{question}");
    }
}

#[test]
fn factoring() {
    let scratch = Scratch::new();
    let table = truth_table(&scratch, "circuits/multiplier.blif", 16);
    for product in [221, 257] {
        let least =
            (0..1 << 16).filter(|&input: &usize| number(&table[input]) == product).map(|input| input as i64 & 255);
        let question = format!("circuits/multiplier.blif --set p={product} --encoding compact");
        assert_eq!(optimum(&scratch, &format!("{question} --maximize 'a'")), least.max());
    }
}

#[test]
fn a_miter_finds_exactly_the_inputs_that_differ() {
    let scratch = Scratch::new();
    let ports = "input b[0] b[1] a[0] a[1]\noutput equal less\n";
    let equal = "equal = !(a[0] ^ b[0]) & !(a[1] ^ b[1])\n";
    scratch.write("hasty.gates", format!("{ports}{equal}less = !a[1] & b[1] | !a[0] & b[0]\n"));
    scratch.write("right.gates", format!("{ports}{equal}less = !a[1] & b[1] | (!a[1] | b[1]) & !a[0] & b[0]\n"));
    let differs = |input: &usize| (input & 3 < input >> 2) != (!input & input >> 2 & 3 != 0);
    let table = truth_table(&scratch, "circuits/comparator.bench --miter hasty.gates", 4);
    assert!((0..16).all(|input| (table[input] == "1") == differs(&input)));
    for encoding in ENCODINGS {
        let question = format!("circuits/comparator.bench --set differ=1 --maximize 'a + 4*b' --encoding {encoding}");
        assert_eq!(
            optimum(&scratch, &format!("{question} --miter hasty.gates")),
            (0..16).filter(differs).max().map(|x| x as i64)
        );
        assert_eq!(optimum(&scratch, &format!("{question} --miter right.gates")), None);
    }
    scratch.run("stats circuits/pm4.gates --miter circuits/adder.blif").exits(2).says("`pm4` has 6 and `adder` has 17");
    scratch.run("sim circuits/pm4.gates --miter circuits/pm4.pseudo --exhaustive").ok().prints("differ   0 of 64");
}

#[test]
fn reaching_a_state() {
    let scratch = Scratch::new();
    for frames in [5, 8] {
        let design = format!("circuits/counter.blif --frames {frames}");
        let table = truth_table(&scratch, &design, frames);
        let reaching = (0..1 << frames).filter(|&input: &usize| number(&table[input][3 * (frames - 1)..]) == 5);
        let cost = |input: usize| (0..frames).map(|frame| (frame * (input >> frame & 1)) as i64).sum::<i64>();
        let expression: Vec<String> = (0..frames).map(|frame| format!("{frame}*enable@{frame}")).collect();
        let question = format!("{design} --set count@{}=5 --minimize '{}'", frames - 1, expression.join(" + "));
        assert_eq!(optimum(&scratch, &question), reaching.map(cost).min());
    }
}

#[test]
fn peak_switching() {
    let scratch = Scratch::new();
    let bench = scratch.read("circuits/comparator.bench");
    let inner = bench
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once('='))
        .map(|(net, _)| net.trim());
    let nets = ["a[0]", "a[1]", "b[0]", "b[1]"].into_iter().chain(inner).map(|net| format!("OUTPUT({net})\n"));
    scratch.write("probed.bench", bench.replace("OUTPUT", "# ") + &nets.collect::<String>());
    let table = truth_table(&scratch, "probed.bench", 4);
    let switched = |a: &String, b: &String| a.bytes().zip(b.bytes()).filter(|(a, b)| a != b).count() as i64;
    let peak = table.iter().flat_map(|a| table.iter().map(|b| switched(a, b))).max();
    for options in ["", "--optimize", "--encoding compact"] {
        assert_eq!(optimum(&scratch, &format!("circuits/comparator.bench --maximize toggles {options}")), peak);
    }
    let answer = scratch.run("solve circuits/comparator.bench --maximize toggles --integer --json").ok().json();
    let buses: HashMap<String, Value> = serde_json::from_value(answer["buses"].clone()).unwrap();
    let bus = |name: String| buses[&name].as_str().unwrap().parse::<usize>().unwrap();
    let [before, after] =
        ["before", "after"].map(|copy| &table[bus(format!("{copy}.a")) + 4 * bus(format!("{copy}.b"))]);
    assert_eq!(Some(switched(before, after)), peak);
}

#[test]
fn without_integer_the_result_is_called_a_bound() {
    let scratch = Scratch::new();
    scratch.write("f.gates", "input a\noutput y\ny = a & !a\n");
    scratch.run("solve f.gates --maximize y").ok().prints("objective  1/2 (the relaxation's bound").says("--integer");
    assert_eq!(optimum(&scratch, "f.gates --maximize y"), Some(0));
}

#[test]
fn inner_and_numeric_nets_can_be_named_and_survive_optimisation() {
    let scratch = Scratch::new();
    scratch.write(
        "f.bench",
        "INPUT(1)\nINPUT(2)\nOUTPUT(9)\n9 = BUFF(1)\n22 = NAND(1, 2)\ndead[0] = NOT(22)\ndead[1] = NOR(1, 2)\n",
    );
    for options in ["", "--optimize", "--encoding compact"] {
        assert_eq!(optimum(&scratch, &format!("f.bench --maximize '5*22 + 2 + 10' {options}")), Some(16));
        assert_eq!(optimum(&scratch, &format!("f.bench --set dead=1 --minimize '\"1\" + 3*\"2\"' {options}")), Some(4));
    }
}

#[test]
fn a_question_may_not_read_an_undriven_or_unknown_net() {
    let scratch = Scratch::new();
    let driven = ".model m\n.inputs a\n.outputs y\n.names a y\n1 1\n";
    scratch.write("f.blif", format!("{driven}.names gone flag\n1 1\n.names flag a both\n11 1\n.end\n"));
    for question in [
        "f.blif --set flag=1",
        "f.blif --set gone=1",
        "f.blif --require 'both or a'",
        "f.blif --maximize 'a + both'",
        "f.blif --maximize toggles",
        "f.blif --frames 2 --set both@1=1",
    ] {
        scratch.run(&format!("solve {question} --integer")).exits(2).says("because of the undriven net `gone`");
    }
    assert_eq!(optimum(&scratch, "f.blif --maximize y"), Some(1));
    assert_eq!(optimum(&scratch, "f.blif --maximize both --undriven zero"), Some(0));
    assert_eq!(optimum(&scratch, "f.blif --maximize both --undriven input"), Some(1));

    scratch.write("f.v", "module m(input a, output y); wire w = a ^ 1'bx; assign y = a; endmodule");
    scratch.run("solve f.v --set w=1 --integer").exits(2).says("because of the unknown value `x`");
    assert_eq!(optimum(&scratch, "f.v --maximize w --undriven zero"), Some(1));
}
