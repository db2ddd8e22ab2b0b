//! New gates over a model's nets, and proofs about them, for the enables of tri-state drivers.

use circ2lp_circuit::{Gate, GateKind, Lit};
use circ2lp_words::folded_and;
use hashbrown::{HashMap, HashSet};

use crate::model::{Driver, Model, Net, Term};
use crate::verilog::always_holds;

/// A proof looks at so many of the nearest gates, then at more. What lies behind them counts as free.
const HORIZONS: [usize; 4] = [8, 64, 512, 4096];

/// Once all proofs together have taken so many steps, the rest get only the first horizon.
const MOST_STEPS: usize = 20_000_000;

pub struct Logic<'a> {
    pub model: &'a mut Model,
    /// The nets that are constants or other names.
    simpler: HashMap<Net, Lit>,
    /// The gates that proofs may look through, over the simplest signals.
    gates: HashMap<Net, Gate>,
    products: HashMap<[Lit; 2], Lit>,
    verdicts: HashMap<Lit, bool>,
    steps: usize,
}

impl<'a> Logic<'a> {
    pub fn new(model: &'a mut Model) -> Self {
        let (simpler, gates, products, verdicts) = Default::default();
        Self { model, simpler, gates, products, verdicts, steps: 0 }
    }

    pub fn simplest(&self, lit: Lit) -> Lit {
        self.simpler.get(&lit.node()).map_or(lit, |&simpler| simpler ^ lit.is_negated())
    }

    /// Takes in a net's final driver, after those of the nets that it reads.
    pub fn learn(&mut self, net: Net) {
        let simpler = match *self.model.driver(net) {
            Driver::Alias(lit) => self.simplest(lit),
            Driver::Gate(gate) => {
                let (fanins, is_negated) = gate.as_and();
                let [a, b] = fanins.map(|fanin| self.simplest(fanin));
                let Some(known) = self.known_product(a, b) else {
                    self.products.insert([a.min(b), a.max(b)], net.lit() ^ is_negated);
                    self.gates.insert(net, Gate { fanins: gate.fanins.map(|fanin| self.simplest(fanin)), ..gate });
                    return;
                };
                known ^ is_negated
            }
            Driver::Missing | Driver::Source | Driver::Unknown(_) => return,
        };
        self.simpler.insert(net, simpler);
    }

    fn known_product(&self, a: Lit, b: Lit) -> Option<Lit> {
        folded_and(a, b).or_else(|| self.products.get(&[a.min(b), a.max(b)]).copied())
    }

    fn has_factor(&self, product: Lit, factor: Lit) -> bool {
        let gate = self.gates.get(&product.node()).map(|gate| gate.as_and());
        gate.is_some_and(|(factors, is_negated)| is_negated == product.is_negated() && factors.contains(&factor))
    }

    pub fn and(&mut self, a: Lit, b: Lit) -> Lit {
        if self.has_factor(b, a) {
            return b;
        }
        self.known_product(a, b).unwrap_or_else(|| {
            let gate = Gate { kind: GateKind::And, fanins: [a, b] };
            let product = self.model.signal(Term::Gate { gate, negated: false });
            self.products.insert([a.min(b), a.max(b)], product);
            self.gates.insert(product.node(), gate);
            product
        })
    }

    pub fn or(&mut self, a: Lit, b: Lit) -> Lit {
        !self.and(!a, !b)
    }

    /// No is also the answer where the proof is too hard.
    pub fn always_holds(&mut self, condition: Lit) -> bool {
        if let Some(known) = condition.as_constant().or_else(|| self.verdicts.get(&condition).copied()) {
            return known;
        }
        let mut holds = false;
        for horizon in HORIZONS {
            let near = self.nearest_gates(condition, horizon);
            let steps;
            (holds, steps) = always_holds(condition, |lit| near.contains(&lit.node()).then(|| self.gates[&lit.node()]));
            self.steps += near.len() + steps;
            if holds || near.len() < horizon || self.steps > MOST_STEPS {
                break;
            }
        }
        self.verdicts.insert(condition, holds);
        holds
    }

    fn nearest_gates(&self, root: Lit, count: usize) -> HashSet<Net> {
        let (mut near, mut waiting) = (HashSet::new(), std::collections::VecDeque::from([root.node()]));
        while let Some(net) = waiting.pop_front().filter(|_| near.len() < count) {
            if let Some(gate) = self.gates.get(&net).filter(|_| !near.contains(&net)) {
                near.insert(net);
                waiting.extend(gate.fanins.map(Lit::node));
            }
        }
        near
    }
}
