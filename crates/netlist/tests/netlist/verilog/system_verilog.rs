//! Types, packages, patterns and the statements that SystemVerilog adds.

use super::{assert_computes, module, net_names};
use crate::{assert_refused, circuit, column, value};

const DECLARATIONS: &str = "typedef enum logic [2:0] {A, B = 4, C} letter_t;
    typedef struct packed { logic [1:0] high; logic signed [2:0] low; } pair_t;
    typedef union packed { pair_t pair; logic [4:0] bits; } either_t;
    localparam pair_t P = '{low: -1, high: 2};
    localparam either_t E = 5'b01_010;
    localparam logic [1:0][3:0] NIBBLES = '{4'h9, 4'h3};
    localparam int TABLE [3] = '{5, 6, 7};
    localparam int GRID [2][2] = '{'{1, 2}, '{2{3}}};
    localparam pair_t PAIRS [2] = '{default: '1};
    localparam byte SEVENS [4:1] = '{default: 7};";

#[test]
fn constants_of_each_type() {
    for (expression, expected) in [
        ("C", 5),
        ("P", 0b10111),
        ("P.low", 0xff),
        ("E.pair.low + E.bits[4:3]", 3),
        ("NIBBLES[1]", 9),
        ("NIBBLES[1][3:2]", 2),
        ("TABLE[0] * 10 + TABLE[2]", 57),
        ("GRID[0][1] * 10 + GRID[1][0]", 23),
        ("PAIRS[1]", 31),
        ("SEVENS[1]", 7),
        ("$bits(pair_t) + $bits(TABLE) + $bits(int)", 133),
        ("$size(GRID, 2) + $left(SEVENS) * 10 + $high(TABLE) * 100", 242),
        ("pair_t'{1, 2}", 0b01010),
        ("letter_t'(13)", 5),
        ("4'(2'd3 + 2'd3)", 6),
        ("signed'(2'b10)", 0xfe),
        ("int'(2.6) + (1 + 2)'(15)", 2),
        ("{5 inside {1, [4:6]}, 7 inside {1, [4:6]}, 3'd6 inside {3'b1?0}}", 0b101),
        ("{4'b1010 ==? 4'b1x1z, 4'b1010 !=? 4'b1x1z}", 0b10),
        ("$countones(9'h1f1) * 16 + {$onehot(4), $onehot(0), $onehot0(0), $onehot0(5)}", 0x6a),
    ] {
        let circuit = module("output [7:0] y", &format!("{DECLARATIONS} assign y = {expression};"));
        assert_eq!(value(&circuit, 0), expected, "{expression}");
    }
}

#[test]
fn members_and_elements_can_be_assigned_and_have_names() {
    let items = format!(
        "{DECLARATIONS} pair_t [1:0] p; pair_t q;
        always_comb begin p = '0; p[s].low = a; p[!s].high[s] = 1; q = s ? '{{high: 1, default: 0}} : p[0]; end
        assign y = {{q, p}};"
    );
    let circuit = module("input s, input [2:0] a, output [14:0] y", &items);
    assert_computes(&circuit, |input| match (input & 1, input >> 1) {
        (0, a) => a << 10 | 0b01000 << 5 | a,
        (_, a) => 0b01000 << 10 | a << 5 | 0b10000,
    });
    assert!(net_names(&circuit).contains(&"q.low[2]"));
}

#[test]
fn loops_end_early_by_break_continue_and_return() {
    let ports = "input [5:0] a, output int y";
    let lowest_one = |input: u64| u64::from(input.trailing_zeros().min(6));
    for items in [
        "always_comb for (y = 0; y < 6; ++y) if (a[y]) break;",
        "always_comb begin y = 6; foreach (a[i]) begin if (!a[i]) continue; y = i; end end",
        "always_comb begin automatic logic [6:0] t = {1'b1, a}; y = -1; do begin y++; if (t[0]) break; t >>= 1; end while (t != 0); end",
        "function automatic int f(logic [5:0] v); for (int i = 0; i < 6; i += 1) if (v[i]) return i; return 6; endfunction assign y = f(a);",
        "function automatic void f(input [5:0] v, output int n); while (n < 6 && !v[n]) n++; endfunction always_comb f(a, y);",
        "always_comb case (a) inside 0: y = 6; 6'b?????1: y = 0; 6'b????10: y = 1; 6'b???100: y = 2; 6'b??1000: y = 3; [16:31], 48: y = 4; default y = 5; endcase",
    ] {
        assert_computes(&module(ports, items), lowest_one);
    }
}

#[test]
fn packages_are_seen_by_import_and_by_name() {
    let text = "package sizes; localparam W = 2; typedef logic [W-1:0] word_t; endpackage
        package tools; import sizes::*; localparam SPARE = 9;
          function automatic word_t next(word_t x); return x + 1; endfunction
        endpackage : tools
        typedef sizes::word_t unit_t;
        module k import tools::next; (input unit_t a, output sizes::word_t n); assign n = next(a); endmodule
        module m(input sizes::word_t a, output [3:0] y);
          import tools::*; localparam SPARE = 1; unit_t n, o;
          k first(.*), second(.a(n), .n(o));
          assign y = {o, 2'(sizes::W + SPARE)};
        endmodule";
    assert_computes(&circuit("f.sv", text), |a| ((a + 2) % 4) << 2 | 3);
    assert_refused("f.sv", "module m; import late::*; endmodule", &Default::default(), "package `late` is not defined");
}

#[test]
fn a_port_may_be_an_array() {
    let text =
        "module m(input [3:0] a, output [1:0] y); logic [1:0] w [2]; assign w = '{a[3:2], a[1:0]}; k u(w, y); endmodule
        module k(input [1:0] v [5:4], output [1:0] y); assign y = v[5]; endmodule";
    assert_computes(&circuit("f.sv", text), |a| a >> 2);
}

#[test]
fn its_keywords_stay_names_in_verilog() {
    let items = "reg byte, return, priority, do; reg [1:0] int; wire assert = bit, type = assert;
        always @* begin byte = type; return = byte; priority = return; do = priority; int[0] = do; end
        assign logic = int[0];";
    assert_eq!(column(&module("input bit, output logic", items), 0), "01");
    let text = "module m(input a, output y); parameter time T = 5ns; sequence s(a, y); endmodule
        module sequence(input a, output y); assign y = !a; endmodule";
    assert_eq!(column(&circuit("f.v", text), 0), "10");
}
