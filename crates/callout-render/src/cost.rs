//! What a picture takes of a render's budget, reckoned from its scene before any of it is drawn.
//!
//! The steps are counted low. A refusal here comes at once, so only a picture that would take many seconds gets one.

use std::sync::Arc;

use callout_base::{Job, Result};
use callout_scene::{
    Attr, BlendMode, DECODED_PIXEL, Group, ImageFormat, Node, Point, Rect, Scene, Shape, Size, Styles, SymbolShape,
    Symbols, Visit,
};
use rustc_hash::FxHashSet;

use crate::{Options, pdf::embedded_size, space::scale_of, stroke};

const STEPS_PER_PIXEL: f64 = 0.125;
/// A layer has four bytes for each pixel, and its clip one.
const BYTES_PER_LAYER_PIXEL: f64 = 5.0;

/// Refuses a PNG or a JPEG that is too much to draw.
pub fn afford_pixels(scene: &Scene, options: &Options, job: &Job) -> Result<()> {
    let scale = options.pixel_scale()?;
    let frame = options.pixel_size(scene, job)?.to_rect();
    let mut steps = frame.area();
    // What one node needs is freed before the next is drawn.
    let mut passing_bytes: f64 = 0.0;
    scene.root.walk(|visit| {
        let view = View::new(&visit, scale, frame);
        let layer_area = view.layer_area(visit.node);
        let layers_around = visit.ancestors.iter().filter(|group| is_layer(group)).count();
        let path_bytes = if let Node::Shape(shape) = visit.node { 32 * shape.path.elements().len() } else { 0 };
        let layer_bytes = BYTES_PER_LAYER_PIXEL * (layer_area + layers_around as f64 * view.window.area());
        passing_bytes = passing_bytes.max(layer_bytes + path_bytes as f64);
        steps += view.steps(visit.node) + layer_area / 2.0;
    });
    let images = Images::of(scene, |drawn| (drawn * scale).round());
    job.budget().admit((4.0 * frame.area() + passing_bytes + images.bytes()) as usize)?;
    job.budget().spend((steps + images.steps()) as usize)
}

/// Refuses an SVG that is too much to write. It goes out as a stream, whose bytes are counted as they come.
pub fn afford_svg(scene: &Scene, options: &Options, job: &Job) -> Result<()> {
    let content = Content::of(scene);
    let letter_steps = if options.outline_text { 200.0 } else { 4.0 };
    let text_steps = letter_steps * content.letters + 3.0 * content.link_bytes;
    // A path is written whole.
    job.budget().admit(content.longest_path.saturating_mul(40))?;
    job.budget().spend((100.0 * content.items + 20.0 * content.vertices + text_steps) as usize)
}

/// Refuses a PDF that is too much to write. All of it is put together in memory.
pub fn afford_pdf(scene: &Scene, options: &Options, job: &Job) -> Result<()> {
    let content = Content::of(scene);
    let images = Images::of(scene, |drawn| embedded_size(drawn * options.scale));
    let bytes = 70.0 * content.items + 40.0 * content.vertices + 20.0 * content.letters + 3.0 * content.link_bytes;
    job.budget().admit((bytes + images.bytes() + images.pixels) as usize)?;
    job.budget().spend((bytes + 2.0 * images.steps()) as usize)
}

fn is_layer(group: &Group) -> bool {
    group.clip.is_some() || group.opacity < 1.0
}

/// How a node's coordinates become pixels.
struct View {
    scale: f64,
    /// The pixels that can show.
    window: Rect,
}

impl View {
    fn new(visit: &Visit, scale: f64, frame: Rect) -> Self {
        let window = visit.clip.map_or(frame, |clip| clip.scale_from_origin(scale).intersect(frame));
        Self { scale: scale * scale_of(visit.transform), window }
    }

    /// The most pixels under a box of this size.
    fn area(&self, width: f64, height: f64) -> f64 {
        (width * self.scale).abs().min(self.window.width()) * (height * self.scale).abs().min(self.window.height())
    }

    /// The pixels of the layer that a node is drawn on, if it has its own.
    fn layer_area(&self, node: &Node) -> f64 {
        let is_composited = |Shape { style, .. }: &Shape| {
            style.blend != BlendMode::Normal || (style.opacity < 1.0 && style.fill.is_some() && style.stroke.is_some())
        };
        let path = match node {
            Node::Group(group) => group.clip.as_ref(),
            Node::Shape(shape) => Some(&shape.path).filter(|_| is_composited(shape)),
            _ => None,
        };
        path.map(|path| path.control_box()).map_or(0.0, |bounds| self.area(bounds.width(), bounds.height()))
    }

    fn steps(&self, node: &Node) -> f64 {
        match node {
            Node::Group(_) => 0.0,
            Node::Shape(shape) => self.shape_steps(shape),
            Node::Symbols(symbols) => self.symbol_steps(symbols),
            Node::Rects(rects) => {
                let stroke = widest_stroke(&rects.styles);
                let area = |item| rects.rect(item).inflate(stroke, stroke).size();
                let areas = (0..rects.len()).map(area).filter(|size| size.is_finite());
                areas.map(|size| 10.0 + STEPS_PER_PIXEL * self.area(size.width, size.height)).sum()
            }
            Node::Text(text) => {
                node.letters() as f64 * (20.0 + STEPS_PER_PIXEL * self.area(text.font.size, text.font.size))
            }
            Node::Image(image) => 4.0 * self.area(image.rect.width(), image.rect.height()),
        }
    }

    fn shape_steps(&self, shape: &Shape) -> f64 {
        let stroke = shape.style.stroke.as_ref().map_or(0.0, |stroke| stroke.width);
        let mut steps = 0.0;
        let mut last: Option<Point> = None;
        for end in shape.path.iter().filter_map(|element| element.end_point()) {
            let edge = end - last.replace(end).unwrap_or(end);
            // An edge is followed row by row.
            let rows = ((edge.y.abs() + stroke) * self.scale).min(self.window.height());
            steps += 10.0 + rows + STEPS_PER_PIXEL * self.area(stroke, edge.x.abs() + edge.y.abs());
        }
        let bounds = shape.style.fill.as_ref().map_or(Rect::ZERO, |_| shape.path.control_box());
        steps + STEPS_PER_PIXEL * self.area(bounds.width(), bounds.height())
    }

    fn symbol_steps(&self, symbols: &Symbols) -> f64 {
        let stroke = widest_stroke(&symbols.styles);
        let steps = |size: &f32| {
            let side = f64::from(*size).sqrt() + stroke;
            5.0 + STEPS_PER_PIXEL * self.area(side, side)
        };
        match &symbols.size {
            Attr::Uniform(size) => steps(size) * symbols.len() as f64,
            sizes => (0..symbols.len()).map(|item| steps(sizes.get(item))).sum(),
        }
    }
}

fn widest_stroke(styles: &Styles) -> f64 {
    let is_stroked = styles.stroke.values().iter().any(Option::is_some);
    if is_stroked { stroke::greatest_width(styles) } else { 0.0 }
}

/// The pixels that a scene's images are decoded to.
#[derive(Default)]
struct Images {
    pixels: f64,
    largest: f64,
    /// The bytes of SVG files, which are parsed again for each size.
    parsed_bytes: f64,
}

impl Images {
    /// `pixels_for` gives the pixels that an SVG image gets for its size in the scene.
    fn of(scene: &Scene, pixels_for: impl Fn(Size) -> Size) -> Self {
        let mut images = Self::default();
        let mut seen = FxHashSet::default();
        scene.root.walk(|visit| {
            let Node::Image(image) = visit.node else { return };
            let is_svg = image.data.format() == ImageFormat::Svg;
            let drawn = pixels_for(image.rect.abs().size() * scale_of(visit.transform));
            let longest = crate::picture::LONGEST_SIDE;
            let size = if is_svg { drawn.min((longest, longest).into()) } else { image.data.size() };
            if seen.insert((Arc::as_ptr(&image.data), size.width as u32, size.height as u32)) {
                images.pixels += size.area();
                images.largest = images.largest.max(size.area());
                images.parsed_bytes += if is_svg { image.data.bytes().len() as f64 } else { 0.0 };
            }
        });
        images
    }

    fn bytes(&self) -> f64 {
        let cached = (self.pixels - self.largest).min(crate::picture::MOST_CACHED_PIXELS as f64);
        DECODED_PIXEL.bytes as f64 * self.largest + 4.0 * cached
    }

    fn steps(&self) -> f64 {
        DECODED_PIXEL.steps as f64 * self.pixels + 50.0 * self.parsed_bytes
    }
}

/// What a vector file has to spell out.
#[derive(Default)]
struct Content {
    items: f64,
    vertices: f64,
    longest_path: usize,
    letters: f64,
    link_bytes: f64,
}

impl Content {
    fn of(scene: &Scene) -> Self {
        let mut content = Self::default();
        scene.root.walk(|visit| content.add(visit.node));
        content
    }

    fn add(&mut self, node: &Node) {
        /// The object that PDF has for each link.
        const LINK_BYTES: usize = 150;
        self.items += node.item_count() as f64;
        self.letters += node.letters() as f64;
        match node {
            Node::Shape(shape) => {
                self.vertices += shape.path.elements().len() as f64;
                self.longest_path = self.longest_path.max(shape.path.elements().len());
            }
            Node::Symbols(symbols) => {
                let length = |shape: &SymbolShape| match shape {
                    SymbolShape::Custom(path) => path.elements().len(),
                    _ => 5,
                };
                self.vertices +=
                    symbols.len() as f64 * symbols.shape.values().iter().map(length).max().unwrap_or(0) as f64;
            }
            Node::Group(group) if let Some(links) = &group.meta.item_hrefs => {
                let items = 0..group.children.iter().map(Node::item_count).sum();
                let longest = links.values().iter().map(String::len).max().unwrap_or(0);
                self.link_bytes += items.len() as f64 * (LINK_BYTES + longest) as f64;
            }
            _ => {}
        }
    }
}
