//! Decimal digits, rounded as JavaScript rounds them.

/// The significant digits of a positive number, and the power of ten of the first.
pub(super) struct Digits {
    pub digits: String,
    pub exponent: i32,
}

impl Digits {
    /// The fewest digits that give `number` back.
    pub fn shortest(number: f64) -> Self {
        // Most numbers in a chart have few decimals, and an integer is written many times faster.
        let exact = |scale: f64| as_whole((number * scale).round()).filter(|whole| f64::from(*whole) / scale == number);
        let scaled =
            [1.0, 1e2, 1e4].into_iter().zip([0, 2, 4]).find_map(|(scale, decimals)| Some((exact(scale)?, decimals)));
        let Some((whole @ 1.., decimals)) = scaled else { return Self::split(&format!("{number:e}")) };
        let mut digits = whole.to_string();
        let exponent = digits.len() as i32 - 1 - decimals;
        digits.truncate(digits.trim_end_matches('0').len());
        Self { digits, exponent }
    }

    pub fn rounded(number: f64, count: usize) -> Self {
        let decimals = count.max(1) - 1;
        let mut shortest = Self::shortest(number);
        // Any 15 digits survive as a float, so a number with fewer needs no rounding, which is slow.
        if shortest.digits.len() <= count && count <= f64::DIGITS as usize && number.is_normal() {
            shortest.digits.extend(std::iter::repeat_n('0', count - shortest.digits.len()));
            return shortest;
        }
        let number = break_tie(number, decimals as i32 - shortest.exponent);
        Self::split(&format!("{number:.decimals$e}"))
    }

    fn split(scientific: &str) -> Self {
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or((scientific, "0"));
        Self { digits: mantissa.replace('.', ""), exponent: exponent.parse().unwrap_or(0) }
    }

    /// Without an exponent: `0.0012`, `1200`.
    pub fn plain(&self) -> String {
        let (digits, whole) = (&self.digits, self.exponent + 1);
        match usize::try_from(whole) {
            Ok(0) | Err(_) => format!("0.{}{digits}", "0".repeat(whole.unsigned_abs() as usize)),
            Ok(whole) if whole >= digits.len() => format!("{digits:0<whole$}"),
            Ok(whole) => [&digits[..whole], ".", &digits[whole..]].concat(),
        }
    }

    /// With an exponent: `1.2e+3`.
    pub fn scientific(&self) -> String {
        let (first, rest) = self.digits.split_at(1);
        format!("{first}{}{rest}e{:+}", if rest.is_empty() { "" } else { "." }, self.exponent)
    }
}

/// JavaScript's `toFixed`, for a number that is not negative.
pub(super) fn fixed(number: f64, decimals: usize) -> String {
    match as_whole(number) {
        Some(whole) if decimals == 0 => whole.to_string(),
        _ if number < 1e21 => format!("{:.decimals$}", break_tie(number, decimals as i32)),
        _ => Digits::shortest(number).scientific(),
    }
}

/// A small whole number as an integer, which is written many times faster.
fn as_whole(number: f64) -> Option<u32> {
    let whole = number as u32;
    (f64::from(whole) == number).then_some(whole)
}

/// Rust rounds a number that lies exactly halfway to even, and JavaScript rounds it up.
fn break_tie(number: f64, decimals: i32) -> f64 {
    let halfway = if decimals >= 0 {
        libm::scalbn(number, decimals + 1) % 2.0 == 1.0
    } else {
        let unit = libm::pow(10.0, f64::from(-decimals));
        number % unit == unit / 2.0
    };
    if halfway { number.next_up() } else { number }
}

/// Drops the zeros at the end of the fraction, and the point if nothing is left after it.
pub(super) fn trim_zeros(text: &mut String) {
    let Some(point) = text.find('.') else { return };
    let end = text.find('e').unwrap_or(text.len());
    let kept = text[point..end].trim_end_matches('0').trim_end_matches('.').len();
    text.replace_range(point + kept..end, "");
}
