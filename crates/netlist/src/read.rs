//! From a file's bytes to a netlist.

use std::path::{Path, PathBuf};

use circ2lp_design::Design;
use circ2lp_source::{Context, Diagnostic, Error, Input, Result, Source};

use crate::elaborate::{choose_top, elaborate, flatten};
use crate::files::Files;
use crate::library::{Catalog, Library, read_verilog, resolve_blif};
use crate::model::Model;
use crate::parse::aiger::{self, Content};
use crate::parse::{bench, blif, foreign, gates, pla};
use crate::sources::{self, is_file_list};
use crate::verilog::Macros;
use crate::{Format, ReadOptions, sniff};

/// Reads a netlist. Without a `format`, the file's name tells it, or else its content.
///
/// Notes and warnings go to `context`.
pub fn read(input: Input, format: Option<Format>, options: &ReadOptions, context: &Context) -> Result<Design> {
    let is_list = format.is_none() && is_file_list(&input);
    let (input, options) = sources::gather(input, is_list, options, context)?;
    let options = &options;
    let named = Format::from_path(Path::new(&input.name));
    let format = format.or(named).or(is_list.then_some(Format::Verilog));
    let (name, mut files) = (input.name.clone(), Files::default());
    let model = if options.uses_yosys {
        sources::yosys::read(input, &mut files, options, context)?
    } else if input.is_binary_aiger() && matches!(format, None | Some(Format::AsciiAiger | Format::BinaryAiger)) {
        sources::refuse_several(&name, format, options)?;
        aiger::parse(Content { name: &name, bytes: &{ input }.bytes, text: None }, options, context)?
    } else {
        read_text(input, format, &mut files, options, context)?
    };
    if let Some(top) = options.top.as_ref().filter(|&top| *top != model.name && !options.uses_yosys) {
        return Err(Diagnostic::error(format!("there is no model `{top}` for `--top` in {name}")).into());
    }
    if model.results().next().is_none() {
        context.remark(Diagnostic::warning(format!("{name} declares no outputs")));
    }
    elaborate(model, files, options, context)
}

fn read_text(
    mut input: Input,
    format: Option<Format>,
    files: &mut Files,
    options: &ReadOptions,
    context: &Context,
) -> Result<Model> {
    let (name, path) = (input.name.clone(), input.path.take());
    let not_a_netlist =
        |what: &str, help: &str| Diagnostic::error(format!("{name} is not a netlist: it is {what}")).help(help);
    if input.is_binary_aiger() {
        return Err(Diagnostic::error(format!("{name} is binary AIGER")).help("pass `--from aig`").into());
    }
    let source = Source::decode(input).map_err(|error| match error.0[0].location {
        Some(_) => error,
        None => not_a_netlist("binary data", "of archives, only gzip is unpacked").into(),
    })?;
    if let Some((what, help)) = foreign(source.text()) {
        return Err(not_a_netlist(what, help).into());
    }
    let apparent = sniff::by_first_statement(source.text());
    let format = format.or(apparent).ok_or_else(|| {
        not_a_netlist(
            "not Verilog, BLIF, Bench, AIGER, a PLA or the gate language",
            "if it is, `--from FORMAT` shows the first mistake",
        )
    })?;
    sources::refuse_several(&name, Some(format), options)?;
    parse(source, path, format, files, options, context).map_err(|Error(mut errors)| {
        let read_as = if format == Format::BinaryAiger { Format::AsciiAiger } else { format };
        if let Some(other) = apparent.filter(|&other| other != read_as && other != Format::Gates) {
            errors[0].help.push(format!("the file looks like another format; try `--from {other}`"));
        } else if apparent.is_none() && format != Format::Dot {
            errors[0].help.push("no format starts as this file does; perhaps it is not a netlist".to_owned());
        }
        Error(errors)
    })
}

fn parse(
    source: Source,
    path: Option<PathBuf>,
    format: Format,
    files: &mut Files,
    options: &ReadOptions,
    context: &Context,
) -> Result<Model> {
    match format {
        Format::Blif => {
            let name = source.name().to_owned();
            let mut design = blif::parse(source, path, files, options, context)?;
            if design.definitions.is_empty() {
                return Err(Diagnostic::error(format!("{name} holds no model")).into());
            }
            let mut library = Library::default();
            let for_macros = ReadOptions { defines: Vec::new(), ..options.clone() };
            library.load(&mut Macros::new(&for_macros), files, options, context)?;
            library.adapt_to_vendors();
            let (models, top) = choose_top(&mut design, options.top.as_deref(), files, context)?;
            let design = resolve_blif(Catalog::new(design, &library, files, options, context), &models, top)?;
            flatten(design, top, files, options, context)
        }
        Format::Verilog => read_verilog(source, path, files, options, context),
        Format::Pla => pla::parse(files.add(source)?, options, context),
        Format::Bench => bench::parse(files.add(source)?, options, context),
        Format::Gates => gates::parse(files.add(source)?, options, context),
        Format::AsciiAiger | Format::BinaryAiger => {
            let file = files.add(source)?;
            aiger::parse(
                Content { name: file.source.name(), bytes: file.text().as_bytes(), text: Some(file) },
                options,
                context,
            )
        }
        Format::Dot => {
            Err(Diagnostic::error(format!("{} is a drawing: DOT is written, but not read", source.name())).into())
        }
    }
}
