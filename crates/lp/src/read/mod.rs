//! Reading an LP or MPS file back, whatever has been done to it since it was written.

mod lp;
mod lp_tokens;
mod mps;

use std::ops::ControlFlow;

use circ2lp_names::{NameList, NameTable};
use circ2lp_source::{Context, Diagnostic, Result, Source};
use hashbrown::HashSet;

use crate::{
    Column, Goal, Matrix, Objective, Rational, Row, RowTag, RowVisitor, Sense, System, Term, common_denominator,
    current_name, parse_rational, to_float,
};

/// Keeps sums of right sides and coefficients far from overflow.
const LARGEST_RHS: u64 = 1 << 60;

/// What a column's bounds are until the file says otherwise.
const DEFAULT_BOUNDS: [f64; 2] = [0.0, f64::INFINITY];

/// The content of a model file. A row's tag is its position.
#[derive(Clone, Debug, Default)]
pub struct ModelFile {
    /// The rows, scaled to integers.
    pub matrix: Matrix,
    /// The objective, without any constant.
    pub objective: Objective,
    /// Each column's lower and upper bound; `None` for an expected column that the file lacks.
    pub bounds: Vec<Option<[f64; 2]>>,
    /// The columns in order of first mention, as a solver numbers them.
    pub order: Vec<Column>,
    integers: HashSet<Column>,
    columns: NameTable,
    rows: NameList,
}

impl ModelFile {
    /// Reads either format. The columns of `expected` keep their numbers, and any others follow.
    pub fn read(source: &Source, expected: &dyn System) -> Result<Self> {
        Self::read_within(source, expected, &Context::default())
    }

    /// The same, unless the context stops the work.
    pub fn read_within(source: &Source, expected: &dyn System, context: &Context) -> Result<Self> {
        let file = Self {
            matrix: Matrix::new(expected.column_count()),
            bounds: vec![None; expected.column_count()],
            columns: expected.column_table(),
            ..Self::default()
        };
        let mut reader = Reader { source, file, context, entries: 0 };
        if mps::looks_like(source.text()) { mps::read(&mut reader) } else { lp::read(&mut reader) }?;
        Ok(reader.file)
    }

    /// Whether a column is declared integral.
    pub fn is_integer(&self, column: Column) -> bool {
        self.integers.contains(&column)
    }

    /// Whether the file or the expected system has a column of this name.
    pub fn has_column(&self, name: &str) -> bool {
        self.columns.find(&current_name(name)).is_some()
    }

    /// The columns whose bounds fix them at 0 or 1.
    pub fn fixed(&self) -> Vec<(Column, bool)> {
        let value = |bounds: &Option<[f64; 2]>| [false, true].into_iter().find(|&bit| *bounds == Some([bit.into(); 2]));
        (0..).zip(&self.bounds).filter_map(|(column, bounds)| Some((column, value(bounds)?))).collect()
    }
}

impl System for ModelFile {
    fn column_count(&self) -> usize {
        self.bounds.len()
    }

    fn push_column_name(&self, column: Column, name: &mut String) {
        name.push_str(self.columns.get(column as usize));
    }

    fn push_row_name(&self, tag: RowTag, name: &mut String) {
        name.push_str(self.rows.get(tag as usize));
    }

    fn try_for_each_row(&self, visit: &mut RowVisitor<'_>) -> ControlFlow<()> {
        self.matrix.rows().try_for_each(visit)
    }
}

/// What the two formats share: a file being filled, and the source to blame.
struct Reader<'a> {
    source: &'a Source,
    file: ModelFile,
    context: &'a Context,
    entries: usize,
}

type Sum = Vec<(Column, Rational)>;

impl Reader<'_> {
    /// Counts a row, a bound or a line, and now and then asks the context whether to go on.
    fn poll(&mut self) -> Result<()> {
        self.entries += 1;
        self.context.poll(self.entries)
    }

    fn column(&mut self, name: &str) -> Column {
        let column = self.file.columns.intern(&current_name(name)) as Column;
        if column as usize == self.file.bounds.len() {
            self.file.bounds.push(None);
        }
        self.file.bounds[column as usize].get_or_insert_with(|| {
            self.file.order.push(column);
            DEFAULT_BOUNDS
        });
        column
    }

    /// Sets one bound of a column, or both.
    fn bound(&mut self, column: Column, sense: Sense, value: f64) {
        let [lower, upper] = self.file.bounds[column as usize].get_or_insert(DEFAULT_BOUNDS);
        match sense {
            Sense::AtLeast => *lower = value,
            Sense::AtMost => *upper = value,
            Sense::Equal => (*lower, *upper) = (value, value),
        }
    }

    fn declare_binary(&mut self, column: Column) {
        let [lower, upper] = self.file.bounds[column as usize].get_or_insert(DEFAULT_BOUNDS);
        (*lower, *upper) = (lower.max(0.0), upper.min(1.0));
        self.file.integers.insert(column);
    }

    fn number(&self, text: &str) -> Result<Rational> {
        parse_rational(text).ok_or_else(|| self.source.error(text, format!("`{text}` is not a number")).into())
    }

    /// A bound, of which 1e20 and more mean none.
    fn limit(&self, text: &str) -> Result<f64> {
        match text.parse::<f64>() {
            Ok(value) if value.abs() >= 1e20 => Ok(value * f64::INFINITY),
            _ => self.number(text).map(|value| to_float(&value)),
        }
    }

    /// Adds a row. `place` is the part of the source to blame, and `name` may be empty.
    fn row(&mut self, place: &str, name: &str, sum: Sum, sense: Sense, rhs: Rational) -> Result<()> {
        let sum = Objective::new(Goal::Maximize, sum);
        let scale = common_denominator(sum.terms().iter().map(|(_, weight)| weight).chain([&rhs]));
        let integer = |number: &Rational| i64::try_from((number * &scale).numerator()).ok();
        let terms = sum
            .terms()
            .iter()
            .map(|(column, weight)| Some(Term { column: *column, coefficient: integer(weight)?.try_into().ok()? }));
        let rhs = integer(&rhs).filter(|rhs| rhs.unsigned_abs() <= LARGEST_RHS);
        let (Some(terms), Some(rhs)) = (terms.collect::<Option<Vec<Term>>>(), rhs) else {
            return Err(self.unsupported(place, "a row whose numbers are this large when scaled to integers").into());
        };
        let position = self.file.matrix.row_count();
        self.file.matrix.push(Row { tag: position as RowTag, terms: &terms, sense, rhs });
        self.file.rows.push_with(|text| match name {
            "" => text.push_str(&format!("row~{}", position + 1)),
            _ => text.push_str(name),
        });
        Ok(())
    }

    fn unsupported(&self, place: &str, what: &str) -> Diagnostic {
        self.source.error(place, format!("cannot check {what}")).help("circ2lp never writes one; write the LP again")
    }

    fn cut_short(&self, last_word: &str) -> Diagnostic {
        let text = self.source.text().trim_end();
        let message = format!("the file ends before `{last_word}`");
        self.source.error_in(text.len()..text.len(), message).help("it may be cut short; write the LP again")
    }
}
