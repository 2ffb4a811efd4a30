//! Text: stamped glyph by glyph if it is small and plain, and otherwise drawn as a path.

use std::cell::RefCell;

use callout_base::Result;
use callout_scene::{Affine, BezPath, BlendMode, Color, Face, LineJoin, Paint, Stroke, Text, Vec2};
use fearless_simd::dispatch;
use rustc_hash::FxHashMap;
use tiny_skia::Pixmap;

use super::{
    Painter,
    blend::Tint,
    coverage::{Coverage, Silhouette},
    frame_of, glyph,
    layer::Layer,
    skia,
    stamp::{Band, Stamp, split_position},
};
use crate::lettering::{self, Letter, halo_style};
use crate::space::scale_of;

/// Larger fonts and halos, in pixels, are drawn as paths.
const LARGEST_STAMPED: f64 = 64.0;
/// No glyph reaches farther from its origin, in ems.
const GLYPH_REACH: f64 = 3.0;
/// Past this, the stamps are dropped and made again as needed.
const MOST_STAMP_BYTES: usize = 16 << 20;
/// The most that a thread keeps of them for its next picture.
const MOST_KEPT_BYTES: usize = 2 << 20;

thread_local! {
    static KEPT: RefCell<GlyphStamps> = RefCell::default();
}

/// A glyph with the bits of its scale and turn, and of the radius of its halo, which is 0 for the glyph itself.
type GlyphKey = (Face, u16, [u64; 5]);

#[derive(Default)]
pub(super) struct GlyphStamps {
    stamps: FxHashMap<(GlyphKey, i32, i32), Stamp>,
    silhouettes: FxHashMap<GlyphKey, Silhouette>,
    bytes: usize,
    /// Whether any is of a face that only its own render knows.
    has_loaded_faces: bool,
}

impl GlyphStamps {
    /// Those that this thread made for earlier pictures. A stamp depends on its key alone, so they change no pixel.
    pub(super) fn take_kept() -> Self {
        KEPT.take()
    }

    /// Leaves them for this thread's next picture, which mostly has the same letters in the same sizes.
    pub(super) fn keep(self) {
        if self.bytes <= MOST_KEPT_BYTES && !self.has_loaded_faces {
            KEPT.set(self);
        }
    }
}

impl Painter<'_> {
    pub(super) fn text(&mut self, canvas: &mut Pixmap, text: &Text, outer: Affine) -> Result<()> {
        if !lettering::shows(text) {
            return Ok(());
        }
        let (transform, scale, style) = (outer * text.transform(), scale_of(outer), &text.style);
        let halo = text.halo.filter(|halo| halo.radius > 0.0);
        let (size, halo_radius) = (text.font.size * scale, halo.map_or(0.0, |halo| halo.radius * scale));
        let reach = GLYPH_REACH * size + halo_radius + style.stroke_margin() * scale;
        let mut lettering = self.typesetter.set(text);
        let near = frame_of(canvas).inflate(reach, reach);
        lettering.letters.retain(|letter| near.contains(transform * letter.origin));
        let letters = &lettering.letters[..];

        let is_plain =
            style.stroke.is_none() && style.blend == BlendMode::Normal && size.max(halo_radius) <= LARGEST_STAMPED;
        if let (true, &Some(Paint::Color(color))) = (is_plain, &style.fill) {
            let draw = |painter: &mut Self, canvas: &mut Pixmap, transform, radius, color: Color, opacity| {
                painter.stamp_letters(canvas, letters, transform, text.font.size, radius, Tint::new(color, opacity));
            };
            match halo.map(|halo| (halo.color, style.opacity * f32::from(halo.color.a) / 255.0)) {
                None => {}
                Some((color, 1.0..)) => draw(self, canvas, transform, halo_radius, color, 1.0),
                // The halos of neighbors overlap, so they fade as one.
                Some((color, opacity)) => {
                    let bounds = outer
                        .transform_rect_bbox(text.bounds(self.fonts))
                        .inflate(size + halo_radius, size + halo_radius);
                    if let Some(mut layer) = Layer::new(canvas, bounds) {
                        let transform = layer.transform(transform);
                        draw(self, &mut layer.canvas, transform, halo_radius, Color { a: 255, ..color }, 1.0);
                        layer.merge(canvas, opacity, BlendMode::Normal);
                    }
                }
            }
            draw(self, canvas, transform, 0.0, color, style.opacity * style.fill_opacity);
        } else {
            let path = self.typesetter.path(letters, text.font.size);
            if let Some(halo) = halo {
                self.shape(canvas, &path, &halo_style(halo, text), transform)?;
            }
            self.shape(canvas, &path, style, transform)?;
        }
        lettering.pictures.iter().for_each(|picture| self.image(canvas, picture, transform));
        Ok(())
    }

    /// Stamps the letters, or their halos if `halo_radius`, in pixels, is above 0.
    fn stamp_letters(
        &mut self,
        canvas: &mut Pixmap,
        letters: &[Letter],
        transform: Affine,
        font_size: f64,
        halo_radius: f64,
        tint: Tint,
    ) {
        let em_to_pixels = transform.with_translation(Vec2::ZERO) * Affine::scale(font_size);
        let [a, b, c, d, ..] = em_to_pixels.as_coeffs();
        let width = canvas.width() as usize;
        let mut band = Band::new(canvas.data_mut(), width, 0);
        for letter in letters {
            if self.glyphs.bytes > MOST_STAMP_BYTES {
                self.glyphs = GlyphStamps::default();
            }
            let GlyphStamps { stamps, silhouettes, bytes, has_loaded_faces } = &mut self.glyphs;
            *has_loaded_faces |= !letter.face.is_bundled();
            let origin = transform * letter.origin;
            let (Some((x, phase_x)), Some((y, phase_y))) =
                (split_position(origin.x as f32), split_position(origin.y as f32))
            else {
                continue;
            };
            let key = (letter.face.clone(), letter.id, [a, b, c, d, halo_radius].map(f64::to_bits));
            let stamp = stamps.entry((key, phase_x, phase_y)).or_insert_with_key(|(key, ..)| {
                let silhouette = silhouettes.entry(key.clone()).or_insert_with(|| {
                    let silhouette = silhouette(&(em_to_pixels * self.typesetter.outline(letter)), halo_radius);
                    *bytes += silhouette.bytes();
                    silhouette
                });
                let stamp = Stamp::new(&silhouette.coverage(phase_x, phase_y), None);
                *bytes += stamp.bytes();
                stamp
            });
            dispatch!(self.level, simd => stamp.press(simd, &mut band, x, y, &tint.into()));
        }
    }
}

/// What a glyph covers, or its halo if `halo_radius` is above 0.
fn silhouette(outline: &BezPath, halo_radius: f64) -> Silhouette {
    if halo_radius <= 0.0 {
        return glyph::silhouette(outline);
    }
    let stroke = Stroke { join: LineJoin::Round, ..Stroke::new(Color::BLACK, 2.0 * halo_radius) };
    let halo = skia::path(outline).and_then(|path| Silhouette::layers(&path, false, Some(&stroke)).pop());
    halo.unwrap_or(Silhouette::Sampled(Coverage::default()))
}
