//! Short texts that ask for too much, and deep ones that must take no stack.

use circ2lp_source::ErrorKind;

use super::module;
use crate::{circuit, column, try_read};

#[track_caller]
fn assert_too_large(text: &str, expected: &str) {
    let error = try_read("f.v", text, &Default::default()).expect_err(expected);
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(expected), "{expected:?}: {error}");
}

#[test]
fn a_short_module_cannot_ask_for_billions_of_bits() {
    let wires: String = (0..99).map(|number| format!("wire [1048575:0] w{number};")).collect();
    let cases = [
        ("wire [2000000000:0] w;", "2000000001 bits, which passes the limit of 1048576"),
        ("wire [1048576:0] w;", "the limit of 1048576"),
        ("wire [1 << 31:0] w;", "the limit of 1048576"),
        ("wire [64'd1 << 40:0] w;", "the limit of 31 bits"),
        ("assign y = 4000000000'd1;", "the limit of 1048576 bits"),
        ("assign y = {2000000000{a}};", "the limit of 1048576"),
        ("assign y = {1000{{1000{{1000{a}}}}}};", "the limit of 1048576"),
        ("wire [1:0] w; assign y = w[0 +: 2000000000];", "the limit of 1048576"),
        ("not g[2000000000:0] (y, a);", "the limit of 1048576"),
        ("wire [1:0] w; assign y = w[{2000{a}}];", "the limit of 1024 bits"),
        ("wire [30000:0] w; assign y = ^(w * w);", "steps"),
        ("assign y = {40000{2'b01}} ** {40000{2'b01}};", "steps"),
        (&wires, "steps"),
    ];
    for (items, expected) in cases {
        assert_too_large(&format!("module m(input a, output y); {items} endmodule"), expected);
    }
}

#[test]
fn a_hierarchy_is_sized_before_it_is_built() {
    let doubling: String = (0..50)
        .map(|level| format!("module m{level}(input a, output y); m{0} p(a, n), q(n, y); endmodule\n", level + 1))
        .collect();
    assert_too_large(
        &(doubling + "module m50(input a, output y); and (y, a, a); endmodule"),
        "with model `m0` flattened",
    );
    assert_too_large("module m #(N = 0) (output y); m #(N + 1) u(y); endmodule", "steps");
}

#[test]
fn macros_cannot_grow_without_bound() {
    assert_too_large("`define A `A\n`A", "macros are nested more than 256 deep");
    assert_too_large("`define A(x) `A(x)\n`A(1)", "macros are nested more than 256 deep");
    let doubling: String = (0..60).map(|level| format!("`define M{level} `M{0} `M{0}\n", level + 1)).collect();
    assert_too_large(&(doubling + "`define M60\n`M0"), "macros and included files pass the limit");
}

#[test]
fn depth_takes_no_stack() {
    let deep = |open: &str, close: &str, depth| format!("assign y = {}a{};", open.repeat(depth), close.repeat(depth));
    for items in [
        deep("(", ")", 100_000),
        deep("{", "}", 50_000),
        deep("~~", "", 40_000),
        deep("a ? a : ", "", 50_000),
        deep("", " + 1'b0", 50_000),
    ] {
        assert_eq!(column(&module("input a, output y", &items), 0), "01");
    }
    assert_too_large(
        &format!("module m(input a, output y); {} endmodule", deep("(", ")", 100_001)),
        "nested more than 100000 deep",
    );
    let branches = format!("always @(posedge a) {} y <= a; {}", "if (a) begin ".repeat(20_000), "end ".repeat(20_000));
    assert_eq!(column(&module("input a, output reg y", &branches), 1), "0111");
    let chain: String = (0..5_000)
        .map(|level| format!("module m{level}(input a, output y); m{} u(a, y); endmodule\n", level + 1))
        .collect();
    assert_eq!(column(&circuit("f.v", chain + "module m5000(input a, output y); not (y, a); endmodule"), 0), "10");
}

#[test]
fn short_behavioural_code_cannot_ask_for_billions() {
    let chain: String = (0..200).map(|level| format!("localparam P{level} = P{} + 1;", level + 1)).collect();
    let cases = [
        ("reg [31:0] m [0:2000000000];", "bits, which passes the limit of 4194304"),
        ("reg m [0:2000000000][0:2000000000][0:2000000000];", "the limit of 4194304"),
        ("always @* forever ;", "the limit of 131072 rounds"),
        ("wire [31:0] n; integer i; always @* for (i = 0; i < n; i = i + 1) ;", "the limit of 1024 such rounds"),
        ("reg [999999:0] r; always @* repeat (100000) repeat (100000) r = ~r;", "steps"),
        ("function f(input i); f = f(i); endfunction assign y = f(a);", "nested more than 100 deep"),
        ("task t; begin if (a) t; end endtask always @* t;", "nested more than 100 deep"),
        (
            "function integer f(input integer i); f = {f(i){1'b1}}; endfunction assign y = f(1);",
            "nested more than 100 deep",
        ),
        (
            "function [99999:0] f(input [7:0] n); f = n ? f(n - 1) ^ f(n - 1) : 0; endfunction assign y = f(60);",
            "steps",
        ),
        (&chain, "nested more than 100 deep"),
        ("for (genvar i = 0; i < 2000000000; i++) begin wire [99999:0] w; end", "steps"),
        (&format!("{} ;", "if (1) ".repeat(65)), "nested more than 64 deep"),
        (&format!("{} bit b;", "struct { ".repeat(65)), "nested more than 64 deep"),
        ("assert property (@(posedge a) ##2000000000 a);", "the limit of 4096 cycles"),
        (&format!("assign y = {}a{};", "(".repeat(40), " inside {0, 1})".repeat(40)), "the limit of 256 parts"),
    ];
    for (items, expected) in cases {
        assert_too_large(&format!("module m(input a, output y); {items} endmodule"), expected);
    }
    assert_too_large("module m; for (genvar i = 0; i >= 0; i++) ; endmodule", "the limit of 131072 generated blocks");
    let doubling: String = (0..60).map(|level| format!("`define M{level}(x) `M{}(x``x)\n", level + 1)).collect();
    assert_too_large(&(doubling + "`M0(a)"), "pasted text passes the limit");
}

#[test]
fn deep_behavioural_code_takes_no_stack() {
    let (open, close) = ("begin case (a) 0: y = 0; default: ".repeat(5_000), "endcase end ".repeat(5_000));
    assert_eq!(column(&module("input a, output reg y", &format!("always @* {open} y = 1; {close}")), 0), "01");
}

#[test]
fn blocks_and_calls_pay_for_what_they_hold() {
    // Unused wires leave just enough steps for all else that is counted.
    let wires: String = (0..49).map(|number| format!("wire [999999:0] w{number};")).collect();
    let calls =
        "reg [19999:0] r; task automatic t(input integer n); if (n) t(n - 1); else r = 1; endtask always @* t(90);";
    let blocks = format!("for (genvar i = 0; i < 500; i++) begin {} end", "always @* ;".repeat(100));
    for items in [calls, &blocks] {
        assert_too_large(&format!("module m; {wires} {items} endmodule"), "steps");
    }
}
