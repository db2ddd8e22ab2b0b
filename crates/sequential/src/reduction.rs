//! A smaller system with the same failing runs, and the way back to the caller's.

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Builder, Circuit, Lit, Node};
use circ2lp_transition::{Initial, Latch, Start, System, Trace};
use foldhash::{HashMap, HashSet};

use crate::invariant::Invariant;

/// The cone of influence of the bad signal and the constraints, with equal signals merged. It has all the free inputs.
#[derive(Clone)]
pub struct Reduction {
    pub(crate) system: System,
    /// For each node, a signal of the original that equals it wherever `known` holds.
    origins: Vec<Lit>,
    /// For each latch, its position in the original.
    latches: Vec<usize>,
    /// About the original.
    known: Invariant,
    has_been_searched: bool,
}

impl Reduction {
    pub(crate) fn new(original: &System) -> Self {
        let whole = Self {
            system: System { constraints: conjuncts(&original.circuit, &original.constraints), ..original.clone() },
            origins: (0..original.circuit.node_count()).map(|index| Node::new(index).lit()).collect(),
            latches: (0..original.latches.len()).collect(),
            known: Invariant::default(),
            has_been_searched: false,
        };
        // Folding kills gates, so the cone is known only after a first pass.
        whole.rebuilt(&[]).rebuilt(&[])
    }

    /// The same, where an invariant of this system has been applied.
    pub(crate) fn merged(&self, invariant: &Invariant) -> Self {
        if invariant.equalities.is_empty() {
            return Self { has_been_searched: true, ..self.clone() };
        }
        let smaller = self.rebuilt(&invariant.equalities).rebuilt(&[]);
        Self { known: self.original_invariant(invariant), has_been_searched: true, ..smaller }
    }

    /// A measure of how hard it is.
    pub(crate) fn size(&self) -> usize {
        self.system.circuit.gates().len() + self.system.latches.len()
    }

    /// An invariant of this system, with all that the reduction rests on.
    pub(crate) fn original_invariant(&self, invariant: &Invariant) -> Invariant {
        let origin = |signal: &Lit| signal.through(&self.origins);
        let mut all = self.known.clone();
        all.equalities.extend(invariant.equalities.iter().map(|pair| pair.each_ref().map(origin)));
        all.clauses.extend(invariant.clauses.iter().map(|clause| clause.iter().map(origin).collect()));
        all.depth = all.depth.max(invariant.depth);
        all
    }

    pub(crate) fn original_trace(&self, original: &System, trace: Trace) -> Trace {
        let starts = original.starts();
        let mut unknowns = vec![false; starts.len()];
        for (&latch, value) in self.latches.iter().zip(trace.initial) {
            if let Start::Unknown(root) = starts[latch] {
                unknowns[root] = value;
            }
        }
        Trace { initial: BitVec::from_iter(original.initial_state(|value| value, |latch| unknowns[latch])), ..trace }
    }

    /// The latches that are left and are in no equality, by their positions in the original.
    pub(crate) fn unmatched_latches(&self) -> Vec<usize> {
        if !self.has_been_searched {
            return Vec::new();
        }
        let matched: HashSet<Node> = self.known.equalities.iter().flatten().map(|signal| signal.node()).collect();
        let is_unmatched = |state: &Lit| !matched.contains(&state.through(&self.origins).node());
        let latches = self.system.states().iter().zip(&self.latches);
        latches.filter(|(state, _)| is_unmatched(state)).map(|(_, &latch)| latch).collect()
    }

    fn rebuilt(&self, equalities: &[[Lit; 2]]) -> Self {
        let old = &self.system;
        let is_fixed = must_stay(old);
        let mut replacements = vec![None; old.circuit.node_count()];
        for &[later, earlier] in equalities.iter().filter(|[later, _]| !is_fixed[later.node().index()]) {
            replacements[later.node().index()] = Some(earlier ^ later.is_negated());
        }
        let is_needed = cone_of_influence(old, &replacements);

        let mut builder = Builder::sharing(usize::MAX);
        let mut images = vec![Lit::FALSE; old.circuit.node_count()];
        let mut origins = vec![Lit::FALSE];
        let mut kept = Vec::new();
        for node in (1..images.len()).filter(|&index| is_needed[index]).map(Node::new) {
            let image = match (replacements[node.index()], old.circuit.gate(node)) {
                (Some(earlier), _) => earlier.through(&images),
                (None, Some(gate)) => {
                    builder.gate(gate.kind, gate.fanins[0].through(&images), gate.fanins[1].through(&images))
                }
                (None, None) => {
                    kept.extend(old.latch_of(node.lit()));
                    builder.input("")
                }
            };
            if image.node().index() == origins.len() {
                origins.push(self.origins[node.index()] ^ image.is_negated());
            }
            images[node.index()] = image;
        }

        let latches = kept.iter().zip(initials(old, &kept));
        let latches =
            latches.map(|(&latch, initial)| Latch { next: old.latches[latch].next.through(&images), initial });
        let position = |latch: usize| kept.binary_search(&latch).ok();
        let constraints = old.constraints.iter().map(|constraint| constraint.through(&images));
        let system = System {
            circuit: builder.finish().expect("it has not grown"),
            latches: latches.collect(),
            constraints: constraints.filter(|&constraint| constraint != Lit::TRUE).collect(),
            bad: old.bad.through(&images),
            hints: old.hints.iter().filter_map(|&[a, b]| Some([position(a)?, position(b)?])).collect(),
        };
        let latches = kept.iter().map(|&latch| self.latches[latch]).collect();
        Self { system, origins, latches, known: self.known.clone(), has_been_searched: self.has_been_searched }
    }
}

/// The nodes that no equal signal may replace: the free inputs, and all that the constraints read. An equality may hold
/// only because the constraints do.
pub(crate) fn must_stay(system: &System) -> BitVec {
    system.circuit.cone(system.constraints.iter().chain(system.inputs()).copied())
}

fn cone_of_influence(system: &System, replacements: &[Option<Lit>]) -> Vec<bool> {
    let mut is_needed = vec![false; replacements.len()];
    let mut stack = [&[system.bad], &system.constraints[..], system.inputs()].concat();
    while let Some(signal) = stack.pop() {
        if std::mem::replace(&mut is_needed[signal.node().index()], true) {
            continue;
        }
        if let Some(earlier) = replacements[signal.node().index()] {
            stack.push(earlier);
        } else if let Some(gate) = system.circuit.gate(signal.node()) {
            stack.extend(gate.fanins);
        } else if let Some(latch) = system.latch_of(signal) {
            stack.push(system.latches[latch].next);
        }
    }
    is_needed
}

/// How some latches start once the others are gone.
fn initials(system: &System, kept: &[usize]) -> Vec<Initial> {
    let starts = system.starts();
    let mut first_with_root = HashMap::default();
    let initial = |(position, &latch): (usize, &usize)| match starts[latch] {
        Start::Constant(value) => Initial::Constant(value),
        Start::Unknown(root) => match *first_with_root.entry(root).or_insert(position) {
            first if first == position => Initial::Free,
            first => Initial::SameAs(first),
        },
    };
    kept.iter().enumerate().map(initial).collect()
}

/// Takes ANDs apart, so that a constraint such as `key == 5` shows as one on each input.
fn conjuncts(circuit: &Circuit, signals: &[Lit]) -> Vec<Lit> {
    let mut found = Vec::new();
    let mut seen = HashSet::default();
    let mut stack = signals.to_vec();
    while let Some(signal) = stack.pop() {
        match circuit.gate(signal.node()).map(|gate| gate.as_and()) {
            _ if !seen.insert(signal) => {}
            Some((fanins, is_negated)) if is_negated == signal.is_negated() => stack.extend(fanins),
            _ => found.push(signal),
        }
    }
    found
}
