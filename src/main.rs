//! The `circ2lp` program. It uses the public library and nothing behind it.

// The library holds the command line, so that the Python package has it too. Clippy compiles it here
// instead, from outside, where a use of anything private is an error.
#[cfg(clippy)]
mod cli;

use std::process::ExitCode;

#[cfg(not(clippy))]
use circ2lp::cli;

/// glibc hands freed blocks back to the kernel until it has freed a larger one, of up to 32 MiB.
/// Keeping them lets each stage reuse the pages of the last, which saves a tenth of a conversion.
fn keep_freed_memory() {
    let mut block = Vec::<u8>::new();
    // Under a tight limit it is better to do without.
    _ = block.try_reserve_exact(30 << 20);
    drop(std::hint::black_box(block));
}

fn main() -> ExitCode {
    keep_freed_memory();
    ExitCode::from(cli::run(&std::env::args_os().collect::<Vec<_>>()))
}
