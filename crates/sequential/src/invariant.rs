//! What an engine has proved, and the witness circuit that says the same to a checker.

use std::fmt;

use circ2lp_circuit::{Builder, DEFAULT_MAX_GATES, GateKind, Lit};
use circ2lp_source::{Context, Diagnostic, ErrorKind, Result, counted};
use circ2lp_transition::{Initial, Latch, Start, System};

/// Facts about a system's signals that hold in the first `depth` cycles of a run, and after any `depth` cycles in which
/// they hold. Two such sets together are one, of the greater depth.
#[derive(Clone, Debug)]
pub(crate) struct Invariant {
    /// A signal, and an earlier one that equals it.
    pub(crate) equalities: Vec<[Lit; 2]>,
    pub(crate) clauses: Vec<Vec<Lit>>,
    pub(crate) depth: usize,
}

impl Default for Invariant {
    fn default() -> Self {
        Self { equalities: Vec::new(), clauses: Vec::new(), depth: 1 }
    }
}

/// The latches of a witness that remember one earlier cycle.
struct Memory {
    /// The run is long enough to have had that cycle.
    is_filled: Lit,
    /// Its inputs and its state.
    leaves: Vec<Lit>,
}

impl Invariant {
    /// The system, with the invariant for its good states. At a depth above 1 it remembers the last cycles, and its
    /// invariant also says that they were a run in which the facts held (Yu, Biere and Heljanko, 2021).
    pub(crate) fn witness(&self, system: &System, context: &Context) -> Result<System> {
        let mut builder = Builder::sharing(DEFAULT_MAX_GATES);
        let leaves: Vec<Lit> = system.circuit.inputs().names().map(|name| builder.input(name)).collect();
        let new_memory =
            |_| Memory { is_filled: builder.input(""), leaves: leaves.iter().map(|_| builder.input("")).collect() };
        let memories: Vec<Memory> = (1..self.depth).map(new_memory).collect();

        let images = builder.append(&system.circuit, &leaves);
        let moved = |latch: &Latch| Latch { next: latch.next.through(&images), ..*latch };
        let mut latches: Vec<Latch> = system.latches.iter().map(moved).collect();
        let mut facts = self.facts(&images, &mut builder);

        let present = Memory { is_filled: Lit::TRUE, leaves };
        for (later, earlier) in [&present].into_iter().chain(&memories).zip(&memories) {
            context.check()?;
            let remembered = [&later.is_filled].into_iter().chain(&later.leaves);
            latches.extend(remembered.map(|&next| Latch { next, initial: Initial::Constant(false) }));
            let later_state = &later.leaves[system.input_count()..];
            let is_step = self.leads_to(later_state, system, &earlier.leaves, &mut builder);
            let is_start = is_initial(later_state, system, &mut builder);
            let is_first = builder.and(later.is_filled, !earlier.is_filled);
            facts.push(builder.or(!earlier.is_filled, later.is_filled));
            facts.push(builder.or(!earlier.is_filled, is_step));
            facts.push(builder.or(!is_first, is_start));
        }
        let bad = !builder.tree(GateKind::And, &mut facts);
        let too_large = |_| Diagnostic::error("the witness circuit has too many gates").kind(ErrorKind::Limit);
        let constraints = system.constraints.iter().map(|constraint| constraint.through(&images)).collect();
        Ok(System { circuit: builder.finish().map_err(too_large)?, latches, constraints, bad, hints: Vec::new() })
    }

    /// In a copy of the system's circuit.
    fn facts(&self, images: &[Lit], builder: &mut Builder) -> Vec<Lit> {
        let mut facts = Vec::new();
        for [later, earlier] in &self.equalities {
            facts.push(!builder.xor(later.through(images), earlier.through(images)));
        }
        for clause in &self.clauses {
            let mut signals: Vec<Lit> = clause.iter().map(|signal| signal.through(images)).collect();
            facts.push(builder.tree(GateKind::Or, &mut signals));
        }
        facts
    }

    /// Whether the cycle of these leaves meets the facts and the constraints, and ends in `state`.
    fn leads_to(&self, state: &[Lit], system: &System, leaves: &[Lit], builder: &mut Builder) -> Lit {
        let images = builder.append(&system.circuit, leaves);
        let mut conjuncts = self.facts(&images, builder);
        conjuncts.extend(system.constraints.iter().map(|constraint| constraint.through(&images)));
        for (latch, &value) in system.latches.iter().zip(state) {
            conjuncts.push(!builder.xor(latch.next.through(&images), value));
        }
        builder.tree(GateKind::And, &mut conjuncts)
    }
}

fn is_initial(state: &[Lit], system: &System, builder: &mut Builder) -> Lit {
    let mut conjuncts = Vec::new();
    for (&value, start) in state.iter().zip(system.starts()) {
        conjuncts.push(match start {
            Start::Constant(initial) => value ^ !initial,
            Start::Unknown(root) => !builder.xor(value, state[root]),
        });
    }
    builder.tree(GateKind::And, &mut conjuncts)
}

impl fmt::Display for Invariant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs = counted(self.equalities.len(), "equal pair");
        write!(f, "{pairs} and {}, at depth {}", counted(self.clauses.len(), "clause"), self.depth)
    }
}
