//! The default command: the rows, their names, and what real solvers make of them.

use circ2lp_testkit::{all_inputs, peer};
use serde_json::{Value, json};

use crate::solvers::Peer;
use crate::support::Scratch;

#[test]
fn the_rows_are_the_papers_with_not_substituted() {
    let scratch = Scratch::new();
    scratch.write("f.gates", "input a b\noutput z n a one z\ny = a & !b\nz = y | b\nn = !y\none = 1\n");
    let written = scratch.run("f.gates --input a=1,b=0 --output z -d 1/4 --map m.json").ok();
    let expected = "
Maximize
 obj: + a - b + 0.25 z
Subject To
 y.1: a - b - y <= 0
 y.2: - a + y <= 0
 y.3: b + y <= 1
 y.4: y >= 0
 z.1: - y - b + z <= 0
 z.2: y - z <= 0
 z.3: b - z <= 0
 z.4: z <= 1
 n.1: n + y = 1
 one.1: one = 1
Bounds
 a <= 1
";
    written.prints(expected).says("f: 2 inputs, 5 outputs, 2 gates -> 8 inequalities, 2 equations, 6 columns\n");
}

#[test]
fn the_map_gives_every_net_a_column_and_a_polarity() {
    let scratch = Scratch::new();
    scratch.write("f.gates", "input a[0] b\noutput f[0]\nn5 = a[0] & b\nn7 = !n5\nk = 0\nf[0] = n7 | k\n");
    scratch.run("f.gates -o f.lp --map m.json").ok();
    let map: Value = serde_json::from_str(&scratch.read("m.json")).unwrap();
    let net = |name, column, negated| json!({"name": name, "column": column, "negated": negated});
    let expected = json!({
        "version": 1,
        "inputs": [{"name": "a[0]", "column": "a(0)"}, {"name": "b", "column": "b"}],
        "outputs": [{"name": "f[0]", "column": "f(0)"}],
        "nets": [net("n5", "n5", false), net("n7", "n5", true), net("f[0]", "f(0)", false)],
        "constants": [{"name": "k", "value": 0}],
    });
    assert_eq!(map, expected);
}

#[test]
fn the_papers_example_decides_perfect_matching_in_a_real_solver() {
    let scratch = Scratch::new();
    let stats = scratch.run("stats circuits/pm4.gates --json").ok().json();
    assert_eq!([&stats["gates"], &stats["inequalities"], &stats["equations"], &stats["columns"]], [7, 28, 0, 13]);
    let Some(_) = peer("glpsol") else { return };
    for edges in all_inputs(6) {
        let digits: String = edges.iter().map(|edge| if *edge { '1' } else { '0' }).collect();
        scratch.run(&format!("circuits/pm4.gates --input {digits} -d 1/2 -o g.lp")).ok();
        // In lexicographic order, edge i and edge 5 - i share no vertex.
        let matched = (0..3).any(|edge| edges[edge] && edges[5 - edge]);
        assert_eq!(
            Peer::Glpk.optimum(&scratch, "g.lp"),
            edges.count_ones() as f64 + f64::from(matched) / 2.0,
            "{digits}"
        );
    }
}

/// Writes both formats, and requires every solver to find `optimum` and a solution that verifies.
fn all_solvers_agree(scratch: &Scratch, arguments: &str, optimum: f64) {
    let peers = Peer::present();
    for (model, sign) in [("m.lp", 1.0), ("m.mps", -1.0)] {
        scratch.run(&format!("{arguments} -o {model}")).ok();
        for peer in &peers {
            assert!((sign * peer.optimum(scratch, model) - optimum).abs() < 1e-6, "{peer:?} on {model} of {arguments}");
            scratch.run(&format!("check {arguments} --solution {model}.sol")).ok();
        }
    }
}

#[test]
fn every_solver_reads_awkward_names() {
    let long = "x".repeat(300);
    let mut names = vec![long.clone(), long.clone() + "y", "é/ü:".repeat(20)];
    let short = "1 END st e12 E e a[0] a(0) a<0> free inf Infinity nan bin max obj RHS bnd MARKER .5 $x ~1 g~1 one~ set~1 a+b -1 s.t. * bins qsection QCMATRIX csection e.1 g.c.";
    names.extend(short.split(' ').map(str::to_owned));
    let mut blif = format!(".model 'two/words'\n.inputs {}\n.outputs Bounds\n", names.join(" "));
    let mut last = names[0].clone();
    for (index, name) in names.iter().enumerate().skip(1) {
        let gate = if index + 1 == names.len() { "Bounds".to_owned() } else { format!("{index}e{name}") };
        blif += &format!(".names {last} {name} {gate}\n1{} 1\n", index % 2);
        last = gate;
    }
    let scratch = Scratch::new();
    scratch.write("names.blif", blif);
    let digits: String = (0..names.len()).map(|index| if index == 0 || index % 2 == 1 { '1' } else { '0' }).collect();
    all_solvers_agree(
        &scratch,
        &format!("names.blif --input {digits} -d 1/2"),
        digits.matches('1').count() as f64 + 0.5,
    );
    scratch.run("check names.blif").ok();
    scratch.run("check names.blif --format mps").ok();
}

#[test]
fn every_solver_reads_the_edge_cases() {
    let scratch = Scratch::new();
    scratch.write("wire.gates", "input a unused\noutput a\n");
    scratch.write("empty.blif", ".model empty\n.outputs k\n.names k\n1\n.end\n");
    scratch.write("odd.gates", "input a\noutput y z\nn = !a\ny = a & a\nz = (a | n) & 1\n");
    all_solvers_agree(&scratch, "wire.gates --integer", 0.0);
    all_solvers_agree(&scratch, "wire.gates --input 10 -d 1/3", 4.0 / 3.0);
    all_solvers_agree(&scratch, "empty.blif --maximize 3*k", 3.0);
    all_solvers_agree(&scratch, "odd.gates --maximize '5*n + y + z - 2'", 4.0);
    all_solvers_agree(&scratch, "circuits/adder.blif --input a=200,b=100,cin=1 --fix --maximize s --integer", 45.0);
    all_solvers_agree(
        &scratch,
        "circuits/comparator.bench --set less=1 --maximize a --integer --encoding compact",
        2.0,
    );
}

#[test]
fn scip_solves_the_opb_file() {
    let scratch = Scratch::new();
    scratch.run("circuits/adder.blif --set s=200,b=77 --maximize '1/2*a + 1' -o m.opb --map m.json").ok();
    assert!(scratch.read("m.opb").contains("times -2.") && scratch.read("m.json").contains(r#""column":"x17""#));
    if Peer::present().contains(&Peer::Scip) {
        assert_eq!(Peer::Scip.optimum(&scratch, "m.opb"), -125.0);
    }
}

#[test]
fn an_opb_file_says_how_wide_its_integers_are() {
    let scratch = Scratch::new();
    scratch.write("f.gates", "input a b\noutput y\ny = a & b\n");
    // The heaviest row is a + b - y <= 1.
    let ran = scratch.run("f.gates --set y=1 --input 11 --fix --format opb").ok();
    assert!(!ran.prints("* #variable= 3 #constraint= 7 #equal= 3 intsize= 3\n").stderr.contains("warning"));
    let wide = scratch.run(&format!("f.gates --maximize '{}*a - b' --format opb", u64::MAX)).ok();
    wide.prints("#equal= 0 intsize= 65\n").says("weights span 64 bits");
}

#[test]
fn the_bytes_are_the_same_on_every_run() {
    let scratch = Scratch::new();
    for options in ["", "--format mps", "--encoding compact", "--optimize --maximize toggles"] {
        let [first, second] = [(); 2].map(|()| scratch.run(&format!("circuits/multiplier.blif {options}")).ok().stdout);
        assert!(first == second, "{options}");
    }
}

#[test]
fn mistakes_in_options_are_pointed_at() {
    let scratch = Scratch::new();
    scratch.write("input.txt", "# a comment with a = in it\na = 5\nb=3 cim=1\n");
    for (options, message) in [
        ("--input a=5,b=3,cni=1", "--input:1:9: there is no input or bus `cni`"),
        ("--input @input.txt", "input.txt:3:5: there is no input or bus `cim`"),
        ("--input @input.txt", "did you mean `cin`?"),
        ("--input a=256,b=0,cin=0", "does not fit `a`, which has 8 bits"),
        ("--input a=5,b=-3,cin=0", "expected a number that is not negative"),
        ("--input a=5", "no value for `b`, `cin`"),
        ("--input a=5 --input a[0]=0", "`a[0]` already has the other value"),
        ("--input 0101", "17 inputs, but found 4"),
        ("--input 01x", "--input:1:3: expected 0 or 1"),
        ("--input '*=0' -d 1/2", "choose it with --output"),
        ("--output s", "name one, such as `s[0]`"),
        ("--output cuot", "did you mean `cout`?"),
        ("-d -1", "expected a number from 0"),
        ("--fix", "give them with --input"),
        ("--input '*=0' --maximize s", "add --fix"),
        ("--set s", "expected NAME=VALUE"),
        ("--maximize 'a * bb'", "--maximize:1:5: there is no net or bus `bb`"),
        ("--maximize 'a +'", "expected a net, a bus or a number"),
        ("--maximize 'a b'", "expected an operator"),
        ("--maximize '1e400*cin + a'", "larger than any float"),
        (&format!("--maximize '{}a'", "(".repeat(10_000)), "nests deeper"),
        ("--method direct", "is for programs"),
    ] {
        let ran = scratch.run(&format!("circuits/adder.blif {options}")).exits(2).says(message);
        assert_eq!(ran.stdout, "");
    }
    scratch.run("circuits/counter.blif --frames 3 --set count=1").exits(2).says("as in `count@0`");
    scratch.run("--encoding compact stats circuits/adder.blif").exits(2).says("`stats` must come first");
    scratch.run("circuits/adder.blif stats").exits(2).says("`stats` must come first");
    scratch.run("circuits/adder.blif adder.lp").exits(2).says("goes after -o");
    scratch.run("slove circuits/adder.blif").exits(2).says("did you mean `circ2lp solve`?");
}
