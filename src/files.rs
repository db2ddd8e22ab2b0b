//! Writing files so that a failed run leaves the existing ones as they were.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use circ2lp_solve::{Cleanup, Leftover};
use circ2lp_source::Diagnostic;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::console::{Result, Stop, print};

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Files written under temporary names, which take their real ones together in [`Self::commit`].
pub struct Outputs {
    /// What the run reads, and must not overwrite.
    sources: Vec<PathBuf>,
    staged: Vec<Staged>,
}

struct Staged {
    temporary: PathBuf,
    target: PathBuf,
    _cleanup: Cleanup,
}

impl Outputs {
    pub fn protecting<'a>(sources: impl IntoIterator<Item = &'a Path>) -> Self {
        Self { sources: sources.into_iter().filter_map(|path| path.canonicalize().ok()).collect(), staged: Vec::new() }
    }

    /// Lets `write` fill a file, gzipped if its name ends in `.gz`; or standard output, for `None` or `-`.
    pub fn write<T>(&mut self, path: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else { return print(write) };
        let cannot = |cause: io::Error| Stop::cannot_write(path.display(), &cause);
        let file = if is_stream(path) {
            OpenOptions::new().append(true).open(path).map_err(cannot)?
        } else {
            let target = resolve(path).map_err(cannot)?;
            self.refuse_clash(path, &target)?;
            self.stage(target).map_err(cannot)?
        };
        fill(file, path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")), write)
            .map_err(cannot)
    }

    pub fn commit(self) -> Result<()> {
        self.staged.iter().try_for_each(|Staged { temporary, target, .. }| {
            fs::rename(temporary, target).map_err(|cause| Stop::cannot_write(target.display(), &cause))
        })
    }

    fn refuse_clash(&self, path: &Path, target: &PathBuf) -> Result<()> {
        let clash = if self.sources.contains(target) {
            "is also read by this command"
        } else if self.staged.iter().any(|staged| staged.target == *target) {
            "is named for two outputs"
        } else {
            return Ok(());
        };
        Err(Diagnostic::error(format!("{} {clash}", path.display())).help("choose another name").into())
    }

    fn stage(&mut self, target: PathBuf) -> io::Result<File> {
        // A rename would get past a read-only file.
        let existing =
            target.exists().then(|| OpenOptions::new().append(true).open(&target)?.metadata()).transpose()?;
        let ((file, temporary), cleanup) = Cleanup::after(|| {
            let folder = target.parent().unwrap_or(&target);
            let made =
                tempfile::Builder::new().prefix(".circ2lp-").make_in(folder, |path| File::create_new(path))?.keep()?;
            let leftover = Leftover::File(made.1.clone());
            Ok((made, leftover))
        })?;
        self.staged.push(Staged { temporary, target, _cleanup: cleanup });
        existing.map(|metadata| file.set_permissions(metadata.permissions())).transpose()?;
        Ok(file)
    }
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

fn fill<T>(file: File, gzip: bool, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    if gzip {
        let mut out = BufWriter::new(GzEncoder::new(file, Compression::fast()));
        let result = write(&mut out)?;
        return out.into_inner()?.finish().map(|_| result);
    }
    let mut out = BufWriter::new(file);
    write(&mut out).and_then(|result| out.flush().map(|()| result))
}
