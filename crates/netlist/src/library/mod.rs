//! All that an instance may be an instance of: the netlist's own modules, the files of `--library`, and built-in cells.

mod blif;
mod catalog;
mod top;
mod vendor;
mod verilog;

use std::ops::Range;
use std::path::Path;

use circ2lp_source::{Context, Diagnostic, Result};
use hashbrown::{HashMap, HashSet};

pub use self::blif::resolve as resolve_blif;
pub use self::catalog::{Catalog, Use};
pub use self::verilog::read as read_verilog;
use crate::ReadOptions;
use crate::files::Files;
use crate::model::Model;
use crate::parse::{foreign, genlib, liberty};
use crate::sources::module_file;
use crate::verilog::{Macros, Module, parse as parse_verilog, starts_like_verilog};

/// A cell as its file gives it. Nothing is checked until it is used.
#[derive(Debug)]
enum Entry {
    /// A position in [`Library::modules`].
    Module(usize),
    Genlib(Box<Model>),
    Liberty(liberty::Entry),
}

#[derive(Debug, Default)]
pub struct Library {
    /// The netlist's own come first.
    modules: Vec<Module>,
    own_count: usize,
    /// Those of `--library`. The rest come from the folders of `-y`.
    library_modules: Range<usize>,
    /// Those that yield to a built-in cell.
    simulation_models: HashSet<usize>,
    /// For each name, in the order of the files.
    entries: HashMap<String, Vec<Entry>>,
}

impl Library {
    /// Starts from the modules of the netlist itself.
    pub fn of_modules(modules: Vec<Module>, files: &Files) -> Result<Self> {
        let mut library = Self { own_count: modules.len(), ..Self::default() };
        for module in modules {
            if let Some(first) = library.module(&module.name) {
                let error = files.error(module.place, format!("module `{}` is defined twice", module.name));
                return Err(error.help(format!("it is first defined at {}", files.describe(first.place))).into());
            }
            library.add_module(module);
        }
        Ok(library)
    }

    /// Adds the files of `--library`.
    pub fn load(
        &mut self,
        macros: &mut Macros,
        files: &mut Files,
        options: &ReadOptions,
        context: &Context,
    ) -> Result<()> {
        for path in &options.libraries {
            self.load_file(path, macros, files, options.max_gates, context)?;
        }
        self.library_modules = self.own_count..self.modules.len();
        Ok(())
    }

    /// Adds the files of `-y` for the modules that are used and not defined.
    pub fn search_folders(
        &mut self,
        macros: &mut Macros,
        files: &mut Files,
        options: &ReadOptions,
        context: &Context,
    ) -> Result<()> {
        if options.module_folders.is_empty() {
            return Ok(());
        }
        let own_names = self.own_modules().iter().map(|module| module.name.clone());
        let mut waiting: Vec<String> = own_names.chain(options.top.clone()).collect();
        let mut seen = HashSet::new();
        while let Some(name) = waiting.pop() {
            if !seen.insert(name.clone()) {
                continue;
            }
            if self.entries(&name).is_empty()
                && let Some(path) = module_file(&name, options, context)
            {
                // Its instance may lie in a branch that is not generated, so a fault waits until it is used.
                let modules = match parse_verilog(context.open_text(&path)?, Some(path), macros, files, context) {
                    Ok(modules) => modules,
                    Err(error) if error.is_interruption() => return Err(error),
                    Err(error) => vec![Module { name: name.clone(), fault: Some(error.into()), ..Module::default() }],
                };
                for module in modules {
                    self.add_module(module);
                }
            }
            if let Some(module) = self.module(&name) {
                waiting.extend(module.uses.iter().map(|&used| module.text(used).to_owned()));
            }
        }
        Ok(())
    }

    fn load_file(
        &mut self,
        path: &Path,
        macros: &mut Macros,
        files: &mut Files,
        max_gates: usize,
        context: &Context,
    ) -> Result<()> {
        let source = context.open_text(path)?;
        if let Some((what, help)) = foreign(source.text()) {
            return Err(Diagnostic::error(format!("{} is not a library: it is {what}", source.name()))
                .help(help)
                .into());
        }
        if liberty::starts_like_liberty(source.text()) {
            for (name, entry) in liberty::index(files.add(source)?, context)? {
                self.add(name, Entry::Liberty(entry));
            }
        } else if starts_like_verilog(source.text()) {
            for module in parse_verilog(source, Some(path.to_owned()), macros, files, context)? {
                self.add_module(module);
            }
        } else {
            let cells = genlib::parse(files.add(source)?, max_gates).map_err(|mut error| {
                error.0[0]
                    .help
                    .push("a library that starts like neither Liberty nor Verilog is read as genlib".to_owned());
                error
            })?;
            for (name, model) in cells {
                self.add(name, Entry::Genlib(Box::new(model)));
            }
        }
        Ok(())
    }

    fn add(&mut self, name: String, entry: Entry) {
        self.entries.entry(name).or_default().push(entry);
    }

    fn add_module(&mut self, module: Module) {
        self.add(module.name.clone(), Entry::Module(self.modules.len()));
        self.modules.push(module);
    }

    pub fn own_modules(&self) -> &[Module] {
        &self.modules[..self.own_count]
    }

    pub fn module(&self, name: &str) -> Option<&Module> {
        self.entries(name).iter().find_map(|entry| match entry {
            Entry::Module(position) => Some(&self.modules[*position]),
            _ => None,
        })
    }

    fn entries(&self, name: &str) -> &[Entry] {
        self.entries.get(name).map_or(&[], Vec::as_slice)
    }
}
