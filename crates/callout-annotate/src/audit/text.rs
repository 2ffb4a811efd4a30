//! The texts that a reader sees, each as the boxes around the ink of its lines.

use std::collections::HashMap;

use callout_base::Color;
use callout_scene::{Face, Fonts, Node, Text};
use kurbo::{Rect, Shape as _};

use super::{
    fault,
    geometry::{TurnedBox, is_sound},
    leaf::{Owner, SeenLeaf, flat_color},
};
use crate::{
    format::quoted,
    report::{Fault, FaultKind},
    shapes::look::{contrast, over},
};

/// Pale text of this size or more is a watermark, such as a year behind a scatterplot. It is meant to be drawn over.
const WATERMARK_SIZE: f64 = 36.0;
const WATERMARK_CONTRAST: f64 = 2.5;

pub struct SeenText<'a> {
    /// Its place among the leaves.
    pub order: usize,
    pub leaf: &'a SeenLeaf<'a>,
    node: &'a Text,
    pub lines: Vec<TurnedBox>,
    /// The upright box around the lines.
    pub bounds: Rect,
    /// The font size, in pixels of the image.
    pub size: f64,
    /// With its opacity, unless it is muted on purpose. A gradient has none.
    pub color: Option<Color>,
    pub halo: Option<Color>,
}

impl SeenText<'_> {
    /// How a sentence names it.
    pub fn name(&self) -> String {
        let words = quoted(&self.node.lines.join(" "));
        let noun = match self.leaf.owner {
            Owner::Annotation(Some(index)) => return note_name(index, &self.node.lines.join(" ")),
            Owner::Axis(_) => "axis label",
            Owner::AxisTitle => "axis title",
            Owner::Legend => "legend text",
            Owner::Header => "header",
            Owner::Title => "title",
            Owner::Subtitle => "subtitle",
            Owner::Caption => "caption",
            Owner::Mark(_) => "label",
            Owner::Annotation(None) | Owner::Grid | Owner::Other => "text",
        };
        format!("the {noun} {words}")
    }

    /// A fault of this text alone. The sentence is its name and then `predicate`.
    pub fn fault(&self, kind: FaultKind, predicate: &str) -> Fault {
        fault(kind, self.bounds, self.leaf.owner.annotation(), format!("{} {predicate}", self.name()))
    }
}

/// How a sentence names an annotation's text.
pub fn note_name(annotation: usize, words: &str) -> String {
    format!("the text {} of annotation {annotation}", quoted(words))
}

/// The texts that leave ink, in drawing order.
pub fn visible<'a>(leaves: &'a [SeenLeaf<'a>], paper: Color, fonts: &Fonts) -> Vec<SeenText<'a>> {
    let muting = Muting::new(leaves);
    let mut glyphs = GlyphBoxes::default();
    let mut texts = Vec::new();
    for (order, leaf) in leaves.iter().enumerate() {
        let Node::Text(node) = leaf.node else { continue };
        let opacity = leaf.opacity * node.style.opacity;
        let fill = node.style.fill.as_ref().map(|paint| (paint, node.style.fill_opacity));
        let stroke = node.style.stroke.as_ref().map(|stroke| (&stroke.paint, stroke.opacity));
        let Some((paint, paint_opacity)) = fill.or(stroke) else { continue };
        let seen_color = flat_color(paint, paint_opacity * opacity);
        if seen_color.is_some_and(|color| color.a == 0) {
            continue;
        }
        let size = node.font.size * leaf.scale();
        let is_pale = seen_color.is_some_and(|color| contrast(over(color, paper), paper) < WATERMARK_CONTRAST);
        let is_in_plot = matches!(leaf.owner, Owner::Mark(_) | Owner::Annotation(_));
        if is_pale && is_in_plot && size >= WATERMARK_SIZE {
            continue;
        }
        let ink_boxes = (0..node.lines.len()).filter_map(|line| glyphs.ink_box(node, line, fonts));
        let mut lines: Vec<_> = ink_boxes.map(|ink| TurnedBox::new(ink, leaf.transform * node.transform())).collect();
        lines.retain(|line| is_sound(line.bounds()) && leaf.shows(line.bounds()));
        let Some(bounds) = callout_scene::union(lines.iter().map(|line| line.bounds())) else { continue };
        let color = if muting.mutes(leaf, node) { flat_color(paint, paint_opacity) } else { seen_color };
        let halo = node.halo.map(|halo| halo.color);
        texts.push(SeenText { order, leaf, node, lines, bounds, size, color, halo });
    }
    without_copies(texts)
}

/// The same words in the same place read as one text, so only the top copy is kept.
fn without_copies(texts: Vec<SeenText>) -> Vec<SeenText> {
    let mut kept: Vec<SeenText> = Vec::new();
    let mut known: HashMap<_, usize> = HashMap::new();
    for text in texts.into_iter().rev() {
        let Rect { x0, y0, x1, y1 } = text.bounds;
        let place = [x0, y0, x1, y1].map(|edge| edge.round() as i64);
        let top = *known.entry((&text.node.lines, place)).or_insert(kept.len());
        if top == kept.len() {
            kept.push(text);
        } else if let Some(stroke) = &text.node.style.stroke {
            // Vega-Lite has no halo, so authors put a stroked copy under the text.
            kept[top].halo = kept[top].halo.or(flat_color(&stroke.paint, stroke.opacity * text.node.style.opacity));
        }
    }
    kept.reverse();
    kept
}

/// Tells the labels that a highlight or a condition has put in the background from those that are just faint.
#[derive(Default)]
struct Muting {
    /// The greatest opacity among the items of each text mark.
    strongest_label: HashMap<Owner, f32>,
    /// The least opacity among the other marks of each plot.
    faintest_mark: HashMap<Option<usize>, f32>,
}

impl Muting {
    fn new(leaves: &[SeenLeaf]) -> Self {
        let mut muting = Self::default();
        for leaf in leaves.iter().filter(|leaf| leaf.owner.is_mark()) {
            let opacities = match leaf.node {
                Node::Text(text) => {
                    let strongest = muting.strongest_label.entry(leaf.owner).or_default();
                    *strongest = strongest.max(text.style.opacity);
                    continue;
                }
                Node::Shape(shape) => std::slice::from_ref(&shape.style.opacity),
                Node::Symbols(symbols) => symbols.styles.opacity.values(),
                Node::Rects(rects) => rects.styles.opacity.values(),
                Node::Image(_) | Node::Group(_) => continue,
            };
            let faintest = muting.faintest_mark.entry(leaf.view).or_insert(1.0);
            *faintest = opacities.iter().copied().filter(|opacity| *opacity > 0.0).fold(*faintest, f32::min);
        }
        muting
    }

    /// A label is muted if others of its mark are stronger, or if marks in its plot have faded as far.
    fn mutes(&self, leaf: &SeenLeaf, text: &Text) -> bool {
        let Some(strongest) = self.strongest_label.get(&leaf.owner) else { return false };
        let opacity = text.style.opacity;
        opacity < *strongest || self.faintest_mark.get(&leaf.view).is_some_and(|faintest| *faintest <= opacity)
    }
}

/// The ink of the glyphs met so far, for each face.
#[derive(Default)]
struct GlyphBoxes(Vec<FaceBoxes>);

struct FaceBoxes {
    face: Face,
    /// At a font size of 1. A space has none.
    by_glyph: HashMap<u16, Option<Rect>>,
}

impl GlyphBoxes {
    /// The box around a line's glyphs, in the text's own coordinates.
    fn ink_box(&mut self, text: &Text, line: usize, fonts: &Fonts) -> Option<Rect> {
        let shaped = fonts.shape(&text.lines[line], &text.font);
        let mut boxes = Vec::new();
        for run in &shaped.runs {
            let known = self.of_face(&run.face);
            for glyph in &run.glyphs {
                let own = known.entry(glyph.id).or_insert_with(|| glyph_box(&run.face, glyph.id));
                boxes.extend(own.map(|own| own.scale_from_origin(text.font.size) + glyph.offset));
            }
        }
        let ink = callout_scene::union(boxes)?;
        // An italic leans over the span that follows it without touching that.
        let ink = Rect { x0: ink.x0.max(0.0), x1: ink.x1.min(shaped.width), ..ink };
        Some(ink.abs() + text.line_start(line, shaped.width).to_vec2())
    }

    fn of_face(&mut self, face: &Face) -> &mut HashMap<u16, Option<Rect>> {
        let index = self.0.iter().position(|known| known.face == *face).unwrap_or(self.0.len());
        if index == self.0.len() {
            self.0.push(FaceBoxes { face: face.clone(), by_glyph: HashMap::new() });
        }
        &mut self.0[index].by_glyph
    }
}

fn glyph_box(face: &Face, glyph: u16) -> Option<Rect> {
    let outline = face.outline(glyph);
    (!outline.is_empty()).then(|| outline.bounding_box())
}
