//! What follows a list of answers, and the dual values.

use std::fmt::{self, Display, Formatter};

use super::section;
use super::solution::grounds;
use crate::{Duals, Listing, Status};

impl Display for Listing {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if self.first.status() == Status::Optimal {
            self.first.write_verdict(out)?;
        } else {
            self.first.fmt(out)?;
        }
        match self.complete_by {
            Some(proof) => writeln!(out, "answers    {} (complete: {})", self.listed, grounds(proof)),
            None => writeln!(out, "answers    {} (not proved complete)", self.listed),
        }
    }
}

impl Display for Duals {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for (heading, values) in [("dual values", &self.rows), ("reduced costs", &self.columns)] {
            let lines: Vec<String> = values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
            section(heading, if lines.is_empty() { "all 0".to_owned() } else { lines.join("\n") }, out)?;
        }
        Ok(())
    }
}
