//! Assignment patterns, such as `'{a, b}` and `'{valid: 1, default: 0}`.

use circ2lp_circuit::Lit;
use circ2lp_source::counted;
use circ2lp_words::{Gates, select};

use super::Scope;
use super::operators::Operand;
use super::sizing::{Class, Tree, misplaced};
use super::types::TypeId;
use crate::files::Place;
use crate::verilog::syntax::{Name, Node, Operation};
use crate::verilog::{Fault, Outcome};

/// The members of a struct or the elements of an array, from left to right.
type Parts = Vec<(Option<Name>, TypeId)>;

impl Scope<'_> {
    fn parts(&self, ty: TypeId, place: Place) -> Outcome<Parts> {
        let (range, element) = self.types[ty].elements();
        self.budget.spend(range.width(), place)?;
        Ok(match self.types.members(ty) {
            [] => vec![(None, element); range.width()],
            [first, _, ..] if first.lowest == 0 => return Err(Fault::unsupported(place, "a pattern for a union")),
            members => members.iter().map(|member| (Some(member.name), member.ty)).collect(),
        })
    }

    /// Gives the operands of a pattern, of a key, or of a choice between patterns, their types.
    pub(super) fn propagate_in_pattern(&self, tree: &mut Tree<'_>, at: usize, operands: &[usize]) -> Outcome<()> {
        let Node { operation, place } = tree.nodes[at];
        let ty = tree.sizes[at].ty.ok_or_else(|| misplaced(Class::Pattern, place))?;
        let values = match operation {
            Operation::Conditional | Operation::Keyed(_) => {
                for &operand in &operands[usize::from(operation == Operation::Conditional)..] {
                    self.expect(&mut tree.sizes[operand], ty);
                }
                return Ok(());
            }
            Operation::RepeatedPattern(_) => &operands[1..],
            _ => operands,
        };
        let parts = self.parts(ty, place)?;
        for (position, &value) in values.iter().enumerate() {
            let part = match tree.nodes[value].operation {
                Operation::Keyed(Some(key)) => {
                    let missing = || Fault::new(place, format!("this type has no member `{}`", self.module.text(key)));
                    parts.iter().find(|(name, _)| *name == Some(key)).ok_or_else(missing)?.1
                }
                Operation::Keyed(None) => self.type_of_default(tree, value - 1, &parts),
                _ => parts.get(position).unwrap_or(&parts[0]).1,
            };
            self.expect(&mut tree.sizes[value], part);
        }
        Ok(())
    }

    /// A default is worked out once, for the widest part. A plain value goes to each word of an array.
    fn type_of_default(&self, tree: &Tree<'_>, value: usize, parts: &Parts) -> TypeId {
        let is_plain = matches!(tree.sizes[value].class, Class::Bits | Class::Real);
        let types = parts.iter().map(|&(_, ty)| if is_plain { self.types.word(ty) } else { ty });
        types.max_by_key(|&ty| self.types[ty].width).unwrap_or_default()
    }

    pub(super) fn pattern(&mut self, tree: &Tree<'_>, at: usize, operands: &mut [Operand]) -> Outcome<Vec<Lit>> {
        let (Node { operation, place }, ty) = (tree.nodes[at], tree.sizes[at].ty.unwrap_or_default());
        let mut roots = Vec::new();
        tree.operands(at, &mut roots);
        let key = |position: usize| match tree.nodes[roots[position]].operation {
            Operation::Keyed(key) => Some(key),
            _ => None,
        };
        let sources: Vec<usize> = match operation {
            Operation::Keyed(_) => return self.convert(operands[0].clone(), ty, place),
            Operation::Conditional => {
                let condition = self.scratch.any(&operands[0].bits);
                let then = self.convert(operands[1].clone(), ty, place)?;
                let otherwise = self.convert(operands[2].clone(), ty, place)?;
                return Ok(select(&mut self.scratch, condition, &then, &otherwise));
            }
            Operation::RepeatedPattern(count) => {
                let copies = operands[0].as_integer().unwrap_or(0).clamp(0, self.types[ty].width as i64 + 1) as usize;
                self.budget.spend(copies.saturating_mul(count as usize), place)?;
                (1..operands.len()).cycle().take(copies * count as usize).collect()
            }
            _ if (0..operands.len()).all(|position| key(position).is_none()) => (0..operands.len()).collect(),
            _ => {
                let with_key = |wanted| (0..roots.len()).find(|&position| key(position) == Some(wanted));
                let parts = self.parts(ty, place)?;
                self.budget.spend(parts.len().saturating_mul(roots.len()), place)?;
                parts.iter().filter_map(|&(name, _)| with_key(name).or_else(|| with_key(None))).collect()
            }
        };
        let parts = self.parts(ty, place)?;
        if sources.len() != parts.len() {
            let message = format!("this pattern gives {}, for {}", counted(sources.len(), "value"), parts.len());
            return Err(Fault::new(place, message));
        }
        let mut bits = Vec::new();
        for (&source, &(_, part)) in sources.iter().zip(&parts).rev() {
            let root = roots[source];
            let is_default = key(source) == Some(None);
            if is_default && tree.sizes[root - 1].class == Class::Bits {
                self.fill(&operands[source], tree.sizes[root - 1].ty, part, &mut bits, place)?;
            } else if tree.sizes[root].class == Class::Bits || tree.sizes[root].ty == Some(part) || !is_default {
                bits.extend(self.convert(operands[source].clone(), part, place)?);
            } else {
                return Err(Fault::unsupported(place, "a pattern as the default for members of several types"));
            }
        }
        Ok(bits)
    }

    /// Adds a default `value` for each word and member of a type, lowest first.
    fn fill(&self, value: &Operand, own: Option<TypeId>, ty: TypeId, bits: &mut Vec<Lit>, place: Place) -> Outcome<()> {
        let is_compound =
            self.types[ty].is_unpacked() || self.types.members(ty).first().is_some_and(|first| first.lowest > 0);
        if own == Some(ty) || !is_compound {
            bits.extend(&value.bits[..self.types[ty].width]);
            return Ok(());
        }
        self.parts(ty, place)?.into_iter().rev().try_for_each(|(_, part)| self.fill(value, own, part, bits, place))
    }
}
