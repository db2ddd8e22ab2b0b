//! The pins of a netlist's gates, where no library gives them.

use std::borrow::Cow;

use circ2lp_circuit::{Gate, Node};
use circ2lp_design::Design;
use hashbrown::HashMap;

use crate::circuit::Dag;

/// Each gate or register by the name of its net, with the signal at each of its input pins.
///
/// A gate of the source is all that lies between named nets. A net's second name is a buffer or an inverter, unless the
/// source only renames it.
pub fn pins_of_gates(design: &Design) -> Vec<(Cow<'_, str>, Vec<Node>)> {
    let circuit = &*design.circuit;
    let mut gates = Vec::new();
    // AIGER and programs name only their ports.
    if circuit.nets().is_empty() {
        let pins = |(node, gate): (Node, Gate)| {
            (format!("n{}", node.index()).into(), gate.fanins.map(|fanin| fanin.node()).to_vec())
        };
        gates.extend(circuit.gate_nodes().map(pins));
    } else {
        add_named_gates(design, &mut gates);
    }
    for (position, (register, next)) in design.registers.iter().zip(design.next_states()).enumerate() {
        let clock = register.clock.as_ref().and_then(|clock| clock.lit);
        let pins = [*next].into_iter().chain(clock).map(|pin| pin.node());
        gates.push((design.register_name(position).into(), pins.collect()));
    }
    gates
}

fn add_named_gates<'a>(design: &'a Design, gates: &mut Vec<(Cow<'a, str>, Vec<Node>)>) {
    let circuit = &*design.circuit;
    let mut names: Vec<Vec<&str>> = vec![Vec::new(); circuit.node_count()];
    for (name, lit) in circuit.inputs().iter().chain(design.inner_nets()) {
        names[lit.node().index()].push(name);
    }
    let mut renamings: HashMap<Node, usize> = HashMap::new();
    for lit in &design.annotations.renamings {
        *renamings.entry(lit.node()).or_default() += 1;
    }
    let mut is_taken = vec![false; circuit.node_count()];
    for (index, own) in names.iter().enumerate().skip(1) {
        let Some((first, others)) = own.split_first() else { continue };
        let node = Node::new(index);
        if circuit.gate(node).is_some() {
            gates.push(((*first).into(), pins(circuit, node, &names, &mut is_taken)));
        }
        let buffers = others.len().saturating_sub(renamings.get(&node).copied().unwrap_or(0));
        gates.extend(others[..buffers].iter().map(|&name| (name.into(), vec![node])));
    }
}

/// The named nets that a gate reads. Logic without a name belongs to the first gate that takes it.
fn pins(circuit: &Dag, root: Node, names: &[Vec<&str>], is_taken: &mut [bool]) -> Vec<Node> {
    let mut pins = Vec::new();
    let mut is_one_operator = true;
    let mut waiting = vec![root.lit()];
    let mut operator = None;
    while let Some(lit) = waiting.pop() {
        let Some(gate) = circuit.gate(lit.node()) else { continue };
        // A negated gate is the other operator of negated inputs.
        let gate = if lit.is_negated() { gate.complemented() } else { gate };
        is_one_operator &= *operator.get_or_insert(gate.kind) == gate.kind;
        for fanin in gate.fanins {
            if !names[fanin.node().index()].is_empty() {
                pins.push(fanin.node());
            } else if !std::mem::replace(&mut is_taken[fanin.node().index()], true) {
                waiting.push(fanin);
            }
        }
    }
    // An XOR or a cover reads a pin many times, but an AND that reads a signal twice has two pins on it.
    if !is_one_operator {
        pins.sort_unstable();
        pins.dedup();
    }
    pins
}
