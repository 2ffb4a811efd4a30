//! Values and ranges on an axis.

use std::cell::RefCell;

use callout_base::Result;
use callout_data::{Column, Field, Table, Value};
use callout_encode::Scale;
use callout_layout::{Channel, Encoded, Reach, Side};
use kurbo::Point;

use super::{
    Datum, Found, Lookup, NamedValue, Scope, Span, Spot, SpotKind, Stage,
    aggregate::{self, GroupValue},
    datum::Values,
    domain::{self, domain_of, in_domain_type, outside},
    encoding, found, layers,
};
use crate::{
    figure::Figure,
    format,
    grammar::{Aggregate, AggregateOp, At, AxisName, ChannelName, Coordinate, Formula, Range},
};

/// Finds an axis value or range in each view.
pub fn find_on_axis(
    stage: &Stage,
    scope: &Scope,
    name: AxisName,
    value: Option<&Coordinate>,
    range: Option<&Range>,
) -> Result<Found> {
    let ends = range.into_iter().flat_map(|range| range.0.min.iter().chain(&range.0.max));
    let coordinates: Vec<&Coordinate> = value.into_iter().chain(ends).collect();
    Found::in_views(scope, |view| {
        let axis = found!(Axis::of(stage, scope, view, name, &coordinates));
        let groups = found!(axis.groups(&coordinates)?);
        for_each_group(groups, |group| axis.spots(value, range, group))
    })
}

/// The spots of each group, with the group's fields and color. Where there are no groups, `find` runs once.
pub(super) fn for_each_group(
    groups: Vec<GroupValue>,
    find: impl Fn(Option<&GroupValue>) -> Result<Lookup<Vec<Spot>>>,
) -> Result<Lookup<Vec<Spot>>> {
    if groups.is_empty() {
        return find(None);
    }
    let mut all = Vec::new();
    for group in &groups {
        for mut spot in found!(find(Some(group))?) {
            let Datum::Values(own) = &spot.datum else { continue };
            let named = own.named.iter().chain(&group.fields).cloned().collect();
            spot.datum = Datum::Values(Values { named, group: group.group() }.into());
            all.push(Spot { color: group.color, ..spot });
        }
    }
    Ok(Ok(all))
}

/// The x or y scale of one view.
pub struct Axis<'a> {
    stage: &'a Stage<'a>,
    scope: &'a Scope,
    view: usize,
    pub on_x: bool,
    mark: usize,
    encoded: &'a Encoded,
    scale: &'a Scale,
    /// Each aggregate that has been worked out, so that its groups share the work.
    aggregates: RefCell<Vec<(&'a Aggregate, Vec<GroupValue>)>>,
}

/// The two ends of a range.
pub struct Ends {
    pub min: Value,
    pub max: Value,
}

impl<'a> Axis<'a> {
    pub fn new(stage: &'a Stage<'a>, scope: &'a Scope, view: usize, name: AxisName) -> Lookup<Self> {
        Self::of(stage, scope, view, name, &[])
    }

    /// Of dual axes, the one of the layer or the fields that `coordinates` aggregate.
    pub(super) fn of(
        stage: &'a Stage<'a>,
        scope: &'a Scope,
        view: usize,
        name: AxisName,
        coordinates: &[&Coordinate],
    ) -> Lookup<Self> {
        let aggregates = || coordinates.iter().filter_map(|coordinate| coordinate.aggregate());
        let fields: Vec<Field> = aggregates().filter_map(|it| Some(it.field.as_ref()?.field.clone())).collect();
        let marks = layers::chosen(stage, scope, view, aggregates().find_map(|it| it.layer.as_ref()))?;
        let name = ChannelName::from(name);
        let axis = |mark: &usize| {
            let encoded = encoding(&stage.chart.marks[*mark], &name).filter(|encoded| encoded.channel.is_xy())?;
            let on_x = encoded.channel == Channel::X;
            let scale = encoded.scale()?;
            Some(Self { stage, scope, view, on_x, mark: *mark, encoded, scale, aggregates: RefCell::default() })
        };
        let about = layers::about(stage, &marks, &fields, &[]);
        about.iter().find_map(axis).ok_or_else(|| format!("the chart has no {name} axis"))
    }

    pub fn channel(&self) -> Channel {
        self.encoded.channel
    }

    fn origin(&self) -> f64 {
        let plot = self.stage.plot(self.view);
        if self.on_x { plot.x0 } else { plot.y0 }
    }

    /// Runs `read` on the values of an aggregate.
    fn aggregated<T>(&self, aggregate: &'a Aggregate, read: impl Fn(&[GroupValue]) -> T) -> Result<Lookup<T>> {
        if let Some((_, values)) = self.aggregates.borrow().iter().find(|(known, _)| std::ptr::eq(*known, aggregate)) {
            return Ok(Ok(read(values)));
        }
        let values = found!(aggregate::values(self.stage, self.scope, self.view, self.channel(), aggregate)?);
        let result = read(&values);
        self.aggregates.borrow_mut().push((aggregate, values));
        Ok(Ok(result))
    }

    /// The groups of the first of `coordinates` that has a `groupby`.
    pub(super) fn groups(&self, coordinates: &[&'a Coordinate]) -> Result<Lookup<Vec<GroupValue>>> {
        let mut aggregates = coordinates.iter().filter_map(|coordinate| coordinate.aggregate());
        match aggregates.find(|aggregate| !aggregate.groupby.is_empty()) {
            Some(aggregate) => self.aggregated(aggregate, <[_]>::to_vec),
            None => Ok(Ok(Vec::new())),
        }
    }

    /// The value that a coordinate gives, as the spec writes it.
    fn given(&self, coordinate: &'a Coordinate, group: Option<&GroupValue>) -> Result<Lookup<Value>> {
        let Some(aggregate) = coordinate.aggregate() else { return literal(self.stage, coordinate).map(Ok) };
        let is_own = |own: &&GroupValue| own.key.is_empty() || group.is_none_or(|group| group.key == own.key);
        let value = found!(self.aggregated(aggregate, |values| values.iter().find(is_own).map(|own| own.value))?);
        let typed = |value: f64| if self.scale.kind().is_temporal() { Value::Date(value) } else { value.into() };
        Ok(value.map(typed).ok_or("the aggregates do not have the same groups".into()))
    }

    /// The same, in the type of the scale's domain.
    fn value(&self, coordinate: &'a Coordinate, group: Option<&GroupValue>) -> Result<Lookup<Value>> {
        Ok(self.given(coordinate, group)?.and_then(|value| in_domain_type(self.stage, self.encoded, self.scale, value)))
    }

    /// The ends of a range. Where one falls between the ordered values of a discrete axis, the nearest value within.
    pub(super) fn ends(
        &self,
        min: Option<&'a Coordinate>,
        max: Option<&'a Coordinate>,
        group: Option<&GroupValue>,
    ) -> Result<Lookup<Ends>> {
        let ascending = domain::ascending(self.scale);
        let values = ascending.as_deref().unwrap_or(self.scale.domain());
        let end = |given: Option<&'a Coordinate>, is_min: bool| -> Result<Lookup<Value>> {
            let Some(coordinate) = given else {
                let own = if is_min { values.first() } else { values.last() };
                return Ok(own.cloned().ok_or("the axis is empty".into()));
            };
            let value = found!(self.given(coordinate, group)?);
            let value = domain::end_of_month(self.stage, self.encoded, &value).filter(|_| !is_min).unwrap_or(value);
            Ok(in_domain_type(self.stage, self.encoded, self.scale, value.clone()).or_else(|reason| {
                let ordered = ascending.as_deref().filter(|_| self.scale.kind().is_discrete());
                let nearest = |values| domain::nearest(self.stage, self.encoded, values, &value, is_min);
                ordered.and_then(nearest).ok_or(reason)
            }))
        };
        let ends = Ends { min: found!(end(min, true)?), max: found!(end(max, false)?) };
        // Ends that have passed each other would run backwards over what the range does not hold.
        if ascending.is_some() && ends.min.compare(&ends.max).is_gt() {
            if min.is_none() || max.is_none() {
                return Ok(Err(outside(self.encoded, self.scale, if min.is_some() { &ends.min } else { &ends.max })));
            }
            for coordinate in min.into_iter().chain(max) {
                found!(self.value(coordinate, group)?);
            }
        }
        Ok(Ok(ends))
    }

    /// The pixels of a value: its whole step on a band or point scale, and otherwise one position twice.
    fn span_of(&self, value: &Value) -> Lookup<Span> {
        let middle = self.origin() + self.scale.position(value) + self.scale.bandwidth() / 2.0;
        let half = self.scale.step() / 2.0;
        match middle.abs() < 1e6 {
            true => Ok(Span { on_x: self.on_x, from: middle - half, to: middle + half, single: true }),
            false => Err(outside(self.encoded, self.scale, value)),
        }
    }

    fn whole(&self) -> Span {
        let plot = self.stage.plot(self.view);
        let [from, to] = if self.on_x { [plot.x0, plot.x1] } else { [plot.y0, plot.y1] };
        Span { on_x: self.on_x, from, to, single: false }
    }

    /// A coordinate's value and span. If `strict`, it must lie within the plot.
    pub(super) fn single(
        &self,
        coordinate: &'a Coordinate,
        group: Option<&GroupValue>,
        strict: bool,
    ) -> Result<Lookup<(Value, Span)>> {
        let value = found!(self.value(coordinate, group)?);
        let span = self.span_of(&value).ok().filter(|span| !strict || self.whole().holds(span.middle()));
        if span.is_none() {
            self.stage.beyond_axes.borrow_mut().extend(self.reach_to(&value));
        }
        Ok(span.map(|span| (value.clone(), span)).ok_or_else(|| outside(self.encoded, self.scale, &value)))
    }

    /// What the axis must reach to show a value beyond its end. There is none if the spec has fixed that end, or if
    /// the value is so far off that the data would shrink to a sliver.
    fn reach_to(&self, value: &Value) -> Option<Reach> {
        let rising = self.encoded.rising_side()?;
        let whole = self.whole();
        let pixel = self.span_of(value).ok()?.middle();
        let is_past_last_pixel = pixel > whole.to;
        let past = if is_past_last_pixel { pixel - whole.to } else { whole.from - pixel };
        let is_high_end = is_past_last_pixel == matches!(rising, Side::Right | Side::Bottom);
        let length = whole.to - whole.from;
        let furthest = length * if self.scale.kind().is_temporal() { 0.25 } else { 4.0 };
        let air = 0.05 * (length + past) * if is_past_last_pixel { 1.0 } else { -1.0 };
        let value = self.scale.invert(pixel + air - self.origin())?.as_number()?;
        let may_reach = self.encoded.free_ends[usize::from(is_high_end)] && past <= furthest;
        may_reach.then_some(Reach { mark: self.mark, channel: self.channel(), value })
    }

    /// The part of the plot between two values.
    pub(super) fn between(&self, ends: &Ends) -> Lookup<Span> {
        let [a, b] = [self.span_of(&ends.min)?, self.span_of(&ends.max)?];
        let whole = self.whole();
        let [from, to] = if a.from <= b.from { [a.from, b.to] } else { [a.to, b.from] };
        if from.max(to) < whole.from - 0.5 || from.min(to) > whole.to + 0.5 {
            return Err(outside(self.encoded, self.scale, &ends.min));
        }
        let clamp = |pixel: f64| pixel.clamp(whole.from, whole.to);
        Ok(Span { from: clamp(from), to: clamp(to), ..whole })
    }

    /// A value of this axis, as a text reads it.
    pub(super) fn named(&self, name: &str, value: Value) -> NamedValue {
        let shown = if self.is_mean(&value) { format::rounded_mean(Some(self.encoded), &value) } else { value.clone() };
        let words = format::on_axis(self.encoded, &shown, &self.stage.chart.env);
        NamedValue { name: name.into(), channel: Some(self.channel()), value, words }
    }

    /// Whether a value is one of the means that have been worked out for this axis.
    fn is_mean(&self, value: &Value) -> bool {
        let aggregates = self.aggregates.borrow();
        let means = aggregates.iter().filter(|(aggregate, _)| aggregate.op == AggregateOp::Mean);
        means.flat_map(|(_, groups)| groups).any(|group| value.as_number() == Some(group.value))
    }

    /// A spot on the axis line.
    fn spot(&self, span: Span, values: Vec<NamedValue>) -> Spot {
        let plot = self.stage.plot(self.view);
        let on_line = |pixel| match self.stage.axis_side(self.view, self.on_x) {
            Side::Top => Point::new(pixel, plot.y0),
            Side::Bottom => Point::new(pixel, plot.y1),
            Side::Left => Point::new(plot.x0, pixel),
            Side::Right => Point::new(plot.x1, pixel),
        };
        let figure = match span.single {
            true => Figure::Point(on_line(span.middle())),
            false => Figure::Line(vec![on_line(span.from), on_line(span.to)]),
        };
        Spot { datum: Datum::of_values(values), ..Spot::new(figure, self.view, SpotKind::Span(span)) }
    }

    fn stretch(&self, ends: Ends) -> Lookup<Spot> {
        let span = self.between(&ends)?;
        Ok(self.spot(span, vec![self.named("min", ends.min), self.named("max", ends.max)]))
    }

    /// The spots of a value or a range. With neither, the whole axis.
    pub(super) fn spots(
        &self,
        value: Option<&'a Coordinate>,
        range: Option<&'a Range>,
        group: Option<&GroupValue>,
    ) -> Result<Lookup<Vec<Spot>>> {
        if let Some(value) = value {
            let (value, span) = found!(self.single(value, group, true)?);
            return Ok(Ok(vec![self.spot(span, vec![self.named("value", value)])]));
        }
        let bounds = range.map(|range| &range.0);
        if let Some(formula) = bounds.and_then(|bounds| bounds.test()) {
            return self.runs(formula);
        }
        let min = bounds.and_then(|bounds| bounds.min.as_ref());
        let max = bounds.and_then(|bounds| bounds.max.as_ref());
        let ends = found!(self.ends(min, max, group)?);
        if let Some([first, .., last]) = domain::ascending(self.scale).as_deref()
            && domain::cycle(self.encoded).is_some()
            && ends.min.compare(&ends.max).is_gt()
        {
            // From November to February is the two ends of a year.
            let halves = [Ends { min: first.clone(), max: ends.max }, Ends { min: ends.min, max: last.clone() }];
            let halves = halves.into_iter().filter(|half| half.min.compare(&half.max).is_le());
            return Ok(halves.map(|half| self.stretch(half)).collect());
        }
        Ok(self.stretch(ends).map(|spot| vec![spot]))
    }

    /// Which of `values` an expression of `datum.value` holds for.
    pub(super) fn test(&self, formula: &At<Formula>, values: &[Value]) -> Result<Vec<bool>> {
        let column = std::sync::Arc::new(Column::from_values(values.iter().cloned()));
        let own_name = self.encoded.field.as_ref().map(Field::name).filter(|name| *name != "value");
        let table = Table::from_columns(["value"].into_iter().chain(own_name).map(|name| (name, column.clone())));
        formula.0.test(&table, &self.stage.chart.env).map_err(|error| error.at(&formula.path))
    }

    /// The stretches on which an expression holds, found to a quarter of a pixel.
    fn runs(&self, formula: &At<Formula>) -> Result<Lookup<Vec<Spot>>> {
        let values: Vec<Value> = match self.scale.range_extent().filter(|_| !self.scale.kind().is_discrete()) {
            Some((from, to)) => {
                let steps = ((to - from).abs() * 4.0).clamp(1.0, 40_000.0) as usize;
                (0..=steps).filter_map(|i| self.scale.invert(from + (to - from) * i as f64 / steps as f64)).collect()
            }
            None => self.scale.domain().to_vec(),
        };
        let holds = self.test(formula, &values)?;
        let indices: Vec<usize> = (0..values.len()).filter(|index| holds[*index]).collect();
        let ends = |run: &[usize]| Ends { min: values[run[0]].clone(), max: values[run[run.len() - 1]].clone() };
        let runs = indices.chunk_by(|a, b| a + 1 == *b);
        let spots: Vec<_> = runs.filter_map(|run| self.stretch(ends(run)).ok()).collect();
        let nowhere =
            || format!("`{}` holds nowhere on the axis; {}", formula.0.text(), domain_of(self.encoded, self.scale));
        Ok(if spots.is_empty() { Err(nowhere()) } else { Ok(spots) })
    }
}

/// The value of a coordinate that does not depend on the data.
pub fn literal(stage: &Stage, coordinate: &Coordinate) -> Result<Value> {
    Ok(match coordinate {
        Coordinate::Number(number) => (*number).into(),
        Coordinate::Text(text) => text.as_str().into(),
        Coordinate::Flag(flag) => (*flag).into(),
        Coordinate::Expression(given) => given.expr.0.constant(&stage.chart.env).map_err(|e| e.at(&given.expr.path))?,
        Coordinate::Aggregate(_) => Value::Null,
    })
}
