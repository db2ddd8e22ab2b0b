//! Ctrl-C and its kin: the task is asked to stop, and no temporary file is left behind.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use circ2lp::CancelToken;

use super::console::{error, say};
use super::staging;

/// What shells report for a program that SIGINT ended.
pub const INTERRUPTED: u8 = 130;

/// How long a solver has to hand over its best answer.
const GRACE: Duration = Duration::from_secs(3);

static TOKEN: LazyLock<CancelToken> = LazyLock::new(CancelToken::new);
static IS_SOLVING: AtomicBool = AtomicBool::new(false);

pub fn token() -> &'static CancelToken {
    &TOKEN
}

/// From now on a signal lets the command end by itself, with what it has found.
pub fn wait_for_answer() {
    IS_SOLVING.store(true, Ordering::SeqCst);
}

fn on_signal() {
    let is_first = !TOKEN.is_cancelled();
    TOKEN.cancel();
    if is_first && IS_SOLVING.load(Ordering::SeqCst) {
        // On another thread, so that a second signal is still heard.
        std::thread::spawn(|| {
            std::thread::sleep(GRACE);
            exit()
        });
    } else {
        exit()
    }
}

fn exit() -> ! {
    staging::remove_temporary_files();
    say(error("interrupted"));
    std::process::exit(INTERRUPTED.into())
}

/// Where signals cannot be caught the program is still of use, so a failure is passed over.
#[cfg(unix)]
pub fn catch() {
    use signal_hook::consts::{SIGABRT, SIGHUP, SIGINT, SIGTERM};

    use super::abort::{self, Hold};

    let hangup = (!ignores_hangup()).then_some(SIGHUP);
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGABRT].into_iter().chain(hangup)) {
        let hold = Hold::new().ok();
        _ = std::thread::Builder::new().spawn(move || {
            for signal in &mut signals {
                match &hold {
                    Some(hold) if signal == SIGABRT => hold.end(),
                    Some(hold) => hold.release(),
                    None if signal == SIGABRT => continue,
                    None => {}
                }
                on_signal();
            }
        });
    }
    abort::exit_with_failure();
    abort::report_missing_threads();
}

#[cfg(not(unix))]
pub fn catch() {
    _ = ctrlc::set_handler(on_signal);
}

/// Whether the program was started with SIGHUP ignored, as `nohup` does. Only Linux tells without
/// `unsafe`. Elsewhere a run that has no terminal is taken for one, which leaves the signal as it was.
#[cfg(unix)]
fn ignores_hangup() -> bool {
    use std::io::IsTerminal;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    match ignored {
        Some(mask) => mask >> (signal_hook::consts::SIGHUP - 1) & 1 == 1,
        None => !std::io::stderr().is_terminal(),
    }
}
