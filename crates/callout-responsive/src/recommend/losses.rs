//! The words of the source chart that a design no longer shows.

use std::collections::HashSet;

use callout_annotate::{Status, quoted};
use callout_scene::{GuidePart, Role};

use super::survey::{Survey, is_sequence};
use crate::{draft::Drawing, text::Words};

/// Words without their line breaks and punctuation, which a design is free to change.
fn letters(words: &str) -> String {
    words.chars().filter(|letter| letter.is_alphanumeric()).collect()
}

/// A sentence for each title, category, label and note that is missing or shortened.
///
/// `omits` says that the caller has let some rows go, and their names and notes with them.
pub(super) fn losses(survey: &Survey, drawing: &Drawing, texts: &[Words], omits: bool) -> Vec<String> {
    let shown: HashSet<String> = texts.iter().map(|words| letters(&words.text)).collect();
    // A note may be set in pieces, or be a part of the caption. And a shortened name may now be whole.
    let running: String = texts.iter().map(|words| letters(&words.text)).collect();
    let source = survey.chart();

    let mut lost = Vec::new();
    for words in &survey.texts {
        let what = match (words.role, words.part) {
            (Role::Title | Role::Subtitle, _) | (_, Some(GuidePart::Title)) => "the title",
            (Role::Caption, _) => "the caption",
            _ if omits => continue,
            (Role::Axis(axis), _) if !is_sequence(&source.axes[axis]) => "the category",
            (Role::Legend(legend), _)
                if source.legends[legend].entries.iter().any(|it| it.value.as_number().is_none()) =>
            {
                "the category"
            }
            (Role::Header, _) => "the header",
            (Role::Mark(_), _) => "the label",
            _ => continue,
        };
        let own = letters(&words.text);
        let is_part = words.role == Role::Caption || words.text.ends_with('…');
        if !(own.is_empty() || shown.contains(&own) || (is_part && running.contains(&own))) {
            lost.push(format!("{what} {} is not shown in full", quoted(&words.text)));
        }
    }

    let is_drawn = |status| matches!(status, Status::Placed | Status::Overlapping);
    let drawn = || survey.drawing.report.annotations.iter().filter(|entry| is_drawn(entry.status));
    for entry in drawn().filter(|_| !omits) {
        let words = entry.text.as_deref().filter(|words| !running.contains(&letters(words)));
        lost.extend(words.map(|words| format!("the note {} is left out", quoted(words))));
    }
    // A short label's words may well stand elsewhere in the picture too, so the report has its say.
    let was_drawn = |text: &Option<String>| drawn().any(|before| before.text == *text);
    for entry in drawing.report.annotations.iter().filter(|entry| !is_drawn(entry.status) && was_drawn(&entry.text)) {
        lost.push(format!(
            "the note {} is left out",
            entry.text.as_deref().map_or(format!("at {}", entry.path), quoted)
        ));
    }
    let hidden = |drawing: &Drawing| drawing.report.labels.iter().filter(|label| !is_drawn(label.status)).count();
    let newly_hidden =
        drawing.report.labels.iter().filter(|label| !is_drawn(label.status)).skip(hidden(&survey.drawing));
    lost.extend(newly_hidden.map(|label| format!("the label {} is not shown in full", quoted(&label.text))));

    let mut seen = HashSet::new();
    lost.retain(|loss| seen.insert(loss.clone()));
    lost
}
