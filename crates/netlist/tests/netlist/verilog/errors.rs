//! What is refused, each at its place and by its name.

use circ2lp_netlist::{ReadOptions, Undriven};

use crate::{assert_refused, circuit_with, column, names};

/// The items are on line 2.
fn text(items: &str) -> String {
    format!(
        "module m(input a, b, input [3:0] v, output y);\n{items}\nendmodule\nmodule k(input i, output o); assign o = i; endmodule"
    )
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (items, expected) in cases {
        assert_refused("f.v", text(items), &ReadOptions { top: Some("m".into()), ..Default::default() }, expected);
    }
}

#[test]
fn what_has_no_two_valued_meaning() {
    check(&[
        ("pmos p(y, a, b);", "2:1: `pmos` belongs to a switch-level model"),
        ("nmos (y, a, b);", "2:1: `nmos` belongs to a switch-level model"),
        ("tranif1 (y, a, b);", "2:1: `tranif1`"),
        ("bufif0 (y, a, b);", "2:1: the value `z` of tri-state logic reaches output `y`"),
        ("wand w;", "2:1: `wand` is a net for several drivers"),
        ("buf (highz0, strong1) (y, a);", "2:6: the strength `highz0` is tri-state"),
        ("assign y = a ? b : 1'bz;", "2:20: the value `z` of tri-state logic reaches output `y`"),
        ("wire [1:0] w = 2'bx1; k u(w[1], y);", "2:16: the unknown value `x` reaches output `y`"),
        ("assign y = 1'bx ^ 1'bx;", "the unknown value `x`"),
        ("wire w = 1'bx; reg y; always @(posedge a) y <= w;", "reaches latch `y`"),
        ("assign y = v[4];", "2:12: the `x` of a select outside its vector's range"),
        ("assign y = v / 0;", "division by 0"),
        ("assign y = a; not (y, b);", "2:20: net `y` is driven twice"),
        ("assign y = a; k u(b, y);", "net `y` is driven twice"),
        ("assign a = b, y = b;", "it is declared as an input"),
        ("assign y = c;", "2:12: net `c` is never driven"),
        ("k u(.o(y));", "net `u.i` is never driven"),
        ("nand (y, a, n), (n, b, y);", "combinational cycle of 2 nets"),
    ]);
}

#[test]
fn an_x_may_go_nowhere_or_be_chosen() {
    let with = |items, undriven| circuit_with("f.v", text(items), &ReadOptions { undriven, ..Default::default() });
    assert!(!column(&with("wire [1:0] w = 2'bx1; k u(w[0], y);", None), 0).contains('0'));
    assert!(!column(&with("k u(1'bx, y);", Some(Undriven::Zero)), 0).contains('1'));
    assert!(names(with("k u(1'bx, y);", Some(Undriven::Input)).inputs()).ends_with("v[3] unknown"));
}

#[test]
fn what_is_not_supported_is_named_with_the_way_out() {
    let cases = [
        ("always @(posedge a or b) y = a;", "2:1: a block that waits for both edges and levels"),
        ("always if (a) y = b;", "2:1: an `always` block that waits for no event"),
        ("always #5 y = ~y;", "2:8: a statement that waits for a delay"),
        ("always @(posedge a) begin y <= 0; @(posedge a) y <= 1; end", "2:35: a statement that waits for an event"),
        ("always @(posedge a, posedge b) y <= 1;", "several edges"),
        ("always @(posedge a, posedge b) if (!b) y <= 0; else y <= v[0];", "several edges"),
        ("always @(posedge a, posedge b) begin if (b) y <= 1; y <= v[0]; end", "several edges"),
        ("always @* force y = a;", "2:11: `force` in procedural code"),
        ("initial fork join", "`fork`"),
        ("assign y = $random;", "2:12: the system function `$random`"),
        ("initial $readmemx(a);", "the system task `$readmemx`"),
        ("assign y = {<<{v}};", "a streaming operator"),
        ("real r; always @* r = a;", "a real number that changes"),
        ("int q[$];", "an array whose size can change"),
        ("reg r; function f(input i); begin r = i; f = i; end endfunction assign y = f(a) ^ r;", "assigns `r`"),
        ("reg m[0:1]; always @(posedge a) m[0] <= 0; always @(posedge b) m[v[0]] <= 1;", "on several clocks"),
        ("assert property (@(posedge a) b |-> ##[1:2] y);", "a delay that is not one plain number"),
        ("assert property (@(posedge a) b[*2] |-> y);", "repetition in a sequence"),
        ("assert property (@(posedge a) b until y);", "`until` in a property"),
    ];
    check(&cases);
    check(&cases.map(|(items, _)| (items, "`--from yosys`")));
    assert_refused("f.sv", text("int i, j; always_comb j = ++i;"), &Default::default(), "`++` or `--` within");
    assert_refused("f.sv", "interface bus; endinterface", &Default::default(), "1:1: `interface` is not supported");
}

#[test]
fn mistakes_in_a_module() {
    check(&[
        ("assign y = a\nassign", "3:1: expected `,` or `;`, found `assign`"),
        ("assign y = (a & b;", "2:18: expected `)`"),
        ("assign y = a &;", "expected a name or a number, found `;`"),
        ("assign y = a ? b;", "expected `:`"),
        ("assign y <= a;", "`<=` assigns only in an `always` block"),
        ("assign y = 2'b12;", "`2` is no binary digit"),
        ("assign y = 0'b1;", "at least one bit"),
        ("assign y = `NONE;", "2:12: macro `NONE` is not defined"),
        ("assign y = \\a;", "expected"),
        ("assign y = a[1];", "`a` is one bit"),
        ("assign y = w[1];", "vector `w` is not declared"),
        ("assign y = v[0:1];", "runs against its range [3:0]"),
        ("assign y = v[a:0];", "expected a constant, but `a`"),
        ("assign y = {0{a}};", "a replication by 0"),
        ("assign y = {-1{a}};", "negative"),
        ("assign y = u.o;", "a hierarchical name"),
        ("assign ~y = a;", "only a net, a select or a concatenation"),
        ("wire [1:0] w; assign w[2] = a;", "outside a vector's range"),
        ("wire [4:0] v;", "`v` is declared again with another range"),
        ("output a;", "with another direction"),
        ("input c;", "`c` is not in the port list"),
        ("reg r = a;", "this is an initial value"),
        ("and (y, v, a);", "this terminal has 4 bits, for 1 gate"),
        ("and (y);", "at least one input"),
        ("and g(.Y(y), .A(a));", "by position"),
        ("k u(.i(a), y);", "both by name and by position"),
        ("k u(.i(a), .i(b));", "port `i` is connected twice"),
        ("k u(.i(a), .q(y));", "`k` has no port `q`"),
        ("k u(a, y, b);", "`k` has only 2 ports"),
        ("k u(a, 1'b0);", "only a net"),
        ("k u[2:0](v, y);", "this connection has 4 bits, not 1 or 3"),
        ("k #(.N(1)) u(a, y);", "`k` has no parameter `N`"),
        ("k u(a, y); defparam w.N = 1;", "no instance `w`"),
        ("m u(a, b, v, y);", "contains itself"),
        ("NAND2X1 u(a, b, y);", "2:1: module or cell `NAND2X1` is not defined"),
        ("asign y = a;", "`asign` is no keyword"),
        ("specify", "expected `endspecify`"),
    ]);
}

#[test]
fn mistakes_in_a_file() {
    let cases = [
        ("module m(a); endmodule", "1:10: port `a` has no direction"),
        ("module m(output y);\nassign y = 1;", "before the end of the file"),
        ("module m; module k; endmodule", "expected `endmodule`"),
        ("module m; endmodule module m; endmodule", "module `m` is defined twice"),
        ("module m; endmodule wire a;", "expected `module`, found `wire`"),
        ("module m; /* endmodule", "1:11: this comment is never closed"),
        ("module m; (* endmodule", "this attribute is never closed"),
        ("// nothing", "holds no module"),
        ("`ifdef A\nmodule m; endmodule", "1:1: this conditional has no `endif`"),
        ("`endif", "has no `ifdef`"),
        ("`include \"none.vh\"", "there is no file none.vh"),
        ("`define F(a) a\n`F(1, 2)", "macro `F` takes 1 argument"),
        ("`pragma protect begin_protected", "encrypted"),
        ("`default_nettype none\nmodule m(input a); not (n, a); endmodule", "`n` is not declared"),
        (
            "primitive p(o, i); output o; input i; table 0:1; endtable endprimitive module m(output y); p (y, 0); endmodule",
            "the unknown value `x` reaches output `y`",
        ),
    ];
    for (text, expected) in cases {
        assert_refused("f.v", text, &Default::default(), expected);
    }
}
