//! The first values of variables in behavioural code, and what becomes of those that nothing else assigns.

use circ2lp_circuit::Lit;
use hashbrown::HashSet;

use super::Scope;
use super::initials::NO_CONSTANT;
use super::names::{Binding, Kind};
use super::process::Timing;
use super::types::TypeId;
use crate::cells::{Bit, Direction};
use crate::files::Place;
use crate::model::{Driver, Net};
use crate::verilog::syntax::{Action, Assignment, Block, Construct, Initial, Item, Name, Node, Operation, StatementId};
use crate::verilog::{Fault, Outcome};

pub struct Start {
    binding: Binding,
    /// `None` where nothing has been said.
    bits: Vec<Option<Bit>>,
    /// Whether an `initial` block reads it back, as it does a loop's index.
    is_forwarded: bool,
    place: Place,
}

/// They go by the text alone, and so cover what the parameters rule out.
#[derive(Default)]
pub struct AssignedNames {
    /// By anything but an `initial` block.
    targets: HashSet<Name>,
    /// Of the instances in generate blocks.
    pins: HashSet<Name>,
}

impl Scope<'_> {
    pub(super) fn start_of(&self, binding: Binding, position: usize) -> Option<Bit> {
        self.starts.get(&binding.entity.first)?.bits[position]
    }

    fn start_mut(&mut self, binding: Binding, place: Place) -> &mut Start {
        let width = self.types[binding.entity.ty].width;
        self.starts.entry(binding.entity.first).or_insert_with(|| Start {
            binding,
            bits: vec![None; width],
            is_forwarded: false,
            place,
        })
    }

    /// The value in a variable's declaration.
    pub(super) fn start_with(&mut self, Assignment { target, value }: Assignment) -> Outcome<()> {
        let place = self.module.place_of(target);
        let name = self.module.names_in(target).next().expect("a declaration has a name");
        let binding = self.binding(name, place)?;
        if binding.entity.kind != Kind::Net {
            return Err(Fault::new(place, format!("`{}` cannot have a value here", self.module.text(name))));
        }
        let bits = self.constant_bits(value, binding.entity.ty).map_err(|fault| fault.help(NO_CONSTANT))?;
        self.start_mut(binding, place).bits = bits.into_iter().map(Some).collect();
        Ok(())
    }

    pub(super) fn run_initial(&mut self, body: StatementId) -> Outcome<()> {
        let mut process = self.execute(Timing::Initial, body, self.module.statements[body as usize].place)?;
        for bit in process.assigned.drain(..).filter(|bit| bit.entry.written != Lit::FALSE) {
            let variable = &process.variables[bit.variable];
            if bit.entry.written != Lit::TRUE || self.scratch.reads_nets(&[bit.entry.value]) {
                let name = self.module.text(variable.binding.name);
                return Err(Fault::new(bit.place, format!("expected a constant for `{name}`")).help(NO_CONSTANT));
            }
            let value = self.scratch.bit(bit.entry.value);
            let start = self.start_mut(variable.binding, bit.place);
            start.bits[bit.position] = Some(value);
            start.is_forwarded |= variable.is_forwarded;
        }
        process.variables.clear();
        self.finish_later(process)
    }

    pub(super) fn assigned_names(&self) -> Outcome<AssignedNames> {
        let module = self.module;
        if module.is_plain {
            return Ok(AssignedNames::default());
        }
        self.budget.spend(module.statements.len(), module.place)?;
        let (mut is_initial, mut targets) = (vec![false; module.statements.len()], Vec::new());
        let (mut blocks, mut pins): (Vec<&Block>, _) = (vec![&module.body], Vec::new());
        while let Some(block) = blocks.pop() {
            for initial in &block.initials {
                if let Initial::Block(body) = initial {
                    is_initial[body.start as usize..body.end as usize].fill(true);
                }
            }
            targets.extend(
                block
                    .items
                    .iter()
                    .filter_map(|item| if let Item::Assign(one) = item { Some(one.target) } else { None }),
            );
            for item in block.items.iter().filter(|_| !std::ptr::eq(block, &module.body)) {
                if let Item::Instance(instance) = item {
                    pins.extend(module.connections_in(&instance.pins).iter().filter_map(|pin| pin.value));
                }
            }
            for generate in &block.generates {
                match &generate.construct {
                    Construct::Block(branch) | Construct::For { body: branch, .. } => blocks.push(&branch.block),
                    Construct::If(branches) => blocks.extend(branches.iter().map(|(_, branch)| &branch.block)),
                    Construct::Case(case) => {
                        blocks.extend(
                            case.arms.iter().map(|(_, branch)| branch).chain(&case.default).map(|branch| &branch.block),
                        );
                    }
                }
            }
        }
        for (statement, _) in module.statements.iter().zip(is_initial).filter(|&(_, is_initial)| !is_initial) {
            match statement.action {
                Action::Assign { assignment, .. } => targets.push(assignment.target),
                Action::Call(call) => targets.push(call),
                _ => {}
            }
        }
        let name =
            |node: &Node| if let Operation::Member(name) = node.operation { Some(name) } else { node.operation.name() };
        let [targets, pins] =
            [targets, pins].map(|all| all.into_iter().flat_map(|one| module.nodes_of(one)).filter_map(name).collect());
        Ok(AssignedNames { targets, pins })
    }

    /// A memory that only `initial` fills is a table of constants, and so is a real variable.
    pub(super) fn make_read_only_memories(&mut self, assigned_names: &AssignedNames) -> Outcome<()> {
        let is_read_only = |_: &u32, start: &mut Start| {
            let Binding { entity, name, .. } = start.binding;
            let is_memory = self.types[entity.ty].is_unpacked() || entity.ty == TypeId::REAL;
            is_memory && entity.direction.is_none() && !assigned_names.targets.contains(&name)
        };
        let memories: Vec<(u32, Start)> = self.starts.extract_if(.., is_read_only).collect();
        for (slot, start) in memories {
            let Start { binding, place, .. } = start;
            if self.is_mentioned(binding.entity) {
                self.starts.insert(slot, start);
                continue;
            }
            let bits = start.bits.into_iter().map(|bit| bit.unwrap_or(Bit::X)).collect();
            self.within(binding.frame as usize, |scope| {
                scope.bind_constant(binding.name, binding.entity.ty, bits, place)
            })?;
        }
        Ok(())
    }

    /// Gives the first values to nets. A variable that only helped to work them out gets none.
    pub(super) fn make_starts_initial(&mut self, assigned: &HashSet<u32>) -> Outcome<()> {
        for (slot, Start { binding, bits, is_forwarded, place }) in std::mem::take(&mut self.starts) {
            let is_helper = is_forwarded || self.borrowed.contains_key(&slot);
            if is_helper && !assigned.contains(&slot) && !self.is_mentioned(binding.entity) {
                continue;
            }
            for (position, bit) in bits.into_iter().enumerate() {
                if let Some(bit) = bit {
                    let net = self.net(binding, position, place)?;
                    self.add_initial(net, bit, true, place);
                }
            }
        }
        Ok(())
    }

    /// A word of a memory that nothing writes is x, and so is a signal whose drivers the parameters rule out.
    pub(super) fn settle_unassigned(&mut self, assigned_names: &AssignedNames) {
        let pulled: HashSet<Net> = self.model.wiring.pulls.iter().map(|&(net, ..)| net).collect();
        for (binding, place) in std::mem::take(&mut self.variables) {
            let entity = binding.entity;
            let is_meant = self.types[entity.ty].is_unpacked()
                || assigned_names.targets.contains(&binding.name)
                || assigned_names.pins.contains(&binding.name);
            if !is_meant || self.scratch.is_x_chosen || !matches!(entity.direction, None | Some(Direction::Output)) {
                continue;
            }
            let is_open = |net: &Net| *net != Net::CONSTANT && !self.is_driven(*net) && !pulled.contains(net);
            let open: Vec<Net> = self.nets_of(entity).iter().copied().filter(is_open).collect();
            for &net in &open {
                self.model.drive(net, Driver::Alias(Lit::FALSE), place);
            }
            if let Some(&first) = open.first() {
                let (name, module) = (self.model.name_of(first), &self.module.name);
                self.warn(&format!("`{name}` of `{module}` is never assigned, and so is x; it is taken as 0"), place);
            }
        }
    }
}
