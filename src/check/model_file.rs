//! Telling a model file's question from its circuit, and checking all but the circuit's rows.

use std::collections::BTreeMap;

use circ2lp_encode::Formulation;
use circ2lp_lp::{Column, Matrix, ModelFile, Row, Sense, System};
use circ2lp_source::{Context, Diagnostic, Result, counted};

use crate::Lp;
use crate::lp::{ONE, REQUIRE, SET};

pub(crate) const SAME_OPTIONS: &str = "give `check` the circuit and the options with which the file was written";

/// A file's rows, sorted by their names.
pub(super) struct SplitRows {
    pub of_circuit: Matrix,
    pub of_question: Matrix,
}

impl SplitRows {
    /// The circuit's LP has so many `columns`.
    pub fn of(file: &ModelFile, columns: usize, context: &Context) -> Result<Self> {
        let mut split = Self { of_circuit: Matrix::new(columns), of_question: Matrix::default() };
        let mut name = String::new();
        file.for_each_row_within(context, &mut |row| {
            name.clear();
            file.push_row_name(row.tag, &mut name);
            if is_question_row(&name) { split.of_question.push(row) } else { split.of_circuit.push(row) }
        })?;
        Ok(split)
    }
}

impl Lp {
    /// What is wrong with the file's question, which has these `rows`.
    ///
    /// A question in the options must be the file's. Without one, a row passes for one of `--set`
    /// only if it has the name and the form of one.
    pub(super) fn question_fault(
        &self,
        file: &ModelFile,
        rows: &Matrix,
        is_ours: bool,
        context: &Context,
    ) -> Option<String> {
        let mut expected: BTreeMap<String, Row<'_>> =
            self.rows.of_question.rows().map(|row| (self.rows.row_name(row.tag), row)).collect();
        let mut unasked = 0;
        for row in rows.rows() {
            let name = file.row_name(row.tag);
            if let Some(asked) = expected.remove(&name) {
                if canonical(row) != canonical(asked) {
                    return Some(format!("the row `{name}` is not the one that the question asks for"));
                }
            } else if !self.has_constraints() && name == format!("{SET}{}", unasked + 1) && sets_one_net(row) {
                unasked += 1;
            } else {
                return Some(format!("the row `{name}` is no part of the question"));
            }
        }
        if let Some(name) = expected.keys().next() {
            return Some(format!("the file lacks the question's row `{name}`"));
        }
        let columns = self.formulation().column_count();
        let inputs = |fixed: &[(Column, bool)]| -> Vec<(Column, bool)> {
            fixed.iter().copied().filter(|&(column, _)| (column as usize) < columns).collect()
        };
        let mut fixed = inputs(&file.fixed());
        if self.has_fixed_inputs() && std::mem::take(&mut fixed) != inputs(&self.fixed) {
            return Some("the file does not fix the inputs at the values of --input".to_owned());
        }
        if unasked + fixed.len() > 0 && !is_ours {
            let (set, fixed) = (counted(unasked, "row"), counted(fixed.len(), "fixed input"));
            let note = Diagnostic::note(format!("the check leaves out the question: {set} of --set and {fixed}"));
            context.remark(note.help("give the same --set, --input and --fix to check those too"));
        }
        None
    }
}

pub(super) fn is_question_row(name: &str) -> bool {
    name.starts_with(SET) || name.starts_with(REQUIRE)
}

/// Whether a row gives one column the value 0 or 1, or has none because its net is constant.
fn sets_one_net(row: Row<'_>) -> bool {
    let is_bit = |coefficient: i32| coefficient.abs() == 1 && [0, i64::from(coefficient)].contains(&row.rhs);
    row.sense == Sense::Equal && row.terms.len() <= 1 && row.terms.iter().all(|term| is_bit(term.coefficient))
}

/// Terms by rising column, whose sum is at most the number.
pub(super) type Inequality = (Vec<(Column, i64)>, i64);

/// A row as its inequalities in the form `<=`, so that a solver's rewriting of signs and order does not matter.
pub(super) fn canonical(row: Row<'_>) -> Vec<Inequality> {
    let side = |&sign: &i64| {
        let mut terms: Vec<_> =
            row.terms.iter().map(|term| (term.column, sign * i64::from(term.coefficient))).collect();
        terms.sort_unstable();
        (terms, sign * row.rhs)
    };
    let mut sides: Vec<_> = row.sense.signs().iter().map(side).collect();
    sides.sort();
    sides
}

/// Why a file's columns are not the formulation's, each in [0, 1], if they are not.
pub(super) fn column_fault(file: &ModelFile, lp: &dyn Formulation) -> Option<String> {
    let inputs = lp.inputs().len();
    file.bounds.iter().enumerate().find_map(|(column, bounds)| {
        let name = || file.column_name(column as Column);
        match *bounds {
            Some([0.0, 1.0]) if column < lp.column_count() => None,
            Some([0.0, 0.0] | [1.0, 1.0]) if column < inputs => None,
            Some([1.0, 1.0]) if name() == ONE => None,
            None => Some(format!("the file has no column `{}`", name())),
            Some(_) if column >= lp.column_count() => {
                Some(format!("the file has a column `{}`, which this circuit's LP has not", name()))
            }
            Some([lower, upper]) => Some(format!("the bounds of `{}` are [{lower}, {upper}], not [0, 1]", name())),
        }
    })
}
