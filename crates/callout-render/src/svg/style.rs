//! Presentation attributes, of which an element writes only those that it does not inherit.

use std::sync::Arc;

use callout_scene::{Align, BlendMode, Color, Font, Gradient, GradientShape, LineCap, LineJoin, Paint, Style};

use super::{Svg, markup::Markup};
use crate::opacity::Opacities;

#[derive(Clone, Copy, PartialEq)]
enum Server {
    None,
    /// Always opaque.
    Color(Color),
    Gradient(u64),
}

/// The properties that SVG passes from a group to its children.
#[derive(Clone, PartialEq)]
pub(super) struct Inherited {
    fill: Server,
    fill_opacity: f32,
    stroke: Server,
    stroke_opacity: f32,
    stroke_width: f64,
    dash: Option<Arc<[f64]>>,
    dash_offset: f64,
    cap: LineCap,
    join: LineJoin,
    miter_limit: f64,
    pub stroke_first: bool,
    /// `None` until a group sets it, because a page around the picture may have any.
    pub font: Option<Font>,
    pub align: Align,
}

/// The properties that apply to an element as a whole.
#[derive(Clone, Copy)]
pub(super) struct Compositing {
    opacity: f32,
    blend: BlendMode,
}

impl Default for Inherited {
    fn default() -> Self {
        Self {
            fill: Server::Color(Color::BLACK),
            fill_opacity: 1.0,
            stroke: Server::None,
            stroke_opacity: 1.0,
            stroke_width: 1.0,
            dash: None,
            dash_offset: 0.0,
            cap: LineCap::Butt,
            join: LineJoin::Miter,
            miter_limit: 4.0,
            stroke_first: false,
            font: None,
            align: Align::Left,
        }
    }
}

impl Svg<'_> {
    /// What an element with `style` needs, keeping what it does not care about from `inherited`.
    pub(super) fn resolve(&mut self, style: &Style, inherited: &Inherited) -> (Inherited, Compositing) {
        let stroke = style.stroke.as_ref().filter(|stroke| stroke.width > 0.0);
        let Opacities { each, whole } = Opacities::of(style, stroke.is_some());
        let mut resolved = Inherited { fill: Server::None, stroke: Server::None, ..inherited.clone() };
        if let Some(paint) = &style.fill {
            (resolved.fill, resolved.fill_opacity) = self.server(paint, style.fill_opacity * each);
        }
        if let Some(stroke) = stroke {
            (resolved.stroke, resolved.stroke_opacity) = self.server(&stroke.paint, stroke.opacity * each);
            resolved.stroke_width = stroke.width;
            resolved.dash = Some(&stroke.dash).filter(|dash| !dash.is_empty()).cloned();
            resolved.dash_offset = stroke.dash_offset;
            (resolved.cap, resolved.join, resolved.miter_limit) =
                (stroke.cap, stroke.join, stroke.miter_limit.max(1.0));
            resolved.stroke_first = false;
        }
        (resolved, Compositing { opacity: whole, blend: style.blend })
    }

    fn server(&mut self, paint: &Paint, opacity: f32) -> (Server, f32) {
        match paint {
            Paint::Color(color) => (Server::Color(Color { a: 255, ..*color }), opacity * f32::from(color.a) / 255.0),
            Paint::Gradient(gradient) => (Server::Gradient(self.gradient(gradient)), opacity),
        }
    }

    fn gradient(&mut self, gradient: &Gradient) -> u64 {
        let (element, numbers) = match gradient.shape {
            GradientShape::Linear { from, to } => {
                ("linearGradient", vec![("x1", from.x), ("y1", from.y), ("x2", to.x), ("y2", to.y)])
            }
            GradientShape::Radial { from, from_radius, to, to_radius } => (
                "radialGradient",
                vec![("fx", from.x), ("fy", from.y), ("fr", from_radius), ("cx", to.x), ("cy", to.y), ("r", to_radius)],
            ),
        };
        let mut content = Markup::default();
        for (name, value) in numbers {
            content.fraction(name, value);
        }
        content.raw(">");
        for &(offset, color) in &gradient.stops {
            content.raw("<stop").fraction("offset", offset).color("stop-color", color);
            if color.a < u8::MAX {
                content.fraction("stop-opacity", f64::from(color.a) / 255.0);
            }
            content.raw("/>");
        }
        self.define(element, content.raw(format!("</{element}>")))
    }
}

impl Inherited {
    /// Writes the attributes in which `self` differs from `outer`.
    pub(super) fn write_changes(&self, tag: &mut Markup, outer: &Self) {
        for (name, own, outer) in [("fill", self.fill, outer.fill), ("stroke", self.stroke, outer.stroke)] {
            match own {
                _ if own == outer => continue,
                Server::None => tag.attribute(name, "none"),
                Server::Color(color) => tag.color(name, color),
                Server::Gradient(id) => tag.attribute(name, &format!("url(#c{id:x})")),
            };
        }
        let numbers = [
            ("fill-opacity", self.fill_opacity.into(), outer.fill_opacity.into()),
            ("stroke-opacity", self.stroke_opacity.into(), outer.stroke_opacity.into()),
            ("stroke-width", self.stroke_width, outer.stroke_width),
            ("stroke-dashoffset", self.dash_offset, outer.dash_offset),
            ("stroke-miterlimit", self.miter_limit, outer.miter_limit),
        ];
        for (name, own, _) in numbers.into_iter().filter(|(_, own, outer)| own != outer) {
            tag.fraction(name, own);
        }
        if self.dash != outer.dash {
            tag.raw(" stroke-dasharray=\"").raw(if self.dash.is_none() { "none" } else { "" });
            for (index, &length) in self.dash.iter().flat_map(|dash| dash.iter()).enumerate() {
                tag.raw(if index == 0 { "" } else { " " }).number(length);
            }
            tag.raw("\"");
        }
        if self.cap != outer.cap {
            tag.attribute("stroke-linecap", &keyword(self.cap));
        }
        if self.join != outer.join {
            tag.attribute("stroke-linejoin", &keyword(self.join));
        }
        if self.stroke_first != outer.stroke_first {
            tag.attribute("paint-order", if self.stroke_first { "stroke" } else { "normal" });
        }
        self.write_text_changes(tag, outer);
    }

    fn write_text_changes(&self, tag: &mut Markup, outer: &Self) {
        let Some(font) = &self.font else { return };
        let outer_font = outer.font.as_ref();
        if outer_font.is_none_or(|outer| outer.family != font.family) {
            tag.attribute("font-family", &family_list(font));
        }
        if outer_font.is_none_or(|outer| outer.size != font.size) {
            tag.length("font-size", font.size);
        }
        if outer_font.map_or(400, |outer| outer.weight) != font.weight {
            // SVG 1.1 viewers know only the hundreds.
            tag.length("font-weight", f64::from(font.weight.clamp(100, 900).div_ceil(100) * 100));
        }
        if outer_font.is_some_and(|outer| outer.italic) != font.italic {
            tag.attribute("font-style", if font.italic { "italic" } else { "normal" });
        }
        match self.align {
            align if align == outer.align => return,
            Align::Left => tag.attribute("text-anchor", "start"),
            Align::Center => tag.attribute("text-anchor", "middle"),
            Align::Right => tag.attribute("text-anchor", "end"),
        };
    }
}

impl Compositing {
    pub(super) fn write(self, tag: &mut Markup) {
        if self.opacity < 1.0 {
            tag.fraction("opacity", self.opacity.into());
        }
        if self.blend != BlendMode::Normal {
            tag.attribute("style", &format!("mix-blend-mode:{}", keyword(self.blend)));
        }
    }
}

/// The CSS keyword for a variant: `ColorDodge` is `color-dodge`.
fn keyword(variant: impl std::fmt::Debug) -> String {
    let mut keyword = String::new();
    for letter in format!("{variant:?}").chars() {
        keyword.extend((letter.is_uppercase() && !keyword.is_empty()).then_some('-'));
        keyword.push(letter.to_ascii_lowercase());
    }
    keyword
}

/// The font's families, and then those with the metrics of the bundled font, by which the text was measured if the
/// others were missing.
fn family_list(font: &Font) -> String {
    let mut list = String::new();
    for name in font.families().take_while(|name| !name.eq_ignore_ascii_case("sans-serif")) {
        let name: String = name.chars().filter(|c| !c.is_control() && !matches!(c, '\'' | '\\')).collect();
        let is_generic = ["serif", "monospace", "cursive", "fantasy", "system-ui"].contains(&name.as_str());
        list += &if is_generic { format!("{name},") } else { format!("'{name}',") };
    }
    list + "'Liberation Sans',Arial,Helvetica,sans-serif"
}
