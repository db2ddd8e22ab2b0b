//! The values of parameters: their defaults, what an instance gives them, and `defparam`.

use circ2lp_source::listed;

use super::Scope;
use super::names::{Binding, Entity, Kind, ROOT};
use super::operators::Operand;
use super::types::TypeId;
use crate::cells::{Bit, Constant, Key, Override, Special};
use crate::files::Place;
use crate::verilog::syntax::{self, Base, DataType, Definition, Defparam, Expression, Meaning, Name, Operation};
use crate::verilog::{Fault, Outcome};

impl Scope<'_> {
    /// Notes what is said of the module's parameters. `place` is where the module is asked for.
    pub(super) fn take_overrides(&mut self, overrides: &[Override], place: Place) -> Outcome<()> {
        let module = self.module;
        let open: Vec<&str> = module.settable_parameters().collect();
        let is_open: hashbrown::HashSet<&str> = open.iter().copied().collect();
        for one in overrides {
            if let Some((instance, path)) = one.path.split_first() {
                self.add_defparam(instance, Override { path: path.to_vec(), ..one.clone() }, place);
                continue;
            }
            let name = match &one.key {
                Key::Name(name) => name.as_str(),
                Key::Position(position) if *position < open.len() => open[*position],
                // In `#5` or `#(1, 2)` on a cell without parameters, these are delays.
                Key::Position(_) if open.is_empty() => continue,
                Key::Position(_) => return Err(Fault::new(place, format!("`{}` has fewer parameters", module.name))),
            };
            if !is_open.contains(name) {
                let fault = Fault::new(place, format!("`{}` has no parameter `{name}` that can be set", module.name));
                return Err(fault.help(format!("its parameters are: {}", listed(open.iter().copied()))));
            }
            self.given.insert(name.to_owned(), one.clone());
        }
        Ok(())
    }

    /// Works out a parameter or a type of the current frame.
    pub(super) fn define(&mut self, definition: &Definition) -> Outcome<Binding> {
        let Definition { name, place, .. } = *definition;
        let (data_type, value) = match definition.meaning {
            Meaning::Parameter { data_type, value, .. } => (data_type, value),
            Meaning::Type(data_type) => {
                let ty = self.data_type(data_type, place)?;
                return Ok(self.bind(self.frame, name, Entity { kind: Kind::Type, ty, ..Entity::default() }));
            }
            _ => unreachable!("no other definition is pending"),
        };
        let declared = if data_type.base == Base::Implicit { None } else { Some(self.data_type(data_type, place)?) };
        let given = if self.frame == ROOT { self.given.remove(self.module.text(name)) } else { None };
        let operand = match (given, value) {
            (Some(given), _) => self.given_value(&given, declared, place),
            (None, Some(value)) => self.constant(value, declared)?,
            (None, None) => {
                return Err(Fault::new(place, format!("parameter `{}` has no value", self.module.text(name))));
            }
        };
        let ty = declared.unwrap_or_else(|| self.type_of_value(&operand, data_type));
        // A time, such as `5ns`, only serves in delays.
        if operand.is_real && operand.as_real().is_some_and(f64::is_nan) && ty != TypeId::REAL {
            return self.bind_constant(name, ty, vec![Bit::X; self.types[ty].width], place);
        }
        let bits = self.convert(operand, ty, place)?;
        let bits: Vec<Bit> = bits.into_iter().map(|lit| self.scratch.bit(lit)).collect();
        self.bind_constant(name, ty, bits, place)
    }

    fn type_of_value(&mut self, value: &Operand, written: DataType) -> TypeId {
        match value.is_real {
            true => TypeId::REAL,
            false => self.types.vector(value.bits.len(), value.signed || written.signed == Some(true)),
        }
    }

    pub(super) fn bind_constant(&mut self, name: Name, ty: TypeId, bits: Vec<Bit>, place: Place) -> Outcome<Binding> {
        self.budget.spend(bits.len(), place)?;
        let first = self.constants.len() as u32;
        self.constants.extend(bits);
        Ok(self.bind(self.frame, name, Entity { kind: Kind::Parameter, direction: None, ty, first }))
    }

    fn given_value(&mut self, given: &Override, declared: Option<TypeId>, place: Place) -> Operand {
        let Some(value) = &given.value else {
            return Operand::of_real(if let Some(Special::Real(bits)) = given.special {
                f64::from_bits(bits)
            } else {
                f64::NAN
            });
        };
        let fills = given.special == Some(Special::Fills) && declared.is_some();
        Operand::new(value.bits.iter().map(|&bit| self.scratch.signal(bit, place)).collect(), value.signed || fills)
    }

    fn override_with(&mut self, path: Vec<String>, key: Key, expression: Expression) -> Outcome<Override> {
        let operand = self.constant(expression, None)?;
        if operand.is_real {
            let special = operand.as_real().map(|number| Special::Real(number.to_bits()));
            return Ok(Override { path, key, value: None, special });
        }
        let fills = matches!(self.module.nodes_of(expression), [only]
            if matches!(only.operation, Operation::Literal(position) if self.module.literals[position as usize].fills));
        let bits = operand.bits.iter().map(|&lit| self.scratch.bit(lit)).collect();
        let value = Some(Constant { bits, signed: operand.signed });
        Ok(Override { path, key, value, special: fills.then_some(Special::Fills) })
    }

    fn add_defparam(&mut self, instance: &str, one: Override, place: Place) {
        self.defparams.entry_ref(instance).or_insert((Vec::new(), place)).0.push(one);
    }

    pub(super) fn read_defparams(&mut self, frames: &[usize]) -> Outcome<()> {
        // Those from further up come last, and so win.
        let inherited = std::mem::take(&mut self.defparams);
        for &frame in frames {
            for defparam in &self.frames[frame].block.defparams {
                self.within(frame, |scope| scope.read_defparam(defparam))?;
            }
        }
        for (instance, (overrides, place)) in inherited {
            self.defparams.entry(instance).or_insert((Vec::new(), place)).0.extend(overrides);
        }
        Ok(())
    }

    fn read_defparam(&mut self, defparam: &Defparam) -> Outcome<()> {
        let (module, place) = (self.module, defparam.place);
        let (mut steps, mut frame) = (&defparam.path[..], self.frame);
        if steps.len() > 2 && module.text(steps[0].0) == module.name {
            (steps, frame) = (&steps[1..], ROOT);
        }
        let is_block = |kind| matches!(kind, Kind::Block | Kind::Blocks);
        frame = self.locate(steps[0].0, is_block).map_or(frame, |(frame, _)| frame);
        while let [(name, index), _, _, ..] = *steps
            && is_block(self.entity_in(frame, name).kind)
        {
            let binding = self.resolve(frame, name, place)?;
            let index = index.map(|index| self.integer(index)).transpose()?;
            (steps, frame) = (&steps[1..], self.generated_frame(binding, index, place)?);
        }
        if steps.iter().any(|(_, index)| index.is_some()) {
            return Err(Fault::unsupported(
                place,
                "`defparam` through an array of instances, or another module's loop",
            ));
        }
        let mut path: Vec<String> = steps.iter().map(|&(name, _)| module.text(name).to_owned()).collect();
        self.budget.spend(path.iter().map(String::len).sum(), place)?;
        let instance = format!("{}{}", self.frames[frame].prefix, path.remove(0));
        let key = Key::Name(path.pop().unwrap_or_default());
        let one = self.override_with(path, key, defparam.value)?;
        self.add_defparam(&instance, one, place);
        Ok(())
    }

    /// All that is said of an instance's parameters. The later of two counts.
    pub(super) fn overrides(&mut self, instance: &syntax::Instance, name: Option<&str>) -> Outcome<Vec<Override>> {
        let module = self.module;
        let mut overrides = Vec::new();
        for (position, connection) in module.connections_in(&instance.parameters).iter().enumerate() {
            let Some(value) = connection.value else { continue };
            let key = connection.name.map_or(Key::Position(position), |name| Key::Name(module.text(name).to_owned()));
            overrides.push(self.override_with(Vec::new(), key, value)?);
        }
        if let Some((more, _)) = name.and_then(|name| self.defparams.remove(name)) {
            overrides.extend(more);
        }
        self.budget.spend(overrides.iter().map(Override::size).sum(), instance.place)?;
        Ok(overrides)
    }

    pub(super) fn check_defparams_are_used(&self) -> Outcome<()> {
        match self.defparams.iter().min_by_key(|&(instance, _)| instance) {
            Some((instance, &(_, place))) => {
                Err(Fault::new(place, format!("`{}` has no instance `{instance}` for `defparam`", self.module.name)))
            }
            None => Ok(()),
        }
    }
}
