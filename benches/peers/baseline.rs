//! This build beside an earlier one, which `CIRC2LP_BASELINE` names: conversion, simulation and equivalence.
//!
//! Each figure is the least of some alternating runs, in CPU seconds on one thread.

use std::ffi::OsStr;

use crate::equivalence::{ISCAS, copy_iscas, is_wanted};
use crate::measure::{Bench, Usage, table_head};

const ROUNDS: usize = 7;

const COMMANDS: [&str; 8] = [
    "hyp.blif -o fresh.lp",
    "hyp.blif -o fresh.mps",
    "hyp.aig -o fresh.lp",
    "hyp.v -o fresh.lp",
    "multiplier.aig --encoding compact -o fresh.lp",
    "hyp.blif --frames 8 -o fresh.lp",
    "sim multiplier.aig --random 8000000",
    "sim hyp.aig --random 1000000",
];

pub fn run(bench: &Bench) {
    let Some(baseline) = std::env::var_os("CIRC2LP_BASELINE") else {
        return println!("Skipped: CIRC2LP_BASELINE names no earlier build.");
    };
    let mut names = bench.epfl();
    bench.measure(&mut bench.abc("read hyp.aig; write_blif hyp.blif; write_verilog hyp.v"));
    table_head(&["Command", "Earlier, s", "Now, s", "Ratio", "Earlier, MB", "Now, MB"]);
    for arguments in COMMANDS {
        let [earlier, now] = best_of(bench, &baseline, arguments, ROUNDS);
        let ratio = now.cpu_seconds / earlier.cpu_seconds;
        println!(
            "| `{arguments}` | {:.3} | {:.3} | {ratio:.2} | {:.0} | {:.0} |",
            earlier.cpu_seconds, now.cpu_seconds, earlier.megabytes, now.megabytes
        );
    }

    for name in ISCAS {
        copy_iscas(bench, name);
        bench.measure(&mut bench.abc(&format!("read {name}.bench; strash; write_aiger -s {name}.aig")));
        names.push(name.to_owned());
    }
    let mut ratios = Vec::new();
    for name in names.iter().filter(|name| is_wanted(name)) {
        bench.measure(&mut bench.abc(&format!("read {name}.aig; strash; dc2; dc2; write_aiger -s rewritten.aig")));
        let [earlier, now] = best_of(bench, &baseline, &format!("equiv {name}.aig rewritten.aig"), 3);
        ratios.push((now.cpu_seconds / earlier.cpu_seconds, name));
    }
    let mean = (ratios.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let each: Vec<String> = ratios.iter().map(|(ratio, name)| format!("{name} {ratio:.2}")).collect();
    println!("\n`equiv` on {} pairs: a ratio of {mean:.2} in the geometric mean. {}", ratios.len(), each.join(", "));
}

/// The earlier build's fastest run, and this one's.
fn best_of(bench: &Bench, baseline: &OsStr, arguments: &str, rounds: usize) -> [Usage; 2] {
    let now = bench.circ2lp(&format!("{arguments} --threads 1"));
    let mut earlier = bench.command(baseline);
    earlier.args(now.get_args());
    let mut commands = [earlier, now];
    let mut runs = [Vec::new(), Vec::new()];
    for _ in 0..rounds {
        for (runs, command) in runs.iter_mut().zip(&mut commands) {
            runs.push(bench.measure(command.env("PATH", "")));
        }
    }
    runs.map(|runs| runs.into_iter().min_by(|a, b| a.cpu_seconds.total_cmp(&b.cpu_seconds)).expect("there was a run"))
}
