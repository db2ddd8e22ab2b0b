//! Yosys's own cells, against what Yosys makes of them.

use std::fs;
use std::process::Command;

use circ2lp_netlist::ReadOptions;
use circ2lp_testkit::{peer, run};

use crate::{assert_refused, assert_same_by_name, circuit_with};

#[test]
fn every_cell_means_what_yosys_says() {
    let Some(yosys) = peer("yosys") else { return };
    let listing = run(Command::new(&yosys).args(["-p", "help -cells"]));
    let (mut text, mut cells) = (String::new(), Vec::new());
    for line in listing.lines().map(str::trim).filter(|line| line.starts_with("$_")) {
        // The listing leaves out a pin of `$_AOI4_` and `$_OAI4_`.
        let line = if line.contains("I4_") { line.replace("C, Y", "C, D, Y") } else { line.to_owned() };
        let words: Vec<&str> = line.split([' ', '(', ',', ')']).filter(|word| !word.is_empty()).collect();
        let [cell, inputs @ .., output] = &words[..] else { panic!("{line}") };
        let pins: String = words[1..].iter().map(|pin| format!(" {pin}={pin}")).collect();
        let model = format!(
            ".model m{}\n.inputs {}\n.outputs {output}\n.subckt {cell}{pins}\n.end\n",
            cells.len(),
            inputs.join(" ")
        );
        if cell.starts_with("$_TBUF_") {
            assert_refused("f.blif", model, &Default::default(), "this Yosys cell has");
        } else if !cell.starts_with("$_SR_") && !cell.starts_with("$_DLATCH") {
            // `async2sync` stores another bit for a latch than the one it shows; `yosys_models` compares those.
            text += &model;
            cells.push(cell.to_string());
        }
    }
    assert!(cells.len() > 120, "{listing}");

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("cells.blif"), &text).unwrap();
    let script = "read_blif cells.blif; techmap -map +/simcells.v t:$_BUF_ t:$_MUX4_ t:$_MUX8_ t:$_MUX16_; \
                  async2sync; dffunmap; techmap; write_blif plain.blif";
    run(Command::new(&yosys).current_dir(&folder).args(["-q", "-p", script]));
    let plain = fs::read_to_string(folder.path().join("plain.blif")).unwrap();
    assert_eq!(plain.lines().find(|line| line.starts_with(".subckt")), None);

    for (position, cell) in cells.iter().enumerate() {
        let options = ReadOptions { top: Some(format!("m{position}")), ..Default::default() };
        let [ours, theirs] = [&text, &plain].map(|text| circuit_with("f.blif", text.clone(), &options));
        assert_same_by_name(&ours, &theirs, cell);
    }
}
