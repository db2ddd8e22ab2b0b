//! Whether two circuits compute the same outputs.

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_certify::{self as certify, Point};
use circ2lp_circuit::Builder;
use circ2lp_question::Question;
use circ2lp_solve::{Solved, solve_integer};
use circ2lp_source as source;
use indexmap::IndexMap;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::{Proof, Refutation, Solution, SolveOptions};
use crate::circuit::{DIFFER, Pairing};
use crate::spelling::spellings;
use crate::{Circuit, Context, Diagnostic, Number, Options, Result, Values};

/// How a comparison ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Equivalence {
    /// The outputs agree on every input.
    Equal,
    /// On some input they do not, or a program faults.
    Different,
    /// Time ran out, or the task was cancelled.
    TimeLimit,
}

spellings!(Equivalence, "status", { Equal => "equal", Different => "different", TimeLimit => "time-limit" });

/// An output bus, or an output that belongs to none, on which two circuits disagree.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// As the first circuit names it.
    pub name: String,
    /// Its value in the first circuit.
    pub first: Number,
    /// Its value in the second.
    pub second: Number,
}

/// The result of [`Circuit::compare`]. It serialises as the JSON of `circ2lp equiv`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// How it ended.
    pub status: Equivalence,
    /// What shows that they are equal. Without one, that rests on the solver's word.
    pub proof: Option<Proof>,
    /// The solver or engine that answered.
    pub solver: Option<String>,
    /// An input on which they differ, which both have been simulated on.
    pub inputs: Option<Values>,
    /// The outputs that differ there, as the first circuit names them.
    pub outputs: Vec<String>,
    /// The same by bus, with the values.
    pub differences: Vec<Difference>,
    /// Where a program faults on that input, if one does.
    pub fault: Option<Diagnostic>,
    /// If one was asked for and finished in time. It is that of the miter with `differ=1`.
    pub refutation: Option<Refutation>,
}

impl Comparison {
    /// What to report if time ran out before the circuits were read.
    pub fn out_of_time() -> Self {
        let (outputs, differences) = (Vec::new(), Vec::new());
        let status = Equivalence::TimeLimit;
        Self { status, proof: None, solver: None, inputs: None, outputs, differences, fault: None, refutation: None }
    }

    /// Whether the status rests on a proof or on a simulated input.
    pub fn is_proved(&self) -> bool {
        self.status == Equivalence::Different || self.proof.is_some()
    }
}

impl Serialize for Comparison {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let inputs = self.inputs.as_ref();
        let mut fields = serializer.serialize_struct("Comparison", 9)?;
        fields.serialize_field("status", &self.status)?;
        fields.serialize_field("proved", &self.is_proved())?;
        fields.serialize_field("proof", &self.proof)?;
        fields.serialize_field("solver", &self.solver)?;
        fields.serialize_field("inputs", &inputs)?;
        fields.serialize_field(
            "buses",
            &inputs.map(|inputs| inputs.buses().iter().cloned().collect::<IndexMap<_, _>>()),
        )?;
        fields.serialize_field("outputs", &inputs.map(|_| &self.outputs))?;
        fields.serialize_field("differences", &inputs.map(|_| &self.differences))?;
        fields.serialize_field("cause", &self.fault.as_ref().map(Diagnostic::message))?;
        fields.end()
    }
}

impl Circuit {
    /// Proves that two circuits are equal, or finds an input on which they differ. Ports are paired as for a
    /// [`miter`](Self::miter).
    ///
    /// ```
    /// use circ2lp::{Circuit, Context, Equivalence, SolveOptions};
    ///
    /// let or = Circuit::parse("input a b\noutput y\ny = a | b")?;
    /// let xor = Circuit::parse("input a b\noutput y\ny = a ^ b")?;
    /// let comparison = or.compare(&xor, &SolveOptions::new(), &Context::new())?;
    /// assert_eq!(comparison.status, Equivalence::Different);
    /// assert_eq!(comparison.inputs.and_then(|inputs| inputs.bits()), Some(vec![true, true]));
    /// # Ok::<(), circ2lp::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the ports cannot be paired, or the chosen solver is missing or gives an answer that does not verify.
    pub fn compare(&self, other: &Self, options: &SolveOptions, context: &Context) -> Result<Comparison> {
        let pairing = Pairing::new(self, other, &context.inner)?;
        let Solved { answer, refutation } = match self.find_difference(other, &pairing, options, context) {
            Err(error) if error.is_interruption() => return Ok(Comparison::out_of_time()),
            solved => solved?,
        };
        let mut solution = Solution::of(&answer);
        let mut comparison = Comparison { solver: answer.solver.map(str::to_owned), ..Comparison::out_of_time() };
        match (answer.status, &answer.solution) {
            (certify::Status::TimeLimit, _) => {}
            (certify::Status::Infeasible, _) => {
                (comparison.status, comparison.proof) = (Equivalence::Equal, solution.proof());
            }
            (_, Some((Point::Integral(point), _))) => {
                let inputs =
                    self.describe_difference(other, &pairing, &point[..self.inputs().len()], &mut comparison)?;
                solution.ports = Some([inputs, Values::new(&[DIFFER], vec![1.into()], &Default::default())]);
            }
            _ => return Err(unverified(answer.cause.as_deref().unwrap_or_default())),
        }
        solution.keep(refutation, options);
        Ok(Comparison { refutation: solution.refutation, ..comparison })
    }

    fn find_difference(
        &self,
        other: &Self,
        pairing: &Pairing,
        options: &SolveOptions,
        context: &Context,
    ) -> Result<Solved> {
        context.run(|context| {
            if options.needs_rows() {
                let asked = Options::new().set(&format!("{DIFFER}=1")).integer();
                let lp = crate::Lp::new(&self.build_miter(other, pairing, context)?, &asked, None, context)?;
                return Ok(solve_integer(&lp.question(context)?, Some(&lp.view()), &options.settings, context)?);
            }
            // The miter's gates without its names and rows, which would take longer than most proofs.
            let mut builder = Builder::as_written(self.max_gates);
            let (_, differ) = pairing.compare(&*self.dag(context)?, &*other.dag(context)?, &mut builder);
            let question = Question::whether(builder.finish()?.into(), differ);
            Ok(solve_integer(&question, None, &options.settings, context)?)
        })
    }

    /// Runs both circuits on an input that is said to tell them apart, and gives it by name.
    fn describe_difference(
        &self,
        other: &Self,
        pairing: &Pairing,
        input: &BitSlice,
        comparison: &mut Comparison,
    ) -> Result<Values> {
        let other_input: BitVec = pairing.inputs.iter().map(|&position| input[position]).collect();
        let (names, shapes, ours) = (self.outputs(), self.shapes(), self.evaluate(input));
        let mut theirs = ours.clone();
        for (&position, value) in pairing.outputs.iter().zip(other.evaluate(&other_input)) {
            if value != ours[position] {
                theirs.set(position, value);
                comparison.outputs.push(names[position].to_owned());
            }
        }
        let [first, second] = [ours, theirs].map(|outputs| Values::of_bits(&names, &outputs, &shapes));
        for ((name, first), (_, second)) in first.buses().iter().zip(second.buses()).filter(|(a, b)| a != b) {
            comparison.differences.push(Difference {
                name: name.clone(),
                first: first.clone(),
                second: second.clone(),
            });
        }
        comparison.fault = self.fault(input).or_else(|| other.fault(&other_input));
        if comparison.outputs.is_empty() && comparison.fault.is_none() {
            return Err(unverified("the circuits agree on its input"));
        }
        let inputs = Values::of_bits(&self.inputs(), input, &shapes);
        (comparison.status, comparison.inputs) = (Equivalence::Different, Some(inputs.clone()));
        Ok(inputs)
    }
}

fn unverified(cause: &str) -> crate::Error {
    source::Diagnostic::error(format!("the answer is unverified: {cause}")).kind(source::ErrorKind::Solver).into()
}
