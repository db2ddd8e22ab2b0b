//! Designs in several files, file lists, folders, and `--from yosys`.

use std::fs;

use circ2lp::{Circuit, Context, InputFile, Language, LoadOptions};
use circ2lp_testkit::peer;

use crate::support::Scratch;

/// `y` is `a + STEP + 1`, by way of a header, a second file and a folder of modules.
fn project() -> Scratch {
    let scratch = Scratch::new();
    for folder in ["rtl", "my headers", "lib"] {
        fs::create_dir(scratch.path(folder)).unwrap();
    }
    scratch.write(
        "rtl/top.v",
        "`include \"width.vh\"\nmodule top(input [`W-1:0] a, output [`W-1:0] y); alu u(a, y); endmodule",
    );
    scratch.write("rtl/alu.v", "module alu(input [`W-1:0] a, output [`W-1:0] y); next n(a + `STEP, y); endmodule");
    scratch.write("my headers/width.vh", "`define W 4\n`ifndef STEP\n`define STEP 4'd1\n`endif\n");
    scratch.write("lib/next.v", "module next(input [3:0] a, output [3:0] y); assign y = a + 1; endmodule");
    scratch
}

const FILES: &str = "rtl/top.v rtl/alu.v -I 'my headers' -y lib";

#[test]
fn several_files_are_one_design() {
    let scratch = project();
    scratch.run(&format!("{FILES} -o top.lp")).ok();
    scratch.run(&format!("sim {FILES} --input a=3")).ok().prints("y = 5");
    scratch.run(&format!("sim {FILES} rtl/../rtl/top.v --input a=3")).ok().prints("y = 5");
    scratch.run(&format!("solve {FILES} --set y=0 --integer")).ok().prints("a = 14");
    scratch.write("two.v", "module two(input [3:0] a, output [3:0] y); assign y = a + 2; endmodule");
    scratch.run("equiv rtl/top.v two.v --source rtl/alu.v -I 'my headers' -y lib").ok();

    scratch.run("rtl/top.v rtl/alu.v -y lib").exits(2).says("-I DIR");
    scratch.run("rtl/top.v rtl/alu.v -I 'my headers'").exits(2).says("`next` is not defined").says("-y DIR");
    scratch.run("rtl/top.v top.lp").exits(2).says("goes after -o");
    scratch.run("--encoding compact stats rtl/top.v").exits(2).says("`stats` must come first");
    scratch.run("rtl/top.v rtl/alu.v stats").exits(2).says("`stats` must come first");
    scratch.run("circuits/adder.blif two.v").exits(2).says("is not Verilog");
    scratch.run("circuits/pm4.pseudo two.v").exits(2).says("is not Verilog");
    for read in ["rtl/alu.v", "lib/next.v", "'my headers/width.vh'"] {
        scratch.run(&format!("{FILES} -o {read}")).exits(2).says("is also read");
    }
}

#[test]
fn a_file_list_stands_wherever_a_file_does() {
    let scratch = project();
    scratch
        .write("rtl/design.f", "// the design\n+incdir+none+\"../my headers\" +define+STEP=4'd2\ntop.v\n-f more.f\n");
    scratch.write("rtl/more.f", "/* beside the list,\nor from here */ rtl/alu.v # and\n-y ../lib -sv -F design.f");
    scratch.run("sim rtl/design.f --input a=3").ok().prints("y = 6");
    scratch.run("sim rtl/design.f -D STEP=5 --input a=3").ok().prints("y = 9");
    scratch.run("sim rtl/top.v rtl/design.f --input a=3").ok().prints("y = 6");
    scratch.run("rtl/design.f -o rtl/more.f").exits(2).says("is also read");
    scratch.write("three.v", "module three(input [3:0] a, output [3:0] y); assign y = a + 3; endmodule");
    scratch.run("equiv three.v rtl/design.f").ok();
    scratch.write("cells.f", "${PLACE}/next.v");
    scratch
        .shell("PLACE=lib circ2lp sim rtl/top.v rtl/alu.v -I my* --library cells.f --input a=3")
        .ok()
        .prints("y = 5");
    scratch.write("all.f", "-Imy\" \"headers -v lib/next.v rtl/top.v rtl/alu.v --top-module alu");
    scratch.run("sim all.f --input a=3").ok().prints("y = 5");

    for (list, expected) in [
        ("rtl/top.v\ngone.v", "bad.f:2:1: there is no file gone.v"),
        ("-x rtl/top.v", "has no option `-x`"),
        ("rtl/top.v -y", "expected a name after `-y`"),
        ("// nothing", "names no file"),
        ("$NO_SUCH_PLACE/a.v", "no variable `NO_SUCH_PLACE`"),
        ("+define+=1", "expected a macro's name"),
        ("/* open", "never closed"),
    ] {
        scratch.write("bad.f", list);
        scratch.run("stats bad.f").exits(2).says(expected);
    }
}

#[test]
fn the_library_reads_a_list_from_memory() {
    let context = Context::new().files([
        ("p/top.v", "module top(input a, output y); flip f(a, y); endmodule"),
        ("p/lib/flip.v", "module flip(input a, output y); assign y = !a; endmodule"),
    ]);
    let read =
        |options: &LoadOptions| Circuit::read(InputFile::new("p/d.f", "top.v -y lib").unwrap(), options, &context);
    assert_eq!(read(&LoadOptions::new()).unwrap().simulate(&[false]).unwrap(), [true]);
    if peer("yosys").is_some() {
        let error = read(&LoadOptions::new().language(Language::Yosys)).unwrap_err();
        assert!(error.to_string().contains("Yosys reads the disk"), "{error}");
    }
}

#[test]
fn yosys_gets_all_files_and_options_and_they_are_protected() {
    let Some(_) = peer("yosys") else { return };
    let scratch = project();
    scratch.run(&format!("sim {FILES} --from yosys -D STEP=5 --input a=3")).ok().prints("y = 9");
    for read in ["lib/next.v", "'my headers/width.vh'"] {
        scratch.run(&format!("{FILES} --from yosys -o {read}")).exits(2).says("is also read");
    }
    scratch.write("p.v", "module p #(parameter N = 1) (output signed [7:0] y); wire bit; assign y = N; endmodule");
    scratch.run("solve p.v --from yosys -D N=-3 --integer --require 'y == -3'").ok();
    scratch.write("bad.v", "module bad;\nwire wire;\nendmodule");
    scratch.run("bad.v --from yosys").exits(2).says("Yosys: bad.v:2: syntax error");
    scratch.shell("circ2lp - --from yosys < bad.v").exits(2).says("<stdin>:2");
}

#[test]
fn yosys_is_not_offered_as_the_way_out_of_its_own_netlist() {
    let Some(_) = peer("yosys") else { return };
    let scratch = Scratch::new();
    scratch.write(
        "two.v",
        "module two(input c, k, a, d, output y); reg [1:0] m [0:1]; assign y = m[a][0];
          always @(posedge c) m[a] <= d;
          always @(posedge k) m[d] <= a;
        endmodule",
    );
    scratch.run("stats two.v").exits(2).says("Yosys reads the file instead");
    scratch.shell("circ2lp stats two.v --from yosys 2>&1 | grep -c 'several clocks\\|instead'").prints("1");
}

#[test]
fn yosys_keeps_names_encodings_initial_values_and_assertions() {
    let Some(_) = peer("yosys") else { return };
    let scratch = Scratch::new();
    scratch.write(
        "m.sv",
        "module m(input clk, go, output done);
          reg [2:0] state = 5;
          reg [1:0] unread = 1;
          always @(posedge clk) begin
            unread <= unread + 1;
            case (state) 5: if (go) state <= 2; 2: state <= 7; default: state <= 5; endcase
            never_last: assert (state != 7);
          end
          assign done = state == 7;
        endmodule",
    );
    scratch.run("solve m.sv --from yosys --frames 3 --set state@2=7,unread@2=3 --integer").ok();
    for reader in ["yosys", "verilog"] {
        let report = scratch.run(&format!("prove m.sv --from {reader} --json")).exits(1).json();
        assert_eq!(report["cycle"], 2, "{reader}");
        assert!(report.to_string().contains("\"never_last\""), "{report}");
    }
    scratch.run("equiv m.sv m.sv --from yosys").ok();
    assert!(scratch.run("convert m.sv --from yosys --to blif").ok().stdout.contains("state[2] re clk 1"));
}

#[cfg(unix)]
#[test]
fn names_stay_text_for_yosys() {
    let Some(_) = peer("yosys") else { return };
    let scratch = Scratch::new();
    for name in ["a; write_blif made; #.v", "[ab] *.v", "a\"b.v", "a\nwrite_blif made\n.v"] {
        scratch.write(name, "module \\#a;b (output y); assign y = 1; endmodule");
        let mut command = scratch.command(env!("CARGO_BIN_EXE_circ2lp"));
        crate::support::Ran::of(command.args(["stats", name, "--from", "yosys", "--top", "#a;b"])).ok();
    }
    scratch.run("stats '[ab] *.v' --from yosys --top 'a; write_blif made'").exits(2).says("cannot be given");
    scratch.run("stats '[ab] *.v' --from yosys -D 'a b=1'").exits(2).says("is no name");
    assert!(!scratch.path("made").exists());
}

#[cfg(unix)]
#[test]
fn a_missing_or_endless_yosys_is_an_error_that_leaves_nothing() {
    let scratch = project();
    let program = crate::support::quoted(env!("CARGO_BIN_EXE_circ2lp").as_ref());
    scratch.shell(&format!("PATH=/nowhere {program} lib/next.v --from yosys")).exits(2).says("install Yosys");
    scratch.write("lib/yosys", "#!/bin/sh\nexec sleep 600\n");
    let solve = format!("{program} solve lib/next.v --from yosys --integer --time-limit 0.3");
    scratch.shell(&format!("chmod +x lib/yosys; mkdir t; TMPDIR=$PWD/t PATH=$PWD/lib:$PATH {solve}")).exits(1);
    // The program may have ended before its reader, and then a watchdog removes the folder.
    let is_clean = || fs::read_dir(scratch.path("t")).unwrap().next().is_none();
    for _ in (0..200).take_while(|_| !is_clean()) {
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    assert!(is_clean());
}
