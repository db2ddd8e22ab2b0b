//! Seeded random models through the writers and readers, and the propagator against brute force.

use std::ops::ControlFlow;
use std::time::Duration;

use circ2lp_lp::*;
use circ2lp_source::{Context, Source};
use circ2lp_testkit::{all_inputs, rng};
use rand::RngExt;

struct Plain(Matrix);

impl System for Plain {
    fn column_count(&self) -> usize {
        self.0.column_count()
    }

    fn push_column_name(&self, column: Column, name: &mut String) {
        push_escaped(
            &["e", "end", "1", "a[0]", &"long".repeat(40)][column as usize % 5].repeat(1 + column as usize / 5),
            column.into(),
            name,
        );
    }

    fn push_row_name(&self, tag: RowTag, name: &mut String) {
        name.push_str(&format!("r{tag}"));
    }

    fn try_for_each_row(&self, visit: &mut RowVisitor<'_>) -> ControlFlow<()> {
        self.0.rows().try_for_each(visit)
    }
}

fn random_system(seed: u64, columns: u32, rows: u64, width: usize) -> Plain {
    let (mut rng, mut matrix, mut row) = (rng(seed), Matrix::new(columns as usize), RowBuilder::default());
    for tag in 0..rows {
        row.start();
        for _ in 0..rng.random_range(0..=width) {
            row.add_literal(rng.random_range(1..=2), rng.random_range(0..columns), rng.random());
        }
        let sense = [Sense::AtMost, Sense::AtMost, Sense::AtLeast, Sense::Equal][rng.random_range(0..4)];
        matrix.push(row.finish(tag, sense, rng.random_range(0..3)));
    }
    Plain(matrix)
}

fn sorted_rows(matrix: &Matrix) -> Vec<(Vec<Term>, Sense, i64)> {
    let sorted = |row: Row<'_>| {
        let mut terms = row.terms.to_vec();
        terms.sort();
        (terms, row.sense, row.rhs)
    };
    matrix.rows().map(sorted).collect()
}

fn read(text: &str) -> Result<ModelFile, String> {
    ModelFile::read(&Source::new("m", text), &Plain(Matrix::new(0))).map_err(|error| error.to_string())
}

#[test]
fn what_is_written_reads_back_the_same() {
    for seed in 0..100 {
        let system = random_system(seed, 30, 1 + seed % 20, 40);
        let weights =
            (0..seed as u32 % 30).map(|column| (column, Rational::from(column as i32 - 7) / Rational::from(4)));
        let objective = Objective::new(if seed % 2 == 0 { Goal::Maximize } else { Goal::Minimize }, weights.collect());
        let fixed = [(3, true), (17, false)];
        let model = Model {
            name: "a b\n",
            system: &system,
            objective: &objective,
            fixed: &fixed,
            integer: seed % 3 == 0,
            output: None,
        };
        for format in [Format::Lp, Format::Mps] {
            let mut text = Vec::new();
            assert_eq!(model.write(format, &mut text, &Default::default()).unwrap(), system.size());
            let text = String::from_utf8(text).unwrap();
            assert!(text.lines().all(|line| line.len() < 255));
            let file = ModelFile::read(&Source::new("m", text), &system).unwrap();
            assert_eq!(sorted_rows(&file.matrix), sorted_rows(&system.0));
            assert!(file.objective.gains().eq(objective.gains()));
            assert_eq!((file.fixed(), file.is_integer(1)), (fixed.to_vec(), model.integer));
            assert_eq!(file.bounds.iter().filter(|&&bounds| bounds == Some([0.0, 1.0])).count(), 28);
            assert_eq!(file.order, if format == Format::Lp { lp_column_order(&model) } else { (0..30).collect() });
        }
    }
}

#[test]
fn other_spellings_are_read() {
    let file = read(
        "\\ c\nMIN\n 2x\nst\n -0.5 x+y+1\n =< 2.5\nbounds\n 0 <= x <= 1\n y free\n -inf <= z\nbin\ngen\n y\nsemi\nend",
    )
    .unwrap();
    let term = |column, coefficient| Term { column, coefficient };
    assert_eq!(sorted_rows(&file.matrix), [(vec![term(0, -1), term(1, 2)], Sense::AtMost, 3)]);
    let free = Some([f64::NEG_INFINITY, f64::INFINITY]);
    assert_eq!(file.bounds, [Some([0.0, 1.0]), free, free]);
}

#[test]
fn mistakes_are_located() {
    for (text, message) in [
        ("hello", "m:1:1: expected an LP file"),
        ("max\n x\nst\n r: x + <= 1\nend", "m:4:9: expected a number or a column"),
        ("max\n x\nst\n r: x <= 1\n", "the file ends before `End`"),
        ("max\n x\nst\n r: 1e30 x <= 1\nend", "m:4:2: cannot check a row"),
        ("max\n x\nst\n r: x * y <= 1\nend", "m:4:7: expected `<=`"),
        ("NAME\nROWS\n L r\nCOLUMNS\n x q 1\nENDATA", "m:5:4: the row `q` is not declared"),
        ("NAME\nROWS\n L r\nRANGES\n a r 1\nENDATA", "m:5:1: cannot check this kind of section"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn damaged_files_never_panic() {
    let (system, objective) = (random_system(1, 6, 5, 4), Objective::new(Goal::Maximize, vec![(1, 2.into())]));
    let model = Model { name: "m", system: &system, objective: &objective, fixed: &[], integer: true, output: None };
    let (mut rng, mut refused) = (rng(2), 0);
    for round in 0..4000 {
        let mut text = Vec::new();
        model.write([Format::Lp, Format::Mps][round % 2], &mut text, &Default::default()).unwrap();
        for _ in 0..3 {
            let at = rng.random_range(0..text.len());
            text[at] = b" \n:+-=<.e9\\\xc3x"[rng.random_range(0..13)];
        }
        refused += usize::from(ModelFile::read(&Source::new("m", String::from_utf8_lossy(&text)), &system).is_err());
    }
    assert!((1000..4000).contains(&refused), "{refused}");
}

#[test]
fn propagation_forces_only_what_every_solution_has() {
    let (mut forced_some, mut conflicts) = (0, 0);
    for seed in 0..2000 {
        let Plain(matrix) = random_system(seed, 6, 4, 4);
        let fixed = [(0, seed % 2 == 0), (1, seed % 4 < 2)];
        let solves = |point: &bitvec::vec::BitVec| {
            fixed.iter().all(|&(column, value)| point[column as usize] == value)
                && matrix.rows().all(|row| row.holds_at(|column| point[column as usize]))
        };
        let solutions: Vec<_> = all_inputs(6).filter(solves).collect();
        let Ok(forced) = Propagator::new(&matrix).propagate(fixed) else {
            assert!(solutions.is_empty(), "seed {seed}");
            conflicts += 1;
            continue;
        };
        for (column, value) in forced.values.iter().enumerate() {
            assert!(solutions.iter().all(|point| value.is_none_or(|value| point[column] == value)), "seed {seed}");
        }
        assert!(forced.point().map_or(true, |point| solves(&point)), "seed {seed}");
        forced_some += forced.trail.len();
    }
    assert!(forced_some > 200 && conflicts > 200);
}

#[test]
fn propagation_does_not_round() {
    let file = read("max\n y\nst\n 2 y <= 1\nend").unwrap();
    assert_eq!(Propagator::new(&file.matrix).propagate([]).unwrap().values, [None]);
}

#[test]
fn a_time_limit_stops_propagation_through_many_rows_but_not_through_few() {
    let late = Context::default().with_time_limit(Duration::ZERO);
    let chain = |length: usize| {
        let rows: String = (0..length).map(|link| format!(" x{link} - x{} <= 0\n", link + 1)).collect();
        read(&format!("max\n x0\nst\n{rows}end")).unwrap().matrix
    };
    let (short, long) = (chain(10), chain(5000));
    assert!(Propagator::within(&short, &late).unwrap().propagate_within([(0, true)], &late).unwrap().point().is_ok());
    assert!(Propagator::within(&long, &late).unwrap_err().is_interruption());
    assert_eq!(Propagator::new(&long).propagate_within([(0, true)], &late), Err(Halt::Interrupted));
}
