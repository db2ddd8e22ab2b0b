//! Selects of bits, words and members, by constant and by variable indices.

use circ2lp_circuit::Lit;
use circ2lp_words::{Gates, Integer, Signedness, decode};

use super::Scope;
use super::names::Binding;
use super::operators::{self, Operand};
use super::sizing::Tree;
use super::tables::{Address, Content};
use super::types::Range;
use crate::files::Place;
use crate::model::Unknown;
use crate::verilog::syntax::{Node, Operation, Select};
use crate::verilog::{Fault, Outcome};

/// Exact bounds on a wider index would take too long to work out.
const WIDEST_INDEX: usize = 1024;

/// Some bits of a variable, of which those outside `valid` do not exist.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    lowest: i64,
    pub width: usize,
    valid: [i64; 2],
}

impl Span {
    pub fn whole(width: usize) -> Self {
        Self { lowest: 0, width, valid: [0, width as i64] }
    }

    pub fn narrowed(self, offset: i64, width: usize) -> Self {
        let valid = [self.valid[0].max(self.lowest), self.valid[1].min(self.lowest + self.width as i64)];
        // Far outside is as good as any other place outside, and safe to add to.
        Self { lowest: (self.lowest + offset).clamp(-1 << 40, 1 << 40), width, valid }
    }

    /// Of each bit in turn, in the variable.
    pub fn positions(self) -> impl Iterator<Item = Option<usize>> {
        let is_valid = move |position: &i64| (self.valid[0]..self.valid[1]).contains(position);
        (self.lowest..).take(self.width).map(move |position| Some(position).filter(is_valid).map(|at| at as usize))
    }
}

/// A part of a variable that is not read yet.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub binding: Binding,
    pub span: Span,
}

/// What a select takes from its base.
pub enum Selection<'o> {
    Fixed { offset: i64, width: usize },
    Variable(Window<'o>),
}

/// Some neighbouring elements, from a variable index on.
pub struct Window<'o> {
    index: &'o Operand,
    range: Range,
    /// The width of an element.
    stride: usize,
    count: usize,
    /// Leads from the index to that of the least significant element.
    skew: i64,
    is_packed: bool,
}

impl Window<'_> {
    pub fn width(&self) -> usize {
        self.count * self.stride
    }

    fn integer(&self) -> Integer {
        Integer::from_bits(&self.index.bits, Signedness::of(self.index.signed))
    }

    /// Each offset at which some of the window lies within the base, with the condition that it is there.
    pub fn placements(&self, gates: &mut impl Gates) -> Vec<(Lit, i64)> {
        let overhang = self.count as i64 - 1;
        let low = i64::from(self.range.low()) - self.skew - if self.range.ascends() { 0 } else { overhang };
        let count = self.range.width() + self.count - 1;
        let index = self.integer();
        // Decoding a few numbers too many costs less than subtracting.
        let start = if index.is_negative() == Lit::FALSE && low <= count as i64 { 0 } else { low };
        let index = index.subtract(gates, &Integer::constant(start));
        let lines = decode(gates, index.bits(), (low + count as i64 - start).max(0) as usize);
        let placement = |(value, line): (i64, Lit)| {
            (gates.and(line, !index.is_negative()), self.range.offset(value + self.skew) * self.stride as i64)
        };
        (start..)
            .zip(lines)
            .filter(|&(value, _)| value >= low)
            .map(placement)
            .filter(|&(line, _)| line != Lit::FALSE)
            .collect()
    }

    fn may_miss(&self) -> bool {
        let index = self.integer();
        let last = self.skew + if self.range.ascends() { 1 - self.count as i64 } else { self.count as i64 - 1 };
        index.low() + self.skew.min(last) < self.range.low().into()
            || index.high() + self.skew.max(last) > self.range.high().into()
    }
}

impl Scope<'_> {
    /// `indices` are the values of the node's operands after the first.
    pub(super) fn selection<'o>(
        &mut self,
        tree: &Tree<'_>,
        at: usize,
        indices: &'o [Operand],
    ) -> Outcome<Selection<'o>> {
        let (Node { operation, place }, mut roots) = (tree.nodes[at], Vec::new());
        tree.operands(at, &mut roots);
        let ty = self.type_of(&tree.sizes[roots[0]]);
        let kind = match operation {
            Operation::Select(kind) => kind,
            _ => {
                let member = self.types.members(ty).iter().find(|member| operation == Operation::Member(member.name));
                let member = member.expect("sizing has found the member");
                return Ok(Selection::Fixed { offset: member.lowest as i64, width: self.types[member.ty].width });
            }
        };
        let (range, element) = self.types[ty].elements();
        // Sizing has made sure of these constants.
        let number = |operand: usize| indices[operand].as_integer().unwrap_or(0);
        let (index, count, skew) = match kind {
            Select::Index => (&indices[0], 1, 0),
            Select::Range => (&indices[1], number(0).abs_diff(number(1)) as i64 + 1, 0),
            Select::Up => (&indices[0], number(1), if range.ascends() { number(1) - 1 } else { 0 }),
            Select::Down => (&indices[0], number(1), if range.ascends() { 0 } else { 1 - number(1) }),
        };
        let (stride, count) = (self.types[element].width, count as usize);
        if let Some(index) = index.as_integer() {
            return Ok(Selection::Fixed { offset: range.offset(index + skew) * stride as i64, width: count * stride });
        }
        if index.bits.len() > WIDEST_INDEX {
            return Err(Fault::limit(place, format!("this index passes the limit of {WIDEST_INDEX} bits")));
        }
        self.budget.spend(self.types[ty].width + 16 * index.bits.len(), place)?;
        Ok(Selection::Variable(Window { index, range, stride, count, skew, is_packed: !self.types[ty].is_unpacked() }))
    }

    #[inline(never)]
    pub(super) fn select(&mut self, tree: &Tree<'_>, at: usize, operands: &mut [Operand]) -> Outcome<Operand> {
        let (place, mut base) = (tree.nodes[at].place, std::mem::take(&mut operands[0]));
        let bits = match (self.selection(tree, at, &operands[1..])?, &mut base.part) {
            (Selection::Fixed { offset, width }, Some(part)) => {
                part.span = part.span.narrowed(offset, width);
                return Ok(base);
            }
            (Selection::Fixed { offset, width }, None) => {
                let positions = Span::whole(base.bits.len()).narrowed(offset, width).positions();
                positions
                    .map(|at| at.map_or_else(|| self.scratch.unknown(Unknown::OutOfRange, place), |at| base.bits[at]))
                    .collect()
            }
            (Selection::Variable(window), Some(part)) => {
                let whole = self.read(part.binding, part.span, tree.sizes[at].is_sampled, place)?;
                self.look_through(&window, whole, place)?
            }
            (Selection::Variable(window), None) => self.look_through(&window, base.bits, place)?,
        };
        Ok(Operand::new(bits, false))
    }

    /// What a window shows of some constants for each index, unless most indices lie outside.
    fn content(&self, window: &Window<'_>, constants: Option<&[bool]>, place: Place) -> Outcome<Option<Content>> {
        let address = Address::of(window.index).filter(|address| address.count() <= 4 * window.range.width());
        let Some((constants, address)) = constants.zip(address) else { return Ok(None) };
        self.budget.spend(address.count().saturating_mul(window.width()), place)?;
        let entry = |row| {
            let offset = window.range.offset(address.value(row) + window.skew) * window.stride as i64;
            let span = Span::whole(constants.len()).narrowed(offset, window.width());
            span.positions().map(|at| at.is_some_and(|at| constants[at]))
        };
        Ok(Some(Content::new(&address, window.width(), entry)))
    }

    /// Bits outside the `whole` are 0.
    fn look_through(&mut self, window: &Window<'_>, whole: Vec<Lit>, place: Place) -> Outcome<Vec<Lit>> {
        if window.may_miss() {
            self.warn("this select can reach outside its vector, which gives x in Verilog; here it gives 0", place);
        }
        let Window { index, range, stride, count, skew, is_packed } = *window;
        let constants = self.scratch.constants(&whole).filter(|_| !self.scratch.has_unknown(&index.bits));
        if stride == 1 && is_packed {
            let gates = &mut self.scratch;
            let bits = operators::window(gates, whole, &window.integer(), range.ascends(), range.offset(skew), count);
            if let Some(table) = self.content(window, constants.as_deref(), place)? {
                table.note(&mut self.scratch, &bits);
            }
            return Ok(bits);
        }
        // An index's high bits often only tell whether it is in range.
        let (mut low, mut is_inside) = (index.clone(), Lit::TRUE);
        let needed = (i32::BITS - range.high().leading_zeros()).max(1) as usize;
        if constants.is_some() && count == 1 && range.low() >= 0 && needed < index.bits.len() {
            (low.signed, is_inside) = (false, !self.scratch.any(&low.bits.split_off(needed)));
        }
        if let Some(table) = self.content(&Window { index: &low, ..*window }, constants.as_deref(), place)? {
            let bits = self.read_table(table, place)?;
            return Ok(bits.into_iter().map(|bit| self.scratch.and(bit, is_inside)).collect());
        }
        let gates = &mut self.scratch;
        let mut columns = vec![Vec::new(); window.width()];
        for (line, offset) in window.placements(gates) {
            self.budget.spend(window.width(), place)?;
            for (column, at) in
                columns.iter_mut().zip(Span::whole(whole.len()).narrowed(offset, window.width()).positions())
            {
                column.extend(at.map(|at| gates.and(line, whole[at])));
            }
        }
        Ok(columns.iter().map(|hits| gates.any(hits)).collect())
    }
}
