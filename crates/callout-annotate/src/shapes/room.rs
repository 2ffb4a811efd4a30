//! The room around each plot: what there is, and what to ask the layout for.

use std::collections::BTreeMap;

use callout_layout::{Channel, Reach, Room, Side};
use kurbo::{Insets, Point, Rect};

use super::{Board, obstacles::legend_boxes};

/// How far past the image an automatically placed note may go, where the image may grow.
pub(super) const GROWTH: f64 = 170.0;
/// The deepest margin around a plot of an image that may grow.
const DEEPEST_MARGIN: f64 = 260.0;
/// The greatest share of a fixed width or height that one margin may take.
pub const LARGEST_SHARE: f64 = 0.3;
/// How far marks may stand out of their plot.
const OVERHANG: f64 = 8.0;
/// The greatest share of a plot that an axis gives up to a label past its data.
const LARGEST_HEADROOM: f64 = 0.35;
/// The greatest length to which plots grow for the sake of their labels.
const LONGEST_PLOTS: f64 = 640.0;
pub const SIDES: [Side; 4] = [Side::Left, Side::Top, Side::Right, Side::Bottom];

/// How far `rect` reaches past each side of `area`; negative where it stays within.
pub fn overhang(rect: Rect, area: Rect) -> Insets {
    Insets::new(area.x0 - rect.x0, area.y0 - rect.y0, rect.x1 - area.x1, rect.y1 - area.y1)
}

impl Board<'_> {
    /// Whether a label of a set may take an upright box: it covers no ink, and where it leaves its plot there is room,
    /// or room can be made.
    pub fn is_open(&self, view: usize, rect: Rect) -> bool {
        let plot = self.stage.plot(view);
        if plot.contains_rect(rect) {
            return self.is_clear_of_ink(rect, 0.0);
        }
        // What stands further out belongs to other views, and moves with them.
        let near = rect.intersect(plot.inflate(OVERHANG, OVERHANG));
        let mut own = self.in_margins.get(&view).into_iter().flatten();
        let is_clear = self.is_clear_of_ink(near, 0.0) && !own.any(|other| other.intersect(rect).area() > 0.0);
        is_clear && (self.has_margin_for(view, rect) || self.may_ask_for(view, rect) || self.is_vacant(view, rect))
    }

    fn has_margin_for(&self, view: usize, rect: Rect) -> bool {
        (self.stage.plot(view) + self.stage.chart.room.margin(view)).inflate(0.5, 0.5).contains_rect(rect)
    }

    fn may_ask_for(&self, view: usize, rect: Rect) -> bool {
        let image = self.stage.image();
        let deepest = |side: Side| match side.is_horizontal() {
            true if self.limits.height() == image.height() => LARGEST_SHARE * image.height(),
            false if self.limits.width() == image.width() => LARGEST_SHARE * image.width(),
            _ => DEEPEST_MARGIN,
        };
        let past = overhang(rect, self.stage.plot(view));
        self.may_ask && SIDES.into_iter().all(|side| side.of(past) <= deepest(side))
    }

    /// Whether nothing stands where a box leaves its plot.
    fn is_vacant(&self, view: usize, rect: Rect) -> bool {
        let reach = self.room(view, Insets::uniform(DEEPEST_MARGIN));
        reach.contains_rect(rect) && self.is_clear_of_guides(rect, 0.0)
    }

    /// Notes that a box stands by a view, and asks for a margin if anything has to make way for it. A legend
    /// makes way for a whole column of labels, but for a single box only if that comes near it.
    pub fn claim(&mut self, view: usize, rect: Rect, is_in_column: bool) {
        let plot = self.stage.plot(view);
        if plot.contains_rect(rect) {
            return;
        }
        self.in_margins.entry(view).or_default().push(rect);
        if !self.may_ask || self.has_margin_for(view, rect) {
            return;
        }
        let past = overhang(rect, plot);
        // Where an axis is to grow, no margin does.
        if SIDES.into_iter().all(|side| side.of(past) <= 0.0 || self.lengthened.contains(&side)) {
            return;
        }
        // Beside its plot, a box that reaches a little past a corner needs no second margin.
        let is_beside = rect.x0 >= plot.x1 || rect.x1 <= plot.x0;
        let slack = |past: f64| if is_beside && past < OVERHANG { 0.0 } else { past };
        let past = Insets { y0: slack(past.y0), y1: slack(past.y1), ..past };

        // At its edge the image simply grows, unless a legend would then stand in the labels' column.
        let views = &self.stage.chart.views;
        let is_last_column = rect.x0 >= plot.x1 && views.iter().all(|other| other.plot.x1 <= plot.x1 + 0.5);
        let is_passed = |legend: Rect| {
            let is_in_way = match is_in_column {
                true => legend.x0 < rect.x1 + OVERHANG,
                false => legend.inflate(2.0 * OVERHANG, 2.0 * OVERHANG).overlaps(rect),
            };
            past.x1 > 0.0 && legend.x0 > plot.x1 && is_in_way
        };
        let is_at_edge = (views.len() == 1 || is_last_column) && !legend_boxes(self.stage).any(is_passed);
        if is_at_edge && self.is_vacant(view, rect.inflate(1.0, 1.0)) {
            return;
        }
        let margin = self.room.margins.entry(view).or_insert(Insets::ZERO);
        let depth = |has: f64, past: f64| if past > has + 0.5 { past.ceil() + 2.0 } else { has };
        margin.x0 = depth(margin.x0, past.x0);
        margin.y0 = depth(margin.y0, past.y0);
        margin.x1 = depth(margin.x1, past.x1);
        margin.y1 = depth(margin.y1, past.y1);
    }

    /// Asks for an axis to be long enough for a box that stands past its data, and says whether it could.
    pub fn lengthen_axis(&mut self, mark: usize, side: Side, held: Point, rect: Rect) -> bool {
        let Some(reach) = self.reach_for(mark, side, held, rect) else { return false };
        self.room.reaches.push(reach);
        self.lengthened.push(side);
        true
    }

    /// Asks for wider steps between categories, by `factor`, where the spec has left them at their default.
    pub fn widen_steps(&mut self, along_x: bool, factor: f64) {
        if !self.may_ask || factor <= 1.0 {
            return;
        }
        let chart = self.stage.chart;
        let length = |rect: Rect| if along_x { rect.width() } else { rect.height() };
        // The plots of a concat may be meant to line up, and only those of a facet all grow alike.
        let are_alike = chart.views.len() == 1 || chart.views.iter().all(|view| !view.facet.is_empty());
        let are_unsized = chart.views.iter().all(|view| view.is_unsized[usize::from(!along_x)]);
        let image = length(self.stage.image());
        let may_grow = chart.room.sizes.is_empty() && length(self.limits) > image;
        let plots = callout_scene::union(chart.views.iter().map(|view| view.plot)).map_or(0.0, length);
        if !(are_alike && are_unsized && may_grow) || factor * plots > LONGEST_PLOTS {
            return;
        }
        for (index, view) in chart.views.iter().enumerate() {
            let size = self.room.sizes.entry(index).or_default();
            let own = if along_x { &mut size.width } else { &mut size.height };
            *own = own.max((factor * length(view.plot)).ceil());
        }
    }

    /// Whether the chart will be laid out again for what has been asked so far.
    pub fn wants_room(&self) -> bool {
        self.may_ask && self.wanted_room() != self.stage.chart.room
    }

    /// Whether it will be, with a longer axis.
    pub fn wants_longer_axis(&self) -> bool {
        self.may_ask && self.wanted_room().reaches != self.stage.chart.room.reaches
    }

    /// All the room that has been asked for. No margin grows where a longer axis may make that needless.
    pub fn wanted_room(&self) -> Room {
        let mut room = self.room.clone();
        // Labels that get wider steps will need other room than they asked for in the narrow ones.
        if room.sizes != self.stage.chart.room.sizes {
            room = self.stage.chart.room.clone();
            room.sizes = self.room.sizes.clone();
            return room;
        }
        for (view, margin) in &mut room.margins {
            let has = self.stage.chart.room.margin(*view);
            let [x0, y0, x1, y1] =
                SIDES.map(|side| side.of(if self.lengthened.contains(&side) { has } else { *margin }));
            *margin = Insets { x0, y0, x1, y1 };
        }
        self.level_headers(&mut room);
        room
    }

    /// A cell's header stands over its margin, so the cells of a facet's row all get the deepest.
    fn level_headers(&self, room: &mut Room) {
        let views = &self.stage.chart.views;
        let row_of = |view: usize| (!views[view].facet.is_empty()).then(|| views[view].plot.y0.round() as i64);
        let mut deepest: BTreeMap<i64, f64> = BTreeMap::new();
        for (view, margin) in room.margins.iter().filter(|(_, margin)| margin.y0 > 0.0) {
            let Some(row) = row_of(*view) else { continue };
            let depth = deepest.entry(row).or_default();
            *depth = depth.max(margin.y0);
        }
        for view in 0..views.len() {
            if let Some(depth) = row_of(view).and_then(|row| deepest.get(&row)) {
                room.margins.entry(view).or_insert(Insets::ZERO).y0 = *depth;
            }
        }
    }

    /// Whether an axis with labels stands on one side of a view.
    pub fn has_axis(&self, view: usize, side: Side) -> bool {
        let mut axes = self.stage.chart.axes.iter().filter(|axis| axis.view == view && axis.side == side);
        axes.any(|axis| axis.ticks.iter().any(|tick| tick.label_box.is_some()))
    }

    /// Whether a box reaches past a side of its plot on which an axis would have to make way.
    pub fn pushes_axis(&self, view: usize, side: Side, rect: Rect) -> bool {
        side.of(overhang(rect, self.stage.plot(view))) > 0.0 && self.has_axis(view, side)
    }

    /// What a mark's axis must reach for `rect` to lie within the plot on one side. The box moves with the data at
    /// `held`. There is none if it lies within already, or if the spec has fixed that end of the axis.
    pub fn reach_for(&self, mark: usize, side: Side, held: Point, rect: Rect) -> Option<Reach> {
        let own = &self.stage.chart.marks[mark];
        let plot = self.stage.plot(own.view);
        let past = side.of(overhang(rect, plot));
        let channel = if side.is_horizontal() { Channel::Y } else { Channel::X };
        let encoded = own.channel(channel).filter(|_| self.may_ask && past > 0.0)?;
        let is_high_end = encoded.rising_side()? == side;

        let length = crate::figure::depth(plot.size(), side);
        let spare = -side.of(overhang(Rect::from_points(held, held), plot));
        let needed = spare + past + 2.0;
        let (first, last) = encoded.scale()?.extent()?;
        if !encoded.free_ends[usize::from(is_high_end)] || needed > LARGEST_HEADROOM * length {
            return None;
        }
        let stretch = (length - spare) / (length - needed);
        let end = crate::figure::beyond(plot, side, (stretch - 1.0) * length) - plot.origin();
        let value = encoded.scale()?.invert(if side.is_horizontal() { end.y } else { end.x })?.as_number()?;
        // Values that keep to one side of zero give no cause for the other, and shares end at 100%.
        let passes_zero = (first >= 0.0 && value < 0.0) || (last <= 0.0 && value > 0.0);
        if passes_zero || (last <= 1.0 && value > 1.0 && encoded.has_percent_format()) {
            return None;
        }
        let reach = Reach { mark, channel, value };
        // If it was asked for before and is needed still, something else holds the axis.
        (value.is_finite() && !self.stage.chart.room.reaches.contains(&reach)).then_some(reach)
    }

    /// A view's plot and `reach` around it, short of other plots.
    pub fn room(&self, view: usize, reach: Insets) -> Rect {
        let plot = self.stage.plot(view);
        let open = *self.neighbors.borrow_mut().entry(view).or_insert_with(|| {
            self.stage.chart.views.iter().map(|other| other.plot).fold(self.limits, |mut open, other| {
                let beside = other.y0 < plot.y1 && other.y1 > plot.y0;
                let stacked = other.x0 < plot.x1 && other.x1 > plot.x0;
                if beside && other.x0 >= plot.x1 {
                    open.x1 = open.x1.min(other.x0);
                } else if beside && other.x1 <= plot.x0 {
                    open.x0 = open.x0.max(other.x1);
                } else if stacked && other.y0 >= plot.y1 {
                    open.y1 = open.y1.min(other.y0);
                } else if stacked && other.y1 <= plot.y0 {
                    open.y0 = open.y0.max(other.y1);
                }
                open
            })
        });
        (plot + reach).intersect(open)
    }

    /// Where a note on a view may go: not among or beyond the labels of an axis.
    pub fn wide_room(&self, view: usize) -> Rect {
        let margin = self.stage.chart.room.margin(view);
        let [x0, y0, x1, y1] = SIDES.map(|side| if self.has_axis(view, side) { side.of(margin) } else { GROWTH });
        let reach = Insets { x0, y0, x1, y1 };
        self.room(view, reach)
    }

    /// All of the room around a view.
    pub fn widest_room(&self, view: usize) -> Rect {
        self.room(view, Insets::uniform(GROWTH))
    }
}
