//! Optimisation by decision: binary search on a threshold input, over one polytope.

use bitvec::prelude::BitVec;
use circ2lp_lp::{Column, Goal, Model, Objective};
use circ2lp_solve::{Instance, Point};
use circ2lp_source::{Result, Source};
use dashu_int::UBig;

use crate::problem::steering_weight;
use crate::question::{Scope, read_input_without};
use crate::{Outcome, Problem, SolveOptions};

/// What a search found.
#[derive(Clone, Debug)]
pub struct Search {
    /// Each value tried, with w.
    pub probes: Vec<(UBig, bool)>,
    /// The largest value with w = 1. `None` if there is none, or if the search broke off.
    pub best: Option<UBig>,
    /// The solve that gave no usable w, if one did.
    pub failure: Option<Outcome>,
}

impl Problem {
    /// Finds the largest value of the input bus `vary` with w = 1, taking w to fall as it grows.
    /// `others` gives the other inputs. Only the objective changes between solves, or with `fix`
    /// only the bounds.
    pub fn search(&self, vary: &Source, others: &[Source], fix: bool, options: SolveOptions) -> Result<Search> {
        let scope = Scope::new(self.formulation().inputs(), "input");
        let bits = scope.find(vary, vary.text())?;
        let varied: Vec<usize> = bits.iter().map(|&(_, position)| position).collect();
        let mut input = read_input_without(others, &scope, &varied)?;
        varied.iter().for_each(|&position| input.set(position, false));
        let output = self.output()?;
        self.with_instance(|instance| {
            let mut search = Search { probes: Vec::new(), best: None, failure: None };
            // From the highest bit down. Zero needs a solve of its own only if all else fails.
            for bit in bits.iter().rev().map(Some).chain([None]) {
                let mut value = search.best.clone().unwrap_or_default();
                match bit {
                    Some(&(power, position)) => {
                        value.set_bit(power);
                        input.set(position, true);
                    }
                    None if search.best.is_some() => break,
                    None => {}
                }
                let outcome = self.probe(instance, &input, output, fix, options)?;
                let w = match &outcome.answer.solution {
                    Some((Point::Integral(point), _)) if outcome.fault.is_none() && point[..input.len()] == input => {
                        point[output as usize]
                    }
                    _ => return Ok(Search { best: None, failure: Some(outcome), ..search }),
                };
                search.probes.push((value.clone(), w));
                if w {
                    search.best = Some(value);
                } else if let Some(&(_, position)) = bit {
                    input.set(position, false);
                }
            }
            Ok(search)
        })
    }

    fn probe(
        &self,
        instance: &Instance<'_>,
        input: &BitVec,
        output: Column,
        fix: bool,
        options: SolveOptions,
    ) -> Result<Outcome> {
        let bits = || (0..).zip(input.iter().by_vals());
        let fixed: Vec<(Column, bool)> = bits().filter(|_| fix).collect();
        let steering = bits().filter(|_| !fix).map(|(column, bit)| (column, steering_weight(bit)));
        let objective = Objective::new(Goal::Maximize, steering.chain([(output, self.weight().clone())]).collect());
        let instance =
            Instance { model: Model { objective: &objective, fixed: &fixed, ..instance.model }, ..*instance };
        Ok(self.confirm(instance.solve(options.solver, options.time_limit)?))
    }
}
