//! Every built-in cell that Yosys has a simulation model of, against that model, with its clock edges and parameters.

use std::fs;
use std::path::Path;
use std::process::Command;

use bitvec::vec::BitVec;
use circ2lp_design::{Design, Trigger};
use circ2lp_testkit::{peer, rng, run};
use rand::RngExt;

use crate::try_read;

/// Several short runs, since one that starts with a control active hides the initial value.
const RUNS: u64 = 8;
const CHANGES: usize = 50;

/// One cell with one choice of parameters, as the module `m`.
fn wrapper(cell: &str, parameters: &[String], model: &str) -> String {
    let (mut ports, mut pins) = (Vec::new(), Vec::new());
    let lines = model.lines().map(str::trim).filter(|line| !line.starts_with("(*"));
    let text = lines.map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join(" ");
    for statement in text.split([';', '(', ')']) {
        let mut kind = None;
        for piece in statement.split(',') {
            let words: Vec<&str> = piece.split_whitespace().filter(|word| !word.starts_with('`')).collect();
            if let Some(&direction @ ("input" | "output")) = words.first() {
                kind = Some((direction, words.iter().copied().find(|word| word.starts_with('[')).unwrap_or("")));
            }
            if let (Some((direction, range)), Some(pin)) = (kind, words.last()) {
                ports.push(format!("{direction} {range} {pin}"));
                pins.push(format!(".{pin}({pin})"));
            }
        }
    }
    let parameters = if parameters.is_empty() { String::new() } else { format!("#({})", parameters.join(", ")) };
    format!("module m({}); {cell} {parameters} u({}); endmodule\n", ports.join(", "), pins.join(", "))
}

/// The defaults, and each parameter that bears on the logic changed in turn.
fn choices(cell: &str, model: &str) -> Vec<Vec<String>> {
    let declared = model.lines().filter(|line| line.trim().starts_with("parameter"));
    let names = declared.filter_map(|line| line.split('=').next()?.split_whitespace().last());
    let mut choices = if cell.contains("LUT") { Vec::new() } else { vec![Vec::new()] };
    for name in names {
        let values: &[&str] = match name {
            "INIT" | "LUT_INIT" => &["64'h9e3779b97f4a7c15", "64'hbf58476d1ce4e5b6"],
            "CARRY_TYPE" => &["\"DUAL_CY4\""],
            _ if name.ends_with("_INVERTED") => &["1'b1"],
            _ => &[],
        };
        choices.extend(values.iter().map(|value| vec![format!(".{name}({value})")]));
    }
    choices
}

/// A design that follows its clocks: a register steps on its edge, or always if it has none, and else keeps what it shows.
struct Run<'a> {
    design: &'a Design,
    states: Vec<bool>,
    values: Vec<bool>,
}

impl<'a> Run<'a> {
    fn new(design: &'a Design) -> Self {
        let states = design.registers.iter().map(|register| register.initial.unwrap_or(false)).collect();
        Self { design, states, values: Vec::new() }
    }

    fn evaluate(&self, input: &dyn Fn(&str) -> bool) -> Vec<bool> {
        let bits: BitVec = self.design.inputs().map(|(name, _)| input(name)).chain(self.states.clone()).collect();
        self.design.circuit.node_values(&bits)
    }

    /// Gives the outputs, by name.
    fn step(&mut self, input: &dyn Fn(&str) -> bool) -> Vec<(&'a str, bool)> {
        let (design, now) = (self.design, self.evaluate(input));
        for (position, register) in design.registers.iter().enumerate().filter(|_| !self.values.is_empty()) {
            let steps = register.clock.as_ref().is_none_or(|clock| {
                let [was, is] = [&self.values, &now].map(|values| clock.lit.unwrap().value(values));
                was != is && is == (register.trigger == Some(Trigger::RisingEdge))
            });
            let source = if steps { design.next_states()[position] } else { design.register_output(position) };
            self.states[position] = source.value(&self.values);
        }
        self.values = self.evaluate(input);
        let mut outputs: Vec<_> = design.outputs().map(|(name, lit)| (name, lit.value(&self.values))).collect();
        outputs.sort_unstable();
        outputs
    }
}

/// Changes one input at a time, and compares the outputs once they have settled.
fn compare(ours: &Design, theirs: &Design, label: &str) {
    let names: Vec<&str> = ours.inputs().map(|(name, _)| name).collect();
    for seed in 0..RUNS {
        let mut random = rng(seed);
        let mut levels: Vec<bool> = names.iter().map(|_| random.random()).collect();
        let mut runs = [ours, theirs].map(Run::new);
        for change in 0..CHANGES {
            let input = |name: &str| levels[names.iter().position(|&known| known == name).unwrap()];
            let [found, expected] = runs.each_mut().map(|run| {
                run.step(&input);
                run.step(&input);
                run.step(&input)
            });
            assert_eq!(found, expected, "{label}seed {seed}, after {change} changes: {names:?} are {levels:?}");
            if !names.is_empty() {
                levels[random.random_range(0..names.len())] ^= true;
            }
        }
    }
}

/// Gives how many cells of the file are built in.
fn check(yosys: &Path, file: &str) -> usize {
    let folder = tempfile::tempdir().unwrap();
    run(Command::new(yosys).current_dir(&folder).args(["-q", "-p", &format!("write_file models.v +/{file}")]));
    let text = fs::read_to_string(folder.path().join("models.v")).unwrap();
    let mut modules = text.split("\nmodule ");
    let mut source = modules.next().unwrap().to_owned();
    let (mut ours, mut count) = (Vec::new(), 0);
    for model in modules.map(|rest| &rest[..rest.find("endmodule").unwrap()]) {
        let cell = model.split([' ', '(']).next().unwrap();
        let probe = format!("module m(input a, output y); {cell} u(.pin(a)); endmodule");
        // `$_FF_` has no clock, and its model is only read for formal verification. A tri-state buffer has no value on
        // its own, so those are tested on a bus.
        if try_read("m.v", probe, &Default::default()).unwrap_err().to_string().contains("is not defined")
            || matches!(cell, r"\$_FF_" | "IOBUF" | "OBUFT")
        {
            continue;
        }
        count += 1;
        // Yosys would take its own names for its own cells, and not look at the models.
        let renamed = |text: &str| text.replace(r"\$_", "model_");
        source += &renamed(&format!("\nmodule {model}endmodule\n"));
        for parameters in choices(cell, model) {
            let text = wrapper(cell, &parameters, model);
            source += &renamed(&text).replace("module m(", &format!("module top_{}(", ours.len()));
            ours.push(text);
        }
    }
    fs::write(folder.path().join("all.v"), source).unwrap();
    let script = "read_verilog all.v; hierarchy; proc; flatten -wb; delete =* =top_* %d; opt_expr; opt_clean; \
                  clk2fflogic; techmap; opt_clean; write_blif all.blif";
    run(Command::new(yosys).current_dir(&folder).args(["-q", "-p", script]));
    let written = fs::read_to_string(folder.path().join("all.blif")).unwrap();
    for (number, text) in ours.iter().enumerate() {
        let model = &written[written.find(&format!(".model top_{number}\n")).unwrap()..];
        let theirs = try_read("m.blif", &model[..model.find("\n.end").unwrap()], &Default::default()).unwrap().0;
        compare(&try_read("m.v", text.clone(), &Default::default()).unwrap().0, &theirs, text);
    }
    count
}

#[test]
fn yosys_s_cells_follow_their_models() {
    let Some(yosys) = peer("yosys") else { return };
    assert!(check(&yosys, "simcells.v") >= 147);
}

#[test]
fn xilinx_cells_follow_their_models() {
    let Some(yosys) = peer("yosys") else { return };
    assert!(check(&yosys, "xilinx/cells_sim.v") >= 45);
}

#[test]
fn ice40_cells_follow_their_models() {
    let Some(yosys) = peer("yosys") else { return };
    assert!(check(&yosys, "ice40/cells_sim.v") >= 23);
}

/// Stored certificates have the rows of an AND for it.
#[test]
fn a_clock_buffer_with_an_enable_stores_nothing() {
    let text = "module m(input I, CE, output O); BUFGCE u(.I(I), .CE(CE), .O(O)); endmodule";
    assert_eq!(crate::column(&crate::circuit("m.v", text), 0), "0001");
}

#[test]
fn an_inversion_that_a_cell_lacks_is_refused() {
    let text = |bit| format!("module m(input a, output y); INV #(.IS_I_INVERTED({bit})) u(.I(a), .O(y)); endmodule");
    crate::assert_refused("m.v", text(1), &Default::default(), "`INV` has no parameter `IS_I_INVERTED`");
    assert_eq!(crate::column(&crate::circuit("m.v", text(0)), 0), "10");
}
