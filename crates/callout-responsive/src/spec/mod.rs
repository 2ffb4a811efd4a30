//! The chart's JSON while rules rewrite it. Its parts are addressed by JSON Pointers.

pub(crate) mod annotation;
pub(crate) mod cascade;
mod edit;
mod lower;

use serde_json::{Map, Value};

pub(crate) use self::edit::{
    child, each_mut, inherit, items, list_mut, merge, number, object, remove, rename, swap_keys, take, transfer,
};
use crate::grammar::has_word;

pub(crate) const FACETS: [&str; 3] = ["row", "column", "facet"];

#[derive(Clone, Debug)]
pub(crate) struct Spec {
    pub root: Value,
    /// The whole image's width and height, where a rule or the caller has fixed them.
    pub image: [Option<f64>; 2],
}

/// Whether `pointer` is `ancestor` or lies under it.
pub(crate) fn is_within(pointer: &str, ancestor: &str) -> bool {
    pointer.strip_prefix(ancestor).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// The view that holds `view`, and the key under which it does.
pub(crate) fn parent(view: &str) -> Option<(&str, &str)> {
    let (rest, last) = view.rsplit_once('/')?;
    if last == "spec" { Some((rest, last)) } else { rest.rsplit_once('/') }
}

/// `view` and the views around it, the innermost first.
pub(crate) fn lineage(view: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(view), |view| parent(view).map(|(outer, _)| outer))
}

/// `view` and the layers around it, whose encodings it inherits.
pub(crate) fn layers(view: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(view), |view| parent(view).filter(|(_, key)| *key == "layer").map(|(outer, _)| outer))
}

/// The outermost layer around `view`: the view that owns its plot area.
pub(crate) fn plot_of(view: &str) -> &str {
    layers(view).last().unwrap_or(view)
}

/// Whether a channel's definition maps data, as opposed to giving a constant.
pub(crate) fn maps_data(definition: &Value) -> bool {
    ["field", "aggregate", "datum"].iter().any(|key| definition.get(key).is_some())
}

/// A definition's data type, as Vega-Lite infers it.
pub(crate) fn datatype(definition: &Value) -> &str {
    let has = |key| definition.get(key).is_some_and(|value| !matches!(value, Value::Null | Value::Bool(false)));
    match definition["type"].as_str() {
        Some(stated) => stated,
        None if has("aggregate") || has("bin") || definition["datum"].is_number() => "quantitative",
        None if has("timeUnit") => "temporal",
        None => "nominal",
    }
}

pub(crate) fn is_discrete(definition: &Value) -> bool {
    has_word("nominal ordinal", datatype(definition))
}

impl Spec {
    pub fn new(mut root: Value) -> Self {
        let image = ["width", "height"].map(|key| {
            let size = root["autosize"][key].as_f64()?;
            take(&mut root["autosize"], key).map(|_| size)
        });
        if cascade::is_blank(&root["autosize"]) {
            take(&mut root, "autosize");
        }
        Self { root, image }
    }

    pub fn at(&self, pointer: &str) -> &Value {
        self.root.pointer(pointer).unwrap_or(&Value::Null)
    }

    /// The value at `pointer`. Objects are made on the way where there are none.
    pub fn at_mut(&mut self, pointer: &str) -> &mut Value {
        pointer.split('/').skip(1).fold(&mut self.root, |value, step| {
            match step.parse::<usize>().ok().filter(|index| value.get(index).is_some()) {
                Some(index) => &mut value[index],
                None => object(value).entry(step).or_insert(Value::Null),
            }
        })
    }

    /// Takes the value at `pointer` out of the object that holds it.
    pub fn take(&mut self, pointer: &str) -> Option<Value> {
        let (holder, key) = pointer.rsplit_once('/')?;
        take(self.root.pointer_mut(holder)?, key)
    }

    /// Removes what lies at `path` under each of `holders`.
    pub fn remove_under(&mut self, holders: &[String], path: &str) {
        for holder in holders {
            self.take(&format!("{holder}/{path}"));
        }
    }

    pub fn children(&self, view: &str) -> Vec<String> {
        let value = self.at(view);
        let count = |key| value.get(key).and_then(Value::as_array).map_or(0, Vec::len);
        let listed =
            callout_base::VIEW_LISTS.iter().flat_map(|key| (0..count(key)).map(move |i| format!("{view}/{key}/{i}")));
        listed.chain(value.get("spec").map(|_| format!("{view}/spec"))).collect()
    }

    /// `view` and every view in it, outer ones first.
    pub fn views(&self, view: &str) -> Vec<String> {
        let inner = self.children(view).into_iter().flat_map(|child| self.views(&child));
        std::iter::once(view.to_owned()).chain(inner).collect()
    }

    /// The views in `view` that have a mark.
    pub fn units(&self, view: &str) -> Vec<String> {
        self.views(view).into_iter().filter(|view| self.at(view).get("mark").is_some()).collect()
    }

    /// The views in `view` that own a plot area.
    pub fn plots(&self, view: &str) -> Vec<String> {
        let mut plots: Vec<_> = self.units(view).iter().map(|unit| plot_of(unit).to_owned()).collect();
        plots.dedup();
        plots
    }

    /// Whether the chart is one plot, with no facet, concat or repeat.
    pub fn is_single(&self) -> bool {
        let root = &self.root;
        let repeats_layers = root["repeat"].as_object().is_some_and(|repeat| repeat.keys().eq(["layer"]));
        (root.get("mark").is_some() || root.get("layer").is_some() || repeats_layers)
            && FACETS.iter().all(|facet| root["encoding"].get(facet).is_none())
    }

    pub fn mark_type(&self, unit: &str) -> &str {
        let mark = &self.at(unit)["mark"];
        mark.as_str().or(mark["type"].as_str()).unwrap_or_default()
    }

    /// A unit's mark as an object.
    pub fn mark_mut(&mut self, unit: &str) -> &mut Value {
        let mark = self.at_mut(&format!("{unit}/mark"));
        if !mark.is_object() {
            *mark = serde_json::json!({"type": mark.take()});
        }
        mark
    }

    /// The places that define `channel` for `unit`, the innermost first.
    pub fn definitions(&self, unit: &str, channel: &str) -> Vec<String> {
        let mut found = Vec::new();
        for pointer in layers(unit).map(|view| format!("{view}/encoding/{channel}")) {
            let Some(definition) = self.root.pointer(&pointer) else { continue };
            found.push(pointer);
            if !definition.is_object() || definition.get("value").is_some() {
                break;
            }
        }
        found
    }

    /// `unit`'s definition of `channel`, with what it inherits. Null if it has none.
    pub fn channel(&self, unit: &str, channel: &str) -> Value {
        let definitions = self.definitions(unit, channel);
        let mut definitions = definitions.iter().map(|pointer| self.at(pointer));
        let mut merged = definitions.next().cloned().unwrap_or_default();
        for (key, value) in definitions.filter_map(Value::as_object).flatten().filter(|(key, _)| *key != "value") {
            object(&mut merged).entry(key).or_insert_with(|| value.clone());
        }
        merged
    }

    /// Every channel that `unit` has, with its definition.
    pub fn channels(&self, unit: &str) -> Vec<(String, Value)> {
        let mut channels: Vec<(String, Value)> = Vec::new();
        for name in layers(unit).filter_map(|view| self.at(view)["encoding"].as_object()).flat_map(Map::keys) {
            if channels.iter().all(|(known, _)| known != name) {
                channels.push((name.clone(), self.channel(unit, name)));
            }
        }
        channels.retain(|(_, definition)| !definition.is_null());
        channels
    }

    /// Gives each layer of `unit`'s plot its own copy of a shared channel, so that one can change alone.
    pub fn unshare(&mut self, unit: &str, channel: &str) {
        let plot = plot_of(unit).to_owned();
        if self.definitions(unit, channel).iter().all(|pointer| is_within(pointer, unit)) {
            return;
        }
        let own: Vec<_> = self.units(&plot).into_iter().map(|unit| (self.channel(&unit, channel), unit)).collect();
        for view in self.views(&plot) {
            self.take(&format!("{view}/encoding/{channel}"));
        }
        for (definition, unit) in own.into_iter().filter(|(definition, _)| !definition.is_null()) {
            *self.at_mut(&format!("{unit}/encoding/{channel}")) = definition;
        }
    }

    /// Where the facets in `view` are defined, each with its channel.
    pub fn facets(&self, view: &str) -> Vec<(&'static str, String)> {
        let places = |view: String| {
            [
                ("row", format!("{view}/facet/row")),
                ("column", format!("{view}/facet/column")),
                ("facet", format!("{view}/facet")),
                ("row", format!("{view}/encoding/row")),
                ("column", format!("{view}/encoding/column")),
                ("facet", format!("{view}/encoding/facet")),
            ]
        };
        self.views(view).into_iter().flat_map(places).filter(|(_, pointer)| maps_data(self.at(pointer))).collect()
    }

    /// The first of `config`'s `sections` that has `key`.
    pub fn configured(&self, sections: &[&str], key: &str) -> Option<Value> {
        sections.iter().find_map(|section| self.root["config"][section].get(key)).cloned()
    }
}
