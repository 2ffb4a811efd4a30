//! From pixels to the values of an axis that a person would have meant.

use callout_data::Value;
use callout_encode::Scale;
use callout_layout::{Channel, Encoded};
use kurbo::Point;
use serde_json::Value as Json;

use super::keys;
use crate::{
    conditions::iso_date,
    format,
    select::{MarkItem, Stage},
    statistics::tidy,
};

/// How exactly a hand points, in pixels.
const PRECISION: f64 = 4.0;

/// The x or y axis of one mark.
pub struct PointedAxis<'a> {
    stage: &'a Stage<'a>,
    pub encoded: &'a Encoded,
    scale: &'a Scale,
    /// The plot's edge, from which the scale counts.
    origin: f64,
    /// Whether the marks run along it, each at a value of its own.
    pub is_dimension: bool,
    /// What a target calls it. A name by its part holds when a responsive rule turns the chart on its side.
    pub name: &'static str,
}

impl<'a> PointedAxis<'a> {
    /// The axes of an item's mark, its dimension first.
    pub fn both(stage: &'a Stage<'a>, of: MarkItem) -> Vec<Self> {
        let mut axes: Vec<Self> =
            [Channel::X, Channel::Y].into_iter().filter_map(|it| Self::of(stage, of, it)).collect();
        axes.sort_by_key(|axis| !axis.is_dimension);
        axes
    }

    fn of(stage: &'a Stage<'a>, of: MarkItem, channel: Channel) -> Option<Self> {
        let mark = stage.mark(of);
        let encoded = mark.channel(channel)?;
        let plot = stage.plot(mark.view);
        let is_cloud = keys::is_cloud(stage, of);
        let is_dimension = !is_cloud && mark.dimension == Some(channel);
        let name = match is_cloud {
            false if is_dimension => "dimension",
            false if mark.measure == Some(channel) => "measure",
            _ => channel.name(),
        };
        let origin = if channel == Channel::X { plot.x0 } else { plot.y0 };
        Some(Self { stage, encoded, scale: encoded.scale()?, origin, is_dimension, name })
    }

    pub fn along(&self, point: Point) -> f64 {
        if self.encoded.channel == Channel::X { point.x } else { point.y }
    }

    pub fn is_discrete(&self) -> bool {
        self.scale.kind().is_discrete()
    }

    /// The category or the date of the data that is nearest to a point, or the round number there.
    pub fn value_at(&self, point: Point) -> Option<Value> {
        let pixel = self.along(point) - self.origin;
        let middle = |value: &Value| self.scale.position(value) + self.scale.bandwidth() / 2.0;
        let distance = |value: &Value| (middle(value) - pixel).abs();
        let nearest = |values: &[Value]| {
            let placed = values.iter().filter(|value| value.is_valid() && distance(value).is_finite());
            placed.min_by(|a, b| distance(a).total_cmp(&distance(b))).cloned()
        };
        if self.is_discrete() {
            return nearest(self.scale.domain());
        }
        if self.scale.kind().is_temporal() || (self.is_dimension && self.encoded.chain.bins().is_none()) {
            return nearest(&self.encoded.values.distinct().values);
        }
        let number_at = |pixel: f64| self.scale.invert(pixel)?.as_number();
        let number = number_at(pixel)?;
        let rounded = match self.encoded.chain.bins() {
            Some(bins) => bins.start + ((number - bins.start) / bins.step).round() * bins.step,
            None => {
                let step = round_step((number_at(pixel + PRECISION)? - number).abs());
                (number / step).round() * step
            }
        };
        let (first, last) = self.scale.extent()?;
        let within = rounded.max(first.min(last)).min(first.max(last));
        rounded.is_finite().then(|| Value::Number(tidy(within) + 0.0))
    }

    /// The values at two points, the lesser first; on a discrete axis, in its own order.
    pub fn values_between(&self, from: Point, to: Point) -> Option<[Value; 2]> {
        let mut ends = [self.value_at(from)?, self.value_at(to)?];
        match self.is_discrete() {
            true if ends.iter().all(|end| end.as_number().is_none()) => {
                ends.sort_by_key(|end| self.scale.index_of(end))
            }
            _ => ends.sort_by(Value::compare),
        }
        (ends[0] != ends[1]).then_some(ends)
    }

    /// A value as a target writes it.
    pub fn coordinate(&self, value: &Value) -> Json {
        match value {
            Value::Date(time) => iso_date(*time).into(),
            other => other.to_json(),
        }
    }

    pub fn words(&self, value: &Value) -> String {
        format::on_axis(self.encoded, value, &self.stage.chart.env)
    }
}

/// The least of 1, 5 and 10 times a power of ten that is not under `step`.
fn round_step(step: f64) -> f64 {
    let power = libm::pow(10.0, libm::log10(step).floor());
    [1.0, 5.0].into_iter().map(|factor| factor * power).find(|round| *round >= step).unwrap_or(10.0 * power)
}
