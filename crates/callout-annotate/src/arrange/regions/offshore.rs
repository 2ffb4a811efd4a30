//! Places at sea or in the margin, and what it costs to lead a line there.

use std::rc::Rc;

use callout_scene::{Align, Role};
use kurbo::{Line, PathSeg, Point, Rect, Vec2};

use super::{box_at, middle};
use crate::{
    arrange::{Label, measures::CONNECTOR_ROOM},
    figure::{self, Figure},
    shapes::{Board, Kind, Land, overhang},
};

/// The water between a label and any land.
const CLEARANCE: f64 = 3.0;
/// The same for a note.
const NOTE_CLEARANCE: f64 = 6.0;
/// The least length of a label's leader, and of a note's.
const SHORTEST_LEADER: f64 = 9.0;
const SHORTEST_NOTE_LEADER: f64 = 22.0;
/// The most land of others that the leader of a label crosses, in lines of text.
const MOST_FOREIGN: f64 = 4.5;
const DIRECTIONS: usize = 36;
/// Bounds the places of one label that are checked against the board.
const MOST_TRIES: usize = 120;

/// What counts as so many pixels of a leader's length.
mod cost {
    /// Each pixel of it that lies on another region.
    pub const OVER_LAND: f64 = 1.2;
    /// Each pixel that the label reaches past the plot.
    pub const PAST_PLOT: f64 = 0.6;
    /// A label on the base map around the regions that show data.
    pub const ON_BASE_MAP: f64 = 30.0;
    /// Each of a leader's samples that lies on a mark.
    pub const OVER_MARK: f64 = 6.0;
    /// A leader that ends above or below its label, and not beside it.
    pub const STEEP: f64 = 5.0;
}

/// A place for a label.
#[derive(Clone, Copy)]
pub struct Berth {
    pub rect: Rect,
    /// From its target.
    pub leader: Option<Line>,
    pub align: Option<Align>,
}

/// One map, with the leaders that have been drawn on it.
pub struct Coast {
    land: Rc<Land>,
    plot: Rect,
    /// Whether the edge of the plot shows, so that no label may lie across it.
    has_frame: bool,
    pub leaders: Vec<Line>,
    /// The longest leader of one label among many.
    pub reach: f64,
}

impl Coast {
    /// For some labels of one view.
    pub fn new(board: &Board, labels: &[Label]) -> Option<Self> {
        let view = labels.first()?.view;
        let plot = board.stage.plot(view);
        let is_cropped = board.stage.chart.marks.iter().any(|mark| mark.view == view && mark.is_clipped);
        let has_backdrop = board.stage.guides.iter().any(|guide| guide.role == Role::Backdrop);
        Some(Self {
            land: board.land(view)?,
            plot,
            has_frame: is_cropped || has_backdrop,
            leaders: Vec::new(),
            reach: (plot.size().max_side() / 7.0).clamp(60.0, 100.0),
        })
    }

    /// What it costs a label to stand in a box; none if there is land in the way.
    pub fn cost_of_box(&self, board: &Board, label: &Label, rect: Rect) -> Option<f64> {
        let clearance = if label.preferences.is_one_of_many { CLEARANCE } else { NOTE_CLEARANCE };
        let around = rect.inflate(clearance, clearance / 2.0);
        if self.has_frame && self.plot.overlaps(around) && !self.plot.contains_rect(around) {
            return None;
        }
        let shows_data = label.subject.item.is_some_and(|of| !board.stage.mark(of).is_accessory());
        let on_land = match self.land.area_in(around) {
            0.0 => 0.0,
            _ if shows_data && self.land.data_area_in(around) == 0.0 => cost::ON_BASE_MAP,
            _ => return None,
        };
        let past = overhang(rect, self.plot);
        Some(
            on_land
                + cost::PAST_PLOT * [past.x0, past.y0, past.x1, past.y1].iter().map(|past| past.max(0.0)).sum::<f64>(),
        )
    }

    /// What a leader costs by its length, and by the land of others under it. The eye loses one of many that crosses much.
    pub fn cost_of_leader(&self, label: &Label, leader: Line) -> Option<f64> {
        const STEP: f64 = 3.0;
        let own = self.land.region_at(leader.p0);
        let is_foreign = |point: &Point| self.land.region_at(*point).is_some_and(|region| Some(region) != own);
        let foreign = figure::samples(&[leader.p0, leader.p1], STEP).filter(is_foreign).count() as f64 * STEP;
        let is_lost = label.is_dispensable() && foreign > MOST_FOREIGN * label.body.size().height;
        (!is_lost).then(|| figure::length(leader.p1 - leader.p0) + cost::OVER_LAND * foreign)
    }

    /// What the marks under a leader add to that; none if it runs into text or another leader.
    pub fn cost_of_crossings(&self, board: &Board, leader: Line) -> Option<f64> {
        if self.leaders.iter().any(|other| cross(leader, *other)) {
            return None;
        }
        let mut cost = 0.0;
        for point in figure::samples(&[leader.p0, leader.p1], 2.5).skip(1) {
            let probe = Rect::from_center_size(point, (2.5, 2.5));
            if !board.is_clear_of_text(probe, 0.0) {
                return None;
            }
            cost += if board.is_clear_of_ink(probe, 0.0) { 0.0 } else { cost::OVER_MARK };
        }
        Some(cost)
    }

    /// Whether a box is free of all else, with a little air.
    pub fn is_free(board: &Board, label: &Label, rect: Rect) -> bool {
        let air = if label.preferences.is_one_of_many { Vec2::new(2.5, 0.5) } else { Vec2::new(6.0, 4.0) };
        label.may_take(board, rect) && board.is_open(label.view, rect.inflate(air.x, air.y))
    }

    /// The best place for one label, at most `reach` from its target.
    pub fn berth(&self, board: &Board, label: &Label, reach: f64) -> Option<Berth> {
        let mut berths: Vec<(f64, Berth)> = match label.subject.kind {
            Kind::Free => self.in_corners(board, label),
            _ => self.around(board, label, reach.min(self.plot.size().max_side() / 2.0)),
        };
        berths.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut best: Option<(f64, Berth)> = None;
        let is_free = |(_, berth): &(f64, Berth)| Self::is_free(board, label, berth.rect);
        for (cost, berth) in berths.into_iter().filter(is_free).take(MOST_TRIES) {
            if best.is_some_and(|(least, _)| least <= cost) {
                break;
            }
            let Some(more) = berth.leader.map_or(Some(0.0), |leader| self.cost_of_crossings(board, leader)) else {
                continue;
            };
            if best.is_none_or(|(least, _)| cost + more < least) {
                best = Some((cost + more, berth));
            }
        }
        best.map(|(_, berth)| berth)
    }

    /// The places at sea along rays from a label's target, with their costs.
    fn around(&self, board: &Board, label: &Label, reach: f64) -> Vec<(f64, Berth)> {
        const STEP: f64 = 4.0;
        /// Further out on a ray, a place is only worse.
        const MOST_ON_RAY: usize = 8;
        let from = middle(board, label);
        let target = &label.subject.figure;
        let is_region = label.subject.kind == Kind::Region;
        let shortest = match label.preferences.is_connected {
            true => CONNECTOR_ROOM,
            false if is_region && label.preferences.is_one_of_many => SHORTEST_LEADER,
            false if is_region => SHORTEST_NOTE_LEADER,
            false => 0.0,
        };
        let half = box_at(&label.body, from).size().to_vec2() / 2.0;
        let own_reach = target.bounds().size().max_side() / 2.0;
        let berth = |way: Vec2, distance: f64| {
            // The box moves out along the ray until its edge is at that distance.
            let to_edge = (half.x / way.x.abs()).min(half.y / way.y.abs());
            let rect = box_at(&label.body, from + way * (distance + to_edge));
            let cost = self.cost_of_box(board, label, rect)?;
            let end = end_of_leader(rect, from);
            let edge = target.nearest_edge(end.point);
            let gap = figure::length(end.point - edge);
            let start =
                if is_region && !label.preferences.is_connected { inland(target, from, end.point) } else { edge };
            if gap > reach
                || figure::length(end.point - start) < shortest
                || target.bounds().contains_rect(rect) && !is_region
            {
                return None;
            }
            let leader = Line::new(start, end.point);
            let cost =
                cost + self.cost_of_leader(label, leader)? + if end.align == Align::Center { cost::STEEP } else { 0.0 };
            // Beside its own frame, a note needs no line.
            let leader = (is_region || gap > 2.0 * NOTE_CLEARANCE + STEP).then_some(leader);
            Some((cost, Berth { rect, leader, align: Some(end.align) }))
        };
        let stride = stride(STEP, own_reach + reach);
        let steps = ((own_reach + reach) / stride) as usize;
        let ray = |way: Point| {
            (1..=steps).filter_map(move |step| berth(way.to_vec2(), step as f64 * stride)).take(MOST_ON_RAY)
        };
        figure::ring(Point::ZERO, 1.0, DIRECTIONS).flat_map(ray).collect()
    }

    /// The places at sea within the plot for a free note, which would rather be in a corner.
    fn in_corners(&self, board: &Board, label: &Label) -> Vec<(f64, Berth)> {
        const GRID: u32 = 40;
        let half = box_at(&label.body, Point::ZERO).size() / 2.0;
        let centers = self.plot.inflate(-half.width - NOTE_CLEARANCE, -half.height - NOTE_CLEARANCE);
        let share = |step: u32| f64::from(step) / f64::from(GRID);
        let grid = (0..=GRID)
            .flat_map(|y| (0..=GRID).map(move |x| Vec2::new(share(x) * centers.width(), share(y) * centers.height())));
        let berth = |step: Vec2| {
            let rect = box_at(&label.body, centers.origin() + step);
            let to_corners = figure::corners(centers).map(|corner| figure::length(corner - rect.center()));
            let cost = self.cost_of_box(board, label, rect)? + to_corners.into_iter().fold(f64::INFINITY, f64::min);
            Some((cost, Berth { rect, leader: None, align: None }))
        };
        grid.filter_map(berth).collect()
    }
}

struct End {
    point: Point,
    /// How the label's lines are aligned, to face the leader.
    align: Align,
}

/// A leader ends at the middle of the label's side that faces `from`, or else straight above or below it.
fn end_of_leader(rect: Rect, from: Point) -> End {
    let middle = rect.center().y;
    let rise = (from.y - middle).abs();
    if from.x < rect.x0 && rise < 2.0 * (rect.x0 - from.x) {
        End { point: Point::new(rect.x0 - 1.5, middle), align: Align::Left }
    } else if from.x > rect.x1 && rise < 2.0 * (from.x - rect.x1) {
        End { point: Point::new(rect.x1 + 1.5, middle), align: Align::Right }
    } else {
        let inset = (rect.width() / 2.0).min(6.0);
        let x = from.x.min(rect.x1 - inset).max(rect.x0 + inset);
        End { point: Point::new(x, if from.y < middle { rect.y0 } else { rect.y1 }), align: Align::Center }
    }
}

/// Where a leader starts on its way from a region's middle to `end`: not far inside the border of a large one.
pub fn inland(region: &Figure, middle: Point, end: Point) -> Point {
    const DEEPEST: f64 = 12.0;
    let way = figure::unit(end - middle);
    let stride = stride(2.0, figure::length(end - middle));
    let inside = (1..).map(f64::from).take_while(|step| region.contains(middle + way * (stride * step))).count();
    middle + way * (stride * inside as f64 - DEEPEST).max(0.0)
}

/// Whether two leaders cross or touch.
pub fn cross(a: Line, b: Line) -> bool {
    !PathSeg::Line(a).intersect_line(b).is_empty()
}

/// A region that is vast, as one with stray coordinates can be, is crossed in longer strides.
fn stride(usual: f64, length: f64) -> f64 {
    const MOST_STEPS: f64 = 2000.0;
    usual.max(length / MOST_STEPS)
}
