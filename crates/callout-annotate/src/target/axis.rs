//! Values and ranges on an axis, and points in data space.

use callout_base::Result;
use callout_data::{Column, Field, Table, Value};
use callout_encode::Scale;
use callout_layout::{Encoded, Side};
use kurbo::{Point, Rect};

use super::{
    Lookup, Spot, SpotKind,
    data::as_reason,
    domain::{self, domain_of, in_domain_type, outside},
    found, layers,
};
use crate::{
    datum::{self, Datum},
    figure::Figure,
    grammar::{Aggregate, At, AxisName, Coordinate, DataSpace, Formula, Range, Scope as Reach},
    stage::{Scope, Stage},
    statistics::summarize,
};

/// A stretch of an axis, in pixels of the whole image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub on_x: bool,
    pub from: f64,
    pub to: f64,
    /// Whether it marks one value. On a band scale it still has the band's width.
    pub single: bool,
}

impl Span {
    pub fn middle(self) -> f64 {
        (self.from + self.to) / 2.0
    }

    /// The band across the plot.
    pub fn across(self, plot: Rect) -> Rect {
        let band =
            if self.on_x { (self.from, plot.y0, self.to, plot.y1) } else { (plot.x0, self.from, plot.x1, self.to) };
        Rect::new(band.0, band.1, band.2, band.3).abs()
    }

    pub fn holds(self, pixel: f64) -> bool {
        self.holds_within(pixel, 0.5)
    }

    pub fn holds_within(self, pixel: f64, slack: f64) -> bool {
        (self.from.min(self.to) - slack..=self.from.max(self.to) + slack).contains(&pixel)
    }
}

/// The x or y scale of one view.
pub struct Axis<'a> {
    stage: &'a Stage<'a>,
    scope: &'a Scope,
    view: usize,
    pub on_x: bool,
    encoded: &'a Encoded,
    scale: &'a Scale,
}

impl<'a> Axis<'a> {
    pub fn new(stage: &'a Stage<'a>, scope: &'a Scope, view: usize, name: AxisName) -> Lookup<Self> {
        Self::of(stage, scope, view, name, [])
    }

    /// Of dual axes, the one that shows the fields which `coordinates` aggregate.
    pub fn of<'c>(
        stage: &'a Stage<'a>,
        scope: &'a Scope,
        view: usize,
        name: AxisName,
        coordinates: impl IntoIterator<Item = &'c Coordinate>,
    ) -> Lookup<Self> {
        let field = |coordinate: &Coordinate| match coordinate {
            Coordinate::Aggregate(aggregate) => aggregate.field.as_ref().map(|name| Field::new(name)),
            _ => None,
        };
        let fields: Vec<Field> = coordinates.into_iter().filter_map(field).collect();
        let marks = layers::about(stage, scope.marks_in(view), &fields, &[]);
        let name = match name {
            AxisName::X => "x",
            AxisName::Y => "y",
            AxisName::Measure => "measure",
            AxisName::Dimension => "dimension",
        };
        let mut encodings = marks.iter().filter_map(|mark| datum::channel(&stage.chart.marks[*mark], name));
        let axis = encodings.find_map(|encoded| {
            let scale = encoded.scale.as_deref().filter(|_| matches!(&*encoded.channel, "x" | "y"))?;
            Some(Self { stage, scope, view, on_x: encoded.channel == "x", encoded, scale })
        });
        axis.ok_or_else(|| format!("the chart has no {name} axis"))
    }

    fn origin(&self) -> f64 {
        let plot = self.stage.plot(self.view);
        if self.on_x { plot.x0 } else { plot.y0 }
    }

    /// The value that a coordinate names, in the type of the scale's domain.
    fn value(&self, coordinate: &Coordinate) -> Result<Lookup<Value>> {
        Ok(self.given(coordinate)?.and_then(|value| in_domain_type(self.stage, self.encoded, self.scale, value)))
    }

    fn given(&self, coordinate: &Coordinate) -> Result<Lookup<Value>> {
        match coordinate {
            Coordinate::Aggregate(aggregate) => Ok(self.aggregate(aggregate).map(Value::from)),
            other => literal(self.stage, other).map(Ok),
        }
    }

    /// The ends of a range. Where one falls between the ordered values of a discrete axis, the nearest value within.
    fn ends(&self, min: Option<&Coordinate>, max: Option<&Coordinate>) -> Result<Lookup<(Value, Value)>> {
        let ascending = domain::ascending(self.scale);
        let values = ascending.as_deref().unwrap_or(self.scale.domain());
        let end = |given: Option<&Coordinate>, is_min: bool| -> Result<Lookup<Value>> {
            let Some(coordinate) = given else {
                return Ok(if is_min { values.first() } else { values.last() }
                    .cloned()
                    .ok_or("the axis is empty".into()));
            };
            let value = found!(self.given(coordinate)?);
            Ok(in_domain_type(self.stage, self.encoded, self.scale, value.clone()).or_else(|reason| {
                let ordered = ascending.as_deref().filter(|_| self.scale.kind().is_discrete());
                ordered
                    .and_then(|values| domain::nearest(self.stage, self.encoded, values, &value, is_min))
                    .ok_or(reason)
            }))
        };
        let (low, high) = (found!(end(min, true)?), found!(end(max, false)?));
        // Ends that have passed each other would run backwards over what the range does not hold.
        let is_open = min.is_none() || max.is_none();
        if ascending.is_some() && low.compare(&high).is_gt() {
            if is_open {
                return Ok(Err(outside(self.encoded, self.scale, if min.is_some() { &low } else { &high })));
            }
            for coordinate in min.into_iter().chain(max) {
                found!(self.value(coordinate)?);
            }
        }
        Ok(Ok((low, high)))
    }

    fn aggregate(&self, aggregate: &Aggregate) -> Lookup<f64> {
        let whole = aggregate.scope == Some(Reach::Chart);
        let named: Vec<Field> = aggregate.field.iter().map(|name| Field::new(name)).collect();
        let mut values = Vec::new();
        for cell in self.scope.cells.iter().filter(|cell| whole || cell.view == self.view) {
            let about = layers::about(self.stage, &cell.marks, &named, &[]);
            let marks = about.iter().filter(|mark| self.stage.chart.marks[**mark].part != Some("outliers"));
            let mut columns = marks.map(|mark| self.shown_values(*mark, aggregate.field.as_ref()));
            let first = columns.next().unwrap_or(Ok(Vec::new()));
            values.extend(first.or_else(|reason| columns.find_map(Lookup::ok).ok_or(reason))?);
        }
        values.retain(|value| value.is_finite());
        summarize(aggregate.op, &mut values).ok_or_else(|| "there are no numbers to aggregate".into())
    }

    fn shown_values(&self, index: usize, field: Option<&At<String>>) -> Lookup<Vec<f64>> {
        let (mark, table) = (&self.stage.chart.marks[index], &self.stage.data(index).table);
        let own = || {
            let encoded = mark.channel(&self.encoded.channel)?;
            // The mean of a histogram is that of what it counts, not that of its bins.
            let binned = || encoded.field.clone().filter(|_| encoded.column_end.is_some() && !encoded.aggregated);
            Some(datum::summarized_field(mark, encoded).or_else(binned).unwrap_or(encoded.column.clone()))
        };
        let field = field.map(|name| Field::new(name)).or_else(own).ok_or("the axis shows no field")?;
        if let Some(column) = table.column(&field) {
            let (numbers, real) = (column.numbers(), self.stage.real_rows(index));
            let rows = (0..numbers.len()).filter(|row| real.as_ref().is_none_or(|real| real[*row]));
            return Ok(rows.map(|row| numbers[row]).collect());
        }
        let source = mark.source.column(&field).ok_or_else(|| as_reason(&self.stage.no_field(index, field.name())))?;
        let feeds = self.stage.rows_of_source(index);
        Ok(source.numbers().iter().zip(feeds).filter(|(_, row)| row.is_some()).map(|(value, _)| *value).collect())
    }

    /// The pixels of a value: its whole step on a band or point scale, and otherwise one position twice.
    fn extent_of(&self, value: &Value) -> Lookup<(f64, f64)> {
        let middle = self.origin() + self.scale.position(value) + self.scale.bandwidth() / 2.0;
        let half = self.scale.step() / 2.0;
        let near_enough = middle.abs() < 1e6;
        if near_enough { Ok((middle - half, middle + half)) } else { Err(outside(self.encoded, self.scale, value)) }
    }

    fn whole(&self) -> Span {
        let plot = self.stage.plot(self.view);
        let (from, to) = if self.on_x { (plot.x0, plot.x1) } else { (plot.y0, plot.y1) };
        Span { on_x: self.on_x, from, to, single: false }
    }

    /// A coordinate's value and span. If `strict`, it must lie within the plot.
    fn single(&self, coordinate: &Coordinate, strict: bool) -> Result<Lookup<(Value, Span)>> {
        let value = found!(self.value(coordinate)?);
        let (from, to) = found!(self.extent_of(&value));
        let span = Span { on_x: self.on_x, from, to, single: true };
        Ok(match !strict || self.whole().holds(span.middle()) {
            true => Ok((value, span)),
            false => Err(outside(self.encoded, self.scale, &value)),
        })
    }

    /// The part of the plot between two values.
    fn between(&self, min: Value, max: Value) -> Lookup<Spot> {
        let (a, b, whole) = (self.extent_of(&min)?, self.extent_of(&max)?, self.whole());
        let (from, to) = if a.0 <= b.0 { (a.0, b.1) } else { (a.1, b.0) };
        if from.max(to) < whole.from - 0.5 || from.min(to) > whole.to + 0.5 {
            return Err(outside(self.encoded, self.scale, &min));
        }
        let clamp = |pixel: f64| pixel.clamp(whole.from, whole.to);
        Ok(self.spot(Span { from: clamp(from), to: clamp(to), ..whole }, [("min", min), ("max", max)]))
    }

    /// A spot on the axis line.
    fn spot<const N: usize>(&self, span: Span, values: [(&'static str, Value); N]) -> Spot {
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
        let worded = values
            .map(|(key, value)| (key, value.clone(), crate::effect::words::on_axis(self.stage, self.encoded, &value)));
        Spot { datum: Datum::Values(worded.into()), ..Spot::new(figure, self.view, SpotKind::Span(span)) }
    }

    /// The spots of a value or a range. With neither, the whole axis.
    pub fn spots(&self, value: Option<&Coordinate>, range: Option<&Range>) -> Result<Lookup<Vec<Spot>>> {
        if let Some(value) = value {
            return Ok(self.single(value, true)?.map(|(value, span)| vec![self.spot(span, [("value", value)])]));
        }
        let bounds = range.map(|range| &range.0);
        if let Some(formula) = bounds.and_then(|bounds| bounds.test()) {
            return self.runs(formula);
        }
        let (min, max) = (bounds.and_then(|b| b.min.as_ref()), bounds.and_then(|b| b.max.as_ref()));
        let (low, high) = found!(self.ends(min, max)?);
        if let Some([first, .., last]) = domain::ascending(self.scale).as_deref()
            && domain::cycle(self.encoded).is_some()
            && low.compare(&high).is_gt()
        {
            // From November to February is the two ends of a year.
            let ends = [(first.clone(), high), (low, last.clone())].into_iter();
            let spots = ends.filter(|(from, to)| from.compare(to).is_le()).map(|(from, to)| self.between(from, to));
            return Ok(spots.collect());
        }
        Ok(self.between(low, high).map(|spot| vec![spot]))
    }

    /// Which of `values` an expression of `datum.value` holds for.
    pub fn test(&self, formula: &At<Formula>, values: &[Value]) -> Result<Vec<bool>> {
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
        let tested: Vec<_> = values.iter().zip(self.test(formula, &values)?).collect();
        let runs = tested.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1);
        let spots: Vec<_> =
            runs.filter_map(|run| self.between(run[0].0.clone(), run[run.len() - 1].0.clone()).ok()).collect();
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

/// A point or region in data space. If `strict`, it must lie within the plot.
pub fn data_space(stage: &Stage, scope: &Scope, view: usize, space: &DataSpace, strict: bool) -> Result<Lookup<Spot>> {
    let along = |name, start: &Coordinate, end: Option<&Coordinate>| -> Result<Lookup<_>> {
        let axis = found!(Axis::of(stage, scope, view, name, [start].into_iter().chain(end)));
        let (value, span) = match end {
            None => {
                let (value, span) = found!(axis.single(start, strict)?);
                (value, Span { from: span.middle(), to: span.middle(), ..span })
            }
            Some(_) => {
                let (low, high) = found!(axis.ends(Some(start), end)?);
                (low.clone(), found!(axis.between(low, high)).span().unwrap_or(axis.whole()))
            }
        };
        Ok(Ok((value.clone(), axis.encoded.format_on_axis(&value), span.from, span.to)))
    };
    let x = found!(along(AxisName::X, &space.x, space.x2.as_ref())?);
    let y = found!(along(AxisName::Y, &space.y, space.y2.as_ref())?);
    let figure = match space.x2.is_some() || space.y2.is_some() {
        true => Figure::Rect(Rect::new(x.2, y.2, x.3, y.3).abs()),
        false => Figure::Point(Point::new(x.2, y.2)),
    };
    let datum = Datum::Values([("x", x.0, x.1), ("y", y.0, y.1)].into());
    Ok(Ok(Spot { datum, ..Spot::new(figure, view, SpotKind::Data) }))
}
