//! What a map shows: its projection, and the regions that its shapes cover.

use std::sync::OnceLock;

use callout_base::Color;
use callout_geo::{Coord, Part, Zoomed};
use callout_scene::{Point, Rect, Vec2};

use super::{Chart, Item};

/// What a geoshape mark is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Terrain {
    /// The outline of the globe, which stands for the sea.
    Sphere,
    /// Meridians and parallels.
    Graticule,
    /// Shapes from data: regions, routes or places.
    Features,
}

/// One row of a geoshape mark, relative to its plot. What only annotations need is worked out when they ask.
pub(crate) struct Projected {
    row: usize,
    color: Color,
    figure: Zoomed,
    point_radius: f64,
    /// The plot, if the mark is clipped to it.
    window: Option<Rect>,
    shown: OnceLock<Shown>,
    middle: OnceLock<Point>,
}

/// What the clip leaves of a region.
struct Shown {
    parts: Vec<Part>,
    lines: Vec<Vec<Coord>>,
    points: Vec<Coord>,
    bounds: Option<Rect>,
}

fn point(coord: Coord) -> Point {
    Point::new(coord.x, coord.y)
}

impl Projected {
    pub fn new(row: usize, color: Color, figure: Zoomed, point_radius: f64, window: Option<Rect>) -> Self {
        Self { row, color, figure, point_radius, window, shown: OnceLock::new(), middle: OnceLock::new() }
    }

    pub fn row(&self) -> usize {
        self.row
    }

    fn shown(&self) -> &Shown {
        self.shown.get_or_init(|| {
            let mut figure = self.figure.to_figure();
            if let Some(Rect { x0, y0, x1, y1 }) = self.window {
                figure = figure.within(callout_geo::Rect::new((x0, y0), (x1, y1)));
            }
            let reach = if figure.points.is_empty() { 0.0 } else { self.point_radius };
            let bounds =
                figure.bounds().map(|it| Rect::from_points(point(it.min()), point(it.max())).inflate(reach, reach));
            // Detail that no pixel shows would only slow the search for labels.
            let plain = figure.thinned(0.5);
            Shown { parts: plain.parts(), lines: plain.lines, points: plain.points, bounds }
        })
    }

    fn middle(&self) -> Point {
        *self.middle.get_or_init(|| {
            let shown = self.shown();
            let of_area = shown.parts.first().map(Part::middle);
            let of_line = || longest(&shown.lines).map(halfway);
            of_area.or_else(of_line).or(shown.points.first().copied()).map_or(Point::new(f64::NAN, f64::NAN), point)
        })
    }

    pub fn item(&self, leaf: usize) -> Item {
        let anchor = self.middle();
        let bounds = self.shown().bounds.unwrap_or(Rect::from_points(anchor, anchor));
        Item { row: self.row, anchor, bounds, color: self.color, leaf, index: 0 }
    }
}

fn steps(line: &[Coord]) -> impl Iterator<Item = f64> {
    line.windows(2).map(|pair| (point(pair[1]) - point(pair[0])).hypot2().sqrt())
}

fn longest(lines: &[Vec<Coord>]) -> Option<&[Coord]> {
    lines
        .iter()
        .map(|line| (steps(line).sum::<f64>(), &line[..]))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, line)| line)
}

fn halfway(line: &[Coord]) -> Coord {
    let mut left = steps(line).sum::<f64>() / 2.0;
    for (pair, step) in line.windows(2).zip(steps(line)) {
        if left < step {
            return pair[0] + (pair[1] - pair[0]) * (left / step);
        }
        left -= step;
    }
    line[0]
}

/// What shows of one item of a geoshape mark, in pixels of the whole image.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    pub(super) region: &'a Projected,
    pub(super) origin: Vec2,
}

impl<'a> Region<'a> {
    fn moved(self, run: &[Coord]) -> Vec<Point> {
        run.iter().map(|vertex| point(*vertex) + self.origin).collect()
    }

    /// The pieces of its area, the largest first. Each is an outer ring, and then its holes.
    pub fn parts(self) -> impl Iterator<Item = Vec<Vec<Point>>> + 'a {
        let rings =
            move |part: &Part| [part.outline()].into_iter().chain(part.holes()).map(|ring| self.moved(ring)).collect();
        self.region.shown().parts.iter().map(rings)
    }

    /// Whether it has an area, and is not only lines or points.
    pub fn has_area(self) -> bool {
        !self.region.shown().parts.is_empty()
    }

    /// Its lines.
    pub fn lines(self) -> impl Iterator<Item = Vec<Point>> + 'a {
        self.region.shown().lines.iter().map(move |line| self.moved(line))
    }

    /// The longest of those.
    pub fn longest_line(self) -> Option<Vec<Point>> {
        longest(&self.region.shown().lines).map(|line| self.moved(line))
    }

    /// The radius of the discs that stand for its points.
    pub fn point_radius(self) -> f64 {
        self.region.point_radius
    }

    /// Whether a point is in its area.
    pub fn contains(self, point: Point) -> bool {
        let local = point - self.origin;
        let shown = self.region.shown();
        shown.bounds.is_some_and(|bounds| bounds.contains(local))
            && shown.parts.iter().any(|part| part.contains(Coord { x: local.x, y: local.y }))
    }
}

impl Chart {
    /// Whether a plot is a map.
    pub fn is_map(&self, view: usize) -> bool {
        self.views.get(view).is_some_and(|view| view.projection.is_some())
    }

    /// The pixel of a longitude and a latitude in a plot. None if it is no map, or its projection cuts that place away.
    pub fn pixel_of(&self, view: usize, longitude: f64, latitude: f64) -> Option<Point> {
        let view = self.views.get(view)?;
        let pixel = view.projection.as_ref()?.shown_point(Coord { x: longitude, y: latitude })?;
        Some(point(pixel) + view.plot.origin().to_vec2())
    }
}
