//! Vertices and facets against lrs.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use circ2lp_lp::{Rational, Sense, parse_rational};
use circ2lp_polytope::{Budget, Constraint, Point, Polytope, vertices_among};
use circ2lp_testkit::{peer, rng, run};
use rand::RngExt;

use crate::shown;

/// The rows that lrs answers with, less those that it marks as equations.
fn convert(lrs: &Path, preamble: &str, rows: &[String]) -> Vec<Vec<Rational>> {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (height, width) = (rows.len(), rows[0].split(' ').count());
    std::fs::write(&file, format!("test\n{preamble}\nbegin\n{height} {width} rational\n{}\nend\n", rows.join("\n")))
        .unwrap();
    let printed = run(Command::new(lrs).arg(file.path()));
    // On overflow lrs starts again with longer numbers, so only its last answer counts.
    let Some((before, answer)) = printed.rsplit_once("\nbegin") else { return Vec::new() };
    let equations = before.lines().rfind(|line| line.starts_with("linearity")).unwrap_or("");
    let equations: Vec<usize> = equations.split_whitespace().skip(2).map(|row| row.parse().unwrap()).collect();
    let numbers = answer.lines().take_while(|&line| line != "end").filter(|line| !line.is_empty());
    let rows = numbers.filter_map(|line| line.split_whitespace().map(parse_rational).collect());
    rows.zip(1..).filter(|(_, number)| !equations.contains(number)).map(|(row, _)| row).collect()
}

pub fn assert_same_vertices(lrs: &Path, polytope: &Polytope) {
    let row =
        |row: &Constraint| format!("{} {}", row.rhs, shown(&row.coefficients.iter().map(|a| -a).collect::<Vec<_>>()));
    let equations: Vec<usize> =
        (1..).zip(&polytope.constraints).filter(|(_, row)| row.is_equation).map(|(n, _)| n).collect();
    let linearity = if equations.is_empty() {
        String::new()
    } else {
        format!("\nlinearity {} {}", equations.len(), shown(&equations))
    };
    let rows: Vec<String> = polytope.constraints.iter().map(row).collect();
    let theirs = convert(lrs, &format!("H-representation{linearity}"), &rows);
    let mut theirs: Vec<Point> = theirs.iter().map(|row| row[1..].to_vec()).collect();
    let mut ours = polytope.vertices(&mut Budget::FULL.clone()).unwrap();
    theirs.sort();
    ours.sort();
    assert_eq!(ours, theirs);
}

/// A facet is compared by the points on it, since its inequality is not unique in a flat polytope.
pub fn assert_same_facets(lrs: &Path, points: &[Point]) {
    let touching = |slack: &dyn Fn(&Point) -> Rational| -> Vec<bool> {
        assert!(points.iter().all(|point| slack(point) >= Rational::ZERO));
        points.iter().map(|point| slack(point).is_zero()).collect()
    };
    let rows: Vec<String> = points.iter().map(|point| format!("1 {}", shown(point))).collect();
    let slack =
        |row: &[Rational], point: &Point| row[1..].iter().zip(point).fold(row[0].clone(), |sum, (a, x)| sum + a * x);
    let theirs = convert(lrs, "V-representation", &rows);
    let theirs: BTreeSet<_> = theirs.iter().map(|row| touching(&|point| slack(row, point))).collect();
    let hull = Polytope::hull(points, &mut Budget::FULL.clone()).unwrap();
    let facets = hull.constraints.iter().filter(|row| !row.is_equation);
    let mut ours: Vec<_> = facets.map(|facet| touching(&|point| facet.slack(point))).collect();
    ours.sort();
    assert_eq!(ours, Vec::from_iter(theirs));
}

#[test]
fn random_rows_have_the_vertices_that_lrs_finds() {
    let Some(lrs) = peer("lrs") else { return };
    for seed in 0..60 {
        let mut rng = rng(seed);
        // Small coefficients make degenerate vertices; large ones pass 128 bits on the way.
        let size: i64 = if seed % 4 == 0 { 1 << 40 } else { 2 };
        let mut polytope = Polytope { dimension: rng.random_range(2..7), constraints: Vec::new() };
        polytope.push_unit_bounds();
        for row in 0..rng.random_range(1..8) {
            let terms: Vec<_> =
                (0..polytope.dimension).map(|column| (column, 2 * rng.random_range(-size..=size))).collect();
            let centre = terms.iter().map(|term| term.1).sum::<i64>() / 2;
            let is_equation = row == 0 && seed % 3 == 0;
            let (sense, room) =
                if is_equation { (Sense::Equal, 0) } else { (Sense::AtMost, rng.random_range(0..=size)) };
            polytope.push(terms, sense, centre + room);
        }
        assert_same_vertices(&lrs, &polytope);
    }
}

#[test]
fn random_points_have_the_facets_that_lrs_finds() {
    let Some(lrs) = peer("lrs") else { return };
    for seed in 0..60 {
        let mut rng = rng(seed);
        let (dimension, count) = (rng.random_range(2..7), rng.random_range(3..20));
        let mut coordinate = || Rational::from(rng.random_range(0..4)) / Rational::from(3);
        let points: Vec<Point> = (0..count).map(|_| (0..dimension).map(|_| coordinate()).collect()).collect();
        assert_same_facets(&lrs, &points);

        let budget = &mut Budget::FULL.clone();
        let hull = Polytope::hull(&points, budget).unwrap();
        assert_eq!(vertices_among(&points, &hull, budget).unwrap(), hull.vertices(budget).unwrap());
    }
}

/// Large enough that some cuts take the scans and others the trees.
#[test]
fn random_corners_have_the_facets_that_lrs_finds() {
    let Some(lrs) = peer("lrs") else { return };
    let mut rng = rng(0);
    let points: Vec<Point> =
        (0..30).map(|_| (0..9).map(|_| Rational::from(rng.random_range(0..2))).collect()).collect();
    assert_same_facets(&lrs, &points);
}
