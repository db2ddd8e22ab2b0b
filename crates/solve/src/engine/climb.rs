//! Good answers from simulation: iterated local search, with a thousand neighbours tried at a time. On a sum of many
//! terms it takes turns with annealing.

use bitvec::prelude::BitVec;
use circ2lp_sim::Simulator;
use circ2lp_source::{Context, Result};
use circ2lp_words::count_ones;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Sat;
use super::anneal::Annealing;
use super::moves::moves;
use crate::referee::conjuncts;
use crate::{Engine, Referee};

pub const WORDS: usize = 16;
const LANES: usize = 64 * WORDS;

/// One signal's value in each lane.
pub type Lanes = [u64; WORDS];

/// A climb ends after this many steps with no gain. They are not idle: they drift among equally good inputs.
const PATIENCE: u32 = 6;

/// The search starts afresh after this many climbs that do not beat the one they started from.
const CLIMBS_BEFORE_RESTART: u32 = 150;

/// The work for a first answer, in gates on a block of inputs: some tens of milliseconds.
const FIRST_WORK: u64 = 20_000_000;

/// While it keeps gaining, that search may go on for about a second.
const MOST_FIRST_WORK: u64 = 600_000_000;

/// A long climb reports how far it is after this many steps.
const STEPS_PER_OFFER: u64 = 16;

/// What a step costs besides its gates, in the same unit.
const WORK_PER_STEP: u64 = 30_000;

/// After this much work with no gain, which is some seconds, a better answer is unlikely.
const STALE_WORK: u64 = 3_000_000_000;

/// An input, ranked by how many conditions it meets and then by its score.
#[derive(Clone, Debug, Default)]
struct Ranked {
    input: BitVec,
    /// A leading 1, then the bits from the highest down. Empty if there is no input yet.
    rank: Vec<bool>,
}

impl Ranked {
    /// With a rank below all others, so that the next step is taken whatever it finds.
    fn lowest(input: BitVec) -> Self {
        Self { input, rank: vec![false] }
    }
}

/// Climbs for as long as that is likely to gain. It proves nothing, and its inputs count as those of [`Sat`].
pub struct LocalSearch {
    pub seed: u64,
}

impl Engine for LocalSearch {
    fn name(&self) -> &'static str {
        "local search"
    }

    fn run(&self, referee: &Referee<'_>, context: &Context) -> Result<()> {
        Climber::new(referee, self.seed)?.run_while(|climber| !climber.is_stale() && context.interruption().is_none())
    }
}

pub struct Climber<'a> {
    referee: &'a Referee<'a>,
    simulator: Simulator,
    /// The positions of the inputs that matter.
    free: Vec<usize>,
    /// The sets of inputs that one move flips.
    moves: Vec<Vec<usize>>,
    rng: Xoshiro256PlusPlus,
    columns: Vec<Lanes>,
    /// It takes the place of climbing while it lasts, and its best chain starts the next climb.
    annealing: Option<Annealing>,
    /// The work at which the next one starts.
    annealing_due: u64,
    current: Ranked,
    idle_steps: u32,
    /// The top that the present climb started near.
    base: Ranked,
    idle_climbs: u32,
    offered: Vec<bool>,
    work_per_step: u64,
    work: u64,
    work_at_last_gain: u64,
}

impl<'a> Climber<'a> {
    pub fn new(referee: &'a Referee<'a>, seed: u64) -> Result<Self> {
        referee.context.check()?;
        let mut scorer = referee.scorer.clone();
        let mut rank = scorer.score_bits(&referee.context)?;
        let conditions = conjuncts(scorer.gates(), scorer.condition());
        rank.extend(count_ones(scorer.gates_mut(), &conditions));
        rank.reverse();
        referee.context.check()?;
        let circuit = scorer.circuit()?;
        let cone = circuit.cone(rank.iter().copied());
        let inputs = scorer.inputs().len();
        let free: Vec<usize> = (0..inputs).filter(|input| cone[input + 1]).collect();
        referee.context.check()?;
        Ok(Self {
            referee,
            simulator: Simulator::compile_within(&circuit, &rank, &referee.context)?,
            moves: moves(&circuit, &cone, &free),
            free,
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            columns: vec![[0; WORDS]; inputs],
            annealing: None,
            annealing_due: if referee.scorer.has_small_weights() { 0 } else { u64::MAX },
            current: referee.best_input().map(Ranked::lowest).unwrap_or_default(),
            idle_steps: 0,
            base: Ranked::default(),
            idle_climbs: 0,
            offered: Vec::new(),
            work_per_step: WORK_PER_STEP + (cone.count_ones() + 16 * inputs) as u64,
            work: 0,
            work_at_last_gain: 0,
        })
    }

    /// A short search, whose result depends on nothing but the question.
    pub fn find_first(&mut self) -> Result<()> {
        // SAT finds the high bits of a number quickly, but is no match for a climb on a sum of many terms.
        let most = if self.referee.scorer.has_small_weights() { MOST_FIRST_WORK } else { FIRST_WORK };
        let least = FIRST_WORK.min(200 * self.work_per_step);
        self.run_while(|climber| climber.work < (2 * climber.work_at_last_gain).clamp(least, most))
    }

    /// Whether it has long found nothing better.
    pub fn is_stale(&self) -> bool {
        self.work > STALE_WORK.max(8 * self.work_at_last_gain)
    }

    pub fn run_while(&mut self, goes_on: impl Fn(&Self) -> bool) -> Result<()> {
        let mut outcome = self.step();
        while outcome.is_ok() && goes_on(self) {
            outcome = self.step();
        }
        self.offer();
        outcome
    }

    fn step(&mut self) -> Result<()> {
        match self.annealing.take() {
            Some(annealing) => self.anneal(annealing),
            None => self.climb(),
        }
    }

    fn anneal(&mut self, mut annealing: Annealing) -> Result<()> {
        self.work += self.annealing_work_per_step();
        annealing.propose(&self.moves);
        let ranks = self.simulator.evaluate_columns(&annealing.columns, WORDS, &self.referee.context)?;
        annealing.judge(ranks, &self.moves, &mut self.rng);
        if annealing.is_over() {
            self.columns.clone_from(&annealing.columns);
            (self.current, self.idle_steps) = (self.best_lane(annealing.ranks()), 0);
            self.offer();
        } else {
            self.annealing = Some(annealing);
        }
        Ok(())
    }

    /// It draws few random numbers, which are most of a climb's work on a small circuit.
    fn annealing_work_per_step(&self) -> u64 {
        self.work_per_step - WORK_PER_STEP * 9 / 10
    }

    /// Each run takes as much work as all before it, so that some run is long enough whenever the search ends.
    fn start_annealing(&mut self) {
        let steps = (self.work / self.annealing_work_per_step()).max(2 * self.moves.len() as u64);
        self.annealing_due = self.work + steps * self.annealing_work_per_step() * 5 / 4;
        self.scatter();
        let score_per_input = self.referee.scorer.top_score().to_f64().value() / self.free.len() as f64;
        self.annealing = Some(Annealing::new(self.columns.clone(), score_per_input / 2.0, steps));
    }

    fn climb(&mut self) -> Result<()> {
        self.work += self.work_per_step;
        if self.current.rank.is_empty() || self.free.is_empty() {
            self.scatter();
        } else {
            self.surround();
        }
        let outputs = self.simulator.evaluate_columns(&self.columns, WORDS, &self.referee.context)?;
        let best = self.best_lane(&outputs);
        self.idle_steps = if best.rank > self.current.rank { 0 } else { self.idle_steps + 1 };
        if best.rank >= self.current.rank {
            self.current = best;
        }
        if self.idle_steps >= PATIENCE {
            self.offer();
            self.start_next_climb();
            if self.work >= self.annealing_due && !self.free.is_empty() {
                self.start_annealing();
            }
        } else if self.work.is_multiple_of(STEPS_PER_OFFER * self.work_per_step) {
            self.offer();
        }
        Ok(())
    }

    /// Random inputs, but for all 0 and all 1, which are often best.
    fn scatter(&mut self) {
        for &position in &self.free {
            self.columns[position] = self.rng.random();
            self.columns[position][0] = self.columns[position][0] & !3 | 2;
        }
    }

    /// The current input after some moves in each lane: each move alone while there is room, then a few at once.
    fn surround(&mut self) {
        for &position in &self.free {
            self.columns[position] = [if self.current.input[position] { u64::MAX } else { 0 }; WORDS];
        }
        let count = self.moves.len();
        let first = self.rng.random_range(0..count);
        for lane in 0..LANES {
            let mut flip = |index: usize| {
                for &position in &self.moves[index % count] {
                    self.columns[position][lane / 64] ^= 1 << (lane % 64);
                }
            };
            if lane < count.min(LANES / 2) {
                flip(first + lane);
                continue;
            }
            for _ in 0..2 + self.rng.random::<u8>().trailing_zeros() {
                flip(self.rng.random_range(0..count));
            }
        }
    }

    /// Of equally good lanes, any.
    fn best_lane(&mut self, outputs: &[Vec<u64>]) -> Ranked {
        let mut tied = [u64::MAX; WORDS];
        let mut rank = vec![true];
        for output in outputs {
            let ones: Lanes = std::array::from_fn(|word| tied[word] & output[word]);
            rank.push(ones != [0; WORDS]);
            if ones != [0; WORDS] {
                tied = ones;
            }
        }
        let lane = nth_one(&tied, self.rng.random_range(0..tied.iter().map(|word| word.count_ones()).sum()));
        Ranked { input: self.columns.iter().map(|column| column[lane / 64] >> (lane % 64) & 1 == 1).collect(), rank }
    }

    /// Jumps some way from the best top since the last restart, or restarts.
    fn start_next_climb(&mut self) {
        self.idle_climbs = if self.current.rank > self.base.rank { 0 } else { self.idle_climbs + 1 };
        if self.current.rank >= self.base.rank {
            self.base = self.current.clone();
        }
        if self.idle_climbs >= CLIMBS_BEFORE_RESTART || self.free.is_empty() {
            (self.current, self.base, self.idle_climbs) = (Ranked::default(), Ranked::default(), 0);
            return;
        }
        self.current = Ranked::lowest(self.base.input.clone());
        for _ in 0..self.rng.random_range(2..=(self.free.len() / 4).clamp(4, 60)) {
            for &position in &self.moves[self.rng.random_range(0..self.moves.len())] {
                let flipped = !self.current.input[position];
                self.current.input.set(position, flipped);
            }
        }
    }

    fn offer(&mut self) {
        if self.current.rank > self.offered && self.current.rank[0] {
            self.offered.clone_from(&self.current.rank);
            self.work_at_last_gain = self.work;
            self.referee.offer(self.current.input.clone(), Sat.name());
        }
    }
}

/// The position of the 1 that has `skipped` ones before it.
fn nth_one(words: &[u64], mut skipped: u32) -> usize {
    let mut position = 0;
    while skipped >= words[position].count_ones() {
        skipped -= words[position].count_ones();
        position += 1;
    }
    let rest = (0..skipped).fold(words[position], |word, _| word & (word - 1));
    64 * position + rest.trailing_zeros() as usize
}
