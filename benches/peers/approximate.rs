//! The worst-case error of EvoApproxLib's circuits, beside the published value and HiGHS.

use std::fs;
use std::path::Path;

use crate::measure::{Bench, table_head};

const TIME_LIMIT: u32 = 120;
const HIGHS_TIME_LIMIT: u32 = 10;

pub fn run(bench: &Bench) {
    let folder = circ2lp_testkit::corpus().expect("the benchmarks need the corpus").join("verilog/evoapprox");
    let mut files: Vec<_> =
        fs::read_dir(folder).expect("the corpus has EvoApproxLib").flatten().map(|file| file.path()).collect();
    files.sort();
    println!("circ2lp has an empty PATH, and HiGHS {HIGHS_TIME_LIMIT} s on the written LP.\n");
    table_head(&["Circuit", "Published", "Ours", "Engine", "Time", "HiGHS"]);
    for file in &files {
        println!("| {} |", row(bench, file).join(" | "));
    }
}

fn row(bench: &Bench, file: &Path) -> [String; 6] {
    let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let text = fs::read_to_string(file).expect("a readable file");
    let published = text.lines().find_map(|line| line.strip_prefix("// WCE =")).expect("the header has the error");
    let published = published.trim().trim_end_matches(".0").to_owned();
    fs::write(bench.path("circuit.v"), text).expect("room for a copy");

    let question = format!("circuit.v --maximize '{}' --integer", error_of(&name));
    let ours =
        bench.attempt(bench.circ2lp(&format!("solve {question} --time-limit {TIME_LIMIT} --json")).env("PATH", ""));
    if !ours.succeeded {
        return [name, published, "refused".to_owned(), String::new(), String::new(), String::new()];
    }
    let field = |name: &str| ours.json()[name].as_str().unwrap_or_default().to_owned();
    let value =
        if ours.json()["proved"] == true { field("objective") } else { format!("{}, unproved", field("objective")) };
    bench.measure(&mut bench.circ2lp(&format!("{question} --encoding compact -o asked.lp")));
    [name, published, value, field("solver"), format!("{:.2} s", ours.seconds), highs(bench)]
}

/// The library's names tell the operation and the sign: `add16u_05T`, `mul8s_1L2H`.
pub fn error_of(name: &str) -> String {
    let is_signed = name.split('_').next().unwrap_or_default().contains('s');
    let [o, a, b] = ["O", "A", "B"].map(|port| if is_signed { format!("signed({port})") } else { port.to_owned() });
    format!("abs({o} - ({a} {} {b}))", if name.starts_with("add") { '+' } else { '*' })
}

/// Its optimum and its time, or the best value that it had when it was stopped.
fn highs(bench: &Bench) -> String {
    let usage = bench.attempt(bench.command("highs").args(["--time_limit", &HIGHS_TIME_LIMIT.to_string(), "asked.lp"]));
    let field =
        |label: &str| usage.stdout.lines().rev().find_map(|line| line.trim().strip_prefix(label)).map(str::trim);
    let value = field("Primal bound").and_then(|value| value.parse::<f64>().ok()).filter(|value| value.is_finite());
    match (field("Status"), value) {
        (Some("Optimal"), Some(value)) => format!("{value:.0} in {:.1} s", usage.seconds),
        (_, Some(value)) => format!("≥ {value:.0}"),
        _ => "nothing".to_owned(),
    }
}
