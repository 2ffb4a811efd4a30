//! How much of each pixel a small shape covers, wherever within a pixel it lies.
//!
//! A shape is rasterized once, at a finer resolution. Its coverage at each position is then the mean of those samples.

use callout_scene::{Affine, Rect, Stroke, Vec2};
use tiny_skia::{FillRule, Mask, Path, Pixmap};

use super::skia;

/// A shape has a coverage for each of this many positions within a pixel, each way.
pub(super) const PHASES: i32 = 4;
/// The positions within a pixel are counted row by row.
pub(super) const PHASE_COUNT: usize = (PHASES * PHASES) as usize;
const SAMPLES: usize = PHASES as usize;

/// How much of each cell in a box a shape covers, from 0 to 255.
#[derive(Default)]
pub(super) struct Coverage {
    pub left: i32,
    pub top: i32,
    pub width: usize,
    pub values: Vec<u8>,
}

impl Coverage {
    /// From samples to pixels, after a shift by so many samples. The box has one size for every shift.
    fn reduced(&self, phase_x: i32, phase_y: i32) -> Self {
        let (left, top) = (self.left + phase_x, self.top + phase_y);
        let [lead_x, lead_y] = [left, top].map(|edge| edge.rem_euclid(PHASES) as usize);
        let rows = self.values.len() / self.width.max(1);
        let [width, height] = [self.width, rows].map(|samples| (samples + SAMPLES - 1).div_ceil(SAMPLES));
        let (mut values, mut sums) = (Vec::with_capacity(width * height), vec![0_u16; width * SAMPLES]);
        for y in 0..height {
            sums.fill(0);
            for row in (y * SAMPLES).saturating_sub(lead_y)..rows.min((y + 1) * SAMPLES - lead_y) {
                let samples = &self.values[row * self.width..][..self.width];
                sums[lead_x..].iter_mut().zip(samples).for_each(|(sum, &sample)| *sum += u16::from(sample));
            }
            values.extend(sums.as_chunks::<SAMPLES>().0.iter().map(|sums| ((sums.iter().sum::<u16>() + 8) / 16) as u8));
        }
        Self { left: left.div_euclid(PHASES), top: top.div_euclid(PHASES), width, values }
    }
}

/// What a fill or a stroke covers.
pub(super) enum Silhouette {
    /// With [`PHASES`] cells to a pixel, each way.
    Sampled(Coverage),
    /// tiny-skia draws strokes of at most a pixel in a way of its own, which SVG through resvg shares.
    Hairline { path: Path, stroke: tiny_skia::Stroke, bounds: Rect },
}

impl Silhouette {
    /// What the fill of `path` covers, if it is `filled`, and then what its stroke does. Their coverages have one box.
    pub(super) fn layers(path: &Path, filled: bool, style: Option<&Stroke>) -> Vec<Self> {
        let stroke = style.filter(|style| style.width > 0.0).map(skia::stroke);
        let outline = stroke.as_ref().filter(|stroke| stroke.width > 1.0).and_then(|stroke| match &stroke.dash {
            Some(dash) => path.dash(dash, 1.0)?.stroke(stroke, 1.0),
            None => path.stroke(stroke, 1.0),
        });
        let hairline = stroke.filter(|stroke| stroke.width <= 1.0);
        let margin = if hairline.is_some() { 2.0 } else { 0.0 };
        let bounds = outline.iter().map(skia::bounds).fold(skia::bounds(path), |all, own| all.union(own));
        let bounds = bounds.inflate(margin, margin).expand();
        let stroke = style.map(|_| match hairline {
            Some(stroke) => Self::Hairline { path: path.clone(), stroke, bounds },
            None => Self::filled(outline.as_ref(), bounds),
        });
        filled.then(|| Self::filled(Some(path), bounds)).into_iter().chain(stroke).collect()
    }

    fn filled(path: Option<&Path>, bounds: Rect) -> Self {
        let bounds = bounds.scale_from_origin(PHASES.into());
        let place = skia::transform(Affine::scale(PHASES.into()).then_translate(-bounds.origin().to_vec2()));
        let Some(mut mask) = Mask::new(bounds.width() as u32, bounds.height() as u32) else {
            return Self::Sampled(Coverage::default());
        };
        path.inspect(|path| mask.fill_path(path, FillRule::Winding, false, place));
        let (left, top, width) = (bounds.x0 as i32, bounds.y0 as i32, bounds.width() as usize);
        Self::Sampled(Coverage { left, top, width, values: mask.take() })
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + if let Self::Sampled(samples) = self { samples.values.len() } else { 0 }
    }

    /// The coverage of pixels after a shift by so many phases.
    pub(super) fn coverage(&self, phase_x: i32, phase_y: i32) -> Coverage {
        match self {
            Self::Sampled(samples) => samples.reduced(phase_x, phase_y),
            Self::Hairline { path, stroke, bounds } => {
                let shift = Vec2::new(phase_x.into(), phase_y.into()) / f64::from(PHASES);
                let place = skia::transform(Affine::translate(shift - bounds.origin().to_vec2()));
                let (width, height) = (bounds.width() as u32 + 1, bounds.height() as u32 + 1);
                let Some(mut pixmap) = Pixmap::new(width, height) else { return Coverage::default() };
                pixmap.stroke_path(path, &tiny_skia::Paint::default(), stroke, place, None);
                let values = pixmap.pixels().iter().map(|pixel| pixel.alpha()).collect();
                Coverage { left: bounds.x0 as i32, top: bounds.y0 as i32, width: width as usize, values }
            }
        }
    }
}
