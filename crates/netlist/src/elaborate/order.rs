//! Topological order, or the cycle that prevents it.

use circ2lp_source::{Error, Result, counted};
use fixedbitset::FixedBitSet;
use hashbrown::HashSet;
use petgraph::visit::{DfsPostOrder, GraphBase, GraphRef, IntoNeighbors, Visitable};

use crate::files::Files;
use crate::model::{Model, Net};

/// A longer cycle is shown by its two ends.
const LONGEST_SHOWN: usize = 100;

/// Vertices `0..count`, with a function from each to those that it needs. It stores no edges.
#[derive(Clone, Copy)]
struct Needs<F> {
    count: usize,
    of: F,
}

impl<F> GraphBase for Needs<F> {
    type EdgeId = ();
    type NodeId = u32;
}

impl<F: Copy> GraphRef for Needs<F> {}

impl<F: Copy + Fn(u32) -> I, I: Iterator<Item = u32>> IntoNeighbors for Needs<F> {
    type Neighbors = I;

    fn neighbors(self, vertex: u32) -> I {
        (self.of)(vertex)
    }
}

impl<F> Visitable for Needs<F> {
    type Map = FixedBitSet;

    fn visit_map(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.count)
    }

    fn reset_map(&self, map: &mut FixedBitSet) {
        map.clear();
    }
}

/// The roots and all that they need, each after its needs. Roots that are in order stay so.
///
/// The error is a cycle, in which each vertex needs the next and the last needs the first.
pub fn sort<I: Iterator<Item = u32>>(
    count: usize,
    roots: impl Iterator<Item = u32>,
    needs: impl Copy + Fn(u32) -> I,
) -> std::result::Result<Vec<u32>, Vec<u32>> {
    let graph = Needs { count, of: needs };
    let mut search = DfsPostOrder::empty(graph);
    let mut order = Vec::with_capacity(count);
    for root in roots {
        search.move_to(root);
        while let Some(vertex) = search.next(graph) {
            let is_open = |other: u32| !search.finished[other as usize] && search.discovered[other as usize];
            if let Some(start) = needs(vertex).find(|&need| need == vertex || is_open(need)) {
                // A vertex may be on the stack twice; the path runs through its upper entry.
                let mut seen = HashSet::new();
                let path = search.stack.iter().rev().copied().filter(|&other| is_open(other) && seen.insert(other));
                let mut cycle: Vec<u32> =
                    [vertex].into_iter().chain(path).take_while(|&other| other != start).collect();
                cycle.push(start);
                cycle.reverse();
                return Err(cycle);
            }
            order.push(vertex);
        }
    }
    Ok(order)
}

/// Whether each net is defined before it is read, as in most files that programs write.
fn is_sorted(model: &Model) -> bool {
    let mut defined = FixedBitSet::with_capacity(model.net_count());
    model.definitions.iter().all(|&net| {
        let is_ready = |fanin: Net| defined[fanin.index()] || model.driver(fanin).fanins().is_empty();
        model.driver(net).fanins().iter().all(|lit| is_ready(lit.node())) && !defined.put(net.index())
    })
}

/// Takes the model's gates and aliases, and gives them, perhaps with sources, each after its fan-ins.
pub fn sort_nets(model: &mut Model, files: &Files) -> Result<Vec<Net>> {
    if is_sorted(model) {
        return Ok(std::mem::take(&mut model.definitions));
    }
    let model = &*model;
    let net = |vertex: u32| Net::new(vertex as usize);
    // The search takes the last fan-in first.
    let fanins = |vertex| model.driver(net(vertex)).fanins().iter().rev().map(|lit| lit.node().index() as u32);
    let roots = model.definitions.iter().map(|net| net.index() as u32);
    match sort(model.net_count(), roots, fanins) {
        Ok(order) => Ok(order.into_iter().map(net).collect()),
        Err(cycle) => Err(cycle_error(model, cycle, files)),
    }
}

/// The cycle is one of nets, as [`sort`] gives it.
pub fn cycle_error(model: &Model, cycle: Vec<u32>, files: &Files) -> Error {
    let mut nets: Vec<Net> = cycle.into_iter().map(|vertex| Net::new(vertex as usize)).collect();
    if nets.iter().any(|&net| !model.name_of(net).is_empty()) {
        nets.retain(|&net| !model.name_of(net).is_empty());
    }
    nets[1..].reverse();
    let path = describe_cycle(nets.iter().map(|&net| model.label(net, files)).collect());
    let error =
        files.error(model.place(nets[0]), format!("combinational cycle of {}: {path}", counted(nets.len(), "net")));
    error.help("each of these nets feeds the next; a loop needs a latch in it").into()
}

/// "a -> b -> a".
pub fn describe_cycle(mut names: Vec<&str>) -> String {
    names.push(names[0]);
    if names.len() > LONGEST_SHOWN + 1 {
        names.splice(LONGEST_SHOWN / 2..names.len() - LONGEST_SHOWN / 2, ["..."]);
    }
    names.join(" -> ")
}
