//! New annotations and labels, which look like the ones that are there.

use callout_base::Result;
use callout_layout::{Channel, Definition, MarkKind};
use serde_json::{Value, json};

use crate::{
    engine::Engine,
    grammar::{Attribute, Change, Role, Setting},
    select::{Element, Marks, marks_of, source_operand},
    spec::{
        annotation::{self, GRAPHICS, texts_mut},
        cascade, each_mut, inherit, items, remove, take,
    },
};

impl Engine<'_> {
    /// Points an annotation at the rows that the option's `data` describes, and gives it the option's `id`.
    pub(super) fn retarget(&mut self, pointer: &str, change: &Change) -> Result<()> {
        if let Some(id) = &change.keys.id {
            self.spec.at_mut(pointer)["id"] = id.as_str().into();
        }
        let Some(query) = change.keys.rows() else { return Ok(()) };
        let chart = self.chart()?;
        let test = marks_of(&chart, annotation::view_of(pointer))
            .find_map(|(_, mark)| query.expression(&|name| source_operand(mark, name)));
        let test = test.ok_or_else(|| change.error("the chart's data lacks a field of this \"data\""))?;
        self.rank.set(self.spec.at_mut(pointer), "target", json!({"type": "data-expr", "expr": test}));
        Ok(())
    }

    pub(super) fn add_annotation(&mut self, elements: &[Element], change: &Change) -> Result<()> {
        let is_emphasis = change.role == Role::Emphasis;
        let has_effect = GRAPHICS.iter().any(|key| change.attribute(key).is_some());
        let has_target = change.keys.rows().is_some() || change.attribute("target").is_some();
        // With no target or words of its own, an effect is added to the selected annotations.
        if let (Element::Note(_) | Element::Emphasis(_), false) =
            (&elements[0], has_target || change.attribute("text").is_some())
        {
            return elements.iter().try_for_each(|element| self.modify(element, change));
        }
        let mut entry = json!({});
        if let Element::Marks(marks) = &elements[0] {
            entry["target"] = json!({"type": "data-expr", "expr": marks.test.as_deref().unwrap_or("true")});
        } else if is_emphasis && !has_target {
            return Err(change.error("a new emphasis needs \"data\" or a \"target\""));
        }
        if !is_emphasis && !has_effect && change.attribute("text").is_none() {
            return Err(change.error("a new annotation needs \"text\""));
        }
        if is_emphasis && !has_effect {
            let on_axis = change.value("target").is_some_and(|target| target["type"] == "axis");
            entry[if on_axis { "indicator" } else { "enclosure" }] = json!({});
        }
        // It is made in full before it joins the spec, which may be laid out on the way.
        for attribute in
            change.attributes.iter().filter(|attribute| attribute.name == "text" || GRAPHICS.contains(&attribute.name))
        {
            let value = attribute.resolve(|| None)?;
            entry[attribute.name] =
                if attribute.name == "text" && !value.is_object() { json!({"text": value}) } else { value };
        }
        let pointer = self.push_annotation(elements[0].views()[0], entry);
        let element = if is_emphasis { Element::Emphasis(pointer.clone()) } else { Element::Note(pointer.clone()) };
        self.modify(&element, change)?;
        self.mimic_sibling(&pointer);
        Ok(())
    }

    /// Labels each of the selected marks, with its value unless the option says otherwise.
    pub(super) fn add_labels(&mut self, elements: &[Element], change: &Change) -> Result<()> {
        let chosen = elements.iter().filter_map(Element::marks).cloned();
        let mut chosen: Vec<_> = chosen.filter(|marks| self.mark_kind(&marks.unit) != Some(MarkKind::Text)).collect();
        if chosen.is_empty() {
            chosen = self.spec.units("").iter().take(1).map(|unit| Marks::all(unit)).collect();
        }
        for marks in chosen {
            let text =
                change.keys.field.as_ref().map_or(json!({"channel": "measure"}), |field| json!({"field": field}));
            let target = json!({"type": "data-expr", "expr": marks.test.as_deref().unwrap_or("true")});
            let pointer = self.push_annotation(&marks.unit, json!({"target": target, "text": text}));
            self.modify_note(&pointer, change)?;
            self.mimic_sibling(&pointer);
        }
        Ok(())
    }

    /// Fills in a new annotation's style from the one most like it: first in its kind of target and its effects,
    /// then in its number of lines.
    fn mimic_sibling(&mut self, pointer: &str) {
        let structure = |entry: &Value| {
            let effects = GRAPHICS.map(|key| !items(&entry[key]).is_empty());
            let lines: usize = items(&entry["text"]).iter().map(|text| annotation::lines(text).len().max(1)).sum();
            (
                (annotation::is_on_data(entry), annotation::has_target(entry), annotation::is_computed(entry)),
                effects,
                lines,
            )
        };
        let (kind, effects, lines) = structure(self.spec.at(pointer));
        let others = self.spec.annotations();
        let others = others.iter().filter(|other| *other != pointer).map(|other| self.spec.at(other));
        let unlikeness = |other: &&Value| {
            let other = structure(other);
            ((other.2 == 0) != (lines == 0), other.0 != kind, other.1 != effects, other.2.abs_diff(lines))
        };
        let Some(mut model) = others.min_by_key(unlikeness).cloned() else { return };
        cascade::forget(&mut model);
        texts_mut(&mut model);
        let entry = self.spec.at_mut(pointer);
        inherit(entry, &model, "style");
        if annotation::has_text(entry)
            && annotation::has_target(entry)
            && !items(&model["connector"]).iter().any(annotation::joins_targets)
        {
            for line in each_mut(&mut model, "connector") {
                remove(line, ["dx", "dy", "dx2", "dy2", "via", "id"]);
            }
            inherit(entry, &model, "connector");
        }
        for key in GRAPHICS.iter().chain(&["text"]) {
            let Some(like) = items(&model[key]).first() else { continue };
            for effect in each_mut(entry, key).iter_mut().filter(|effect| effect.is_object()) {
                ["style", "width", "padding", "size"].iter().for_each(|property| inherit(effect, like, property));
            }
        }
    }

    /// Copies an annotation, or with `words` off only its graphics.
    pub(super) fn duplicate_annotation(&mut self, pointer: &str, change: &Change, words: bool) -> String {
        let mut copy = self.spec.at(pointer).clone();
        annotation::remove_ids(&mut copy);
        if !words {
            take(&mut copy, "text");
        }
        change.keys.id.iter().for_each(|id| copy["id"] = id.as_str().into());
        self.push_annotation(annotation::holder_of(pointer), copy)
    }

    /// Turns text marks into an annotation with the same words on the same rows.
    pub(super) fn labels_as_annotation(&mut self, marks: &Marks, change: &Change) -> Result<String> {
        let unit = &marks.unit;
        let definition = self.definition(unit, Channel::Text);
        let mut text = match (definition.as_ref().and_then(Definition::field_name), self.mark_attribute(unit, "text")) {
            (Some(field), _) => json!({"field": field}),
            (_, Some(words)) if !words.is_object() => json!({"text": words}),
            _ => return Err(change.error("these text marks have no field or fixed words to take out of the chart")),
        };
        if let Some(format) = definition.and_then(|definition| self.written(&definition, "format")) {
            text["format"] = format.clone();
        }
        let target = json!({"type": "data-expr", "expr": marks.test.as_deref().unwrap_or("true")});
        // The marks stay, unseen, since nothing else may have their rows for a marker to point at.
        let hide = Attribute { name: "opacity", setting: Setting::To(0.into()), path: change.path.clone() };
        self.modify_marks(marks, &Change { attributes: vec![hide], ..Change::empty(Role::Mark, &change.path) })?;
        Ok(self.push_annotation(unit, json!({"target": target, "text": text})))
    }
}
