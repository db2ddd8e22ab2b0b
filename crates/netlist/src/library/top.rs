//! Which module is the circuit.

use std::cmp::Reverse;
use std::path::Path;

use circ2lp_source::{Context, Diagnostic, Result, Severity, listed};
use hashbrown::HashSet;

use super::Library;
use super::vendor::GLOBAL_SIGNALS;
use crate::ReadOptions;
use crate::files::Files;
use crate::verilog::Module;

/// The module that `--top` names, or else the one of the user's file that no other instantiates.
///
/// Of several it is the one that is named as the file is, or else the first.
pub fn choose<'a>(
    library: &'a Library,
    file: &str,
    files: &Files,
    options: &ReadOptions,
    context: &Context,
) -> Result<&'a Module> {
    let modules = library.own_modules();
    if let Some(name) = &options.top {
        let known = || modules.iter().map(|module| module.name.as_str());
        return library.module(name).ok_or_else(|| {
            let error = Diagnostic::error(format!("there is no module `{name}` for `--top`")).suggest(name, known());
            error.help(format!("the modules are {}", listed(known()))).into()
        });
    }
    let mut used: HashSet<&str> = HashSet::from_iter([GLOBAL_SIGNALS]);
    for module in modules {
        used.extend(module.uses.iter().map(|&name| module.text(name)).filter(|&name| name != module.name));
    }
    let mut roots: Vec<usize> = (0..modules.len()).collect();
    roots.retain(|&root| !modules[root].is_primitive && !used.contains(modules[root].name.as_str()));
    if roots.iter().any(|&root| !library.looks_like_cell(root) && !modules[root].is_empty()) {
        roots.retain(|&root| !library.looks_like_cell(root));
    }
    let mut roots: Vec<&Module> = roots.into_iter().map(|root| &modules[root]).collect();
    if roots.iter().any(|module| !module.is_empty()) {
        roots.retain(|module| !module.is_empty());
    }
    // A module that cannot be read may be the one that is meant, so its fault is shown.
    let stem = Path::new(file).file_prefix().and_then(|stem| stem.to_str());
    let rank = |module: &&&Module| Reverse((module.fault.is_some(), Some(&*module.name) == stem));
    let Some(&top) = roots.iter().min_by_key(rank) else {
        // With no root there is a cycle, which linking shows.
        return modules.first().ok_or_else(|| Diagnostic::error(format!("{file} holds no module")).into());
    };
    if roots.len() > 1 {
        let others = listed(roots.iter().map(|module| module.name.as_str()).filter(|&name| name != top.name));
        let message = format!("took `{}` as the top module; nothing instantiates {others} either", top.name);
        context.remark(files.error(top.place, message).severity(Severity::Warning).help("choose with `--top NAME`"));
    }
    Ok(top)
}
