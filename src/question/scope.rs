//! Finding nets and buses by the names that users type.

use std::cell::OnceCell;

use circ2lp_circuit::{Bus, BusBit, DeclaredBus, buses};
use circ2lp_source::{Diagnostic, Source, listed};
use hashbrown::{HashMap, HashSet};

use super::numbered::NumberedNets;
use crate::power::Costs;

/// A list of nets' names. A [`Bus`] that it finds holds positions in that list.
pub struct Scope<'a> {
    names: Vec<&'a str>,
    /// How many of the first names are ports.
    ports: usize,
    declared: Vec<DeclaredBus>,
    signed: HashSet<String>,
    /// What they are, such as "input".
    kind: &'static str,
    positions: HashMap<&'a str, usize>,
    /// The names that stand for a weighted sum of nets, such as `leakage`.
    terms: &'a [(String, Costs<String>)],
    /// How many cycles the names have, if they are those of an unrolled circuit.
    frames: Option<usize>,
    buses: OnceCell<HashMap<String, Bus>>,
    /// The innermost buses of each array, in order.
    arrays: OnceCell<HashMap<String, Vec<String>>>,
    numbered: OnceCell<NumberedNets>,
}

impl<'a> Scope<'a> {
    /// Of two nets with one name, the first counts.
    pub fn new(names: Vec<&'a str>, declared: Vec<DeclaredBus>, kind: &'static str) -> Self {
        let positions = names.iter().enumerate().rev().map(|(position, &name)| (name, position)).collect();
        let signed = declared.iter().filter(|bus| bus.signed).map(|bus| bus.name.clone()).collect();
        Self {
            ports: names.len(),
            names,
            declared,
            signed,
            kind,
            positions,
            terms: &[],
            frames: None,
            buses: OnceCell::new(),
            arrays: OnceCell::new(),
            numbered: OnceCell::new(),
        }
    }

    /// The same, where only the first so many names are ports.
    pub fn with_ports(self, ports: usize) -> Self {
        Self { ports, ..self }
    }

    pub fn with_terms(self, terms: &'a [(String, Costs<String>)]) -> Self {
        Self { terms, ..self }
    }

    pub fn with_frames(self, frames: Option<usize>) -> Self {
        Self { frames, ..self }
    }

    pub fn frames(&self) -> Option<usize> {
        self.frames
    }

    pub fn term(&self, name: &str) -> Option<&'a Costs<String>> {
        self.terms.iter().find(|(known, _)| known == name).map(|(_, costs)| costs)
    }

    pub fn names(&self) -> &[&'a str] {
        &self.names
    }

    /// The names that are not there as ports.
    pub fn inner_nets(&self) -> &[&'a str] {
        &self.names[self.ports..]
    }

    pub fn has_net(&self, name: &str) -> bool {
        self.positions.contains_key(name)
    }

    /// The net, bus or array called `name`, which is a slice of `source`. An array's elements
    /// follow each other, the first lowest.
    pub fn find(&self, source: &Source, name: &str) -> Result<Bus, Diagnostic> {
        Ok(joined(name, self.elements(source, name)?))
    }

    /// The same, as the innermost buses: `m[0]`, `m[1]`, ... for the nets `m[i][j]`.
    pub fn elements(&self, source: &Source, name: &str) -> Result<Vec<Bus>, Diagnostic> {
        self.lookup(name).ok_or_else(|| self.unknown(source, name))
    }

    /// The same without a message.
    pub fn lookup(&self, name: &str) -> Option<Vec<Bus>> {
        if let Some(&position) = self.positions.get(name) {
            let signed = self.signed.contains(name);
            return Some(vec![Bus { name: name.to_owned(), bits: vec![(0, position)], signed }]);
        }
        if let Some(bus) = self.buses().get(name) {
            return Some(vec![bus.clone()]);
        }
        match self.arrays().get(name) {
            Some(elements) => Some(elements.iter().map(|element| self.buses()[element].clone()).collect()),
            None => Some(vec![self.numbered(name).ok()??]),
        }
    }

    /// Whether [`Self::lookup`] finds it.
    pub fn has(&self, name: &str) -> bool {
        self.has_net(name) || self.buses().contains_key(name) || self.lookup(name).is_some()
    }

    /// Inner nets that happen to go on with the ports' numbering are no part of their bus.
    fn numbered(&self, name: &str) -> Result<Option<Bus>, String> {
        let numbered = self.numbered.get_or_init(|| NumberedNets::among(&self.names));
        match numbered.bus(name, &self.names[..self.ports])? {
            None => numbered.bus(name, &self.names),
            found => Ok(found),
        }
    }

    fn arrays(&self) -> &HashMap<String, Vec<String>> {
        self.arrays.get_or_init(|| {
            let mut elements = Vec::new();
            for bus in self.buses().keys() {
                let mut indices = Vec::new();
                for (array, index) in enclosing(bus) {
                    indices.insert(0, index);
                    elements.push((indices.clone(), array, bus));
                }
            }
            elements.sort_unstable();
            let mut arrays = HashMap::<_, Vec<_>>::new();
            for (_, array, bus) in elements {
                arrays.entry(array).or_default().push(bus.clone());
            }
            arrays
        })
    }

    fn buses(&self) -> &HashMap<String, Bus> {
        let by_name = |bus: Bus| (bus.name.clone(), bus);
        self.buses.get_or_init(|| buses(self.names.iter().copied(), &self.declared).into_iter().map(by_name).collect())
    }

    /// Every bus and lone net, in order of first appearance.
    pub fn all(&self) -> Vec<&Bus> {
        let mut all: Vec<&Bus> = self.buses().values().collect();
        all.sort_by_key(|bus| bus.bits[0].1);
        all
    }

    pub fn unknown(&self, source: &Source, name: &str) -> Diagnostic {
        let error = source.error(name, format!("there is no {} or bus `{name}`", self.kind));
        if let Err(why) = self.numbered(name) {
            return error.help(why).help("in an expression, {x, y, z} makes a bus of any nets, highest bit first");
        }
        let first_cycle = format!("{name}@0");
        if self.lookup(&first_cycle).is_some() {
            return error.help(format!("under --frames a name has its cycle, as in `{first_cycle}`"));
        }
        let known = || self.all().into_iter().map(|bus| bus.name.as_str());
        let error = error.suggest(name, known().chain(self.names.iter().copied()));
        if error.help.is_empty() { error.help(format!("the {}s are {}", self.kind, listed(known()))) } else { error }
    }
}

/// Some buses as one, the first lowest.
pub fn joined(name: &str, mut elements: Vec<Bus>) -> Bus {
    if elements.len() == 1 {
        return elements.remove(0);
    }
    let positions = elements.iter().flat_map(|bus| &bus.bits).map(|&(_, position)| position);
    Bus { name: name.to_owned(), bits: positions.enumerate().collect(), signed: false }
}

/// The names that enclose a net's, each with the index dropped: `m[1]` and `m` for `m[1][2]`.
fn enclosing(name: &str) -> impl Iterator<Item = (String, usize)> {
    let outer = |name: &str| BusBit::parse(name).map(|bit| (bit.bus(), bit.index));
    std::iter::successors(outer(name), move |(name, _)| outer(name))
}

/// The words of a question that may be names.
#[derive(Default)]
pub struct Mentions(pub HashSet<String>);

impl Mentions {
    /// Whether a net is mentioned, itself or through a bus.
    pub fn include(&self, net: &str) -> bool {
        !self.0.is_empty() && (self.0.contains(net) || enclosing(net).any(|(outer, _)| self.0.contains(&outer)))
    }
}
