//! Set cover by local search with weights, after Gao, Yao, Weise and Li's row weighting.
//!
//! Every outsider, a corner that is not in the set, must be cut off by some piece. Whenever all are, the search drops
//! a piece and mends the others. An outsider gains weight while it stays open, which drives the search out of a rut.

use circ2lp_polytope::Budget;
use circ2lp_source::Result;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::PointSet;

/// A row that holds on the whole set.
pub(crate) trait Piece: Clone {
    /// The outsiders that violate it.
    fn cut_off(&self) -> impl Iterator<Item = u32>;
}

/// When a search ends, in steps of the budget.
#[derive(Clone, Copy)]
pub(crate) struct Patience {
    pub(crate) in_all: u64,
    pub(crate) since_last_gain: u64,
}

#[derive(Clone, Copy)]
struct Outsider {
    /// How many pieces cut it off.
    count: u32,
    /// The exclusive or of their positions, which names the piece if there is one.
    owners: u32,
    weight: u32,
    /// Its position in `Cover::open`, while it is there.
    place: u32,
}

/// Some pieces, and what each is needed for.
pub(crate) struct Cover<P> {
    /// The newest comes last.
    pub(crate) pieces: Vec<P>,
    /// For each piece, the weight that it alone cuts off.
    losses: Vec<u64>,
    /// By point.
    outsiders: Vec<Outsider>,
    /// The outsiders that no piece cuts off.
    pub(crate) open: Vec<u32>,
    /// Work that the budget has not been told of yet.
    pub(crate) steps: usize,
    random: Xoshiro256PlusPlus,
}

impl<P: Piece> Cover<P> {
    /// No pieces yet.
    pub(crate) fn new(set: &PointSet) -> Self {
        let open: Vec<u32> = set.outsiders().collect();
        let mut outsiders = vec![Outsider { count: 0, owners: 0, weight: 1, place: 0 }; 1 << set.columns()];
        for (place, &point) in (0..).zip(&open) {
            outsiders[point as usize].place = place;
        }
        let random = Xoshiro256PlusPlus::seed_from_u64(0);
        Self { pieces: Vec::new(), losses: Vec::new(), outsiders, open, steps: 0, random }
    }

    pub(crate) fn weight(&self, point: u32) -> u64 {
        self.outsiders[point as usize].weight.into()
    }

    pub(crate) fn is_open(&self, point: u32) -> bool {
        self.outsiders[point as usize].count == 0
    }

    /// The piece that cuts off a point, if just one does.
    pub(crate) fn owner(&self, point: u32) -> Option<usize> {
        let outsider = self.outsiders[point as usize];
        (outsider.count == 1).then_some(outsider.owners as usize)
    }

    /// A number below `bound`, drawn in the same way whatever the width of `usize`.
    pub(crate) fn draw(&mut self, bound: usize) -> usize {
        ((u64::from(self.random.random::<u32>()) * bound as u64) >> 32) as usize
    }

    pub(crate) fn draw_open(&mut self) -> u32 {
        let place = self.draw(self.open.len());
        self.open[place]
    }

    pub(crate) fn push(&mut self, piece: P) {
        let position = self.pieces.len() as u32;
        let mut loss = 0;
        for point in piece.cut_off() {
            let outsider = &mut self.outsiders[point as usize];
            let before = *outsider;
            outsider.count += 1;
            outsider.owners ^= position;
            if before.count == 0 {
                loss += u64::from(before.weight);
                self.open.swap_remove(before.place as usize);
                if let Some(&moved) = self.open.get(before.place as usize) {
                    self.outsiders[moved as usize].place = before.place;
                }
            } else if before.count == 1 {
                self.losses[before.owners as usize] -= u64::from(before.weight);
            }
            self.steps += 4;
        }
        self.pieces.push(piece);
        self.losses.push(loss);
    }

    /// Removes a piece. The last one takes its position.
    pub(crate) fn take(&mut self, position: usize) -> P {
        for point in self.pieces[position].cut_off() {
            let outsider = &mut self.outsiders[point as usize];
            outsider.count -= 1;
            outsider.owners ^= position as u32;
            if outsider.count == 0 {
                outsider.place = self.open.len() as u32;
                self.open.push(point);
            } else if outsider.count == 1 {
                self.losses[outsider.owners as usize] += u64::from(outsider.weight);
            }
            self.steps += 6;
        }
        self.losses.swap_remove(position);
        let piece = self.pieces.swap_remove(position);
        for point in self.pieces.get(position).into_iter().flat_map(P::cut_off) {
            self.outsiders[point as usize].owners ^= (position ^ self.pieces.len()) as u32;
        }
        piece
    }

    /// Removes the piece that is missed least among a sample. It spares the newest, lest a step be undone at once.
    pub(crate) fn take_cheap(&mut self) {
        const SAMPLE_SIZE: usize = 50;
        let older = self.pieces.len() - 1;
        let mut cheapest = self.draw(older);
        for _ in 1..SAMPLE_SIZE {
            let other = self.draw(older);
            if self.losses[other] < self.losses[cheapest] {
                cheapest = other;
            }
        }
        self.steps += 4 * SAMPLE_SIZE;
        self.take(cheapest);
    }

    pub(crate) fn drop_redundant(&mut self) {
        for position in (0..self.pieces.len()).rev() {
            if self.losses[position] == 0 {
                self.take(position);
            }
        }
    }

    pub(crate) fn pay(&mut self, budget: &mut Budget) -> Result<()> {
        budget.spend(std::mem::take(&mut self.steps))
    }

    /// The fewest pieces found, starting from a complete cover. No cover has fewer than `floor`, which is positive.
    /// `mend` replaces one piece by another that cuts off an open point.
    pub(crate) fn shrink(
        mut self,
        floor: usize,
        patience: Patience,
        budget: &mut Budget,
        mut mend: impl FnMut(&mut Self),
    ) -> Result<Vec<P>> {
        let end = budget.spent() + patience.in_all;
        let mut last_gain = 0;
        let mut best = Vec::new();
        loop {
            if self.open.is_empty() {
                self.drop_redundant();
                best.clone_from(&self.pieces);
                if best.len() <= floor {
                    return Ok(best);
                }
                self.steps += 3 * best.len();
                last_gain = budget.spent();
                self.take((0..best.len()).min_by_key(|&position| self.losses[position]).unwrap_or(0));
            } else {
                mend(&mut self);
                for &point in &self.open {
                    self.outsiders[point as usize].weight += 1;
                }
                self.steps += self.open.len();
            }
            self.pay(budget)?;
            if !self.open.is_empty() && budget.spent() > end.min(last_gain + patience.since_last_gain) {
                return Ok(best);
            }
        }
    }
}
