//! Colors, as CSS writes them.

/// An sRGB color with straight (not premultiplied) alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Color {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// Alpha: 0 is transparent, and 255 opaque.
    pub a: u8,
}

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::hex(0x000000);
    /// Opaque white.
    pub const WHITE: Self = Self::hex(0xffffff);
    /// No color at all.
    pub const TRANSPARENT: Self = Self { r: 0, g: 0, b: 0, a: 0 };

    /// An opaque color from `0xRRGGBB`.
    pub const fn hex(rgb: u32) -> Self {
        Self { r: (rgb >> 16) as u8, g: (rgb >> 8) as u8, b: rgb as u8, a: 255 }
    }

    /// Reads a color of CSS level 4: a name, `#hex`, `rgb()`, `hsl()`, `hwb()`, `lab()`, `lch()`, `oklab()`, `oklch()`
    /// or `color()`. One outside sRGB is clipped to it, and `currentcolor` is black.
    pub fn parse(css: &str) -> Option<Self> {
        let css = css.trim();
        if css.eq_ignore_ascii_case("currentcolor") {
            return Some(Self::BLACK);
        }
        if let Ok(color) = color::parse_color(css) {
            let color::Rgba8 { r, g, b, a } = color.to_alpha_color::<color::Srgb>().to_rgba8();
            return Some(Self { r, g, b, a });
        }
        // SVG's own syntax is more lenient with commas and units.
        let color: svgtypes::Color = css.parse().ok()?;
        Some(Self { r: color.red, g: color.green, b: color.blue, a: color.alpha })
    }

    /// `#rrggbb`, or `#rrggbbaa` unless it is opaque.
    #[doc(hidden)]
    pub fn to_css(self) -> String {
        let Self { r, g, b, a } = self;
        let alpha = if a == u8::MAX { String::new() } else { format!("{a:02x}") };
        format!("#{r:02x}{g:02x}{b:02x}{alpha}")
    }

    /// This color with its alpha multiplied by `opacity`.
    #[must_use]
    pub fn faded(self, opacity: f64) -> Self {
        Self { a: (f64::from(self.a) * opacity.clamp(0.0, 1.0)).round() as u8, ..self }
    }
}
