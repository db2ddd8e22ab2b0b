//! `hyp.blif` to a constraint file, beside ABC.

use crate::measure::{Bench, table_head};

/// The first is the baseline. With `-n`, ABC may refuse a circuit of several outputs once it has read it.
const SCRIPTS: [&str; 2] =
    ["read_blif hyp.blif; strash; write_cnf -n fresh.cnf", "read_blif hyp.blif; strash; write_cnf fresh.cnf"];

const ARGUMENTS: [&str; 4] =
    ["hyp.blif -o fresh.lp", "hyp.blif -o existing.lp", "hyp.blif -o fresh.mps", "hyp.aig -o fresh.lp"];

pub fn run(bench: &Bench) {
    bench.epfl();
    bench.measure(&mut bench.abc("read hyp.aig; write_blif hyp.blif"));
    let [baseline, mapped] = SCRIPTS.map(|script| bench.abc(script));
    let [first, second, third, fourth] = ARGUMENTS.map(|arguments| bench.circ2lp(arguments));
    let usages = bench.medians(21, [baseline, first, second, third, fourth, mapped]);
    assert!(usages[5].stdout.contains("Clauses"), "ABC wrote no CNF: {}", usages[5].stdout);

    table_head(&["Command", "Time", "Memory", "Speed"]);
    let [baseline, mapped] = SCRIPTS.map(|script| format!("ABC `{script}`"));
    let titles =
        [baseline].into_iter().chain(ARGUMENTS.map(|arguments| format!("`circ2lp {arguments}`"))).chain([mapped]);
    for (title, usage) in titles.zip(&usages) {
        let ratio = usages[0].seconds / usage.seconds;
        println!("| {title} | {:.3} s | {:.0} MB | {ratio:.1} |", usage.seconds, usage.megabytes);
    }
}
