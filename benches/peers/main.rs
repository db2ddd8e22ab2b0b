//! circ2lp beside its peers, in one run, as Markdown tables.
//!
//! `cargo bench --bench peers` runs every section; `cargo bench --bench peers -- write sim` some.

mod approximate;
mod baseline;
mod compact;
mod counting;
mod edmonds;
mod equivalence;
mod integer;
mod leakage;
mod measure;
mod milp;
mod numerics;
mod polytope;
mod programs;
mod rtl;
mod scaling;
mod sequential;
mod sim;
mod solve;
mod verilog;
mod write;

use measure::Bench;

type Section = (&'static str, fn(&Bench));

const SECTIONS: &[Section] = &[
    ("write", write::run),
    ("sim", sim::run),
    ("baseline", baseline::run),
    ("scaling", scaling::run),
    ("solve", solve::run),
    ("numerics", numerics::run),
    ("edmonds", edmonds::run),
    ("facets", polytope::run),
    ("compact", compact::run),
    ("compact-solving", compact::solve),
    ("milp", milp::run),
    ("milp-solving", milp::solve),
    ("programs", programs::run),
    ("integer", integer::run),
    ("equivalence", equivalence::run),
    ("properties", sequential::properties),
    ("registers", sequential::miters),
    ("verilog", verilog::run),
    ("rtl", rtl::run),
    ("picorv32", rtl::processor),
    ("approximate", approximate::run),
    ("mean-errors", counting::errors),
    ("probabilities", counting::probabilities),
    ("leakage", leakage::run),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let names: Vec<&str> = SECTIONS.iter().map(|&(name, _)| name).collect();
    assert!(wanted.iter().all(|word| names.contains(&word.as_str())), "the sections are {}", names.join(", "));
    let bench = Bench::new();
    for (name, run) in SECTIONS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name)) {
        println!("\n## {name}\n");
        run(&bench);
    }
}
