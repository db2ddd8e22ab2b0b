//! An MPS file whose fields are set apart by blanks.

use circ2lp_source::{Error, Result};
use hashbrown::HashMap;

use super::{Reader, Sum};
use crate::{Goal, Objective, Rational, Sense};

pub fn looks_like(text: &str) -> bool {
    let first = lines(text).next().and_then(|line| line.split_ascii_whitespace().next());
    first.is_some_and(|word| ["NAME", "ROWS", "OBJSENSE"].iter().any(|known| word.eq_ignore_ascii_case(known)))
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.starts_with('*') && !line.trim_ascii().is_empty())
}

pub fn read(reader: &mut Reader<'_>) -> Result<()> {
    let text = reader.source.text();
    let mut parser = Parser { reader, rows: Vec::new(), positions: HashMap::new(), goal: Goal::Minimize };
    let mut section = String::new();
    let mut fields = Vec::new();
    let mut is_among_integers = false;
    for line in lines(text) {
        parser.reader.poll()?;
        fields.clear();
        fields.extend(line.split_ascii_whitespace());
        let mut fields = fields.as_slice();
        if !line.starts_with([' ', '\t']) {
            section = fields[0].to_ascii_uppercase();
            fields = &fields[1..];
        }
        match (section.as_str(), fields) {
            ("ENDATA", _) => return parser.finish(),
            ("NAME", _) | (_, []) => {}
            ("OBJSENSE", [goal]) if goal.to_ascii_uppercase().starts_with("MAX") => parser.goal = Goal::Maximize,
            ("OBJSENSE", [_]) => {}
            ("ROWS", [kind, name]) => parser.declare_row(kind, name)?,
            ("COLUMNS", [_, "'MARKER'", marker]) => is_among_integers = *marker != "'INTEND'",
            ("COLUMNS", [column, pairs @ ..]) if matches!(pairs.len(), 2 | 4) => {
                let column = parser.reader.column(column);
                if is_among_integers {
                    parser.reader.file.integers.insert(column);
                }
                parser.each_pair(pairs, |row, value| row.sum.push((column, value)))?;
            }
            // The name of the set is optional.
            ("RHS", _) if fields.len() >= 2 => {
                parser.each_pair(&fields[fields.len() % 2..], |row, value| row.rhs = value)?;
            }
            ("BOUNDS", [kind, _, column, value @ ..]) => parser.bound(kind, column, value.first().copied())?,
            ("OBJSENSE" | "ROWS" | "COLUMNS" | "RHS" | "BOUNDS", _) => {
                return Err(parser.error(line, format!("this line of {section} has the wrong number of fields")));
            }
            _ => return Err(parser.reader.unsupported(line, "this kind of section").into()),
        }
    }
    Err(parser.reader.cut_short("ENDATA").into())
}

struct PendingRow<'a> {
    name: &'a str,
    /// `None` for an objective.
    sense: Option<Sense>,
    sum: Sum,
    rhs: Rational,
}

struct Parser<'a, 'b> {
    reader: &'b mut Reader<'a>,
    rows: Vec<PendingRow<'a>>,
    positions: HashMap<&'a str, usize>,
    goal: Goal,
}

impl<'a> Parser<'a, '_> {
    fn declare_row(&mut self, kind: &str, name: &'a str) -> Result<()> {
        let sense = match kind {
            "N" | "n" => None,
            "L" | "l" => Some(Sense::AtMost),
            "G" | "g" => Some(Sense::AtLeast),
            "E" | "e" => Some(Sense::Equal),
            _ => return Err(self.error(kind, "expected N, L, G or E")),
        };
        if self.positions.insert(name, self.rows.len()).is_some() {
            return Err(self.error(name, format!("the row `{name}` is declared twice")));
        }
        self.rows.push(PendingRow { name, sense, sum: Sum::new(), rhs: Rational::ZERO });
        Ok(())
    }

    fn each_pair(&mut self, pairs: &[&str], apply: impl Fn(&mut PendingRow<'a>, Rational)) -> Result<()> {
        for [name, value] in pairs.as_chunks().0 {
            let Some(&position) = self.positions.get(*name) else {
                return Err(self.error(name, format!("the row `{name}` is not declared under ROWS")));
            };
            apply(&mut self.rows[position], self.reader.number(value)?);
        }
        Ok(())
    }

    fn bound(&mut self, kind: &str, name: &str, value: Option<&str>) -> Result<()> {
        let column = self.reader.column(name);
        if kind.eq_ignore_ascii_case("UI") || kind.eq_ignore_ascii_case("LI") {
            self.reader.file.integers.insert(column);
        }
        match (kind.to_ascii_uppercase().as_str(), value.map(|text| self.reader.limit(text)).transpose()?) {
            ("UP" | "UI", Some(value)) => self.reader.bound(column, Sense::AtMost, value),
            ("LO" | "LI", Some(value)) => self.reader.bound(column, Sense::AtLeast, value),
            ("FX", Some(value)) => self.reader.bound(column, Sense::Equal, value),
            ("BV", _) => self.reader.declare_binary(column),
            ("PL", _) => self.reader.bound(column, Sense::AtMost, f64::INFINITY),
            ("MI" | "FR", _) => self.reader.bound(column, Sense::AtLeast, f64::NEG_INFINITY),
            _ => return Err(self.error(kind, "expected UP, LO or FX with a value, or BV, PL, MI or FR")),
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        let mut objective = None;
        for PendingRow { name, sense, sum, rhs } in self.rows {
            self.reader.poll()?;
            match sense {
                Some(sense) => self.reader.row(name, name, sum, sense, rhs)?,
                None => objective = objective.or(Some(sum)),
            }
        }
        self.reader.file.objective = Objective::new(self.goal, objective.unwrap_or_default());
        Ok(())
    }

    fn error(&self, place: &str, message: impl Into<String>) -> Error {
        self.reader.source.error(place, message).into()
    }
}
