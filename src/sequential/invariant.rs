//! The proof for every cycle that others can check: writing its files, and verifying them against the circuits.

use std::io::{self, Write};
use std::sync::Arc;

use circ2lp_design::{Basis, Pair};
use circ2lp_source::{self as source, Diagnostic, Source};
use circ2lp_transition::System;
use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

use super::prove::{Obligation, own_properties};
use super::{Conditions, Problem, ProveOptions, Safety};
use crate::circuit::{Clocked, Sides, Timing};
use crate::compare::Product;
use crate::{Circuit, CompareOptions, Comparison, Context, InputFile, Result};

const VERSION: u32 = 1;
const KIND: &str = "invariant";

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
        answer.json().is_some_and(|fields| fields["kind"] == KIND)
    }
}

/// What `answer.json` says. Only `start_equal` bears on what is verified, and the verdict then names it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Subject {
    version: u32,
    kind: String,
    /// `holds` or `equal`.
    status: String,
    always: Vec<String>,
    /// The other options that it was made with, to remind the user.
    options: Vec<String>,
    start_equal: Vec<StartEqual>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct StartEqual {
    first: String,
    second: String,
    negated: bool,
}

impl Subject {
    pub(super) fn of_safety(safety: &Safety, options: &ProveOptions, timing: &Timing) -> Self {
        Self {
            always: options.always.clone(),
            ..Self::new(safety.status.name(), "--assume", &options.conditions, timing)
        }
    }

    pub fn of_comparison(comparison: &Comparison, conditions: &Conditions, timing: &Timing) -> Self {
        let start_equal = comparison.pairing.registers.iter().map(|pair| StartEqual {
            first: pair.first.clone(),
            second: pair.second.clone(),
            negated: pair.negated,
        });
        Self {
            start_equal: start_equal.collect(),
            ..Self::new(comparison.status.name(), "--require", conditions, timing)
        }
    }

    fn new(status: &str, condition_option: &str, conditions: &Conditions, timing: &Timing) -> Self {
        let mut options: Vec<String> = conditions.set.iter().map(|values| format!("--set '{values}'")).collect();
        options.extend(conditions.require.iter().map(|condition| format!("{condition_option} '{condition}'")));
        options.extend(timing.frames.map(|frames| format!("--frames {frames}")));
        options.extend(timing.starts_at_zero.then(|| "--init zero".to_owned()));
        options.extend(timing.reset.iter().map(|values| format!("--reset '{}'", values.text().trim())));
        options.extend(timing.reset_cycles.map(|cycles| format!("--reset-cycles {cycles}")));
        options.extend(timing.wants_edges.then(|| "--edges".to_owned()));
        let (kind, status) = (KIND.to_owned(), status.to_owned());
        Self { version: VERSION, kind, status, always: Vec::new(), options, start_equal: Vec::new() }
    }

    fn parse(source: &Source, status: &str) -> Result<Self> {
        let unreadable =
            |why: String| Diagnostic::error(format!("{} is not the answer of an invariant: {why}", source.name()));
        let subject: Self = serde_json::from_str(source.text()).map_err(|cause| unreadable(cause.to_string()))?;
        if subject.version != VERSION {
            let error = unreadable(format!("it has version {}, and this circ2lp reads {VERSION}", subject.version));
            return Err(error.help("use a later circ2lp").into());
        }
        let help = match subject.status.as_str() {
            own if own == status => return Ok(subject),
            "equal" => "it says that two circuits are equal; name the second with `--miter OTHER`",
            _ => "it says that a property holds; leave out --miter",
        };
        Err(Diagnostic::error(format!("{} answers another kind of question", source.name())).help(help).into())
    }

    /// The registers that it takes to start equal, or the name that is none.
    fn partners(&self, sides: &Sides<'_>) -> Result<Vec<Pair>, String> {
        let positions = sides.originals.each_ref().map(|design| -> HashMap<&str, usize> {
            (0..design.registers.len()).map(|register| (design.register_name(register), register)).collect()
        });
        let find = |side: usize, name: &str| {
            positions[side]
                .get(name)
                .copied()
                .ok_or_else(|| format!("it speaks of a register `{name}`, which is not there"))
        };
        let pair = |pair: &StartEqual| {
            let (first, second) = (find(0, &pair.first)?, find(1, &pair.second)?);
            Ok(Pair { first, second, negated: pair.negated, basis: Basis::Name })
        };
        self.start_equal.iter().map(pair).collect()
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
        let with_options = |flaw: String| match subject.options.join(" ") {
            none if none.is_empty() => flaw,
            options => format!("{flaw}; it was made with {options}"),
        };
        Self {
            ok,
            status: if ok { status } else { "unverified" },
            proved: ok && circ2lp_sat::CHECKS_REFUTATIONS,
            wrong: flaw.map(with_options),
            properties: Vec::new(),
            assumptions: Vec::new(),
            cycles: timing.frames,
        }
    }
}

fn flaw_in(witness: InputFile, problem: &Problem, context: &source::Context) -> Result<Option<String>> {
    let witness = System::read_aiger(&witness.into_text()?)?;
    Ok(circ2lp_sequential::check_witness(&problem.system(true)?, &witness, context)?.map(|flaw| flaw.to_string()))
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
                // A stored text must not make this read another file.
                options.always.extend(subject.always.iter().filter(|text| !text.starts_with('@')).cloned());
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
