//! The section `registers`: `equiv` beside `dsec`, on ISCAS-89 against ABC's rewrites, and on public designs against
//! their synthesis by Yosys.

use std::fs;

use super::synthesis::{DESIGNS, synthesise};
use super::{Verdict, ask_abc, ask_circ2lp, assert_agreement, summarise};
use crate::equivalence::is_wanted;
use crate::measure::{Bench, table_head};

const LIMIT: u32 = 20;

/// Those that the engines were tuned on, and the others.
const ISCAS: [&[&str]; 2] = [
    &["s382", "s526", "s838.1", "s1238", "s9234.1", "s13207", "s38417"],
    &["s27", "s344", "s349", "s386", "s400", "s510", "s641", "s713", "s820", "s15850.1", "s35932"],
];

pub fn run(bench: &Bench) {
    compare_rewrites(bench);
    println!();
    compare_syntheses(bench);
}

/// The verdicts of circ2lp and `dsec` on `first.aig` and `second.aig`.
fn compare(bench: &Bench, case: &str) -> [Verdict; 2] {
    let ours = ask_circ2lp(bench, "equiv first.aig second.aig", LIMIT);
    let verdicts = [ours, ask_abc(bench, "dsec first.aig second.aig", LIMIT)];
    assert_agreement(&verdicts, case);
    verdicts
}

fn compare_rewrites(bench: &Bench) {
    let corpus = circ2lp_testkit::corpus().expect("the benchmarks need the corpus");
    table_head(&["Circuit", "`scorr`: `equiv`", "`dsec`", "`dretime`: `equiv`", "`dsec`"]);
    let halves = ISCAS.map(|names| {
        let mut rows = Vec::new();
        for name in names.iter().filter(|name| is_wanted(name)) {
            let text = fs::read(corpus.join(format!("iscas89/{name}.bench"))).expect("the corpus has ISCAS-89");
            fs::write(bench.path("first.bench"), text).expect("room for a copy");
            bench.measure(&mut bench.abc("read first.bench; strash; zero; write_aiger -s first.aig"));
            let row = ["scorr", "dretime; strash"].map(|rewrite| {
                bench.measure(&mut bench.abc(&format!("read first.aig; {rewrite}; dc2; write_aiger -s second.aig")));
                compare(bench, name)
            });
            println!("| {name} | {} |", Vec::from_iter(row.as_flattened().iter().map(|each| each.cell())).join(" | "));
            rows.extend(row);
        }
        rows
    });
    summarise("Tuned on", "`dsec`", &halves[0]);
    summarise("Held out", "`dsec`", &halves[1]);
}

fn compare_syntheses(bench: &Bench) {
    table_head(&["Design", "Cells", "`equiv` on Verilog", "`equiv` on AIGER", "`dsec` on AIGER"]);
    let mut on_verilog = Vec::new();
    let mut on_aiger = Vec::new();
    for design in DESIGNS.iter().filter(|design| is_wanted(design.top)) {
        let options = synthesise(bench, design);
        let direct =
            ask_circ2lp(bench, &format!("equiv first.v second.v --init zero --undriven zero {options}"), LIMIT);
        let [ours, theirs] = compare(bench, design.top);
        let cells = [direct, ours, theirs].map(Verdict::cell).join(" | ");
        println!("| {} | {} | {cells} |", design.top, design.target.name());
        on_verilog.push([direct, theirs]);
        on_aiger.push([ours, theirs]);
    }
    summarise("On Verilog", "`dsec`", &on_verilog);
    summarise("On AIGER", "`dsec`", &on_aiger);
}
