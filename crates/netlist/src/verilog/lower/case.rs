//! Which arm of a `case` is taken. The first that matches wins, whatever `parallel_case` or `unique` promise.

use circ2lp_circuit::Lit;
use circ2lp_words::{Gates, Signedness, less};
use hashbrown::{HashMap, HashSet};

use super::Scope;
use super::fork::Fork;
use super::operators::{self, Operand};
use super::run::{Agenda, Task};
use super::sizing::{Class, Tree, misplaced};
use super::tables::Address;
use crate::files::Place;
use crate::verilog::Outcome;
use crate::verilog::syntax::{Case, Label, StatementId};

/// With fewer labels, a table saves nothing.
const LEAST_TABLE_LABELS: usize = 8;

pub struct Choice {
    /// For each arm, when it is taken.
    pub hits: Vec<Lit>,
    selector: Operand,
    /// The arm for each value, if all labels are plain numbers.
    arms: Option<HashMap<i64, usize>>,
}

/// The branch that each value of a selector leads to.
pub struct Rows {
    pub address: Address,
    pub branches: Vec<usize>,
}

impl<'a> Scope<'a> {
    /// The selector and all labels, each at the width of the widest.
    fn case_values<T>(&mut self, case: &Case<T>) -> Outcome<Vec<Operand>> {
        let labels = case.arms.iter().flat_map(|(labels, _)| labels).flat_map(|label| match label {
            Label::Value(value) => std::slice::from_ref(value),
            Label::Between(bounds) => bounds,
        });
        let mut trees: Vec<Tree<'_>> = Vec::new();
        let mut common = (0, true);
        for &expression in [&case.selector].into_iter().chain(labels) {
            let tree = self.tree(self.module.nodes_of(expression))?;
            let size = &tree.sizes[tree.root()];
            if size.class != Class::Bits {
                return Err(misplaced(size.class, self.module.place_of(expression)));
            }
            common = (common.0.max(size.width), common.1 && size.signed);
            trees.push(tree);
        }
        let value = |mut tree: Tree<'_>| {
            let root = tree.root();
            (tree.sizes[root].width, tree.sizes[root].signed) = common;
            self.evaluate(&mut tree, root)
        };
        trees.into_iter().map(value).collect()
    }

    pub(super) fn choice<T>(&mut self, case: &Case<T>) -> Outcome<Choice> {
        let mut values = self.case_values(case)?.into_iter();
        let mut next = || values.next().expect("each label has its values");
        let (selector, gates) = (next(), &mut self.scratch);
        let (mut hits, mut arms, mut seen) = (Vec::new(), Some(HashMap::new()), HashSet::new());
        // Whether the labels so far are distinct constants, of which no two can match at once.
        let (mut is_exclusive, mut earlier) = (true, Lit::FALSE);
        for (arm, (labels, _)) in case.arms.iter().enumerate() {
            let mut matches = Vec::new();
            for label in labels {
                let value = next();
                let is_number =
                    matches!(label, Label::Value(_)) && value.bits.iter().all(|bit| bit.as_constant().is_some());
                match (value.as_small_integer().filter(|_| is_number), &mut arms) {
                    (Some(number), Some(arms)) => drop(arms.entry(number).or_insert(arm)),
                    _ => arms = None,
                }
                matches.push(match label {
                    Label::Value(_) => operators::matches(gates, &selector.bits, &value.bits, [case.wildcards; 2]),
                    Label::Between(_) => {
                        let signedness = Signedness::of(selector.signed);
                        let below = less(gates, &selector.bits, &value.bits, signedness);
                        let above = less(gates, &next().bits, &selector.bits, signedness);
                        gates.and(!below, !above)
                    }
                });
                is_exclusive &= is_number && seen.insert(value.bits) && !gates.has_unknown(&selector.bits);
            }
            let matched = gates.any(&matches);
            hits.push(if is_exclusive { matched } else { gates.and(matched, !earlier) });
            earlier = gates.or(earlier, matched);
        }
        let arms = arms.filter(|_| !gates.has_unknown(&selector.bits));
        Ok(Choice { hits, selector, arms })
    }

    #[inline(never)]
    pub(super) fn case(&mut self, case: &'a Case<StatementId>, place: Place, agenda: &mut Agenda<'a>) -> Outcome<()> {
        let choice = self.choice(case)?;
        let some = self.scratch.any(&choice.hits);
        let address = Address::of(&choice.selector);
        let labelled =
            choice.arms.as_ref().zip(address.as_ref()).filter(|(arms, address)| address.count() <= 4 * arms.len());
        let arm_of_row: Option<Vec<usize>> = labelled.map(|(arms, address)| {
            (0..address.count()).map(|row| arms.get(&address.value(row)).copied().unwrap_or(case.arms.len())).collect()
        });
        let is_complete = match &arm_of_row {
            Some(arms) => !arms.contains(&case.arms.len()),
            None => case.default.is_none() && self.scratch.always_holds(some, &choice.selector.bits),
        };
        let none = if is_complete { Lit::FALSE } else { !some };

        let arms = choice.hits.iter().zip(&case.arms).map(|(&hit, &(_, body))| (hit, Some(body)));
        let (mut branches, mut branch_of_arm) = (Vec::new(), Vec::new());
        for (hit, body) in arms.chain([(none, case.default)]) {
            branch_of_arm.push(branches.len());
            if hit != Lit::FALSE {
                branches.push((hit, body));
            }
        }
        if let [(_, only)] = branches[..]
            && (only.is_some() || !case.is_full)
        {
            agenda.tasks.extend(only.map(Task::Run));
            return Ok(());
        }
        // Signals that are not independent can leave a row whose arm is never taken.
        let last = branches.len().saturating_sub(1);
        let is_table = choice.arms.is_some_and(|arms| arms.len() >= LEAST_TABLE_LABELS);
        let rows = address.zip(arm_of_row).filter(|_| is_table).map(|(address, arms)| Rows {
            address,
            branches: arms.into_iter().map(|arm| branch_of_arm[arm].min(last)).collect(),
        });
        if branches.is_empty() {
            return Ok(());
        }
        let mut fork = Fork::new(branches, place);
        (fork.is_full, fork.rows) = (case.is_full && case.default.is_none() && none != Lit::FALSE, rows);
        self.fork(fork, agenda)
    }
}
