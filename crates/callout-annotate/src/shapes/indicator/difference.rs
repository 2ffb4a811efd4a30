//! A difference: level lines from two marks, and an arrow from the first one's level to the second's.

use callout_layout::{MarkKind, Side};
use kurbo::{Point, Rect, Size, Vec2};

use super::{Drawing, Indicating};
use crate::{
    figure::{self, Figure, beyond},
    select::{Lookup, Spot},
    shapes::{Board, Drawn, Kind, Look, SIDES, Subject, overhang, stroked},
};

/// The space between the arrow and what it stands beside.
const CLEARANCE: f64 = 12.0;
const LEAST_CLEARANCE: f64 = 6.0;
/// How far from its marks the arrow looks for room, before it goes to the margin.
const FURTHEST: f64 = 90.0;
/// Two lines must be this far apart for an arrow between them, which stops this short of each.
const SHORTEST_BETWEEN: f64 = 20.0;
const POINT_AIR: f64 = 4.0;

#[derive(Clone, Copy)]
pub(super) struct Difference {
    /// Where each level line leaves its mark.
    starts: [Point; 2],
    pub arrow: [Point; 2],
    /// The side of its marks on which the arrow stands.
    side: Side,
    /// Where its text stands, if not beside the arrow: past a point, on one side.
    text_at: Option<(Point, Side)>,
}

impl Indicating<'_> {
    pub(super) fn difference(&self) -> Lookup<Drawing> {
        let [first, .., last] = self.spots else { return Err("a difference needs two marks or stacks".into()) };
        if first.rim(self.stage()).is_some() {
            return Err("a difference needs marks on a value axis".into());
        }
        let is_level = first.span().map_or(!first.runs_along_x(self.stage()), |span| !span.on_x);
        let [ahead, behind] = if is_level { [Side::Right, Side::Left] } else { [Side::Top, Side::Bottom] };
        if let Some(difference) = self.between_lines([first, last]) {
            return Ok(Drawing::Difference(difference));
        }
        let both = first.figure.bounds().union(last.figure.bounds());
        let at = |side: Side, edge: Rect, distance: f64| {
            // A point at a mark's level, in line with `other`.
            let level = |anchor: Point, other: Point| if is_level { (other.x, anchor.y) } else { (anchor.x, other.y) };
            let starts = [first, last].map(|spot| level(spot.anchor, beyond(spot.figure.bounds(), side, 1.0)).into());
            let arrow = [first, last].map(|spot| level(spot.anchor, beyond(edge, side, distance)).into());
            Difference { starts, arrow, side, text_at: None }
        };
        let plot = self.plot();
        let has_room = |difference: &Difference| {
            let boxes = difference.boxes(self.text_size);
            boxes.iter().all(|rect| plot.contains_rect(*rect) && self.board.is_clear_of_ink(*rect, 0.0))
                && !self.board.has_label_at(boxes[1].inflate(8.0, 1.0))
        };
        let distances = (0..(FURTHEST / 3.0) as u32).map(|step| CLEARANCE + 3.0 * f64::from(step));
        let near = distances.flat_map(|distance| [ahead, behind].map(|side| at(side, both, distance)));
        let in_gutter = in_gutter([first, last], ahead, |side| at(side, both, LEAST_CLEARANCE));
        let spare = |side: Side| self.spare_room(both, side);
        let [spare_ahead, spare_behind] = [ahead, behind].map(spare);
        let is_by_own = |difference: &Difference| {
            let distance = difference.side.of(overhang(difference.shaft(), both));
            distance < if difference.side == ahead { spare_ahead } else { spare_behind }
        };
        let (by_own, past_others): (Vec<_>, Vec<_>) = near.partition(is_by_own);
        let mut near = by_own.into_iter().chain(in_gutter).chain(past_others);
        let in_margin = || {
            let is_open = |difference: &Difference| {
                difference.boxes(self.text_size).iter().all(|rect| self.board.is_open(self.view, *rect))
            };
            let mut outside = (1..40).map(|step| at(ahead, plot.union(both), CLEARANCE * f64::from(step) / 2.0 + 4.0));
            outside.find(is_open).unwrap_or(at(ahead, plot, CLEARANCE))
        };
        Ok(Drawing::Difference(near.find(has_room).unwrap_or_else(in_margin)))
    }

    /// Straight from one line to another, if both points are at one place of the axis. Anywhere else the arrow would seem
    /// to measure the lines there.
    fn between_lines(&self, [first, last]: [&Spot; 2]) -> Option<Difference> {
        let stage = self.stage();
        let is_on_line = |spot: &Spot| {
            let vertex =
                spot.item().and_then(|of| if stage.is_path(of.mark) { Some(of) } else { stage.vertex_under(of) });
            vertex.is_some_and(|of| stage.mark(of).runs_across())
        };
        let way = last.anchor - first.anchor;
        if !(is_on_line(first) && is_on_line(last)) || way.x.abs() > 0.5 || way.y.abs() < SHORTEST_BETWEEN {
            return None;
        }
        let air = figure::unit(way) * POINT_AIR;
        let arrow = [first.anchor + air, last.anchor - air];
        let on = |side: Side| Difference { starts: arrow, arrow, side, text_at: None };
        let both = Rect::from_points(first.anchor, last.anchor);
        let past = |side: Side| Difference { text_at: Some((beyond(both, side, POINT_AIR), side)), ..on(Side::Right) };
        let has_room = |difference: &Difference| {
            let [_, text] = difference.boxes(self.text_size);
            let pushes_axis = SIDES.into_iter().any(|side| self.board.pushes_axis(self.view, side, text));
            !pushes_axis && self.board.is_open(self.view, text)
        };
        let places = [on(Side::Right), on(Side::Left), past(Side::Top), past(Side::Bottom)];
        // A text that fits at none of them is left to the free search.
        Some(places.into_iter().find(has_room).unwrap_or(places[0]))
    }

    /// How far it is from `marks` to the next bar on one side.
    fn spare_room(&self, marks: Rect, side: Side) -> f64 {
        let stage = self.stage();
        let bars = self.scope.marks_in(self.view).iter().filter(|mark| stage.chart.marks[**mark].kind == MarkKind::Bar);
        let gaps = bars.flat_map(|mark| stage.items(*mark)).map(|(_, item)| {
            (beyond(item.bounds, side.opposite(), 0.0) - beyond(marks, side, 0.0)).dot(side.direction())
        });
        gaps.filter(|gap| *gap > -1.0).fold(f64::INFINITY, f64::min)
    }
}

/// The places for the difference of two bars of one group. Between the groups there is room for the arrow alone, so its
/// text goes over the shorter bar. `ahead` is a side across the bars, and `beside` gives the arrow on such a side.
fn in_gutter([first, last]: [&Spot; 2], ahead: Side, beside: impl Fn(Side) -> Difference) -> Vec<Difference> {
    let rising = if ahead.is_horizontal() { Side::Right } else { Side::Top };
    let shorter = if (last.anchor - first.anchor).dot(rising.direction()) > 0.0 { first } else { last };
    let both = first.figure.bounds().union(last.figure.bounds());
    let breadth = |rect: Rect| figure::depth(rect.size(), ahead);
    if breadth(both) >= 2.5 * breadth(shorter.figure.bounds()) {
        return Vec::new();
    }
    let aside = (shorter.anchor - both.center()).dot(ahead.direction());
    let arrow = beside(if aside > 0.0 { ahead } else { ahead.opposite() });
    let over = |lift: f64| beyond(both, rising, lift) + ahead.direction() * aside;
    [0.0, 6.0, 12.0, 18.0].map(|lift| Difference { text_at: Some((over(lift), rising)), ..arrow }).to_vec()
}

impl Difference {
    pub fn moved(self, shift: Vec2) -> Self {
        let text_at = self.text_at.map(|(point, side)| (point + shift, side));
        Self { arrow: self.arrow.map(|end| end + shift), text_at, ..self }
    }

    fn shaft(&self) -> Rect {
        Rect::from_points(self.arrow[0], self.arrow[1])
    }

    /// The room that the arrow takes, and that of its text.
    fn boxes(&self, text: Size) -> [Rect; 2] {
        let shaft =
            if self.side.is_horizontal() { self.shaft().inflate(0.0, 4.5) } else { self.shaft().inflate(4.5, 0.0) };
        let (point, side) = self.text_place();
        [shaft, figure::box_past(Rect::from_points(point, point), side, text, 4.0)]
    }

    /// Draws the level lines, which break off for any text in their way.
    pub fn paint_levels(&self, board: &mut Board, look: &Look, view: usize, drawn: &mut Drawn) {
        let stroke = look.stroke(board.theme.tone(0.7), 1.0, &[3.0, 2.0]);
        let stroke = callout_scene::Stroke { width: stroke.width.min(1.0), ..stroke };
        for (start, end) in self.starts.into_iter().zip(self.arrow).filter(|(start, end)| start != end) {
            let end = end + self.side.direction() * 4.0;
            let points: Vec<Point> = figure::samples(&[start, end], 2.0).chain([end]).collect();
            let is_on_text = |point: &Point| !board.is_clear_of_text(Rect::from_center_size(*point, (5.0, 1.0)), 0.0);
            let stretches: Vec<_> = points.split(is_on_text).filter(|stretch| stretch.len() > 1).collect();
            for stretch in stretches {
                let ends = [stretch[0], stretch[stretch.len() - 1]];
                board.occupy_line(ends[0], ends[1], stroke.width);
                drawn.nodes.push(stroked(figure::polyline(&ends), stroke.clone(), look.opacity()));
            }
        }
        board.claim(view, self.shaft(), false);
    }

    /// By default the middle of the arrow, with room for its head.
    fn text_place(&self) -> (Point, Side) {
        self.text_at.unwrap_or((beyond(self.shaft(), self.side, 2.0), self.side))
    }

    pub fn subject(&self) -> Subject {
        let (point, side) = self.text_place();
        Subject::new(Figure::Point(point), Kind::Tip(side))
    }
}
