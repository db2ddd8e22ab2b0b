//! Procedural code against Icarus Verilog, cycle by cycle, and against Yosys, by ABC's proof.

use std::fs;
use std::process::Command;

use circ2lp_netlist::{Format, write};
use circ2lp_testkit::{abc, peer, random_input, run};

use super::random_code::{INPUTS, OUTPUT_WIDTH, random_module};
use crate::try_read;

const CYCLES: u64 = 40;
const INPUT_WIDTH: usize = 17;

fn digits(bits: &bitvec::slice::BitSlice) -> String {
    bits.iter().rev().map(|bit| if *bit { '1' } else { '0' }).collect()
}

/// The seeds to try. `CIRC2LP_SEEDS` asks for more.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("CIRC2LP_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn random_code_agrees_with_icarus() {
    let (Some(iverilog), Some(vvp)) = (peer("iverilog"), peer("vvp")) else { return };
    let folder = tempfile::tempdir().unwrap();
    let mut seen = String::new();
    for seed in seeds(25) {
        let text = random_module(seed);
        let design =
            try_read("f.v", text.clone(), &Default::default()).unwrap_or_else(|error| panic!("{text}{error}")).0;
        let inputs: Vec<_> = (0..CYCLES).map(|cycle| random_input(seed * CYCLES + cycle, INPUT_WIDTH)).collect();

        // Icarus can repeat for ever if a count is x.
        let registers = INPUTS.replace("input", "reg").replace(',', " = 0;") + " = 0";
        let mut bench = format!("module bench;\nreg clock = 0; {registers};\nwire [{}:0] y;\n", OUTPUT_WIDTH - 1);
        bench += "m dut(clock, a, b, c, s, y);\ninitial begin\n";
        for input in &inputs {
            let value = format!("{INPUT_WIDTH}'b{}", digits(input));
            bench += &format!("#1 {{s, c, b, a}} = {value}; #1 $display(\"%b\", y); clock = 1; #1 clock = 0;\n");
        }
        fs::write(folder.path().join("bench.v"), format!("{text}{bench}end\nendmodule\n")).unwrap();
        run(Command::new(&iverilog).current_dir(&folder).args(["-g2005", "-gstrict-expr-width", "bench.v"]));
        let printed = run(Command::new(&vvp).current_dir(&folder).arg("a.out"));

        assert_eq!(printed.lines().count(), inputs.len());
        let mut state: bitvec::vec::BitVec =
            design.registers.iter().map(|register| register.initial.unwrap()).collect();
        for (cycle, (input, theirs)) in inputs.iter().zip(printed.lines()).enumerate() {
            let all = [false].into_iter().chain(input.iter().by_vals()).chain(state).collect::<bitvec::vec::BitVec>();
            let mut outputs = design.circuit.evaluate(&all);
            state = outputs.split_off(OUTPUT_WIDTH);
            assert_eq!(digits(&outputs), theirs, "{text}seed {seed}, cycle {cycle}");
        }
        seen += &text;
    }
    for construct in ["casez", "casex", "default", "disable", "repeat", "<= s", "for (j", "f(", "t(", "rom[{"] {
        assert!(seen.contains(construct), "no {construct}");
    }
}

#[test]
fn whole_designs_are_proved_equal_to_what_yosys_makes() {
    let Some(yosys) = peer("yosys") else { return };
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    let designs = [include_str!("designs/queue.v"), include_str!("designs/machine.sv")];
    for text in designs {
        let design = try_read("f.sv", text, &Default::default()).unwrap().0;
        write(&design, Format::Blif, &mut fs::File::create(path("ours.blif")).unwrap(), &Default::default()).unwrap();
        fs::write(path("f.sv"), text).unwrap();
        let script = "read_verilog -sv f.sv; hierarchy -top m; proc; flatten; memory -nordff; async2sync; techmap; \
            dffunmap; opt_clean; write_blif theirs.blif";
        run(Command::new(&yosys).current_dir(&folder).args(["-q", "-p", script]));
        let Some(verdict) = abc(&format!("dsec {} {}", path("ours.blif"), path("theirs.blif"))) else { return };
        assert!(verdict.contains("Networks are equivalent"), "{text}{verdict}");
    }
}
