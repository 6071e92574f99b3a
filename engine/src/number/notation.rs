//! Reading and writing floats in decimal.

use std::fmt;

use num_traits::Signed;

use super::decimal;
use super::float::Float;
use crate::Result;

/// How many bytes at the start of `text` spell an unsigned number; 0 if none do.
pub(crate) fn literal_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits_from =
        |at: usize| at + bytes[at..].iter().take_while(|b| b.is_ascii_digit()).count();
    let mut end = digits_from(0);
    // In `1..4` the dots are an operator.
    if bytes.get(end) == Some(&b'.') && bytes.get(end + 1) != Some(&b'.') {
        let fraction_end = digits_from(end + 1);
        if fraction_end > 1 {
            end = fraction_end;
        }
    }
    if end > 0 && matches!(bytes.get(end), Some(b'e' | b'E')) {
        let first = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if digits_from(first) > first {
            end = digits_from(first);
        }
    }
    end
}

impl Float {
    /// Reads what [`literal_length`] accepts, after an optional minus sign.
    pub(super) fn parse(text: &str) -> Result<Self> {
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let exponent = exponent.parse::<i64>().unwrap_or(i64::MAX);
        let mantissa = decimal::parse_integer(&[whole, fraction].concat());
        let value = Self::exact(mantissa, exponent.saturating_sub(fraction.len() as i64))?;
        Ok(Self { spelling: Some(text.into()), ..value })
    }
}

/// `12.5`, `3.` and `0.001`; but `0.125e-7` for the very small, and `0.125e30` where plain notation
/// would need padding that passes for digits.
impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(spelling) = &self.spelling {
            return f.write_str(spelling);
        }
        if self.is_zero() {
            return f.write_str("0.");
        }
        let (mantissa, exponent) = self.shown();
        let sign = if mantissa.is_negative() { "-" } else { "" };
        let digits = mantissa.magnitude().to_string();
        let length = digits.len() as i64;
        let point = exponent + length;
        let widest = self.precision.map_or(length.max(10), i64::from);
        let zeros = |count: i64| "0".repeat(count as usize);
        match point {
            -4..=0 => write!(f, "{sign}0.{}{digits}", zeros(-point)),
            _ if point < 0 || point > widest => write!(f, "{sign}0.{digits}e{point}"),
            _ if exponent >= 0 => write!(f, "{sign}{digits}{}.", zeros(exponent)),
            _ => {
                let (whole, fraction) = digits.split_at(point as usize);
                write!(f, "{sign}{whole}.{fraction}")
            }
        }
    }
}
