//! The places that one label could take if it were the only one, and what each costs.

pub mod compass;
pub mod cost;
pub mod crossings;
pub mod earlier;
pub mod free;
mod inside;
mod march;
mod near;
mod outline;
pub mod overlapping;
mod rivals;
mod route;
pub mod sieve;
pub mod spoke;
pub mod stations;
pub mod survey;

use kurbo::{Line, Point, Rect, Vec2};

use self::outline::Outline;
use self::sieve::{Blocks, Sieve};
use crate::geometry::{Frame, direction, length, segments};
use crate::obstacles::WORLD;
use crate::{Inside, Leader, Obstacles, Request, Target};

/// A label further than this from its target does not read as belonging to it without a leader.
const ADJACENT: f64 = 6.0;
/// A shorter leader cannot be seen.
const SHORTEST_LEADER: f64 = 3.0;
/// A shorter one looks like a stray tick, which a label outside a crowd can avoid.
const SHORTEST_NOTE_LEADER: f64 = 10.0;
/// The air that a note would like on each side, beyond its margin.
const AIR: f64 = 8.0;
/// A label that asks for this much margin is not one of a crowd, and can choose its company.
const NOTE_MARGIN: f64 = 2.0;
/// The air that parts a note from other text, and that without which the two read as one.
const AIR_BY_TEXT: [Vec2; 2] = [Vec2::new(14.0, 8.0), Vec2::new(8.0, 5.0)];

/// A leader of at most two segments.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Path {
    points: [Point; 3],
    count: usize,
}

impl Path {
    pub fn straight(from: Point, to: Point) -> Self {
        Self { points: [from, to, to], count: 2 }
    }

    pub fn bent(from: Point, elbow: Point, to: Point) -> Self {
        Self { points: [from, elbow, to], count: 3 }
    }

    pub fn points(&self) -> &[Point] {
        &self.points[..self.count]
    }

    pub fn segments(&self) -> impl Iterator<Item = Line> + '_ {
        segments(self.points())
    }
}

/// One place for a label.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub frame: Frame,
    pub leader: Path,
    pub inside: bool,
    /// It has no leader though it could have one, and another mark is as near as its own.
    pub is_mistakable: bool,
    pub cost: f64,
}

impl Spot {
    fn unled(frame: Frame, cost: f64) -> Self {
        Self { frame, leader: Path::default(), inside: false, is_mistakable: false, cost }
    }
}

/// A valid request among its obstacles.
pub struct Label<'a> {
    pub request: &'a Request,
    pub obstacles: &'a Obstacles,
    pub outline: Outline,
    /// Its box, centered on the origin.
    pub shape: Frame,
    region: Rect,
    sieve: Sieve<'a>,
    own: rivals::Own,
    /// The least and greatest length of a spoke; `None` when the label may not leave its target.
    pub range: Option<(f64, f64)>,
}

impl<'a> Label<'a> {
    /// `None` when its size or target is not finite.
    pub fn new(request: &'a Request, obstacles: &'a Obstacles, blocks: &mut Blocks) -> Option<Self> {
        let region = request.bounds.map_or(obstacles.bounds(), |bounds| obstacles.clip(bounds));
        let outline = Outline::new(&request.target, region)?;
        let sides = [request.size.width, request.size.height, request.min_gap, request.margin];
        if !sides.iter().all(|side| (0.0..WORLD.x1).contains(side)) {
            return None;
        }
        let shape = Frame::new(Point::ZERO, request.size, direction(request.angle));
        let play = region.inflate(-shape.bounds().x1, -shape.bounds().y1);
        let sieve = Sieve::new(obstacles.hard.grid(), blocks, &shape.grown(request.margin, request.margin), play);
        let own = rivals::Own::default();
        Some(Self { request, obstacles, outline, shape, region, sieve, own, range: range(request, region) })
    }

    /// The places in or next to its target, cheapest first.
    pub fn near_spots(&self) -> Vec<Spot> {
        let mut spots = Vec::new();
        inside::add(self, &mut spots);
        if self.request.target != Target::Free && !self.is_only_inside() {
            near::add(self, &mut spots);
        }
        spots.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        spots
    }

    /// It keeps its distance and is pointed from, so its looks matter more than the room that it takes.
    #[inline]
    fn is_note(&self) -> bool {
        self.request.min_gap > AIR + self.request.margin
    }

    fn is_only_inside(&self) -> bool {
        matches!(self.request.inside, Some((_, Inside::Only)))
    }

    #[inline]
    pub fn at(&self, center: Point) -> Frame {
        Frame { center, ..self.shape }
    }

    /// The room that `frame` claims against other labels. Neighbors on one line need more, or they read as one phrase.
    #[inline]
    pub fn claim(&self, frame: &Frame) -> Frame {
        let half_margin = self.request.margin / 2.0;
        frame.grown(half_margin + (0.25 * self.shape.half.y).min(3.0), half_margin)
    }

    #[inline]
    fn padded(&self, frame: &Frame) -> Frame {
        frame.grown(self.request.margin, self.request.margin)
    }

    /// Whether `frame` is within bounds and off every hard obstacle.
    pub fn fits(&self, frame: &Frame) -> bool {
        self.region.contains_rect(frame.bounds()) && !self.obstacles.hard.blocks(&self.padded(frame))
    }

    /// What it costs to lie toward `direction`; `None` when that is not allowed.
    #[inline]
    fn side_cost(&self, direction: Vec2) -> Option<f64> {
        let Request { sides, only_sides, inside, .. } = self.request;
        let outside = if matches!(inside, Some((_, Inside::Prefer))) { cost::OUTSIDE } else { 0.0 };
        if sides.is_empty() {
            // Readers look above and to the right first.
            return Some(outside + 0.5 + 0.3 * direction.y - 0.2 * direction.x);
        }
        // A sloping line has only two sides, so each answers to more names.
        let least = if matches!(self.outline, Outline::Line(_)) { 0.3 } else { 0.92 };
        let costs = (0..).zip(sides).filter_map(|(rank, side)| {
            let agreement = side.direction().dot(direction);
            let cost = f64::from(rank) * cost::NEXT_SIDE + (2.0 * (1.0 - agreement)).min(1.0) * cost::WRONG_SIDE;
            (!only_sides || agreement >= least).then_some(outside + cost)
        });
        costs.reduce(f64::min)
    }

    /// What the surroundings of `frame` cost, wherever its target is.
    fn ground_cost(&self, frame: &Frame) -> f64 {
        let mut total = self.obstacles.soft_cost(frame).unwrap_or(0.0);
        if let Some(home) = self.request.home {
            let Rect { x0, y0, x1, y1 } = frame.bounds();
            let beyond: f64 =
                [home.x0 - x0, home.y0 - y0, x1 - home.x1, y1 - home.y1].map(|by| by.max(0.0)).iter().sum();
            if beyond > 0.0 {
                total += cost::AWAY_FROM_HOME.0 + cost::AWAY_FROM_HOME.1 * beyond.min(WORLD.x1);
            }
        }
        if self.is_note() {
            let cramped = |air: &f64| self.obstacles.hard.blocks(&self.padded(frame).grown(*air, *air));
            total += [AIR, AIR / 2.0].into_iter().take_while(cramped).count() as f64 * cost::CRAMPED / 2.0;
        }
        if self.request.margin >= NOTE_MARGIN {
            let is_by_text = |air: &Vec2| self.obstacles.has_text_at(&frame.grown(air.x, air.y));
            total += AIR_BY_TEXT.into_iter().take_while(is_by_text).count() as f64 * cost::BY_TEXT;
        }
        total
    }

    /// Completes the cost of a spot that fits; `None` when it crowds its target or its leader is barred.
    pub fn finish(&self, mut spot: Spot) -> Option<Spot> {
        if self.outline.crowds(&spot.frame, self.request.min_gap)
            || spot.leader.segments().any(|line| self.obstacles.bars(line))
        {
            return None;
        }
        spot.cost += self.ground_cost(&spot.frame);
        if let [start, .., end] = spot.leader.points() {
            spot.cost += self.led_rivalry(&spot.frame, length(*end - *start));
        }
        Some(spot)
    }
}

fn range(request: &Request, region: Rect) -> Option<(f64, f64)> {
    if request.target == Target::Free || matches!(request.inside, Some((_, Inside::Only))) {
        return None;
    }
    let diagonal = length(region.size().to_vec2());
    let has_choice = request.margin >= NOTE_MARGIN && request.max_gap.is_none_or(|gap| gap > SHORTEST_NOTE_LEADER);
    let shortest = if has_choice { SHORTEST_NOTE_LEADER } else { SHORTEST_LEADER };
    let (least, usual) = match request.leader {
        Leader::Never => (request.min_gap.max(ADJACENT), 0.0),
        _ if request.required => (request.min_gap.max(shortest), diagonal),
        _ => (request.min_gap.max(shortest), (0.25 * diagonal).clamp(120.0, 400.0)),
    };
    let usual = if usual > 0.0 { least + usual } else { 0.0 };
    let most = request.max_gap.map_or(usual, |gap| gap.max(request.min_gap).min(least + diagonal));
    let least = if request.leader == Leader::Always { least.min(most) } else { least };
    (most >= least).then_some((least, most))
}
