//! Why a module cannot be read.

use circ2lp_source::{Error, ErrorKind};

use crate::files::{Files, Place};

pub type Outcome<T> = Result<T, Fault>;

/// The help for all that is not supported.
pub const WAY_OUT: &str = "with `--from yosys`, Yosys reads the file instead";

/// An error that is cheap until it is shown, since one in a module that is not used never is.
#[derive(Clone, Debug)]
pub struct Fault(Box<Cause>);

#[derive(Clone, Debug)]
enum Cause {
    At {
        place: Place,
        message: String,
        help: Option<String>,
        kind: Kind,
    },
    /// Ends all reading, whichever module it is met in.
    Fatal(Error),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Mistake,
    Unsupported,
    Limit,
}

impl Fault {
    #[cold]
    fn of_kind(kind: Kind, place: Place, message: String) -> Self {
        Self(Box::new(Cause::At { place, message, help: None, kind }))
    }

    pub fn new(place: Place, message: impl Into<String>) -> Self {
        Self::of_kind(Kind::Mistake, place, message.into())
    }

    /// Something that the language has, and this reader does not. `what` is a noun phrase.
    pub fn unsupported(place: Place, what: &str) -> Self {
        Self::of_kind(Kind::Unsupported, place, format!("{what} is not supported"))
    }

    pub fn limit(place: Place, message: String) -> Self {
        Self::of_kind(Kind::Limit, place, message)
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        if let Cause::At { help, .. } = &mut *self.0 {
            *help = Some(text.into());
        }
        self
    }

    pub fn is_fatal(&self) -> bool {
        matches!(*self.0, Cause::Fatal(_))
    }

    pub fn is_limit(&self) -> bool {
        matches!(*self.0, Cause::At { kind: Kind::Limit, .. })
    }

    pub fn into_error(self, files: &Files) -> Error {
        let (place, message, help, kind) = match *self.0 {
            Cause::At { place, message, help, kind } => (place, message, help, kind),
            Cause::Fatal(error) => return error,
        };
        let mut error = files.error(place, message);
        error.help.extend(help);
        match kind {
            Kind::Limit => error.kind(ErrorKind::Limit),
            Kind::Unsupported => error.help(WAY_OUT),
            Kind::Mistake => error,
        }
        .into()
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self(Box::new(Cause::Fatal(error)))
    }
}

impl From<circ2lp_source::Diagnostic> for Fault {
    fn from(diagnostic: circ2lp_source::Diagnostic) -> Self {
        Error::from(diagnostic).into()
    }
}
