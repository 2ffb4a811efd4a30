//! What a chart shows, as series of numbers: a layer's values, the totals of its stacks, their shares, or its boxes.

use std::{collections::BTreeMap, sync::Arc};

use callout_data::{ColumnKind, Op};
use callout_encode::FieldType;
use callout_layout::{Aggregation, Channel, Encoded, Mark, MarkKind, MarkPart, Prominence, Side, Statistic};

use super::{End, said::Place, wording::is_time};
use crate::select::{self, MarkItem, Pick, Spot, Stage, share_of};

/// How the values are arranged, which decides what can stand out.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// In order along an axis, such as time.
    Sequence,
    Categories,
    /// A scatterplot.
    Cloud,
}

/// Which number a reader takes from each mark.
#[derive(Clone, Copy, PartialEq)]
pub enum Amount {
    Own,
    /// The total of its stack.
    Total,
    /// Its fraction of its stack.
    Share,
    /// The line across a box.
    Median,
    /// The upper edge of an area between two bounds.
    Upper,
    /// The distance between the two ends of a range.
    Width,
}

impl Amount {
    pub fn statistic(self) -> Option<Statistic> {
        match self {
            Self::Median => Some(Statistic::Median),
            Self::Upper => Some(Statistic::Upper),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Observation {
    pub of: MarkItem,
    pub row: usize,
    /// Its place along the dimension, in pixels that grow with the dimension.
    pub along: f64,
    /// Its value on the chart's own scale, so that a log axis is judged as it is seen.
    pub level: f64,
    pub value: f64,
}

/// One amount of one layer, in all cells of its facet that share a scale.
pub struct Reading<'a> {
    pub stage: &'a Stage<'a>,
    pub marks: Vec<usize>,
    pub amount: Amount,
    pub form: Form,
    pub measure: &'a Encoded,
    pub dimension: Option<&'a Encoded>,
    /// None is empty. Each is in the order of the dimension.
    pub series: Vec<Vec<Observation>>,
}

impl<'a> Reading<'a> {
    pub fn all(stage: &'a Stage<'a>) -> Vec<Self> {
        let marks = &stage.chart.marks;
        let mut layers: Vec<Vec<usize>> = Vec::new();
        for cell in stage.scope(&Default::default()).cells {
            let neighbors: Vec<&Mark> = cell.marks.iter().map(|index| &marks[*index]).collect();
            for index in cell.marks.iter().copied().filter(|index| speaks_for_itself(&marks[*index], &neighbors)) {
                match layers.iter_mut().find(|layer| are_comparable(&marks[layer[0]], &marks[index])) {
                    Some(layer) => layer.push(index),
                    None => layers.push(vec![index]),
                }
            }
        }
        let readings = |layer: Vec<usize>| {
            let amounts = amounts(&layer.iter().map(|index| &marks[*index]).collect::<Vec<_>>());
            amounts.iter().filter_map(move |amount| Self::new(stage, layer.clone(), *amount))
        };
        layers.into_iter().flat_map(readings).collect()
    }

    fn new(stage: &'a Stage<'a>, marks: Vec<usize>, amount: Amount) -> Option<Self> {
        let mark = &stage.chart.marks[marks[0]];
        let is_above = |end: &&Encoded| amount == Amount::Upper && end.values.get(0).number_or_nan() > mark.value(0);
        let measure = mark.second_end().filter(|_| !mark.data.is_empty()).filter(is_above).or(mark.measure())?;
        let form = if matches!(amount, Amount::Median | Amount::Upper | Amount::Width) {
            Form::Categories
        } else {
            form(mark)?
        };
        let mut reading = Self { stage, marks, amount, form, measure, dimension: mark.dimension(), series: Vec::new() };
        reading.series = reading.marks.iter().flat_map(|mark| reading.read(*mark)).collect();

        // With several values at one place, a line zigzags between rows that have nothing to do with each other.
        let doubles_back = |series: &Vec<Observation>| series.windows(2).any(|pair| pair[0].along == pair[1].along);
        if form == Form::Sequence && reading.series.iter().any(doubles_back) {
            reading.form = Form::Categories;
        }
        (!reading.series.is_empty()).then_some(reading)
    }

    fn read(&self, index: usize) -> Vec<Vec<Observation>> {
        let mark = &self.stage.chart.marks[index];
        let plot = self.stage.plot(mark.view).inflate(1.0, 1.0);
        let onward = mark.dimension().and_then(Encoded::rising_side);
        let is_across = mark.dimension != Some(Channel::Y);
        let is_backward = matches!(onward, Some(Side::Left | Side::Top));
        let has_place = |row: usize| mark.dimension().is_none_or(|dimension| dimension.values.get(row).is_valid());

        let mut series: BTreeMap<usize, Vec<Observation>> = BTreeMap::new();
        for (of, item) in self.stage.items(index) {
            let row = item.row;
            let Some(value) = self.value(mark, row).filter(|value| value.is_finite()) else { continue };
            if mark.is_filler(row) || !has_place(row) || (mark.is_clipped && !plot.contains(item.anchor)) {
                continue;
            }
            let center = if mark.kind.is_path() { item.anchor } else { item.bounds.center() };
            let pixel = if is_across { center.x } else { center.y };
            let along = if is_backward { -pixel } else { pixel };
            // Stacks that stand side by side in one band are not one series.
            let key = match (self.amount, mark.offset()) {
                (Amount::Total, Some(offset)) => offset.scale().and_then(|it| it.index_of(&offset.values.get(row))),
                (Amount::Total, None) => None,
                _ => Some(mark.series_of(row)),
            };
            let observation = Observation { of, row, along, level: self.level(mark, value), value };
            series.entry(key.unwrap_or(0)).or_default().push(observation);
        }
        let mut series: Vec<_> = series.into_values().collect();
        series.iter_mut().for_each(|series| series.sort_by(|a, b| a.along.total_cmp(&b.along)));
        series
    }

    /// None for a piece of a stack for which another piece speaks.
    fn value(&self, mark: &Mark, row: usize) -> Option<f64> {
        match self.amount {
            Amount::Own => Some(mark.value(row)),
            Amount::Total => Some(mark.stack_of(row)).filter(|stack| stack.outer_piece == row).map(|stack| stack.total),
            Amount::Share => Some(share_of(mark, row)),
            Amount::Median => mark.statistic(row, Statistic::Median),
            Amount::Upper => mark.statistic(row, Statistic::Upper),
            Amount::Width => Some(mark.statistic(row, Statistic::Upper)? - mark.statistic(row, Statistic::Lower)?),
        }
    }

    fn level(&self, mark: &Mark, value: f64) -> f64 {
        let on_axis = mark.measure().filter(|_| !matches!(self.amount, Amount::Share | Amount::Width));
        match on_axis.and_then(|measure| measure.scale().zip(measure.rising_side())) {
            Some((scale, Side::Top | Side::Left)) => -scale.position(&value.into()),
            Some((scale, _)) => scale.position(&value.into()),
            None => value,
        }
    }

    pub fn mark(&self) -> &'a Mark {
        &self.stage.chart.marks[self.marks[0]]
    }

    pub fn observations(&self) -> impl Iterator<Item = &Observation> + Clone {
        self.series.iter().flatten()
    }

    /// The observation at one end of the values. Of equals, the first.
    pub fn extreme(&self, end: End) -> Observation {
        *extreme(self.observations(), end).unwrap_or(&self.series[0][0])
    }

    /// How far apart the highest and the lowest level are.
    pub fn range(&self) -> f64 {
        (self.extreme(End::High).level - self.extreme(End::Low).level).abs()
    }

    /// The same, or the length of its axis if other layers stretch that.
    pub fn scope(&self) -> f64 {
        let is_shared = self.other_measures(self.mark()).any(|other| share_a_scale(other, self.measure));
        let axis = self.measure.scale().and_then(|scale| scale.range_extent()).filter(|_| is_shared);
        axis.map_or(self.range(), |(start, end)| (end - start).abs())
    }

    /// What the other layers of a mark's plot show. A level line is a threshold, and no data.
    pub fn other_measures(&self, own: &'a Mark) -> impl Iterator<Item = &'a Encoded> {
        let is_other = move |other: &&Mark| {
            let is_own = other.path == own.path && other.repeat_name == own.repeat_name;
            other.view == own.view && !other.is_accessory() && !is_own
        };
        let varies = |measure: &&Encoded| measure.values.extent().is_some_and(|(low, high)| low < high);
        self.stage.chart.marks.iter().filter(is_other).filter_map(Mark::measure).filter(varies)
    }

    /// Whether no other mark of its quantity goes as far, in this layer or in another, such as a forecast's.
    pub fn is_unrivalled(&self, observation: &Observation, end: End) -> bool {
        let beyond = |value: f64| end.sign() * (value - observation.value);
        let others = self.other_measures(self.stage.mark(observation.of));
        let rivals = others.filter(|other| self.amount == Amount::Own && are_one_quantity(other, self.measure));
        let mut their_ends = rivals.filter_map(|rival| rival.values.extent()).map(|(low, high)| end.pick(high, low));
        self.observations().filter(|other| beyond(other.value) >= 0.0).count() == 1
            && their_ends.all(|value| beyond(value) <= 0.0)
    }

    /// Whether its values are parts of a sum: counts and totals, which a period that is cut short makes smaller.
    pub fn adds_up(&self) -> bool {
        matches!(self.measure.chain.aggregation, Some(Aggregation::Op(Op::Count | Op::Sum)))
    }

    pub fn view_of(&self, observation: &Observation) -> usize {
        self.stage.mark(observation.of).view
    }

    /// Where an annotation on an observation will point.
    pub fn place(&self, observation: &Observation) -> Place {
        let of = observation.of;
        let spot = match self.amount {
            Amount::Total => Spot::of_stack(self.stage, Pick::of(of)),
            amount => Spot::of_pick(self.stage, Pick { statistic: amount.statistic(), ..Pick::of(of) }),
        };
        Place { of, anchor: spot.anchor }
    }
}

pub fn extreme<'a>(observations: impl Iterator<Item = &'a Observation>, end: End) -> Option<&'a Observation> {
    observations.min_by(|a, b| (end.sign() * b.value).total_cmp(&(end.sign() * a.value)))
}

/// Whether a layer shows data of its own, and is not a copy, a fit or a part of another layer of its plot.
fn speaks_for_itself(mark: &Mark, neighbors: &[&Mark]) -> bool {
    let is_data = |mark: &Mark| !mark.is_accessory() && mark.prominence != Prominence::Outliers;
    let Some(measure) = mark.measure().filter(|_| is_data(mark) && mark.kind != MarkKind::Custom) else { return false };
    let own_place = neighbors.iter().position(|other| std::ptr::eq(*other, mark));
    let yields_to = |(place, other): (usize, &&Mark)| {
        let has_same_field = other.measure().is_some_and(|theirs| theirs.column == measure.column);
        if Some(place) == own_place || !is_data(other) {
            return false;
        }
        if mark.second_end().is_some() && mark.part != Some(MarkPart::Box) {
            // Beside other layers a range is a candlestick, an interval or the part of a bar past a threshold.
            return other.measure().is_some_and(|theirs| share_a_scale(measure, theirs));
        }
        if !has_same_field || other.second_end().is_some() {
            return false;
        }
        if mark.source_id == other.source_id && select::Place::is_shared(mark, other) {
            // Of a line and the points on it, the line says that they are a sequence.
            let is_line = |mark: &Mark| mark.kind.is_path() && !mark.joins_ends();
            let rank = |mark: &Mark| (!is_line(mark), mark.kind.is_path());
            return (rank(other), Some(place)) < (rank(mark), own_place);
        }
        // A line through other rows than its points' is a fit, and a few of another layer's marks are a highlight.
        let is_fit = mark.kind.is_path()
            && other.kind.is_symbol()
            && (other.data.len() > 8 || mark.joins_ends())
            && !measure.is_aggregated();
        is_fit || (!mark.kind.is_path() && other.data.len() > 2 * mark.data.len())
    };
    !neighbors.iter().enumerate().any(yields_to)
}

/// Whether two marks are one layer in two cells of a facet, on one scale.
fn are_comparable(a: &Mark, b: &Mark) -> bool {
    let is_same_layer = a.path == b.path && a.repeat_name == b.repeat_name && a.part == b.part && a.kind == b.kind;
    is_same_layer && a.measure().zip(b.measure()).is_some_and(|(a, b)| share_a_scale(a, b))
}

pub fn share_a_scale(a: &Encoded, b: &Encoded) -> bool {
    a.scale().zip(b.scale()).is_some_and(|(a, b)| Arc::ptr_eq(a, b))
}

/// Whether a reader takes two layers' values for one thing. They are two only if each has a name of its own.
pub fn are_one_quantity(a: &Encoded, b: &Encoded) -> bool {
    let are_named_apart = a.has_own_title == b.has_own_title && a.title != b.title;
    a.column == b.column || (share_a_scale(a, b) && !are_named_apart)
}

/// What a reader takes from a layer.
fn amounts(cells: &[&Mark]) -> &'static [Amount] {
    let mark = cells[0];
    let Some(measure) = mark.measure() else { return &[] };
    let has_negatives = || cells.iter().any(|mark| (0..mark.data.len()).any(|row| mark.value(row) < 0.0));
    let has_series = mark.series_keys().next().is_some();
    match mark.part {
        Some(MarkPart::Box) => &[Amount::Median],
        Some(part) if part.is_summary() => &[],
        // Bins divide a chart up, and on an axis that runs the other way, as ranks do, the highest is the least.
        _ if measure.chain.bins().is_some() || matches!(measure.rising_side(), Some(Side::Bottom | Side::Left)) => &[],
        _ if mark.second_end().is_some() && mark.kind.is_path() => &[Amount::Upper],
        _ if mark.second_end().is_some() => &[Amount::Width],
        // Pieces that go both ways, as in a pyramid, have a sign for their side and add up to nothing.
        _ if cells.iter().any(|mark| mark.has_stacks()) && has_negatives() => &[],
        _ if measure.chain.is_normalized() || (measure.channel == Channel::Theta && mark.has_stacks()) => {
            if has_series { &[Amount::Share] } else { &[] }
        }
        _ if cells.iter().any(|mark| mark.has_piles()) => {
            if has_series {
                &[Amount::Total, Amount::Share]
            } else {
                &[Amount::Total]
            }
        }
        _ => &[Amount::Own],
    }
}

fn form(mark: &Mark) -> Option<Form> {
    let is_on_axes = |dimension: &&Encoded| dimension.channel.is_xy() && mark.measure.is_some_and(Channel::is_xy);
    let Some(along) = mark.dimension().filter(is_on_axes) else { return Some(Form::Categories) };
    let is_numeric = along.values.kind() != ColumnKind::Text || is_time(along);
    let is_ordered = along.field_type != FieldType::Nominal && (is_numeric || mark.kind.is_path());
    Some(match mark.kind {
        // Such lines join values that have no order, or that are on different scales.
        kind if kind.is_path() && (mark.follows_order() || mark.joins_ends()) => return None,
        kind if kind.is_path() && !is_ordered && !is_numeric && mark.series().len() > 12 => return None,
        kind if kind.is_path() => Form::Sequence,
        kind if kind.is_symbol() && along.field_type.is_continuous() && !along.is_stepped() => Form::Cloud,
        _ if is_ordered && is_time(along) => Form::Sequence,
        _ => Form::Categories,
    })
}
