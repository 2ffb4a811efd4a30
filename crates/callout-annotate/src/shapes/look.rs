//! Colors and type: the defaults, which follow the chart's background, and the styles that override them.

use std::sync::Arc;

use callout_base::Color;
use callout_layout::Chart;
use callout_scene::{Font, LineCap, LineJoin, Stroke};

use crate::{
    grammar::{AnnotationConfig, FontStyle, Ink, Style},
    report::EffectKind,
};

/// The chart's paper and ink.
pub struct Theme<'a> {
    pub config: &'a AnnotationConfig,
    pub paper: Color,
    pub ink: Color,
    family: Arc<str>,
    /// What the config says of all effects.
    style: Style,
}

/// What a transparent chart with pale text is taken to lie on.
pub const DARK_PAGE: Color = Color::hex(0x1a1a1a);
const DARK_INK: Color = Color::hex(0x1f1f1f);
const LIGHT_INK: Color = Color::hex(0xf2f2f2);

impl<'a> Theme<'a> {
    pub fn new(chart: &Chart, config: &'a AnnotationConfig) -> Self {
        // A transparent chart is taken to lie on whatever its own text can be read against.
        let behind = if luminance(chart.text_color) > 0.4 { DARK_PAGE } else { Color::WHITE };
        let paper = over(chart.scene.background, behind);
        let style = config.shared().over(&Style::default());
        Self { config, paper, ink: ink_on(paper), family: chart.font_family.clone(), style }
    }

    /// A grey between the paper (0) and the ink (1).
    pub fn tone(&self, strength: f64) -> Color {
        over(self.ink.faded(strength), self.paper)
    }

    /// The color that draws the eye.
    pub fn accent(&self) -> Color {
        Color::hex(if self.ink == DARK_INK { 0xc8372d } else { 0xff8a70 })
    }

    /// A mark's color, moved towards the ink until small text in it can be read.
    pub fn legible(&self, color: Color) -> Color {
        let color = Color { a: 255, ..color };
        let steps = (0..=10).map(|step| over(self.ink.faded(f64::from(step) / 10.0), color));
        steps.into_iter().find(|color| contrast(*color, self.paper) >= 3.4).unwrap_or(self.ink)
    }

    /// The look of one effect, from its own style, its annotation's and the config.
    pub fn look(&self, kind: EffectKind, own: Option<&Style>, shared: &Style, mark: Option<Color>) -> Look {
        let config = self.config;
        let of_kind = match kind {
            EffectKind::Text => &config.text,
            EffectKind::Enclosure => &config.enclosure,
            EffectKind::Connector => &config.connector,
            EffectKind::Indicator => &config.indicator,
            EffectKind::Glyph => &config.glyph,
            EffectKind::Inset => &config.inset,
        };
        let mut style = self.style.clone();
        for layer in [of_kind.as_ref(), Some(shared), own].into_iter().flatten() {
            style.overlay(layer);
        }
        if kind == EffectKind::Text {
            // Vega calls a text's color its fill, but a fill that all effects share is meant for shapes.
            style.color = own.and_then(|own| own.color.or(own.fill)).or(style.color);
        }
        let mark =
            mark.map(|color| if kind == EffectKind::Text { self.legible(color) } else { Color { a: 255, ..color } });
        Look { style, mark: mark.unwrap_or(self.ink), family: self.family.clone() }
    }
}

/// One effect's style, with every layer applied.
#[derive(Clone)]
pub struct Look {
    pub style: Style,
    mark: Color,
    family: Arc<str>,
}

impl Look {
    pub fn resolve(&self, ink: Ink) -> Color {
        match ink {
            Ink::Color(color) => color,
            Ink::Mark => self.mark,
            Ink::None => Color::TRANSPARENT,
        }
    }

    pub fn color(&self) -> Option<Color> {
        self.style.color.map(|ink| self.resolve(ink))
    }

    pub fn opacity(&self) -> f32 {
        self.style.opacity.map_or(1.0, |opacity| opacity.0 as f32)
    }

    /// The stroke, from these defaults where the style is silent.
    pub fn stroke(&self, color: Color, width: f64, dash: &[f64]) -> Stroke {
        let color = self.style.stroke_ink().map(|ink| self.resolve(ink)).or(self.color()).unwrap_or(color);
        let dash: Arc<[f64]> = match &self.style.stroke_dash {
            Some(given) => given.iter().map(|length| length.0).collect(),
            None if dash.is_empty() => Arc::default(),
            None => dash.into(),
        };
        Stroke {
            opacity: self.style.stroke_opacity.map_or(1.0, |opacity| opacity.0 as f32),
            cap: if dash.is_empty() { LineCap::Round } else { LineCap::Butt },
            join: LineJoin::Round,
            dash,
            ..Stroke::new(color, self.style.stroke_width.map_or(width, |width| width.0))
        }
    }

    /// The fill with its opacity. Without a fill of its own, a shape is a faint `tint` of its color.
    pub fn fill(&self, color: Color, tint: f64) -> Color {
        let opacity = self.style.fill_opacity.map(|opacity| opacity.0);
        match (self.style.fill, self.color()) {
            (Some(ink), _) => self.resolve(ink).faded(opacity.unwrap_or(1.0)),
            (None, Some(color)) => color.faded(opacity.unwrap_or(tint * 1.8)),
            (None, None) => color.faded(opacity.unwrap_or(tint)),
        }
    }

    pub fn font(&self, size: f64, weight: u16) -> Font {
        Font {
            family: self.style.font.as_deref().map_or(self.family.clone(), Arc::from),
            size: self.style.font_size.map_or(size, |size| size.0),
            weight: self.style.font_weight.map_or(weight, |weight| weight.0),
            italic: self.style.font_style == Some(FontStyle::Italic),
        }
    }
}

/// The color of a stroke that [`Look::stroke`] made.
pub fn color_of(stroke: &Stroke) -> Color {
    match stroke.paint {
        callout_scene::Paint::Color(color) => color,
        callout_scene::Paint::Gradient(_) => Color::BLACK,
    }
}

/// `color` painted on an opaque `ground`.
pub fn over(color: Color, ground: Color) -> Color {
    let share = f64::from(color.a) / 255.0;
    let mix = |top: u8, bottom: u8| (f64::from(top) * share + f64::from(bottom) * (1.0 - share)).round() as u8;
    Color { r: mix(color.r, ground.r), g: mix(color.g, ground.g), b: mix(color.b, ground.b), a: 255 }
}

fn luminance(color: Color) -> f64 {
    callout_data::color_space::luminance_of_bytes([color.r, color.g, color.b])
}

pub fn contrast(a: Color, b: Color) -> f64 {
    let (a, b) = (luminance(a) + 0.05, luminance(b) + 0.05);
    a.max(b) / a.min(b)
}

fn ink_on(ground: Color) -> Color {
    if contrast(DARK_INK, ground) >= contrast(LIGHT_INK, ground) { DARK_INK } else { LIGHT_INK }
}

/// The color of text on a mark. White reads better on middle tones than its contrast ratio says.
pub fn ink_on_mark(ground: Color) -> Color {
    if contrast(Color::WHITE, ground) >= 3.2 { Color::WHITE } else { DARK_INK }
}
