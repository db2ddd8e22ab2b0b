//! A progress bar for work that turns out to be long.

use std::io::{IsTerminal, stderr};
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

const DELAY: Duration = Duration::from_millis(500);

/// The clock is read about 2 to this power times during the work.
const CHECKS_LOG2: u32 = 10;

static ENABLED: AtomicBool = AtomicBool::new(false);

/// One piece of work. Its bar appears after half a second, and is cleared on drop.
#[derive(Debug)]
pub struct Progress(Option<Meter>);

#[derive(Debug)]
struct Meter {
    label: String,
    total: u64,
    done: AtomicU64,
    step_log2: u32,
    started: Instant,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    /// Lets bars appear from now on, if standard error is a terminal.
    pub fn enable() {
        ENABLED.store(stderr().is_terminal(), Relaxed);
    }

    /// Starts work of `total` units.
    pub fn start(label: impl Into<String>, total: u64) -> Self {
        Self(ENABLED.load(Relaxed).then(|| Meter {
            label: label.into(),
            total,
            done: AtomicU64::new(0),
            step_log2: total.max(1).ilog2().saturating_sub(CHECKS_LOG2),
            started: Instant::now(),
            bar: OnceLock::new(),
        }))
    }

    /// Records that `units` more are done.
    #[inline]
    pub fn advance(&self, units: u64) {
        let Some(meter) = &self.0 else { return };
        let before = meter.done.fetch_add(units, Relaxed);
        let after = before.saturating_add(units);
        if before >> meter.step_log2 != after >> meter.step_log2 {
            meter.show(after);
        }
    }
}

impl Meter {
    #[cold]
    fn show(&self, done: u64) {
        if self.started.elapsed() >= DELAY {
            self.bar.get_or_init(|| self.new_bar()).set_position(done);
        }
    }

    fn new_bar(&self) -> ProgressBar {
        let style = ProgressStyle::with_template("{msg} [{bar:30}] {percent}%").expect("the template is well formed");
        ProgressBar::new(self.total).with_style(style.progress_chars("=> ")).with_message(self.label.clone())
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}
