//! The grid of meridians and parallels.

use geo::Coord;

/// Keeps meridians off the poles, and lets the last parallel in.
const NUDGE: f64 = 1e-6;

/// A grid in degrees. Major lines may reach further than minor ones, which by default stop short of the poles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Graticule {
    /// Two opposite corners of the major lines.
    pub major_extent: [Coord; 2],
    /// The same for the minor lines.
    pub minor_extent: [Coord; 2],
    /// The distance between major meridians, and between major parallels.
    pub major_step: Coord,
    /// The same for the minor lines.
    pub minor_step: Coord,
    /// The distance between the vertices of a parallel.
    pub precision: f64,
}

impl Default for Graticule {
    fn default() -> Self {
        let up_to = |lat: f64| [Coord { x: -180.0, y: -lat }, Coord { x: 180.0, y: lat }];
        Self {
            major_extent: up_to(90.0 - NUDGE),
            minor_extent: up_to(80.0 + NUDGE),
            major_step: Coord { x: 90.0, y: 360.0 },
            minor_step: Coord { x: 10.0, y: 10.0 },
            precision: 2.5,
        }
    }
}

/// From `start` in steps, to short of `end`.
fn steps(start: f64, end: f64, step: f64) -> impl Iterator<Item = f64> {
    let count = if step > 0.0 { ((end - start) / step).ceil() as usize } else { 0 };
    (0..count).map(move |index| start + index as f64 * step)
}

fn multiples(start: f64, end: f64, step: f64) -> impl Iterator<Item = f64> {
    // With a tiny step, rounding could put the first countless steps before the start.
    let first = ((start / step).ceil() * step).max(start);
    steps(first, end, step)
}

impl Graticule {
    /// At least as many vertices as [`Graticule::lines`] would make. Ask before making them.
    pub fn most_vertices(&self) -> f64 {
        let of = |extent: [Coord; 2], step: Coord| {
            let frame = geo::Rect::new(extent[0], extent[1]);
            let count = |length: f64, step: f64| if step > 0.0 { length / step + 2.0 } else { 1.0 };
            count(frame.width(), step.x) * count(frame.height(), 90.0)
                + count(frame.height(), step.y) * count(frame.width(), self.precision)
        };
        of(self.major_extent, self.major_step) + of(self.minor_extent, self.minor_step)
    }

    /// The major meridians and parallels, then the minor ones.
    pub fn lines(&self) -> Vec<Vec<Coord>> {
        let mut lines = self.grid(self.major_extent, self.major_step, None);
        lines.extend(self.grid(self.minor_extent, self.minor_step, Some(self.major_step)));
        lines
    }

    /// Leaves out the lines at multiples of `taken`.
    fn grid(&self, extent: [Coord; 2], step: Coord, taken: Option<Coord>) -> Vec<Vec<Coord>> {
        let frame = geo::Rect::new(extent[0], extent[1]);
        let low = frame.min();
        let high = frame.max();
        let is_free =
            |angle: f64, taken: Option<f64>| taken.is_none_or(|step| step == 0.0 || (angle % step).abs() > NUDGE);
        let through = |start: f64, end: f64, step: f64| steps(start, end - NUDGE, step).chain([end]);
        // A meridian is a great circle, so it needs few vertices.
        let meridian = |x: f64| through(low.y, high.y, 90.0).map(|y| Coord { x, y }).collect();
        let parallel = |y: f64| through(low.x, high.x, self.precision).map(|x| Coord { x, y }).collect();
        let meridians = multiples(low.x, high.x, step.x).filter(|x| is_free(*x, taken.map(|step| step.x)));
        let parallels = multiples(low.y, high.y, step.y).filter(|y| is_free(*y, taken.map(|step| step.y)));
        meridians.map(meridian).chain(parallels.map(parallel)).collect()
    }
}
