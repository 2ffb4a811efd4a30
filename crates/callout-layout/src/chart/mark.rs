//! The record of a drawn mark: its rows, its channels, and the part that each plays.

use std::sync::{Arc, OnceLock};

use callout_base::JsonPath;
use callout_data::{Column, Field, Table, Value};

use super::{
    Encoded, Geometry, Joined, MarkKind, MarkPart, ReadingOrder, Stacked, Summarized, Terrain, series::AllSeries,
    stack::Stacks,
};
use crate::{
    Channel,
    data::{Aggregation, Lineage},
};

/// One unit spec in one cell of a facet or repeat. A composite mark gives one for each part.
#[derive(Clone)]
#[non_exhaustive]
pub struct Mark {
    /// The unit spec.
    pub path: JsonPath,
    /// Its place in each list of layers around it, outermost first.
    pub places: Vec<LayerPlace>,
    /// The `name` of its view and of those around it, and its `repeat_name`.
    pub names: Vec<String>,
    /// The values that the repeats around it stand at, joined by commas.
    pub repeat_name: Option<String>,
    /// The index of its plot.
    pub view: usize,
    /// What it draws.
    pub kind: MarkKind,
    /// Its part in a composite mark.
    pub part: Option<MarkPart>,
    /// What it is for, if it is a geoshape.
    pub terrain: Option<Terrain>,
    /// Whether a projection places it.
    pub is_on_map: bool,
    /// How well it stands for the data among the layers of its plot.
    pub prominence: Prominence,
    /// Whether it lies on its side, as horizontal bars do.
    pub horizontal: bool,
    /// Whether each item reaches from a base to its value, as a bar does.
    pub grows: bool,
    /// The channel that shows its values.
    pub measure: Option<Channel>,
    /// The channel that the values run along.
    pub dimension: Option<Channel>,
    /// The channels that have a field.
    pub channels: Vec<Encoded>,
    /// A row for each datum, after the encoding's bins, time units, aggregates and stacks.
    pub data: Table,
    /// The rows after the spec's transforms, of all facet cells.
    pub source: Table,
    /// Marks with the same number have the same source rows, whatever columns they have added.
    pub source_id: usize,
    /// The columns that the source rows are grouped by, if they are aggregated.
    pub grain: Option<Vec<Field>>,
    /// Whether it is clipped to its plot.
    pub is_clipped: bool,
    /// Whether this is a text mark with `"placement": "auto"`.
    pub auto_placement: bool,
    /// Indices into `channels`.
    pub(crate) series_keys: Vec<usize>,
    /// What a `datum` on a legend's channel calls the whole mark.
    pub(crate) own_series_name: Option<String>,
    pub(crate) stacked: Option<Stacked>,
    pub(crate) summarized: Option<Summarized>,
    pub(crate) joined: Option<Joined>,
    /// Whether zeros were added where a series has no row.
    pub(crate) has_fillers: bool,
    pub(crate) facet: Vec<(String, Value)>,
    pub(crate) lineage: Arc<Lineage>,
    pub(crate) statistics: Arc<super::KnownStatistics>,
    pub(crate) geometry: Geometry,
    pub(crate) derived: Arc<Derived>,
}

/// What is worked out only if somebody asks.
#[derive(Default)]
pub(crate) struct Derived {
    datums: OnceLock<Table>,
    feeds: OnceLock<Vec<Option<u32>>>,
    is_fed: OnceLock<Vec<bool>>,
    order: OnceLock<ReadingOrder>,
    pub(super) stacks: OnceLock<Option<Stacks>>,
    pub(super) series: OnceLock<AllSeries>,
}

/// One step down a list of layers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayerPlace {
    /// The view that has the list.
    pub parent: JsonPath,
    /// The index in it.
    pub index: usize,
}

/// How well a layer stands for the data. The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Prominence {
    /// An item for each datum: bars, points, slices, boxes.
    Items,
    /// The outliers of a box plot.
    Outliers,
    /// An area.
    Area,
    /// A line.
    Line,
    /// An area between two bounds, which goes with the line that runs through it.
    Range,
    /// Rules, error bars and bands, and shaded periods.
    Reference,
    /// Shapes that show no field, on which other layers stand.
    BaseMap,
    /// Text.
    Text,
    /// The sphere and the graticule.
    Backdrop,
    /// Whatever is wholly transparent, as the layers that only catch the pointer are.
    Unseen,
    /// A part for which another stands: the box for its whiskers, an error bar for its ticks.
    Detail,
}

/// The two channels between which each item reaches.
#[derive(Clone, Copy)]
pub struct RangeEnds<'a> {
    /// `x` or `y`.
    pub start: &'a Encoded,
    /// `x2` or `y2`.
    pub end: &'a Encoded,
}

impl Mark {
    /// The field on a channel.
    pub fn channel(&self, channel: Channel) -> Option<&Encoded> {
        self.channels.iter().find(|encoded| encoded.channel == channel)
    }

    /// The first channel that shows `field`.
    pub fn encoding_of(&self, field: &Field) -> Option<&Encoded> {
        self.channels.iter().find(|encoded| encoded.shows(field))
    }

    /// The field whose values it shows: `y` in columns, `theta` in a pie, `color` in a heatmap.
    pub fn measure(&self) -> Option<&Encoded> {
        self.channel(self.measure?)
    }

    /// The field that the values run along.
    pub fn dimension(&self) -> Option<&Encoded> {
        self.channel(self.dimension?)
    }

    /// The field that sets marks side by side within one place of the dimension.
    pub fn offset(&self) -> Option<&Encoded> {
        self.channels.iter().find(|encoded| encoded.channel.is_offset())
    }

    /// The fields that tell one series from another.
    pub fn series_keys(&self) -> impl Iterator<Item = &Encoded> {
        self.series_keys.iter().map(|index| &self.channels[*index])
    }

    /// The field at the other end of a ranged measure.
    pub fn second_end(&self) -> Option<&Encoded> {
        self.channel(self.measure?.secondary()?)
    }

    /// The two ends of its items, if they are ranges: along the measure, or else along any axis.
    pub fn range(&self) -> Option<RangeEnds<'_>> {
        let along = |channel: Channel| {
            Some(RangeEnds { start: self.channel(channel)?, end: self.channel(channel.secondary()?)? })
        };
        match self.measure.filter(|measure| measure.is_xy()) {
            Some(measure) => along(measure),
            None => along(Channel::X).or_else(|| along(Channel::Y)),
        }
    }

    /// Whether its values run along x.
    pub fn runs_along_x(&self) -> bool {
        match self.measure {
            Some(Channel::X) => true,
            Some(Channel::Y) => false,
            _ => self.horizontal,
        }
    }

    /// A row's measure; NaN if it has none.
    pub fn value(&self, row: usize) -> f64 {
        self.measure().map_or(f64::NAN, |measure| measure.values.get(row).number_or_nan())
    }

    /// Whether it only dresses other marks, as value labels and error bars do.
    pub fn is_accessory(&self) -> bool {
        self.prominence >= Prominence::Reference
    }

    /// Whether it is a line, or the points on one, that runs in an order of its own and not along an axis.
    pub fn follows_order(&self) -> bool {
        self.joined.is_some()
    }

    /// Whether each of its lines stays at one place of its dimension, as the bar of a dumbbell does.
    pub fn joins_ends(&self) -> bool {
        self.dimension().is_some_and(|dimension| self.series_keys().any(|key| key.column == dimension.column))
    }

    /// Whether it is lines or areas that run from the left of the plot to its right.
    pub fn runs_across(&self) -> bool {
        self.kind.is_path() && !self.follows_order() && !self.runs_along_x() && !self.joins_ends()
    }

    /// The order in which a reader takes its rows.
    pub fn reading_order(&self) -> &ReadingOrder {
        self.derived.order.get_or_init(|| ReadingOrder::of(self))
    }

    /// The rows of `source` that feed one row of `data`.
    pub fn source_rows(&self, row: usize) -> Vec<u32> {
        self.lineage.source_rows(row)
    }

    /// For each row of `source`, the row of `data` that it feeds.
    pub fn feeds(&self) -> &[Option<u32>] {
        self.derived.feeds.get_or_init(|| self.lineage.datum_of_source_rows(self.source.len()))
    }

    /// Whether a row is one of the zeros that fill the gaps of a stacked area, which are not data.
    pub fn is_filler(&self, row: usize) -> bool {
        self.has_fillers && !self.derived.is_fed.get_or_init(|| self.lineage.fed_rows(self.data.len()))[row]
    }

    /// `data` as an annotation reads it: an aggregated field keeps its source name, a count is `count`, and the
    /// fields of the facet's cell are there.
    pub fn datums(&self) -> &Table {
        self.derived.datums.get_or_init(|| {
            let mut table = self.data.clone();
            for encoded in &self.channels {
                let name = encoded.field.as_ref().map_or("count", Field::name);
                let is_aggregate = matches!(encoded.chain.aggregation, Some(Aggregation::Op(_)));
                if is_aggregate && !table.has(&Field::literal(name)) {
                    table = table.with_column(name, encoded.values.clone());
                }
            }
            for (name, value) in &self.facet {
                if !table.has(&Field::literal(name)) {
                    table = table.with_column(name, Column::constant(value.clone(), table.len()));
                }
            }
            table
        })
    }
}
