//! Properties and constraints, by the cycles in which they fail.

use circ2lp_design::Design;

use super::{design, node_values};

/// The one property or constraint in each cycle, where `a`, `b` and `r` follow some digits. Registers start at 0.
fn verdicts(design: &Design, [a, b, r]: [&str; 3]) -> String {
    let claims: Vec<_> = design.annotations.properties.iter().chain(&design.annotations.constraints).collect();
    let [claim] = claims[..] else { panic!("{claims:?}") };
    let mut state: Vec<bool> = design.registers.iter().map(|register| register.initial == Some(true)).collect();
    let verdict = |cycle: usize| {
        let inputs = [a, b, r].map(|digits| digits.as_bytes().get(cycle) == Some(&b'1'));
        let values = node_values(&design.circuit, [false].into_iter().chain(inputs).chain(state.iter().copied()));
        state = design.next_states().iter().map(|lit| lit.value(&values)).collect();
        if claim.holds.value(&values) { '.' } else { 'F' }
    };
    (0..a.len()).map(verdict).collect()
}

const PORTS: &str = "input clk, a, b, r";

#[test]
fn a_counter_breaks_its_assertion_in_cycle_5() {
    let design =
        design(PORTS, "reg [3:0] c = 0; always @(posedge clk) if (a) c <= c + 1; always @* assert (c != 5);").0;
    assert_eq!(verdicts(&design, ["1111111", "", ""]), ".....F.");
    let property = &design.annotations.properties[0];
    assert_eq!((property.name.as_str(), property.clock), ("f.v:2", None));
}

#[test]
fn each_form_fails_in_its_cycles() {
    let inputs = ["11010110", "01100100", "00000001"];
    for (items, expected) in [
        ("always @(posedge clk) if (a) assert (b) else $error(\"low\");", "F..F..F."),
        ("assert property (@(posedge clk) a |-> b);", "F..F..F."),
        ("assert property (@(posedge clk) a |=> b);", "....F.FF"),
        ("assert property (@(posedge clk) disable iff (r) (a |=> b));", "....F.F."),
        ("assert property (@(posedge clk) a ##1 b |-> ##1 a ##1 a);", "..F.F..."),
        ("assert property (@(posedge clk) b |-> $past(a, 2));", ".F......"),
        ("assert property (@(posedge clk) !$rose(a) || $stable(b));", "...F.F.."),
        ("always @(posedge clk) assert (!$fell(a));", "..F.F..F"),
        ("always @(posedge clk) if (b) assert property (a |=> b);", "......F."),
        (
            "property p; a |=> b; endproperty default clocking @(posedge clk); endclocking default disable iff r; assert property (p);",
            "....F.F.",
        ),
        ("initial assume (b);", "F......."),
        ("reg q = 0; always @(posedge clk) q <= 1; initial assert property (@(posedge clk) !q |=> !q);", ".F......"),
        ("reg q = 0; always @(posedge clk) q <= 1; initial assert property (@(posedge clk) !q ##1 q);", "........"),
        ("reg one = 1; always @(posedge clk) begin one <= 1; assert ($past(one)); end", "........"),
    ] {
        assert_eq!(verdicts(&design(PORTS, items).0, inputs), expected, "{items}");
    }
}

#[test]
fn a_claim_keeps_its_role_its_label_and_its_clock() {
    let design = design(PORTS, "if (1) begin : g low: assume property (@(negedge clk) !a); end").0;
    let (clock, constraint) = (design.circuit.inputs().lits()[0], &design.annotations.constraints[0]);
    assert!(design.annotations.properties.is_empty());
    assert_eq!((constraint.name.as_str(), constraint.clock), ("g.low", Some(!clock)));
}
