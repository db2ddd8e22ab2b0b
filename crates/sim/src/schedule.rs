//! A circuit compiled to runs of steps on slots.

use std::ops::Range;

use circ2lp_circuit::{Circuit, Lit, Node};
use circ2lp_source::Context;

use crate::block::Block;
use crate::mapping::map;
use crate::operation::{Kind, Operation, canonical_operations};
use crate::runs::{Grouping, mark_ripples, share_a_run};

/// An [`Operation`], by slot.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub operands: [u32; 3],
    pub result: u32,
    /// Only an adder has one.
    pub sum: u32,
}

/// A compiled circuit. Slot 0 is always zero, and the inputs start in the slots after it.
#[derive(Clone, Debug)]
pub struct Schedule {
    steps: Vec<Step>,
    runs: Vec<(Kind, Range<u32>)>,
    /// Where each stage starts in `runs`.
    first_runs: Vec<usize>,
    slot_count: usize,
    /// Each root's slot at the end, and whether that holds its negation.
    pub results: Vec<(usize, bool)>,
}

impl Schedule {
    /// One stage, over all the circuit's inputs.
    pub fn new(circuit: &Circuit, roots: &[Lit]) -> Self {
        Self::within(circuit, roots, &Context::default()).expect("nothing stops it")
    }

    /// The same, or `None` if the context stops the work.
    pub fn within(circuit: &Circuit, roots: &[Lit], context: &Context) -> Option<Self> {
        let inputs: Vec<Node> = circuit.inputs().lits().iter().map(|input| input.node()).collect();
        Self::staged(circuit, &inputs, roots, &vec![0; circuit.node_count()], context)
    }

    /// `stages` has each node's stage, which is the latest of its fan-ins'. A stage can run again without the earlier
    /// ones, and is taken to run twice as often as the one before. `inputs` are the ones that `roots` depend on.
    pub fn staged(circuit: &Circuit, inputs: &[Node], roots: &[Lit], stages: &[u8], context: &Context) -> Option<Self> {
        let last_stage = stages.iter().copied().max().unwrap_or(0);
        let frequency = |node: Node| 0.5_f32.powi((last_stage - stages[node.index()]).into());
        let (mut operations, stored_negated) =
            canonical_operations(&map(circuit, roots, frequency, context)?, circuit.node_count());
        let stage_of = |operation: &Operation| stages[operation.result.index()];
        operations.sort_by_key(stage_of);

        let reads = count_reads(&operations, if last_stage > 0 { inputs } else { &[] }, roots, stages);
        let mut grouping = Grouping::new(circuit.node_count());
        let mut runs = Vec::new();
        let mut first_runs = Vec::new();
        let mut start = 0;
        for stage in operations.chunk_by_mut(|a, b| stage_of(a) == stage_of(b)) {
            first_runs.resize(usize::from(stage_of(&stage[0])) + 1, runs.len());
            if context.interruption().is_some() {
                return None;
            }
            grouping.reorder(stage);
            mark_ripples(stage, &reads);
            for run in stage.chunk_by(|a, b| share_a_run(a, b, &reads)) {
                runs.push((run[0].kind, start..start + run.len() as u32));
                start += run.len() as u32;
            }
        }
        first_runs.resize(usize::from(last_stage) + 1, runs.len());

        let (steps, slots, slot_count) = assign_slots(&operations, inputs, reads);
        let results = roots.iter().map(|root| {
            (slots[root.node().index()] as usize, stored_negated[root.node().index()] != root.is_negated())
        });
        Some(Self { steps, runs, first_runs, slot_count, results: results.collect() })
    }

    /// The steps of a stage and the later ones, in runs of one kind.
    #[inline(always)]
    pub fn runs_from(&self, stage: usize) -> impl Iterator<Item = (Kind, &[Step])> {
        let runs = self.runs[self.first_runs[stage]..].iter();
        runs.map(|(kind, range)| (*kind, &self.steps[range.start as usize..range.end as usize]))
    }

    /// Storage for one thread.
    pub fn slots(&self) -> Vec<Block> {
        vec![Block::default(); self.slot_count]
    }
}

/// For each node, how often it is read. One that must outlast a pass counts more often, and so never loses its slot.
fn count_reads(operations: &[Operation], lasting_inputs: &[Node], roots: &[Lit], stages: &[u8]) -> Vec<u32> {
    let mut reads = vec![0; stages.len()];
    for node in roots.iter().map(|root| root.node()).chain(lasting_inputs.iter().copied()).chain([Node::CONSTANT]) {
        reads[node.index()] += 1;
    }
    for operation in operations {
        for node in operation.operands {
            reads[node.index()] += 1 + u32::from(stages[node.index()] < stages[operation.result.index()]);
        }
    }
    reads
}

/// The steps, each node's slot, and the number of slots. The slot freed last is used first,
/// since it is the likeliest to be in cache.
fn assign_slots(operations: &[Operation], inputs: &[Node], mut reads_left: Vec<u32>) -> (Vec<Step>, Vec<u32>, usize) {
    let mut slot_count = 1 + inputs.len() as u32;
    let mut slots = vec![0; reads_left.len()];
    for (input, slot) in inputs.iter().zip(1..) {
        slots[input.index()] = slot;
    }
    let mut steps = Vec::with_capacity(operations.len());
    let mut free = Vec::new();
    for operation in operations {
        let operands = operation.operands.map(|node| slots[node.index()]);
        for node in operation.operands {
            reads_left[node.index()] -= 1;
            if reads_left[node.index()] == 0 {
                free.push(slots[node.index()]);
            }
        }
        let mut place = |node: Node| {
            let slot = free.pop().unwrap_or(slot_count);
            slot_count = slot_count.max(slot + 1);
            slots[node.index()] = slot;
            slot
        };
        steps.push(Step { operands, result: place(operation.result), sum: operation.sum.map_or(0, place) });
    }
    (steps, slots, slot_count as usize)
}
