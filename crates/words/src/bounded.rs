//! What can be built from any integer's bits and bounds.

use circ2lp_circuit::Lit;

use crate::{Bound, Gates, Interval, Signedness};

/// An integer that depends on signals, with bounds on it.
pub trait Bounded {
    /// The type of the bounds.
    type Bound: Bound;

    /// The bounds.
    fn values(&self) -> Interval<Self::Bound>;

    /// A bit of the two's complement form, which goes on for ever.
    fn bit(&self, position: usize) -> Lit;

    /// The lowest bits of that form.
    fn resized(&self, width: usize) -> Vec<Lit> {
        (0..width).map(|position| self.bit(position)).collect()
    }

    /// As many bits as the bounds need.
    fn word(&self) -> Vec<Lit> {
        self.resized(self.values().width())
    }

    /// `self = other`.
    fn equal(&self, gates: &mut impl Gates, other: &Self) -> Lit {
        if self.values().meet(other.values()).is_none() {
            return Lit::FALSE;
        }
        let width = self.values().hull(other.values()).width();
        crate::equal(gates, &self.resized(width), &other.resized(width))
    }

    /// `self < other`. Swap or negate for the other three orders.
    fn less(&self, gates: &mut impl Gates, other: &Self) -> Lit {
        let (a, b) = (self.values(), other.values());
        if a.high < b.low || b.high <= a.low {
            return Lit::constant(a.high < b.low);
        }
        let both = a.hull(b);
        crate::less(gates, &self.resized(both.width()), &other.resized(both.width()), Signedness::of(both.is_signed()))
    }

    /// The lowest bits of `self * other`. The factor with fewer bits that can be 1 gives the rows.
    fn product(&self, gates: &mut impl Gates, other: &Self, width: usize) -> Vec<Lit> {
        let rows = |factor: &Self| factor.word().into_iter().filter(|&bit| bit != Lit::FALSE).count();
        let (a, b) = if rows(self) < rows(other) { (other, self) } else { (self, other) };
        crate::multiply(gates, &a.resized(width), &b.word(), Signedness::of(b.values().is_signed()))
    }
}
