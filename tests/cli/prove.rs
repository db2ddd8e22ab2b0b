//! `prove`: verdicts, traces and invariants.

use serde_json::json;

use crate::support::Scratch;

const DECADE: &str = "module m(input clk, rst, en, output reg [3:0] c);
    always @(posedge clk) if (rst) c <= 0; else if (en) c <= c == 9 ? 0 : c + 1; endmodule";

fn with_decade() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("decade.v", DECADE);
    scratch
}

#[test]
fn a_failure_is_a_shortest_trace() {
    let scratch = Scratch::new();
    let command = "prove circuits/counter.blif --always 'count < 7' --always 'count != 5'";
    let answer = scratch.run(&format!("{command} --json --vcd t.vcd --witness t.wit")).exits(1).json();
    assert_eq!((&answer["status"], &answer["proved"], &answer["cycle"]), (&json!("fails"), &json!(true), &json!(5)));
    assert_eq!((&answer["failed"], &answer["trace"][5]["buses"]["count"]), (&json!(["count != 5"]), &json!("5")));
    assert!(scratch.read("t.wit").starts_with("1\nb1\n000\n1\n1\n1\n1\n1\n"));
    assert!(scratch.read("t.vcd").contains("b101 "));
    let bounded = scratch.run(&format!("{command} --frames 5 --json")).ok().json();
    assert_eq!((&bounded["status"], &bounded["cycles_checked"]), (&json!("holds"), &json!(5)));
}

#[test]
fn the_start_counts() {
    let scratch = with_decade();
    let prove = |options: &str| scratch.run(&format!("prove decade.v --always 'c < 10' {options}"));
    prove("").exits(1).prints("fails in cycle 0").prints("rests on the unknown initial value of `c[");
    prove("--init zero").ok().prints("holds in every cycle (proved");
    prove("--reset rst=1").ok().prints("the run begins after 1 cycle with rst=1");
    prove("--reset rst=1 --edges").ok();
    prove("--reset rst=0").exits(1).prints("reset");
    prove("--reset nothing=1").exits(2).says("nothing");
    // Three cycles of counting from 0, with `en` free, reach 3 and no more.
    let counted = "decade.v --init zero --reset rst=0 --reset-cycles 3 --frames 1";
    scratch.run(&format!("prove {counted} --always 'c <= 3'")).ok();
    scratch.run(&format!("prove {counted} --always 'c != 3'")).exits(1);
    scratch.run(&format!("solve {counted} --maximize c@0 --integer")).ok().prints("objective  3");
}

#[test]
fn assumptions_hold_in_every_cycle() {
    let scratch = with_decade();
    let prove = |options: &str| scratch.run(&format!("prove decade.v --init zero --always 'c < 5' {options}"));
    prove("").exits(1);
    prove("--set en=0").ok();
    prove("--assume 'rst or c < 4'").ok().prints("assuming\n  rst or c < 4");
    prove("--assume 'c = 1'").ok().says("nothing meets the conditions");
    // A stopped clock is no mere input.
    prove("--set clk=0").ok().prints("step of time");
}

#[test]
fn aiger_has_its_own_properties_and_constraints() {
    let scratch = Scratch::new();
    scratch.write("output.aag", "aag 2 1 1 1 0\n2\n4 2\n4\n");
    scratch.write("bad.aag", "aag 2 1 1 1 0 1\n2\n4 2\n1\n4\n");
    scratch.write("constrained.aag", "aag 2 1 1 0 0 1 1\n2\n4 2\n4\n3\n");
    scratch.run("prove output.aag").exits(1).prints("fails in cycle 1\n  o0");
    scratch.run("prove bad.aag").exits(1).prints("fails in cycle 1\n  b0");
    scratch.run("prove constrained.aag").ok().prints("assuming\n  c0");
    scratch.run("prove circuits/counter.blif").exits(2).says("nothing to prove");
}

#[test]
fn programs_and_signed_ports_have_properties_too() {
    let scratch = Scratch::new();
    scratch.write("f.pseudo", "input bit x[3]\ninput int(2) i\noutput bit w\nw = x[i]\n");
    scratch.run("prove f.pseudo --always 'w <= ones(x)' --assume 'i < 3'").ok();
    scratch.run("prove f.pseudo --always 'w <= ones(x)'").exits(1).prints("does not fault");
    scratch.write(
        "s.v",
        "module m(input clk, output reg signed [2:0] c = 0); always @(posedge clk) c <= c - 1; endmodule",
    );
    scratch.run("prove s.v --always 'c > -3'").exits(1).prints("fails in cycle 3").prints("-3");
}

#[test]
fn an_invariant_verifies_for_its_design_and_question_alone() {
    let scratch = with_decade();
    scratch.run("prove decade.v --init zero --always 'c != 12' --proof p").ok();
    let check = |arguments: &str| scratch.run(&format!("check {arguments} --proof p"));
    check("decade.v --init zero --always 'c != 12'").ok().prints("holds in every cycle");
    check("decade.v --init zero").ok().prints("c != 12");
    check("decade.v --init zero --always 'c != 9'").exits(1);
    check("decade.v --always 'c != 12'").exits(1).says("it was made with --init zero");
    scratch.write("changed.v", DECADE.replace("== 9", "== 13"));
    check("changed.v --init zero --always 'c != 12'").exits(1);
    // The question itself is no invariant: 11 is followed by 12.
    scratch.write("p/witness.aag", scratch.read("p/model.aag"));
    check("decade.v --init zero --always 'c != 12'").exits(1);

    scratch.run("prove decade.v --init zero --always 'c < 3' --frames 3 --proof p").ok();
    check("decade.v --init zero --always 'c < 3' --frames 3").ok().prints("holds for 3 cycles");
    check("decade.v --init zero --always 'c < 3' --frames 4").exits(1);
    check("decade.v --init zero --always 'c < 3'").exits(1);
}

#[test]
fn time_that_runs_out_gives_no_verdict() {
    let scratch = Scratch::new();
    scratch
        .write("slow.v", "module m(input clk, output reg [39:0] c = 0); always @(posedge clk) c <= c + 1; endmodule");
    let answer = scratch.run("prove slow.v --always 'not c[39]' --time-limit 1 --json --proof p").exits(1).json();
    assert_eq!((&answer["status"], &answer["proved"]), (&json!("time-limit"), &json!(false)));
    assert!(answer["cycles_checked"].is_u64() && !scratch.path("p").exists());
}

#[test]
fn a_bounded_question_is_an_lp() {
    let scratch = with_decade();
    let solve = |options: &str| scratch.run(&format!("solve decade.v --init zero --integer {options}"));
    solve("--frames 5 --require 'ever(c = 5)'").exits(1).prints("infeasible (proved");
    let found =
        solve("--frames 6 --require 'ever(c = 5)' --vcd t.vcd").ok().prints("yes: this input").prints("c@5 = 5");
    assert!(!found.stdout.contains("objective") && scratch.read("t.vcd").contains("b0101 "));
    solve("--frames 6 --require 'always(c[1:0] != 3)' --maximize c@5").ok().prints("objective  2");
    solve("--frames 3 --require 'always(c > 0)'").exits(1).prints("c > 0 in cycle 0");
    solve("--frames 1 --require 'always(c = c@0) and not ever(en)'").ok().prints("en@0 = 0");
    solve("--require 'ever(c = 5)'").exits(2).says("--frames");
    solve("--set c=12").ok().prints("may be unreachable");
    scratch.run("sim circuits/counter.blif --frames 3 --input 110 --vcd s.vcd").ok();
    assert!(scratch.read("s.vcd").contains("#20\n0!\nb010 "));
}

#[test]
fn an_lp_says_when_it_ignores_the_constraints() {
    let scratch = Scratch::new();
    scratch.write("f.aag", "aag 1 1 0 0 0 1 1\n2\n2\n3\n");
    scratch.run("solve f.aag --frames 2 --set b0@1=1 --integer").ok().says("ignores the file's constraints");
    for constraints in ["assumptions", "c0"] {
        let question = format!("--require 'always({constraints}) and ever(not assertions)'");
        let ran = scratch.run(&format!("solve f.aag --frames 2 {question} --integer")).exits(1).prints("infeasible");
        assert!(!ran.stderr.contains("ignores"), "{}", ran.stderr);
    }
}

#[test]
fn the_clocks_of_assertions_and_assumptions_count() {
    let scratch = Scratch::new();
    let prove = |body: &str, options: &str| {
        let design = "module m(input clk, clk2, d, output reg q = 0); always @(posedge clk) q <= d;";
        scratch.write("m.sv", format!("{design} {body} endmodule"));
        scratch.run(&format!("prove m.sv {options}"))
    };
    let same_clock = prove("always @(posedge clk) assume (!d);", "--always '!q'").ok();
    assert!(!same_clock.stdout.contains("step of time"), "{}", same_clock.stdout);
    for edge in ["posedge clk2", "negedge clk", "posedge gated"] {
        let body = format!("wire gated = clk & clk2; always @({edge}) assume (!d);");
        prove(&body, "--always '!q'").exits(1).prints("fails in cycle");
        scratch.run("stats m.sv --frames 2").ok().says("do not all follow the latches' clock");
    }
    prove("wire gated = clk & d; always @(posedge gated) assert (!q);", "--set d=1").exits(1).prints("step of time");
    // The register that marks the first cycle must not hide that the clock stands still.
    prove("initial assume (d);", "--always '!q' --set clk=0").ok();
}

#[test]
fn a_proof_that_cannot_be_made_or_read_says_why() {
    let scratch = with_decade();
    let question = "decade.v --init zero --always 'c < 10' --proof p";
    scratch.run(&format!("prove {question} --frames 10000000")).exits(2).says("at most 65536 frames");
    scratch.run(&format!("prove {question}")).ok();
    scratch.write("p/answer.json", &scratch.read("p/answer.json")[..30]);
    scratch.run(&format!("check {question}")).exits(2).says("answer.json is damaged");
}

#[test]
fn a_design_without_registers_follows_the_clocks_of_its_assumptions() {
    let scratch = Scratch::new();
    let claims = "always @(posedge a) assume (!d); always @(posedge b) assert (!d);";
    scratch.write("m.sv", format!("module m(input a, b, d); {claims} endmodule"));
    scratch.run("prove m.sv").exits(1).prints("fails in cycle 1");
    scratch.run("prove m.sv --assume 'a = b'").ok();
}

#[test]
fn a_reset_says_what_it_does_with_the_clocks() {
    let scratch = with_decade();
    let prove = |options: &str| scratch.run(&format!("prove decade.v --always 'c < 10' {options}"));
    prove("--reset rst=1,clk=0").exits(2).says("--edges");
    prove("--reset rst=1,clk=0 --edges").exits(1).prints("fails in cycle 0");
    prove("--reset rst=1 --reset rst=0").exits(2).says("both 0 and 1");
    let gated =
        "module m(input clk, rst, en, output reg q); wire g = clk & en; always @(posedge g) q <= q & !rst; endmodule";
    scratch.write("gated.v", gated);
    scratch.run("prove gated.v --always '!q' --reset rst=1").ok().prints("unless given a value: `clk`, `en`");
    scratch.run("prove gated.v --always '!q' --reset rst=1,en=0").exits(1);
}

#[test]
fn a_circuit_of_constants_can_fail() {
    let scratch = Scratch::new();
    scratch.write("one.aag", "aag 0 0 0 1 0\n1\n");
    scratch.run("prove one.aag --vcd t.vcd --witness t.wit").exits(1).prints("fails in cycle 0");
}

#[test]
fn a_failure_replays_with_the_inputs_that_were_set_in_the_reset() {
    let scratch = with_decade();
    let start = "decade.v --init zero --reset rst=0 --frames 1";
    let answer = scratch.run(&format!("prove {start} --set en=1 --always 'c != 1' --json")).exits(1).json();
    assert_eq!(answer["inputs"]["reset.en@0"], 1);
    let input: Vec<String> =
        answer["inputs"].as_object().unwrap().iter().map(|(name, value)| format!("{name}={value}")).collect();
    scratch.run(&format!("sim {start} --input '{}'", input.join(","))).ok().prints("c@0 = 1");
}

#[test]
fn an_assertion_without_a_running_clock_gets_a_warning() {
    let scratch = Scratch::new();
    scratch.write("m.sv", "module m(input clk, d, output reg q); wire u; always @(posedge clk) q <= d; always @(posedge u) assert(d); endmodule");
    scratch.run("prove m.sv").says("never moves, so it is never checked");
}

#[test]
fn a_long_reset_stops_at_the_deadline() {
    let command = "prove decade.v --always 'c < 10' --reset rst=0 --reset-cycles 1000000 --time-limit 0.2";
    with_decade().run(command).exits(1).prints("no verdict");
}

#[test]
fn a_verdict_says_that_x_is_taken_for_0() {
    let scratch = Scratch::new();
    scratch.write(
        "x.v",
        "module m(input a, output reg y); always @* case (a) 0: y = 0; default: y = 1'bx; endcase endmodule",
    );
    scratch.write("zero.v", "module m(input a, output y); assign y = 0; endmodule");
    scratch.run("prove x.v --always 'not y'").ok().prints("assuming\n  each x in the source is 0");
    scratch.run("equiv zero.v x.v").ok().prints("assuming\n  each x in the source is 0");
}
