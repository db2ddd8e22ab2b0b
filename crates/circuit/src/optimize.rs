//! Rebuilding a circuit: to share equal gates, to drop dead ones, or by any other rule.

use std::convert::Infallible;

use bitvec::prelude::BitVec;

use crate::{Builder, Circuit, Gate, Lit, Node};

impl Circuit {
    /// The same function with constants folded, equal gates shared and dead gates dropped.
    /// Nets for which `keep` is true count as alive. Surviving nets keep their names.
    pub fn optimized(&self, keep: impl Fn(&str) -> bool) -> Circuit {
        let Ok(optimized) = self.try_optimized(keep, |_| Ok::<_, Infallible>(()));
        optimized
    }

    /// The same, unless `poll` fails. It is called for each gate that is copied, with their count so far.
    pub fn try_optimized<E>(
        &self,
        keep: impl Fn(&str) -> bool,
        poll: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Circuit, E> {
        // Folding can kill gates, so the dead ones are known only after a first pass.
        Ok(self.copy_of(&self.alive(&keep), Builder::sharing(usize::MAX), poll)?.without_dead_gates(keep))
    }

    /// As [`Self::optimized`], where nothing is folded or shared.
    pub fn without_dead_gates(self, keep: impl Fn(&str) -> bool) -> Circuit {
        let alive = self.alive(&keep);
        if alive[1 + self.inputs.len()..].all() {
            return self;
        }
        let Ok(copy) = self.copy_of(&alive, Builder::as_written(usize::MAX), |_| Ok::<_, Infallible>(()));
        copy
    }

    fn alive(&self, keep: &impl Fn(&str) -> bool) -> BitVec {
        let kept = self.nets.iter().filter(|&(name, _)| keep(name)).map(|(_, lit)| lit);
        self.cone(self.outputs.lits().iter().copied().chain(kept))
    }

    fn copy_of<E>(
        &self,
        alive: &BitVec,
        builder: Builder,
        poll: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Circuit, E> {
        let mut copied = 0;
        let copy = |builder: &mut Builder, _, gate: Gate, _: &[Lit]| {
            poll(copied)?;
            copied += 1;
            Ok(builder.gate(gate.kind, gate.fanins[0], gate.fanins[1]))
        };
        self.rebuilt(builder, |node| alive[node.index()], copy)
    }

    /// The same ports, names and buses around other gates, made in an empty `builder` that has no size limit.
    ///
    /// `image_of` gives the new signal for each gate that `is_kept`; the others lose their names. It gets the gate's
    /// node, the gate over its fan-ins' images, and the images of all earlier nodes.
    pub fn rebuilt<E>(
        &self,
        mut builder: Builder,
        is_kept: impl Fn(Node) -> bool,
        mut image_of: impl FnMut(&mut Builder, Node, Gate, &[Lit]) -> Result<Lit, E>,
    ) -> Result<Circuit, E> {
        builder.reserve(self.node_count(), self.nets.text_len());
        builder.set_name(&self.name);
        let mut images = vec![Lit::FALSE];
        images.extend(self.inputs.names().map(|name| builder.input(name)));
        for (node, gate) in self.gate_nodes() {
            let gate = Gate { fanins: gate.fanins.map(|fanin| fanin.through(&images)), ..gate };
            images.push(if is_kept(node) { image_of(&mut builder, node, gate, &images)? } else { Lit::FALSE });
        }
        for (name, lit) in self.nets.iter() {
            if self.gate(lit.node()).is_none() || is_kept(lit.node()) {
                builder.net(name, lit.through(&images));
            }
        }
        for (name, lit) in self.outputs.iter() {
            builder.output(name, lit.through(&images));
        }
        for bus in &self.declared_buses {
            builder.declare_bus(bus.clone());
        }
        Ok(builder.finish().expect("there is no limit"))
    }
}
