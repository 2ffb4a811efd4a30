//! Exchanges a chart's horizontal and vertical, and carries along all that is tied to them.
//!
//! The plot is mirrored about the diagonal that rises to the right: what lay above a mark now lies to its right.

use std::sync::LazyLock;

use callout_layout::Channel;
use serde_json::Value;

use super::{grid, repeat};
use crate::{
    engine::Engine,
    spec::{annotation, child, each_mut, is_within, number, remove, rename, swap_keys, take},
};

/// The names of the channels that change places.
static POSITIONS: LazyLock<[(&str, &str); 5]> = LazyLock::new(|| {
    use Channel::{X, X2, XError, XError2, XOffset, Y, Y2, YError, YError2, YOffset};
    [(X, Y), (X2, Y2), (XOffset, YOffset), (XError, YError), (XError2, YError2)].map(|(a, b)| (a.name(), b.name()))
});
static TRELLIS: LazyLock<[(&str, &str); 1]> = LazyLock::new(|| [(Channel::Row.name(), Channel::Column.name())]);
const SIZES: &[(&str, &str)] = &[("width", "height")];
const SIDES: &[(&str, &str)] = &[("bottom", "left"), ("top", "right")];

const ANCHORS: &[(&str, &str)] = &[
    ("upperMiddle", "middleRight"),
    ("upMid", "midRight"),
    ("lowerMiddle", "middleLeft"),
    ("lowMid", "midLeft"),
    ("upperLeft", "lowerRight"),
    ("upLeft", "lowRight"),
    ("downMid", "midLeft"),
    ("downRight", "upLeft"),
];

/// How a guide's text is turned and aligned suits one direction only.
const DIRECTIONAL: [&str; 10] = [
    "labelAngle",
    "labelAlign",
    "labelBaseline",
    "labelOffset",
    "labelOrient",
    "titleAngle",
    "titleAlign",
    "titleBaseline",
    "titleX",
    "titleY",
];

impl Engine<'_> {
    pub(super) fn transpose_view(&mut self, view: &str) {
        for pointer in self.spec.annotations().iter().filter(|pointer| is_within(pointer, view)) {
            let unit = self.spec.units(annotation::view_of(pointer)).into_iter().next().unwrap_or_default();
            let discrete = [Channel::X, Channel::Y].map(|channel| self.has_categories(&unit, channel));
            self.transpose_pixels(pointer, discrete);
            turn_annotation(self.spec.at_mut(pointer));
        }
        let keeps_size = self.fitted() != [false; 2];
        for inner in self.spec.views(view) {
            let value = self.spec.at_mut(&inner);
            if !(keeps_size && inner.is_empty()) && value["width"] != "container" && value["height"] != "container" {
                swap_keys(value, SIZES);
            }
            turn_unit(value);
        }
        self.transpose_layout(view);
        if let Some(config) = self.spec.root.get_mut("config").filter(|_| view.is_empty()) {
            turn_config(config);
        }
    }

    /// Turns rows of views into columns and columns into rows, and leaves each plot as it is.
    pub(super) fn transpose_layout(&mut self, view: &str) {
        for inner in self.spec.views(view).iter().rev() {
            let value = self.spec.at_mut(inner);
            if value["repeat"].is_object() {
                repeat::for_each_reference(child(value, "spec"), &|reference, name| {
                    reference["repeat"] = exchanged(name, &*TRELLIS).into()
                });
            }
            for key in ["encoding", "facet", "repeat", "spacing", "align", "center"] {
                let Some(holder) = value.get_mut(key) else { continue };
                swap_keys(holder, &*TRELLIS);
                for direction in [Channel::Row, Channel::Column].map(Channel::name) {
                    if let Some(definition) = holder.get_mut(direction) {
                        turn_guide(definition, "header");
                    }
                }
            }
            swap_keys(value, &[("hconcat", "vconcat")]);
            grid::transpose_concat(value);
        }
    }
}

fn exchanged<'a>(word: &'a str, pairs: &[(&'a str, &'a str)]) -> &'a str {
    pairs.iter().find_map(|&(a, b)| (word == a).then_some(b).or((word == b).then_some(a))).unwrap_or(word)
}

/// Exchanges the word under `key`, or each of a list of words.
fn exchange(value: &mut Value, key: &str, pairs: &[(&str, &str)]) {
    for word in each_mut(value, key) {
        if let Some(text) = word.as_str() {
            *word = exchanged(text, pairs).into();
        }
    }
}

/// Up becomes right, and right becomes up.
fn turn_offsets(value: &mut Value, pairs: &[(&str, &str)]) {
    swap_keys(value, pairs);
    for key in pairs.iter().flat_map(|(a, b)| [a, b]) {
        if let Some(offset) = value.get(key).and_then(Value::as_f64) {
            value[key] = number(-offset);
        }
    }
}

fn turn_alignment(value: &mut Value, centered: bool) {
    let (align, baseline) = (take(value, "align"), take(value, "baseline"));
    let new_align = match baseline.as_ref().and_then(Value::as_str) {
        Some("bottom" | "line-bottom" | "alphabetic") => Some("left"),
        Some("top" | "line-top") => Some("right"),
        Some(_) if !centered => Some("center"),
        _ => None,
    };
    let new_baseline = match align.as_ref().and_then(Value::as_str) {
        Some("left") => Some("bottom"),
        Some("right") => Some("top"),
        Some(_) if !centered => Some("middle"),
        _ => None,
    };
    for (key, word) in [("align", new_align), ("baseline", new_baseline)] {
        if let Some(word) = word {
            value[key] = word.into();
        }
    }
}

fn turn_unit(view: &mut Value) {
    if let Some(encoding) = view.get_mut("encoding") {
        swap_keys(encoding, &*POSITIONS);
        for (channel, definition) in
            encoding.as_object_mut().into_iter().flatten().filter(|(_, found)| found.is_object())
        {
            // A list under "sort" holds categories, which may be called x or y.
            if let Some(sort) = definition["sort"].as_str() {
                let (sign, by) = sort.split_at(usize::from(sort.starts_with('-')));
                definition["sort"] = format!("{sign}{}", exchanged(by, &*POSITIONS)).into();
            }
            if let Some(sort) = definition.get_mut("sort") {
                exchange(sort, "encoding", &*POSITIONS);
            }
            turn_guide(definition, "axis");
            turn_edge(Channel::named(channel), definition, "value");
        }
    }
    if let Some(mark) = view.get_mut("mark").filter(|mark| mark.is_object()) {
        turn_mark(mark);
    }
    for kind in ["scale", "axis"] {
        if let Some(by) = view.get_mut("resolve").and_then(|resolve| resolve.get_mut(kind)) {
            swap_keys(by, &*POSITIONS);
        }
    }
    for param in each_mut(view, "params") {
        if let Some(select) = param.get_mut("select") {
            exchange(select, "encodings", &*POSITIONS);
        }
        each_mut(param, "value").iter_mut().for_each(|value| swap_keys(value, &*POSITIONS));
    }
}

/// Keeps a constant position at the plot's edge on the edge that it turns into. `channel` is the new one.
fn turn_edge(channel: Option<Channel>, holder: &mut Value, key: &str) {
    let Some(value) = holder.get_mut(key) else { return };
    *value = match (channel.map(Channel::primary), value.as_str(), value.as_f64()) {
        (Some(Channel::Y), Some("width"), _) | (Some(Channel::X), Some("height"), _) => 0.into(),
        (Some(Channel::Y), _, Some(0.0)) => "height".into(),
        (Some(Channel::X), _, Some(0.0)) => "width".into(),
        _ => return,
    };
}

fn turn_mark(mark: &mut Value) {
    swap_keys(mark, &[POSITIONS[0], POSITIONS[1], SIZES[0], ("cornerRadiusTopLeft", "cornerRadiusBottomRight")]);
    turn_offsets(mark, &[("dx", "dy"), ("xOffset", "yOffset"), ("x2Offset", "y2Offset")]);
    for channel in [Channel::X, Channel::Y, Channel::X2, Channel::Y2] {
        turn_edge(Some(channel), mark, channel.name());
    }
    exchange(mark, "orient", &[("horizontal", "vertical")]);
    if mark["type"] == "text" {
        turn_alignment(mark, true);
    }
}

pub(super) fn turn_guide(definition: &mut Value, key: &str) {
    if let Some(guide) = definition.get_mut(key) {
        remove(guide, DIRECTIONAL);
        exchange(guide, "orient", if key == "axis" { SIDES } else { &[("top", "left"), ("bottom", "right")] });
    }
}

fn turn_config(config: &mut Value) {
    swap_keys(config, &[("axisBottom", "axisLeft"), ("axisTop", "axisRight"), ("headerRow", "headerColumn")]);
    rename(config, |key| {
        let to = |from, to| key.strip_prefix(from).map(|rest| format!("{to}{rest}"));
        to("axisX", "axisY").or_else(|| to("axisY", "axisX"))
    });
    let sections: Vec<String> = config.as_object().into_iter().flat_map(|map| map.keys()).cloned().collect();
    sections.iter().filter(|key| key.starts_with("axis")).for_each(|key| turn_guide(config, key));
    if let Some(view) = config.get_mut("view") {
        swap_keys(view, &[("continuousWidth", "continuousHeight"), ("discreteWidth", "discreteHeight")]);
    }
}

fn turn_annotation(entry: &mut Value) {
    each_mut(entry, "target").iter_mut().for_each(turn_place);
    annotation::for_each_effect(entry, turn_effect);
}

/// Turns a target or a fixed point. Pixels have been turned already.
fn turn_place(place: &mut Value) {
    if matches!(place["type"].as_str(), Some("data-space" | "data")) {
        swap_keys(place, &*POSITIONS);
    }
    ["axis", "channel", "groupby"].iter().for_each(|key| exchange(place, key, &*POSITIONS));
}

/// Exchanges the position channels that a template's `{name}` and `{name:format}` fill in.
fn turn_template(template: &str) -> String {
    let mut pieces = template.split('{');
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |turned, piece| match piece.find(['}', ':']).map(|end| piece.split_at(end)) {
        Some((name, rest)) => {
            let end = ["first.", "last.", "sum.", "mean.", "median.", "min.", "max."]
                .into_iter()
                .find(|end| name.starts_with(end))
                .unwrap_or_default();
            format!("{turned}{{{end}{}{rest}", exchanged(&name[end.len()..], &*POSITIONS))
        }
        None => format!("{turned}{{{piece}"),
    })
}

fn turn_effect(effect: &mut Value) {
    turn_place(effect);
    if let Some(template) = effect["template"].as_str() {
        effect["template"] = turn_template(template).into();
    }
    // Words that ran up a column now run along a row.
    if effect["style"]["angle"].as_f64().is_some_and(|angle| angle.abs() % 180.0 == 90.0) {
        take(&mut effect["style"], "angle");
    }
    turn_offsets(effect, &[("dx", "dy"), ("dx2", "dy2")]);
    exchange(effect, "position", ANCHORS);
    exchange(effect, "curveDirection", &[("clockwise", "counterclockwise")]);
    ["position", "via"].iter().for_each(|key| each_mut(effect, key).iter_mut().for_each(turn_place));
    for key in ["connect_from", "connect_to"] {
        if let Some(end) = effect.get_mut(key) {
            exchange(end, "position", ANCHORS);
            each_mut(end, "target").iter_mut().for_each(turn_place);
        }
    }
    if let Some(shape) = effect.get_mut("shape") {
        swap_keys(shape, SIZES);
        exchange(shape, "side", SIDES);
    }
    if let Some(padding) = effect.get_mut("padding") {
        swap_keys(padding, SIDES);
    }
}
