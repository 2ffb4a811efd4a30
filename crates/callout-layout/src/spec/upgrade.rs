//! Rewrites older spellings: version 4's selections, and label text that is given as raw Vega.

use callout_base::Document;
use serde_json::{Map, Value, json};

use super::params::OPAQUE;

pub fn older_spellings(document: &Document) -> Document {
    let mut root = document.root.clone();
    upgrade(&mut root, "");
    document.with_root(root)
}

/// `key` is what `json`'s parent calls it.
fn upgrade(json: &mut Value, key: &str) {
    let members = match json {
        Value::Array(items) => return items.iter_mut().for_each(|item| upgrade(item, key)),
        Value::Object(members) => members,
        _ => return,
    };
    if members.contains_key("mark") && members.get("selection").is_some_and(Value::is_object) {
        let selections = members.shift_remove("selection");
        if let (Some(Value::Object(selections)), Value::Array(params)) =
            (selections, members.entry("params").or_insert(json!([])))
        {
            params.extend(selections.into_iter().map(|(name, selection)| param(name, selection)));
        }
    } else if matches!(key, "domain" | "extent")
        && let Some(name) = members.shift_remove("selection")
    {
        members.insert("param".into(), name);
    } else if matches!(key, "axis" | "legend")
        && let Some(text) = members.get("encode").and_then(label_text)
    {
        members.shift_remove("encode");
        members.insert("labelExpr".into(), text);
    }
    for (key, member) in members.iter_mut().filter(|(key, _)| !OPAQUE.contains(&key.as_str())) {
        upgrade(member, key);
    }
}

/// The expression of a guide's `encode`, if all that it sets is the labels' text.
fn label_text(encode: &Value) -> Option<Value> {
    let text = encode.pointer("/labels/update/text/signal")?;
    (*encode == json!({"labels": {"update": {"text": {"signal": text}}}})).then(|| text.clone())
}

fn param(name: String, mut selection: Value) -> Value {
    let mut param = Map::from_iter([("name".to_owned(), name.into())]);
    if let Value::Object(members) = &mut selection {
        for (old, new) in [("init", "value"), ("bind", "bind")] {
            param.extend(members.shift_remove(old).map(|value| (new.to_owned(), value)));
        }
        if members.get("type").is_some_and(|kind| kind == "single" || kind == "multi") {
            members.insert("type".into(), "point".into());
        }
    }
    param.insert("select".into(), selection);
    param.into()
}
