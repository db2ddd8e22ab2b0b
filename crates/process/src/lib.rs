//! Running a program to its end or to an interruption, and leaving nothing of it behind.
//!
//! Internal to `circ2lp`: any release may change this API.

mod group;

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::thread::sleep;
use std::time::Duration;

use circ2lp_source::{Context, Diagnostic, Error, ErrorKind, Interruption};
use tempfile::TempDir;
use web_time::Instant;

use self::group::Group;

const LONGEST_NAP: Duration = Duration::from_millis(10);

/// A temporary folder and the programs that work on it. All go when it is dropped, or when this process is killed.
///
/// What a program opens by itself cannot be an unnamed file: HiGHS tells the format by the name, GLPK deletes its
/// output first, and users' wrappers derive other names from ours.
pub struct Workplace {
    // Dropped first, so that nothing writes to the folder while it is removed.
    group: Group,
    folder: TempDir,
}

impl Workplace {
    /// Makes the folder.
    pub fn new() -> io::Result<Self> {
        let folder =
            tempfile::Builder::new().prefix("circ2lp-").tempdir_in(std::path::absolute(std::env::temp_dir())?)?;
        Ok(Self { group: Group::new(folder.path()), folder })
    }

    /// Its full path.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// The full path of a file in it.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    /// A file's text; empty if there is no such file.
    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap_or_default()).into_owned()
    }

    /// Gives `None` if the program had to be killed.
    ///
    /// One that knows the deadline gets `grace` beyond it to write what it has. If the context is cancelled it gets
    /// SIGINT, which CBC takes as a request to do so, and half that time.
    pub fn run(&mut self, command: &mut Command, grace: Duration, context: &Context) -> io::Result<Option<ExitStatus>> {
        let start = Instant::now();
        let mut patience = context.time_left().map_or(Duration::MAX, |left| left.saturating_add(grace));
        let mut is_cancelled = false;
        self.group.spawn(command.stdin(Stdio::null()))?;
        loop {
            if let Some(status) = self.group.try_wait()? {
                return Ok(Some(status));
            }
            if !is_cancelled && context.interruption() == Some(Interruption::Cancelled) {
                (is_cancelled, patience) = (true, patience.min(start.elapsed() + grace / 2));
                self.group.interrupt();
            }
            if start.elapsed() >= patience {
                return Ok(None);
            }
            sleep((start.elapsed() / 8).clamp(LONGEST_NAP / 20, LONGEST_NAP));
        }
    }
}

/// An unnamed file for what a program prints.
pub struct Capture(File);

impl Capture {
    /// An empty one.
    pub fn new() -> io::Result<Self> {
        tempfile::tempfile().map(Self)
    }

    /// For the program to print to.
    pub fn stream(&self) -> io::Result<Stdio> {
        self.0.try_clone().map(Stdio::from)
    }

    /// Call it once the program has ended.
    pub fn into_text(mut self) -> io::Result<String> {
        let mut bytes = Vec::new();
        self.0.rewind()?;
        self.0.read_to_end(&mut bytes)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

/// The full path of a program on `PATH`, or of one that is given by its path.
pub fn locate(name: &str) -> Result<PathBuf, Diagnostic> {
    let path = which::which(name).ok().and_then(|path| std::path::absolute(path).ok());
    path.ok_or_else(|| Diagnostic::error(format!("the program `{name}` is not on PATH")).kind(ErrorKind::Solver))
}

/// The error for a program that does not start.
pub fn cannot_run(program: &Path, cause: &io::Error) -> Error {
    Diagnostic::error(format!("cannot run {}: {cause}", program.display())).kind(ErrorKind::Solver).into()
}

/// The end of a log, to follow a message.
pub fn last_words(log: &str) -> String {
    let line = log.lines().rfind(|line| !line.trim().is_empty());
    line.map_or(String::new(), |line| format!(", saying \"{}\"", line.trim()))
}
