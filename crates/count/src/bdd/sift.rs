//! Rudell's sifting: each variable in turn is moved through the order, and left where the diagrams are smallest.

use std::cmp::Reverse;

use biodivine_lib_bdd::Bdd;
use circ2lp_source::Context;

use super::table::Table;

/// A variable goes no further one way once the diagrams have grown by a fifth.
const MOST_GROWTH: f64 = 1.2;

/// No new variable is moved after so many steps for each node,
const STEPS_PER_NODE: u64 = 300;
/// or so many in all.
const MOST_STEPS: u64 = 1 << 26;

/// Reorders diagrams that are not constant, and gives the new level for each old one. If the steps run out or the
/// context stops it, the order is only less good.
pub fn sift(mut diagrams: Vec<&mut Bdd>, variables: usize, steps_left: &mut u64, context: &Context) -> Vec<usize> {
    let mut table = Table::new(variables);
    let mut roots = Vec::new();
    for diagram in &diagrams {
        if context.interruption().is_some() {
            return (0..variables).collect();
        }
        roots.push(table.add(diagram));
    }
    let is_used: Vec<bool> = (0..variables).map(|variable| table.width(variable) > 0).collect();
    let mut order: Vec<usize> = (0..variables).filter(|&variable| is_used[variable]).collect();
    let mut widest_first = order.clone();
    widest_first.sort_by_key(|&variable| Reverse(table.width(variable)));
    let max_steps = (STEPS_PER_NODE * table.size() as u64).min(MOST_STEPS).min(*steps_left);
    for variable in widest_first {
        if table.steps() > max_steps || context.interruption().is_some() {
            break;
        }
        place(variable, &mut order, &mut table, context);
    }
    *steps_left = steps_left.saturating_sub(table.steps());

    // A variable that no diagram has yet stays behind the one that it followed.
    let unused_from = |first: usize| (first..variables).take_while(|&variable| !is_used[variable]);
    let with_followers = order.iter().flat_map(|&variable| [variable].into_iter().chain(unused_from(variable + 1)));
    let mut levels = vec![0; variables];
    for (level, variable) in unused_from(0).chain(with_followers).enumerate() {
        levels[variable] = level;
    }
    for (diagram, root) in diagrams.iter_mut().zip(roots) {
        **diagram = table.diagram(root, &levels);
    }
    levels
}

fn place(variable: usize, order: &mut [usize], table: &mut Table, context: &Context) {
    let start = order.iter().position(|&other| other == variable).expect("it is in the order");
    let bottom = order.len() - 1;
    let mut level = start;
    let mut best_level = start;
    let mut best_size = table.size();
    let nearer_end_first = if start < bottom - start { [0, bottom] } else { [bottom, 0] };
    for end in nearer_end_first {
        while level != start {
            level = step(level, start, order, table);
        }
        while level != end && table.size() as f64 <= MOST_GROWTH * best_size as f64 {
            if context.interruption().is_some() {
                return;
            }
            level = step(level, end, order, table);
            if table.size() < best_size {
                best_level = level;
                best_size = table.size();
            }
        }
    }
    while level != best_level {
        level = step(level, best_level, order, table);
    }
}

/// Moves the variable at `level` one place towards `goal`, and gives its new level.
fn step(level: usize, goal: usize, order: &mut [usize], table: &mut Table) -> usize {
    let next = if goal < level { level - 1 } else { level + 1 };
    let upper = level.min(next);
    table.swap(order[upper], order[upper + 1]);
    order.swap(level, next);
    next
}
