//! A question as gates alone: one signal for its conditions, and a score to maximise.

use std::sync::Arc;

use circ2lp_circuit::{Builder, Circuit, Lit};
use circ2lp_lp::{Goal, Rational, Sense, common_denominator};
use circ2lp_source::{Context, Diagnostic, ErrorKind, Result};
use circ2lp_words::Gates;
use dashu_int::{IBig, UBig};

use crate::sum::Sum;
use crate::{Question, Rule};

/// The circuit with the question's gates added. It grows with each threshold that is asked for.
///
/// The score is the objective, turned to a maximisation and scaled to the integers from 0 to [`Self::top_score`].
#[derive(Clone, Debug)]
pub struct Scorer {
    builder: Builder,
    inputs: Vec<Lit>,
    /// For each node of the question's circuit.
    images: Arc<Vec<Lit>>,
    condition: Lit,
    sum: Arc<Sum>,
    /// What made the weights integers.
    scale: Rational,
    goal: Goal,
}

impl Scorer {
    /// The gates that stored proofs refer to.
    pub fn new(question: &Question, context: &Context) -> Result<Self> {
        Self::with_fixed(question, &[], context)
    }

    /// The same with constants in the place of some inputs, given by position. These stay, but nothing reads them.
    pub fn with_fixed(question: &Question, fixed: &[(usize, bool)], context: &Context) -> Result<Self> {
        let mut builder = Builder::sharing(usize::MAX);
        let inputs: Vec<Lit> = (0..question.circuit.inputs().len()).map(|_| builder.input("")).collect();
        let mut images = [&[Lit::FALSE], &inputs[..]].concat();
        for &(position, value) in fixed {
            images[1 + position] = Lit::constant(value);
        }
        for (step, gate) in question.circuit.gates().iter().enumerate() {
            context.poll(step)?;
            let [a, b] = gate.fanins.map(|fanin| fanin.through(&images));
            images.push(builder.gate(gate.kind, a, b));
        }
        let mut conditions = Vec::new();
        for (step, condition) in question.conditions.iter().enumerate() {
            context.poll(step)?;
            conditions.push(lower(&mut builder, &condition.rule, &images, context)?);
        }
        let condition = builder.all(&conditions);

        let goal = question.goal;
        let scale = common_denominator(question.objective.iter().map(|(_, weight)| weight));
        let gains = question.objective.iter().map(|(lit, weight)| (lit.through(&images), goal.gain(weight * &scale)));
        let sum = Sum::new(gains.map(|(lit, gain)| (lit, gain.into_parts().0)), context)?;
        Ok(Self { builder, inputs, images: images.into(), condition, sum: sum.into(), scale, goal })
    }

    /// The gates so far.
    pub fn gates(&self) -> &Builder {
        &self.builder
    }

    /// For an engine to add gates of its own.
    pub fn gates_mut(&mut self) -> &mut Builder {
        &mut self.builder
    }

    /// A copy of the gates so far, in which every signal keeps its number.
    pub fn circuit(&self) -> Result<Circuit> {
        let too_large = |_| Diagnostic::error("the question needs too many gates").kind(ErrorKind::Limit);
        Ok(self.builder.clone().finish().map_err(too_large)?)
    }

    /// In the order of the question's circuit.
    pub fn inputs(&self) -> &[Lit] {
        &self.inputs
    }

    /// The signal here that equals one of the question's circuit.
    pub fn image(&self, lit: Lit) -> Lit {
        lit.through(&self.images)
    }

    /// Whether all the conditions hold.
    pub fn condition(&self) -> Lit {
        self.condition
    }

    /// The signals whose weights add up to the score.
    pub fn terms(&self) -> &[(Lit, UBig)] {
        &self.sum.terms
    }

    /// Whether the terms are many and light, as in a count of ones.
    pub fn has_small_weights(&self) -> bool {
        self.sum.has_small_weights()
    }

    /// The score if every term is 1.
    pub fn top_score(&self) -> &UBig {
        &self.sum.total
    }

    /// The score in binary, lowest bit first.
    pub fn score_bits(&mut self, context: &Context) -> Result<Vec<Lit>> {
        self.sum.bits(&mut self.builder, context)
    }

    /// Whether the conditions hold with a score of `threshold` or more.
    pub fn reaches(&mut self, threshold: &UBig, context: &Context) -> Result<Lit> {
        let is_enough = self.sum.at_least(&mut self.builder, threshold, context)?;
        Ok(self.builder.and(self.condition, is_enough))
    }

    /// Whether the conditions hold with a better objective than `value`, or with any if there is none.
    pub fn beats(&mut self, value: Option<&Rational>, context: &Context) -> Result<Lit> {
        let threshold = value.map_or(UBig::ZERO, |value| self.sum.count_reaching(&(self.gain(value).floor() + 1)));
        self.reaches(&threshold, context)
    }

    /// The objective at a score.
    pub fn value_of(&self, score: &UBig) -> Rational {
        self.goal.gain(Rational::from(&self.sum.offset + IBig::from(score * &self.sum.unit)) / &self.scale)
    }

    /// The score at a value that the objective takes.
    pub fn score_of(&self, value: &Rational) -> UBig {
        self.sum.count_reaching(&self.gain(value).ceil())
    }

    fn gain(&self, value: &Rational) -> Rational {
        self.goal.gain(value * &self.scale)
    }
}

fn lower(builder: &mut Builder, rule: &Rule, images: &[Lit], context: &Context) -> Result<Lit> {
    match rule {
        Rule::All(lits) => Ok(builder.all(&lits.iter().map(|lit| lit.through(images)).collect::<Vec<_>>())),
        Rule::Linear { terms, sense, rhs } => {
            let sum = Sum::new(terms.iter().map(|(lit, weight)| (lit.through(images), weight.clone())), context)?;
            match sense {
                Sense::AtLeast => sum.at_least(builder, &sum.count_reaching(rhs), context),
                Sense::AtMost => Ok(!sum.at_least(builder, &sum.count_reaching(&(rhs + 1)), context)?),
                Sense::Equal => sum.equals(builder, rhs, context),
            }
        }
    }
}
