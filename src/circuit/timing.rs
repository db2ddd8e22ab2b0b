//! What becomes of a design's registers: where they start, and whether they are cut or unrolled.

use std::sync::Arc;

use circ2lp_circuit::Lit;
use circ2lp_design::{Clocking, Design, Prelude, Property, Start};
use circ2lp_sat::Decision;
use circ2lp_source::{Context, Diagnostic, Result, Source, counted, listed};

use super::{Circuit, Dag};
use crate::question::{Assignment, Scope};

/// The options that speak of time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Timing {
    /// How many cycles count. Without it an LP has the registers cut, and a proof covers every cycle.
    pub frames: Option<usize>,
    pub starts_at_zero: bool,
    /// Values for inputs during the reset.
    pub reset: Vec<Source>,
    pub reset_cycles: Option<usize>,
    /// Whether a cycle is a step of time even where one clock would do.
    pub wants_edges: bool,
}

/// A design before its registers are cut or unrolled.
#[derive(Clone)]
pub(crate) struct Clocked {
    pub design: Arc<Design>,
    pub timing: Timing,
    /// Whether its outputs are bad states where it names no others, as in AIGER.
    pub outputs_are_bad: bool,
}

/// A design in which every register steps once a cycle.
#[derive(Clone)]
pub(crate) struct Stepped {
    pub design: Arc<Design>,
    /// How many of its first registers are the user's.
    pub own_registers: usize,
    /// Where clock edges are modelled, the inputs that reach a clock.
    pub clock_inputs: Option<Vec<usize>>,
}

impl Stepped {
    pub fn new(design: &Arc<Design>, has_edges: bool, max_gates: usize, context: &Context) -> Result<Self> {
        let own_registers = design.registers.len();
        if !has_edges || (own_registers == 0 && claims_of(design).all(|claim| claim.clock.is_none())) {
            return Ok(Self { design: design.clone(), own_registers, clock_inputs: has_edges.then(Vec::new) });
        }
        let stepped = design.with_edges(max_gates, &|circuit, signal| can_be(circuit, signal, context))?;
        let mut clock_inputs = design.inputs_of_clocks();
        clock_inputs.extend(design.input_count()..stepped.input_count());
        Ok(Self { design: Arc::new(stepped), own_registers, clock_inputs: Some(clock_inputs) })
    }
}

/// A design's own assertions and assumptions.
pub(super) fn claims_of(design: &Design) -> impl Iterator<Item = &Property> {
    design.annotations.properties.iter().chain(&design.annotations.constraints)
}

/// Whether some input makes a signal 1.
pub(crate) fn can_be(circuit: &Dag, signal: Lit, context: &Context) -> Result<bool> {
    Ok(circ2lp_sat::decide(circuit, signal, &Default::default(), context)? != Decision::Refuted)
}

impl Timing {
    /// What either of two circuits was read with. If both have a reset, it is this one's.
    pub fn joined(&self, other: &Self) -> Self {
        Self {
            starts_at_zero: self.starts_at_zero || other.starts_at_zero,
            wants_edges: self.wants_edges || other.wants_edges,
            ..if self.reset.is_empty() { other } else { self }.clone()
        }
    }

    pub fn check(&self) -> Result<()> {
        let refusal = match (self.frames, self.reset_cycles) {
            (Some(0), _) => "`--frames` needs at least 1 cycle",
            (_, Some(0)) => "`--reset-cycles` needs at least 1 cycle",
            (_, Some(_)) if self.reset.is_empty() => "`--reset-cycles` needs the inputs that `--reset` gives",
            _ => return Ok(()),
        };
        Err(Diagnostic::error(refusal).into())
    }

    /// The inputs before the first cycle. `fixed` has values that hold in every cycle.
    pub fn prelude(&self, stepped: &Stepped, fixed: &[(usize, bool)], max_gates: usize) -> Result<Prelude> {
        if self.reset.is_empty() {
            return Ok(Vec::new());
        }
        let design = &stepped.design;
        let cycles = self.reset_cycles.unwrap_or(1);
        design.size().times(cycles).check(max_gates, || format!("with {} of reset", counted(cycles, "cycle")))?;
        let mut values = vec![None; design.input_count()];
        let reset_values = self.reset_values(design)?;
        if let Clocking::OneEdge { name, .. } = design.clocking()
            && reset_values.iter().any(|&(input, _)| design.circuit.inputs().name(input) == name)
        {
            let error =
                Diagnostic::error(format!("`--reset` holds the clock `{name}` still, but a cycle has its edge"));
            return Err(error.help("leave the clock out, or add `--edges` for a reset with the clock stopped").into());
        }
        for &(input, value) in fixed.iter().chain(&reset_values) {
            values[input] = Some(value);
        }
        let Some(clock_inputs) = &stepped.clock_inputs else { return Ok(vec![values; cycles]) };
        // Each clock starts low, and then has both of its edges in each cycle.
        let with_clocks = |step: usize| {
            let mut values = values.clone();
            for &clock in clock_inputs {
                values[clock].get_or_insert(step % 2 == 1);
            }
            values
        };
        Ok((0..=2 * cycles).map(with_clocks).collect())
    }

    fn reset_values(&self, design: &Design) -> Result<Vec<(usize, bool)>> {
        let names = design.inputs().map(|(name, _)| name).collect();
        let scope = Scope::new(names, design.circuit.declared_buses().to_vec(), "input");
        let mut values = Vec::new();
        for assignment in Assignment::parse_all(&self.reset)? {
            values.extend(assignment.bits(&scope)?);
        }
        if values.is_empty() {
            return Err(Diagnostic::error("`--reset` gives no input a value").help("for example rst=1").into());
        }
        values.sort_unstable();
        values.dedup();
        if let Some(pair) = values.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let name = design.circuit.inputs().name(pair[0].0);
            return Err(Diagnostic::error(format!("`--reset` gives `{name}` both 0 and 1")).into());
        }
        Ok(values)
    }

    pub fn start(
        &self,
        stepped: &Stepped,
        fixed: &[(usize, bool)],
        max_gates: usize,
        context: &Context,
    ) -> Result<Start> {
        Start::after(&stepped.design, self.prelude(stepped, fixed, max_gates)?, max_gates, context)
    }
}

impl Clocked {
    pub fn new(mut design: Design, timing: Timing, outputs_are_bad: bool) -> Self {
        if timing.starts_at_zero {
            design.start_unknowns_at_zero();
        }
        Self { design: Arc::new(design), timing, outputs_are_bad }
    }

    pub fn stepped(&self, max_gates: usize, context: &Context) -> Result<Stepped> {
        Stepped::new(&self.design, self.timing.wants_edges, max_gates, context)
    }

    /// Unrolled for the frames. Without any, the design is its own cut.
    pub fn unrolled(&self, max_gates: usize, context: &Context) -> Result<Arc<Design>> {
        let Some(frames) = self.timing.frames else { return Ok(self.design.clone()) };
        let stepped = self.stepped(max_gates, context)?;
        let start = self.timing.start(&stepped, &[], max_gates, context)?;
        let unrolled = stepped.design.unroll(&start, frames, max_gates, context)?;
        remark_on_start(&start, &self.timing, context);
        if !self.timing.wants_edges && self.design.clocking() == Clocking::Other {
            let warning = Diagnostic::warning("the latches do not all follow one edge of one input clock")
                .help("`--frames` steps every latch once per cycle, whatever its clock and type")
                .help("`--edges` steps each only when its clock does");
            context.remark(warning);
        } else if !self.timing.wants_edges && self.design.claims_need_edges(claims_of(&self.design)) {
            let warning = Diagnostic::warning("the assertions and assumptions do not all follow the latches' clock");
            context.remark(warning.help("`--frames` reads each in every cycle, and `--edges` only at its own edge"));
        }
        Ok(Arc::new(unrolled))
    }

    pub fn remark_on_cut(&self, context: &Context) {
        let Timing { frames, starts_at_zero, reset, wants_edges, .. } = &self.timing;
        if self.design.registers.is_empty() || frames.is_some() {
            return;
        }
        let latches = counted(self.design.registers.len(), "latch");
        let note = Diagnostic::note(format!("cut {latches}: each state is an input, each next state an output"));
        context.remark(note.help("`--frames K` unrolls K clock cycles from the initial state"));
        for (option, is_given) in
            [("--init", *starts_at_zero), ("--reset", !reset.is_empty()), ("--edges", *wants_edges)]
        {
            if is_given {
                context.remark(Diagnostic::warning(format!("{option} does nothing while the latches are cut")));
            }
        }
    }
}

impl Circuit {
    /// The same for so many clock cycles from the initial state, as [`LoadOptions::frames`](crate::LoadOptions::frames)
    /// reads it. The count takes the place of an earlier one.
    ///
    /// # Errors
    /// If the circuit is a program, or was made from others by cutting their registers; or if the result is too large.
    pub fn unrolled(&self, frames: usize, context: &crate::Context) -> crate::Result<Self> {
        context.run(|context| {
            let mut clocked = match &self.clocked {
                Some(clocked) => clocked.clone(),
                None if self.holds_program() || self.has_cut_registers => {
                    return Err(crate::Error::saying("only a netlist that has kept its registers can be unrolled"));
                }
                None => Clocked { design: self.design(context)?, timing: Timing::default(), outputs_are_bad: false },
            };
            clocked.timing.frames = Some(frames);
            clocked.timing.check()?;
            let unrolled = Self::of_design(clocked.unrolled(self.max_gates, context)?, &self.name, self.max_gates);
            let compares_common_outputs = self.compares_common_outputs;
            Ok(Self { clocked: Some(clocked), frames: Some(frames), compares_common_outputs, ..unrolled })
        })
    }
}

pub(super) fn remark_on_start(start: &Start, timing: &Timing, context: &Context) {
    let unknowns = start.circuit.inputs();
    if unknowns.is_empty() {
        return;
    }
    context.remark(Diagnostic::note(if timing.reset.is_empty() {
        let names = unknowns.names().map(|name| name.trim_end_matches("@0"));
        format!("unknown initial values are inputs in cycle 0: {}", listed(names))
    } else {
        format!("what the reset leaves unknown is an input: {}", listed(unknowns.names()))
    }));
}
