//! Reading and writing variables at indices that may depend on the input.

use circ2lp_circuit::Lit;
use circ2lp_words::{Bounded, Gates};

use super::store::Store;
use crate::code::{Code, Variable};
use crate::interval::Interval;
use crate::symbolic::{Logic, Memory, Value};

/// Some consecutive cells of an array: all of it, a row, or one element.
#[derive(Clone, Copy)]
pub struct Slice<'a> {
    first: usize,
    dimensions: &'a [usize],
}

impl<'a> Slice<'a> {
    pub fn of(variable: &'a Variable) -> Self {
        Self { first: variable.first_cell, dimensions: &variable.dimensions }
    }

    /// The parts that an index can select, each with the value that selects it.
    fn parts(self, index: &Value) -> impl Iterator<Item = (Value, Self)> {
        let (length, dimensions) = (self.dimensions[0] as i128, &self.dimensions[1..]);
        let (size, Interval { low, high }) = (dimensions.iter().product::<usize>(), index.values());
        (low..=high.min(length - 1))
            .map(move |at| (Value::Known(at), Self { first: self.first + at as usize * size, dimensions }))
    }

    /// Two gates for each bit that could be meant, and a decoder.
    fn read(self, logic: &mut Logic, store: &Store, indices: &[Value]) -> Value {
        let Some((index, rest)) = indices.split_first() else { return store.get(self.first).settled() };
        let mut parts = self.parts(index);
        if let Value::Known(_) = index {
            return parts.next().map_or(Value::Known(0), |(_, part)| part.read(logic, store, rest));
        }
        let choices: Vec<(Lit, Value)> =
            parts.map(|(at, part)| (index.equal(logic, &at), part.read(logic, store, rest))).collect();
        let Some(values) = choices.iter().map(|(_, value)| value.values()).reduce(Interval::hull) else {
            return Value::Known(0);
        };
        Value::new(values, |position| {
            let first = choices[0].1.bit(position);
            if choices.iter().all(|(_, value)| value.bit(position) == first) {
                return first;
            }
            let misses: Vec<Lit> =
                choices.iter().map(|(chosen, value)| !logic.and(*chosen, value.bit(position))).collect();
            !logic.all(&misses)
        })
    }

    /// Writes where `reached` is 1.
    pub fn write(self, logic: &mut Logic, store: &mut Store, indices: &[Value], reached: Lit, value: &Value) {
        let Some((index, rest)) = indices.split_first() else {
            let new = logic.choose(reached, value, store.get(self.first));
            return store.set(self.first, new);
        };
        for (at, part) in self.parts(index) {
            let chosen = if let Value::Known(_) = index { Lit::TRUE } else { index.equal(logic, &at) };
            let reached = logic.and(reached, chosen);
            part.write(logic, store, rest, reached, value);
        }
    }
}

impl Memory for (&Code, &Store) {
    fn read(&mut self, logic: &mut Logic, variable: usize, indices: &[Value]) -> Value {
        let (variable, store) = (&self.0.variables[variable], self.1);
        let known = |offset: usize| match &variable.constants {
            Some(entries) => Some(entries[offset]),
            None => store.get(variable.first_cell + offset).values().as_point(),
        };
        if (variable.constants.is_some() || variable.is_listed)
            && let Some(entry) = logic.look_up(&variable.dimensions, indices, known)
        {
            return entry;
        }
        Slice::of(variable).read(logic, store, indices)
    }
}
