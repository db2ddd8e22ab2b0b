//! Expressions of single bits and bitwise operators, which are nearly all that a netlist has.
//!
//! They need no rules of width, and their gates stay as written.

use super::Scope;
use super::names::{Binding, Entity, Kind, ROOT};
use super::types::{Form, TypeId};
use crate::files::Place;
use crate::model::{Net, Term};
use crate::verilog::Outcome;
use crate::verilog::syntax::{Name, Node, Operation, Unary};

impl Scope<'_> {
    /// The name and the position of the one bit of a net that a node reads.
    #[inline(always)]
    fn net_bit(&self, operation: Operation) -> Option<(Name, usize)> {
        let name = operation.name()?;
        let entity = &self.entities[name.0 as usize];
        match operation {
            _ if !matches!(entity.kind, Kind::Net | Kind::Supply(_) | Kind::Undeclared) => None,
            Operation::Name(_) if entity.ty == TypeId::BIT || self.types[entity.ty].width == 1 => Some((name, 0)),
            Operation::Bit(_, index) => match self.types[entity.ty].form {
                Form::Array { range, element: TypeId::BIT, .. } => Some((name, range.position(index)?)),
                _ => None,
            },
            _ => None,
        }
    }

    #[inline]
    fn constant_bit(&self, operation: Operation) -> Option<bool> {
        let Operation::Literal(position) = operation else { return None };
        let literal = &self.module.literals[position as usize];
        literal.bit(0).value().filter(|_| literal.width == 1)
    }

    #[inline(always)]
    fn net_at(&mut self, node: &Node) -> Outcome<Option<Net>> {
        let Some((name, position)) = self.net_bit(node.operation) else { return Ok(None) };
        let entity = &self.entities[name.0 as usize];
        if entity.kind != Kind::Undeclared && self.nets[entity.first as usize + position] != Net::CONSTANT {
            return Ok(Some(self.nets[entity.first as usize + position]));
        }
        self.first_mention(name, position, node.place).map(Some)
    }

    #[inline(never)]
    fn first_mention(&mut self, name: Name, position: usize, place: Place) -> Outcome<Net> {
        let binding = match self.entities[name.0 as usize] {
            Entity { kind: Kind::Undeclared, .. } => self.binding(name, place)?,
            entity => Binding { frame: ROOT as u32, name, entity },
        };
        self.net(binding, position, place)
    }

    /// Whether names can mean nothing but what the module's own table says.
    #[inline]
    fn has_only_own_names(&self) -> bool {
        self.frame == ROOT && self.module.packages.is_empty()
    }

    #[inline]
    pub(super) fn single_net(&mut self, nodes: &[Node]) -> Outcome<Option<Net>> {
        match nodes {
            [only] if self.has_only_own_names() => self.net_at(only),
            _ => Ok(None),
        }
    }

    /// `None`, with nothing made, for any other kind of expression.
    #[inline]
    pub(super) fn single_bit(&mut self, nodes: &[Node]) -> Outcome<Option<Term>> {
        let is_simple = |operation| {
            matches!(operation, Operation::Run(..) | Operation::Unary(Unary::Complement | Unary::Not))
                || self.net_bit(operation).is_some()
                || self.constant_bit(operation).is_some()
        };
        if !self.has_only_own_names() || !nodes.iter().all(|node| is_simple(node.operation)) {
            return Ok(None);
        }
        for node in nodes {
            if let (Operation::Unary(_), Some(term)) = (node.operation, self.terms.last_mut()) {
                *term = !*term;
                continue;
            }
            let first = self.terms.len() - node.operation.operand_count();
            let term = match node.operation {
                Operation::Run(operator, _) => self.model.tree(operator, &mut self.terms[first..]),
                operation => match self.net_at(node)? {
                    Some(net) => net.into(),
                    None => Term::constant(self.constant_bit(operation) == Some(true)),
                },
            };
            self.terms.truncate(first);
            self.terms.push(term);
        }
        Ok(self.terms.pop())
    }
}
