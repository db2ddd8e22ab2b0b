//! The part of a circuit that a question sees, with fixed inputs folded in.

use circ2lp_circuit::{Builder, Lit, Node, buses};
use circ2lp_lp::{Objective, Rational, Sense, common_denominator};
use circ2lp_question::{Question, Rule};
use circ2lp_source::{Context, Result};
use dashu_int::IBig;

use crate::words::Words;
use crate::{Form, Outputs};

/// A question in terms of the nodes of [`Words::circuit`], whose inputs are the user's.
pub struct Subject {
    pub words: Words,
    /// The signal for each of the user's nodes that the question sees.
    images: Vec<Option<Lit>>,
    /// The inputs that a condition fixes, in order. No gate reads them.
    pub fixed: Vec<(Node, bool)>,
    /// The signals that must be 1.
    pub required: Vec<Lit>,
    /// The sums that must compare with 0.
    pub conditions: Vec<(Form, Sense)>,
    /// Sums that are 0 in every run, and tighten the relaxation.
    pub implied: Vec<Form>,
    /// The objective, times `scale`.
    pub objective: Form,
    pub scale: Rational,
    /// The outputs that must have a column.
    pub outputs: Vec<Lit>,
    /// The outputs' buses, which are likely to be words.
    pub buses: Vec<Vec<Lit>>,
}

impl Subject {
    pub fn new(question: &Question, implied: &[Form], outputs: Outputs, context: &Context) -> Result<Self> {
        let source = &question.circuit;
        let outputs = match outputs {
            Outputs::Needed => Vec::new(),
            Outputs::All => source.outputs().lits().to_vec(),
            Outputs::WithNets => [source.outputs().lits(), source.nets().lits()].concat(),
        };
        let mut roots = outputs.clone();
        let mut values = vec![None; 1 + source.inputs().len()];
        roots.extend(implied.iter().flat_map(|form| form.terms.keys()).map(|node| node.lit()));
        roots.extend(question.objective.iter().map(|&(lit, _)| lit));
        for condition in &question.conditions {
            match &condition.rule {
                Rule::All(lits) => {
                    roots.extend(lits);
                    for lit in lits.iter().filter(|lit| source.gate(lit.node()).is_none()) {
                        values[lit.node().index()].get_or_insert(!lit.is_negated());
                    }
                }
                Rule::Linear { terms, .. } => roots.extend(terms.iter().map(|&(lit, _)| lit)),
            }
        }
        let value_of = |lit: &Lit| Some((lit.node(), values[lit.node().index()]?));
        let fixed = source.inputs().lits().iter().filter_map(value_of).collect();

        let is_seen = source.cone(roots.iter().copied());
        let mut builder = Builder::sharing(usize::MAX);
        let mut images = vec![Some(Lit::FALSE)];
        for (name, value) in source.inputs().names().zip(&values[1..]) {
            let input = builder.input(name);
            images.push(Some(value.map_or(input, Lit::constant)));
        }
        for (node, gate) in source.gate_nodes() {
            let fanins = gate.fanins.map(|fanin| through(fanin, &images));
            let [Some(a), Some(b)] = fanins else {
                images.push(None);
                continue;
            };
            images.push(is_seen[node.index()].then(|| builder.gate(gate.kind, a, b)));
        }
        for root in roots {
            builder.output("", through(root, &images).expect("a root is seen"));
        }
        let words = Words::find(&builder.finish().expect("there is no limit"), context)?;
        let images = images.into_iter().map(|image| image.map(|lit| words.image(lit))).collect();

        let mut subject = Self {
            words,
            images,
            fixed,
            required: Vec::new(),
            conditions: Vec::new(),
            implied: Vec::new(),
            objective: Form::default(),
            scale: common_denominator(question.objective.iter().map(|(_, weight)| weight)),
            outputs: Vec::new(),
            buses: Vec::new(),
        };
        subject.translate(question, &outputs);
        let translated = |form: &Form| {
            let terms = form.terms.iter().map(|(node, weight)| Some((subject.image(node.lit())?, weight.clone())));
            Some(Form::weighted(terms.collect::<Option<Vec<_>>>()?).offset(form.constant.clone()))
        };
        subject.implied = implied.iter().filter_map(translated).collect();
        subject.buses = subject.output_buses(question);
        Ok(subject)
    }

    /// A signal of the user's circuit, if the question sees it.
    pub fn image(&self, lit: Lit) -> Option<Lit> {
        through(lit, &self.images)
    }

    /// The objective over the columns, for its weights times the scale.
    pub fn unscaled(&self, question: &Question, weights: impl Iterator<Item = (u32, IBig)>) -> Objective {
        Objective::new(question.goal, weights.map(|(column, weight)| (column, weight / &self.scale)).collect())
    }

    fn translate(&mut self, question: &Question, outputs: &[Lit]) {
        let image = |lit: Lit| through(lit, &self.images).expect("a root is seen");
        self.outputs = outputs.iter().copied().map(image).collect();
        let whole = |weight: &Rational| (weight * &self.scale).into_parts().0;
        self.objective = Form::weighted(question.objective.iter().map(|(lit, weight)| (image(*lit), whole(weight))));
        for condition in &question.conditions {
            match &condition.rule {
                Rule::All(lits) => self.required.extend(lits.iter().copied().map(image)),
                Rule::Linear { terms, sense, rhs } => {
                    let left = Form::weighted(terms.iter().map(|(lit, weight)| (image(*lit), weight.clone())));
                    self.conditions.push((left.offset(-rhs), *sense));
                }
            }
        }
    }

    fn output_buses(&self, question: &Question) -> Vec<Vec<Lit>> {
        let outputs = question.circuit.outputs();
        let bit = |position: usize| self.image(outputs.lits()[position]);
        let mut found: Vec<Vec<Lit>> = buses(outputs.names(), question.circuit.declared_buses())
            .iter()
            .map(|bus| bus.bits.iter().map_while(|&(_, position)| bit(position)).collect())
            .collect();
        found.retain(|bits| bits.len() > 1);
        // Old netlists list the bits of a result in order, and name them anyhow.
        if found.is_empty() {
            found.push((0..outputs.len()).map_while(bit).collect());
        }
        found
    }
}

fn through(lit: Lit, images: &[Option<Lit>]) -> Option<Lit> {
    Some(images[lit.node().index()]? ^ lit.is_negated())
}
