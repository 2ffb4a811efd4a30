//! Numbers with decimal commas, thousands separators and currency signs.

use super::{Subject, texts};
use crate::{Column, Env, value::text_to_number};

const POWERS_OF_TEN: [f64; 15] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
const CURRENCY_SIGNS: [char; 8] = ['$', '€', '£', '¥', '₹', '₩', '₽', '₺'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum DecimalMark {
    Point = b'.',
    Comma = b',',
}

impl DecimalMark {
    /// The mark of the number locale, if one was chosen.
    pub fn of_locale(env: &Env) -> Option<Self> {
        env.chosen_number_locale().map(|locale| if locale.decimal == "," { Self::Comma } else { Self::Point })
    }

    /// The mark that `text` must have, if it is a number with one of them only.
    pub fn shown_by(text: &str) -> Option<Self> {
        match (lenient(text, Self::Point), lenient(text, Self::Comma)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }

    /// The mark that most of the first telling `texts` show.
    pub fn most_shown<'a>(texts: impl Iterator<Item = &'a str>) -> Option<Self> {
        let lead: i64 =
            texts.filter_map(Self::shown_by).take(1000).map(|mark| if mark == Self::Point { 1 } else { -1 }).sum();
        (lead != 0).then_some(if lead > 0 { Self::Point } else { Self::Comma })
    }
}

/// A number as JavaScript reads it, but not the empty string.
#[inline]
pub(crate) fn plain(text: &str) -> Option<f64> {
    short_decimal(text.as_bytes(), b'.')
        .or_else(|| Some(text_to_number(text)).filter(|n| !n.is_nan() && !text.trim().is_empty()))
}

/// A number that has no mark but `mark`, and so needs no look at the rest of its column.
#[inline]
pub(crate) fn plain_with(text: &str, mark: DecimalMark) -> Option<f64> {
    match mark {
        DecimalMark::Point => plain(text),
        DecimalMark::Comma if text.contains('.') => None,
        DecimalMark::Comma => short_decimal(text.as_bytes(), b',').or_else(|| plain(&text.replace(',', "."))),
    }
}

/// Up to 15 digits and a power of ten are both exact, so their quotient is rightly rounded.
#[inline]
fn short_decimal(text: &[u8], mark: u8) -> Option<f64> {
    let negative = *text.first()? == b'-';
    let digits = &text[usize::from(negative)..];
    if digits.len() > POWERS_OF_TEN.len() || !digits.last()?.is_ascii_digit() {
        return None;
    }
    let (mut mantissa, mut decimals) = (0, 0);
    for (index, byte) in digits.iter().enumerate() {
        match byte.wrapping_sub(b'0') {
            digit @ 0..=9 => mantissa = mantissa * 10 + i64::from(digit),
            _ if *byte == mark && decimals == 0 => decimals = digits.len() - 1 - index,
            _ => return None,
        }
    }
    Some(f64::from_bits((mantissa as f64 / POWERS_OF_TEN[decimals]).to_bits() | u64::from(negative) << 63))
}

/// A number as a spreadsheet may show it: `1.234,5`, `1 234`, `$1,200`, `(300)`, `−4`, `4-`.
pub(crate) fn lenient(text: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, thousands) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    if let Some(number) = plain_with(text, mark) {
        return Some(number);
    }
    if text.contains(is_full_width) {
        let narrow = |char| if is_full_width(char) { char::from((u32::from(char) - 0xfee0) as u8) } else { char };
        return lenient(&text.chars().map(narrow).collect::<String>(), mark);
    }
    fn bare(text: &str) -> &str {
        text.trim_matches(|char: char| char.is_whitespace() || CURRENCY_SIGNS.contains(&char))
    }
    let text = bare(text);
    let owed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let negative = owed.or_else(|| text.strip_prefix(['-', '−', '–'])).or_else(|| text.strip_suffix('-'));
    let size = bare(negative.unwrap_or_else(|| text.strip_prefix('+').unwrap_or(text)));
    let sign = if negative.is_some() { -1.0 } else { 1.0 };
    if ["inf", "infinity", "∞"].iter().any(|word| size.eq_ignore_ascii_case(word)) {
        return Some(sign * f64::INFINITY);
    }
    let (whole, fraction) = size.split_once(decimal).unwrap_or((size, ""));
    let groups: Vec<&str> = whole.split([thousands, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']).collect();
    let well_grouped = match &groups[..] {
        // India sets groups of two before the last three digits.
        [first, middle @ .., last] => {
            let even =
                [2, 3].iter().any(|size| first.len() <= *size && middle.iter().all(|group| group.len() == *size));
            even && last.len() == 3 && first.starts_with(|digit| matches!(digit, '1'..='9'))
        }
        _ => true,
    };
    let digits = groups.concat();
    let sound = well_grouped && digits.bytes().all(|byte| byte.is_ascii_digit());
    format!("{digits}.{fraction}").parse::<f64>().ok().filter(|_| sound).map(|size| sign * size)
}

/// East Asian text has a wide twin of each ASCII character.
fn is_full_width(char: char) -> bool {
    ('\u{ff01}'..='\u{ff5e}').contains(&char)
}

/// The column's own values decide, or else the locale, or else the rest of the file.
pub(super) fn choose_mark(column: &Column, subject: &Subject) -> DecimalMark {
    let shown = DecimalMark::most_shown(texts(column).map(|(_, text)| text));
    let locale = DecimalMark::of_locale(subject.env);
    // A locale is often chosen only for the labels, so it does not overrule a number that Vega reads.
    let vega_reads_all = || texts(column).all(|(_, text)| !text.contains(','));
    let by_locale = locale.filter(|_| subject.likely_mark == DecimalMark::Comma || !vega_reads_all());
    if let Some(mark) = shown.or(subject.decimal_mark).or(by_locale) {
        return mark;
    }
    let mark = if vega_reads_all() { DecimalMark::Point } else { subject.likely_mark };
    let readings = |text| Some((lenient(text, DecimalMark::Point)?, lenient(text, DecimalMark::Comma)?));
    let doubtful = texts(column).find(|(_, text)| readings(text).is_some_and(|(point, comma)| point != comma));
    if let Some((row, text)) =
        doubtful.filter(|(_, text)| text.contains(',') || subject.likely_mark == DecimalMark::Comma)
    {
        let (field, table, place, number) = (subject.field, subject.table, subject.place(row), lenient(text, mark));
        subject.warn(
            format!(
                "\"{text}\" {place} of {table} has two readings; \"{field}\" was read so that it is {}",
                crate::Value::from(number)
            ),
            "the number locale's decimal mark decides: set --format-locale or config.locale.number".into(),
        );
    }
    mark
}
