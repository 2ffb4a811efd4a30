//! A text or a badge that needs a place, whatever it comes from.

use callout_base::Cost;
use callout_layout::Side;
use callout_scene::{Stroke, Text};
use kurbo::{Rect, Size, Vec2};

use super::Steering;
use crate::{
    figure::Figure,
    grammar::Anchor,
    select::MarkItem,
    shapes::{Badge, Block, Board, Kind, Subject},
};

/// The smallest type to which a set of labels shrinks.
const SMALLEST_FONT_SIZE: f64 = 9.0;

pub struct Label {
    pub owner: Owner,
    pub set: SetId,
    pub view: usize,
    pub body: Body,
    pub subject: Subject,
    pub preferences: Preferences,
    pub leader: LeaderLook,
    /// The color of a dot that shows which vertex of a line it is about, if it needs one.
    pub dot: Option<callout_base::Color>,
}

/// What a label comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    /// A text or a badge of an annotation.
    Note { note: usize, instance: usize, slot: usize },
    /// The name of a series, in a direct legend.
    Legend { legend: usize, mark: usize, entry: usize },
    /// An item of a text mark.
    Mark(MarkItem),
}

/// Labels with the same id are siblings, and are arranged alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SetId {
    Text {
        note: usize,
        slot: usize,
    },
    Badge {
        note: usize,
        slot: usize,
    },
    Legend(usize),
    /// A text mark, by the first of its facet cells.
    Mark(usize),
}

#[derive(Clone)]
pub enum Body {
    Words(Box<Block>),
    Badge(Box<Badge>),
    /// An item of a text mark, which keeps its own look, with its size.
    Mark(Box<Text>, Size),
}

/// What the author and the annotation ask of a label's place.
#[derive(Clone)]
pub struct Preferences {
    pub priority: f64,
    pub required: bool,
    /// Whether it is one of many in its view, and so is set close.
    pub is_one_of_many: bool,
    /// Whether it has so few siblings, or none, that it may get room and a shape of its own.
    pub is_one_of_few: bool,
    /// Its place along a line.
    pub anchor: Anchor,
    pub inside: Option<bool>,
    pub margin: Option<f64>,
    /// The author's `dx` and `dy`, applied once it has a place.
    pub shift: Vec2,
    /// Whether the annotation's own connector will join it to its target.
    pub is_connected: bool,
    pub may_have_leader: bool,
    pub may_rewrap: bool,
    /// Whether it runs along a sloping line, if the author says.
    pub along: Option<bool>,
    pub steering: Steering,
    /// Whether it has found no place in the plot, and would like one in the right margin.
    pub prefers_margin: bool,
    /// Whether marks crowd its target, so that only a leader can say which it means.
    pub needs_leader: bool,
    /// Whether the color of its mark tells it from its siblings.
    pub has_own_color: bool,
    /// Whether it has the color that a highlight gave to its scattered marks, which says more than a line to one could.
    pub is_keyed_by_color: bool,
    /// The composite whose members' texts go on one side.
    pub composite: Option<usize>,
    /// What became of it in an earlier picture, which the free search keeps to.
    pub earlier: Option<callout_place::Earlier>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            priority: 0.0,
            required: false,
            is_one_of_many: true,
            is_one_of_few: false,
            anchor: Anchor::Auto,
            inside: None,
            margin: None,
            shift: Vec2::ZERO,
            is_connected: false,
            may_have_leader: true,
            may_rewrap: false,
            along: None,
            steering: Steering::default(),
            prefers_margin: false,
            needs_leader: false,
            has_own_color: false,
            is_keyed_by_color: false,
            composite: None,
            earlier: None,
        }
    }
}

#[derive(Clone)]
pub struct LeaderLook {
    pub stroke: Stroke,
    pub opacity: f32,
}

impl Label {
    /// What one takes of the budget, from its words to its entry in the report.
    pub const COST: Cost = Cost { bytes: 2500, steps: 3000 };

    pub fn is_moved(&self) -> bool {
        self.preferences.shift != Vec2::ZERO
    }

    /// Its body with the lines broken at `width`, if it is wider and may be broken anew.
    pub fn narrowed(&self, board: &Board, width: f64) -> Body {
        let mut body = self.body.clone();
        if let Body::Words(block) = &mut body
            && self.preferences.may_rewrap
            && !block.is_broken_by_hand()
            && block.size.width > width
        {
            block.wrap(board, width.max(block.least_width(board)));
        }
        body
    }

    /// Whether it had better be left out than stand somewhere else than its siblings do.
    pub fn is_dispensable(&self) -> bool {
        self.preferences.is_one_of_many && !self.preferences.required && self.preferences.steering.is_free()
    }

    /// The margin in which it wants to stand, if any.
    pub fn margin_side(&self) -> Option<Side> {
        self.preferences.steering.margin_side().or(self.preferences.prefers_margin.then_some(Side::Right))
    }

    pub fn may_be_inside(&self) -> bool {
        self.preferences.inside != Some(false) && self.preferences.steering.is_free()
    }

    /// Whether the author allows it an upright box, and there is room there or room can be made.
    pub fn may_take(&self, board: &Board, rect: Rect) -> bool {
        self.preferences.steering.allows(board, self, rect) && board.is_open(self.view, rect)
    }

    /// Whether it would take room there that a note which is still to come would like.
    pub fn is_in_way_of_note(&self, board: &Board, rect: Rect) -> bool {
        board.is_expected_by_other(rect, self.subject.figure.bounds())
    }

    /// Sets it in its mark's color, if that tells it from its siblings and the author has chosen none.
    pub fn take_own_color(&mut self) {
        if let (Body::Words(block), true) = (&mut self.body, self.preferences.has_own_color) {
            block.look.style.color.get_or_insert(crate::grammar::Ink::Mark);
        }
    }

    /// Whether it is level words, whose side and offset the author has not chosen. It may have a connector.
    pub fn is_unsteered_level_text(&self) -> bool {
        let is_unsteered = self.preferences.anchor == Anchor::Auto && self.preferences.steering.is_free();
        is_unsteered && !self.is_moved() && !matches!(self.body, Body::Badge(_)) && self.body.angle() == 0.0
    }

    /// Whether the author has left its place to callout.
    pub fn may_be_arranged(&self) -> bool {
        !self.preferences.is_connected
            && self.preferences.anchor == Anchor::Auto
            && self.preferences.along != Some(true)
            && (!matches!(self.body, Body::Badge(_)) || self.is_badge_of_rule())
    }

    /// Whether it is the badge of a level or upright line, which the author has not moved.
    pub fn is_badge_of_rule(&self) -> bool {
        matches!(self.body, Body::Badge(_)) && self.subject.kind == Kind::Rule && !self.is_moved()
    }
}

impl Body {
    /// Its size before it is turned.
    pub fn size(&self) -> Size {
        match self {
            Self::Words(block) => block.size,
            Self::Badge(badge) => badge.size,
            Self::Mark(_, size) => *size,
        }
    }

    /// The same in type that is `step` pixels smaller, if it may be that small.
    pub fn shrunk(&self, board: &Board, step: f64) -> Option<Self> {
        match self {
            _ if step == 0.0 => Some(self.clone()),
            Self::Words(block) if block.font.size - step >= SMALLEST_FONT_SIZE => {
                block.shrunk(board, step).map(|block| Self::Words(block.into()))
            }
            _ => None,
        }
    }

    /// Its own rotation, in radians.
    pub fn angle(&self) -> f64 {
        match self {
            Self::Words(block) => block.angle(),
            Self::Badge(_) => 0.0,
            Self::Mark(text, _) => text.angle.to_radians(),
        }
    }

    /// The size of the upright box around it, when it is turned by `angle`.
    pub fn turned_size(&self, angle: f64) -> Size {
        Figure::turned(self.size().to_rect(), angle).bounds().size()
    }
}
