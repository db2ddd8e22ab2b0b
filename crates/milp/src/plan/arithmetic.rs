//! When a signal is better defined as a digit of a word than by its gates.

use circ2lp_circuit::{Lit, Node};

use super::{Definition, Planner, Reads, WordSum};
use crate::words::{Digit, Word, selections};
use crate::{Form, Range, WEIGHT_BITS, power};

/// The half adders that a word must absorb for each of its signals that is read anyway. A lone adder has two for each
/// sum, and there the gates' rows are tighter than one equation.
const ADDERS_PER_SIGNAL: usize = 3;

/// A word may leave one carry uncancelled for so many half adders, and at most [`MOST_LOOSE_CARRIES`].
const ADDERS_PER_LOOSE_CARRY: usize = 8;
const MOST_LOOSE_CARRIES: usize = 2;

impl Planner<'_> {
    /// Claims the node if it is a digit of a word that is worth its equation.
    pub(super) fn try_word(&mut self, node: Node) {
        if !self.follows_adder[node.index()] || self.words.work() > self.most_work {
            return;
        }
        // The highest bits of a sum that is wider than its values are constant.
        let alone = self.words.word(&[node.lit()]);
        if alone.exact.terms.is_empty() {
            self.push_word(alone.digits, vec![Some(node.lit())], &alone.exact, false);
            return;
        }
        if let Some(word) = self.bus_word(node) {
            self.claim_if_worthwhile(node, word);
        }
        if !self.claimed[node.index()] {
            let word = self.words.word_below(node.lit());
            if word.digits.len() > 1 && !self.only_guards_comparison(node) {
                self.claim_if_worthwhile(node, word);
            }
        }
    }

    /// The word of the node's output bus, up to its highest bit that is needed. Each bus is tried once.
    fn bus_word(&mut self, node: Node) -> Option<Word> {
        let bits = std::mem::take(&mut self.buses[*self.bus_of.get(&node)?]);
        let highest = bits.iter().rposition(|bit| self.reached[bit.node().index()])?;
        Some(self.words.word(&bits[..=highest]))
    }

    /// Whether a gate joins a whole comparison to something else. It would pass for one more digit of that.
    fn only_guards_comparison(&self, node: Node) -> bool {
        let Some(gate) = self.circuit.gate(node).filter(|_| self.words.is_atom(node) && !self.words.is_carry(node))
        else {
            return false;
        };
        let inner = self.words.word_below(gate.fanins[0].max(gate.fanins[1]));
        let is_whole = inner.modular().range_on_bits().high < power(inner.digits.len());
        is_whole && inner.digits.len() > 2 && self.loose_carries(&inner.exact) == 0
    }

    /// Those that are the sum of a half adder.
    pub(super) fn sums_among(&self, nodes: &[Node]) -> Vec<Node> {
        nodes.iter().copied().filter(|&node| self.words.is_sum(node)).collect()
    }

    /// The carries that a normal form is left with, apart from those that make up a selection.
    pub(super) fn loose_carries(&self, form: &Form) -> usize {
        if !form.terms.keys().any(|&node| self.words.is_carry(node)) {
            return 0;
        }
        let (selections, mut rest) = selections(self.words, form, WEIGHT_BITS - 1);
        for selection in selections {
            rest.terms.remove(&selection.selector);
        }
        rest.terms.keys().filter(|&&node| self.words.is_carry(node)).count()
    }

    /// Whether a normal form has few carries left for the half adders that it has absorbed.
    pub(super) fn is_tidy(&self, form: &Form, adders: usize) -> bool {
        self.loose_carries(form) <= MOST_LOOSE_CARRIES.min(adders / ADDERS_PER_LOOSE_CARRY)
    }

    fn claim_if_worthwhile(&mut self, node: Node, word: Word) {
        let absorbed = self.sums_among(&word.replaced);
        let adders = absorbed.len() + word.sum_digits;
        if adders < 2 * ADDERS_PER_SIGNAL {
            return;
        }
        let modular = self.words.folded(word.modular(), &word.replaced);
        if modular.terms.keys().any(|&atom| atom >= node) {
            return;
        }
        if !self.is_tidy(&modular, adders) {
            return;
        }
        let signals = self.signals(&word);
        let is_read = |node: &Node| self.reached[node.index()] && self.plan.known[node.index()].is_none();
        let mut read: Vec<Node> =
            signals.iter().flatten().map(|lit| lit.node()).chain(absorbed).filter(is_read).collect();
        read.sort_unstable();
        read.dedup();
        let is_digit = signals.iter().flatten().any(|signal| signal.node() == node);
        if adders >= ADDERS_PER_SIGNAL * (read.len() + 1) && is_digit {
            self.push_word(word.digits, signals, &modular, false);
        }
    }

    /// For each digit, the signal that is most likely to be read.
    pub(super) fn signals(&self, word: &Word) -> Vec<Option<Lit>> {
        let likeliest = |&digit: &Digit| {
            let live = self.words.signals_of(digit).into_iter().filter(|lit| self.is_live[lit.node().index()]);
            live.max_by_key(|lit| (self.reached[lit.node().index()], *lit)).or(match digit {
                Digit::Signal(lit) => Some(lit),
                Digit::Sum { .. } => None,
            })
        };
        word.digits.iter().map(likeliest).collect()
    }

    /// Adds a word that equals a form modulo its width, and gives its position among the numbers.
    pub(super) fn push_word(
        &mut self,
        digits: Vec<Digit>,
        signals: Vec<Option<Lit>>,
        modular: &Form,
        is_read: bool,
    ) -> usize {
        let width = digits.len();
        let sum = self.sum_of_atoms(modular);
        for node in Reads::of_sum(&sum, &self.reads).determined(&signals) {
            self.claimed.set(node.index(), true);
        }
        let wraps = self.plan.range(&sum).shifted_down(width);
        let sum = sum.offset(-(&wraps.low << width));
        let range = if wraps.span().is_zero() { self.plan.range(&sum) } else { Range::unsigned(width) };
        self.push_number(range, Definition::Word(WordSum { sum, digits, signals, is_read }))
    }
}
