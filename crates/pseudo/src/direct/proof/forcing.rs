//! Propagation through a template's rows, on all memories at once.
//!
//! Count in each row what its terms add to their least possible sum. If the right values meet every row, and the
//! columns that are already forced use up a row's slack, then that row forces its other columns, to their right values.

use circ2lp_circuit::{Builder, Lit};
use circ2lp_words::{Bounded, Gates, Integer, Signedness};

use super::stage::{Inequality, Template, Window};

#[derive(Clone, Copy)]
pub enum Defect {
    /// The right values break this row.
    Cuts(usize),
    /// No row forces the column at this place.
    Open(usize),
}

/// Each way in which the rows may fail, with the signal that is 1 where they do. `values` has the right value for each
/// place of the window.
pub fn defects(gates: &mut Builder, window: &Window, template: &Template, values: &[Lit]) -> Vec<(Defect, Lit)> {
    let (given, first_next) = (window.given_count(), values.len() - window.next_lines);
    let mut forced = vec![Lit::FALSE; values.len()];
    let (mut defects, mut among_next) = (Vec::new(), Vec::new());
    for (inequality, &row) in template.inequalities.iter().zip(&template.rows) {
        let Some(slack) = slack(inequality, values) else { continue };
        let adds = |&(place, coefficient): &(usize, i64)| (values[place] ^ (coefficient < 0), coefficient.abs());
        defects.push((Defect::Cuts(row), reaches(gates, inequality.terms.iter().map(adds), slack.saturating_add(1))));
        match inequality.terms[..] {
            [_, (second, _), ..] if second >= first_next => among_next.push((inequality, slack)),
            // By induction the earlier columns are forced.
            [(last, _), ref earlier @ ..] => {
                let is_tight = reaches(gates, earlier.iter().map(adds), slack);
                forced[last] = gates.or(forced[last], is_tight);
            }
            [] => {}
        }
    }
    // Group F has forced one S to 1, and now group E forces the others to 0.
    for (inequality, slack) in among_next {
        let mut known = Vec::new();
        for &(place, coefficient) in &inequality.terms {
            let is_forced = if place < first_next { Lit::TRUE } else { forced[place] };
            known.push((gates.and(is_forced, values[place] ^ (coefficient < 0)), coefficient.abs()));
        }
        let is_tight = reaches(gates, known.into_iter(), slack);
        for &(place, _) in inequality.terms.iter().take_while(|&&(place, _)| place >= first_next) {
            forced[place] = gates.or(forced[place], is_tight);
        }
    }
    defects.extend((given..values.len()).map(|place| (Defect::Open(place), !forced[place])));
    defects.retain(|&(_, signal)| signal != Lit::FALSE);
    defects
}

/// How much the terms may add. `None` if constants keep them from adding that much, as they do while another line runs.
fn slack(Inequality { terms, bound }: &Inequality, values: &[Lit]) -> Option<i64> {
    let (mut slack, mut most) = (*bound, 0);
    for &(place, coefficient) in terms {
        slack = slack.saturating_sub(coefficient.min(0));
        if values[place] ^ (coefficient < 0) != Lit::FALSE {
            most += coefficient.abs();
        }
    }
    (most >= slack).then_some(slack)
}

/// Whether the weights of the signals that are 1 add up to `least` or more.
fn reaches(gates: &mut Builder, terms: impl Iterator<Item = (Lit, i64)>, mut least: i64) -> Lit {
    let (mut open, mut weights) = (Vec::new(), Vec::new());
    for (signal, weight) in terms {
        match signal.as_constant() {
            Some(true) => least = least.saturating_sub(weight),
            Some(false) => {}
            None => {
                open.push(signal);
                weights.push(weight);
            }
        }
    }
    match weights.iter().sum::<i64>() {
        _ if least <= 0 => Lit::TRUE,
        most if most < least => Lit::FALSE,
        most if most == least => gates.all(&open),
        _ if least == 1 => gates.any(&open),
        _ => {
            let mut sum = Integer::constant(0);
            for (signal, weight) in open.into_iter().zip(weights) {
                let term =
                    Integer::from_bits(&[signal], Signedness::Unsigned).multiply(gates, &Integer::constant(weight));
                sum = sum.add(gates, &term);
            }
            !sum.less(gates, &Integer::constant(least))
        }
    }
}
