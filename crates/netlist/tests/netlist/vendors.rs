//! Netlists as Vivado and Quartus write them, and user-defined primitives.

use circ2lp_netlist::ReadOptions;

use crate::{assert_refused, circuit, circuit_with, column, names, try_read, unrolled, value};

const INVERTER: &str = "module inv(a, y); input a; output y; wire n;
    LUT1 #(.INIT(2'h1)) l(.I0(a), .O(n)); OBUF o(.I(n), .O(y)); endmodule\n";

#[test]
fn embedded_models_yield_to_built_in_cells_and_are_not_the_top() {
    let models = "`celldefine
        module OBUF(O, I); output O; input I; tri0 off = glbl.GTS; bufif0 (O, I, off); endmodule
        module PLL(output O, input I); always @(I) #1 force O = I; endmodule
        module VCC(output P); assign P = 1; endmodule
        `endcelldefine\n";
    for text in [[INVERTER, models].concat(), [models, INVERTER].concat()] {
        let (design, remarks) = try_read("f.v", text, &Default::default()).unwrap();
        assert_eq!((column(&design.circuit, 0).as_str(), remarks.as_str()), ("10", ""));
    }
}

#[test]
fn a_designs_own_module_wins_over_a_built_in_cell() {
    for own in [
        "module OBUF(output reg O, input I); always @* O = !I; endmodule",
        "`celldefine\nmodule OBUF(output O, input I); not (O, I); endmodule",
        "`celldefine\nmodule OBUF(output reg O, input I, input other); always @* O = !I; endmodule",
    ] {
        assert_eq!(column(&circuit("f.v", [INVERTER, own].concat()), 0), "01", "{own}");
    }
}

fn with_primitive(ports: &str, rows: &str) -> String {
    format!(
        "primitive p({ports} table {rows} endtable endprimitive
        module m(input a, b, s, output y); p #1 (y, a, b, s); endmodule"
    )
}

#[test]
fn a_primitive_is_its_table() {
    let rows = "1?0:1; 0 b 0 : 0; ? 1 1 : 1; ?01:0; 11x:1; x?0:x;";
    for ports in ["o, a, b, s); output o; input s, b, a;", "output o, input a, b, s);"] {
        assert_eq!(column(&circuit("f.v", with_primitive(ports, rows)), 0), "01010011");
    }
    let ports = "output o, input a, b, s);";
    for (ports, rows, expected) in [
        (ports, "1??:1;", "the unknown value `x` reaches output `y`"),
        (ports, "1??:1; ?1?:0;", "an earlier row gives another output"),
        (ports, "1?:1;", "for 3 inputs"),
        ("output reg o, input a, b, s);", "r??:?:1;", "holds a state"),
        ("input a, output o, input b, s);", "???:1;", "one output, then its inputs"),
    ] {
        assert_refused("f.v", with_primitive(ports, rows), &Default::default(), expected);
    }
}

fn hidden(defparams: &str) -> String {
    format!("// synopsys translate_off\n{defparams}\n// synopsys translate_on\n")
}

#[test]
fn a_hidden_defparam_counts_for_a_cell_and_not_for_a_module() {
    let text = format!(
        "module m(input a, output y, z); LUT1 l(.I0(a), .O(y)); inner i(z);\n{}endmodule
        module inner(output z); parameter FAST = 0; assign z = FAST; endmodule",
        hidden("defparam l.INIT = 2'b01; defparam i.FAST = 1; initial $sdf_annotate(\"m.sdo\");")
    );
    let circuit = circuit("f.v", text);
    assert_eq!([column(&circuit, 0), column(&circuit, 1)], ["10", "00"]);
}

/// Adds two bits and a carry, and drives the sum through a pad.
fn quartus_adder() -> String {
    format!(
        "module m(a, b, c, y, carry); input a, b, c; output y, carry; wire gnd = 0, vcc = 1; tri1 devoe;
        cycloneive_io_ibuf \\a~input (.i(a), .ibar(gnd), .o(ai));
        cycloneive_lcell_comb add(.dataa(ai), .datab(b), .datac(gnd), .datad(vcc), .cin(c), .combout(s), .cout(carry));
        {}cycloneive_io_obuf \\y~output (.i(s), .oe(vcc), .seriesterminationcontrol(16'b0), .devoe(devoe), .o(y), .obar());
        endmodule",
        hidden("defparam add.lut_mask = 16'h96E8;\ndefparam add.sum_lutc_input = \"cin\";")
    )
}

#[test]
fn quartus_cells_are_built_in_and_win_over_rough_models() {
    let folder = tempfile::tempdir().unwrap();
    let models = "module cycloneive_io_ibuf(output o, input i, ibar); assign ibar = ibar, o = i; endmodule
        module cycloneive_lcell_comb(output reg combout); always @* combout = 0; endmodule";
    std::fs::write(folder.path().join("models.v"), models).unwrap();
    for libraries in [vec![], vec![folder.path().join("models.v")]] {
        let circuit = circuit_with("m.vo", quartus_adder(), &ReadOptions { libraries, ..Default::default() });
        for input in 0..8u64 {
            assert_eq!(value(&circuit, input), u64::from(input.count_ones()));
        }
    }
    assert_refused("m.vo", quartus_adder().replace("lut_mask", "other"), &Default::default(), "lacks its parameter");
}

#[test]
fn an_adaptive_cell_adds_and_has_a_seventh_input() {
    let text = "module m(input a, b, c, d, e, f, g, output y, s, carry);
        cyclonev_lcell_comb #(.lut_mask(64'hF0F0_CCCC_F0F0_F0F0), .extended_lut(\"on\"))
            l(.dataa(a), .datab(b), .datac(c), .datad(d), .datae(e), .dataf(f), .datag(g), .combout(y));
        cyclonev_lcell_comb #(.lut_mask(64'h0000_00FF_0000_FF00)) add(.datad(d), .dataf(f), .cin(a), .sumout(s), .cout(carry));
        endmodule";
    let circuit = circuit("m.vo", text);
    for input in 0..128 {
        let [a, b, c, d, e, f, g] = std::array::from_fn(|bit| input >> bit & 1);
        assert_eq!(value(&circuit, input), [c, g, b, g][(2 * f + e) as usize] | (a + d + f) << 1);
    }
}

#[test]
fn the_controls_of_a_quartus_flip_flop_have_their_order() {
    let text = "module m(input d, other, load, clear, on, set_n, reset_n, output q);
        dffeas #(.power_up(\"high\")) r(.clk(1'b0), .d(d), .asdata(other), .sload(load), .sclr(clear), .ena(on),
            .prn(set_n), .clrn(reset_n), .q(q));
        endmodule";
    let circuit = unrolled("m.vo", text, 2);
    assert_eq!(names(circuit.outputs()), "q@0 q@1");
    for input in 0..128u64 {
        let [d, other, load, clear, on, set_n, reset_n] = std::array::from_fn(|bit| input >> bit & 1 == 1);
        let clocked = !on || !clear && if load { other } else { d };
        let expected = [reset_n, reset_n && (!set_n || clocked)].map(u64::from);
        assert_eq!(value(&circuit, input | 0b110_0000 << 7), expected[0] | expected[1] << 1, "{input:07b}");
    }
}

#[test]
fn yosyss_models_give_memories_and_multipliers() {
    let Some(yosys) = circ2lp_testkit::peer("yosys") else { return };
    let models = yosys.canonicalize().unwrap().with_file_name("../share/yosys/xilinx/cells_sim.v");
    let options = ReadOptions { libraries: vec![models], ..Default::default() };
    let text = "module m(input [4:0] a, input d, we, clk, output y);
        RAM32X1S #(.INIT(32'h8)) r(.O(y), .A0(a[0]), .A1(a[1]), .A2(a[2]), .A3(a[3]), .A4(a[4]), .D(d), .WE(we), .WCLK(clk));
        endmodule";
    let memory = crate::unrolled_with("m.v", text, &options, 2);
    assert_eq!(value(&memory, 3 | 3 << 8), 0b11);
    assert_eq!(value(&memory, 0b11 << 5 | 9 | 9 << 8), 0b10);
    let text = "module m(input [17:0] a, b, output [35:0] p); MULT18X18 u(.A(a), .B(b), .P(p)); endmodule";
    assert_eq!(value(&circuit_with("m.v", text, &options), 1234 << 18 | 567), 1234 * 567);
}

#[test]
fn a_broken_file_in_a_module_folder_matters_only_if_its_module_is_used() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("pll.v"), "module pll(output y);\n`include \"gone.vh\"\nendmodule").unwrap();
    let options = ReadOptions { module_folders: vec![folder.path().into()], ..Default::default() };
    let text = |is_used: u8| format!("module m(output y); if ({is_used}) pll p(y); else assign y = 1; endmodule");
    assert_eq!(column(&circuit_with("m.v", text(0), &options), 0), "1");
    assert_refused("m.v", text(1), &options, "there is no file gone.vh");
}

#[test]
fn a_librarys_behavioural_model_yields_to_the_built_in_cell() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("models.v");
    std::fs::write(&path, "module OBUF(output reg O, input I); always @* O = 0; endmodule").unwrap();
    let options = ReadOptions { libraries: vec![path], ..Default::default() };
    assert_eq!(column(&circuit_with("f.v", INVERTER, &options), 0), "10");
}
