//! A file's own assertions and assumptions, in a question.

use std::sync::Arc;

use circ2lp_design::{ASSERTIONS, ASSUMPTIONS};
use circ2lp_source::{Diagnostic, listed};

use super::{Circuit, Logic};
use crate::Result;
use crate::question::{Texts, named_lits, names_in};

impl Circuit {
    /// With the nets `assertions` and `assumptions`, where the texts name them and the circuit has no such net.
    pub(crate) fn with_claims_named_in(&self, texts: &Texts) -> Result<Self> {
        let Some(design) = &self.design else { return Ok(self.clone()) };
        let is_called = |name: &str, kind: &str| name.split(['@', '[']).next() == Some(kind);
        let is_wanted = |kind: &&str| {
            let mut words = texts.expressions().chain(&texts.set).flat_map(|source| names_in(source.text()));
            words.any(|word| is_called(word, kind)) && !named_lits(&design.circuit).any(|(net, _)| is_called(net, kind))
        };
        let wanted: Vec<&str> = [ASSERTIONS, ASSUMPTIONS].into_iter().filter(is_wanted).collect();
        if wanted.is_empty() {
            return Ok(self.clone());
        }
        let design = Arc::new(design.with_claim_nets(&wanted, self.frames.is_some(), self.max_gates)?);
        Ok(Self { logic: Logic::Gates(design.circuit.clone()), design: Some(design), ..self.clone() })
    }

    /// A warning, if the file has constraints of which a question reads no net.
    pub(crate) fn ignored_constraints(&self, is_read: impl Fn(&str) -> bool) -> Option<Diagnostic> {
        let constraints = self.design.as_ref()?.annotations.constraints.iter();
        let is_unrolled = self.frames.is_some();
        let ignored = constraints.filter(|each| !is_read(&each.name) && !is_read(&each.net(ASSUMPTIONS, is_unrolled)));
        let names: Vec<&str> = ignored.map(|constraint| constraint.name.as_str()).collect();
        if names.is_empty() {
            return None;
        }
        let warning = Diagnostic::warning(format!("this question ignores the file's constraints: {}", listed(names)));
        let condition = if is_unrolled { format!("always({ASSUMPTIONS})") } else { ASSUMPTIONS.to_owned() };
        Some(warning.help(format!("`--require '{condition}'` imposes them")))
    }
}
