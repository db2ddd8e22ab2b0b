//! All that the work knows of the world: files, a listener, a deadline and a way to be cancelled.

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use web_time::Instant;

use crate::{Diagnostic, ErrorKind, FileSystem, Input, Progress, Result, Source};

/// Something that the caller may want to show while the work goes on.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// A warning or a note.
    Remark(&'a Diagnostic),
    /// A long step has come this far.
    Progress {
        /// What is being done, such as "simulating".
        label: &'a str,
        /// In the step's own units.
        done: u64,
        /// In the same units.
        total: u64,
    },
    /// The step with this label, which has reported progress, is over.
    Finished(&'a str),
    /// An optimisation has moved. Both are exact numbers.
    Bounds {
        /// The best value found.
        best: Option<&'a str>,
        /// The value that is proved impossible to beat.
        bound: Option<&'a str>,
    },
    /// What a search is doing, for a verbose mode.
    Detail(&'a str),
}

/// Why work must end early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interruption {
    /// The deadline has passed.
    TimeLimit,
    /// A [`Cancel`] was triggered.
    Cancelled,
}

impl From<Interruption> for crate::Error {
    fn from(interruption: Interruption) -> Self {
        match interruption {
            Interruption::TimeLimit => Diagnostic::error("the time limit was reached").kind(ErrorKind::TimeLimit),
            Interruption::Cancelled => Diagnostic::error("interrupted").kind(ErrorKind::Cancelled),
        }
        .into()
    }
}

/// A flag that any thread can raise to stop the work.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Raises the flag, for good.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it is raised.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

type Listener = dyn Fn(Event<'_>) + Send + Sync;

/// Cheap to clone. The default reads the disk if there is one, tells nobody and never stops.
#[derive(Clone, Default)]
pub struct Context {
    files: Option<Arc<dyn FileSystem>>,
    opened: Arc<Mutex<BTreeSet<PathBuf>>>,
    listeners: Vec<Arc<Listener>>,
    deadline: Option<Instant>,
    cancels: Vec<Cancel>,
    instruction_set: Option<Arc<str>>,
}

impl Context {
    /// The same with other files than the disk's.
    #[must_use]
    pub fn with_files(self, files: Arc<dyn FileSystem>) -> Self {
        Self { files: Some(files), ..self }
    }

    /// The same with one more listener.
    #[must_use]
    pub fn with_listener(mut self, listener: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        self.listeners.push(Arc::new(listener));
        self
    }

    /// The same with no listener, for inner work whose events would mislead.
    #[must_use]
    pub fn silenced(self) -> Self {
        Self { listeners: Vec::new(), ..self }
    }

    /// The same, ending after `limit` from now unless it ends earlier already.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        Self { deadline, ..self }
    }

    /// The same with no deadline and no way to cancel, to finish off a result after an interruption.
    #[must_use]
    pub fn uninterrupted(self) -> Self {
        Self { deadline: None, cancels: Vec::new(), ..self }
    }

    /// The same, which `cancel` stops too.
    #[must_use]
    pub fn with_cancel(mut self, cancel: Cancel) -> Self {
        self.cancels.push(cancel);
        self
    }

    /// The same, where the simulator uses this instruction set.
    #[must_use]
    pub fn with_instruction_set(self, name: &str) -> Self {
        Self { instruction_set: Some(name.into()), ..self }
    }

    /// The simulator's instruction set, unless the best one is wanted.
    pub fn instruction_set(&self) -> Option<&str> {
        self.instruction_set.as_deref()
    }

    /// The time until the deadline, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Why the work must end now, if it must. It reads the clock, so inner loops should not ask every round.
    pub fn interruption(&self) -> Option<Interruption> {
        if self.cancels.iter().any(Cancel::is_cancelled) {
            return Some(Interruption::Cancelled);
        }
        (self.time_left() == Some(Duration::ZERO)).then_some(Interruption::TimeLimit)
    }

    /// The same as an error.
    pub fn check(&self) -> Result<()> {
        self.interruption().map_or(Ok(()), |interruption| Err(interruption.into()))
    }

    /// The same for a loop of short steps, counted from 0. It asks so seldom that a short loop always ends.
    #[inline]
    pub fn poll(&self, step: usize) -> Result<()> {
        const STEPS_PER_CHECK: usize = 1 << 10;
        if (step + 1).is_multiple_of(STEPS_PER_CHECK) { self.check() } else { Ok(()) }
    }

    /// Tells the listeners.
    pub fn tell(&self, event: Event<'_>) {
        for listener in &self.listeners {
            listener(event);
        }
    }

    /// Passes on a warning or a note.
    pub fn remark(&self, remark: Diagnostic) {
        self.tell(Event::Remark(&remark));
    }

    /// Starts a step of `total` units.
    pub fn progress(&self, label: impl Into<String>, total: u64) -> Progress {
        let is_watched = !self.listeners.is_empty() || self.deadline.is_some() || !self.cancels.is_empty();
        if is_watched { Progress::new(self.clone(), label.into(), total) } else { Progress::unwatched() }
    }

    /// Reads a file, unpacked.
    pub fn open(&self, path: &Path) -> Result<Input> {
        let input = self.files().open(path)?;
        self.opened.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned());
        Ok(input)
    }

    /// The paths that this context and its clones have read.
    pub fn opened_files(&self) -> Vec<PathBuf> {
        self.opened.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
    }

    /// Reads a text file.
    pub fn open_text(&self, path: &Path) -> Result<Source> {
        Source::decode(self.open(path)?)
    }

    /// One name for all the paths that lead to a file, or `None` if this one leads to none.
    pub fn identify(&self, path: &Path) -> Option<PathBuf> {
        self.files().identify(path)
    }

    fn files(&self) -> &dyn FileSystem {
        self.files.as_deref().unwrap_or(crate::files::DEFAULT)
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").field("time_left", &self.time_left()).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_context_stops_with_the_outer_but_not_the_other_way() {
        let (outer_flag, inner_flag) = (Cancel::default(), Cancel::default());
        let outer = Context::default().with_cancel(outer_flag.clone());
        inner_flag.cancel();
        assert_eq!(outer.clone().with_cancel(inner_flag).interruption(), Some(Interruption::Cancelled));
        assert_eq!(outer.interruption(), None);
        outer_flag.cancel();
        assert_eq!(outer.with_cancel(Cancel::default()).interruption(), Some(Interruption::Cancelled));
    }

    #[test]
    fn a_later_limit_does_not_extend_an_earlier_one() {
        let context = Context::default().with_time_limit(Duration::ZERO).with_time_limit(Duration::MAX);
        assert_eq!(context.progress("work", 1).advance(1).unwrap_err().0[0].kind, ErrorKind::TimeLimit);
    }
}
