//! Tables of constants: read-only memories, and `case` statements that only assign numbers.

use std::sync::Arc;

use bitvec::vec::BitVec;
use circ2lp_circuit::Lit;
use circ2lp_design::{Column, Table};
use circ2lp_words::Rom;

use super::Scope;
use super::operators::Operand;
use super::scratch::Scratch;
use crate::files::Place;
use crate::verilog::Outcome;
use crate::verilog::syntax::{Assignment, Item, Node, Operation};

const MOST_ADDRESS_BITS: usize = 20;

/// Several circuits are tried for a table, at about so many steps for each of its bits.
const STEPS_PER_BIT: usize = 24;

/// An index, as a function of the distinct signals in it.
pub struct Address {
    signals: Vec<Lit>,
    /// What each signal adds to the index when it is 1.
    weights: Vec<i64>,
    constant: i64,
}

impl Address {
    /// `None` if it has too many signals, or is too large a number.
    pub fn of(index: &Operand) -> Option<Self> {
        let mut address = Self { signals: Vec::new(), weights: Vec::new(), constant: 0 };
        for (position, &bit) in index.bits.iter().enumerate().filter(|&(_, &bit)| bit != Lit::FALSE) {
            if position >= 40 {
                return None;
            }
            let weight = if index.signed && position + 1 == index.bits.len() { -1 << position } else { 1 << position };
            match address.signals.iter().position(|&signal| signal == bit) {
                _ if bit == Lit::TRUE => address.constant += weight,
                Some(earlier) => address.weights[earlier] += weight,
                None => {
                    address.signals.push(bit);
                    address.weights.push(weight);
                }
            }
        }
        (address.signals.len() <= MOST_ADDRESS_BITS).then_some(address)
    }

    pub fn count(&self) -> usize {
        1 << self.signals.len()
    }

    /// The index when the signals spell `row`.
    pub fn value(&self, row: usize) -> i64 {
        let weights = self.weights.iter().enumerate().filter(|(position, _)| row >> position & 1 == 1);
        self.constant + weights.map(|(_, weight)| weight).sum::<i64>()
    }
}

pub struct Content {
    index: Vec<Lit>,
    columns: Vec<BitVec>,
}

impl Content {
    /// `entry` gives the bits of each row.
    pub fn new<I: Iterator<Item = bool>>(address: &Address, width: usize, entry: impl Fn(usize) -> I) -> Self {
        let mut columns = vec![BitVec::with_capacity(address.count()); width];
        for row in 0..address.count() {
            for (column, bit) in columns.iter_mut().zip(entry(row)) {
                column.push(bit);
            }
        }
        Self { index: address.signals.clone(), columns }
    }

    /// Records that some signals are the table's value.
    pub fn note(self, gates: &mut Scratch, values: &[Lit]) {
        let column = |(bits, &value)| Column { value, bits: Arc::new(bits) };
        gates.note_table(Table {
            index: self.index,
            columns: self.columns.into_iter().zip(values).map(column).collect(),
        });
    }
}

impl<'a> Scope<'a> {
    /// Those of the current frame. Numbers that `assign` puts into an array come first, so that reading it is a table.
    pub(super) fn items_in_order(&self) -> impl Iterator<Item = &'a Item> + use<'a> {
        let (module, items) = (self.module, &self.frames[self.frame].block.items);
        let is_entry = |item: &Item| {
            let Item::Assign(Assignment { target, value }) = *item else { return false };
            matches!(module.nodes_of(target), [Node { operation: Operation::Bit(..), .. }])
                && module.names_in(value).all(|name| self.is_parameter(name))
        };
        let is_first: Vec<bool> = if module.is_plain { Vec::new() } else { items.iter().map(is_entry).collect() };
        let first: Vec<&Item> =
            items.iter().zip(&is_first).filter_map(|(item, &is_first)| is_first.then_some(item)).collect();
        let others = items.iter().enumerate().filter(move |&(position, _)| is_first.get(position) != Some(&true));
        first.into_iter().chain(others.map(|(_, item)| item))
    }

    pub(super) fn read_table(&mut self, content: Content, place: Place) -> Outcome<Vec<Lit>> {
        let (rows, width) = (1 << content.index.len(), content.columns.len());
        self.budget.spend(width.saturating_mul(rows * STEPS_PER_BIT), place)?;
        let rom = Rom::new(rows, width, |row, position| content.columns[position][row]);
        let values = rom.read(&mut self.scratch, &content.index);
        content.note(&mut self.scratch, &values);
        Ok(values)
    }
}
