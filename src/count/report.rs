//! What counting finds.

use serde::Serialize;

use super::CountEngine;
use crate::spelling::spellings;
use crate::{Diagnostic, Number};

/// How counting ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CountStatus {
    /// Every number is exact.
    Exact,
    /// The numbers are a sample's, and each has a confidence interval.
    Estimate,
    /// Time ran out, or the task was cancelled.
    TimeLimit,
    /// The diagrams outgrew their memory, and the simulator could not take over.
    MemoryLimit,
}

spellings!(CountStatus, "status", {
    Exact => "exact", Estimate => "estimate", TimeLimit => "time-limit", MemoryLimit => "memory-limit",
});

/// The result of [`Circuit::count`](crate::Circuit::count). It serialises as the JSON of `circ2lp count`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Count {
    /// How it ended.
    pub status: CountStatus,
    /// Who gave the numbers, if there are any.
    pub engine: Option<CountEngine>,
    /// The inputs that meet the conditions, unless a limit was reached.
    pub count: Option<Number>,
    /// All inputs, unless time ran out before the question was read.
    pub total: Option<Number>,
    /// Of an estimate: the 95% confidence interval for `count`.
    pub interval: Option<[Number; 2]>,
    /// Of an estimate: how many inputs were drawn.
    pub samples: Option<u64>,
    /// One for each [`mean`](crate::CountOptions::mean), in order.
    pub means: Vec<Mean>,
    /// Each output's probability of being 1, if [`outputs`](crate::CountOptions::outputs) asked for them.
    pub outputs: Vec<Mean>,
    /// On how many of the counted inputs a program faults. `None` for a netlist.
    pub faults: Option<Number>,
    /// Why the answer is not all that was hoped for, and what to do about it.
    #[serde(skip)]
    pub remarks: Vec<Diagnostic>,
}

/// A mean over the inputs that are counted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Mean {
    /// The expression as it was given, or the output's name.
    pub text: String,
    /// `None` if no input is counted, or the expression has no value on one that is.
    pub value: Option<Number>,
    /// Of an estimate: the 95% confidence interval.
    pub interval: Option<[Number; 2]>,
}

impl Count {
    pub(super) fn bare(status: CountStatus) -> Self {
        Self {
            status,
            engine: None,
            count: None,
            total: None,
            interval: None,
            samples: None,
            means: Vec::new(),
            outputs: Vec::new(),
            faults: None,
            remarks: Vec::new(),
        }
    }

    /// What to report if time ran out before there was a circuit.
    pub fn out_of_time() -> Self {
        Self::bare(CountStatus::TimeLimit)
    }
}
