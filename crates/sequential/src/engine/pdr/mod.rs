//! IC3, or property directed reachability (Bradley, *SAT-based model checking without unrolling*, 2011; Eén, Mishchenko
//! and Brayton, *Efficient implementation of property directed reachability*, 2011).
//!
//! It blocks the bad states of the top frame, and first the states that lead to them in the frames below. Then it adds a
//! frame and pushes each lemma as far as it holds. Once a frame has passed on all its lemmas, they are an invariant.

mod cube;
mod frames;
mod generalize;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use bitvec::prelude::BitVec;
use circ2lp_circuit::Lit;
use circ2lp_sat::Status;
use circ2lp_source::{Context, Result, counted};
use circ2lp_transition::{Start, Trace};

use self::cube::{Cube, negated};
use self::frames::{Frames, Reply};
use self::generalize::{Obstacles, learn};
use super::{Engine, Search, Step};
use crate::invariant::Invariant;
use crate::reduction::Reduction;
use crate::referee::Referee;

const NAME: &str = "PDR";

/// Each frame has a solver, and each lemma goes to all below it.
const MOST_FRAMES: usize = 5000;

/// Once a threat has had so many predecessors, their lemmas are too narrow, and wider ones are worth more effort.
const MANY_SETBACKS: usize = 10;

pub(crate) struct Pdr;

impl Engine for Pdr {
    fn name(&self) -> &'static str {
        NAME
    }

    fn start(&self, reduction: Arc<Reduction>, context: &Context) -> Result<Box<dyn Search>> {
        let frames = Frames::new(reduction, context);
        Ok(Box::new(Blocking { frames, threats: Vec::new(), queue: BinaryHeap::new(), pushing: None }))
    }
}

/// States that lead to a bad one.
struct Threat {
    cube: Cube,
    /// It takes all of them into the successor, or with none, makes them bad.
    input: BitVec,
    successor: Option<usize>,
    /// How often a step has been found to reach it.
    setbacks: usize,
}

struct Blocking {
    frames: Frames,
    threats: Vec<Threat>,
    /// The level at which each threat must be blocked. The lowest comes first, and of those the newest.
    queue: BinaryHeap<(Reverse<usize>, usize)>,
    /// The frame whose lemmas are to be pushed next.
    pushing: Option<usize>,
}

impl Search for Blocking {
    fn step(&mut self, referee: &Referee<'_>) -> Result<Step> {
        if let Some(level) = self.pushing {
            self.push_lemmas(level)?;
            if self.frames.lemmas(level).is_empty() {
                let clauses = self.frames.lemmas_from(level).map(|lemma| negated(lemma.signals())).collect();
                referee.offer_proof(&self.frames.reduction, &Invariant { clauses, ..Invariant::default() }, NAME)?;
                return Ok(Step::Done);
            }
        } else if let Some((Reverse(level), threat)) = self.queue.pop() {
            self.block(threat, level, referee)?;
        } else if self.frames.top() < MOST_FRAMES {
            self.look_for_bad_states(referee)?;
        } else {
            return Ok(Step::Done);
        }
        Ok(Step::Worked(self.frames.take_work()))
    }
}

impl Blocking {
    fn look_for_bad_states(&mut self, referee: &Referee<'_>) -> Result<()> {
        self.threats.clear();
        let top = self.frames.top();
        match self.frames.can_be_bad(top)? {
            Status::Unknown => {}
            Status::Satisfiable => self.add_threat(top, &[self.frames.reduction.system.bad], None, referee)?,
            Status::Unsatisfiable => {
                referee.cover(top + 1, NAME);
                if top.is_power_of_two() {
                    let clauses = counted(self.frames.lemmas_from(1).count(), "clause");
                    referee.tell(&format!("{NAME}: no run fails up to cycle {top}, by {clauses}"));
                }
                self.frames.add_frame();
                self.pushing = (top > 0).then_some(1);
            }
        }
        Ok(())
    }

    fn push_lemmas(&mut self, level: usize) -> Result<()> {
        let mut lemmas = self.frames.lemmas(level).to_vec();
        lemmas.sort_by_key(|lemma| lemma.signals().len());
        for lemma in lemmas {
            if self.frames.level_that_blocks(&lemma, level + 1).is_some() {
                self.frames.forget(&lemma, level);
            } else if let Reply::Blocked(core) = self.frames.reach(lemma.signals(), level + 1)? {
                let first_new = if core.len() < lemma.signals().len() { 1 } else { level + 1 };
                self.frames.add_lemma(Cube::new(core), first_new, level + 1)?;
            }
        }
        self.pushing = Some(level + 1).filter(|&next| next < self.frames.top());
        Ok(())
    }

    fn block(&mut self, threat: usize, level: usize, referee: &Referee<'_>) -> Result<()> {
        let cube = &self.threats[threat].cube;
        let blocked_level = match self.frames.level_that_blocks(cube, level) {
            Some(blocked_level) => blocked_level,
            None => {
                let mut signals = cube.signals().to_vec();
                self.frames.sort_by_use(&mut signals);
                let reply = self.frames.reach(&signals, level)?;
                let Reply::Blocked(core) = reply else {
                    self.queue.push((Reverse(level), threat));
                    if matches!(reply, Reply::Reached) {
                        self.threats[threat].setbacks += 1;
                        self.add_threat(level - 1, &self.frames.next(&signals), Some(threat), referee)?;
                    }
                    return Ok(());
                };
                let setbacks = self.threats[threat].successor.map_or(0, |successor| self.threats[successor].setbacks);
                let obstacles = if setbacks > MANY_SETBACKS { Obstacles::Block } else { Obstacles::Accept };
                learn(&mut self.frames, core, level, obstacles)?
            }
        };
        // Trying it again further up finds traces that are longer than there are frames, and so perhaps not the shortest.
        if blocked_level < self.frames.top() && referee.standings().trace.is_none() {
            self.queue.push((Reverse(blocked_level + 1), threat));
        }
        Ok(())
    }

    /// Takes the state from which this frame's solver has just made the targets 1.
    fn add_threat(&mut self, level: usize, targets: &[Lit], successor: Option<usize>, referee: &Referee) -> Result<()> {
        let (cube, input) = self.frames.lift(level, targets)?;
        let is_initial = self.frames.starts.meet(&cube);
        self.threats.push(Threat { cube: Cube::new(cube), input, successor, setbacks: 0 });
        if is_initial {
            referee.offer_trace(&self.frames.reduction, self.trace(), NAME)?;
            self.queue.clear();
        } else {
            self.queue.push((Reverse(level), self.threats.len() - 1));
        }
        Ok(())
    }

    /// From an initial state in the newest threat.
    fn trace(&self) -> Trace {
        let system = &self.frames.reduction.system;
        let first = self.threats.last().expect("one has just been added");
        let mut unknowns = vec![false; system.latches.len()];
        for &signal in first.cube.signals() {
            if let Start::Unknown(root) = self.frames.starts.of(signal) {
                unknowns[root] = !signal.is_negated();
            }
        }
        let threats = std::iter::successors(Some(first), |threat| Some(&self.threats[threat.successor?]));
        Trace {
            initial: BitVec::from_iter(system.initial_state(|value| value, |latch| unknowns[latch])),
            inputs: threats.map(|threat| threat.input.clone()).collect(),
        }
    }
}
