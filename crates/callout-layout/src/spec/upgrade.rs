//! Rewrites Vega-Lite 4's selections as the parameters that replaced them.

use callout_base::Document;
use serde_json::{Map, Value, json};

use super::params::OPAQUE;

pub fn from_version_4(document: &Document) -> Document {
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
    }
    for (key, member) in members.iter_mut().filter(|(key, _)| !OPAQUE.contains(&key.as_str())) {
        upgrade(member, key);
    }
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
