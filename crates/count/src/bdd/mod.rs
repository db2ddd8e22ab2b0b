//! Counting with binary decision diagrams.
//!
//! `plan` orders the gates and proposes an order of the variables. Each gate's diagram is built in turn, and kept until
//! its last reader has been built. Whenever those that are kept have grown much, `sift` finds them a better order.

mod plan;
mod sift;
mod table;

use std::cell::Cell;
use std::collections::BTreeMap;

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use circ2lp_circuit::{Circuit, Lit, Node};
use circ2lp_source::{Context, Diagnostic, ErrorKind, Event, Result};
use dashu_int::UBig;

use self::plan::{Operation, Plan};

/// Diagrams number their variables in 16 bits.
const MOST_VARIABLES: usize = u16::MAX as usize - 2;

/// The nodes that are kept when the variables are first reordered.
const FIRST_REORDERING: usize = 1 << 14;

/// An operation is put off until after a reordering if it takes this many steps for each node that may be kept.
const STEPS_PER_NODE: u64 = 8;

/// A node in a diagram, with its vector's spare room.
const BYTES_PER_NODE: usize = 24;

/// What an operation's tables take at their peak.
const BYTES_PER_STEP: usize = 24;

/// A node while it is reordered: in the shared table, and in its new diagram.
const BYTES_PER_SIFTED_NODE: usize = 96;

const STEPS_PER_CHECK: u64 = 1 << 16;

/// For each output, on how many inputs it is 1. `None` if that takes more steps or memory than allowed.
pub fn count_ones(circuit: &Circuit, max_steps: u64, max_bytes: usize, context: &Context) -> Result<Option<Vec<UBig>>> {
    let inputs = circuit.inputs().len();
    if inputs > MOST_VARIABLES {
        let error =
            Diagnostic::error(format!("the question reads {inputs} inputs, and diagrams take {MOST_VARIABLES}"));
        return Err(error.kind(ErrorKind::Limit).help("`--random N` gives an estimate").into());
    }
    let Plan { steps, levels, mut readers } = Plan::new(circuit);
    let mut diagrams = Diagrams {
        variables: BddVariableSet::new_anonymous(inputs as u16),
        levels,
        kept: BTreeMap::new(),
        nodes: 0,
        reorder_at: FIRST_REORDERING,
        steps_left: max_steps,
        max_bytes,
        context,
    };
    let all = UBig::ONE << inputs;
    let outputs = circuit.outputs().lits();
    // What is no gate is a constant or an input.
    let without_gates = |node: Node| if node == Node::CONSTANT { UBig::ZERO } else { &all >> 1 };
    let mut ones: BTreeMap<Node, UBig> = outputs.iter().map(|lit| (lit.node(), without_gates(lit.node()))).collect();

    let progress = context.progress("building diagrams", steps.len() as u64);
    for (node, operation) in steps {
        let Some(diagram) = diagrams.build(operation)? else { return Ok(None) };
        if let Some(ones) = ones.get_mut(&node) {
            *ones = UBig::from_le_bytes(&diagram.exact_cardinality().to_bytes_le());
        }
        if readers[node.index()] > 0 {
            diagrams.keep(node, diagram);
        }
        for operand in operation.operands.map(Lit::node) {
            readers[operand.index()] -= 1;
            if readers[operand.index()] == 0 {
                diagrams.forget(operand);
            }
        }
        progress.advance(1)?;
    }
    let of_output = |lit: &Lit| if lit.is_negated() { &all - &ones[&lit.node()] } else { ones[&lit.node()].clone() };
    Ok(Some(outputs.iter().map(of_output).collect()))
}

/// The diagrams of the gates that will be read again, all under one order.
struct Diagrams<'a> {
    variables: BddVariableSet,
    /// Each input's place in the order.
    levels: Vec<usize>,
    kept: BTreeMap<Node, Bdd>,
    /// In all that are kept.
    nodes: usize,
    reorder_at: usize,
    steps_left: u64,
    max_bytes: usize,
    context: &'a Context,
}

impl Diagrams<'_> {
    fn keep(&mut self, node: Node, diagram: Bdd) {
        self.nodes += diagram.size();
        self.kept.insert(node, diagram);
    }

    fn forget(&mut self, node: Node) {
        self.nodes -= self.kept.remove(&node).map_or(0, |diagram| diagram.size());
    }

    /// `None` if the steps or the memory run out.
    fn build(&mut self, operation: Operation) -> Result<Option<Bdd>> {
        if self.nodes > self.reorder_at {
            self.reorder();
        }
        loop {
            let free_bytes = self.max_bytes.saturating_sub(self.nodes * BYTES_PER_NODE);
            let possible = self.steps_left.min((free_bytes / BYTES_PER_STEP) as u64);
            let patience = STEPS_PER_NODE.saturating_mul(self.reorder_at as u64);
            let (diagram, steps) = self.apply(operation, possible.min(patience));
            self.steps_left = self.steps_left.saturating_sub(steps);
            self.context.check()?;
            if diagram.is_some() || possible <= patience {
                return Ok(diagram);
            }
            let raised = self.reorder_at.saturating_mul(2);
            self.reorder();
            self.reorder_at = self.reorder_at.max(raised);
        }
    }

    /// The result, unless it takes over `max_steps` or the context stops it; and the steps taken.
    fn apply(&self, operation: Operation, max_steps: u64) -> (Option<Bdd>, u64) {
        let [a, b] = operation.operands;
        let leaves = operation.operands.map(|operand| self.leaf(operand.node()));
        let diagram =
            |side: usize| leaves[side].as_ref().unwrap_or_else(|| &self.kept[&operation.operands[side].node()]);
        let steps = Cell::new(0_u64);
        let is_abandoned = Cell::new(false);
        // The crate has no way to stop an operation. One that is told that all is 0 ends at once.
        let result = Bdd::binary_op(diagram(0), diagram(1), |left, right| {
            steps.set(steps.get() + 1);
            let is_due = steps.get().is_multiple_of(STEPS_PER_CHECK);
            if is_abandoned.get() || steps.get() > max_steps || (is_due && self.context.interruption().is_some()) {
                is_abandoned.set(true);
                return Some(false);
            }
            let left = left.map(|value| value != a.is_negated());
            let right = right.map(|value| value != b.is_negated());
            let value = if operation.is_xor { op_function::xor(left, right) } else { op_function::and(left, right) };
            value.map(|value| value != operation.is_negated)
        });
        ((!is_abandoned.get()).then_some(result), steps.get())
    }

    /// The diagram of the constant or of an input.
    fn leaf(&self, node: Node) -> Option<Bdd> {
        let Some(position) = node.index().checked_sub(1) else { return Some(self.variables.mk_false()) };
        Some(self.variables.mk_var(BddVariable::from_index(*self.levels.get(position)?)))
    }

    fn reorder(&mut self) {
        let before = self.nodes;
        if before.saturating_mul(BYTES_PER_NODE + BYTES_PER_SIFTED_NODE) <= self.max_bytes {
            let diagrams = self.kept.values_mut().filter(|diagram| diagram.as_bool().is_none()).collect();
            let moved = sift::sift(diagrams, self.levels.len(), &mut self.steps_left, self.context);
            for level in &mut self.levels {
                *level = moved[*level];
            }
            self.nodes = self.kept.values().map(Bdd::size).sum();
            self.context.tell(Event::Detail(&format!("reordering took {before} nodes to {}", self.nodes)));
        }
        let has_halved = 2 * self.nodes <= before;
        let growth = if has_halved { 3 } else { 4 };
        self.reorder_at = self.nodes.saturating_mul(growth).max(FIRST_REORDERING);
    }
}
