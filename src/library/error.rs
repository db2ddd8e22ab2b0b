//! The one error type.

use std::fmt;

use circ2lp_source::Diagnostic;

/// Why something failed. It prints as the command line would: the place, the cause, and what to do.
#[derive(Clone)]
pub struct Error(pub(super) circ2lp_source::Error);

impl Error {
    pub(super) fn saying(message: impl Into<String>) -> Self {
        Self::of(Diagnostic::error(message))
    }

    pub(super) fn of(diagnostic: Diagnostic) -> Self {
        Self(diagnostic.into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The same as `Display`, so that `?` in `main` reads well.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
