//! Reading constants at indices that depend on the input.

use circ2lp_circuit::Lit;
use circ2lp_words::Bounded;

use super::{Logic, Value};
use crate::interval::Interval;

/// One index, as far as it matters within its dimension.
struct Index {
    bits: Vec<Lit>,
    /// The last position that it can name.
    last: usize,
    length: usize,
}

impl Index {
    /// The position that the lowest bits of `address` name, which are taken from it, and whether it can occur.
    fn position(&self, address: &mut usize) -> (usize, bool) {
        let mut position = 0;
        for (at, bit) in self.bits.iter().enumerate() {
            let value = bit.as_constant().unwrap_or_else(|| std::mem::replace(address, *address >> 1) & 1 == 1);
            position |= usize::from(value) << at;
        }
        // Where any entry will do, repeating another makes the highest bit needless.
        if position <= self.last { (position, true) } else { (position - (1 << position.ilog2()), false) }
    }
}

impl Logic {
    /// Reads a table as a ROM that only the open bits of the indices address. `entry` takes a row-major offset, and
    /// the result is `None` if it gives that for any entry that could be meant.
    pub fn look_up(
        &mut self,
        dimensions: &[usize],
        indices: &[Value],
        entry: impl Fn(usize) -> Option<i128>,
    ) -> Option<Value> {
        if dimensions.contains(&0) {
            return Some(Value::Known(0));
        }
        let innermost_first = indices.iter().zip(dimensions).rev().map(|(index, &length)| {
            let last = index.values().high.clamp(0, length as i128 - 1);
            Index { bits: index.resized(Interval::point(last).width()), last: last as usize, length }
        });
        let indices: Vec<Index> = innermost_first.collect();
        let address: Vec<Lit> =
            indices.iter().flat_map(|index| &index.bits).copied().filter(|bit| bit.as_constant().is_none()).collect();
        let (mut entries, mut needed) = (Vec::new(), 1);
        for mut rest in 0..1_usize << address.len() {
            let (mut offset, mut stride, mut occurs) = (0, 1, true);
            for index in &indices {
                let (position, is_inside) = index.position(&mut rest);
                (offset, stride, occurs) = (offset + position * stride, stride * index.length, occurs && is_inside);
            }
            entries.push(entry(offset)?);
            if occurs {
                needed = entries.len();
            }
        }
        entries.truncate(needed);
        let values = entries.iter().copied().map(Interval::point).reduce(Interval::hull)?;
        if let Some(only) = values.as_point() {
            return Some(Value::Known(only));
        }
        let bits = self.rom(entries, values.width()).read(self, &address);
        Some(Value::new(values, |position| bits[position]))
    }
}
