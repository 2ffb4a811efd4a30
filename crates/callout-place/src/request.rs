//! What a caller asks of one label.

use kurbo::{Circle, Point, Rect, Size, Vec2};

use crate::ObstacleId;

/// What a label belongs to. A target is not an obstacle unless it is added as one too.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Target {
    /// A spot with no extent.
    Point(Point),
    /// A round mark.
    Disc(Circle),
    /// A bar, a text or any other box.
    Rect(Rect),
    /// The outline of an area, a slice or an enclosure.
    Polygon(Vec<Point>),
    /// A line. The label keeps its own angle and sits next to it.
    Beside(Track),
    /// A line. The label turns to run parallel to it, and is never upside down.
    Along(Track),
    /// Nothing: the label goes in the largest empty space.
    Free,
}

/// A polyline that a label may slide along.
#[derive(Clone, Debug, PartialEq)]
pub struct Track {
    pub(crate) points: Vec<Point>,
    pub(crate) width: f64,
    pub(crate) at: Option<f64>,
}

impl Track {
    /// A line through `points`, stroked `width` wide. Any place along it is as good as another.
    pub fn new(points: Vec<Point>, width: f64) -> Self {
        Self { points, width, at: None }
    }

    /// Prefers the place at this fraction of the line's length: 0 is its start and 1 its end.
    #[must_use]
    pub fn at(mut self, fraction: f64) -> Self {
        self.at = fraction.is_finite().then(|| fraction.clamp(0.0, 1.0));
        self
    }
}

/// A direction from the target to its label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Side {
    Top,
    TopRight,
    Right,
    BottomRight,
    Bottom,
    BottomLeft,
    Left,
    TopLeft,
}

impl Side {
    /// The way from a target to this side of it, one pixel long.
    pub fn direction(self) -> Vec2 {
        const D: f64 = std::f64::consts::FRAC_1_SQRT_2;
        let (x, y) = match self {
            Self::Top => (0.0, -1.0),
            Self::TopRight => (D, -D),
            Self::Right => (1.0, 0.0),
            Self::BottomRight => (D, D),
            Self::Bottom => (0.0, 1.0),
            Self::BottomLeft => (-D, D),
            Self::Left => (-1.0, 0.0),
            Self::TopLeft => (-D, -D),
        };
        Vec2::new(x, y)
    }
}

/// When a label gets a line to its target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Leader {
    /// When it is far from its target, or could be taken for another mark's.
    #[default]
    Auto,
    /// Always; give it a [`Request::min_gap`] that leaves room for the line.
    Always,
    /// Never. The label stays next to its target, unless [`Request::max_gap`] lets it go further.
    Never,
}

/// How much a label wants to lie inside its own obstacle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inside {
    /// When there is no room right next to the target.
    Allow,
    /// Whenever it fits.
    Prefer,
    /// Inside or not at all.
    Only,
}

/// What became of a label in an earlier picture.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Earlier {
    /// It was shown with its middle here. If its target has moved since, move this point with it.
    At(Point),
    /// It had no room.
    Hidden,
}

/// One label to place.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub(crate) size: Size,
    pub(crate) target: Target,
    pub(crate) angle: f64,
    pub(crate) priority: f64,
    pub(crate) required: bool,
    pub(crate) inside: Option<(ObstacleId, Inside)>,
    pub(crate) sides: Vec<Side>,
    pub(crate) only_sides: bool,
    pub(crate) min_gap: f64,
    pub(crate) max_gap: Option<f64>,
    pub(crate) margin: f64,
    pub(crate) leader: Leader,
    pub(crate) bend: bool,
    pub(crate) bounds: Option<Rect>,
    pub(crate) home: Option<Rect>,
    pub(crate) earlier: Option<Earlier>,
}

impl Request {
    /// A label of `size` that wants to touch `target`, gets a leader when it cannot, and may be hidden.
    pub fn new(size: impl Into<Size>, target: Target) -> Self {
        Self {
            size: size.into(),
            target,
            angle: 0.0,
            priority: 0.0,
            required: false,
            inside: None,
            sides: Vec::new(),
            only_sides: false,
            min_gap: 1.0,
            max_gap: None,
            margin: 0.0,
            leader: Leader::Auto,
            bend: true,
            bounds: None,
            home: None,
            earlier: None,
        }
    }

    /// Turns the label about its center, in radians clockwise on screen.
    #[must_use]
    pub fn angle(mut self, radians: f64) -> Self {
        self.angle = finite_or_zero(radians);
        self
    }

    /// A label is never hidden for the sake of one with a lower priority. The default is 0.
    #[must_use]
    pub fn priority(mut self, priority: f64) -> Self {
        // Adding zero turns -0 into 0, so that equal priorities sort as equal.
        self.priority = if priority.is_nan() { 0.0 } else { priority + 0.0 };
        self
    }

    /// A required label is never hidden, and outranks all that may be.
    #[must_use]
    pub fn required(mut self, required: bool) -> Self {
        self.required = required;
        self
    }

    /// Lets the label lie wholly inside `own`, a disc, rectangle or filled shape.
    #[must_use]
    pub fn inside(mut self, own: ObstacleId, wish: Inside) -> Self {
        self.inside = Some((own, wish));
        self
    }

    /// Favors these sides, the first the most. Others are used when these are taken.
    #[must_use]
    pub fn prefer(mut self, sides: &[Side]) -> Self {
        (self.sides, self.only_sides) = (sides.to_vec(), false);
        self
    }

    /// Like [`prefer`](Self::prefer), but other sides are not used at all.
    #[must_use]
    pub fn only(mut self, sides: &[Side]) -> Self {
        (self.sides, self.only_sides) = (sides.to_vec(), !sides.is_empty());
        self
    }

    /// The least distance from the target's edge to the label. The default is 1; an arrow wants 20 to 40.
    #[must_use]
    pub fn min_gap(mut self, gap: f64) -> Self {
        self.min_gap = finite_or_zero(gap).max(0.0);
        self
    }

    /// The greatest distance from the target's edge to the label. Setting it keeps the leader straight.
    ///
    /// The default is a quarter of the diagonal of the label's bounds, from 120 to 400, and no limit for a required label.
    #[must_use]
    pub fn max_gap(mut self, gap: f64) -> Self {
        self.max_gap = Some(gap.max(0.0));
        self
    }

    /// The clear space kept between the label and every obstacle. The default is 0, since a text's box
    /// has a little room of its own. Two labels keep the mean of their margins between them.
    #[must_use]
    pub fn margin(mut self, margin: f64) -> Self {
        self.margin = finite_or_zero(margin).max(0.0);
        self
    }

    /// When the label gets a leader.
    #[must_use]
    pub fn leader(mut self, leader: Leader) -> Self {
        self.leader = leader;
        self
    }

    /// Whether the leader may bend once when no straight one fits. The default is true.
    #[must_use]
    pub fn bend(mut self, bend: bool) -> Self {
        self.bend = bend;
        self
    }

    /// Keeps the label within `bounds`, such as a facet's cell, as well as within the obstacles' own bounds.
    #[must_use]
    pub fn within(mut self, bounds: Rect) -> Self {
        self.bounds = Some(bounds.abs());
        self
    }

    /// Makes it cost to reach outside `home`, such as a plot area whose margins are a second choice.
    #[must_use]
    pub fn prefer_within(mut self, home: Rect) -> Self {
        self.home = Some(home.abs());
        self
    }

    /// Keeps the label as it was in an earlier picture, unless it must change.
    ///
    /// One that was shown returns to that place, or to one within a few pixels, even if a better one is free.
    /// One that was hidden takes only a place that is free, or that labels of lower priority hold.
    #[must_use]
    pub fn earlier(mut self, earlier: Earlier) -> Self {
        self.earlier = Some(earlier);
        self
    }
}

fn finite_or_zero(value: f64) -> f64 {
    if value.is_finite() { value } else { 0.0 }
}
