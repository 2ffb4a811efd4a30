//! The words of annotations: their style and their place.

use callout_annotate::rect_of;
use callout_base::Result;
use callout_scene::Font;
use serde_json::{Value, json};

use crate::{
    engine::Engine,
    grammar::{Attribute, Change, Index, Role, has_word},
    spec::{
        annotation::{self, texts_mut},
        cascade, child, each_mut, items, list_mut, merge, number, object, remove, take,
    },
    text::{self, texts},
};

const STYLE: &str = "color opacity font fontSize fontWeight fontStyle lineHeight align baseline angle halo background";
pub(super) const MEMBERS: &str = "priority each target connector enclosure indicator glyph highlight inset";

impl Engine<'_> {
    pub fn note_attribute(&self, pointer: &str, name: &str) -> Option<Value> {
        let entry = self.spec.at(pointer);
        let (text, config) =
            (items(&entry["text"]).first().unwrap_or(&Value::Null), &self.spec.root["config"]["annotation"]);
        match name {
            "text" => {
                Some(items(&entry["text"]).iter().flat_map(annotation::lines).collect::<Vec<_>>().join(" ").into())
            }
            "external" => Some(annotation::is_external(entry).into()),
            "internal" => Some((!annotation::is_external(entry)).into()),
            "wrap" | "width" => text.get("width").or(config.get("textWidth")).cloned().or(Some(190.into())),
            "x" | "y" => text["position"].get(name).cloned(),
            "position" => text.get(name).cloned().or(Some("auto".into())),
            "dx" | "dy" => text.get(name).cloned().or(Some(0.into())),
            _ if has_word(STYLE, name) => {
                let stated = [&text["style"], &entry["style"], &config["text"], config]
                    .into_iter()
                    .find_map(|style| style.get(name));
                stated.cloned().or_else(|| match name {
                    "fontSize" => Some(self.drawn_font_size(pointer).into()),
                    "opacity" => Some(1.into()),
                    "angle" => Some(0.into()),
                    _ => None,
                })
            }
            _ => text.get(name).or(entry.get(name)).cloned(),
        }
    }

    /// The size at which an annotation's words are drawn when nobody gives one.
    fn drawn_font_size(&self, pointer: &str) -> f64 {
        let mut size = callout_annotate::NOTE_FONT_SIZE;
        let Ok(drawing) = self.drawing() else { return size };
        if let Some(area) = drawing.instances(pointer).find_map(|instance| instance.text_box).map(rect_of) {
            let texts = texts(&drawing.scene, self.drafts.drafter.fonts());
            texts
                .iter()
                .filter(|text| text.is_note() && area.contains(text.bounds.center()))
                .for_each(|text| size = text.size);
        }
        size
    }

    fn widest_word_of_note(&self, pointer: &str) -> f64 {
        let entry = self.spec.at(pointer);
        let drawing = annotation::is_computed(entry).then(|| self.drawing().ok()).flatten();
        let drawn = drawing.iter().flat_map(|drawing| drawing.instances(pointer)).filter_map(|it| it.text.clone());
        let words = drawn.chain([annotation::paragraph(entry)]).collect::<Vec<_>>().join(" ");
        let stated = [&items(&entry["text"]).first().unwrap_or(&Value::Null)["style"], &entry["style"]];
        let size = stated.iter().find_map(|style| style["fontSize"].as_f64());
        // Any of its words may be in a bold title.
        let font = Font { weight: 700, ..Font::sans(size.unwrap_or(callout_annotate::NOTE_FONT_SIZE)) };
        text::widest_word(self.drafts.drafter.fonts(), &words, &font)
    }

    pub(super) fn modify_note(&mut self, pointer: &str, change: &Change) -> Result<()> {
        self.retarget(pointer, change)?;
        let (leaving, others): (Vec<_>, Vec<_>) =
            change.attributes.iter().partition(|attribute| has_word("external number", attribute.name));
        for attribute in others {
            self.modify_note_attribute(pointer, attribute, change.role)?;
        }
        if leaving.is_empty() || !annotation::has_text(self.spec.at(pointer)) {
            return Ok(());
        }
        let flag = |name| change.attribute(name).map(Attribute::is_on);
        let external = flag("external").or(flag("number").filter(|numbered| *numbered));
        let pointers = if external == Some(true) { self.fix_words(pointer, change)? } else { vec![pointer.into()] };
        for pointer in pointers {
            for (key, value) in [("external", external), ("number", flag("number"))] {
                let entry = self.spec.at_mut(&pointer);
                if let Some(value) = value
                    && self.rank.claim(entry, key)
                {
                    *cascade::note(entry, key) = value.into();
                }
            }
        }
        Ok(())
    }

    fn modify_note_attribute(&mut self, pointer: &str, attribute: &Attribute, role: Role) -> Result<()> {
        let name = attribute.name;
        if has_word(MEMBERS, name) {
            return self.set_member(pointer, attribute);
        }
        if name == "text" && !annotation::has_text(self.spec.at(pointer)) {
            self.spec.at_mut(pointer)["text"] = "".into();
        }
        match name {
            "serial" => self.serialize_note(pointer, attribute.is_on()),
            "internal" => self.internalize(pointer, attribute.is_on()),
            "x" | "y" => self.place_note(pointer, attribute)?,
            // Words that the author wrote have no format.
            "format" if !annotation::is_computed(self.spec.at(pointer)) || role == Role::Text => {}
            _ => {
                let mut value = attribute.resolve(|| self.note_attribute(pointer, name))?;
                if let Some(width) = value.as_f64().filter(|_| has_word("wrap width", name)) {
                    value = number(width.max(self.widest_word_of_note(pointer)));
                }
                if value.is_object() && name == "position" {
                    self.anchor_pixels()?;
                }
                let rank = self.rank;
                for text in texts_mut(self.spec.at_mut(pointer)) {
                    match name {
                        "text" if rank.claim(text, name) => {
                            object(text).retain(|key, _| !has_word("text field channel expr template", key));
                            merge(text, &if value.is_object() { value.clone() } else { json!({"text": value}) });
                        }
                        "text" => {}
                        "wrap" => rank.set(text, "width", value.clone()),
                        _ if has_word(STYLE, name) => rank.set(child(text, "style"), name, value.clone()),
                        _ => rank.set(text, name, value.clone()),
                    }
                    if has_word("wrap width", name) && value.is_number() {
                        reflow(text);
                    }
                    if name == "position" && value == "auto" {
                        object(text).retain(|key, _| !has_word("dx dy", key));
                    }
                }
                if name == "position" {
                    self.after_placing(pointer, &value)?;
                }
            }
        }
        Ok(())
    }

    /// A connector that was bent by hand to reach the old place follows the text to its new one.
    fn after_placing(&mut self, pointer: &str, position: &Value) -> Result<()> {
        if position != "auto" {
            return if position.is_object() { self.anchor_pixels() } else { Ok(()) };
        }
        for connector in each_mut(self.spec.at_mut(pointer), "connector") {
            remove(connector, ["dx", "dy", "dx2", "dy2", "via", "curveDirection"]);
        }
        Ok(())
    }

    /// Sets an effect, the target or the like. An object adds to the one that is there.
    pub(super) fn set_member(&mut self, pointer: &str, attribute: &Attribute) -> Result<()> {
        let value = attribute.resolve(|| self.spec.at(pointer).get(attribute.name).cloned())?;
        self.anchor_pixels()?;
        let entry = self.spec.at_mut(pointer);
        if self.rank.claim(entry, attribute.name) {
            let member = child(entry, attribute.name);
            if value.get("type").is_some() && attribute.name == "target" {
                *member = value
            } else {
                merge(member, &value)
            }
        }
        self.anchor_pixels()
    }

    /// Fixes a note's text at a point in pixels. The other coordinate stays where it is drawn now.
    fn place_note(&mut self, pointer: &str, attribute: &Attribute) -> Result<()> {
        self.anchor_pixels()?;
        let mut position = self.note_attribute(pointer, "position").unwrap_or_default();
        if !position.is_object() {
            let drawing = self.drawing()?;
            let plot = drawing.plot_of(pointer).unwrap_or_default();
            let drawn = drawing.instances(pointer).find_map(|instance| instance.text_box);
            let at = drawn.map_or(plot, rect_of).center() - plot.origin();
            position = json!({"type": "pixel-space", "x": at.x.round(), "y": at.y.round()});
        }
        position[attribute.name] = attribute.resolve(|| position.get(attribute.name).cloned())?;
        let rank = self.rank;
        texts_mut(self.spec.at_mut(pointer)).iter_mut().for_each(|text| rank.set(text, "position", position.clone()));
        self.anchor_pixels()
    }

    /// Sets a note above its target, or with `serial` off beside it.
    pub(super) fn serialize_note(&mut self, pointer: &str, serial: bool) {
        let (rank, position) = (self.rank, if serial { "upperMiddle" } else { "middleRight" });
        texts_mut(self.spec.at_mut(pointer)).iter_mut().for_each(|text| rank.set(text, "position", position.into()));
    }

    /// Brings a note back from under the chart. One that is in the chart already goes inside its mark, or if it has
    /// none to the largest empty space.
    fn internalize(&mut self, pointer: &str, inside: bool) {
        let (rank, entry) = (self.rank, self.spec.at_mut(pointer));
        if annotation::is_external(entry) {
            if inside && rank.claim(entry, "external") {
                *cascade::note(entry, "external") = false.into();
            }
            return;
        }
        let on_data = annotation::is_on_data(entry);
        for text in texts_mut(entry).iter_mut().filter_map(|text| rank.claim(text, "position").then_some(text)) {
            object(text).retain(|key, _| !has_word("position dx dy", key));
            if on_data {
                text["inside"] = inside.into();
            }
        }
    }

    pub(super) fn push_annotation(&mut self, holder: &str, entry: Value) -> String {
        let list = list_mut(child(self.spec.at_mut(holder), "annotations"));
        list.push(entry);
        format!("{holder}/annotations/{}", list.len() - 1)
    }

    pub(super) fn remove_note(&mut self, pointer: &str, change: &Change) -> Result<()> {
        if let Some(lines) = &change.items {
            for pointer in self.fix_words(pointer, change)? {
                remove_lines(self.spec.at_mut(&pointer), lines);
            }
        }
        let entry = self.spec.at_mut(pointer);
        for name in change.attributes.iter().map(|attribute| attribute.name) {
            match name {
                "connector" if change.attribute("text").is_none() => entry[name] = false.into(),
                _ if has_word(MEMBERS, name) || name == "text" => remove(entry, [name]),
                _ => texts_mut(entry).iter_mut().for_each(|text| {
                    take(text, if name == "wrap" { "width" } else { name });
                    if let Some(style) = text.get_mut("style") {
                        remove(style, [name]);
                    }
                }),
            }
        }
        // A label goes without taking the emphasis that it stands beside.
        if change.is_bare() && change.role == Role::MarkLabel {
            take(entry, "text");
        }
        if annotation::is_empty(entry) || change.is_bare() && change.role != Role::MarkLabel {
            cascade::discard(entry);
        }
        Ok(())
    }
}

/// Joins lines that were broken by hand for another width, so that they wrap afresh.
fn reflow(text: &mut Value) {
    let lines = annotation::lines(&json!({"text": text["text"], "style": text["style"]}));
    let continues = |line: &String| line.starts_with(|c: char| c.is_lowercase());
    if lines.len() > 1 && lines[1..].iter().any(continues) {
        text["text"] = lines.join(" ").into();
    }
}

fn remove_lines(entry: &mut Value, index: &Index) {
    let count = items(&entry["text"]).iter().map(|text| annotation::lines(text).len()).sum();
    let mut places = 0..count;
    let mut kept = texts_mut(entry).to_vec();
    kept.retain_mut(|text| {
        let stays: Vec<_> = annotation::lines(text)
            .into_iter()
            .map(|line| places.next().filter(|i| !index.holds(*i, count)).map(|_| line))
            .collect();
        let titled = usize::from(text.get("title").is_some());
        if stays.first().is_some_and(Option::is_none) {
            take(text, "title");
        }
        text["text"] = stays.iter().skip(titled).flatten().map(String::as_str).collect();
        stays.iter().any(Option::is_some)
    });
    match &kept[..] {
        [] => remove(entry, ["text"]),
        [only] => entry["text"] = only.clone(),
        _ => entry["text"] = kept.into(),
    }
}
