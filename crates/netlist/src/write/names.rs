//! A name for every signal that a file mentions: legal in its format, and meaning one signal.

use std::borrow::Cow;

use circ2lp_circuit::{Gate, Lit, NamedLits};
use circ2lp_design::{Design, Register};
use circ2lp_names::NameTable;
use circ2lp_source::is_invisible;
use hashbrown::{HashMap, HashSet};

/// The nearest name that a format can spell; borrowed if that is the name itself.
pub type Respell = fn(&str) -> Cow<'_, str>;

const UNNAMED: u32 = u32::MAX;

/// A port whose name had to change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Renamed {
    /// Its name in the circuit.
    pub from: String,
    /// Its name in the file.
    pub to: String,
}

pub enum Definition {
    Gate(Gate),
    /// Of a constant, or of a node under its own name.
    Alias(Lit),
}

pub struct NamedLatch<'a> {
    pub state: &'a str,
    pub next: &'a str,
    pub details: &'a Register,
}

pub struct Names<'a> {
    design: &'a Design,
    table: NameTable,
    /// What each name in the table means.
    signals: Vec<Lit>,
    /// The first name of each signal, by its code.
    first: Vec<u32>,
    inputs: Vec<usize>,
    outputs: Vec<usize>,
}

impl<'a> Names<'a> {
    /// Names the ports alone.
    pub fn of_ports(design: &'a Design, respell: Respell) -> Self {
        Self::new(design, &NamedLits::default(), respell)
    }

    /// Names the ports, the named nets, and as `n7` the gates that are neither.
    pub fn of_all(design: &'a Design, respell: Respell) -> Self {
        let mut names = Self::new(design, design.circuit.nets(), respell);
        for (node, _) in design.circuit.gate_nodes() {
            names.require(node.lit());
        }
        names
    }

    fn new(design: &'a Design, nets: &NamedLits, respell: Respell) -> Self {
        let circuit = &design.circuit;
        let mut names = Self {
            design,
            table: NameTable::with_slots(4 * circuit.node_count()),
            signals: Vec::new(),
            first: vec![UNNAMED; 2 * circuit.node_count()],
            inputs: Vec::new(),
            outputs: Vec::new(),
        };
        let entries = || circuit.inputs().iter().chain(circuit.outputs().iter()).chain(nets.iter());
        // Names that can stay are taken first, so that no changed name takes their place.
        let kept: Vec<Option<u32>> = entries().map(|(name, lit)| names.keep(name, lit, respell)).collect();
        let mut changed = HashMap::new();
        let mut positions = entries().zip(kept).map(|(entry @ (name, lit), kept)| {
            kept.map_or_else(
                || *changed.entry(entry).or_insert_with(|| names.fresh(&respell(name), lit)),
                |kept| kept as usize,
            )
        });
        let inputs: Vec<usize> = positions.by_ref().take(circuit.inputs().len()).collect();
        let outputs: Vec<usize> = positions.by_ref().take(circuit.outputs().len()).collect();
        let nets: Vec<usize> = positions.collect();
        for &position in inputs.iter().chain(&nets).chain(&outputs).rev() {
            names.first[names.signals[position].code() as usize] = position as u32;
        }
        Self { inputs, outputs, ..names }
    }

    fn keep(&mut self, name: &str, lit: Lit, respell: Respell) -> Option<u32> {
        if name.is_empty() || matches!(respell(name), Cow::Owned(_)) {
            return None;
        }
        let position = self.table.intern(name);
        if position == self.signals.len() {
            self.signals.push(lit);
        }
        (self.signals[position] == lit).then_some(position as u32)
    }

    fn fresh(&mut self, name: &str, lit: Lit) -> usize {
        self.signals.push(lit);
        self.table.fresh(name)
    }

    /// Gives a name of its own to each output that is an input too, or is listed again.
    pub fn separate_outputs(&mut self) {
        let mut taken: HashSet<usize> = self.inputs[..self.inputs().len()].iter().copied().collect();
        let count = self.outputs().len();
        for output in 0..count {
            let position = self.outputs[output];
            if !taken.insert(position) {
                let name = self.table.get(position).to_owned();
                self.outputs[output] = self.fresh(&name, self.signals[position]);
            }
        }
    }

    /// Makes up a name for `lit` unless it has one. Its node has one already if `lit` is negated.
    pub fn require(&mut self, lit: Lit) {
        if self.first[lit.code() as usize] == UNNAMED {
            let name = match lit.as_constant() {
                Some(value) => String::from(if value { "one" } else { "zero" }),
                None if lit.is_negated() => format!("not_{}", self.of(!lit)),
                None => format!("n{}", lit.node().index()),
            };
            self.first[lit.code() as usize] = self.fresh(&name, lit) as u32;
        }
    }

    /// The first name of a signal that has one.
    pub fn of(&self, lit: Lit) -> &str {
        self.table.get(self.first[lit.code() as usize] as usize)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.table.find(name).is_some()
    }

    /// The inputs that are no latch's state.
    pub fn inputs(&self) -> impl ExactSizeIterator<Item = &str> {
        self.inputs[..self.inputs.len() - self.design.registers.len()].iter().map(|&position| self.table.get(position))
    }

    /// The outputs that are no latch's next state.
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = &str> {
        self.outputs[..self.outputs.len() - self.design.registers.len()]
            .iter()
            .map(|&position| self.table.get(position))
    }

    pub fn latches(&self) -> impl Iterator<Item = NamedLatch<'_>> {
        let ends = self.inputs[self.inputs().len()..].iter().zip(&self.outputs[self.outputs().len()..]);
        ends.zip(&self.design.registers).map(|((&state, &next), details)| NamedLatch {
            state: self.table.get(state),
            next: self.table.get(next),
            details,
        })
    }

    /// Every name but the inputs' with its meaning, each after those that it uses.
    pub fn definitions(&self) -> impl Iterator<Item = (&str, Definition)> {
        let is_alias = |position: usize| {
            let lit = self.signals[position];
            lit.is_negated() || lit == Lit::FALSE || self.first[lit.code() as usize] as usize != position
        };
        let mut order: Vec<u32> = (0..self.signals.len() as u32).collect();
        order.sort_by_key(|&position| (self.signals[position as usize].node(), is_alias(position as usize)));
        order.into_iter().filter_map(move |position| {
            let (position, lit) = (position as usize, self.signals[position as usize]);
            let definition = match is_alias(position) {
                true => Definition::Alias(lit),
                false => Definition::Gate(self.design.circuit.gate(lit.node())?),
            };
            Some((self.table.get(position), definition))
        })
    }

    pub fn renamed_ports(&self) -> Vec<Renamed> {
        let circuit = &self.design.circuit;
        let outputs = circuit.outputs().names().zip(self.outputs());
        let ports = circuit.inputs().names().zip(self.inputs.iter().map(|&position| self.table.get(position)));
        let renamed = ports.chain(outputs).filter(|(from, to)| from != to);
        renamed.map(|(from, to)| Renamed { from: from.to_owned(), to: to.to_owned() }).collect()
    }
}

/// `name` with `_` for each character that is invisible or `reserved`.
pub fn underscored(name: &str, reserved: impl Fn(char) -> bool) -> Cow<'_, str> {
    let is_bad = |c| is_invisible(c) || reserved(c);
    if name.contains(is_bad) { name.replace(is_bad, "_").into() } else { name.into() }
}
