//! The edge of a rectangle on the plane.

use geo::{Coord, Rect};

use super::{Cut, Edge, Remains};
use crate::figure::{bounds_of_runs, signed_area, winding_number};

/// Positions run clockwise on screen from the top left, 1 for each side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window(pub Rect);

impl Window {
    /// Whether it shows all of a polygon.
    pub fn holds(&self, rings: &[Vec<Coord>]) -> bool {
        bounds_of_runs(rings).is_some_and(|frame| self.shows(frame.min()) && self.shows(frame.max()))
    }

    /// The rings of what it shows of a polygon.
    pub fn polygon(&self, rings: &[Vec<Coord>]) -> Vec<Vec<Coord>> {
        if bounds_of_runs(rings).is_none() {
            return Vec::new();
        }
        let remains = Remains::of(self, rings);
        let is_cut = remains.is_cut();
        let whole = remains.whole.len();
        let contains = |point| rings.iter().map(|ring| winding_number(ring, point)).sum::<i32>() != 0;
        let mut shown = remains.join(self, contains);
        // The window's own ring runs as the polygon's do, which a reflection has turned round.
        if !is_cut && shown.len() > whole && rings.iter().map(|ring| signed_area(ring)).sum::<f64>() < 0.0 {
            shown[whole].reverse();
        }
        shown
    }

    fn pressed(&self, point: Coord) -> Coord {
        let low = self.0.min();
        let high = self.0.max();
        Coord { x: point.x.max(low.x).min(high.x), y: point.y.max(low.y).min(high.y) }
    }
}

impl Edge for Window {
    type Point = Coord;

    const LENGTH: f64 = 4.0;

    #[inline]
    fn shows(&self, point: Coord) -> bool {
        self.pressed(point) == point
    }

    /// By the method of Liang and Barsky.
    fn cut(&self, from: Coord, to: Coord) -> Cut<Coord> {
        let ends = (self.shows(from), self.shows(to));
        if ends == (true, true) {
            return Cut::Kept;
        }
        let step = to - from;
        let low = self.0.min() - from;
        let high = self.0.max() - from;
        let mut enter = 0.0_f64;
        let mut leave = 1.0_f64;
        for [step, low, high] in [[step.x, low.x, high.x], [step.y, low.y, high.y]] {
            if step != 0.0 {
                enter = enter.max((low / step).min(high / step));
                leave = leave.min((low / step).max(high / step));
            } else if low > 0.0 || high < 0.0 {
                return Cut::Lost;
            }
        }
        let at = |share: f64| self.pressed(from + step * share);
        match ends {
            (true, _) => Cut::Leaves(at(leave)),
            (_, true) => Cut::Enters(at(enter)),
            _ if enter < leave => Cut::Grazes(at(enter), at(leave)),
            _ => Cut::Lost,
        }
    }

    fn position(&self, point: Coord) -> f64 {
        let near = point - self.0.min();
        let far = self.0.max() - point;
        let width = self.0.width().max(f64::MIN_POSITIVE);
        let height = self.0.height().max(f64::MIN_POSITIVE);
        // The distance from each side, and the position if the point is on that side.
        let sides = [
            [near.y, near.x / width],
            [far.x, 1.0 + near.y / height],
            [far.y, 2.0 + far.x / width],
            [near.x, 3.0 + far.y / height],
        ];
        sides.into_iter().min_by(|a, b| a[0].total_cmp(&b[0])).map_or(0.0, |side| side[1])
    }

    fn point_at(&self, position: f64) -> Coord {
        let low = self.0.min();
        let high = self.0.max();
        let corners = [low, Coord { x: high.x, y: low.y }, high, Coord { x: low.x, y: high.y }];
        let side = position as usize;
        corners[side % 4] + (corners[(side + 1) % 4] - corners[side % 4]) * position.fract()
    }
}
