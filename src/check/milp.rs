//! Checking the model of `--encoding milp`: its text, its point on some inputs, and its proof.

use circ2lp_lp::{Column, ModelFile, System};
use circ2lp_milp::{Milp, Proof};
use circ2lp_source::{Context, Diagnostic, Source};

use super::links::patient;
use super::{Check, CheckOptions, Evidence, Failure, SAME_OPTIONS};
use crate::{Encoding, Lp, Result};

/// A column's value in a run takes about as long as so many terms of a row.
const WORK_PER_NODE: usize = 16;

impl Lp {
    pub(super) fn check_milp(
        &self,
        milp: &Milp,
        text: &Source,
        options: &CheckOptions,
        context: &Context,
    ) -> Result<Check> {
        let mut check = Check { encoding: Encoding::Milp, ..Check::default() };
        let file = ModelFile::read_within(text, milp, context)?;
        if let Some(difference) = self.difference_from(&file, context)? {
            check.failure = Some(Failure::of(Diagnostic::error(difference).help(SAME_OPTIONS)));
            return Ok(check);
        }
        self.try_milp_inputs(milp, options, &mut check, context)?;
        if !check.is_ok() {
            return Ok(check);
        }
        check.links.rows = match milp.prove(&patient(context))? {
            Proof::Proved => Some(Evidence::Proved),
            Proof::Unfinished => Some(Evidence::Sampled),
            Proof::Flawed(flaw) => {
                let error = Diagnostic::error(format!("the proof of the model fails: {flaw}"));
                check.failure = Some(Failure::of(error.help("none of the inputs tried shows it")));
                return Ok(check);
            }
        };
        self.prove_program_links(&mut check, context)?;
        Ok(check)
    }

    /// Takes at most half of the time that is left, so that the proof gets the rest.
    fn try_milp_inputs(&self, milp: &Milp, options: &CheckOptions, check: &mut Check, context: &Context) -> Result<()> {
        let share =
            context.time_left().map_or_else(|| context.clone(), |left| context.clone().with_time_limit(left / 2));
        let dag = &milp.question().circuit;
        let work = WORK_PER_NODE * (dag.node_count() + milp.matrix().nonzeros());
        let inputs = options.plan(self.input_count, work, context.time_left().is_some())?;
        let progress = share.progress("checking", inputs.count);
        while check.inputs_checked < inputs.count && (progress.advance(1).is_ok() || check.inputs_checked == 0) {
            let input = inputs.get(check.inputs_checked);
            let miscompiled = || {
                let expected = self.source.is_program().then(|| self.source.evaluate(&input))?;
                let output = dag.evaluate(&input).iter().zip(expected).position(|(gate, run)| *gate != run)?;
                Some(format!("`{}` differs between the gates and the interpreter", dag.outputs().name(output)))
            };
            let diagnostic = match milp.error_at(&input).or_else(miscompiled) {
                Some(cause) => Some(crate::Diagnostic(
                    Diagnostic::error(cause).help(format!("the input is {}", self.source.spell_input(&input))),
                )),
                None => self.source.fault(&input),
            };
            if let Some(diagnostic) = diagnostic {
                check.failure = Some(Failure { diagnostic, input: Some(input.into_iter().collect()), gate: None });
                return Ok(());
            }
            check.inputs_checked += 1;
        }
        check.exhaustive = inputs.exhaustive && check.inputs_checked == inputs.count;
        Ok(())
    }
}

/// Why a file's columns are not the model's whole numbers, if they are not.
pub(super) fn milp_column_fault(file: &ModelFile, milp: &Milp) -> Option<String> {
    let model = milp.model("");
    let columns = model.columns().zip(&file.bounds);
    let name = |column: Column| file.column_name(column);
    for ((column, fixed), bounds) in columns {
        let expected = fixed.map_or([0.0, milp.upper(column) as f64], |value| [value.into(); 2]);
        match *bounds {
            None => return Some(format!("the file has no column `{}`", name(column))),
            Some([lower, upper]) if [lower, upper] != expected => {
                return Some(format!("the bounds of `{}` are [{lower}, {upper}], not {expected:?}", name(column)));
            }
            _ if fixed.is_none() && !file.is_integer(column) => {
                return Some(format!("`{}` is continuous in the file, and must be an integer", name(column)));
            }
            _ => {}
        }
    }
    let further = milp.column_count() as Column;
    (file.column_count() > milp.column_count())
        .then(|| format!("the file has a column `{}`, which this circuit's LP has not", name(further)))
}
