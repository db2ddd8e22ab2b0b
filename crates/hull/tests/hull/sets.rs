//! Gates, odd sets and random ones.

use std::collections::HashSet;
use std::time::Duration;

use circ2lp_hull::{Effort, Form, Hulls, PointSet};
use circ2lp_source::{Context, ErrorKind};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::described;

#[test]
fn every_set_of_up_to_three_columns_gets_its_hull() {
    for columns in 0..=3 {
        for table in 0..1 << (1 << columns) {
            assert_eq!(described(&PointSet::from_words(columns, &[table]), Effort::Brief).form, Form::Hull);
        }
    }
}

#[test]
fn a_gate_gets_its_facets_and_no_bounds() {
    let and = PointSet::from_fn(3, |point| point >> 2 == point & point >> 1 & 1);
    let mut rows: Vec<_> =
        described(&and, Effort::Brief).rows.iter().map(|row| (row.coefficients.clone(), row.rhs)).collect();
    rows.sort();
    assert_eq!(rows, [(vec![-1, 0, 1], 0), (vec![0, -1, 1], 0), (vec![1, 1, -1], 1)]);
}

#[test]
fn a_full_adder_gets_its_equation() {
    let adder = described(&PointSet::from_fn(5, |point| (point & 7).count_ones() == point >> 3), Effort::Brief);
    assert_eq!(adder.form, Form::Hull);
    assert_eq!(adder.rows.iter().filter(|row| row.is_equation).count(), 1);
}

#[test]
fn a_comparison_is_one_row() {
    assert_eq!(described(&PointSet::from_fn(12, |point| point % 64 < point / 64), Effort::Full).rows.len(), 1);
}

#[test]
fn random_sets_of_any_density_are_described() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut forms = HashSet::new();
    for columns in 4..=13 {
        for percent in [1, 10, 50, 90, 99] {
            let set = PointSet::from_fn(columns, |_| random.random_ratio(percent, 100));
            forms.insert(format!("{:?}", described(&set, Effort::Brief).form));
        }
    }
    assert_eq!(forms.len(), 3);
}

#[test]
fn the_widest_sets_are_described() {
    let two_clauses = PointSet::from_fn(20, |point| point & 0x80001 != 0 && point & 0x01100 != 0x01000);
    assert_eq!(described(&two_clauses, Effort::Brief).rows.len(), 2);
}

#[test]
fn the_context_stops_the_work() {
    let set = PointSet::from_fn(12, |point| point.pow(2) % 61 < 30);
    let context = Context::default().with_time_limit(Duration::from_millis(5));
    assert_eq!(Hulls::default().describe(&set, Effort::Full, &context).unwrap_err().kind(), ErrorKind::TimeLimit);
}
