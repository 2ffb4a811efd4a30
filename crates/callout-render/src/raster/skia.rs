//! The scene's types in tiny-skia's terms.

use callout_scene::{
    Affine, BlendMode, Color, GradientShape, LineCap, LineJoin, Paint, Point, Rect, Stroke, kurbo::PathEl,
};
use tiny_skia::{Path, PathBuilder, Shader, SpreadMode, StrokeDash, Transform};

pub(super) fn path(steps: impl IntoIterator<Item = PathEl>) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for step in steps {
        match step {
            PathEl::MoveTo(to) => builder.move_to(to.x as f32, to.y as f32),
            PathEl::LineTo(to) => builder.line_to(to.x as f32, to.y as f32),
            PathEl::QuadTo(a, to) => builder.quad_to(a.x as f32, a.y as f32, to.x as f32, to.y as f32),
            PathEl::CurveTo(a, b, to) => {
                builder.cubic_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32, to.x as f32, to.y as f32);
            }
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}

/// The box of a path's control points.
pub(super) fn bounds(path: &Path) -> Rect {
    let bounds = path.bounds();
    Rect::new(bounds.left().into(), bounds.top().into(), bounds.right().into(), bounds.bottom().into())
}

pub(super) fn transform(affine: Affine) -> Transform {
    let [a, b, c, d, e, f] = affine.as_coeffs().map(|coefficient| coefficient as f32);
    Transform::from_row(a, b, c, d, e, f)
}

pub(super) fn stroke(stroke: &Stroke) -> tiny_skia::Stroke {
    tiny_skia::Stroke {
        width: stroke.width as f32,
        miter_limit: stroke.miter_limit as f32,
        line_cap: match stroke.cap {
            LineCap::Butt => tiny_skia::LineCap::Butt,
            LineCap::Round => tiny_skia::LineCap::Round,
            LineCap::Square => tiny_skia::LineCap::Square,
        },
        line_join: match stroke.join {
            LineJoin::Miter => tiny_skia::LineJoin::Miter,
            LineJoin::Round => tiny_skia::LineJoin::Round,
            LineJoin::Bevel => tiny_skia::LineJoin::Bevel,
        },
        dash: StrokeDash::new(stroke.dash.iter().map(|&length| length as f32).collect(), stroke.dash_offset as f32),
    }
}

/// `unit_box` gives the map from a gradient's coordinates to pixels.
pub(super) fn paint(
    paint: &Paint,
    opacity: f32,
    unit_box: impl FnOnce() -> Affine,
) -> Option<tiny_skia::Paint<'static>> {
    let faded = |color: Color| {
        let mut color = tiny_skia::Color::from_rgba8(color.r, color.g, color.b, color.a);
        color.apply_opacity(opacity);
        color
    };
    let point = |point: Point| tiny_skia::Point::from_xy(point.x as f32, point.y as f32);
    let shader = match paint {
        Paint::Color(color) => Some(faded(*color)).filter(|color| color.alpha() > 0.0).map(Shader::SolidColor)?,
        Paint::Gradient(gradient) => {
            let stops = gradient.stops.iter().map(|&(at, color)| tiny_skia::GradientStop::new(at as f32, faded(color)));
            let (stops, mode, unit_box) = (stops.collect(), SpreadMode::Pad, transform(unit_box()));
            match gradient.shape {
                GradientShape::Linear { from, to } => {
                    tiny_skia::LinearGradient::new(point(from), point(to), stops, mode, unit_box)?
                }
                GradientShape::Radial { from, from_radius, to, to_radius } => {
                    let (from_radius, to_radius) = (from_radius as f32, to_radius as f32);
                    tiny_skia::RadialGradient::new(
                        point(from),
                        from_radius,
                        point(to),
                        to_radius,
                        stops,
                        mode,
                        unit_box,
                    )?
                }
            }
        }
    };
    Some(tiny_skia::Paint { shader, ..tiny_skia::Paint::default() })
}

pub(super) fn blend_mode(mode: BlendMode) -> tiny_skia::BlendMode {
    use tiny_skia::BlendMode as Skia;
    match mode {
        BlendMode::Normal => Skia::SourceOver,
        BlendMode::Multiply => Skia::Multiply,
        BlendMode::Screen => Skia::Screen,
        BlendMode::Overlay => Skia::Overlay,
        BlendMode::Darken => Skia::Darken,
        BlendMode::Lighten => Skia::Lighten,
        BlendMode::ColorDodge => Skia::ColorDodge,
        BlendMode::ColorBurn => Skia::ColorBurn,
        BlendMode::HardLight => Skia::HardLight,
        BlendMode::SoftLight => Skia::SoftLight,
        BlendMode::Difference => Skia::Difference,
        BlendMode::Exclusion => Skia::Exclusion,
        BlendMode::Hue => Skia::Hue,
        BlendMode::Saturation => Skia::Saturation,
        BlendMode::Color => Skia::Color,
        BlendMode::Luminosity => Skia::Luminosity,
    }
}
