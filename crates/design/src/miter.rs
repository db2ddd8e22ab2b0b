//! Two designs on the same inputs, with one output that is 1 where they disagree.

use circ2lp_circuit::{Builder, GateKind, Lit};
use circ2lp_source::{Diagnostic, Result};
use hashbrown::{HashMap, HashSet};

use crate::{Annotations, Design, Pair, Pairing, Register};

/// The name of a miter's output.
pub const DIFFER: &str = "differ";

/// Starts the name of each net of the second design.
pub const OTHER: &str = "other.";

/// Whether a miter's inner nets have names, which takes longer than most proofs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InnerNames {
    /// Nor does it have annotations.
    Dropped,
    /// The first design's nets keep theirs, and the second's get the prefix `other.`.
    Kept,
}

impl Design {
    /// The miter. Its inputs are the first design's, then those that only the second has. Its registers are the
    /// first's, then the second's. A fault differs from anything.
    pub fn miter(designs: [&Self; 2], pairing: &Pairing, inner_names: InnerNames, max_gates: usize) -> Result<Self> {
        let [first, second] = designs;
        let mut names = Names::new(first, inner_names)?;
        let mut builder = Builder::as_written(max_gates);
        let mut first_inputs: Vec<Lit> = first.inputs().map(|(name, _)| builder.input(name)).collect();
        let mut second_inputs = vec![Lit::FALSE; second.input_count()];
        for pair in &pairing.inputs.pairs {
            second_inputs[pair.second] = first_inputs[pair.first] ^ pair.negated;
        }
        for &input in &pairing.inputs.alone[1] {
            second_inputs[input] = builder.input(&names.of_own_input(second.circuit.inputs().name(input)));
        }
        let registers = |design: &Self| 0..design.registers.len();
        first_inputs.extend(registers(first).map(|register| builder.input(first.state_name(register))));
        second_inputs
            .extend(registers(second).map(|register| builder.input(&names.add(1, second.state_name(register)))));

        let images = [builder.append(&first.circuit, &first_inputs), builder.append(&second.circuit, &second_inputs)];
        let differ = compare(designs, &images, &pairing.outputs.pairs, &mut builder);
        builder.output(DIFFER, differ);
        let mut annotations = Annotations::default();
        if inner_names == InnerNames::Kept {
            annotations.is_miter = true;
            builder.net(DIFFER, differ);
            for (side, (design, images)) in designs.into_iter().zip(&images).enumerate() {
                for (name, lit) in design.inner_nets() {
                    builder.net(&names.add(side, name), lit.through(images));
                }
                for bus in design.circuit.declared_buses() {
                    builder.declare_bus(bus.renamed(|name| names.get(side, name)));
                }
                annotations.append(&design.annotations, |name| names.get(side, name), |lit| lit.through(images));
            }
        }

        let mut registers: Vec<Register> = Vec::new();
        for (side, (design, images)) in designs.into_iter().zip(&images).enumerate() {
            for (name, next) in design.circuit.outputs().iter().skip(design.output_count() + design.faults) {
                builder.output(&names.get(side, name), next.through(images));
            }
            let offset = registers.len();
            let copy =
                |register: &Register| register.copy(offset, |name| names.get(side, name), |lit| lit.through(images));
            registers.extend(design.registers.iter().map(copy));
        }
        let circuit = builder.finish().map_err(|excess| Diagnostic::error(excess.to_string()))?;
        Ok(Self { registers, annotations, ..circuit.into() })
    }

    /// Lets the two registers of each pair, numbered as in the miter's designs, start equal where an initial value is
    /// unknown. Gives the pairs for which that is an assumption.
    pub fn start_alike(&mut self, pairs: &[Pair], first_count: usize) -> Vec<Pair> {
        let mut assumed = Vec::new();
        for pair in pairs {
            let (mut lower, mut higher) = (self.first_value(pair.first), self.first_value(first_count + pair.second));
            if lower.0 > higher.0 {
                std::mem::swap(&mut lower, &mut higher);
            }
            let negated = pair.negated ^ lower.1 ^ higher.1;
            match (self.registers[lower.0].initial, self.registers[higher.0].initial) {
                (Some(_), Some(_)) => continue,
                _ if lower.0 == higher.0 => continue,
                (Some(value), None) => self.registers[higher.0].initial = Some(value ^ negated),
                (None, Some(value)) => self.registers[lower.0].initial = Some(value ^ negated),
                (None, None) => self.registers[higher.0].starts_like = Some((lower.0, negated)),
            }
            assumed.push(*pair);
        }
        assumed
    }

    /// The earliest register that one starts like, and whether negated.
    fn first_value(&self, mut register: usize) -> (usize, bool) {
        let mut is_negated = false;
        while let Some((earlier, negated)) = self.registers[register].starts_like {
            register = earlier;
            is_negated ^= negated;
        }
        (register, is_negated)
    }
}

fn compare(designs: [&Design; 2], images: &[Vec<Lit>; 2], pairs: &[Pair], builder: &mut Builder) -> Lit {
    let output = |side: usize, position: usize| designs[side].circuit.outputs().lits()[position].through(&images[side]);
    let mut differences: Vec<Lit> =
        pairs.iter().map(|pair| builder.xor(output(0, pair.first), output(1, pair.second) ^ pair.negated)).collect();
    for (side, design) in designs.into_iter().enumerate() {
        differences.extend((0..design.faults).map(|fault| output(side, design.output_count() + fault)));
    }
    builder.tree(GateKind::Or, &mut differences)
}

/// The names in a miter, each of which means one signal.
struct Names<'a> {
    taken: HashSet<String>,
    /// For each side, the names that are not just their prefix and their old name.
    irregular: [HashMap<&'a str, String>; 2],
}

impl<'a> Names<'a> {
    const PREFIXES: [&'static str; 2] = ["", OTHER];

    fn new(first: &Design, inner_names: InnerNames) -> Result<Self> {
        let mut taken: HashSet<String> = first.circuit.inputs().names().map(str::to_owned).collect();
        if !taken.insert(DIFFER.to_owned()) && inner_names == InnerNames::Kept {
            let error = Diagnostic::error(format!("an input is named `{DIFFER}`, as the miter's output is"));
            return Err(error.help("rename it").into());
        }
        Ok(Self { taken, irregular: Default::default() })
    }

    fn add(&mut self, side: usize, name: &'a str) -> String {
        let mut new = [Self::PREFIXES[side], name].concat();
        while !self.taken.insert(new.clone()) {
            new.push('\'');
            self.irregular[side].insert(name, new.clone());
        }
        new
    }

    /// An input that only the second design has keeps its name, if that is free.
    fn of_own_input(&mut self, name: &'a str) -> String {
        if !self.taken.insert(name.to_owned()) {
            return self.add(1, name);
        }
        self.irregular[1].insert(name, name.to_owned());
        name.to_owned()
    }

    fn get(&self, side: usize, name: &str) -> String {
        self.irregular[side].get(name).cloned().unwrap_or_else(|| [Self::PREFIXES[side], name].concat())
    }
}
