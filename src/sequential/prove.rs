//! Whether some conditions hold in every cycle.

use circ2lp_circuit::Lit;
use circ2lp_design::Design;
use circ2lp_sequential::{Outcome, Verdict};
use circ2lp_source::{self as source, Diagnostic, ErrorKind};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::assumptions::{assumption_on_x, assumptions_on_clocks};
use super::{Claims, Conditions, Invariant, Problem, Run, Subject, Trace};
use crate::circuit::{Clocked, Stepped, Timing};
use crate::options::arguments;
use crate::spelling::spellings;
use crate::{Circuit, Context, Proof, Result, Values};

/// What to prove. Each method is the command line's option of that name.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ProveOptions {
    pub(super) always: Vec<String>,
    pub(super) conditions: Conditions,
    keeps_invariant: bool,
}

impl ProveOptions {
    /// The file's own assertions or bad states. In AIGER with none, that no output is ever 1.
    pub fn new() -> Self {
        Self::default()
    }

    /// A condition to prove, in place of the file's own. Repeatable.
    pub fn always(mut self, condition: &str) -> Self {
        self.always.push(condition.to_owned());
        self
    }

    /// A condition that holds in every cycle, besides the file's own assumptions. Repeatable.
    pub fn assume(mut self, condition: &str) -> Self {
        self.conditions.require.push(condition.to_owned());
        self
    }

    /// Values for nets that hold in every cycle. Repeatable.
    pub fn set(mut self, values: &str) -> Self {
        self.conditions.set.push(values.to_owned());
        self
    }

    /// `--proof`: keeps the [`Invariant`].
    pub fn keep_invariant(self) -> Self {
        Self { keeps_invariant: true, ..self }
    }
}

/// How an attempt to prove ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Validity {
    /// Every property holds in every cycle that counts.
    Holds,
    /// A trace shows that one fails.
    Fails,
    /// Time ran out, or the task was cancelled.
    TimeLimit,
}

spellings!(Validity, "status", { Holds => "holds", Fails => "fails", TimeLimit => "time-limit" });

/// The result of [`Circuit::prove`]. It serialises as the JSON of `circ2lp prove`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Safety {
    /// How it ended.
    pub status: Validity,
    /// What shows that they hold. Without one, that rests on the solver's word.
    pub proof: Option<Proof>,
    /// The engine that answered.
    pub solver: Option<String>,
    /// What was to be proved.
    pub properties: Vec<String>,
    /// What the verdict takes for granted, in words.
    pub assumptions: Vec<String>,
    /// How many cycles count, if not all do.
    pub cycles: Option<usize>,
    /// So many first cycles have no failure. `None` where all cycles have none.
    pub cycles_checked: Option<usize>,
    /// The cycle in which the trace fails, counted from 0.
    pub cycle: Option<usize>,
    /// The properties that fail there.
    pub failed: Vec<String>,
    /// The run from the initial state to the failure, which has been replayed.
    pub trace: Option<Trace>,
    /// The same as an input of the circuit unrolled up to [`Self::cycle`], or for its frames.
    pub inputs: Option<Values>,
    /// The registers with unknown initial values, if other values would avoid the failure in this trace.
    pub rests_on: Vec<String>,
    /// If one was asked for and they hold.
    pub invariant: Option<Invariant>,
}

impl Safety {
    /// What to report if time ran out before the circuit was read.
    pub fn out_of_time() -> Self {
        Self {
            status: Validity::TimeLimit,
            proof: None,
            solver: None,
            properties: Vec::new(),
            assumptions: Vec::new(),
            cycles: None,
            cycles_checked: Some(0),
            cycle: None,
            failed: Vec::new(),
            trace: None,
            inputs: None,
            rests_on: Vec::new(),
            invariant: None,
        }
    }

    /// Whether the status rests on a proof or on a replayed trace.
    pub fn is_proved(&self) -> bool {
        self.status == Validity::Fails || self.proof.is_some()
    }
}

impl Serialize for Safety {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("status", &self.status)?;
        fields.serialize_entry("proved", &self.is_proved())?;
        fields.serialize_entry("proof", &self.proof)?;
        fields.serialize_entry("solver", &self.solver)?;
        fields.serialize_entry("properties", &self.properties)?;
        fields.serialize_entry("assumptions", &self.assumptions)?;
        fields.serialize_entry("cycles", &self.cycles)?;
        fields.serialize_entry("cycles_checked", &self.cycles_checked)?;
        fields.serialize_entry("cycle", &self.cycle)?;
        fields.serialize_entry("failed", &self.failed)?;
        fields.serialize_entry("rests_on", &self.rests_on)?;
        fields.serialize_entry("inputs", &self.inputs)?;
        fields.serialize_entry("trace", &self.trace)?;
        fields.serialize_entry("reset_trace", &self.trace.as_ref().map(Trace::reset))?;
        fields.end()
    }
}

impl Circuit {
    /// Proves that some conditions hold in every cycle from the initial state, or finds a shortest trace that breaks
    /// one. If the circuit was read with frames, only those count.
    ///
    /// ```
    /// use circ2lp::{Circuit, Context, ProveOptions, Validity};
    ///
    /// let ring = Circuit::parse("output a b\nlatch a = b init 1\nlatch b = a init 0")?;
    /// let prove = |condition| ring.prove(&ProveOptions::new().always(condition), &Context::new());
    /// assert_eq!(prove("a != b")?.status, Validity::Holds);
    /// assert_eq!(prove("a")?.cycle, Some(1));
    /// # Ok::<(), circ2lp::Error>(())
    /// ```
    ///
    /// # Errors
    /// On a mistake in a condition, or if there is nothing to prove.
    pub fn prove(&self, options: &ProveOptions, context: &Context) -> Result<Safety> {
        match context.run(|context| Obligation::new(self, options, context)?.solve(options, context)) {
            Err(error) if error.is_interruption() => Ok(Safety::out_of_time()),
            proved => proved,
        }
    }
}

/// One circuit with the question whether a property ever fails.
pub(super) struct Obligation {
    clocked: Clocked,
    pub problem: Problem,
    pub assumptions: Vec<String>,
}

impl Obligation {
    pub fn new(circuit: &Circuit, options: &ProveOptions, context: &source::Context) -> Result<Self> {
        let clocked = match &circuit.clocked {
            Some(clocked) => clocked.clone(),
            None => Clocked { design: circuit.design(context)?, timing: Timing::default(), outputs_are_bad: false },
        };
        let (design, max_gates) = (&clocked.design, circuit.max_gates);
        let assertions = design.annotations.properties.iter().filter(|_| options.always.is_empty());
        let mut has_edges = clocked.timing.wants_edges
            || design.needs_edges(&[])
            || design.claims_need_edges(assertions.chain(&design.annotations.constraints));
        let mut stepped = Stepped::new(design, has_edges, max_gates, context)?;
        let mut claims = read_claims(&clocked, &stepped, options, max_gates, context)?;
        if !has_edges && design.needs_edges(&claims.inputs_read()?) {
            has_edges = true;
            stepped = Stepped::new(design, true, max_gates, context)?;
            claims = read_claims(&clocked, &stepped, options, max_gates, context)?;
        }
        let mut assumptions: Vec<String> =
            design.annotations.constraints.iter().map(|each| each.name.clone()).collect();
        assumptions.extend(Conditions::in_words(&options.conditions.texts("--assume", context)?));
        assumptions.extend(clocked.timing.assumptions(design, has_edges));
        assumptions.extend(assumptions_on_clocks(design));
        assumptions.extend(assumption_on_x(std::slice::from_ref(design)));
        if circuit.has_cut_registers && design.registers.is_empty() {
            assumptions.push("the registers are cut, so any state counts".to_owned());
        }
        if let Some(frames) = circuit.frames.filter(|_| clocked.timing.frames.is_none()) {
            assumptions.push(format!("the circuit is unrolled, so only {} count", source::counted(frames, "cycle")));
        }
        let problem = Problem::new(claims, stepped, &clocked.timing, context)?;
        Ok(Self { clocked, problem, assumptions })
    }

    pub fn timing(&self) -> &Timing {
        &self.clocked.timing
    }

    fn solve(&self, options: &ProveOptions, context: &source::Context) -> Result<Safety> {
        let (system, Outcome { verdict, engine, .. }) = self.problem.solve(options.keeps_invariant, context)?;
        let frames = self.timing().frames;
        let mut safety = Safety {
            solver: engine.map(str::to_owned),
            properties: self.problem.property_names(),
            assumptions: self.assumptions.clone(),
            cycles: frames,
            cycles_checked: frames,
            ..Safety::out_of_time()
        };
        match verdict {
            Verdict::Safe { witness } => {
                safety.status = Validity::Holds;
                safety.proof = Proof::if_checked(Proof::Induction);
                self.problem.warn_if_vacuous(context)?;
                if options.keeps_invariant {
                    safety.invariant =
                        Some(Invariant::new(system, witness, Subject::of_safety(&safety, options, self.timing())));
                }
            }
            Verdict::SafeFor { .. } => {
                safety.status = Validity::Holds;
                safety.proof = Proof::if_checked(Proof::Refutation);
                self.problem.warn_if_vacuous(context)?;
            }
            Verdict::Fails { trace, is_shortest } => {
                let run = self.problem.run_of(&trace, is_shortest, context);
                self.describe_failure(&run, &mut safety)?;
                safety.cycles_checked = if is_shortest { safety.cycle } else { Some(0) };
                safety.rests_on = self.problem.unknowns_that_matter(&run, context)?;
            }
            Verdict::Open { cycles } => safety.cycles_checked = Some(cycles),
        }
        Ok(safety)
    }

    /// Replays a run on the design.
    fn describe_failure(&self, run: &Run, safety: &mut Safety) -> Result<()> {
        let (stepped, cycle) = (self.problem.stepped(), run.inputs.len() - 1);
        let trace = Trace::of_runs(&[(stepped, run)]);
        let failing = self.problem.failing(&run.inputs[cycle], trace.last_states());
        let Some(&first) = failing.first() else {
            let error = Diagnostic::error("the answer is unverified: every property holds on its trace");
            return Err(error.kind(ErrorKind::Solver).into());
        };
        safety.status = Validity::Fails;
        safety.cycle = Some(cycle);
        safety.failed = failing.iter().map(|&property| safety.properties[property].clone()).collect();
        let start = self.problem.unconditional_start(self.timing())?;
        safety.inputs = Some(run.as_unrolled_input(&stepped.design, &start, safety.cycles));
        let trace = trace.clocked_like(std::slice::from_ref(&self.clocked.design), stepped.clock_inputs.is_some());
        safety.trace = Some(trace.failing(first, self.problem.inputs_that_matter()));
        Ok(())
    }
}

/// What the file itself says should hold.
pub(super) fn own_properties(design: &Design, outputs_are_bad: bool) -> Vec<(&str, Lit)> {
    let (properties, constraints) = (&design.annotations.properties, &design.annotations.constraints);
    if properties.is_empty() && outputs_are_bad {
        // AIGER's constraints are the last outputs.
        let outputs = design.outputs().take(design.output_count() - constraints.len());
        return outputs.map(|(name, bad)| (name, !bad)).collect();
    }
    properties.iter().map(|property| (property.name.as_str(), property.holds)).collect()
}

fn read_claims(
    clocked: &Clocked,
    stepped: &Stepped,
    options: &ProveOptions,
    max_gates: usize,
    context: &source::Context,
) -> Result<Claims> {
    let design: &Design = &stepped.design;
    let mut claims = Claims::new(&stepped.design, max_gates);
    for constraint in &design.annotations.constraints {
        claims.assume_property(constraint);
    }
    claims.assume(options.conditions.texts("--assume", context)?, context)?;
    for condition in arguments("--always", &options.always, Some(context))? {
        claims.expect(condition, context)?;
    }
    if options.always.is_empty() {
        let own = own_properties(design, clocked.outputs_are_bad);
        if own.is_empty() && design.faults == 0 {
            let error = Diagnostic::error("there is nothing to prove: the file has no assertion and no bad state");
            return Err(error.help("say what should hold with `--always CONDITION`").into());
        }
        for property in &clocked.design.annotations.properties {
            if property.clock.is_some_and(|clock| clock.as_constant().is_some()) {
                let warning = format!("the clock of `{}` never moves, so it is never checked", property.name);
                context.remark(Diagnostic::warning(warning));
            }
        }
        for (name, holds) in own {
            claims.expect_signal(name, holds);
        }
    }
    for fault in &design.circuit.outputs().lits()[design.output_count()..][..design.faults] {
        claims.expect_signal("the program does not fault", !*fault);
    }
    Ok(claims)
}
