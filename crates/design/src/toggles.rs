//! The peak-switching question: two copies of a circuit, and an XOR for each net.

use circ2lp_circuit::{Builder, Lit, Node, TooManyGates};

use crate::{Annotations, Design};

/// Starts the name of the net that is 1 where the rest of the name switches.
pub const TOGGLE: &str = "toggle.";

/// What the names in the two copies start with.
pub const COPIES: [&str; 2] = ["before.", "after."];

impl Design {
    /// Where [`Self::toggled`] puts the two copies of an input or a gate.
    pub fn in_copies(&self, node: Node) -> [Node; 2] {
        let inputs = self.circuit.inputs().len();
        let offsets = if node.index() <= inputs { [0, inputs] } else { [inputs, inputs + self.circuit.gates().len()] };
        offsets.map(|offset| Node::new(node.index() + offset))
    }

    /// Every named net `n`, inputs included, becomes `before.n`, `after.n` and `toggle.n`. Registers are cut.
    pub fn toggled(&self, max_gates: usize) -> Result<Self, TooManyGates> {
        let circuit = &self.circuit;
        let mut builder = Builder::as_written(max_gates);
        let mut annotations = Annotations::default();
        let inputs = COPIES.map(|copy| -> Vec<Lit> {
            circuit.inputs().names().map(|name| builder.input(&[copy, name].concat())).collect()
        });
        let images = inputs.map(|inputs| builder.append(circuit, &inputs));
        for (copy, images) in COPIES.into_iter().zip(&images) {
            let rename = |name: &str| [copy, name].concat();
            for (name, lit) in self.inner_nets() {
                builder.net(&rename(name), lit.through(images));
            }
            for (name, lit) in circuit.outputs().iter() {
                builder.output(&rename(name), lit.through(images));
            }
            for bus in circuit.declared_buses() {
                builder.declare_bus(bus.renamed(rename));
            }
            annotations.append(&self.annotations, rename, |lit| lit.through(images));
        }
        // A net switches together with its negation and its buffers.
        let mut toggles = vec![None; circuit.node_count()];
        toggles[0] = Some(Lit::FALSE);
        for (name, lit) in circuit.inputs().iter().chain(self.inner_nets()) {
            let node = lit.node().index();
            let toggle = *toggles[node].get_or_insert_with(|| builder.xor(images[0][node], images[1][node]));
            builder.net(&[TOGGLE, name].concat(), toggle);
        }
        let undefined = self.annotations.undefined.iter().map(|(name, cause)| ([TOGGLE, name].concat(), cause.clone()));
        annotations.undefined.extend(undefined);
        Ok(Self { annotations, ..builder.finish()?.into() })
    }
}
