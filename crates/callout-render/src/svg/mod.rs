//! SVG output.
//!
//! A group sets the style of its first item, and each item then writes only how it differs. The ids of shared
//! definitions come from their content, so that several pictures can stand in one page.

mod items;
mod markup;
mod meaning;
mod style;
mod text;

use std::{hash::BuildHasher, io};

use callout_base::{Job, Result};
use callout_scene::{Fonts, Group, ImageData, Node, Rect, Scene, Vec2};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use self::{
    markup::Markup,
    meaning::{ChildLabels, Labels, describe},
    style::Inherited,
};
use crate::{
    Options,
    lettering::Typesetter,
    link::{self, ItemLinks},
    output_error,
};

/// Only screens hide a note: in print, and in viewers that know no media queries, it always shows.
const REVEAL_STYLE: &str = "<style>@media screen{.callout-hover>.callout-reveal{visibility:hidden}\
    .callout-hover:hover>.callout-reveal,.callout-hover:focus-within>.callout-reveal{visibility:visible}}</style>";

/// Writes `scene` to `out` as SVG, piece by piece.
pub fn svg(scene: &Scene, fonts: &Fonts, options: &Options, out: &mut dyn io::Write) -> Result<()> {
    let size = options.page_size(scene)?;
    let mut svg = Svg {
        markup: Markup::default(),
        out,
        job: fonts.job(),
        typesetter: Typesetter::new(fonts),
        outline_text: options.outline_text,
        defined: FxHashSet::default(),
        images: FxHashMap::default(),
        has_reveal_style: false,
    };
    let markup = &mut svg.markup;
    markup.raw(r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#);
    markup.length("width", size.width).length("height", size.height);
    markup.raw(" viewBox=\"0 0 ").point((size / options.scale).to_vec2().to_point()).raw("\"");
    markup.attribute("role", "graphics-document");
    if let Some(description) = &scene.description {
        markup.attribute("aria-label", description);
    }
    markup.raw(">");
    if scene.background.a > 0 {
        markup.raw("<rect").length("width", scene.width).length("height", scene.height).color("fill", scene.background);
        if scene.background.a < u8::MAX {
            markup.fraction("fill-opacity", f64::from(scene.background.a) / 255.0);
        }
        markup.raw("/>");
    }
    svg.group(&scene.root, &Inherited::default(), options.scale)?;
    svg.markup.raw("</svg>\n").drain_into(svg.out)?;
    svg.out.flush().map_err(|error| output_error("SVG", error))
}

struct Svg<'a> {
    markup: Markup,
    out: &'a mut dyn io::Write,
    job: &'a Job,
    typesetter: Typesetter<'a>,
    outline_text: bool,
    defined: FxHashSet<u64>,
    images: FxHashMap<*const ImageData, u64>,
    has_reveal_style: bool,
}

/// What a group says of one child's items.
#[derive(Clone, Copy)]
struct ItemMeta<'a> {
    links: ItemLinks<'a>,
    labels: ChildLabels<'a>,
}

impl Svg<'_> {
    fn group(&mut self, group: &Group, inherited: &Inherited, outer_scale: f64) -> Result<()> {
        let meta = &group.meta;
        let is_named = meta.id.is_some() || meta.label.is_some();
        if (group.children.is_empty() && !is_named) || group.opacity <= 0.0 || !group.transform().is_finite() {
            return Ok(());
        }
        let linked = self.open_link(meta.href.as_deref().and_then(|href| link::safe(href, self.job)));
        let (outer_decimals, scale) = (self.markup.extra_decimals, outer_scale * group.scale.abs());
        let decimals = [2.0, 20.0, 200.0, 2000.0].into_iter().filter(|&step| scale > step).count() as u32;
        self.markup.extra_decimals = decimals.max(outer_decimals);

        let clip = group.clip.as_ref().map(|clip| {
            let mut content = self.markup.fragment();
            content.raw("><path").path(clip).raw("/></clipPath>");
            self.define("clipPath", &content)
        });
        let shared = self.shared_style(&group.children, inherited);
        let mut tag = self.markup.fragment();
        describe(&mut tag, group);
        place(&mut tag, group, clip);
        shared.write_changes(&mut tag, inherited);
        let has_tag = !tag.bytes().is_empty() || meta.tooltip.is_some();
        if has_tag {
            self.markup.raw("<g").raw(tag.bytes()).raw(">");
        }
        if let Some(tooltip) = &meta.tooltip {
            self.markup.raw("<title>").text(tooltip).raw("</title>");
        }
        self.open_reveal(&meta.reveal_on);
        let labels = Labels::of(group);
        let mut first = 0;
        for (child, links) in ItemLinks::of(&group.children, meta.item_hrefs.as_ref()) {
            self.node(child, ItemMeta { links, labels: labels.from(first) }, &shared, scale)?;
            first += child.item_count();
        }
        self.markup.raw("</g>".repeat(usize::from(!meta.reveal_on.is_empty()) + usize::from(has_tag)));
        self.markup.extra_decimals = outer_decimals;
        self.end_item(linked)
    }

    fn node(&mut self, node: &Node, meta: ItemMeta<'_>, inherited: &Inherited, scale: f64) -> Result<()> {
        let is_single = !matches!(node, Node::Symbols(_) | Node::Rects(_));
        let linked = is_single && self.open_link(meta.links.get(0, self.job));
        let is_labelled = is_single && meta.labels.has(0);
        if is_labelled {
            meta.labels.write(self.markup.raw("<g"), 0);
            self.markup.raw(">");
        }
        match node {
            Node::Group(group) => self.group(group, inherited, scale)?,
            Node::Shape(shape) => self.shape(&shape.path, &shape.style, inherited),
            Node::Symbols(symbols) => self.symbols(symbols, meta, inherited)?,
            Node::Rects(rects) => self.rects(rects, meta, inherited)?,
            Node::Text(text) => self.text(text, inherited),
            Node::Image(image) => self.image(image),
        }
        if is_labelled {
            self.markup.raw("</g>");
        }
        self.end_item(linked)
    }

    /// The style that the group of `children` sets for them.
    fn shared_style(&mut self, children: &[Node], inherited: &Inherited) -> Inherited {
        match children {
            [Node::Shape(first), Node::Shape(_), ..] => self.resolve(&first.style, inherited).0,
            [Node::Text(first), Node::Text(_), ..] if !self.outline_text => self.resolve_text(first, inherited).0,
            _ => inherited.clone(),
        }
    }

    /// Writes the areas that reveal a group's children, and opens the group that hides them.
    fn open_reveal(&mut self, areas: &[Rect]) {
        if areas.is_empty() {
            return;
        }
        if !std::mem::replace(&mut self.has_reveal_style, true) {
            self.markup.raw(REVEAL_STYLE);
        }
        for area in areas {
            self.markup
                .raw("<rect")
                .rect(area.abs())
                .raw(r#" fill="none" stroke="none" pointer-events="all" tabindex="0"/>"#);
        }
        self.markup.raw(r#"<g class="callout-reveal">"#);
    }

    fn open_link(&mut self, href: Option<String>) -> bool {
        href.map(|href| self.markup.raw("<a").attribute("xlink:href", &href).raw(">")).is_some()
    }

    fn end_item(&mut self, linked: bool) -> Result<()> {
        if linked {
            self.markup.raw("</a>");
        }
        if self.markup.is_full() {
            self.job.checkpoint()?;
            self.markup.drain_into(self.out)?;
        }
        Ok(())
    }

    /// Defines an element once, and gives the number in its id. `content` is all that follows the id.
    fn define(&mut self, element: &str, content: &Markup) -> u64 {
        let id = FxBuildHasher.hash_one(content.bytes());
        if self.defined.insert(id) {
            self.markup.raw(format!("<defs><{element} id=\"c{id:x}\"")).raw(content.bytes()).raw("</defs>");
        }
        id
    }
}

/// Writes what a group does to its children.
fn place(tag: &mut Markup, group: &Group, clip: Option<u64>) {
    if group.offset != Vec2::ZERO || group.scale != 1.0 {
        tag.raw(" transform=\"translate(").point(group.offset.to_point());
        if group.scale != 1.0 {
            tag.raw(") scale(").decimal(group.scale, 6);
        }
        tag.raw(")\"");
    }
    if let Some(id) = clip {
        tag.raw(format!(" clip-path=\"url(#c{id:x})\""));
    }
    if group.opacity < 1.0 {
        tag.fraction("opacity", group.opacity.into());
    }
}
