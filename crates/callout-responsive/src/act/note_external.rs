//! Readies notes to go under the chart.

use callout_annotate::Entry;
use callout_base::Result;
use serde_json::json;

use crate::{
    engine::Engine,
    grammar::Change,
    spec::{annotation, inherit, items},
};

impl Engine<'_> {
    /// Writes out words that come from the data, since a caption cannot compute them. Instances whose words
    /// differ become annotations of their own. Gives the annotations that result.
    pub(super) fn fix_words(&mut self, pointer: &str, change: &Change) -> Result<Vec<String>> {
        if !annotation::is_computed(self.spec.at(pointer)) {
            return Ok(vec![pointer.into()]);
        }
        let drawing = self.drawing()?;
        let mut instances: Vec<_> = drawing.targeted(pointer).collect();
        instances.sort_by(|a, b| a.target_box.partial_cmp(&b.target_box).unwrap_or(std::cmp::Ordering::Equal));
        let Some(first) = instances.first() else { return Ok(Vec::new()) };
        let alike = instances.iter().all(|instance| words(instance) == words(first));
        if !alike && instances.iter().any(|instance| instance.rows.is_empty()) {
            self.job.warn(
                change
                    .error(format!("the note at {pointer} says something else in each place, and stays in the chart")),
            );
            return Ok(Vec::new());
        }
        let original = self.spec.at(pointer).clone();
        let mut pointers = Vec::new();
        for instance in instances.iter().take(if alike { 1 } else { usize::MAX }) {
            let mut entry = original.clone();
            entry["text"] = json!({"text": words(instance)});
            ["id", "style"].into_iter().for_each(|key| inherit(&mut entry["text"], &items(&original["text"])[0], key));
            if !alike {
                entry["target"] = json!({"type": "data-index", "indices": instance.rows});
                entry["each"] = false.into();
            }
            if pointers.is_empty() {
                *self.spec.at_mut(pointer) = entry;
                pointers.push(pointer.to_owned());
            } else {
                annotation::remove_ids(&mut entry);
                pointers.push(self.push_annotation(annotation::holder_of(pointer), entry));
            }
        }
        Ok(pointers)
    }
}

fn words(instance: &Entry) -> String {
    let more = instance.more.iter().filter_map(|part| part.text.as_deref());
    instance.text.as_deref().into_iter().chain(more).collect::<Vec<_>>().join("\n")
}
