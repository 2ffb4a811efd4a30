//! Drawing scenes in several ways, and measuring how the pictures differ.

use callout_render::Options;
use callout_scene::{Fonts, Scene};
use resvg::usvg;

pub fn at_scale(scale: f64) -> Options {
    let mut options = Options::default();
    options.scale = scale;
    options
}

pub type Writer = fn(&Scene, &Fonts, &Options, &mut dyn std::io::Write) -> callout_base::Result<()>;

pub fn file(write: Writer, scene: &Scene, fonts: &Fonts, options: &Options) -> callout_base::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write(scene, fonts, options, &mut bytes).map(|()| bytes)
}

pub fn svg_with(scene: &Scene, fonts: &Fonts, options: &Options) -> String {
    String::from_utf8(file(callout_render::svg, scene, fonts, options).unwrap()).unwrap()
}

pub fn svg(scene: &Scene) -> String {
    svg_with(scene, &Fonts::default(), &Options::default())
}

pub fn pixels(scene: &Scene, scale: f64) -> Vec<u8> {
    callout_render::raster(scene, &Fonts::default(), &at_scale(scale)).unwrap().into_rgba()
}

struct Bundled;

impl usvg::FontResolver for Bundled {
    fn select_font(&self, font: &usvg::Font) -> Option<usvg::FontKey> {
        Some(usvg::FontKey(callout_fonts::face_index(font.weight(), font.style() != usvg::FontStyle::Normal) as u64))
    }

    fn select_fallback(&self, _: char, _: &usvg::Font, _: &[usvg::FontKey]) -> Option<usvg::FontKey> {
        None
    }

    fn load(&self, key: usvg::FontKey) -> Option<usvg::FontData> {
        Some(usvg::FontData::new(callout_fonts::FACES[key.0 as usize], 0))
    }
}

/// resvg draws each item as a path of its own with plain tiny-skia.
pub fn through_resvg(svg: &str) -> Vec<u8> {
    let resolvers = usvg::Resolvers { font: &Bundled, ..usvg::Resolvers::default() };
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers).unwrap();
    let size = tree.size().to_int_size();
    let mut pixmap = tiny_skia::Pixmap::new(size.width(), size.height()).unwrap();
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
    pixmap.take_demultiplied()
}

/// How two pictures differ, in levels of 255, after each pixel is averaged with its neighbors.
#[derive(Debug)]
pub struct Difference {
    /// The mean over all channels that are not white in both.
    pub mean: f64,
    /// The same with signs: how much darker the first picture is.
    pub bias: f64,
    pub worst: f64,
}

pub fn difference(first: &[u8], second: &[u8], width: usize) -> Difference {
    assert_eq!(first.len(), second.len());
    let row = 4 * width;
    let blurred = |pixels: &[u8], at: usize| {
        let sum: u32 =
            [at - row, at, at + row].iter().flat_map(|at| [at - 4, *at, at + 4]).map(|at| u32::from(pixels[at])).sum();
        f64::from(sum) / 9.0
    };
    let inked = (row + 4..first.len() - row - 4).filter(|&at| first[at] < 255 || second[at] < 255);
    let gaps: Vec<f64> = inked.map(|at| blurred(second, at) - blurred(first, at)).collect();
    assert!(!gaps.is_empty(), "both pictures are blank");
    let (count, sizes) = (gaps.len() as f64, || gaps.iter().map(|gap| gap.abs()));
    Difference {
        mean: sizes().sum::<f64>() / count,
        bias: gaps.iter().sum::<f64>() / count,
        worst: sizes().fold(0.0, f64::max),
    }
}

/// The color at `x`, `y` of a scene at scale 1.
pub fn color_at(scene: &Scene, fonts: &Fonts, x: usize, y: usize) -> [u8; 4] {
    let pixels = callout_render::raster(scene, fonts, &Options::default()).unwrap().into_rgba();
    pixels.as_chunks().0[y * scene.width as usize + x]
}

pub fn warnings(fonts: &Fonts) -> Vec<String> {
    fonts.job().warnings().iter().map(|warning| warning.message().to_owned()).collect()
}
