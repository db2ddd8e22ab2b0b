//! What the caller gives a task: files, a listener, a time limit, a way to cancel, and threads.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use circ2lp_sim::Kernel;
use circ2lp_source as source;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{Diagnostic, Result};

/// Something that a front may want to show while a task runs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A warning or a note.
    Remark(&'a Diagnostic),
    /// A long step has come this far.
    #[non_exhaustive]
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
    #[non_exhaustive]
    Bounds {
        /// The best value found.
        best: Option<&'a str>,
        /// The value that is proved impossible to beat.
        bound: Option<&'a str>,
    },
    /// What a search is doing, in words that may change in any release.
    Detail(&'a str),
}

/// Stops the tasks of every [`Context`] that was given it or a clone of it, from any thread.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(source::Cancel);

impl CancelToken {
    /// One that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the tasks to stop. It cannot be undone.
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

/// The surroundings of a task. It is cheap to clone.
///
/// A task that is stopped fails with [`ErrorKind::TimeLimit`](crate::ErrorKind::TimeLimit) or
/// [`Cancelled`](crate::ErrorKind::Cancelled), unless its report can hold a partial result, as a
/// [`Solution`](crate::Solution) can.
///
/// ```
/// use std::time::Duration;
/// use circ2lp::{Context, Event};
///
/// let context = Context::new().time_limit(Duration::from_secs(10)).on_event(|event| {
///     if let Event::Remark(warning) = event {
///         eprintln!("{warning}");
///     }
/// });
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Context {
    pub(crate) inner: source::Context,
    pool: Option<Arc<ThreadPool>>,
}

impl Context {
    /// Reads the disk where there is one, uses all cores, tells nobody, and never stops.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a listener. Any thread may call it, and it should return quickly.
    pub fn on_event(self, listener: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        let inner = self.inner.with_listener(move |event| match event {
            source::Event::Remark(remark) => listener(Event::Remark(&Diagnostic(remark.clone()))),
            source::Event::Progress { label, done, total } => listener(Event::Progress { label, done, total }),
            source::Event::Finished(label) => listener(Event::Finished(label)),
            source::Event::Bounds { best, bound } => listener(Event::Bounds { best, bound }),
            source::Event::Detail(detail) => listener(Event::Detail(detail)),
        });
        Self { inner, ..self }
    }

    /// Sets a deadline, counted from this call, for all the tasks together. An earlier one stays in force.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { inner: self.inner.with_time_limit(limit), ..self }
    }

    /// Lets `token` stop the tasks.
    pub fn cancel_by(self, token: &CancelToken) -> Self {
        Self { inner: self.inner.with_cancel(token.0.clone()), ..self }
    }

    /// Gives the tasks these files, by path, and no access to the disk.
    pub fn files<P: AsRef<Path>, C: Into<Vec<u8>>>(self, files: impl IntoIterator<Item = (P, C)>) -> Self {
        let mut memory = source::MemoryFiles::default();
        for (path, content) in files {
            memory.insert(path.as_ref(), content.into());
        }
        Self { inner: self.inner.with_files(Arc::new(memory)), ..self }
    }

    /// The paths that tasks have read through this context or a clone of it: includes, libraries and `@FILE` too.
    /// A front can then refuse to overwrite them.
    pub fn opened_files(&self) -> Vec<PathBuf> {
        self.inner.opened_files()
    }

    /// Runs the tasks on this many threads of their own. Results do not depend on the number.
    ///
    /// # Errors
    /// If the system cannot start them.
    pub fn threads(self, count: usize) -> Result<Self> {
        // The size of a main thread's stack, which the parsers' limits on nesting assume.
        let pool = ThreadPoolBuilder::new().num_threads(count.max(1)).stack_size(8 << 20).build().map_err(|cause| {
            source::Diagnostic::error(format!("cannot start {count} threads: {cause}")).kind(source::ErrorKind::Limit)
        })?;
        Ok(Self { pool: Some(Arc::new(pool)), ..self })
    }

    /// Makes the simulator use `avx512`, `avx2`, `neon` or `portable` in place of the best one here.
    ///
    /// # Errors
    /// If this processor lacks it.
    pub fn instruction_set(self, name: &str) -> Result<Self> {
        Kernel::named(name)?;
        Ok(Self { inner: self.inner.with_instruction_set(name), ..self })
    }

    /// Runs a task on this context's threads.
    pub(crate) fn run<T: Send>(&self, task: impl FnOnce(&source::Context) -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(|| task(&self.inner)),
            None => task(&self.inner),
        }
    }

    /// The same, and gives the task's warnings and notes too.
    pub(crate) fn run_with_remarks<T: Send>(
        &self,
        task: impl FnOnce(&source::Context) -> T + Send,
    ) -> (T, Vec<String>) {
        let (sender, remarks) = mpsc::channel();
        let listening = self.inner.clone().with_listener(move |event| {
            if let source::Event::Remark(remark) = event {
                _ = sender.send(remark.to_string());
            }
        });
        (self.run(|_| task(&listening)), remarks.try_iter().collect())
    }
}
