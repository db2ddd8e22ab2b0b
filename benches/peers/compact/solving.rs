//! HiGHS's time on the same questions under two encodings.

use std::collections::HashMap;
use std::{fmt, fs};

use super::geometric_mean;
use super::questions::{Prepared, QUESTIONS, Question, ports, simulate};
use crate::measure::{Bench, table_head};

/// In CPU seconds, so that other work on the machine stops no run early.
const TIME_LIMIT: u32 = 10;

/// How far a value may be from 0 or 1.
const TOLERANCE: f64 = 1e-5;

#[derive(Clone, Copy, PartialEq)]
enum Run {
    /// With a verified answer, in so many CPU seconds.
    Solved(f64),
    TimedOut,
    Wrong,
}

impl Run {
    fn seconds(self) -> f64 {
        if let Self::Solved(seconds) = self { seconds } else { TIME_LIMIT.into() }
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Solved(seconds) => write!(f, "{seconds:.2}"),
            Self::TimedOut => write!(f, ">{TIME_LIMIT}"),
            Self::Wrong => f.write_str("wrong"),
        }
    }
}

pub fn compare(bench: &Bench, encodings: [&str; 2]) {
    println!("HiGHS on one thread with its default seed: CPU seconds, up to {TIME_LIMIT}.\n");
    table_head(&["Question", encodings[0], encodings[1]]);
    let mut results = Vec::new();
    for question in QUESTIONS {
        let prepared = question.prepare(bench);
        let [first, second] = encodings.map(|encoding| solve(bench, question, &prepared, encoding));
        println!("| {} | {first} | {second} |", question.title());
        results.push([first, second]);
    }
    println!();
    for (side, encoding) in encodings.iter().enumerate() {
        let count = |run: Run| results.iter().filter(|runs| runs[side] == run).count();
        println!("{encoding}: {} timed out, {} wrong.", count(Run::TimedOut), count(Run::Wrong));
    }
    let speedup = |[first, second]: &[Run; 2]| first.seconds() / second.seconds();
    let all: Vec<f64> = results.iter().map(speedup).collect();
    let solved = results.iter().filter(|runs| runs.iter().all(|run| matches!(run, Run::Solved(_))));
    let solved: Vec<f64> = solved.map(speedup).collect();
    println!(
        "Speed-up, as a geometric mean: {:.1} over all {}, with a failure counted as the limit; {:.1} over the {} that \
         both solve. The second is slower on {}.",
        geometric_mean(&all),
        all.len(),
        geometric_mean(&solved),
        solved.len(),
        all.iter().filter(|&&speedup| speedup < 1.0).count(),
    );
}

fn solve(bench: &Bench, question: Question, prepared: &Prepared, encoding: &str) -> Run {
    let arguments = &prepared.arguments;
    bench.measure(&mut bench.circ2lp(&format!("{arguments} --encoding {encoding} -o asked.lp --map asked.json")));
    let script =
        format!("ulimit -c 0; ulimit -t {TIME_LIMIT}; exec highs --threads 1 --solution_file fresh.sol asked.lp");
    let usage = bench.attempt(bench.command("sh").args(["-c", &script]));
    // The kernel's account of the time is coarser than this one.
    if !usage.succeeded && usage.cpu_seconds > 0.9 * f64::from(TIME_LIMIT) {
        return Run::TimedOut;
    }
    let solution = fs::read_to_string(bench.path("fresh.sol"))
        .unwrap_or_else(|_| panic!("HiGHS failed on {}: {}", question.title(), usage.stdout));
    if is_right(bench, question, prepared, &solution) { Run::Solved(usage.cpu_seconds) } else { Run::Wrong }
}

/// Compares a solution file with simulation. That a miter has no solution, ABC has shown.
fn is_right(bench: &Bench, question: Question, prepared: &Prepared, solution: &str) -> bool {
    let status = solution.lines().nth(1).unwrap_or_default();
    if let Question::Miter(_) = question {
        return status == "Infeasible";
    }
    let columns = solution.lines().skip_while(|line| !line.starts_with("# Columns")).skip(1);
    let values: HashMap<&str, &str> =
        columns.take_while(|line| !line.starts_with('#')).filter_map(|line| line.split_once(' ')).collect();
    let digit = |column: &String| {
        let value: f64 = values.get(column.as_str())?.parse().ok()?;
        [(0.0, '0'), (1.0, '1')].into_iter().find(|(exact, _)| (value - exact).abs() < TOLERANCE).map(|pair| pair.1)
    };
    let digits = |side| ports(bench, "asked.json", side, "column").iter().map(digit).collect::<Option<String>>();
    let (Some(input), Some(outputs)) = (digits("inputs"), digits("outputs")) else { return false };
    let is_input_right = match question {
        Question::Evaluate(_) => input == prepared.input,
        _ => simulate(bench, &input) == prepared.outputs,
    };
    // `--encoding milp` has no columns for outputs that are set.
    status == "Optimal" && is_input_right && (outputs.is_empty() || outputs == prepared.outputs)
}
