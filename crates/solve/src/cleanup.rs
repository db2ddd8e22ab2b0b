//! Temporary files and child processes that must go, even if the user interrupts.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io};

/// Something that must not outlive the run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Leftover {
    /// A temporary file.
    File(PathBuf),
    /// A temporary folder with all that is in it.
    Folder(PathBuf),
    /// The process that leads a group, and the rest of the group.
    ProcessGroup(u32),
}

impl Leftover {
    /// Failures are of no interest: mostly the thing is already gone.
    fn remove(&self) {
        match self {
            Self::File(path) => _ = fs::remove_file(path),
            Self::Folder(path) => _ = fs::remove_dir_all(path),
            #[cfg(unix)]
            Self::ProcessGroup(leader) => {
                use rustix::process::{Pid, Signal, kill_process_group};
                _ = Pid::from_raw(leader.cast_signed()).map(|leader| kill_process_group(leader, Signal::KILL));
            }
            // The console passes Ctrl-C to the child itself.
            #[cfg(not(unix))]
            Self::ProcessGroup(_) => {}
        }
    }
}

static LEFTOVERS: Mutex<Vec<Leftover>> = Mutex::new(Vec::new());

fn leftovers() -> MutexGuard<'static, Vec<Leftover>> {
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes a [`Leftover`] when dropped.
#[derive(Debug)]
pub struct Cleanup(Leftover);

impl Cleanup {
    /// Makes something and takes charge of it, in one step that an interrupt cannot split.
    pub fn after<T>(make: impl FnOnce() -> io::Result<(T, Leftover)>) -> io::Result<(T, Self)> {
        let mut leftovers = leftovers();
        let (made, leftover) = make()?;
        leftovers.push(leftover.clone());
        Ok((made, Self(leftover)))
    }

    /// Removes everything now. Other threads then block at their next use of a `Cleanup`, so that
    /// they report nothing of what they find gone: the caller must exit.
    pub fn before_exit() {
        let leftovers = leftovers();
        leftovers.iter().rev().for_each(Leftover::remove);
        std::mem::forget(leftovers);
    }
}

impl Drop for Cleanup {
    fn drop(&mut self) {
        let mut leftovers = leftovers();
        self.0.remove();
        leftovers.retain(|other| *other != self.0);
    }
}
