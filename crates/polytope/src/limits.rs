//! What is refused at once, and how long work may go on.

use std::fmt;

use circ2lp_source::{Context, Diagnostic, ErrorKind, Result};
use dashu_int::IBig;
use dashu_int::ops::BitTest;

const MAX_COLUMNS: usize = 1_000;
const MAX_ROWS: usize = 5_000;
/// The most vertices or facets held at one time.
const MAX_RAYS: usize = 100_000;
/// The most coordinates held at one time, which bounds the memory.
const MAX_COORDINATES: usize = 10_000_000;

/// The context is asked once in 2 to this power steps.
const POLL_BITS: u32 = 22;

/// A computation that visits all 2^q inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    /// The vertices of Q.
    Vertices,
    /// The facets of P.
    Facets,
    /// The facets of the inputs that meet some conditions, which are often few.
    FacetsOfSolutions,
    /// The threshold d0.
    Threshold,
    /// The slack matrix and its factors.
    Slack,
}

impl Task {
    /// Refuses a circuit with too many inputs.
    pub fn admit(self, inputs: usize) -> Result<()> {
        let limit = match self {
            Self::Vertices => 16,
            Self::Facets => 15,
            Self::FacetsOfSolutions => 20,
            Self::Threshold => 12,
            Self::Slack => 10,
        };
        at_most(limit, inputs, &format!("inputs for `{self}`"))
    }
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Vertices => "vertices",
            Self::Facets | Self::FacetsOfSolutions => "facets",
            Self::Threshold => "d0",
            Self::Slack => "slack",
        })
    }
}

pub(crate) fn admit_columns(columns: usize) -> Result<()> {
    at_most(MAX_COLUMNS, columns, "columns")
}

pub(crate) fn admit_rows(rows: usize) -> Result<()> {
    at_most(MAX_ROWS, rows, "rows")
}

/// Refuses to hold more points or facets than memory allows. `dimension` counts the constant too.
pub fn admit_rays(rays: usize, dimension: usize) -> Result<()> {
    let limit = MAX_RAYS.min(MAX_COORDINATES / dimension);
    if rays > limit {
        return Err(too_large(format!("the enumeration passes the limit of {limit} vertices or facets")).into());
    }
    Ok(())
}

fn at_most(limit: usize, count: usize, what: &str) -> Result<()> {
    if count > limit {
        return Err(too_large(format!("the limit is {limit} {what}, and this has {count}")).into());
    }
    Ok(())
}

fn too_large(cause: String) -> Diagnostic {
    Diagnostic::error(format!("too large for exact polytope work: {cause}"))
        .kind(ErrorKind::Limit)
        .help("try a smaller circuit, or write the rows with `--format ine` for lrs or cdd")
}

/// Work that may still be done. It counts steps, not time, so a refusal is the same on every machine.
#[derive(Clone, Debug)]
pub struct Budget {
    /// A step is about one operation on a machine word.
    limit: u64,
    spent: u64,
    context: Option<Context>,
}

impl Budget {
    /// No limit.
    pub const FULL: Self = Self { limit: u64::MAX, spent: 0, context: None };
    /// For a result that is only nice to have.
    pub const BRIEF: Self = Self { limit: 1_000_000_000, spent: 0, context: None };

    /// All that the context allows, for a result that the user asked for.
    pub fn within(context: &Context) -> Self {
        Self::of(Self::FULL.limit, context)
    }

    /// So many steps, or fewer if the context says so.
    pub fn of(steps: u64, context: &Context) -> Self {
        Self { limit: steps, spent: 0, context: Some(context.clone()) }
    }

    /// The steps taken so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Takes steps from the budget, or fails.
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        let before = self.spent;
        self.spent += steps as u64;
        if self.spent > self.limit {
            return Err(too_large("the computation passes the work limit".to_owned()).into());
        }
        let is_due = (before ^ self.spent) >> POLL_BITS != 0;
        match &self.context {
            Some(context) if is_due => context.check(),
            _ => Ok(()),
        }
    }
}

/// The steps that one multiplication and reduction of a number of this size takes.
pub(crate) fn arithmetic_steps(number: &IBig) -> usize {
    const SMALL: usize = 30;
    SMALL * (1 + number.bit_len() / 64).pow(2)
}
