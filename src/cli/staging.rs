//! A file that takes its name only when it is complete.
//!
//! On Linux it has no name until then, so that nothing is left however the process ends. Elsewhere, and on file systems
//! that cannot do that, it has a hidden one, which the signal handler removes.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

const PREFIX: &str = ".circ2lp-";

/// Every hidden name of the process, for the signal handler.
static HIDDEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn hidden_names() -> MutexGuard<'static, Vec<PathBuf>> {
    HIDDEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Other threads then block before they make or name another file, so the caller must exit.
pub fn remove_temporary_files() {
    remove_and_keep_locked(hidden_names());
}

/// The same after a thread has stopped for good, perhaps with the lock in its hands.
#[cfg(unix)]
pub fn remove_temporary_files_after_abort() {
    use std::sync::TryLockError;
    for _ in 0..100 {
        match HIDDEN.try_lock() {
            Ok(names) => return remove_and_keep_locked(names),
            Err(TryLockError::Poisoned(names)) => return remove_and_keep_locked(names.into_inner()),
            Err(TryLockError::WouldBlock) => std::thread::sleep(std::time::Duration::from_millis(10)),
        }
    }
}

fn remove_and_keep_locked(names: MutexGuard<'_, Vec<PathBuf>>) {
    for name in names.iter() {
        _ = fs::remove_file(name);
    }
    std::mem::forget(names);
}

pub struct Staged {
    pub target: PathBuf,
    pub file: File,
    hidden_name: Option<PathBuf>,
}

impl Staged {
    /// `target` is absolute, and no link.
    pub fn new(target: PathBuf) -> io::Result<Self> {
        // A rename would get past a read-only file.
        let existing =
            target.exists().then(|| OpenOptions::new().append(true).open(&target)?.metadata()).transpose()?;
        let staged = match unnamed::create(folder_of(&target)) {
            Ok(file) => Self { target, file, hidden_name: None },
            Err(_) => Self::with_hidden_name(target)?,
        };
        if let Some(metadata) = existing {
            staged.file.set_permissions(metadata.permissions())?;
        }
        Ok(staged)
    }

    fn with_hidden_name(target: PathBuf) -> io::Result<Self> {
        let mut names = hidden_names();
        let made =
            tempfile::Builder::new().prefix(PREFIX).make_in(folder_of(&target), |path| File::create_new(path))?;
        let (file, name) = made.keep()?;
        names.push(name.clone());
        Ok(Self { target, file, hidden_name: Some(name) })
    }

    /// Gives the files their names, with no signal in between. A failure comes with its target.
    pub fn commit_all(files: &[Self]) -> Result<(), (&Path, io::Error)> {
        let _signals_wait = hidden_names();
        files.iter().try_for_each(|staged| staged.commit().map_err(|cause| (staged.target.as_path(), cause)))
    }

    fn commit(&self) -> io::Result<()> {
        if let Some(name) = &self.hidden_name {
            return fs::rename(name, &self.target);
        }
        match unnamed::link(&self.file, &self.target) {
            // Only a rename replaces a file in one step.
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {
                let link = |name: &Path| unnamed::link(&self.file, name);
                let linked = tempfile::Builder::new().prefix(PREFIX).make_in(folder_of(&self.target), link)?;
                Ok(linked.persist(&self.target)?)
            }
            outcome => outcome,
        }
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        if let Some(name) = &self.hidden_name {
            // After a commit it is gone already.
            _ = fs::remove_file(name);
            hidden_names().retain(|known| known != name);
        }
    }
}

fn folder_of(target: &Path) -> &Path {
    target.parent().unwrap_or(target)
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::{self, File};
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    pub fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from_raw_mode(0o666))?);
        // Without /proc it could never be named.
        fs::metadata(path_of(&file))?;
        Ok(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(CWD, path_of(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn path_of(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn create(_folder: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
