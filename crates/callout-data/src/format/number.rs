//! d3's number formats.

use callout_base::{Diagnostic, Result};

use super::{
    NumberLocale,
    digits::{Digits, fixed, trim_zeros},
};
use crate::Value;

const SI_PREFIXES: [&str; 17] = ["y", "z", "a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P", "E", "Z", "Y"];
const WIDEST: usize = 1000;

/// How a number's digits are written: the letter that ends a format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Notation {
    /// No letter: as `General`, without trailing zeros.
    #[default]
    Auto,
    /// `e`
    Exponent,
    /// `f`
    Fixed,
    /// `g`: significant digits, with an exponent where they do not reach the point.
    General,
    /// `r`: significant digits.
    Rounded,
    /// `s`: significant digits and an SI prefix.
    Si,
    /// `%`
    Percent,
    /// `p`: a percentage in significant digits.
    RoundedPercent,
    /// `d`
    Integer,
    /// `b`
    Binary,
    /// `o`
    Octal,
    /// `x`
    Hex,
    /// `X`
    UpperHex,
    /// `c`: the value as it is.
    Verbatim,
}

/// A d3 number format: `[[fill]align][sign][symbol][0][width][,][.precision][~][type]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NumberFormat {
    /// How the digits are written.
    pub notation: Notation,
    /// Digits after the point, or significant digits, as the notation has it.
    pub precision: Option<usize>,
    /// Whether thousands are separated.
    pub grouped: bool,
    /// Whether trailing zeros are dropped.
    pub trim: bool,
    fill: char,
    align: char,
    sign: char,
    symbol: Option<char>,
    width: usize,
    /// The power of 1000 of an SI prefix that every number gets.
    prefix: Option<i32>,
}

/// The format of the empty specifier.
impl Default for NumberFormat {
    fn default() -> Self {
        Self {
            notation: Notation::Auto,
            precision: None,
            grouped: false,
            trim: false,
            fill: ' ',
            align: '>',
            sign: '-',
            symbol: None,
            width: 0,
            prefix: None,
        }
    }
}

impl NumberFormat {
    /// Reads a specifier such as `$,.2f`.
    pub fn parse(specifier: &str) -> Result<Self> {
        Self::read(specifier).ok_or_else(|| {
            let help = match specifier.len() > 1 && specifier.starts_with('%') {
                true => "that is a time format, and this value is not temporal",
                false => "write a d3 format, such as \",.2f\", \".0%\" or \"~s\"",
            };
            Diagnostic::spec(format!("invalid number format \"{specifier:.60}\"")).with_help(help)
        })
    }

    fn read(mut rest: &str) -> Option<Self> {
        fn one_of(rest: &mut &str, choices: &str) -> Option<char> {
            let first = rest.chars().next().filter(|first| choices.contains(*first))?;
            *rest = &rest[1..];
            Some(first)
        }
        fn whole(rest: &mut &str) -> Option<usize> {
            let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
            *rest = after;
            (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
        }
        let mut format = Self::default();
        let mut chars = rest.chars();
        if let (Some(fill), Some('<' | '>' | '=' | '^')) = (chars.next(), chars.next()) {
            format.fill = fill;
            rest = &rest[fill.len_utf8()..];
        }
        format.align = one_of(&mut rest, "<>=^").unwrap_or('>');
        format.sign = one_of(&mut rest, "+-( ").unwrap_or('-');
        format.symbol = one_of(&mut rest, "$#");
        if one_of(&mut rest, "0").is_some() {
            (format.fill, format.align) = ('0', '=');
        }
        format.width = Some(whole(&mut rest).unwrap_or(0)).filter(|width| *width <= WIDEST)?;
        format.grouped = one_of(&mut rest, ",").is_some();
        if one_of(&mut rest, ".").is_some() {
            format.precision = Some(whole(&mut rest)?.min(21));
        }
        format.trim = one_of(&mut rest, "~").is_some();
        format.grouped |= rest == "n";
        format.notation = match rest.as_bytes() {
            b"e" => Notation::Exponent,
            b"f" => Notation::Fixed,
            b"g" | b"n" => Notation::General,
            b"r" => Notation::Rounded,
            b"s" => Notation::Si,
            b"%" => Notation::Percent,
            b"p" => Notation::RoundedPercent,
            b"d" => Notation::Integer,
            b"b" => Notation::Binary,
            b"o" => Notation::Octal,
            b"x" => Notation::Hex,
            b"X" => Notation::UpperHex,
            b"c" => Notation::Verbatim,
            [] | [b'a'..=b'z' | b'A'..=b'Z'] => Notation::Auto,
            _ => return None,
        };
        Some(format)
    }

    /// Vega's format for log ticks and listed values: without a precision, up to 12 digits and no trailing zeros.
    /// The empty specifier separates thousands.
    #[must_use]
    pub fn auto(mut self) -> Self {
        self.grouped |= self == Self::default();
        if self.precision.is_none() {
            self.trim = true;
            self.precision = Some(match self.notation {
                Notation::Percent => 10,
                Notation::Exponent => 11,
                _ => 12,
            });
        }
        self
    }

    /// Vega's format for ticks that are `step` apart and reach `largest`. No specifier means `,f`.
    pub fn for_ticks(specifier: Option<&str>, step: f64, largest: f64) -> Result<Self> {
        Ok(Self::parse(specifier.unwrap_or(",f"))?.fit_to_ticks(step, largest))
    }

    /// Without a precision, takes the least that tells apart ticks that are `step` apart and reach `largest`.
    #[must_use]
    pub fn fit_to_ticks(mut self, step: f64, largest: f64) -> Self {
        if self.precision.is_some() {
            return self;
        }
        let (step, largest) = (step.abs(), largest.abs());
        let significant = || Some((exponent(largest - step)? - exponent(step)?).max(0) + 1);
        let precision = match self.notation {
            Notation::Si => {
                self = self.with_prefix_of(largest);
                exponent(largest).and(self.prefix).zip(exponent(step)).map(|(prefix, step)| 3 * prefix - step)
            }
            Notation::Auto | Notation::General | Notation::Rounded | Notation::RoundedPercent => significant(),
            Notation::Exponent => significant().map(|digits| digits - 1),
            Notation::Fixed => exponent(step).map(|step| -step),
            Notation::Percent => exponent(step).map(|step| -step - 2),
            _ => None,
        };
        Self { precision: precision.map(|digits| digits.max(0) as usize), ..self }
    }

    /// Without a precision, takes what a reader wants of `number`: three digits, and no trailing zeros. A whole part or
    /// a short fraction is not cut. The empty specifier stays as it is.
    #[must_use]
    pub fn fit_to_number(self, number: f64) -> Self {
        if self.precision.is_some() || self == Self::default() {
            return self;
        }
        let magnitude = exponent(number).unwrap_or(0);
        let is_short = number.to_string().split_once('.').is_none_or(|(_, fraction)| fraction.len() <= 3);
        let precision = match self.notation {
            Notation::Si | Notation::Rounded | Notation::RoundedPercent => 3,
            Notation::Exponent => 2,
            Notation::Percent => -magnitude,
            Notation::Fixed if is_short => 3,
            Notation::Fixed => 2 - magnitude,
            Notation::Auto | Notation::General if is_short => 12,
            Notation::Auto | Notation::General => (magnitude + 1).clamp(3, 12),
            _ => return self,
        };
        Self { precision: Some(precision.clamp(0, 20) as usize), trim: true, ..self }
    }

    /// Writes every number in fixed notation with the SI prefix that suits `reference`.
    #[must_use]
    pub(crate) fn with_prefix_of(self, reference: f64) -> Self {
        let prefix = exponent(reference).unwrap_or(0).div_euclid(3).clamp(-8, 8);
        Self { notation: Notation::Fixed, prefix: Some(prefix), ..self }
    }

    /// Writes `number`.
    pub fn format(&self, number: f64, locale: &NumberLocale) -> String {
        if self.notation == Notation::Verbatim {
            return self.format_value(&number.into(), locale);
        }
        let number = self.prefix.map_or(number, |prefix| number * libm::pow(10.0, f64::from(-3 * prefix)));
        let (mut digits, si_prefix) = match number.abs() {
            f64::INFINITY => ((if self.notation == Notation::Integer { "∞" } else { "Infinity" }).to_owned(), 0),
            size if size.is_nan() => (locale.nan.clone(), 0),
            size => self.digits(size),
        };
        if number.is_finite() && (self.trim || self.notation == Notation::Auto) {
            trim_zeros(&mut digits);
        }
        let shows_zero = digits.parse() == Ok(0.0);
        let negative = number.is_sign_negative() && !number.is_nan() && (!shows_zero || self.sign == '+');
        let (sign, closing) = match (negative, self.sign) {
            (true, '(') => ("(", ")"),
            (true, _) => (&*locale.minus, ""),
            (false, '+') => ("+", ""),
            (false, ' ') => (" ", ""),
            (false, _) => ("", ""),
        };
        let whole_length = match self.radix_mark() {
            Some(_) => digits.len(),
            None => digits.bytes().take_while(u8::is_ascii_digit).count(),
        };
        let (whole, rest) = digits.split_at(whole_length);
        let rest = rest.strip_prefix('.').map_or_else(|| rest.to_owned(), |fraction| locale.decimal.clone() + fraction);
        let (before, after) = self.symbols(locale);
        let prefix = |power: i32| SI_PREFIXES[(power + 8) as usize];
        let tail = [&rest, prefix(si_prefix), after, closing].concat();
        self.assemble(&[sign, before].concat(), whole, &tail, locale) + prefix(self.prefix.unwrap_or(0))
    }

    /// Writes any value, as Vega's `format` function does: text is taken as a number, and null is `null`.
    pub fn format_value(&self, value: &Value, locale: &NumberLocale) -> String {
        match value {
            Value::Null => "null".into(),
            _ if self.notation == Notation::Verbatim => {
                let (before, after) = self.symbols(locale);
                self.assemble(before, "", &format!("{value}{after}"), locale)
            }
            _ => self.format(value.to_number(), locale),
        }
    }

    /// The digits of a finite number that is not negative, and the power of 1000 that an SI prefix stands for.
    fn digits(&self, size: f64) -> (String, i32) {
        let precision = self.precision.unwrap_or(if self.notation == Notation::Auto { 12 } else { 6 });
        let (decimals, significant) = (precision.min(20), precision.clamp(1, 21));
        let rounded = |size: f64| if size == 0.0 { "0".into() } else { Digits::rounded(size, significant).plain() };
        let whole = size.round();
        let text = match self.notation {
            Notation::Exponent => Digits::rounded(size, decimals + 1).scientific(),
            Notation::Fixed => fixed(size, decimals),
            Notation::Percent => fixed((size * 100.0).min(f64::MAX), decimals),
            Notation::Auto | Notation::General | Notation::Verbatim => {
                let digits = Digits::rounded(size, significant);
                if (-6..significant as i32).contains(&digits.exponent) { digits.plain() } else { digits.scientific() }
            }
            Notation::Rounded => rounded(size),
            Notation::RoundedPercent => rounded((size * 100.0).min(f64::MAX)),
            Notation::Si => {
                let mut digits = Digits::rounded(size, significant);
                let power = digits.exponent.div_euclid(3).clamp(-8, 8);
                digits.exponent -= 3 * power;
                let text = match digits.exponent < 0 {
                    true => fixed(size * 1e24, significant - 1),
                    false => digits.plain(),
                };
                return (text, power);
            }
            Notation::Integer => Digits::shortest(whole).plain(),
            Notation::Binary => format!("{:b}", whole as u128),
            Notation::Octal => format!("{:o}", whole as u128),
            Notation::Hex => format!("{:x}", whole as u128),
            Notation::UpperHex => format!("{:X}", whole as u128),
        };
        (text, 0)
    }

    fn radix_mark(&self) -> Option<&'static str> {
        match self.notation {
            Notation::Binary => Some("0b"),
            Notation::Octal => Some("0o"),
            Notation::Hex | Notation::UpperHex => Some("0x"),
            _ => None,
        }
    }

    fn symbols<'a>(&self, locale: &'a NumberLocale) -> (&'a str, &'a str) {
        match (self.symbol, self.notation) {
            (Some('$'), _) => (&locale.currency[0], &locale.currency[1]),
            (_, Notation::Percent | Notation::RoundedPercent) => ("", &locale.percent),
            (Some(_), _) => (self.radix_mark().unwrap_or(""), ""),
            (None, _) => ("", ""),
        }
    }

    /// Groups the whole digits, pads to the width, and puts in the locale's numerals.
    fn assemble(&self, head: &str, whole: &str, tail: &str, locale: &NumberLocale) -> String {
        let is_one_group = !self.grouped || locale.grouping.first().is_none_or(|size| whole.len() <= *size);
        if self.width == 0 && is_one_group && locale.numerals.is_none() {
            return [head, whole, tail].concat();
        }
        let length = |text: &str| text.chars().count();
        let room = self.width.saturating_sub(length(head) + length(tail));
        let zero_filled = self.fill == '0' && self.align == '=';
        let whole = match (self.grouped, zero_filled && room > whole.len()) {
            (false, _) => whole.to_owned(),
            (true, false) => group(whole, usize::MAX, locale),
            (true, true) => group(&format!("{whole:0>room$}"), self.width - length(tail), locale),
        };
        let padding = room.saturating_sub(length(&whole));
        let fill = |count: usize| self.fill.to_string().repeat(count);
        let text = match self.align {
            '<' => [head, &whole, tail, &fill(padding)].concat(),
            '=' => [head, &fill(padding), &whole, tail].concat(),
            '^' => [&fill(padding / 2), head, &whole, tail, &fill(padding - padding / 2)].concat(),
            _ => [&fill(padding), head, &whole, tail].concat(),
        };
        let Some(numerals) = &locale.numerals else { return text };
        let numeral = |char: char| char.to_digit(10).map_or(char.to_string(), |d| numerals[d as usize].clone());
        text.chars().map(numeral).collect()
    }
}

/// Separates groups of digits from the right, and stops when `width` is filled.
fn group(digits: &str, width: usize, locale: &NumberLocale) -> String {
    if locale.grouping.is_empty() || locale.grouping.contains(&0) {
        return digits.to_owned();
    }
    let (mut groups, mut rest, mut used) = (Vec::new(), digits, 0);
    for &size in locale.grouping.iter().cycle() {
        if rest.is_empty() || used > width {
            break;
        }
        let size = size.min((width - used).max(1)).min(rest.len());
        let (before, group) = rest.split_at(rest.len() - size);
        groups.push(group);
        (rest, used) = (before, used + size + 1);
    }
    groups.reverse();
    groups.join(&locale.thousands)
}

fn exponent(number: f64) -> Option<i32> {
    (number.is_finite() && number != 0.0).then(|| Digits::shortest(number.abs()).exponent)
}
