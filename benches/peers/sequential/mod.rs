//! Designs with registers, beside ABC. Times are CPU seconds of the whole command, over all its threads, and so are
//! the limits. The inputs that the corpus lacks are in the folder `benchmarks` beside it.

mod miters;
mod properties;
mod synthesis;

use std::ffi::OsStr;
use std::path::PathBuf;

pub use miters::run as miters;
pub use properties::run as properties;

use crate::measure::{Bench, Usage};

/// One tool's answer.
#[derive(Clone, Copy)]
struct Verdict {
    /// Whether the property holds, or the designs are equal. `None` if it gave up, or ran out of time.
    holds: Option<bool>,
    /// The first that fails, if it says.
    cycle: Option<u64>,
    seconds: f64,
}

impl Verdict {
    fn cell(self) -> String {
        match self.holds {
            Some(true) => format!("{:.2}", self.seconds),
            Some(false) => format!("{:.2} (no)", self.seconds),
            None => "–".to_owned(),
        }
    }
}

fn inputs(folder: &str) -> PathBuf {
    circ2lp_testkit::corpus().expect("the benchmarks need the corpus").with_file_name("benchmarks").join(folder)
}

fn run_limited(bench: &Bench, limit: u32, program: &OsStr, arguments: &[&OsStr], path: &OsStr) -> Usage {
    let mut shell = bench.command("/bin/sh");
    shell.args(["-c", &format!("ulimit -t {limit}; exec \"$@\""), "sh"]).arg(program).args(arguments);
    bench.attempt(shell.env("PATH", path))
}

/// With an empty `PATH`. A yes counts only if it is proved.
fn ask_circ2lp(bench: &Bench, arguments: &str, limit: u32) -> Verdict {
    let command = bench.circ2lp(&format!("{arguments} --json"));
    let usage = run_limited(bench, limit, command.get_program(), &Vec::from_iter(command.get_args()), OsStr::new(""));
    let report: serde_json::Value = serde_json::from_str(&usage.stdout).unwrap_or_default();
    let holds = match report["status"].as_str() {
        Some("holds" | "equal") if report["proved"] == true => Some(true),
        Some("fails" | "different") => Some(false),
        _ => None,
    };
    Verdict { holds, cycle: report["cycle"].as_u64(), seconds: usage.cpu_seconds }
}

fn ask_abc(bench: &Bench, script: &str, limit: u32) -> Verdict {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let usage = run_limited(bench, limit, OsStr::new("berkeley-abc"), &["-q", script].map(OsStr::new), &path);
    let text = usage.stdout.to_lowercase();
    let phrases = [
        ("was asserted in frame", false),
        ("not equivalent", false),
        ("networks are equivalent", true),
        ("property proved", true),
    ];
    let holds = phrases.into_iter().find(|(phrase, _)| text.contains(phrase)).map(|(_, holds)| holds);
    let cycle = text.split_once("asserted in frame ").and_then(|(_, rest)| rest.split('.').next()?.trim().parse().ok());
    Verdict { holds, cycle, seconds: usage.cpu_seconds }
}

fn assert_agreement(verdicts: &[Verdict], case: &str) {
    let settled: Vec<bool> = verdicts.iter().filter_map(|verdict| verdict.holds).collect();
    assert!(settled.iter().all(|&each| each == settled[0]), "the tools disagree on {case}");
}

/// Says how circ2lp, the first of each pair, does beside a peer.
fn summarise(title: &str, peer: &str, rows: &[[Verdict; 2]]) {
    let settled = |tool: usize| rows.iter().filter(|row| row[tool].holds.is_some()).count();
    let both: Vec<_> =
        rows.iter().filter(|[ours, theirs]| ours.holds.is_some() && ours.holds == theirs.holds).collect();
    let logarithms: f64 = both.iter().map(|[ours, theirs]| (ours.seconds / theirs.seconds).ln()).sum();
    println!(
        "\n{title}: of {}, circ2lp settles {} and {peer} {}. On the {} with one verdict from both, circ2lp takes {:.2} \
         times as long in the geometric mean.",
        rows.len(),
        settled(0),
        settled(1),
        both.len(),
        (logarithms / both.len() as f64).exp()
    );
}
