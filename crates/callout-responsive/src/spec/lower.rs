//! Turns the working spec back into an ordinary one.

use callout_layout::MarkKind;
use serde_json::{Value, json};

use super::{
    Spec,
    annotation::{self, joins_targets},
    cascade, child, items, list_mut, merge, number, object, take,
};
use crate::model::Model;

impl Spec {
    /// The ordinary spec with every annotation still in its place, for finding out what the rules select.
    pub fn provisional(&self) -> Value {
        self.clone().into_plain()
    }

    /// The ordinary spec, with externalized notes under the chart.
    pub fn finished(&self, model: Option<&Model>) -> Value {
        self.with_notes_written(model).into_plain()
    }

    /// The same with the engine's records still in it.
    pub fn with_notes_written(&self, model: Option<&Model>) -> Self {
        let mut spec = self.clone();
        spec.write_notes(model);
        spec
    }

    fn into_plain(mut self) -> Value {
        self.write_size();
        cascade::forget(&mut self.root);
        self.root
    }

    fn write_size(&mut self) {
        for (key, size) in ["width", "height"].into_iter().zip(self.image) {
            let Some(size) = size else { continue };
            let autosize = child(&mut self.root, "autosize");
            if autosize.is_string() {
                *autosize = json!({"type": autosize.take()});
            }
            *child(autosize, key) = number(size);
        }
    }

    fn write_notes(&mut self, model: Option<&Model>) {
        let (mut numbered, mut paragraphs) = (0, Vec::new());
        let (ids, mut pointers) = (self.ids(), self.annotations());
        pointers.sort_by_key(|pointer| cascade::noted(self.at(pointer), "order").as_u64());
        for pointer in pointers {
            let kind = |unit: &str| model?.cells(unit).next()?.kind;
            let is_path = |unit: &String| kind(unit).is_some_and(MarkKind::is_path);
            let on_path = self.units(annotation::view_of(&pointer)).iter().all(is_path);
            let entry = self.at_mut(&pointer);
            if !annotation::is_external(entry) || !annotation::has_text(entry) {
                continue;
            }
            let words = annotation::paragraph(entry);
            let marked = annotation::is_numbered(entry);
            numbered += usize::from(marked);
            paragraphs.push(if marked { format!("{numbered}. {words}") } else { words.clone() });
            if marked && on_path && annotation::is_on_data(entry) && !annotation::has_graphics(entry) {
                // A line has nothing to show which of its vertices is meant.
                entry["glyph"] = json!({"shape": "dot", "size": 6, "style": {"color": "mark"}});
            }
            leave_marker(entry, marked.then_some(numbered), words);
        }
        if paragraphs.is_empty() {
            return;
        }
        self.discard_dependents(&ids);
        cascade::sweep(&mut self.root);
        // Notes are to be read, where a caption's small print is only to be found.
        let mut look = json!({"fontSize": 11, "lineHeight": 15, "opacity": 1});
        let configured = model.map(|model| &model.outline);
        object(&mut look).retain(|key, _| !configured.is_some_and(|outline| outline.configures_caption(key)));
        let caption = child(&mut self.root, "caption");
        if !caption.is_object() {
            *caption = json!({"text": caption.take()});
        }
        if caption.get("fontSize").is_none() {
            merge(&mut look, caption);
            *caption = look;
        }
        if !items(&caption["text"]).is_empty() {
            paragraphs.push(String::new());
        }
        list_mut(child(caption, "text")).splice(0..0, paragraphs.into_iter().map(Value::from));
    }
}

/// Takes the words off an annotation, and puts `number` on its target.
fn leave_marker(entry: &mut Value, number: Option<usize>, words: String) {
    let text = take(entry, "text").unwrap_or_default();
    let was_fixed = items(&text).iter().any(|text| text["position"].is_object());
    let connectors = take(entry, "connector").unwrap_or_default();
    let mut connectors: Vec<_> = items(&connectors).iter().filter(|line| joins_targets(line)).cloned().collect();
    // Text at a fixed place with a line to something else is a note about that thing.
    if let ([only], true) = (&connectors[..], was_fixed && !annotation::has_graphics(entry))
        && let Some(target) = only["connect_to"].get("target")
    {
        entry["target"] = target.clone();
        connectors.clear();
    }
    if !connectors.is_empty() {
        entry["connector"] = connectors.into();
    }
    if was_fixed {
        object(entry).entry("each").or_insert(false.into());
    }
    match number {
        Some(number) => {
            let mut marker = json!({"text": number.to_string()});
            // What pointed at the words now points at their number.
            if let Some(id) = items(&text).iter().find_map(|text| text.get("id")) {
                marker["id"] = id.clone();
            }
            if let Some(color) = items(&text).iter().find_map(|text| text["style"].get("color")) {
                marker["style"] = json!({"color": color});
            }
            match child(entry, "glyph") {
                none @ Value::Null => *none = marker,
                glyphs => list_mut(glyphs).push(marker),
            }
            object(entry).entry("description").or_insert(words.into());
        }
        None if annotation::is_empty(entry) => cascade::discard(entry),
        None => {}
    }
}
