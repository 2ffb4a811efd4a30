//! Means, medians and the like of what the chart shows, as values on an axis.

use std::{collections::HashMap, sync::Arc};

use callout_base::{Color, Result};
use callout_data::{Column, Field, Value};
use callout_layout::{Aggregation, Channel, Mark, MarkPart};

use super::{
    Lookup, MarkItem, NamedValue, Quantity, Scope, Stage,
    datum::ValueGroup,
    encoding, found, layers,
    matcher::Matcher,
    reason::{as_reason, no_match},
};
use crate::{
    format,
    grammar::{Aggregate, FacetScope, Name},
    statistics::{summarize, tidy},
};

/// An aggregate's value for one of its groups. Without a `groupby`, all marks are one group with no key.
#[derive(Clone)]
pub struct GroupValue {
    pub key: Vec<Value>,
    pub value: f64,
    /// The group's fields, for a text to read.
    pub fields: Vec<NamedValue>,
    pub color: Option<Color>,
    items: Vec<MarkItem>,
}

impl GroupValue {
    pub fn group(&self) -> Option<ValueGroup> {
        let mut words: Vec<&str> = self.fields.iter().map(|field| field.words.as_str()).collect();
        words.dedup();
        (!self.key.is_empty()).then(|| ValueGroup { name: words.join(", "), items: self.items.clone() })
    }
}

/// The values of an aggregate for the axis on `channel` of one view.
pub fn values(
    stage: &Stage,
    scope: &Scope,
    view: usize,
    channel: Channel,
    aggregate: &Aggregate,
) -> Result<Lookup<Vec<GroupValue>>> {
    let matcher = aggregate.filter.as_ref().map(|filter| Matcher::new(filter, Quantity::new(aggregate.whole, None)));
    let mut tally = Tally { stage, aggregate, channel, matcher, indices: HashMap::new(), groups: Vec::new() };
    let named: Vec<Field> = aggregate.field.iter().map(|name| name.field.clone()).collect();
    let mut reason = None;
    for cell in scope.cells.iter().filter(|cell| aggregate.scope == Some(FacetScope::Chart) || cell.view == view) {
        let marks = found!(layers::chosen(stage, scope, cell.view, aggregate.layer.as_ref()));
        let mut marks = layers::about(stage, &marks, &named, &[]);
        marks.retain(|mark| stage.chart.marks[*mark].part != Some(MarkPart::Outliers));
        // It reads the first layer that has what it asks for.
        for mark in marks {
            match tally.add(mark)? {
                Ok(()) => break,
                Err(why) => reason = reason.or(Some(why)),
            }
        }
    }

    let summarized = |(group, mut numbers): (GroupValue, Vec<f64>)| {
        Some(GroupValue { value: tidy(summarize(aggregate.op, &mut numbers)?), ..group })
    };
    let mut groups: Vec<GroupValue> = tally.groups.into_iter().filter_map(summarized).collect();
    groups.sort_by(|a, b| {
        let mut orderings = a.key.iter().zip(&b.key).map(|(a, b)| a.compare(b));
        orderings.find(|ordering| ordering.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
    });
    Ok(if groups.is_empty() { Err(reason.unwrap_or("there are no numbers to aggregate".into())) } else { Ok(groups) })
}

/// Gathers the numbers of each group.
struct Tally<'a> {
    stage: &'a Stage<'a>,
    aggregate: &'a Aggregate,
    channel: Channel,
    matcher: Option<Matcher<'a>>,
    indices: HashMap<Vec<Value>, usize>,
    groups: Vec<(GroupValue, Vec<f64>)>,
}

/// One number to aggregate.
struct Term {
    value: f64,
    /// The mark's row that has it, or that it feeds.
    row: usize,
    source_row: Option<usize>,
}

/// The values of one name of a `groupby`.
enum Key {
    OfMarks(Arc<Column>),
    OfSource(Arc<Column>),
}

impl Tally<'_> {
    fn add(&mut self, index: usize) -> Result<Lookup<()>> {
        let stage = self.stage;
        let mark = &stage.chart.marks[index];
        let keep = match &mut self.matcher {
            Some(matcher) => Some(found!(matcher.test(stage, index)?)),
            None => None,
        };
        let terms = found!(self.terms(index, keep.as_deref()));
        if let Some(filter) = self.aggregate.filter.as_ref().filter(|_| terms.is_empty()) {
            return Ok(Err(no_match(stage, index, filter)));
        }

        let is_of_source = terms.first().is_some_and(|term| term.source_row.is_some());
        let key = |name: &Name| {
            let of_source = || mark.source.column(&name.field).filter(|_| is_of_source).map(Key::OfSource);
            stage.group_column(index, name).map(Key::OfMarks).or_else(|reason| of_source().ok_or(reason))
        };
        let keys: Lookup<Vec<Key>> = self.aggregate.groupby.iter().map(|name| key(name)).collect();
        let keys = found!(keys);
        for term in terms.into_iter().filter(|term| term.value.is_finite()) {
            let value_of = |key: &Key| match key {
                Key::OfMarks(column) => column.get(term.row),
                Key::OfSource(column) => column.get(term.source_row.unwrap_or_default()),
            };
            let item = (!keys.is_empty()).then(|| stage.item_of_row(index, term.row)).flatten();
            let (group, numbers) = self.group(mark, keys.iter().map(value_of).collect(), item);
            numbers.push(term.value);
            group.items.extend(item.filter(|item| group.items.last() != Some(item)));
        }
        Ok(Ok(()))
    }

    fn terms(&self, index: usize, keep: Option<&[bool]>) -> Lookup<Vec<Term>> {
        let mark = &self.stage.chart.marks[index];
        let encoded = mark.channel(self.channel);
        let field = match (&self.aggregate.field, encoded) {
            (Some(name), _) => &name.field,
            // The mean of a histogram or a box plot is that of what it counts, and not that of its bins or boxes.
            (None, Some(it)) if it.chain.bins().is_some() || it.chain.aggregation == Some(Aggregation::Summary) => {
                it.field.as_ref().unwrap_or(&it.column)
            }
            (None, Some(encoded)) => &encoded.column,
            (None, None) => return Err("the axis shows no field".into()),
        };
        let is_kept = |row: &usize| keep.is_none_or(|keep| keep[*row]);

        if let Some(column) = mark.datums().column(field) {
            let quantity = Quantity::new(self.aggregate.whole, None);
            if quantity != Quantity::Own && !mark.measure().is_some_and(|measure| measure.shows(field)) {
                return Err(format!("only the measure has totals, and \"{}\" is not the measure", field.name()));
            }
            let numbers = column.numbers();
            let value = |row: usize| if quantity == Quantity::Own { numbers[row] } else { quantity.of(mark, row) };
            let rows = quantity.distinct_rows(mark, (0..mark.data.len()).filter(is_kept));
            return Ok(rows.into_iter().map(|row| Term { value: value(row), row, source_row: None }).collect());
        }

        let source = mark.source.column(field).ok_or_else(|| as_reason(&self.stage.no_field(index, field.name())))?;
        let matches = self.matcher.as_ref().and_then(|matcher| matcher.matching_rows(mark));
        let term = |(source_row, value): (usize, &f64)| {
            let row = mark.feeds()[source_row]? as usize;
            let passes = matches.map_or(is_kept(&row), |matches| matches[source_row]);
            passes.then_some(Term { value: *value, row, source_row: Some(source_row) })
        };
        Ok(source.numbers().iter().enumerate().filter_map(term).collect())
    }

    fn group(&mut self, mark: &Mark, key: Vec<Value>, item: Option<MarkItem>) -> &mut (GroupValue, Vec<f64>) {
        if let Some(index) = self.indices.get(&key) {
            return &mut self.groups[*index];
        }
        let mut fields = Vec::new();
        for (name, value) in self.aggregate.groupby.iter().zip(&key) {
            let by_channel = || encoding(mark, &name.channel).filter(|_| !mark.datums().has(&name.field));
            let encoded = mark.encoding_of(&name.field).or_else(by_channel);
            let env = &self.stage.chart.env;
            let words = encoded.map_or_else(|| format::plain(value, env), |encoded| format::shown(encoded, value, env));
            // A text may name the group by its field or by its channel, whichever the `groupby` used.
            let own_name = encoded.and_then(|encoded| encoded.field.as_ref()).map_or(name.text.as_str(), Field::name);
            let channel = encoded.map(|encoded| encoded.channel);
            fields.push(NamedValue { name: own_name.into(), channel, value: value.clone(), words });
        }
        let color = item.map(|item| self.stage.item(item).color);
        let index = self.groups.len();
        self.indices.insert(key.clone(), index);
        self.groups.push((GroupValue { key, value: f64::NAN, fields, color, items: Vec::new() }, Vec::new()));
        &mut self.groups[index]
    }
}
