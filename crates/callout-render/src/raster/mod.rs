//! From a scene straight to pixels.
//!
//! tiny-skia draws any path. What charts have many of takes a faster way to nearly the same pixels: symbols and
//! glyphs are stamped, upright rectangles and small polygons are filled by rows, and paths with many vertices are sampled
//! by columns.

mod bands;
mod blend;
mod coverage;
mod flatten;
mod glaze;
mod glyph;
mod image;
mod layer;
mod rects;
mod samples;
mod shape;
mod skia;
mod speck;
mod stamp;
mod swarm;
mod symbols;
mod text;

use callout_base::{Job, Result};
use callout_scene::{Affine, Fonts, Group, Node, Scene};
use fearless_simd::{Level, Simd, dispatch, prelude::*, u8x16};
use tiny_skia::{IntSize, Pixmap};

use crate::{Options, lettering::Typesetter, options::measures, output_error, picture::Pictures};

/// A scene's pixels.
#[derive(Clone, Debug, PartialEq)]
pub struct Raster(Pixmap);

impl Raster {
    pub fn width(&self) -> u32 {
        self.0.width()
    }

    pub fn height(&self) -> u32 {
        self.0.height()
    }

    /// Red, green, blue and straight alpha for each pixel, row by row from the top.
    pub fn into_rgba(self) -> Vec<u8> {
        self.0.take_demultiplied()
    }

    /// Lays the picture on white.
    pub(crate) fn flatten(&mut self) {
        for pixel in blend::pixels(&mut self.0) {
            *pixel = u32::from_le_bytes(*pixel).wrapping_add(u32::from(u8::MAX - pixel[3]) * 0x0101_0101).to_le_bytes();
        }
    }

    /// Red, green and blue for each pixel of an opaque picture.
    pub(crate) fn into_rgb(self) -> Vec<u8> {
        let mut bytes = self.0.take();
        dispatch!(Level::new(), simd => drop_alpha(simd, &mut bytes));
        bytes
    }
}

#[inline(always)]
fn drop_alpha<S: Simd>(simd: S, bytes: &mut Vec<u8>) {
    let order = u8x16::from_slice(simd, &[0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0]);
    let (pixels, all) = (bytes.len() / 4, &mut bytes[..]);
    for four in 0..pixels / 4 {
        let packed = u8x16::from_slice(simd, &all[16 * four..16 * four + 16]).swizzle_dyn(order);
        packed.store_slice(&mut all[12 * four..12 * four + 16]);
    }
    for pixel in pixels / 4 * 4..pixels {
        all.copy_within(4 * pixel..4 * pixel + 3, 3 * pixel);
    }
    bytes.truncate(3 * pixels);
}

/// Draws `scene`. Its size in pixels is rounded to the nearest whole number.
pub fn raster(scene: &Scene, fonts: &Fonts, options: &Options) -> Result<Raster> {
    raster_with(scene, fonts, options, Level::new())
}

fn raster_with(scene: &Scene, fonts: &Fonts, options: &Options, level: Level) -> Result<Raster> {
    let (job, scale) = (fonts.job(), options.pixel_scale()?);
    let size = options.pixel_size(scene, job)?;
    let background = blend::premultiplied(scene.background);
    let mut canvas = IntSize::from_wh(size.width as u32, size.height as u32)
        .and_then(|pixels| Pixmap::from_vec(vec![background; size.area() as usize].into_flattened(), pixels))
        .ok_or_else(|| output_error("picture", format_args!("{} pixels are too many", measures(size))))?;
    let mut painter = Painter {
        job,
        fonts,
        level,
        typesetter: Typesetter::new(fonts),
        glyphs: text::GlyphStamps::take_kept(),
        pictures: Pictures::default(),
    };
    painter.group(&mut canvas, &scene.root, Affine::scale(scale))?;
    painter.glyphs.keep();
    Ok(Raster(canvas))
}

/// What drawing one scene needs and remembers. Each method takes a canvas, and the transform to its pixels.
struct Painter<'a> {
    job: &'a Job,
    fonts: &'a Fonts,
    level: Level,
    typesetter: Typesetter<'a>,
    glyphs: text::GlyphStamps,
    pictures: Pictures,
}

impl Painter<'_> {
    fn children(&mut self, canvas: &mut Pixmap, group: &Group, transform: Affine) -> Result<()> {
        let mut specks = (group.children.len() >= speck::FEWEST).then(speck::Specks::default);
        for child in &group.children {
            self.job.checkpoint()?;
            match child {
                Node::Group(group) => self.group(canvas, group, transform)?,
                Node::Shape(shape) if let Some(specks) = &mut specks => self.speck(canvas, shape, specks, transform)?,
                Node::Shape(shape) => self.shape(canvas, &shape.path, &shape.style, transform)?,
                Node::Symbols(symbols) => self.symbols(canvas, symbols, transform)?,
                Node::Rects(rects) => self.rects(canvas, rects, transform)?,
                Node::Text(text) => self.text(canvas, text, transform)?,
                Node::Image(image) => self.image(canvas, image, transform),
            }
        }
        Ok(())
    }
}

fn frame_of(canvas: &Pixmap) -> kurbo::Rect {
    kurbo::Rect::new(0.0, 0.0, canvas.width().into(), canvas.height().into())
}

#[cfg(test)]
mod tests {
    use callout_scene::{Attr, BezPath, Color, Font, Role, Shape, Stroke, Style, Styles, Symbols, Text};

    use super::*;

    #[test]
    fn earlier_pictures_change_no_pixel_of_later_ones() {
        let draw = |size: f64, x: f64| {
            let text = Text::new(vec!["Same".into()], Font::sans(size), Color::BLACK);
            let root = Group::new(Role::None, vec![Text { position: (x, 30.0).into(), ..text }.into()]);
            let scene = Scene { width: 80.0, height: 40.0, background: Color::WHITE, description: None, root };
            raster(&scene, &Fonts::default(), &Options::default()).unwrap()
        };
        let first = draw(12.0, 3.3);
        assert!(draw(11.0, 3.3) != first && draw(12.0, 3.8) != first);
        assert!(draw(12.0, 3.3) == first);
    }

    #[test]
    fn a_swarm_has_the_pixels_of_its_symbols_pressed_one_by_one() {
        const COUNT: u32 = 2000;
        let spread = |step: f32| {
            let absurd = [f32::NAN, f32::INFINITY, -3e6, 5e6, -1e30];
            (5..COUNT).map(|item| item as f32 * step % 230.0 - 15.0).chain(absurd).collect()
        };
        let draw = |size: Attr<f32>, stroke: Option<Stroke>| {
            let values = [0xf58518, 0x54a24b, 0xe45756].map(|rgb| Some(Color::hex(rgb).into())).to_vec();
            let fill = Attr::Indexed { values, index: (0..COUNT).map(|item| item % 3).collect() };
            let styles = Styles { fill, ..Style { opacity: 0.4, stroke, ..Style::default() }.into() };
            let dots = Symbols {
                x: spread(0.618),
                y: spread(7.321),
                size,
                shape: Attr::default(),
                angle: Attr::default(),
                styles,
            };
            let root = Group::new(Role::None, vec![dots.into()]);
            let scene = Scene { width: 200.0, height: 200.0, background: Color::WHITE, description: None, root };
            raster(&scene, &Fonts::default(), &Options::default()).unwrap()
        };
        for size in [0.0, 16.0, 60.0, 200.0] {
            for stroke in [None, Some(Stroke::new(Color::BLACK, 2.0))] {
                // Two values are two looks, even if they are equal.
                let varied = Attr::Indexed { values: vec![size; 2], index: (0..COUNT).map(|item| item % 2).collect() };
                assert!(draw(Attr::Uniform(size), stroke.clone()) == draw(varied, stroke), "{size}");
            }
        }
    }

    #[test]
    fn every_instruction_set_and_thread_count_gives_the_same_pixels() {
        let spread = |step: f32| (0..600).map(|item| item as f32 * step % 310.0 - 5.0).collect();
        let dots = |stroke| Symbols {
            x: spread(0.618),
            y: spread(7.321),
            size: Attr::Uniform(40.0),
            shape: Attr::default(),
            angle: Attr::default(),
            styles: Style { opacity: 0.1, stroke, ..Style::filled(Color::hex(0xf58518)) }.into(),
        };
        let text =
            Text { position: (3.3, 40.0).into(), ..Text::new(vec!["Same".into()], Font::sans(20.0), Color::BLACK) };
        let triangle = |index: usize| -> Node {
            let path = BezPath::from_svg(&format!("M{} {}l9.3 .7l-4.1 5.2z", index as f32 * 0.73, index * 37 % 300));
            Shape { path: path.unwrap(), style: Style::filled(Color::hex(0x54a24b)) }.into()
        };
        let mut children =
            vec![dots(None).into(), dots(Some(Stroke::new(Color::hex(0x4c78a8), 2.0))).into(), text.into()];
        children.extend((0..speck::FEWEST).map(triangle));
        let root = Group::new(Role::None, children);
        let scene = Scene { width: 300.0, height: 300.0, background: Color::TRANSPARENT, description: None, root };
        let draw = |level, threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| raster_with(&scene, &Fonts::default(), &Options::default(), level).unwrap())
        };
        let best = draw(Level::new(), 1);
        assert!(best.0.pixels().iter().any(|pixel| pixel.alpha() > 0));
        assert!(best == draw(Level::fallback(), 3) && best == draw(Level::baseline(), 7));
    }
}
