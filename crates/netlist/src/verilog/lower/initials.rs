//! Initial values, from declarations, `initial` blocks and Yosys's attribute `init`.

use hashbrown::{HashMap, HashSet};

use super::Scope;
use crate::cells::{Bit, Direction, Interface};
use crate::files::Place;
use crate::model::{Driver, Net, Pin, Term};
use crate::verilog::syntax::{Action, Assignment, Initial};
use crate::verilog::{Fault, Outcome};

pub const NO_CONSTANT: &str = "this is an initial value; `assign` makes a net follow others";

pub struct InitialValue {
    pub value: Option<bool>,
    /// Whether the net keeps the value for ever if nothing assigns to it.
    holds: bool,
    /// Its rank in the order of the file.
    rank: usize,
    place: Place,
}

impl Scope<'_> {
    /// Reads those of the current frame.
    pub(super) fn read_initials(&mut self) -> Outcome<()> {
        let module = self.module;
        for initial in &self.frames[self.frame].block.initials {
            match *initial {
                Initial::Attribute(assignment) => self.set_initial(assignment, false)?,
                Initial::Value(assignment) if module.is_plain => self.set_initial(assignment, true)?,
                Initial::Value(assignment) => self.start_with(assignment)?,
                Initial::Block(ref body) if module.is_plain => {
                    for statement in module.statements_in(body) {
                        if let Action::Assign { assignment, .. } = statement.action {
                            self.set_initial(assignment, true)?;
                        }
                    }
                }
                Initial::Block(ref body) => self.run_initial(body.end - 1)?,
            }
        }
        Ok(())
    }

    fn set_initial(&mut self, Assignment { target, value }: Assignment, holds: bool) -> Outcome<()> {
        let (place, (targets, ty)) = (self.module.place_of(target), self.targets(self.module.nodes_of(target))?);
        let bits = self.constant_bits(value, ty).map_err(|fault| fault.help(NO_CONSTANT))?;
        self.budget.spend(4 * targets.len(), place)?;
        for (net, bit) in targets.into_iter().zip(bits) {
            self.add_initial(net, bit, holds, place);
        }
        Ok(())
    }

    pub(super) fn add_initial(&mut self, net: Net, bit: Bit, holds: bool, place: Place) {
        self.initial_count += 1;
        self.initials.insert(net, InitialValue { value: bit.value(), holds, rank: self.initial_count, place });
    }

    /// Takes the initial values of the nets that an instance drives. One is given to a flip-flop cell.
    pub(super) fn initial_at_pins(&mut self, interface: &Interface, pins: &[Pin]) -> Option<bool> {
        if self.initials.is_empty() {
            return None;
        }
        let outputs = interface.ports.iter().filter(|port| port.direction == Direction::Output);
        let outputs: HashSet<_> = outputs.flat_map(|port| &port.bits).collect();
        let driven = pins.iter().filter(|pin| outputs.contains(&pin.port));
        if interface.name.starts_with("$_") {
            self.cell_outputs.extend(driven.clone().map(|pin| (pin.net, self.instances.len())));
        }
        let values: Vec<InitialValue> = driven.filter_map(|pin| self.initials.remove(&pin.net)).collect();
        values.first()?.value.filter(|_| interface.name.starts_with("$_"))
    }

    /// Yosys puts the attribute `init` on any one name of a signal, which need not be the one at the flip-flop.
    pub(super) fn pass_initials_to_drivers(&mut self) -> Outcome<()> {
        let attributes = self.initials.iter().filter(|(_, initial)| !initial.holds);
        let mut attributes: Vec<(&Net, &InitialValue)> = attributes.collect();
        if attributes.is_empty() {
            return Ok(());
        }
        attributes.sort_unstable_by_key(|(_, initial)| initial.rank);
        let registers: HashMap<Net, usize> =
            self.model.registers.iter().enumerate().map(|(position, register)| (register.output, position)).collect();
        for (&net, initial) in attributes {
            let Some(value) = initial.value else { continue };
            let source = self.first_name(net, &registers, initial.place)?;
            let known = match (registers.get(&source), self.cell_outputs.get(&source)) {
                (Some(&position), _) => &mut self.model.registers[position].initial,
                (_, Some(&position)) => &mut self.instances[position].initial,
                _ => continue,
            };
            if known.replace(value) == Some(!value) {
                let [alias, source] = [net, source].map(|net| self.model.name_of(net));
                let message = format!("`{alias}` is another name for `{source}`, which has another initial value");
                return Err(Fault::new(initial.place, message).help("remove one of the two values"));
            }
        }
        Ok(())
    }

    /// Follows plain assignments back, at most to a register.
    fn first_name(&self, mut net: Net, registers: &HashMap<Net, usize>, place: Place) -> Outcome<Net> {
        // A longer chain is a cycle, which sorting reports.
        for _ in 0..self.model.net_count() {
            match *self.model.driver(net) {
                Driver::Alias(source) if !source.is_negated() && !registers.contains_key(&net) => net = source.node(),
                _ => break,
            }
            self.budget.spend(1, place)?;
        }
        Ok(net)
    }

    /// A variable that has an initial value and no assignment is a constant.
    pub(super) fn hold_initials(&mut self) {
        let mut initials: Vec<(Net, InitialValue)> = self.initials.drain().collect();
        initials.sort_unstable_by_key(|(_, initial)| initial.rank);
        for (net, initial) in initials {
            if let (true, Some(value), false) = (initial.holds, initial.value, self.is_driven(net)) {
                self.model.define(net, Term::constant(value), initial.place);
            }
        }
    }
}
