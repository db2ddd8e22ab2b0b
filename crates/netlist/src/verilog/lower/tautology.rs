//! Whether a condition always holds, which tells logic from a latch. A small decision diagram decides it, or gives up.

use circ2lp_circuit::{Gate, Lit};
use hashbrown::HashMap;

/// Past these, the answer is no. That makes a latch which is always open, and is as right.
const MOST_GATES: usize = 4096;
const MOST_VARIABLES: u32 = 128;
const MOST_STEPS: usize = 8192;

/// Twice the position of a vertex, plus 1 if it is negated. Vertex 0 is the constant 0.
type Edge = u32;

#[derive(Default)]
struct Diagram {
    /// The variable, and the edges for its values 0 and 1.
    vertices: Vec<(u32, Edge, Edge)>,
    unique: HashMap<(u32, Edge, Edge), Edge>,
    products: HashMap<(Edge, Edge), Edge>,
}

impl Diagram {
    fn vertex(&mut self, variable: u32, low: Edge, high: Edge) -> Edge {
        if low == high {
            return low;
        }
        let negated = low & 1;
        let vertex = (variable, low ^ negated, high ^ negated);
        let edge = *self.unique.entry(vertex).or_insert_with(|| {
            self.vertices.push(vertex);
            2 * self.vertices.len() as Edge
        });
        edge ^ negated
    }

    fn top(&self, edge: Edge) -> (u32, Edge, Edge) {
        let (variable, low, high) = self.vertices[edge as usize / 2 - 1];
        (variable, low ^ (edge & 1), high ^ (edge & 1))
    }

    /// Recurses once for each variable.
    fn and(&mut self, a: Edge, b: Edge) -> Option<Edge> {
        let (a, b) = (a.min(b), a.max(b));
        match self.products.get(&(a, b)) {
            _ if a == 0 || a == b ^ 1 => return Some(0),
            _ if a == 1 || a == b => return Some(b),
            Some(&known) => return Some(known),
            None if self.products.len() > MOST_STEPS => return None,
            None => {}
        }
        // Later variables lie on top, so that adding one to a chain takes one step.
        let variable = self.top(a).0.max(self.top(b).0);
        let [(a_low, a_high), (b_low, b_high)] = [a, b].map(|edge| match self.top(edge) {
            (own, low, high) if own == variable => (low, high),
            _ => (edge, edge),
        });
        let (low, high) = (self.and(a_low, b_low)?, self.and(a_high, b_high)?);
        let product = self.vertex(variable, low, high);
        self.products.insert((a, b), product);
        Some(product)
    }
}

/// `gate_of` gives the gate behind a signal, or none for a free one. Also gives the steps that it took.
pub fn always_holds(root: Lit, gate_of: impl Fn(Lit) -> Option<Gate>) -> (bool, usize) {
    let (mut diagram, mut edges) = (Diagram::default(), HashMap::new());
    let (mut waiting, mut variables) = (vec![root], 0);
    let edge_of =
        |edges: &HashMap<_, Edge>, lit: Lit| edges.get(&lit.node()).map(|edge| edge ^ Edge::from(lit.is_negated()));
    while let Some(&lit) = waiting.last() {
        if edges.len() + waiting.len() > MOST_GATES || variables > MOST_VARIABLES {
            break;
        }
        let edge = match gate_of(lit).map(|gate| gate.as_and()) {
            _ if edges.contains_key(&lit.node()) => {
                waiting.pop();
                continue;
            }
            None => {
                variables += 1;
                diagram.vertex(variables, 0, 1)
            }
            Some((fanins, negated)) => match fanins.map(|fanin| edge_of(&edges, fanin)) {
                [Some(a), Some(b)] if let Some(product) = diagram.and(a, b) => product ^ Edge::from(negated),
                [Some(_), Some(_)] => break,
                _ => {
                    waiting.extend(fanins.into_iter().rev());
                    continue;
                }
            },
        };
        edges.insert(lit.node(), edge);
    }
    (edge_of(&edges, root) == Some(1), edges.len() + waiting.len() + diagram.products.len())
}
