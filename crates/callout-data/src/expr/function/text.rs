//! Functions of text. As in JavaScript, places and lengths count UTF-16 units.

use base64::{
    Engine,
    engine::general_purpose::{STANDARD, STANDARD_NO_PAD},
};
use callout_base::Result;

use super::{Builtin, Call};
use crate::{NumberFormat, Value, value::text_to_number};

pub(super) const ALL: &[(&str, Builtin)] = &[
    ("lower", |call| Ok(call.text(0).to_lowercase().into())),
    ("upper", |call| Ok(call.text(0).to_uppercase().into())),
    ("trim", |call| Ok(call.text(0).trim_matches(|end: char| end.is_whitespace() || end == '\u{feff}').into())),
    ("substring", |call| {
        let units = units(&call.text(0));
        let [a, b] = [call.number_or(1, 0.0), call.number_or(2, f64::INFINITY)].map(|at| units.len().min(at as usize));
        Ok(from_units(&units[a.min(b)..a.max(b)]))
    }),
    ("pad", pad),
    ("truncate", truncate),
    ("format", |call| {
        let format = NumberFormat::parse(&call.text_or(1, ""))?;
        if format.notation == crate::Notation::Verbatim {
            call.context.admit_bytes(call.value(0).weight().0.saturating_mul(8))?;
        }
        let value = if call.is_undefined(0) { &Value::Number(f64::NAN) } else { call.value(0) };
        Ok(format.format_value(value, call.env().number_locale()).into())
    }),
    ("parseFloat", |call| Ok(leading_number(call.text(0).trim_start()).into())),
    ("parseInt", |call| Ok(leading_integer(call.text(0).trim_start(), call.number_or(1, 0.0) as u32).into())),
    ("encodeURIComponent", |call| {
        let encode = |byte: u8| match byte.is_ascii_alphanumeric() || b"-_.!~*'()".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        Ok(call.text(0).bytes().map(encode).collect::<String>().into())
    }),
    ("btoa", |call| Ok(to_base64(&call.text(0)).into())),
    ("atob", |call| Ok(from_base64(&call.text(0)).into())),
];

pub(super) fn units(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

pub(super) fn from_units(units: &[u16]) -> Value {
    String::from_utf16_lossy(units).into()
}

/// How much of `amount` goes on the left, for the side that an argument names.
fn left_share(side: &str, amount: usize) -> usize {
    match side {
        "left" => amount,
        "center" => amount / 2,
        _ => 0,
    }
}

fn pad(call: &Call) -> Result<Value> {
    let text = call.text(0);
    let fill = call.given(2).filter(|fill| fill.is_truthy()).map_or(" ".into(), Value::to_text);
    let missing = (call.number(1) as usize).saturating_sub(text.encode_utf16().count());
    call.context.admit_bytes(missing.saturating_mul(fill.len()))?;
    let left = left_share(&call.text_or(3, ""), missing);
    Ok([&fill.repeat(left), &*text, &fill.repeat(missing - left)].concat().into())
}

fn truncate(call: &Call) -> Result<Value> {
    let (text, ellipsis, most) = (units(&call.text(0)), units(&call.text_or(3, "\u{2026}")), call.number(1) as usize);
    if text.len() <= most {
        return Ok(call.text(0).into());
    }
    let kept = most.saturating_sub(ellipsis.len());
    let from_end = left_share(&call.text_or(2, ""), kept);
    Ok(from_units(&[&text[..kept - from_end], &ellipsis, &text[text.len() - from_end..]].concat()))
}

fn leading_number(text: &str) -> f64 {
    const LONGEST: usize = 400;
    let length = text.bytes().take(LONGEST).take_while(|byte| b"0123456789+-.eEInfity".contains(byte)).count();
    (1..=length).rev().map(|length| text_to_number(&text[..length])).find(|number| !number.is_nan()).unwrap_or(f64::NAN)
}

fn leading_integer(text: &str, radix: u32) -> f64 {
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    let text = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (digits, radix) = match (text.strip_prefix("0x").or(text.strip_prefix("0X")), radix) {
        (Some(digits), 0 | 16) => (digits, 16),
        (_, 0) => (text, 10),
        (_, 2..=36) => (text, radix),
        _ => return f64::NAN,
    };
    let digits = digits.chars().map_while(|char| char.to_digit(radix)).map(f64::from);
    digits.reduce(|number, digit| number * f64::from(radix) + digit).map_or(f64::NAN, |size| sign * size)
}

/// As in a browser, each character stands for one byte.
fn to_base64(text: &str) -> Option<String> {
    let bytes = text.chars().map(|char| u8::try_from(char).ok()).collect::<Option<Vec<u8>>>()?;
    Some(STANDARD.encode(bytes))
}

fn from_base64(text: &str) -> Option<String> {
    Some(STANDARD_NO_PAD.decode(text.trim_end_matches('=')).ok()?.into_iter().map(char::from).collect())
}
