//! Helpers on threads of their own, beside the engine on the calling thread.

use std::thread;
use std::time::Duration;

use circ2lp_source::{Cancel, Context, Result};

use crate::{Engine, Referee};

/// Most questions are over sooner, and then start no other solver.
const HEAD_START: Duration = Duration::from_millis(250);
const NAP: Duration = Duration::from_millis(1);

/// Lets the helpers go, even if the calling thread panics.
struct StopOnDrop(Cancel);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// The helpers end with `work`. A build with no threads has none.
pub fn with_helpers(
    helpers: Vec<Vec<Box<dyn Engine + Send>>>,
    referee: &Referee<'_>,
    work: impl FnOnce() -> Result<()>,
) -> Result<()> {
    if helpers.is_empty() || !cfg!(feature = "threads") {
        return work();
    }
    let over = Cancel::default();
    let context = &referee.context.clone().with_cancel(over.clone());
    thread::scope(|scope| {
        let _stop = StopOnDrop(over);
        for engines in helpers {
            // A helper proves nothing, so one that cannot start or fails is only missed.
            _ = thread::Builder::new().spawn_scoped(scope, move || help(&engines, referee, context));
        }
        work()
    })
}

fn help(engines: &[Box<dyn Engine + Send>], referee: &Referee<'_>, context: &Context) -> Result<()> {
    let waiting = context.clone().with_time_limit(HEAD_START);
    while waiting.interruption().is_none() {
        thread::sleep(NAP);
    }
    for engine in engines {
        context.check()?;
        engine.run(referee, context)?;
    }
    Ok(())
}
