//! Writes what was drawn as the report's entries, and warns of what went wrong.
//!
//! Everything is drawn before the image grows. `shift` is how far that has moved it.

use std::collections::BTreeMap;

use callout_base::{Diagnostic, Job};
use kurbo::{Point, Rect, Vec2};

use crate::{
    EffectKind, Entry, Label, LabelKind, Part, Status, datum::Datum, figure::Figure, instance::Instance,
    label::Landing, plan::Plan, stage::Stage,
};

/// Warns once for each thing that went wrong with an annotation, however many instances it befell.
pub fn warn(job: &Job, plan: &Plan, instances: &[Instance]) {
    let mut faults: BTreeMap<Status, Vec<&Instance>> = BTreeMap::new();
    instances.iter().for_each(|instance| faults.entry(instance.status).or_default().push(instance));
    for (status, befell) in faults {
        let what = match status {
            Status::Placed => continue,
            Status::Overlapping => "overlapping",
            Status::Hidden => "hidden",
            Status::NoTarget => "without a target",
        };
        let reason = befell[0].reason.as_deref().unwrap_or_default();
        let message = match (instances.len(), befell.len()) {
            (1, _) => format!("annotation {} is {what}: {reason}", plan.index),
            (all, 1) => format!("1 of {all} instances of annotation {} is {what}: {reason}", plan.index),
            (all, some) => {
                format!("{some} of {all} instances of annotation {} are {what}; the first: {reason}", plan.index)
            }
        };
        job.warn(Diagnostic::spec(message).at(&plan.spec.path));
    }
}

pub fn entry(stage: &Stage, plan: &Plan, instance: &Instance, shift: Vec2) -> Entry {
    let (as_box, as_line) = (|rect| to_box(rect, shift), |points: Vec<Point>| to_line(&points, shift));
    let items =
        instance.spots.iter().filter_map(|spot| if let Datum::Item(of, _) = spot.datum { Some(of) } else { None });
    let mut rows: Vec<u32> =
        items.flat_map(|of| stage.source_rows(of)).chain(instance.missed_rows.iter().copied()).collect();
    rows.sort_unstable();
    rows.dedup();
    let mut entry = Entry {
        annotation: plan.index,
        path: plan.spec.path.to_string(),
        id: plan.spec.id.as_ref().map(|id| id.value.clone()),
        status: instance.status,
        reason: instance.reason.clone(),
        rows,
        target_box: instance.target_bounds(stage).map(as_box),
        text: instance.words.clone(),
        ..Entry::default()
    };
    let mut drawn: Vec<_> = instance.drawn.iter().collect();
    drawn.sort_by_key(|drawn| drawn.slot.unwrap_or(usize::MAX));
    for drawn in drawn {
        let (bounds, line) = (as_box(drawn.figure.bounds()), || as_line(drawn.figure.points()));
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

/// Where a label went that belongs to no annotation.
pub struct Landed {
    kind: LabelKind,
    mark: usize,
    rows: Vec<u32>,
    words: String,
    fate: Instance,
    bounds: Option<Rect>,
    leader: Vec<Point>,
}

impl Landed {
    pub fn new(kind: LabelKind, mark: usize, words: &str, landing: &Landing) -> Self {
        let mut fate = Instance::default();
        landing.flag(&mut fate);
        let bounds = landing.rect.map(|rect| Figure::turned(rect, landing.angle).bounds());
        Self { kind, mark, rows: Vec::new(), words: words.into(), fate, bounds, leader: landing.leader.clone() }
    }

    pub fn with_rows(self, rows: Vec<u32>) -> Self {
        Self { rows, ..self }
    }

    pub fn into_label(self, stage: &Stage, shift: Vec2) -> Label {
        Label {
            kind: self.kind,
            path: stage.chart.marks[self.mark].path.to_string(),
            status: self.fate.status,
            reason: self.fate.reason,
            rows: self.rows,
            text: self.words,
            text_box: self.bounds.map(|bounds| to_box(bounds, shift)),
            connector: (self.leader.len() > 1).then(|| to_line(&self.leader, shift)),
        }
    }
}

fn to_box(rect: Rect, shift: Vec2) -> [f64; 4] {
    [rect.x0 + shift.x, rect.y0 + shift.y, rect.width(), rect.height()].map(round)
}

fn to_line(points: &[Point], shift: Vec2) -> Vec<[f64; 2]> {
    points.iter().map(|point| [point.x + shift.x, point.y + shift.y].map(round)).collect()
}

/// To hundredths. Adding zero turns -0 into 0.
fn round(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}
