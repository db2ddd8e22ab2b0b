//! Seeded circuits: vertices and facets against lrs, and the simplex method against the list of vertices.

use std::sync::Arc;

use circ2lp_encode::{CircuitLp, Formulation};
use circ2lp_lp::Rational;
use circ2lp_polytope::{Budget, Extension, Point, Polytope, is_integral};
use circ2lp_testkit::{all_inputs, peer, random_circuit};

use crate::lrs::{assert_same_facets, assert_same_vertices};

struct Case {
    polytope: Polytope,
    inputs: usize,
    w: usize,
    answers: Vec<bool>,
}

impl Case {
    fn new(seed: u64, inputs: usize, gates: usize) -> Self {
        let lp = CircuitLp::valiant(Arc::new(random_circuit(seed, inputs, gates, 1)));
        let answers = all_inputs(inputs).map(|input| lp.circuit().evaluate(&input)[0]).collect();
        Self { polytope: Polytope::of(&lp).unwrap(), inputs, w: lp.outputs()[0].1 as usize, answers }
    }

    fn extension(&self) -> Extension<'_> {
        Extension::new(&self.polytope, self.inputs, self.w, Budget::FULL).unwrap()
    }

    fn vertices(&self) -> Vec<Point> {
        self.polytope.vertices(&mut Budget::FULL.clone()).unwrap()
    }

    fn distance(&self, input: usize, point: &Point) -> Rational {
        let gap = |bit: usize| if input >> bit & 1 == 1 { Rational::ONE - &point[bit] } else { point[bit].clone() };
        (0..self.inputs).map(gap).fold(Rational::ZERO, |sum, gap| sum + gap)
    }

    fn no_inputs(&self) -> impl Iterator<Item = usize> {
        (0..self.answers.len()).filter(|&input| !self.answers[input])
    }
}

fn cases() -> impl Iterator<Item = Case> {
    (0..60).map(|seed| Case::new(seed, seed as usize % 5, 1 + seed as usize % 9))
}

#[test]
fn vertices_and_facets_agree_with_lrs() {
    let Some(lrs) = peer("lrs") else { return };
    for case in (0..40).map(|seed| Case::new(seed, 2 + seed as usize % 3, 2 + seed as usize % 5)) {
        assert_same_vertices(&lrs, &case.polytope);
        let vertices = case.vertices();
        let integral = vertices.iter().filter(|vertex| is_integral(vertex));
        let points: Vec<Point> =
            integral.map(|vertex| [&vertex[..case.inputs], &vertex[case.w..=case.w]].concat()).collect();
        assert_eq!(points.len(), 1 << case.inputs);
        assert_same_facets(&lrs, &points);
    }
}

#[test]
fn d0_is_the_least_ratio_over_all_vertices() {
    let mut below_a_half = 0;
    for case in cases() {
        let vertices = case.vertices();
        let ratio = |input, vertex: &Point| case.distance(input, vertex) / &vertex[case.w];
        let rivals = || vertices.iter().filter(|vertex| !vertex[case.w].is_zero());
        let least = case.no_inputs().flat_map(|input| rivals().map(move |vertex| ratio(input, vertex))).min();
        let found = case.extension().threshold().unwrap();
        assert_eq!(found.as_ref().map(|found| &found.d0), least.as_ref());
        if let Some(found) = found {
            assert!(vertices.contains(&found.vertex) && !case.answers[found.input]);
            assert_eq!(ratio(found.input, &found.vertex), found.d0);
            below_a_half += usize::from(found.d0 * Rational::from(2) <= Rational::ONE);
        }
    }
    assert!(below_a_half > 0, "no circuit has a fractional vertex that matters");
}

#[test]
fn the_rivals_hold_the_optimum_for_every_d() {
    for case in cases() {
        let (vertices, rivals) = (case.vertices(), case.extension().rivals().unwrap());
        for (input, sixths) in case.no_inputs().flat_map(|input| [1, 2, 3, 5, 7, 12, 99].map(|sixths| (input, sixths)))
        {
            let gain = |vertex: &Point| {
                Rational::from(sixths) * &vertex[case.w] - Rational::from(6) * case.distance(input, vertex)
            };
            let best = rivals[input].iter().map(gain).fold(Rational::ZERO, Rational::max);
            assert_eq!(Some(best), vertices.iter().map(gain).max());
        }
    }
}

#[test]
fn the_factors_multiply_to_the_papers_matrix_up_to_d0_and_no_further() {
    for case in cases() {
        let d0 = case.extension().threshold().unwrap().map(|found| found.d0);
        let d = d0.clone().unwrap_or(Rational::ONE);
        let mut found = case.extension().factorize(&d).unwrap();
        assert!(found.right.len() <= case.polytope.constraints.len());
        for (a, b) in (0..case.answers.len()).flat_map(|a| (0..case.answers.len()).map(move |b| (a, b))) {
            let alpha = Rational::from(i8::from(case.answers[a]) - i8::from(case.answers[b])) * &d;
            let entry = Rational::from(a.count_ones() + b.count_ones() - 2 * (a & b).count_ones()) + alpha;
            let terms = found.left[a].iter().zip(&found.right).map(|(weight, row)| weight * &row[b]);
            assert_eq!(terms.fold(Rational::ZERO, |sum, term| sum + term), entry);
            assert_eq!(found.matrix[a][b], entry);
        }
        found.matrix[0][0] += Rational::ONE;
        assert!(!found.holds());
        if let Some(d0) = d0 {
            let error = case.extension().factorize(&(&d0 + Rational::ONE / Rational::from(1000))).unwrap_err();
            assert!(error.to_string().contains(&format!("d0 = {d0}")));
        }
    }
}

#[test]
fn a_hopeless_enumeration_gives_up() {
    let error = Case::new(1, 8, 200).polytope.vertices(&mut Budget::BRIEF.clone()).unwrap_err();
    assert!(error.to_string().contains("too large"), "{error}");
}
