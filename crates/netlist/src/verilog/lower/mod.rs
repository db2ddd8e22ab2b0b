//! From a module and the values of its parameters to a definition of single bits.

mod budget;
mod entity;
mod evaluate;
mod gates;
mod initials;
mod instances;
mod linker;
mod operators;
mod parameters;
mod ports;
mod registers;
mod scratch;
mod single_bit;
mod sizing;

use std::rc::Rc;

use circ2lp_names::NameTable;
use hashbrown::HashMap;

pub use self::budget::Budget;
use self::entity::Entity;
pub use self::linker::Linker;
use self::scratch::Scratch;
use super::Outcome;
use super::syntax::{Assignment, Item, Module};
use crate::cells::{Bit, Override, Port};
use crate::files::Place;
use crate::model::{Definition, Instance, Model, Net, Term};

/// A module that is being lowered. Its ports come first, since whatever instantiates it needs no more than those.
pub struct Scope<'a> {
    module: &'a Module,
    budget: Rc<Budget>,
    model: Model,
    instances: Vec<Instance>,
    /// What each name is.
    entities: Vec<Entity>,
    /// The bits of all nets. One that nothing has mentioned yet is the constant, so unused wires cost nothing.
    nets: Vec<Net>,
    /// The bits of all parameters.
    constants: Vec<Bit>,
    /// What `defparam` says of instances here or further down, by the name of the instance here.
    defparams: HashMap<String, (Vec<Override>, Place)>,
    initials: HashMap<Net, initials::InitialValue>,
    /// Each net that one of Yosys's flip-flop cells drives, with the position of that instance.
    cell_outputs: HashMap<Net, usize>,
    scratch: Scratch,
    terms: Vec<Term>,
    warnings: Vec<(&'static str, Place)>,
}

impl<'a> Scope<'a> {
    /// `place` is where the module is asked for.
    pub fn new(
        module: &'a Module,
        overrides: &[Override],
        place: Place,
        budget: Rc<Budget>,
        max_gates: usize,
    ) -> Outcome<(Self, Vec<Port>)> {
        budget.spend(Budget::MODULE + module.name_count + module.declarations.len() + module.nodes.len(), place)?;
        let mut scope = Self {
            module,
            model: Model::new(NameTable::with_slots(2 * module.nodes.len()), max_gates),
            instances: Vec::new(),
            entities: vec![Entity::default(); module.name_count],
            nets: Vec::new(),
            constants: Vec::new(),
            defparams: HashMap::new(),
            initials: HashMap::new(),
            cell_outputs: HashMap::new(),
            scratch: Scratch::new(budget.clone()),
            budget,
            terms: Vec::new(),
            warnings: Vec::new(),
        };
        scope.model.name.clone_from(&module.name);
        scope.set_parameters(overrides, place)?;
        scope.declare_nets()?;
        let ports = scope.ports()?;
        Ok((scope, ports))
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn lower(mut self, is_top: bool, catalog: &mut impl Linker) -> Outcome<Definition> {
        let module = self.module;
        self.read_defparams()?;
        self.read_initials()?;
        for item in &module.items {
            match item {
                Item::Assign(assignment) => self.assign(*assignment)?,
                Item::Gate(gate) => self.gate(gate)?,
                Item::Instance(instance) => self.instance(instance, catalog)?,
                Item::Always(always) => self.always(always)?,
            }
            self.model.check_size(&module.name)?;
            catalog.tick()?;
        }
        self.check_defparams_are_used()?;
        self.pass_initials_to_drivers()?;
        self.hold_initials();
        if is_top {
            self.declare_buses();
        }
        for &(message, place) in &self.warnings {
            catalog.warn_once(message, place);
        }
        let is_black_box = module.is_empty() && !is_top && self.drives_a_port();
        Ok(Definition { instances: self.instances, is_black_box, ..Definition::new(self.model, module.place) })
    }

    #[inline]
    fn assign(&mut self, Assignment { target, value }: Assignment) -> Outcome<()> {
        let place = self.module.place_of(target);
        if let Some(net) = self.single_net(target)?
            && let Some(term) = self.single_bit(value)?
        {
            self.model.define(net, term, place);
            return Ok(());
        }
        let targets = self.targets(target)?;
        let mut values = self.value(value, targets.len())?;
        self.scratch.commit(&mut self.model, &mut values, &targets, place)
    }

    fn warn(&mut self, message: &'static str, place: Place) {
        if self.warnings.iter().all(|&(earlier, _)| earlier != message) {
            self.warnings.push((message, place));
        }
    }
}
