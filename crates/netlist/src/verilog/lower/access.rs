//! Reading and assigning variables.

use circ2lp_circuit::Lit;
use circ2lp_words::Gates;

use super::Scope;
use super::names::{Binding, Kind};
use super::process::Timing;
use super::select::{Selection, Span};
use super::sizing::{Class, Tree};
use super::state::{Entry, Key, Layer};
use super::types::TypeId;
use crate::cells::{Bit, Direction};
use crate::files::Place;
use crate::model::{Driver, Net, Unknown};
use crate::verilog::syntax::{Node, Operation};
use crate::verilog::{Fault, Outcome};

/// The left side of an assignment.
pub struct Destination {
    /// The parts of a concatenation, from left to right.
    pub pieces: Vec<Piece>,
    pub ty: TypeId,
}

/// One variable, or a select of it.
pub struct Piece {
    pub binding: Binding,
    /// Where it may lie, each with the condition that it does.
    pub spans: Vec<(Lit, Span)>,
    pub width: usize,
    pub place: Place,
}

impl Scope<'_> {
    /// Bits outside the variable are x. One that `is_sampled` has the value from before the running block.
    pub(super) fn read(&mut self, binding: Binding, span: Span, is_sampled: bool, place: Place) -> Outcome<Vec<Lit>> {
        let (mut bits, mut is_forwarded) = (Vec::with_capacity(span.width), false);
        for position in span.positions() {
            let Some(position) = position else {
                bits.push(self.scratch.unknown(Unknown::OutOfRange, place));
                continue;
            };
            if binding.entity.kind == Kind::Parameter {
                bits.push(self.scratch.signal(self.constants[binding.entity.first as usize + position], place));
                continue;
            }
            let key = self.key(binding, position, true);
            let entry = if is_sampled && key.layer == Layer::Now { Entry::UNWRITTEN } else { self.state.get(key) };
            is_forwarded |= entry.written != Lit::FALSE;
            bits.push(match self.is_written_here(entry.written, binding) {
                true => entry.value,
                false => {
                    let old = self.old_value(binding, position, entry.written == Lit::FALSE, place)?;
                    self.scratch.mux(entry.written, entry.value, old)
                }
            });
        }
        if let (true, Kind::Net, Some(process)) = (is_forwarded, binding.entity.kind, &mut self.process) {
            process.note_forwarded(binding);
        }
        Ok(bits)
    }

    /// Whether a condition follows from that of the running statement.
    fn is_written_here(&mut self, written: Lit, binding: Binding) -> bool {
        if let Some(constant) = written.as_constant() {
            return constant;
        }
        // A memory keeps its old words in any case.
        if self.types[binding.entity.ty].is_unpacked() && self.timing() == Some(Timing::Clocked) {
            return false;
        }
        let implied = self.scratch.or(!self.activation.path, written);
        self.scratch.always_holds(implied, &[])
    }

    fn old_value(&mut self, binding: Binding, position: usize, is_untouched: bool, place: Place) -> Outcome<Lit> {
        if binding.entity.kind == Kind::Local {
            if is_untouched && self.activation.is_in_static_routine() {
                let name = self.module.text(binding.name);
                let message = format!(
                    "`{name}` is read before this call assigns it; a simulator keeps the last call's value, but here it is x"
                );
                self.budget.spend(message.len() / 16, place)?;
                self.warn(&message, place);
            }
            return Ok(self.scratch.signal(Bit::X, place));
        }
        if self
            .process
            .as_ref()
            .is_some_and(|process| process.timing == Timing::Initial && !process.checks.is_in_property)
            && let Some(bit) = self.start_of(binding, position)
        {
            return Ok(self.scratch.signal(bit, place));
        }
        let net = self.net(binding, position, place)?;
        if let Driver::Alias(source) = *self.model.driver(net)
            && source.as_constant().is_some()
            && self.types[binding.entity.ty].is_unpacked()
        {
            return Ok(source);
        }
        if let Some(process) = &mut self.process {
            process.note_read(net, is_untouched, place);
        }
        Ok(net.lit())
    }

    pub(super) fn key(&self, binding: Binding, position: usize, is_blocking: bool) -> Key {
        let slot = binding.entity.first + position as u32;
        match binding.entity.kind {
            Kind::Local => Key { layer: Layer::Local, slot: self.activation.base as u32 + slot },
            _ if is_blocking => Key { layer: Layer::Now, slot },
            _ => Key { layer: Layer::Later, slot },
        }
    }

    pub(super) fn destination(&mut self, nodes: &[Node]) -> Outcome<Destination> {
        let mut tree = self.tree(nodes)?;
        let root = tree.sizes[tree.root()];
        let (mut waiting, mut operands, mut pieces) = (vec![tree.root()], Vec::new(), Vec::new());
        while let Some(at) = waiting.pop() {
            tree.operands(at, &mut operands);
            self.budget.spend(4, nodes[at].place)?;
            match nodes[at].operation {
                Operation::Concatenate(_) => waiting.extend(operands.iter().rev()),
                Operation::Replicate if tree.sizes[at].width == 0 => {}
                Operation::Replicate => {
                    waiting
                        .extend(std::iter::repeat_n(operands[1], tree.sizes[at].width / tree.sizes[operands[1]].width));
                }
                _ => pieces.push(self.piece(&mut tree, at)?),
            }
        }
        Ok(Destination { pieces, ty: self.type_of(&root) })
    }

    fn piece(&mut self, tree: &mut Tree<'_>, root: usize) -> Outcome<Piece> {
        let (mut at, mut selects, mut operands) = (root, Vec::new(), Vec::new());
        while tree.sizes[at].binding.is_none() && tree.nodes[at].operation.selects() {
            selects.push(at);
            tree.operands(at, &mut operands);
            at = operands[0];
        }
        let Node { operation, place } = tree.nodes[at];
        let is_assignable =
            |binding: &Binding| matches!(binding.entity.kind, Kind::Net | Kind::Supply(_) | Kind::Local);
        let Some(binding) =
            tree.sizes[at].binding.filter(is_assignable).filter(|_| tree.sizes[at].class != Class::Block)
        else {
            return Err(Fault::new(place, "only a net, a select or a concatenation of those can be driven"));
        };
        let mut spans = vec![(Lit::TRUE, self.span_of_name(operation, binding))];
        for &at in selects.iter().rev() {
            tree.operands(at, &mut operands);
            let indices = operands[1..].iter().map(|&index| self.evaluate(tree, index)).collect::<Outcome<Vec<_>>>()?;
            let (placements, width) = match self.selection(tree, at, &indices)? {
                Selection::Fixed { offset, width } => (vec![(Lit::TRUE, offset)], width),
                Selection::Variable(window) => (window.placements(&mut self.scratch), window.width()),
            };
            self.budget.spend(2 * spans.len().saturating_mul(placements.len()), place)?;
            let mut narrower = Vec::new();
            for (outer, span) in spans {
                narrower.extend(
                    placements
                        .iter()
                        .map(|&(inner, offset)| (self.scratch.and(outer, inner), span.narrowed(offset, width))),
                );
            }
            spans = narrower;
        }
        Ok(Piece { binding, spans, width: tree.sizes[root].width, place })
    }

    /// The nets that a continuous assignment or an output drives, lowest first, and their type.
    pub(super) fn targets(&mut self, nodes: &[Node]) -> Outcome<(Vec<Net>, TypeId)> {
        if let Some(net) = self.single_net(nodes)? {
            return Ok((vec![net], TypeId::BIT));
        }
        let Destination { pieces, ty } = self.destination(nodes)?;
        let mut parts = Vec::new();
        for Piece { binding, spans, place, .. } in pieces {
            let ([(Lit::TRUE, span)], Kind::Net | Kind::Supply(_)) = (&spans[..], binding.entity.kind) else {
                return Err(Fault::new(place, "only procedural code can assign to a variable select"));
            };
            self.budget.spend(span.width, place)?;
            let outside = || Fault::new(place, "this drives a bit outside a vector's range");
            let nets = span.positions().map(|position| self.net(binding, position.ok_or_else(outside)?, place));
            parts.push(nets.collect::<Outcome<Vec<Net>>>()?);
        }
        Ok((parts.into_iter().rev().flatten().collect(), ty))
    }

    /// Makes the nets of a destination now, as a plain module does.
    pub(super) fn mention(&mut self, destination: &Destination) -> Outcome<()> {
        for piece in &destination.pieces {
            for position in piece.spans.iter().flat_map(|(_, span)| span.positions()).flatten() {
                self.budget.spend(1, piece.place)?;
                self.net(piece.binding, position, piece.place)?;
            }
        }
        Ok(())
    }

    /// A procedural assignment. Bits outside a variable go nowhere.
    pub(super) fn store(&mut self, destination: &Destination, mut bits: &[Lit], is_blocking: bool) -> Outcome<()> {
        for piece in destination.pieces.iter().rev() {
            let (own, higher) = bits.split_at(piece.width);
            bits = higher;
            self.check_assignable(piece, is_blocking)?;
            self.warn_if_started_once(piece);
            for &(when, span) in &piece.spans {
                self.budget.spend(2 * span.width, piece.place)?;
                for (position, &value) in span.positions().zip(own) {
                    if let Some(position) = position {
                        self.store_bit(piece, position, Entry { value, written: when }, is_blocking);
                    }
                }
            }
        }
        Ok(())
    }

    fn check_assignable(&self, piece: &Piece, is_blocking: bool) -> Outcome<()> {
        let (entity, name) = (piece.binding.entity, self.module.text(piece.binding.name));
        if !is_blocking && (entity.kind == Kind::Local || self.activation.is_in_expression) {
            let what = format!("a non-blocking assignment to `{name}` in a function, or to a task's own variable");
            return Err(Fault::unsupported(piece.place, &what));
        }
        if entity.kind != Kind::Local && entity.direction == Some(Direction::Input) && !self.module.is_plain {
            return Err(Fault::new(piece.place, format!("`{name}` is an input, and cannot be assigned")));
        }
        Ok(())
    }

    fn warn_if_started_once(&mut self, &Piece { binding, place, .. }: &Piece) {
        if binding.entity.kind == Kind::Local && self.started_once.remove(&(binding.frame as usize, binding.name)) {
            let name = self.module.text(binding.name);
            let message = format!(
                "`{name}` is static, so a simulator gives it its first value only once; as in synthesis, each call does"
            );
            self.budget.record(message.len() / 16);
            self.warn(&message, place);
        }
    }

    fn store_bit(&mut self, piece: &Piece, position: usize, new: Entry, is_blocking: bool) {
        let is_plain = self.module.is_plain;
        let key = self.key(piece.binding, position, is_blocking && !is_plain);
        if key.layer != Layer::Local {
            let net = self.nets[key.slot as usize];
            if self.keeps_value(key, net, new.value) {
                return;
            }
            if self.activation.is_in_expression {
                self.borrowed.entry(piece.binding.entity.first).or_insert((piece.binding, piece.place));
            } else if let Some(process) = self.process.as_mut().filter(|_| self.state.get(key).written == Lit::FALSE)
                && process.note_assigned(piece.binding, position, key, piece.place)
                && is_plain
            {
                self.state.prime(key, net.lit());
            }
        }
        let entry = self.state.get(key).overwritten(new, is_plain, &mut self.scratch);
        self.state.set(key, entry);
    }

    /// Whether an assignment without a clock is `q = q`, which is how a latch is told to hold.
    fn keeps_value(&mut self, key: Key, net: Net, value: Lit) -> bool {
        if self.timing() != Some(Timing::Combinational) || net == Net::CONSTANT {
            return false;
        }
        match self.state.get(key) {
            Entry { written: Lit::FALSE, .. } => value == net.lit(),
            Entry { written: Lit::TRUE, .. } => false,
            old => key.layer == Layer::Now && value == self.scratch.mux(old.written, old.value, net.lit()),
        }
    }
}
