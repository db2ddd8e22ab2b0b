//! Writing the question for a SAT or MaxSAT solver.

use std::io::{BufWriter, Write};

use circ2lp_lp as lp;
use circ2lp_question::Clauses;
use circ2lp_source::{Context, Diagnostic};
use dashu_int::ops::BitTest;

use super::{Format, Lp, Size};
use crate::Result;

/// The MaxSAT Evaluation's rules keep the sum of all weights below 2 to this power.
const WEIGHT_BITS: usize = 63;

impl Lp {
    pub(super) fn write_clauses(&self, format: Format, out: &mut dyn Write, context: &Context) -> Result<Size> {
        let clauses = Clauses::new(&self.question(context)?, context)?;
        context.check()?;
        let mut out = BufWriter::new(out);
        let mut soft = clauses.soft_clause_count();
        if format == Format::Wcnf {
            clauses.write_wcnf(&mut out)?;
            if clauses.total_weight().bit_len() > WEIGHT_BITS {
                let warning =
                    format!("the weights add up to 2^{WEIGHT_BITS} or more, which most MaxSAT solvers refuse");
                context.remark(Diagnostic::warning(warning).help("`circ2lp solve --integer` is exact at any width"));
            }
        } else {
            clauses.write_cnf(&mut out)?;
            if std::mem::take(&mut soft) > 0 {
                let help = if self.is_steered() { "--fix fixes the inputs" } else { "--format wcnf keeps it" };
                context.remark(Diagnostic::warning("DIMACS has no objective, so it is left out").help(help));
            }
        }
        out.flush()?;
        let size = lp::Size {
            inequalities: (clauses.clause_count() + soft) as u64,
            equations: 0,
            columns: clauses.variable_count() as u64,
            nonzeros: (clauses.literal_count() + soft) as u64,
        };
        self.size_with(size, context)
    }
}
