//! The targets that mean one mark or one stack: by its part in the data if it has one, and by its own keys.

use callout_encode::FieldType;
use callout_layout::MarkKind;
use serde_json::{Value, json};

use super::{keys, trial::Trial};
use crate::{
    conditions::{all_of, filtered, of_cell},
    grammar::Whole,
    select::{MarkItem, Spot, same_datum},
};

/// A series with fewer points than this has no peak to speak of.
const LEAST_FOR_A_PEAK: usize = 3;
const MOST_UNSHOWN_KEYS: usize = 4;

/// What makes a mark stand out. A note on it moves to whichever mark has that part when the data changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Highest,
    Lowest,
    Last,
    First,
}

impl Part {
    fn op(self) -> &'static str {
        match self {
            Self::Highest => "max",
            Self::Lowest => "min",
            Self::Last => "last",
            Self::First => "first",
        }
    }
}

pub struct Identity {
    /// None for a target by the mark's own keys.
    pub part: Option<Part>,
    /// Whether it has that part only within its series.
    pub in_series: bool,
    pub target: Value,
}

/// Looks for targets that find an item and nothing else.
pub struct Search<'a> {
    pub trial: &'a Trial<'a>,
    pub item: MarkItem,
    /// Set if it is the item's stack or series that is meant.
    pub whole: Option<Whole>,
}

impl Search<'_> {
    /// Each way to name it, the most telling first.
    pub fn identities(&self) -> Vec<Identity> {
        let mark = self.trial.stage.mark(self.item);
        let mut parts = Vec::new();
        if mark.measure.is_some() && !mark.is_summary() && !(self.whole.is_some() && mark.kind == MarkKind::Arc) {
            parts.extend([Part::Highest, Part::Lowest]);
        }
        if self.is_sequence() {
            parts.extend([Part::Last, Part::First]);
        }
        let by_keys = self.by_keys().map(|target| Identity { part: None, in_series: false, target });
        parts.into_iter().filter_map(|part| self.by_part(part)).chain(by_keys).collect()
    }

    /// Whether the marks follow each other, as along a line or through time.
    pub fn is_sequence(&self) -> bool {
        let dimension = self.trial.stage.mark(self.item).dimension();
        let is_time =
            dimension.is_some_and(|it| it.field_type == FieldType::Temporal || it.chain.time_unit().is_some());
        is_time || self.path().is_some()
    }

    /// The item as a vertex of the line or area that it is, or lies on.
    pub fn path(&self) -> Option<MarkItem> {
        let stage = self.trial.stage;
        if stage.is_path(self.item.mark) { Some(self.item) } else { stage.vertex_under(self.item) }
    }

    /// The extreme of the whole chart, or failing that of its cell, or of its line.
    fn by_part(&self, part: Part) -> Option<Identity> {
        let stage = self.trial.stage;
        let mark = stage.mark(self.item);
        let cell = of_cell(stage, mark.view);
        let extreme = json!({"type": "data-extreme", "op": part.op()});
        let is_by_value = matches!(part, Part::Highest | Part::Lowest);
        let is_one_of_series = self.whole.is_none() && mark.series().len() > 1;

        let mut of_all = Vec::new();
        if !cell.is_empty() && is_by_value {
            of_all.push(with(&extreme, "scope", "chart"));
        }
        // Several series end at the same place, so none of them has the last mark of all.
        if mark.data.len() > 1 && (is_by_value || !is_one_of_series) {
            of_all.push(filtered(&extreme, cell.clone()));
        }
        if let Some(target) = self.first_exact(of_all) {
            return Some(Identity { part: Some(part), in_series: false, target });
        }

        let series = &mark.series()[mark.series_of(stage.row(self.item))];
        if !is_one_of_series || self.path().is_none() || series.rows.len() < LEAST_FOR_A_PEAK {
            return None;
        }
        let target = self.first_exact([filtered(&extreme, [cell, keys::of_series(stage, self.item)].concat())])?;
        Some(Identity { part: Some(part), in_series: true, target })
    }

    /// By as few of its values as tell it from the others. Where none do, it is picked by its row's number.
    pub fn by_keys(&self) -> Option<Value> {
        let (stage, of) = (self.trial.stage, self.item);
        let mark = stage.mark(of);
        let (place, series) = (keys::of_place(stage, of), keys::of_series(stage, of));
        let mut sets = Vec::new();
        match self.whole {
            Some(Whole::Series) => sets.push(series),
            Some(_) if mark.kind == MarkKind::Arc => sets.push(Vec::new()),
            Some(_) => sets.push(place),
            None => {
                let own = [place, series].concat();
                let name = keys::of_name(stage, of).map(|test| vec![test]);
                let on_axes = mark.channels.iter().filter(|encoded| encoded.is_on_axis());
                let shown = own.iter().cloned().chain(on_axes.filter_map(|it| keys::of_channel(stage, of, it)));
                let shown: Vec<String> = shown.collect();
                // In a cloud, one coordinate that happens to be unique is no key.
                sets.extend(
                    (!keys::goes_by_name(stage, of)).then_some(own).into_iter().chain(name).chain([shown.clone()]),
                );
                // Marks that look alike may still differ in a field that the chart does not show.
                let unshown = keys::of_texts(stage, of).into_iter().take(MOST_UNSHOWN_KEYS);
                sets.extend(unshown.map(|test| [vec![test], shown.clone()].concat()));
            }
        }
        let cell = of_cell(stage, mark.view);
        let by_tests = |tests: Vec<String>| match all_of(cell.iter().cloned().chain(tests)) {
            Some(expr) => json!({"type": "data-expr", "expr": expr}),
            None => json!({"type": "marks"}),
        };
        let by_index = stage.source_rows(of).first().map(|row| json!({"type": "data-index", "index": row}));
        self.first_exact(sets.into_iter().map(by_tests).chain(by_index))
    }

    /// The first of some targets that finds only the item, as it is or once it names the item's layer.
    fn first_exact(&self, targets: impl IntoIterator<Item = Value>) -> Option<Value> {
        let layer = self.trial.stage.mark(self.item).places.first().map(|place| place.index);
        let mut variants = targets.into_iter().flat_map(|target| {
            let target = match self.whole {
                Some(Whole::Stack) => with(&target, "whole", "stack"),
                Some(Whole::Series) => with(&target, "whole", "series"),
                None => target,
            };
            let in_layer = layer.map(|layer| with(&target, "layer", layer));
            [target].into_iter().chain(in_layer)
        });
        variants.find(|target| self.is_exact(self.trial.find(target)))
    }

    fn is_exact(&self, mut spots: Vec<Spot>) -> bool {
        let stage = self.trial.stage;
        let mark = stage.mark(self.item);
        // The cells of a repeat share one list of annotations, so no target can tell them apart.
        let facet = |view: usize| &stage.chart.views[view].facet;
        spots.retain(|spot| spot.view == mark.view || facet(spot.view) != facet(mark.view));
        let is_item = |of: MarkItem| {
            let is_on_it = || (stage.item(of).anchor - stage.item(self.item).anchor).hypot2() < 1.0;
            of == self.item || (same_datum(stage, of, self.item.mark) == Some(self.item) && is_on_it())
        };
        let mut items = spots.iter().flat_map(|spot| spot.datum.picks()).map(|pick| pick.item);
        let own_count = match self.whole {
            Some(Whole::Series) => mark.series()[mark.series_of(stage.row(self.item))].rows.len(),
            _ => 1,
        };
        spots.len() <= own_count && items.any(is_item)
    }
}

/// A copy of an object with one more member.
pub fn with(object: &Value, key: &str, value: impl Into<Value>) -> Value {
    let mut copy = object.clone();
    copy[key] = value.into();
    copy
}
