//! Declaring nets and variables, and the nets of their bits.

use std::fmt::Write;

use circ2lp_circuit::{DeclaredBus, Lit};

use super::names::{Binding, Entity, Kind, ROOT};
use super::types::{Form, Range, TypeId};
use super::{Budget, Scope};
use crate::cells::Direction;
use crate::files::Place;
use crate::model::{Driver, Net};
use crate::verilog::syntax::{Declaration, Name, Shape, Storage};
use crate::verilog::{Fault, Outcome};

impl Scope<'_> {
    /// Declares what the current frame does.
    pub(super) fn declare_all(&mut self) -> Outcome<()> {
        let declarations = &self.frames[self.frame].block.declarations;
        for group in declarations.chunk_by(|a, b| a.shape == b.shape) {
            let shape = &self.module.shapes[group[0].shape as usize];
            let ty = self.data_type(shape.data_type, group[0].place)?;
            // A netlist has nearly as many of these as it has gates.
            let is_plain_wire = self.module.is_plain && self.frame == ROOT && shape.storage == Storage::Wire;
            for declaration in group {
                let slot = declaration.name.0 as usize;
                if is_plain_wire && self.entities[slot].kind == Kind::Undeclared {
                    let first = self.reserve_nets(self.types[ty].width, declaration.place)?;
                    self.entities[slot] = Entity { kind: Kind::Net, direction: shape.direction, ty, first };
                    continue;
                }
                let binding = self.declare(declaration, shape, ty)?;
                if binding.entity.kind == Kind::Net && !self.module.is_plain {
                    self.variables.push((binding, declaration.place));
                }
            }
        }
        Ok(())
    }

    /// Declares the first of some names ahead of its turn.
    pub(super) fn declare_early(&mut self, declarations: &[Declaration]) -> Outcome<Binding> {
        let Declaration { name, place, .. } = declarations[0];
        self.budget.spend(declarations.len(), place)?;
        let mut binding = Binding { frame: self.frame as u32, name, entity: Entity::default() };
        for declaration in declarations.iter().filter(|declaration| declaration.name == name) {
            let shape = &self.module.shapes[declaration.shape as usize];
            let ty = self.data_type(shape.data_type, declaration.place)?;
            binding = self.declare(declaration, shape, ty)?;
        }
        Ok(binding)
    }

    /// A port may be declared again as a net, and either may leave the range to the other.
    #[inline]
    fn declare(&mut self, declaration: &Declaration, shape: &Shape, ty: TypeId) -> Outcome<Binding> {
        let Declaration { name, place, .. } = *declaration;
        let mut entity = self.entity_in(self.frame, name);
        let clash = |how: &str| Err(Fault::new(place, format!("`{}` is declared again {how}", self.module.text(name))));
        let is_port = entity.direction.is_some() || shape.direction.is_some();
        let (old, new) = (self.types[entity.ty], self.types[ty]);
        let is_new = matches!(entity.kind, Kind::Undeclared | Kind::PendingDeclaration | Kind::BeingDefined);
        match entity.kind {
            _ if is_new => {}
            Kind::Parameter => return clash("as a net, but it is a parameter"),
            kind if !matches!(kind, Kind::Net | Kind::Supply(_) | Kind::Local) => return clash("as a net"),
            _ if entity.direction.zip(shape.direction).is_some_and(|(old, new)| old != new) => {
                return clash("with another direction");
            }
            _ if (old.form == Form::Scalar) != (new.form == Form::Scalar) && is_port => {}
            _ if (old.form == Form::Scalar) != (new.form == Form::Scalar) => return clash("with another range"),
            _ if old.width != new.width || old.elements().0 != new.elements().0 => return clash("with another range"),
            _ => {}
        }
        if is_new || (old.form == Form::Scalar && new.form != Form::Scalar) {
            let is_local = shape.storage == Storage::Automatic || self.frames[self.frame].owner != 0;
            entity.ty = ty;
            entity.kind = if is_local { Kind::Local } else { Kind::Net };
            entity.first =
                if is_local { self.reserve_locals(new.width, place)? } else { self.reserve_nets(new.width, place)? };
        }
        if let Storage::Supply(value) = shape.storage {
            entity.kind = Kind::Supply(value);
        }
        entity.direction = entity.direction.or(shape.direction);
        if !is_new {
            entity.ty = self.types.with_sign(entity.ty, old.signed || new.signed);
        }
        Ok(self.bind(self.frame, name, entity))
    }

    #[inline]
    fn reserve_nets(&mut self, count: usize, place: Place) -> Outcome<u32> {
        self.budget.spend(count, place)?;
        let first = self.nets.len();
        self.nets.resize(first + count, Net::CONSTANT);
        Ok(first as u32)
    }

    pub(super) fn reserve_locals(&mut self, count: usize, place: Place) -> Outcome<u32> {
        self.budget.spend(count, place)?;
        let total = &mut self.local_counts[self.frames[self.frame].owner];
        *total += count;
        Ok((*total - count) as u32)
    }

    /// A name that is not declared is a wire of one bit.
    #[inline]
    pub(super) fn binding(&mut self, name: Name, place: Place) -> Outcome<Binding> {
        if let Some(binding) = self.lookup(name, place)? {
            return Ok(binding);
        }
        let undeclared = || Fault::new(place, format!("`{}` is not declared", self.module.text(name)));
        if self.module.forbids_implicit_nets {
            return Err(undeclared().help("after `default_nettype none`, every net needs a declaration"));
        }
        let mut frames = std::iter::successors(Some(self.frame), |&frame| self.frames[frame].parent);
        let frame = frames.find(|&frame| self.frames[frame].is_structural);
        let Some(frame) = frame.filter(|_| !self.module.qualified.contains_key(&name)) else {
            return Err(undeclared());
        };
        let first = self.reserve_nets(1, place)?;
        Ok(self.bind(frame, name, Entity { kind: Kind::Net, first, ..Entity::default() }))
    }

    /// The net of one bit, which is made when it is first mentioned.
    #[inline]
    pub(super) fn net(&mut self, binding: Binding, position: usize, place: Place) -> Outcome<Net> {
        let Binding { entity, name, frame } = binding;
        let slot = entity.first as usize + position;
        if self.nets[slot] == Net::CONSTANT {
            let net = match (entity.ty, frame as usize) {
                (TypeId::BIT, ROOT) => self.named_net(self.module.text(name), place)?,
                (TypeId::REAL, _) => {
                    return Err(Fault::unsupported(place, "a real number that changes while the design runs"));
                }
                _ => self.named_net(&self.bit_name(binding, position), place)?,
            };
            if let (Kind::Supply(value), None | Some(Direction::Output)) = (entity.kind, entity.direction) {
                self.model.drive(net, Driver::Alias(Lit::constant(value)), place);
            }
            self.nets[slot] = net;
        }
        Ok(self.nets[slot])
    }

    /// Such as `memory[3]`, for the word that holds a bit.
    fn word_name(&self, binding: Binding, mut position: usize) -> String {
        let (mut name, mut ty) = (self.full_name(binding), &self.types[binding.entity.ty]);
        while let Form::Array { range, element, is_packed: false } = ty.form {
            ty = &self.types[element];
            write!(name, "[{}]", range.index(position / ty.width)).expect("a string takes any text");
            position %= ty.width;
        }
        name
    }

    /// The indices of a word's bits. A packed array of arrays, or a struct, counts its bits from 0.
    fn bit_range(&self, word: TypeId) -> Range {
        let (range, _) = self.types[word].elements();
        if range.width() == self.types[word].width { range } else { Range::of_width(self.types[word].width) }
    }

    fn bit_name(&self, binding: Binding, position: usize) -> String {
        let (mut name, word) = (self.word_name(binding, position), self.types.word(binding.entity.ty));
        if self.types[word].form != Form::Scalar {
            let index = self.bit_range(word).index(position % self.types[word].width);
            write!(name, "[{index}]").expect("a string takes any text");
        }
        name
    }

    #[inline]
    pub(super) fn named_net(&mut self, name: &str, place: Place) -> Outcome<Net> {
        self.budget.spend(Budget::NAMED_NET + name.len() / 4, place)?;
        Ok(self.model.fresh_net(name, place))
    }

    /// The net of each bit, or the constant where there is none so far.
    pub(super) fn nets_of(&self, entity: Entity) -> &[Net] {
        &self.nets[entity.first as usize..][..self.types[entity.ty].width]
    }

    /// The wires and lasting variables that are more than one plain bit.
    fn word_bindings(&self) -> Vec<Binding> {
        let own = (0..).zip(&self.entities).filter(|(_, entity)| entity.ty != TypeId::BIT);
        let own = own.map(|(name, _)| (ROOT, Name(name)));
        let inner = self.frames.iter().enumerate().skip(1);
        let inner = inner.flat_map(|(id, frame)| frame.block.declarations.iter().map(move |one| (id, one.name)));
        let binding = |(frame, name)| Binding { frame: frame as u32, name, entity: self.entity_in(frame, name) };
        own.chain(inner)
            .map(binding)
            .filter(|binding| binding.entity.kind == Kind::Net && binding.entity.ty != TypeId::BIT)
            .collect()
    }

    /// Records the vectors whose nets' names do not tell how to read them as numbers.
    pub(super) fn declare_buses(&mut self) {
        for binding in self.word_bindings() {
            let word = self.types.word(binding.entity.ty);
            let (range, signed) = (self.bit_range(word), self.types[word].signed);
            if !(signed || range.ascends() || range.right < 0) {
                continue;
            }
            let mut buses = Vec::new();
            for (position, nets) in self.nets_of(binding.entity).chunks(range.width()).enumerate() {
                if !nets.contains(&Net::CONSTANT) {
                    let nets = nets.iter().map(|&net| self.model.name_of(net).to_owned()).collect();
                    buses.push(DeclaredBus { name: self.word_name(binding, position * range.width()), nets, signed });
                }
            }
            self.model.buses.extend(buses);
        }
    }

    /// Gives the members of each struct their names too, as `request.address[3]`.
    pub(super) fn name_members(&mut self) -> Outcome<()> {
        if self.module.is_plain {
            return Ok(());
        }
        for binding in self.word_bindings() {
            let word = self.types.word(binding.entity.ty);
            if self.types.members(word).is_empty() {
                continue;
            }
            for position in 0..self.types[binding.entity.ty].width {
                let net = self.nets_of(binding.entity)[position];
                if net != Net::CONSTANT && self.is_driven(net) {
                    let name =
                        self.word_name(binding, position) + &self.member_name(word, position % self.types[word].width);
                    let alias = self.named_net(&name, self.model.place(net))?;
                    self.model.define(alias, net.into(), self.model.place(net));
                }
            }
        }
        Ok(())
    }

    /// A bit of a union goes by its first member.
    fn member_name(&self, mut ty: TypeId, mut position: usize) -> String {
        let mut name = String::new();
        while let Some(member) = self.types.members(ty).iter().find(|member| member.lowest <= position) {
            name.extend([".", self.module.text(member.name)]);
            (ty, position) = (member.ty, position - member.lowest);
        }
        match self.types[ty].form {
            Form::Scalar => name,
            _ => format!("{name}[{}]", self.bit_range(ty).index(position)),
        }
    }

    /// Only a module that is not plain keeps track of its instances' outputs.
    pub(super) fn is_driven(&self, net: Net) -> bool {
        *self.model.driver(net) != Driver::Missing || self.instance_outputs.contains(&net)
    }
}
