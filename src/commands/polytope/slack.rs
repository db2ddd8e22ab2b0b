//! `polytope slack`.

use std::io::{self, Write};

use circ2lp_polytope::Table;
use serde::Serialize;

use super::Subject;
use super::table::{input_digits, spelled, strings, write_table};
use crate::console::{Result, Verdict, print, print_json};

#[derive(Serialize)]
struct Slack {
    d: String,
    /// The inequality of Q behind each column of `left` and row of `right`.
    inner: Vec<String>,
    matrix: Vec<Vec<String>>,
    left: Vec<Vec<String>>,
    right: Vec<Vec<String>>,
}

pub fn run(subject: &Subject, json: bool) -> Result<Verdict> {
    let polytope = subject.polytope()?;
    let factors = subject.extension(&polytope)?.factorize(&subject.d)?;
    let columns = subject.names(0..polytope.dimension);
    let table = |table: Table| table.into_iter().map(|row| strings(&row)).collect();
    let found = Slack {
        d: subject.d.to_string(),
        inner: factors.constraints.iter().map(|&row| spelled(&polytope.constraints[row], &columns)).collect(),
        matrix: table(factors.matrix),
        left: table(factors.left),
        right: table(factors.right),
    };
    if json { print_json(&found) } else { print(|out| found.write(subject.inputs, polytope.constraints.len(), out)) }?;
    Ok(Verdict::Done)
}

impl Slack {
    fn write(&self, inputs: usize, constraints: usize, out: &mut dyn Write) -> io::Result<()> {
        let (size, inner) = (self.matrix.len(), self.inner.len());
        writeln!(
            out,
            "M({inputs},{}) is {size} by {size}. It is L R, with no negative entry: checked by multiplication.",
            self.d
        )?;
        writeln!(out, "The inner dimension is {inner}, out of Q's {constraints} rows and bounds:\n")?;
        let by_row: Vec<String> = (1..=inner).map(|number| format!("r{number}")).collect();
        by_row.iter().zip(&self.inner).try_for_each(|(label, row)| writeln!(out, "  {label:<5}{row}"))?;

        let by_input: Vec<String> = (0..size).map(|number| input_digits(number, inputs)).collect();
        for (name, down, across, entries) in [
            ("M", &by_input, &by_input, &self.matrix),
            ("L", &by_input, &by_row, &self.left),
            ("R", &by_row, &by_input, &self.right),
        ] {
            let labelled = |label: &str, cells: &[String]| [&[label.to_owned()], cells].concat();
            let rows: Vec<_> = down.iter().zip(entries).map(|(label, cells)| labelled(label, cells)).collect();
            writeln!(out)?;
            write_table(out, &labelled(name, across), &rows)?;
        }
        Ok(())
    }
}
