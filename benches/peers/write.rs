//! `hyp.blif` to a constraint file, beside ABC.

use crate::measure::{Bench, table_head};

pub fn run(bench: &Bench) {
    bench.epfl();
    bench.measure(&mut bench.abc("read hyp.aig; write_blif hyp.blif"));
    let abc = "read_blif hyp.blif; strash; write_cnf -n hyp.cnf";
    let ours = ["hyp.blif -o hyp.lp", "hyp.blif -o hyp.mps", "hyp.aig -o hyp.lp"];
    let [first, second, third] = ours.map(|arguments| bench.circ2lp(arguments));
    let [peer, usages @ ..] = bench.medians(9, [bench.abc(abc), first, second, third]);

    table_head(&["Command", "Time", "Memory", "Speed against ABC"]);
    println!("| ABC `{abc}` | {:.3} s | {:.0} MB | 1 |", peer.seconds, peer.megabytes);
    for (arguments, usage) in ours.iter().zip(usages) {
        let ratio = peer.seconds / usage.seconds;
        println!("| `circ2lp {arguments}` | {:.3} s | {:.0} MB | {ratio:.1} |", usage.seconds, usage.megabytes);
    }
}
