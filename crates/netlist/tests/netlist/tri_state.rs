//! Buses, pulls and released pads, against what they should compute and against Icarus Verilog.

use std::fs;
use std::process::Command;

use circ2lp_circuit::Circuit;
use circ2lp_netlist::{ReadOptions, Undriven};
use circ2lp_testkit::{peer, run};
use rand::{Rng, RngExt};

use crate::{assert_refused, circuit, circuit_with, column, names, try_read, value};

fn text(items: &str) -> String {
    format!("module m(input a, b, s, output y);\n{items}\nendmodule\n")
}

fn module(items: &str) -> Circuit {
    circuit("f.v", text(items))
}

#[test]
fn a_bus_with_one_driver_on_is_a_multiplexer() {
    for items in [
        "assign y = s ? b : 1'bz; assign y = !s ? a : 1'bz;",
        "bufif1 (y, b, s); bufif0 (y, a, s);",
        "notif1 (y, ~b, s); notif0 (y, ~a, s);",
        "reg r; always @* begin r = 1'bz; if (s) r = b; end assign y = r; bufif0 (y, a, s);",
        "wire t; bufif1 (t, b, s & a); bufif1 (t, b, s & !a); assign y = t; bufif0 (y, a, s);",
        "OBUFT u(.O(y), .I(b), .T(!s)); IOBUF v(.IO(y), .I(a), .T(s), .O());",
        "pad u(y, b, s), v(y, a, !s); endmodule module pad(inout p, input d, e); assign p = e ? d : 1'bz;",
    ] {
        assert_eq!(column(&module(items), 0), "01010011", "{items}");
    }
    assert_eq!(module("bufif1 (y, b, s); bufif0 (y, a, s);").gates().len(), 3);
}

#[test]
fn a_pull_gives_the_value_while_no_driver_is_on() {
    for (items, expected) in [
        ("tri1 power_ok; assign y = a & b;", "00010001"),
        ("tri1 up; tri0 down; assign y = a & up | down;", "01010101"),
        ("tri1 t = s ? a : 1'bz; assign y = t;", "11110101"),
        ("pulldown (y); bufif1 (y, a, s);", "00000101"),
        ("pullup (y); assign y = a ? 1'b0 : 1'bz; assign y = s & !a ? b : 1'bz;", "10100010"),
        ("tri1 t; if (0) assign t = a; assign y = t;", "11111111"),
        ("tri0 off; bufif0 (y, a, off);", "01010101"),
        ("tri1 t; assign t = a; assign y = t;", "01010101"),
        ("pass u(y, ); endmodule module pass(output o, input tri1 i); assign o = i;", "11111111"),
        // The two bits come from one gate, and only the first is pulled up.
        ("tri1 p; tri0 q; assign {q, p} = {2{s ? a : 1'bz}}; assign y = p ^ q;", "11110000"),
    ] {
        assert_eq!(column(&module(items), 0), expected, "{items}");
    }
}

#[test]
fn a_released_inout_is_an_input() {
    for release in ["assign pad = 1'bz;", "wire on = 0; bufif1 (pad, 1'b1, on);", "pullup (pad); assign pad = 1'bz;"] {
        let circuit = circuit("f.v", format!("module top(inout pad, output y); {release} assign y = ~pad; endmodule"));
        assert_eq!((names(circuit.inputs()), names(circuit.outputs())), ("pad".into(), "y".into()), "{release}");
        assert_eq!(column(&circuit, 0), "10");
    }
}

/// Stored certificates name these gates.
#[test]
fn without_a_bus_or_a_pull_a_chosen_z_is_a_plain_value() {
    let options = ReadOptions { undriven: Some(Undriven::Zero), ..Default::default() };
    let pad = circuit_with("f.v", "module top(inout pad, output y); assign pad = 1'bz, y = ~pad; endmodule", &options);
    assert_eq!((names(pad.inputs()), names(pad.outputs())), (String::new(), "pad y".into()));

    let twice = |off| text(&format!("wire [1:0] w; assign y = w[1] & b; assign w = {{2{{~(s ? a : {off})}}}};"));
    let [with_z, with_x] = ["1'bz", "1'bx"].map(|off| circuit_with("f.v", twice(off), &options));
    assert_eq!(with_z, with_x);
}

#[test]
fn only_a_net_that_never_floats_may_be_compared_with_z() {
    for test in [
        "assign y = w === 1'bz;",
        "assign y = $isunknown(w);",
        "reg r; always @* case (w) 1'bz: r = 1; default: r = 0; endcase assign y = r;",
    ] {
        assert_refused("f.v", text(&format!("bufif1 (w, a, s); {test}")), &Default::default(), "a comparison with `z`");
        assert_eq!(column(&module(&format!("bufif1 (w, a, s); bufif0 (w, b, s); {test}")), 0), "00000000");
    }
    assert_refused("f.v", text("assign y = (s ? a : 1'bz) !== 1'bz;"), &Default::default(), "reaches output `y`");
}

#[test]
fn a_bus_that_may_clash_or_float_is_refused() {
    for (items, expected) in [
        ("bufif1 (y, a, s); bufif1 (y, s, b);", "no two drivers are on at once"),
        ("bufif1 (y, a, s); assign y = b;", "net `y` is driven twice"),
        ("bufif1 (a, b, s); assign y = a;", "it is declared as an input"),
        ("bufif1 (y, a, s & b); bufif0 (y, a, s);", "the value `z` of tri-state logic reaches output `y`"),
        ("pullup (y); assign (weak0, weak1) y = a;", "a driver that is no stronger"),
        ("pullup (y); buf (pull0, strong1) (y, a);", "a driver that is no stronger"),
        ("tri1 (weak0, weak1) t = a; assign y = t;", "a driver that is no stronger"),
        ("pullup (y); pulldown (y);", "pulled both up and down"),
        ("wire t; bufif1 (t, y, s); bufif0 (t, a, s); assign y = t;", "combinational cycle"),
        ("bufif1 (y, a);", "an output, an input and an enable"),
    ] {
        assert_refused("f.v", text(items), &Default::default(), expected);
    }
    // The outside may drive it too, so the pull does not settle it.
    let open_drain = "module m(inout p, input a); pullup (p); assign p = a ? 1'b0 : 1'bz; endmodule";
    assert_refused("f.v", open_drain, &Default::default(), "reaches output `p`");
}

#[test]
fn wide_data_stays_out_of_the_proof() {
    let text = "module m(input [15:0] a, b, input [3:0] s, output [15:0] y);
        for (genvar i = 0; i < 16; i++) assign y = s == i ? (i == 3 ? a * b : a + i) : 16'bz;
        endmodule";
    let circuit = circuit("f.sv", text);
    assert_eq!(value(&circuit, 3 << 32 | 200 << 16 | 300), 60_000);
    assert_eq!(value(&circuit, 9 << 32 | 200 << 16 | 300), 309);
}

/// Three nets in a row, each perhaps pulled, whose drivers are on for sets of values of `s`.
fn random_buses(rng: &mut impl Rng) -> String {
    let mut items = String::new();
    for net in 0..3 {
        let kind = ["wire", "tri0", "tri1"][rng.random_range(0..3)];
        items += &format!("{kind} n{net};\n");
        let mut sets = [0u8; 4];
        for select in 0..4 {
            // The last set has no driver.
            let choices = if rng.random_bool(0.7) { 3 } else { 4 };
            sets[rng.random_range(0..choices)] |= 1 << select;
        }
        sets[0] |= u8::from(rng.random_bool(0.1));
        for (driver, set) in sets[..3].iter().enumerate() {
            let is_on = format!("|(4'd{set} & (4'd1 << s))");
            let earlier = format!("n{}", net.max(1) - 1);
            items += &match rng.random_range(0..if net == 0 { 2 } else { 3 }) {
                0 => format!("notif1 (n{net}, d[{driver}], {is_on});\n"),
                1 => format!("assign n{net} = {is_on} ? d[{driver}] : 1'bz;\n"),
                _ => format!("assign n{net} = {is_on} ? {earlier} : 1'bz;\n"),
            };
        }
    }
    format!("module m(input [1:0] s, input [2:0] d, output y);\n{items}assign y = n2;\nendmodule\n")
}

#[test]
fn random_buses_agree_with_icarus() {
    let (Some(iverilog), Some(vvp)) = (peer("iverilog"), peer("vvp")) else { return };
    let (mut rng, folder) = (circ2lp_testkit::rng(1), tempfile::tempdir().unwrap());
    let texts: Vec<String> = (0..100).map(|_| random_buses(&mut rng)).collect();
    let mut bench = format!("module bench; reg [4:0] x; wire [{}:0] y; integer i;\n", texts.len() - 1);
    let mut modules = String::new();
    for (position, text) in texts.iter().enumerate() {
        bench += &format!("m{position} u{position}(x[1:0], x[4:2], y[{}]);\n", texts.len() - 1 - position);
        modules += &text.replacen("module m", &format!("module m{position}"), 1);
    }
    bench += "initial for (i = 0; i < 32; i = i + 1) begin x = i; #1 $display(\"%b\", y); end endmodule\n";
    fs::write(folder.path().join("bench.v"), modules + &bench).unwrap();
    run(Command::new(iverilog).current_dir(&folder).arg("bench.v"));
    let printed = run(Command::new(vvp).current_dir(&folder).arg("a.out"));

    let (mut read, mut clashing, mut floating) = (0, 0, 0);
    for (position, text) in texts.iter().enumerate() {
        let theirs: String = printed.lines().map(|line| char::from(line.as_bytes()[position])).collect();
        match try_read("f.v", text.clone(), &Default::default()) {
            Ok((design, _)) => {
                assert_eq!(column(&design.circuit, 0), theirs, "{text}");
                read += 1;
            }
            Err(error) if error.to_string().contains("driven twice") => clashing += 1,
            Err(error) => {
                assert!(theirs.contains('z'), "{text}{error}");
                floating += 1;
            }
        }
    }
    assert!(read > 30 && clashing > 0 && floating > 0, "{read}, {clashing}, {floating}");
}
