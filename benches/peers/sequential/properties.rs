//! The section `properties`: `prove` on safety problems of the Hardware Model Checking Competition 2008.

use std::fs;

use super::{Verdict, ask_abc, ask_circ2lp, assert_agreement, inputs, summarise};
use crate::equivalence::is_wanted;
use crate::measure::{Bench, table_head};

const LIMIT: u32 = 10;

pub fn run(bench: &Bench) {
    let folder = inputs("hwmcc08");
    let files = fs::read_dir(&folder).expect("the benchmarks have hwmcc08").flatten();
    let mut names: Vec<String> =
        files.filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".aig")?.to_owned())).collect();
    names.sort();

    table_head(&["Problem", "`prove`", "`pdr`", "`bmc3`", "`dprove`"]);
    // The engines were tuned on the first, third, fifth and so on.
    let mut halves = [const { Vec::new() }; 2];
    for (position, name) in names.iter().enumerate().filter(|(_, name)| is_wanted(name)) {
        fs::write(bench.path("problem.aig"), fs::read(folder.join(format!("{name}.aig"))).expect("a readable file"))
            .expect("room for a copy");
        let abc = |command: &str| ask_abc(bench, &format!("read problem.aig; {command}"), LIMIT);
        let ours = ask_circ2lp(bench, "prove problem.aig", LIMIT);
        let pdr = abc("pdr");
        // Where there is no trace, `bmc3` could only run into the limit.
        let bmc = if pdr.holds == Some(true) { Verdict { holds: None, ..pdr } } else { abc("bmc3") };
        let dprove = abc("dprove");
        assert_agreement(&[ours, pdr, bmc, dprove], name);
        if ours.holds.is_some() && bmc.holds.is_some() {
            assert_eq!(ours.cycle, bmc.cycle, "both give a shortest trace of {name}");
        }
        println!("| {name} | {} |", [ours, pdr, bmc, dprove].map(Verdict::cell).join(" | "));
        let is_bmc_faster = bmc.holds.is_some() && (pdr.holds.is_none() || bmc.seconds < pdr.seconds);
        halves[position % 2].push([ours, if is_bmc_faster { bmc } else { pdr }, dprove]);
    }
    for (title, rows) in ["Tuned on", "Held out"].into_iter().zip(&halves) {
        for (column, peer) in [(1, "the better of `pdr` and `bmc3`"), (2, "`dprove`")] {
            summarise(title, peer, &Vec::from_iter(rows.iter().map(|row| [row[0], row[column]])));
        }
    }
}
