//! PDF output: one page of vectors, with text that can be selected.
//!
//! Everything is written in the page's own coordinates, so that gradients and forms need no account of transforms.

mod file;
mod font;
mod gradient;
mod image;
mod shape;
mod text;

use std::io::Write;

use callout_base::{Job, Result};
use callout_scene::{
    Affine, BlendMode, Fonts, Group, Node, Paint, Rect, Scene, Style, Symbols, Vec2, kurbo::Shape as _,
};
use pdf_writer::Content;

use self::file::File;
pub(crate) use self::image::embedded_size;
use crate::{
    Options,
    confine::confine,
    lettering::Typesetter,
    link::{self, ItemLinks},
    output_error,
};

/// Writes `scene` to `out` as a PDF of one page, with a point for each of the scene's units.
pub fn pdf(scene: &Scene, fonts: &Fonts, options: &Options, out: &mut dyn Write) -> Result<()> {
    let frame = options.page_size(scene)?.to_rect();
    let mut page = Page {
        job: fonts.job(),
        fonts,
        frame,
        content: Content::new(),
        file: File::default(),
        typesetter: Typesetter::new(fonts),
        embedded: font::Embedded::default(),
        images: image::Images::default(),
        links: Vec::new(),
    };
    if scene.background.a > 0 {
        page.shape(&frame.to_path(0.0), &Style::filled(scene.background), Affine::IDENTITY);
    }
    page.group(&scene.root, Affine::new([options.scale, 0.0, 0.0, -options.scale, 0.0, frame.height()]))?;
    page.embedded.write(&mut page.file)?;
    let file = page.file.finish(frame, &page.content.finish(), &page.links, scene.description.as_deref());
    out.write_all(&file).map_err(|error| output_error("PDF", error))
}

/// The page so far. Methods take the transform from the scene's coordinates to the page's.
struct Page<'a> {
    job: &'a Job,
    fonts: &'a Fonts,
    /// The part of the current coordinates that can show.
    frame: Rect,
    content: Content,
    file: File,
    typesetter: Typesetter<'a>,
    embedded: font::Embedded,
    images: image::Images,
    links: Vec<(Rect, String)>,
}

impl Page<'_> {
    fn group(&mut self, group: &Group, outer: Affine) -> Result<()> {
        let transform = outer * group.transform();
        if group.opacity <= 0.0 || !transform.is_finite() {
            return Ok(());
        }
        let href = group.meta.href.as_deref().and_then(|href| link::safe(href, self.job));
        self.link(href, outer, |fonts| group.bounds(fonts));
        if let Some(clip) = &group.clip {
            shape::trace(self.content.save_state(), &confine(&(transform * clip), self.frame))
                .clip_nonzero()
                .end_path();
        }
        self.composited(self.frame, group.opacity, BlendMode::Normal, |page| {
            ItemLinks::of(&group.children, group.meta.item_hrefs.as_ref())
                .try_for_each(|(child, links)| page.node(child, links, transform))
        })?;
        if group.clip.is_some() {
            self.content.restore_state();
        }
        Ok(())
    }

    fn node(&mut self, node: &Node, links: ItemLinks<'_>, transform: Affine) -> Result<()> {
        for item in 0..node.item_count() {
            self.job.checkpoint()?;
            match node {
                Node::Group(group) => self.group(group, transform)?,
                Node::Shape(shape) => self.shape(&shape.path, &shape.style, transform),
                Node::Symbols(symbols) => self.symbol(symbols, item, transform),
                Node::Rects(rects) if rects.rect(item).is_nan() => {}
                Node::Rects(rects) => self.shape(&rects.path(item), &rects.styles.get(item), transform),
                Node::Text(text) => self.text(text, transform),
                Node::Image(image) => self.image(image, transform),
            }
            self.link(links.get(item, self.job), transform, |fonts| match node {
                Node::Symbols(symbols) => Some(symbols.item_bounds(item)),
                Node::Rects(rects) => Some(rects.item_bounds(item)),
                _ => node.bounds(fonts),
            });
        }
        Ok(())
    }

    /// Draws about the origin where it can, so that like symbols are the same bytes, which compress to little.
    fn symbol(&mut self, symbols: &Symbols, item: usize, transform: Affine) {
        let (center, style, frame) = (transform * symbols.center(item), symbols.styles.get(item), self.frame);
        if !center.is_finite() || *symbols.size.get(item) <= 0.0 {
            return;
        }
        let mut paints = style.fill.iter().chain(style.stroke.iter().map(|stroke| &stroke.paint));
        if paints.any(|paint| matches!(paint, Paint::Gradient(_))) || !frame.contains(center) {
            return self.shape(&symbols.path(item), &style, transform);
        }
        self.content.save_state().transform([1.0, 0.0, 0.0, 1.0, short(center.x), short(center.y)]);
        self.frame = frame.union(frame - frame.size().to_vec2());
        self.shape(&symbols.centered_path(item), &style, transform.with_translation(Vec2::ZERO));
        self.frame = frame;
        self.content.restore_state();
    }

    /// Runs `draw`, and fades and blends what it draws within `bounds` as a whole.
    fn composited<T>(&mut self, bounds: Rect, opacity: f32, blend: BlendMode, draw: impl FnOnce(&mut Self) -> T) -> T {
        if opacity >= 1.0 && blend == BlendMode::Normal {
            return draw(self);
        }
        let outer = std::mem::replace(&mut self.content, Content::new());
        let outcome = draw(self);
        let inner = std::mem::replace(&mut self.content, outer);
        let (form, state) = (self.file.form(&inner.finish(), bounds), self.file.state(opacity, blend));
        self.content.save_state().set_parameters(state.name()).x_object(form.name()).restore_state();
        outcome
    }

    fn link(&mut self, href: Option<String>, transform: Affine, bounds: impl FnOnce(&Fonts) -> Option<Rect>) {
        if let Some((href, bounds)) = href.and_then(|href| Some((href, bounds(self.fonts).filter(Rect::is_finite)?))) {
            self.links.push((transform.transform_rect_bbox(bounds).intersect(self.frame), href));
        }
    }
}

/// A coordinate with at most two decimals.
fn short(value: f64) -> f32 {
    real((value * 100.0).round() / 100.0)
}

/// A number that every reader can take.
fn real(value: f64) -> f32 {
    if value.is_nan() { 0.0 } else { ((value.clamp(-1e9, 1e9) * 1e6).round() / 1e6) as f32 }
}

fn matrix(transform: Affine) -> [f32; 6] {
    transform.as_coeffs().map(real)
}

fn rectangle(rect: Rect) -> pdf_writer::Rect {
    pdf_writer::Rect::new(short(rect.x0), short(rect.y0), short(rect.x1), short(rect.y1))
}
