//! AIGER, ASCII and binary, up to version 1.9.

mod ands;
mod syntax;

use circ2lp_circuit::Lit;
use circ2lp_design::Property;
use circ2lp_names::NameTable;
use circ2lp_source::{Context, Diagnostic, Result, decode_text, listed};
use hashbrown::HashMap;

use self::ands::Literal;
pub use self::syntax::Content;
use self::syntax::{Sections, sections};
use crate::ReadOptions;
use crate::files::Place;
use crate::model::{Driver, Model, Net, Operator, Register, Term};

/// Progress is reported once in so many gates.
const PROGRESS_GATES: u64 = 1 << 16;

pub fn parse(content: Content<'_>, options: &ReadOptions, context: &Context) -> Result<Model> {
    let sections = sections(content, options.max_gates)?;
    let mut model = Model::new(NameTable::with_slots(content.bytes.len() + sections.inputs.len()), options.max_gates);
    let ports = sections.inputs.len() + 2 * sections.latches.len() + sections.outputs.len();
    model.reserve(ports + sections.ands.len(), 0);
    let mut aiger = Aiger { content, sections: &sections, model, nets: Variables::default(), renamed: Vec::new() };
    aiger.build(context)?;
    if sections.has_liveness {
        let message = format!("{}: the justice and fairness properties are left out", content.name);
        context.remark(Diagnostic::warning(message).help("they speak of endless runs, which no finite circuit holds"));
    }
    if !aiger.renamed.is_empty() {
        let renamed = listed(aiger.renamed.iter().map(|&net| aiger.model.name_of(net)));
        context.remark(Diagnostic::warning(format!(
            "{}: different signals share a name; the later ones are now {renamed}",
            content.name
        )));
    }
    Ok(aiger.model)
}

/// The net of each variable. Memory follows what is defined, not how high it is numbered.
#[derive(Default)]
struct Variables {
    /// Variables up to this one are the nets of the same number, as all are in a binary file.
    last_identical: u32,
    /// The nets of the next variables, as far as the file defines them in order.
    following: Vec<Net>,
    others: HashMap<u32, Net>,
}

impl Variables {
    #[inline]
    fn get(&self, variable: u32) -> Option<Net> {
        let Some(position) = variable.checked_sub(self.last_identical + 1) else {
            return Some(Net::new(variable as usize));
        };
        self.following.get(position as usize).or_else(|| self.others.get(&variable)).copied()
    }

    #[inline]
    fn insert(&mut self, variable: u32, net: Net) {
        let is_next = variable as usize == self.last_identical as usize + self.following.len() + 1;
        if is_next && self.following.is_empty() && net.index() == variable as usize {
            self.last_identical = variable;
        } else if is_next {
            self.following.push(net);
        } else {
            self.others.insert(variable, net);
        }
    }
}

struct Aiger<'a> {
    content: Content<'a>,
    sections: &'a Sections<'a>,
    model: Model,
    nets: Variables,
    renamed: Vec<Net>,
}

impl Aiger<'_> {
    fn build(&mut self, context: &Context) -> Result<()> {
        let sections = self.sections;
        for (position, &input) in sections.inputs.iter().enumerate() {
            let net = self.declare(input, Some(('i', position)))?;
            self.model.add_input(net, self.place(input));
        }
        for (position, latch) in sections.latches.iter().enumerate() {
            self.declare(latch.state, Some(('l', position)))?;
        }
        for position in 0..sections.ands.len() {
            self.declare(sections.ands.gate(position), None)?;
        }
        for latch in &sections.latches {
            let next = self.signal(Literal { code: latch.next, ..latch.state });
            let state = self.signal(latch.state).node();
            self.model.add_register(Register::new(state, next, latch.initial), self.place(latch.state));
        }
        let (label, mut done) = (format!("reading {}", self.content.name), 0);
        let progress = context.progress(label, sections.ands.len() as u64);
        sections.ands.try_for_each(|gate, fanins| {
            let [a, b] = fanins.map(|code| Term::Signal(self.signal(Literal { code, ..gate })));
            let (net, term) = (self.signal(gate).node(), self.model.join(Operator::And, a, b));
            self.model.define(net, term, self.place(gate));
            done += 1;
            if done % PROGRESS_GATES == 0 { progress.advance(PROGRESS_GATES) } else { Ok(()) }
        })?;
        // An output without a symbol that repeats one with a symbol is that output again.
        let mut with_symbol = HashMap::new();
        for &(key @ (section, _), literal) in &sections.outputs {
            if sections.symbols.contains_key(&key) {
                with_symbol.insert((section, literal.code), key);
            }
            self.output(with_symbol.get(&(section, literal.code)).copied().unwrap_or(key), literal);
        }
        Ok(())
    }

    fn place(&self, literal: Literal) -> Place {
        self.content.text.map_or(Place::default(), |file| file.place_at(literal.offset as usize))
    }

    fn name(&self, key @ (letter, position): (char, usize)) -> String {
        let symbol = self.sections.symbols.get(&key).filter(|symbol| !symbol.is_empty());
        symbol.map_or_else(|| format!("{letter}{position}"), |symbol| decode_text(symbol.to_vec()))
    }

    fn port(&mut self, name: &str, place: Place) -> Net {
        let net = self.model.fresh_net(name, place);
        if self.model.name_of(net) != name {
            self.renamed.push(net);
        }
        net
    }

    #[inline]
    fn declare(&mut self, literal: Literal, key: Option<(char, usize)>) -> Result<Net> {
        if self.nets.get(literal.code / 2).is_some() {
            let message = format!("literal {} is defined twice", literal.code);
            return Err(self.content.error(literal.offset as usize, message).into());
        }
        let net = match key {
            Some(key) => self.port(&self.name(key), self.place(literal)),
            None => self.model.unnamed_net(self.place(literal)),
        };
        self.nets.insert(literal.code / 2, net);
        Ok(net)
    }

    /// A variable that nothing defines becomes an undriven net, named after its literal.
    #[inline]
    fn signal(&mut self, literal: Literal) -> Lit {
        let variable = literal.code / 2;
        let net = self.nets.get(variable).unwrap_or_else(|| {
            let net = self.model.fresh_net(&(2 * variable).to_string(), self.place(literal));
            self.nets.insert(variable, net);
            net
        });
        net.lit() ^ (literal.code % 2 == 1)
    }

    fn output(&mut self, key: (char, usize), literal: Literal) {
        let (name, signal, place) = (self.name(key), self.signal(literal), self.place(literal));
        let is_same = |&net: &Net| net.lit() == signal || *self.model.driver(net) == Driver::Alias(signal);
        let net = self.model.find(&name).filter(is_same).unwrap_or_else(|| {
            let net = self.port(&name, place);
            self.model.drive(net, Driver::Alias(signal), place);
            net
        });
        self.model.outputs.push(net);
        let name = self.model.name_of(net).to_owned();
        match key.0 {
            'b' => self.model.annotations.properties.push(Property { name, holds: !signal, clock: None }),
            'c' => self.model.annotations.constraints.push(Property { name, holds: signal, clock: None }),
            _ => {}
        }
    }
}
