//! Writing a polytope for cdd and lrs.

use std::fmt::Display;
use std::io::{self, Write};

use crate::cdd::ALL_COLUMNS;
use crate::{Point, Polytope};

/// A polytope in both of its forms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    /// Its rows.
    pub polytope: Polytope,
    /// Its vertices.
    pub vertices: Vec<Point>,
    /// The name of each column, with no white space in it.
    pub columns: Vec<String>,
    /// The column of the paper's w, if the first columns are x.
    pub w: Option<usize>,
}

impl Listing {
    /// Writes the rows as an `.ine` file.
    pub fn write_rows(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = &self.polytope.constraints;
        self.write_head("H-representation", out)?;
        let equations: Vec<usize> = (1..).zip(rows).filter(|(_, row)| row.is_equation).map(|(at, _)| at).collect();
        if !equations.is_empty() {
            write!(out, "linearity {}", equations.len())?;
            write_line(equations, out)?;
        }
        writeln!(out, "begin\n{} {} integer", rows.len(), 1 + self.columns.len())?;
        for row in rows {
            write_line(row.slack_form(), out)?;
        }
        writeln!(out, "end")
    }

    /// Writes the vertices as an `.ext` file.
    pub fn write_vertices(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_head("V-representation", out)?;
        writeln!(out, "begin\n{} {} rational", self.vertices.len(), 1 + self.columns.len())?;
        for vertex in &self.vertices {
            write!(out, " 1")?;
            write_line(vertex, out)?;
        }
        writeln!(out, "end")
    }

    fn write_head(&self, kind: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "polytope\n* Written by circ2lp.")?;
        // One to a line, since lrs reads comments into a short buffer.
        for column in &self.columns {
            writeln!(out, "* columns: {column}")?;
        }
        match self.w {
            Some(w) => writeln!(out, "* output: {}", self.columns[w])?,
            None => writeln!(out, "* {ALL_COLUMNS}")?,
        }
        writeln!(out, "{kind}")
    }
}

fn write_line(numbers: impl IntoIterator<Item = impl Display>, out: &mut dyn Write) -> io::Result<()> {
    for number in numbers {
        write!(out, " {number}")?;
    }
    writeln!(out)
}
