//! For each number of steps, clauses that hold in every state that so many can reach, and a solver that has them.

use std::sync::Arc;

use bitvec::prelude::BitVec;
use circ2lp_circuit::Lit;
use circ2lp_cnf::Encoder;
use circ2lp_sat::{Status, UncheckedSolver, Workload};
use circ2lp_source::{Context, Result};
use circ2lp_transition::Start;

use super::cube::{Cube, Starts, negated};
use crate::reduction::Reduction;

/// A call that needs more is given up, or taken up again in a later step.
const CONFLICTS_PER_CALL: u64 = 2000;

/// A model must assign all that a solver holds, so after so many answers it is replaced by one with no cones.
const ANSWERS_PER_SOLVER: usize = 1000;

/// Whether a step from a frame can end in some states.
pub(super) enum Reply {
    /// It cannot. Nor can it end in this part of the cube, in the cube's order, which has no initial state.
    Blocked(Vec<Lit>),
    /// It can, as the frame's solver now shows.
    Reached,
    Unknown,
}

#[derive(Default)]
struct Frame {
    /// The cubes that are blocked up to this frame, and no further.
    lemmas: Vec<Cube>,
    /// It also has the lemmas of the later frames.
    solver: Option<UncheckedSolver>,
    answers: usize,
}

/// Frame 0 is the initial states.
pub(super) struct Frames {
    pub(super) reduction: Arc<Reduction>,
    pub(super) starts: Starts,
    /// By node: how often a latch has lately been in a lemma.
    activity: Vec<f64>,
    bump: f64,
    encoder: Encoder,
    frames: Vec<Frame>,
    /// It has the gates and nothing else.
    lifter: Frame,
    work: u64,
    context: Context,
}

impl Frames {
    pub(super) fn new(reduction: Arc<Reduction>, context: &Context) -> Self {
        let system = &reduction.system;
        let mut roots: Vec<Lit> = system.latches.iter().map(|latch| latch.next).collect();
        roots.extend(system.circuit.inputs().lits().iter().chain(&system.constraints).chain([&system.bad]));
        let mut encoder = Encoder::default();
        encoder.encode(&system.circuit, &roots);
        Self {
            starts: Starts::new(system),
            activity: vec![0.0; 1 + system.circuit.inputs().len()],
            bump: 1.0,
            encoder,
            frames: vec![Frame::default()],
            lifter: Frame::default(),
            work: system.circuit.node_count() as u64,
            context: context.clone(),
            reduction,
        }
    }

    pub(super) fn top(&self) -> usize {
        self.frames.len() - 1
    }

    pub(super) fn add_frame(&mut self) {
        self.frames.push(Frame::default());
    }

    pub(super) fn lemmas(&self, level: usize) -> &[Cube] {
        &self.frames[level].lemmas
    }

    /// All that hold at this level.
    pub(super) fn lemmas_from(&self, level: usize) -> impl Iterator<Item = &Cube> {
        self.frames[level..].iter().flat_map(|frame| &frame.lemmas)
    }

    /// The highest level, from `level` up, at which one lemma blocks the whole cube.
    pub(super) fn level_that_blocks(&mut self, cube: &Cube, level: usize) -> Option<usize> {
        self.work += self.frames[level..].iter().map(|frame| frame.lemmas.len() as u64).sum::<u64>() / 16;
        (level..=self.top()).rev().find(|&level| self.lemmas(level).iter().any(|lemma| lemma.contains(cube)))
    }

    /// Blocks a cube up to `level`. The frames below `first_new` block it already.
    pub(super) fn add_lemma(&mut self, cube: Cube, first_new: usize, level: usize) -> Result<()> {
        let clause = negated(cube.signals());
        for frame in &mut self.frames[1..=level] {
            frame.lemmas.retain(|lemma| !cube.contains(lemma));
        }
        for solver in self.frames[first_new..=level].iter_mut().filter_map(|frame| frame.solver.as_mut()) {
            solver.require_any(&self.encoder, &clause)?;
        }
        self.frames[level].lemmas.push(cube);
        Ok(())
    }

    /// Takes a lemma out of a frame, for one further up implies it.
    pub(super) fn forget(&mut self, cube: &Cube, level: usize) {
        self.frames[level].lemmas.retain(|lemma| !cube.contains(lemma));
    }

    /// Notes that these latches have been of use.
    pub(super) fn reward(&mut self, cube: &[Lit]) {
        for signal in cube {
            self.activity[signal.node().index()] += self.bump;
        }
        self.bump *= 1.01;
        if self.bump > 1e100 {
            self.activity.iter_mut().for_each(|activity| *activity /= self.bump);
            self.bump = 1.0;
        }
    }

    /// Puts the latches that have been of most use first.
    pub(super) fn sort_by_use(&self, cube: &mut [Lit]) {
        cube.sort_by(|a, b| self.activity[b.node().index()].total_cmp(&self.activity[a.node().index()]));
    }

    pub(super) fn can_be_bad(&mut self, level: usize) -> Result<Status> {
        self.solve(level, &[self.reduction.system.bad], &[])
    }

    /// Whether a step from the frame below `level`, and from outside the cube, ends in it. It has no initial state.
    pub(super) fn reach(&mut self, cube: &[Lit], level: usize) -> Result<Reply> {
        let next = self.next(cube);
        match self.solve(level - 1, &next, &negated(cube))? {
            Status::Satisfiable => Ok(Reply::Reached),
            Status::Unknown => Ok(Reply::Unknown),
            Status::Unsatisfiable => {
                let solver = self.frames[level - 1].solver.as_mut().expect("it has just answered");
                let is_needed: Vec<bool> = next.iter().map(|&signal| solver.needs(&self.encoder, signal)).collect();
                let part = |also: &[Lit]| {
                    let kept = cube.iter().zip(&is_needed).filter(|&(signal, &needed)| needed || also.contains(signal));
                    Vec::from_iter(kept.map(|(&signal, _)| signal))
                };
                let core = part(&[]);
                let conflict = || self.starts.conflict(cube).expect("the cube has no initial state");
                Ok(Reply::Blocked(if self.starts.meet(&core) { part(&conflict()) } else { core }))
            }
        }
    }

    /// Whether the signal can be 1 in the model that the solver of this frame has just found.
    pub(super) fn allows(&mut self, level: usize, signal: Lit) -> bool {
        let solver = self.frames[level].solver.as_mut().expect("it has just answered");
        solver.value(&self.encoder, signal) != Some(false)
    }

    /// The signals that say that the next state is in the cube.
    pub(super) fn next(&self, cube: &[Lit]) -> Vec<Lit> {
        let system = &self.reduction.system;
        let next = |&signal: &Lit| system.latches[system.latch_of(signal).expect("a latch")].next ^ signal.is_negated();
        cube.iter().map(next).collect()
    }

    /// Widens the state in this frame's last model to a cube in all of which its input meets the constraints and makes
    /// the targets 1 (Chockler, Ivrii, Matsliah, Moran and Nevo, *Incremental formal verification of hardware*, 2011).
    pub(super) fn lift(&mut self, level: usize, targets: &[Lit]) -> Result<(Vec<Lit>, BitVec)> {
        let system = &self.reduction.system;
        let solver = self.frames[level].solver.as_mut().expect("it has just answered");
        let mut as_found = |signal: &Lit| Some(*signal ^ !solver.value(&self.encoder, *signal)?);
        let input: Vec<Option<Lit>> = system.inputs().iter().map(&mut as_found).collect();
        let mut state: Vec<Lit> = system.states().iter().filter_map(as_found).collect();
        self.sort_by_use(&mut state);

        if self.lifter.solver.is_none() || self.lifter.answers >= ANSWERS_PER_SOLVER {
            let solver = Some(UncheckedSolver::new(Workload::ManyShortCalls, &self.context)?);
            self.lifter = Frame { solver, ..Frame::default() };
        }
        self.lifter.answers += 1;
        let lifter = self.lifter.solver.as_mut().expect("it has just been made");
        let misses = negated(&[targets, &system.constraints].concat());
        let assumptions: Vec<Lit> = input.iter().flatten().chain(&state).copied().collect();
        if lifter.solve(&self.encoder, &assumptions, &misses, CONFLICTS_PER_CALL)? == Status::Unsatisfiable {
            state.retain(|&signal| lifter.needs(&self.encoder, signal));
        }
        self.work += lifter.take_work();
        Ok((state, input.iter().map(|signal| signal.is_some_and(|signal| !signal.is_negated())).collect()))
    }

    pub(super) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    fn solve(&mut self, level: usize, assumptions: &[Lit], any: &[Lit]) -> Result<Status> {
        if self.frames[level].solver.is_none() || self.frames[level].answers >= ANSWERS_PER_SOLVER {
            self.frames[level].solver = Some(self.new_solver(level)?);
            self.frames[level].answers = 0;
        }
        let frame = &mut self.frames[level];
        let solver = frame.solver.as_mut().expect("it has just been made");
        let status = solver.solve(&self.encoder, assumptions, any, CONFLICTS_PER_CALL)?;
        frame.answers += usize::from(status != Status::Unknown);
        self.work += solver.take_work();
        Ok(status)
    }

    fn new_solver(&self, level: usize) -> Result<UncheckedSolver> {
        let system = &self.reduction.system;
        let mut solver = UncheckedSolver::new(Workload::ManyShortCalls, &self.context)?;
        let mut require = |clause: &[Lit]| solver.require_any(&self.encoder, clause);
        system.constraints.iter().try_for_each(|&constraint| require(&[constraint]))?;
        if level > 0 {
            self.lemmas_from(level).try_for_each(|lemma| require(&negated(lemma.signals())))?;
            return Ok(solver);
        }
        for &state in system.states() {
            match self.starts.of(state) {
                Start::Constant(value) => require(&[state ^ !value])?,
                Start::Unknown(root) if system.states()[root] == state => {}
                Start::Unknown(root) => {
                    require(&[state, !system.states()[root]])?;
                    require(&[!state, system.states()[root]])?;
                }
            }
        }
        Ok(solver)
    }
}
