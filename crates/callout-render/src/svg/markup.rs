//! XML text, written as a stream.

use std::io;

use callout_base::Result;
use callout_scene::{BezPath, Color, Point, kurbo::PathEl};

use crate::output_error;

const BUFFER_BYTES: usize = 32 << 10;
/// Numbers are kept to this, so that they stay exact integers when scaled.
const LARGEST_NUMBER: f64 = 1e9;

/// Markup that has not been written out yet.
#[derive(Default)]
pub(super) struct Markup {
    bytes: Vec<u8>,
    /// Coordinates have this many decimals more than two.
    pub extra_decimals: u32,
}

impl Markup {
    /// Empty markup with the same precision.
    pub(super) fn fragment(&self) -> Self {
        Self { bytes: Vec::new(), extra_decimals: self.extra_decimals }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(super) fn is_full(&self) -> bool {
        self.bytes.len() >= BUFFER_BYTES
    }

    pub(super) fn drain_into(&mut self, out: &mut dyn io::Write) -> Result<()> {
        out.write_all(&self.bytes).map_err(|error| output_error("SVG", error))?;
        self.bytes.clear();
        Ok(())
    }

    /// Markup of our own, as it is.
    #[inline]
    pub(super) fn raw(&mut self, markup: impl AsRef<[u8]>) -> &mut Self {
        self.bytes.extend_from_slice(markup.as_ref());
        self
    }

    /// Anybody's text, safe both between tags and within double quotes.
    pub(super) fn text(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            match character {
                '<' => self.raw("&lt;"),
                '>' => self.raw("&gt;"),
                '&' => self.raw("&amp;"),
                '"' => self.raw("&quot;"),
                '\n' => self.raw("&#10;"),
                // XML has no way to write most of these.
                '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => self.raw(" "),
                _ => self.raw(character.encode_utf8(&mut [0; 4])),
            };
        }
        self
    }

    fn open_attribute(&mut self, name: &str) -> &mut Self {
        self.raw(" ").raw(name).raw("=\"")
    }

    pub(super) fn attribute(&mut self, name: &str, value: &str) -> &mut Self {
        self.open_attribute(name).text(value).raw("\"")
    }

    /// An attribute with a coordinate or a length.
    pub(super) fn length(&mut self, name: &str, value: f64) -> &mut Self {
        self.open_attribute(name).number(value).raw("\"")
    }

    /// An attribute with an opacity or another fraction.
    pub(super) fn fraction(&mut self, name: &str, value: f64) -> &mut Self {
        self.open_attribute(name).decimal(value, 3).raw("\"")
    }

    /// An attribute with a color, without its alpha.
    pub(super) fn color(&mut self, name: &str, color: Color) -> &mut Self {
        let channels = [color.r, color.g, color.b];
        let short = channels.iter().all(|channel| channel % 17 == 0);
        self.open_attribute(name).raw("#");
        for channel in channels {
            let digits = [channel >> 4, channel & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]);
            self.raw(&digits[usize::from(short)..]);
        }
        self.raw("\"")
    }

    pub(super) fn number(&mut self, value: f64) -> &mut Self {
        self.decimal(value, 2 + self.extra_decimals)
    }

    pub(super) fn point(&mut self, point: Point) -> &mut Self {
        self.number(point.x).raw(" ").number(point.y)
    }

    /// `value` with at most so many `decimals`, and no needless zero.
    pub(super) fn decimal(&mut self, value: f64, mut decimals: u32) -> &mut Self {
        let mut units = (value.abs().min(LARGEST_NUMBER) * f64::from(10_u32.pow(decimals)) + 0.5) as u64;
        if units == 0 || value.is_nan() {
            return self.raw("0");
        }
        while decimals > 0 && units.is_multiple_of(10) {
            (units, decimals) = (units / 10, decimals - 1);
        }
        let (mut digits, mut start) = ([b'-'; 24], 24);
        while units > 0 || decimals > 0 {
            start -= 1;
            digits[start] = b'0' + (units % 10) as u8;
            units /= 10;
            if decimals == 1 {
                start -= 1;
                digits[start] = b'.';
            }
            decimals = decimals.saturating_sub(1);
        }
        self.raw(&digits[start - usize::from(value < 0.0)..])
    }

    /// The `d` attribute of a path.
    pub(super) fn path(&mut self, path: &BezPath) -> &mut Self {
        let mut steps = path.iter().filter(|step| !step.is_nan());
        let start = steps.find_map(|step| step.end_point()).unwrap_or_default();
        self.open_attribute("d").raw("M").point(start).steps(start, steps).raw("\"")
    }

    /// Path commands relative to `start`. They join rounded points, so that no error adds up.
    pub(super) fn steps(&mut self, start: Point, steps: impl Iterator<Item = PathEl>) -> &mut Self {
        let grid = f64::from(10_u32.pow(2 + self.extra_decimals));
        let snap = |value: f64| (value.clamp(-LARGEST_NUMBER / 2.0, LARGEST_NUMBER / 2.0) * grid).round() / grid;
        let snap = |point: Point| Point::new(snap(point.x), snap(point.y));
        let (mut at, mut start) = (snap(start), snap(start));
        for step in steps {
            let to = step.end_point().map_or(start, snap);
            match step {
                PathEl::ClosePath => self.raw("z"),
                PathEl::LineTo(_) if to.y == at.y => self.raw("h").number(to.x - at.x),
                PathEl::LineTo(_) if to.x == at.x => self.raw("v").number(to.y - at.y),
                PathEl::LineTo(_) => self.raw("l").point((to - at).to_point()),
                PathEl::MoveTo(_) => {
                    start = to;
                    self.raw("m").point((to - at).to_point())
                }
                PathEl::QuadTo(..) | PathEl::CurveTo(..) => {
                    let mut separator = if matches!(step, PathEl::QuadTo(..)) { "q" } else { "c" };
                    for point in crate::confine::points(step) {
                        self.raw(std::mem::replace(&mut separator, " ")).point((snap(point) - at).to_point());
                    }
                    &mut *self
                }
            };
            at = to;
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short() {
        let cases = [(0.0, "0"), (-0.001, "0"), (0.5, ".5"), (-0.05, "-.05"), (12.345_1, "12.35"), (100.0, "100")];
        for (value, written) in cases.into_iter().chain([(f64::NAN, "0"), (-1e300, "-1000000000"), (9.999, "10")]) {
            assert_eq!(Markup::default().number(value).bytes(), written.as_bytes(), "{value}");
        }
    }
}
