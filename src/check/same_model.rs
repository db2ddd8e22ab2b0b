//! Whether a model file is this LP, so that an answer to the one is an answer to the other.

use circ2lp_lp::{Column, ModelFile, Objective, Row, System, to_float};
use circ2lp_source::{Context, Diagnostic, Result, counted};
use hashbrown::HashMap;

use super::milp::milp_column_fault;
use super::model_file::{Inequality, canonical, column_fault, is_question_row};
use crate::Lp;

/// A solver that writes the file again may keep only 15 digits of a weight.
const WEIGHT_TOLERANCE: f64 = 1e-14;

/// How a file's rows compare with an LP's, by their names.
enum RowMatch {
    /// It lacks this one of the LP's.
    Lacks(String),
    /// It has them all, and these too.
    Adds(Vec<String>),
}

impl Lp {
    /// Whether the options put any question to the circuit.
    pub(crate) fn asks(&self) -> bool {
        let has_objective = !self.objective.terms().is_empty() || !self.question.weights.is_empty();
        has_objective || self.has_constraints() || self.input.is_some()
    }

    /// How the file differs from this LP, apart from the rows' names, signs and order.
    ///
    /// If the options ask nothing, the question is the file's: it may then have an objective, fixed inputs and more rows.
    pub(crate) fn difference_from(&self, file: &ModelFile, context: &Context) -> Result<Option<String>> {
        let fault = match &self.milp {
            Some(milp) => milp_column_fault(file, milp),
            None => column_fault(file, self.formulation()),
        };
        if let Some(fault) = fault {
            return Ok(Some(fault));
        }
        Ok(match self.match_rows(file, context)? {
            RowMatch::Lacks(name) => Some(format!("the file lacks the row `{name}`, or has changed it")),
            RowMatch::Adds(names) => self.further_difference(file, &names, context),
        })
    }

    /// The same for a file that has all of this LP's rows, and those with the `further` names.
    fn further_difference(&self, file: &ModelFile, further: &[String], context: &Context) -> Option<String> {
        if self.asks() || self.milp.is_some() {
            let further = further.first().map(|name| format!("the row `{name}` is no part of the question"));
            return further.or_else(|| self.question_difference(file));
        }
        let foreign: Vec<&String> = further.iter().filter(|name| !is_question_row(name)).collect();
        if let Some(name) = foreign.iter().find(|name| is_named_after_column(name, file)) {
            return Some(format!("the row `{name}` is not one of this circuit's"));
        }
        if let Some(first) = foreign.first() {
            let rows = counted(foreign.len(), "row");
            context.remark(Diagnostic::warning(format!(
                "the answer is to the file's own question, which has {rows} that circ2lp did not write, starting with `{first}`"
            )));
        }
        if self.integer { self.integrality_difference(file) } else { None }
    }

    fn match_rows(&self, file: &ModelFile, context: &Context) -> Result<RowMatch> {
        // Most files keep the order, and then nothing is stored.
        let mut theirs = file.matrix.rows();
        let mut ours_left = Vec::new();
        let mut theirs_left: Vec<Row<'_>> = Vec::new();
        self.written().system.for_each_row_within(context, &mut |row| {
            let sides = canonical(row);
            let other = theirs.next();
            if other.is_none_or(|other| canonical(other) != sides) {
                ours_left.extend(sides.into_iter().map(|side| (side, row.tag)));
                theirs_left.extend(other);
            }
        })?;
        theirs_left.extend(theirs);

        let mut unmatched: HashMap<Inequality, Vec<_>> = HashMap::new();
        for (step, row) in theirs_left.into_iter().enumerate() {
            context.poll(step)?;
            for side in canonical(row) {
                unmatched.entry(side).or_default().push(row.tag);
            }
        }
        for (step, (side, tag)) in ours_left.into_iter().enumerate() {
            context.poll(step)?;
            if unmatched.get_mut(&side).and_then(Vec::pop).is_none() {
                return Ok(RowMatch::Lacks(self.written().system.row_name(tag)));
            }
        }
        // Every point meets the idle row of a file that has no other.
        let is_idle = |name: &String| name == circ2lp_lp::PLACEHOLDER_ROW;
        unmatched
            .retain(|side, tags| *side != (vec![(0, -1)], 0) || !tags.iter().all(|&tag| is_idle(&file.row_name(tag))));
        let mut tags: Vec<_> = unmatched.into_values().flatten().collect();
        tags.sort_unstable();
        tags.dedup();
        Ok(RowMatch::Adds(tags.into_iter().map(|tag| file.row_name(tag)).collect()))
    }

    fn question_difference(&self, file: &ModelFile) -> Option<String> {
        if file.column_count() != self.written().system.column_count() {
            return Some("the file's objective has another constant than the question's".to_owned());
        }
        if file.fixed() != self.written().fixed {
            return Some("the file's bounds fix other inputs, or at other values, than the options do".to_owned());
        }
        let [ours, theirs] =
            [self.written().objective, &file.objective].map(|objective| gains(objective, file.column_count()));
        let is_near = |ours: f64, theirs: f64| (ours - theirs).abs() <= WEIGHT_TOLERANCE * ours.abs();
        let Some(column) = (0..ours.len()).find(|&column| !is_near(ours[column], theirs[column])) else {
            return self.integrality_difference(file);
        };
        if ours.iter().zip(&theirs).all(|(&ours, &theirs)| is_near(ours, -theirs)) {
            return Some("the file's objective has the other sense than the question's".to_owned());
        }
        Some(format!(
            "the file's objective gives `{}` another weight than the question does",
            file.column_name(column as Column)
        ))
    }

    /// Binary inputs force every other column to 0 or 1, so those need not be declared.
    fn integrality_difference(&self, file: &ModelFile) -> Option<String> {
        let mut free =
            (0..file.column_count() as Column).filter(|&column| file.bounds[column as usize] == Some([0.0, 1.0]));
        if self.integer {
            let column = free.find(|&column| (column as usize) < self.input_count && !file.is_integer(column))?;
            Some(format!("`{}` is continuous in the file, and --integer is given", file.column_name(column)))
        } else {
            let column = free.find(|&column| file.is_integer(column))?;
            Some(format!("`{}` is an integer in the file, and --integer is not given", file.column_name(column)))
        }
    }
}

/// Whether a row has the name of a gate's row, such as `y.3`.
fn is_named_after_column(name: &str, file: &ModelFile) -> bool {
    name.rsplit_once('.').is_some_and(|(column, number)| number.parse::<u32>().is_ok() && file.has_column(column))
}

/// Each column's weight in the objective as a maximisation, which is how an MPS file compares with an LP file.
fn gains(objective: &Objective, columns: usize) -> Vec<f64> {
    let mut gains = vec![0.0; columns];
    for (column, gain) in objective.gains() {
        gains[column as usize] = to_float(&gain);
    }
    gains
}
