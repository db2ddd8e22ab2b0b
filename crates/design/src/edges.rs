//! Modelling the clocks: a design in which a cycle is one step of time, and a register moves only when triggered.
//!
//! In each step the inputs, clocks included, take new values. A flip-flop whose clock has an edge takes what its input
//! was in the step before, as in Yosys's `clk2fflogic`. That can move other clocks within the step, so it goes on in
//! rounds until nothing changes.

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Builder, Circuit, GateKind, Lit};
use circ2lp_source::{Diagnostic, Result};
use hashbrown::{HashMap, HashSet};

use crate::{Annotations, Design, Property, Register, Signal, Trigger};

/// The name of a clock that a register follows and that the file does not name.
const UNNAMED_CLOCK: &str = "clock";

/// A ripple counter takes a round for each bit.
const MOST_ROUNDS: usize = 256;

impl Design {
    /// The same design in steps of time. Its first registers hold the values of this one's, and its last inputs are the
    /// clocks that come from outside. `can_be` says whether some input of a circuit makes a signal 1.
    pub fn with_edges(&self, max_gates: usize, can_be: &dyn Fn(&Circuit, Lit) -> Result<bool>) -> Result<Self> {
        let mut model = EdgeModel::new(self, max_gates);
        for _ in 0..MOST_ROUNDS {
            model.round();
            let mut further = model.clone();
            let changes = further.round();
            if changes == Lit::FALSE || !can_be(&finish(further.builder)?, changes)? {
                return model.into_design();
            }
        }
        let error = Diagnostic::error(format!("the clocks and latches do not settle within {MOST_ROUNDS} rounds"));
        Err(error.help("a loop of latches that are open together has no one value").into())
    }
}

fn finish(builder: Builder) -> Result<Circuit> {
    Ok(builder.finish().map_err(|excess| Diagnostic::error(excess.to_string()))?)
}

/// A signal that is 1 where a clock is at the level that triggers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Activity {
    /// In the design.
    Inside(Lit),
    /// In the model.
    Outside(Lit),
}

impl Activity {
    fn image(self, images: &[Lit]) -> Lit {
        match self {
            Self::Inside(lit) => lit.through(images),
            Self::Outside(lit) => lit,
        }
    }
}

/// A register that the model adds: it remembers a signal for one step.
#[derive(Clone)]
struct Memory {
    name: String,
    of: Activity,
}

#[derive(Clone, Copy)]
enum Behaviour {
    EveryStep,
    Level(Activity),
    Edge { clock: Activity, clock_before: Lit, data_before: Lit, has_fired: Lit },
}

#[derive(Clone)]
struct EdgeModel<'a> {
    design: &'a Design,
    builder: Builder,
    taken: HashSet<String>,
    inputs: Vec<Lit>,
    /// Each register's value at the end of the step before.
    held: Vec<(String, Lit)>,
    /// Its value after the rounds so far.
    values: Vec<Lit>,
    behaviours: Vec<Behaviour>,
    memories: Vec<Memory>,
    memory_of: HashMap<Activity, Lit>,
    /// The gates that decide what a round does.
    trigger_cone: BitVec,
}

impl<'a> EdgeModel<'a> {
    fn new(design: &'a Design, max_gates: usize) -> Self {
        let mut builder = Builder::sharing(max_gates);
        builder.set_name(design.circuit.name());
        let names = design.circuit.inputs().names().chain(design.circuit.nets().names());
        let mut model = Self {
            design,
            inputs: design.inputs().map(|(name, _)| builder.input(name)).collect(),
            builder,
            taken: names.map(str::to_owned).collect(),
            held: Vec::new(),
            values: Vec::new(),
            behaviours: Vec::new(),
            memories: Vec::new(),
            memory_of: HashMap::new(),
            trigger_cone: BitVec::new(),
        };
        let clocks = model.clocks();
        for register in 0..design.registers.len() {
            let (name, state) = model.add_state("held.", design.register_name(register));
            model.held.push((name, state));
            model.values.push(state);
        }
        let mut triggers = Vec::new();
        for (register, clock) in clocks.into_iter().enumerate() {
            let (next, name) = (design.next_states()[register], design.register_name(register));
            let behaviour = match (clock, design.registers[register].trigger.is_some_and(Trigger::is_edge)) {
                (None, _) => Behaviour::EveryStep,
                (Some(clock), false) => {
                    triggers.push(next);
                    Behaviour::Level(clock)
                }
                (Some(clock), true) => Behaviour::Edge {
                    clock,
                    clock_before: model.remember("clock.", name, clock),
                    data_before: model.remember("data.", name, Activity::Inside(next)),
                    has_fired: Lit::FALSE,
                },
            };
            model.behaviours.push(behaviour);
            if let Some(Activity::Inside(clock)) = clock {
                triggers.push(clock);
            }
        }
        for property in design.annotations.properties.iter().chain(&design.annotations.constraints) {
            if let Some(clock) = property.clock {
                model.remember("clock.", &property.name, Activity::Inside(clock));
                model.remember("data.", &property.name, Activity::Inside(property.holds));
            }
        }
        model.trigger_cone = design.circuit.cone(triggers);
        model
    }

    /// What triggers each register. Declares the clocks from outside as inputs.
    fn clocks(&mut self) -> Vec<Option<Activity>> {
        let mut outside: HashMap<&str, Lit> = HashMap::new();
        let mut clocks = Vec::new();
        for register in &self.design.registers {
            let Some(trigger) = register.trigger.filter(|&trigger| trigger != Trigger::Asynchronous) else {
                clocks.push(None);
                continue;
            };
            let is_low = matches!(trigger, Trigger::FallingEdge | Trigger::ActiveLow);
            let name = register.clock.as_ref().map_or(UNNAMED_CLOCK, |clock| &clock.name);
            clocks.push(Some(match register.clock.as_ref().and_then(|clock| clock.lit) {
                Some(lit) => Activity::Inside(lit ^ is_low),
                None => Activity::Outside(*outside.entry(name).or_insert_with(|| self.add_state("", name).1) ^ is_low),
            }));
        }
        clocks
    }

    fn free_name(&mut self, prefix: &str, name: &str) -> String {
        let mut name = [prefix, name].concat();
        while !self.taken.insert(name.clone()) {
            name.push('\'');
        }
        name
    }

    fn add_state(&mut self, prefix: &str, name: &str) -> (String, Lit) {
        let name = self.free_name(prefix, name);
        let state = self.builder.input(&name);
        (name, state)
    }

    /// What a signal was in the step before. It starts at 1, so the first step has no edge.
    fn remember(&mut self, prefix: &str, name: &str, of: Activity) -> Lit {
        if let Some(&state) = self.memory_of.get(&of) {
            return state;
        }
        let (name, state) = self.add_state(prefix, name);
        self.memories.push(Memory { name, of });
        self.memory_of.insert(of, state);
        state
    }

    /// Lets the registers answer to the clocks as they now are. Gives the signal that is 1 where that changes any.
    fn round(&mut self) -> Lit {
        let builder = &mut self.builder;
        let images = self.design.copy_cone(&self.trigger_cone, &[&self.inputs[..], &self.values].concat(), builder);
        let mut changes = Vec::new();
        for (register, behaviour) in self.behaviours.iter_mut().enumerate() {
            let held = self.held[register].1;
            let value = match behaviour {
                Behaviour::EveryStep => continue,
                Behaviour::Level(clock) => {
                    let value =
                        builder.mux(clock.image(&images), self.design.next_states()[register].through(&images), held);
                    changes.push(builder.xor(value, self.values[register]));
                    value
                }
                Behaviour::Edge { clock, clock_before, data_before, has_fired } => {
                    let sees_edge = builder.and(clock.image(&images), !*clock_before);
                    changes.push(builder.and(sees_edge, !*has_fired));
                    *has_fired = builder.or(*has_fired, sees_edge);
                    builder.mux(*has_fired, *data_before, held)
                }
            };
            self.values[register] = value;
        }
        builder.tree(GateKind::Or, &mut changes)
    }

    fn into_design(mut self) -> Result<Design> {
        let design = self.design;
        let images = self.builder.append(&design.circuit, &[&self.inputs[..], &self.values].concat());
        for (register, &value) in self.values.iter().enumerate() {
            self.builder.net(design.state_name(register), value);
        }
        let nets = design.circuit.nets();
        for (name, lit) in nets.iter().take(nets.len() - design.names_for_cut) {
            self.builder.net(name, lit.through(&images));
        }
        for (name, lit) in design.outputs() {
            self.builder.output(name, lit.through(&images));
        }
        for bus in design.circuit.declared_buses() {
            self.builder.declare_bus(bus.clone());
        }

        let mut registers = Vec::new();
        let mut next_states: Vec<(String, Lit)> = Vec::new();
        for (position, register) in design.registers.iter().enumerate() {
            let output = design.register_output(position).through(&images);
            let next = match self.behaviours[position] {
                Behaviour::EveryStep => design.next_states()[position].through(&images),
                Behaviour::Level(_) | Behaviour::Edge { .. } => output,
            };
            next_states.push((self.held[position].0.clone(), next));
            let asynchronous = Some(Signal { name: design.register_name(position).to_owned(), lit: output });
            registers.push(Register { trigger: None, clock: None, asynchronous, ..*register });
        }
        for memory in &self.memories {
            next_states.push((memory.name.clone(), memory.of.image(&images)));
            registers.push(Register { initial: Some(true), ..Register::default() });
        }
        for (name, next) in &next_states {
            let name = self.free_name("next.", name);
            self.builder.net(&name, *next);
            self.builder.output(&name, *next);
        }

        let annotations = self.annotations(&images);
        let (names_for_cut, vector_ports) = (registers.len(), design.vector_ports.clone());
        Ok(Design { registers, annotations, names_for_cut, vector_ports, ..finish(self.builder)?.into() })
    }

    /// A clocked property is checked in the step of its clock's edge, on the values from the step before.
    fn annotations(&mut self, images: &[Lit]) -> Annotations {
        let old = &self.design.annotations;
        let mut annotations = Annotations::default();
        annotations.append(old, str::to_owned, |lit| lit.through(images));
        let copies = annotations.properties.iter_mut().chain(&mut annotations.constraints);
        for (copy, &Property { holds, clock, .. }) in copies.zip(old.properties.iter().chain(&old.constraints)) {
            let Some(clock) = clock else { continue };
            let before = |lit: Lit| self.memory_of[&Activity::Inside(lit)];
            let sees_edge = self.builder.and(clock.through(images), !before(clock));
            copy.holds = self.builder.or(!sees_edge, before(holds));
            copy.clock = None;
        }
        annotations
    }
}
