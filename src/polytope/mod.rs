//! The paper's polytopes, in exact arithmetic.

mod facets;
mod format;
mod inequality;
mod region;
mod subject;

use std::io::Write;
use std::sync::Arc;

use circ2lp_polytope::{
    self as polytope, Listing, PolytopeFile, Shape, Task, admit_rays, is_integral, is_polytope_file,
};
use serde::{Serialize, Serializer};

pub use self::facets::{Facets, Family, MatchingFace};
pub use self::format::PolytopeFormat;
pub use self::inequality::Inequality;
use self::subject::Subject;
use crate::{Circuit, Context, Error, InputFile, LoadOptions, Number, Options, Result, Weight};

/// A polytope Q whose first columns are the inputs x, and of which one column is the answer w: a
/// circuit's LP, or one in a file of lrs or cdd. P is the hull of all (x, w).
///
/// Each task has limits on inputs and on memory, and fails with
/// [`ErrorKind::Limit`](crate::ErrorKind::Limit) past them. Only the context limits its time.
#[derive(Clone)]
pub struct Polytope {
    origin: Origin,
    options: Options,
    all_columns: bool,
}

#[derive(Clone)]
enum Origin {
    Circuit(Box<Circuit>),
    File(Arc<PolytopeFile>),
}

/// The vertices of Q. It serialises as the JSON of `circ2lp polytope vertices`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Vertices {
    /// How many there are.
    pub vertices: usize,
    /// How many of them are 0/1 points.
    pub integral: usize,
    /// The names of the coordinates.
    pub columns: Vec<String>,
    /// The integral ones first.
    pub points: Vec<Vec<Number>>,
    #[serde(skip)]
    listing: Listing,
}

impl Vertices {
    /// Writes Q for lrs and cdd: its rows and bounds, or these vertices.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write(&self, format: PolytopeFormat, mut out: impl Write) -> Result<()> {
        format.write(&self.listing, &mut out)
    }
}

/// The largest d at which the optimum is right for every "no" input. It serialises as the JSON of `circ2lp polytope d0`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Threshold {
    /// `None` if every d will do.
    #[serde(serialize_with = "or_infinite")]
    pub d0: Option<Number>,
    /// The input that goes wrong first, as digits.
    pub input: Option<String>,
    /// The names of the coordinates.
    pub columns: Vec<String>,
    /// The vertex that wins for that input above d0.
    pub vertex: Option<Vec<Number>>,
}

/// The matrix M(n, d) and its non-negative factors. It serialises as the JSON of `circ2lp polytope slack`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Slack {
    /// The weight of w.
    pub d: Number,
    /// The inequality of Q behind each column of `left` and row of `right`.
    pub inner: Vec<String>,
    /// A row and a column for each input, counting up with the first bit lowest.
    pub matrix: Vec<Vec<Number>>,
    /// `left` times `right` is `matrix`.
    pub left: Vec<Vec<Number>>,
    /// A column for each input.
    pub right: Vec<Vec<Number>>,
    /// How many rows and bounds Q has.
    pub constraints: usize,
}

impl Polytope {
    /// The polytope of a circuit's LP.
    pub fn of(circuit: &Circuit, options: &Options) -> Self {
        Self { origin: Origin::Circuit(Box::new(circuit.clone())), options: options.clone(), all_columns: false }
    }

    /// The hull of any points, with a name for each column.
    ///
    /// # Errors
    /// Without a point or a column, if a point has another length, or if a name is not one word.
    pub fn of_points(columns: &[impl AsRef<str>], points: &[Vec<Number>]) -> Result<Self> {
        let columns: Vec<String> = columns.iter().map(|name| name.as_ref().to_owned()).collect();
        if points.is_empty() || columns.is_empty() {
            return Err(Error::saying("a hull needs at least one point and one column"));
        }
        if let Some(name) = columns.iter().find(|name| name.is_empty() || name.contains(char::is_whitespace)) {
            return Err(Error::saying(format!("a column's name must be one word, and {name:?} is not")));
        }
        if let Some(index) = points.iter().position(|point| point.len() != columns.len()) {
            let (found, wanted) = (points[index].len(), columns.len());
            return Err(Error::saying(format!("the point at index {index} has length {found}, and not {wanted}")));
        }
        admit_rays(points.len(), 1 + columns.len())?;
        let points = points.iter().map(|point| point.iter().map(|value| value.0.clone()).collect()).collect();
        let file =
            PolytopeFile { shape: Shape::Points(points), columns: Some(columns), output: None, all_columns: true };
        Ok(Self { origin: Origin::File(Arc::new(file)), options: Options::new(), all_columns: false })
    }

    /// Reads an `.ine` or `.ext` file, or else a circuit.
    ///
    /// # Errors
    /// On a mistake in the file.
    pub fn read(file: InputFile, loading: &LoadOptions, options: &Options, context: &Context) -> Result<Self> {
        if loading.names_language() || !is_polytope_file(&file.0.name, &file.0.bytes) {
            return Ok(Self::of(&Circuit::read(file, loading, context)?, options));
        }
        let file = polytope::read(&file.into_text()?)?;
        Ok(Self { origin: Origin::File(Arc::new(file)), options: options.clone(), all_columns: false })
    }

    /// The same, where [`Self::facets`] describes Q itself and projects no column away.
    #[must_use]
    pub fn all_columns(self) -> Self {
        Self { all_columns: true, ..self }
    }

    /// The same with another d for [`Self::slack`].
    #[must_use]
    pub fn weight(self, weight: Weight) -> Self {
        Self { options: self.options.weight(weight), ..self }
    }

    /// The vertices of Q, integral and fractional.
    ///
    /// # Errors
    /// Past 16 inputs, or if an option has no meaning here.
    pub fn vertices(&self, context: &Context) -> Result<Vertices> {
        let listing = Subject::new(Task::Vertices, self, context)?.listing()?;
        Ok(Vertices {
            vertices: listing.vertices.len(),
            integral: listing.vertices.partition_point(|point| is_integral(point)),
            columns: listing.columns.clone(),
            points: table(listing.vertices.clone()),
            listing,
        })
    }

    /// The threshold d0, and the vertex that sets it.
    ///
    /// # Errors
    /// Past 12 inputs, or if Q lacks the x-0/1 property.
    pub fn threshold(&self, context: &Context) -> Result<Threshold> {
        let subject = Subject::new(Task::Threshold, self, context)?;
        let found = subject.extension()?.threshold()?;
        let digits =
            |input: usize| (0..subject.inputs).map(|bit| if input >> bit & 1 == 1 { '1' } else { '0' }).collect();
        Ok(Threshold {
            d0: found.as_ref().map(|found| Number(found.d0.clone())),
            input: found.as_ref().map(|found| digits(found.input)),
            columns: subject.columns.clone(),
            vertex: found.map(|found| found.vertex.into_iter().map(Number).collect()),
        })
    }

    /// The slack matrix for [`Options::weight`], and a non-negative factorisation of it.
    ///
    /// # Errors
    /// Past 10 inputs, or if d is above d0.
    pub fn slack(&self, context: &Context) -> Result<Slack> {
        let subject = Subject::new(Task::Slack, self, context)?;
        let factors = subject.extension()?.factorize(&subject.d)?;
        let Subject { polytope, columns, .. } = &subject;
        Ok(Slack {
            d: Number(subject.d.clone()),
            inner: factors
                .constraints
                .iter()
                .map(|&row| inequality::text(&polytope.constraints[row], columns))
                .collect(),
            matrix: table(factors.matrix),
            left: table(factors.left),
            right: table(factors.right),
            constraints: polytope.constraints.len(),
        })
    }
}

impl std::fmt::Debug for Polytope {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Polytope").field("options", &self.options).finish_non_exhaustive()
    }
}

fn table(rows: polytope::Table) -> Vec<Vec<Number>> {
    rows.into_iter().map(|row| row.into_iter().map(Number).collect()).collect()
}

fn or_infinite<S: Serializer>(number: &Option<Number>, serializer: S) -> Result<S::Ok, S::Error> {
    match number {
        Some(number) => number.serialize(serializer),
        None => serializer.serialize_str("inf"),
    }
}
