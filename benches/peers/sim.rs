//! Random simulation, beside ABC's `&sim`.

use crate::measure::{Bench, table_head};

/// 256 frames of 512 words of 32 bits.
const ABC_PATTERNS: u64 = 256 * 512 * 32;

pub fn run(bench: &Bench) {
    bench.epfl();
    println!("Billions of gate evaluations a second, on the {} kernel.\n", circ2lp_sim::Kernel::best().name());
    table_head(&["Circuit", "ABC `&sim`", "One thread", "Against ABC", "Two threads", "Against one"]);
    // Enough patterns that a run takes seconds, as ABC's does.
    for (name, patterns) in [("multiplier", 32 * ABC_PATTERNS), ("hyp", 4 * ABC_PATTERNS)] {
        // `&sim` refuses a circuit without a latch.
        bench.measure(&mut bench.abc(&format!("read {name}.aig; addflop; strash; write_aiger latched.aig")));
        let gates = bench.measure(&mut bench.circ2lp(&format!("stats {name}.aig --json"))).json()["gates"].as_f64();
        let rate = |patterns: u64, seconds: f64| gates.expect("a count") * patterns as f64 / seconds / 1e9;
        let ours = |threads: u8| bench.circ2lp(&format!("sim {name}.aig --random {patterns} --threads {threads}"));
        let [abc, one, two] = bench.medians(3, [bench.abc("&r latched.aig; &sim -W 512 -F 256"), ours(1), ours(2)]);
        let (abc, one, two) =
            (rate(ABC_PATTERNS, abc.seconds), rate(patterns, one.seconds), rate(patterns, two.seconds));
        println!("| {name} | {abc:.0} | {one:.0} | {:.1} | {two:.0} | {:.2} |", one / abc, two / one);
    }
}
