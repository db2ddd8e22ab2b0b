//! End-to-end tests: polytope.

mod facets;

use circ2lp_lp::{Rational, parse_rational};
use circ2lp_testkit::{peer, run};
use serde_json::{Value, json};

use crate::support::Scratch;

fn numbers(table: &Value) -> Vec<Vec<Rational>> {
    let number = |cell: &Value| parse_rational(cell.as_str().unwrap()).unwrap();
    table.as_array().unwrap().iter().map(|row| row.as_array().unwrap().iter().map(number).collect()).collect()
}

#[test]
fn pm4_has_the_papers_numbers() {
    let scratch = Scratch::new();
    let ask = |what: &str| scratch.run(&format!("polytope {what} circuits/pm4.gates --json")).ok().json();
    let vertices = ask("vertices");
    assert_eq!([&vertices["vertices"], &vertices["integral"]], [340, 64]);
    let facets = ask("facets");
    assert_eq!(facets["facets"], 25);
    assert_eq!(facets["rows"][14]["text"], "w >= x12 + x34 - 1");
    let face = json!([["x12", "x34"], ["x13", "x24"], ["x14", "x23"]]);
    assert_eq!(facets["perfect_matching"], json!({"n": 4, "face": face, "is_edmonds_polytope": true}));
    assert_eq!(ask("d0")["d0"], "1");
}

#[test]
fn lrs_finds_the_same_vertices_in_the_ine_file() {
    let Some(lrs) = peer("lrs") else { return };
    let scratch = Scratch::new();
    for question in ["pm4.gates", "pm4.gates --set w=1", "pm4.gates --encoding compact", "pm4.pseudo"] {
        scratch.run(&format!("circuits/{question} -o q.ine")).ok();
        let printed = run(scratch.command(&lrs).arg("q.ine"));
        let rows = printed.rsplit_once("begin").unwrap().1.lines().filter_map(|line| line.strip_prefix(" 1 "));
        let mut theirs: Vec<Vec<Rational>> =
            rows.map(|row| row.split_whitespace().filter_map(parse_rational).collect()).collect();
        theirs.sort();
        for file in [format!("circuits/{question}"), "q.ine".to_owned()] {
            let mut ours = numbers(&scratch.run(&format!("polytope vertices {file} --json")).ok().json()["points"]);
            ours.sort();
            assert_eq!(ours, theirs, "{question}");
        }
    }
}

#[test]
fn d0_is_where_a_real_solver_leaves_m() {
    let scratch = Scratch::new();
    let found = scratch.run("polytope d0 circuits/trap.gates --json").ok().json();
    assert_eq!([&found["d0"], &found["input"], &found["vertex"][0]], ["1/3", "0111", "1/3"]);
    let Some(glpsol) = peer("glpsol") else { return };
    for (d, optimum) in [("0.33", "= 3 "), ("0.34", "= 3.00666")] {
        scratch.run(&format!("circuits/trap.gates --input 0111 -d {d} -o trap.lp")).ok();
        run(scratch.command(&glpsol).args(["--lp", "trap.lp", "-o", "trap.out"]));
        assert!(scratch.read("trap.out").lines().any(|line| line.starts_with("Objective") && line.contains(optimum)));
    }
}

#[test]
fn d0_reads_files_from_any_source() {
    let scratch = Scratch::new();
    scratch.write("bare.ext", "V-representation\nbegin\n3 4 rational\n1 0 0 0\n1 1 1 1\n1 1/4 1 1/2\nend\n");
    scratch.write("always.gates", "input a\noutput w\nw = a | !a\n");
    scratch.run("circuits/trap.gates -o trap.ine").ok();
    for (file, d0) in
        [("circuits/q2.ext", "1/4"), ("- < bare.ext", "1/4"), ("trap.ine", "1/3"), ("always.gates", "inf")]
    {
        assert_eq!(scratch.shell(&format!("circ2lp polytope d0 --json {file}")).ok().json()["d0"], d0);
    }
    scratch.run("polytope d0 trap.ine --output entry").ok().prints("d0 = 1/2").says("the answer is entry");
    scratch.run("polytope d0 trap.ine --output entyr").exits(2).says("did you mean `entry`?");
}

#[test]
fn the_slack_factors_multiply_out_for_every_way_to_build_q() {
    let scratch = Scratch::new();
    let has_matching = |graph: usize| [0b100001, 0b010010, 0b001100].iter().any(|edges| graph & edges == *edges);
    let d = parse_rational("1/64").unwrap();
    for question in ["pm4.gates", "pm4.gates --encoding compact", "pm4.pseudo"] {
        let found = scratch.run(&format!("polytope slack circuits/{question} -d {d} --json")).ok().json();
        let [matrix, left, right] = ["matrix", "left", "right"].map(|name| numbers(&found[name]));
        assert!(left.iter().chain(&right).flatten().all(|entry| *entry >= Rational::ZERO));
        for (a, b) in (0..64_usize).flat_map(|a| (0..64).map(move |b| (a, b))) {
            let alpha = &d * Rational::from(i8::from(has_matching(a)) - i8::from(has_matching(b)));
            assert_eq!(matrix[a][b], Rational::from((a ^ b).count_ones()) + alpha);
            assert_eq!(matrix[a][b], left[a].iter().zip(&right).fold(Rational::ZERO, |sum, (l, r)| sum + l * &r[b]));
        }
    }
    scratch.run("polytope slack circuits/pm4.pseudo --method direct -d 1/4").exits(2).says("d0 = 1/7");
    scratch.run("polytope slack circuits/trap.gates -d 1/2").exits(2).says("d0 = 1/3");
}

#[test]
fn a_flat_or_empty_polytope_says_so() {
    let scratch = Scratch::new();
    scratch.write("flat.gates", "input a b\noutput w\nw = !a\n");
    scratch.run("polytope facets flat.gates").ok().prints("4 facets").prints("w = -a + 1");
    scratch.run("polytope vertices flat.gates --set a=1,w=1").exits(1).prints("0 vertices");
    scratch
        .run("polytope vertices circuits/adder.blif --input a=1,b=2,cin=0 --fix")
        .ok()
        .prints("1 vertex: 1 integral");
}

#[test]
fn what_cannot_be_done_is_refused() {
    let scratch = Scratch::new();
    for (arguments, message) in [
        ("vertices circuits/adder.blif", "the limit is 16 inputs for `vertices`, and this has 17"),
        ("slack circuits/majority.pseudo -D n=11", "the limit is 10 inputs"),
        ("d0 circuits/majority.pseudo -D n=12 --method direct", "the limit is 1000 columns"),
        ("d0 circuits/comparator.bench", "--output"),
        ("d0 circuits/pm4.gates --set w=1", "--set has no meaning for `polytope d0`"),
        ("vertices circuits/pm4.gates --input 000000", "--input has no meaning"),
        ("d0 circuits/q2.ext --encoding compact", "--encoding needs a circuit"),
    ] {
        assert_eq!(scratch.run(&format!("polytope {arguments}")).exits(2).says(message).stdout, "");
    }
}
