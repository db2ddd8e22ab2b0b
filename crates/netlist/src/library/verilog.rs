//! Linking a Verilog file with its libraries, from the top module down.

use std::path::PathBuf;

use circ2lp_source::{Context, Diagnostic, Result, Severity, Source, listed};

use super::{Catalog, Library, top};
use crate::ReadOptions;
use crate::cells::{Constant, Direction, Key, Override};
use crate::elaborate::flatten;
use crate::files::Files;
use crate::model::{Driver, Model, Net};
use crate::verilog::{Macros, Module, parse};

/// The flat model of a file. `path` is where `source` lies, for `include`.
pub fn read(
    source: Source,
    path: Option<PathBuf>,
    files: &mut Files,
    options: &ReadOptions,
    context: &Context,
) -> Result<Model> {
    let file = source.name().to_owned();
    let mut macros = Macros::new(options);
    let mut modules = parse(source, path, &mut macros, files, context)?;
    for path in &options.sources {
        modules.extend(parse(context.open_text(path)?, Some(path.clone()), &mut macros, files, context)?);
    }
    let mut library = Library::of_modules(modules, files)?;
    library.load(&mut macros, files, options, context)?;
    library.search_folders(&mut macros, files, options, context)?;
    library.adapt_to_vendors();
    let top = top::choose(&library, &file, files, options, context)?;
    let overrides = top_overrides(top, &macros, options, context)?;

    let mut catalog = Catalog::new(Default::default(), &library, files, options, context);
    let interface = catalog.add_top(top, &overrides)?;
    let design = catalog.finish()?;
    let model = &design.definitions[interface.position].model;
    let inouts = interface.ports.iter().filter(|port| port.direction == Direction::Inout);
    let inouts: Vec<Net> = inouts.flat_map(|port| &port.bits).filter_map(|&bit| model.find(design.text(bit))).collect();
    let mut flat = flatten(design, interface.position, files, options, context)?;
    turn_inouts(&mut flat, &inouts);
    Ok(flat)
}

/// The values of `-D` that are for parameters. Each of the others must have served as a macro.
fn top_overrides(top: &Module, macros: &Macros, options: &ReadOptions, context: &Context) -> Result<Vec<Override>> {
    let known = || top.settable_parameters();
    let mut overrides = Vec::new();
    for (name, value) in &options.defines {
        if known().any(|parameter| parameter == name) {
            let value = Some(Constant::of_integer(*value));
            overrides.push(Override { path: Vec::new(), key: Key::Name(name.clone()), value, special: None });
        } else if !macros.was_consulted(name) {
            let message = format!("`-D {name}` is neither a parameter of `{}` nor a macro that is used", top.name);
            let error = Diagnostic::error(message).suggest(name, known());
            let error = error.help(format!("its parameters are: {}", listed(known())));
            if !options.shares_defines {
                return Err(error.into());
            }
            context.remark(error.severity(Severity::Warning));
        }
    }
    Ok(overrides)
}

/// An `inout` of the top module is an output if the circuit drives it, and else an input.
fn turn_inouts(flat: &mut Model, inouts: &[Net]) {
    let mut turned = hashbrown::HashSet::new();
    for &net in inouts {
        if *flat.driver(net) == Driver::Missing {
            flat.add_input(net, flat.place(net));
            turned.insert(net);
        } else {
            flat.wiring.inouts.push(net);
        }
    }
    flat.outputs.retain(|net| !turned.contains(net));
}
