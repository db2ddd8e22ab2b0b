//! The kinds of facet of P that have a plain meaning.

use dashu_int::IBig;

use crate::Constraint;

/// What a facet over the columns (x, w) says. A literal is an input or one minus it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    /// One column is at least 0, or at most 1.
    Bound,
    /// `w >= (sum of k literals) - k + 1`: together they force "yes".
    /// For perfect matching, the appendix's first family: the edges of one matching.
    Sufficient,
    /// `w <= sum of literals`: "yes" needs one of them.
    /// For perfect matching, its second family: the edges outside a hypo-matchable set.
    Necessary,
    /// Anything else.
    Other,
}

impl Family {
    /// Classifies an inequality whose last column is w.
    pub fn of(facet: &Constraint) -> Self {
        let terms: Vec<&IBig> = facet.coefficients.iter().filter(|value| !value.is_zero()).collect();
        let positive = terms.iter().filter(|value| value.is_one()).count();
        let negative = terms.iter().filter(|value| ***value == IBig::NEG_ONE).count();
        // A clause cuts off just the corners at which its left side is greatest.
        let is_clause = positive + negative == terms.len() && &facet.rhs + 1 == IBig::from(positive);
        match facet.coefficients.last() {
            _ if terms.len() == 1 => Self::Bound,
            Some(w) if is_clause && *w == IBig::NEG_ONE => Self::Sufficient,
            Some(w) if is_clause && w.is_one() => Self::Necessary,
            _ => Self::Other,
        }
    }
}
