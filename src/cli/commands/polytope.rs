//! `circ2lp polytope`: the paper's polytopes in exact arithmetic.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use circ2lp::{InputFile, Polytope, PolytopeFormat};

use crate::cli::console::{Ending, Out, Result, error, print_report, say};
use crate::cli::options::{Building, Reading, Running, TimeLimit, one_of};

/// Compute vertices, facets, the threshold d0 or the slack matrix, exactly
///
/// Q is the LP's polytope, and P the hull of all (x, w). `facets` also takes several outputs, as in
/// `--output s,cout`, or the inputs that meet --set and --require. FILE may be an .ine or .ext file
/// of lrs and cdd: one whose first columns are x and w, or for vertices and facets any other.
///
/// Limits: 16 inputs for vertices, 15 for facets (20 with conditions), 12 for d0 and 10 for slack.
/// Q may have 1000 columns, 5000 rows and 100000 vertices (fewer from 100 columns on). Within
/// those, a run can take hours unless --time-limit ends it.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  circ2lp polytope vertices circuits/pm4.gates
  circ2lp polytope facets circuits/pm4.gates
  circ2lp polytope facets circuits/pm4.gates --set w=1 -o matchable.ine --time-limit 60
  circ2lp polytope d0 circuits/q2.ext
  circ2lp polytope slack circuits/trap.gates -d 1/4 --json")]
pub struct Args {
    /// What to compute
    what: What,

    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    time_limit: TimeLimit,

    /// For facets: those of Q itself, with no column projected away
    #[arg(long)]
    all_columns: bool,

    /// For vertices and facets: also write the polytope, as rows to an .ine file or as vertices to an .ext file
    #[arg(short = 'o', value_name = "OUT")]
    out: Option<PathBuf>,

    /// The format to write; without -o it replaces the report [default: from the name given to -o]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(PolytopeFormat::ALL, PolytopeFormat::name))]
    format: Option<PolytopeFormat>,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    building: Building,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum What {
    /// The vertices of Q, integral and fractional
    Vertices,
    /// The facets of P, or of the points that the options choose
    Facets,
    /// The largest d at which the optimum is m for every "no" input, and the vertex that sets it
    D0,
    /// The matrix M(n,d), and a non-negative factorisation of it
    Slack,
}

impl Args {
    /// The file to write, unless it is standard output.
    fn file(&self) -> Option<&Path> {
        self.out.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// What to write, if anything. It is settled before the work, which may be long.
    fn format(&self) -> Result<Option<PolytopeFormat>> {
        if self.out.is_none() && self.format.is_none() {
            return Ok(None);
        }
        if matches!(self.what, What::D0 | What::Slack) {
            return Err(error("only `vertices` and `facets` write a polytope")
                .with_help("leave out -o and --format")
                .into());
        }
        if self.json && self.file().is_none() {
            return Err(error("--json and the polytope cannot share standard output")
                .with_help("name a file with -o")
                .into());
        }
        let unknown = || {
            error("which format to write is not given")
                .with_help("give -o a name that ends in .ine or .ext, or pass `--format FORMAT`")
        };
        Ok(Some(self.format.or_else(|| PolytopeFormat::from_path(self.file()?)).ok_or_else(unknown)?))
    }

    fn show(
        &self,
        report: &(impl serde::Serialize + Display),
        write: impl FnOnce(PolytopeFormat, Out<'_>) -> std::result::Result<(), circ2lp::Error>,
    ) -> Result<()> {
        let Some(format) = self.format()? else { return print_report(report, self.json) };
        let mut outputs = self.reading.outputs();
        outputs.write(self.file(), |out| write(format, out))?;
        outputs.commit()?;
        if self.file().is_some() { print_report(report, self.json) } else { Ok(()) }
    }
}

pub fn run(args: &Args) -> Result<Ending> {
    args.format()?;
    if args.all_columns && args.what != What::Facets {
        return Err(error("--all-columns is for `facets`").with_help("leave it out").into());
    }
    let context = args.time_limit.on(args.running.context()?);
    let (reading, options, for_reading) = (args.reading.clone(), args.building.options(&args.reading), context.clone());
    let read = move || {
        if reading.miter.is_some() {
            return Ok(Polytope::of(&reading.circuit(&for_reading)?, &options));
        }
        let file = InputFile::open(reading.file(), &for_reading)?;
        Ok(Polytope::read(file, &reading.loading.options(), &options, &for_reading)?)
    };
    let Some(polytope) = args.time_limit.prepare(read)? else {
        say(error("time ran out before the file was read").with_help("raise --time-limit"));
        return Ok(Ending::Negative);
    };
    let has_answer = match args.what {
        What::Vertices => {
            let found = polytope.vertices(&context)?;
            args.show(&found, |format, out| found.write(format, out))?;
            found.vertices > 0
        }
        What::Facets => {
            let found = if args.all_columns { polytope.all_columns() } else { polytope }.facets(&context)?;
            args.show(&found, |format, out| found.write(format, out))?;
            found.vertices > 0
        }
        What::D0 => print_report(&polytope.threshold(&context)?, args.json).map(|()| true)?,
        What::Slack => print_report(&polytope.slack(&context)?, args.json).map(|()| true)?,
    };
    Ok(Ending::done_if(has_answer))
}
