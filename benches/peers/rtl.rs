//! The section `rtl`: public projects' Verilog, read by circ2lp and by Yosys, and compared by ABC.
//!
//! `CIRC2LP_RTL` names a folder with one folder for each project. `CIRC2LP_CACHE` may name one that keeps Yosys's
//! netlists between runs.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{Bench, Usage, table_head};

const LARGEST_FILE: u64 = 16_000;

/// CPU seconds for each file.
const YOSYS_LIMIT: u32 = 3;
const ABC_LIMIT: u32 = 3;

/// Paths with these in them are test benches and scripts.
const NOT_DESIGNS: [&str; 4] = ["bench", "test", "_tb", "scripts"];

/// To gates and plain flip-flops, with each x as 0 and no optimisation.
const LOWERING: &str = "proc; flatten; chformal -remove; opt_clean; memory_collect; memory_map; async2sync; techmap; \
    dffunmap; setundef -zero -undriven; opt_clean -purge";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    NotByYosys,
    Refused,
    Undecided,
    Different,
    Equal,
}

pub fn run(bench: &Bench) {
    let root = std::path::absolute(std::env::var_os("CIRC2LP_RTL").expect("CIRC2LP_RTL names the projects' folder"));
    let root = root.expect("CIRC2LP_RTL is a path");
    let cache = std::env::var_os("CIRC2LP_CACHE").map_or_else(|| Ok(bench.path("")), std::path::absolute);
    let cache = cache.expect("CIRC2LP_CACHE is a path");
    let mut projects: BTreeMap<String, Vec<Outcome>> = BTreeMap::new();
    for name in designs(&root) {
        let outcome = try_design(bench, &root, &name, &cache);
        if !matches!(outcome, Outcome::Equal | Outcome::NotByYosys) {
            println!("- {name}: {outcome:?}");
        }
        projects.entry(name.split('/').next().unwrap_or_default().to_owned()).or_default().push(outcome);
    }
    println!();
    table_head(&[
        "Project",
        "Files",
        "Yosys reads",
        "Of these, circ2lp reads",
        "Proved equal",
        "Different",
        "Undecided",
    ]);
    let all: Vec<Outcome> = projects.values().flatten().copied().collect();
    for (project, outcomes) in projects.iter().chain([(&"all".to_owned(), &all)]) {
        let count = |wanted: Outcome| outcomes.iter().filter(|&&outcome| outcome == wanted).count();
        let [equal, different, undecided] = [Outcome::Equal, Outcome::Different, Outcome::Undecided].map(count);
        let (files, read) = (outcomes.len(), equal + different + undecided);
        let theirs = files - count(Outcome::NotByYosys);
        println!("| {project} | {files} | {theirs} | {read} | {equal} | {different} | {undecided} |");
    }
}

/// The section `picorv32`.
pub fn processor(bench: &Bench) {
    let root = PathBuf::from(std::env::var_os("CIRC2LP_RTL").expect("CIRC2LP_RTL names the projects' folder"));
    fs::copy(root.join("picorv32/picorv32.v"), bench.path("picorv32.v")).expect("PicoRV32 is among the projects");
    let script = format!("read_verilog picorv32.v; hierarchy -top picorv32; {LOWERING}; write_blif theirs.blif");
    let mut yosys = bench.command("yosys");
    yosys.args(["-q", "-p", &script]);
    let [ours, theirs] = bench.medians(3, [bench.circ2lp("picorv32.v --top picorv32 -o fresh.lp"), yosys]);
    bench.measure(&mut bench.circ2lp("convert picorv32.v --top picorv32 -o ours.blif"));
    let verdict = compare(bench, &bench.path("theirs.blif"), 60);
    table_head(&["Design", "circ2lp to an LP, CPU s", "Yosys to gates, CPU s", "Ratio", "ABC's verdict"]);
    let [ours, theirs] = [ours, theirs].map(|usage| usage.cpu_seconds);
    println!("| PicoRV32 | {ours:.3} | {theirs:.2} | {:.0} | {verdict:?} |", theirs / ours);
}

/// The small files that hold a module of their own name, by their paths from `root`.
fn designs(root: &Path) -> Vec<String> {
    let (mut names, mut folders) = (Vec::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).expect("a readable folder").flatten().map(|entry| entry.path()) {
            let name = path.strip_prefix(root).expect("it lies below").to_string_lossy().into_owned();
            if path.is_dir() {
                folders.push(path);
            } else if is_design(&path) && !NOT_DESIGNS.iter().any(|word| name.contains(word)) {
                names.push(name);
            }
        }
    }
    names.sort();
    names
}

fn is_design(path: &Path) -> bool {
    let is_verilog = path.extension().is_some_and(|extension| extension == "v" || extension == "sv");
    if !is_verilog || !path.metadata().is_ok_and(|metadata| metadata.len() <= LARGEST_FILE) {
        return false;
    }
    let text = String::from_utf8_lossy(&fs::read(path).expect("a readable file")).into_owned();
    let words: Vec<&str> =
        text.split(|one: char| !one.is_alphanumeric() && one != '_').filter(|one| !one.is_empty()).collect();
    words.windows(2).any(|pair| pair == ["module", &stem(path)])
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn try_design(bench: &Bench, root: &Path, name: &str, cache: &Path) -> Outcome {
    let path = root.join(name);
    let (file, top, folder) = (path.display(), stem(&path), path.parent().unwrap_or(root).display());
    let [theirs, failed] = ["blif", "failed"].map(|ending| cache.join(format!("{}.{ending}", name.replace('/', "+"))));
    if !theirs.exists() && !failed.exists() {
        let dialect = if name.ends_with(".sv") { "-sv" } else { "" };
        let script = format!(
            "verilog_defaults -add -I{folder} -I{folder}/..; read_verilog {dialect} {file}; \
            hierarchy -check -libdir {folder} -top {top}; {LOWERING}; write_blif {}",
            theirs.display()
        );
        if !limited(bench, YOSYS_LIMIT, bench.command("yosys").args(["-q", "-p", &script])).succeeded {
            fs::write(&failed, "").expect("room for a file");
        }
    }
    if failed.exists() {
        return Outcome::NotByYosys;
    }
    let arguments = format!("convert {file} --top {top} -I {folder} -I {folder}/.. -y {folder} -o ours.blif");
    if !bench.attempt(&mut bench.circ2lp(&arguments)).succeeded {
        return Outcome::Refused;
    }
    compare(bench, &theirs, ABC_LIMIT)
}

/// Ports pair by position, and a register with no initial value starts at 0.
fn compare(bench: &Bench, theirs: &Path, seconds: u32) -> Outcome {
    let script = format!("miter -n ours.blif {}; dprove", theirs.display());
    let said = limited(bench, seconds, &bench.abc(&script)).stdout;
    let says = |words: &[&str]| words.iter().any(|word| said.contains(word));
    if says(&["are equivalent", "UNSATISFIABLE"]) {
        Outcome::Equal
    } else if says(&["NOT EQUIVALENT", "not equivalent", "SATISFIABLE", "was asserted"]) {
        Outcome::Different
    } else {
        Outcome::Undecided
    }
}

/// The limit is on CPU time, so that other load does not change the result.
fn limited(bench: &Bench, seconds: u32, command: &Command) -> Usage {
    let mut shell = bench.command("sh");
    shell.args(["-c", &format!("ulimit -t {seconds}; exec \"$@\""), "sh"]);
    bench.attempt(shell.arg(command.get_program()).args(command.get_args()))
}
