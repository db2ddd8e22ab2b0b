//! How large d may be before a wrong vertex wins.

use circ2lp_lp::Rational;
use circ2lp_source::Result;

use crate::{Extension, Point, is_integral};

/// Where the optimum first leaves m.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Threshold {
    /// Up to this d the optimum is m for every "no" input; below it that optimum's x and w are unique.
    pub d0: Rational,
    /// A "no" input for which a larger d fails, first column in the lowest bit.
    pub input: usize,
    /// The vertex that ties with that input's own at `d0`, and beats it above.
    pub vertex: Point,
}

impl Extension<'_> {
    /// The least `(m - c·x) / w` over "no" inputs and vertices with `w > 0`; `None` if there is no such pair.
    pub fn threshold(&mut self) -> Result<Option<Threshold>> {
        let raise_w = vec![(self.w, Rational::ONE)];
        let highest = self.simplex.maximize(&[&raise_w])?;
        let mut best: Option<Threshold> = None;
        for input in self.all_inputs() {
            if self.vertex_of(input)?[self.w].is_one() || highest[self.w].is_zero() {
                continue;
            }
            let best = best.get_or_insert_with(|| self.tie(input, highest.clone()));
            // Dinkelbach's method: whatever wins at the best d so far ties at a smaller one.
            loop {
                // Of two vertices that tie, a fractional one teaches more, so ties are sought until one is found.
                let objectives = [&self.objective(input, &best.d0), &raise_w];
                let winner = self.simplex.maximize(&objectives[..1 + usize::from(is_integral(&best.vertex))])?;
                if winner[self.w].is_zero() {
                    break;
                }
                let found = self.tie(input, winner);
                if (&found.d0, is_integral(&found.vertex)) >= (&best.d0, is_integral(&best.vertex)) {
                    break;
                }
                *best = found;
            }
        }
        Ok(best)
    }

    fn tie(&self, input: usize, vertex: Point) -> Threshold {
        Threshold { d0: self.distance(input, &vertex) / &vertex[self.w], input, vertex }
    }

    /// For each input, the vertices that are optimal in turn as d grows from 0, after its own.
    pub fn rivals(&mut self) -> Result<Vec<Vec<Point>>> {
        let mut rivals = vec![Vec::new(); 1 << self.inputs];
        for input in self.all_inputs() {
            let mut winner = self.vertex_of(input)?;
            if winner[self.w].is_one() {
                continue;
            }
            let steering = self.objective(input, &Rational::ZERO);
            // Winners for larger d than that of `winner`, the nearest last.
            let mut later = vec![self.simplex.maximize(&[&vec![(self.w, Rational::ONE)], &steering])?];
            while let Some(next) = later.pop_if(|next| next[self.w] > winner[self.w]) {
                let loss = |point: &Point| self.distance(input, point) - self.distance(input, &winner);
                let d = loss(&next) / (&next[self.w] - &winner[self.w]);
                let between = self.simplex.maximize(&[&self.objective(input, &d)])?;
                let value = |point: &Point| &d * &point[self.w] - self.distance(input, point);
                if value(&between) > value(&next) {
                    later.extend([next, between]);
                } else {
                    rivals[input].push(next.clone());
                    winner = next;
                }
            }
        }
        Ok(rivals)
    }
}
