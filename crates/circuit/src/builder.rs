//! Building a circuit gate by gate, as written or with equal gates shared.

use std::fmt;

use crate::sharing::{Sharing, key_of};
use crate::{Circuit, DeclaredBus, Gate, GateKind, Lit, Node};

/// The size limit unless the user sets another. So many gates take about 4 GB on their way from AIGER to an LP.
pub const DEFAULT_MAX_GATES: usize = 120_000_000;

/// The highest size limit. It leaves room for as many inputs within a literal's 31 bits.
pub const HARD_MAX_GATES: usize = 1 << 30;

/// A circuit passed its size limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyGates {
    /// The limit.
    pub limit: usize,
}

impl fmt::Display for TooManyGates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the circuit passes the limit of {} gates; raise it with --max-gates", self.limit)
    }
}

impl std::error::Error for TooManyGates {}

/// A circuit under construction.
///
/// Past the size limit it stops growing and [`Self::finish`] fails, so that callers need not
/// check every gate. Long loops should poll [`Self::within_limit`] to stop early.
#[derive(Clone, Debug)]
pub struct Builder {
    circuit: Circuit,
    /// The gate at each node in order of creation; `None` for the constant and the inputs.
    nodes: Vec<Option<Gate>>,
    shared: Option<Sharing>,
    max_gates: usize,
    overflowed: bool,
}

impl Builder {
    /// Keeps every gate, even a repeated one or one with a constant fan-in.
    pub fn as_written(max_gates: usize) -> Self {
        Self {
            circuit: Circuit::default(),
            nodes: vec![None],
            shared: None,
            max_gates: max_gates.min(HARD_MAX_GATES),
            overflowed: false,
        }
    }

    /// Goes on from a finished circuit, whose nodes keep their numbers, and keeps every new gate.
    pub fn extending(circuit: &Circuit, max_gates: usize) -> Self {
        let mut builder = Self::as_written(max_gates);
        builder.circuit = circuit.clone();
        builder.nodes.resize(1 + circuit.inputs.len(), None);
        builder.nodes.extend(std::mem::take(&mut builder.circuit.gates).into_iter().map(Some));
        builder
    }

    /// Folds constants and trivial gates, and makes each distinct gate once.
    pub fn sharing(max_gates: usize) -> Self {
        Self { shared: Some(Sharing::default()), ..Self::as_written(max_gates) }
    }

    /// Makes room for so many more nets, each perhaps a gate, whose names have so many bytes in all.
    pub fn reserve(&mut self, nets: usize, name_bytes: usize) {
        self.nodes.reserve(nets);
        // A name takes a byte at least.
        self.circuit.nets.reserve(nets.min(name_bytes), name_bytes);
    }

    /// Names the model.
    pub fn set_name(&mut self, name: &str) {
        name.clone_into(&mut self.circuit.name);
    }

    /// Declares the next input. If it comes after a gate, [`Self::finish`] renumbers the nodes.
    pub fn input(&mut self, name: &str) -> Lit {
        let lit = self.push(None);
        self.circuit.inputs.push(name, lit);
        lit
    }

    /// Declares the next output.
    pub fn output(&mut self, name: &str, lit: Lit) {
        self.circuit.outputs.push(name, lit);
    }

    /// Names a net that is not an input. Each name is given once.
    #[inline]
    pub fn net(&mut self, name: &str, lit: Lit) {
        self.circuit.nets.push(name, lit);
    }

    /// Says how some nets are read as a number.
    pub fn declare_bus(&mut self, bus: DeclaredBus) {
        self.circuit.declared_buses.push(bus);
    }

    /// The gates made so far.
    pub fn gate_count(&self) -> usize {
        self.nodes.len() - 1 - self.circuit.inputs.len()
    }

    /// The gate at a node; `None` for an input or the constant.
    #[inline]
    pub fn gate_at(&self, node: Node) -> Option<Gate> {
        self.nodes[node.index()]
    }

    /// Fails once a gate has been refused for the size limit.
    pub fn within_limit(&self) -> Result<(), TooManyGates> {
        if self.overflowed { Err(TooManyGates { limit: self.max_gates }) } else { Ok(()) }
    }

    /// One gate.
    #[inline]
    pub fn gate(&mut self, kind: GateKind, a: Lit, b: Lit) -> Lit {
        let gate = Gate { kind, fanins: [a, b] };
        if let Some(known) = self.existing(gate) {
            return known;
        }
        if self.gate_count() >= self.max_gates {
            self.overflowed = true;
            return Lit::FALSE;
        }
        let lit = self.push(Some(gate));
        if let Some(shared) = &mut self.shared {
            shared.insert(key_of(gate), lit.node(), &self.nodes);
        }
        lit
    }

    /// The signal that a sharing builder would give for `gate` without making a new one.
    #[inline]
    pub fn existing(&self, gate: Gate) -> Option<Lit> {
        let shared = self.shared.as_ref()?;
        let negated = gate.kind == GateKind::Or;
        let key @ [low, high] = key_of(gate);
        if low == Lit::FALSE || low == !high {
            return Some(Lit::FALSE ^ negated);
        }
        if low == Lit::TRUE || low == high {
            return Some(high ^ negated);
        }
        let node = shared.find(key, &self.nodes)?;
        Some(node.lit() ^ (self.gate_at(node)?.kind != gate.kind))
    }

    /// `a & b`.
    #[inline]
    pub fn and(&mut self, a: Lit, b: Lit) -> Lit {
        self.gate(GateKind::And, a, b)
    }

    /// `a | b`.
    #[inline]
    pub fn or(&mut self, a: Lit, b: Lit) -> Lit {
        self.gate(GateKind::Or, a, b)
    }

    /// `a ^ b` in three gates, of which the result is the last, not negated.
    pub fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        if self.shared.is_none() {
            return self.mux(a, !b, b);
        }
        // One form for all polarities, which shares its AND with an adder's carry.
        let (x, y) = (a.node().lit(), b.node().lit());
        let (both, either) = (self.and(x, y), self.or(x, y));
        self.and(either, !both) ^ (a.is_negated() != b.is_negated())
    }

    /// `then` where `select` is 1, else `otherwise`, in at most three gates.
    pub fn mux(&mut self, select: Lit, then: Lit, otherwise: Lit) -> Lit {
        if self.shared.is_some() {
            if then == otherwise {
                return then;
            } else if then == Lit::TRUE || then == select {
                return self.or(select, otherwise);
            } else if otherwise == Lit::TRUE || otherwise == !select {
                return self.or(!select, then);
            }
        }
        let (high, low) = (self.and(select, then), self.and(!select, otherwise));
        self.or(high, low)
    }

    /// The AND or OR of any number of signals, as a balanced tree. Uses `lits` as scratch space.
    pub fn tree(&mut self, kind: GateKind, lits: &mut [Lit]) -> Lit {
        let empty = Lit::constant(!kind.controlling_value());
        balanced(lits, |a, b| self.gate(kind, a, b)).unwrap_or(empty)
    }

    /// The XOR of any number of signals, as a balanced tree. Uses `lits` as scratch space.
    pub fn parity(&mut self, lits: &mut [Lit]) -> Lit {
        balanced(lits, |a, b| self.xor(a, b)).unwrap_or(Lit::FALSE)
    }

    /// Copies the gates of `other`, fed by `inputs`. Gives the image of each of its nodes,
    /// for [`Lit::through`].
    pub fn append(&mut self, other: &Circuit, inputs: &[Lit]) -> Vec<Lit> {
        assert_eq!(inputs.len(), other.inputs.len(), "one signal per input");
        let mut images = Vec::with_capacity(other.node_count());
        images.push(Lit::FALSE);
        images.extend_from_slice(inputs);
        for gate in &other.gates {
            let [a, b] = gate.fanins.map(|fanin| fanin.through(&images));
            images.push(self.gate(gate.kind, a, b));
        }
        images
    }

    /// The circuit, with its gates in order of creation.
    pub fn finish(mut self) -> Result<Circuit, TooManyGates> {
        self.within_limit()?;
        self.shared = None;
        if self.nodes[..=self.circuit.inputs.len()].iter().any(Option::is_some) {
            self.number_inputs_first();
        }
        // `filter_map` collects in place, where `flatten` would hold both vectors at once.
        #[expect(clippy::filter_map_identity)]
        let gates = self.nodes.into_iter().filter_map(|gate| gate).collect();
        Ok(Circuit { gates, ..self.circuit })
    }

    fn number_inputs_first(&mut self) {
        let (mut next_input, mut next_gate) = (0, 1 + self.circuit.inputs.len());
        let mut images = Vec::with_capacity(self.nodes.len());
        for node in &mut self.nodes {
            let next = if node.is_some() { &mut next_gate } else { &mut next_input };
            images.push(Node::new(*next).lit());
            *next += 1;
            if let Some(gate) = node {
                gate.fanins = gate.fanins.map(|fanin| fanin.through(&images));
            }
        }
        for names in [&mut self.circuit.inputs, &mut self.circuit.outputs, &mut self.circuit.nets] {
            names.renumber(&images);
        }
    }

    #[inline]
    fn push(&mut self, node: Option<Gate>) -> Lit {
        self.nodes.push(node);
        Node::new(self.nodes.len() - 1).lit()
    }
}

/// Joins neighbours, round after round, until one item is left. Uses `items` as scratch space.
pub fn balanced<T: Copy>(items: &mut [T], mut join: impl FnMut(T, T) -> T) -> Option<T> {
    let mut count = items.len();
    while count > 1 {
        for pair in 0..count / 2 {
            items[pair] = join(items[2 * pair], items[2 * pair + 1]);
        }
        if count % 2 == 1 {
            items[count / 2] = items[count - 1];
        }
        count = count.div_ceil(2);
    }
    items.first().copied()
}
