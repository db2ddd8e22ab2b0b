//! Chooses a form for a set, verifies its rows, and remembers them.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use circ2lp_polytope::Budget;
use circ2lp_source::{Context, Result};

use crate::clauses::few_clauses;
use crate::cover::Patience;
use crate::facets::hull_rows;
use crate::inequalities::few_inequalities;
use crate::renaming::Renaming;
use crate::row::describes;
use crate::separator::MAX_WEIGHTS;
use crate::{PointSet, Row};

/// A hull of this many rows is always taken.
const FEW_FACETS: usize = 16;
/// A larger one is taken if it has at most this many times the rows of the cover.
const FACETS_PER_ROW: usize = 2;

/// How hard to look for few rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effort {
    /// Milliseconds, for one of many cones.
    Brief,
    /// Up to a second or two, for a table or a function that repeats.
    Full,
}

impl Effort {
    fn hull_steps(self) -> u64 {
        match self {
            Self::Brief => 1_000_000,
            Self::Full => 30_000_000,
        }
    }

    /// A small set has few covers to try, so the wait grows with the number of corners.
    fn patience(self, columns: usize) -> Patience {
        let (in_all, per_pair_of_corners) = match self {
            Self::Brief => (2_000_000, 16),
            Self::Full => (1_000_000_000, 4_000),
        };
        Patience { in_all, since_last_gain: (in_all / 2).min(per_pair_of_corners << (2 * columns)) }
    }
}

/// The kind of rows that a set got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// With the bounds, the rows are the convex hull.
    Hull,
    /// The rows admit fractional points outside the hull, so every column must be an integer.
    Inequalities,
    /// Likewise, and each row is a clause.
    Clauses,
}

/// Rows whose 0/1 solutions are exactly a set. The bounds `0 <= x <= 1` are not among them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Description {
    /// Each has one coefficient per column.
    pub rows: Vec<Row>,
    /// What kind they are.
    pub form: Form,
}

/// The sets that have been described so far. A set's rows do not depend on what was asked before it.
#[derive(Debug, Default)]
pub struct Hulls {
    as_given: HashMap<(PointSet, Effort), Arc<Description>>,
    standard: HashMap<(PointSet, Effort), Description>,
}

impl Hulls {
    /// Few rows for a set, verified on every corner of the cube. Fails only if the context stops it.
    pub fn describe(&mut self, set: &PointSet, effort: Effort, context: &Context) -> Result<Arc<Description>> {
        let key = (set.clone(), effort);
        if let Some(known) = self.as_given.get(&key) {
            return Ok(Arc::clone(known));
        }
        context.check()?;
        let renaming = Renaming::of(set);
        let standard = match self.standard.entry((renaming.standard(set), effort)) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let description = choose(&entry.key().0, effort, context)?;
                entry.insert(description)
            }
        };
        let rows: Vec<Row> = standard.rows.iter().map(|row| renaming.restore(row)).collect();
        assert!(describes(&rows, set, &mut Budget::of(u64::MAX, context))?, "the rows must describe their set");
        let description = Arc::new(Description { rows, form: standard.form });
        self.as_given.insert(key, Arc::clone(&description));
        Ok(description)
    }
}

fn choose(set: &PointSet, effort: Effort, context: &Context) -> Result<Description> {
    let columns = set.columns();
    if set.points().next().is_none() {
        let never = Row { coefficients: vec![0; columns], rhs: -1, is_equation: false };
        return Ok(Description { rows: vec![never], form: Form::Hull });
    }
    if set.outsiders().next().is_none() {
        return Ok(Description { rows: Vec::new(), form: Form::Hull });
    }
    let budget = &mut Budget::of(u64::MAX, context);
    let clauses = |patience, budget: &mut Budget| -> Result<Vec<Row>> {
        Ok(few_clauses(set, patience, budget)?.into_iter().map(|clause| clause.row(columns)).collect())
    };
    if columns > MAX_WEIGHTS {
        return Ok(Description { rows: clauses(effort.patience(columns), budget)?, form: Form::Clauses });
    }
    let hull = match hull_rows(set, effort.hull_steps(), context)? {
        Some(rows) if rows.len() <= FEW_FACETS => return Ok(Description { rows, form: Form::Hull }),
        other => other,
    };
    let start = clauses(Effort::Brief.patience(columns), budget)?;
    let cover = few_inequalities(set, &start, effort.patience(columns), budget)?;
    Ok(match hull {
        Some(rows) if rows.len() <= FACETS_PER_ROW * cover.len() => Description { rows, form: Form::Hull },
        _ => Description { rows: cover, form: Form::Inequalities },
    })
}
