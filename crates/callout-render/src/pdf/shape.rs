//! Filling and stroking paths.

use callout_scene::{Affine, BezPath, BlendMode, Color, LineCap, LineJoin, Paint, Point, Stroke, Style, kurbo::PathEl};
use pdf_writer::{
    Content,
    types::{ColorSpaceOperand, LineCapStyle, LineJoinStyle},
};

use super::{Page, short};
use crate::{
    confine::confine,
    opacity::Opacities,
    space::{scale_of, unit_box},
    stroke,
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Fill,
    Stroke,
}

impl Page<'_> {
    pub(super) fn shape(&mut self, path: &BezPath, style: &Style, transform: Affine) {
        let stroke = style.stroke.as_ref().map(|stroke| stroke::scaled(stroke, scale_of(transform)));
        let stroke = stroke.filter(|stroke| stroke.width > 0.0);
        let margin = stroke.as_ref().map_or(0.0, stroke::reach) + 1.0;
        let on_page = transform * path;
        let outline = confine(&on_page, self.frame.inflate(margin, margin));
        if outline.elements().len() < 2 || style.opacity <= 0.0 {
            return;
        }
        let Opacities { each, whole } = Opacities::of(style, stroke.is_some());
        let unit_box = || transform * unit_box(path);
        self.composited(outline.control_box().inflate(margin, margin), whole, style.blend, |page| {
            if let Some(fill) = &style.fill {
                page.painted(Target::Fill, fill, style.fill_opacity * each, unit_box, |page| {
                    trace(&mut page.content, &outline).fill_nonzero();
                });
            }
            if let Some(mut stroke) = stroke {
                stroke::settle_dashes(&mut stroke, &outline);
                page.painted(Target::Stroke, &stroke.paint, stroke.opacity * each, unit_box, |page| {
                    trace(set_stroke(&mut page.content, &stroke), &outline).stroke();
                });
            }
        });
    }

    /// Runs `draw` with `paint` set. `unit_box` gives the map from a gradient's coordinates to the page's.
    pub(super) fn painted(
        &mut self,
        target: Target,
        paint: &Paint,
        mut opacity: f32,
        unit_box: impl FnOnce() -> Affine,
        draw: impl FnOnce(&mut Self),
    ) {
        match paint {
            Paint::Color(color) => {
                let ([red, green, blue], content) = (rgb(*color), self.content.save_state());
                match target {
                    Target::Fill => content.set_fill_rgb(red, green, blue),
                    Target::Stroke => content.set_stroke_rgb(red, green, blue),
                };
                opacity *= f32::from(color.a) / 255.0;
            }
            Paint::Gradient(gradient) => {
                let Some((pattern, mask)) = self.file.gradient(gradient, unit_box(), self.frame) else { return };
                let (content, space) = (self.content.save_state(), ColorSpaceOperand::Pattern);
                match target {
                    Target::Fill => content.set_fill_color_space(space).set_fill_pattern([], pattern.name()),
                    Target::Stroke => content.set_stroke_color_space(space).set_stroke_pattern([], pattern.name()),
                };
                if let Some(mask) = mask {
                    content.set_parameters(mask.name());
                }
            }
        }
        if opacity < 1.0 {
            self.content.set_parameters(self.file.state(opacity, BlendMode::Normal).name());
        }
        draw(self);
        self.content.restore_state();
    }
}

pub(super) fn rgb(color: Color) -> [f32; 3] {
    [color.r, color.g, color.b].map(|channel| (f32::from(channel) / 255.0 * 1e4).round() / 1e4)
}

fn set_stroke<'a>(content: &'a mut Content, stroke: &Stroke) -> &'a mut Content {
    content.set_line_width(short(stroke.width).max(0.01)).set_miter_limit(short(stroke.miter_limit));
    if !stroke.dash.is_empty() {
        content.set_dash_pattern(stroke.dash.iter().map(|&length| short(length)), short(stroke.dash_offset));
    }
    match stroke.cap {
        LineCap::Butt => &mut *content,
        LineCap::Round => content.set_line_cap(LineCapStyle::RoundCap),
        LineCap::Square => content.set_line_cap(LineCapStyle::ProjectingSquareCap),
    };
    match stroke.join {
        LineJoin::Miter => content,
        LineJoin::Round => content.set_line_join(LineJoinStyle::RoundJoin),
        LineJoin::Bevel => content.set_line_join(LineJoinStyle::BevelJoin),
    }
}

pub(super) fn trace<'a>(content: &'a mut Content, path: &BezPath) -> &'a mut Content {
    let (mut start, mut at) = (Point::ZERO, Point::ZERO);
    let curve = |content: &mut Content, a: Point, b: Point, to: Point| {
        content.cubic_to(short(a.x), short(a.y), short(b.x), short(b.y), short(to.x), short(to.y));
    };
    for step in path {
        match step {
            PathEl::MoveTo(to) => {
                content.move_to(short(to.x), short(to.y));
                start = to;
            }
            PathEl::LineTo(to) => _ = content.line_to(short(to.x), short(to.y)),
            PathEl::QuadTo(a, to) => curve(content, at.lerp(a, 2.0 / 3.0), to.lerp(a, 2.0 / 3.0), to),
            PathEl::CurveTo(a, b, to) => curve(content, a, b, to),
            PathEl::ClosePath => _ = content.close_path(),
        }
        at = step.end_point().unwrap_or(start);
    }
    content
}
