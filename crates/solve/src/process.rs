//! Running a program to its end or to a deadline, and leaving nothing of it behind.

use std::fs::File;
use std::io;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use crate::{Cleanup, Leftover};

const LONGEST_NAP: Duration = Duration::from_millis(20);

/// Sends all that the program prints to `log`. Gives `None` if it had to be killed.
pub fn run(command: &mut Command, log: File, patience: Option<Duration>) -> io::Result<Option<ExitStatus>> {
    command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
    // A group of its own, so that a wrapper script's children can be killed with it.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let (mut child, _group) = Cleanup::after(|| {
        let child = command.spawn()?;
        let group = Leftover::ProcessGroup(child.id());
        Ok((child, group))
    })?;
    let start = Instant::now();
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        if patience.is_some_and(|patience| start.elapsed() > patience) {
            child.kill()?;
            return child.wait().map(|_| None);
        }
        std::thread::sleep((start.elapsed() / 8).clamp(LONGEST_NAP / 20, LONGEST_NAP));
    }
}
