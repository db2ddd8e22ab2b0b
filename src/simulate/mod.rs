//! Running a circuit or a program: on one input, on a batch, or on very many for counts.

mod batch;
mod cells;
mod counts;
mod transpose;
mod vectors;

use std::io::Write;

use bitvec::prelude::BitVec;
use circ2lp_source::counted;
use indexmap::IndexMap;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

pub use self::batch::{Batch, BatchRun};
pub use self::counts::{Counts, Patterns};
use crate::options::arguments;
use crate::question::read_input;
use crate::{Circuit, Context, Diagnostic, Error, Power, Result, Values};

/// The result of one input. It serialises as the JSON of `circ2lp sim --input`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// All 0 if a program faults.
    pub outputs: Values,
    /// Where and why a program faults, if it does.
    pub fault: Option<Diagnostic>,
    /// Empty, unless it is from [`Circuit::run_with_power`].
    pub power: Vec<Power>,
}

impl Serialize for Run {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Run", 2 + usize::from(!self.power.is_empty()))?;
        fields.serialize_field("outputs", &self.outputs)?;
        fields.serialize_field("buses", &self.outputs.buses().iter().cloned().collect::<IndexMap<_, _>>())?;
        if !self.power.is_empty() {
            fields.serialize_field("power", &self.power)?;
        }
        fields.end()
    }
}

impl Circuit {
    /// One input in declared order, from texts as `--input` takes them: `0110`, `a=5,b=-1` or `@FILE`.
    ///
    /// # Errors
    /// On a mistake in a text, or if an input is left without a value.
    pub fn parse_input(&self, texts: &[impl AsRef<str>], context: &Context) -> Result<Vec<bool>> {
        let pieces = arguments("--input", texts, Some(&context.inner))?;
        Ok(read_input(&pieces, &self.input_scope(), &[])?.into_iter().collect())
    }

    /// The outputs for one input, both in declared order.
    ///
    /// # Errors
    /// If the input has the wrong length, or a program faults.
    pub fn simulate(&self, input: &[bool]) -> Result<Vec<bool>> {
        let input = self.whole_input(input)?;
        match self.fault(&input) {
            Some(fault) => Err(fault.into()),
            None => Ok(self.evaluate(&input).into_iter().collect()),
        }
    }

    /// The same with the outputs by name, where a fault is part of the result.
    ///
    /// # Errors
    /// If the input has the wrong length.
    pub fn run(&self, input: &[bool]) -> Result<Run> {
        let input = self.whole_input(input)?;
        let outputs = Values::of_bits(&self.outputs(), &self.evaluate(&input), &self.shapes());
        Ok(Run { outputs, fault: self.fault(&input), power: Vec::new() })
    }

    /// The same with the circuit's [`power`](Self::power) on that input.
    ///
    /// # Errors
    /// If the input has the wrong length.
    pub fn run_with_power(&self, input: &[bool], context: &Context) -> Result<Run> {
        Ok(Run { power: self.power(input, context)?, ..self.run(input)? })
    }

    /// Writes each step of a program's run: its line, and what it changed.
    ///
    /// # Errors
    /// If this is a netlist, the input has the wrong length, or `out` fails.
    pub fn write_trace(&self, input: &[bool], mut out: impl Write) -> Result<()> {
        let program = self.program().ok_or_else(|| {
            circ2lp_source::Diagnostic::error("--trace is for programs")
                .help("`circ2lp explain --input` shows how a circuit's values come about")
        })?;
        let mut written = Ok(());
        program.trace(&self.whole_input(input)?, &mut |step| {
            if written.is_ok() {
                written = writeln!(out, "{step}");
            }
        });
        Ok(written?)
    }

    pub(crate) fn whole_input(&self, input: &[bool]) -> Result<BitVec> {
        self.expect_inputs(input.len())?;
        Ok(input.iter().collect())
    }

    fn expect_inputs(&self, given: usize) -> Result<()> {
        match self.inputs().len() {
            expected if expected == given => Ok(()),
            expected => Err(Error::saying(format!(
                "the circuit has {}, but {given} values are given",
                counted(expected, "input")
            ))),
        }
    }
}
