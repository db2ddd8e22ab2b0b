//! Making the model of a cell, pin by pin.

use circ2lp_names::NameTable;

use super::{Bit, Cell, Constant, Key, Override};
use crate::Trigger;
use crate::files::Place;
use crate::model::Operator::{And, Or};
use crate::model::{Model, Net, Register, Term};

/// Something that overrides the data input of a flip-flop while `when` is 1.
#[derive(Clone, Copy)]
pub enum Control {
    /// Keeps the state, while `when` is 0.
    Enable { when: Term },
    /// Gives the value at the clock's edge.
    Reset { when: Term, value: bool },
    /// Gives the value at once.
    Force { when: Term, value: bool },
    /// Gives the data at once. A latch has this and no clock.
    Load { when: Term, data: Term },
}

/// A flip-flop or a latch.
pub struct Storage {
    pub output: Net,
    /// With whether its edge rises.
    pub clock: Option<(Net, bool)>,
    /// Without it, the state stays.
    pub data: Option<Term>,
    /// From the weakest to the strongest. A term in them is used twice, so it should be a signal.
    pub controls: Vec<Control>,
    pub initial: Option<bool>,
}

impl Storage {
    /// An asynchronous control acts on the output within its cycle as well as on the next state, which is how Yosys's
    /// `async2sync` reads it.
    pub fn add_to(self, model: &mut Model, place: Place) {
        let is_immediate = |control: &Control| matches!(control, Control::Force { .. } | Control::Load { .. });
        let state = if self.controls.iter().any(is_immediate) { model.unnamed_net(place) } else { self.output };
        let (mut next, mut shown) = (self.data, Term::from(state));
        for control in &self.controls {
            next = next.map(|value| control.apply(model, value, state));
            if is_immediate(control) {
                shown = control.apply(model, shown, state);
            }
        }
        let register = Register {
            state,
            next: next.map_or(self.output.lit(), |next| model.signal(next)),
            output: self.output,
            initial: self.initial,
            trigger: self.clock.map(|(_, rises)| if rises { Trigger::RisingEdge } else { Trigger::FallingEdge }),
            clock: self.clock.map(|(net, _)| net),
        };
        model.add_register(register, place);
        if state != self.output {
            model.define(self.output, shown, place);
        }
    }
}

impl Control {
    fn apply(self, model: &mut Model, value: Term, state: Net) -> Term {
        match self {
            Self::Enable { when } => model.mux(when, value, state.into()),
            Self::Reset { when, value: true } | Self::Force { when, value: true } => model.join(Or, value, when),
            Self::Reset { when, .. } | Self::Force { when, .. } => model.join(And, value, !when),
            Self::Load { when, data } => model.mux(when, data, value),
        }
    }
}

/// A built-in cell under construction. It remembers the first mistake in its parameters for [`Self::finish`].
pub struct Builder<'a> {
    pub model: Model,
    overrides: &'a [Override],
    defaults: Vec<(Net, bool)>,
    /// The parameters that were asked for.
    read: Vec<String>,
    mistake: Option<String>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(name: &str, overrides: &'a [Override]) -> Self {
        let mut model = Model::new(NameTable::default(), usize::MAX);
        name.clone_into(&mut model.name);
        let mut builder = Self { model, overrides, defaults: Vec::new(), read: Vec::new(), mistake: None };
        if overrides.iter().any(|one| !one.path.is_empty()) {
            builder.complain("has no instances for `defparam`");
        }
        builder
    }

    pub(super) fn finish(self) -> Result<Cell, String> {
        self.mistake.map_or_else(|| Ok(Cell { defaults: self.defaults, ..self.model.into() }), Err)
    }

    /// Whether or not its parameters are right.
    pub(super) fn pins(self) -> Vec<String> {
        Cell::from(self.model).ports.into_iter().map(|port| port.name).collect()
    }

    pub(super) fn complain(&mut self, what: &str) {
        self.mistake.get_or_insert(format!("`{}` {what}", self.model.name));
    }

    pub(super) fn parameter(&mut self, name: &str) -> Option<&'a Constant> {
        if self.overrides.iter().any(|one| matches!(one.key, Key::Position(_))) {
            self.complain("takes its parameters by name");
        }
        self.read.push(name.to_owned());
        let given = self.overrides.iter().rfind(|one| matches!(&one.key, Key::Name(key) if key == name))?;
        if given.value.is_none() {
            self.complain(&format!("needs bits for its parameter `{name}`"));
        }
        given.value.as_ref()
    }

    pub(super) fn flag(&mut self, name: &str) -> bool {
        self.parameter(name).is_some_and(|value| value.bit(0) == Bit::One)
    }

    /// Complains of a flag that is set and that `matters`, but that the cell has not taken into account.
    pub(super) fn refuse_unread_flags(&mut self, matters: impl Fn(&str) -> bool) {
        for given in self.overrides {
            let Key::Name(name) = &given.key else { continue };
            let is_clear = given.value.as_ref().is_some_and(|value| value.bits.iter().all(|&bit| bit == Bit::Zero));
            if matters(name) && !is_clear && !self.read.contains(name) {
                self.complain(&format!("has no parameter `{name}`"));
            }
        }
    }

    /// The truth table in a parameter. It has no default, since a table that was lost must not pass as 0.
    pub(super) fn table(&mut self, name: &str, inputs: usize) -> Vec<bool> {
        let value = self.parameter(name);
        let table = value.and_then(|value| (0..1 << inputs).map(|row| value.bit(row).value()).collect());
        if value.is_none() {
            let cause = if name == "lut_mask" { "" } else { ", which Yosys writes only with `write_blif -param`" };
            self.complain(&format!("lacks its parameter `{name}`{cause}"));
        } else if table.is_none() {
            self.complain(&format!("has x or z in its parameter `{name}`"));
        }
        table.unwrap_or_else(|| vec![false; 1 << inputs])
    }

    pub(super) fn input_net(&mut self, pin: &str) -> Net {
        self.model.find(pin).unwrap_or_else(|| {
            let net = self.model.net(pin, Place::default());
            self.model.add_input(net, Place::default());
            net
        })
    }

    pub(super) fn input(&mut self, pin: &str) -> Term {
        self.input_net(pin).into()
    }

    /// An input that has this value if it is left open.
    pub(super) fn optional(&mut self, pin: &str, default: bool) -> Net {
        let net = self.input_net(pin);
        self.defaults.push((net, default));
        net
    }

    pub(super) fn output_net(&mut self, pin: &str) -> Net {
        let net = self.model.net(pin, Place::default());
        self.model.outputs.push(net);
        net
    }

    pub(super) fn output(&mut self, pin: &str, value: Term) -> Term {
        let net = self.output_net(pin);
        self.model.define(net, value, Place::default());
        net.into()
    }

    pub(super) fn buffer(&mut self, from: &str, to: &str, negated: bool) {
        let value = self.input(from);
        self.output(to, value ^ negated);
    }

    pub(super) fn store(&mut self, storage: Storage) {
        storage.add_to(&mut self.model, Place::default());
    }
}
