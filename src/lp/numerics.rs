//! Where floats break the theorem: choosing d, and warning before a solver goes wrong.

use circ2lp_lp::{Rational, Sensitivity, common_denominator, to_float};
use circ2lp_source::{Context, Diagnostic, ErrorKind, Severity};
use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Lp;
use crate::{Result, Weight};

/// Solvers' tolerance is about 2^-23. With k above 2^20, an error that they accept in an input
/// can grow to a visible fraction in a gate.
const SAFE_BITS: f64 = 20.0;

/// Weights that span more bits than this reach into the tolerance.
const SAFE_SPAN: usize = 31;

/// A d with a longer denominator is of no use even in exact arithmetic.
const MOST_WEIGHT_BITS: f64 = 65_536.0;

/// The paper's d.
pub(super) fn choose_weight(lp: &Lp, weight: Option<&Weight>, context: &Context) -> Result<Rational> {
    match weight {
        None => Ok(Rational::ZERO),
        Some(Weight::Given(weight)) if weight.0.is_zero() => Ok(Rational::ZERO),
        Some(Weight::Given(weight)) => lp.output().map(|_| weight.0.clone()),
        Some(Weight::Auto) => safe_weight(lp, context),
    }
}

/// The largest power of two below 1/k, for the k that holds for all inputs.
fn safe_weight(lp: &Lp, context: &Context) -> Result<Rational> {
    let bits = lp.formulation().sensitivity().of(lp.output()?).floor() + 1.0;
    let too_small =
        Diagnostic::warning(format!("-d auto: d = 2^-{bits} is provably small enough, but too small to be of use"))
            .help("a floating-point solver cannot tell it from 0; use d = 0 and read w from the solution");
    if bits > MOST_WEIGHT_BITS {
        return Err(too_small.severity(Severity::Error).into());
    }
    let weight = Rational::from_parts(IBig::ONE, UBig::ONE << bits as usize);
    context.remark(if bits > SAFE_BITS { too_small } else { Diagnostic::note(format!("-d auto: d = {weight}")) });
    Ok(weight)
}

impl Lp {
    /// What to know before giving this LP to a floating-point solver.
    pub fn cautions(&self) -> Vec<crate::Diagnostic> {
        self.weights_caution().into_iter().chain(self.input_caution()).map(crate::Diagnostic).collect()
    }

    /// If the question's objective has values that a float, or a solver's tolerance, cannot tell apart.
    pub(crate) fn weights_caution(&self) -> Option<Diagnostic> {
        if self.question.weights.is_empty() {
            return None;
        }
        let weights = || self.objective.terms().iter().map(|(_, weight)| weight);
        let magnitudes = || weights().map(|weight| weight * Rational::from(weight.numerator().signum()));
        let least =
            if common_denominator(weights()).is_one() { Rational::ONE } else { magnitudes().min()?.min(Rational::ONE) };
        let span = (magnitudes().max()? / least).floor().bit_len();
        let message = format!("the objective's weights span {span} bits");
        let warning = if span > f64::MANTISSA_DIGITS as usize {
            Diagnostic::warning(format!("{message}, and a solver's floats hold {}", f64::MANTISSA_DIGITS))
        } else if span >= SAFE_SPAN {
            Diagnostic::warning(format!("{message}, so a solver's tolerance may hide the lightest"))
        } else {
            return None;
        };
        Some(
            warning
                .help("`circ2lp solve --integer` is exact at any width, and the formats opb and wcnf keep every digit"),
        )
    }

    /// An OPB file is exact, but not all of its readers are.
    pub(super) fn opb_caution(&self) -> Option<Diagnostic> {
        let span = self.objective.integer_costs().map(|(_, cost)| cost.unsigned_abs().bit_len()).max()?;
        let message =
            format!("the objective's weights span {span} bits, which not every pseudo-Boolean solver can hold");
        let help = "SCIP computes in floats, and others in 64 bits; `circ2lp solve --integer` is exact at any width";
        (span >= SAFE_SPAN).then(|| Diagnostic::warning(message).help(help))
    }

    fn input_caution(&self) -> Option<Diagnostic> {
        if self.input.is_none() && !self.weight.is_zero() {
            return Some(Diagnostic::warning("-d does nothing without --input: the objective is zero"));
        }
        let bits = self.excess_sensitivity().filter(|_| !self.integer)?;
        let message = format!(
            "the sensitivity k is 2^{bits:.0} at this input, beyond a floating-point solver, which may call wrong values optimal"
        );
        let help = "--fix fixes the inputs by their bounds instead, and --basis starts the solver at the optimum";
        Some(Diagnostic::warning(message).help(help))
    }

    pub(crate) fn refuse_infinite_weights(&self) -> Result<()> {
        if self.objective.terms().iter().all(|(_, weight)| to_float(weight).is_finite()) {
            return Ok(());
        }
        let error = Diagnostic::error("a weight of the objective is larger than any float").kind(ErrorKind::Limit);
        Err(error.help("use `circ2lp solve --integer`, or --format opb or wcnf").into())
    }

    /// log2 k at the given input, if there is one.
    pub(crate) fn input_sensitivity(&self) -> Option<f64> {
        let (lp, input) = (self.formulation(), self.input.as_ref()?);
        Some(Sensitivity::at(lp, input.len(), &lp.point(input)).largest())
    }

    /// The same, if the objective holds the inputs and it is beyond a floating-point solver.
    pub(crate) fn excess_sensitivity(&self) -> Option<f64> {
        if !self.is_steered() {
            return None;
        }
        self.input_sensitivity().filter(|&bits| bits > SAFE_BITS)
    }
}
