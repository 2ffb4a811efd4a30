//! Edits to JSON values that cannot fail, whatever shape the value has.

use serde_json::{Map, Value};

/// `value` as an object. Anything else gives way to an empty one.
pub(crate) fn object(value: &mut Value) -> &mut Map<String, Value> {
    match value {
        Value::Object(map) => map,
        other => {
            *other = Value::Object(Map::new());
            object(other)
        }
    }
}

/// `value` as a list. Null is an empty one, and anything else a list of one.
pub(crate) fn list_mut(value: &mut Value) -> &mut Vec<Value> {
    match value {
        Value::Array(items) => items,
        other => {
            *other = Value::Array(Some(other.take()).filter(|item| !item.is_null()).into_iter().collect());
            list_mut(other)
        }
    }
}

/// The member `key`, made null if it is not there.
pub(crate) fn child<'a>(value: &'a mut Value, key: &str) -> &'a mut Value {
    object(value).entry(key).or_insert(Value::Null)
}

pub(crate) fn take(value: &mut Value, key: &str) -> Option<Value> {
    value.as_object_mut()?.shift_remove(key)
}

pub(crate) fn remove<'k>(value: &mut Value, keys: impl IntoIterator<Item = &'k str>) {
    for key in keys {
        take(value, key);
    }
}

/// Moves the members `keys` that `from` has to `to`.
pub(crate) fn transfer<'k>(from: &mut Value, to: &mut Value, keys: impl IntoIterator<Item = &'k str>) {
    for key in keys {
        if let Some(member) = take(from, key) {
            *child(to, key) = member;
        }
    }
}

/// The items of a value that may be one thing or a list of them.
pub(crate) fn items(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        Value::Null | Value::Bool(false) => &[],
        one => std::slice::from_ref(one),
    }
}

/// The items of a member that may be one thing or a list of them.
pub(crate) fn each_mut<'a>(value: &'a mut Value, key: &str) -> &'a mut [Value] {
    match value.get_mut(key) {
        Some(Value::Array(items)) => items,
        None | Some(Value::Null | Value::Bool(false)) => &mut [],
        Some(one) => std::slice::from_mut(one),
    }
}

/// Gives members new names, and keeps their order.
pub(crate) fn rename(value: &mut Value, new_name: impl Fn(&str) -> Option<String>) {
    if let Value::Object(map) = value {
        *map = std::mem::take(map).into_iter().map(|(key, member)| (new_name(&key).unwrap_or(key), member)).collect();
    }
}

pub(crate) fn swap_keys(value: &mut Value, pairs: &[(&str, &str)]) {
    rename(value, |key| {
        let other = |&(a, b): &(&str, &str)| (key == a).then(|| b.into()).or_else(|| (key == b).then(|| a.into()));
        pairs.iter().find_map(other)
    });
}

/// Writes `update` over `value`, member by member where both are objects.
pub(crate) fn merge(value: &mut Value, update: &Value) {
    match update {
        Value::Object(members) if value.is_object() => {
            members.iter().for_each(|(key, member)| merge(child(value, key), member));
        }
        _ => *value = update.clone(),
    }
}

/// Gives `value` the model's `key`, under whatever it has of its own.
pub(crate) fn inherit(value: &mut Value, model: &Value, key: &str) {
    if let Some(mut inherited) = model.get(key).cloned() {
        if let Some(own) = value.get(key) {
            merge(&mut inherited, own);
        }
        *child(value, key) = inherited;
    }
}

/// A number as an author would write it: with no ".0" and no trail of rounding error.
pub(crate) fn number(value: f64) -> Value {
    let tidy: f64 = format!("{value:.13e}").parse().unwrap_or(value);
    if tidy.fract() == 0.0 && tidy.abs() < 9e15 { (tidy as i64).into() } else { tidy.into() }
}
