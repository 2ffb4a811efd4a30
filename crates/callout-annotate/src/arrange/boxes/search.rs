//! The walk along each way out of a box, for the cheapest place for its note.

use callout_layout::Side;
use kurbo::{Insets, Rect, Size, Vec2};

use super::{
    cost,
    ways::{self, Way},
};
use crate::{
    arrange::{
        Body, Label,
        measures::{AMPLE_TEXT_AIR, LEAST_TEXT_AIR},
    },
    figure,
    shapes::{Board, Kind, SIDES, overhang},
};

/// The space between a box and a note that needs no line.
pub const GAP: f64 = 4.0;
/// The least length of a leader, and that of a connector, which has an arrowhead.
const SHORTEST_LEADER: f64 = 12.0;
const SHORTEST_CONNECTOR: f64 = 20.0;
const LONGEST_LINE: f64 = 400.0;
const STEP: f64 = 4.0;
/// A box that is narrower than this is hardly more than a line.
const THIN: f64 = 10.0;
/// The widths that are tried for a note, as shares of its own, each with its cost.
const WIDTHS: [(f64, f64); 3] = [(1.0, 0.0), (0.7, 7.0), (0.5, 18.0)];
/// How far a note slides across its line, as a share of what it can, each with its cost.
const SLIDES: [(f64, f64); 5] = [(0.0, 0.0), (1.0, 5.0), (-1.0, 5.5), (0.5, 7.0), (-0.5, 7.5)];

pub struct Place {
    pub way: Way,
    pub body: Body,
    pub rect: Rect,
    /// How far it stands from the start of its way.
    pub distance: f64,
}

/// A box that `is_buried` among others takes the best place there is, however dear.
pub fn best_place(board: &Board, label: &Label, is_buried: bool) -> Option<Place> {
    let mut search = Search {
        board,
        label,
        bodies: Vec::new(),
        bound: if is_buried { f64::INFINITY } else { cost::MOST_IN_OPEN },
        best: None,
    };
    ways::of(board, label).into_iter().for_each(|way| search.walk(way));
    search.best
}

struct Search<'a> {
    board: &'a Board<'a>,
    label: &'a Label,
    /// Its words in each of the widths, as far as they have been needed.
    bodies: Vec<Body>,
    /// What a place must cost less than.
    bound: f64,
    best: Option<Place>,
}

impl Search<'_> {
    /// Tries the places along one way, until text stops it or it cannot beat the best.
    fn walk(&mut self, way: Way) {
        let Self { board, label, .. } = *self;
        let preferences = &label.preferences;
        // Right beside a piece or a cell, a text would seem to name its whole row.
        let may_touch =
            !matches!(label.subject.kind, Kind::Piece(_) | Kind::Cell | Kind::Vertex) && !preferences.is_connected;
        if may_touch {
            self.try_at(way, GAP, way.cost);
        }
        if !preferences.may_have_leader {
            return;
        }
        let shortest = if preferences.is_connected { SHORTEST_CONNECTOR } else { SHORTEST_LEADER };
        let room = self.room().union(board.stage.plot(label.view));
        let mut cost = way.cost + if preferences.is_connected { 0.0 } else { cost::LEADER };
        let is_tiled = board.stage.is_tiled(label.view);
        let on_ink = match label.subject.kind {
            Kind::Piece(growth) if growth.is_horizontal() == way.side.is_horizontal() => cost::LINE,
            Kind::Piece(_) => cost::LINE_ON_OTHER_STACK,
            _ => cost::LINE_ON_INK,
        };
        // Across the rows of dumbbells, a note soon stands by another row.
        let crosses_rows = |of| board.stage.mark(of).runs_along_x() == way.side.is_horizontal();
        let leaves_row = label.subject.kind == Kind::Cluster && label.subject.item.is_some_and(crosses_rows);
        let on_paper = if leaves_row { cost::LINE_ACROSS_ROWS } else { cost::LINE };
        let mut was_on_ink = false;
        for distance in (1..(LONGEST_LINE / STEP) as u32).map(|step| STEP * f64::from(step)) {
            let tip = way.start + way.side.direction() * distance;
            let probe = Rect::from_center_size(tip, if way.side.is_horizontal() { (1.0, STEP) } else { (STEP, 1.0) });
            if cost >= self.bound || !room.contains(tip) {
                return;
            }
            let is_on_ink = !board.is_clear_of_ink(probe, 0.0);
            // From the side of a bar, a line through its neighbors would seem to mean one of them.
            let is_from_side =
                matches!(label.subject.kind, Kind::Bar(end) if end.is_horizontal() != way.side.is_horizontal());
            if is_on_ink && (is_from_side || !board.is_clear_of_text(probe, 0.0)) {
                return;
            }
            if self.may_pass_axis(way.side) && !is_on_ink && !board.is_clear_of_text(probe.inflate(2.0, 0.0), 0.0) {
                return;
            }
            cost += STEP * if is_on_ink { on_paper.max(on_ink) } else { on_paper };
            if (is_on_ink && !was_on_ink) || board.is_on_line(probe, 0.0) {
                cost += cost::CROSSING;
            }
            if distance > GAP && board.has_label_at(probe.inflate(3.0, 3.0)) {
                cost += cost::GRAZING;
            }
            was_on_ink = is_on_ink;
            if distance >= shortest && (!is_on_ink || (is_tiled && distance <= shortest + 2.0 * STEP)) {
                self.try_at(way, distance, cost);
            }
        }
    }

    /// Whether a note may stand beyond the axis on one side. Cells leave it no room in their plot, and a line across many
    /// of them looks like a border.
    fn may_pass_axis(&self, side: Side) -> bool {
        let stage = self.board.stage;
        let is_lone_grid = stage.chart.views.len() == 1 && stage.is_tiled(self.label.view);
        is_lone_grid && side.is_horizontal() && self.board.has_axis(self.label.view, side)
    }

    /// The plot, with whatever lies past its sides that have no axis in the way.
    fn room(&self) -> Rect {
        let view = self.label.view;
        let is_barred = |side: Side| self.board.has_axis(view, side) && !self.may_pass_axis(side);
        let [x0, y0, x1, y1] = SIDES.map(|side| if is_barred(side) { -3.0 } else { LONGEST_LINE });
        self.board.stage.plot(view) + Insets { x0, y0, x1, y1 }
    }

    /// The size of its words in one of the widths, unless that makes a tower of them.
    fn size(&mut self, index: usize) -> Option<Size> {
        if self.bodies.len() == index {
            let width = WIDTHS[index].0 * self.label.body.size().width;
            self.bodies.push(self.label.narrowed(self.board, width));
        }
        let size = self.bodies[index].size();
        let is_new = || size != self.bodies[index - 1].size() && size.height < size.width.min(50.0);
        (index == 0 || is_new()).then_some(size)
    }

    fn try_at(&mut self, way: Way, distance: f64, cost: f64) {
        let room = self.room();
        for (index, (_, for_width)) in WIDTHS.into_iter().enumerate() {
            if cost + for_width >= self.bound {
                return;
            }
            let Some(size) = self.size(index) else { continue };
            let centered = figure::box_past(Rect::from_points(way.start, way.start), way.side, size, distance);
            let play = match way.side.is_horizontal() {
                true => Vec2::new((size.width / 2.0 - 7.0).max(0.0), 0.0),
                false => Vec2::new(0.0, (size.height / 2.0 - 6.0).max(0.0)),
            };
            // Only a line or its middle can tie a text to a thin box.
            let is_thin = self.label.subject.figure.bounds().size().min_side() < THIN;
            let may_slide = play.hypot2() >= 1.0 && (distance > GAP || !is_thin);
            for (slide, for_slide) in SLIDES.into_iter().take(if may_slide { SLIDES.len() } else { 1 }) {
                let rect = centered + play * slide;
                let cost = cost + for_width + for_slide;
                if cost >= self.bound || !room.contains_rect(rect) {
                    continue;
                }
                let Some(cost) = self.cost_of_ground(way, rect, distance > GAP).map(|ground| cost + ground) else {
                    continue;
                };
                if cost < self.bound {
                    self.bound = cost;
                    self.best = Some(Place { way, body: self.bodies[index].clone(), rect, distance });
                }
            }
        }
    }

    /// What its surroundings cost; none if it may not stand there.
    fn cost_of_ground(&self, way: Way, rect: Rect, is_led: bool) -> Option<f64> {
        let Self { board, label, .. } = *self;
        let plot = board.stage.plot(label.view);
        // With no line to say whose it is, it must be plainly nearer its own box than any other.
        let air = if is_led { 4.0 } else { 7.0 };
        let airy = rect.inflate(air, air) + way.side.direction() * if is_led { 0.0 } else { air - 1.0 };
        let is_on_cells = board.stage.is_tiled(label.view) && plot.contains_rect(rect);
        let has_room = match is_on_cells {
            true => board.is_clear_of_additions(airy) && label.preferences.steering.allows(board, label, rect),
            false => label.may_take(board, rect) && board.is_clear_of_ink(airy, 0.0),
        };
        let past = overhang(rect, plot);
        let is_past_axis = SIDES.into_iter().any(|side| side.of(past) > 0.0 && self.may_pass_axis(side));
        let is_off_axis = || board.limits.contains_rect(rect) && board.is_clear_of_guides(airy, 0.0);
        if !has_room || (is_past_axis && !is_off_axis()) {
            return None;
        }
        let mut cost = match plot.intersect(rect).area() > 0.0 {
            false if is_past_axis => cost::PAST_AXIS,
            false => cost::IN_MARGIN,
            true if SIDES.into_iter().any(|side| side.of(past) > 0.0) => cost::ACROSS_EDGE,
            true if is_on_cells && !board.is_clear_of_ink(rect, 0.0) => cost::ON_CELLS,
            true => 0.0,
        };
        let crowded = [AMPLE_TEXT_AIR, LEAST_TEXT_AIR].into_iter().take_while(|air| board.has_label_near(rect, *air));
        cost += cost::BY_LABEL * crowded.count() as f64;
        if board.is_on_line(rect.inflate(6.0, 2.0), 0.0) {
            cost += cost::ON_RULE;
        }
        if label.is_in_way_of_note(board, rect) {
            cost += cost::IN_WAY_OF_NOTE;
        }
        Some(cost)
    }
}
