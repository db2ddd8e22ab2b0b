//! Verilog, cell libraries, PLA and the choice of the top model, through the commands.

use circ2lp_testkit::peer;

use crate::support::Scratch;

const MULTIPLIER: &str = "module times #(parameter W = 2) (input signed [W-1:0] a, b, output signed [2*W-1:0] p);
  assign p = a * b;
endmodule
";

#[test]
fn verilog_works_in_every_command() {
    let scratch = Scratch::new();
    scratch.write("times.v", MULTIPLIER);
    let ran = scratch.run("sim times.v -D W=4 --input a=-3,b=5").ok().prints("p = -15");
    assert_eq!(ran.stderr, "");
    scratch.run("solve times.v -D W=4 --integer --minimize p").ok().prints("-56");
    for command in ["times.v -o out.lp", "stats times.v", "check times.v", "convert times.v -o out.sv.gz"] {
        scratch.run(command).ok();
    }
    scratch.run("equiv times.v out.sv.gz").ok();
    scratch.run("convert times.v -D W=3 -o flat.v").ok();
    scratch.run("equiv times.v flat.v -D W=3").ok().says("warning: `-D W` is neither");
    scratch.run("times.v -D N=4").exits(2).says("its parameters are: `W`");
}

#[test]
fn the_name_the_content_or_from_tells_the_format() {
    let scratch = Scratch::new();
    for (text, names, format) in
        [(MULTIPLIER, ["f.vg", "F.V", "f.txt"], "verilog"), (".i 1\n.o 1\n1 1\n", ["f.pla", "F.PLA", "f.txt"], "pla")]
    {
        scratch.write("wrong.blif", text);
        scratch.run("stats wrong.blif").exits(2).says(&format!("--from {format}"));
        let expected = scratch.run(&format!("convert wrong.blif --from {format} --to aag")).ok().stdout;
        for name in names {
            scratch.write(name, text);
            assert_eq!(scratch.run(&format!("convert {name} --to aag")).ok().stdout, expected);
        }
    }
    scratch.run("convert f.vg -o out.pla").exits(2).says("pla is read, but not written");
}

const DESIGN: &str =
    "module top(input clk, rst, arst_n, en, input [3:0] a, b, output reg [4:0] sum = 5, output reg lt = 0,
    output [1:0] k);
  reg [1:0] state = 1;
  assign k = state ^ a[b[1:0] +: 1];
  always @(posedge clk) if (rst) sum <= 0; else if (en) sum <= sum + a - b;
  always @(posedge clk or negedge arst_n) if (!arst_n) lt <= 0; else lt <= $signed(a) < $signed(b);
  always @(posedge clk) case (state) 0: state <= a[1:0]; 1: state <= 2; default: state <= b[1:0]; endcase
endmodule
";

#[test]
fn each_flow_of_yosys_gives_the_circuit_of_its_source() {
    let (Some(_), Some(_)) = (peer("yosys"), peer("berkeley-abc")) else { return };
    let scratch = Scratch::new();
    scratch.write("design.v", DESIGN);

    let flows = [
        "synth; write_verilog plain.v; write_verilog -noexpr cells.v; abc -lut 4; write_verilog luts.v",
        "synth_ice40; write_verilog ice40.v; write_blif -gates -param -attr ice40.eblif",
        "synth_xilinx -noclkbuf; write_verilog xilinx.v; write_blif -param -cname xilinx.eblif",
    ];
    for flow in flows {
        scratch.shell(&format!("yosys -q -p 'read_verilog design.v; {flow}'")).ok();
        for file in flow.split([' ', ';']).filter(|word| word.contains('.')) {
            scratch.run(&format!("equiv design.v {file} --frames 3")).ok();
        }
    }
}
