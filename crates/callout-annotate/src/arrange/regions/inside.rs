//! Labels within their regions: at the visual middle of the largest part, or as near to it as they fit.

use std::ops::Range;

use kurbo::{Point, Rect, Size};

use super::{box_at, middle};
use crate::{
    arrange::{Arranger, Body, Label, Placement},
    figure,
    shapes::{Board, Kind, spans},
};

/// The space between a label and its region's border, sideways. A box has that much above and below its letters.
const AIR: f64 = 1.5;
/// A region is scanned along at most this many level lines.
const MOST_LEVELS: f64 = 400.0;
/// Bounds the tries of a label in a region that is full of other marks.
const MOST_TRIES: usize = 60;

pub struct Fit {
    pub body: Body,
    pub center: Point,
}

/// The largest part of a region, as the stretches of some level lines that lie in it.
struct Interior {
    levels: Vec<f64>,
    spans: Vec<Vec<Range<f64>>>,
    middle: Point,
}

impl Interior {
    fn of(board: &Board, label: &Label) -> Option<Self> {
        let may_be_inside =
            label.subject.kind == Kind::Region && label.may_be_inside() && !label.preferences.is_connected;
        let part = board.stage.region(label.subject.item.filter(|_| may_be_inside)?)?.parts().next()?;
        let bounds = figure::bounds(&part[0]);
        let step = (bounds.height() / MOST_LEVELS).max(1.0);
        let middle = middle(board, label);
        let first = ((bounds.y0 - middle.y) / step).ceil() as i32;
        let last = ((bounds.y1 - middle.y) / step).floor() as i32;
        let levels: Vec<f64> = (first..=last).map(|index| middle.y + f64::from(index) * step).collect();
        Some(Self { spans: spans(&part, &levels), levels, middle })
    }

    /// The spans of the levels that a box of `height` about `y` covers; none if it sticks out above or below.
    fn rows(&self, y: f64, height: f64) -> Option<&[Vec<Range<f64>>]> {
        let top = y - height / 2.0;
        let bottom = y + height / 2.0;
        let is_within = *self.levels.first()? <= top + 0.5 && bottom - 0.5 <= *self.levels.last()?;
        let rows =
            self.levels.partition_point(|level| *level < top)..self.levels.partition_point(|level| *level <= bottom);
        is_within.then(|| &self.spans[rows])
    }

    /// The centers at which a box is wholly inside, the best first.
    fn centers(&self, size: Size) -> Vec<Point> {
        let mut scored = Vec::new();
        for &y in &self.levels {
            let Some([first, others @ ..]) = self.rows(y, size.height) else { continue };
            let shared = others.iter().fold(first.clone(), |shared, row| overlaps(&shared, row));
            for span in shared.into_iter().filter(|span| span.end - span.start >= size.width) {
                let slack = span.end - span.start - size.width;
                // Where it is tight, the same air on both sides looks better than a place nearer the middle.
                let air = (slack / 2.0).min(size.height / 2.0);
                let reach = size.width / 2.0 + air;
                let best = self.middle.x.min(span.end - reach).max(span.start + reach);
                let aside = [-1.0, 1.0].map(|way| best + way * size.width / 2.0);
                let fits = |x: &f64| (span.start + reach..=span.end - reach).contains(x);
                for x in [best].into_iter().chain(aside.into_iter().filter(fits)) {
                    let center = Point::new(x, y);
                    scored.push((figure::length(center - self.middle) - 1.5 * air, center));
                }
            }
        }
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        scored.into_iter().map(|(_, center)| center).collect()
    }

    /// The share of a box about the middle that is inside.
    fn share(&self, size: Size) -> f64 {
        let across = [self.middle.x - size.width / 2.0..self.middle.x + size.width / 2.0];
        let Some(rows) = self.rows(self.middle.y, size.height) else { return 0.0 };
        let inside: f64 = rows.iter().flat_map(|row| overlaps(row, &across)).map(|span| span.end - span.start).sum();
        inside / (rows.len() as f64 * size.width)
    }
}

fn overlaps(a: &[Range<f64>], b: &[Range<f64>]) -> Vec<Range<f64>> {
    let pairs = a.iter().flat_map(|a| b.iter().map(move |b| a.start.max(b.start)..a.end.min(b.end)));
    pairs.filter(|span| span.start < span.end).collect()
}

/// Sets the labels that fit their regions, and gives back the others.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, set: Vec<Label>) -> Vec<Label> {
    let mut rest = Vec::new();
    for mut label in set {
        let Some(Fit { body, center }) = fit(board, &label) else {
            rest.push(label);
            continue;
        };
        label.body = body;
        let placement = Placement::inside(board, &label, center, label.body.angle());
        arranger.settle(board, label, placement);
    }
    rest
}

/// The shapes that a label may take, the best first: as it is, in more lines, and a size or two smaller.
fn bodies(board: &Board, label: &Label) -> Vec<Body> {
    let wrapped = label.narrowed(board, 0.7 * label.body.size().width);
    let is_narrower = wrapped.size().width < label.body.size().width;
    let mut bodies: Vec<Body> = [label.body.clone()].into_iter().chain(is_narrower.then_some(wrapped)).collect();
    if label.preferences.is_one_of_many {
        let full_size = bodies.clone();
        for step in [1.0, 2.0] {
            bodies.extend(full_size.iter().filter_map(|body| body.shrunk(board, step)));
        }
    }
    bodies
}

/// The room that a body's letters take, with air beside them.
fn needed(body: &Body) -> Size {
    let size = body.turned_size(body.angle());
    Size::new(size.width + 2.0 * AIR, size.height)
}

fn fit(board: &Board, label: &Label) -> Option<Fit> {
    let bounds = label.subject.figure.bounds();
    // Most of a county map's regions are lower than a line of text.
    let interior = (bounds.height() >= 0.8 * label.body.size().height).then(|| Interior::of(board, label))??;
    let place = |body: Body| {
        let is_free = |center: &Point| {
            let rect = box_at(&body, *center);
            board.is_clear_of_ink(rect, 0.0) && label.preferences.steering.allows(board, label, rect)
        };
        let center = interior.centers(needed(&body)).into_iter().take(MOST_TRIES).find(is_free)?;
        Some(Fit { body, center })
    };
    // A shape that fits only far out in a panhandle gives way to one that fits the middle.
    let cost = |(rank, fit): &(usize, Fit)| figure::length(fit.center - interior.middle) + 10.0 * *rank as f64;
    let fits = bodies(board, label).into_iter().enumerate().filter_map(|(rank, body)| Some((rank, place(body)?)));
    fits.min_by(|a, b| cost(a).total_cmp(&cost(b))).map(|(_, fit)| fit)
}

/// A place in a tall region for a label that is turned to read upwards.
pub fn upright(board: &Board, label: &Label) -> Option<Fit> {
    let interior = Interior::of(board, label).filter(|_| label.body.angle() == 0.0)?;
    let place = |body: Body| {
        let size = body.size();
        let turned = Size::new(size.height, size.width + 2.0 * AIR);
        let is_free = |center: &Point| board.is_clear_of_ink(Rect::from_center_size(*center, turned), 0.0);
        let center = interior.centers(turned).into_iter().take(MOST_TRIES).find(is_free)?;
        Some(Fit { body, center })
    };
    [0.0, 1.0, 2.0].into_iter().filter_map(|step| label.body.shrunk(board, step)).find_map(place)
}

/// A place at the middle from which a label reaches a little over its region's border, if enough of it stays inside.
pub fn spill(board: &Board, label: &Label, least_share: f64) -> Option<Fit> {
    let interior = Interior::of(board, label)?;
    let share = |body: &Body| interior.share(body.turned_size(body.angle()));
    let is_free = |body: &Body| board.is_clear_of_ink(box_at(body, interior.middle).inflate(AIR, 0.0), 0.0);
    let fitting = bodies(board, label).into_iter().filter(|body| share(body) >= least_share && is_free(body));
    fitting.max_by(|a, b| share(a).total_cmp(&share(b))).map(|body| Fit { body, center: interior.middle })
}
