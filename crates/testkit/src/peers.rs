//! The corpus and the peer programs, which a test may do without anywhere but in CI.

use std::env;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Says that the running test skips for want of `what`, or fails it in CI.
pub fn skip(what: &str) {
    assert!(env::var_os("CI").is_none(), "CI must not skip, but {what} is missing");
    let thread = std::thread::current();
    // Not `eprintln!`, whose output the test harness hides.
    let _ = writeln!(std::io::stderr(), "SKIPPED {}: {what} is missing", thread.name().unwrap_or("test"));
}

/// The folder of public netlists, or `None` after saying that the test skips.
pub fn corpus() -> Option<PathBuf> {
    let folder = env::var_os("CIRC2LP_CORPUS").map(|path| workspace().join(path)).filter(|path| path.is_dir());
    if folder.is_none() {
        skip("the corpus (set CIRC2LP_CORPUS)");
    }
    folder
}

/// A program on PATH, or `None` after saying that the test skips.
pub fn peer(program: &str) -> Option<PathBuf> {
    which::which(program).inspect_err(|_| skip(&format!("the program `{program}`"))).ok()
}

/// Runs a command that must succeed, and gives its standard output.
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{command:?}:\n{printed}\n{}", String::from_utf8_lossy(&output.stderr));
    printed
}

/// What ABC prints for a script, or `None` after saying that the test skips.
pub fn abc(script: &str) -> Option<String> {
    Some(run(Command::new(peer("berkeley-abc")?).args(["-q", script])))
}

/// A file in `circuits/`.
pub fn shipped(name: &str) -> PathBuf {
    workspace().join("circuits").join(name)
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the crate lies in crates/")
}
