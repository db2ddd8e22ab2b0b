//! The definitions that a design needs, each made when it is first asked for.

use std::collections::VecDeque;
use std::rc::Rc;

use circ2lp_source::{Context, Diagnostic, Error, Result, Severity, counted, listed};
use hashbrown::{HashMap, HashSet};

use super::{Entry, Library};
use crate::ReadOptions;
use crate::cells::{self, Cell, Direction, Interface, Override, Port};
use crate::files::{Files, Place};
use crate::model::{Definition, Design, Model, Symbol};
use crate::verilog::{Budget, Fault, Linker, Module, Outcome, Scope, Surroundings};

/// So many missing cells get a message each.
const SHOWN: usize = 10;

/// The context is consulted once in so many statements.
const CHECK_INTERVAL: usize = 1024;

/// How an instance is written, for the advice when nothing defines it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Verilog,
    Subcircuit,
    Gate,
}

/// What a library offers for a name.
enum Offer<'a> {
    Module(&'a Module),
    Cell(Box<Cell>),
}

pub struct Catalog<'a> {
    pub design: Design,
    library: &'a Library,
    files: &'a Files,
    options: &'a ReadOptions,
    context: &'a Context,
    budget: Rc<Budget>,
    known: HashMap<(Symbol, Vec<Override>), Option<Rc<Interface>>>,
    /// Modules of which only the ports are lowered, each with its position and whether it is the top one.
    waiting: VecDeque<(Scope<'a>, usize, bool)>,
    undefined: Vec<(Symbol, Place, Use)>,
    idle: Vec<(Symbol, Place)>,
    without_data: HashSet<Symbol>,
    warned: HashSet<String>,
    statements: usize,
}

impl<'a> Catalog<'a> {
    pub fn new(
        design: Design,
        library: &'a Library,
        files: &'a Files,
        options: &'a ReadOptions,
        context: &'a Context,
    ) -> Self {
        Self {
            design,
            library,
            files,
            options,
            context,
            budget: Rc::new(Budget::new(options.max_gates, files.text_len())),
            known: HashMap::new(),
            waiting: VecDeque::new(),
            undefined: Vec::new(),
            idle: Vec::new(),
            without_data: HashSet::new(),
            warned: HashSet::new(),
            statements: 0,
        }
    }

    pub fn cuts_boxes(&self) -> bool {
        self.options.cut_boxes
    }

    pub fn error(&self, fault: Fault) -> Error {
        fault.into_error(self.files)
    }

    pub fn add_top(&mut self, module: &'a Module, overrides: &[Override]) -> Result<Interface> {
        self.add_module(module, overrides, module.place, true).map_err(|fault| self.error(fault))
    }

    /// The first definition that gives the logic. A stub or a library's cell that cannot be read yields to a later one.
    fn offer(&self, name: &str, overrides: &[Override], place: Place) -> Outcome<Option<Offer<'a>>> {
        let mut fallback = None;
        for entry in self.library.entries(name) {
            let offer = match entry {
                Entry::Module(position) if self.library.simulation_models.contains(position) => continue,
                Entry::Module(position) => {
                    let module = &self.library.modules[*position];
                    if !module.is_empty() && (module.fault.is_none() || *position < self.library.own_count) {
                        return Ok(Some(Offer::Module(module)));
                    }
                    Ok(Offer::Module(module))
                }
                Entry::Genlib(model) => return Ok(Some(Offer::Cell(Box::new(Model::clone(model).into())))),
                Entry::Liberty(entry) => match entry.cell(self.files, self.options, place) {
                    Ok(cell) if !cell.is_black_box => return Ok(Some(Offer::Cell(Box::new(cell)))),
                    other => other.map(|cell| Offer::Cell(Box::new(cell))),
                },
            };
            fallback.get_or_insert(offer);
        }
        match cells::built_in(name, overrides).map_err(|mistake| Fault::new(place, mistake))? {
            Some(cell) => Ok(Some(Offer::Cell(Box::new(cell)))),
            None => Ok(fallback.transpose()?),
        }
    }

    fn add_module(
        &mut self,
        module: &'a Module,
        overrides: &[Override],
        place: Place,
        is_top: bool,
    ) -> Outcome<Interface> {
        if let Some(fault) = &module.fault {
            return Err(fault.clone());
        }
        if module.is_iscas_flip_flop {
            let note = format!("read the pass transistors of `{}` as a flip-flop on the rising edge", module.name);
            self.context.remark(self.files.error(module.place, note).severity(Severity::Note));
        }
        let surroundings = Surroundings {
            files: self.files,
            options: self.options,
            context: self.context,
            budget: self.budget.clone(),
        };
        // What an instance gives to a primitive is a delay.
        let overrides = if module.is_primitive { &[] } else { overrides };
        let (scope, ports) = Scope::new(module, overrides, place, surroundings)?;
        let mut interface = self.interface(scope.model(), ports);
        let has_output = interface.ports.iter().any(|port| port.direction == Direction::Output);
        interface.is_cell = !self.library.own_modules().as_ptr_range().contains(&std::ptr::from_ref(module));
        interface.is_black_box = module.is_empty() && has_output;
        interface.is_idle = module.is_empty() && !has_output;
        if interface.is_cell || module.is_empty() {
            self.note_without_data(&module.name);
        }
        // This keeps its position until the rest is lowered.
        self.design.definitions.push(Definition::new(Model::new(Default::default(), 0), module.place));
        self.waiting.push_back((scope, interface.position, is_top));
        Ok(interface)
    }

    fn add_cell(&mut self, cell: Cell, place: Place) -> Outcome<Interface> {
        let Cell { model, ports, is_ordered, defaults, is_black_box } = cell;
        self.budget.spend(Budget::MODULE / 4 + 2 * model.net_count(), place)?;
        let is_idle =
            model.outputs.is_empty() && model.annotations.properties.len() + model.annotations.constraints.len() == 0;
        let of = model.annotations.cells.iter().next().map(|cell| cell.of.clone());
        if of.is_none() {
            self.note_without_data(&model.name);
        }
        let idle_type = of
            .filter(|_| is_idle)
            .map(|of| (of, model.inputs.iter().map(|&net| self.design.symbol(model.name_of(net))).collect()));
        let interface = Interface { is_ordered, is_black_box, is_idle, idle_type, ..self.interface(&model, ports) };
        self.design.definitions.push(Definition { defaults, is_black_box, ..Definition::new(model, place) });
        Ok(interface)
    }

    fn note_without_data(&mut self, name: &str) {
        self.without_data.insert(self.design.symbol(name));
    }

    fn interface(&mut self, model: &Model, ports: Vec<Port>) -> Interface {
        let by_name = ports.iter().enumerate().rev().map(|(position, port)| (port.name.clone(), position)).collect();
        let ports = ports.into_iter().map(|Port { name, direction, signed, bits }| {
            let bits = bits.into_iter().map(|net| self.design.symbol(model.name_of(net))).collect();
            Port { name, direction, signed, bits }
        });
        Interface {
            ports: ports.collect(),
            name: model.name.clone(),
            position: self.design.definitions.len(),
            by_name,
            is_ordered: true,
            is_cell: true,
            is_black_box: false,
            is_idle: false,
            idle_type: None,
        }
    }

    /// An instance of nothing known is an error, unless it is connected to no signal.
    pub fn note_undefined(&mut self, name: Symbol, place: Place, written: Use, is_idle: bool) {
        if is_idle {
            self.note_idle(name, place);
            self.without_data.insert(name);
        } else if self.undefined.len() < SHOWN && self.undefined.iter().all(|&(earlier, ..)| earlier != name) {
            self.undefined.push((name, place, written));
        }
    }

    /// Lowers the modules that were asked for, and those that they ask for.
    pub fn finish(mut self) -> Result<Design> {
        while let Some((scope, position, is_top)) = self.waiting.pop_front() {
            self.design.definitions[position] = scope.lower(is_top, &mut self).map_err(|fault| self.error(fault))?;
        }
        if !self.undefined.is_empty() {
            return Err(Error(
                self.undefined.iter().map(|&(name, place, how)| self.missing(name, place, how)).collect(),
            ));
        }
        if let Some(&(_, place)) = self.idle.first() {
            let mut seen = HashSet::new();
            let names =
                self.idle.iter().filter(|(name, _)| seen.insert(*name)).map(|&(name, _)| self.design.text(name));
            let note =
                format!("passed over {} driving nothing: {}", counted(self.idle.len(), "instance"), listed(names));
            self.context.remark(self.files.error(place, note).severity(Severity::Note));
        }
        let mut without_data: Vec<String> =
            self.without_data.iter().map(|&name| self.design.text(name).to_owned()).collect();
        without_data.sort_unstable();
        self.design.cells_without_data = without_data;
        Ok(self.design)
    }

    fn missing(&self, name: Symbol, place: Place, written: Use) -> Diagnostic {
        let name = self.design.text(name);
        let (noun, writer) = match written {
            Use::Verilog => ("module or cell", "write_verilog"),
            Use::Subcircuit => ("model", "write_blif"),
            Use::Gate => ("cell", "write_blif"),
        };
        let error = self.files.error(place, format!("{noun} `{name}` is not defined"));
        if let Some(advice) = cells::yosys_refusal(name, writer) {
            return error.help(advice);
        }
        let mut known: Vec<&str> = self.library.entries.keys().map(String::as_str).collect();
        known.sort_unstable();
        known.extend(self.design.definitions.iter().map(|definition| definition.model.name.as_str()));
        let advice = match (written, self.options.libraries.as_slice()) {
            (Use::Subcircuit, _) => {
                "define it in this file, or name the file that does with `.search FILE` or `--library FILE`".to_owned()
            }
            (Use::Verilog, []) => "name its file too, or its folder with `-y DIR`; for a cell, give the library \
                with `--library FILE`: Liberty, genlib or Verilog"
                .to_owned(),
            (_, []) => "give the library of its cells with `--library FILE`: Liberty, genlib or Verilog".to_owned(),
            (_, [path]) => format!("{} has no such cell", path.display()),
            (_, _) => "none of the libraries has such a cell".to_owned(),
        };
        error.suggest(name, known).help(advice)
    }
}

impl Linker for Catalog<'_> {
    fn design(&mut self) -> &mut Design {
        &mut self.design
    }

    fn note_unknown(&mut self, name: Symbol, place: Place, is_idle: bool) {
        self.note_undefined(name, place, Use::Verilog, is_idle);
    }

    fn find(&mut self, name: Symbol, overrides: Vec<Override>, place: Place) -> Outcome<Option<Rc<Interface>>> {
        let key = (name, overrides);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let interface = match self.offer(self.design.text(name), &key.1, place)? {
            Some(Offer::Module(module)) => Some(Rc::new(self.add_module(module, &key.1, place, false)?)),
            Some(Offer::Cell(cell)) => Some(Rc::new(self.add_cell(*cell, place)?)),
            None => None,
        };
        self.known.insert(key, interface.clone());
        Ok(interface)
    }

    fn note_idle(&mut self, name: Symbol, place: Place) {
        self.idle.push((name, place));
    }

    fn warn_once(&mut self, message: &str, place: Place) {
        if self.warned.insert(message.to_owned()) {
            self.context.remark(self.files.error(place, message).severity(Severity::Warning));
        }
    }

    #[inline]
    fn tick(&mut self) -> Result<()> {
        self.statements += 1;
        if self.statements.is_multiple_of(CHECK_INTERVAL) { self.context.check() } else { Ok(()) }
    }
}
