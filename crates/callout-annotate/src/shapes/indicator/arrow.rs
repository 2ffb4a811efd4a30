//! Arrows: from one mark to another, across a range, or pointing at one spot.

use callout_layout::{MarkKind, Side};
use kurbo::{Point, Rect, Size, Vec2};

use super::{Drawing, Indicating};
use crate::{
    figure::{self, unit},
    select::{Span, Spot},
    shapes::{Board, Kind},
};

/// The length of an arrow that points at one spot.
const POINTER_LENGTH: f64 = 30.0;
/// How far a lifted line runs from its marks.
const CLEARANCE: f64 = 8.0;

/// A way to come at a spot.
#[derive(Clone, Copy)]
struct Approach {
    point: Point,
    /// From the spot outward.
    way: Vec2,
}

impl Indicating<'_> {
    /// From the first spot to the last, or a pointer at the only one.
    pub(super) fn arrow(&self) -> Drawing {
        let [first, .., last] = self.spots else { return self.pointer(&self.spots[0]) };
        // An arrow between two neighbors would hide their line.
        let on_path = first.item().zip(last.item()).filter(|(first, _)| self.stage().is_path(first.mark));
        let are_neighbors = on_path.is_some_and(|(a, b)| a.mark == b.mark && a.item.abs_diff(b.item) == 1);
        if self.spots.len() > 2 || self.bar_side(first).is_some() || are_neighbors {
            return self.lifted(first.anchor, last.anchor);
        }
        let air = unit(last.anchor - first.anchor) * 3.0;
        let from = first.figure.nearest_edge(last.anchor) + air;
        let to = last.figure.nearest_edge(first.anchor) - air;
        Drawing::Line { from, to, kind: Kind::Slope }
    }

    /// The side at which a spot ends, if it is a bar.
    pub(super) fn bar_side(&self, spot: &Spot) -> Option<Side> {
        let of = spot.item()?;
        let mark = self.stage().mark(of);
        mark.growth(self.stage().row(of)).filter(|_| mark.grows && mark.kind != MarkKind::Area)
    }

    /// An arrow over a range, on the first line across the plot that has room for it and its label.
    pub(super) fn range_arrow(&self, span: Span) -> Drawing {
        let plot = self.plot();
        let at = |level: f64| match span.on_x {
            true => [Point::new(span.from, plot.y0 + level), Point::new(span.to, plot.y0 + level)],
            false => [Point::new(plot.x1 - level, span.from), Point::new(plot.x1 - level, span.to)],
        };
        let depth = if span.on_x { plot.height() } else { plot.width() };
        let levels = (0..12).map(|step| 24.0 + (depth - 36.0).max(0.0) * f64::from(step) / 11.0);
        let clutter =
            |level: &f64| [0.0, 8.0, 16.0].map(|rise| self.board.crossings(&at(level - rise))).iter().sum::<usize>();
        let [from, to] = at(levels.min_by_key(clutter).unwrap_or(24.0));
        Drawing::Line { from, to, kind: Kind::Slope }
    }

    /// A short arrow that points at one spot from its clearest side.
    fn pointer(&self, spot: &Spot) -> Drawing {
        let plot = self.plot();
        let approaches: Vec<Approach> = if let Some(span) = spot.span() {
            // Square to the axis, or it would not tell which value it means: at the axis, or else from across the plot.
            let reach = plot.center() - spot.anchor;
            let across = 2.0 * if span.on_x { Vec2::new(0.0, reach.y) } else { Vec2::new(reach.x, 0.0) };
            [spot.anchor, spot.anchor + across].map(|point| Approach { point, way: unit(across) }).to_vec()
        } else if let Some(rim) = spot.rim(self.stage()) {
            let point = rim.points[rim.points.len() / 2];
            vec![Approach { point, way: unit(point - rim.center) }]
        } else {
            let ways = [(0.0, -1.0), (-1.0, -0.6), (1.0, -0.6), (0.0, 1.0), (1.0, 0.6), (-1.0, 0.6)];
            let approach = |way| Approach { point: spot.figure.nearest_edge(spot.anchor + way), way };
            ways.map(|way| unit(way.into())).map(approach).to_vec()
        };
        let clutter = |approach: &Approach| {
            let tip = approach.point + approach.way * 4.0;
            let leaves_plot = !plot.contains(tip + approach.way * (POINTER_LENGTH + 12.0));
            self.board.crossings(&[tip, tip + approach.way * (POINTER_LENGTH + 20.0)]) + usize::from(leaves_plot)
        };
        let from_above = Approach { point: spot.anchor, way: Side::Top.direction() };
        let Approach { point, way } = approaches.into_iter().min_by_key(clutter).unwrap_or(from_above);
        let kind = Kind::Tip(figure::side_towards(way));
        Drawing::Line { from: point + way * (4.0 + POINTER_LENGTH), to: point + way * 4.0, kind }
    }

    /// A line moved aside until it runs clear of its marks: along the value axis for bars, and else at a right angle.
    pub(super) fn lifted(&self, from: Point, to: Point) -> Drawing {
        let bar_side = self.bar_side(&self.spots[0]);
        // No side is clear of bars that go both ways.
        if self.spots.iter().any(|spot| self.bar_side(spot) != bar_side) {
            return Drawing::Line { from, to, kind: Kind::Slope };
        }
        let usual = if self.spots[0].runs_along_x(self.stage()) { Side::Right } else { Side::Top };
        let up = bar_side.unwrap_or(usual).direction();
        let way = unit(to - from);
        let square = figure::leftward(way) * figure::leftward(way).dot(up).signum();
        let lift = if bar_side.is_some() && up.cross(way).abs() > 0.2 { up } else { square };
        let slant = lift.cross(way);
        let corners = self.spots.iter().flat_map(|spot| figure::corners(spot.figure.bounds()));
        let height = corners.map(|corner| (corner - from).cross(way) / slant).fold(0.0, f64::max);
        let shift = lift * (height + CLEARANCE / slant.abs());

        // Other bars, and the labels of bars, may stand in the way too.
        let mut samples: Vec<Point> = figure::samples(&[from, to], 4.0).collect();
        let is_clear = |shift: &Vec2| {
            let is_blocked =
                |at: &Point| !self.board.is_clear_of_ink(Rect::from_center_size(*at + *shift, (8.0, 8.0)), 0.0);
            let Some(blocked) = samples.iter().position(is_blocked) else { return true };
            // What is in the way at one height is likely to be at the next, so it is tried first.
            samples.rotate_left(blocked);
            false
        };
        let steps = if bar_side.is_some() { 200 } else { 0 };
        let shift = (0..steps).map(|step| shift + lift * (2.0 * f64::from(step))).find(is_clear).unwrap_or(shift);
        Drawing::Line { from: from + shift, to: to + shift, kind: Kind::Slope }
    }
}

/// Lengthens the value axis if an arrow that was lifted over a mark would leave the plot with its text.
pub(super) fn make_room(board: &mut Board, mark: usize, [from, to]: [Point; 2], text: Size) {
    let Some(side) = board.stage.chart.marks[mark].measure().and_then(|measure| measure.rising_side()) else { return };
    let line = Rect::from_points(from, to);
    let plot = board.stage.plot(board.stage.chart.marks[mark].view);
    let middle = from.midpoint(to) + side.direction() * (text.height + 8.0);
    if !plot.contains_rect(line.union_pt(middle).inset(-1.0)) {
        board.lengthen_axis(
            mark,
            side,
            figure::beyond(line, side, -CLEARANCE),
            line.inflate(3.0, 3.0).union_pt(middle),
        );
    }
}
