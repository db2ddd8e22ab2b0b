//! The least leakage of the ISCAS-85 circuits on sky130, beside HiGHS on our LP and on an independent model.

use std::fs;

use crate::measure::{Bench, table_head};

const CIRCUITS: [&str; 11] =
    ["c17", "c432", "c499", "c880", "c1355", "c1908", "c2670", "c3540", "c5315", "c6288", "c7552"];
const TIME_LIMIT: u32 = 10;
const REFERENCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/reference/power.py");

pub fn run(bench: &Bench) {
    let corpus = circ2lp_testkit::corpus().expect("the benchmarks need the corpus");
    let library = bench.measure(bench.command("gzip").arg("-dc").arg(corpus.join("verilog/sky130/sky130hd_tt.lib.gz")));
    fs::write(bench.path("sky130.lib"), library.stdout).expect("room for a copy");
    let chosen = std::env::var("CIRCUITS").unwrap_or_else(|_| CIRCUITS.join(","));
    println!("In pW, with {TIME_LIMIT} s each: the optimum and the CPU time, or else the bound and the best value.\n");
    table_head(&["Circuit", "Cells", "Average", "Ours, empty PATH", "HiGHS, our LP", "HiGHS, independent model"]);
    for name in chosen.split(',') {
        fs::copy(corpus.join(format!("iscas85/{name}.bench")), bench.path(&format!("{name}.bench")))
            .expect("an ISCAS-85 circuit");
        println!("| {name} | {} |", row(bench, name).join(" | "));
    }
}

fn row(bench: &Bench, name: &str) -> [String; 5] {
    bench.measure(
        &mut bench.abc(&format!("read_lib sky130.lib; read {name}.bench; strash; map; write_verilog mapped.v")),
    );
    let cells = fs::read_to_string(bench.path("mapped.v")).expect("ABC wrote it").matches("sky130_").count();
    let question = "mapped.v --library sky130.lib --minimize '1000*leakage' --integer";

    let solve = format!("solve {question} --time-limit {TIME_LIMIT} --json");
    let usage = bench.attempt(bench.circ2lp(&solve).env("PATH", ""));
    let answer = usage.json();
    let value = |field: &str| Some(answer[field].as_str()?.parse::<circ2lp::Number>().ok()?.to_f64());
    let ours = outcome(answer["proved"] == true, value("bound"), value("objective"), usage.cpu_seconds);
    let average = shown(answer["power"][0]["average"].as_f64().map(|average| 1000.0 * average));

    bench.measure(&mut bench.circ2lp(&format!("{question} --encoding compact -o ours.lp")));
    let model = bench.measure(bench.command("python3").args([REFERENCE, "model", "sky130.lib", "mapped.v"]));
    fs::write(bench.path("theirs.lp"), model.stdout).expect("room for the model");
    [cells.to_string(), average, ours, highs(bench, "ours.lp"), highs(bench, "theirs.lp")]
}

fn highs(bench: &Bench, model: &str) -> String {
    let usage = bench.attempt(bench.command("highs").args(["--time_limit", &TIME_LIMIT.to_string(), model]));
    let field =
        |label: &str| usage.stdout.lines().rev().find_map(|line| line.trim().strip_prefix(label)).map(str::trim);
    let value = |label| field(label)?.parse::<f64>().ok().filter(|value| value.is_finite());
    outcome(field("Status") == Some("Optimal"), value("Dual bound"), value("Primal bound"), usage.cpu_seconds)
}

fn shown(value: Option<f64>) -> String {
    value.map_or("?".to_owned(), |value| format!("{value:.1}"))
}

fn outcome(is_optimal: bool, bound: Option<f64>, best: Option<f64>, seconds: f64) -> String {
    if is_optimal {
        format!("{} in {seconds:.1} s", shown(best))
    } else {
        format!("{} to {}", shown(bound), shown(best))
    }
}
