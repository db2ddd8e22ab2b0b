//! `circ2lp examples`: write out the shipped circuits and programs.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use circ2lp_source::Diagnostic;
use include_dir::{Dir, include_dir};

use crate::console::{Result, Stop, Verdict, print, say};

static SHIPPED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/circuits");

/// Write out the shipped circuits and programs; an existing file is never overwritten
#[derive(clap::Args)]
#[command(after_help = "Examples:
  circ2lp examples
  circ2lp examples lecture")]
pub struct Args {
    /// The folder, which is made if need be
    #[arg(default_value = "circuits")]
    dir: PathBuf,
}

pub fn run(args: &Args) -> Result<Verdict> {
    fs::create_dir_all(&args.dir).map_err(|cause| Stop::cannot_write(args.dir.display(), &cause))?;
    let mut written = Vec::new();
    for example in SHIPPED.files() {
        let path = args.dir.join(example.path());
        match write_new(&path, example.contents()) {
            Ok(()) => written.push(path),
            Err(cause) if cause.kind() != ErrorKind::AlreadyExists => {
                return Err(Stop::cannot_write(path.display(), &cause));
            }
            Err(_) => say(Diagnostic::note(format!("{} exists, and is left as it is", path.display()))),
        }
    }
    print(|out| written.iter().try_for_each(|path| writeln!(out, "{}", path.display())))?;
    Ok(Verdict::Done)
}

fn write_new(path: &Path, content: &[u8]) -> io::Result<()> {
    // Half a file would pass for the user's own on the next run.
    File::create_new(path)?.write_all(content).inspect_err(|_| _ = fs::remove_file(path))
}
