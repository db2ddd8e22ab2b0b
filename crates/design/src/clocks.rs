//! Which clocks a design follows.

use crate::{Design, Register, Trigger};

/// A clock at the root of its tree of buffers and inverters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Root<'a> {
    Unnamed,
    /// An input or a constant, by its node.
    Input(usize),
    Outside(&'a str),
    /// A gate or a register.
    Derived,
}

impl Design {
    /// Whether the registers that have a trigger all follow one edge of one input.
    pub fn follows_one_edge(&self) -> bool {
        let mut edges = self.registers.iter().filter_map(|register| self.edge(register));
        let Some(first @ (trigger, root)) = edges.next() else { return true };
        let is_edge = matches!(trigger, Trigger::RisingEdge | Trigger::FallingEdge);
        is_edge && root != Root::Derived && edges.all(|edge| edge == first)
    }

    fn edge<'a>(&self, register: &'a Register) -> Option<(Trigger, Root<'a>)> {
        let trigger = register.trigger?;
        let Some(clock) = &register.clock else { return Some((trigger, Root::Unnamed)) };
        let Some(lit) = clock.lit else { return Some((trigger, Root::Outside(&clock.name))) };
        let node = lit.node().index();
        let root = if node <= self.input_count() { Root::Input(node) } else { Root::Derived };
        Some((if lit.is_negated() { trigger.inverted() } else { trigger }, root))
    }
}
