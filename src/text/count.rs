//! A count, with its means.

use std::fmt::{self, Display, Formatter};

use crate::{Count, CountEngine, CountStatus, Mean, Number};

/// The significant digits of an exact number's decimal form, and of an estimate's.
const EXACT_DIGITS: usize = 10;
const SAMPLED_DIGITS: usize = 6;

impl Display for Count {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let grounds = match (self.samples, self.engine) {
            (Some(samples), _) => format!(" (from {samples} random inputs, with 95% confidence intervals)"),
            (None, Some(CountEngine::Bdd)) => " (by binary decision diagrams)".to_owned(),
            (None, Some(_)) => " (by trying every input)".to_owned(),
            (None, None) => String::new(),
        };
        writeln!(out, "status  {}{grounds}", self.status)?;
        let Some((count, total)) = self.count.as_ref().zip(self.total.as_ref()) else { return Ok(()) };
        let percent = Number(&count.0 / &total.0 * Number::from(100).0);
        let percent = decimal(&percent, SAMPLED_DIGITS);
        let share = format!("{}{percent}% of all", if percent == "100" && count != total { "nearly " } else { "" });
        writeln!(out, "count   {} ({share})", value(count, self.interval.as_ref()))?;
        writeln!(out, "total   {total}")?;
        if let Some(faults) = self.faults.as_ref().filter(|faults| !faults.0.is_zero()) {
            writeln!(out, "faults  {}{faults}", if self.status == CountStatus::Estimate { "about " } else { "" })?;
        }
        write_means("means", &self.means, out)?;
        write_means("outputs", &self.outputs, out)
    }
}

fn write_means(heading: &str, means: &[Mean], out: &mut Formatter<'_>) -> fmt::Result {
    if !means.is_empty() {
        writeln!(out, "{heading}")?;
    }
    for Mean { text, value: number, interval } in means {
        // A comparison would run into the sign before its value.
        let text = if text.contains(['=', '<', '>']) { format!("({text})") } else { text.clone() };
        let number = number.as_ref().map_or("undefined".to_owned(), |number| value(number, interval.as_ref()));
        writeln!(out, "  {text} = {number}")?;
    }
    Ok(())
}

fn value(number: &Number, interval: Option<&[Number; 2]>) -> String {
    match interval {
        Some([low, high]) if low != high => {
            let [low, high] = [low, high].map(|end| decimal(end, EXACT_DIGITS));
            format!("about {}, from {low} to {high}", decimal(number, SAMPLED_DIGITS))
        }
        _ if number.is_integer() => number.to_string(),
        _ => {
            let rounded = decimal(number, EXACT_DIGITS);
            let looks_whole = !rounded.contains(['.', 'e', '/']);
            format!("{}{rounded} ({number})", if looks_whole { "about " } else { "" })
        }
    }
}

/// Rounded to so many significant digits, unless no float can hold it.
fn decimal(number: &Number, digits: usize) -> String {
    let float = number.to_f64();
    if !float.is_normal() {
        return number.to_string();
    }
    let rounded: f64 = format!("{float:.*e}", digits - 1).parse().unwrap_or(float);
    // Zeros in the place of lost digits would pass for digits.
    if (1e-6..10_f64.powi(digits as i32)).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}
