//! Verilog that Yosys reads: it breaks the design into its own cells, which are then read like any netlist.

use circ2lp_circuit::Lit;
use circ2lp_source::{Context, Diagnostic, Error, Input, Result, Source};

#[cfg(feature = "process")]
use super::script::lower;
use crate::ReadOptions;
use crate::files::Files;
use crate::library::read_verilog;
use crate::model::{Driver, Model, Net, Unknown};
use crate::verilog::WAY_OUT;

/// What Yosys makes of a design.
pub struct Lowered {
    /// Structural Verilog.
    pub netlist: String,
    /// Those of the libraries that Yosys was not given, since they are not Verilog.
    pub libraries: Vec<std::path::PathBuf>,
}

pub fn read(input: Input, files: &mut Files, options: &ReadOptions, context: &Context) -> Result<Model> {
    let name = format!("Yosys's netlist of {}", input.name);
    let Lowered { netlist, libraries } = lower(input, options, context)?;
    let ReadOptions { undriven, cut_boxes, max_gates, .. } = *options;
    let rest = ReadOptions { libraries, undriven, cut_boxes, max_gates, ..ReadOptions::default() };
    let mut model = read_verilog(Source::new(name, netlist), None, files, &rest, context).map_err(without_way_out)?;
    if undriven.is_none() {
        take_x_as_zero(&mut model, context);
    }
    Ok(model)
}

/// The user has taken it already.
fn without_way_out(mut error: Error) -> Error {
    for diagnostic in &mut error.0 {
        diagnostic.help.retain(|help| help != WAY_OUT);
    }
    error
}

/// In behavioural code an x means that any value will do.
fn take_x_as_zero(model: &mut Model, context: &Context) {
    let unknown: Vec<Net> = model.nets().filter(|&net| *model.driver(net) == Driver::Unknown(Unknown::X)).collect();
    let matters = model.cone(model.results());
    if unknown.iter().any(|net| matters[net.index()]) {
        let message = "Yosys's netlist holds x; each is taken as 0, unless `--undriven input` makes it an input";
        context.remark(Diagnostic::warning(message));
    }
    for net in unknown {
        model.settle(net, Lit::FALSE);
    }
}

#[cfg(not(feature = "process"))]
fn lower(_: Input, _: &ReadOptions, _: &Context) -> Result<Lowered> {
    let error = Diagnostic::error("`--from yosys` runs Yosys, but this build of circ2lp runs no programs");
    Err(error.help("use the program circ2lp, or build the library with its feature `process`").into())
}
