//! A power term, with its unit, its average and the cells that cost most.

use std::fmt::{self, Display, Formatter};

use crate::Power;

/// The average is a sample's, so more digits would mislead.
const AVERAGE_DIGITS: i32 = 4;

impl Display for Power {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let unit = match &self.unit {
            Some(unit) if unit.starts_with(|c: char| c.is_ascii_digit()) => format!(" x {unit}"),
            Some(unit) => format!(" {unit}"),
            None => String::new(),
        };
        writeln!(out, "{} = {}{unit}", self.term, self.value.to_decimal())?;
        let magnitude = if self.average == 0.0 { 0 } else { self.average.abs().log10().floor() as i32 };
        let decimals = (AVERAGE_DIGITS - 1 - magnitude).max(0) as usize;
        let inputs = match self.is_average_exact {
            true => "all inputs".to_owned(),
            false => format!("{} random inputs", self.samples),
        };
        writeln!(out, "  average    {:.decimals$}{unit} over {inputs}", self.average)?;
        for (rank, cost) in self.costliest.iter().enumerate() {
            let label = if rank == 0 { "costliest" } else { "" };
            let cell = cost.cell.as_ref().map_or(String::new(), |cell| format!(" ({cell})"));
            writeln!(out, "  {label:<9}  {}{cell}: {}", cost.instance, cost.value.to_decimal())?;
        }
        Ok(())
    }
}
