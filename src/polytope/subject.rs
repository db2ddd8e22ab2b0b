//! The polytope Q made ready for one task: which columns are x and w, and what d is.

use std::borrow::Cow;

use bitvec::prelude::BitVec;
use circ2lp_lp::{Column, Rational, Sense, System};
use circ2lp_polytope::{
    Budget, Extension, Listing, Point, Polytope, PolytopeFile, Shape, Task, count_inputs, vertices_among,
};
use circ2lp_source::Diagnostic;

use crate::{Context, Encoding, Lp, Method, Options, Result, Weight};

pub(super) struct Subject<'a> {
    origin: Origin<'a>,
    context: &'a Context,
    /// The paper's Q.
    pub polytope: Cow<'a, Polytope>,
    /// The names of its columns, as the LP file has them.
    pub columns: Vec<String>,
    /// How many of the first columns are x.
    pub inputs: usize,
    pub d: Rational,
}

enum Origin<'a> {
    Circuit(Box<Lp>),
    File { file: &'a PolytopeFile, w: usize },
}

impl<'a> Subject<'a> {
    /// Refuses a large Q.
    pub fn new(
        task: Task,
        super::Polytope { origin, options, .. }: &'a super::Polytope,
        context: &'a Context,
    ) -> Result<Self> {
        let accepted: &[&str] = match task {
            Task::Vertices if matches!(origin, super::Origin::File(_)) => &[],
            Task::Vertices if options.fix => &["--output", "--set", "--require", "--fix", "--input"],
            Task::Vertices => &["--output", "--set", "--require"],
            Task::Slack => &["--output", "-d"],
            _ => &["--output"],
        };
        options.accept_only(&format!("polytope {task}"), accepted)?;
        let circuit = match origin {
            super::Origin::File(file) => return Self::of_file(task, file, options, context),
            super::Origin::Circuit(circuit) => circuit,
        };
        let inputs = circuit.inputs().len();
        if !options.fix {
            task.admit(inputs)?;
        }
        let lp = circuit.encode_with(options, context)?;
        let mut polytope = Polytope::of(&lp.rows)?;
        for &(column, value) in &lp.fixed {
            polytope.push([(column as usize, 1)], Sense::Equal, value.into());
        }
        Ok(Self {
            columns: (0..polytope.dimension).map(|column| lp.rows.column_name(column as Column)).collect(),
            polytope: Cow::Owned(polytope),
            inputs,
            context,
            d: lp.weight.clone(),
            origin: Origin::Circuit(Box::new(lp)),
        })
    }

    fn of_file(task: Task, file: &'a PolytopeFile, options: &Options, context: &'a Context) -> Result<Self> {
        let d = weight_for_file(options)?;
        let polytope = file.polytope(&mut Budget::within(&context.inner))?;
        // Vertices need no x and w, so any polytope will do.
        let roles = if task == Task::Vertices {
            Roles::new(file, options, file.dimension())?
        } else {
            let roles = Roles::found(file, &polytope, options, context)?;
            context.inner.remark(roles.note());
            roles
        };
        let Roles { columns, inputs, w } = roles;
        Ok(Self { origin: Origin::File { file, w }, context, polytope, columns, inputs, d })
    }

    /// Q with its vertices.
    pub fn listing(self) -> Result<Listing> {
        let budget = &mut Budget::within(&self.context.inner);
        let vertices = match &self.origin {
            Origin::File { file: PolytopeFile { shape: Shape::Points(points), .. }, .. } => {
                vertices_among(points, &self.polytope, budget)?
            }
            _ => self.polytope.vertices(budget)?,
        };
        let w = match &self.origin {
            Origin::Circuit(lp) if lp.has_constraints() || lp.has_fixed_inputs() => None,
            Origin::Circuit(lp) => lp.output.map(|(_, column)| column as usize),
            Origin::File { file, w } => file.output.is_some().then_some(*w),
        };
        Ok(Listing { polytope: self.polytope.into_owned(), vertices, columns: self.columns, w })
    }

    /// Q with its x and w.
    pub fn extension(&self) -> Result<Extension<'_>> {
        let budget = Budget::within(&self.context.inner);
        Ok(match &self.origin {
            Origin::File { w, .. } => Extension::new(&self.polytope, self.inputs, *w, budget)?,
            Origin::Circuit(lp) => Extension::new(&self.polytope, self.inputs, lp.output()? as usize, budget)?
                .with_simulation(|input| simulate(lp, input)),
        })
    }
}

/// What a file's columns stand for.
pub(super) struct Roles {
    pub columns: Vec<String>,
    /// How many of the first columns are x.
    pub inputs: usize,
    pub w: usize,
}

impl Roles {
    /// Unless it is named, w follows the inputs.
    pub fn new(file: &PolytopeFile, options: &Options, inputs: usize) -> Result<Self> {
        let columns = file.column_names(inputs);
        let Some(name) = options.output.as_ref().or(file.output.as_ref()) else {
            return Ok(Self { columns, inputs, w: inputs });
        };
        let Some(w) = columns.iter().position(|column| column == name) else {
            let error = Diagnostic::error(format!("no column is called `{name}`"));
            return Err(error.suggest(name, columns.iter().map(String::as_str)).into());
        };
        Ok(Self { columns, inputs, w })
    }

    /// Counts the inputs by LPs over the file's `polytope`.
    pub fn found(file: &PolytopeFile, polytope: &Polytope, options: &Options, context: &Context) -> Result<Self> {
        let names_w = options.output.is_some() || file.output.is_some();
        let inputs =
            count_inputs(polytope, polytope.dimension - usize::from(!names_w), Budget::within(&context.inner))?;
        let roles = Self::new(file, options, inputs)?;
        if inputs == 0 {
            let error = Diagnostic::error(
                "the first column is not an input: it does not take both 0 and 1, or is the only one",
            );
            return Err(error.help("put the columns in the order x, w, and then the rest").into());
        }
        Ok(roles)
    }

    pub fn note(&self) -> Diagnostic {
        let x = self.columns[..self.inputs].join(", ");
        Diagnostic::note(format!("the inputs are {x}, and the answer is {}", self.columns[self.w]))
    }
}

/// The paper's d, or an error for an option that only a circuit can have.
pub(super) fn weight_for_file(options: &Options) -> Result<Rational> {
    let option = match &options.weight {
        _ if options.encoding != Encoding::Valiant => "--encoding",
        _ if options.method != Method::Unroll => "--method",
        _ if options.optimize => "--optimize",
        Some(Weight::Auto) => "-d auto",
        Some(Weight::Given(d)) => return Ok(d.0.clone()),
        None => return Ok(Rational::ZERO),
    };
    Err(Diagnostic::error(format!("{option} needs a circuit or a program, and this file holds a polytope")).into())
}

/// The vertex of an input, given as a number.
fn simulate(lp: &Lp, input: usize) -> Point {
    let point = lp.formulation().point(&BitVec::<usize>::from_element(input)[..lp.input_count]);
    point.iter().by_vals().map(|value| u8::from(value).into()).collect()
}
