//! The proof for every cycle that others can check: writing its files, and verifying them against the circuits.

use std::io::{self, Write};
use std::sync::Arc;

use circ2lp_source as source;
use circ2lp_transition::System;
use serde::Serialize;

use super::prove::{Obligation, own_properties};
use super::{Problem, ProveOptions, Subject};
use crate::circuit::{Clocked, Sides, Timing};
use crate::compare::Product;
use crate::{Circuit, CompareOptions, Context, InputFile, Result};

/// An inductive invariant, as a witness circuit: it shows that a property holds, or two circuits agree, in every cycle.
///
/// [`Circuit::check_invariant`] and [`Circuit::check_equivalence`] verify its files.
#[derive(Clone, Debug)]
pub struct Invariant {
    /// The question, and the witness.
    systems: Arc<[System; 2]>,
    subject: Subject,
}

impl Invariant {
    /// The name of the witness circuit's file in a proof's folder.
    pub const WITNESS: &str = "witness.aag";
    /// The name of the file with the question as a circuit, for other checkers.
    pub const MODEL: &str = "model.aag";
    /// The name of the answer's file.
    pub const ANSWER: &str = "answer.json";

    pub(crate) fn new(system: System, witness: System, subject: Subject) -> Self {
        Self { systems: Arc::new([system, witness]), subject }
    }

    /// Writes the question as ASCII AIGER with one bad state.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_model(&self, out: impl Write) -> io::Result<()> {
        self.systems[0].write_aiger(out)
    }

    /// Writes the witness circuit as ASCII AIGER.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_witness(&self, out: impl Write) -> io::Result<()> {
        self.systems[1].write_aiger(out)
    }

    /// Writes what it proves, and under which options, as JSON.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_answer(&self, mut out: impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut out, &self.subject)?;
        writeln!(out)
    }

    /// Whether a proof's answer is that of an invariant, and not of a [`Refutation`](crate::Refutation).
    pub fn is_answer(answer: &InputFile) -> bool {
        Subject::is_in(answer)
    }
}

/// The verdict on an [`Invariant`]'s files. It serialises as the JSON of `circ2lp check --proof`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct InvariantCheck {
    /// Whether it proves what was asked.
    pub ok: bool,
    /// What it then proves: `holds` or `equal`. Otherwise `unverified`.
    pub status: &'static str,
    /// Whether that rests on checked refutations, which a build without CaDiCaL lacks.
    pub proved: bool,
    /// Why it is wrong, if it is.
    #[serde(rename = "cause")]
    pub wrong: Option<String>,
    /// What was to be proved; none for two circuits.
    pub properties: Vec<String>,
    /// What the verdict takes for granted, in words.
    pub assumptions: Vec<String>,
    /// How many cycles count, if not all do.
    pub cycles: Option<usize>,
}

impl InvariantCheck {
    fn new(status: &'static str, flaw: Option<String>, subject: &Subject, timing: &Timing) -> Self {
        let ok = flaw.is_none();
        Self {
            ok,
            status: if ok { status } else { "unverified" },
            proved: ok && circ2lp_sat::CHECKS_REFUTATIONS,
            wrong: flaw.map(|flaw| subject.explain(flaw)),
            properties: Vec::new(),
            assumptions: Vec::new(),
            cycles: timing.frames,
        }
    }
}

fn flaw_in(witness: InputFile, problem: &Problem, context: &source::Context) -> Result<Option<String>> {
    let witness = System::read_aiger(&witness.into_text()?)?;
    let flaw = circ2lp_sequential::check_witness(&problem.system(true)?, &witness, context)?;
    if flaw.is_none() {
        problem.warn_if_vacuous(context)?;
    }
    Ok(flaw.map(|flaw| flaw.to_string()))
}

impl Circuit {
    /// Verifies that the files of an [`Invariant`] prove what `options` ask of this circuit. If neither they nor the
    /// circuit name a property, it is the answer's.
    ///
    /// # Errors
    /// If a file cannot be read. An invariant that proves nothing is no error: the verdict says why.
    pub fn check_invariant(
        &self,
        options: &ProveOptions,
        answer: InputFile,
        witness: InputFile,
        context: &Context,
    ) -> Result<InvariantCheck> {
        context.run(|context| {
            let subject = Subject::parse(&answer.into_text()?, "holds")?;
            let mut options = options.clone();
            let has_own = |clocked: &Clocked| !own_properties(&clocked.design, clocked.outputs_are_bad).is_empty();
            if options.always.is_empty() && !self.clocked.as_ref().is_some_and(has_own) {
                options.always.extend(subject.properties());
            }
            let obligation = Obligation::new(self, &options, context)?;
            let flaw = flaw_in(witness, &obligation.problem, context)?;
            Ok(InvariantCheck {
                properties: obligation.problem.property_names(),
                assumptions: obligation.assumptions.clone(),
                ..InvariantCheck::new("holds", flaw, &subject, obligation.timing())
            })
        })
    }

    /// Verifies that the files of an [`Invariant`] prove this circuit equal to `other`, under the conditions of `options`.
    ///
    /// # Errors
    /// As [`Self::check_invariant`].
    pub fn check_equivalence(
        &self,
        other: &Self,
        options: &CompareOptions,
        answer: InputFile,
        witness: InputFile,
        context: &Context,
    ) -> Result<InvariantCheck> {
        context.run(|context| {
            let subject = Subject::parse(&answer.into_text()?, "equal")?;
            let sides = Sides::clocked([self, other], false, context)?;
            let partners = match subject.partners(&sides) {
                Ok(partners) => partners,
                Err(flaw) => return Ok(InvariantCheck::new("equal", Some(flaw), &subject, &sides.timing)),
            };
            let product = Product::new(sides, &partners, &options.conditions, context)?;
            product.sides.remark(context);
            let flaw = flaw_in(witness, &product.problem, context)?;
            let check = InvariantCheck::new("equal", flaw, &subject, &product.sides.timing);
            Ok(InvariantCheck { assumptions: product.comparison().assumptions, ..check })
        })
    }
}
