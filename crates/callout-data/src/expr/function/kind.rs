//! Functions that test and change a value's type.

use super::{Builtin, Call, pattern};
use crate::{Value, parse::to_boolean};

pub(super) const ALL: &[(&str, Builtin)] = &[
    ("isArray", |call| Ok(matches!(call.value(0), Value::List(_)).into())),
    ("isBoolean", |call| Ok(matches!(call.value(0), Value::Bool(_)).into())),
    ("isDate", |call| Ok(matches!(call.value(0), Value::Date(_)).into())),
    ("isNumber", |call| Ok(matches!(call.value(0), Value::Number(_)).into())),
    ("isObject", |call| Ok(matches!(call.value(0), Value::Object(_) | Value::List(_) | Value::Date(_)).into())),
    ("isRegExp", |call| Ok(pattern::parts(call.value(0)).is_some().into())),
    ("isString", |call| Ok(matches!(call.value(0), Value::Text(_)).into())),
    ("isValid", |call| Ok(call.value(0).is_valid().into())),
    ("toBoolean", |call| Ok(filled(call).map(to_boolean).into())),
    ("toDate", |call| Ok(filled(call).map(|value| value.to_time(call.zone())).into())),
    ("toNumber", |call| Ok(filled(call).map(Value::to_number).into())),
    ("toString", |call| Ok(filled(call).map(Value::to_text).into())),
    ("warn", last),
    ("info", last),
    ("debug", last),
];

/// Conversions give null for null and for the empty string.
fn filled<'a>(call: &'a Call) -> Option<&'a Value> {
    call.given(0).filter(|value| value.as_str() != Some(""))
}

fn last(call: &Call) -> callout_base::Result<Value> {
    Ok(call.arguments.last().cloned().into())
}
