//! The file, and how to read it.

use std::path::{Path, PathBuf};

use circ2lp::flags::{Flag, OPTIMIZING, READING};
use circ2lp::{Circuit, Context, InputFile, LoadOptions, Options};

use super::more_files::{MORE, MoreFiles};
use super::{Given, Group};
use crate::cli::console::Result;
use crate::cli::files::Outputs;

const HEADING: &str = "Reading the circuit";

/// The options for every file that a command reads.
#[derive(Clone, clap::Args)]
pub struct Loading {
    #[command(flatten)]
    given: Given<Self>,
    #[command(flatten)]
    more: MoreFiles,
}

impl Group for Loading {
    type Options = LoadOptions;
    const FLAGS: &'static [Flag<LoadOptions>] = READING;
    const HEADING: Option<&'static str> = Some(HEADING);
}

impl Loading {
    pub fn options(&self) -> LoadOptions {
        self.given.onto(self.more.0.iter().fold(LoadOptions::new(), LoadOptions::source))
    }

    pub fn read_pair(&self, [first, second]: [&Path; 2], context: &Context) -> Result<[Circuit; 2]> {
        let files = [InputFile::open(first, context)?, InputFile::open(second, context)?];
        Ok(Circuit::read_pair(files, &self.options().for_proof(), context)?)
    }

    /// A place to write files, which refuses to overwrite the libraries and `others`.
    pub fn outputs<'a>(&'a self, others: impl IntoIterator<Item = &'a Path>) -> Outputs {
        Outputs::protecting(self.given.values("--library").map(Path::new).chain(others))
    }
}

#[derive(Clone, clap::Args)]
pub struct Reading {
    /// A netlist (.v, .blif, .eblif, .bench, .aag, .aig, .pla, .gates), a file list (.f) or a program (.pseudo), perhaps gzipped; - for standard input
    #[arg(required = true)]
    file: Option<PathBuf>,

    #[command(flatten)]
    pub loading: Loading,

    // After `loading`, which must see the values before this takes them.
    /// More Verilog files of the same design
    #[arg(id = MORE, value_name = "MORE")]
    _more: Vec<PathBuf>,

    #[command(flatten)]
    pub(super) optimizing: Given<Self>,

    /// Join with another circuit on the inputs; the one output `differ` is 1 where they disagree
    #[arg(long, value_name = "OTHER", help_heading = HEADING)]
    pub miter: Option<PathBuf>,
}

impl Group for Reading {
    type Options = Options;
    const FLAGS: &'static [Flag<Options>] = OPTIMIZING;
    const HEADING: Option<&'static str> = Some(HEADING);
}

impl Reading {
    pub fn file(&self) -> &Path {
        self.file.as_deref().expect("the parser requires FILE")
    }

    /// The circuit before `--optimize`, which must know the nets that a question needs.
    pub fn circuit(&self, context: &Context) -> Result<Circuit> {
        self.read(&self.loading.options(), context)
    }

    /// The circuit after `--optimize`, for a command that builds no LP.
    pub fn optimized(&self, options: &LoadOptions, context: &Context) -> Result<Circuit> {
        let circuit = self.read(options, context)?;
        Ok(if self.optimizing.has("--optimize") { circuit.optimized() } else { circuit })
    }

    fn read(&self, options: &LoadOptions, context: &Context) -> Result<Circuit> {
        let Some(other) = &self.miter else {
            return Ok(Circuit::read(InputFile::open(self.file(), context)?, options, context)?);
        };
        let [first, second] = self.loading.read_pair([self.file(), other], context)?;
        Ok(first.miter(&second, context)?)
    }

    /// A place to write files, which refuses to overwrite those that are read.
    pub fn outputs(&self) -> Outputs {
        self.loading.outputs([&self.file, &self.miter].into_iter().filter_map(Option::as_deref))
    }
}
