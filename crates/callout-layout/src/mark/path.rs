//! Lines, areas and trails: one shape for each series of rows.

use callout_base::Result;

use callout_encode::Declaration;
use callout_scene::{Curve, Point, Shape, trail};

use super::{
    Canvas, Drawn,
    channels::{LATITUDE2, LONGITUDE2, SIZE, STROKE_DASH, X2, Y2},
    position::Rest,
};
use crate::{
    MarkKind,
    chart::{Geometry, Vertices, main_color},
    normalize::{Choice, Unit},
    spec::{Channel, Orient, Varying},
};

pub const AREA_CHANNELS: &[Declaration] = &[X2, Y2, LONGITUDE2, LATITUDE2, STROKE_DASH];
pub const LINE_CHANNELS: &[Declaration] = &[X2, Y2, LONGITUDE2, LATITUDE2, SIZE, STROKE_DASH];

pub fn draw(canvas: &Canvas) -> Result<Drawn> {
    let (unit, props) = (canvas.unit, &canvas.unit.props);
    let orient = unit.orient.unwrap_or(Orient::Vertical);
    let is_horizontal = orient == Orient::Horizontal;
    let is_area = unit.kind == MarkKind::Area;
    let rest = if is_area { Rest::Low } else { Rest::Middle };
    let (x, y) = (canvas.position(Channel::X, rest)?, canvas.position(Channel::Y, rest)?);
    let base = if is_area { canvas.second_position(orient.measure(), Rest::Low)? } else { Vec::new() };
    let (styles, gaps) = (canvas.styles()?, canvas.gaps()?);
    let widths = canvas.number(Channel::Size, &props.size, 2.0)?;
    // Only an area's curve follows its orientation, as in Vega.
    let curve = props
        .interpolate
        .as_ref()
        .map_or(Ok(Curve::Linear), |name| name.curve(props.tension, is_horizontal && is_area))?;

    let (mut nodes, mut all, mut items) = (Vec::new(), Vec::new(), 0);
    for rows in series(canvas, if is_horizontal { &y } else { &x })? {
        canvas.env.job().checkpoint()?;
        let trace = |point: &dyn Fn(usize) -> Point| -> Vec<Point> {
            rows.iter()
                .map(|row| *row as usize)
                .map(|row| if gaps[row] { Point::new(f64::NAN, f64::NAN) } else { point(row) })
                .collect()
        };
        let points = trace(&|row| Point::new(x[row], y[row]));
        let base = match (is_area, is_horizontal) {
            (false, _) => Vec::new(),
            (true, true) => trace(&|row| Point::new(base[row], y[row])),
            (true, false) => trace(&|row| Point::new(x[row], base[row])),
        };
        let path = match unit.kind {
            MarkKind::Area => curve.area(&points, &base),
            MarkKind::Trail => trail(
                &points
                    .iter()
                    .zip(&rows)
                    .map(|(at, row)| (*at, f64::from(*widths.get(*row as usize))))
                    .collect::<Vec<_>>(),
            ),
            _ => curve.line(&points),
        };
        let style = styles.get(rows[0] as usize);
        let color = main_color(&style);
        nodes.push(Shape { path, style }.into());
        let first_item = items;
        items += rows.len();
        all.push(Vertices { first_item, rows, points, base, color });
    }
    Ok(Drawn { nodes, geometry: Geometry::Paths(all) })
}

/// The rows of each series, in the order in which they are joined.
fn series(canvas: &Canvas, along: &[f64]) -> Result<Vec<Vec<u32>>> {
    let unit = canvas.unit;
    let mut series = canvas.data.series()?.rows();
    let order = unit.order_keys();
    if !order.is_empty() && unit.stack.is_none() {
        let mut ranks = vec![0; canvas.table.len()];
        canvas.table.sorted_rows(&order)?.into_iter().enumerate().for_each(|(rank, row)| ranks[row as usize] = rank);
        series.iter_mut().for_each(|rows| rows.sort_by_key(|row| ranks[*row as usize]));
    } else if !is_unsorted(unit) && unit.field(unit.orient.unwrap_or(Orient::Vertical).dimension()).is_some() {
        let key = |row: &u32| if along[*row as usize].is_nan() { f64::NEG_INFINITY } else { along[*row as usize] };
        for rows in series.iter_mut().filter(|rows| !rows.is_sorted_by_key(key)) {
            // Keys that travel with their rows sort several times faster than keys that are looked up.
            let mut keyed: Vec<_> = rows.iter().map(|row| (key(row), *row)).collect();
            keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            *rows = keyed.into_iter().map(|(_, row)| row).collect();
        }
    }
    Ok(series)
}

/// Whether the spec asks for the rows to be joined as they come.
pub fn is_unsorted(unit: &Unit) -> bool {
    match unit.channel(Channel::Order).map(|encoding| &encoding.otherwise) {
        Some(Choice::Value(Varying::Fixed(value), _)) => value.as_ref().is_none_or(|value| *value == false.into()),
        Some(_) => false,
        None => unit.props.order == Some(None),
    }
}
