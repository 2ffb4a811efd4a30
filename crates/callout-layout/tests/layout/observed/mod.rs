//! Small specs, each held to every shape and text that Vega draws for it. `observe.mjs` records those.

mod item;
mod ours;
mod theirs;

use std::{fs, path::Path};

use callout_data::Env;
use callout_layout::Options;
use serde_json::Value;

use self::item::Item;
use crate::try_in;

fn read(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/layout/observed").join(name)).unwrap()
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// A case over what its file shares. Their configs merge group by group.
fn whole_spec(shared: &Value, own: &Value) -> Value {
    let members = |json: &Value| json.as_object().cloned().unwrap_or_default();
    let mut config = members(&shared["config"]);
    for (key, group) in members(&own["config"]) {
        match config.get_mut(&key).and_then(Value::as_object_mut) {
            Some(shared) => shared.extend(members(&group)),
            None => _ = config.insert(key, group),
        }
    }
    let mut spec = members(shared);
    spec.extend(members(own));
    spec.insert("config".into(), config.into());
    spec.insert("datasets".into(), json(&read("datasets.json")));
    spec.into()
}

/// How callout's picture differs from the one that was observed.
fn difference(spec: Value, observed: &Value) -> Option<String> {
    let scene = match try_in(&Env::default(), spec, &Options::default()) {
        Ok(chart) => chart.scene,
        Err(error) => return Some(error.to_string()),
    };
    let size = [scene.width, scene.height];
    if (0..2).any(|side| (size[side] - observed["size"][side].as_f64().unwrap()).abs() > 1e-6) {
        return Some(format!("its size is {size:?}, and Vega's {}", observed["size"]));
    }
    let mut extra = ours::items(&scene);
    let mut missing: Vec<Item> = Vec::new();
    for item in theirs::items(observed) {
        match extra.iter().position(|own| own.is_like(&item)) {
            Some(index) => _ = extra.remove(index),
            None => missing.push(item),
        }
    }
    let summary = |items: &[Item]| format!("{} items, such as {:.2?}", items.len(), items.first());
    (missing.len() + extra.len() > 0).then(|| format!("it lacks {}\n  and adds {}", summary(&missing), summary(&extra)))
}

fn check(file: &str) {
    let specs = json(&read(&format!("specs/{file}.json")));
    let observed: Vec<Value> = read(&format!("vega/{file}.jsonl")).lines().map(json).collect();
    let cases = specs["cases"].as_object().unwrap();
    assert!(cases.keys().eq(observed.iter().map(|case| &case["name"])), "run observe.mjs again");
    let compare = |((name, own), observed)| {
        difference(whole_spec(&specs["shared"], own), observed).map(|difference| format!("{name}: {difference}"))
    };
    let faults: Vec<String> = cases.iter().zip(&observed).filter_map(compare).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn marks() {
    check("marks");
}

#[test]
fn channels() {
    check("channels");
}

#[test]
fn precedence_of_mark_encoding_style_and_config() {
    check("precedence");
}

#[test]
fn params() {
    check("params");
}

#[test]
fn transforms() {
    check("transforms");
}

#[test]
fn guides() {
    check("guides");
}

#[test]
fn views() {
    check("views");
}
