//! Redefining a gate by columns that are there anyway, whether or not they are in its cone.

use circ2lp_aig::{WindowLimits, Windows};
use circ2lp_circuit::{Circuit, Node};

use crate::MAX_VOLUME;
use crate::block::{Block, Definition, most_rows};
use crate::candidate::{Candidate, MAX_NODES, Source};
use crate::divisors::{self, Divisor, MAX_DIVISORS};
use crate::usage::{Auction, Usage};

const WINDOW: WindowLimits = WindowLimits { volume: MAX_VOLUME, growth: 32, nodes: 100, fanouts: 24 };

pub struct Resubstitution<'a> {
    windows: Windows<'a, 4>,
    divisors: Vec<Divisor>,
}

impl<'a> Resubstitution<'a> {
    /// `order` lists the gates by their `ranks`. A gate's operands will have lower ranks.
    pub fn new(circuit: &'a Circuit, order: &[Node], ranks: &'a [u32]) -> Self {
        Self { windows: Windows::new(circuit, order, ranks, WINDOW), divisors: Vec::new() }
    }

    /// Gives a gate that is in use a cheaper block if it finds one, and adds that to `ready`.
    pub fn improve(&mut self, root: Node, usage: &mut Usage, ready: &mut Vec<Block>) {
        if !usage.in_use(root) {
            return;
        }
        let current = *usage.chosen(root);
        let cut = match current.source {
            Source::Cut { .. } => &current.nodes[..],
            Source::Ready(position) => &ready[position as usize].leaves,
        };
        let Some(window) = self.windows.around(root, cut) else { return };
        usage.reconsider(root, |auction| {
            auction.offer(&current);
            let mut offer = |auction: &mut Auction<'_>, definition: Option<Definition>| {
                let Some(definition) = definition.filter(|found| found.operands().len() <= MAX_NODES) else { return };
                let block = Block { root, leaves: window.leaves.into(), definition };
                if auction.offer(&Candidate::ready(&block, ready.len())) {
                    ready.push(block);
                }
            };
            // First with the gate's own operands, then without those that only it needs.
            let mut tried = usize::MAX;
            for with_own in [true, false] {
                let usable =
                    |node: Node| auction.is_free(node) || with_own && current.operands().any(|own| own == node);
                self.divisors.clear();
                self.divisors.extend(window.nodes.iter().filter(|divisor| usable(divisor.0)).take(MAX_DIVISORS));
                if self.divisors.len() == std::mem::replace(&mut tried, self.divisors.len()) {
                    break;
                }
                offer(auction, divisors::equation(window.root, &self.divisors));
                let rows = most_rows(auction.least());
                if rows >= 2 {
                    offer(auction, divisors::cubes(window.root, &self.divisors, rows));
                }
            }
        });
    }
}
