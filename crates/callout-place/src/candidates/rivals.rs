//! What a place costs for reading as the label of another mark, a rival.

use std::sync::OnceLock;

use kurbo::{Point, Size};

use super::{ADJACENT, Label, NOTE_MARGIN, Outline, cost};
use crate::geometry::{Frame, UPRIGHT, bounds_of, length};
use crate::obstacles::piece::Piece;
use crate::{Leader, ObstacleId};

/// A rival this much further from a label than its target is still as near, to the eye.
const AS_NEAR: f64 = 2.4;
/// One this much further no longer raises a doubt.
const NEARLY_AS_NEAR: f64 = 3.0;
/// A led label nearly touches what is within this distance of its margin.
const NEARLY: f64 = 1.5;
/// Beyond this distance a line or a bar claims no label, however long the label's leader is.
const PULL: f64 = 24.0;
/// The same for a dot.
const DOT_PULL: f64 = 10.0;
/// A smaller dot does not stand out from others, as a ring around it would.
const SMALL_DOT: f64 = 6.0;
/// Where along its width, as a share of half of it, a line's label is checked for keeping to that line.
const CHECKS: [f64; 5] = [-1.0, -0.5, 0.0, 0.5, 1.0];
/// No more obstacles than this are taken for the target itself.
const MAX_OWN: usize = 32;

/// The obstacles, other than discs, that are the target itself or the line that it lies on. Found when first needed.
#[derive(Default)]
pub struct Own(OnceLock<Vec<ObstacleId>>);

fn square(center: Point, side: f64) -> Frame {
    Frame::new(center, Size::new(side, side), UPRIGHT)
}

impl Label<'_> {
    /// What it costs to stand at `frame`, `gap` from the target, with nothing but nearness to show whose label it is.
    pub(super) fn unled_rivalry(&self, frame: &Frame, gap: f64) -> f64 {
        let gap = gap.min(ADJACENT);
        let lead = self.nearest_rival(frame, gap + NEARLY_AS_NEAR, |_, _| true) - gap;
        let doubt = match self.outline {
            _ if lead >= NEARLY_AS_NEAR => 0.0,
            Outline::Round(..) if lead < AS_NEAR && self.needs_leader(frame, gap) => cost::MISTAKABLE,
            Outline::Round(..) if lead < AS_NEAR => cost::AMBIGUOUS_POINT,
            Outline::Box(_) | Outline::Line(_) if lead < AS_NEAR / 4.0 => cost::AMBIGUOUS,
            Outline::Round(..) | Outline::Box(_) | Outline::Line(_) => cost::DOUBTFUL,
            // An area has no one spot that would show whose label this is, so doubt weighs more.
            Outline::Ring { .. } if lead < AS_NEAR / 4.0 => 2.0 * cost::AMBIGUOUS,
            Outline::Ring { .. } => 2.0 * cost::DOUBTFUL,
        };
        doubt + self.doubt_of_note(frame, gap) + cost::ASTRAY * self.share_astray(frame)
    }

    /// A long note on a dot lies along other dots too, unless they are well clear of it.
    fn doubt_of_note(&self, frame: &Frame, gap: f64) -> f64 {
        let is_on_dot = matches!(self.outline, Outline::Round(_, radius) if radius < SMALL_DOT);
        let is_long = self.request.margin >= NOTE_MARGIN && frame.half.x > 3.0 * DOT_PULL;
        let reach = gap + DOT_PULL;
        let is_dot = |_, piece: &Piece| matches!(piece, Piece::Disc(..));
        let may_be_led = self.request.leader == Leader::Auto;
        if is_on_dot && is_long && may_be_led && self.nearest_rival(frame, reach, is_dot) < reach {
            cost::AMBIGUOUS_POINT
        } else {
            0.0
        }
    }

    /// What it costs to stand at `frame`, at the end of a leader that spans `gap`.
    pub(super) fn led_rivalry(&self, frame: &Frame, gap: f64) -> f64 {
        let hard = &self.obstacles.hard;
        let near = self.padded(frame).bounds().inflate(NEARLY, NEARLY);
        let mut total = if hard.grid().touches(near) { cost::BY_ANOTHER_MARK } else { 0.0 };
        if hard.has_pieces() {
            let reach = (gap + AS_NEAR).min(PULL);
            total += cost::BY_ANOTHER_LINE * (1.0 - self.nearest_large_rival(frame, reach) / reach);
            total += cost::ASTRAY * self.share_astray(frame);
        }
        // In a crowd every label stands among dots, but a note can choose.
        if self.request.required {
            let reach = (gap + AS_NEAR).min(DOT_PULL);
            let nearest = self.nearest_rival(frame, reach, |_, piece| piece.is_small());
            total += cost::BY_ANOTHER_DOT * (1.0 - nearest / reach);
        }
        total
    }

    /// Whether the target is a point on a larger mark, whose label anything next to it would seem to be.
    pub(super) fn lies_on_larger_mark(&self) -> bool {
        let Outline::Round(center, radius) = self.outline else { return false };
        // A point on the very edge, such as the top of an area or the tip of a bar, stands for that mark.
        let core = square(center, 2.0);
        let holder = self.request.inside.map(|(id, _)| id);
        self.obstacles.hard.any(core.bounds(), |id, piece| {
            let is_body = !matches!(piece, Piece::Run(..));
            is_body && Some(id) != holder && is_larger(piece, center, radius) && piece.contains(&core)
        })
    }

    /// Whether a mark, and not mere text, is as near to `frame` as `gap`, when a leader could settle the matter.
    fn needs_leader(&self, frame: &Frame, gap: f64) -> bool {
        let reach = gap + AS_NEAR;
        self.request.leader == Leader::Auto
            && self.nearest_rival(frame, reach, |id, _| !self.obstacles.is_text(id)) < reach
    }

    /// The share of the label of a line that is nearer to another line or a bar than to its own.
    fn share_astray(&self, frame: &Frame) -> f64 {
        let Outline::Line(route) = &self.outline else { return 0.0 };
        let is_astray = |along: &f64| {
            let point = square(frame.center + frame.axis * (along * frame.half.x), 0.0);
            let reach = PULL + frame.half.y;
            let rival = self.nearest_large_rival(&point, reach);
            rival < reach && !route.runs.within(&point, rival + route.radius)
        };
        CHECKS.into_iter().filter(is_astray).count() as f64 / CHECKS.len() as f64
    }

    /// The distance from `frame` to the nearest rival that `counts`, or `reach` if that is less.
    fn nearest_rival(&self, frame: &Frame, reach: f64, counts: impl Fn(ObstacleId, &Piece) -> bool) -> f64 {
        let mut nearest = reach;
        self.obstacles.hard.any(frame.bounds().inflate(reach, reach), |id, piece| {
            // A long line has many pieces, and the distance to each is slow to find.
            if matches!(piece, Piece::Run(..)) && self.own().contains(&id) {
                return false;
            }
            let distance = piece.distance(frame);
            if distance < nearest && counts(id, piece) && self.is_rival(id, piece) {
                nearest = distance;
            }
            false
        });
        nearest
    }

    /// The same for lines, bars, areas and bubbles. Dots are not looked at, and text has no label.
    fn nearest_large_rival(&self, frame: &Frame, reach: f64) -> f64 {
        let mut nearest = reach;
        self.obstacles.hard.any_piece(frame.bounds().inflate(reach, reach), |id, piece| {
            if !piece.is_small() && self.is_rival(id, piece) && !self.obstacles.is_text(id) {
                nearest = nearest.min(piece.distance(frame));
            }
            false
        });
        nearest
    }

    fn is_rival(&self, id: ObstacleId, piece: &Piece) -> bool {
        match (piece, &self.outline) {
            (Piece::Disc(center, _), Outline::Line(route)) => !route.runs.within(&square(*center, 0.0), 1.0),
            (Piece::Disc(..), Outline::Round(center, radius)) => {
                !piece.holds(*center) || is_larger(piece, *center, *radius)
            }
            (Piece::Disc(..), _) => !piece.holds(self.outline.probe()),
            // Its edges stand for it.
            (Piece::Interior(_), _) => false,
            (Piece::Run(points, _), _) if self.is_framed_by(points) => false,
            _ => !self.own().contains(&id) && !self.is_axis(piece),
        }
    }

    /// Whether a stroke through `points` is part of a frame or a ring that is drawn around the target.
    fn is_framed_by(&self, points: &[Point]) -> bool {
        let own = match self.outline {
            Outline::Box(rect) => rect,
            Outline::Round(center, radius) => square(center, 2.0 * radius).unturned(),
            Outline::Ring { .. } | Outline::Line(_) => return false,
        };
        own.inflate(1.5, 1.5).contains_rect(bounds_of(points))
    }

    /// Whether `piece` is a line along the edge of the label's home, or outside it. Nobody labels an axis.
    fn is_axis(&self, piece: &Piece) -> bool {
        let (Piece::Run(..), Some(home)) = (piece, self.request.home) else { return false };
        !piece.bounds().overlaps(home.inflate(-2.0, -2.0))
    }

    fn own(&self) -> &[ObstacleId] {
        self.own.0.get_or_init(|| {
            let around = square(self.outline.probe(), 1.0);
            let mut ids = Vec::new();
            self.obstacles.hard.any_piece(around.bounds(), |id, piece| {
                if !matches!(piece, Piece::Disc(..)) && piece.meets(&around) {
                    ids.push(id);
                }
                ids.len() == MAX_OWN
            });
            ids
        })
    }
}

/// Whether `piece` is plainly larger than the disc of `radius` at `center`, and is not a halo around it.
fn is_larger(piece: &Piece, center: Point, radius: f64) -> bool {
    let bounds = piece.bounds();
    bounds.size().max_side() / 2.0 > 1.5 * radius + 2.0 && length(bounds.center() - center) > 1.0
}
