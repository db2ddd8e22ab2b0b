//! What is known so far.

use circ2lp_transition::{System, Trace};

/// Something that an engine has found, with the engine's name.
pub(crate) type Found<T> = Option<(T, &'static str)>;

#[derive(Default)]
pub(crate) struct Standings {
    pub(crate) max_cycles: Option<usize>,
    /// No run fails within so many cycles.
    pub(crate) covered: usize,
    pub(crate) coverer: Option<&'static str>,
    /// The shortest so far. It may be longer than `max_cycles`.
    pub(crate) trace: Found<Trace>,
    pub(crate) witness: Found<System>,
}

impl Standings {
    pub(crate) fn cover(&mut self, cycles: usize, engine: &'static str) {
        if cycles > self.covered {
            self.covered = cycles;
            self.coverer = Some(engine);
        }
    }

    /// Whether it is shorter than any before.
    pub(crate) fn offer(&mut self, trace: Trace, engine: &'static str) -> bool {
        let improves = self.trace.as_ref().is_none_or(|(best, _)| trace.inputs.len() < best.inputs.len());
        if improves {
            self.trace = Some((trace, engine));
        }
        improves
    }

    /// The length of the shortest trace, if that is within the cycles that were asked about.
    pub(crate) fn failing_length(&self) -> Option<usize> {
        let length = self.trace.as_ref()?.0.inputs.len();
        self.max_cycles.is_none_or(|most| length <= most).then_some(length)
    }

    /// Runs of more cycles than this are of no interest.
    pub(crate) fn horizon(&self) -> usize {
        match self.failing_length() {
            Some(length) => length - 1,
            None => self.max_cycles.unwrap_or(usize::MAX),
        }
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.witness.is_some() || self.covered >= self.horizon()
    }
}
