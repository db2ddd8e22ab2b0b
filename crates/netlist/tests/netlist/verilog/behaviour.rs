//! Procedural code, memories and `generate`, where random code does not reach.

use circ2lp_design::{Design, Trigger};
use circ2lp_netlist::{ReadOptions, read};
use circ2lp_source::Input;
use circ2lp_testkit::Remarks;

use super::{assert_computes, design, module, net_names, registers};
use crate::{assert_refused, circuit, column, names, timing, try_read, try_unroll, value};

#[test]
fn a_state_machine_keeps_its_name_and_its_encoding() {
    let items = "reg [1:0] state;
        always @(posedge clk)
          if (rst) state <= 0;
          else case (state) 0: if (go) state <= 1; 1: state <= 2; 2: state <= 3; 3: state <= 0; endcase
        assign done = state == 3;";
    let circuit = module("input clk, rst, go, output done", items);
    assert_eq!(names(circuit.inputs()), "clk rst go state[0] state[1]");
    assert_computes(&circuit, |input| {
        let (rst, go, state) = (input >> 1 & 1, input >> 2 & 1, input >> 3);
        let next = if rst == 1 {
            0
        } else if state == 0 {
            go
        } else {
            (state + 1) % 4
        };
        u64::from(state == 3) | next << 1
    });
}

#[test]
fn a_latch_is_inferred_only_where_a_way_leaves_a_bit_unassigned() {
    let ports = "input [1:0] s, input d, output reg y";
    for complete in [
        "case (s) 0, 3: y = d; 1: y = 0; 2: y = 1; endcase",
        "casez (s) 2'b1?: y = d; 2'b?1: y = 0; 2'b00: y = 1; endcase",
        "if (s == 0) y = d; else if (s > 1) y = 0; else if (s[0]) y = 1;",
        "(* full_case *) case (s) 0: y = d; 1: y = 1; endcase",
        "case (s) // synopsys full_case\n0: y = d; 1: y = 1; endcase",
        "unique case (s) 0: y = d; endcase",
        "begin : b reg t; y = 0; if (d) t = s[0]; if (d) y = t; end",
    ] {
        let (design, remarks) = design(ports, &format!("always @* {complete}"));
        assert!(design.registers.is_empty() && !remarks.contains("latch"), "{complete}: {remarks}");
    }
    for incomplete in
        ["if (s == 2) y = d;", "case (s) // not full_case\n2: y = d; endcase", "if (s == 2) y = d; else y = y;"]
    {
        let (design, remarks) = design(ports, &format!("always @* {incomplete}"));
        assert!(remarks.contains("`y` of `m` is a latch") && remarks.contains('^'), "{remarks}");
        assert_computes(&design.circuit, |input| 3 * (input >> if input & 3 == 2 { 2 } else { 3 } & 1));
    }
    assert_eq!(design(ports, "always_latch if (s[0]) y <= d;").1.matches("warning").count(), 0);
}

#[test]
fn a_full_case_keeps_what_was_assigned_before_it() {
    let circuit =
        module("input [1:0] s, output reg y", "always @* begin y = 1; priority case (s) 1: y = 0; endcase end");
    assert_eq!(column(&circuit, 0), "1011");
}

#[test]
fn where_simulation_and_synthesis_differ_there_is_a_warning() {
    for (items, expected) in [
        ("always @(a) y = a & b;", "2:21: `b` is not in its block's list"),
        ("reg t; always @* begin y = t; t = a; end", "2:28: `t` is read before its block assigns it"),
        ("always @* y = a ? b : 1'bx;", "2:23: this can give x"),
        ("assign y = a ? b : 1'bx;", "2:20: this can give x"),
        ("reg m [0:1]; always @* y = m[a];", "`m[1]` of `m` is never assigned"),
        ("if (0) assign y = a;", "`y` of `m` is never assigned"),
        ("assign y = a; initial $warning(\"odd\");", "`$warning` is reached: \"odd\""),
    ] {
        let remarks = design("input a, b, output logic y", items).1;
        assert!(remarks.contains(expected), "{items}: {remarks}");
    }
    assert_eq!(column(&module("input a, b, output reg y", "always @* y = a ? b : 1'bx;"), 0), "0001");
    assert_eq!(
        column(&module("input a, output reg y", "always @* case (a) 1'bx: y = 1; default: y = a === 1'bx; endcase"), 0),
        "00"
    );
}

#[test]
fn only_a_variable_whose_old_value_is_read_is_a_register() {
    let items = "integer i; reg [1:0] t, count;
        always @(posedge c) begin t = 0; for (i = 0; i < 3; i = i + 1) t = t + d[i]; q <= t; end
        always @(negedge c) begin : b reg flip; flip = !flip; for (i = 0; i < 1; i = i + 1) count = count + flip; end";
    let design = design("input c, input [2:0] d, output reg [1:0] q", items).0;
    assert_eq!(registers(&design), "q[0] q[1] b.flip count[0] count[1]");
    assert_eq!(timing(&design)[2], (None, Some(Trigger::FallingEdge), Some("c")));
}

#[test]
fn a_reset_may_come_last_in_its_block() {
    let ports = "input c, r, d, output reg q";
    let first = module(ports, "always @(posedge c, negedge r) if (!r) q <= 1; else q <= d;");
    let (last, _) = design(
        ports,
        "always @(negedge r, posedge c) begin case (d) 0: q <= 0; 1: q <= 1; endcase if (!r) q <= 1; end",
    );
    assert_eq!(timing(&last), [(None, Some(Trigger::RisingEdge), Some("c"))]);
    assert_computes(&last.circuit, |input| value(&first, input));
}

#[test]
fn constants_come_from_functions_strings_and_real_numbers() {
    let items = "function automatic integer factorial(input integer n); factorial = n < 2 ? 1 : n * factorial(n - 1); endfunction
        function real half(input real x); half = x / 2; endfunction
        localparam MODE = \"fast\", RATE = 1.5e3, LATER = FIRST + 1, FIRST = 6;
        localparam integer ROUNDED = 2.5;";
    for (expression, expected) in [
        ("factorial(5)", 120),
        ("MODE == \"fast\"", 1),
        ("RATE / 100", 15),
        ("ROUNDED", 3),
        ("LATER", 7),
        ("$rtoi(half(9))", 4),
        ("$clog2($rtoi($ceil($sqrt(RATE))))", 6),
        ("1 / 2 + 0.25 > 0.5", 0),
        ("-1.5", 0xfe),
    ] {
        assert_eq!(
            value(&module("output [7:0] y", &format!("{items} assign y = {expression};")), 0),
            expected,
            "{expression}"
        );
    }
    let passed = "module m(output [7:0] y); k #(0.75, '1) u(y); endmodule
        module k #(parameter real R = 0, parameter [3:0] B = 0) (output [7:0] y); assign y = R * 8 + B; endmodule";
    assert_eq!(value(&circuit("f.v", passed), 0), 21);
}

#[test]
fn generate_blocks_have_the_standard_names() {
    let text = "module m #(N = 2) (input [1:0] a, output y);
          genvar i;
          for (i = 0; i < N; i = i + 1) begin : stage
            wire w;
            if (i == 0) begin : first k u(a[i], w); defparam u.FLIP = 1; end else k u(stage[i - 1].w & a[i], w);
          end
          case (N) 1: ; 2: if (N > 1) begin wire v = m.stage[N - 1].w; end endcase
          assign y = genblk2.v;
          defparam stage[0].first.u.SPARE = 1;
        endmodule
        module k #(FLIP = 0, SPARE = 0) (input i, output o); wire n = i ^ FLIP[0]; assign o = n; endmodule";
    let circuit = circuit("f.v", text);
    assert_eq!(column(&circuit, 0), "0010");
    for name in ["stage[1].w", "stage[0].first.u.n", "stage[1].genblk1.u.n", "genblk2.v"] {
        assert!(net_names(&circuit).contains(&name), "{name} in {:?}", net_names(&circuit));
    }
}

#[test]
fn a_module_may_contain_a_smaller_copy_of_itself() {
    let text = "module m #(N = 5) (input [N-1:0] a, output y);
        if (N == 1) assign y = a; else begin wire p, q; m #(N / 2) l(a[N/2-1:0], p); m #(N - N / 2) h(a[N-1:N/2], q); assign y = p ^ q; end
        endmodule";
    assert_computes(&circuit("f.v", text), |input| u64::from(input.count_ones() % 2));
}

#[test]
fn an_error_counts_where_constants_lead_to_it() {
    let text = |items| format!("module m #(N = 1) (input a, output y); assign y = a;\n{items}\nendmodule");
    for reached in ["if (N < 2) $error(\"small\");", "initial if (N < 2) begin $display(a); $fatal(1, \"small\"); end"]
    {
        assert_refused("f.v", text(reached), &Default::default(), "is reached: \"small\"");
    }
    for passed in ["if (N > 2) $error(\"large\");", "always @* if (a) $error(\"high\"); else $display(\"%d\", $time);"]
    {
        assert_eq!(column(&circuit("f.v", text(passed)), 0), "01");
    }
}

#[test]
fn text_after_translate_off_is_passed_over() {
    for (off, on) in [
        ("// synopsys translate_off\n", "// synopsys translate_on\n"),
        ("/* synthesis translate_off */", "/*pragma translate_on*/"),
    ] {
        let items = format!("assign y = ~a; {off} assign y = 1'b0; `include \"none.vh\" `UNKNOWN {on}");
        assert_eq!(column(&module("input a, output y", &items), 0), "10");
    }
}

#[test]
fn a_memory_has_a_register_for_each_bit_and_may_have_several_ports() {
    let items = "reg [1:0] m [2:3]; initial begin m[2] = 1; m[3] = 2; end
        always @(posedge c) if (w) m[{1'b1, a}] <= 3;
        always @(posedge c) m[3][0] <= a;
        assign y = m[a + 2];";
    let design = design("input c, w, a, output [1:0] y", items).0;
    assert_eq!(registers(&design), "m[3][0] m[3][1] m[2][0] m[2][1]");
    assert_eq!(value(&try_unroll(&design, 1).unwrap(), 0b100), 2);
    assert_computes(&design.circuit, |input| {
        let (w, a, high, low) = (input >> 1 & 1, input >> 2 & 1, input >> 3 & 3, input >> 5);
        let written = |word, address| if w == 1 && a == address { 3 } else { word };
        [low, high][a as usize] | (written(high, 1) & 2 | a) << 2 | written(low, 0) << 4
    });
}

fn with_memory_file(call: &str, content: &str) -> circ2lp_source::Result<Design> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("words.txt"), content).unwrap();
    let text = format!(
        "module m(input [1:0] a, output [7:0] y); reg [7:0] m [3:0]; initial {call}; assign y = m[a]; endmodule"
    );
    let input = Input { path: Some(folder.path().join("f.v")), ..Input::from_bytes("f.v", text) };
    read(input, None, &ReadOptions::default(), &Remarks::default().context())
}

#[test]
fn a_file_fills_a_memory() {
    for (call, content, words) in [
        ("$readmemh(\"words.txt\", m)", "1f // first\n2 /* 3 */ @3 a_b", [0x1f, 2, 0, 0xab]),
        ("$readmemb({\"words\", \".txt\"}, m, 2, 0)", "11 100 1 1", [1, 4, 3, 0]),
    ] {
        let design = with_memory_file(call, content).unwrap();
        assert!(design.registers.is_empty());
        assert_computes(&design.circuit, |address| words[address as usize]);
    }
    let refusal = |call, content| with_memory_file(call, content).unwrap_err().to_string();
    assert!(refusal("$readmemh(\"words.txt\", m)", "1\n2g").contains("words.txt:2:1: expected a hexadecimal number"));
    assert!(refusal("$readmemh(\"other.txt\", m)", "").contains("there is no file other.txt"));
}

#[test]
fn a_table_gives_0_outside_its_range() {
    let items = "reg [3:0] m [2:5]; initial for (int k = 2; k < 6; k++) m[k] = 3 * k; assign y = m[i];";
    let circuit = module("input signed [4:0] i, output [3:0] y", items);
    assert_computes(&circuit, |i| if (2..6).contains(&i) { 3 * i } else { 0 });
}

#[test]
fn a_wider_port_gets_the_carry_and_a_warning_that_tools_differ() {
    let text = "module s(input [2:0] x, output [2:0] o); assign o = x; endmodule
        module port(input [1:0] a, b, output [2:0] y); s u(.x(a + b), .o(y)); endmodule";
    let (design, remarks) = try_read("f.v", text, &Default::default()).unwrap();
    assert_eq!(value(&design.circuit, 0b0111), 4);
    assert!(remarks.contains("Icarus 11 and Yosys 0.23"), "{remarks}");
}

#[test]
fn an_open_input_takes_its_default() {
    let text = "module m(input a, output y); k u(.i(a), .o(y)); endmodule
        module k(input i, input flip = 1, output o); assign o = i ^ flip; endmodule";
    assert_eq!(column(&circuit("f.v", text), 0), "10");
}

#[test]
fn the_index_of_a_target_sees_a_blocking_assignment() {
    for sign in ["=", "<="] {
        let items = format!("reg i; always @(posedge c) begin i = a; q[i] {sign} 1; end");
        let design = design("input c, a, output reg [1:0] q", &items).0;
        assert_eq!(registers(&design), "q[0] q[1]");
        assert_computes(&design.circuit, |input| input >> 2 | (input >> 2 | 1 << (input >> 1 & 1)) << 2);
    }
}

#[test]
fn a_static_variable_that_a_simulator_would_keep_gets_a_warning() {
    let remarks = |lifetime, body| {
        let items = format!("function {lifetime} f(input x); {body} f = k; endfunction assign y = f(a) | f(a);");
        design("input a, output y", &items).1
    };
    assert!(remarks("", "reg k = 0; k = k ^ x;").contains("`k` is static"));
    assert!(remarks("", "reg k; k = k ^ x;").contains("`k` is read before this call assigns it"));
    for (lifetime, body) in [("automatic", "reg k = 0; k = k ^ x;"), ("", "reg k = 0;"), ("", "reg k; k = x;")] {
        assert_eq!(remarks(lifetime, body), "", "{body}");
    }
}

#[test]
fn odd_statements_are_refused() {
    for (items, expected) in [
        ("always @* @) ;", "expected `(`"),
        ("assign y = $size(a, 32'sh80000000);", "fewer dimensions"),
        ("task t; y = 1; endtask always @* assert (a) else t;", "a call in an assertion's action"),
        ("always @* begin : b assert (a) else disable b; y = 1; end", "a jump in an assertion's action"),
        ("always @* assert (a) assert (!a);", "an assertion in an assertion's action"),
    ] {
        assert_refused(
            "f.v",
            format!("module m(input a, output logic y); {items} endmodule"),
            &Default::default(),
            expected,
        );
    }
}
