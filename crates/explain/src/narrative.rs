//! The words of a circuit's explanation.

use circ2lp_encode::{CircuitLp, Formulation};
use circ2lp_lp::{Rational, Sense};
use circ2lp_source::counted;

use crate::document::{Block, Document};
use crate::objective::conclusion;
use crate::phrase::{Phrase, compared, listed, math, name, prose};
use crate::walk::{Example, Kind, Step, StepRow, Walk};

/// More would make a book.
const MOST_COLUMNS: usize = 2000;

impl Document {
    /// Each gate with its rows and, given an input, the rows that force its value.
    pub fn of_circuit(lp: &CircuitLp, example: &Example<'_>) -> Self {
        let walk = Walk::new(lp, example.output, MOST_COLUMNS);
        let values: Option<Vec<bool>> = example.input.map(|input| {
            let point = lp.point(input);
            walk.columns.iter().map(|&column| point[column as usize]).collect()
        });
        let values = values.as_deref();
        let valued = |column: usize| match values {
            Some(values) => walk.name(column) + math(format!(" = {}", u8::from(values[column]))),
            None => walk.name(column),
        };

        let mut blocks: Vec<Block> = walk.note.iter().cloned().map(Block::Paragraph).collect();
        blocks.push(Block::Paragraph(prose(format!("A circuit of {} ", sizes(&walk))) + method(lp.is_valiant())));
        blocks.push(Block::Paragraph(prose("Inputs: ") + listed((0..walk.inputs).map(valued)) + prose(".")));
        for (column, step) in walk.column_steps() {
            let number = prose(format!("{}. ", column - walk.inputs + 1));
            blocks.push(Block::Heading(number + step.definition.clone()));
            blocks.extend(explain_step(&walk, column, step, values));
        }
        let outputs = listed(walk.outputs.iter().map(|&(_, column)| valued(column)));
        let inputs = (0..walk.inputs).map(|column| walk.name(column)).collect();
        blocks.extend(conclusion(inputs, outputs, walk.w.map(|w| (w, walk.name(w))), values, example));
        Self { title: name(example.title) + prose(" as a linear program"), blocks, note: walk.note }
    }
}

/// The sizes of the circuit and of its LP, as the end of a sentence such as "A circuit of ...".
pub(crate) fn sizes(walk: &Walk) -> String {
    let of_kind = |kind| walk.steps.iter().filter(|step| step.kind == kind).count();
    let rows = || walk.steps.iter().flat_map(|step| &step.rows);
    let equations = rows().filter(|row| row.sense == Sense::Equal).count();
    let parts = [
        (walk.inputs, "input"),
        (of_kind(Kind::And), "AND gate"),
        (of_kind(Kind::Or), "OR gate"),
        (of_kind(Kind::Block), "block"),
    ];
    let rows = [(rows().count() - equations, "inequality"), (equations, "equation")];
    format!("{} gives {} over {} in [0,1].", tally(&parts), tally(&rows), counted(walk.columns.len(), "variable"))
}

/// `6 inputs, 5 AND gates and 2 OR gates`, without the things of which there are none.
fn tally(things: &[(usize, &str)]) -> String {
    let present: Vec<String> =
        things.iter().filter(|thing| thing.0 > 0).map(|&(count, noun)| counted(count, noun)).collect();
    match present.as_slice() {
        [] => counted(0, things[0].1),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

fn method(is_valiant: bool) -> Phrase {
    if is_valiant {
        prose("Each gate has four inequalities, whose vertices are its truth table. NOT needs none: ")
            + math("1 − a")
            + prose(" is put in place of ")
            + math("¬a")
            + prose(".")
    } else {
        prose("In the compact encoding a block of gates has one variable, and rows that force it from earlier ones.")
    }
}

fn explain_step(walk: &Walk, column: usize, step: &Step, values: Option<&[bool]>) -> Vec<Block> {
    let is_substituted = step.rows.iter().any(|row| row.before != row.after);
    let mut headings =
        if is_substituted { vec!["row", "before", "after substitution"] } else { vec!["row", "in the LP"] };
    let cells = |row: &StepRow| {
        let before = is_substituted.then(|| row.before.clone());
        [name(&row.name)].into_iter().chain(before).chain([row.after.clone()]).collect::<Vec<Phrase>>()
    };
    let mut rows: Vec<Vec<Phrase>> = step.rows.iter().map(cells).collect();
    let Some(values) = values else { return vec![Block::Table { headings, rows }] };

    headings.extend(["says", "role"]);
    let value = Rational::from(u8::from(values[column]));
    let mut forcing = None;
    for (row, cells) in step.rows.iter().zip(&mut rows) {
        let (sense, bound) = solve_for(column, row, values);
        // A column's own bound holds it from one side, so the row that forces it pushes from the other.
        let pushes = sense != if values[column] { Sense::AtMost } else { Sense::AtLeast };
        let role = match bound.as_ref() {
            Some(bound) if *bound == value && pushes && forcing.is_none() => {
                forcing = Some(row);
                "forces"
            }
            Some(bound) if *bound == value => "tight",
            _ => "",
        };
        cells.extend([
            bound.map_or_else(Phrase::default, |bound| walk.name(column) + compared(sense, bound)),
            prose(role),
        ]);
    }
    let forced = walk.name(column) + math(format!(" = {value}")) + prose(".");
    let verdict = forcing.map(|row| Block::Paragraph(prose("Row ") + name(&row.name) + prose(" forces ") + forced));
    [Block::Table { headings, rows }].into_iter().chain(verdict).collect()
}

/// The bound that a row puts on one of its columns, given the values of the others.
fn solve_for(column: usize, row: &StepRow, values: &[bool]) -> (Sense, Option<Rational>) {
    let own = row.terms.iter().find(|term| term.0 == column).map(|term| term.1);
    let others: i64 = row.terms.iter().filter(|term| term.0 != column && values[term.0]).map(|term| term.1).sum();
    let sense = match (row.sense, own < Some(0)) {
        (Sense::AtMost, true) => Sense::AtLeast,
        (Sense::AtLeast, true) => Sense::AtMost,
        (sense, _) => sense,
    };
    (sense, own.map(|own| Rational::from(row.rhs - others) / Rational::from(own)))
}
