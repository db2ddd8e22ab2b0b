//! The outputs for one input, and the counts for many.

use std::fmt::{self, Display, Formatter};

use crate::{Counts, Run};

impl Display for Run {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.outputs, out)?;
        self.power.iter().try_for_each(|power| Display::fmt(power, out))
    }
}

impl Display for Counts {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let total = self.patterns;
        let names = self.ones.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0).min(40);
        let numbers = total.to_string().len();
        for (name, ones) in &self.ones {
            writeln!(
                out,
                "{name:<names$}  {ones:>numbers$} of {total}  {:>6.2}%",
                100.0 * *ones as f64 / total as f64
            )?;
        }
        Ok(())
    }
}
