//! Selects annotations, and instances of them.

use callout_annotate::Entry;
use callout_base::Result;
use callout_layout::Channel;
use serde_json::{Value, json};

use super::{Attributes, holds, marks_of, mentions, rows::datum_operand, source_operand};
use crate::{
    draft::Drawing,
    engine::Engine,
    grammar::{Keys, Query, Role, Values},
    spec::{annotation, items, list_mut},
};

impl Engine<'_> {
    pub(super) fn select_notes(&mut self, role: Role, keys: &Keys, attributes: Attributes) -> Result<Vec<String>> {
        let query = keys.rows();
        let mut found = Vec::new();
        let mut drawing = None;
        let mut splits = Vec::new();
        for pointer in self.spec.annotations() {
            let entry = self.spec.at(&pointer);
            let (texts, others): (Vec<_>, Vec<_>) =
                attributes.iter().cloned().partition(|(name, _)| *name == "text" && annotation::is_computed(entry));
            let read = |name: &str| match role {
                Role::Emphasis => self.emphasis_attribute(&pointer, name),
                _ => self.note_attribute(&pointer, name),
            };
            if !(self.note_matches(&pointer, role, keys) && holds(&others, read)) {
                continue;
            }
            if query.is_none() && texts.is_empty() {
                found.push(pointer);
                continue;
            }
            let drawing = match &drawing {
                Some(drawing) => drawing,
                None => drawing.insert(self.drawing()?),
            };
            let instances: Vec<_> = drawing.targeted(&pointer).collect();
            let mut chosen = self.instances_with(drawing, &pointer, &instances, query.as_ref())?;
            for (instance, chosen) in instances.iter().zip(&mut chosen) {
                *chosen &= holds(&texts, |_| instance.text.clone().map(Value::from));
            }
            if chosen.contains(&true) && chosen.contains(&false) {
                let rows = |side| instances.iter().zip(&chosen).filter(move |(_, chosen)| **chosen == side);
                let target = |side| json!({"type": "data-index", "indices": rows(side).flat_map(|(instance, _)| &instance.rows).collect::<Vec<_>>()});
                let by_query = query
                    .as_ref()
                    .filter(|_| texts.is_empty())
                    .and_then(|query| self.split_by_query(drawing, &pointer, query));
                splits.push((pointer.clone(), by_query.unwrap_or([target(true), target(false)])));
            }
            found.extend(chosen.contains(&true).then_some(pointer));
        }
        // The rest of a split annotation goes to the end of its list, so that no pointer changes.
        for (pointer, [chosen, rest]) in splits {
            let mut remainder = self.spec.at(&pointer).clone();
            annotation::remove_ids(&mut remainder);
            (self.spec.at_mut(&pointer)["target"], remainder["target"]) = (chosen, rest);
            if let Some((list, _)) = pointer.rsplit_once('/') {
                list_mut(self.spec.at_mut(list)).push(remainder);
            }
        }
        Ok(found)
    }

    /// Whether an annotation fits all of `keys` that do not need the data.
    fn note_matches(&self, pointer: &str, role: Role, keys: &Keys) -> bool {
        let entry = self.spec.at(pointer);
        let has_role = match role {
            Role::MarkLabel => annotation::has_text(entry) && annotation::is_on_data(entry),
            Role::Emphasis => annotation::has_graphics(entry),
            Role::Text => annotation::has_text(entry),
            _ => true,
        };
        let units = self.spec.units(annotation::view_of(pointer));
        let is_about = |field: &String| {
            let computed = items(&entry["text"]).iter().flat_map(|text| [&text["field"], &text["expr"]]);
            let on_axis = |target: &Value| {
                let channel = target["axis"].as_str().or(target["channel"].as_str()).and_then(Channel::named);
                units.iter().filter_map(|unit| self.definition(unit, channel?)).any(|shown| shown.shows(field))
            };
            keys.values.is_some()
                || computed.chain([&entry["target"]]).any(|value| mentions(value, field))
                || items(&entry["target"]).iter().any(on_axis)
        };
        let has_value = |values: &Values| {
            keys.field.is_some()
                || items(&entry["target"]).iter().any(|target| values.listed().contains(&target["value"]))
        };
        let of_units = Keys { id: None, field: None, values: None, ..keys.clone() };
        has_role
            && keys.id.as_ref().is_none_or(|id| annotation::ids(entry).any(|own| own == id))
            && keys.field.as_ref().is_none_or(is_about)
            && keys.values.as_ref().is_none_or(has_value)
            && units.iter().any(|unit| self.unit_matches(unit, &of_units))
    }

    /// For each instance, whether `query` holds for a row that it points at.
    fn instances_with(
        &self,
        drawing: &Drawing,
        pointer: &str,
        instances: &[&Entry],
        query: Option<&Query>,
    ) -> Result<Vec<bool>> {
        let Some(query) = query else { return Ok(vec![true; instances.len()]) };
        for (_, mark) in marks_of(&drawing.chart, annotation::view_of(pointer)) {
            if let Some(test) = query.expression(&|name| source_operand(mark, name)) {
                let passed = self.test(&drawing.chart, &test, &mark.source)?;
                let has_row =
                    |instance: &&Entry| instance.rows.iter().any(|row| passed.get(*row as usize) == Some(&true));
                return Ok(instances.iter().map(has_row).collect());
            }
        }
        Ok(vec![false; instances.len()])
    }

    /// Targets for the instances that `query` chooses and for the rest, which stay true when the data changes.
    fn split_by_query(&self, drawing: &Drawing, pointer: &str, query: &Query) -> Option<[Value; 2]> {
        let target = &self.spec.at(pointer)["target"];
        let expression = target["expr"].as_str().filter(|_| target["type"] == "data-expr")?;
        let (_, mark) = marks_of(&drawing.chart, annotation::view_of(pointer)).next()?;
        let test = query.expression(&|name| datum_operand(mark, name).and(source_operand(mark, name)))?;
        Some(["", "!"].map(|sign| json!({"type": "data-expr", "expr": format!("({expression}) && {sign}{test}")})))
    }
}
