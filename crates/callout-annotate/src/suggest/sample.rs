//! One mark's values as series of numbers, and the words and targets that name them.

use std::collections::BTreeMap;

use callout_data::{ColumnKind, Field};
use callout_encode::FieldType;
use callout_layout::{Channel, Encoded, Mark, MarkKind, MarkPart};
use kurbo::Point;
use serde_json::{Value as Json, json};

use super::expression::equals;
use crate::select::{MarkItem, Pick, Stage};

/// How the values are arranged, which decides what can stand out.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// In order along an axis, such as time.
    Sequence,
    Categories,
    /// A scatterplot.
    Cloud,
}

#[derive(Clone, Copy)]
pub struct Observation {
    pub of: MarkItem,
    pub anchor: Point,
    /// Its place along the dimension, in pixels that grow with the dimension.
    pub along: f64,
    /// Its measure on the chart's own scale, so that a log axis is judged as it is seen.
    pub level: f64,
    pub value: f64,
}

/// The main mark of one chart, in all cells of its facet.
pub struct Sample<'a> {
    stage: &'a Stage<'a>,
    marks: Vec<usize>,
    pub form: Form,
    pub measure: &'a Encoded,
    pub dimension: Option<&'a Encoded>,
    /// The channels that tell series apart.
    keys: Vec<&'a Encoded>,
    pub series: Vec<Vec<Observation>>,
}

impl<'a> Sample<'a> {
    pub fn all(stage: &'a Stage<'a>) -> Vec<Self> {
        let mut units: Vec<Vec<usize>> = Vec::new();
        for mark in stage.scope(&Default::default()).cells.iter().map(|cell| cell.marks[0]) {
            let own = &stage.chart.marks[mark];
            match units.iter_mut().find(|unit| stage.chart.marks[unit[0]].path == own.path) {
                // The cells of a repeat show different things, so only the first is read.
                Some(unit) => unit.extend(Some(mark).filter(|_| !stage.chart.views[own.view].facet.is_empty())),
                None => units.push(vec![mark]),
            }
        }
        units.into_iter().filter_map(|marks| Self::new(stage, marks)).collect()
    }

    fn new(stage: &'a Stage<'a>, marks: Vec<usize>) -> Option<Self> {
        let mark = &stage.chart.marks[marks[0]];
        if mark.part.is_some_and(|part| part != MarkPart::Overlay) || mark.kind == MarkKind::Custom {
            return None;
        }
        let measure = mark.measure()?;
        let dimension = mark.dimension();
        // A range has two values, and "highest" would not say which.
        if mark.second_end().is_some() {
            return None;
        }
        let is_axis = |encoded: &Encoded| encoded.channel.is_xy();
        let is_ordered = |encoded: &Encoded| {
            let numeric = encoded.values.kind() != ColumnKind::Text;
            encoded.field_type == FieldType::Temporal || (numeric && encoded.field_type != FieldType::Nominal)
        };
        let form = match dimension.filter(|dimension| is_axis(dimension) && is_axis(measure)) {
            Some(_) if mark.kind.is_path() => Form::Sequence,
            Some(along) if mark.kind.is_symbol() && along.field_type.is_continuous() => Form::Cloud,
            Some(along)
                if mark.kind == MarkKind::Bar && is_ordered(along) && along.field_type != FieldType::Quantitative =>
            {
                Form::Sequence
            }
            _ => Form::Categories,
        };
        let splits = |key: &&Encoded| dimension.is_none_or(|dimension| dimension.column != key.column);
        let keys: Vec<&Encoded> =
            mark.series_keys().filter(|key| key.field_type.is_discrete()).filter(splits).collect();
        let mut sample = Self { stage, marks, form, measure, dimension, keys, series: Vec::new() };
        sample.series = sample.marks.iter().flat_map(|mark| sample.read(*mark).unwrap_or_default()).collect();
        (!sample.series.is_empty()).then_some(sample)
    }

    fn read(&self, index: usize) -> Option<Vec<Vec<Observation>>> {
        let mark = &self.stage.chart.marks[index];
        let measure = mark.channel(self.measure.channel)?;
        let column = mark.data.column(&measure.column)?;
        let (values, plot) = (column.numbers(), self.stage.plot(mark.view).inflate(1.0, 1.0));
        let growth = |encoded: &Encoded| {
            let (from, to) = encoded.scale().and_then(|scale| scale.range_extent())?;
            Some((to - from).signum())
        };
        let scale = measure.scale().filter(|scale| measure.channel.is_xy() && scale.kind().is_continuous());
        let levels = scale.map(|scale| scale.positions(&column));
        let (up, onward) = (growth(measure).unwrap_or(1.0), self.dimension.and_then(growth).unwrap_or(1.0));
        let keys = self.keys.iter().filter(|_| self.form == Form::Sequence);
        let codes: Vec<_> =
            keys.filter_map(|key| mark.data.column(&key.column)).map(|column| column.distinct().codes).collect();
        let on_x = self.dimension.is_none_or(|dimension| dimension.channel != Channel::Y);

        let mut series: BTreeMap<Vec<u32>, Vec<Observation>> = BTreeMap::new();
        let is_data = |row: usize| values[row].is_finite() && !mark.is_filler(row);
        for (of, item) in self.stage.items(index).filter(|(_, item)| is_data(item.row) && plot.contains(item.anchor)) {
            let (anchor, value) = (item.anchor, values[item.row]);
            let level = levels.as_ref().map_or(value, |levels| levels[item.row] * up);
            let observation =
                Observation { of, anchor, along: onward * if on_x { anchor.x } else { anchor.y }, level, value };
            series.entry(codes.iter().map(|codes| codes[item.row]).collect()).or_default().push(observation);
        }
        let mut series: Vec<_> = series.into_values().collect();
        if self.form == Form::Sequence {
            series.iter_mut().for_each(|series| series.sort_by(|a, b| a.along.total_cmp(&b.along)));
        }
        Some(series)
    }

    pub fn mark(&self) -> &'a Mark {
        &self.stage.chart.marks[self.marks[0]]
    }

    pub fn observations(&self) -> impl Iterator<Item = &Observation> + Clone {
        self.series.iter().flatten()
    }

    /// The observation with the greatest value, or with `sign` -1 the least. Of equals, the first.
    pub fn extreme(&self, sign: f64) -> Observation {
        *self.observations().min_by(|a, b| (sign * b.value).total_cmp(&(sign * a.value))).unwrap_or(&self.series[0][0])
    }

    /// Whether a series is drawn at its own values, and not on top of others or as shares.
    pub fn is_unstacked(&self, series: &[Observation]) -> bool {
        let Some(first) = series.first() else { return true };
        let mark = self.stage.mark(first.of);
        let is_at_base = |point: &Observation| mark.is_at_base(self.stage.item(point.of).row);
        !self.measure.chain.is_normalized() && series.iter().all(is_at_base)
    }

    /// Whether another layer of its plot could answer to the same targets.
    pub fn has_rival(&self) -> bool {
        let (own, marks) = (self.mark(), self.stage.chart.marks.iter());
        let shown = |mark: &Mark| mark.channel(self.measure.channel).map(|encoded| encoded.column.clone());
        let mut others = marks.filter(|mark| mark.view == own.view && !mark.is_accessory());
        others.any(|mark| mark.path != own.path && (mark.kind == own.kind || shown(mark) != shown(own)))
    }

    pub fn view_of(&self, observation: &Observation) -> usize {
        self.stage.chart.marks[observation.of.mark].view
    }

    /// The target that picks the greatest or least measure of the whole chart.
    pub fn extreme_target(&self, sign: f64) -> Json {
        let mut target = json!({"type": "data-extreme", "op": if sign > 0.0 { "max" } else { "min" }, "channel": self.measure.channel.name()});
        if self.marks.len() > 1 {
            target["scope"] = json!("chart");
        }
        target
    }

    /// The target that picks where each series ends.
    pub fn last_target(&self) -> Json {
        let mut target = json!({"type": "data-extreme", "op": "last"});
        if !self.keys.is_empty() {
            target["groupby"] = self.keys.iter().map(|key| key.channel.name()).collect();
        }
        target
    }

    /// The tests that pick an observation's series.
    fn series_tests(&self, of: MarkItem) -> Vec<String> {
        let facet = &self.stage.chart.views[self.stage.chart.marks[of.mark].view].facet;
        let cell = facet.iter().map(|(name, value)| equals(&Field::literal(name), value));
        cell.chain(self.keys.iter().map(|key| equals(&key.column, &self.stage.encoded_value(of, key)))).collect()
    }

    /// The target that picks a whole series; none if there is only one.
    pub fn series_target(&self, observation: &Observation) -> Option<Json> {
        let tests = self.series_tests(observation.of);
        (self.series.len() > 1 && !tests.is_empty()).then(|| json!({"type": "data-expr", "expr": tests.join(" && ")}))
    }

    /// The target that picks one observation by what identifies it in the data.
    pub fn target(&self, observation: &Observation) -> Json {
        let of = observation.of;
        let test = |encoded: &Encoded| equals(&encoded.column, &self.stage.encoded_value(of, encoded));
        let named =
            self.name_field().and_then(|field| Some(equals(&field, &self.stage.field_value(Pick::of(of), &field)?)));
        let tests = named.map(|test| vec![test]).unwrap_or_else(|| {
            let measure = (self.form != Form::Sequence).then_some(self.measure);
            self.series_tests(of).into_iter().chain(self.dimension.into_iter().chain(measure).map(test)).collect()
        });
        json!({"type": "data-expr", "expr": tests.join(" && ")})
    }

    /// In a scatterplot, a text field that differs in every row.
    pub fn name_field(&self) -> Option<Field> {
        let data = &self.mark().data;
        let is_name = |name: &&str| {
            data.named(name)
                .is_some_and(|column| column.kind() == ColumnKind::Text && column.distinct().values.len() == data.len())
        };
        data.names().filter(|_| self.form == Form::Cloud && self.marks.len() == 1).find(is_name).map(Field::literal)
    }

    /// The name of an observation's series, with a colon after it; nothing if there is only one series.
    pub fn series_prefix(&self) -> String {
        self.keys.first().map_or(String::new(), |key| format!("{{{}}}: ", key.channel.name()))
    }

    pub fn series_name(&self, observation: &Observation) -> Option<String> {
        self.keys.first().map(|key| key.format(&self.stage.encoded_value(observation.of, key)))
    }

    /// What the chart calls its measure.
    pub fn plain_title(&self) -> &str {
        if self.measure.title.is_empty() { self.measure.column.name() } else { &self.measure.title }
    }

    /// The same, safe to put in a template.
    pub fn title(&self) -> String {
        self.plain_title().replace('{', "{{").replace('}', "}}")
    }

    /// The template for where an observation lies: " in Oct 2007".
    pub fn whereabouts(&self) -> String {
        match self.dimension {
            Some(dimension) if dimension.field_type == FieldType::Quantitative && !self.is_yearly() => {
                " at {dimension}".into()
            }
            Some(dimension) if dimension.field_type == FieldType::Temporal => " ({dimension})".into(),
            Some(_) => " in {dimension}".into(),
            None => String::new(),
        }
    }

    fn is_yearly(&self) -> bool {
        let column = self.dimension.and_then(|dimension| self.mark().data.column(&dimension.column));
        column.and_then(|column| column.extent()).is_some_and(|(least, most)| least >= 1500.0 && most <= 2200.0)
    }
}
