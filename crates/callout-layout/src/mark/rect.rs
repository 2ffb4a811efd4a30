//! Bars, rects and ticks.

use callout_base::Result;
use callout_encode::Declaration;
use callout_scene::{Attr, Group, Node, Point, Rects, Role, Shape, Style, kurbo::Shape as _, rounded_rect, union};

use super::{
    Canvas, Drawn,
    band::Span,
    channels::{LATITUDE2, LONGITUDE2, SIZE, STROKE_DASH, X2, Y2},
    position::Rest,
};
use crate::{
    Item, MarkKind,
    chart::{Geometry, main_color},
    spec::{Channel, Orient},
};

pub const CHANNELS: &[Declaration] = &[X2, Y2, LONGITUDE2, LATITUDE2, SIZE, STROKE_DASH];
pub const TICK_CHANNELS: &[Declaration] = &[SIZE, STROKE_DASH];
/// Vega rounds even a stack of one piece by clipping it. More bars than this get round outlines, which are quicker.
const MOST_CLIPPED: usize = 200;

pub fn draw(canvas: &Canvas) -> Result<Drawn> {
    let unit = canvas.unit;
    let span =
        |channel| match unit.kind == MarkKind::Tick && unit.orient.unwrap_or(Orient::Vertical).dimension() == channel {
            true => {
                let centers = canvas.position(channel, Rest::Middle)?;
                let half = unit.props.thickness.unwrap_or(1.0) / 2.0;
                Ok(Span {
                    to: centers.iter().map(|at| at + half).collect(),
                    from: centers.iter().map(|at| at - half).collect(),
                })
            }
            false => canvas.span(channel),
        };
    let (x, y) = (span(Channel::X)?, span(Channel::Y)?);
    let along = unit.orient.filter(|_| unit.kind == MarkKind::Bar).map(Orient::measure);
    let shown = |span: &Span, channel, row: usize| {
        if along == Some(channel) { span.to[row] } else { (span.to[row] + span.from[row]) / 2.0 }
    };
    let ends: Vec<_> = (0..canvas.table.len())
        .map(|row| [shown(&x, Channel::X, row) as f32, shown(&y, Channel::Y, row) as f32])
        .collect();
    let ([x0, x1], [y0, y1]) = (edges(&x), edges(&y));
    let rects = Rects { x0, y0, x1, y1, radii: radii(canvas)?, styles: canvas.styles()? };

    let is_rounded = rects.radii.values().iter().flatten().any(|radius| *radius > 0.0);
    if let Some(stack) =
        unit.stack.as_ref().filter(|_| is_rounded && unit.kind == MarkKind::Bar && unit.field(Channel::Size).is_none())
    {
        let stacks = canvas.table.group_by(&stack.keys(unit))?;
        if stacks.len() < canvas.table.len() || stacks.len() <= MOST_CLIPPED {
            canvas.env.job().budget().afford(rects.len(), super::cost::NODE)?;
            return Ok(rounded_stacks(&rects, &ends, stacks.rows()));
        }
    }
    Ok(Drawn { nodes: vec![rects.into()], geometry: Geometry::Rects(ends) })
}

/// The lower and the higher end of each row; NaN for both if either is.
fn edges(span: &Span) -> [Vec<f32>; 2] {
    let pairs = || {
        span.from
            .iter()
            .zip(&span.to)
            .map(|(a, b)| if (a + b).is_finite() { (a.min(*b), a.max(*b)) } else { (f64::NAN, f64::NAN) })
    };
    [pairs().map(|(low, _)| low as f32).collect(), pairs().map(|(_, high)| high as f32).collect()]
}

fn radii(canvas: &Canvas) -> Result<Attr<[f32; 4]>> {
    let props = &canvas.unit.props;
    let corners = [
        &props.corner_radius_top_left,
        &props.corner_radius_top_right,
        &props.corner_radius_bottom_right,
        &props.corner_radius_bottom_left,
    ];
    let corners =
        corners.iter().map(|own| canvas.property_or(if own.is_some() { own } else { &props.corner_radius }, 0.0));
    let corners = corners.collect::<Result<Vec<_>>>()?;
    let of_row = |row| [0, 1, 2, 3].map(|corner| *corners[corner].get(row) as f32);
    Ok(match corners.iter().all(|corner| matches!(corner, Attr::Uniform(_))) {
        true => Attr::Uniform(of_row(0)),
        false => Attr::Each((0..canvas.table.len()).map(of_row).collect()),
    })
}

/// Visits the group of each rounded stack in a mark's `group`, with its share of `rows`.
pub fn each_stack(group: &mut Group, rows: Vec<usize>, mut visit: impl FnMut(&mut Group, Vec<usize>)) {
    let mut rows = rows.into_iter();
    for node in &mut group.children {
        if let Node::Group(stack) = node {
            let own = rows.by_ref().take(stack.children.len()).collect();
            visit(stack, own);
        }
    }
}

/// Rounds each stack as a whole, rather than each of its pieces.
fn rounded_stacks(rects: &Rects, ends: &[[f32; 2]], stacks: Vec<Vec<u32>>) -> Drawn {
    let (mut nodes, mut items, mut leaf) = (Vec::<Node>::new(), Vec::new(), 0);
    for rows in stacks {
        let rows: Vec<_> =
            rows.into_iter().map(|row| row as usize).filter(|row| rects.rect(*row).is_finite()).collect();
        let Some(whole) = union(rows.iter().map(|row| rects.rect(*row))) else { continue };
        let outline = rounded_rect(whole, rects.radii.get(rows[0]).map(f64::from));
        let mut pieces = Vec::new();
        for &row in &rows {
            let (bounds, style) = (rects.rect(row), rects.styles.get(row));
            let color = main_color(&style);
            items.push(Item {
                row,
                anchor: Point::new(ends[row][0].into(), ends[row][1].into()),
                bounds,
                color,
                leaf,
                index: 0,
            });
            pieces.push(Shape { path: bounds.to_path(0.1), style }.into());
            leaf += 1;
        }
        nodes.push(Group { clip: Some(outline.clone()), ..Group::new(Role::None, pieces) }.into());
        if let (Attr::Uniform(_), Some(stroke)) = (&rects.styles.stroke, rects.styles.get(rows[0]).stroke) {
            nodes.push(Shape { path: outline, style: Style::stroked(stroke) }.into());
            leaf += 1;
        }
    }
    Drawn { nodes, geometry: Geometry::Listed(items) }
}
