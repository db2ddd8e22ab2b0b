//! Whether two circuits compute the same outputs.

mod combinational;
mod pairing;
mod report;
mod sequential;

pub use self::pairing::{PairedBy, Pairing, Partners};
pub use self::report::{Comparison, Difference, Equivalence};
pub(crate) use self::sequential::Product;
use crate::circuit::Sides;
use crate::sequential::Conditions;
use crate::{Circuit, Context, Result, SolveOptions};

/// What to compare, and how. Each method is the command line's option of that name.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct CompareOptions {
    pub(crate) solving: SolveOptions,
    pub(crate) conditions: Conditions,
    cut: bool,
}

impl CompareOptions {
    /// Every input, and every cycle from the initial state.
    pub fn new() -> Self {
        Self::default()
    }

    /// Who solves, and whether a proof is kept.
    pub fn solving(self, solving: SolveOptions) -> Self {
        Self { solving, ..self }
    }

    /// Values for nets, such as `scan_enable=0`, that hold in every cycle. Repeatable.
    pub fn set(mut self, values: &str) -> Self {
        self.conditions.set.push(values.to_owned());
        self
    }

    /// A condition that holds in every cycle. The second circuit's inner nets start with `other.`. Repeatable.
    pub fn require(mut self, condition: &str) -> Self {
        self.conditions.require.push(condition.to_owned());
        self
    }

    /// Pairs the registers and cuts them: outputs and next states are compared in every state, reachable or not.
    pub fn cut(self) -> Self {
        Self { cut: true, ..self }
    }
}

impl Circuit {
    /// Proves that two circuits are equal, or finds an input on which they differ. Ports are paired as for a
    /// [`miter`](Self::miter). Circuits with registers are compared in every cycle from their initial states.
    ///
    /// ```
    /// use circ2lp::{Circuit, Context, Equivalence, SolveOptions};
    ///
    /// let or = Circuit::parse("input a b\noutput y\ny = a | b")?;
    /// let xor = Circuit::parse("input a b\noutput y\ny = a ^ b")?;
    /// let comparison = or.compare(&xor, &SolveOptions::new(), &Context::new())?;
    /// assert_eq!(comparison.status, Equivalence::Different);
    /// assert_eq!(comparison.inputs.and_then(|inputs| inputs.bits()), Some(vec![true, true]));
    /// # Ok::<(), circ2lp::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the ports cannot be paired, or the chosen solver is missing or gives an answer that does not verify.
    pub fn compare(&self, other: &Self, options: &SolveOptions, context: &Context) -> Result<Comparison> {
        self.compare_with(other, &CompareOptions::new().solving(options.clone()), context)
    }

    /// The same under conditions, or with the registers cut.
    ///
    /// # Errors
    /// As [`Self::compare`], and on a mistake in a condition.
    pub fn compare_with(&self, other: &Self, options: &CompareOptions, context: &Context) -> Result<Comparison> {
        match context.run(|context| compare([self, other], options, context)) {
            Err(error) if error.is_interruption() => Ok(Comparison::out_of_time()),
            compared => compared,
        }
    }
}

fn compare(circuits: [&Circuit; 2], options: &CompareOptions, context: &circ2lp_source::Context) -> Result<Comparison> {
    let sides = if options.cut { Sides::cut(circuits, context)? } else { Sides::clocked(circuits, false, context)? };
    if options.cut && sides.timing.frames.is_some() {
        return Err(circ2lp_source::Diagnostic::error("--cut and --frames exclude each other").into());
    }
    let has_registers = sides.cut.is_none() && sides.designs().iter().any(|design| !design.registers.is_empty());
    let is_bounded = sides.timing.frames.is_some();
    let is_over_cycles = has_registers || is_bounded;
    // A solver that the user names, and a refutation, are for one combinational question.
    let wants_one_question = is_bounded
        && options.conditions.is_empty()
        && (options.solving.names_a_solver() || options.solving.settings.wants_refutation);
    if is_over_cycles && !wants_one_question {
        sequential::compare(sides, options, context)
    } else {
        combinational::compare(&sides, options, context)
    }
}
