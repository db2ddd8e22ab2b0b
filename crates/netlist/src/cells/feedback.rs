//! Storage elements of one cell whose asynchronous controls read each other, like a flip-flop and its retention latch.

use circ2lp_circuit::{Gate, Lit};
use hashbrown::{HashMap, HashSet};
use petgraph::Graph;
use petgraph::algo::{kosaraju_scc, toposort};
use petgraph::graph::NodeIndex;

use crate::model::{Driver, Model, Net, Register, Term};

/// The work grows with the square of this. A longer loop stays, and is reported as a cycle.
const LONGEST_LOOP: usize = 8;

/// Replaces each loop through the outputs of registers with the values that it settles to.
///
/// The outputs start at what is stored, and are updated one after another, in as many rounds as there are of them. That
/// is exact unless the controls open the whole loop at once, which is a race in the cell itself.
pub fn settle_loops(model: &mut Model) {
    let is_asynchronous = |register: &Register| register.state != register.output;
    let stored: HashMap<Net, Net> =
        model.registers.iter().filter(|one| is_asynchronous(one)).map(|one| (one.output, one.state)).collect();
    if stored.is_empty() {
        return;
    }
    let nets: Vec<Net> = model.nets().collect();
    for component in kosaraju_scc(&wiring(model, &nets)) {
        let mut members: Vec<Net> = component.into_iter().map(|vertex| nets[vertex.index()]).collect();
        if matches!(members[..], [only] if model.driver(only).fanins().iter().all(|fanin| fanin.node() != only)) {
            continue;
        }
        members.sort_unstable();
        let (outputs, between): (Vec<Net>, Vec<Net>) = members.into_iter().partition(|net| stored.contains_key(net));
        if outputs.len() <= LONGEST_LOOP
            && let Some(between) = sorted(model, &between)
        {
            unroll(model, &outputs, &between, &stored);
        }
    }
}

/// A cell's nets, each after its fan-ins. `None` if there is a cycle.
pub fn sorted_nets(model: &Model) -> Option<Vec<Net>> {
    sorted(model, &model.nets().collect::<Vec<_>>())
}

fn sorted(model: &Model, nets: &[Net]) -> Option<Vec<Net>> {
    let order = toposort(&wiring(model, nets), None).ok()?;
    Some(order.into_iter().map(|vertex| nets[vertex.index()]).collect())
}

/// The wires among these nets. A vertex is a position in `nets`.
fn wiring(model: &Model, nets: &[Net]) -> Graph<(), ()> {
    let mut graph = Graph::new();
    let vertices: HashMap<Net, NodeIndex> = nets.iter().map(|&net| (net, graph.add_node(()))).collect();
    for net in nets {
        for &from in model.driver(*net).fanins().iter().filter_map(|fanin| vertices.get(&fanin.node())) {
            graph.add_edge(from, vertices[net], ());
        }
    }
    graph
}

/// `between` has the loop's other nets, each after its fan-ins.
fn unroll(model: &mut Model, outputs: &[Net], between: &[Net], stored: &HashMap<Net, Net>) {
    let cones: Vec<Vec<Net>> = outputs.iter().map(|&output| cone(model, output, between)).collect();
    let mut values: HashMap<Net, Lit> = outputs.iter().map(|&output| (output, stored[&output].lit())).collect();
    for _ in outputs {
        for &net in cones.iter().flatten() {
            let image = |lit: Lit| values.get(&lit.node()).map_or(lit, |&value| value ^ lit.is_negated());
            let term = match *model.driver(net) {
                Driver::Gate(gate) => {
                    Term::Gate { gate: Gate { fanins: gate.fanins.map(image), ..gate }, negated: false }
                }
                Driver::Alias(lit) => Term::Signal(image(lit)),
                _ => unreachable!("a net in a loop has fan-ins"),
            };
            values.insert(net, model.signal(term));
        }
    }
    for output in outputs {
        model.settle(*output, values[output]);
    }
}

/// The nets of `between` that an output needs, in order, and then the output.
fn cone(model: &Model, output: Net, between: &[Net]) -> Vec<Net> {
    let fanins = |net| model.driver(net).fanins().iter().map(|fanin| fanin.node());
    let mut needed: HashSet<Net> = fanins(output).collect();
    let mut cone = vec![output];
    for &net in between.iter().rev() {
        if needed.contains(&net) {
            needed.extend(fanins(net));
            cone.push(net);
        }
    }
    cone.reverse();
    cone
}
