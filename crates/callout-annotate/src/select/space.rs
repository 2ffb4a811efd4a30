//! Points and regions, in data values or in pixels.

use callout_base::Result;
use kurbo::{Point, Rect, Vec2};

use super::{
    Axis, Datum, Found, Lookup, NamedValue, Scope, Spot, SpotKind, Stage, aggregate::GroupValue, axis::for_each_group,
    found, map,
};
use crate::{
    figure::Figure,
    grammar::{AxisName, Coordinate, DataRange, DataSpace, FixedPoint, Offset, PixelSpace},
};

pub fn find_in_data(stage: &Stage, scope: &Scope, space: &DataSpace) -> Result<Found> {
    Found::in_views(scope, |view| in_data(stage, scope, view, space, true))
}

pub fn find_in_pixels(stage: &Stage, scope: &Scope, space: &PixelSpace) -> Result<Found> {
    Found::in_views(scope, |view| Ok(Ok(vec![Spot::new(in_pixels(stage.plot(view), space), view, SpotKind::Pixel)])))
}

/// Where a fixed position lies in a view. It may be outside the plot.
pub fn fixed_point(stage: &Stage, scope: &Scope, view: usize, point: &FixedPoint) -> Result<Lookup<Point>> {
    Ok(match point {
        FixedPoint::PixelSpace(space) => Ok(in_pixels(stage.plot(view), space).center()),
        FixedPoint::DataSpace(space) => match &found!(in_data(stage, scope, view, space, false)?)[..] {
            [spot] => Ok(spot.anchor),
            _ => Err("a position is one point, and a \"groupby\" gives several".into()),
        },
    })
}

/// The part of a view's plot between two values on x, on y, or on both.
pub fn data_range(stage: &Stage, scope: &Scope, view: usize, range: &DataRange) -> Result<Lookup<Rect>> {
    if stage.chart.is_map(view) {
        return map::range_in_degrees(stage, view, range);
    }
    let mut region = stage.plot(view);
    for (name, min, max) in [(AxisName::X, &range.x, &range.x2), (AxisName::Y, &range.y, &range.y2)] {
        if min.is_some() || max.is_some() {
            let axis = found!(Axis::new(stage, scope, view, name));
            let ends = found!(axis.ends(min.as_ref(), max.as_ref(), None)?);
            region = region.intersect(found!(axis.between(&ends)).across(stage.plot(view)).abs());
        }
    }
    Ok(Ok(region))
}

fn in_pixels(plot: Rect, space: &PixelSpace) -> Figure {
    let at = |x: Offset, y: Offset| plot.origin() + Vec2::new(x.0, y.0);
    let corner = at(space.x, space.y);
    match (space.x2, space.y2) {
        (None, None) => Figure::Point(corner),
        (x2, y2) => Figure::Rect(Rect::from_points(corner, at(x2.unwrap_or(space.x), y2.unwrap_or(space.y)))),
    }
}

/// One side of a region: its first value, and its pixels.
struct Extent {
    start: NamedValue,
    from: f64,
    to: f64,
}

/// A point or region, or one for each group of its aggregates. If `strict`, it must lie within the plot.
fn in_data(stage: &Stage, scope: &Scope, view: usize, space: &DataSpace, strict: bool) -> Result<Lookup<Vec<Spot>>> {
    if space.is_in_degrees() || stage.chart.is_map(view) {
        return map::in_degrees(stage, view, space, strict);
    }
    let xs = space.xs();
    let ys = space.ys();
    let x_axis = found!(Axis::of(stage, scope, view, AxisName::X, &xs));
    let y_axis = found!(Axis::of(stage, scope, view, AxisName::Y, &ys));
    let mut groups = found!(x_axis.groups(&xs)?);
    if groups.is_empty() {
        groups = found!(y_axis.groups(&ys)?);
    }
    for_each_group(groups, |group| {
        let x = found!(extent(&x_axis, &xs, group, strict)?);
        let y = found!(extent(&y_axis, &ys, group, strict)?);
        let figure = match space.x2.is_some() || space.y2.is_some() {
            true => Figure::Rect(Rect::new(x.from, y.from, x.to, y.to).abs()),
            false => Figure::Point(Point::new(x.from, y.from)),
        };
        let datum = Datum::of_values(vec![x.start, y.start]);
        Ok(Ok(vec![Spot { datum, ..Spot::new(figure, view, SpotKind::Data) }]))
    })
}

fn extent<'a>(
    axis: &Axis<'a>,
    coordinates: &[&'a Coordinate],
    group: Option<&GroupValue>,
    strict: bool,
) -> Result<Lookup<Extent>> {
    let name = axis.channel().name();
    if let [start, end] = coordinates {
        let ends = found!(axis.ends(Some(start), Some(end), group)?);
        let span = found!(axis.between(&ends));
        return Ok(Ok(Extent { start: axis.named(name, ends.min), from: span.from, to: span.to }));
    }
    let (value, span) = found!(axis.single(coordinates[0], group, strict)?);
    Ok(Ok(Extent { start: axis.named(name, value), from: span.middle(), to: span.middle() }))
}
