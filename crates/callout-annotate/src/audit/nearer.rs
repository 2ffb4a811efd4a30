//! Notes and labels that would be read as the label of another mark.

use std::collections::BTreeMap;

use callout_scene::{Node, Shape, Styles};
use kurbo::Rect;
use rstar::RTree;

use super::{
    far::{LooseText, WIDEST_GAP},
    geometry::{Use, box_of, distance_to, gap, is_sound, point_gap, segment_gap, segments},
    leaf::SeenLeaf,
};
use crate::{
    boxed::{Boxed, boxed, envelope},
    report::{Entry, Fault, FaultKind, Report, rect_of},
};

/// Another mark must be nearer by this many pixels, and by this share of the gap, before the eye prefers it.
const LEAST_LEAD: f64 = 2.5;
const LEAST_LEAD_SHARE: f64 = 0.4;
/// A text this near its own glyph is read with that.
const AT_GLYPH: f64 = 5.0;
/// A line that passes this near the middle of a target is the target's own.
const ON_LINE: f64 = 1.5;
/// A line is the target as a whole if their boxes differ by less than this, which leaves room for points on the line.
const SAME_BOX: f64 = 8.0;

/// A label is taken only for that of a mark like its own: a bar's value is not mistaken for that of a line across it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    Bar,
    Point,
    Line,
}

/// What has been found around one text.
struct Contest<'a> {
    text: LooseText<'a>,
    /// For each form that the target has, the gap to it.
    own: BTreeMap<Form, f64>,
    /// For each form, the gap to the nearest other mark.
    rivals: BTreeMap<Form, f64>,
    /// The gap to the line that is the target as a whole, if there is one. The target's box then says little.
    own_series: Option<f64>,
}

impl Contest<'_> {
    fn note(&mut self, form: Form, is_own: bool, gap: f64) {
        let gaps = if is_own { &mut self.own } else { &mut self.rivals };
        let least = gaps.entry(form).or_insert(gap);
        *least = least.min(gap);
    }

    fn fault(&self) -> Option<Fault> {
        let own = self.own_series.unwrap_or_else(|| self.own.values().copied().fold(self.text.gap, f64::min));
        let rival = match self.own_series {
            Some(_) => *self.rivals.get(&Form::Line)?,
            None => self.own.keys().filter_map(|form| self.rivals.get(form)).copied().reduce(f64::min)?,
        };
        let predicate = format!("is {rival:.0} px from another mark and {own:.0} px from its own, with no line to it");
        let is_misread = own - rival > LEAST_LEAD.max(LEAST_LEAD_SHARE * own);
        is_misread.then(|| self.text.fault(FaultKind::NearerAnotherMark, &predicate))
    }
}

pub fn faults(leaves: &[SeenLeaf], report: &Report) -> Vec<Fault> {
    // The text of an enclosure, an indicator or an inset belongs to that shape, whichever marks are near.
    let of_marks = report.annotations.iter().filter(|entry| {
        !entry.rows.is_empty() && entry.enclosure.is_none() && entry.indicator.is_none() && entry.inset_box.is_none()
    });
    let is_at_glyph = |entry: &Entry| {
        let boxes = entry.text_box.zip(entry.glyph_box);
        boxes.is_some_and(|(text, glyph)| gap(rect_of(text), rect_of(glyph)) <= AT_GLYPH)
    };
    let of_marks = of_marks.filter(|entry| !is_at_glyph(entry));
    let is_in_doubt = |text: &LooseText| text.gap <= WIDEST_GAP && (text.gap > LEAST_LEAD || may_be_series(text));
    let labels = report.labels.iter().filter_map(LooseText::of_label);
    let texts = of_marks.filter_map(LooseText::of).chain(labels).filter(is_in_doubt);
    let mut search = Search::new(texts);
    if search.contests.is_empty() {
        return Vec::new();
    }
    for leaf in leaves.iter().filter(|leaf| leaf.owner.is_mark()) {
        match leaf.node {
            Node::Rects(rects) => {
                let items = (0..rects.len()).filter(|item| is_painted(&rects.styles, *item));
                items.for_each(|item| search.item(leaf, Form::Bar, rects.rect(item)));
            }
            Node::Symbols(symbols) => {
                let items = (0..symbols.len()).filter(|item| is_painted(&symbols.styles, *item));
                items.for_each(|item| search.item(leaf, Form::Point, symbols.rect(item)));
            }
            Node::Shape(shape) if shape.style.fill.is_none() && shape.style.stroke_margin() > 0.0 => {
                search.line(leaf, shape);
            }
            _ => {}
        }
    }
    search.contests.iter().filter_map(Contest::fault).collect()
}

fn may_be_series(text: &LooseText) -> bool {
    text.is_of_many && text.target.size().max_side() > WIDEST_GAP
}

fn is_painted(styles: &Styles, item: usize) -> bool {
    *styles.opacity.get(item) > 0.0
}

struct Search<'a> {
    contests: Vec<Contest<'a>>,
    /// For each contest, areas that touch its own mark and every mark that is as near as that.
    tree: RTree<Boxed<usize>>,
}

impl<'a> Search<'a> {
    fn new(texts: impl Iterator<Item = LooseText<'a>>) -> Self {
        let mut contests = Vec::new();
        let mut areas = Vec::new();
        for (index, text) in texts.enumerate() {
            let mut add = |area: Rect| areas.push(boxed(area.inflate(ON_LINE, ON_LINE), index));
            if may_be_series(&text) {
                add(text.bounds.inflate(WIDEST_GAP, WIDEST_GAP));
                // However far off its own line is, it comes to the left edge of its box.
                add(Rect { x1: text.target.x0 + SAME_BOX, ..text.target });
            } else {
                add(text.bounds.inflate(text.gap, text.gap).union_pt(text.target.center()));
            }
            contests.push(Contest { text, own: BTreeMap::new(), rivals: BTreeMap::new(), own_series: None });
        }
        let tree = RTree::bulk_load(areas);
        Self { contests, tree }
    }

    /// Enters a bar or a symbol, by its box in the leaf's coordinates.
    fn item(&mut self, leaf: &SeenLeaf, form: Form, rect: Rect) {
        let bounds = leaf.transform.transform_rect_bbox(rect);
        if !is_sound(rect) || !leaf.shows(bounds) {
            return;
        }
        for near in self.tree.locate_in_envelope_intersecting(envelope(bounds)) {
            let contest = &mut self.contests[near.data];
            let text = &contest.text;
            let is_own = point_gap(text.target, bounds.center()) < 0.5;
            let distance = match form {
                _ if is_own => text.gap,
                Form::Bar if stands_in_line(text, bounds) => continue,
                Form::Point => (point_gap(text.bounds, bounds.center()) - bounds.size().min_side() / 2.0).max(0.0),
                _ => gap(text.bounds, bounds),
            };
            contest.note(form, is_own, distance);
        }
    }

    /// Enters a line or a rule. All of a line is the target's own if any of it is.
    fn line(&mut self, leaf: &SeenLeaf, shape: &Shape) {
        struct Pass {
            gap: f64,
            is_own: bool,
        }
        let mut passes: BTreeMap<usize, Pass> = BTreeMap::new();
        for segment in segments(&shape.path, leaf.transform, Use::Stroke) {
            for near in self.tree.locate_in_envelope_intersecting(envelope(box_of(segment))) {
                let text = &self.contests[near.data].text;
                let pass = passes.entry(near.data).or_insert(Pass { gap: f64::INFINITY, is_own: false });
                pass.gap = pass.gap.min(segment_gap(text.bounds, segment));
                pass.is_own |= distance_to(segment, text.target.center()) < ON_LINE;
            }
        }
        let bounds = leaf.transform.transform_rect_bbox(shape.path.control_box());
        let reach = bounds.inflate(SAME_BOX, SAME_BOX);
        for (index, pass) in passes {
            let contest = &mut self.contests[index];
            let target = contest.text.target;
            let is_same_box = reach.contains_rect(target) && target.inflate(SAME_BOX, SAME_BOX).contains_rect(bounds);
            if is_same_box && may_be_series(&contest.text) {
                contest.own_series = Some(contest.own_series.map_or(pass.gap, |known| known.min(pass.gap)));
            } else {
                contest.note(Form::Line, pass.is_own, pass.gap);
            }
        }
    }
}

/// Whether a text is in its own bar's column or row, and `other` is not. A tall neighbor then does not claim it.
fn stands_in_line(text: &LooseText, other: Rect) -> bool {
    let middle = text.bounds.center();
    let in_column = |bar: Rect| (bar.x0..=bar.x1).contains(&middle.x);
    let in_row = |bar: Rect| (bar.y0..=bar.y1).contains(&middle.y);
    (in_column(text.target) && !in_column(other)) || (in_row(text.target) && !in_row(other))
}
