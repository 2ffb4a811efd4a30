//! Takes one label out of an annotation that labels many marks, so that it can be moved alone.

use callout_base::{Document, Job, Result};
use callout_layout::Chart;
use callout_scene::Fonts;
use serde::Serialize;
use serde_json::{Value, json};

use super::{
    identity::{Search, with},
    trial::{self, Trial},
};
use crate::{
    arrange::notes::LABEL_FONT_SIZE,
    grammar::{Annotations, Notes, Whole},
    select::{Grouping, SpotKind, Stage},
};

/// Two annotations that together say what one did.
#[derive(Clone, Debug, Serialize)]
pub struct Split {
    /// The key of the first one's target that has its expression.
    pub key: &'static str,
    /// That expression, once it leaves the label out.
    pub rest: String,
    /// The label as an annotation of its own.
    pub annotation: Value,
}

/// Splits one instance off the annotation at the JSON Pointer `path`.
///
/// None if it is the only one, if the target takes no expression, or if others refer to the annotation.
pub fn split(
    chart: &Chart,
    document: &Document,
    path: &str,
    instance: usize,
    fonts: &Fonts,
    job: &Job,
) -> Result<Option<Split>> {
    let annotations = Annotations::parse(document, job)?;
    let notes = Notes::new(&annotations)?;
    let Some(note) = notes.list.iter().find(|note| note.spec.path.to_string() == path) else { return Ok(None) };
    let has_ids =
        note.spec.id.is_some() || note.spec.effects().any(|(_, it)| matches!(it.identity(), Some((_, Some(_)))));
    let stage = &Stage::new(chart, fonts, job);
    let groups = trial::groups(stage, note)?.unwrap_or_default();
    if has_ids || note.parent.is_some() || groups.len() < 2 {
        return Ok(None);
    }

    let trial = &Trial { stage, view: note.view.clone() };
    let split = || {
        let group = groups.get(instance)?;
        let spot = group.spots.first()?;
        let whole = match (group.grouping, spot.kind) {
            (Grouping::Series, _) => Some(Whole::Series),
            (Grouping::Each, SpotKind::Stack(_)) => Some(Whole::Stack),
            (Grouping::Each, _) => None,
            _ => return None,
        };
        let keys = Search { trial, item: spot.item()?, whole }.by_keys()?;
        let keys = keys["expr"].as_str()?;

        let written = document.root.pointer(path)?;
        let key = match written["target"]["type"].as_str()? {
            "marks" => "filter",
            "data-expr" => "expr",
            _ => return None,
        };
        let rest = match written["target"][key].as_str() {
            Some(own) if own.contains(['|', '?']) => format!("({own}) && !({keys})"),
            Some(own) => format!("{own} && !({keys})"),
            None => format!("!({keys})"),
        };
        let narrowed = |expr: &str| with(written, "target", with(&written["target"], key, expr));
        let count = |expr: &str| trial.run(&narrowed(expr)).map(|outcome| outcome.instances);
        (count(keys)? == 1 && count(&rest)? == groups.len() - 1).then_some(())?;

        let mut annotation = narrowed(keys);
        // Alone it would be set as a note: larger than the others, and not in its line's color.
        if groups.iter().filter(|other| other.view == group.view).count() > 2 {
            keep_style(&mut annotation, document, "fontSize", json!(LABEL_FONT_SIZE as u8));
        }
        if whole == Some(Whole::Series) {
            keep_style(&mut annotation, document, "color", "mark".into());
        }
        Some(Split { key, rest, annotation })
    };
    Ok(split())
}

/// Writes a default into an annotation's style, unless the spec has a value for it.
fn keep_style(annotation: &mut Value, document: &Document, key: &str, default: Value) {
    let config = &document.root["config"]["annotation"];
    let styles = [&annotation["text"]["style"], &annotation["style"], &config["text"], config];
    if styles.iter().all(|style| style[key].is_null()) {
        annotation["style"][key] = default;
    }
}
