//! Few inequalities for a set: a cover of its outsiders by any valid rows, not only by facets.
//!
//! Udovenko lists every maximal row and then solves the set cover. Here a row is made when the search needs it: an
//! open point joins the row where it displaces the least weight, as a vertex joins a class in graph colouring.

use std::cmp::Reverse;
use std::rc::Rc;

use circ2lp_aig::set_bits;
use circ2lp_polytope::Budget;
use circ2lp_source::Result;

use crate::cover::{Cover, Patience, Piece};
use crate::separator::{MAX_WEIGHTS, Separator, Weights};
use crate::{PointSet, Row};

/// The perceptron's rounds before a row gives up one of its points.
const ROUNDS: usize = 40;
/// How many it gives up before the step is abandoned.
const MAX_EVICTIONS: usize = 8;
/// The perceptron's rounds for a set that may need just one row.
const SINGLE_ROW_ROUNDS: usize = 20_000;
/// One step in this many takes any row, since conflicts between pairs do not tell all.
const RANDOM_STEP_PERIOD: usize = 50;

/// A row that touches the set.
#[derive(Clone)]
struct Inequality {
    weights: Weights,
    bound: i32,
    cut_off: Rc<[u32]>,
}

impl Piece for Inequality {
    fn cut_off(&self) -> impl Iterator<Item = u32> {
        self.cut_off.iter().copied()
    }
}

/// No valid row cuts off two outsiders whose midpoint is also that of two points of the set.
struct Conflicts {
    /// Each point's bits as digits in base 3, where two points add without a carry.
    ternary: Vec<usize>,
    is_sum_in_set: Vec<bool>,
}

impl Conflicts {
    fn new(set: &PointSet, budget: &mut Budget) -> Result<Self> {
        let in_base_3 = |point| set_bits(point).map(|column| 3usize.pow(column as u32)).sum();
        let ternary: Vec<usize> = (0..=set.all_columns()).map(in_base_3).collect();
        let points: Vec<usize> = set.points().map(|point| ternary[point as usize]).collect();
        let mut is_sum_in_set = vec![false; 3usize.pow(set.columns() as u32)];
        for (count, first) in points.iter().enumerate() {
            for second in &points[..count] {
                is_sum_in_set[first + second] = true;
            }
            budget.spend(count)?;
        }
        Ok(Self { ternary, is_sum_in_set })
    }

    #[inline]
    fn between(&self, first: u32, second: u32) -> bool {
        self.is_sum_in_set[self.ternary[first as usize] + self.ternary[second as usize]]
    }

    /// The size of a group of outsiders that each need a row of their own.
    fn least_rows(&self, set: &PointSet) -> usize {
        let neighbours = |point: u32| (0..set.columns()).filter(|column| set.contains(point ^ 1 << column)).count();
        let mut outsiders: Vec<u32> = set.outsiders().collect();
        outsiders.sort_by_cached_key(|&point| Reverse(neighbours(point)));
        let mut group = Vec::new();
        for point in outsiders {
            if group.iter().all(|&member| self.between(member, point)) {
                group.push(point);
            }
        }
        group.len()
    }
}

struct Search {
    outsiders: Vec<u32>,
    conflicts: Conflicts,
    separator: Separator,
}

/// No more rows than `start`, which describes the set by inequalities. The set is neither empty nor full.
pub(crate) fn few_inequalities(
    set: &PointSet,
    start: &[Row],
    patience: Patience,
    budget: &mut Budget,
) -> Result<Vec<Row>> {
    let conflicts = Conflicts::new(set, budget)?;
    let floor = conflicts.least_rows(set);
    let mut search = Search { outsiders: set.outsiders().collect(), conflicts, separator: Separator::new(set) };

    let mut cover = Cover::new(set);
    let mut single = [0; MAX_WEIGHTS];
    let rounds = SINGLE_ROW_ROUNDS.min((patience.in_all >> set.columns()) as usize);
    if floor == 1 && search.separator.separate(&mut single, &search.outsiders, rounds, |_| {}) {
        search.push(single, &mut cover);
    } else {
        for row in start {
            search.push(std::array::from_fn(|at| row.coefficients.get(at).copied().unwrap_or(0)), &mut cover);
        }
    }
    let fewest = cover.shrink(floor, patience, budget, |cover| search.mend(cover))?;

    let row = |inequality: Inequality| Row {
        coefficients: inequality.weights[..set.columns()].to_vec(),
        rhs: inequality.bound,
        is_equation: false,
    };
    Ok(search.polished(set, fewest, budget)?.into_iter().map(row).collect())
}

impl Search {
    /// Adds the strongest row that has these weights.
    fn push(&mut self, weights: Weights, cover: &mut Cover<Inequality>) {
        let (scale, bound) = self.separator.bound(&weights);
        let cut_off = self.outsiders.iter().copied().filter(|&point| scale.weigh(point) > bound).collect();
        cover.push(Inequality { weights, bound, cut_off });
        cover.steps += self.outsiders.len() + std::mem::take(&mut self.separator.steps);
    }

    /// Bends one row round an open point, keeping what it can of the points that only this row cuts off.
    fn mend(&mut self, cover: &mut Cover<Inequality>) {
        let guest = cover.draw_open();
        let host = self.host_for(guest, cover);
        let mut weights = cover.pieces[host].weights;
        let mut targets: Vec<u32> = cover.pieces[host]
            .cut_off()
            .filter(|&point| cover.owner(point).is_some() && !self.conflicts.between(guest, point))
            .chain([guest])
            .collect();
        for _ in 0..MAX_EVICTIONS {
            let mut blamed = Vec::new();
            if self.separator.separate(&mut weights, &targets, ROUNDS, |target| blamed.push(target)) {
                cover.take(host);
                self.push(weights, cover);
                return;
            }
            blamed.retain(|&target| target != guest);
            blamed.sort_unstable();
            let trouble_by_weight = |blames: &&[u32]| ((blames.len() as u64) << 32) / cover.weight(blames[0]);
            if let Some(worst) = blamed.chunk_by(u32::eq).max_by_key(trouble_by_weight) {
                targets.retain(|&target| target != worst[0]);
            }
        }
        cover.steps += std::mem::take(&mut self.separator.steps);
    }

    /// The row that must give up the least weight to cut off `guest`.
    fn host_for(&self, guest: u32, cover: &mut Cover<Inequality>) -> usize {
        let count = cover.pieces.len();
        let first = cover.draw(count);
        if cover.draw(RANDOM_STEP_PERIOD) == 0 {
            return first;
        }
        let mut displaced = vec![0; count];
        for &point in &self.outsiders {
            if let Some(owner) = cover.owner(point)
                && self.conflicts.between(guest, point)
            {
                displaced[owner] += cover.weight(point);
            }
        }
        cover.steps += 3 * self.outsiders.len();
        (first..count).chain(0..first).min_by_key(|&position| displaced[position]).unwrap_or(first)
    }

    /// The same cover with small coefficients, and each row as tight as lifting makes it.
    fn polished(&mut self, set: &PointSet, pieces: Vec<Inequality>, budget: &mut Budget) -> Result<Vec<Inequality>> {
        let mut cover = Cover::new(set);
        for piece in pieces {
            cover.push(piece);
        }
        for position in (0..cover.pieces.len()).rev() {
            let mut weights = cover.take(position).weights;
            if cover.open.is_empty() {
                continue;
            }
            if weights.iter().any(|weight| weight.abs() > 1) {
                weights = self.separator.reduce(weights, &cover.open);
            }
            self.separator.lift(&mut weights);
            self.push(weights, &mut cover);
            cover.pay(budget)?;
        }
        cover.drop_redundant();
        Ok(cover.pieces)
    }
}
