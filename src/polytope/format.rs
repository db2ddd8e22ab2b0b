//! The files of lrs and cdd.

use std::io::Write;
use std::path::Path;

use circ2lp_polytope::Listing;

use crate::Result;
use crate::spelling::{spellings, stem_and_extension};

/// How a polytope is written for lrs and cdd.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PolytopeFormat {
    /// Its inequalities and equations.
    Ine,
    /// Its vertices.
    Ext,
}

spellings!(PolytopeFormat, "format", { Ine => "ine", Ext => "ext" });

impl PolytopeFormat {
    /// The one that a file's name tells, before any `.gz`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        stem_and_extension(path.as_ref()).1.parse().ok()
    }

    pub(super) fn write(self, listing: &Listing, out: &mut dyn Write) -> Result<()> {
        match self {
            Self::Ine => listing.write_rows(out)?,
            Self::Ext => listing.write_vertices(out)?,
        }
        Ok(out.flush()?)
    }
}
