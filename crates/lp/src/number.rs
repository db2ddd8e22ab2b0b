//! Exact numbers and their decimal spellings.

use dashu_int::{IBig, UBig};

/// An exact fraction of any size. It prints as `7/2`, or `3`.
pub type Rational = dashu_ratio::RBig;

/// Past any float's exponent, and short of what would take long to expand.
const LARGEST_EXPONENT: u32 = 5000;

/// Reads `3`, `-7/2`, `0.25` or `1e-9` exactly.
pub fn parse_rational(text: &str) -> Option<Rational> {
    if let Ok(small) = text.parse::<i64>() {
        return Some(small.into());
    }
    if let Some((numerator, denominator)) = text.split_once('/') {
        let denominator = parse_decimal(denominator.trim()).filter(|value| !value.is_zero())?;
        return Some(parse_decimal(numerator.trim())? / denominator);
    }
    parse_decimal(text)
}

fn parse_decimal(text: &str) -> Option<Rational> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.parse::<i32>().ok().filter(|value| value.unsigned_abs() <= LARGEST_EXPONENT)?;
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let magnitude = IBig::from(digits.parse::<UBig>().ok()?);
    let value = Rational::from(if mantissa.starts_with('-') { -magnitude } else { magnitude });
    let shift = i64::from(exponent) - fraction.len() as i64;
    let scale = Rational::from(UBig::from(10u8).pow(shift.unsigned_abs() as usize));
    Some(if shift < 0 { value / scale } else { value * scale })
}

/// The nearest float.
pub fn to_float(number: &Rational) -> f64 {
    number.to_f64().value()
}

/// The least positive integer that makes all the numbers integers.
pub fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Rational {
    numbers.into_iter().fold(Rational::ONE, |scale, number| {
        if number.is_int() { scale } else { (number * &scale).into_parts().1 * scale }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_fractions_and_decimals_exactly() {
        for (text, exact) in
            [("+3", "3"), ("-14/4", "-7/2"), ("0.1", "1/10"), ("-.5", "-1/2"), ("2.5E+2", "250"), ("1e-3", "1/1000")]
        {
            assert_eq!(parse_rational(text).unwrap().to_string(), exact);
        }
        for text in ["", "1/0", "e5", ".", "1e99999", "--1", "1_0", "0x10", "nan"] {
            assert_eq!(parse_rational(text), None, "{text}");
        }
    }
}
