//! Which register of one design stands for which of another.
//!
//! Simulation proposes partners in the way of van Eijk's register correspondence: all registers begin in one class,
//! each class gets one random value, and registers whose next states then differ part ways.

use circ2lp_aig::Simulation;
use circ2lp_circuit::Lit;
use circ2lp_source::{Context, Result};
use hashbrown::HashMap;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{Basis, Design, Pair, Pairs};

/// Simulation ends after so many rounds that split no class.
const QUIET_ROUNDS: usize = 48;

/// The registers that share a name, or of which one's output has a name that the other's has too.
pub fn partners_by_name(designs: [&Design; 2]) -> Vec<Pair> {
    let [first, second] = designs.map(register_names);
    let known: HashMap<&str, (usize, bool)> = first.into_iter().rev().collect();
    let mut is_paired = designs.map(|design| vec![false; design.registers.len()]);
    let mut pairs = Vec::new();
    for (name, (second, second_is_negated)) in second {
        if let Some(&(first, first_is_negated)) = known.get(name)
            && !is_paired[0][first]
            && !is_paired[1][second]
        {
            is_paired[0][first] = true;
            is_paired[1][second] = true;
            pairs.push(Pair { first, second, negated: first_is_negated != second_is_negated, basis: Basis::Name });
        }
    }
    pairs
}

/// Each name of a register or of its negation, the registers' own names first.
fn register_names(design: &Design) -> Vec<(&str, (usize, bool))> {
    let registers = 0..design.registers.len();
    let mut names: Vec<_> =
        registers.clone().map(|register| (design.register_name(register), (register, false))).collect();
    let at_node: HashMap<_, usize> =
        registers.map(|register| (design.register_output(register).node(), register)).collect();
    let nets = design.circuit.nets();
    for (name, lit) in nets.iter().take(nets.len() - design.names_for_cut) {
        if let Some(&register) = at_node.get(&lit.node()) {
            names.push((name, (register, lit != design.register_output(register))));
        }
    }
    names
}

/// The registers that simulation does not tell apart. Among several, `named` decides; a register that was merged with
/// another is in a pair with that one's partner.
pub fn partners_by_simulation(
    designs: [&Design; 2],
    inputs: &Pairs,
    named: &[Pair],
    context: &Context,
) -> Result<Vec<Pair>> {
    // Synthesis inverts a register to start it from 0.
    let mut phases =
        designs.map(|design| design.registers.iter().map(|each| each.initial == Some(true)).collect::<Vec<_>>());
    for pair in named {
        phases[1][pair.second] = phases[0][pair.first] ^ pair.negated;
    }
    let classes = Refinement::new(designs, inputs, &phases).run(context)?;

    let pair = |first: usize, second: usize, basis| Pair {
        first,
        second,
        negated: phases[0][first] != phases[1][second],
        basis,
    };
    let agrees = |pair: &&Pair| classes[0][pair.first] == classes[1][pair.second];
    let mut pairs: Vec<Pair> = named.iter().filter(agrees).copied().collect();
    let unnamed = Pairs::new(pairs.clone(), designs.map(|design| design.registers.len())).alone;
    // For each class a member on each side, one that no name has paired if there is such.
    let members = [0, 1].map(|side| -> HashMap<usize, usize> {
        let candidates = (0..classes[side].len()).rev().chain(unnamed[side].iter().rev().copied());
        candidates.map(|register| (classes[side][register], register)).collect()
    });
    for &second in &unnamed[1] {
        pairs.extend(members[0].get(&classes[1][second]).map(|&first| pair(first, second, Basis::Simulation)));
    }
    for &first in &unnamed[0] {
        let Some(&second) = members[1].get(&classes[0][first]) else { continue };
        let is_listed = members[0][&classes[0][first]] == first && unnamed[1].binary_search(&second).is_ok();
        if !is_listed {
            pairs.push(pair(first, second, Basis::Simulation));
        }
    }
    Ok(pairs)
}

struct Refinement<'a> {
    designs: [&'a Design; 2],
    inputs: &'a Pairs,
    phases: &'a [Vec<bool>; 2],
    /// The class of each register.
    classes: [Vec<usize>; 2],
    class_count: usize,
    simulations: [Simulation<u128>; 2],
    random: Xoshiro256PlusPlus,
}

impl<'a> Refinement<'a> {
    fn new(designs: [&'a Design; 2], inputs: &'a Pairs, phases: &'a [Vec<bool>; 2]) -> Self {
        Self {
            designs,
            inputs,
            phases,
            classes: designs.map(|design| vec![0; design.registers.len()]),
            class_count: 1,
            simulations: designs.map(|design| Simulation::new(design.circuit.node_count())),
            random: Xoshiro256PlusPlus::seed_from_u64(0),
        }
    }

    fn run(mut self, context: &Context) -> Result<[Vec<usize>; 2]> {
        let mut quiet_rounds = 0;
        while quiet_rounds < QUIET_ROUNDS {
            context.check()?;
            let before = self.class_count;
            self.simulate();
            self.split();
            quiet_rounds = if self.class_count == before { quiet_rounds + 1 } else { 0 };
        }
        Ok(self.classes)
    }

    /// A third of the lanes are mostly 0 and a third mostly 1, which meets wide conditions more often.
    fn word(&mut self) -> u128 {
        const SPARSE: u128 = u128::MAX >> 86;
        const DENSE: u128 = u128::MAX << 86;
        let [even, a, b]: [u128; 3] = self.random.random();
        (even & ((a & b) | !SPARSE)) | ((a | b) & DENSE)
    }

    fn simulate(&mut self) {
        let input = |side: usize, position: usize| -> Lit { self.designs[side].circuit.inputs().lits()[position] };
        let paired: Vec<[Lit; 2]> =
            self.inputs.pairs.iter().map(|pair| [input(0, pair.first), input(1, pair.second)]).collect();
        let class_words: Vec<u128> = (0..self.class_count).map(|_| self.word()).collect();
        for (side, design) in self.designs.into_iter().enumerate() {
            for (_, lit) in design.inputs() {
                let word = self.word();
                self.simulations[side].set(lit.node(), word);
            }
            for (register, state) in design.states().iter().enumerate() {
                let word = class_words[self.classes[side][register]];
                self.simulations[side].set(state.node(), if self.phases[side][register] { !word } else { word });
            }
        }
        for [first, second] in paired {
            let word = self.simulations[0].value(first);
            self.simulations[1].set(second.node(), word);
        }
        for (simulation, design) in self.simulations.iter_mut().zip(self.designs) {
            simulation.run(design.circuit.gate_nodes());
        }
    }

    fn split(&mut self) {
        let mut numbers: HashMap<(usize, u128), usize> = HashMap::new();
        for (side, design) in self.designs.into_iter().enumerate() {
            for (register, &next) in design.next_states().iter().enumerate() {
                let word = self.simulations[side].value(next ^ self.phases[side][register]);
                let (class, fresh) = (&mut self.classes[side][register], numbers.len());
                *class = *numbers.entry((*class, word)).or_insert(fresh);
            }
        }
        self.class_count = numbers.len();
    }
}
