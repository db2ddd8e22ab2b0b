//! The `answer.json` of an invariant: what it proves, and under which options.

use circ2lp_design::{Basis, Pair};
use circ2lp_source::{Diagnostic, Source};
use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

use super::{Conditions, ProveOptions, Safety};
use crate::circuit::{Sides, Timing};
use crate::{Comparison, InputFile, Result};

const VERSION: u32 = 1;
const KIND: &str = "invariant";

/// Only `always` and `start_equal` can bear on what is verified, and the verdict then names them.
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

    pub(super) fn is_in(answer: &InputFile) -> bool {
        answer.json().is_some_and(|fields| fields["kind"] == KIND)
    }

    /// The conditions that it proves. Those from `@FILE` are left out: a stored text must not make us read a file.
    pub(super) fn properties(&self) -> impl Iterator<Item = String> {
        self.always.iter().filter(|text| !text.starts_with('@')).cloned()
    }

    /// A flaw, with the options that the user may have forgotten.
    pub(super) fn explain(&self, flaw: String) -> String {
        let mut options = self.options.clone();
        options.extend(self.always.iter().map(|condition| format!("--always '{condition}'")));
        if options.is_empty() { flaw } else { format!("{flaw}; it was made with {}", options.join(" ")) }
    }

    pub(super) fn parse(source: &Source, status: &str) -> Result<Self> {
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
    pub(super) fn partners(&self, sides: &Sides<'_>) -> Result<Vec<Pair>, String> {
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
