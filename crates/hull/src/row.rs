//! A row over 0/1 columns, and the check that rows describe a set.

use circ2lp_polytope::Budget;
use circ2lp_source::Result;

use crate::PointSet;

/// No coefficient is larger in size, so a solver's tolerance cannot blur a row.
pub const MAX_COEFFICIENT: i32 = 127;

/// `coefficients · x <= rhs`, or the same with `=`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row {
    /// One per column.
    pub coefficients: Vec<i32>,
    /// The right side.
    pub rhs: i32,
    /// Whether the two sides must be equal.
    pub is_equation: bool,
}

impl Row {
    /// Each column that the row reads, with its coefficient.
    pub fn terms(&self) -> impl Iterator<Item = (usize, i32)> + Clone {
        self.coefficients.iter().copied().enumerate().filter(|&(_, coefficient)| coefficient != 0)
    }

    /// Whether a 0/1 point satisfies it.
    pub fn holds_at(&self, point: u32) -> bool {
        let left = self.left_side(point);
        if self.is_equation { left == self.rhs } else { left <= self.rhs }
    }

    pub(crate) fn left_side(&self, point: u32) -> i32 {
        self.terms().filter(|(column, _)| point >> column & 1 == 1).map(|(_, coefficient)| coefficient).sum()
    }
}

/// Whether the 0/1 solutions of `rows` are exactly `set`. It shares no arithmetic with the searches.
pub(crate) fn describes(rows: &[Row], set: &PointSet, budget: &mut Budget) -> Result<bool> {
    let mut is_excluded = vec![false; 1 << set.columns()];
    for row in rows {
        let signs: &[i32] = if row.is_equation { &[1, -1] } else { &[1] };
        for sign in signs {
            let coefficients: Vec<i32> = row.coefficients.iter().map(|coefficient| sign * coefficient).collect();
            let greatest: i32 = coefficients.iter().filter(|&&coefficient| coefficient > 0).sum();
            budget.spend(exclude(&coefficients, greatest - sign * row.rhs, &mut is_excluded))?;
        }
    }
    Ok((0..).zip(is_excluded).all(|(point, is_excluded)| is_excluded != set.contains(point)))
}

/// Marks the points that violate a row, whose left side can exceed the right by `excess`. Gives the steps taken.
fn exclude(coefficients: &[i32], excess: i32, is_excluded: &mut [bool]) -> usize {
    if excess <= 0 {
        return 1;
    }
    let Some((&last, rest)) = coefficients.split_last() else {
        is_excluded[0] = true;
        return 1;
    };
    let (at_zero, at_one) = is_excluded.split_at_mut(1 << rest.len());
    1 + exclude(rest, excess - last.max(0), at_zero) + exclude(rest, excess + last.min(0), at_one)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_refuses_rows_that_are_too_weak_or_too_strong() {
        let implication = PointSet::from_fn(2, |point| point != 0b01);
        let passes = |rhs, is_equation| {
            let row = Row { coefficients: vec![1, -1], rhs, is_equation };
            describes(&[row], &implication, &mut Budget::BRIEF.clone()).unwrap()
        };
        assert!(passes(0, false));
        assert!(!passes(1, false));
        assert!(!passes(-1, false));
        assert!(!passes(0, true));
    }
}
