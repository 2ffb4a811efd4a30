//! Variable parameters, and the `{"expr": ...}` properties that depend on nothing else.

use callout_base::{Document, Node, Read, Result};
use callout_data::{Env, Expr, Value};
use serde_json::Value as Json;

use super::DEFAULT_LENGTH;

/// Parts of a spec that hold the user's own data, or that have a reader of their own.
pub const OPAQUE: [&str; 7] = ["data", "datasets", "annotations", "annotation", "responsive", "usermeta", "params"];

/// Declares the spec's variables in `env`, and returns the spec with each constant expression replaced by its value.
pub fn resolve(document: &Document, env: &mut Env) -> Result<Document> {
    let job = env.job().clone();
    let root = document.node(&job);
    for (key, channel) in [("width", "x"), ("height", "y")] {
        if let Some(size) = early_size(&document.root, key, channel) {
            env.set_variable(key, size);
        }
    }
    env.add_named_data(document);
    let mut computed = Vec::new();
    if let Some(config) = root.child("config") {
        declare(&config, env, &mut computed)?;
    }
    declare(&root, env, &mut computed)?;
    compute(computed, env)?;

    let mut root = document.root.clone();
    substitute(&mut root, "", true, env);
    Ok(document.with_root(root))
}

/// Declares the parameters of `view` and of the views within it. Those with an expression go to `computed`.
fn declare(view: &Node, env: &mut Env, computed: &mut Vec<(String, Expr, callout_base::JsonPath)>) -> Result<()> {
    for param in view.child("params").map(|params| params.items()).transpose()?.unwrap_or_default() {
        param.object(|object| {
            object.accept(&["bind", "views", "react", "select"]);
            let name = object.required("name", Node::str)?;
            let value = object.get("value").map_or(Value::Null, |value| value.value.into());
            match object.optional("expr", Expr::read)? {
                _ if env.variable(name).is_some() && !matches!(name, "width" | "height") => {}
                _ if object.has("select") => env.set_variable(name, selected(&value, &param.value["select"], view)),
                Some(expr) => computed.push((name.to_owned(), expr, param.path.key("expr"))),
                None if !object.has("value") => env.declare_variable(name),
                None => env.set_variable(name, value),
            }
            Ok(())
        })?;
    }
    view.inner_views().try_for_each(|child| declare(&child, env, computed))
}

/// What an expression sees of a selection that starts at `value`: a list of values for each field.
fn selected(value: &Value, select: &Json, view: &Node) -> Value {
    let only_key = select["fields"][0].as_str().or(select["encodings"][0].as_str());
    let is_field = |key: &str| select["fields"].as_array().is_some_and(|fields| fields.contains(&key.into()));
    let mut fields = serde_json::Map::new();
    for tuple in value.as_list().unwrap_or(std::slice::from_ref(value)).iter().filter(|tuple| !tuple.is_null()) {
        let members = match tuple.to_json() {
            Json::Object(members) => members,
            bare => only_key.map(|key| (key.to_owned(), bare)).into_iter().collect(),
        };
        for (key, member) in members {
            let field = encoded_field(view, &key).filter(|_| !is_field(&key)).unwrap_or(&key);
            if let Json::Array(values) = fields.entry(field).or_insert(Json::Array(Vec::new())) {
                values.extend(member.as_array().cloned().unwrap_or_else(|| vec![member.clone()]));
            }
        }
    }
    Value::from(&Json::Object(fields))
}

/// The field on `channel` in `view`, or else in the first view within it that has one.
fn encoded_field<'a>(view: &Node<'a>, channel: &str) -> Option<&'a str> {
    let own = view.value["encoding"][channel]["field"].as_str();
    own.or_else(|| view.inner_views().find_map(|inner| encoded_field(&inner, channel)))
}

/// Evaluates parameters that may use each other in any order.
fn compute(mut waiting: Vec<(String, Expr, callout_base::JsonPath)>, env: &mut Env) -> Result<()> {
    while !waiting.is_empty() {
        env.job().checkpoint()?;
        let (before, mut first_error) = (waiting.len(), None);
        waiting.retain(|(name, expr, path)| match expr.constant(env) {
            Ok(value) => {
                env.set_variable(name, value);
                false
            }
            Err(error) => {
                first_error.get_or_insert(error.at(path));
                true
            }
        });
        if let Some(error) = first_error.filter(|_| waiting.len() == before) {
            return Err(error);
        }
    }
    Ok(())
}

/// The top view's width or height, if it is known before there is any data.
fn early_size(root: &Json, key: &str, channel: &str) -> Option<f64> {
    let field_type = root["encoding"][channel]["type"].as_str();
    let configured = if channel == "x" { "continuousWidth" } else { "continuousHeight" };
    let default = root["config"]["view"][configured].as_f64().unwrap_or(DEFAULT_LENGTH);
    root[key].as_f64().or(matches!(field_type, Some("quantitative" | "temporal")).then_some(default))
}

/// `key` is what `json`'s parent calls it. Within a mark or a value, the size waits until the plot has its own.
fn substitute(json: &mut Json, key: &str, knows_size: bool, env: &Env) {
    let knows_size = knows_size && !matches!(key, "mark" | "value");
    let members = match json {
        Json::Array(items) => return items.iter_mut().for_each(|item| substitute(item, "", knows_size, env)),
        Json::Object(members) => members,
        _ => return,
    };
    let text = members.get("expr").or_else(|| members.get("signal")).filter(|_| members.len() == 1);
    let Some(expr) = text.and_then(|text| Expr::new(text.as_str()?, env.job()).ok()) else {
        let members = members.iter_mut().filter(|(key, _)| !OPAQUE.contains(&key.as_str()));
        return members.for_each(|(key, member)| substitute(member, key, knows_size, env));
    };
    let must_wait =
        expr.reads_datum() || (!knows_size && expr.variables().iter().any(|name| matches!(*name, "width" | "height")));
    // Any other expression is left for its property's reader to judge.
    match (!must_wait).then(|| expr.constant(env)) {
        Some(Ok(value)) => *json = value.to_json(),
        // An `extent` transform declares its variable only once it has run.
        _ if key == "domain" && expr.variables() == [expr.text()] => *json = serde_json::json!({"param": expr.text()}),
        _ => {}
    }
}
