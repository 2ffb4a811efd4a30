//! Titles, subtitles and captions.

use callout_base::Result;
use callout_layout::HeadingKind;
use serde_json::{Value, json};

use super::{inapplicable, prefixed};
use crate::{
    engine::Engine,
    grammar::{Attribute, Change, Heading, Role, has_word},
    model::as_written,
    select::Slot,
    spec::{annotation, cascade, child, items, list_mut, number, object, take},
    text,
};

const FONT: &str = "color font fontSize fontWeight fontStyle lineHeight";

impl Slot {
    /// The key in the view, and in `config`, of the object that describes it.
    fn holder(&self) -> &'static str {
        if self.kind == Heading::Caption { "caption" } else { "title" }
    }

    fn property(&self, name: &str) -> String {
        match (self.kind, name) {
            (Heading::Subtitle, "text") => "subtitle".into(),
            (Heading::Subtitle, name) if has_word(FONT, name) => prefixed("subtitle", name),
            (_, "position") => "orient".into(),
            (_, name) => name.into(),
        }
    }
}

impl Engine<'_> {
    pub fn heading_text(&self, slot: &Slot) -> &Value {
        let holder = &self.spec.at(&slot.view)[slot.holder()];
        if holder.is_object() || slot.kind == Heading::Subtitle { &holder[slot.property("text")] } else { holder }
    }

    pub fn heading_attribute(&self, slot: &Slot, name: &str) -> Option<Value> {
        if name == "text" {
            let lines: Vec<_> = items(self.heading_text(slot)).iter().filter_map(Value::as_str).collect();
            return Some(lines.join(" ").into());
        }
        let kind = match slot.kind {
            Heading::Any => HeadingKind::Title,
            Heading::Subtitle => HeadingKind::Subtitle,
            Heading::Caption => HeadingKind::Caption,
        };
        let stated = self.spec.at(&slot.view)[slot.holder()].get(slot.property(name)).cloned();
        stated.or_else(|| self.model()?.outline.heading_setting(&slot.view, kind, name).map(as_written))
    }

    fn heading_mut(&mut self, slot: &Slot) -> &mut Value {
        let holder = child(self.spec.at_mut(&slot.view), slot.holder());
        if !holder.is_object() {
            *holder = json!({"text": holder.take()});
        }
        holder
    }

    /// Sets the words, or with null removes them. A subtitle that loses its title keeps its own look.
    pub(super) fn set_heading_text(&mut self, slot: &Slot, text: Value) {
        let (rank, subtitle) = (self.rank, Slot { kind: Heading::Subtitle, ..slot.clone() });
        let size = self.heading_attribute(&subtitle, "fontSize");
        let heading = self.heading_mut(slot);
        rank.set(heading, &slot.property("text"), text);
        if items(&heading["subtitle"]).is_empty() {
            take(heading, "subtitle");
        }
        if !items(&heading["text"]).is_empty() {
            return;
        }
        let Some(words) = take(heading, "subtitle") else {
            take(self.spec.at_mut(&slot.view), slot.holder());
            return;
        };
        for name in FONT.split_whitespace() {
            take(heading, name);
            if let Some(value) = take(heading, &subtitle.property(name)) {
                heading[name] = value;
            }
        }
        (heading["text"], heading["fontSize"]) = (words, size.unwrap_or_default());
        object(heading).entry("fontWeight").or_insert("normal".into());
        *cascade::note(heading, "promoted") = true.into();
    }

    /// Where `slot`'s words are now: a subtitle may have moved up into its title's place.
    fn located(&self, slot: &Slot) -> Slot {
        let promoted = cascade::noted(&self.spec.at(&slot.view)["title"], "promoted") == true;
        let moved = slot.kind == Heading::Subtitle && promoted && self.heading_text(slot).is_null();
        if moved { Slot { kind: Heading::Any, ..slot.clone() } } else { slot.clone() }
    }

    /// Takes the words away, and gives them with the style that the author gave them.
    pub(super) fn take_heading(&mut self, slot: &Slot) -> (Value, Value) {
        let slot = &self.located(slot);
        let holder = &self.spec.at(&slot.view)[slot.holder()];
        let stated = FONT
            .split_whitespace()
            .filter_map(|name| Some((name.to_owned(), holder.get(slot.property(name))?.clone())));
        let (words, mut style) = (self.heading_text(slot).clone(), Value::Object(stated.collect()));
        if slot.kind == Heading::Any {
            object(&mut style).entry("fontWeight").or_insert("bold".into());
        }
        self.set_heading_text(slot, Value::Null);
        (words, style)
    }

    pub(super) fn modify_heading(&mut self, slot: &Slot, change: &Change) -> Result<()> {
        for attribute in &change.attributes {
            let rank = self.rank;
            match attribute.name {
                "text" => self.set_heading_text(slot, attribute.resolve(|| None)?),
                "format" | "internal" => {}
                "external" if slot.kind == Heading::Caption || !attribute.is_on() => {}
                "external" => return Err(inapplicable(attribute, "a title; replace it with a caption")),
                name => {
                    let mut value = attribute.resolve(|| self.heading_attribute(slot, name))?;
                    if let Some(width) = value.as_f64().filter(|_| name == "wrap") {
                        value = number(width.max(self.widest_word_of_heading(slot)));
                    }
                    // A title and its subtitle move as one, and only once.
                    if slot.kind != Heading::Subtitle
                        || has_word(FONT, name)
                        || change.role == Role::Title(slot.kind)
                        || attribute.value().is_some()
                    {
                        rank.set(self.heading_mut(slot), &slot.property(name), value);
                    }
                }
            }
        }
        if change.attribute("internal").is_some_and(Attribute::is_on) {
            self.heading_to_note(slot);
        }
        Ok(())
    }

    /// A title and its subtitle wrap at one width.
    fn widest_word_of_heading(&self, slot: &Slot) -> f64 {
        let kinds =
            if slot.kind == Heading::Caption { &[Heading::Caption][..] } else { &[Heading::Any, Heading::Subtitle] };
        let widest = |kind: &Heading| {
            let slot = Slot { kind: *kind, ..slot.clone() };
            let words = self.heading_attribute(&slot, "text").unwrap_or_default();
            let font = text::font(|name| self.heading_attribute(&slot, name));
            text::widest_word(self.drafts.drafter.fonts(), words.as_str().unwrap_or_default(), &font)
        };
        kinds.iter().map(widest).fold(0.0, f64::max)
    }

    /// Makes a heading a free note, which is set in the largest empty space. A subtitle joins its title there.
    pub(super) fn heading_to_note(&mut self, slot: &Slot) -> String {
        let (words, style) = self.take_heading(slot);
        let is_title = |note: &String| {
            annotation::view_of(note) == slot.view && cascade::noted(self.spec.at(note), "heading") == true
        };
        let title = self.spec.annotations().into_iter().find(is_title).filter(|_| slot.kind == Heading::Subtitle);
        let Some(pointer) = title else {
            let mut entry = json!({"text": {"text": words, "style": style}});
            *cascade::note(&mut entry, "heading") = (slot.kind == Heading::Any).into();
            return self.push_annotation(&slot.view, entry);
        };
        let entry = self.spec.at_mut(&pointer);
        let text = child(entry, "text");
        text["title"] = annotation::lines(text).join(" ").into();
        text["text"] = words;
        take(child(text, "style"), "fontWeight");
        *cascade::note(entry, "heading") = false.into();
        pointer
    }

    /// Adds words as the title, or where there is one as a further line of the subtitle, or as a caption's paragraph.
    pub(super) fn add_heading(&mut self, view: &str, kind: Heading, change: &Change) -> Result<()> {
        let words = change.value("text").ok_or_else(|| change.error("a new title or caption needs \"text\""))?;
        let slot = self.append_heading(view, kind, words);
        self.modify_heading(&slot, &without_text(change))
    }

    pub(super) fn append_heading(&mut self, view: &str, kind: Heading, words: &Value) -> Slot {
        let title = Slot { view: view.into(), kind: Heading::Any };
        let slot = match kind {
            Heading::Caption => Slot { view: String::new(), kind },
            _ if items(self.heading_text(&title)).is_empty() => title,
            _ => Slot { kind: Heading::Subtitle, ..title },
        };
        let text = child(self.heading_mut(&slot), &slot.property("text"));
        match text {
            Value::Null => *text = words.clone(),
            _ => list_mut(text).extend_from_slice(items(words)),
        }
        slot
    }

    pub(super) fn duplicate_heading(&mut self, slot: &Slot, change: &Change) -> Result<()> {
        let words = change.value("text").unwrap_or(self.heading_text(slot)).clone();
        let copy = self.append_heading(&slot.view, slot.kind, &words);
        self.modify_heading(&copy, &without_text(change))
    }

    pub(super) fn remove_heading(&mut self, slot: &Slot, change: &Change) {
        let slot = &self.located(slot);
        for attribute in &change.attributes {
            take(self.heading_mut(slot), &slot.property(attribute.name));
        }
        let lines = items(self.heading_text(slot));
        let kept: Vec<_> = match &change.items {
            Some(index) => lines
                .iter()
                .enumerate()
                .filter(|(i, _)| !index.holds(*i, lines.len()))
                .map(|(_, line)| line.clone())
                .collect(),
            None if change.attributes.is_empty() => Vec::new(),
            None => return,
        };
        self.set_heading_text(slot, kept.into());
    }
}

fn without_text(change: &Change) -> Change {
    let mut styling = change.clone();
    styling.attributes.retain(|attribute| attribute.name != "text");
    styling
}
