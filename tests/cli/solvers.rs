//! The four real solvers, run as their users would, with no code of circ2lp in between.

use std::process::Command;

use circ2lp_testkit::{peer, run, skip};

use crate::support::Scratch;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peer {
    Highs,
    Glpk,
    Cbc,
    Scip,
}

const SCIP: &str = "
import sys, pyscipopt
for name in sys.argv[1:]:
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(name)
    model.optimize()
    model.writeBestSol(name + '.sol')
";

/// Whether Python has a module, after saying that the test skips if not.
pub fn has_python_module(module: &str) -> bool {
    let found = Command::new("python3")
        .args(["-c", &format!("import {module}")])
        .output()
        .is_ok_and(|ran| ran.status.success());
    if !found {
        skip(&format!("the Python module `{module}`"));
    }
    found
}

impl Peer {
    pub fn present() -> Vec<Self> {
        let programs = [(Self::Highs, "highs"), (Self::Glpk, "glpsol"), (Self::Cbc, "cbc")];
        let programs = programs.into_iter().filter(|(_, program)| peer(program).is_some()).map(|(solver, _)| solver);
        programs.chain(has_python_module("pyscipopt").then_some(Self::Scip)).collect()
    }

    /// Solves the file `model`, writes `model.sol`, and gives the optimum.
    pub fn optimum(self, scratch: &Scratch, model: &str) -> f64 {
        let solution = format!("{model}.sol");
        _ = std::fs::remove_file(scratch.path(&solution));
        let glpk_format = if model.ends_with(".mps") { "--freemps" } else { "--lp" };
        let (program, arguments, label): (_, &[&str], _) = match self {
            Self::Highs => ("highs", &[model, "--solution_file", &solution], "\nObjective "),
            Self::Glpk => ("glpsol", &[glpk_format, model, "-w", &solution], "obj = "),
            Self::Cbc => ("cbc", &[model, "-solve", "-solution", &solution], "Optimal - objective value "),
            Self::Scip => ("python3", &["-c", SCIP, model], "objective value:"),
        };
        let log = run(scratch.command(program).args(arguments));
        assert!(!log.contains("Invalid") && !log.contains("ERROR"), "{self:?} on {model}:\n{log}");
        let text = scratch.read(&solution);
        let number = text.split_once(label).and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
        number.unwrap_or_else(|| panic!("{self:?} on {model}:\n{log}\n{text}"))
    }
}
