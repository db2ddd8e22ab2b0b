//! A netlist or a program, behind one face.

mod claims;
mod convert;
mod load;
mod miter;
mod pairing_remarks;
mod sides;
mod timing;

use std::fmt;
use std::sync::{Arc, OnceLock};

use bitvec::prelude::{BitSlice, BitVec};
/// The inner crates' circuit: gates in topological order.
pub(crate) use circ2lp_circuit::Circuit as Dag;
use circ2lp_circuit::{Builder, GateKind, Lit};
use circ2lp_design::Design;
pub(crate) use circ2lp_design::{OTHER, TOGGLE};
use circ2lp_pseudo::{ElementType, LoopRounds, Program, Unrolled};
use circ2lp_source::{self as source, ErrorKind};

pub use self::convert::Conversion;
pub use self::load::{Init, LoadOptions, MuxOrder, Undriven};
pub(crate) use self::miter::Miter;
pub(crate) use self::sides::{Sides, Trust};
pub(crate) use self::timing::{Clocked, Stepped, Timing, can_be};
use crate::values::{Array, Port, Shapes, ports, spell_input};
use crate::{Diagnostic, Result};

/// A combinational circuit, or a program that stands for one. It is cheap to clone.
#[derive(Clone)]
pub struct Circuit {
    name: String,
    logic: Logic,
    /// The programs inside, which can say why a run faults.
    watches: Vec<Watch>,
    /// What a netlist is made of. Its circuit has the same ports and function as `logic`, which may be optimised or
    /// have a question's gates added.
    design: Option<Arc<Design>>,
    /// If this is two copies of a design: that design.
    pub(crate) single: Option<Arc<Design>>,
    /// A netlist as it was read, for the questions that cover every cycle.
    pub(crate) clocked: Option<Clocked>,
    /// Whether some inputs are the states of registers, which may be unreachable.
    pub(crate) has_cut_registers: bool,
    /// How many cycles it was unrolled for.
    pub(crate) frames: Option<usize>,
    compares_common_outputs: bool,
    pub(crate) max_gates: usize,
    warnings: Vec<String>,
}

#[derive(Clone)]
enum Logic {
    Gates(Arc<Dag>),
    /// Unrolled only when gates are asked for, and once for all clones.
    Program(Arc<Program>, Arc<OnceLock<Unrolling>>),
}

pub(crate) struct Unrolling {
    dag: Arc<Dag>,
    /// Each source line that costs gates, with their number.
    pub gates_per_line: Vec<(usize, usize)>,
    pub loops: Vec<LoopRounds>,
}

/// A program, and for each of its inputs the circuit's input that feeds it.
#[derive(Clone)]
struct Watch {
    program: Arc<Program>,
    inputs: Vec<usize>,
}

impl Circuit {
    pub(crate) fn of_gates(dag: Dag, name: &str, max_gates: usize) -> Self {
        Self::of_design(Arc::new(dag.into()), name, max_gates)
    }

    pub(crate) fn of_design(design: Arc<Design>, name: &str, max_gates: usize) -> Self {
        let gates = Self::of_logic(Logic::Gates(design.circuit.clone()), name, max_gates);
        Self { has_cut_registers: !design.registers.is_empty(), design: Some(design), ..gates }
    }

    fn of_program(program: Program, name: &str, max_gates: usize) -> Self {
        let program = Arc::new(program);
        let watches = vec![Watch { program: program.clone(), inputs: (0..program.input_names().len()).collect() }];
        Self { watches, ..Self::of_logic(Logic::Program(program, Arc::default()), name, max_gates) }
    }

    fn of_logic(logic: Logic, name: &str, max_gates: usize) -> Self {
        Self {
            name: name.to_owned(),
            logic,
            watches: Vec::new(),
            design: None,
            single: None,
            clocked: None,
            has_cut_registers: false,
            frames: None,
            compares_common_outputs: false,
            max_gates,
            warnings: Vec::new(),
        }
    }

    /// The name in messages: the file's, without its extension.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The warnings and notes from reading it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether it was compiled from pseudocode.
    pub fn is_program(&self) -> bool {
        self.program().is_some()
    }

    /// The inputs' names, in declared order.
    pub fn inputs(&self) -> Vec<&str> {
        match &self.logic {
            Logic::Gates(dag) => dag.inputs().names().collect(),
            Logic::Program(program, _) => program.input_names().iter().map(String::as_str).collect(),
        }
    }

    /// The outputs' names, in declared order, without a program's fault bit.
    pub fn outputs(&self) -> Vec<&str> {
        match &self.logic {
            Logic::Gates(dag) => dag.outputs().names().collect(),
            Logic::Program(program, _) => program.output_names().iter().map(String::as_str).collect(),
        }
    }

    /// The inputs, grouped into buses.
    pub fn input_ports(&self) -> Vec<Port> {
        ports(&self.inputs(), &self.shapes().buses)
    }

    /// The outputs, grouped into buses.
    pub fn output_ports(&self) -> Vec<Port> {
        ports(&self.outputs(), &self.shapes().buses)
    }

    /// The same function with equal gates shared and dead ones dropped. For an LP, prefer
    /// [`Options::optimize`](crate::Options::optimize), which spares the nets of the question and the cells.
    #[must_use]
    pub fn optimized(&self) -> Self {
        let mut optimized =
            self.optimized_keeping(&|_| false, &source::Context::default()).expect("nothing stops that context");
        if let (Logic::Gates(dag), Some(design)) = (&optimized.logic, &self.design)
            && design.registers.is_empty()
            && self.single.is_none()
            && design.annotations.only_describe_gates()
        {
            // Nothing that counts refers to the old gates, so whatever is built from the design has the new ones too.
            let vector_ports = design.vector_ports.clone();
            optimized.design = Some(Arc::new(Design { circuit: dag.clone(), vector_ports, ..Design::default() }));
            if let Some(clocked) = optimized.clocked.as_mut().filter(|clocked| Arc::ptr_eq(&clocked.design, design)) {
                clocked.design = optimized.design.clone().expect("it was just set");
            }
        }
        optimized
    }

    /// Spares the nets for which `keep` is true, and stops with the context.
    pub(crate) fn optimized_keeping(&self, keep: &dyn Fn(&str) -> bool, context: &source::Context) -> Result<Self> {
        Ok(match &self.logic {
            Logic::Gates(dag) => self.with_gates(dag.try_optimized(keep, |step| context.poll(step))?),
            // The unroller does it anyway.
            Logic::Program(..) => self.clone(),
        })
    }

    /// The same with other gates for the same ports. A program's fault bit must be among the outputs.
    pub(crate) fn with_gates(&self, dag: Dag) -> Self {
        let logic = match &self.logic {
            Logic::Gates(_) => Logic::Gates(Arc::new(dag)),
            Logic::Program(program, unrolled) => {
                let (gates_per_line, loops) =
                    unrolled.get().map(|old| (old.gates_per_line.clone(), old.loops.clone())).unwrap_or_default();
                Logic::Program(
                    program.clone(),
                    Arc::new(Unrolling { dag: Arc::new(dag), gates_per_line, loops }.into()),
                )
            }
        };
        Self { logic, ..self.clone() }
    }

    /// The name in the files that are written, which must not depend on the name of the one read.
    pub(crate) fn model_name(&self) -> &str {
        match &self.logic {
            Logic::Gates(dag) if !dag.name().is_empty() => dag.name(),
            Logic::Gates(_) => "circuit",
            Logic::Program(..) => "program",
        }
    }

    pub(crate) fn program(&self) -> Option<&Program> {
        match &self.logic {
            Logic::Program(program, _) => Some(program),
            Logic::Gates(_) => None,
        }
    }

    /// Whether it is a program or was made from one, as a miter may be.
    pub(crate) fn holds_program(&self) -> bool {
        !self.watches.is_empty()
    }

    /// Why its source gives this net no value, if it gives none.
    pub(crate) fn why_undefined(&self, net: &str) -> Option<&str> {
        Some(self.design.as_ref()?.annotations.undefined.get(net)?)
    }

    pub(crate) fn shapes(&self) -> Shapes {
        match &self.logic {
            Logic::Gates(dag) => Shapes { buses: dag.declared_buses().to_vec(), arrays: Vec::new() },
            Logic::Program(program, _) => {
                let arrays =
                    program.inputs().into_iter().chain(program.outputs()).filter(|port| !port.dimensions.is_empty());
                let arrays = arrays.map(|port| Array {
                    of_bits: port.element == ElementType::Bit,
                    name: port.name,
                    dimensions: port.dimensions,
                });
                Shapes { buses: program.signed_ports(), arrays: arrays.collect() }
            }
        }
    }

    /// The gates. A program's have its fault bit as one more output, unless it cannot fault.
    pub(crate) fn dag(&self, context: &source::Context) -> Result<Arc<Dag>> {
        match &self.logic {
            Logic::Gates(dag) => Ok(dag.clone()),
            Logic::Program(program, unrolling) => {
                if let Some(done) = unrolling.get() {
                    return Ok(done.dag.clone());
                }
                let Unrolled { circuit, gates_per_line, loops } = program.unroll(self.max_gates, context)?;
                Ok(unrolling.get_or_init(|| Unrolling { dag: Arc::new(circuit), gates_per_line, loops }).dag.clone())
            }
        }
    }

    /// The gates with what stands beside them.
    pub(crate) fn design(&self, context: &source::Context) -> Result<Arc<Design>> {
        if let Some(design) = &self.design {
            return Ok(design.clone());
        }
        let circuit = self.dag(context)?;
        let faults = circuit.outputs().len() - self.outputs().len();
        let ports =
            self.program().into_iter().flat_map(|program| program.inputs().into_iter().chain(program.outputs()));
        let vector_ports = ports.filter(|port| port.dimensions.is_empty()).map(|port| port.name).collect();
        Ok(Arc::new(Design { circuit, faults, vector_ports, ..Design::default() }))
    }

    /// Two copies, with a net `toggle.n` that is 1 where the net `n` differs between them.
    pub(crate) fn toggled(&self, context: &source::Context) -> Result<Self> {
        let design = self.design(context)?;
        let shifted = |watch: &Watch, by: usize| Watch {
            inputs: watch.inputs.iter().map(|input| input + by).collect(),
            ..watch.clone()
        };
        let copies = |watch| [shifted(watch, 0), shifted(watch, design.circuit.inputs().len())];
        let watches = self.watches.iter().flat_map(copies).collect();
        let copies = Self::of_design(design.toggled(self.max_gates)?.into(), &self.name, self.max_gates);
        Ok(Self {
            watches,
            single: Some(design),
            has_cut_registers: self.has_cut_registers,
            frames: self.frames,
            ..copies
        })
    }

    /// What unrolling found, if this is a program and that has been done.
    pub(crate) fn unrolling(&self) -> Option<&Unrolling> {
        let Logic::Program(_, unrolling) = &self.logic else { return None };
        unrolling.get()
    }

    /// The values of [`Self::outputs`] for one input. A program is interpreted.
    pub(crate) fn evaluate(&self, input: &BitSlice) -> BitVec {
        match &self.logic {
            Logic::Gates(dag) => dag.evaluate(input),
            Logic::Program(program, _) => program.run(input).outputs,
        }
    }

    /// Where and why a program faults on this input, if one does.
    pub(crate) fn fault(&self, input: &BitSlice) -> Option<Diagnostic> {
        self.watches.iter().find_map(|Watch { program, inputs }| {
            let own: BitVec = inputs.iter().map(|&position| input[position]).collect();
            let mut fault = program.run(&own).fault?.diagnostic(program.source()).kind(ErrorKind::Fault);
            fault.message = format!("fault: {}", fault.message);
            fault.help.insert(0, format!("the input is {}", self.spell_input(input)));
            Some(Diagnostic(fault))
        })
    }

    /// Gates on this circuit's inputs, and their signal that is 1 where a program inside faults.
    pub(crate) fn fault_signal(&self, context: &source::Context) -> Result<(Dag, Lit)> {
        let mut builder = Builder::as_written(usize::MAX);
        let (all, mut faults): (Vec<Lit>, _) =
            (self.inputs().into_iter().map(|name| builder.input(name)).collect(), Vec::new());
        for Watch { program, inputs } in &self.watches {
            let dag = if self.is_program() {
                self.dag(context)?
            } else {
                program.unroll(self.max_gates, context)?.circuit.into()
            };
            let images = builder.append(&dag, &inputs.iter().map(|&input| all[input]).collect::<Vec<_>>());
            faults.extend(dag.outputs().lits()[program.output_names().len()..].iter().map(|lit| lit.through(&images)));
        }
        let fault = builder.tree(GateKind::Or, &mut faults);
        Ok((builder.finish()?, fault))
    }

    pub(crate) fn spell_input(&self, input: &BitSlice) -> String {
        spell_input(&self.inputs(), input, &self.shapes())
    }
}

impl fmt::Debug for Circuit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Circuit")
            .field("inputs", &self.inputs())
            .field("outputs", &self.outputs())
            .finish_non_exhaustive()
    }
}
