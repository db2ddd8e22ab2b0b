//! Exact means beside EvoApproxLib's published errors, and signal probabilities beside ABC's diagrams.

use std::fs;
use std::path::PathBuf;

use circ2lp::Number;
use serde_json::Value;

use crate::approximate::error_of;
use crate::measure::{Bench, Usage, table_head};

const TIME_LIMIT: u32 = 30;
const SAMPLES: u32 = 1_000_000;

pub fn errors(bench: &Bench) {
    println!("Ours, and after the slash the published value. `≠` marks a difference within its printed digits.\n");
    table_head(&["Circuit", "MAE", "EP, %", "MSE", "Engine", "CPU seconds"]);
    for (name, file) in files("verilog/evoapprox") {
        let text = fs::read_to_string(file).expect("a readable file");
        fs::write(bench.path("circuit.v"), &text).expect("room for a copy");
        let error = error_of(&name);
        let usage = count(bench, &format!("circuit.v --mean '{error}' --mean '{error} != 0' --mean '{error}**2'"));
        if usage.stdout.is_empty() {
            println!("| {name} | refused | | | | |");
            continue;
        }
        let report = usage.json();
        let cell = |position: usize, label: &str, scale: f64| {
            let published = text.lines().find_map(|line| line.strip_prefix(label)).expect("the header has it");
            let ours = float(&report["means"][position]["value"]).map(|value| value * scale);
            ours.map_or("–".to_owned(), |ours| beside(ours, published.trim_matches([' ', '%', '\r'])))
        };
        let cells = [cell(0, "// MAE =", 1.0), cell(1, "// EP% =", 100.0), cell(2, "// MSE =", 1.0)];
        println!("| {name} | {} | {} | {:.2} |", cells.join(" | "), engine(&report), usage.cpu_seconds);
    }
}

pub fn probabilities(bench: &Bench) {
    let adder = "module adder(input [63:0] a, b, output [64:1] c);
        wire [64:0] s = a + b;
        assign c = (s ^ a ^ b) >> 1;
        endmodule";
    fs::write(bench.path("adder.v"), adder).expect("room for a file");
    bench.measure(&mut bench.circ2lp("convert adder.v -o adder.blif"));
    let mut circuits = vec![("64 carries".to_owned(), "adder.blif".to_owned())];
    for (name, file) in files("iscas85") {
        fs::write(bench.path(&format!("{name}.bench")), fs::read(file).expect("a readable file")).expect("room");
        circuits.push((name.clone(), format!("{name}.bench")));
    }
    println!("CPU seconds, limit {TIME_LIMIT}. ABC's `collapse` builds the diagrams with CUDD, and counts nothing.");
    println!("The gap is the largest between a probability and its share in {SAMPLES} random inputs.\n");
    table_head(&["Circuit", "Outputs", "Engine", "`count`", "MB", "`collapse`", "Gap"]);
    for (name, file) in circuits {
        let usage = count(bench, &format!("{file} --outputs"));
        let report = usage.json();
        let sampled = count(bench, &format!("{file} --outputs --random {SAMPLES}")).json();
        let gaps = shares(&report).into_iter().zip(shares(&sampled)).map(|(exact, sampled)| (exact - sampled).abs());
        let gap = gaps.reduce(f64::max).map_or("–".to_owned(), |gap| format!("{gap:.4}"));
        let script = format!("ulimit -t {TIME_LIMIT}; exec berkeley-abc -q 'read {file}; collapse'");
        let abc = bench.attempt(bench.command("sh").args(["-c", &script]));
        let (outputs, engine) = (shares(&sampled).len(), engine(&report));
        println!(
            "| {name} | {outputs} | {engine} | {} | {:.0} | {} | {gap} |",
            time(&usage),
            usage.megabytes,
            time(&abc)
        );
    }
}

/// The files in a folder of the corpus, each with its stem.
fn files(folder: &str) -> Vec<(String, PathBuf)> {
    let folder = circ2lp_testkit::corpus().expect("the benchmarks need the corpus").join(folder);
    let paths = fs::read_dir(folder).expect("the corpus has it").flatten().map(|file| file.path());
    let mut files: Vec<_> =
        paths.map(|path| (path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), path)).collect();
    files.sort();
    files
}

fn count(bench: &Bench, question: &str) -> Usage {
    bench.attempt(&mut bench.circ2lp(&format!("count {question} --time-limit {TIME_LIMIT} --json")))
}

fn float(value: &Value) -> Option<f64> {
    Some(value.as_str()?.parse::<Number>().ok()?.to_f64())
}

fn shares(report: &Value) -> Vec<f64> {
    report["outputs"].as_array().into_iter().flatten().filter_map(|output| float(&output["value"])).collect()
}

fn engine(report: &Value) -> &str {
    report["engine"].as_str().unwrap_or("–")
}

fn time(usage: &Usage) -> String {
    if usage.succeeded { format!("{:.2}", usage.cpu_seconds) } else { "–".to_owned() }
}

/// A value with one digit more than a published one such as `99.16` or `30865.11e2`, and that one.
fn beside(ours: f64, published: &str) -> String {
    let (mantissa, exponent) = published.split_once('e').unwrap_or((published, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |(_, digits)| digits.len() as i32);
    let last_place = exponent.parse::<i32>().expect("a whole exponent") - decimals;
    let difference = (ours - published.parse::<f64>().expect("a number")).abs();
    let mark = if difference <= 0.500_001 * 10_f64.powi(last_place) { "" } else { " ≠" };
    format!("{ours:.*} / {published}{mark}", (1 - last_place).max(0) as usize)
}
