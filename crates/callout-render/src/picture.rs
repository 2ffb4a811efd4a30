//! Decoding the images in a scene.

use std::{rc::Rc, sync::Arc};

use callout_base::{Diagnostic, Job};
use callout_scene::{ImageData, ImageFormat, Size};
use resvg::usvg;
use rustc_hash::FxHashMap;
use tiny_skia::{IntSize, Pixmap, Transform};

/// SVG is drawn with no more pixels than this along a side, and stretched from there.
pub(crate) const LONGEST_SIDE: f64 = 4096.0;
/// Past this many pixels in all, the cache starts afresh.
pub(crate) const MOST_CACHED_PIXELS: usize = 32 << 20;

/// Decoded images, each at the sizes at which it was wanted.
#[derive(Default)]
pub(crate) struct Pictures {
    decoded: FxHashMap<(*const ImageData, u32, u32), Option<Rc<Pixmap>>>,
    pixels: usize,
}

impl Pictures {
    /// The pixels from which to draw `data` at `size`. An image that draws nothing is a warning.
    pub(crate) fn get(&mut self, data: &Arc<ImageData>, size: Size, job: &Job) -> Option<Rc<Pixmap>> {
        if data.format() == ImageFormat::Svg {
            let [width, height] = [size.width, size.height].map(|side| side.round().clamp(1.0, LONGEST_SIDE) as u32);
            return self.cached(data, width, height, |_| decode(data, width, height, job));
        }
        let (mut width, mut height) = (data.size().width as u32, data.size().height as u32);
        let mut pixmap = self.cached(data, width, height, |_| decode(data, width, height, job))?;
        // Sampling alone would skip most pixels of an image that shrinks much.
        while f64::from(width) >= 2.0 * size.width.max(1.0) && f64::from(height) >= 2.0 * size.height.max(1.0) {
            (width, height) = (width.div_ceil(2), height.div_ceil(2));
            pixmap = self.cached(data, width, height, |size| halve(&pixmap, size))?;
        }
        Some(pixmap)
    }

    fn cached(
        &mut self,
        data: &Arc<ImageData>,
        width: u32,
        height: u32,
        make: impl FnOnce(IntSize) -> Option<Pixmap>,
    ) -> Option<Rc<Pixmap>> {
        let (key, size) = ((Arc::as_ptr(data), width, height), IntSize::from_wh(width, height)?);
        if !self.decoded.contains_key(&key) {
            if self.pixels > MOST_CACHED_PIXELS {
                *self = Self::default();
            }
            self.pixels += width as usize * height as usize;
        }
        self.decoded.entry(key).or_insert_with(|| make(size).map(Rc::new)).clone()
    }
}

/// Resolvers that read no file.
pub(crate) fn closed_resolvers() -> usvg::Resolvers<'static> {
    let mut resolvers = usvg::Resolvers::default();
    resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
    resolvers
}

/// `tree` stretched over so many pixels, unless it leaves all of them clear.
pub(crate) fn draw_tree(tree: &usvg::Tree, width: u32, height: u32) -> Option<Pixmap> {
    let mut pixmap = Pixmap::new(width, height)?;
    let stretch = Transform::from_scale(width as f32 / tree.size().width(), height as f32 / tree.size().height());
    resvg::render(tree, stretch, &mut pixmap.as_mut());
    pixmap.pixels().iter().any(|pixel| pixel.alpha() > 0).then_some(pixmap)
}

fn decode(data: &ImageData, width: u32, height: u32, job: &Job) -> Option<Pixmap> {
    let mut resolvers = closed_resolvers();
    let wrapper;
    let source = if data.format() == ImageFormat::Svg {
        data.bytes()
    } else {
        resolvers.image_href.resolve_string = Box::new(|_, options, resolvers| {
            let bytes = Arc::new(data.bytes().to_vec());
            (resolvers.image_href.resolve_data)(data.format().media_type(), bytes, options, resolvers)
        });
        wrapper = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">
            <image href="file" image-rendering="optimizeSpeed"/></svg>"#
        );
        wrapper.as_bytes()
    };
    let tree = usvg::Tree::from_data(source, &usvg::Options::default(), &resolvers).ok();
    let pixmap = tree.and_then(|tree| draw_tree(&tree, width, height));
    if pixmap.is_none() {
        job.warn(Diagnostic::data(format!("an image ({}) is damaged or empty", data.format().media_type())));
    }
    pixmap
}

/// Each pixel is the mean of four.
fn halve(pixmap: &Pixmap, size: IntSize) -> Option<Pixmap> {
    let (width, height) = (pixmap.width() as usize, pixmap.height() as usize);
    let (pixels, _) = pixmap.data().as_chunks::<4>();
    let at = |x: usize, y: usize| pixels[y.min(height - 1) * width + x.min(width - 1)];
    let mut halved = Vec::with_capacity(size.width() as usize * size.height() as usize * 4);
    for y in (0..height).step_by(2) {
        for x in (0..width).step_by(2) {
            let four = [at(x, y), at(x + 1, y), at(x, y + 1), at(x + 1, y + 1)];
            halved.extend(
                (0..4).map(|channel| ((four.iter().map(|p| u16::from(p[channel])).sum::<u16>() + 2) / 4) as u8),
            );
        }
    }
    Pixmap::from_vec(halved, size)
}
