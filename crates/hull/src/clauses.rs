//! Few clauses for a set: subcubes that cover its outsiders.

use circ2lp_aig::{TruthTable, push_cubes, set_bits};
use circ2lp_polytope::Budget;
use circ2lp_source::Result;

use crate::cover::{Cover, Patience, Piece};
use crate::point_set::subcube;
use crate::{PointSet, Row};

/// The first cover is found slice by slice, since a larger table is slow to copy.
type Slice = TruthTable<64>;

/// How many open points a new clause tries to take in.
const MAX_GUESTS: usize = 32;

/// Forbids the points that agree with `corner` outside the `free` columns.
#[derive(Clone, Copy)]
pub(crate) struct Clause {
    corner: u32,
    free: u32,
}

impl Piece for Clause {
    fn cut_off(&self) -> impl Iterator<Item = u32> {
        subcube(self.corner, self.free)
    }
}

impl Clause {
    pub(crate) fn row(self, columns: usize) -> Row {
        let mut coefficients = vec![0; columns];
        for column in (0..columns).filter(|column| self.free >> column & 1 == 0) {
            coefficients[column] = if self.corner >> column & 1 == 1 { 1 } else { -1 };
        }
        Row { coefficients, rhs: (self.corner & !self.free).count_ones() as i32 - 1, is_equation: false }
    }

    /// Drops the literals of some columns, unless that would forbid a point of the set.
    fn widen(&mut self, columns: u32, set: &PointSet, steps: &mut usize) {
        if columns & !self.free != 0 && !set.meets(self.corner, self.free | columns, steps) {
            self.free |= columns;
        }
    }
}

/// Prime clauses whose solutions are the set.
pub(crate) fn few_clauses(set: &PointSet, patience: Patience, budget: &mut Budget) -> Result<Vec<Clause>> {
    first_cover(set, budget)?.shrink(1, patience, budget, |cover| {
        cover.take_cheap();
        let clause = clause_for_open_points(set, cover);
        cover.push(clause);
    })
}

fn first_cover(set: &PointSet, budget: &mut Budget) -> Result<Cover<Clause>> {
    let inner = set.all_columns() & ((1 << Slice::VARIABLES) - 1);
    let outer = set.all_columns() & !inner;
    let mut cover = Cover::new(set);
    for base in subcube(0, outer) {
        let mut outsiders = Slice::FALSE;
        for lane in 0..1u32 << Slice::VARIABLES {
            outsiders.0[lane as usize / 64] |= u64::from(!set.contains(base | lane & inner)) << (lane % 64);
        }
        let mut cubes = Vec::new();
        push_cubes(outsiders, usize::MAX, &mut cubes);
        for cube in cubes {
            let mut clause = Clause { corner: base | cube.ones, free: inner & !cube.variables() };
            if clause.cut_off().any(|point| cover.is_open(point)) {
                for column in set_bits(outer) {
                    clause.widen(1 << column, set, &mut cover.steps);
                }
                cover.push(clause);
            }
            cover.pay(budget)?;
        }
    }
    Ok(cover)
}

/// A prime clause that cuts off one open point, and others if it can.
fn clause_for_open_points(set: &PointSet, cover: &mut Cover<Clause>) -> Clause {
    let mut clause = Clause { corner: cover.draw_open(), free: 0 };
    let first = cover.draw(cover.open.len());
    for guest in cover.open[first..].iter().chain(&cover.open[..first]).take(MAX_GUESTS) {
        clause.widen(guest ^ clause.corner, set, &mut cover.steps);
    }
    let mut untried: Vec<usize> = set_bits(set.all_columns() & !clause.free).collect();
    while !untried.is_empty() {
        let column = untried.swap_remove(cover.draw(untried.len()));
        clause.widen(1 << column, set, &mut cover.steps);
    }
    clause
}
