//! Which engines work on a system, in which order, and how much.
//!
//! Most failures are shallow or common, so bounded search and simulation have a glance first. Then come the engines that
//! shrink the system, from the cheapest up, and last those that can go on for ever. Once there is a trace, all that is
//! left is to look for a shorter one.

use std::thread;

use circ2lp_source::{Cancel, Result};

use crate::engine::{
    BoundedSearch, EQUAL_REGISTERS, EQUAL_SIGNALS, Engine, KInduction, PATIENT_REGISTERS, Pdr, RandomRuns,
};
use crate::referee::{Referee, unless_interrupted};
use crate::turns::{Share, Turns, Until};

/// Work is in propagations, of which a second has some millions.
const GLANCE: u64 = 100_000;
const FAIR_TRY: u64 = 10_000_000;

/// A trace that simulation finds may be far deeper than a solver can go, and is then given as it is.
const PATIENCE: u64 = 300_000_000;

/// Signal correspondence builds no more gates than this in a pass.
const MOST_SPECULATED_GATES: usize = 2_000_000;

/// All that the schedule depends on.
#[derive(Clone, Copy)]
struct Facts {
    size: usize,
    /// It has hints, so most of its signals are likely to have an equal.
    is_miter: bool,
    /// Only so many cycles are asked about.
    is_bounded: bool,
    threads: usize,
}

/// Engines that work side by side.
struct Stage {
    shares: Vec<Share>,
    until: Until,
    /// What a second thread runs meanwhile.
    helpers: Vec<Share>,
}

impl Stage {
    fn alone(shares: &[Share], until: Until) -> Self {
        Self { shares: shares.to_vec(), until, helpers: Vec::new() }
    }

    /// The helpers get a thread of their own if there is one.
    fn helped(shares: &[Share], helpers: &[Share], until: Until, facts: Facts) -> Self {
        if facts.threads > 1 {
            return Self { helpers: helpers.to_vec(), ..Self::alone(shares, until) };
        }
        Self::alone(&[shares, helpers].concat(), until)
    }
}

fn schedule(facts: Facts) -> Vec<Stage> {
    let mut stages = vec![
        Stage::alone(&[(&BoundedSearch, 1)], Until::Spent(GLANCE)),
        Stage::alone(&[(&RandomRuns, 1)], Until::Spent(GLANCE)),
    ];
    let bounded: Share = (&BoundedSearch, if facts.is_bounded { 12 } else { 3 });
    let hunters = [bounded, (&RandomRuns, 1)];
    // A miter is mostly settled by correspondence, and soon. For a property that only prepares the ground.
    let (early_share, late_share) = if facts.is_miter { (60, 8) } else { (6, 2) };
    let patient: Share = (&PATIENT_REGISTERS, late_share);
    let early = |engine| [(engine, early_share), (&Pdr as &dyn Engine, 3), bounded, (&RandomRuns, 1)];
    stages.push(Stage::alone(&early(&EQUAL_REGISTERS), Until::FirstIsDone));
    for engine in EQUAL_SIGNALS.iter().filter(|engine| (engine.depth + 1) * facts.size <= MOST_SPECULATED_GATES) {
        if engine.depth == 1 {
            stages.push(Stage::alone(&early(engine), Until::Spent(FAIR_TRY)));
        }
        stages.push(Stage::helped(&[(engine, late_share), patient, (&Pdr, 4)], &hunters, Until::FirstIsDone, facts));
    }
    stages.push(Stage::helped(&[patient, (&Pdr, 6), (&KInduction, 1)], &hunters, Until::Failure, facts));
    stages.push(Stage::alone(&[(&BoundedSearch, 3), (&Pdr, 1)], Until::Tired(PATIENCE)));
    stages
}

/// Gives each stage its turn, until the question is settled.
pub(crate) fn run(referee: &Referee<'_>) -> Result<()> {
    let facts = Facts {
        size: referee.reduction().size(),
        is_miter: !referee.system.hints.is_empty(),
        is_bounded: referee.standings().max_cycles.is_some(),
        threads: if cfg!(feature = "threads") { rayon::current_num_threads() } else { 1 },
    };
    let mut turns = Turns::new(referee, &referee.context);
    for Stage { shares, until, helpers } in schedule(facts) {
        if until != Until::FirstIsDone || !turns.is_done(shares[0].0) {
            with_helpers(&helpers, referee, || turns.take(&shares, until))?;
        }
    }
    Ok(())
}

/// Lets the helpers go, even if the calling thread panics.
struct StopOnDrop(Cancel);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

fn with_helpers(helpers: &[Share], referee: &Referee<'_>, work: impl FnOnce() -> Result<()>) -> Result<()> {
    if helpers.is_empty() || referee.standings().failing_length().is_some() {
        return work();
    }
    let stop = StopOnDrop(Cancel::default());
    let context = referee.context.clone().with_cancel(stop.0.clone());
    thread::scope(|scope| {
        let help = || Turns::new(referee, &context).take(helpers, Until::Settled);
        // The calling thread can settle any question alone, so a helper that cannot start is only missed.
        let helper = thread::Builder::new().spawn_scoped(scope, help);
        let ending = work();
        drop(stop);
        if let Ok(helper) = helper {
            unless_interrupted(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))?;
        }
        ending
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const PROPERTY: Facts = Facts { size: 1000, is_miter: false, is_bounded: false, threads: 1 };

    fn spelled(facts: Facts) -> Vec<String> {
        let names = |shares: &[Share]| Vec::from_iter(shares.iter().map(|(engine, _)| engine.name())).join(", ");
        let spell = |stage: &Stage| match names(&stage.helpers) {
            helpers if helpers.is_empty() => names(&stage.shares),
            helpers => format!("{} | {helpers}", names(&stage.shares)),
        };
        schedule(facts).iter().map(spell).collect()
    }

    #[test]
    fn cheap_engines_come_first_and_shortening_last() {
        let expected = [
            "bounded search",
            "simulation",
            "register correspondence, PDR, bounded search, simulation",
            "signal correspondence, PDR, bounded search, simulation",
            "signal correspondence, patient register correspondence, PDR, bounded search, simulation",
            "signal correspondence over 2 cycles, patient register correspondence, PDR, bounded search, simulation",
            "signal correspondence over 4 cycles, patient register correspondence, PDR, bounded search, simulation",
            "patient register correspondence, PDR, k-induction, bounded search, simulation",
            "bounded search, PDR",
        ];
        assert_eq!(spelled(PROPERTY), expected);
    }

    #[test]
    fn correspondence_gets_most_of_the_work_only_in_a_miter() {
        let dominates = |stage: &Stage| stage.shares[0].1 > stage.shares[1..].iter().map(|(_, share)| share).sum();
        assert!(schedule(Facts { is_miter: true, ..PROPERTY })[2..4].iter().all(dominates));
        assert!(!schedule(PROPERTY)[2..4].iter().any(dominates));
    }

    #[test]
    fn a_second_thread_hunts_for_a_trace_once_the_question_has_proved_hard() {
        let stages = spelled(Facts { threads: 8, ..PROPERTY });
        assert_eq!(stages[..4], spelled(PROPERTY)[..4]);
        assert_eq!(stages[7], "patient register correspondence, PDR, k-induction | bounded search, simulation");
    }

    #[test]
    fn a_large_system_is_spared_the_deep_inductions() {
        let depths =
            |size| spelled(Facts { size, ..PROPERTY }).iter().filter(|each| each.starts_with("signal")).count();
        assert_eq!([100_000, 500_000, 900_000, 5_000_000].map(depths), [4, 3, 2, 0]);
    }

    #[test]
    fn a_bounded_question_goes_mostly_to_bounded_search() {
        let stages = schedule(Facts { is_bounded: true, ..PROPERTY });
        let endless = stages.iter().find(|stage| stage.until == Until::Failure).unwrap();
        let (engine, share) = *endless.shares.iter().max_by_key(|(_, share)| share).unwrap();
        assert_eq!(engine.name(), "bounded search");
        assert!(2 * share > endless.shares.iter().map(|(_, share)| share).sum());
    }
}
