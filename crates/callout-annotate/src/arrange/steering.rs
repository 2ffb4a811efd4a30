//! The author's limits on a label's place: its sides, its region and its distance.

use callout_base::Result;
use callout_layout::Side;
use callout_place::Side as Bearing;
use kurbo::Rect;

use super::{Label, constraints::Constraints};
use crate::{
    figure::{self, Figure},
    grammar::{Compass, Region, RegionName, Text},
    select::{Lookup, Scope, Stage, data_range, found},
    shapes::{Board, SIDES},
};

#[derive(Clone, Default)]
pub struct Steering {
    /// The best first. Without any, all are allowed.
    sides: Vec<Compass>,
    /// The part of its plot that it must stay in.
    region: Option<Rect>,
    pub is_in_margin: bool,
    max_distance: Option<f64>,
}

impl Steering {
    pub fn of(stage: &Stage, scope: &Scope, view: usize, text: &Text) -> Result<Lookup<Self>> {
        let region = match &text.within {
            Some(Region::Named(RegionName::Plot)) => Some(stage.plot(view)),
            Some(Region::Data(range)) => Some(found!(data_range(stage, scope, view, range)?)),
            Some(Region::Named(RegionName::Margin)) | None => None,
        };
        Ok(Ok(Self {
            sides: text.sides.to_vec(),
            region,
            is_in_margin: matches!(text.within, Some(Region::Named(RegionName::Margin))),
            max_distance: text.max_distance.map(|distance| distance.0),
        }))
    }

    pub fn within(region: Rect) -> Self {
        Self { region: Some(region), ..Self::default() }
    }

    /// Keeps it within `region`, unless the author has named one.
    pub fn confine(&mut self, region: Rect) {
        self.region.get_or_insert(region);
    }

    /// Whether the label may be anywhere around and on its target.
    pub fn is_free(&self) -> bool {
        self.sides.is_empty() && !self.is_in_margin
    }

    /// Whether it may leave its plot.
    pub fn may_leave_plot(&self) -> bool {
        self.region.is_none()
    }

    /// The margin that it must be in: that of its first side, or else the right one.
    pub fn margin_side(&self) -> Option<Side> {
        self.is_in_margin.then(|| match self.sides.first() {
            Some(Compass::Top) => Side::Top,
            Some(Compass::Bottom) => Side::Bottom,
            Some(Compass::Left | Compass::TopLeft | Compass::BottomLeft) => Side::Left,
            _ => Side::Right,
        })
    }

    /// Whether a place that an arrangement has chosen keeps to these limits.
    pub fn allows(&self, board: &Board, label: &Label, rect: Rect) -> bool {
        let target = label.subject.figure.bounds();
        let is_beyond = |side: Side, other: Rect| {
            (figure::beyond(rect, side.opposite(), 1.0) - figure::beyond(other, side, -2.0)).dot(side.direction())
                >= 0.0
        };
        let is_on_side = match self.margin_side() {
            Some(side) => is_beyond(side, board.stage.plot(label.view)),
            None => {
                let is_at = |compass: &Compass| straight_sides(*compass).all(|side| is_beyond(side, target));
                // Only the free search can tell whether a better side has room.
                self.sides.first().is_none_or(is_at)
            }
        };
        let distance = || Figure::Rect(rect).distance(label.subject.figure.nearest_edge(rect.center()));
        is_on_side
            && self.region.is_none_or(|region| region.contains_rect(rect))
            && self.max_distance.is_none_or(|most| distance() <= most)
    }

    /// Holds the free search to these limits.
    pub fn constrain(&self, board: &Board, label: &Label, constraints: &mut Constraints) {
        if !self.sides.is_empty() && !self.is_in_margin {
            constraints.sides = self.sides.iter().copied().map(bearing).collect();
            constraints.only_sides = true;
            constraints.inside = None;
        }
        let margin = self.margin_side().map(|side| {
            let plot = board.stage.plot(label.view);
            let room = board.widest_room(label.view);
            match side {
                Side::Top => Rect { y1: plot.y0, ..room },
                Side::Bottom => Rect { y0: plot.y1, ..room },
                Side::Left => Rect { x1: plot.x0, ..room },
                Side::Right => Rect { x0: plot.x1, ..room },
            }
        });
        if let Some(region) = self.region.or(margin) {
            constraints.room = region;
            constraints.home = None;
            constraints.last_resort = None;
            constraints.only_sides &= !self.sides.is_empty() && !self.is_in_margin;
        }
        if let Some(most) = self.max_distance {
            constraints.max_gap = Some(most);
            constraints.gap = constraints.gap.min(most);
        }
    }
}

/// The one or two sides towards which a point of the compass lies.
fn straight_sides(compass: Compass) -> impl Iterator<Item = Side> {
    let way = bearing(compass).direction();
    SIDES.into_iter().filter(move |side| side.direction().dot(way) > 0.5)
}

fn bearing(compass: Compass) -> Bearing {
    match compass {
        Compass::Top => Bearing::Top,
        Compass::Right => Bearing::Right,
        Compass::Bottom => Bearing::Bottom,
        Compass::Left => Bearing::Left,
        Compass::TopRight => Bearing::TopRight,
        Compass::TopLeft => Bearing::TopLeft,
        Compass::BottomRight => Bearing::BottomRight,
        Compass::BottomLeft => Bearing::BottomLeft,
    }
}
