//! Sensitivity beside what HiGHS makes of the same LP: steered, fixed, and started from a basis.

use crate::measure::{Bench, table_head};
use crate::solve::random_input;

const TIME_LIMIT: u8 = 10;

pub fn run(bench: &Bench) {
    bench.epfl();
    table_head(&["Circuit", "Gates", "log2 k, this input", "log2 k, all", "Steered", "`--fix`", "`--basis`"]);
    for name in ["adder", "bar", "max", "sin", "multiplier", "sqrt"] {
        let question = format!("{name}.aig --input {}", random_input(bench, name, 0));
        let stats = bench.measure(&mut bench.circ2lp(&format!("stats {question} --json"))).json();
        let [steered, fixed] = ["", "--fix"].map(|option| {
            let command = format!("solve {question} {option} --solver highs --time-limit {TIME_LIMIT} --json");
            let usage = bench.attempt(&mut bench.circ2lp(&command));
            match usage.json()["status"].as_str() {
                Some("time-limit") => format!("over {TIME_LIMIT} s"),
                Some("optimal") => format!("{:.2} s", usage.seconds),
                _ => format!("wrong, in {:.1} s", usage.seconds),
            }
        });
        bench.measure(&mut bench.circ2lp(&format!("{question} -o model.lp --basis model.bas")));
        let log = bench.measure(bench.command("highs").args(["model.lp", "--read_basis_file", "model.bas"])).stdout;
        assert!(log.contains(": Optimal"), "{log}");
        // HiGHS leaves the line out when there are none.
        let pivots = log.lines().find_map(|line| line.strip_prefix("Simplex   iterations:")).map_or("0", str::trim);
        let [gates, own, all] =
            ["gates", "input_sensitivity_bits", "sensitivity_bits"].map(|key| stats[key].as_f64().expect("a number"));
        println!("| {name} | {gates} | {own:.0} | {all:.0} | {steered} | {fixed} | {pivots} pivots |");
    }
}
