//! Values and ranges on an axis, and points in data space.

use callout_base::Result;
use callout_data::{Column, Field, Table, Value, parse_date};
use callout_encode::Scale;
use callout_layout::Encoded;
use kurbo::{Point, Rect};

use super::{
    Lookup, Spot, SpotKind,
    data::{as_reason, some_of},
    found,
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
        (self.from.min(self.to) - 0.5..=self.from.max(self.to) + 0.5).contains(&pixel)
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
        let name = match name {
            AxisName::X => "x",
            AxisName::Y => "y",
            AxisName::Measure => "measure",
            AxisName::Dimension => "dimension",
        };
        let mut encodings =
            scope.marks_in(view).iter().filter_map(|mark| datum::channel(&stage.chart.marks[*mark], name));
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
        let value = match coordinate {
            Coordinate::Aggregate(aggregate) => found!(self.aggregate(aggregate)).into(),
            other => literal(self.stage, other)?,
        };
        Ok(in_domain_type(self.stage, self.encoded, self.scale, value))
    }

    fn aggregate(&self, aggregate: &Aggregate) -> Lookup<f64> {
        let whole = aggregate.scope == Some(Reach::Chart);
        let mut values = Vec::new();
        for cell in self.scope.cells.iter().filter(|cell| whole || cell.view == self.view) {
            let marks = cell.marks.iter().filter(|mark| self.stage.chart.marks[**mark].part != Some("outliers"));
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
            mark.channel(&self.encoded.channel)
                .map(|encoded| datum::summarized_field(mark, encoded).unwrap_or(encoded.column.clone()))
        };
        let field = field.map(|name| Field::new(name)).or_else(own).ok_or("the axis shows no field")?;
        if let Some(column) = table.column(&field) {
            return Ok(column.numbers().into_owned());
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
        let on_line = |pixel| if self.on_x { Point::new(pixel, plot.y1) } else { Point::new(plot.x0, pixel) };
        let figure = match span.single {
            true => Figure::Point(on_line(span.middle())),
            false => Figure::Line(vec![on_line(span.from), on_line(span.to)]),
        };
        let worded = values
            .map(|(key, value)| (key, value.clone(), crate::effect::words::rounded(self.stage, self.encoded, &value)));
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
        let domain = self.scale.domain();
        let end = |given: Option<&Coordinate>, default: Option<&Value>| match given {
            Some(coordinate) => self.value(coordinate),
            None => Ok(default.cloned().ok_or_else(|| "the axis is empty".to_owned())),
        };
        let (min, max) = (bounds.and_then(|b| b.min.as_ref()), bounds.and_then(|b| b.max.as_ref()));
        let (low, high) = (found!(end(min, domain.first())?), found!(end(max, domain.last())?));
        // An open range whose one end is off the axis would otherwise run backwards and touch its edge.
        if (min.is_none() || max.is_none())
            && self.scale.extent().is_some_and(|(a, b)| a < b)
            && low.compare(&high).is_gt()
        {
            return Ok(Err(outside(self.encoded, self.scale, if min.is_some() { &low } else { &high })));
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

fn in_domain_type(stage: &Stage, encoded: &Encoded, scale: &Scale, value: Value) -> Lookup<Value> {
    let text = value.to_text();
    let date = || parse_date(&text, stage.chart.env.zone()).map(Value::Date);
    if scale.kind().is_discrete() {
        let same = |known: &&Value| **known == value || known.to_text() == text;
        let shown = |known: &&Value| encoded.format(known) == *text;
        let dated = || date().filter(|date| scale.index_of(date).is_some());
        let known = scale.domain().iter().find(same).or_else(|| scale.domain().iter().find(shown));
        return known.cloned().or_else(dated).ok_or_else(|| {
            format!("\"{text}\" is not on the {} axis; {}", encoded.channel, domain_of(encoded, scale))
        });
    }
    let number = match (&value, scale.kind().is_temporal()) {
        (Value::Text(_), true) => date().ok_or_else(|| format!("\"{text}\" is not a date"))?.to_number(),
        // Nobody means the first seconds of 1970.
        (Value::Number(year), true) if (1000.0..=3000.0).contains(year) && year.fract() == 0.0 => {
            date().map_or(*year, |d| d.to_number())
        }
        _ => value.number_or_nan(),
    };
    match (number.is_nan(), scale.kind().is_temporal()) {
        (true, _) => Err(format!("\"{text}\" is not a number, which the {} axis needs", encoded.channel)),
        (false, true) => Ok(Value::Date(number)),
        (false, false) => Ok(Value::Number(number)),
    }
}

fn domain_of(encoded: &Encoded, scale: &Scale) -> String {
    match (scale.kind().is_discrete(), scale.domain()) {
        (false, [first, .., last]) => format!("the range is {} to {}", encoded.format(first), encoded.format(last)),
        (_, values) => format!("the values are {}", some_of(values.iter().map(|value| encoded.format(value)))),
    }
}

/// The reason for a value that a scale does not show.
pub fn outside(encoded: &Encoded, scale: &Scale, value: &Value) -> String {
    format!("{} is outside the {} axis; {}", encoded.format(value), encoded.channel, domain_of(encoded, scale))
}

/// A point or region in data space. If `strict`, it must lie within the plot.
pub fn data_space(stage: &Stage, scope: &Scope, view: usize, space: &DataSpace, strict: bool) -> Result<Lookup<Spot>> {
    let along = |name, start, end: Option<&Coordinate>| -> Result<Lookup<_>> {
        let axis = found!(Axis::new(stage, scope, view, name));
        let (value, first) = found!(axis.single(start, strict && end.is_none())?);
        let words = axis.encoded.format(&value);
        let Some(end) = end else { return Ok(Ok((value, words, first.middle(), first.middle()))) };
        let spot = found!(axis.between(value.clone(), found!(axis.value(end)?)));
        let span = spot.span().unwrap_or(first);
        Ok(Ok((value, words, span.from, span.to)))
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
