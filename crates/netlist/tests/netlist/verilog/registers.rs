//! Flip-flops.

use super::{assert_computes, module};
use crate::{assert_refused, circuit, column, names, timing, try_read, unrolled, value};
use circ2lp_design::Trigger;

#[test]
fn branches_choose_the_next_state_and_the_last_assignment_wins() {
    let items = "always @(posedge clk) begin : named
            q[1] <= #1 q[0];
            if (r) q <= 2'b10; else if (e) begin if (d) q[0] <= ~q[0]; end else ;
        end";
    let circuit = module("input clk, r, e, d, output reg [1:0] q", items);
    assert_eq!(names(circuit.inputs()), "clk r e d q[1] q[0]");
    assert_computes(&circuit, |input| {
        let [r, e, d, high, low] = [1, 2, 3, 4, 5].map(|bit| input >> bit & 1);
        let next = if r == 1 { 0b01 } else { low | (low ^ (e & d)) << 1 };
        low | high << 1 | next << 2
    });
}

#[test]
fn initial_values_come_from_declarations_blocks_and_attributes() {
    let text = r"module m(input c, d, output reg a = 1, output k, f);
        reg [2:0] b; reg k = 1; (* init = 1'h1 *) wire f;
        initial begin b = 3'bx01; end
        always @(negedge c) {b, a} <= {4{d}};
        \$_DFF_P_ ff(.C(c), .D(d), .Q(f));
        endmodule";
    let netlist = try_read("f.v", text, &Default::default()).unwrap().0;
    let initials: Vec<_> = netlist.registers.iter().map(|latch| latch.initial).collect();
    assert_eq!(initials, [Some(true), Some(true), Some(false), None, Some(true)]);
    assert_eq!(timing(&netlist)[0], (Some(true), Some(Trigger::FallingEdge), Some("c")));
    assert!(!column(&netlist.circuit, 1).contains('0'));
}

#[test]
fn the_attribute_init_may_stand_on_any_name_of_a_signal() {
    let text = r"module m(input c, d, r, output [3:0] q);
        (* init = 4'b1101 *) wire [3:0] kept; wire [3:0] between; reg s;
        assign kept = between, between = q, q[2] = s;
        \$_DFF_P_ f(.C(c), .D(d), .Q(q[0])); \$_DFF_PP0_ g(.C(c), .D(d), .R(r), .Q(q[1]));
        always @(posedge c) s <= d;
        wire n; assign q[3] = !n; \$_DFF_P_ h(.C(c), .D(d), .Q(n));
        endmodule";
    let netlist = try_read("f.v", text, &Default::default()).unwrap().0;
    let initials: Vec<_> = netlist.registers.iter().map(|latch| latch.initial).collect();
    assert_eq!(initials, [Some(true), Some(true), Some(false), None]);
    assert_refused("f.v", text.replace("reg s", "reg s = 0"), &Default::default(), "has another initial value");
}

#[test]
fn asynchronous_controls_mean_what_the_yosys_cell_does() {
    let ports = "input C, D, E, S, R, output Q";
    let cell = module(ports, r"\$_DFFSRE_PPNP_ ff(.C(C), .D(D), .E(E), .S(S), .R(R), .Q(Q));");
    for (edges, reset) in
        [("posedge C, negedge R, posedge S", "!R"), ("posedge S or negedge R or posedge C", "R == 1'b0")]
    {
        let block =
            format!("reg Q; always @({edges}) begin if ({reset}) Q <= 0; else if (S) Q <= 1; else if (E) Q <= D; end");
        let (netlist, remarks) =
            try_read("f.v", format!("module m({ports}); {block} endmodule"), &Default::default()).unwrap();
        assert_eq!(names(netlist.circuit.inputs()), "C D E S R Q_state");
        assert_computes(&netlist.circuit, |input| value(&cell, input));
        assert_eq!(timing(&netlist)[0].2, Some("C"));
        assert!(remarks.contains("taken to last a whole cycle, for `Q`"), "{remarks}");
    }
}

#[test]
fn a_bit_that_the_reset_leaves_alone_holds_meanwhile() {
    let items = "always @(posedge c, posedge r) if (r) p <= 1; else begin p <= d; q <= d; end";
    let circuit = module("input c, r, d, output reg p, q", items);
    assert_eq!(names(circuit.inputs()), "c r d p_state q");
    assert_computes(&circuit, |input| {
        let [r, d, p, q] = [1, 2, 3, 4].map(|bit| input >> bit & 1);
        p | r | q << 1 | (d | r) << 2 | if r == 1 { q << 3 } else { d << 3 }
    });
}

#[test]
fn the_blocks_of_lgsynth91_are_latches_that_step_at_once() {
    let text = "module m(output y); reg a, b; assign y = a; always begin a = b; b = a; end initial begin a = 0; b = 1; end endmodule";
    assert_eq!(value(&unrolled("f.v", text, 4), 0), 0b1010);
}

#[test]
fn a_clock_tree_is_one_clock() {
    let text = |edge| {
        format!(
            "module m(input c, d, output reg p = 0, q = 0); buf (k, c); not (n, c);
        always @(posedge k) p <= d; always @({edge} n) q <= p; endmodule"
        )
    };
    assert_ne!(
        try_read("f.v", text("negedge"), &Default::default()).unwrap().0.clocking(),
        circ2lp_design::Clocking::Other
    );
    assert_eq!(
        try_read("f.v", text("posedge"), &Default::default()).unwrap().0.clocking(),
        circ2lp_design::Clocking::Other
    );
}

#[test]
fn of_switch_level_models_only_the_flip_flop_of_iscas89_is_read() {
    let text = "module ff(c, q, d); input c, d; output q; trireg m, s;
        not (nc, c); nmos (m, d, nc); not (nm, m); nmos (s, nm, c); not (q, s); endmodule";
    let plain = "module ff(input c, output reg q, input d); always @(posedge c) q <= d; endmodule";
    assert_eq!(circuit("f.v", text), circuit("f.v", plain));
    for (from, to) in
        [("nm, c)", "nm, nc)"), ("not (q", "buf (q"), ("m, s;", "m;"), ("endmodule", "pullup (q); endmodule")]
    {
        assert_refused("f.v", text.replace(from, to), &Default::default(), "`trireg` belongs to a switch-level model");
    }
}
