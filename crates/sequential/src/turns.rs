//! Engines that share a thread.

use circ2lp_source::{Context, Result};

use crate::engine::{Engine, Search, Step};
use crate::referee::Referee;

/// An engine, and its part of the work.
pub(crate) type Share = (&'static dyn Engine, u64);

/// When some engines stop taking turns, unless the question is settled or all are done before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Until {
    /// As the next, or they have done this much work between them.
    Spent(u64),
    /// The first of them is done, or one has found a trace.
    FirstIsDone,
    /// One has found a trace.
    Failure,
    /// They have done this much work between them.
    Tired(u64),
    Settled,
}

/// The searches of one thread. Each goes on where it left off, unless the system has shrunk much since.
pub(crate) struct Turns<'a> {
    referee: &'a Referee<'a>,
    context: &'a Context,
    players: Vec<Player>,
}

struct Player {
    name: &'static str,
    /// `None` once it is done.
    search: Option<Box<dyn Search>>,
    /// Of the system that it started on.
    size: usize,
}

impl<'a> Turns<'a> {
    pub(crate) fn new(referee: &'a Referee<'a>, context: &'a Context) -> Self {
        Self { referee, context, players: Vec::new() }
    }

    pub(crate) fn is_done(&self, engine: &dyn Engine) -> bool {
        self.players.iter().any(|player| player.name == engine.name() && player.search.is_none())
    }

    /// The next step is always of the engine that has had least for its share.
    pub(crate) fn take(&mut self, shares: &[Share], until: Until) -> Result<()> {
        let size = self.referee.reduction().size();
        self.players.retain(|player| player.search.is_none() || size >= player.size - player.size / 10);
        let mut spent = vec![0; shares.len()];
        let mut waiting: Vec<usize> = (0..shares.len()).collect();
        while let Some(&turn) = waiting.iter().min_by_key(|&&turn| spent[turn] / shares[turn].1) {
            self.context.check()?;
            let has_failed = self.referee.standings().failing_length().is_some();
            let is_over = match until {
                Until::Spent(budget) => has_failed || !waiting.contains(&0) || spent.iter().sum::<u64>() >= budget,
                Until::FirstIsDone => has_failed || !waiting.contains(&0),
                Until::Failure => has_failed,
                Until::Tired(budget) => spent.iter().sum::<u64>() >= budget,
                Until::Settled => false,
            };
            if is_over {
                break;
            }
            match self.step(shares[turn].0)? {
                Step::Worked(work) => spent[turn] += work.max(1),
                Step::Done => waiting.retain(|&other| other != turn),
            }
        }
        Ok(())
    }

    fn step(&mut self, engine: &dyn Engine) -> Result<Step> {
        let name = engine.name();
        let Some(player) = self.players.iter_mut().find(|player| player.name == name) else {
            self.referee.tell(&format!("starting {name}"));
            let reduction = self.referee.reduction();
            let size = reduction.size();
            self.players.push(Player { name, search: Some(engine.start(reduction, self.context)?), size });
            return Ok(Step::Worked(0));
        };
        let step = player.search.as_mut().map_or(Ok(Step::Done), |search| search.step(self.referee))?;
        if matches!(step, Step::Done) {
            player.search = None;
        }
        Ok(step)
    }
}
