//! The model of `--encoding milp`. It is what files, arrays and solvers get; answers still pass Valiant's rows too.

use circ2lp_encode::Signal;
use circ2lp_lp::{Column, Model, System};
use circ2lp_milp::{Form, Milp, Outputs};
use circ2lp_source::{Context, Diagnostic};

use super::encode::named_signals;
use super::{Format, Lp};
use crate::question::{NetRow, named_lits};
use crate::{Error, Options, Result};

impl Lp {
    pub(super) fn build_milp(&self, options: &Options, context: &Context) -> Result<Milp> {
        let asks = options.objective.is_some() || !options.set.is_empty() || !options.require.is_empty();
        let outputs = if options.all_nets {
            Outputs::WithNets
        } else if asks && !options.all_outputs {
            Outputs::Needed
        } else {
            Outputs::All
        };
        let question = self.question(context)?;
        let nets = self.question.nets.find_in(named_lits(&question.circuit));
        let equation = |row: &NetRow| {
            let terms = row
                .terms
                .iter()
                .map(|&(net, weight)| (nets[net].expect("the question's nets are kept"), weight.into()));
            Form::weighted(terms).offset(-row.rhs)
        };
        let implied: Vec<Form> = self.question.implied.iter().map(equation).collect();
        Ok(Milp::new(question, &implied, outputs, context)?)
    }

    /// The LP as others see it.
    pub(crate) fn written(&self) -> Model<'_> {
        self.milp.as_ref().map_or_else(|| self.model(), |milp| milp.model(self.source.model_name()))
    }

    /// The outputs that it holds.
    pub(super) fn written_outputs(&self) -> Vec<(&str, Signal)> {
        match &self.milp {
            Some(milp) => milp.outputs().collect(),
            None => self.formulation().outputs().into_iter().map(|(name, column)| (name, Signal::of(column))).collect(),
        }
    }

    /// The other named nets that it holds. Outputs may come again here.
    pub(super) fn written_nets(&self) -> Box<dyn Iterator<Item = (&str, Signal)> + '_> {
        match &self.milp {
            Some(milp) => Box::new(milp.nets()),
            None => self.formulation().nets(),
        }
    }

    /// Its inputs, its outputs and its other nets.
    pub(super) fn written_signals(&self) -> Box<dyn Iterator<Item = (&str, Signal)> + '_> {
        let Some(milp) = &self.milp else { return Box::new(named_signals(self.formulation())) };
        let inputs = self.formulation().inputs().into_iter().zip((0..).map(Signal::of));
        Box::new(inputs.chain(milp.outputs()).chain(milp.nets()))
    }

    pub(super) fn refuse_format(&self, format: Format) -> Result<()> {
        let Some(milp) = &self.milp else { return Ok(()) };
        let is_binary = || (0..milp.column_count() as Column).all(|column| milp.upper(column) == 1);
        let cause = match format {
            Format::Ine => "the format ine holds a polytope, and --encoding milp is right only at its integer points",
            Format::Opb if !is_binary() => {
                "the format opb has only binary columns, and --encoding milp needs wider ones here"
            }
            _ => return Ok(()),
        };
        Err(Diagnostic::error(cause).help("write lp or mps, or use --encoding compact").into())
    }

    /// Fails under `--encoding milp`, for something that rests on the x-0/1 property.
    pub(crate) fn refuse_milp(&self, task: &str) -> Result<()> {
        if self.milp.is_some() { Err(needs_forced_columns(task)) } else { Ok(()) }
    }
}

pub(crate) fn needs_forced_columns(task: &str) -> Error {
    let cause = format!("{task} needs rows that force every column from the inputs, and --encoding milp gives that up");
    Diagnostic::error(cause).help("use --encoding valiant or --encoding compact").into()
}
