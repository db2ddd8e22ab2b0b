//! From a module and the values of its parameters to a definition of single bits.

mod access;
mod budget;
mod calls;
mod case;
mod checks;
mod entity;
mod evaluate;
mod fork;
mod gates;
mod generate;
mod initials;
mod instances;
mod latches;
mod linker;
mod loops;
mod memory_file;
mod names;
mod operators;
mod parameters;
mod pattern;
mod ports;
mod primitive;
mod process;
mod real;
mod registers;
mod run;
mod scratch;
mod select;
mod single_bit;
mod sizing;
mod starts;
mod state;
mod system;
mod tables;
mod tautology;
mod types;
mod words;

use std::collections::BTreeMap;
use std::rc::Rc;

use circ2lp_names::NameTable;
use circ2lp_source::Context;
use hashbrown::{HashMap, HashSet};

pub use self::budget::Budget;
pub use self::linker::Linker;
use self::names::{Binding, Entity, Frame, FrameId, ROOT};
use self::process::{Process, Timing};
use self::run::Activation;
use self::scratch::{Draft, Scratch};
use self::state::State;
pub use self::tautology::always_holds;
use self::types::Types;
use super::Outcome;
use super::syntax::{Assignment, Item, Module, Name, Operation, StatementId};
use crate::ReadOptions;
use crate::cells::{Bit, Override, Port};
use crate::files::{Files, Place};
use crate::model::{Definition, Instance, Model, Net, Term, Unknown};

/// What all modules of a design share.
#[derive(Clone)]
pub struct Surroundings<'a> {
    pub files: &'a Files,
    pub options: &'a ReadOptions,
    pub context: &'a Context,
    pub budget: Rc<Budget>,
}

/// A module that is being lowered. Its ports come first, since whatever instantiates it needs no more than those.
pub struct Scope<'a> {
    module: &'a Module,
    files: &'a Files,
    context: &'a Context,
    budget: Rc<Budget>,
    model: Model,
    instances: Vec<Instance>,
    scratch: Scratch,
    terms: Vec<Term>,
    warnings: Vec<(String, Place)>,
    warned: HashSet<String>,

    types: Types,
    /// What each name is in the module's own scope.
    entities: Vec<Entity>,
    frames: Vec<Frame<'a>>,
    /// The one in which names are looked up.
    frame: FrameId,
    /// The copies of each generate loop, by its frame, its label and the index.
    generated: HashMap<(FrameId, Name, i32), FrameId>,
    sequence_frames: HashMap<(FrameId, StatementId), FrameId>,
    signatures: HashMap<(FrameId, Name), Rc<calls::Signature<'a>>>,
    /// Of calls and of definitions that wait for others.
    depth: usize,
    /// The bits of all nets. One that nothing has mentioned yet is the constant, so unused wires cost nothing.
    nets: Vec<Net>,
    /// The bits of all parameters.
    constants: Vec<Bit>,
    /// The bits of the locals outside all routines, and then of each routine.
    local_counts: Vec<usize>,
    /// The values that the module's instance gives to parameters which are not worked out yet.
    given: HashMap<String, Override>,
    /// What `defparam` says of instances here or further down, by the name of the instance here.
    defparams: HashMap<String, (Vec<Override>, Place)>,

    state: State,
    activation: Activation,
    /// The block that is running.
    process: Option<Process>,
    tasks_done: usize,
    unfinished: Vec<(Process, Draft)>,
    /// The wires and lasting variables, unless the module is plain.
    variables: Vec<(Binding, Place)>,
    /// Those that functions assign, by their first slots.
    borrowed: HashMap<u32, (Binding, Place)>,
    /// The position among the registers of each bit of a memory.
    memory_bits: HashMap<Net, usize>,
    /// The static variables of functions and tasks that have just their first values.
    started_once: HashSet<(FrameId, Name)>,
    instance_outputs: HashSet<Net>,

    /// The first values of variables that may have no nets yet, by their first slots.
    starts: BTreeMap<u32, starts::Start>,
    initials: HashMap<Net, initials::InitialValue>,
    initial_count: usize,
    /// The position among the instances of each of Yosys's cells, by the net that it drives, while initial values wait.
    cell_outputs: HashMap<Net, usize>,
    /// The positions of the registers that remember earlier cycles for properties.
    delays: Vec<usize>,
    delay_count: usize,
    /// It is 1 in the first cycle only, once something has asked for it.
    first_cycle: Net,
}

impl<'a> Scope<'a> {
    /// `place` is where the module is asked for.
    pub fn new(
        module: &'a Module,
        overrides: &[Override],
        place: Place,
        surroundings: Surroundings<'a>,
    ) -> Outcome<(Self, Vec<Port>)> {
        let Surroundings { files, options, context, budget } = surroundings;
        budget.spend(Budget::MODULE + module.name_count + module.nodes.len(), place)?;
        let mut scope = Self {
            module,
            files,
            context,
            model: Model::new(NameTable::with_slots(2 * module.nodes.len()), options.max_gates),
            instances: Vec::new(),
            scratch: Scratch::new(budget.clone(), !module.is_plain, options.undriven.is_some()),
            budget,
            terms: Vec::new(),
            warnings: Vec::new(),
            warned: HashSet::new(),
            types: Types::new(),
            entities: vec![Entity::default(); module.name_count],
            frames: Vec::new(),
            frame: ROOT,
            generated: HashMap::new(),
            sequence_frames: HashMap::new(),
            signatures: HashMap::new(),
            depth: 0,
            nets: Vec::new(),
            constants: Vec::new(),
            local_counts: vec![0],
            given: HashMap::new(),
            defparams: HashMap::new(),
            state: State::default(),
            activation: Activation::OUTERMOST,
            process: None,
            tasks_done: 0,
            unfinished: Vec::new(),
            variables: Vec::new(),
            borrowed: HashMap::new(),
            memory_bits: HashMap::new(),
            started_once: HashSet::new(),
            instance_outputs: HashSet::new(),
            starts: BTreeMap::new(),
            initials: HashMap::new(),
            initial_count: 0,
            cell_outputs: HashMap::new(),
            delays: Vec::new(),
            delay_count: 0,
            first_cycle: Net::CONSTANT,
        };
        scope.model.name.clone_from(&module.name);
        scope.take_overrides(overrides, place)?;
        scope.open_module()?;
        scope.complete(ROOT)?;
        let ports = scope.ports()?;
        Ok((scope, ports))
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn lower(mut self, is_top: bool, catalog: &mut impl Linker) -> Outcome<Definition> {
        let (module, mut frames) = (self.module, vec![ROOT]);
        self.expand(&mut frames)?;
        self.read_defparams(&frames)?;
        for frame in (1..=module.packages.len()).chain(frames.iter().copied()) {
            self.within(frame, Self::read_initials)?;
        }
        let assigned_names = self.assigned_names()?;
        self.make_read_only_memories(&assigned_names)?;
        for &frame in &frames {
            self.within(frame, |scope| scope.items(catalog))?;
        }
        self.check_defparams_are_used()?;
        self.finish_processes()?;
        self.start_delays();
        self.pass_initials_to_drivers()?;
        self.hold_initials();
        self.settle_unassigned(&assigned_names);
        self.name_members()?;
        self.model.wiring.compared_with_z.extend(self.scratch.compared_with_z.drain());
        self.model.check_size(&module.name)?;
        if is_top {
            self.declare_buses();
        }
        let defaults = self.port_defaults()?;
        self.warn_of_unknowns();
        for (message, place) in &self.warnings {
            catalog.warn_once(message, *place);
        }
        let is_black_box = module.is_empty() && !is_top && self.drives_a_port();
        Ok(Definition {
            instances: self.instances,
            defaults,
            is_black_box,
            ..Definition::new(self.model, module.place)
        })
    }

    /// Lowers those of the current frame.
    fn items(&mut self, catalog: &mut impl Linker) -> Outcome<()> {
        let module = self.module;
        for &(nets, value) in &self.frames[self.frame].block.pulls {
            self.pull(nets, value)?;
        }
        for item in self.items_in_order() {
            match item {
                Item::Assign(assignment) => self.assign(*assignment)?,
                Item::Gate(gate) => self.gate(gate)?,
                Item::Instance(instance) => self.instance(instance, catalog)?,
                Item::Table(rows) => self.primitive_table(rows)?,
                Item::Always(always) => self.always(always)?,
                &Item::Statement(statement) => {
                    let process =
                        self.execute(Timing::Combinational, statement, module.statements[statement as usize].place)?;
                    self.finish_later(process)?;
                }
            }
            self.model.check_size(&module.name)?;
            catalog.tick()?;
        }
        for &target in &self.frames[self.frame].block.weak {
            let (nets, _) = self.targets(module.nodes_of(target))?;
            self.model.wiring.weak.extend(nets);
        }
        Ok(())
    }

    #[inline]
    fn assign(&mut self, assignment: Assignment) -> Outcome<()> {
        let known = self.model.definitions.len();
        self.drive_targets(assignment)?;
        self.model.note_renamings(known);
        Ok(())
    }

    #[inline]
    fn drive_targets(&mut self, Assignment { target, value }: Assignment) -> Outcome<()> {
        let [target, value] = [target, value].map(|expression| self.module.nodes_of(expression));
        let place = target[0].place;
        if let Some(net) = self.single_net(target)?
            && let Some(term) = self.single_bit(value)?
        {
            self.model.define(net, term, place);
            return Ok(());
        }
        let (targets, ty) = self.targets(target)?;
        let tolerated = self.scratch.tolerate_x(value.iter().any(|node| node.operation == Operation::Conditional));
        let mut values = self.value(value, ty)?;
        self.scratch.tolerate_x(tolerated);
        self.scratch.commit(&mut self.model, &mut values, &targets, place)
    }

    fn warn(&mut self, message: &str, place: Place) {
        if !self.warned.contains(message) {
            self.budget.record(message.len() / 4);
            self.warned.insert(message.to_owned());
            self.warnings.push((message.to_owned(), place));
        }
    }

    fn warn_of_unknowns(&mut self) {
        let Some((cause, place)) = self.scratch.assumed else { return };
        self.model.annotations.takes_x_for_zero = true;
        let what = match cause {
            Unknown::OutOfRange => "this select lies outside its vector, and gives x",
            Unknown::DivisionByZero => "this divides by 0, and gives x",
            _ => "this can give x",
        };
        self.warn(&format!("{what}; each x is taken as 0, unless `--undriven input` makes it an input"), place);
    }
}
