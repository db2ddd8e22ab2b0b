//! A bound on the work that vectors, arithmetic and parameters ask for, which a short text can make huge.

use std::cell::Cell;

use circ2lp_circuit::{DEFAULT_MAX_GATES, HARD_MAX_GATES};

use crate::files::Place;
use crate::limits::{DEFAULT_STEPS, STEPS_PER_BYTE};
use crate::verilog::{Fault, Outcome};

/// Counts steps. One is about a bit of a value or a gate, and stands for at most 24 bytes of memory.
#[derive(Debug)]
pub struct Budget {
    limit: usize,
    spent: Cell<usize>,
}

impl Budget {
    pub const NAMED_NET: usize = 20;
    pub const INSTANCE: usize = 10;
    pub const PROCESS: usize = 30;
    pub const FRAME: usize = 40;
    pub const MODULE: usize = 500;

    pub fn new(max_gates: usize, text_bytes: usize) -> Self {
        let least = if max_gates > DEFAULT_MAX_GATES { max_gates } else { DEFAULT_STEPS };
        let limit = least.saturating_add(text_bytes.saturating_mul(STEPS_PER_BYTE));
        Self { limit: limit.min(HARD_MAX_GATES - 1), spent: Cell::new(0) }
    }

    #[inline]
    pub fn record(&self, steps: usize) {
        self.spent.set(self.spent.get().saturating_add(steps));
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        self.spent.get() > self.limit
    }

    #[inline]
    pub fn spend(&self, steps: usize, place: Place) -> Outcome<()> {
        self.record(steps);
        if self.is_spent() { Err(self.fault(place)) } else { Ok(()) }
    }

    #[cold]
    fn fault(&self, place: Place) -> Fault {
        let message =
            format!("with this, the design's bits, gates and instances pass the limit of {} steps", self.limit);
        Fault::limit(place, message).help("if it is meant to be so large, raise the limit with --max-gates")
    }
}
