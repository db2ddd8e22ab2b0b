//! HiGHS's time on the same questions under both encodings.

use super::questions::{QUESTIONS, Question};
use super::{ENCODINGS, geometric_mean};
use crate::measure::{Bench, table_head};

const SEEDS: u32 = 3;
const TIME_LIMIT: u32 = 30;

pub fn run(bench: &Bench) {
    println!("HiGHS on one thread: CPU seconds, as the geometric mean over {SEEDS} of its seeds.\n");
    table_head(&["Question", "Valiant", "Compact", "Speed-up"]);
    let (mut speedups, mut losses, mut stopped) = (Vec::new(), Vec::new(), Vec::new());
    for question in QUESTIONS {
        let arguments = question.prepare(bench);
        let [valiant, compact] = ENCODINGS.map(|encoding| {
            bench.measure(&mut bench.circ2lp(&format!("{arguments} --encoding {encoding} -o asked.lp")));
            let runs: Vec<(f64, bool)> = (0..SEEDS).map(|seed| solve(bench, question, seed)).collect();
            stopped.extend(runs.iter().filter(|run| !run.1).map(|_| format!("{} ({encoding})", question.title())));
            geometric_mean(&runs.iter().map(|run| run.0).collect::<Vec<_>>())
        });
        println!("| {} | {valiant:.2} | {compact:.2} | {:.1} |", question.title(), valiant / compact);
        speedups.push(valiant / compact);
        losses.extend((compact > valiant).then(|| question.title()));
    }
    let mean = geometric_mean(&speedups);
    println!("| Geometric mean | | | {mean:.1} |");
    let listed = |titles: Vec<String>| if titles.is_empty() { "none".to_owned() } else { titles.join(", ") };
    println!("\nSpeed-up {mean:.1} (target 2.0). Slower under compact: {}.", listed(losses));
    println!("Runs stopped at {TIME_LIMIT} s, and counted so: {}.", listed(stopped));
}

/// The CPU time of one run, and whether it finished. A wrong answer ends the benchmark.
fn solve(bench: &Bench, question: Question, seed: u32) -> (f64, bool) {
    let options = format!("--threads 1 --random_seed {seed} --time_limit {TIME_LIMIT} asked.lp");
    let usage = bench.attempt(bench.command("highs").args(options.split(' ')));
    let is_status = |line: &&str| ["Status", "Model status"].iter().any(|label| line.trim_start().starts_with(label));
    let status = usage.stdout.lines().rfind(is_status).unwrap_or_default();
    let finished = status.contains(if matches!(question, Question::Miter(_)) { "Infeasible" } else { "Optimal" });
    assert!(finished || status.contains("Time limit"), "{}: {}", question.title(), usage.stdout);
    (usage.cpu_seconds, finished)
}
