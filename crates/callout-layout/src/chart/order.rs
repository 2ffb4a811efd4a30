//! The order in which a reader takes a mark's rows.

use std::{borrow::Cow, cmp::Ordering};

use callout_data::{Column, ColumnKind, Value};
use callout_encode::FieldType;

use super::{Encoded, Mark};
use crate::Channel;

/// Compares the rows of one mark: by the dimension, then the offset, then the series.
#[derive(Clone, Debug)]
pub struct ReadingOrder {
    /// The keys, the most telling first.
    pub keys: Vec<OrderKey>,
}

/// One key of a [`ReadingOrder`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OrderKey {
    /// The channel that it comes from; none for the order in which a line joins its rows.
    pub channel: Option<Channel>,
    /// A number for each row. The least comes first.
    pub ranks: Vec<f64>,
}

/// What decides the order of a line's vertices, where its dimension does not.
#[derive(Clone)]
pub(crate) enum Joined {
    /// The columns of the `order` channel, and whether each is descending.
    ByKeys(Vec<(callout_data::Field, bool)>),
    AsRows,
}

impl ReadingOrder {
    pub(super) fn of(mark: &Mark) -> Self {
        let mut channels: Vec<&Encoded> = Vec::new();
        let other_axes = mark.channels.iter().filter(|encoded| encoded.channel.is_xy());
        let other_axes = other_axes.filter(|encoded| Some(encoded.channel) != mark.measure);
        let places = mark.dimension().into_iter().chain(other_axes).chain(mark.offset());
        // The measure comes last, so that marks in one place do not fall back on the order of the rows.
        for encoded in places.chain(mark.series_keys()).chain(mark.measure()) {
            if channels.iter().all(|known| known.column != encoded.column) {
                channels.push(encoded);
            }
        }
        let joined = joined_ranks(mark).map(|ranks| OrderKey { channel: None, ranks });
        let key = |encoded: &Encoded| OrderKey { channel: Some(encoded.channel), ranks: encoded.reading_ranks() };
        Self { keys: joined.into_iter().chain(channels.into_iter().map(key)).collect() }
    }

    /// Whether row `a` comes before row `b`.
    pub fn compare(&self, a: usize, b: usize) -> Ordering {
        let mut orderings = self.keys.iter().map(|key| key.ranks[a].total_cmp(&key.ranks[b]));
        orderings.find(|ordering| ordering.is_ne()).unwrap_or(a.cmp(&b))
    }
}

fn joined_ranks(mark: &Mark) -> Option<Vec<f64>> {
    let rows = match mark.joined.as_ref()? {
        Joined::ByKeys(keys) => mark.data.sorted_rows(keys).ok()?,
        Joined::AsRows => (0..mark.data.len() as u32).collect(),
    };
    let mut ranks = vec![0.0; rows.len()];
    for (rank, row) in rows.into_iter().enumerate() {
        ranks[row as usize] = rank as f64;
    }
    Some(ranks)
}

impl Encoded {
    /// For each row, its place along the channel as the chart lists it: its index on a discrete scale, or its value.
    pub fn listed_ranks(&self) -> Vec<f64> {
        // A discrete scale knows bins by their labels, which are listed as their starts are.
        let scale = self.scale().filter(|scale| scale.kind().is_discrete() && self.chain.bins().is_none());
        match scale {
            Some(scale) => self.values.map_to_vec(|value| scale.index_of(value).map_or(f64::NAN, |index| index as f64)),
            None => ranks(&self.values).into_owned(),
        }
    }

    /// Years on a reversed axis are still read from the earliest on.
    pub(super) fn reading_ranks(&self) -> Vec<f64> {
        match self.is_descending && self.field_type != FieldType::Nominal {
            true => ranks(&self.values).into_owned(),
            false => self.listed_ranks(),
        }
    }
}

/// Numbers that order a column's values; NaN for those that are missing.
pub fn ranks(column: &Column) -> Cow<'_, [f64]> {
    let numbers = column.numbers();
    if matches!(column.kind(), ColumnKind::Number | ColumnKind::Date) || numbers.iter().any(|number| !number.is_nan()) {
        return numbers;
    }
    let mut sorted = column.distinct().values;
    sorted.sort_by(Value::compare);
    let rank = |value: &Value| sorted.partition_point(|other| other.compare(value).is_lt()) as f64;
    column.map_to_vec(|value| if value.is_valid() { rank(value) } else { f64::NAN }).into()
}
