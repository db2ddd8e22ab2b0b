//! `equiv` and `--miter` on designs with registers, and the pairing of ports.

use serde_json::{Value, json};

use crate::support::Scratch;

/// Writes each module as `NAME.v`.
fn modules(ports: &str, bodies: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    for (name, body) in bodies {
        scratch.write(&format!("{name}.v"), format!("module m({ports}); {body} endmodule"));
    }
    scratch
}

#[track_caller]
fn equal(scratch: &Scratch, arguments: &str) -> Value {
    let answer = scratch.run(&format!("equiv {arguments} --json")).ok().json();
    assert_eq!((&answer["status"], &answer["proved"]), (&json!("equal"), &json!(true)), "{arguments}");
    answer
}

#[track_caller]
fn different(scratch: &Scratch, arguments: &str) -> Value {
    let answer = scratch.run(&format!("equiv {arguments} --json")).exits(1).json();
    assert_eq!(answer["status"], "different", "{arguments}");
    answer
}

/// The nets of a JSON object, as `--input` takes them.
fn as_input(nets: &Value) -> String {
    nets.as_object().unwrap().iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(",")
}

#[test]
fn next_states_and_initial_values_count() {
    let scratch = modules(
        "input clk, a, b, output reg p, q",
        &[
            ("straight", "initial begin p = 0; q = 0; end always @(posedge clk) begin p <= a; q <= b; end"),
            ("crossed", "initial begin p = 0; q = 0; end always @(posedge clk) begin p <= b; q <= a; end"),
            ("starts_1", "initial begin p = 0; q = 1; end always @(posedge clk) begin p <= a; q <= b; end"),
        ],
    );
    assert_eq!(different(&scratch, "straight.v crossed.v")["cycle"], 1);
    assert_eq!(different(&scratch, "straight.v starts_1.v")["cycle"], 0);
    assert_eq!(different(&scratch, "straight.v crossed.v --cut")["cut"], true);
    scratch.run("equiv straight.v starts_1.v --cut").ok().prints("equal with the registers cut").says("initial values");
    scratch.run("solve straight.v --miter crossed.v --set differ=1 --integer").ok();
}

#[test]
fn clocks_count() {
    let scratch = modules(
        "input clk, clk2, d, output reg q = 0",
        &[
            ("rising", "always @(posedge clk) q <= d;"),
            ("inverted", "wire n = !clk; always @(negedge n) q <= d;"),
            ("falling", "always @(negedge clk) q <= d;"),
            ("other_clock", "always @(posedge clk2) q <= d;"),
            ("gated", "wire g = clk & clk2; always @(posedge g) q <= d;"),
            ("stopped", "wire g = 0; always @(posedge g) q <= d;"),
            ("enabled", "always @(posedge clk) if (clk2) q <= d;"),
            (
                "latch_gated",
                r"wire open; \$_DLATCH_N_ l(.E(clk), .D(clk2), .Q(open)); wire g = clk & open; always @(posedge g) q <= d;",
            ),
        ],
    );
    assert_eq!(equal(&scratch, "rising.v inverted.v")["assumptions"], json!([]));
    for other in ["falling", "other_clock", "gated", "stopped"] {
        different(&scratch, &format!("rising.v {other}.v"));
        scratch.run(&format!("solve rising.v --miter {other}.v --frames 4 --set differ=1 --integer")).ok();
    }
    equal(&scratch, "rising.v gated.v --set clk2=1");
    equal(&scratch, "enabled.v latch_gated.v");
    different(&scratch, "enabled.v gated.v");
}

#[test]
fn a_ripple_counter_equals_a_synchronous_one() {
    let ripple = "always @(posedge clk) c[0] <= !c[0]; always @(negedge c[0]) c[1] <= !c[1]; always @(negedge c[1]) c[2] <= !c[2];";
    let scratch = modules(
        "input clk, output reg [2:0] c = 0",
        &[("ripple", ripple), ("plain", "always @(posedge clk) c <= c + 1;")],
    );
    equal(&scratch, "ripple.v plain.v");
}

#[test]
fn the_names_of_registers_are_only_hints() {
    let scratch = modules(
        "input clk, a, b, output y",
        &[
            ("named", "reg p, q; always @(posedge clk) begin p <= a; q <= b; end assign y = p & !q;"),
            ("renamed", "reg s, r; always @(posedge clk) begin s <= b; r <= a; end assign y = r & !s;"),
            ("swapped", "reg p, q; always @(posedge clk) begin q <= a; p <= b; end assign y = q & !p;"),
            (
                "doubled",
                "reg p, p2, q; always @(posedge clk) begin p <= a; p2 <= a; q <= b; end assign y = p & p2 & !q;",
            ),
            ("retimed", "reg r; always @(posedge clk) r <= a & !b; assign y = r;"),
            ("wrong", "reg s, r; always @(posedge clk) begin s <= b; r <= a; end assign y = r & s;"),
        ],
    );
    for other in ["renamed", "swapped", "doubled"] {
        let answer = equal(&scratch, &format!("named.v {other}.v"));
        assert!(answer["assumptions"][0].as_str().unwrap().contains("start equal"), "{answer}");
        equal(&scratch, &format!("{other}.v named.v"));
    }
    different(&scratch, "named.v wrong.v");
    scratch.run("equiv named.v retimed.v").exits(1).prints("rests on the unknown initial value").prints("--init zero");
    equal(&scratch, "named.v retimed.v --init zero");
    equal(&scratch, "named.v retimed.v --reset a=0");
    equal(&scratch, "named.v retimed.v --reset b=0");
    equal(&scratch, "named.v renamed.v --cut");
    scratch.run("solve named.v --miter renamed.v --frames 3 --set differ=1 --integer").exits(1).prints("infeasible");
}

#[test]
fn a_bounded_comparison_says_so_and_a_trace_replays_on_both() {
    let counter =
        |last: u32| format!("reg [3:0] c = 0; always @(posedge clk) if (en) c <= c + 1; assign y = c == {last};");
    let scratch = modules("input clk, en, output y", &[("nine", &counter(9)), ("ten", &counter(10))]);
    assert_eq!(equal(&scratch, "nine.v ten.v --frames 8")["cycles"], 8);
    scratch.run("equiv nine.v ten.v --frames 8 --solver sat").ok().prints("equal for 8 cycles");
    equal(&scratch, "nine.v ten.v --require '!en or c < 8'");
    for options in ["", "--frames 10", "--frames 10 --solver sat"] {
        let answer = different(&scratch, &format!("nine.v ten.v {options} --vcd t.vcd"));
        assert_eq!((&answer["cycle"], answer["trace"].as_array().unwrap().len()), (&json!(9), 10));
        assert_eq!(answer["trace"][9]["other_buses"]["c"], "9");
        assert!(scratch.read("t.vcd").contains("$scope module other $end"));
        for (file, inputs, y) in [("nine.v", "inputs", 1), ("ten.v", "other_inputs", 0)] {
            let replay = format!("sim {file} --frames 10 --input {}", as_input(&answer[inputs]));
            scratch.run(&replay).ok().prints(&format!("y@9 = {y}"));
        }
    }
}

#[test]
fn a_port_that_one_side_lacks_is_named() {
    let scratch = Scratch::new();
    scratch.write("plain.v", "module m(input clk, d, output reg q = 0); always @(posedge clk) q <= d; endmodule");
    let scan = "module other(input VDD, clk, d, se, si, output reg q = 0, output so);
        always @(posedge clk) q <= se ? si : d; assign so = q; endmodule module first(output y); assign y = 0; endmodule";
    scratch.write("scan.v", scan);
    let pair = "plain.v scan.v --other-top other";
    scratch.run(&format!("equiv {pair}")).exits(2).says("only the second has `so`").says("--common-outputs");
    scratch.run(&format!("equiv {pair} --common-outputs")).exits(1).says("are free: `VDD`, `se`, `si`");
    let answer = equal(&scratch, &format!("{pair} --common-outputs --set se=0"));
    assert_eq!(answer["pairing"]["only_second"], json!(["VDD", "se", "si", "so"]));
    scratch.run(&format!("equiv {pair} --common-outputs --set se=0 --require se")).ok().says("nothing meets");
}

#[test]
fn a_miter_knows_the_nets_without_a_value() {
    let scratch = Scratch::new();
    scratch.write("f.blif", ".inputs a\n.outputs y\n.names a y\n1 1\n.names a loose flag\n11 1\n");
    scratch.run("solve f.blif --miter f.blif --set other.flag=1 --integer").exits(2).says("has no value");
}

#[test]
fn ports_pair_by_name_before_position() {
    let scratch = Scratch::new();
    scratch.write("abc.gates", "input a b c\noutput y\ny = a & !b & c");
    scratch.write("bac.gates", "input b a C\noutput y\ny = b & !a & C");
    let answer = different(&scratch, "abc.gates bac.gates");
    assert_eq!(answer["pairing"]["inputs"][2], json!({"first": "c", "second": "C", "by": "position"}));
    let output =
        |file: &str, key: &str| scratch.run(&format!("sim {file} --input {}", as_input(&answer[key]))).ok().stdout;
    assert_ne!(output("abc.gates", "inputs"), output("bac.gates", "other_inputs"));
    equal(&scratch, "abc.gates bac.gates --require 'a = b' --proof p");
    scratch
        .run("check abc.gates --miter bac.gates --require 'a = b' --proof p")
        .ok()
        .prints("equal, under the conditions");
    scratch.run("check abc.gates --miter bac.gates --proof p").exits(1);
}

#[test]
fn declared_buses_pair_by_significance() {
    let scratch = Scratch::new();
    for (name, range) in [("down", "3:0"), ("up", "0:3"), ("shifted", "4:1")] {
        scratch.write(
            &format!("{name}.v"),
            format!("module m(input [{range}] a, output [{range}] y); assign y = a + 3; endmodule"),
        );
    }
    scratch.run("equiv down.v up.v").ok().says("paired by significance");
    equal(&scratch, "shifted.v down.v");
    // A netlist without declarations keeps its source's indices.
    scratch.run("convert up.v -o up.blif").ok();
    assert_eq!(equal(&scratch, "up.v up.blif")["pairing"]["inputs"][0]["by"], "name");
}

#[test]
fn an_invariant_proves_equality_for_its_designs_and_conditions_alone() {
    let scratch = modules(
        "input clk, a, b, output y",
        &[
            ("one", "reg p; always @(posedge clk) p <= p ^ a; assign y = p;"),
            ("two", "reg r; always @(posedge clk) r <= a ? !r : r; assign y = r;"),
            ("three", "reg r; always @(posedge clk) r <= a | b ? !r : r; assign y = r;"),
        ],
    );
    equal(&scratch, "one.v two.v --proof p");
    scratch.run("check one.v --miter two.v --proof p").ok().prints("equal in every cycle").prints("start equal");
    scratch.run("check one.v --miter three.v --proof p").exits(1);
    scratch.run("check one.v --proof p").exits(2).says("--miter");
    equal(&scratch, "one.v three.v --set b=0 --proof p");
    scratch.run("check one.v --miter three.v --set b=0 --proof p").ok();
    scratch.run("check one.v --miter three.v --proof p").exits(1).says("it was made with --set 'b=0'");
}

#[test]
fn a_verdict_names_the_initial_values_that_pairing_makes_up() {
    let scratch = modules(
        "input clk, d, output y",
        &[
            ("twins", "reg a, b; always @(posedge clk) begin a <= a ^ d; b <= b ^ d; end assign y = a ^ b;"),
            ("single", "reg a; always @(posedge clk) a <= a ^ d; assign y = 0;"),
            ("unset", "reg a; always @(posedge clk) a <= a ^ d; assign y = a;"),
            ("set", "reg a = 1; always @(posedge clk) a <= a ^ d; assign y = a;"),
        ],
    );
    let tied = "circuit share a partner, and so start alike among themselves: `a`, `b`";
    scratch.run("equiv twins.v single.v").ok().prints(&format!("first {tied}"));
    scratch.run("equiv single.v twins.v --proof p").ok().prints(&format!("second {tied}"));
    scratch.run("check single.v --miter twins.v --proof p").ok().prints(tied);
    scratch.run("stats twins.v --miter single.v --frames 2").ok().says(tied);
    scratch.run("equiv set.v unset.v").ok().prints("second circuit have no initial value");
    assert_eq!(equal(&scratch, "unset.v unset.v")["assumptions"].as_array().unwrap().len(), 1);
}

#[test]
fn a_checked_proof_says_how_far_it_reaches() {
    let scratch = modules(
        "input clk, d, output reg q = 0",
        &[("rising", "always @(posedge clk) q <= d;"), ("falling", "always @(negedge clk) q <= d;")],
    );
    equal(&scratch, "rising.v falling.v --cut --proof cut");
    let check = "check rising.v --miter falling.v";
    scratch.run(&format!("{check} --proof cut")).ok().prints("equal with the registers cut");
    assert_eq!(scratch.run(&format!("{check} --proof cut --json")).ok().json()["cut"], true);
    equal(&scratch, "rising.v falling.v --frames 1 --proof bounded");
    scratch.run(&format!("{check} --frames 1 --proof bounded")).ok().prints("equal for 1 cycle");
    assert_eq!(scratch.run(&format!("{check} --frames 1 --proof bounded --json")).ok().json()["cycles"], 1);
}

#[test]
fn a_conversion_says_that_it_loses_clocks_or_assertions() {
    let scratch = modules(
        "input clk, clk2, d, output reg p, q",
        &[
            ("two", "always @(posedge clk) p <= d; always @(posedge clk2) q <= d;"),
            ("checked", "always @(posedge clk) {p, q} <= d; always @* low: assert (!p);"),
        ],
    );
    scratch.run("convert two.v -o two.aig").ok().says("each steps in every cycle");
    assert_eq!(scratch.run("convert two.v -o two.blif").ok().stderr, "");
    scratch.run("convert checked.v -o checked.aig").ok().says("not written as assertions or assumptions: `low`");
}

#[test]
fn a_verdict_says_what_it_makes_of_a_clock_without_a_value() {
    let follows = |clock: &str| format!("wire u; wire c = {clock}; initial q = 0; always @(posedge c) q <= d;");
    let scratch = modules(
        "input clk, d, output reg q",
        &[("plain", &follows("clk")), ("undriven", &follows("clk | u")), ("unknown", &follows("clk | 1'bx"))],
    );
    scratch.write(
        "portless.v",
        "module m(input d, output reg q); wire clk; initial q = 0; always @(posedge clk) q <= d; endmodule",
    );
    for (file, assumption) in [
        ("undriven.v", "the undriven net `u`, which reaches a clock, is 0"),
        ("unknown.v", "the unknown value `x`, which reaches a clock, is 0"),
        ("portless.v", "clocks that nothing drives come from outside: `clk`"),
    ] {
        assert_eq!(equal(&scratch, &format!("plain.v {file}"))["assumptions"], json!([assumption]));
        scratch.run(&format!("prove {file} --set d=0 --always 'not q'")).ok().prints(assumption);
    }
}

#[test]
fn a_verdict_names_the_partners_that_are_no_namesakes() {
    let scratch = modules(
        "input clk, d, output y",
        &[
            ("plain", "reg q; assign y = q; always @(posedge clk) q <= d;"),
            ("renamed", "reg r; assign y = r; always @(posedge clk) r <= d;"),
            ("inverted", "reg n; assign y = !n; always @(posedge clk) n <= !d;"),
        ],
    );
    scratch.run("equiv plain.v renamed.v").ok().prints("`q = other.r`");
    // The stored answer chooses the partners, so `check` must show them.
    scratch.run("equiv plain.v inverted.v --proof p").ok();
    scratch.run("check plain.v --miter inverted.v --proof p").ok().prints("`q = not other.n`");
}
