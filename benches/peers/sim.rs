//! Random simulation, beside ABC's `&sim`.

use std::fs;

use crate::measure::{Bench, table_head};

/// 256 frames of 512 words of 32 bits.
const ABC_PATTERNS: u64 = 256 * 512 * 32;

pub fn run(bench: &Bench) {
    bench.epfl();
    println!("Billions of gate evaluations a second, on the {} kernel.\n", circ2lp_sim::Kernel::best().name());
    table_head(&["Circuit", "ABC `&sim`", "One thread", "Against ABC", "Two threads", "Against one"]);
    // Enough patterns that a run takes seconds, as ABC's does.
    for (name, patterns) in [("multiplier", 32 * ABC_PATTERNS), ("hyp", 4 * ABC_PATTERNS)] {
        write_with_latch(bench, name);
        let gates = bench.measure(&mut bench.circ2lp(&format!("stats {name}.aig --json"))).json()["gates"].as_f64();
        let rate = |patterns: u64, seconds: f64| gates.expect("a count") * patterns as f64 / seconds / 1e9;
        let ours = |threads: u8| bench.circ2lp(&format!("sim {name}.aig --random {patterns} --threads {threads}"));
        let [abc, one, two] = bench.medians(5, [bench.abc("&r latched.aig; &sim -W 512 -F 256"), ours(1), ours(2)]);
        assert!(abc.stdout.contains("after simulating 256 frames"), "ABC did not simulate: {}", abc.stdout);
        let (abc, one, two) =
            (rate(ABC_PATTERNS, abc.seconds), rate(patterns, one.seconds), rate(patterns, two.seconds));
        println!("| {name} | {abc:.0} | {one:.0} | {:.1} | {two:.0} | {:.2} |", one / abc, two / one);
    }
}

/// `&sim` refuses a circuit without a latch.
fn write_with_latch(bench: &Bench, name: &str) {
    bench.measure(&mut bench.abc(&format!("read {name}.aig; write_blif latched.blif")));
    let text = fs::read_to_string(bench.path("latched.blif")).expect("ABC's file");
    let latched = text.replace("\n.end", "\n.latch zero state 0\n.names zero\n.end");
    fs::write(bench.path("latched.blif"), latched).expect("room for a file");
    bench.measure(&mut bench.abc("read latched.blif; strash; write_aiger latched.aig"));
}
