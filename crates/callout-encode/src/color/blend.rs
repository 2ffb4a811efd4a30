//! Colors between colors.

use callout_base::{Color, Node, Read, Result};
use callout_data::color_space::{self as space, Triple};
use libm::pow;

/// The space in which colors are blended. The `Long` ones do not take the shorter way around the hue circle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ColorSpace {
    #[default]
    Rgb,
    Lab,
    Hcl,
    HclLong,
    Hsl,
    HslLong,
    Cubehelix,
    CubehelixLong,
}

impl ColorSpace {
    const NAMES: &[(&str, Self)] = &[
        ("rgb", Self::Rgb),
        ("lab", Self::Lab),
        ("hcl", Self::Hcl),
        ("hcl-long", Self::HclLong),
        ("hsl", Self::Hsl),
        ("hsl-long", Self::HslLong),
        ("cubehelix", Self::Cubehelix),
        ("cubehelix-long", Self::CubehelixLong),
    ];
}

/// How colors are blended: a scale's `interpolate`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interpolation {
    /// The space in which the blend is a straight line.
    pub space: ColorSpace,
    /// Bends the blend in the RGB and cubehelix spaces; 1 leaves it straight.
    pub gamma: f64,
}

impl Default for Interpolation {
    fn default() -> Self {
        ColorSpace::Rgb.into()
    }
}

impl From<ColorSpace> for Interpolation {
    fn from(space: ColorSpace) -> Self {
        Self { space, gamma: 1.0 }
    }
}

impl Interpolation {
    /// The three coordinates and the opacity. A fully transparent color has no coordinates: it takes its neighbor's.
    fn locate(self, color: Color) -> [f64; 4] {
        let rgb = [color.r, color.g, color.b].map(f64::from);
        let [a, b, c] = match self.space {
            _ if color.a == 0 => [f64::NAN; 3],
            ColorSpace::Rgb if self.gamma == 1.0 => rgb,
            ColorSpace::Rgb => rgb.map(|channel| pow(channel, self.gamma)),
            ColorSpace::Lab => space::rgb_to_lab(rgb),
            ColorSpace::Hcl | ColorSpace::HclLong => space::rgb_to_hcl(rgb),
            ColorSpace::Hsl | ColorSpace::HslLong => space::rgb_to_hsl(rgb),
            ColorSpace::Cubehelix | ColorSpace::CubehelixLong => space::rgb_to_cubehelix(rgb),
        };
        [a, b, c, f64::from(color.a)]
    }

    fn to_rgb(self, point: Triple) -> Triple {
        match self.space {
            ColorSpace::Rgb if self.gamma == 1.0 => point,
            ColorSpace::Rgb => point.map(|channel| pow(channel, 1.0 / self.gamma)),
            ColorSpace::Lab => space::lab_to_rgb(point),
            ColorSpace::Hcl | ColorSpace::HclLong => space::hcl_to_rgb(point),
            ColorSpace::Hsl | ColorSpace::HslLong => space::hsl_to_rgb(point),
            ColorSpace::Cubehelix | ColorSpace::CubehelixLong => space::cubehelix_to_rgb(point),
        }
    }
}

impl Read for Interpolation {
    /// Reads a space's name, or `{"type", "gamma"}`.
    fn read(node: &Node) -> Result<Self> {
        let space = |node: &Node| node.choice("color space", ColorSpace::NAMES);
        if !node.value.is_object() {
            return space(node).map(Self::from);
        }
        node.object(|object| {
            let gamma = object.optional("gamma", Node::number)?.unwrap_or(1.0);
            Ok(Self { space: object.required("type", space)?, gamma })
        })
    }
}

/// The straight line from one color to the next.
#[derive(Clone, Debug, PartialEq)]
struct Leg {
    start: [f64; 4],
    change: [f64; 4],
}

impl Leg {
    fn new(from: [f64; 4], to: [f64; 4], space: ColorSpace) -> Self {
        let start = std::array::from_fn(|i| if from[i].is_nan() { to[i] } else { from[i] });
        let mut change = std::array::from_fn(|i| Some(to[i] - from[i]).filter(|d| d.is_finite()).unwrap_or(0.0));
        if matches!(space, ColorSpace::Hcl | ColorSpace::Hsl | ColorSpace::Cubehelix) && change[0].abs() > 180.0 {
            change[0] -= 360.0_f64.copysign(change[0]);
        }
        Self { start, change }
    }
}

/// A continuous run of colors through evenly spaced stops.
#[derive(Clone, Debug, PartialEq)]
pub struct Ramp {
    legs: Vec<Leg>,
    interpolation: Interpolation,
    extent: [f64; 2],
}

impl Ramp {
    /// The ramp through `stops`. With none, it is transparent throughout.
    pub fn new(stops: &[Color], interpolation: Interpolation) -> Self {
        let mut points: Vec<_> = stops.iter().map(|color| interpolation.locate(*color)).collect();
        points.resize(points.len().max(2), points.first().copied().unwrap_or_default());
        let legs = points.windows(2).map(|pair| Leg::new(pair[0], pair[1], interpolation.space)).collect();
        Self { legs, interpolation, extent: [0.0, 1.0] }
    }

    /// The part of this ramp from one fraction to another; `[1.0, 0.0]` reverses it.
    #[must_use]
    pub fn part(self, extent: [f64; 2]) -> Self {
        Self { extent: extent.map(|t| self.stretch(t)), ..self }
    }

    fn stretch(&self, t: f64) -> f64 {
        self.extent[0] + t * (self.extent[1] - self.extent[0])
    }

    /// The color at `t`, from 0 to 1. Past the ends, the first and last blends carry on.
    pub fn at(&self, t: f64) -> Color {
        let along = self.stretch(t) * self.legs.len() as f64;
        let leg = (along as usize).min(self.legs.len() - 1);
        self.on_leg(leg, along - leg as f64)
    }

    /// The color a fraction `t` of the way from stop `leg` to the next.
    fn on_leg(&self, leg: usize, t: f64) -> Color {
        let Leg { start, change } = &self.legs[leg];
        let is_helix = matches!(self.interpolation.space, ColorSpace::Cubehelix | ColorSpace::CubehelixLong);
        let third = if is_helix && change[2] != 0.0 { pow(t, self.interpolation.gamma) } else { t };
        let point = [start[0] + t * change[0], start[1] + t * change[1], start[2] + third * change[2]];
        // The cast saturates, and takes NaN to 0.
        let byte = |channel: f64| (channel + 0.5) as u8;
        let [r, g, b] = self.interpolation.to_rgb(point).map(byte);
        Color { r, g, b, a: byte(start[3] + t * change[3]) }
    }

    /// `count` evenly spaced colors that leave out the two ends.
    pub fn samples(&self, count: usize) -> Vec<Color> {
        (1..=count).map(|i| self.at(i as f64 / (count + 1) as f64)).collect()
    }
}
