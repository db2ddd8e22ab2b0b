//! Ordering the mapped functions for the processor, and giving their values slots.

use std::ops::Range;

use circ2lp_circuit::{Circuit, Lit, Node};

use crate::function::{INPUTS, Table, canonical_forms, compose};
use crate::mapping::map;

/// How many functions are reordered together. More gives longer runs, and more live values.
const WINDOW: usize = 4096;

/// One function on blocks, by slot.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub operands: [u32; 3],
    pub result: u32,
}

/// A compiled circuit. Slot 0 is always zero, and the inputs start in the slots after it.
#[derive(Clone, Debug)]
pub struct Schedule {
    steps: Vec<Step>,
    runs: Vec<(Table, Range<u32>)>,
    pub slot_count: usize,
    /// Each root's slot at the end, and whether that holds its negation.
    pub results: Vec<(usize, bool)>,
}

/// A function in canonical form, by node.
#[derive(Clone, Copy)]
struct Operation {
    table: Table,
    operands: [Node; 3],
    result: Node,
}

impl Schedule {
    pub fn new(circuit: &Circuit, roots: &[Lit]) -> Self {
        let (mut operations, stored_negated) = canonical_operations(circuit, roots);
        group_into_runs(&mut operations, circuit.node_count());
        let (steps, slots, slot_count) = assign_slots(&operations, circuit, roots);
        let mut start = 0;
        let runs = operations.chunk_by(|a, b| a.table == b.table).map(|run| {
            start += run.len() as u32;
            (run[0].table, start - run.len() as u32..start)
        });
        let results = roots.iter().map(|root| {
            (slots[root.node().index()] as usize, stored_negated[root.node().index()] != root.is_negated())
        });
        Self { steps, runs: runs.collect(), slot_count, results: results.collect() }
    }

    /// The steps in order, in runs of one function.
    #[inline(always)]
    pub fn runs(&self) -> impl Iterator<Item = (Table, &[Step])> {
        self.runs.iter().map(|(table, range)| (*table, &self.steps[range.start as usize..range.end as usize]))
    }
}

/// The operations, and for each node whether its stored value is its negation.
fn canonical_operations(circuit: &Circuit, roots: &[Lit]) -> (Vec<Operation>, Vec<bool>) {
    let forms = canonical_forms();
    let mut stored_negated = vec![false; circuit.node_count()];
    let operations = map(circuit, roots).into_iter().map(|(result, cut)| {
        let inputs = [0, 1, 2].map(|at| if stored_negated[cut.leaves[at].index()] { !INPUTS[at] } else { INPUTS[at] });
        let form = forms[usize::from(compose(cut.table, inputs))];
        stored_negated[result.index()] = form.negated;
        Operation { table: form.table, operands: form.order.map(|at| cut.leaves[at]), result }
    });
    (operations.collect(), stored_negated)
}

/// Within each window, moves every operation to the first run of its function that its operands allow.
/// The kernel then branches once a run, and neighbouring steps seldom wait for each other.
fn group_into_runs(operations: &mut [Operation], node_count: usize) {
    let mut run_of = vec![0_u32; node_count];
    let mut open_runs = vec![Vec::new(); 1 << Table::BITS];
    let mut run_count = 0;
    for window in operations.chunks_mut(WINDOW) {
        for operation in &*window {
            let earliest = operation.operands.iter().map(|node| run_of[node.index()]).fold(0, u32::max);
            let runs: &mut Vec<u32> = &mut open_runs[usize::from(operation.table)];
            let position = runs.partition_point(|&run| run < earliest);
            if position == runs.len() {
                runs.push(run_count);
                run_count += 1;
            }
            run_of[operation.result.index()] = runs[position];
        }
        // Stable, since an operation may read an earlier one of its own run.
        window.sort_by_key(|operation| run_of[operation.result.index()]);
        open_runs.iter_mut().for_each(Vec::clear);
    }
}

/// The steps, each node's slot, and the number of slots. The slot freed last is used first,
/// since it is the likeliest to be in cache.
fn assign_slots(operations: &[Operation], circuit: &Circuit, roots: &[Lit]) -> (Vec<Step>, Vec<u32>, usize) {
    let mut reads_left = vec![0_u32; circuit.node_count()];
    let kept = roots.iter().map(|root| root.node()).chain([Node::CONSTANT]);
    for node in operations.iter().flat_map(|operation| operation.operands).chain(kept) {
        reads_left[node.index()] += 1;
    }
    let mut slot_count = 1 + circuit.inputs().len() as u32;
    let mut slots: Vec<u32> = (0..slot_count).collect();
    slots.resize(circuit.node_count(), 0);
    let mut free = Vec::new();
    let steps = operations.iter().map(|operation| {
        let operands = operation.operands.map(|node| {
            reads_left[node.index()] -= 1;
            if reads_left[node.index()] == 0 {
                free.push(slots[node.index()]);
            }
            slots[node.index()]
        });
        let result = free.pop().unwrap_or(slot_count);
        slot_count = slot_count.max(result + 1);
        slots[operation.result.index()] = result;
        Step { operands, result }
    });
    (steps.collect(), slots, slot_count as usize)
}
