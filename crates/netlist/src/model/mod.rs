//! The form that every parser produces: nets and their drivers, not yet sorted or checked.

mod design;
mod expression;
mod logic;
mod wiring;

use circ2lp_circuit::{DeclaredBus, Gate, Lit, Node};
use circ2lp_design::Annotations;
use circ2lp_names::{Hint, NameTable};
use circ2lp_source::{Diagnostic, Result};
use fixedbitset::FixedBitSet;

pub use self::design::{Definition, Design, Instance, Pin, Symbol};
pub use self::expression::{Expression, Token};
pub use self::logic::{Operator, Term};
pub use self::wiring::Wiring;
use crate::Trigger;
use crate::files::{Files, Place};
use crate::limits::Size;

/// A wire of a [`Model`], numbered by first mention. Net 0 is the constant 0, so that a [`Lit`]
/// serves as a net or its negation.
pub type Net = Node;

/// What gives a net its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Driver {
    /// Nothing so far.
    Missing,
    /// No other net: it is an input, a latch's state or the constant.
    Source,
    /// A buffer, an inverter or a constant.
    Alias(Lit),
    Gate(Gate),
    /// Neither 0 nor 1, which is an error if it matters.
    Unknown(Unknown),
}

/// Where a value that is neither 0 nor 1 comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unknown {
    X,
    Z,
    OutOfRange,
    DivisionByZero,
}

const _: () = assert!(size_of::<Driver>() == 12);

impl Driver {
    pub fn is_z(&self) -> bool {
        *self == Self::Unknown(Unknown::Z)
    }

    #[inline]
    pub fn fanins(&self) -> &[Lit] {
        match self {
            Self::Missing | Self::Source | Self::Unknown(_) => &[],
            Self::Alias(lit) => std::slice::from_ref(lit),
            Self::Gate(gate) => &gate.fanins,
        }
    }
}

/// A latch between two nets.
#[derive(Clone, Copy, Debug)]
pub struct Register {
    pub state: Net,
    pub next: Lit,
    /// The net that the user knows it by: its state, unless an asynchronous control lies between.
    pub output: Net,
    pub initial: Option<bool>,
    pub trigger: Option<Trigger>,
    pub clock: Option<Net>,
}

impl Register {
    pub fn new(state: Net, next: Lit, initial: Option<bool>) -> Self {
        Self { state, next, output: state, initial, trigger: None, clock: None }
    }
}

/// One level of a netlist.
///
/// Adding to it never fails. It remembers a net that is driven twice for [`Self::check_drivers`], and
/// stops growing past the size limit, which [`Self::check_size`] reports.
#[derive(Clone, Debug)]
pub struct Model {
    pub name: String,
    pub inputs: Vec<Net>,
    pub outputs: Vec<Net>,
    pub registers: Vec<Register>,
    /// Nets declared as clocks, which need no driver.
    pub clocks: Vec<Net>,
    /// The gates and aliases in the order of the file.
    pub definitions: Vec<Net>,
    pub buses: Vec<DeclaredBus>,
    pub vector_ports: Vec<String>,
    /// Its signals are nets of this model.
    pub annotations: Annotations,
    pub wiring: Wiring,
    names: NameTable,
    drivers: Vec<Driver>,
    /// Where each net is driven, or else first mentioned.
    places: Vec<Place>,
    gates: usize,
    max_gates: usize,
}

impl Model {
    pub fn new(mut names: NameTable, max_gates: usize) -> Self {
        names.skip();
        Self {
            name: String::new(),
            inputs: Vec::new(),
            outputs: Vec::new(),
            registers: Vec::new(),
            clocks: Vec::new(),
            definitions: Vec::new(),
            buses: Vec::new(),
            vector_ports: Vec::new(),
            annotations: Annotations::default(),
            names,
            drivers: vec![Driver::Source],
            places: vec![Place::default()],
            gates: 0,
            max_gates,
            wiring: Wiring::default(),
        }
    }

    /// A model for a text of this length, whose names may take as much memory again to index.
    pub fn for_text(text: &str, max_gates: usize) -> Self {
        let mut model = Self::new(NameTable::with_slots(text.len() / 4), max_gates);
        // About what a flat netlist needs. Growing would touch twice the memory.
        model.reserve((text.len() / 40).min(max_gates), text.len() / 3);
        model
    }

    /// Makes room for so many more nets, whose names have so many bytes in all.
    pub fn reserve(&mut self, nets: usize, name_bytes: usize) {
        self.names.reserve(nets, name_bytes);
        self.drivers.reserve(nets);
        self.places.reserve(nets);
        self.definitions.reserve(nets);
    }

    /// Saves memory once nothing is left to go wrong. Nets can then be neither added nor located.
    pub fn forget_places(&mut self) {
        self.places = Vec::new();
    }

    /// An empty model that takes over the memory allowance of this one.
    pub fn successor(&mut self) -> Self {
        Self::new(NameTable::with_slots(self.names.release_slots()), self.max_gates)
    }

    /// The net of this name, made if it is new.
    #[inline]
    pub fn net(&mut self, name: &str, place: Place) -> Net {
        let position = self.names.intern(name);
        self.net_at(position, place)
    }

    /// The same as [`Self::net`], with a hint from the model's own file.
    #[inline(always)]
    pub fn hinted_net<'a>(&mut self, hint: Hint, name: impl FnOnce() -> &'a str, place: Place) -> Net {
        let position = self.names.intern_with(hint, name);
        self.net_at(position, place)
    }

    /// A new net, whose name is `name` if that is free.
    #[inline]
    pub fn fresh_net(&mut self, name: &str, place: Place) -> Net {
        let mut position = if name.is_empty() { 0 } else { self.names.intern(name) };
        if position < self.drivers.len() {
            position = self.names.fresh(name);
        }
        self.net_at(position, place)
    }

    #[inline]
    pub fn unnamed_net(&mut self, place: Place) -> Net {
        let position = self.names.skip();
        self.net_at(position, place)
    }

    #[inline]
    fn net_at(&mut self, position: usize, place: Place) -> Net {
        if position == self.drivers.len() {
            self.drivers.push(Driver::Missing);
            self.places.push(place);
        }
        Net::new(position)
    }

    pub fn find(&self, name: &str) -> Option<Net> {
        self.names.find(name).map(Net::new)
    }

    /// Empty for a net without a name.
    #[inline]
    pub fn name_of(&self, net: Net) -> &str {
        self.names.get(net.index())
    }

    #[inline]
    pub fn driver(&self, net: Net) -> &Driver {
        &self.drivers[net.index()]
    }

    pub fn place(&self, net: Net) -> Place {
        self.places[net.index()]
    }

    /// Counts the constant too.
    pub fn net_count(&self) -> usize {
        self.drivers.len()
    }

    /// Every net but the constant.
    pub fn nets(&self) -> impl Iterator<Item = Net> + use<> {
        (1..self.net_count()).map(Net::new)
    }

    /// The nets whose values matter: the outputs, the next states, the properties and the constraints.
    pub fn results(&self) -> impl Iterator<Item = Net> {
        let next_states = self.registers.iter().map(|register| register.next.node());
        let claims = self.annotations.properties.iter().chain(&self.annotations.constraints);
        self.outputs.iter().copied().chain(next_states).chain(claims.map(|claim| claim.holds.node()))
    }

    /// The roots and every net that they depend on.
    pub fn cone(&self, roots: impl Iterator<Item = Net>) -> FixedBitSet {
        let mut inside = FixedBitSet::with_capacity(self.net_count());
        let mut waiting: Vec<Net> = roots.collect();
        while let Some(net) = waiting.pop() {
            if !inside.put(net.index()) {
                waiting.extend(self.driver(net).fanins().iter().map(|lit| lit.node()));
            }
        }
        inside
    }

    pub fn has_z(&self) -> bool {
        self.drivers.iter().any(Driver::is_z)
    }

    pub fn undriven(&self) -> Vec<Net> {
        self.nets().filter(|&net| *self.driver(net) == Driver::Missing).collect()
    }

    #[inline]
    pub fn drive(&mut self, net: Net, driver: Driver, place: Place) {
        if *self.driver(net) != Driver::Missing {
            self.wiring.further_drivers.push((net, driver, place));
            self.gates += 1;
            return;
        }
        self.drivers[net.index()] = driver;
        self.places[net.index()] = place;
        self.gates += usize::from(matches!(driver, Driver::Gate(_)));
        if driver != Driver::Source {
            self.definitions.push(net);
        }
    }

    /// Makes a source a second name for another signal.
    pub fn redirect(&mut self, source: Net, to: Lit) {
        self.drivers[source.index()] = Driver::Missing;
        self.drive(source, Driver::Alias(to), self.place(source));
    }

    /// Takes each named copy of a net among the definitions from `first` on for a second name, and not for a buffer.
    #[inline]
    pub fn note_renamings(&mut self, first: usize) {
        for &net in &self.definitions[first..] {
            if matches!(*self.driver(net), Driver::Alias(source) if !source.is_negated())
                && !self.name_of(net).is_empty()
            {
                self.annotations.renamings.push(net.lit());
            }
        }
    }

    /// Gives a net this driver, whether or not it has one.
    pub fn replace_driver(&mut self, net: Net, driver: Driver) {
        if std::mem::replace(&mut self.drivers[net.index()], driver) == Driver::Missing {
            self.definitions.push(net);
        }
    }

    /// Gives an unknown net a value.
    pub fn settle(&mut self, unknown: Net, value: Lit) {
        self.drivers[unknown.index()] = Driver::Alias(value);
    }

    pub fn add_input(&mut self, net: Net, place: Place) {
        self.drive(net, Driver::Source, place);
        self.inputs.push(net);
    }

    pub fn add_register(&mut self, register: Register, place: Place) {
        self.drive(register.state, Driver::Source, place);
        self.registers.push(register);
    }

    /// Makes a net that is used but not driven a constant, for names such as `vdd`.
    pub fn imply_constant(&mut self, name: &str, value: bool) {
        if let Some(net) = self.find(name).filter(|&net| *self.driver(net) == Driver::Missing) {
            self.drive(net, Driver::Alias(Lit::constant(value)), self.place(net));
        }
    }

    #[inline]
    pub fn size(&self) -> Size {
        Size { gates: self.gates, nets: self.net_count() + self.outputs.len(), name_bytes: self.names.text_len() }
    }

    #[inline]
    pub fn check_size(&self, file: &str) -> Result<()> {
        self.size().check(self.max_gates, || format!("in {file}"))
    }

    pub fn check_drivers(&self, files: &Files) -> Result<()> {
        let Some(&(net, _, place)) = self.wiring.further_drivers.first() else { return Ok(()) };
        Err(self.driven_twice(net, place, files).into())
    }

    pub fn driven_twice(&self, net: Net, place: Place, files: &Files) -> Diagnostic {
        let first = files.describe(self.place(net));
        let first = match self.inputs.contains(&net) {
            true => format!("it is declared as an input at {first}"),
            false => format!("its other driver is at {first}"),
        };
        files.error(place, format!("net `{}` is driven twice", self.label(net, files))).help(first)
    }

    /// What a message calls a net: its name, or else what the file has in its place.
    pub fn label<'a>(&'a self, net: Net, files: &'a Files) -> &'a str {
        Some(self.name_of(net)).filter(|name| !name.is_empty()).unwrap_or_else(|| files.word(self.place(net)))
    }
}
