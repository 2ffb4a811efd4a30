//! Reads and edits the entries of a spec's `annotations` lists.

use serde_json::{Value, json};

use super::{Spec, cascade, each_mut, is_within, items, remove, take};

/// The effects that draw something other than words.
pub(crate) const GRAPHICS: [&str; 5] = ["enclosure", "indicator", "glyph", "highlight", "inset"];

impl Spec {
    /// Every annotation, in the report's order: outer views first, and a composite before its members.
    pub fn annotations(&self) -> Vec<String> {
        self.views("").iter().flat_map(|view| self.annotations_of(view)).collect()
    }

    fn annotations_of(&self, holder: &str) -> Vec<String> {
        let count = self.at(holder)["annotations"].as_array().map_or(0, Vec::len);
        let own = (0..count).map(|i| format!("{holder}/annotations/{i}")).filter(|entry| self.at(entry).is_object());
        own.flat_map(|entry| std::iter::once(entry.clone()).chain(self.annotations_of(&entry))).collect()
    }

    /// The ids of the annotations that stay, and of their effects.
    pub fn ids(&self) -> Vec<Value> {
        let entries = self.annotations();
        let views = self.views("");
        let discarded: Vec<_> = entries.iter().chain(&views).filter(|it| cascade::is_discarded(self.at(it))).collect();
        let staying = entries.iter().filter(|entry| !discarded.iter().any(|outer| is_within(entry, outer)));
        staying.flat_map(|entry| ids(self.at(entry))).cloned().collect()
    }

    /// Keeps a note on several marks as one note when it has lost the effect that made it one. It is called before
    /// and after each change.
    pub fn keep_notes_whole(&mut self) {
        for pointer in self.annotations() {
            let entry = self.at_mut(&pointer);
            if !is_on_data(entry) || entry.get("each").is_some() {
                continue;
            }
            if spans_targets(entry) {
                *cascade::note(entry, "whole") = true.into();
            } else if cascade::noted(entry, "whole") == true {
                entry["each"] = false.into();
            }
        }
    }

    /// Discards the annotations that refer only to what is gone since there were the ids `before`, and cuts the
    /// references of the others.
    pub fn discard_dependents(&mut self, before: &[Value]) {
        let mut count = 0;
        loop {
            let staying = self.ids();
            let gone: Vec<_> = before.iter().filter(|id| !staying.contains(id)).cloned().collect();
            if std::mem::replace(&mut count, gone.len()) == gone.len() {
                return;
            }
            self.annotations().iter().for_each(|entry| cut_references(self.at_mut(entry), &gone));
        }
    }
}

fn effect_keys() -> impl Iterator<Item = &'static str> {
    GRAPHICS.into_iter().chain(["text", "connector"])
}

/// Each of its effects, of any kind.
pub(crate) fn for_each_effect(entry: &mut Value, mut change: impl FnMut(&mut Value)) {
    effect_keys().for_each(|key| each_mut(entry, key).iter_mut().for_each(&mut change));
}

/// Its own id, and those of its effects.
pub(crate) fn ids(entry: &Value) -> impl Iterator<Item = &Value> {
    effect_keys().flat_map(|key| items(&entry[key])).chain([entry]).filter_map(|named| named.get("id"))
}

/// Makes a copy fit to stand beside its original, since no id may be used twice.
pub(crate) fn remove_ids(entry: &mut Value) {
    remove(entry, ["id"]);
    for_each_effect(entry, |effect| remove(effect, ["id"]));
    each_mut(entry, "annotations").iter_mut().for_each(remove_ids);
}

/// The view or composite whose list has the annotation at `pointer`.
pub(crate) fn holder_of(pointer: &str) -> &str {
    pointer.rsplit_once("/annotations/").map_or("", |(holder, _)| holder)
}

fn cut_references(entry: &mut Value, gone: &[Value]) {
    let refers = |target: &Value| {
        let mut inner = std::iter::successors(Some(target), |target| target.get("target"));
        inner.any(|target| gone.contains(target))
    };
    let dangles = |connector: &Value| refers(&connector["connect_to"]) || refers(&connector["connect_from"]);
    let mut cut = |key: &str, is_cut: &dyn Fn(&Value) -> bool| {
        let kept: Vec<_> = items(&entry[key]).iter().filter(|item| !is_cut(item)).cloned().collect();
        if kept.len() == items(&entry[key]).len() {
            return false;
        }
        take(entry, key);
        if !kept.is_empty() {
            entry[key] = kept.into();
        }
        entry.get(key).is_none()
    };
    let (lost_target, lost_connector) = (cut("target", &refers), cut("connector", &dangles));
    if lost_target || (lost_connector && is_empty(entry)) {
        cascade::discard(entry);
    }
}

/// The view that the annotation at `pointer` stands on.
pub(crate) fn view_of(pointer: &str) -> &str {
    pointer.split_once("/annotations/").map_or(pointer, |(view, _)| view)
}

/// A target's `type`, or what it stands for where it has none.
pub(crate) fn target_type(target: &Value) -> &str {
    if target.is_string() { "annotation-marker" } else { target["type"].as_str().unwrap_or("none") }
}

pub(crate) fn has_target(entry: &Value) -> bool {
    items(&entry["target"]).iter().any(|target| target_type(target) != "none")
}

/// Whether its words go under the chart, and leave a number in it.
pub(crate) fn is_numbered(entry: &Value) -> bool {
    let has_own_place = |indicator: &Value| !(indicator["value"].is_null() && indicator["range"].is_null());
    let is_anchored = has_target(entry) || items(&entry["indicator"]).iter().any(has_own_place);
    is_external(entry) && is_anchored && cascade::noted(entry, "number") != false
}

/// Whether it points at marks.
pub(crate) fn is_on_data(entry: &Value) -> bool {
    items(&entry["target"])
        .iter()
        .any(|target| matches!(target_type(target), "marks" | "data-expr" | "data-index" | "data-extreme"))
}

/// Whether its effects describe its targets together, which makes `each` false by default.
fn spans_targets(entry: &Value) -> bool {
    let is_on = |key: &&str| items(&entry[key]).iter().any(|effect| effect != false);
    let spans = |indicator: &Value| indicator["indicatorType"].as_str().is_some_and(|kind| kind != "line");
    ["enclosure", "inset"].iter().any(is_on)
        || items(&entry["indicator"]).iter().any(spans)
        || items(&entry["text"]).iter().any(|text| text["position"].is_object())
}

pub(crate) fn has_text(entry: &Value) -> bool {
    !items(&entry["text"]).is_empty()
}

/// Whether it has a graphic, or a connector that does more than lead to its text.
pub(crate) fn has_graphics(entry: &Value) -> bool {
    GRAPHICS.iter().any(|key| !items(&entry[key]).is_empty()) || items(&entry["connector"]).iter().any(joins_targets)
}

pub(crate) fn joins_targets(connector: &Value) -> bool {
    connector.get("connect_to").is_some() || connector.get("connect_from").is_some()
}

/// Whether nothing is left for it to draw.
pub(crate) fn is_empty(entry: &Value) -> bool {
    !has_text(entry) && !has_graphics(entry) && entry.get("annotations").is_none()
}

/// Whether its words come from the data.
pub(crate) fn is_computed(entry: &Value) -> bool {
    items(&entry["text"])
        .iter()
        .any(|text| ["field", "channel", "expr", "template"].iter().any(|key| text.get(key).is_some()))
}

pub(crate) fn is_external(entry: &Value) -> bool {
    cascade::noted(entry, "external") == true
}

/// Its texts, each as an object.
pub(crate) fn texts_mut(entry: &mut Value) -> &mut [Value] {
    let texts = each_mut(entry, "text");
    texts.iter_mut().filter(|text| !text.is_object()).for_each(|text| *text = json!({"text": text.take()}));
    texts
}

/// The lines that the author wrote for one text: its title, then its words.
pub(crate) fn lines(text: &Value) -> Vec<String> {
    let line_break = text["style"]["lineBreak"].as_str().filter(|mark| !mark.is_empty()).unwrap_or("\n");
    let words = if text.is_object() { &text["text"] } else { text };
    let written = items(&text["title"]).iter().chain(items(words));
    let written = written.map(|part| part.as_str().map_or_else(|| part.to_string(), str::to_owned));
    written.flat_map(|part| part.split(line_break).map(|line| line.trim().to_owned()).collect::<Vec<_>>()).collect()
}

/// All the words that the author wrote for it, as one paragraph.
pub(crate) fn paragraph(entry: &Value) -> String {
    let sentence = |text: &Value| {
        let mut lines = lines(text);
        let titled = text.get("title").is_some() && lines.len() > 1;
        if titled && lines[0].ends_with(char::is_alphanumeric) {
            lines[0].push(':');
        }
        lines.join(" ")
    };
    items(&entry["text"]).iter().map(sentence).collect::<Vec<_>>().join(" ")
}
