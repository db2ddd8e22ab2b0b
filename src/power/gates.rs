//! Nets that make a term linear: one for each state of each cell, and one for each signal that switches.

use circ2lp_circuit::{Builder, Lit, Node};
use circ2lp_design::TOGGLE;
use circ2lp_lp::{Goal, Rational};
use circ2lp_source::Context;
use hashbrown::{HashMap, HashSet};
use indexmap::IndexMap;

use super::term::{StateCost, SwitchCost, Term};
use crate::Result;
use crate::circuit::Dag;
use crate::question::named_lits;

/// A constant, and weights on signals.
#[derive(Clone, Debug)]
pub struct Costs<S> {
    pub constant: Rational,
    /// At most one signal of a group is 1.
    pub groups: Vec<Vec<(S, Rational)>>,
}

impl<S> Costs<S> {
    /// `None` if a signal's value is not known.
    pub fn value(&self, is_one: impl Fn(&S) -> Option<bool>) -> Option<Rational> {
        let mut sum = self.constant.clone();
        for (signal, weight) in self.groups.iter().flatten() {
            if is_one(signal)? {
                sum += weight;
            }
        }
        Some(sum)
    }

    pub fn map<T>(&self, mut image: impl FnMut(&S) -> T) -> Costs<T> {
        let mut group =
            |group: &Vec<(S, Rational)>| group.iter().map(|(on, weight)| (image(on), weight.clone())).collect();
        Costs { constant: self.constant.clone(), groups: self.groups.iter().map(&mut group).collect() }
    }
}

/// What some terms add to their circuit.
#[derive(Default)]
pub struct TermNets {
    /// Each term by its name, over the names of nets.
    pub terms: Vec<(String, Costs<String>)>,
    /// Equations that every run meets, each as its coefficients and its right side. They say that a cell is in one state,
    /// and that its pins have the values of that state, which is the hull of the cell's states.
    pub equations: Vec<(Vec<(String, i32)>, i64)>,
}

impl TermNets {
    /// The terms' circuit followed by their gates. A cell's costs are counted from the best one for the `goal`, so the
    /// constant is a bound already.
    pub fn build(terms: &[Term], goal: Goal, max_gates: usize, context: &Context) -> Result<(Dag, Self)> {
        let mut extension = Extension::new(&terms[0].circuit, max_gates);
        for term in terms {
            let mut costs = Costs { constant: Rational::ZERO, groups: Vec::new() };
            for cell in &term.states {
                extension.add_states(cell, &term.owners[cell.owner].name, goal, &mut costs);
                context.check()?;
            }
            extension.add_switches(&term.switches, &mut costs);
            extension.nets.terms.push((term.name.clone(), costs));
        }
        Ok((extension.builder.finish()?, extension.nets))
    }
}

/// Each possible state of a cell, with the net that is 1 in it.
type StateNets = Vec<(usize, String)>;

struct Extension {
    builder: Builder,
    taken: HashSet<String>,
    /// A name for each signal that has one.
    names: HashMap<Lit, String>,
    /// The net that is 1 where a signal of the first copy switches.
    toggles: HashMap<Node, String>,
    /// By a cell's variables and all its signals, for a second term that counts the cell.
    states: HashMap<(Vec<Lit>, Vec<Lit>), StateNets>,
    nets: TermNets,
}

impl Extension {
    /// The copy keeps the number of each node.
    fn new(circuit: &Dag, max_gates: usize) -> Self {
        let mut names = HashMap::new();
        for (name, lit) in named_lits(circuit) {
            names.entry(lit).or_insert_with(|| name.to_owned());
        }
        let before: HashMap<&str, Lit> = named_lits(circuit)
            .filter_map(|(name, lit)| Some((name.strip_prefix(circ2lp_design::COPIES[0])?, lit)))
            .collect();
        let toggles = circuit.nets().names().filter_map(|name| {
            let signal = before.get(name.strip_prefix(TOGGLE)?)?;
            Some((signal.node(), name.to_owned()))
        });
        Self {
            builder: Builder::extending(circuit, max_gates),
            taken: named_lits(circuit).map(|(name, _)| name.to_owned()).collect(),
            names,
            toggles: toggles.collect(),
            states: HashMap::new(),
            nets: TermNets::default(),
        }
    }

    /// The name of a signal, which is made from `wanted` if it has none.
    fn name(&mut self, signal: Lit, wanted: impl FnOnce() -> String) -> String {
        let name = self.names.entry(signal).or_insert_with(|| {
            let mut name = wanted();
            while !self.taken.insert(name.clone()) {
                name.push('\'');
            }
            self.builder.net(&name, signal);
            name
        });
        name.clone()
    }

    fn add_switches(&mut self, switches: &[SwitchCost], costs: &mut Costs<String>) {
        let mut weights: IndexMap<[Lit; 2], Rational> = IndexMap::new();
        for switch in switches {
            *weights.entry(switch.signals).or_default() += &switch.weight;
        }
        for ([before, after], weight) in weights {
            if !self.toggles.contains_key(&before.node()) {
                let differs = self.builder.xor(before, after);
                let name = self.name(differs, || format!("{TOGGLE}n{}", before.node().index()));
                self.toggles.insert(before.node(), name);
            }
            costs.groups.push(vec![(self.toggles[&before.node()].clone(), weight)]);
        }
    }

    fn add_states(&mut self, cell: &StateCost, instance: &str, goal: Goal, costs: &mut Costs<String>) {
        let table = &cell.table;
        let variables: Vec<Lit> = table.variables.iter().map(|&position| cell.signals[position]).collect();
        let (nodes, states) = possible_states(&variables);
        let possible = || states.iter().map(|&state| &table.costs[state]);
        let best = if goal == Goal::Maximize { possible().max() } else { possible().min() };
        let best = best.expect("a cell has a state");
        costs.constant += best;
        if possible().all(|cost| cost == best) {
            return;
        }
        let key = (variables, cell.signals.clone());
        if !self.states.contains_key(&key) {
            let nets = self.state_nets(cell, instance, &nodes, &states);
            self.states.insert(key.clone(), nets);
        }
        let weights = self.states[&key].iter().map(|(state, net)| (net.clone(), &table.costs[*state] - best));
        costs.groups.push(weights.filter(|(_, weight)| !weight.is_zero()).collect());
    }

    /// Makes the net of each possible state, and the equations that tie them to the pins.
    fn state_nets(&mut self, cell: &StateCost, instance: &str, nodes: &[Node], states: &[usize]) -> StateNets {
        let table = &cell.table;
        let mut nets = Vec::new();
        for (&state, signal) in states.iter().zip(decode(&mut self.builder, nodes)) {
            let digits = (0..table.variables.len()).map(|bit| if state >> bit & 1 == 1 { '1' } else { '0' });
            nets.push((state, self.name(signal, || format!("state.{instance}.{}", digits.collect::<String>()))));
        }
        if nodes.len() < 2 {
            return nets;
        }
        let sum_where = |holds: &dyn Fn(usize) -> bool| -> Vec<(String, i32)> {
            nets.iter().filter(|(state, _)| holds(*state)).map(|(_, net)| (net.clone(), 1)).collect()
        };
        self.nets.equations.push((sum_where(&|_| true), 1));
        let variables =
            table.variables.iter().enumerate().map(|(bit, &pin)| (pin, sum_where(&|state| state >> bit & 1 == 1)));
        let outputs = table.outputs.iter().map(|(pin, values)| (*pin, sum_where(&|state| values[state])));
        let mut tied = vec![Node::CONSTANT];
        for (pin, mut sum) in variables.chain(outputs) {
            let signal = cell.signals[pin];
            if !tied.contains(&signal.node()) {
                tied.push(signal.node());
                sum.push((self.name(signal, || format!("pin.{instance}.{pin}")), -1));
                self.nets.equations.push((sum, 0));
            }
        }
        nets
    }
}

/// The different nodes among some signals, and the signals' values as a number for each assignment to those nodes. Pins
/// that are tied to a constant or to each other leave out states.
fn possible_states(signals: &[Lit]) -> (Vec<Node>, Vec<usize>) {
    let mut nodes = Vec::new();
    for signal in signals {
        if signal.node() != Node::CONSTANT && !nodes.contains(&signal.node()) {
            nodes.push(signal.node());
        }
    }
    let state = |assignment: usize| -> usize {
        let is_one = |node| nodes.iter().position(|&own| own == node).is_some_and(|bit| assignment >> bit & 1 == 1);
        signals
            .iter()
            .enumerate()
            .map(|(bit, signal)| usize::from(is_one(signal.node()) != signal.is_negated()) << bit)
            .sum()
    };
    let states = (0..1 << nodes.len()).map(state).collect();
    (nodes, states)
}

/// For each assignment to some nodes, the first lowest, the signal that is 1 just there. Halving takes the fewest gates.
fn decode(builder: &mut Builder, nodes: &[Node]) -> Vec<Lit> {
    if let [only] = nodes {
        return vec![!only.lit(), only.lit()];
    }
    let (low, high) = nodes.split_at(nodes.len() / 2);
    let (low, high) = (decode(builder, low), decode(builder, high));
    high.iter()
        .flat_map(|&high| low.iter().map(move |&low| (low, high)))
        .map(|(low, high)| builder.and(low, high))
        .collect()
}
