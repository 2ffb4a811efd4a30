//! The targets by which suggestions pick their marks.

use callout_base::{JsonPath, Step};

use callout_layout::{Encoded, Mark};
use serde_json::{Value as Json, json};

use super::{Amount, End, Form, Observation, Reading};
use crate::{
    conditions::{all_of, equals, filtered, of_cell},
    select::Pick,
};

impl Reading<'_> {
    /// The view whose list its annotations go in: the outermost in which it is the only chart.
    pub fn holder(&self) -> JsonPath {
        let own = self.mark();
        let shown = |mark: &Mark| mark.measure().map(|measure| measure.column.clone());
        let is_rival = |other: &Mark| {
            let is_beside = other.view == own.view && other.path != own.path && !other.is_accessory();
            is_beside && (other.kind == own.kind || shown(other) != shown(own) || other.source_id != own.source_id)
        };
        if self.stage.chart.marks.iter().any(is_rival) { own.path.clone() } else { self.chart_path() }
    }

    /// The top level, or its child of a concat.
    pub fn chart_path(&self) -> JsonPath {
        let is_child =
            |path: &JsonPath| matches!(path.steps(), [.., Step::Key(key), Step::Index(_)] if key.ends_with("concat"));
        std::iter::successors(Some(self.mark().path.clone()), JsonPath::parent).find(is_child).unwrap_or_default()
    }

    /// `target`, narrowed to this reading's amount and its cell of a repeat.
    fn narrowed(&self, mut target: Json) -> Json {
        match self.amount {
            Amount::Total => target["whole"] = "stack".into(),
            Amount::Median => target["statistic"] = "median".into(),
            Amount::Upper => target["statistic"] = "upper".into(),
            _ => {}
        }
        if let Some(name) = &self.mark().repeat_name {
            target["layer"] = name.as_str().into();
        }
        target
    }

    /// The target that picks the greatest or least value of the whole reading.
    pub fn extreme_target(&self, end: End) -> Json {
        let mut target = json!({"type": "data-extreme", "op": end.pick("max", "min")});
        if self.marks.len() > 1 {
            target["scope"] = "chart".into();
        } else {
            target = filtered(&target, self.cell_tests(&self.series[0][0]));
        }
        self.narrowed(target)
    }

    /// The same within one observation's series.
    pub fn series_extreme_target(&self, member: &Observation, end: End) -> Json {
        let target = json!({"type": "data-extreme", "op": end.pick("max", "min")});
        self.narrowed(filtered(&target, self.series_tests(member)))
    }

    /// The target that picks where each series of one observation's plot ends.
    pub fn last_target(&self, member: &Observation) -> Json {
        let mut target = json!({"type": "data-extreme", "op": "last"});
        let keys: Vec<_> = self.keys(member).map(|key| key.channel.name()).collect();
        if !keys.is_empty() {
            target["groupby"] = keys.into();
        }
        self.narrowed(filtered(&target, self.cell_tests(member)))
    }

    /// The target that picks all marks of one observation's plot.
    pub fn cell_target(&self, member: &Observation) -> Json {
        self.narrowed(filtered(&json!({"type": "marks"}), self.cell_tests(member)))
    }

    /// The target that picks one observation by what identifies it in the data.
    pub fn target(&self, observation: &Observation) -> Json {
        let mark = self.stage.mark(observation.of);
        let mut tests = self.series_tests(observation);
        let name = self
            .name_field()
            .and_then(|field| Some(equals(&field, &self.stage.field_value(Pick::of(observation.of), &field)?)));
        let is_one_of_many = self.form != Form::Sequence && self.amount == Amount::Own && mark.grain.is_none();
        let is_needed = |encoded: &&Encoded| match Some(encoded.channel) == mark.measure {
            true => is_one_of_many,
            false => encoded.channel.is_xy() || Some(encoded.channel) == mark.dimension,
        };
        let places = mark.channels.iter().filter(is_needed);
        tests.extend(name);
        tests.extend(places.map(|encoded| channel_equals(encoded, observation.row)));
        let expr = all_of(tests).unwrap_or("true".into());
        self.narrowed(json!({"type": "data-expr", "expr": expr}))
    }

    /// The channels that tell an observation's series from the others of its plot.
    pub fn keys(&self, observation: &Observation) -> impl Iterator<Item = &Encoded> {
        let mark = self.stage.mark(observation.of);
        let is_total = self.amount == Amount::Total;
        let offset = mark.offset().filter(|_| is_total);
        mark.series_keys().filter(move |_| !is_total).chain(offset)
    }

    fn cell_tests(&self, observation: &Observation) -> Vec<String> {
        of_cell(self.stage, self.view_of(observation))
    }

    fn series_tests(&self, observation: &Observation) -> Vec<String> {
        let keys = self.keys(observation).map(|key| channel_equals(key, observation.row));
        self.cell_tests(observation).into_iter().chain(keys).collect()
    }
}

fn channel_equals(encoded: &Encoded, row: usize) -> String {
    equals(&encoded.column, &encoded.values.get(row))
}
