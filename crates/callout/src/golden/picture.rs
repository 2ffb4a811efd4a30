//! Pictures as pixels, and how two of them differ.

use std::{fmt, io::Cursor};

use callout_base::{Diagnostic, ErrorKind, Limit, Limits};
use png::{ColorType, Transformations};
use zune_jpeg::{
    JpegDecoder,
    zune_core::{colorspace::ColorSpace, options::DecoderOptions},
};

use crate::Result;

type Pixel = [u8; 4];

const MARKER: Pixel = [230, 0, 120, 255];

/// A picture in memory: 8-bit RGBA with straight alpha.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    width: u32,
    height: u32,
    pixels: Vec<Pixel>,
}

/// How far two pictures may differ and still match. The default is not at all, since callout is deterministic.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tolerance {
    threshold: u8,
    percent: f64,
}

impl Tolerance {
    /// A pixel differs when a channel is off by more than `threshold`, of 255. Pictures match while at most `percent`
    /// of their pixels differ.
    pub fn new(threshold: u8, percent: f64) -> Self {
        Self { threshold, percent }
    }
}

/// What [`Picture::compare`] found. It prints as one sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Comparison {
    sizes: [(u32, u32); 2],
    differing: u64,
    largest: u8,
    tolerance: Tolerance,
}

impl Comparison {
    /// Whether the pictures have one size and are within the tolerance.
    pub fn matches(&self) -> bool {
        self.sizes[0] == self.sizes[1] && self.percent() <= self.tolerance.percent
    }

    /// How many pixels differ. One that only one picture has counts too.
    pub fn differing_pixels(&self) -> u64 {
        self.differing
    }

    /// The differing pixels' share of the whole, from 0 to 100.
    pub fn percent(&self) -> f64 {
        let (width, height) = union(self.sizes);
        100.0 * self.differing as f64 / (f64::from(width) * f64::from(height))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [(w0, h0), (w1, h1)] = self.sizes;
        match self.differing {
            _ if (w0, h0) != (w1, h1) => write!(f, "the sizes differ: {w0}x{h0} against {w1}x{h1}"),
            0 => f.write_str("no pixel differs"),
            1 => write!(f, "1 pixel differs, by {} of 255", self.largest),
            count => write!(f, "{count} pixels differ ({:.3}%), by up to {} of 255", self.percent(), self.largest),
        }
    }
}

impl Picture {
    /// Decodes a PNG file of any color type.
    pub fn from_png(bytes: &[u8]) -> Result<Self> {
        let invalid = |error: png::DecodingError| Diagnostic::data(format!("not a valid PNG file: {error}"));
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(Transformations::normalize_to_color8() | Transformations::ALPHA);
        let mut reader = decoder.read_info().map_err(invalid)?;
        let (width, height) = reader.info().size();
        check_size(width, height)?;
        let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
        let pixels: Vec<Pixel> = match reader.next_frame(&mut samples).map_err(invalid)?.color_type {
            ColorType::GrayscaleAlpha => samples.as_chunks().0.iter().map(|&[v, alpha]| [v, v, v, alpha]).collect(),
            _ => samples.as_chunks().0.to_vec(),
        };
        Ok(Self { width, height, pixels })
    }

    /// Decodes a JPEG file.
    pub fn from_jpeg(bytes: &[u8]) -> Result<Self> {
        let invalid = |error| Diagnostic::data(format!("not a valid JPEG file: {error}"));
        // The limit on pixels takes the place of the decoder's own on each side.
        let options = DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX);
        let mut decoder =
            JpegDecoder::new_with_options(Cursor::new(bytes), options.jpeg_set_out_colorspace(ColorSpace::RGB));
        decoder.decode_headers().map_err(invalid)?;
        let (width, height) = decoder.info().map_or((0, 0), |info| (info.width.into(), info.height.into()));
        check_size(width, height)?;
        let samples = decoder.decode().map_err(invalid)?;
        let pixels: Vec<Pixel> = samples.as_chunks().0.iter().map(|&[r, g, b]| [r, g, b, 255]).collect();
        if pixels.is_empty() || pixels.len() != width as usize * height as usize {
            return Err(Diagnostic::data("the JPEG file's colors cannot be read as RGB").into());
        }
        Ok(Self { width, height, pixels })
    }

    /// Encodes the picture as a PNG file.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width, self.height);
        encoder.set_color(ColorType::Rgba);
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(self.pixels.as_flattened()).and_then(|()| writer.finish()))
            .map_err(|error| Diagnostic::new(ErrorKind::Output, error.to_string()))?;
        Ok(file)
    }

    /// The width and the height, in pixels.
    pub fn size(&self) -> (u32, u32) {
        (self.width, self.height)
    }

    /// The red, green, blue and alpha of one pixel, if it lies within the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        (x < self.width && y < self.height).then(|| self.pixels[y as usize * self.width as usize + x as usize])
    }

    /// Counts the pixels in which `other` differs.
    pub fn compare(&self, other: &Self, tolerance: Tolerance) -> Comparison {
        let sizes = [self.size(), other.size()];
        let area = |(width, height): (u32, u32)| u64::from(width) * u64::from(height);
        let shared = (self.width.min(other.width), self.height.min(other.height));
        let (mut differing, mut largest) = (area(sizes[0]) + area(sizes[1]) - 2 * area(shared), 0);
        for (x, y) in coordinates(shared) {
            let distance = distance(self.pixel(x, y), other.pixel(x, y));
            differing += u64::from(distance > tolerance.threshold);
            largest = largest.max(distance);
        }
        Comparison { sizes, differing, largest, tolerance }
    }

    /// This picture in pale gray, with the pixels in which `other` differs in magenta.
    pub fn difference(&self, other: &Self, tolerance: Tolerance) -> Result<Self> {
        let (width, height) = union([self.size(), other.size()]);
        check_size(width, height)?;
        let pixel = |(x, y)| match self.pixel(x, y) {
            Some(pixel) if distance(Some(pixel), other.pixel(x, y)) <= tolerance.threshold => paled(pixel),
            _ => MARKER,
        };
        Ok(Self { width, height, pixels: coordinates((width, height)).map(pixel).collect() })
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({}x{})", self.width, self.height)
    }
}

fn check_size(width: u32, height: u32) -> Result<()> {
    Ok(Limits::default().check(Limit::ImagePixels, u64::from(width) * u64::from(height))?)
}

fn union([a, b]: [(u32, u32); 2]) -> (u32, u32) {
    (a.0.max(b.0), a.1.max(b.1))
}

fn coordinates((width, height): (u32, u32)) -> impl Iterator<Item = (u32, u32)> {
    (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)))
}

/// The largest difference in a premultiplied channel, so that the color of a transparent pixel does not count.
fn distance(a: Option<Pixel>, b: Option<Pixel>) -> u8 {
    let (Some(a), Some(b)) = (a, b) else { return u8::MAX };
    if a == b {
        return 0;
    }
    let shown = |pixel: Pixel, channel: usize| (u32::from(pixel[channel]) * u32::from(pixel[3]) / 255) as u8;
    (0..3).map(|channel| shown(a, channel).abs_diff(shown(b, channel))).fold(a[3].abs_diff(b[3]), u8::max)
}

fn paled([r, g, b, alpha]: Pixel) -> Pixel {
    let darkness = 255 - (u32::from(r) + 2 * u32::from(g) + u32::from(b)) / 4;
    let gray = 255 - (darkness * u32::from(alpha) / 255 / 4) as u8;
    [gray, gray, gray, 255]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(pixels: &[Pixel]) -> Picture {
        Picture { width: pixels.len() as u32, height: 1, pixels: pixels.to_vec() }
    }

    #[test]
    fn the_tolerance_bounds_each_channel_and_the_share_of_pixels() {
        let gray = |value| [value, value, value, 255];
        let (a, b) = (row(&[gray(100); 4]), row(&[gray(100), gray(103), gray(110), gray(100)]));
        assert_eq!(a.compare(&b, Tolerance::default()).to_string(), "2 pixels differ (50.000%), by up to 10 of 255");
        assert_eq!(a.compare(&b, Tolerance::new(3, 0.0)).differing_pixels(), 1);
        assert!(!a.compare(&b, Tolerance::new(3, 24.9)).matches());
        assert!(a.compare(&b, Tolerance::new(3, 25.0)).matches());
        assert!(a.compare(&b, Tolerance::new(10, 0.0)).matches());
        let marked: Vec<bool> =
            a.difference(&b, Tolerance::new(3, 0.0)).unwrap().pixels.iter().map(|p| *p == MARKER).collect();
        assert_eq!(marked, [false, false, true, false]);
    }

    #[test]
    fn different_sizes_never_match() {
        let comparison = row(&[MARKER; 2]).compare(&row(&[MARKER; 3]), Tolerance::new(255, 100.0));
        assert!(!comparison.matches());
        assert_eq!(comparison.to_string(), "the sizes differ: 2x1 against 3x1");
    }

    #[test]
    fn transparent_pixels_match_whatever_their_color() {
        assert!(row(&[[255, 0, 0, 0]]).compare(&row(&[[0, 0, 255, 0]]), Tolerance::default()).matches());
        assert!(!row(&[[0, 0, 0, 0]]).compare(&row(&[[0, 0, 0, 255]]), Tolerance::default()).matches());
    }

    #[test]
    fn a_picture_survives_png() {
        let picture = row(&[[1, 2, 3, 4], MARKER]);
        assert_eq!(Picture::from_png(&picture.to_png().unwrap()).unwrap(), picture);
    }
}
