//! Writing files so that a failed run leaves the existing ones as they were.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use circ2lp::{Context, Error};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::cli::console::{Out, Result, Stop, error, print};
use crate::cli::staging::Staged;

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// The contexts through which the command reads.
static READERS: Mutex<Vec<Context>> = Mutex::new(Vec::new());

/// Makes every [`Outputs`] refuse the files that `context` or a clone of it opens.
pub fn protect_files_of(context: &Context) {
    READERS.lock().unwrap_or_else(PoisonError::into_inner).push(context.clone());
}

/// Files that take their names together in [`Self::commit`]. None may be one that the command reads.
pub struct Outputs {
    /// What is protected even if no context has opened it.
    sources: Vec<PathBuf>,
    staged: Vec<Staged>,
}

impl Outputs {
    pub fn protecting<'a>(sources: impl IntoIterator<Item = &'a Path>) -> Self {
        Self { sources: sources.into_iter().map(Path::to_owned).collect(), staged: Vec::new() }
    }

    /// For a file that is read past the context.
    pub fn protect(&mut self, source: PathBuf) {
        self.sources.push(source);
    }

    /// Lets `write` fill a file, gzipped if its name ends in `.gz`; or standard output, for `None` or `-`.
    pub fn write<T, E: Into<Error>>(
        &mut self,
        path: Option<&Path>,
        write: impl FnOnce(Out<'_>) -> std::result::Result<T, E>,
    ) -> Result<T> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else { return print(write) };
        let cannot = |cause: io::Error| Stop::writing(path.display(), cause);
        self.refuse_source(path)?;
        let file = if is_stream(path) {
            OpenOptions::new().append(true).open(path).map_err(cannot)?
        } else {
            let target = resolve(path).map_err(cannot)?;
            if self.staged.iter().any(|staged| staged.target == target) {
                return Err(clash(path, "is named for two outputs"));
            }
            let staged = Staged::new(target).map_err(cannot)?;
            let file = staged.file.try_clone().map_err(cannot)?;
            self.staged.push(staged);
            file
        };
        fill(file, path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")), |out| {
            write(out).map_err(Into::into)
        })
        .map_err(|cause| Stop::writing(path.display(), cause))
    }

    pub fn commit(self) -> Result<()> {
        // More may have been read since they were written.
        self.staged.iter().try_for_each(|staged| self.refuse_source(&staged.target))?;
        Staged::commit_all(&self.staged).map_err(|(target, cause)| Stop::writing(target.display(), cause))
    }

    fn refuse_source(&self, path: &Path) -> Result<()> {
        let Some(output) = identity(path) else { return Ok(()) };
        let readers = READERS.lock().unwrap_or_else(PoisonError::into_inner);
        let mut sources = readers.iter().flat_map(Context::opened_files).chain(self.sources.iter().cloned());
        let is_output = |source: PathBuf| {
            identity(if source == Path::new("-") { Path::new("/dev/stdin") } else { &source }).as_ref() == Some(&output)
        };
        if sources.any(is_output) { Err(clash(path, "is also read by this command")) } else { Ok(()) }
    }
}

fn clash(path: &Path, what: &str) -> Stop {
    error(format!("{} {what}", path.display())).with_help("choose another name").into()
}

/// What all the paths to one regular file share. A terminal or a pipe may well be both read and written.
#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|metadata| (metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok().filter(|path| path.is_file())
}

/// A pipe, a device or an open descriptor, which cannot be replaced. A folder fails on opening.
fn is_stream(path: &Path) -> bool {
    let is_descriptor =
        ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"].iter().any(|name| path.starts_with(name));
    is_descriptor || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// The absolute name of the file that `path` leads to, which need not exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { break };
        match fs::read_link(&path) {
            Ok(link) => path = folder.join(link),
            Err(_) => return Ok(folder.canonicalize()?.join(name)),
        }
    }
    Err(io::Error::other("it does not lead to a file"))
}

fn fill<T>(
    file: File,
    gzip: bool,
    write: impl FnOnce(Out<'_>) -> std::result::Result<T, Error>,
) -> std::result::Result<T, Error> {
    if gzip {
        let mut out = BufWriter::new(GzEncoder::new(file, Compression::fast()));
        let result = write(&mut out)?;
        out.into_inner().map_err(io::Error::from)?.finish()?;
        return Ok(result);
    }
    let mut out = BufWriter::new(file);
    let result = write(&mut out)?;
    out.flush()?;
    Ok(result)
}
