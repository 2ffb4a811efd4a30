//! The least-squares line through an instance's marks.

use std::collections::HashMap;

use callout_data::{Civil, Env, Value};
use callout_encode::ScaleKind;
use callout_layout::{Channel, Encoded};
use kurbo::Point;

use super::{Reader, change::is_time, slots::Meaning};
use crate::{
    grammar::Slot,
    select::{Lookup, Pick, found},
};

/// A straight line fitted to points.
#[derive(Clone, Copy, Debug)]
pub struct Fit {
    /// The weighted mean of the points, which the line runs through.
    pub mean: Point,
    pub slope: f64,
    /// The share of the variance in y that the line explains.
    pub r2: f64,
}

impl Fit {
    /// The fit to points with their weights; none unless two of them differ in x.
    pub fn of(points: impl Iterator<Item = (Point, f64)> + Clone) -> Option<Self> {
        let weight: f64 = points.clone().map(|(_, weight)| weight).sum();
        let sum = points.clone().fold(kurbo::Vec2::ZERO, |sum, (point, weight)| sum + point.to_vec2() * weight);
        let mean = (sum / weight).to_point();
        let [mut xx, mut xy, mut yy] = [0.0; 3];
        for (point, weight) in points {
            let away = point - mean;
            xx += weight * away.x * away.x;
            xy += weight * away.x * away.y;
            yy += weight * away.y * away.y;
        }
        let has_spread = xx > 1e-20 * weight * mean.x * mean.x && xx > 0.0;
        has_spread.then(|| Self { mean, slope: xy / xx, r2: xy * xy / (xx * yy) })
    }

    pub fn at(&self, x: f64) -> f64 {
        self.mean.y + self.slope * (x - self.mean.x)
    }
}

/// The two axes of a trend.
struct Axes<'a> {
    along: &'a Encoded,
    across: &'a Encoded,
}

impl<'a> Reader<'a> {
    pub(super) fn trend(&self, slot: &Slot) -> Meaning {
        let first = *found!(self.marks().first().ok_or("the target has no marks".to_owned()));
        if self.is_one_mark_by_design() {
            return Ok(Err("a trend needs several marks, and each instance has one".into()));
        }
        let axes = found!(self.axes(first));
        let is_straight = |encoded: &Encoded| {
            let is_bent = |kind: ScaleKind| kind.is_continuous() && kind != ScaleKind::Linear && !kind.is_temporal();
            encoded.scale().is_none_or(|scale| !is_bent(scale.kind()))
        };
        let as_drawn = !(is_straight(axes.along) && is_straight(axes.across));
        if as_drawn && !matches!(slot, Slot::R2) {
            return Ok(Err("the trend is straight on a scale that is not linear, so it has none in data units".into()));
        }

        let points = found!(self.points(as_drawn));
        let Some(fit) = Fit::of(points.iter().copied()) else { return Ok(Ok(self.plain("n/a".into()))) };
        match slot {
            Slot::Slope => Ok(Ok(self.plain(fit.slope.into()))),
            Slot::Intercept => Ok(Ok(self.plain(fit.at(0.0).into()))),
            _ => self.in_format(fit.r2, ".2f").map(Ok),
        }
    }

    fn axes(&self, pick: Pick) -> Lookup<Axes<'a>> {
        let mark = self.mark(pick);
        let across = if mark.runs_along_x() { Channel::X } else { Channel::Y };
        let axes = mark.channel(across.across()).zip(mark.channel(across).filter(|it| it.field_type.is_continuous()));
        let (along, across) = axes.ok_or("a trend needs fields on x and y, and numbers on one of them")?;
        Ok(Axes { along, across })
    }

    /// A point for each mark with its weight, and one for the pieces of each stack together.
    fn points(&self, as_drawn: bool) -> Lookup<Vec<(Point, f64)>> {
        let mut points: Vec<(Point, f64)> = Vec::new();
        let mut of_stack = HashMap::new();
        for pick in self.marks() {
            let mark = self.mark(*pick);
            let row = self.row(*pick);
            let Axes { along, across } = self.axes(*pick)?;
            let statistic = pick.statistic.and_then(|statistic| mark.statistic(row, statistic));
            let y = statistic.unwrap_or_else(|| self.coordinate(across, row));
            let point = Point::new(self.coordinate(along, row), y);
            if !point.is_finite() {
                continue;
            }
            let index = match mark.has_stacks() {
                true => *of_stack.entry((pick.item.mark, mark.stack_of(row).id)).or_insert(points.len()),
                false => points.len(),
            };
            match points.get_mut(index) {
                Some((stack, _)) => stack.y += point.y,
                None => points.push((point, self.stage.weight(pick.item))),
            }
        }
        if as_drawn {
            let Axes { along, across } = self.axes(self.marks()[0])?;
            let drawn = |encoded: &Encoded, value: f64| match encoded.scale() {
                Some(scale) if scale.kind().is_continuous() && !is_time(encoded) => scale.position(&value.into()),
                _ => value,
            };
            points.iter_mut().for_each(|(it, _)| *it = Point::new(drawn(along, it.x), drawn(across, it.y)));
        }
        Ok(points)
    }

    /// A row's value on an axis as a number: the middle of a bin, a date in years, a category's place in its list.
    fn coordinate(&self, encoded: &Encoded, row: usize) -> f64 {
        let value = encoded.values.get(row);
        let place = || encoded.scale().and_then(|scale| scale.index_of(&value)).map_or(f64::NAN, |index| index as f64);
        match (&value, encoded.chain.bins()) {
            (Value::Number(start), Some(bins)) => start + bins.step / 2.0,
            (Value::Date(time), _) => years(*time, self.env()),
            _ if value.number_or_nan().is_nan() => place(),
            _ => value.number_or_nan(),
        }
    }
}

/// A date as a number of years, in which all months are equally long, so that one day of two years is whole years apart.
pub fn years(time: f64, env: &Env) -> f64 {
    let zone = env.zone();
    let Some(date) = zone.civil(time) else { return f64::NAN };
    let start_of = |month| zone.time(Civil { month, day: 1, hour: 0, minute: 0, second: 0, millisecond: 0, ..date });
    let [start, end] = [start_of(date.month), start_of(date.month + 1)];
    date.year as f64 + (date.month as f64 + (time - start) / (end - start)) / 12.0
}
