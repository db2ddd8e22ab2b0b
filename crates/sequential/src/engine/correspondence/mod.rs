//! Signal correspondence (van Eijk, *Sequential equivalence checking without state space traversal*, 1998).
//!
//! Simulation proposes classes of equal signals, and counterexamples split them until they are inductive. A class may
//! mix registers, gates and constants, which is how renamed, merged, removed and retimed registers find their partners.
//!
//! Wrong classes are quick to refute and right ones slow to prove. So passes try only the doubtful members until these
//! are quiet, and then one pass tries all, with the sweeper's help.

mod classes;
mod explorer;
mod speculation;

use std::sync::Arc;

use circ2lp_circuit::{Lit, Node};
use circ2lp_cnf::Encoder;
use circ2lp_sat::{Status, UncheckedSolver, Workload, sweep};
use circ2lp_source::{Context, Result};

use self::classes::Classes;
use self::explorer::Explorer;
use self::speculation::{Half, Plan, Speculation};
use super::{Engine, Search, Step};
use crate::invariant::Invariant;
use crate::reduction::Reduction;
use crate::referee::Referee;

/// Enough where two designs store the same things. The sweeper then does nearly all the work.
pub(crate) const EQUAL_REGISTERS: Correspondence =
    Correspondence { name: "register correspondence", has_gates: false, depth: 1, is_patient: false };

/// For next states that are equal but hard to prove so, as in arithmetic.
pub(crate) const PATIENT_REGISTERS: Correspondence =
    Correspondence { name: "patient register correspondence", is_patient: true, ..EQUAL_REGISTERS };

const SIGNALS: Correspondence = Correspondence { name: "signal correspondence", has_gates: true, ..EQUAL_REGISTERS };

/// By depth.
pub(crate) const EQUAL_SIGNALS: [Correspondence; 3] = [
    SIGNALS,
    Correspondence { name: "signal correspondence over 2 cycles", depth: 2, ..SIGNALS },
    Correspondence { name: "signal correspondence over 4 cycles", depth: 4, ..SIGNALS },
];

/// A member that takes more conflicts waits for a full pass, or in that is given up.
const DOUBTFUL_CONFLICTS: u64 = 50;
const FULL_CONFLICTS: u64 = 2000;

/// For a sweep between registers. With gates in the classes, the goals are so small that it needs no solver.
const SWEEP_CONFLICTS: u64 = 20_000;

/// A patient engine starts with so many times these budgets, and multiplies them again in place of giving up.
const GROWTH: u64 = 4;

/// What a gate costs to build, and to sweep, and what a conflict costs, in propagations.
const BUILD_WORK: u64 = 1;
const SWEEP_WORK: u64 = 40;
const CONFLICT_WORK: u64 = 300;

#[derive(Clone, Copy)]
pub(crate) struct Correspondence {
    name: &'static str,
    has_gates: bool,
    pub(crate) depth: usize,
    is_patient: bool,
}

impl Engine for Correspondence {
    fn name(&self) -> &'static str {
        self.name
    }

    fn start(&self, reduction: Arc<Reduction>, context: &Context) -> Result<Box<dyn Search>> {
        let system = &reduction.system;
        let node_count = system.circuit.node_count();
        let members = match self.has_gates {
            true => (1..node_count).map(Node::new).collect(),
            false => system.states().iter().map(|state| state.node()).collect(),
        };
        let mut classes = Classes::new(node_count, members);
        let mut explorer = Explorer::new(reduction.clone(), self.depth as u64, context);
        explorer.start_at_initial_states(&mut classes)?;
        Ok(Box::new(Refinement {
            engine: *self,
            classes,
            explorer,
            is_doubtful: vec![false; node_count],
            // The invariant must rule out a bad state by itself, and a deeper pass also assumes other cycles.
            plan: Plan { half: Half::Base, depth: self.depth, wants_failure: self.depth == 1 },
            is_full: true,
            effort: if self.is_patient { GROWTH } else { 1 },
            pass: None,
            work: 0,
            context: context.clone().silenced(),
            reduction,
        }))
    }
}

struct Refinement {
    engine: Correspondence,
    reduction: Arc<Reduction>,
    classes: Classes,
    explorer: Explorer,
    /// By node.
    is_doubtful: Vec<bool>,
    plan: Plan,
    /// Whether the pass tries every member.
    is_full: bool,
    /// The factor on the budgets of a full pass.
    effort: u64,
    pass: Option<Pass>,
    work: u64,
    context: Context,
}

/// One walk through the goals of a speculation.
struct Pass {
    speculation: Speculation,
    encoder: Encoder,
    solver: UncheckedSolver,
    next_goal: usize,
    has_split: bool,
    /// A patient engine has left a goal undecided.
    is_stuck: bool,
}

impl Pass {
    fn solve(&mut self, signal: Lit, max_conflicts: u64) -> Result<Status> {
        if signal == Lit::FALSE {
            return Ok(Status::Unsatisfiable);
        }
        self.encoder.encode(&self.speculation.circuit, &[signal]);
        let status = self.solver.solve(&self.encoder, &[signal], &[], max_conflicts)?;
        if status == Status::Unsatisfiable {
            self.solver.require_any(&self.encoder, &[!signal])?;
        }
        Ok(status)
    }
}

impl Search for Refinement {
    fn step(&mut self, referee: &Referee<'_>) -> Result<Step> {
        let mut pass = match self.pass.take() {
            Some(pass) => pass,
            None => self.start_pass()?,
        };
        if pass.next_goal < pass.speculation.pairs.len() {
            self.try_next_goal(&mut pass)?;
            self.work += pass.solver.take_work();
            self.pass = Some(pass);
        } else if self.plan.half == Half::Base || !self.is_full || pass.has_split {
            self.plan_next_pass(pass)?;
        } else if !pass.is_stuck && self.conclude(pass, referee)? {
            return Ok(Step::Done);
        } else {
            self.effort = self.effort.saturating_mul(GROWTH);
        }
        Ok(Step::Worked(std::mem::take(&mut self.work) + self.explorer.take_work()))
    }
}

impl Refinement {
    fn start_pass(&mut self) -> Result<Pass> {
        let (system, context) = (&self.reduction.system, &self.context);
        let is_wanted = |node: Node| self.is_full || self.is_doubtful[node.index()];
        let mut speculation = Speculation::new(system, &self.classes, self.plan, is_wanted, context)?;
        self.work += BUILD_WORK * (speculation.inputs.len() * system.circuit.node_count()) as u64;
        if self.is_full && !speculation.circuit.gates().is_empty() {
            self.work += SWEEP_WORK * speculation.circuit.gates().len() as u64;
            let conflicts = if self.engine.has_gates { 0 } else { SWEEP_CONFLICTS.saturating_mul(self.effort) };
            speculation.circuit = sweep(&speculation.circuit, conflicts, context)?;
            // The sweeper does not say what it has spent. Where less has failed, it is likely to spend all.
            if self.effort > GROWTH {
                self.work += CONFLICT_WORK * conflicts;
            }
        }
        let mut encoder = Encoder::default();
        let workload = if self.effort > GROWTH { Workload::LongSearches } else { Workload::ManyShortCalls };
        let mut solver = UncheckedSolver::new(workload, context)?;
        encoder.encode(&speculation.circuit, speculation.assumed());
        for &signal in speculation.assumed() {
            solver.require_any(&encoder, &[signal])?;
        }
        self.classes.has_moved.fill(false);
        Ok(Pass { speculation, encoder, solver, next_goal: 0, has_split: false, is_stuck: false })
    }

    fn full_conflicts(&self) -> u64 {
        FULL_CONFLICTS.saturating_mul(self.effort)
    }

    fn try_next_goal(&mut self, pass: &mut Pass) -> Result<()> {
        let goal = pass.speculation.goals()[pass.next_goal];
        let (member, leader) = pass.speculation.pairs[pass.next_goal];
        pass.next_goal += 1;
        if self.classes.leader(member) != leader {
            return Ok(());
        }
        self.is_doubtful[member.index()] = false;
        let conflicts = if self.is_full && !pass.is_stuck { self.full_conflicts() } else { DOUBTFUL_CONFLICTS };
        match pass.solve(goal, conflicts)? {
            Status::Unsatisfiable => {}
            Status::Unknown if !self.is_full => {}
            Status::Unknown if self.engine.is_patient && self.plan.half == Half::Step => pass.is_stuck = true,
            Status::Unknown => {
                self.classes.isolate(member);
                pass.has_split = true;
            }
            Status::Satisfiable => {
                let model = |leaf| pass.solver.value(&pass.encoder, leaf);
                self.explorer.start_near_model(&mut self.classes, &pass.speculation, model)?;
                // The model may owe its difference to a wrong class further up, which it has now split.
                self.is_doubtful[member.index()] = true;
                pass.has_split = true;
            }
        }
        Ok(())
    }

    fn plan_next_pass(&mut self, mut pass: Pass) -> Result<()> {
        match (self.plan.half, pass.has_split) {
            (Half::Base, true) => {}
            (Half::Base, false) => {
                self.plan.half = Half::Step;
                self.classes.has_phases = true;
                self.is_full = false;
                if !self.engine.has_gates {
                    self.explorer.start_at_random_states(&mut self.classes)?;
                }
                self.doubt_large_classes();
            }
            (Half::Step, true) => {
                self.is_full = false;
                self.doubt_what_has_moved();
            }
            (Half::Step, false) => {
                self.is_full = true;
                // Classes that allow a bad state always will, so its cone need not be swept.
                self.plan.wants_failure &=
                    pass.solve(pass.speculation.failure(), DOUBTFUL_CONFLICTS)? != Status::Satisfiable;
            }
        }
        Ok(())
    }

    /// Offers the classes, which are inductive. False if it takes more effort to see whether they rule out a bad state.
    fn conclude(&mut self, mut pass: Pass, referee: &Referee<'_>) -> Result<bool> {
        let equalities = self.classes.equalities();
        let invariant = Invariant { equalities, depth: self.engine.depth, ..Invariant::default() };
        let bad = self.reduction.system.bad;
        let failure = if self.classes.leader(bad.node()) ^ bad.is_negated() == Lit::FALSE {
            Status::Unsatisfiable
        } else if self.plan.wants_failure {
            pass.solve(pass.speculation.failure(), self.full_conflicts())?
        } else {
            Status::Satisfiable
        };
        match failure {
            Status::Unsatisfiable => referee.offer_proof(&self.reduction, &invariant, self.engine.name)?,
            Status::Unknown if self.engine.is_patient => return Ok(false),
            _ => referee.offer_equalities(&self.reduction, &invariant, self.engine.name),
        }
        Ok(true)
    }

    /// In a miter a right class is mostly a pair. Signals that seldom change gather around a constant, or each other.
    fn doubt_large_classes(&mut self) {
        let system = &self.reduction.system;
        let mut member_counts = vec![0; system.circuit.node_count()];
        for &member in self.classes.members() {
            member_counts[self.classes.leader(member).node().index()] += 1;
        }
        for &member in self.classes.members() {
            let leader = self.classes.leader(member).node();
            self.is_doubtful[member.index()] = leader == Node::CONSTANT || member_counts[leader.index()] > 1;
        }
        for hint in &system.hints {
            let [a, b] = hint.map(|latch| system.states()[latch].node());
            if self.classes.leader(a).node() == self.classes.leader(b).node() {
                self.is_doubtful[a.max(b).index()] = false;
            }
        }
    }

    /// A member is in doubt again once it, or a signal that it reads, has another leader.
    fn doubt_what_has_moved(&mut self) {
        let system = &self.reduction.system;
        let has_moved = |signal: Lit| self.classes.has_moved[signal.node().index()];
        for &member in self.classes.members() {
            let reads_moved = match system.circuit.gate(member) {
                Some(gate) => gate.fanins.into_iter().any(has_moved),
                None => system.latch_of(member.lit()).is_some_and(|latch| has_moved(system.latches[latch].next)),
            };
            self.is_doubtful[member.index()] |= reads_moved || has_moved(member.lit());
        }
    }
}
