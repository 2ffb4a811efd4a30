//! Functions that take a regular expression. One is held as an object with `source` and `flags`.

use std::{rc::Rc, sync::Arc};

use callout_base::Result;
use regex_lite::{Captures, Regex};

use super::{Builtin, Call};
use crate::{Value, value::OWN_TEXT};

pub(super) const ALL: &[(&str, Builtin)] = &[
    ("regexp", |call| {
        let (source, flags) = parts(call.value(0)).unwrap_or_else(|| (call.text(0), call.text_or(1, "")));
        call.context.regex(source.clone(), flags.clone())?;
        let text = format!("/{source}/{flags}");
        Ok(Value::object([("source", source.into()), ("flags", flags.into()), (OWN_TEXT, text.into())]))
    }),
    ("test", |call| {
        let (source, flags) = parts(call.value(0)).unwrap_or_else(|| (call.text(0), "".into()));
        Ok(call.context.regex(source, flags)?.is_match(&call.text(1)).into())
    }),
    ("replace", replace),
    ("split", split),
];

/// The source and the flags, if `value` is a regular expression.
pub(super) fn parts(value: &Value) -> Option<(Arc<str>, Arc<str>)> {
    value.own_text()?;
    Some((value.member("source")?.to_text(), value.member("flags")?.to_text()))
}

/// The second argument as a pattern, and whether it is global. Text matches only itself.
fn pattern(call: &Call) -> Result<(Rc<Regex>, bool)> {
    let (source, flags) = parts(call.value(1)).unwrap_or_else(|| (regex_lite::escape(&call.text(1)).into(), "".into()));
    Ok((call.context.regex(source, flags.clone())?, flags.contains('g')))
}

fn replace(call: &Call) -> Result<Value> {
    let (text, template, (regex, global)) = (call.text(0), call.text(2), pattern(call)?);
    let (mut result, mut copied) = (String::new(), 0);
    for captures in regex.captures_iter(&text).take(if global { usize::MAX } else { 1 }) {
        let Some(found) = captures.get(0) else { continue };
        result.push_str(&text[copied..found.start()]);
        copied = found.end();
        let mut rest = &*template;
        while !rest.is_empty() {
            let (piece, length) = next_piece(rest, &captures);
            result.push_str(piece);
            call.context.admit_bytes(result.len())?;
            rest = &rest[length..];
        }
    }
    Ok((result + &text[copied..]).into())
}

/// What the start of a replacement stands for, and how many bytes of it that took.
fn next_piece<'a>(template: &'a str, captures: &Captures<'a>) -> (&'a str, usize) {
    let group = |index: usize| captures.get(index).map_or("", |group| group.as_str());
    match template.as_bytes() {
        [b'$', b'$', ..] => ("$", 2),
        [b'$', b'&', ..] => (group(0), 2),
        [b'$', digit @ b'1'..=b'9', ..] if usize::from(digit - b'0') < captures.len() => {
            (group((digit - b'0').into()), 2)
        }
        [b'$', ..] => ("$", 1),
        _ => {
            let length = template.find('$').unwrap_or(template.len());
            (&template[..length], length)
        }
    }
}

fn split(call: &Call) -> Result<Value> {
    let (text, most) = (call.text(0), call.number_or(2, f64::INFINITY) as usize);
    let collect = |pieces: &mut dyn Iterator<Item = &str>| {
        pieces
            .take(most)
            .enumerate()
            .map(|(count, piece)| call.admit_items(count).map(|()| Value::from(piece)))
            .collect()
    };
    match call.given(1) {
        None => collect(&mut std::iter::once(&*text)),
        Some(Value::Text(separator)) if separator.is_empty() => collect(&mut text.split_inclusive(|_| true)),
        Some(Value::Text(separator)) => collect(&mut text.split(&**separator)),
        Some(_) => collect(&mut pattern(call)?.0.split(&text)),
    }
}
