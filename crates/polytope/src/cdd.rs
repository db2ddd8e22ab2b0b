//! The `.ine` and `.ext` files of cdd and lrs.

use std::borrow::Cow;

use circ2lp_lp::{Rational, Sense, parse_rational};
use circ2lp_source::{Error, Result, Source};
use nom::bytes::complete::{tag, take_till, take_till1, take_while1};
use nom::character::complete::{digit1, one_of};
use nom::combinator::{iterator, not, recognize};
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use crate::constraint::to_integers;
use crate::limits::{admit_columns, admit_rays, admit_rows};
use crate::{Budget, Constraint, Point, Polytope};

/// What a file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PolytopeFile {
    /// Its rows or its points.
    pub shape: Shape,
    /// The names in `* columns:` comments, if there is one for each column.
    pub columns: Option<Vec<String>>,
    /// The name in an `* output:` comment.
    pub output: Option<String>,
    /// Whether a comment says that the columns are not the paper's x and w.
    pub all_columns: bool,
}

/// The comment that sets [`PolytopeFile::all_columns`].
pub(crate) const ALL_COLUMNS: &str = "all-columns";

/// The two ways to give a polytope.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// As in an `.ine` file.
    Rows(Polytope),
    /// As in an `.ext` file. There is at least one, and all have the same length.
    Points(Vec<Point>),
}

impl PolytopeFile {
    /// The number of columns.
    pub fn dimension(&self) -> usize {
        match &self.shape {
            Shape::Rows(polytope) => polytope.dimension,
            Shape::Points(points) => points[0].len(),
        }
    }

    /// The rows, or the hull of the points.
    pub fn polytope(&self, budget: &mut Budget) -> Result<Cow<'_, Polytope>> {
        match &self.shape {
            Shape::Rows(polytope) => Ok(Cow::Borrowed(polytope)),
            Shape::Points(points) => Polytope::hull(points, budget).map(Cow::Owned),
        }
    }

    /// The file's own names, or else `x1, x2, w, s1, s2` as in the paper.
    pub fn column_names(&self, inputs: usize) -> Vec<String> {
        let numbered = |letter: char| (1..).map(move |number: usize| format!("{letter}{number}"));
        let standard = numbered('x').take(inputs).chain(["w".to_owned()]).chain(numbered('s'));
        self.columns.clone().unwrap_or_else(|| standard.take(self.dimension()).collect())
    }
}

/// Whether a file is for [`read`], by its name or else by the lines that it starts with.
pub fn is_polytope_file(name: &str, bytes: &[u8]) -> bool {
    const SNIFFED: usize = 1 << 16;
    let name = name.to_ascii_lowercase();
    if [".ine", ".ext"].iter().any(|ending| name.trim_end_matches(".gz").ends_with(ending)) {
        return true;
    }
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(SNIFFED)]);
    let lines: Vec<&str> = start.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let is_header = |line: &str| NUMBER_TYPES.iter().any(|kind| line.ends_with(kind));
    lines.windows(2).any(|pair| pair[0] == "begin" && is_header(pair[1]))
}

const NUMBER_TYPES: [&str; 3] = ["rational", "integer", "real"];

/// Reads either kind of file. What follows `end` is for other programs, except for `linearity`.
pub fn read(source: &Source) -> Result<PolytopeFile> {
    let words: Vec<&str> = iterator(source.text(), word).collect();
    // The last of each, since the title may hold the same words.
    let position = |wanted: &str| words.iter().rposition(|word| word.eq_ignore_ascii_case(wanted));
    let missing = |what: &str| {
        let end = source.text().trim_end().len();
        source.error_in(end..end, format!("the file has no `{what}`")).help(SHAPE)
    };
    let begin = position("begin").ok_or_else(|| missing("begin"))?;
    let end = position("end").filter(|&end| end > begin).ok_or_else(|| missing("end"))?;
    let options = [&words[..begin], &words[end + 1..]].concat();
    let has = |option: &str| options.iter().any(|word| word.eq_ignore_ascii_case(option));
    let named_ext = source.name().trim_end_matches(".gz").ends_with(".ext");
    let has_points = has("V-representation") || named_ext && !has("H-representation");
    let rows = matrix(source, &words[begin..=end], has_points)?;
    let linear = linearity(source, &options, rows.len())?;
    let dimension = rows[0].values.len() - 1;

    let shape = if has_points {
        let points = rows.iter().enumerate().map(|(index, row)| row.point(source, linear.contains(&index)));
        Shape::Points(points.collect::<Result<_>>()?)
    } else {
        let constraint =
            |(index, row): (usize, &Row)| Constraint::with_slack(&to_integers(&row.values), linear.contains(&index));
        let constraints = rows.iter().enumerate().map(constraint).collect();
        let mut polytope = Polytope { dimension, constraints };
        if has("nonnegative") {
            for column in 0..polytope.dimension {
                polytope.push([(column, 1)], Sense::AtLeast, 0);
            }
        }
        Shape::Rows(polytope)
    };
    let columns = Some(commented(source, "columns:")).filter(|names| names.len() == dimension);
    let all_columns = source.text().lines().any(|line| line.strip_prefix('*').map(str::trim) == Some(ALL_COLUMNS));
    Ok(PolytopeFile { shape, columns, output: commented(source, "output:").pop(), all_columns })
}

const SHAPE: &str = "write `begin`, then `ROWS COLUMNS rational`, then the rows, then `end`";

/// The next word, past blanks and comments. lrs writes `*****` for a row count that it does not know yet.
fn word(text: &str) -> IResult<&str, &str> {
    let unknown_count = (tag("***** "), digit1);
    let comment = recognize((not(unknown_count), one_of("*#"), take_till(|c| c == '\n')));
    preceded(many0_count(take_while1(char::is_whitespace).or(comment)), take_till1(char::is_whitespace)).parse(text)
}

/// The words after `* KEY` on all such lines.
fn commented(source: &Source, key: &str) -> Vec<String> {
    let values = source.text().lines().filter_map(|line| line.strip_prefix('*')?.trim_start().strip_prefix(key));
    values.flat_map(str::split_whitespace).map(str::to_owned).collect()
}

struct Row<'a> {
    first_word: &'a str,
    values: Vec<Rational>,
}

impl Row<'_> {
    fn point(&self, source: &Source, is_line: bool) -> Result<Point> {
        if is_line || self.values[0] <= Rational::ZERO {
            let error = source.error(self.first_word, "this row is not a point, and a polytope has no rays or lines");
            return Err(error.help("start each row with 1, then give the coordinates").into());
        }
        Ok(self.values[1..].iter().map(|value| value / &self.values[0]).collect())
    }
}

/// The rows in `block`, which runs from `begin` to `end`. There is at least one.
fn matrix<'a>(source: &Source, block: &[&'a str], has_points: bool) -> Result<Vec<Row<'a>>> {
    let malformed = |word: &str, cause: &str| Error::from(source.error(word, cause).help(SHAPE));
    let &[_, height, width, kind, ref numbers @ .., end] = block else {
        return Err(malformed(block[0], "the sizes are missing after `begin`"));
    };
    let declared = if height == "*****" { None } else { Some(count(source, height)?) };
    let columns = count(source, width)?;
    if columns < 2 {
        return Err(malformed(width, "a row needs a constant and at least one column"));
    }
    if !NUMBER_TYPES.contains(&kind) {
        return Err(malformed(kind, "expected `rational`, `integer` or `real`"));
    }
    admit_columns(columns - 1)?;
    if has_points {
        admit_rays(numbers.len() / columns, columns)?;
    } else {
        admit_rows(numbers.len() / columns)?;
    }
    let number = |word: &&str| {
        parse_rational(word).ok_or_else(|| source.error(word, format!("`{word}` is not a number")).into())
    };
    let row =
        |words: &[&'a str]| Ok(Row { first_word: words[0], values: words.iter().map(number).collect::<Result<_>>()? });
    let rows = numbers.chunks(columns).map(row).collect::<Result<Vec<Row>>>()?;
    let expected = declared.unwrap_or(rows.len());
    if expected.checked_mul(columns) != Some(numbers.len()) {
        let cause = format!("expected {expected} rows of {columns} numbers, but found {} numbers", numbers.len());
        return Err(source
            .error(end, cause)
            .help("the count of columns includes the constant that starts each row")
            .into());
    }
    if rows.is_empty() {
        return Err(malformed(end, "there are no rows"));
    }
    Ok(rows)
}

/// The rows, from 0, that `linearity COUNT ROW...` lists.
fn linearity(source: &Source, options: &[&str], rows: usize) -> Result<Vec<usize>> {
    let Some(at) = options.iter().position(|word| ["linearity", "equality"].contains(word)) else {
        return Ok(Vec::new());
    };
    let cut_short = || source.error(options[at], "expected a count and then that many row numbers");
    let (length, rest) = options[at + 1..].split_first().ok_or_else(cut_short)?;
    let listed = rest.get(..count(source, length)?).ok_or_else(cut_short)?;
    let row = |word: &&str| match count(source, word)? {
        row if (1..=rows).contains(&row) => Ok(row - 1),
        row => Err(source.error(word, format!("there is no row {row}; they run from 1 to {rows}")).into()),
    };
    listed.iter().map(row).collect()
}

fn count(source: &Source, word: &str) -> Result<usize> {
    word.parse().map_err(|_| source.error(word, format!("expected a count, found `{word}`")).into())
}
