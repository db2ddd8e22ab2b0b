//! What is assumed and what is expected of a design in every cycle, as gates beside its own.

use std::sync::Arc;

use circ2lp_circuit::{Builder, Lit};
use circ2lp_design::{Design, Property};
use circ2lp_question::{Question, Rule, Scorer};
use circ2lp_source::{Context, Diagnostic, Source};

use crate::circuit::{Dag, can_be};
use crate::options::arguments;
use crate::question::Texts;
use crate::{Circuit, Lp, Result};

/// What holds in every cycle, as the user typed it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conditions {
    pub set: Vec<String>,
    pub require: Vec<String>,
}

impl Conditions {
    pub fn is_empty(&self) -> bool {
        self.set.is_empty() && self.require.is_empty()
    }

    /// `option` is what messages call the conditions that are expressions.
    pub fn texts(&self, option: &str, files: &Context) -> Result<Texts> {
        let set = arguments("--set", &self.set, Some(files))?;
        Ok(Texts { set, require: arguments(option, &self.require, Some(files))?, ..Texts::default() })
    }

    pub fn in_words(texts: &Texts) -> Vec<String> {
        texts.set.iter().chain(&texts.require).map(on_one_line).collect()
    }
}

pub(super) fn on_one_line(source: &Source) -> String {
    source.text().split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(crate) struct Claims {
    /// The design, in which conditions are read.
    circuit: Circuit,
    builder: Builder,
    /// The signal here for each node of the design.
    images: Vec<Lit>,
    next_states: Vec<Lit>,
    /// The inputs that a condition holds at one value.
    pub(super) fixed: Vec<(usize, bool)>,
    constraints: Vec<Lit>,
    properties: Vec<(String, Lit)>,
}

/// The same, finished. Its inputs are the design's.
pub(super) struct Logic {
    pub dag: Dag,
    pub next_states: Vec<Lit>,
    pub constraints: Vec<Lit>,
    pub properties: Vec<(String, Lit)>,
}

impl Claims {
    pub fn new(design: &Arc<Design>, max_gates: usize) -> Self {
        let mut builder = Builder::sharing(max_gates);
        let inputs: Vec<Lit> = design.circuit.inputs().names().map(|name| builder.input(name)).collect();
        let images = builder.append(&design.circuit, &inputs);
        Self {
            circuit: Circuit::of_design(design.clone(), "", max_gates),
            next_states: design.next_states().iter().map(|next| next.through(&images)).collect(),
            builder,
            images,
            fixed: Vec::new(),
            constraints: Vec::new(),
            properties: Vec::new(),
        }
    }

    pub(super) fn max_gates(&self) -> usize {
        self.circuit.max_gates
    }

    pub fn assume(&mut self, texts: Texts, context: &Context) -> Result<()> {
        if texts.is_empty() {
            return Ok(());
        }
        let question = self.read(texts, context)?;
        let ports = 1..=question.circuit.inputs().len() - self.next_states.len();
        for condition in &question.conditions {
            if let Rule::All(lits) = &condition.rule {
                let inputs = lits.iter().filter(|lit| ports.contains(&lit.node().index()));
                self.fixed.extend(inputs.map(|lit| (lit.node().index() - 1, !lit.is_negated())));
            }
        }
        let holds = self.add(&question, context)?;
        self.constraints.push(holds);
        Ok(())
    }

    pub fn expect(&mut self, condition: Source, context: &Context) -> Result<()> {
        let name = on_one_line(&condition);
        let texts = Texts { require: vec![condition], ..Texts::default() };
        let holds = self.add(&self.read(texts, context)?, context)?;
        self.properties.push((name, holds));
        Ok(())
    }

    /// `holds` is a signal of the design.
    pub fn expect_signal(&mut self, name: &str, holds: Lit) {
        self.properties.push((name.to_owned(), holds.through(&self.images)));
    }

    pub fn assume_property(&mut self, property: &Property) {
        self.constraints.push(property.holds.through(&self.images));
    }

    fn read(&self, texts: Texts, context: &Context) -> Result<Question> {
        let lp = Lp::asking(&self.circuit, texts, context)?;
        if lp.source.single.is_some() {
            let error = Diagnostic::error("a condition on each cycle cannot speak of switching between two inputs");
            return Err(error.help("ask `solve` about it, with `--frames K`").into());
        }
        lp.question(context)
    }

    /// The signal that is 1 where a question's conditions hold.
    fn add(&mut self, question: &Question, context: &Context) -> Result<Lit> {
        let scorer = Scorer::new(question, context)?;
        let inputs = self.images[1..=question.circuit.inputs().len()].to_vec();
        Ok(scorer.condition().through(&self.builder.append(&scorer.circuit()?, &inputs)))
    }

    /// The design's inputs and states on which a claim depends.
    pub fn inputs_read(&self) -> Result<Vec<Lit>> {
        let dag = self.builder.clone().finish()?;
        let cone = dag.cone(self.constraints.iter().copied().chain(self.properties.iter().map(|&(_, holds)| holds)));
        Ok(dag.inputs().lits().iter().copied().filter(|lit| cone[lit.node().index()]).collect())
    }

    pub(super) fn finish(self) -> Result<Logic> {
        let Self { builder, next_states, constraints, properties, .. } = self;
        Ok(Logic { dag: builder.finish()?, next_states, constraints, properties })
    }

    /// Warns if no input of a circuit meets some conditions.
    pub fn warn_if_never_met(circuit: &Circuit, texts: Texts, context: &Context) -> Result<()> {
        let scorer = Scorer::new(&Lp::asking(circuit, texts, context)?.question(context)?, context)?;
        warn_unless_possible(&scorer.circuit()?, scorer.condition(), context)
    }
}

/// Running out of time here takes nothing from the verdict.
pub(super) fn warn_unless_possible(circuit: &Dag, conditions: Lit, context: &Context) -> Result<()> {
    match can_be(circuit, conditions, context) {
        Ok(false) => context.remark(Diagnostic::warning("nothing meets the conditions, so the verdict says nothing")),
        Err(error) if !error.is_interruption() => return Err(error.into()),
        _ => {}
    }
    Ok(())
}
