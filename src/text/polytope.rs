//! Vertices, facets, d0 and slack matrices.

use std::fmt::{self, Display, Formatter};

use crate::{Facets, Family, Inequality, Number, Slack, Threshold, Vertices};

use circ2lp_source::counted;

/// Each family with its meaning, and its meaning for perfect matching.
const FAMILIES: [(Family, &str, &str); 4] = [
    (Family::Bound, "Bounds", "Bounds"),
    (Family::Sufficient, "Input values that together force w = 1", "For a perfect matching M, w >= x(M) - n/2 + 1"),
    (Family::Necessary, "Input values of which w = 1 needs one", "For a hypo-matchable set S, w <= x(E \\ S)"),
    (Family::Other, "Others", "Others"),
];

impl Display for Vertices {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (count, fractional) = (counted(self.vertices, "vertex"), self.vertices - self.integral);
        writeln!(out, "{count}: {} integral, {fractional} fractional\n", self.integral)?;
        table(&self.columns, self.points.iter().map(|point| cells(point)).collect(), out)
    }
}

impl Display for Facets {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (facets, columns) = (counted(self.facets, "facet"), self.columns.join(", "));
        if self.vertices == 0 {
            return writeln!(out, "{facets}: there is no point ({columns}), so the hull is empty");
        } else if self.is_of_p() {
            writeln!(out, "{facets} of P, the hull of all ({columns})")?;
        } else {
            writeln!(out, "{facets} of the hull of {} ({columns})", counted(self.vertices, "point"))?;
        }
        group("Equations", self.equations.iter().collect(), out)?;
        for (family, general, for_matching) in FAMILIES {
            let meaning = if self.perfect_matching.is_some() { for_matching } else { general };
            group(meaning, self.rows.iter().filter(|row| row.family == Some(family)).collect(), out)?;
        }
        let Some(matching) = &self.perfect_matching else { return Ok(()) };
        let n = matching.n;
        writeln!(out, "\nThe vertices of the face x(E) + {} (1 - w) = {} ({}):", n * n, n / 2, matching.face.len())?;
        for edges in &matching.face {
            writeln!(out, "  {}", edges.join(" "))?;
        }
        let not = if matching.is_edmonds_polytope { "" } else { "not " };
        writeln!(
            out,
            "These are {not}the perfect matchings of K_{n} with w = 1, so the face is {not}Edmonds' polytope."
        )
    }
}

impl Display for Threshold {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (Some(d0), Some(input), Some(vertex)) = (&self.d0, &self.input, &self.vertex) else {
            return writeln!(out, "d0 = inf\n\nNo vertex beats a \"no\" input's own, however large d is.");
        };
        let kind = if vertex.iter().all(Number::is_integer) { "integral" } else { "fractional" };
        writeln!(out, "d0 = {d0}\n\nUp to d0, the optimum is m for every \"no\" input.")?;
        writeln!(out, "Above it, this {kind} vertex wins for the input {input}:\n")?;
        table(&self.columns, vec![cells(vertex)], out)
    }
}

impl Display for Slack {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (size, inner, d) = (self.matrix.len(), self.inner.len(), &self.d);
        let inputs = size.trailing_zeros();
        writeln!(
            out,
            "M({inputs},{d}) is {size} by {size}. It is L R, with no negative entry: checked by multiplication."
        )?;
        writeln!(out, "The inner dimension is {inner}, out of Q's {} rows and bounds:\n", self.constraints)?;
        let by_row: Vec<String> = (1..=inner).map(|number| format!("r{number}")).collect();
        for (label, row) in by_row.iter().zip(&self.inner) {
            writeln!(out, "  {label:<5}{row}")?;
        }
        let digits = |input: usize| (0..inputs).map(|bit| if input >> bit & 1 == 1 { '1' } else { '0' }).collect();
        let by_input: Vec<String> = (0..size).map(digits).collect();
        for (name, down, across, entries) in [
            ("M", &by_input, &by_input, &self.matrix),
            ("L", &by_input, &by_row, &self.left),
            ("R", &by_row, &by_input, &self.right),
        ] {
            let labelled = |label: &str, cells: &[String]| [&[label.to_owned()], cells].concat();
            let rows = down.iter().zip(entries).map(|(label, numbers)| labelled(label, &cells(numbers)));
            writeln!(out)?;
            table(&labelled(name, across), rows.collect(), out)?;
        }
        Ok(())
    }
}

fn group(title: &str, rows: Vec<&Inequality>, out: &mut Formatter<'_>) -> fmt::Result {
    if !rows.is_empty() {
        writeln!(out, "\n{title} ({}):", rows.len())?;
    }
    rows.iter().try_for_each(|row| writeln!(out, "  {}", row.text))
}

fn cells(numbers: &[Number]) -> Vec<String> {
    numbers.iter().map(Number::to_string).collect()
}

/// Rows of equal length, with each column aligned to the right.
fn table(headings: &[String], mut rows: Vec<Vec<String>>, out: &mut Formatter<'_>) -> fmt::Result {
    rows.insert(0, headings.to_vec());
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..headings.len()).map(width).collect();
    for row in &rows {
        for (cell, &width) in row.iter().zip(&widths) {
            write!(out, "  {cell:>width$}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}
