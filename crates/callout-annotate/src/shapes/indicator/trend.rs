//! The least-squares line through marks.

use kurbo::{Point, Rect};

use super::{Drawing, Indicating};
use crate::{select::Lookup, shapes::Kind, words::Fit};

impl Indicating<'_> {
    pub(super) fn trend(&self, is_arrowed: bool) -> Lookup<Drawing> {
        let [from, to] = self.fitted().ok_or("a trend needs at least two marks at different places")?;
        let is_over_bars = is_arrowed && self.bar_side(&self.spots[0]).is_some();
        Ok(if is_over_bars { self.lifted(from, to) } else { Drawing::Line { from, to, kind: Kind::Slope } })
    }

    /// The ends of the line through the spots as they are drawn, so that it is straight on a log scale too.
    fn fitted(&self) -> Option<[Point; 2]> {
        let is_turned = self.spots.first()?.runs_along_x(self.stage());
        let turn = |point: Point| if is_turned { Point::new(point.y, point.x) } else { point };
        let weighted =
            self.spots.iter().map(|spot| (turn(spot.anchor), spot.item().map_or(1.0, |of| self.stage().weight(of))));
        let fit = Fit::of(weighted)?;

        let plot = self.plot();
        let room = Rect::from_points(turn(plot.origin()), turn(Point::new(plot.x1, plot.y1)));
        let end = |x: f64| {
            let y = fit.at(x).clamp(room.y0, room.y1);
            let is_cut = y != fit.at(x) && fit.slope != 0.0;
            turn(Point::new(if is_cut { fit.mean.x + (y - fit.mean.y) / fit.slope } else { x }, y))
        };
        let along = || self.spots.iter().map(|spot| turn(spot.anchor).x);
        Some([end(along().reduce(f64::min)?), end(along().reduce(f64::max)?)])
    }
}
