//! The names of the terms, and finding them in a question before it is parsed.

use circ2lp_design::{COPIES, TOGGLE};
use circ2lp_source::{Context, Source};

use crate::Circuit;
use crate::question::{Scope, Texts, named_lits, names_in};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Leakage,
    SwitchedCapacitance,
    Toggles,
}

/// A term is named like a net at the top of each part of a design: `leakage`, `alu.leakage`, `leakage@2`.
#[derive(Clone, Copy, Debug)]
pub struct TermName<'a> {
    pub text: &'a str,
    pub quantity: Quantity,
    /// Without its last dot.
    pub path: Option<&'a str>,
    pub cycle: Option<&'a str>,
}

fn split_cycle(name: &str) -> (&str, Option<&str>) {
    name.rsplit_once('@').map_or((name, None), |(stem, cycle)| (stem, Some(cycle)))
}

impl<'a> TermName<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let (stem, cycle) = split_cycle(text);
        let (path, last) = stem.rsplit_once('.').map_or((None, stem), |(path, last)| (Some(path), last));
        let quantity = match last {
            "leakage" => Quantity::Leakage,
            "switched_capacitance" => Quantity::SwitchedCapacitance,
            "toggles" => Quantity::Toggles,
            _ => return None,
        };
        Some(Self { text, quantity, path, cycle })
    }

    /// Whether `ever` or `always` may read it in each cycle of these texts.
    pub fn is_read_by_cycle(&self, texts: &Texts) -> bool {
        let follows_function = |source: &Source| {
            let mut words = names_in(source.text());
            words.any(|word| word == "ever" || word == "always") && words.any(|word| word == self.text)
        };
        self.cycle.is_none() && texts.expressions().any(follows_function)
    }

    /// Whether it counts the cell or the net of this name.
    pub fn covers(&self, name: &str) -> bool {
        let (stem, cycle) = split_cycle(name);
        let is_within = |path| stem.strip_prefix(path).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        self.path.is_none_or(is_within) && (self.cycle.is_none() || self.cycle == cycle)
    }
}

/// What a question names that its circuit does not have.
#[derive(Default)]
pub struct Mentions<'a> {
    /// Each once, with the text that first has it.
    pub terms: Vec<(&'a Source, TermName<'a>)>,
    pub need_two_copies: bool,
}

impl<'a> Mentions<'a> {
    pub fn in_texts(texts: &'a Texts, circuit: &Circuit, context: &Context) -> crate::Result<Self> {
        let is_of_copies = |word: &str| COPIES.iter().chain(&[TOGGLE]).any(|start| word.starts_with(start));
        let mut words: Vec<(&Source, &str)> = Vec::new();
        for source in texts.expressions().chain(&texts.set) {
            let special = names_in(source.text()).filter(|word| is_of_copies(word) || TermName::parse(word).is_some());
            words.extend(special.map(|word| (source, word)));
        }
        let mut mentions = Self::default();
        if words.is_empty() {
            return Ok(mentions);
        }
        let dag = circuit.dag(context)?;
        let scope = Scope::new(named_lits(&dag).map(|(name, _)| name).collect(), dag.declared_buses().to_vec(), "net");
        // A word may also be a piece of a name with signs in it, such as `top^leakage`.
        let pieces: hashbrown::HashSet<&str> = scope.names().iter().flat_map(|name| names_in(name)).collect();
        for (source, word) in words.into_iter().filter(|(_, word)| !pieces.contains(word) && !scope.has(word)) {
            // Of a part that is itself called `before` or `toggle`, an unknown net is a slip.
            let own_part = word.split_inclusive('.').next().unwrap_or(word);
            mentions.need_two_copies |= is_of_copies(word)
                && !mentions.need_two_copies
                && !scope.names().iter().any(|name| name.starts_with(own_part));
            let Some(name) = TermName::parse(word) else { continue };
            let is_net_of_copies = is_of_copies(word) && scope.has(&word[own_part.len()..]);
            if !is_net_of_copies && mentions.terms.iter().all(|(_, earlier)| earlier.text != word) {
                mentions.need_two_copies |= name.quantity != Quantity::Leakage;
                mentions.terms.push((source, name));
            }
        }
        mentions.need_two_copies &= circuit.single.is_none();
        Ok(mentions)
    }
}
