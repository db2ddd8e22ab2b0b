//! The double description method: a cone's generators, kept up to date as half-spaces cut it.

use circ2lp_source::Result;
use dashu_int::IBig;

use crate::adjacency::Rays;
use crate::constraint::reduce;
use crate::limits::{Budget, admit_rays, arithmetic_steps};

/// An extreme ray.
pub(crate) struct Ray {
    pub(crate) vector: Vec<IBig>,
    /// One bit for each recorded cut, set if the ray lies on its boundary.
    pattern: Vec<u64>,
}

/// All sums of multiples of `lines` and non-negative multiples of `rays`.
pub(crate) struct Cone {
    pub(crate) lines: Vec<Vec<IBig>>,
    pub(crate) rays: Vec<Ray>,
    /// The cuts that have a bit in the patterns. One that removed nothing needs none.
    recorded: usize,
    /// The dimension of the space that the rays lie in.
    rank: usize,
}

impl Cone {
    /// The whole space.
    pub(crate) fn new(dimension: usize) -> Self {
        let unit = |axis| (0..dimension).map(|index| IBig::from(index == axis)).collect();
        Self { lines: (0..dimension).map(unit).collect(), rays: Vec::new(), recorded: 0, rank: 0 }
    }

    /// Keeps the part where `normal · y >= 0`, or `= 0` for an equation.
    pub(crate) fn cut(&mut self, normal: &[IBig], is_equation: bool, budget: &mut Budget) -> Result<()> {
        let terms: Vec<(usize, &IBig)> = normal.iter().enumerate().filter(|(_, value)| !value.is_zero()).collect();
        let height = |vector: &[IBig]| terms.iter().map(|&(index, value)| value * &vector[index]).sum::<IBig>();
        let heights: Vec<IBig> = self.rays.iter().map(|ray| height(&ray.vector)).collect();
        budget.spend(heights.iter().map(arithmetic_steps).sum::<usize>() * terms.len() / 4)?;

        if let Some(crossing) = self.lines.iter().position(|line| !height(line).is_zero()) {
            let mut line = self.lines.remove(crossing);
            if height(&line) < IBig::ZERO {
                for value in line.iter_mut() {
                    *value = -&*value;
                }
            }
            // Slide every other generator along that line, onto the boundary.
            let rise = height(&line);
            for vector in self.lines.iter_mut().chain(self.rays.iter_mut().map(|ray| &mut ray.vector)) {
                let own = height(vector);
                if !own.is_zero() {
                    *vector = eliminate(&line, &rise, vector, &own, budget)?;
                }
            }
            if !is_equation {
                self.add_half_line(line);
            }
            return Ok(());
        }

        let keeps = |height: &IBig| height.is_zero() || !is_equation && *height > IBig::ZERO;
        if heights.iter().all(keeps) {
            return Ok(());
        }
        let born = self.rays_on_boundary(&heights, budget)?;
        let old = std::mem::take(&mut self.rays).into_iter().zip(&heights).filter(|(_, height)| keeps(height));
        for (mut ray, on_boundary) in old.map(|(ray, height)| (ray, height.is_zero())).chain(born) {
            push_bit(&mut ray.pattern, self.recorded, on_boundary);
            self.rays.push(ray);
        }
        self.recorded += 1;
        Ok(())
    }

    /// Adds the half of a line that a cut left. The line lay on every earlier boundary.
    fn add_half_line(&mut self, vector: Vec<IBig>) {
        for ray in self.rays.iter_mut() {
            push_bit(&mut ray.pattern, self.recorded, true);
        }
        let mut pattern = Vec::new();
        for bit in 0..=self.recorded {
            push_bit(&mut pattern, bit, bit < self.recorded);
        }
        self.rays.push(Ray { vector, pattern });
        self.recorded += 1;
        self.rank += 1;
    }

    /// A new ray for each adjacent pair that the boundary separates.
    fn rays_on_boundary(&self, heights: &[IBig], budget: &mut Budget) -> Result<Vec<(Ray, bool)>> {
        let rays = Rays {
            patterns: self.rays.iter().map(|ray| ray.pattern.as_slice()).collect(),
            sides: heights.iter().map(|height| height.cmp(&IBig::ZERO)).collect(),
            rank: self.rank,
        };
        let staying = rays.sides.iter().filter(|side| side.is_ge()).count();
        let mut born = Vec::new();
        rays.for_each_crossing(budget, |high, low, budget| {
            let [above, below] = [&self.rays[high], &self.rays[low]];
            let vector = eliminate(&above.vector, &heights[high], &below.vector, &heights[low], budget)?;
            let pattern = above.pattern.iter().zip(&below.pattern).map(|(a, b)| a & b).collect();
            born.push((Ray { vector, pattern }, true));
            admit_rays(staying + born.len(), above.vector.len())
        })?;
        Ok(born)
    }
}

fn push_bit(pattern: &mut Vec<u64>, position: usize, value: bool) {
    pattern.resize(position / 64 + 1, 0);
    pattern[position / 64] |= u64::from(value) << (position % 64);
}

/// The vector of height 0 among positive multiples of `vector` plus multiples of `pivot`, whose height is positive.
fn eliminate(pivot: &[IBig], rise: &IBig, vector: &[IBig], height: &IBig, budget: &mut Budget) -> Result<Vec<IBig>> {
    let mut level: Vec<IBig> = vector.iter().zip(pivot).map(|(own, other)| own * rise - other * height).collect();
    budget.spend(level.iter().map(arithmetic_steps).sum())?;
    reduce(&mut level);
    Ok(level)
}
