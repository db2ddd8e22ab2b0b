//! Every description is tried on every point.

mod sboxes;
mod sets;

use std::sync::Arc;

use circ2lp_hull::{Description, Effort, Hulls, MAX_COEFFICIENT, PointSet};
use circ2lp_source::Context;

fn described(set: &PointSet, effort: Effort) -> Arc<Description> {
    let description = Hulls::default().describe(set, effort, &Context::default()).unwrap();
    assert_describes(&description, set);
    description
}

fn assert_describes(description: &Description, set: &PointSet) {
    for point in 0..1 << set.columns() {
        assert_eq!(description.rows.iter().all(|row| row.holds_at(point)), set.contains(point), "{point} in {set:?}");
    }
    for row in &description.rows {
        assert_eq!(row.coefficients.len(), set.columns());
        assert!(row.terms().all(|(_, coefficient)| coefficient.abs() <= MAX_COEFFICIENT));
    }
}
