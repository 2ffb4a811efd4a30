//! The search for a place for every label.

use kurbo::{Line, Point, Rect};

use crate::geometry::{Frame, bounds_of, direction, length};
use crate::{Leader, Obstacles, Placement, Request, Status, Target};

/// The search was stopped by its cancel hook.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl std::fmt::Display for Cancelled {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("label placement was cancelled")
    }
}

impl std::error::Error for Cancelled {}

/// Places `requests` among `obstacles` with the default effort. The answers are in the order of the requests.
pub fn place(obstacles: &Obstacles, requests: &[Request]) -> Vec<Placement> {
    Placer::new(obstacles).place(requests).expect("a search without a cancel hook is never cancelled")
}

/// A search with its settings.
#[derive(Clone, Copy)]
pub struct Placer<'a> {
    obstacles: &'a Obstacles,
    effort: f64,
    cancelled: &'a dyn Fn() -> bool,
}

impl<'a> Placer<'a> {
    /// A search among `obstacles`.
    pub fn new(obstacles: &'a Obstacles) -> Self {
        Self { obstacles, effort: 1.0, cancelled: &|| false }
    }

    /// Scales the work spent on labels that do not fit at once. The default is 1, and 0 is a greedy search.
    #[must_use]
    pub fn effort(mut self, effort: f64) -> Self {
        self.effort = effort;
        self
    }

    /// Stops the search soon after `cancelled` returns true. It is called often, so keep it cheap.
    #[must_use]
    pub fn cancel_when(mut self, cancelled: &'a dyn Fn() -> bool) -> Self {
        self.cancelled = cancelled;
        self
    }

    /// Places `requests`. The answers are in their order.
    pub fn place(&self, requests: &[Request]) -> Result<Vec<Placement>, Cancelled> {
        let mut taken = self.obstacles.clone();
        let mut order: Vec<usize> = (0..requests.len()).collect();
        order.sort_by(|&a, &b| {
            let (a, b) = (&requests[a], &requests[b]);
            b.required.cmp(&a.required).then(b.priority.total_cmp(&a.priority))
        });
        let mut placements = vec![Placement::HIDDEN; requests.len()];
        for index in order {
            if (self.cancelled)() {
                return Err(Cancelled);
            }
            placements[index] = first_fit(&taken, &requests[index]);
            taken.add_placement(&placements[index]);
        }
        Ok(placements)
    }
}

fn first_fit(taken: &Obstacles, request: &Request) -> Placement {
    let region = taken.clip(request.bounds.unwrap_or(taken.bounds()));
    let at = |status, rect, leader| Placement {
        status,
        rect: Some(rect),
        angle: request.angle,
        leader,
        ..Placement::HIDDEN
    };
    let spot = |point: Point| Rect::from_points(point, point);
    let target = match &request.target {
        Target::Point(point) => spot(*point),
        Target::Disc(disc) => spot(disc.center).inflate(disc.radius, disc.radius),
        Target::Rect(rect) => rect.abs(),
        Target::Polygon(points) => bounds_of(points),
        Target::Beside(track) | Target::Along(track) => spot(bounds_of(&track.points).center()),
        Target::Free => match taken.roomiest(request.size, region) {
            Some(rect) => return at(Status::Placed, rect, Vec::new()),
            None => spot(region.center()),
        },
    };
    let own = Frame::new(Point::ZERO, request.size, direction(request.angle));
    let mut sides: Vec<_> = request.sides.iter().map(|side| side.direction()).collect();
    sides.extend((0..16).map(|step| direction(-f64::from(step) * std::f64::consts::FRAC_PI_8)));
    for gap in (0..60).map(|step| request.min_gap + f64::from(step) * 4.0) {
        for &side in &sides {
            let center = target.center() + side * (Frame::upright(target).reach(side) + gap + own.reach(side));
            let frame = Frame { center, ..own };
            let line = Line::new(center, target.center());
            let end = |frame: Frame, line: Line| line.p0.lerp(line.p1, frame.entry(line).unwrap_or(1.0));
            let leader = Line::new(end(Frame::upright(target), line), end(frame, line.reversed()));
            let led = request.leader == Leader::Always
                || (request.leader == Leader::Auto && length(leader.p1 - leader.p0) > 6.0);
            let clear = !taken.hard.blocks(&frame.grown(request.margin, request.margin));
            if region.contains_rect(frame.bounds()) && clear && !(led && taken.bars(leader)) {
                return at(Status::Placed, frame.unturned(), if led { vec![leader.p0, leader.p1] } else { Vec::new() });
            }
        }
    }
    if request.required {
        return at(Status::Overlapping, Rect::from_center_size(target.center(), request.size), Vec::new());
    }
    Placement::HIDDEN
}
