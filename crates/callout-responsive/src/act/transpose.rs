//! Exchanges a chart's horizontal and vertical, and carries along all that is tied to them.
//!
//! The plot is mirrored about the diagonal that rises to the right: what lay above a mark now lies to its right.

use std::sync::LazyLock;

use callout_layout::{Channel, Mark};
use serde_json::Value;

use super::{grid, repeat};
use crate::{
    engine::Engine,
    select::marks_of,
    spec::{annotation, child, each_mut, is_within, items, number, remove, rename, swap_keys, take},
};

/// The names of the channels that change places.
static POSITIONS: LazyLock<[(&str, &str); 5]> = LazyLock::new(|| {
    use Channel::{X, X2, XError, XError2, XOffset, Y, Y2, YError, YError2, YOffset};
    [(X, Y), (X2, Y2), (XOffset, YOffset), (XError, YError), (XError2, YError2)].map(|(a, b)| (a.name(), b.name()))
});
static TRELLIS: LazyLock<[(&str, &str); 1]> = LazyLock::new(|| [(Channel::Row.name(), Channel::Column.name())]);
const SIZES: &[(&str, &str)] = &[("width", "height")];
const SIDES: &[(&str, &str)] = &[("bottom", "left"), ("top", "right")];

const COMPASS: &[(&str, &str)] = &[SIDES[0], SIDES[1], ("top-left", "bottom-right")];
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
        let mut pointers = self.spec.annotations();
        pointers.retain(|pointer| is_within(pointer, view));
        let needs_fields = pointers.iter().any(|pointer| has_names(self.spec.at(pointer)));
        let chart = needs_fields.then(|| self.chart().ok()).flatten();
        for pointer in &pointers {
            let unit = self.spec.units(annotation::view_of(pointer)).into_iter().next().unwrap_or_default();
            let discrete = [Channel::X, Channel::Y].map(|channel| self.has_categories(&unit, channel));
            self.transpose_pixels(pointer, discrete);
            let first = chart.as_deref().and_then(|chart| marks_of(chart, annotation::view_of(pointer)).next());
            turn_annotation(self.spec.at_mut(pointer), first.map(|(_, mark)| mark));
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

/// Whether an annotation has names that may be those of fields or those of channels.
fn has_names(entry: &Value) -> bool {
    has_groupby(entry) || items(&entry["text"]).iter().any(|text| text.get("template").is_some())
}

fn has_groupby(value: &Value) -> bool {
    match value {
        Value::Array(list) => list.iter().any(has_groupby),
        Value::Object(members) => members.contains_key("groupby") || members.values().any(has_groupby),
        _ => false,
    }
}

/// `mark` is the first that it sees, as it is before the turn.
fn turn_annotation(entry: &mut Value, mark: Option<&Mark>) {
    turn_groupbys(entry, mark);
    each_mut(entry, "target").iter_mut().for_each(turn_place);
    annotation::for_each_effect(entry, |effect| turn_effect(effect, mark));
}

/// The name that means the same values after the turn. A field wins over a channel of its name, and stays as it is.
fn turn_name<'a>(name: &'a str, mark: Option<&'a Mark>) -> &'a str {
    let is_field = |name: &str| mark.is_some_and(|mark| mark.source.named(name).is_some());
    let shown = || mark?.channel(Channel::named(name)?)?.field.as_ref();
    match exchanged(name, &*POSITIONS) {
        _ if is_field(name) => name,
        turned if is_field(turned) => shown().map_or(turned, |field| field.name()),
        turned => turned,
    }
}

/// Turns the `groupby` of an annotation, of its targets and of its aggregates, which can stand for any data value.
fn turn_groupbys(value: &mut Value, mark: Option<&Mark>) {
    for name in each_mut(value, "groupby") {
        if let Some(text) = name.as_str() {
            *name = turn_name(text, mark).into();
        }
    }
    match value {
        Value::Array(list) => list.iter_mut().for_each(|item| turn_groupbys(item, mark)),
        Value::Object(members) => {
            // The members of a composite have their own turn.
            let own = members.iter_mut().filter(|(key, _)| *key != "annotations");
            own.for_each(|(_, member)| turn_groupbys(member, mark));
        }
        _ => {}
    }
}

/// Turns a target or a fixed point. Pixels have been turned already.
fn turn_place(place: &mut Value) {
    if matches!(place["type"].as_str(), Some("data-space" | "data")) {
        swap_keys(place, &*POSITIONS);
    }
    ["axis", "channel"].iter().for_each(|key| exchange(place, key, &*POSITIONS));
}

/// Turns the names in a template's `{name}` and `{name:format}`. A doubled brace opens neither.
fn turn_template(template: &str, mark: Option<&Mark>) -> String {
    template.split("{{").map(|words| turn_blanks(words, mark)).collect::<Vec<_>>().join("{{")
}

fn turn_blanks(words: &str, mark: Option<&Mark>) -> String {
    let mut pieces = words.split('{');
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |turned, piece| match piece.find(['}', ':']).map(|end| piece.split_at(end)) {
        Some((name, rest)) => {
            let end = ["first.", "last.", "sum.", "mean.", "median.", "min.", "max."]
                .into_iter()
                .find(|end| name.starts_with(end))
                .unwrap_or_default();
            format!("{turned}{{{end}{}{rest}", turn_name(&name[end.len()..], mark))
        }
        None => format!("{turned}{{{piece}"),
    })
}

fn turn_effect(effect: &mut Value, mark: Option<&Mark>) {
    turn_place(effect);
    if let Some(template) = effect["template"].as_str() {
        effect["template"] = turn_template(template, mark).into();
    }
    // Words that ran up a column now run along a row.
    if effect["style"]["angle"].as_f64().is_some_and(|angle| angle.abs() % 180.0 == 90.0) {
        take(&mut effect["style"], "angle");
    }
    turn_offsets(effect, &[("dx", "dy"), ("dx2", "dy2")]);
    exchange(effect, "position", ANCHORS);
    ["side", "sides"].iter().for_each(|key| exchange(effect, key, COMPASS));
    if let Some(range) = effect.get_mut("within") {
        swap_keys(range, &*POSITIONS);
    }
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
