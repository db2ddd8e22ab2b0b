//! What every floating-point solver offers.

use circ2lp_certify::Claim;
use circ2lp_lp::Model;
use circ2lp_source::{Context, Result};

/// A solver of linear and integer programs, whose word is not taken.
pub trait FloatSolver: Sync {
    /// Solves with no gap allowed. A run that the context interrupts ends soon after, in [`Claim::CutShort`].
    ///
    /// # Errors
    /// If the solver cannot be started. One that starts and then fails gives [`Claim::Failed`].
    fn claim(&self, model: &Model<'_>, context: &Context) -> Result<Claim>;
}
