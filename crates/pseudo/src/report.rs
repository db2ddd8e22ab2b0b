//! Places in a program, and the mistakes found at them.

use circ2lp_source::{Diagnostic, Error, Result, Source};

/// Past this many, further errors are mostly echoes of the first.
const MOST_ERRORS: usize = 20;

/// A byte range of the source, and the line on which it starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
    pub line: usize,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }

    pub fn text(self, source: &Source) -> &str {
        &source.text()[self.start..self.end]
    }

    pub fn error(self, source: &Source, message: impl Into<String>) -> Diagnostic {
        source.error_in(self.start..self.end, message)
    }
}

/// Stands for an error that is already in the [`Report`].
#[derive(Clone, Copy, Debug)]
pub struct Reported;

pub type Checked<T> = std::result::Result<T, Reported>;

/// The errors of one run.
#[derive(Debug, Default)]
pub struct Report(Vec<Diagnostic>);

impl Report {
    /// Records an error, unless its place has one already: a function is checked once per call.
    pub fn add(&mut self, error: Diagnostic) -> Reported {
        let repeated = error.location.is_some() && self.0.iter().any(|old| old.location == error.location);
        if !repeated && !self.is_full() {
            self.0.push(error);
        }
        Reported
    }

    pub fn is_full(&self) -> bool {
        self.0.len() >= MOST_ERRORS
    }

    /// `value` if there was no error, else the errors in the order of the text.
    pub fn finish<T>(mut self, value: T) -> Result<T> {
        self.0.sort_by_key(|error| error.location.as_ref().map(|at| (at.line, at.column)));
        if self.0.is_empty() { Ok(value) } else { Err(Error(self.0)) }
    }
}
