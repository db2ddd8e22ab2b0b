//! The terms `leakage` and `switched_capacitance`.
//!
//! `names` finds them in a question, and `term` collects their costs from the design. `gates` gives the costs nets, so
//! that a question can weigh them. `report` computes them from the costs alone, which checks those nets on every answer.

mod fan_out;
mod gates;
mod names;
mod report;
mod term;

use circ2lp_source::Context;

pub(crate) use self::gates::{Costs, TermNets};
use self::names::{Mentions, TermName};
pub use self::report::{CellCost, Power};
pub(crate) use self::term::Term;
use crate::Circuit;
use crate::options::arguments;
use crate::question::{Texts, read_input};

impl Circuit {
    /// The circuit that a question is about, which is two copies if it asks what switches, and the terms that it names.
    pub(crate) fn with_terms(&self, texts: &Texts, context: &Context) -> crate::Result<(Self, Vec<Term>)> {
        let mentions = Mentions::in_texts(texts, self, context)?;
        let circuit =
            if texts.asks_for_toggles() || mentions.need_two_copies { self.toggled(context)? } else { self.clone() };
        let mut terms = Vec::new();
        for (source, name) in &mentions.terms {
            let design = circuit.design(context)?;
            terms.push(Term::new(name, &circuit, &design, context).map_err(|refusal| refusal.at(source, name))?);
            context.check()?;
            let cycles = circuit.frames.filter(|_| name.is_read_by_cycle(texts)).unwrap_or(0);
            // The whole term has given the warnings.
            let silent = context.clone().silenced();
            for text in (0..cycles).map(|cycle| format!("{}@{cycle}", name.text)) {
                if mentions.terms.iter().all(|(_, named)| named.text != text) {
                    let in_cycle = TermName::parse(&text).expect("it names a term");
                    terms.push(Term::new(&in_cycle, &circuit, &design, &silent).map_err(|why| why.at(source, name))?);
                    context.check()?;
                }
            }
        }
        Ok((circuit, terms))
    }

    /// As [`Self::parse_input`], with the circuit that the input is for: this one, or [two copies](Self::switching) if it
    /// has names such as `before.a`.
    ///
    /// # Errors
    /// On a mistake in a text, or if an input is left without a value.
    pub fn with_input(&self, texts: &[impl AsRef<str>], context: &crate::Context) -> crate::Result<(Self, Vec<bool>)> {
        let texts = Texts { set: arguments("--input", texts, Some(&context.inner))?, ..Texts::default() };
        context.run(|context| {
            let is_pair = Mentions::in_texts(&texts, self, context)?.need_two_copies;
            let circuit = if is_pair { self.toggled(context)? } else { self.clone() };
            let input = read_input(&texts.set, &circuit.input_scope(), &[])?.into_iter().collect();
            Ok((circuit, input))
        })
    }

    /// The leakage on one input, if the cells' library gives it. Of [two copies](Self::switching), the switched
    /// capacitance too.
    ///
    /// # Errors
    /// If the input has the wrong length.
    pub fn power(&self, input: &[bool], context: &crate::Context) -> crate::Result<Vec<Power>> {
        let input = self.whole_input(input)?;
        let names: &[&str] = match self.single {
            Some(_) => &["switched_capacitance", "before.leakage", "after.leakage"],
            None => &["leakage"],
        };
        if self.is_program() {
            return Ok(Vec::new());
        }
        context.run(|context| {
            let design = self.design(context)?;
            let mut reports = Vec::new();
            for name in names.iter().filter_map(|name| TermName::parse(name)) {
                match Term::new(&name, self, &design, context) {
                    Ok(term) => reports.push(term.report(&input)),
                    Err(refusal) => refusal.remark_if_faulty(context),
                }
            }
            Ok(reports)
        })
    }

    /// Two copies of the circuit, for two inputs in a row. Each net `n` becomes `before.n`, `after.n` and `toggle.n`.
    ///
    /// A question that names any of those, `toggles` or `switched_capacitance` makes the copies by itself.
    ///
    /// # Errors
    /// If they pass the size limit.
    pub fn switching(&self, context: &crate::Context) -> crate::Result<Self> {
        context.run(|context| self.toggled(context))
    }
}
