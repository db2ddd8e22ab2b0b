//! `convert`, files as people have them, and the way from Verilog.

use circ2lp_testkit::{abc, peer};

use crate::support::Scratch;

#[test]
fn abc_finds_ports_and_latches_kept_in_every_format() {
    let Some(_) = peer("berkeley-abc") else { return };
    let scratch = Scratch::new();
    for (name, proof) in [("multiplier", "cec"), ("counter", "dsec")] {
        for format in ["blif", "bench", "aag", "aig", "gates", "bench.gz"] {
            let converted = scratch.run(&format!("convert circuits/{name}.blif -o middle.{format}")).ok();
            assert_eq!(converted.stderr, "");
            scratch.run(&format!("convert middle.{format} -o back.blif")).ok();
            let (original, back) = (scratch.path(&format!("circuits/{name}.blif")), scratch.path("back.blif"));
            let printed = abc(&format!("{proof} {} {}", original.display(), back.display())).unwrap();
            assert!(printed.contains("Networks are equivalent"), "{name} through {format}: {printed}");
        }
    }
}

#[test]
fn abc_reads_aiger_whose_outputs_repeat() {
    let scratch = Scratch::new();
    scratch.write("twice.gates", "input a b\noutput y a y\ny = a & b");
    scratch.run("convert twice.gates -o twice.aig").ok();
    scratch.run("convert twice.aig --to gates").ok().prints("output y a y");
    let Some(printed) = abc(&format!("read {}; print_stats", scratch.path("twice.aig").display())) else { return };
    assert!(printed.contains("i/o =    2/    3"), "{printed}");
}

#[test]
fn a_program_converts_to_a_netlist_with_the_same_answers() {
    let scratch = Scratch::new();
    scratch.run("convert circuits/pm4.pseudo --optimize -o pm4.bench").ok();
    let counts = |file: &str| scratch.run(&format!("sim {file} --exhaustive")).ok().prints("37").stdout;
    assert_eq!(counts("pm4.bench"), counts("circuits/pm4.gates"));
}

#[test]
fn convert_needs_a_format_and_warns_of_renamed_ports() {
    let scratch = Scratch::new();
    scratch.write("kept.txt", "as it was");
    scratch.run("convert circuits/adder.blif -o kept.txt").exits(2).says("--to FORMAT");
    scratch.run("convert circuits/adder.blif").exits(2).says("--to FORMAT");
    scratch.write("bad.gates", "output y");
    scratch.run("convert bad.gates --to blif -o kept.txt").exits(2).says("bad.gates:1:8");
    assert_eq!(scratch.read("kept.txt"), "as it was");

    scratch.write("odd.gates", "input \"a(0)\"\noutput y\ny = !\"a(0)\"");
    scratch.run("convert odd.gates --to BENCH").ok().prints("y = NOT(a_0_)").says("`a(0)` is now `a_0_`");
}

#[test]
fn the_lp_is_the_same_however_the_file_arrives() {
    let scratch = Scratch::new();
    for format in ["blif", "bench", "aag", "aig", "gates"] {
        scratch.run(&format!("convert circuits/counter.blif -o c.{format}")).ok();
        let clean = scratch.run(&format!("c.{format}")).ok().stdout;
        let ways = [
            "circ2lp - < FILE",
            "gzip -c FILE | circ2lp -",
            "cp FILE bare && circ2lp bare",
            "gzip -c FILE > FILE.GZ && circ2lp FILE.GZ",
        ];
        for way in ways {
            assert_eq!(
                scratch.shell(&way.replace("FILE", &format!("c.{format}"))).ok().stdout,
                clean,
                "{way}: {format}"
            );
        }
    }
}

#[test]
fn an_endless_input_is_refused() {
    Scratch::new().shell("yes '.names a b' | circ2lp -").exits(2).says("may never end");
}

const VERILOG: &str = "
module step(input [3:0] x, input up, output [3:0] y);
  assign y = up ? x + 4'd1 : x - 4'd1;
endmodule
module top(input clk, input clear, input enable, input up, output reg [3:0] q);
  wire [3:0] next;
  step unit(q, up, next);
  initial q = 4'd9;
  always @(posedge clk RESET) if (clear) q <= 4'd2; else if (enable) q <= next;
endmodule";

/// Without `dffunmap` Yosys writes its flip-flop cells, and leaves out their initial values.
#[test]
fn verilog_behaves_as_written_after_yosys() {
    let Some(_) = peer("yosys") else { return };
    let scratch = Scratch::new();
    // Clear, enable and up in each cycle.
    let cycles = [[0, 1, 1], [0, 0, 1], [0, 1, 0], [1, 0, 0], [0, 1, 0], [0, 1, 0], [0, 1, 0], [0, 0, 0]];
    let inputs = cycles.iter().enumerate().map(|(at, [clear, enable, up])| {
        format!(" --input clk@{at}=0,clear@{at}={clear},enable@{at}={enable},up@{at}={up}")
    });
    let inputs: String = inputs.collect();
    let flows = [
        ("", "-flatten; async2sync; dffunmap; write_blif", ""),
        ("or posedge clear", "-flatten; async2sync; dffunmap; write_blif", ""),
        ("", "; write_blif", "--input q@0=9"),
        ("or posedge clear", "; write_blif", "--input q_state@0=9"),
        ("", "; write_blif -icells -gates -conn -cname -attr -param -impltf", "--input q@0=9"),
    ];
    for (reset, flow, initial) in flows {
        scratch.write("top.v", VERILOG.replace("RESET", reset));
        scratch.shell(&format!("yosys -q -p 'read_verilog top.v; synth -top top {flow} top.blif'")).ok();
        let printed = scratch.run(&format!("sim top.blif --frames 8 {inputs} {initial}")).ok().stdout;
        let values: Vec<&str> =
            printed.lines().filter_map(|line| line.split('=').nth(1)?.split_whitespace().next()).collect();
        let while_cleared = if reset.is_empty() { "9" } else { "2" };
        assert_eq!(values, ["9", "10", "10", while_cleared, "2", "1", "0", "15"], "{reset} {flow}:\n{printed}");
    }
}
