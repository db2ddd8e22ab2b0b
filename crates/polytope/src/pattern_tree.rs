//! Finding adjacent rays without trying every pair: the bit pattern trees of Terzer and Stelling.
//!
//! A ray's pattern is the set of half-spaces on whose boundary it lies. Each node of the tree
//! knows the union of the patterns below it, so a search skips the nodes that cannot match.

use std::ops::Range;

const LEAF_SIZE: usize = 8;
/// How many patterns are looked at to choose a node's splitting bit.
const SAMPLE_SIZE: usize = 32;

/// Patterns of equal length, each with its ray's number.
pub(crate) struct PatternTree<'a> {
    entries: Vec<(usize, &'a [u64])>,
    /// In preorder.
    nodes: Vec<Node>,
    /// `words` words for each node.
    unions: Vec<u64>,
    words: usize,
}

struct Node {
    entries: Range<usize>,
    /// The first node that is not below this one.
    next: usize,
}

impl<'a> PatternTree<'a> {
    pub(crate) fn new(entries: Vec<(usize, &'a [u64])>, steps: &mut usize) -> Self {
        let words = entries.first().map_or(0, |(_, pattern)| pattern.len());
        let mut tree = Self { entries, nodes: Vec::new(), unions: Vec::new(), words };
        tree.grow(0..tree.entries.len(), 0, steps);
        tree
    }

    fn grow(&mut self, range: Range<usize>, depth: usize, steps: &mut usize) {
        const MAX_DEPTH: usize = 64;
        let node = self.nodes.len();
        self.nodes.push(Node { entries: range.clone(), next: 0 });
        let entries = &mut self.entries[range.clone()];
        self.unions.extend((0..self.words).map(|word| entries.iter().fold(0, |all, entry| all | entry.1[word])));
        *steps += 2 * entries.len() * self.words;
        if entries.len() > LEAF_SIZE
            && depth < MAX_DEPTH
            && let Some(bit) = most_even_bit(entries, steps)
        {
            entries.sort_by_key(|(_, pattern)| !has_bit(pattern, bit));
            let middle = range.start + entries.partition_point(|(_, pattern)| has_bit(pattern, bit));
            self.grow(range.start..middle, depth + 1, steps);
            self.grow(middle..range.end, depth + 1, steps);
        }
        self.nodes[node].next = self.nodes.len();
    }

    /// Offers `stop_at` each ray whose pattern passes `test`, and tells whether it stopped at one.
    /// A superset of a pattern that passes must pass too.
    pub(crate) fn search(
        &self,
        test: impl Fn(&[u64]) -> bool,
        steps: &mut usize,
        mut stop_at: impl FnMut(usize) -> bool,
    ) -> bool {
        let mut index = 0;
        while let Some(node) = self.nodes.get(index) {
            *steps += self.words + 1;
            if !test(&self.unions[index * self.words..][..self.words]) {
                index = node.next;
                continue;
            }
            index += 1;
            if node.next == index {
                *steps += node.entries.len() * self.words;
                if self.entries[node.entries.clone()].iter().any(|&(ray, pattern)| test(pattern) && stop_at(ray)) {
                    return true;
                }
            }
        }
        false
    }
}

fn has_bit(pattern: &[u64], bit: usize) -> bool {
    pattern[bit / 64] >> (bit % 64) & 1 == 1
}

/// The bit that is set in nearest to half of a sample, unless the sample's patterns are all alike.
fn most_even_bit(entries: &[(usize, &[u64])], steps: &mut usize) -> Option<usize> {
    let sample = entries.iter().step_by(entries.len().div_ceil(SAMPLE_SIZE));
    let size = sample.len();
    let mut counts = vec![0usize; 64 * entries[0].1.len()];
    for (_, pattern) in sample {
        for (word, &(mut bits)) in pattern.iter().enumerate() {
            *steps += bits.count_ones() as usize;
            while bits != 0 {
                counts[64 * word + bits.trailing_zeros() as usize] += 1;
                bits &= bits - 1;
            }
        }
    }
    *steps += counts.len();
    let splitting = (0..counts.len()).filter(|&bit| (1..size).contains(&counts[bit]));
    splitting.min_by_key(|&bit| size.abs_diff(2 * counts[bit]))
}
