//! Points, circles and squares.

use callout_base::Result;
use callout_encode::Declaration;
use callout_scene::{Attr, SymbolShape, Symbols};

use super::{
    Canvas, Drawn,
    channels::{ANGLE, SHAPE, SIZE, STROKE_DASH},
    position::Rest,
};
use crate::{MarkKind, chart::Geometry, spec::Channel};

pub const CHANNELS: &[Declaration] = &[SIZE, ANGLE, STROKE_DASH];
pub const POINT_CHANNELS: &[Declaration] = &[SIZE, ANGLE, STROKE_DASH, SHAPE];
/// What Vega makes of a size that is null or undefined.
const SIZE_OF_NULL: f64 = 64.0;

pub fn draw(canvas: &Canvas) -> Result<Drawn> {
    let props = &canvas.unit.props;
    let centers = |channel| -> Result<Vec<f32>> {
        Ok(canvas.position(channel, Rest::Middle)?.iter().map(|at| *at as f32).collect())
    };
    let shape = match canvas.unit.kind {
        MarkKind::Circle => Attr::Uniform(SymbolShape::Circle),
        MarkKind::Square => Attr::Uniform(SymbolShape::Square),
        _ => canvas.encode(Channel::Shape, &props.shape)?.map(Option::unwrap_or_default),
    };
    let symbols = Symbols {
        x: centers(Channel::X)?,
        y: centers(Channel::Y)?,
        size: canvas.number(Channel::Size, &props.size, SIZE_OF_NULL)?.map(|size| size.max(0.0)),
        shape,
        angle: canvas.number(Channel::Angle, &props.angle, 0.0)?,
        styles: canvas.styles()?,
    };
    Ok(Drawn { nodes: vec![symbols.into()], geometry: Geometry::Symbols })
}
