//! Ordering each layer so that few wires cross.

use super::layers::Layers;

const ROUNDS: usize = 12;

/// Sweeps the layers both ways, keeps the best order seen, and turns each gate's ports to suit it.
pub(super) fn reduce_crossings(layers: &mut Layers) {
    let count = layers.order.len();
    let mut best = (usize::MAX, layers.order.clone());
    for round in 0..2 * ROUNDS {
        let forward = round % 2 == 0;
        for step in 1..count {
            sort_by_neighbours(layers, if forward { step } else { count - 1 - step }, forward);
        }
        // Swaps that gain nothing are taken in every other pair of rounds, to get out of ruts.
        for layer in (0..count).chain((0..count).rev()) {
            swap_neighbours(layers, layer, round % 4 >= 2);
        }
        let crossings = (1..count).map(|layer| crossings_before(layers, layer)).sum();
        if crossings < best.0 {
            best = (crossings, layers.order.clone());
        }
    }
    layers.order = best.1;
    (0..count).for_each(|layer| renumber(layers, layer));

    for item in 0..layers.items.len() {
        if let [first, second] = ranks(layers, item, true)[..]
            && first > second
        {
            layers.items[item].ports.iter_mut().for_each(|port| port.offset = -port.offset);
        }
    }
}

/// The ranks of an item's neighbours in the layer before, or in the layer after.
fn ranks(layers: &Layers, item: usize, before: bool) -> Vec<usize> {
    let (item, rank) = (&layers.items[item], |other: usize| layers.items[other].rank);
    if before {
        item.sources().map(rank).collect()
    } else {
        item.readers.iter().map(|&(other, _)| rank(other)).collect()
    }
}

fn renumber(layers: &mut Layers, layer: usize) {
    for (rank, &item) in layers.order[layer].iter().enumerate() {
        layers.items[item].rank = rank;
    }
}

/// Sorts by the mean rank of the neighbours on one side. An item with none stays where it is.
fn sort_by_neighbours(layers: &mut Layers, layer: usize, before: bool) {
    let (mut slots, mut keyed) = (Vec::new(), Vec::new());
    for (slot, &item) in layers.order[layer].iter().enumerate() {
        let ranks = ranks(layers, item, before);
        if !ranks.is_empty() {
            slots.push(slot);
            keyed.push((ranks.iter().sum::<usize>(), ranks.len(), item));
        }
    }
    keyed.sort_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
    for (slot, (_, _, item)) in slots.into_iter().zip(keyed) {
        layers.order[layer][slot] = item;
    }
    renumber(layers, layer);
}

/// The crossings between the wires of two items, given their neighbours' ranks on one side.
fn crossings(upper: &[usize], lower: &[usize]) -> usize {
    upper.iter().map(|high| lower.iter().filter(|&low| high > low).count()).sum()
}

fn crossings_before(layers: &Layers, layer: usize) -> usize {
    let sources: Vec<Vec<usize>> = layers.order[layer].iter().map(|&item| ranks(layers, item, true)).collect();
    (0..sources.len())
        .flat_map(|low| (0..low).map(move |high| (high, low)))
        .map(|(high, low)| crossings(&sources[high], &sources[low]))
        .sum()
}

fn swap_neighbours(layers: &mut Layers, layer: usize, on_ties: bool) {
    for slot in 1..layers.order[layer].len() {
        let (upper, lower) = (layers.order[layer][slot - 1], layers.order[layer][slot]);
        let cost = |high, low| -> usize {
            [true, false].map(|side| crossings(&ranks(layers, high, side), &ranks(layers, low, side))).iter().sum()
        };
        let (kept, swapped) = (cost(upper, lower), cost(lower, upper));
        if swapped < kept || on_ties && swapped == kept && kept > 0 {
            layers.order[layer].swap(slot - 1, slot);
        }
    }
    renumber(layers, layer);
}
