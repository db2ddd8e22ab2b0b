//! The files of a Verilog design: those that are named, those of file lists, and how Yosys is given them.

mod list;
#[cfg(feature = "process")]
mod script;
pub mod yosys;

use std::path::{Path, PathBuf};

use circ2lp_source::{Context, Diagnostic, Input, Result};
use hashbrown::HashSet;

pub use self::list::is_file_list;
use self::list::{Lists, Role};
use crate::{Format, ReadOptions};

/// A design's first file, and options that name all the others. No list is left in either.
pub fn gather(input: Input, is_list: bool, options: &ReadOptions, context: &Context) -> Result<(Input, ReadOptions)> {
    let bare = ReadOptions { sources: Vec::new(), libraries: Vec::new(), ..options.clone() };
    let (mut lists, name) = (Lists::new(bare, context), input.name.clone());
    let mut first = None;
    if is_list {
        lists.read(input, Role::Source)?;
    } else {
        first = Some(input);
    }
    for (paths, role) in [(&options.sources, Role::Source), (&options.libraries, Role::Library)] {
        for path in paths {
            lists.add(path, role)?;
        }
    }
    let mut options = lists.options;

    // A pattern such as `top.v *.v` names a file twice.
    let identity = |path: &PathBuf| context.identify(path).unwrap_or_else(|| path.clone());
    let mut seen: HashSet<PathBuf> = first.iter().filter_map(|input| input.path.as_ref()).map(identity).collect();
    options.sources.retain(|path| seen.insert(identity(path)));
    let first = match first {
        Some(input) => input,
        None if options.sources.is_empty() => {
            return Err(Diagnostic::error(format!("the file list {name} names no file of the design")).into());
        }
        None => context.open(&options.sources.remove(0))?,
    };
    Ok((first, options))
}

/// Fails unless the design is in one file, or `format` is Verilog.
pub fn refuse_several(name: &str, format: Option<Format>, options: &ReadOptions) -> Result<()> {
    let Some(second) = options.sources.first().filter(|_| format != Some(Format::Verilog)) else { return Ok(()) };
    let error = Diagnostic::error(format!("{name} is not Verilog, so {} cannot be part of it", second.display()));
    Err(error.help("give a file of cells with `--library FILE`, and a second circuit with `--miter OTHER`").into())
}

/// The file that is named like a module, in the folders of `-y`.
pub fn module_file(name: &str, options: &ReadOptions, context: &Context) -> Option<PathBuf> {
    // An escaped name can look like a path.
    if Path::new(name).file_name() != Some(name.as_ref()) {
        return None;
    }
    let endings = || options.module_endings.iter().map(String::as_str).chain([".v", ".sv"]);
    let folders = options.module_folders.iter();
    let mut candidates = folders.flat_map(|folder| endings().map(move |ending| folder.join([name, ending].concat())));
    candidates.find(|path| context.identify(path).is_some())
}
