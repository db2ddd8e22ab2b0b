//! Nets that nothing drives.

use circ2lp_circuit::Lit;
use circ2lp_source::{Context, Diagnostic, Error, Result, Severity, listed};

use super::undefined::Causes;
use crate::Undriven;
use crate::files::Files;
use crate::model::{Driver, Model, Net};

/// So many nets get a message each; the rest share one.
const SHOWN: usize = 5;

/// Gives every undriven net that is read a driver, or fails if its value matters and is not chosen.
pub fn resolve(model: &mut Model, files: &Files, choice: Option<Undriven>, context: &Context) -> Result<Causes> {
    let mut causes = Causes::new();
    let mut undriven = model.undriven();
    if undriven.is_empty() {
        return Ok(causes);
    }
    let matters = model.cone(model.results());
    let is_read = model.cone(model.results().chain(model.definitions.iter().copied()));
    let is_clock = model.cone(model.clocks.iter().copied());
    let is_latch_clock = model.cone(model.registers.iter().filter_map(|register| register.clock));
    // A clock is no signal of the circuit, unless logic reads it.
    undriven.retain(|net| is_read[net.index()] || !(is_clock[net.index()] || is_latch_clock[net.index()]));
    let (clocks, undriven): (Vec<Net>, Vec<Net>) = undriven.into_iter().partition(|net| is_clock[net.index()]);

    if choice.is_none() {
        let fatal: Vec<Net> = undriven.iter().copied().filter(|net| matters[net.index()]).collect();
        if !fatal.is_empty() {
            let mut errors = messages(model, files, &fatal, "", Severity::Error);
            let remedy = "drive it, declare it as an input, or pass `--undriven zero` or `--undriven input`";
            errors[0].help.push(remedy.to_owned());
            return Err(Error(errors));
        }
        messages(model, files, &undriven, ", but reaches no output", Severity::Warning)
            .into_iter()
            .for_each(|warning| context.remark(warning));
    }
    for net in clocks {
        model.add_input(net, model.place(net));
    }
    for net in undriven {
        if choice.is_none() {
            causes.insert(net, format!("the undriven net `{}`", model.name_of(net)).into());
        }
        match choice {
            Some(Undriven::Input) => model.add_input(net, model.place(net)),
            _ => model.drive(net, Driver::Alias(Lit::FALSE), model.place(net)),
        }
    }
    Ok(causes)
}

fn messages(model: &Model, files: &Files, nets: &[Net], ending: &str, severity: Severity) -> Vec<Diagnostic> {
    let (shown, others) = nets.split_at(nets.len().min(SHOWN));
    let driven = || model.nets().filter(|&net| *model.driver(net) != Driver::Missing).map(|net| model.name_of(net));
    let one = |&net: &Net| {
        let name = model.name_of(net);
        let message = files.error(model.place(net), format!("net `{name}` is never driven{ending}"));
        if severity == Severity::Error { message.suggest(name, driven()) } else { message }
    };
    let rest = listed(others.iter().map(|&net| model.name_of(net)));
    let rest = (!others.is_empty()).then(|| Diagnostic::error(format!("also undriven: {rest}")));
    shown.iter().map(one).chain(rest).map(|message| message.severity(severity)).collect()
}
