//! Places found by searching all of the empty space: for labels without a target, and as a last resort.

use kurbo::{Line, Point, Rect, Vec2};

use super::{Label, Path, Spot, cost, crossings};
use crate::geometry::{Frame, length, unit};
use crate::obstacles::grid::Grid;
use crate::obstacles::space::{Room, roomiest};
use crate::{Leader, Target};

/// The region is cut into about this many tiles a side, and each offers one place.
const TILES: usize = 24;
/// What a place costs that is not in the largest empty space.
const ELSEWHERE: f64 = 40.0;

/// The empty space that labels without a target have not yet spoken for.
#[derive(Default)]
pub struct Spaces(Option<Grid>);

impl Spaces {
    /// Adds to the `spots` of a label that has no target, and leaves the cheapest first.
    pub fn add(&mut self, label: &Label<'_>, spots: &mut Vec<Spot>) {
        if label.request.target != Target::Free || label.is_only_inside() {
            return;
        }
        let grid = self.0.get_or_insert_with(|| label.obstacles.hard.grid().clone());
        let size = label.padded(&label.shape).bounds().size();
        let home = label.request.home.map(|home| home.intersect(label.region));
        let best = home.into_iter().chain([label.region]).find_map(|region| roomiest(grid, size, region));
        let middle = best.unwrap_or(label.region).center();
        let mut offer = |center: Point, cost: f64| {
            let frame = label.at(center);
            spots.extend(label.fits(&frame).then(|| Spot::unled(frame, cost + label.ground_cost(&frame))));
        };
        if let Some(best) = best {
            grid.draw_rect(best);
            // A small step may get it off a grid line.
            for step in -4..=4 {
                offer(middle + Vec2::new(0.0, f64::from(step) * 3.0), f64::from(step).abs() * 0.4);
            }
        }
        for center in one_in_each_tile(label, middle) {
            offer(center, ELSEWHERE + 0.05 * length(center - middle));
        }
        spots.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    }
}

/// In each tile, the free center that is nearest to `toward`.
fn one_in_each_tile(label: &Label<'_>, toward: Point) -> Vec<Point> {
    let size = label.padded(&label.shape).bounds().size();
    let room = Room::new(label.obstacles.hard.grid(), size, label.region);
    room.map(|room| room.nearest_by_tile(TILES, toward)).unwrap_or_default()
}

/// Places in pockets that no spoke happens to reach.
pub fn pockets(label: &Label<'_>) -> Vec<Spot> {
    let Some((_, most)) = label.range else { return Vec::new() };
    let spots = one_in_each_tile(label, label.outline.center()).into_iter().filter_map(|center| {
        let (mut spot, gap) = led_to(label, label.at(center))?;
        spot.cost += spot.leader.segments().map(|line| crossings::cost_of(label, line)).sum::<f64>();
        (gap <= most && label.fits(&spot.frame)).then(|| label.finish(spot))?
    });
    spots.collect()
}

/// A spot at `frame` with a straight leader that aims at its middle, and that leader's length.
pub(super) fn led_to(label: &Label<'_>, frame: Frame) -> Option<(Spot, f64)> {
    let outward = unit(frame.center - label.outline.center())?;
    let port = label.outline.port(outward, 0.0)?;
    let tip = port.point.lerp(frame.center, frame.entry(Line::new(port.point, frame.center))?);
    let gap = length(tip - port.point);
    let leader = if label.request.leader == Leader::Never { Path::default() } else { Path::straight(port.point, tip) };
    let cost = cost::LEADER + cost::of_distance(gap) + port.cost + label.side_cost(outward)?;
    (gap > 0.0).then_some((Spot { leader, ..Spot::unled(frame, cost) }, gap))
}

/// `frame`, moved as little as brings it within `region`; centered on an axis along which it is too large.
pub(super) fn pulled_within(frame: Frame, region: Rect) -> Frame {
    let half = frame.bounds().size() / 2.0;
    let pull = |at: f64, low: f64, high: f64| if low <= high { at.clamp(low, high) } else { low.midpoint(high) };
    let x = pull(frame.center.x, region.x0 + half.width, region.x1 - half.width);
    let y = pull(frame.center.y, region.y0 + half.height, region.y1 - half.height);
    Frame { center: Point::new(x, y), ..frame }
}
