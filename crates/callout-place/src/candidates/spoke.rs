//! Places out along rays from the target. A ray is the leader of every place on it, so one test of it serves them all.

use std::sync::LazyLock;

use kurbo::{Point, Vec2};

use super::sieve::March;
use super::{Label, Outline, Path, Spot, cost};
use crate::geometry::{Frame, direction};
use crate::{Leader, Target};

/// Places on each spoke: one for each bit of a word.
pub const STATIONS: u32 = 64;
pub const HEADINGS: usize = 128;
const MAX_JOINTS: usize = 5;
/// The least distance of a leader's start from the middle of a point, so that leaders from one point do not touch.
const HUB: f64 = 1.5;

/// Where the leader meets the label.
#[derive(Clone, Copy, Debug)]
enum Joint {
    /// The middle of its near end.
    End,
    /// The same, after a bend and a level run of this length.
    Elbow(f64),
    /// Its top or bottom edge, from -1 at the left to 1 at the right.
    Edge(f64),
}

/// A direction in the label's own frame, and the joints that look right with it, each with its cost.
struct Heading {
    direction: Vec2,
    joints: Vec<(Joint, f64)>,
}

static COMPASS: LazyLock<Vec<Heading>> = LazyLock::new(|| (0..HEADINGS).map(Heading::new).collect());

impl Heading {
    fn new(index: usize) -> Self {
        let Vec2 { x, y } = direction(index as f64 * std::f64::consts::TAU / HEADINGS as f64);
        let [x, y] = [x, y].map(|part| if part.abs() < 1e-9 { 0.0 } else { part });
        let (away, run) = (if x < 0.0 { -1.0 } else { 1.0 }, [8.0, 24.0, 14.0][index % 3]);
        let joints = [
            (x.abs() > 0.3, Joint::End, 0.0),
            (y.abs() > 0.75, Joint::Edge(0.0), 0.5),
            (y.abs() > 0.55, Joint::Edge(-away), 1.5),
            (y.abs() > 0.85, Joint::Edge(away), 2.5),
            (y.abs() > 0.45, Joint::Elbow(run), cost::BEND),
        ];
        let joints = joints.into_iter().filter(|joint| joint.0).map(|(_, joint, cost)| (joint, cost)).collect();
        Self { direction: Vec2::new(x, y), joints }
    }
}

/// The heading that points most nearly along `vector`.
pub fn heading_of(label: &Label<'_>, vector: Vec2) -> usize {
    let local = label.shape.local(vector.to_point());
    let turns = libm::atan2(local.y, local.x) / std::f64::consts::TAU + 1.0;
    (turns * HEADINGS as f64 + 0.5) as usize % HEADINGS
}

/// What has been learned about the fixed obstacles along one ray, a bit for each station.
#[derive(Clone, Copy, Debug, Default)]
pub struct Survey {
    /// For each joint, the stations at which the label may fit.
    pub open: [u64; MAX_JOINTS],
    /// The stations at which the ray is over a mark.
    inked: u64,
    known: u32,
    /// The flow that each pixel of the ray cuts.
    pub cut: Option<f64>,
}

impl Survey {
    /// No station before this one is open.
    #[inline]
    pub fn first_hope(&self) -> u32 {
        self.open.iter().fold(0, |all, open| all | open).trailing_zeros().min(self.known)
    }

    /// The share of the ray up to `station` that runs over marks.
    #[inline]
    pub fn ink(&self, station: u32) -> f64 {
        f64::from((self.inked << (STATIONS - 1 - station)).count_ones()) / f64::from(station + 1)
    }
}

/// The distance to each station: close together near the target, and further apart beyond.
#[derive(Clone, Copy, Debug)]
pub struct Stations {
    least: f64,
    linear: f64,
    square: f64,
}

impl Stations {
    pub fn new((least, most): (f64, f64)) -> Self {
        let last = f64::from(STATIONS - 1);
        let linear = ((most - least) / last).clamp(1e-9, 1.5);
        Self { least, linear, square: ((most - least - linear * last) / (last * last)).max(0.0) }
    }

    #[inline]
    pub fn distance(&self, station: u32) -> f64 {
        let station = f64::from(station);
        self.least + station * (self.linear + station * self.square)
    }

    /// The number of stations that are no further than `distance`.
    #[inline]
    pub fn within(&self, distance: f64) -> u32 {
        let beyond = distance - self.least;
        if beyond < 0.0 {
            return 0;
        }
        let root = 2.0 * beyond / (self.linear + (self.linear * self.linear + 4.0 * self.square * beyond).sqrt());
        (root.min(f64::from(STATIONS - 1))) as u32 + 1
    }
}

/// One ray from one label's target.
#[derive(Clone, Copy)]
pub struct Spoke {
    pub origin: Point,
    pub direction: Vec2,
    pub led: bool,
    /// The cost of a place on it, before its distance and its joint.
    pub cost: f64,
    heading: &'static Heading,
}

/// One way to hang the label on the tip of a spoke.
#[derive(Clone, Copy, Debug)]
pub struct Mount {
    /// From the tip to the joint.
    pub run: Vec2,
    pub run_length: f64,
    /// From the tip to the label's center.
    offset: Vec2,
    pub cost: f64,
}

impl Spoke {
    #[inline]
    pub fn new(label: &Label<'_>, index: usize) -> Option<Self> {
        let (request, heading) = (label.request, &COMPASS[index]);
        let led = request.leader != Leader::Never;
        let direction = label.shape.world(heading.direction).to_vec2();
        let side_cost = label.side_cost(direction)?;
        let port = label.outline.port(direction, (index * 7 % 11) as f64 / 5.0 - 1.0)?;
        let hub = match label.outline {
            Outline::Round(_, radius) if request.max_gap.is_none() => (HUB - radius).max(0.0),
            _ => 0.0,
        };
        let mut cost = if led { cost::LEADER } else { cost::AMBIGUOUS } + side_cost + port.cost;
        if label.is_note() && !index.is_multiple_of(HEADINGS / 8) {
            cost += cost::SLANT;
        }
        if matches!(request.target, Target::Along(_)) {
            cost += cost::ADRIFT;
        }
        Some(Self { origin: port.point + direction * hub, direction, led, cost, heading })
    }

    /// The mounts, each with the index of its joint.
    #[inline]
    pub fn mounts<'a>(&self, label: &'a Label<'_>) -> impl Iterator<Item = (usize, Mount)> + 'a {
        let (request, shape, Heading { direction, joints }) = (label.request, &label.shape, self.heading);
        let away = Vec2::new(if direction.x < 0.0 { -1.0 } else { 1.0 }, 1.0_f64.copysign(direction.y));
        let may_bend = self.led && request.bend && request.max_gap.is_none();
        let fuss = if label.is_note() { 2.0 } else { 1.0 };
        joints.iter().enumerate().filter_map(move |(index, &(joint, cost))| {
            let (run, offset) = match joint {
                Joint::End => (0.0, Vec2::new(away.x * shape.half.x, 0.0)),
                Joint::Elbow(_) if !may_bend => return None,
                Joint::Elbow(run) => (away.x * run, Vec2::new(away.x * (run + shape.half.x), 0.0)),
                Joint::Edge(at) => {
                    (0.0, Vec2::new(-at * (shape.half.x - shape.half.y).max(0.0), away.y * shape.half.y))
                }
            };
            Some((
                index,
                Mount {
                    run: shape.axis * run,
                    run_length: run.abs(),
                    offset: shape.world(offset).to_vec2(),
                    cost: cost * fuss,
                },
            ))
        })
    }

    #[inline]
    pub fn tip(&self, distance: f64) -> Point {
        self.origin + self.direction * distance
    }

    #[inline]
    pub fn frame(&self, label: &Label<'_>, mount: &Mount, distance: f64) -> Frame {
        label.at(self.tip(distance) + mount.offset)
    }

    /// Extends `survey` to the first `count` stations.
    pub fn survey(&self, label: &Label<'_>, stations: &Stations, survey: &mut Survey, count: u32) {
        let known = survey.known;
        if count <= known {
            return;
        }
        let grid = &label.obstacles.hard.grid;
        let march = March::new(grid, self.direction, (known..count).map(|station| stations.distance(station)));
        survey.inked |= march.over_marks(self.tip(-2.0)) << known;
        for (joint, mount) in self.mounts(label) {
            survey.open[joint] |= label.sieve.open(&march, self.origin + mount.offset) << known;
        }
        survey.known = count;
    }

    pub fn spot(&self, label: &Label<'_>, mount: &Mount, distance: f64, cost: f64) -> Spot {
        let tip = self.tip(distance);
        let leader = match self.led {
            false => Path::default(),
            true if mount.run == Vec2::ZERO => Path::straight(self.origin, tip),
            true => Path::bent(self.origin, tip, tip + mount.run),
        };
        Spot { leader, ..Spot::unled(self.frame(label, mount, distance), cost) }
    }
}
