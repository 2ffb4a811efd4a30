//! A number as text.

use std::fmt;

/// Displays a number as JavaScript does, so a huge or a tiny one has an exponent.
#[derive(Clone, Copy, Debug)]
pub struct Numeral(pub f64);

impl fmt::Display for Numeral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.0;
        match number.abs() {
            0.0 => f.write_str("0"),
            f64::INFINITY => f.write_str(if number > 0.0 { "Infinity" } else { "-Infinity" }),
            ..1e-6 => write!(f, "{number:e}"),
            1e21.. => f.write_str(&format!("{number:e}").replace('e', "e+")),
            _ => write!(f, "{number}"),
        }
    }
}
