//! Everything that labels must keep off, and the questions that can be asked about the space between.

pub(crate) mod bitmap;
mod dots;
pub(crate) mod grid;
pub(crate) mod layer;
pub(crate) mod piece;
pub(crate) mod space;

use kurbo::{Line, Point, Rect, Size};

use self::dots::{Batch, MAX_RADIUS};
use self::layer::Layer;
use self::piece::{HAIR, Piece};
use crate::Shape;
use crate::geometry::{Frame, touch};

/// Bounds are clipped to this, far beyond any picture, so that areas and squared distances stay finite.
pub(crate) const WORLD: Rect = Rect::new(-1e9, -1e9, 1e9, 1e9);

/// A length or cost that is neither negative, NaN nor enormous.
pub(crate) fn sane(value: f64) -> f64 {
    if value > 0.0 { value.min(WORLD.x1) } else { 0.0 }
}

/// Names one obstacle of the [`Obstacles`] that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObstacleId(u32);

/// The ids of obstacles that were added together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ObstacleIds {
    first: u32,
    count: usize,
}

impl ObstacleIds {
    /// The id of the obstacle at `index` in the batch.
    pub fn get(self, index: usize) -> Option<ObstacleId> {
        (index < self.count).then(|| ObstacleId(self.first + index as u32))
    }
}

/// What an obstacle means to labels and leaders.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Role {
    /// Labels keep off it. Leaders run over it at a cost.
    Mark,
    /// A label that is already fixed, or other text. Labels and leaders keep off it.
    Text,
    /// A leader that is already fixed. Labels and leaders keep off it.
    Leader,
    /// A grid line or a shaded band. A label will go this many pixels further from its target to keep off it.
    Soft(f64),
}

/// The radii of a batch of discs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Radii<'a> {
    /// One for all.
    Same(f32),
    /// One for each.
    Each(&'a [f32]),
}

/// The canvas and what is on it. More can be added between searches.
///
/// Whatever is not finite is left out, and such a vertex breaks a stroke in two.
#[derive(Clone, Debug)]
pub struct Obstacles {
    bounds: Rect,
    count: u32,
    /// Marks, text and leaders.
    pub(crate) hard: Layer,
    /// Text and leaders again, which leaders may not cross.
    pub(crate) barriers: Option<Layer>,
    pub(crate) soft: Option<Layer>,
    /// The cost of each batch of soft obstacles, by its first id.
    costs: Vec<(ObstacleId, f64)>,
}

impl Obstacles {
    /// An empty canvas. Labels stay within `bounds`.
    pub fn new(bounds: Rect) -> Self {
        let bounds = if bounds.is_nan() { Rect::ZERO } else { bounds.abs().intersect(WORLD) };
        Self { bounds, count: 0, hard: Layer::new(bounds), barriers: None, soft: None, costs: Vec::new() }
    }

    /// The region that labels stay within.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// Adds one obstacle.
    pub fn add(&mut self, shape: impl Into<Shape>, role: Role) -> ObstacleId {
        let pieces = Piece::cut(shape.into());
        let ids = self.add_batch(1, role, |layer, id| layer.extend(pieces.iter().map(|piece| (id, piece.clone()))));
        ObstacleId(ids.first)
    }

    /// Adds discs from columns, as many as the shortest column has. This is the fast way for scatterplots.
    pub fn add_discs(&mut self, x: &[f32], y: &[f32], radii: Radii<'_>, role: Role) -> ObstacleIds {
        self.add_shifted_discs(x, y, kurbo::Vec2::ZERO, radii, role)
    }

    /// The same for discs whose centers are all moved by `shift`, which spares a copy of their columns.
    pub fn add_shifted_discs(
        &mut self,
        x: &[f32],
        y: &[f32],
        shift: kurbo::Vec2,
        radii: Radii<'_>,
        role: Role,
    ) -> ObstacleIds {
        let count = x.len().min(y.len()).min(if let Radii::Each(each) = radii { each.len() } else { usize::MAX });
        self.add_batch(count, role, |layer, first| {
            let mut large = Vec::new();
            let mut centers = Vec::with_capacity(count);
            for (index, id) in (0..count).zip(first.0..) {
                let radius = match radii {
                    Radii::Same(radius) => radius,
                    Radii::Each(each) => each[index],
                };
                let [x, y] = [x[index] + shift.x as f32, y[index] + shift.y as f32];
                let center = Point::new(x.into(), y.into());
                let is_sound = center.is_finite() && radius.is_finite();
                if is_sound && radius > MAX_RADIUS {
                    large.push((ObstacleId(id), Piece::Disc(center, radius.into())));
                }
                let is_dot = is_sound && radius <= MAX_RADIUS && touch(Rect::from_points(center, center), layer.extent);
                centers.push(if is_dot { [x, y] } else { [f32::NAN; 2] });
            }
            let visible = |radius: &f32| radius.max(HAIR as f32);
            let radii = match radii {
                Radii::Same(radius) => vec![visible(&radius)],
                Radii::Each(each) => each.iter().map(visible).collect(),
            };
            Batch::new(first, centers, radii).into_iter().for_each(|batch| layer.add_dots(batch));
            layer.extend(large);
        })
    }

    /// Adds upright rectangles.
    pub fn add_rects(&mut self, rects: &[Rect], role: Role) -> ObstacleIds {
        self.add_batch(rects.len(), role, |layer, first| {
            layer.extend(
                rects.iter().zip(first.0..).filter_map(|(&rect, id)| Some((ObstacleId(id), Piece::rect(rect, 0.0)?))),
            );
        })
    }

    /// Adds a label that has been placed, and its leader, so that a later search keeps off them.
    pub fn add_placement(&mut self, placement: &crate::Placement) {
        if let Some(rect) = placement.rect {
            self.add(Shape::Rotated { rect, angle: placement.angle }, Role::Text);
            self.add(Shape::polyline(placement.leader.clone(), 1.0), Role::Leader);
        }
    }

    fn add_batch(&mut self, count: usize, role: Role, add: impl Fn(&mut Layer, ObstacleId)) -> ObstacleIds {
        let (first, bounds) = (ObstacleId(self.count), self.bounds);
        self.count += count as u32;
        match role {
            Role::Mark => add(&mut self.hard, first),
            Role::Text | Role::Leader => {
                add(&mut self.hard, first);
                add(self.barriers.get_or_insert_with(|| Layer::new(bounds)), first);
            }
            Role::Soft(cost) => {
                self.costs.push((first, sane(cost)));
                add(self.soft.get_or_insert_with(|| Layer::new(bounds)), first);
            }
        }
        ObstacleIds { first: first.0, count }
    }

    /// Whether `rect` is within the bounds and touches no hard obstacle.
    pub fn is_free(&self, rect: Rect) -> bool {
        self.bounds.contains_rect(rect.abs()) && !self.hard.blocks(&Frame::upright(rect))
    }

    /// Whether `rect` touches a soft obstacle.
    pub fn is_on_soft(&self, rect: Rect) -> bool {
        self.soft.as_ref().is_some_and(|soft| soft.blocks(&Frame::upright(rect)))
    }

    /// The free box of `size` within `region` whose center is nearest to `point`, to the pixel.
    pub fn nearest_free(&self, size: impl Into<Size>, point: Point, region: Rect) -> Option<Rect> {
        space::Room::new(self.hard.grid(), size.into(), self.clip(region))?.nearest(point)
    }

    /// The free box of `size` within `region` whose center has the least `cost`, to the pixel.
    pub fn best_free(&self, size: impl Into<Size>, region: Rect, cost: impl Fn(Point) -> f64) -> Option<Rect> {
        space::Room::new(self.hard.grid(), size.into(), self.clip(region))?.best(cost)
    }

    pub(crate) fn clip(&self, region: Rect) -> Rect {
        self.bounds.intersect(region.abs())
    }

    /// What it costs to lie on the soft obstacles under `frame`: that of the dearest.
    pub(crate) fn soft_cost(&self, frame: &Frame) -> Option<f64> {
        let soft = self.soft.as_ref()?;
        let (mut dearest, mut seen) = (None, 0);
        soft.any(frame.bounds(), |id, piece| {
            if piece.meets(frame) {
                let cost = self.costs[self.costs.partition_point(|batch| batch.0 <= id) - 1].1;
                dearest = Some(cost.max(dearest.unwrap_or(0.0)));
                seen += 1;
            }
            // A cloud of soft dots need not be counted to its end.
            seen == 32
        });
        dearest
    }

    /// Whether fixed text touches `frame`.
    pub(crate) fn has_text_at(&self, frame: &Frame) -> bool {
        let is_there = |piece: &Piece| matches!(piece, Piece::Box(_)) && piece.meets(frame);
        self.barriers.as_ref().is_some_and(|layer| layer.any_piece(frame.bounds(), |_, piece| is_there(piece)))
    }

    /// Whether obstacle `id` is a box of text.
    pub(crate) fn is_text(&self, id: ObstacleId) -> bool {
        self.barriers.as_ref().is_some_and(|barriers| barriers.body(id).is_some())
    }

    /// Whether `line` runs into a fixed leader, or into fixed text other than that which it starts from.
    pub(crate) fn bars(&self, line: Line) -> bool {
        let starts_in = |piece: &Piece| matches!(piece, Piece::Box(text) if text.distance_squared(line.p0) < 0.01);
        let bounds = Rect::from_points(line.p0, line.p1);
        let barriers = self.barriers.as_ref();
        barriers.is_some_and(|layer| layer.any(bounds, |_, piece| piece.meets_line(line) && !starts_in(piece)))
    }
}
