//! The gates of one statement or block. Only those that its result needs reach the model: the carry out of a sum does not.

use std::rc::Rc;

use circ2lp_circuit::{Gate, GateKind, HARD_MAX_GATES, Lit};
use circ2lp_design::{Arithmetic, Table};
use circ2lp_words::{Gates, folded_and};
use hashbrown::{HashMap, HashSet};

use super::{Budget, tautology, words};
use crate::cells::Bit;
use crate::files::Place;
use crate::model::{Driver, Model, Net, Unknown};
use crate::verilog::Outcome;

/// Nodes below this are nets of the model.
const FIRST: usize = HARD_MAX_GATES;

#[derive(Clone, Copy)]
enum Node {
    Gate(Gate),
    Unknown(Unknown, Place),
    /// An x that stands for "any value will do", and becomes 0.
    DontCare(Unknown, Place),
}

/// Gates that are not committed yet, with what is known of them.
#[derive(Default)]
pub struct Draft {
    nodes: Vec<Node>,
    /// Each AND by its fan-ins, where equal gates are shared.
    shared: HashMap<[Lit; 2], Lit>,
    /// Whether each of some conditions always holds.
    verdicts: HashMap<Lit, bool>,
    has_dont_cares: bool,
    arithmetic: Vec<Arithmetic>,
    tables: Vec<Table>,
}

pub struct Scratch {
    draft: Draft,
    budget: Rc<Budget>,
    /// Whether equal gates are made once, and an x is settled where it is used. Otherwise all stay as written.
    simplifies: bool,
    /// Whether the user has said what an x is.
    pub is_x_chosen: bool,
    tolerates_x: bool,
    /// The first x that was taken as 0.
    pub assumed: Option<(Unknown, Place)>,
    /// The nets that were said not to be z. Only the whole design can confirm it.
    pub compared_with_z: HashSet<Net>,
}

/// What the signals of a draft become while some of them are 1.
pub struct Cofactor {
    images: Vec<Lit>,
    assumed: Vec<Lit>,
}

impl Cofactor {
    pub fn image(&self, lit: Lit) -> Lit {
        match self.assumed.iter().find(|assumed| assumed.node() == lit.node()) {
            Some(&assumed) => Lit::constant(assumed == lit),
            None => position(lit).map_or(lit, |at| self.images[at] ^ lit.is_negated()),
        }
    }
}

fn position(lit: Lit) -> Option<usize> {
    lit.node().index().checked_sub(FIRST)
}

/// The net that a signal is, if it is just that.
pub fn as_net(lit: Lit) -> Option<Net> {
    (!lit.is_negated() && lit != Lit::FALSE && position(lit).is_none()).then_some(lit.node())
}

impl Scratch {
    pub fn new(budget: Rc<Budget>, simplifies: bool, is_x_chosen: bool) -> Self {
        Self {
            draft: Draft::default(),
            budget,
            simplifies,
            is_x_chosen,
            tolerates_x: simplifies,
            assumed: None,
            compared_with_z: HashSet::new(),
        }
    }

    /// Says whether an x from here on is a don't-care. Gives what was said before.
    pub fn tolerate_x(&mut self, tolerates: bool) -> bool {
        std::mem::replace(&mut self.tolerates_x, tolerates || self.simplifies)
    }

    pub fn set_aside(&mut self) -> Draft {
        std::mem::take(&mut self.draft)
    }

    pub fn take_up(&mut self, draft: Draft) {
        self.draft = draft;
    }

    pub fn note_arithmetic(&mut self, operation: Arithmetic) {
        self.budget.record(8 + operation.result.len());
        self.draft.arithmetic.push(operation);
    }

    pub fn note_table(&mut self, table: Table) {
        self.draft.tables.push(table);
    }

    fn push(&mut self, node: Node) -> Lit {
        if self.budget.is_spent() {
            return Lit::FALSE;
        }
        self.draft.nodes.push(node);
        Net::new(FIRST + self.draft.nodes.len() - 1).lit()
    }

    /// Each is a signal of its own, so that two never cancel.
    pub fn unknown(&mut self, cause: Unknown, place: Place) -> Lit {
        self.budget.record(1);
        let is_dont_care = self.tolerates_x && !self.is_x_chosen && cause != Unknown::Z;
        self.draft.has_dont_cares |= is_dont_care;
        self.push(if is_dont_care { Node::DontCare(cause, place) } else { Node::Unknown(cause, place) })
    }

    pub fn signal(&mut self, bit: Bit, place: Place) -> Lit {
        match bit {
            Bit::Zero => Lit::FALSE,
            Bit::One => Lit::TRUE,
            Bit::X => self.unknown(Unknown::X, place),
            Bit::Z => self.unknown(Unknown::Z, place),
        }
    }

    /// `X` or `Z`, for a signal that is just that.
    pub fn unknown_bit(&self, lit: Lit) -> Option<Bit> {
        match self.draft.nodes[position(lit)?] {
            Node::Gate(_) => None,
            Node::Unknown(Unknown::Z, _) if !lit.is_negated() => Some(Bit::Z),
            _ => Some(Bit::X),
        }
    }

    pub fn has_unknown(&self, bits: &[Lit]) -> bool {
        bits.iter().any(|&bit| self.unknown_bit(bit).is_some())
    }

    /// The value of a signal that depends on no net.
    pub fn bit(&self, lit: Lit) -> Bit {
        lit.as_constant().map_or_else(|| self.unknown_bit(lit).unwrap_or(Bit::X), Bit::from)
    }

    fn dont_care(&self, lit: Lit) -> Option<(Unknown, Place)> {
        match self.draft.nodes[position(lit).filter(|_| self.simplifies)?] {
            Node::DontCare(cause, place) => Some((cause, place)),
            _ => None,
        }
    }

    /// The signal, with a don't-care taken as 0.
    #[inline]
    pub fn settled(&mut self, lit: Lit) -> Lit {
        let Some(origin) = self.dont_care(lit) else { return lit };
        self.assumed.get_or_insert(origin);
        Lit::constant(lit.is_negated())
    }

    /// The values of signals that are all constants or don't-cares.
    pub fn constants(&mut self, bits: &[Lit]) -> Option<Vec<bool>> {
        let is_fixed = bits.iter().all(|&bit| bit.as_constant().is_some() || self.dont_care(bit).is_some());
        is_fixed.then(|| bits.iter().map(|&bit| self.settled(bit) == Lit::TRUE).collect())
    }

    fn gate_of(&self, lit: Lit) -> Option<Gate> {
        if let Node::Gate(gate) = self.draft.nodes[position(lit)?] { Some(gate) } else { None }
    }

    /// The nets, x and z that some signals depend on, perhaps several times each.
    fn leaves(&self, bits: &[Lit]) -> impl Iterator<Item = Lit> {
        let mut waiting: Vec<Lit> = bits.iter().copied().filter(|bit| bit.as_constant().is_none()).collect();
        let mut seen = HashSet::new();
        std::iter::from_fn(move || {
            loop {
                let lit = waiting.pop()?;
                self.budget.record(1);
                let Some(gate) = self.gate_of(lit) else { return Some(lit) };
                if seen.insert(lit.node()) {
                    waiting.extend(gate.fanins);
                }
            }
        })
    }

    pub fn reads_nets(&self, bits: &[Lit]) -> bool {
        self.leaves(bits).any(|leaf| position(leaf).is_none())
    }

    /// Whether a signal is z: 0, unless it holds a z. Then that z is the answer, and is refused if it matters.
    pub fn floats(&mut self, lit: Lit) -> Lit {
        if self.is_x_chosen || self.budget.is_spent() {
            return Lit::FALSE;
        }
        let leaves: Vec<Net> = self.leaves(&[lit]).map(Lit::node).collect();
        self.compared_with_z.extend(leaves.iter().filter_map(|leaf| as_net(leaf.lit())));
        leaves.into_iter().map(Net::lit).find(|&leaf| self.unknown_bit(leaf) == Some(Bit::Z)).unwrap_or(Lit::FALSE)
    }

    /// Whether a condition is sure to be 1. What lies behind the `free` signals is not looked at.
    pub fn always_holds(&mut self, condition: Lit, free: &[Lit]) -> bool {
        if let Some(known) = condition.as_constant().or_else(|| self.draft.verdicts.get(&condition).copied()) {
            return known;
        }
        let free: HashSet<Net> = free.iter().map(|lit| lit.node()).collect();
        let (holds, steps) =
            tautology::always_holds(condition, |lit| self.gate_of(lit).filter(|_| !free.contains(&lit.node())));
        self.budget.record(steps);
        self.draft.verdicts.insert(condition, holds);
        holds
    }

    pub fn assuming(&mut self, assumed: &[Lit]) -> Cofactor {
        let assumed = assumed.iter().copied().filter(|lit| lit.as_constant().is_none()).collect();
        let mut cofactor = Cofactor { images: Vec::new(), assumed };
        self.budget.record(self.draft.nodes.len().saturating_mul(cofactor.assumed.len()));
        for at in 0..self.draft.nodes.len() {
            let own = Net::new(FIRST + at).lit();
            let changed = self.gate_of(own).map(|gate| (gate, gate.fanins.map(|fanin| cofactor.image(fanin))));
            cofactor.images.push(match changed.filter(|(gate, images)| gate.fanins != *images) {
                Some((Gate { kind: GateKind::And, .. }, [a, b])) => self.and(a, b),
                Some((_, [a, b])) => self.or(a, b),
                None => own,
            });
        }
        cofactor
    }

    /// An AND, or the OR that is its dual, of two signals that do not fold.
    fn gate(&mut self, kind: GateKind, a: Lit, b: Lit) -> Lit {
        if !self.simplifies {
            return self.push(Node::Gate(Gate { kind, fanins: [a, b] }));
        }
        let is_or = kind == GateKind::Or;
        if self.draft.has_dont_cares
            && let Some(folded) = folded_and(self.settled(a) ^ is_or, self.settled(b) ^ is_or)
        {
            return folded ^ is_or;
        }
        let key = [(a ^ is_or).min(b ^ is_or), (a ^ is_or).max(b ^ is_or)];
        if let Some(&product) = self.draft.shared.get(&key) {
            return product ^ is_or;
        }
        self.budget.record(3);
        let lit = self.push(Node::Gate(Gate { kind, fanins: [a, b] }));
        if lit != Lit::FALSE {
            self.draft.shared.insert(key, lit ^ is_or);
        }
        lit
    }

    /// Moves the gates behind `values` into the model, and makes `values` the model's signals. The first of them drive
    /// `targets`, each of which becomes its value's last gate if it can.
    pub fn commit(&mut self, model: &mut Model, values: &mut [Lit], targets: &[Net], place: Place) -> Outcome<()> {
        let is_needed = self.cone(values);
        self.budget.spend(is_needed.iter().filter(|&&is_needed| is_needed).count(), place)?;
        let mut images = vec![Lit::FALSE; self.draft.nodes.len()];
        let (mut aliases, shared_z) = (Vec::new(), self.shared_z(values, &is_needed));
        for (&value, &target) in values.iter().zip(targets) {
            match position(value)
                .filter(|&at| images[at] == Lit::FALSE && matches!(self.draft.nodes[at], Node::Gate(_)))
            {
                Some(at) if shared_z.contains(&at) => {
                    let stand_in = model.unnamed_net(place);
                    images[at] = stand_in.lit() ^ value.is_negated();
                    model.wiring.stand_ins.push((target, stand_in));
                    aliases.push((target, value));
                }
                Some(at) => images[at] = target.lit() ^ value.is_negated(),
                None => aliases.push((target, value)),
            }
        }
        let image = |images: &[Lit], lit: Lit| position(lit).map_or(lit, |at| images[at] ^ lit.is_negated());
        let draft = self.set_aside();
        for (at, &node) in draft.nodes.iter().enumerate().filter(|&(at, _)| is_needed[at]) {
            if images[at] == Lit::FALSE {
                images[at] = model.unnamed_net(place).lit();
            }
            match node {
                Node::Unknown(cause, written) => model.drive(images[at].node(), Driver::Unknown(cause), written),
                Node::DontCare(cause, written) => {
                    self.assumed.get_or_insert((cause, written));
                    model.drive(images[at].node(), Driver::Alias(Lit::FALSE), written);
                }
                Node::Gate(gate) => {
                    let gate = Gate { fanins: gate.fanins.map(|fanin| image(&images, fanin)), ..gate };
                    let gate = if images[at].is_negated() { gate.complemented() } else { gate };
                    model.drive(images[at].node(), Driver::Gate(gate), place);
                }
            }
        }
        for (target, value) in aliases {
            model.drive(target, Driver::Alias(image(&images, value)), place);
        }
        for value in values {
            *value = image(&images, *value);
        }
        let if_needed = |lit: Lit| position(lit).is_none_or(|at| is_needed[at]).then(|| image(&images, lit));
        words::keep(draft.arithmetic, draft.tables, if_needed, &mut model.annotations);
        Ok(())
    }

    /// The gates that may give z and have several readers. A target cannot stand for one, since other drivers may
    /// give the target a value.
    fn shared_z(&self, values: &[Lit], is_needed: &[bool]) -> HashSet<usize> {
        let (mut may_float, mut reads) = (HashSet::new(), Vec::new());
        for (at, node) in self.draft.nodes.iter().enumerate().filter(|&(at, _)| is_needed[at]) {
            let before = reads.len();
            if let (Node::Gate(gate), false) = (node, may_float.is_empty()) {
                reads.extend(gate.fanins.into_iter().filter_map(position).filter(|fanin| may_float.contains(fanin)));
            }
            if reads.len() > before || matches!(node, Node::Unknown(Unknown::Z, _)) {
                may_float.insert(at);
            }
        }
        reads.extend(values.iter().filter_map(|&value| position(value)).filter(|at| may_float.contains(at)));
        let mut seen = HashSet::new();
        reads.into_iter().filter(|&at| !seen.insert(at)).collect()
    }

    fn cone(&self, roots: &[Lit]) -> Vec<bool> {
        let mut is_needed = vec![false; self.draft.nodes.len()];
        for at in roots.iter().filter_map(|&root| position(root)) {
            is_needed[at] = true;
        }
        for (at, node) in self.draft.nodes.iter().enumerate().rev() {
            if let (true, Node::Gate(gate)) = (is_needed[at], node) {
                for fanin in gate.fanins.into_iter().filter_map(position) {
                    is_needed[fanin] = true;
                }
            }
        }
        is_needed
    }
}

impl Gates for Scratch {
    #[inline]
    fn and(&mut self, a: Lit, b: Lit) -> Lit {
        self.budget.record(1);
        folded_and(a, b).unwrap_or_else(|| self.gate(GateKind::And, a, b))
    }

    #[inline]
    fn or(&mut self, a: Lit, b: Lit) -> Lit {
        self.budget.record(1);
        match folded_and(!a, !b) {
            Some(neither) => !neither,
            None => self.gate(GateKind::Or, a, b),
        }
    }

    fn mux(&mut self, select: Lit, then: Lit, otherwise: Lit) -> Lit {
        self.budget.record(1);
        if then == otherwise {
            then
        } else if then == Lit::TRUE {
            self.or(select, otherwise)
        } else if otherwise == Lit::TRUE {
            self.or(!select, then)
        } else {
            let (high, low) = (self.and(select, then), self.and(!select, otherwise));
            self.or(high, low)
        }
    }

    fn is_exhausted(&self) -> bool {
        self.budget.is_spent()
    }
}

/// Makes each distinct multiplexer once. A shifted constant, which is how tools write a LUT, so becomes a reduced
/// decision diagram.
pub struct SharedMuxes<'a> {
    scratch: &'a mut Scratch,
    made: HashMap<[Lit; 3], Lit>,
}

impl<'a> SharedMuxes<'a> {
    pub fn new(scratch: &'a mut Scratch) -> Self {
        Self { scratch, made: HashMap::new() }
    }
}

impl Gates for SharedMuxes<'_> {
    fn and(&mut self, a: Lit, b: Lit) -> Lit {
        self.scratch.and(a, b)
    }

    fn mux(&mut self, select: Lit, then: Lit, otherwise: Lit) -> Lit {
        if then == otherwise || select.as_constant().is_some() {
            return self.scratch.mux(select, then, otherwise);
        }
        self.scratch.budget.record(2);
        let negated = otherwise.is_negated();
        let key @ [_, then, otherwise] = [select, then ^ negated, otherwise ^ negated];
        *self.made.entry(key).or_insert_with(|| self.scratch.mux(select, then, otherwise)) ^ negated
    }

    fn is_exhausted(&self) -> bool {
        self.scratch.is_exhausted()
    }
}
