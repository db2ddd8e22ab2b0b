//! Running a loop ahead on bounds alone, without gates, to see how far it would be unrolled.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use circ2lp_words::Bounded;

use super::loops::Loops;
use super::narrow::learn;
use super::store::Store;
use crate::code::{Action, Code, Node, Place, Storage, Term};
use crate::interval::Interval;
use crate::operator::Operator;
use crate::symbolic::Value;

/// Operations and array elements: about a second.
const MOST_WORK: u64 = 12_000_000;

/// How far a loop must get. Reaching either of the first two is enough.
#[derive(Clone, Copy)]
pub struct Goal {
    /// In units of what its next round costs.
    pub cost: f64,
    pub rounds: u64,
    pub within_operations: u64,
}

pub struct Forecast<'a> {
    code: &'a Code,
    loops: &'a Loops,
    lessons: &'a [Option<(&'a Term, bool)>],
    /// By position, and for those that wait there for another round, the loop's head.
    waiting: BTreeMap<(usize, Option<usize>), Store>,
    work: u64,
    /// Roughly in proportion to the gates that unrolling would have made.
    cost: u64,
}

impl<'a> Forecast<'a> {
    pub fn new(code: &'a Code, loops: &'a Loops, lessons: &'a [Option<(&'a Term, bool)>]) -> Self {
        Self { code, loops, lessons, waiting: BTreeMap::new(), work: 0, cost: 0 }
    }

    /// Whether a loop that is at its head with this store is seen to reach a goal.
    pub fn reaches(mut self, body: RangeInclusive<usize>, store: &Store, goal: Goal) -> bool {
        let (mut rounds, mut operations, mut first_cost) = (0, 0, None);
        self.wait((*body.start(), None), store.clone());
        while let Some(((position, round), store)) = self.waiting.pop_first() {
            if self.work > MOST_WORK || operations > goal.within_operations {
                return false;
            }
            if round == Some(*body.start()) {
                rounds += 1;
                let unit = *first_cost.get_or_insert(self.cost.max(1));
                if rounds >= goal.rounds || self.cost as f64 >= goal.cost * unit as f64 {
                    return true;
                }
            }
            if let Some(head) = round {
                self.wait((head, None), store);
            } else if body.contains(&position) {
                operations += 1;
                self.work += 1;
                self.execute(position, store, &body);
            }
        }
        false
    }

    fn wait(&mut self, turn: (usize, Option<usize>), mut store: Store) {
        if let Some(other) = self.waiting.remove(&turn) {
            for cell in store.differences(&other) {
                self.work += 1;
                store.set(cell, Value::unwired(store.get(cell).values().hull(other.get(cell).values())));
            }
        }
        self.waiting.insert(turn, store);
    }

    fn execute(&mut self, position: usize, mut store: Store, body: &RangeInclusive<usize>) {
        let goes_on = match self.code.operations[position].action {
            Action::Assign(ref place, ref term) => self.assign(&mut store, place, term).is_some(),
            Action::Check(ref term) => self.bounds(&store, term).is_some(),
            Action::Jump { ref condition, target, .. } => {
                let Some(taken) = self.bounds(&store, condition) else { return };
                let lesson = self.lessons[position].filter(|_| taken == Interval::BIT);
                if taken.contains(1) && body.contains(&target) {
                    let mut jumping = store.clone();
                    if let Some((lesson, holds)) = lesson {
                        learn(self.code, &mut jumping, lesson, holds);
                    }
                    let turn =
                        if target > position { (target, None) } else { (self.loops.end(position), Some(target)) };
                    self.wait(turn, jumping);
                }
                if let Some((lesson, holds)) = lesson {
                    learn(self.code, &mut store, lesson, !holds);
                }
                taken.contains(0)
            }
            Action::Announce { .. } | Action::Nothing => true,
            Action::Stop => false,
        };
        if goes_on {
            self.wait((position + 1, None), store);
        }
    }

    fn assign(&mut self, store: &mut Store, place: &Place, term: &Term) -> Option<()> {
        let (variable, offsets) = (&self.code.variables[place.variable], self.offsets(store, place)?);
        let values = self.bounds(store, term)?;
        let values = match values.as_point() {
            _ if variable.storage == Storage::Exact => values.meet(variable.values)?,
            Some(value) => Interval::point(variable.values.wrap(value)),
            None if values.is_within(variable.values) => values,
            None => variable.values,
        };
        for cell in offsets.clone().map(|offset| variable.first_cell + offset) {
            let values = if offsets.len() == 1 { values } else { values.hull(store.get(cell).values()) };
            store.set(cell, Value::unwired(values));
        }
        Some(())
    }

    /// From the first element that a place can mean to the last.
    fn offsets(&mut self, store: &Store, place: &Place) -> Option<Range<usize>> {
        let (mut first, mut last) = (0, 0);
        for (index, length) in place.indices.iter().zip(&self.code.variables[place.variable].dimensions) {
            let Interval { low, high } = self.bounds(store, index)?;
            (first, last) = (first * length + low as usize, last * length + high as usize);
        }
        self.work += (last - first) as u64;
        self.cost += ((last - first) * self.code.variables[place.variable].width()) as u64;
        Some(first..last + 1)
    }

    /// `None` if a check is sure to fail. It may be one that is not always reached, which only shortens the forecast.
    fn bounds(&mut self, store: &Store, term: &Term) -> Option<Interval> {
        Some(match &*term.node {
            Node::Constant(value) => Interval::point(*value),
            Node::Read(place) => {
                let variable = &self.code.variables[place.variable];
                let element = |offset: usize| match &variable.constants {
                    Some(entries) => Interval::point(entries[offset]),
                    None => store.get(variable.first_cell + offset).values(),
                };
                self.offsets(store, place)?.map(element).reduce(Interval::hull)?
            }
            Node::Binary(operator, [left, right]) => match (self.bounds(store, left)?, operator.short_circuit()) {
                (left, Some(settling)) if left == Interval::point(settling.into()) => left,
                (left, _) => {
                    let right = self.bounds(store, right)?;
                    self.cost += cost(*operator, left, right);
                    operator.interval(left, right)
                }
            },
            Node::Choice([condition, then, otherwise]) => match self.bounds(store, condition)?.as_point() {
                Some(condition) => self.bounds(store, if condition == 1 { then } else { otherwise })?,
                None => self.bounds(store, then)?.hull(self.bounds(store, otherwise)?),
            },
            Node::Guarded { term, allowed, .. } => self.bounds(store, term)?.meet((*allowed)?)?,
            Node::WithBit(parts) => match self.points(store, parts).as_deref() {
                Some(&[whole, at, bit]) => Interval::point(term.values.wrap(whole & !(1 << at) | bit << at)),
                _ => term.values,
            },
            Node::Ones(words) => match self.points(store, words) {
                Some(words) => Interval::point(words.iter().map(|word| i128::from(word.count_ones())).sum()),
                None => term.values,
            },
        })
    }

    fn points(&mut self, store: &Store, terms: &[Term]) -> Option<Vec<i128>> {
        terms.iter().map(|term| self.bounds(store, term)?.as_point()).collect()
    }
}

fn cost(operator: Operator, left: Interval, right: Interval) -> u64 {
    let [a, b] = [left, right].map(|operand| operand.width() as u64);
    match operator {
        _ if left.as_point().is_some() && right.as_point().is_some() => 0,
        Operator::Multiply | Operator::Divide | Operator::Modulo => a * b,
        _ => a.max(b),
    }
}
