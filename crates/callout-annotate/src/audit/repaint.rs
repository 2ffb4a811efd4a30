//! Paints the picture again, but only at the probes of its texts.
//!
//! The lines of text are in an R-tree, and each mark looks up those that it touches. So a million points cost a million
//! look-ups, and no memory.

use std::{collections::BTreeSet, ops::Range};

use callout_base::Color;
use callout_scene::{Node, Rects, Stroke, Style, Symbols};
use kurbo::{BezPath, Line, Point, Rect};
use rstar::RTree;

use super::{
    geometry::{TurnedBox, Use, box_of, clip, distance_to, holds, segments},
    leaf::{Owner, SeenLeaf, flat_color},
    overlap::LineOf,
    probe::{Probe, Strike},
    text::SeenText,
};
use crate::boxed::{Boxed, boxed, envelope};

/// A stroke that is wider than this is a ground for text, as a bar is.
const WIDEST_LINE: f64 = 6.0;
/// A rect that is no thicker than this is a line, as a tick is.
const THICKEST_TICK: f64 = 2.5;
/// A symbol that is wider than this is a ground for text, as a bubble is.
const WIDEST_POINT: f64 = 11.0;
/// How far a line may graze the box of a text, whose edges only the tallest letters reach.
const GRAZE: f64 = 1.5;

/// The probes of each text, once everything is painted. A text with none of its `lines` given has no probes.
pub fn probe(leaves: &[SeenLeaf], texts: &[SeenText], lines: &[LineOf], paper: Color) -> Vec<Vec<Probe>> {
    let mut canvas = Canvas::new(texts, lines, paper);
    let mut unwritten = 0;
    for (order, leaf) in leaves.iter().enumerate() {
        while let Some(line) = lines.get(unwritten).filter(|line| texts[line.text].order == order) {
            let own = canvas.lines[unwritten].probes.clone();
            canvas.probes[own].iter_mut().for_each(|probe| probe.write(&texts[line.text]));
            unwritten += 1;
        }
        canvas.paint(leaf);
    }
    let mut of_text = vec![Vec::new(); texts.len()];
    for (line, probed) in lines.iter().zip(canvas.lines) {
        of_text[line.text].extend_from_slice(&canvas.probes[probed.probes]);
    }
    of_text
}

struct Canvas {
    probes: Vec<Probe>,
    lines: Vec<ProbedLine>,
    /// The indices of the lines.
    tree: RTree<Boxed<usize>>,
}

struct ProbedLine {
    /// The part of its box in which a line is sure to cross letters.
    core: TurnedBox,
    probes: Range<usize>,
}

impl ProbedLine {
    /// Leaves a strike on the probe that is nearest to `point`.
    fn strike(&self, probes: &mut [Probe], point: Point, strike: Strike) {
        let distance = |probe: &Probe| probe.point.distance_squared(point);
        if let Some(nearest) = probes[self.probes.clone()].iter_mut().min_by(|a, b| distance(a).total_cmp(&distance(b)))
        {
            nearest.strike(strike);
        }
    }
}

impl Canvas {
    fn new(texts: &[SeenText], lines: &[LineOf], paper: Color) -> Self {
        let mut probes = Vec::new();
        let mut probed = Vec::new();
        for line in lines {
            let first = probes.len();
            probes.extend(Probe::spread(line.ink, texts[line.text].size, paper));
            probed.push(ProbedLine { core: line.ink.grown(-GRAZE, -GRAZE), probes: first..probes.len() });
        }
        let boxes = lines.iter().enumerate().map(|(index, line)| boxed(line.ink.bounds(), index));
        Self { probes, lines: probed, tree: RTree::bulk_load(boxes.collect()) }
    }

    fn paint(&mut self, leaf: &SeenLeaf) {
        match leaf.node {
            Node::Shape(shape) => self.shape(leaf, &shape.path, &shape.style),
            Node::Rects(rects) => (0..rects.len()).for_each(|item| self.rect(leaf, rects, item)),
            Node::Symbols(symbols) => (0..symbols.len()).for_each(|item| self.symbol(leaf, symbols, item)),
            Node::Image(image) if image.opacity > 0.0 => {
                for probe in self.probes_in(leaf, leaf.transform.transform_rect_bbox(image.rect)) {
                    self.probes[probe].fill(None);
                }
            }
            Node::Image(_) | Node::Text(_) | Node::Group(_) => {}
        }
    }

    fn rect(&mut self, leaf: &SeenLeaf, rects: &Rects, item: usize) {
        if !self.is_near_text(leaf, rects.item_bounds(item)) {
            return;
        }
        let rect = rects.rect(item);
        let style = rects.styles.get(item);
        let thickness = rect.size().min_side();
        let Some(fill) = style.fill.clone().filter(|_| thickness <= THICKEST_TICK) else {
            return self.shape(leaf, &rects.path(item), &style);
        };
        let spine = rect.inflate(-thickness / 2.0, -thickness / 2.0);
        let spine = leaf.transform * Line::new((spine.x0, spine.y0), (spine.x1, spine.y1));
        let stroke = Stroke { opacity: style.fill_opacity, ..Stroke::new(fill, thickness) };
        self.stroke(leaf, &[spine], &stroke, style.opacity);
    }

    fn symbol(&mut self, leaf: &SeenLeaf, symbols: &Symbols, item: usize) {
        let width = f64::from(*symbols.size.get(item)).sqrt();
        let center = symbols.center(item);
        // No built-in shape reaches further from its center than this, however it is turned.
        let reach = 0.75 * width + symbols.styles.stroke_margin(item);
        if !self.is_near_text(leaf, Rect::from_center_size(center, (2.0 * reach, 2.0 * reach))) {
            return;
        }
        let style = symbols.styles.get(item);
        if width * leaf.scale() > WIDEST_POINT {
            return self.shape(leaf, &symbols.path(item), &style);
        }
        let opacity = leaf.opacity * style.opacity;
        let fill = style.fill.and_then(|paint| flat_color(&paint, opacity * style.fill_opacity));
        let stroke = style.stroke.and_then(|stroke| flat_color(&stroke.paint, opacity * stroke.opacity));
        let Some(color) = fill.filter(|fill| fill.a > 0).or(stroke).filter(|_| width > 0.0) else { return };
        let center = leaf.transform * center;
        let radius = width * leaf.scale() / 2.0;
        let bounds = Rect::from_center_size(center, (2.0 * radius, 2.0 * radius));
        for near in self.tree.locate_in_envelope_intersecting(envelope(bounds)) {
            let line = &self.lines[near.data];
            if line.core.distance(center) < radius {
                line.strike(&mut self.probes, center, Strike { owner: leaf.owner, is_point: true, color });
            }
        }
    }

    fn shape(&mut self, leaf: &SeenLeaf, path: &BezPath, style: &Style) {
        let margin = style.stroke_margin();
        if !self.is_near_text(leaf, path.control_box().inflate(margin, margin)) {
            return;
        }
        let opacity = leaf.opacity * style.opacity * style.fill_opacity;
        if let Some(paint) = style.fill.as_ref().filter(|_| opacity > 0.0) {
            let near = self.probes_in(leaf, leaf.transform.transform_rect_bbox(path.control_box()));
            let points: Vec<Point> = near.iter().map(|probe| self.probes[*probe].point).collect();
            let held = holds(&segments(path, leaf.transform, Use::Fill), &points);
            for (probe, _) in near.into_iter().zip(held).filter(|(_, is_held)| *is_held) {
                self.probes[probe].fill(flat_color(paint, opacity));
            }
        }
        if let Some(stroke) = style.stroke.as_ref().filter(|_| leaf.owner != Owner::Grid) {
            self.stroke(leaf, &segments(path, leaf.transform, Use::Stroke), stroke, style.opacity);
        }
    }

    fn stroke(&mut self, leaf: &SeenLeaf, segments: &[Line], stroke: &Stroke, opacity: f32) {
        let width = stroke.width * leaf.scale();
        let color = flat_color(&stroke.paint, leaf.opacity * opacity * stroke.opacity);
        if width > WIDEST_LINE {
            return self.band(leaf, segments, width, color);
        }
        // A hairline covers only a part of each pixel.
        let Some(color) = color.filter(|_| width > 0.0).map(|color| color.faded(width.min(1.0))) else { return };
        let strike = Strike { owner: leaf.owner, is_point: false, color };
        for &segment in segments {
            let Some(segment) = leaf.clip.map_or(Some(segment), |frame| clip(segment, frame)) else { continue };
            for near in self.tree.locate_in_envelope_intersecting(envelope(box_of(segment).inflate(width, width))) {
                let line = &self.lines[near.data];
                if let Some(point) = line.core.grown(width / 2.0, width / 2.0).crossing(segment) {
                    line.strike(&mut self.probes, point, strike);
                }
            }
        }
    }

    /// Paints a wide stroke as a fill.
    fn band(&mut self, leaf: &SeenLeaf, segments: &[Line], width: f64, color: Option<Color>) {
        let mut covered = BTreeSet::new();
        for &segment in segments {
            let near = self.probes_in(leaf, box_of(segment).inflate(width / 2.0, width / 2.0));
            covered.extend(near.into_iter().filter(|at| distance_to(segment, self.probes[*at].point) < width / 2.0));
        }
        covered.into_iter().for_each(|probe| self.probes[probe].fill(color));
    }

    /// Whether a box in the leaf's own coordinates shows, and touches any text.
    fn is_near_text(&self, leaf: &SeenLeaf, rect: Rect) -> bool {
        let bounds = leaf.transform.transform_rect_bbox(rect);
        rect.is_finite() && leaf.shows(bounds) && self.lines_in(bounds).next().is_some()
    }

    /// The indices of the probes that are within a box of the image, and within the leaf's clip.
    fn probes_in(&self, leaf: &SeenLeaf, rect: Rect) -> Vec<usize> {
        let rect = leaf.clip.map_or(rect, |frame| frame.intersect(rect));
        let near = self.lines_in(rect).flat_map(|line| line.probes.clone());
        near.filter(|probe| rect.contains(self.probes[*probe].point)).collect()
    }

    fn lines_in(&self, rect: Rect) -> impl Iterator<Item = &ProbedLine> {
        self.tree.locate_in_envelope_intersecting(envelope(rect)).map(|near| &self.lines[near.data])
    }
}
