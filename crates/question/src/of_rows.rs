//! An integer program that no circuit stands behind, as a question.

use circ2lp_circuit::{Builder, Lit};
use circ2lp_lp::{Column, Model};
use circ2lp_source::{Context, Diagnostic, ErrorKind, Result};

use crate::{Question, Rule};

impl Question {
    /// Has an input for every column, and a condition for every row and fixed column.
    pub fn of_rows(model: &Model<'_>, context: &Context) -> Result<Self> {
        let mut builder = Builder::as_written(0);
        let columns: Vec<Lit> = (0..model.system.column_count()).map(|_| builder.input("")).collect();
        let circuit = builder.finish().map_err(|limit| Diagnostic::error(limit.to_string()).kind(ErrorKind::Limit))?;
        let lit = |column: Column| columns[column as usize];
        let mut conditions = Vec::new();
        model.system.for_each_row_within(context, &mut |row| {
            let terms = row.terms.iter().map(|term| (lit(term.column), term.coefficient.into())).collect();
            conditions.push(Rule::Linear { terms, sense: row.sense, rhs: row.rhs.into() }.into());
        })?;
        conditions.extend(model.fixed.iter().map(|&(column, value)| Rule::All(vec![lit(column) ^ !value]).into()));
        let objective = model.objective.terms().iter().map(|(column, weight)| (lit(*column), weight.clone())).collect();
        Ok(Self { circuit: circuit.into(), conditions, goal: model.objective.goal, objective })
    }
}
