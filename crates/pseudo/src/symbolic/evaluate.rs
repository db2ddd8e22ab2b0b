//! Evaluating a term over a symbolic memory.

use circ2lp_circuit::Lit;
use circ2lp_words::{Bounded, Gates};

use super::{Logic, Value};
use crate::code::{Node, Place, Storage, Term, Variable};

/// Where variables get their values.
pub trait Memory {
    /// A scalar or an element. An index can pass its dimension only in a run that faults.
    fn read(&mut self, logic: &mut Logic, variable: usize, indices: &[Value]) -> Value;
}

pub struct Evaluator<'a, M> {
    logic: &'a mut Logic,
    memory: M,
    /// The conditions under which the current part of the term is evaluated at all.
    context: Vec<Lit>,
    /// Whether anything evaluated so far faults. What follows a fault may have any value.
    pub fault: Lit,
}

impl<'a, M: Memory> Evaluator<'a, M> {
    pub fn new(logic: &'a mut Logic, memory: M) -> Self {
        Self { logic, memory, context: Vec::new(), fault: Lit::FALSE }
    }

    pub fn indices(&mut self, place: &Place) -> Vec<Value> {
        place.indices.iter().map(|index| self.value(index)).collect()
    }

    /// The value that a variable keeps when it is assigned a term.
    pub fn stored(&mut self, variable: &Variable, term: &Term) -> Value {
        let value = self.value(term);
        match variable.storage {
            Storage::Exact => value.within(variable.values).unwrap_or(Value::Known(variable.values.low)),
            Storage::Bit | Storage::Wrapping => value.wrapped(variable.values),
        }
    }

    pub fn value(&mut self, term: &Term) -> Value {
        match &*term.node {
            Node::Constant(value) => Value::Known(*value),
            Node::Read(place) => {
                let indices = self.indices(place);
                self.memory.read(self.logic, place.variable, &indices)
            }
            Node::Binary(operator, [left, right]) => {
                let left = self.value(left);
                let right = match operator.short_circuit() {
                    Some(settling) => self.value_if(left.bit(0) ^ settling, right),
                    None => self.value(right),
                };
                self.logic.apply(*operator, &left, &right)
            }
            Node::Choice([condition, then, otherwise]) => {
                let condition = self.value(condition).bit(0);
                let (then, otherwise) = (self.value_if(condition, then), self.value_if(!condition, otherwise));
                self.logic.choose(condition, &then, &otherwise)
            }
            Node::Ones(words) => {
                let words: Vec<Value> = words.iter().map(|word| self.value(word)).collect();
                self.logic.ones(&words)
            }
            Node::WithBit(parts) => self.with_bit(term, parts),
            Node::Guarded { term: inner, allowed, .. } => {
                let value = self.value(inner);
                let passes = allowed.map_or(Lit::FALSE, |allowed| self.logic.lies_in(&value, allowed));
                let fails = self.context.iter().rev().fold(!passes, |fails, &reached| self.logic.and(fails, reached));
                self.fault = self.logic.or(self.fault, fails);
                value.within(term.values).unwrap_or(Value::Known(term.values.low))
            }
        }
    }

    fn with_bit(&mut self, term: &Term, parts: &[Term; 3]) -> Value {
        let [whole, position, bit] = parts.each_ref().map(|part| self.value(part));
        Value::new(term.values, |at| {
            let chosen = position.equal(self.logic, &Value::Known(at as i128));
            self.logic.mux(chosen, bit.bit(0), whole.bit(at))
        })
    }

    /// The value of a term that is evaluated only where `reached` is 1.
    fn value_if(&mut self, reached: Lit, term: &Term) -> Value {
        if reached == Lit::FALSE {
            return Value::Known(term.values.low);
        }
        self.context.push(reached);
        let value = self.value(term);
        self.context.pop();
        value
    }
}
