//! The paper's claims about PM_n.

use circ2lp_lp::Rational;
use circ2lp_polytope::{Budget, Family, Point, Polytope, edmonds_face};

/// The points (x, w) over six edges, where w says whether both edges of some pair are there.
fn points(pairs: &[[usize; 2]]) -> Vec<Point> {
    let point = |graph: usize| {
        let has = |edge: usize| graph >> edge & 1 == 1;
        let w = pairs.iter().any(|pair| pair.iter().all(|&edge| has(edge)));
        (0..6).map(has).chain([w]).map(|bit| Rational::from(u8::from(bit))).collect()
    };
    (0..64).map(point).collect()
}

const IN_ORDER: [[usize; 2]; 3] = [[0, 5], [1, 4], [2, 3]];

#[test]
fn pm4_has_only_bounds_and_the_two_families() {
    let hull = Polytope::hull(&points(&IN_ORDER), &mut Budget::FULL.clone()).unwrap();
    let count = |family| hull.constraints.iter().filter(|facet| Family::of(facet) == family).count();
    assert_eq!([Family::Bound, Family::Sufficient, Family::Necessary, Family::Other].map(count), [14, 3, 8, 0]);
}

#[test]
fn the_named_face_is_edmonds_polytope_in_any_order_of_the_edges() {
    let paired = [[0, 1], [2, 3], [4, 5]];
    for (names, pairs) in
        [(["a", "b", "c", "d", "e", "f"], IN_ORDER), (["x12", "x34", "x13", "x24", "x14", "x23"], paired)]
    {
        let face = edmonds_face(&names, &points(&pairs)).unwrap();
        assert!(face.n == 4 && face.is_edmonds_polytope);
        assert_eq!(face.vertices, pairs);
    }
}

#[test]
fn another_function_of_six_inputs_is_not_taken_for_matching() {
    assert_eq!(edmonds_face(&["x12", "x13", "x14", "x23", "x24", "x34"], &points(&IN_ORDER[..2])), None);
}
