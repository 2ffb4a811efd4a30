//! Shapes, symbols, rectangles and images.

use std::sync::Arc;

use base64::Engine;
use callout_base::Result;
use callout_scene::{BezPath, Image, Point, Rect, Rects, Style, Styles, SymbolShape, Symbols};

use super::{ItemMeta, Svg, markup::Markup, style::Inherited};

impl Markup {
    pub(super) fn rect(&mut self, rect: Rect) -> &mut Self {
        self.length("x", rect.x0).length("y", rect.y0).length("width", rect.width()).length("height", rect.height())
    }
}

/// The path commands of recent symbols, relative to their first points.
#[derive(Default)]
struct RecentOutlines<'a>(Vec<((&'a SymbolShape, f32, f32), Point, Markup)>);

impl<'a> RecentOutlines<'a> {
    const MOST: usize = 16;

    fn write(&mut self, tag: &mut Markup, symbols: &'a Symbols, item: usize) {
        let key = (symbols.shape.get(item), *symbols.size.get(item), *symbols.angle.get(item));
        let index = self.0.iter().position(|(known, ..)| *known == key).unwrap_or_else(|| {
            let path = symbols.centered_path(item);
            let start = path.iter().find_map(|step| step.end_point()).unwrap_or_default();
            let mut steps = tag.fragment();
            steps.steps(start, path.iter().skip(1));
            self.0.truncate(Self::MOST);
            self.0.insert(0, (key, start, steps));
            0
        });
        let (_, start, steps) = &self.0[index];
        tag.raw("<path d=\"M").point(symbols.center(item) + start.to_vec2()).raw(steps.bytes()).raw("\"");
    }
}

impl Svg<'_> {
    pub(super) fn shape(&mut self, path: &BezPath, style: &Style, inherited: &Inherited) {
        if !path.elements().is_empty() {
            self.element(style, inherited, |tag| {
                tag.raw("<path").path(path);
            });
        }
    }

    /// Writes an empty element, whose name and geometry come from `open`.
    fn element(&mut self, style: &Style, inherited: &Inherited, open: impl FnOnce(&mut Markup)) {
        let (own, compositing) = self.resolve(style, inherited);
        open(&mut self.markup);
        own.write_changes(&mut self.markup, inherited);
        compositing.write(&mut self.markup);
        self.markup.raw("/>");
    }

    pub(super) fn symbols(&mut self, symbols: &Symbols, meta: ItemMeta<'_>, inherited: &Inherited) -> Result<()> {
        let mut outlines = RecentOutlines::default();
        let shows = |&item: &usize| symbols.center(item).is_finite() && *symbols.size.get(item) > 0.0;
        self.items((0..symbols.len()).filter(shows), &symbols.styles, meta, inherited, |tag, item| {
            // A <circle> has no ends for caps, and viewers differ on where its dashes start.
            if *symbols.shape.get(item) == SymbolShape::Circle && !symbols.shows_start(item) {
                let (center, radius) = (symbols.center(item), f64::from(*symbols.size.get(item)).sqrt() / 2.0);
                tag.raw("<circle").length("cx", center.x).length("cy", center.y).length("r", radius);
            } else {
                outlines.write(tag, symbols, item);
            }
        })
    }

    pub(super) fn rects(&mut self, rects: &Rects, meta: ItemMeta<'_>, inherited: &Inherited) -> Result<()> {
        let items = (0..rects.len()).filter(|&item| !rects.rect(item).is_nan());
        // Unlike a <rect>, a path with no width or height keeps its stroke.
        self.items(items, &rects.styles, meta, inherited, |tag, item| {
            tag.raw("<path").path(&rects.path(item));
        })
    }

    fn items(
        &mut self,
        items: impl Iterator<Item = usize>,
        styles: &Styles,
        meta: ItemMeta<'_>,
        inherited: &Inherited,
        mut open: impl FnMut(&mut Markup, usize),
    ) -> Result<()> {
        let mut items = items.peekable();
        let Some(&first) = items.peek() else { return Ok(()) };
        let (shared, _) = self.resolve(&styles.get(first), inherited);
        shared.write_changes(self.markup.raw("<g"), inherited);
        self.markup.raw(">");
        for item in items {
            let linked = self.open_link(meta.links.get(item, self.job));
            self.element(&styles.get(item), &shared, |tag| {
                open(tag, item);
                meta.labels.write(tag, item);
            });
            self.end_item(linked)?;
        }
        self.markup.raw("</g>");
        Ok(())
    }

    pub(super) fn image(&mut self, image: &Image) {
        if !image.rect.is_finite() {
            return;
        }
        let (data, size) = (&image.data, image.data.size());
        let id = self.images.get(&Arc::as_ptr(data)).copied().unwrap_or_else(|| {
            let mut content = Markup::default();
            content.length("width", size.width).length("height", size.height);
            content.raw(" xlink:href=\"data:").raw(data.format().media_type()).raw(";base64,");
            self.define(
                "image",
                content.raw(base64::engine::general_purpose::STANDARD.encode(data.bytes())).raw("\"/>"),
            )
        });
        self.images.insert(Arc::as_ptr(data), id);
        let tag = self.markup.raw(format!("<use xlink:href=\"#c{id:x}\" transform=\"translate("));
        tag.point(image.rect.origin()).raw(") scale(").decimal(image.rect.width() / size.width, 6);
        tag.raw(" ").decimal(image.rect.height() / size.height, 6).raw(")\"");
        if image.opacity < 1.0 {
            tag.fraction("opacity", image.opacity.into());
        }
        if !image.smooth {
            tag.raw(r#" image-rendering="optimizeSpeed" style="image-rendering:pixelated""#);
        }
        tag.raw("/>");
    }
}
