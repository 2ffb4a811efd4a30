//! Finds each waiting label in an earlier report, so that it can keep the place that it had there.

use std::{collections::HashMap, hash::Hash};

use callout_place::Earlier;
use kurbo::{Point, Rect};

use super::entries::{self, LooseLabel};
use crate::{
    arrange::{Body, Label, Owner},
    grammar::Notes,
    report::{EffectKind, Entry, Report, Status},
    select::Stage,
    shapes::Instance,
};

/// Labels that are alike are told apart by their targets' places, unless that takes more comparisons than this.
const MOST_PAIRS: usize = 4096;

/// What a label is known by from one picture to the next.
struct Identity {
    /// Its annotation's or its view's place in the spec.
    path: String,
    /// Empty for a badge.
    words: String,
    row: Option<u32>,
    /// The middle of its target.
    target: Point,
}

/// A label of the earlier picture.
struct Record {
    identity: Identity,
    /// Its middle; none if it was hidden.
    place: Option<Point>,
}

/// The labels of an earlier picture that have not been found again yet.
pub struct Records(Vec<Option<Record>>);

impl Records {
    pub fn of(report: &Report) -> Self {
        let mut records = Vec::new();
        for entry in &report.annotations {
            add_entry(entry, &mut records);
        }
        for label in &report.labels {
            let Some(target) = label.target_box.map(middle) else { continue };
            let row = label.rows.first().copied();
            let identity = Identity { path: label.path.clone(), words: label.text.clone(), row, target };
            records.push(Record { identity, place: label.text_box.map(middle) });
        }
        Self(records.into_iter().map(Some).collect())
    }

    /// Tells each of `labels` what became of it earlier, if it was there.
    pub fn recall(&mut self, stage: &Stage, notes: &Notes, instances: &[Vec<Instance>], labels: &mut [Label]) {
        let identities: Vec<_> = labels.iter().map(|label| identify(stage, notes, instances, label)).collect();
        // A new row renumbers those after it, a new value changes words, and a new annotation moves paths.
        self.pair_by(&identities, labels, |it| (it.path.clone(), it.words.clone()));
        self.pair_by(&identities, labels, |it| (it.path.clone(), it.row));
        self.pair_by(&identities, labels, |it| (it.words.clone(), it.row));
    }

    /// Pairs the labels and records that are left and have the same key, those with the nearest targets first.
    fn pair_by<K: Hash + Eq>(&mut self, identities: &[Identity], labels: &mut [Label], key: impl Fn(&Identity) -> K) {
        let mut groups: HashMap<K, Alike> = HashMap::new();
        for index in (0..labels.len()).filter(|index| labels[*index].preferences.earlier.is_none()) {
            groups.entry(key(&identities[index])).or_default().labels.push(index);
        }
        for (index, record) in self.0.iter().enumerate() {
            let Some(Record { identity, .. }) = record else { continue };
            if let Some(group) = groups.get_mut(&key(identity)) {
                group.records.push((index, identity.target));
            }
        }
        for group in groups.into_values().filter(|group| group.labels.len() * group.records.len() <= MOST_PAIRS) {
            for Pair { label, record, .. } in group.pairs(identities) {
                let target = identities[label].target;
                let preferences = &mut labels[label].preferences;
                let Some(record) = self.0[record].take_if(|_| preferences.earlier.is_none()) else { continue };
                // It follows its target. The search knows nothing of the author's offset, which comes after it.
                let moved = target - record.identity.target - preferences.shift;
                preferences.earlier = Some(record.place.map_or(Earlier::Hidden, |place| Earlier::At(place + moved)));
            }
        }
    }
}

/// The indexes of labels and records that have one key, the latter with their targets.
#[derive(Default)]
struct Alike {
    labels: Vec<usize>,
    records: Vec<(usize, Point)>,
}

struct Pair {
    label: usize,
    record: usize,
    distance: f64,
}

impl Alike {
    /// Each label with each record, the nearest first.
    fn pairs(&self, identities: &[Identity]) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for &label in &self.labels {
            for &(record, target) in &self.records {
                pairs.push(Pair { label, record, distance: target.distance_squared(identities[label].target) });
            }
        }
        pairs.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        pairs
    }
}

fn add_entry(entry: &Entry, records: &mut Vec<Record>) {
    let Some(target) = entry.target_box.map(middle) else { return };
    let mut add = |words: &Option<String>, bounds: Option<[f64; 4]>| {
        let words = words.clone().unwrap_or_default();
        let identity = Identity { path: entry.path.clone(), words, row: entry.rows.first().copied(), target };
        records.push(Record { identity, place: bounds.map(middle) });
    };
    if entry.text_box.is_some() || (entry.text.is_some() && entry.status == Status::Hidden) {
        add(&entry.text, entry.text_box);
    }
    if entry.glyph_box.is_some() {
        add(&None, entry.glyph_box);
    }
    for part in entry.more.iter().filter(|part| matches!(part.effect, EffectKind::Text | EffectKind::Glyph)) {
        add(&part.text, Some(part.bounds));
    }
}

/// What the report will say of `label`.
fn identify(stage: &Stage, notes: &Notes, instances: &[Vec<Instance>], label: &Label) -> Identity {
    let of_loose = |loose: LooseLabel| Identity {
        path: stage.chart.marks[loose.mark].path.to_string(),
        words: loose.words,
        row: loose.rows.first().copied(),
        target: loose.target.center(),
    };
    match label.owner {
        Owner::Note { note, instance, slot } => {
            let instance = &instances[note][instance];
            let is_badge = matches!(label.body, Body::Badge(_));
            Identity {
                path: notes.list[note].spec.path.to_string(),
                words: if is_badge { String::new() } else { instance.texts[slot].whole.clone() },
                row: entries::rows(stage, instance).first().copied(),
                target: instance.target_bounds(stage).unwrap_or_default().center(),
            }
        }
        Owner::Legend { legend, entry, .. } => of_loose(LooseLabel::of_legend(stage, label, legend, entry)),
        Owner::Mark(of) => of_loose(LooseLabel::of_mark(stage, label, of)),
    }
}

fn middle([x, y, width, height]: [f64; 4]) -> Point {
    Rect::from_origin_size((x, y), (width, height)).center()
}
