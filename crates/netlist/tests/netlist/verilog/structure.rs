//! Ports, nets, gates, instances and parameters.

use circ2lp_circuit::buses;
use circ2lp_netlist::ReadOptions;

use super::{assert_computes, module};
use crate::{assert_refused, circuit, circuit_with, column, names, try_read, value};

#[test]
fn ports_come_in_the_order_of_the_list_with_the_lowest_bit_first() {
    let listed = module("b, y, a", "output [1:2] y; input [1:-1] a; input b; wire [1:-1] a; assign y = a + b;");
    assert_eq!([names(listed.inputs()), names(listed.outputs())], ["b a[-1] a[0] a[1]", "y[2] y[1]"]);
    assert_computes(&listed, |input| ((input >> 1) + (input & 1)) & 3);
    let declared = module("input wire b, output logic [1:2] y, input [1:-1] a", "assign y = a + b;");
    assert_eq!(declared, listed);
}

#[test]
fn signed_and_ascending_ports_are_numbers_as_declared() {
    let circuit = module("input signed [1:0] a, input [0:1] b, output y", "assign y = a < b;");
    let found = buses(circuit.inputs().names(), circuit.declared_buses());
    let found: Vec<_> = found.iter().map(|bus| (bus.name.as_str(), bus.signed, bus.bits.clone())).collect();
    assert_eq!(found, [("a", true, vec![(0, 0), (1, 1)]), ("b", false, vec![(0, 2), (1, 3)])]);
}

#[test]
fn port_expressions_join_and_split_nets() {
    let text = r"module m(.a({\a[1] , \a[0] }), .y({p, q}), v[1], v[0], , .n());
        input \a[1] , \a[0] ; input [1:0] v; output p, q;
        half u(.x({\a[1] , v[1]}), .both(p)), w({\a[0] , v[0]}, q);
        endmodule
        module half(.x({i, j}), .both(o)); input i, j; output o; assign o = i & !j; endmodule";
    let circuit = circuit("f.v", text);
    assert_eq!([names(circuit.inputs()), names(circuit.outputs())], ["a[0] a[1] v[1] v[0]", "y[0] y[1]"]);
    assert_computes(&circuit, |input| input & !(input >> 3 | (input >> 1 & 2)) & 3);
}

#[test]
fn escaped_names_end_at_any_white_space() {
    let items = "input [1:0] \\a.b\t; output \\y[0]\n, \\wire ; wire [1:0] y = \\a.b\n;
        assign \\y[0] = \\a.b [1] & y[0], \\wire = \\y [1];";
    let circuit = module("\\a.b , \\y[0] , \\wire ", items);
    assert_eq!([names(circuit.inputs()), names(circuit.outputs())], ["a.b[0] a.b[1]", "y[0] wire"]);
    assert_eq!([column(&circuit, 0), column(&circuit, 1)], ["0001", "0011"]);
}

#[test]
fn words_that_only_systemverilog_reserves_may_be_names() {
    assert_eq!(column(&module("logic, bit", "input logic; output bit; assign bit = ~logic;"), 0), "10");
}

#[test]
fn gates_take_any_fan_in_name_delay_and_strength() {
    let items = "supply1 one; supply0 zero;
        nand #1 (y[0], a, b, c), g(y[1], a, one);
        xor (strong0, weak1) #(1:2:3, 0.5) (n, a, b, c, zero);
        not #2 h(y[2], y[3], n);
        nor (y[4], a), (y[5], a & b, 0);
        xnor array[1:0] (y[7:6], {a, b}, c);";
    let circuit = module("input a, b, c, output [7:0] y", items);
    let columns: Vec<String> = (0..8).map(|output| column(&circuit, output)).collect();
    assert_eq!(columns.join(" "), "11111110 10101010 10010110 10010110 10101010 11101110 11000011 10100101");
}

#[test]
fn either_side_may_be_a_concatenation() {
    let circuit = module("input [1:0] a, b, output c, output [1:0] s", "assign {c, {1{s[1]}}, s[0 +: 1]} = a + b;");
    assert_computes(&circuit, |input| {
        let sum = (input & 3) + (input >> 2);
        sum >> 2 | (sum & 3) << 1
    });
}

const ADDER: &str = "module add #(parameter W = 2, K = 0) (input [W-1:0] a, output [W-1:0] y, output z);
    localparam L = K + 1; assign y = a + L, z = ^a; endmodule\n";

#[test]
fn parameters_come_by_position_by_name_and_by_defparam() {
    let items = "add #(4, 2) p(a, y[3:0], ); add #(.K(4), .W(4)) q(.a, .y(y[7:4]), .z());
        wrap r(a, y[11:8]); defparam r.inner.K = 6;";
    let wrap =
        "module wrap(input [3:0] a, output [3:0] y); add inner(a, y); defparam inner.W = 4, inner.K = 1; endmodule";
    let circuit = circuit("f.v", format!("{ADDER}module m(input [3:0] a, output [11:0] y); {items} endmodule {wrap}"));
    assert_computes(&circuit, |a| (a + 3) & 15 | ((a + 5) & 15) << 4 | ((a + 7) & 15) << 8);
    assert!(circuit.nets().names().any(|name| name == "r.inner.z"));
}

#[test]
fn the_command_line_sets_parameters_and_macros() {
    let with = |defines: &[(&str, i64)]| ReadOptions {
        defines: defines.iter().map(|&(name, value)| (name.to_owned(), value)).collect(),
        ..Default::default()
    };
    assert_eq!(value(&circuit_with("f.v", ADDER, &with(&[("W", 1), ("W", 4), ("K", -3)])), 9), 7);
    let text = "module m(output [3:0] y);\n`ifdef N assign y = `N; `else assign y = 1; `endif endmodule";
    assert_eq!(value(&circuit_with("f.v", text, &with(&[("N", 6)])), 0), 6);
    assert_refused("f.v", ADDER, &with(&[("L", 1)]), "`-D L` is neither a parameter of `add` nor a macro");
}

#[test]
fn an_array_of_instances_splits_or_shares_each_connection() {
    let text = "module m(input [3:0] a, input s, output [1:0] y); pick u[0:1](.d(a), .s(s), .y(y)); endmodule
        module pick(input [1:0] d, input s, output y); wire n = d[s]; assign y = n; endmodule";
    let circuit = circuit("f.v", text);
    assert_computes(&circuit, |input| input >> (input >> 4) & 1 | (input >> (2 + (input >> 4)) & 1) << 1);
    let signal = |wanted| circuit.nets().iter().find(|&(name, _)| name == wanted).unwrap().1;
    assert_eq!(signal("u[0].n"), signal("y[1]"));
}

#[test]
fn a_connection_of_another_width_is_cut_or_extended_with_a_warning() {
    let text = "module m(input signed [1:0] a, output [4:0] y, output z); pass u(a, y), v(a, z); endmodule
        module pass(input [2:0] i, output signed [2:0] o); assign o = i; endmodule";
    let (netlist, remarks) = try_read("f.v", text, &Default::default()).unwrap();
    assert_computes(&netlist.circuit, |a| [0, 0b100001, 0b011110, 0b111111][a as usize]);
    assert_eq!(remarks.matches("not as wide as its port").count(), 1, "{remarks}");
}

#[test]
fn an_inout_is_an_output_if_it_is_driven() {
    let text = "module m(inout p, q, input a); link u(p, q, a); endmodule
        module link(inout from, to, input a); assign to = from & a; endmodule";
    let circuit = circuit("f.v", text);
    assert_eq!([names(circuit.inputs()), names(circuit.outputs()), column(&circuit, 0)], ["a p", "q", "0001"]);
}

#[test]
fn attributes_timing_and_unused_wires_leave_no_trace() {
    let text = r#"`timescale 1 ns / 10 ps (* top, src = "a*)b" *) module m((* k *) input a, output y); // endmodule
        wire [99:0] unused; /* assign y = a; */ specparam t = 1.5;
        specify (a *> y) = (0.1, t); if (a == 1'b1) (a => y) = 1; $setup(a, posedge a, 1); endspecify
        assign #(t) y = (* keep *) ~a;
        initial $sdf_annotate("m.sdf");
        endmodule : m"#;
    let (netlist, remarks) = try_read("f", text, &Default::default()).unwrap();
    assert_eq!(
        (std::sync::Arc::unwrap_or_clone(netlist.circuit), remarks.as_str()),
        (module("input a, output y", "assign y = ~a;"), "")
    );
}

#[test]
fn the_top_is_the_module_that_no_other_instantiates() {
    let spare = "module spare(input a, output y); assign y = a; endmodule\n";
    let design = "module design(input a, output y); not (n, a); not (y, n); endmodule\n";
    let vivado = "`ifndef GLBL\n`define GLBL\nmodule glbl(); tri1 p; initial begin #(100) x = 0; end endmodule\n`endif";
    let top = |file, text: String| {
        let (netlist, remarks) = try_read(file, text, &Default::default()).unwrap();
        (netlist.circuit.name().to_owned(), remarks.contains("choose with `--top NAME`"))
    };
    assert_eq!(top("f.v", [design, vivado].concat()), ("design".into(), false));
    assert_eq!(top("f.v", [spare, design].concat()), ("spare".into(), true));
    assert_eq!(top("design.v", [spare, design].concat()), ("design".into(), true));

    let with_bench = format!("{design}module bench; reg a; initial forever #1 a = ~a; design d(a, y); endmodule");
    assert_refused("f.v", with_bench.clone(), &Default::default(), "a statement that waits for a delay");
    let options = ReadOptions { top: Some("design".into()), ..Default::default() };
    assert_eq!(column(&circuit_with("f.v", with_bench, &options), 0), "01");
}

#[test]
fn an_empty_module_is_a_black_box() {
    let text = "module m(input a, output y); ram u(.d({a, 1'b1}), .q(y)); endmodule
        module ram(input [1:0] d, output q); endmodule";
    assert_refused("f.v", text, &Default::default(), "`ram` is a black box");
    let cut = circuit_with("f.v", text, &ReadOptions { cut_boxes: true, ..Default::default() });
    assert_eq!([names(cut.inputs()), names(cut.outputs())], ["a y", "y u.d[0] a"]);
}
