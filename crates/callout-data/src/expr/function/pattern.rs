//! Functions that take a regular expression. One is held as an object with `source` and `flags`.

use std::{rc::Rc, sync::Arc};

use callout_base::Result;

use super::{Builtin, Call};
use crate::{
    Value,
    expr::regex::{Found, Regex},
    value::OWN_TEXT,
};

pub(super) const ALL: &[(&str, Builtin)] = &[
    ("regexp", |call| {
        let (source, flags) = parts(call.value(0)).unwrap_or_else(|| (call.text(0), call.text_or(1, "")));
        call.context.regex(source.clone(), flags.clone())?;
        let text = format!("/{source}/{flags}");
        Ok(Value::object([("source", source.into()), ("flags", flags.into()), (OWN_TEXT, text.into())]))
    }),
    ("test", |call| {
        let (source, flags) = parts(call.value(0)).unwrap_or_else(|| (call.text(0), "".into()));
        Ok(call.context.regex(source, flags)?.find(&call.text(1), 0)?.is_some().into())
    }),
    ("replace", replace),
    ("split", split),
];

/// The source and the flags, if `value` is a regular expression.
pub(super) fn parts(value: &Value) -> Option<(Arc<str>, Arc<str>)> {
    value.own_text()?;
    Some((value.member("source")?.to_text(), value.member("flags")?.to_text()))
}

/// The second argument, if it is a regular expression, and whether it is global.
fn pattern(call: &Call) -> Result<Option<(Rc<Regex>, bool)>> {
    let Some((source, flags)) = parts(call.value(1)) else { return Ok(None) };
    Ok(Some((call.context.regex(source, flags.clone())?, flags.contains('g'))))
}

/// Where the character at `place` ends. Past the end of `text` there is none.
fn step_over(text: &str, place: usize) -> Option<usize> {
    text[place..].chars().next().map(|character| place + character.len_utf8())
}

fn replace(call: &Call) -> Result<Value> {
    let text = call.text(0);
    let template = call.text(2);
    let (regex, is_global) = pattern(call)?.map_or((None, false), |(regex, is_global)| (Some(regex), is_global));
    let find = |from| match &regex {
        Some(regex) => regex.find(&text, from),
        None => {
            let wanted = call.text(1);
            Ok(text.find(&*wanted).map(|start| Found { whole: start..start + wanted.len(), groups: Vec::new() }))
        }
    };
    let mut result = String::new();
    let mut copied = 0;
    let mut from = Some(0);
    while let Some(found) = from.map(find).transpose()?.flatten() {
        result.push_str(&text[copied..found.whole.start]);
        call.context.admit_bytes(result.len())?;
        copied = found.whole.end;
        let mut rest = &*template;
        while !rest.is_empty() {
            let (piece, length) = next_piece(rest, &text, &found, regex.as_deref());
            result.push_str(piece);
            call.context.admit_bytes(result.len())?;
            rest = &rest[length..];
        }
        from = if found.whole.is_empty() { step_over(&text, copied) } else { Some(copied) }.filter(|_| is_global);
    }
    Ok((result + &text[copied..]).into())
}

/// What the start of a replacement stands for, and how many bytes of it that took.
fn next_piece<'a>(template: &'a str, text: &'a str, found: &Found, regex: Option<&Regex>) -> (&'a str, usize) {
    let group = |index: usize| found.groups[index].clone().map_or("", |range| &text[range]);
    let numbered = |digits: usize| {
        let number = template.get(1..=digits).filter(|number| !number.starts_with('+'))?.parse::<usize>().ok()?;
        (1..=found.groups.len()).contains(&number).then(|| (group(number - 1), digits + 1))
    };
    let named = || {
        let regex = regex.filter(|regex| regex.has_names())?;
        let (name, _) = template.strip_prefix("$<")?.split_once('>')?;
        Some((regex.group_named(name).map_or("", group), name.len() + 3))
    };
    match template.as_bytes() {
        [b'$', b'$', ..] => ("$", 2),
        [b'$', b'&', ..] => (&text[found.whole.clone()], 2),
        [b'$', b'`', ..] => (&text[..found.whole.start], 2),
        [b'$', b'\'', ..] => (&text[found.whole.end..], 2),
        [b'$', ..] => numbered(2).or_else(|| numbered(1)).or_else(named).unwrap_or(("$", 1)),
        _ => {
            let length = template.find('$').unwrap_or(template.len());
            (&template[..length], length)
        }
    }
}

fn split(call: &Call) -> Result<Value> {
    let text = call.text(0);
    let most = call.number_or(2, f64::INFINITY) as usize;
    if let Some((regex, _)) = pattern(call)? {
        return Ok(split_at_matches(call, &text, &regex)?.into_iter().take(most).collect());
    }
    let collect = |pieces: &mut dyn Iterator<Item = &str>| {
        pieces
            .take(most)
            .enumerate()
            .map(|(count, piece)| call.admit_items(count).map(|()| Value::from(piece)))
            .collect()
    };
    match call.given(1).map(Value::to_text) {
        None => collect(&mut std::iter::once(&*text)),
        Some(separator) if separator.is_empty() => collect(&mut text.split_inclusive(|_| true)),
        Some(separator) => collect(&mut text.split(&*separator)),
    }
}

/// What the groups of a match hold stands between the pieces. An empty match cuts at neither end of a piece.
fn split_at_matches(call: &Call, text: &str, regex: &Regex) -> Result<Vec<Value>> {
    if text.is_empty() && regex.find(text, 0)?.is_some() {
        return Ok(Vec::new());
    }
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut from = 0;
    while let Some(found) = regex.find(text, from)?.filter(|found| found.whole.start < text.len()) {
        if found.whole.end == start {
            from = step_over(text, from).unwrap_or(text.len());
            continue;
        }
        pieces.push(text[start..found.whole.start].into());
        pieces.extend(found.groups.into_iter().map(|group| Value::from(group.map(|range| &text[range]))));
        call.admit_items(pieces.len())?;
        start = found.whole.end;
        from = start;
    }
    pieces.push(text[start..].into());
    Ok(pieces)
}
