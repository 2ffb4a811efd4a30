//! The values that the words of an annotation can have.

use callout_base::{Job, Node, Read, Result};

use callout_layout::Chart;
use callout_scene::Fonts;
use serde::Serialize;
use serde_json::json;

use super::{keys, trial};
use crate::{
    grammar::{Annotations, Notes, Text},
    select::Stage,
};

const MOST_FIELDS: usize = 12;

/// A slot of a template.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Slot {
    /// As a template writes it, with its braces.
    pub slot: String,
    /// What it says in the annotation's first instance.
    pub words: String,
}

/// The slots that have a meaning for the annotation at the JSON Pointer `path`.
pub fn slots(chart: &Chart, annotations: &Annotations, path: &str, fonts: &Fonts, job: &Job) -> Result<Vec<Slot>> {
    let notes = Notes::new(annotations)?;
    let Some(note) = notes.list.iter().find(|note| note.spec.path.to_string() == path) else { return Ok(Vec::new()) };
    let stage = Stage::new(chart, fonts, job);
    let groups = trial::groups(&stage, note)?.unwrap_or_default();
    let Some(group) = groups.first() else { return Ok(Vec::new()) };

    let picked = group.spots.iter().find_map(|spot| spot.datum.picks().next()).map(|pick| pick.item.mark);
    let Some(mark) = picked.or(stage.scope(note.view).marks_in(group.view).first().copied()) else {
        return Ok(Vec::new());
    };
    let mark = &chart.marks[mark];
    let mut names: Vec<String> = ["value", "min", "max"].map(String::from).into();
    if picked.is_some() {
        names.extend(mark.channels.iter().map(|encoded| keys::slot_name(mark, encoded)));
        names.extend(keys::fields(mark).iter().take(MOST_FIELDS).filter_map(keys::field_slot));
        names.extend(["series", "rank"].map(String::from));
        names.extend(["total", "share"].map(String::from).into_iter().filter(|_| mark.has_stacks()));
    }
    if group.spots.len() > 1 || group.spots.iter().any(|spot| spot.is_region()) {
        names.extend(["change", "percentChange", "count"].map(String::from));
        if let Some(measure) = mark.measure().map(|measure| keys::slot_name(mark, measure)) {
            names.extend(["first", "last", "mean", "sum"].map(|over| format!("{over}.{measure}")));
        }
    }

    let mut slots: Vec<Slot> = Vec::new();
    for slot in names.iter().map(|name| format!("{{{name}}}")) {
        let quiet = job.scratch();
        let text = Text::read(&Node::root(&json!({"template": slot}), &quiet))?;
        let words = trial::words(&Stage::new(chart, fonts, &quiet), note, group, &text);
        let is_new = slots.iter().all(|known| known.slot != slot);
        slots.extend(words.filter(|_| is_new && quiet.warnings().is_empty()).map(|words| Slot { slot, words }));
    }
    Ok(slots)
}
