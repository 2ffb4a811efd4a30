//! Writes what was drawn as the report's entries.
//!
//! Everything is drawn before the image grows. `shift` is how far that has moved it.

use kurbo::{Point, Rect, Vec2};

use crate::{
    arrange::{self, Body, Placement},
    grammar::Note,
    report::{EffectKind, Entry, Label, LabelKind, Part, to_hundredths},
    select::{MarkItem, Stage},
    shapes::Instance,
};

/// The entries of one annotation.
pub fn of(stage: &Stage, note: &Note, instances: &[Instance], shift: Vec2) -> impl Iterator<Item = Entry> {
    let path = note.spec.path.to_string();
    instances.iter().map(move |instance| Entry { path: path.clone(), ..entry(stage, note, instance, shift) })
}

fn entry(stage: &Stage, note: &Note, instance: &Instance, shift: Vec2) -> Entry {
    let as_box = |rect| to_box(rect, shift);
    let mut entry = Entry {
        annotation: note.index,
        id: note.spec.id.as_ref().map(|id| id.value.clone()),
        status: instance.status,
        reason: instance.reason.clone(),
        rows: rows(stage, instance),
        target_box: instance.target_bounds(stage).map(as_box),
        text: instance.words().cloned(),
        text_is_key: instance.text_is_key,
        ..Entry::default()
    };
    let mut drawn: Vec<_> = instance.drawn.iter().collect();
    drawn.sort_by_key(|drawn| drawn.slot.unwrap_or(usize::MAX));
    for drawn in drawn {
        let bounds = as_box(drawn.figure.bounds());
        let line = || to_line(&drawn.figure.points(), shift);
        match drawn.kind {
            EffectKind::Text if entry.text_box.is_none() && drawn.slot == Some(0) => {
                (entry.text_box, entry.text) = (Some(bounds), drawn.words.clone())
            }
            EffectKind::Connector if entry.connector.is_none() => entry.connector = Some(line()),
            EffectKind::Enclosure if entry.enclosure.is_none() => {
                (entry.enclosure_box, entry.enclosure) = (Some(bounds), Some(line()))
            }
            EffectKind::Indicator if entry.indicator.is_none() => entry.indicator = Some(line()),
            EffectKind::Glyph if entry.glyph_box.is_none() => entry.glyph_box = Some(bounds),
            EffectKind::Inset if entry.inset_box.is_none() => entry.inset_box = Some(bounds),
            effect => {
                let is_line = matches!(effect, EffectKind::Connector | EffectKind::Enclosure | EffectKind::Indicator);
                entry.more.push(Part {
                    effect,
                    bounds,
                    text: drawn.words.clone(),
                    points: if is_line { line() } else { Vec::new() },
                });
            }
        }
    }
    entry
}

/// The rows that feed an instance's targets, in order.
pub fn rows(stage: &Stage, instance: &Instance) -> Vec<u32> {
    let items = instance.group.spots.iter().flat_map(|spot| spot.datum.picks()).map(|pick| pick.item);
    let mut rows: Vec<u32> =
        items.flat_map(|of| stage.source_rows(of)).chain(instance.missed_rows.iter().copied()).collect();
    // Each mark's rows are in order already, and this sort only merges them.
    rows.sort();
    rows.dedup();
    rows
}

/// A label that belongs to no annotation, and where it went.
pub struct LooseLabel {
    pub kind: LabelKind,
    pub mark: usize,
    pub rows: Vec<u32>,
    pub target: Rect,
    pub words: String,
    pub placement: Placement,
}

impl LooseLabel {
    /// The name of a series in a direct legend, with no place yet.
    pub fn of_legend(stage: &Stage, label: &arrange::Label, legend: usize, entry: usize) -> Self {
        let legend = &stage.chart.legends[legend];
        Self {
            kind: LabelKind::Legend,
            mark: legend.marks[0],
            rows: Vec::new(),
            target: label.subject.figure.bounds(),
            words: legend.entries[entry].label.clone(),
            placement: Placement::hidden(),
        }
    }

    /// The same for an item of a text mark.
    pub fn of_mark(stage: &Stage, label: &arrange::Label, of: MarkItem) -> Self {
        Self {
            kind: LabelKind::Mark,
            mark: of.mark,
            rows: stage.source_rows(of),
            target: label.subject.figure.bounds(),
            words: if let Body::Mark(text, _) = &label.body { text.lines.join("\n") } else { String::new() },
            placement: Placement::hidden(),
        }
    }

    pub fn into_label(self, stage: &Stage, shift: Vec2) -> Label {
        let Self { kind, mark, rows, target, words, placement } = self;
        Label {
            kind,
            path: stage.chart.marks[mark].path.to_string(),
            status: placement.status(),
            reason: placement.trouble.map(|trouble| trouble.reason().into()),
            rows,
            target_box: Some(to_box(target, shift)),
            text: words,
            text_box: placement.figure().map(|figure| to_box(figure.bounds(), shift)),
            connector: (placement.leader.len() > 1).then(|| to_line(&placement.leader, shift)),
        }
    }
}

fn to_box(rect: Rect, shift: Vec2) -> [f64; 4] {
    [rect.x0 + shift.x, rect.y0 + shift.y, rect.width(), rect.height()].map(to_hundredths)
}

fn to_line(points: &[Point], shift: Vec2) -> Vec<[f64; 2]> {
    points.iter().map(|point| [point.x + shift.x, point.y + shift.y].map(to_hundredths)).collect()
}
