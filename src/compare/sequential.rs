//! Comparing two circuits in every cycle from their initial states.

use bitvec::prelude::BitVec;
use circ2lp_design::{Beginning, Design, InnerNames, Pair, Start};
use circ2lp_sequential::{Outcome, Verdict};
use circ2lp_source::{Context, Diagnostic};

use super::combinational::unverified;
use super::{CompareOptions, Comparison, Equivalence};
use crate::circuit::{Sides, Trust};
use crate::sequential::{Claims, Conditions, Problem, Run, Subject, Trace};
use crate::values::Shapes;
use crate::{Invariant, Proof, Result, Values};

/// Two circuits as one, with the question whether their outputs ever differ.
pub(crate) struct Product<'a> {
    pub sides: Sides<'a>,
    pub problem: Problem,
    /// The registers that are taken to start equal.
    pub assumed: Vec<Pair>,
    pub assumptions: Vec<String>,
}

impl<'a> Product<'a> {
    pub fn new(mut sides: Sides<'a>, partners: &[Pair], conditions: &Conditions, context: &Context) -> Result<Self> {
        let names = if conditions.is_empty() { InnerNames::Dropped } else { InnerNames::Kept };
        let max_gates = sides.circuits[0].max_gates;
        let texts = conditions.texts("--require", context)?;
        let (stepped, assumed) = sides.product(partners, names)?;
        let mut claims = Claims::new(&stepped.design, max_gates);
        claims.assume(texts.clone(), context)?;
        if !sides.has_edges() && !texts.is_empty() && stepped.design.needs_edges(&claims.inputs_read()?) {
            sides = Sides::clocked(sides.circuits, true, context)?;
            return Self::new(sides, partners, conditions, context);
        }
        let (differ, signal) = stepped.design.outputs().next().expect("a miter has an output");
        claims.expect_signal(differ, !signal);

        let mut assumptions = Conditions::in_words(&texts);
        assumptions.extend(sides.assumptions(&assumed)?);
        let problem =
            Problem::new(claims, stepped.clone(), &sides.timing, context)?.with_hints(hints(&sides, partners));
        Ok(Self { sides, problem, assumed, assumptions })
    }

    pub fn comparison(&self) -> Comparison {
        Comparison::of(&self.sides, &self.assumed, self.assumptions.clone())
    }

    fn solve(&self, options: &CompareOptions, context: &Context) -> Result<Comparison> {
        let wants_proof = options.solving.settings.wants_refutation;
        let (system, outcome) = self.problem.solve(wants_proof, context)?;
        let Outcome { verdict, engine, unmatched } = outcome;
        let mut comparison = Comparison { solver: engine.map(str::to_owned), ..self.comparison() };
        match verdict {
            Verdict::Safe { witness } => {
                comparison.status = Equivalence::Equal;
                comparison.proof = Proof::if_checked(Proof::Induction);
                self.problem.warn_if_vacuous(context)?;
                if wants_proof {
                    let subject = Subject::of_comparison(&comparison, &options.conditions, &self.sides.timing);
                    comparison.invariant = Some(Invariant::new(system, witness, subject));
                }
            }
            Verdict::SafeFor { .. } => {
                comparison.status = Equivalence::Equal;
                comparison.proof = Proof::if_checked(Proof::Refutation);
                self.problem.warn_if_vacuous(context)?;
            }
            Verdict::Fails { trace, is_shortest } => {
                let run = self.problem.run_of(&trace, is_shortest, context);
                self.describe_difference(&run, &mut comparison)?;
                comparison.rests_on = self.problem.unknowns_that_matter(&run, context)?;
            }
            Verdict::Open { cycles } => {
                comparison.cycles_checked = Some(cycles);
                comparison.unmatched_registers = self.names_of(&unmatched);
            }
        }
        Ok(comparison)
    }

    /// Those of the miter's registers that are the user's, by name.
    fn names_of(&self, registers: &[usize]) -> Vec<String> {
        let boundary = self.sides.designs()[0].registers.len();
        let is_own = |&&register: &&usize| match register.checked_sub(boundary) {
            None => register < self.sides.stepped[0].own_registers,
            Some(register) => register < self.sides.stepped[1].own_registers,
        };
        registers.iter().filter(is_own).map(|&register| self.problem.register_name(register).to_owned()).collect()
    }

    /// Replays a run of the miter on each circuit alone.
    fn describe_difference(&self, run: &Run, comparison: &mut Comparison) -> Result<()> {
        let runs = [0, 1].map(|side| self.run_of_side(side, run));
        let stepped = &self.sides.stepped;
        let trace = Trace::of_runs(&[(&stepped[0], &runs[0]), (&stepped[1], &runs[1])]);
        let cycle = run.inputs.len() - 1;

        let first = self.sides.designs()[0];
        let suffix = if self.sides.timing.frames.is_some() { format!("@{cycle}") } else { String::new() };
        let in_cycle = |name: &str| [name, &suffix].concat();
        let names: Vec<String> = first.outputs().map(|(name, _)| in_cycle(name)).collect();
        let buses = first.circuit.declared_buses().iter().map(|bus| bus.renamed(in_cycle)).collect();
        comparison.add_differences(
            &names.iter().map(String::as_str).collect::<Vec<_>>(),
            &Shapes { buses, arrays: Vec::new() },
            &self.sides.pairing.outputs.pairs,
            [0, 1].map(|side| trace.output_bits(side, cycle)),
        );
        let circuits = self.sides.circuits;
        comparison.fault = (0..2).find_map(|side| circuits[side].fault(&runs[side].inputs[cycle]));
        if comparison.outputs.is_empty() && comparison.fault.is_none() {
            return Err(unverified("the circuits agree on its trace"));
        }
        comparison.status = Equivalence::Different;
        comparison.inputs = Some(self.unrolled_input(0, &runs[0])?);
        comparison.other_inputs = Some(self.unrolled_input(1, &runs[1])?);
        comparison.cycle = Some(cycle);
        comparison.trace = Some(trace.clocked_like(&self.sides.originals, self.sides.has_edges()));
        Ok(())
    }

    fn run_of_side(&self, side: usize, run: &Run) -> Run {
        let [first, _] = self.sides.designs();
        let feeds = self.feeds(side);
        let project = |inputs: &Vec<BitVec>| -> Vec<BitVec> {
            inputs.iter().map(|values| feeds.iter().map(|&feed| values[feed]).collect()).collect()
        };
        let (ours, theirs) = run.beginning.initial.split_at(first.registers.len());
        let beginning = Beginning { initial: [ours, theirs][side].to_bitvec(), inputs: project(&run.beginning.inputs) };
        Run { beginning, inputs: project(&run.inputs) }
    }

    /// For each input of one side, the miter's that feeds it.
    fn feeds(&self, side: usize) -> Vec<usize> {
        match side {
            0 => (0..self.sides.designs()[0].input_count()).collect(),
            _ => self.sides.feeds().into_iter().map(|(feed, _)| feed).collect(),
        }
    }

    /// A run as the input of one side, unrolled with the same options.
    fn unrolled_input(&self, side: usize, run: &Run) -> Result<Values> {
        let (design, max_gates): (&Design, _) = (self.sides.designs()[side], self.sides.circuits[0].max_gates);
        let feeds = self.feeds(side);
        let prelude = self.sides.timing.prelude(self.problem.stepped(), &[], max_gates)?;
        let prelude = prelude.iter().map(|values| feeds.iter().map(|&feed| values[feed]).collect()).collect();
        let start = Start::after(design, prelude, max_gates, &Context::default())?;
        Ok(run.as_unrolled_input(design, &start, self.sides.timing.frames))
    }
}

/// The partners as registers of the miter.
fn hints(sides: &Sides<'_>, partners: &[Pair]) -> Vec<[usize; 2]> {
    let boundary = sides.designs()[0].registers.len();
    partners.iter().map(|pair| [pair.first, boundary + pair.second]).collect()
}

/// Names can mislead, so a difference that rests on how unknown initial values were paired gets a second opinion.
pub(super) fn compare(sides: Sides<'_>, options: &CompareOptions, context: &Context) -> Result<Comparison> {
    if options.solving.names_a_solver() {
        let warning = Diagnostic::warning("circuits with registers are compared by the built-in engines alone");
        context
            .remark(warning.help("another solver can take them with `--cut`, or with `--frames K` and no conditions"));
    }
    let partners = sides.partners(Trust::Names, context)?;
    let product = Product::new(sides, &partners, &options.conditions, context)?;
    product.sides.remark(context);
    let comparison = product.solve(options, context)?;
    if comparison.rests_on.is_empty() {
        return Ok(comparison);
    }
    let second_opinion = || -> Result<Option<Comparison>> {
        let simulated = product.sides.partners(Trust::Simulation, context)?;
        let ends =
            |pairs: &[Pair]| pairs.iter().map(|pair| (pair.first, pair.second)).collect::<hashbrown::HashSet<_>>();
        if ends(&simulated) == ends(&partners) {
            return Ok(None);
        }
        Product::new(product.sides, &simulated, &options.conditions, context)?.solve(options, context).map(Some)
    };
    match second_opinion() {
        Ok(Some(second)) if second.status == Equivalence::Equal => Ok(second),
        Ok(Some(second)) if second.status == Equivalence::Different && second.rests_on.is_empty() => Ok(second),
        Err(error) if !error.is_interruption() => Err(error),
        _ => Ok(comparison),
    }
}
