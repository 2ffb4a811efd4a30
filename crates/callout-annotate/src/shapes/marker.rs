//! Arrowheads and the other ends of lines.

use std::sync::Arc;

use callout_scene::{Node, Stroke};
use kurbo::{BezPath, ParamCurve, PathSeg, Point};

use super::{Look, circle, filled, look::color_of, stroked};
use crate::{
    figure::{self, leftward, length, polygon, polyline, unit},
    grammar::{Marker, MarkerShape, MarkerStyle},
};

/// One end of a line.
#[derive(Clone, Copy)]
pub struct End<'a> {
    shape: Option<MarkerShape>,
    style: Option<&'a MarkerStyle>,
}

impl<'a> End<'a> {
    pub fn new(marker: Option<&Marker>, style: Option<&'a MarkerStyle>, by_default: bool) -> Self {
        let named = style.and_then(|style| style.shape).unwrap_or(MarkerShape::Arrow);
        let shape = match marker {
            Some(Marker::Shape(shape)) => Some(*shape),
            Some(Marker::Switch(on)) => on.then_some(named),
            None => (by_default || style.is_some()).then_some(named),
        };
        Self { shape, style }
    }

    pub fn is_marked(&self) -> bool {
        self.shape.is_some()
    }

    /// The marker at the first of `points`, and how much of the line it takes the place of.
    fn draw(&self, points: &[Point], stroke: &Stroke, look: &Look) -> Option<(Node, f64)> {
        let (shape, tip) = (self.shape?, *points.first()?);
        let size = self.style.and_then(|style| style.size).map_or(4.5 + 2.0 * stroke.width, |size| size.0);
        let size = size.min(length(*points.last()? - tip) * 0.6);
        // The chord over the marker's own length follows the curve better than the tangent at its very end.
        let behind = figure::samples(points, 0.5).find(|point| length(*point - tip) >= size)?;
        let (back, across) = (unit(behind - tip) * size, leftward(unit(behind - tip)) * size);
        let color = self.style.and_then(|style| style.fill).map_or(color_of(stroke), |ink| look.resolve(ink));
        let opacity =
            look.opacity() * stroke.opacity * self.style.and_then(|style| style.opacity).map_or(1.0, |o| o.0 as f32);
        let pen = Stroke {
            paint: color.into(),
            dash: Arc::default(),
            cap: callout_scene::LineCap::Round,
            opacity: 1.0,
            ..stroke.clone()
        };
        let solid = |corners: &[Point]| filled(polygon(corners), color, opacity);
        let (half, wide) = (back * 0.35, across * 0.35);
        Some(match shape {
            MarkerShape::Arrow => {
                let wing = |side: f64| tip + back * 0.85 + across * (0.48 * side);
                (stroked(polyline(&[wing(1.0), tip, wing(-1.0)]), pen, opacity), 0.0)
            }
            MarkerShape::Triangle => {
                (solid(&[tip, tip + back + across * 0.42, tip + back - across * 0.42]), size * 0.8)
            }
            MarkerShape::Dot => (filled(circle(tip, size * 0.38), color, opacity), 0.0),
            MarkerShape::Circle => (stroked(circle(tip + back * 0.42, size * 0.42), pen, opacity), size * 0.84),
            MarkerShape::Square => {
                (solid(&[tip + half + wide, tip + half - wide, tip - half - wide, tip - half + wide]), 0.0)
            }
            MarkerShape::Diamond => {
                (solid(&[tip + half * 1.4, tip + wide * 1.4, tip - half * 1.4, tip - wide * 1.4]), 0.0)
            }
            MarkerShape::Bar => (stroked(polyline(&[tip + across * 0.6, tip - across * 0.6]), pen, opacity), 0.0),
        })
    }
}

/// A line with its markers.
pub fn line(path: &BezPath, [start, end]: [End; 2], stroke: Stroke, look: &Look) -> Vec<Node> {
    let forward = figure::flatten(path);
    let backward: Vec<_> = forward.iter().rev().copied().collect();
    let markers = [start.draw(&forward, &stroke, look), end.draw(&backward, &stroke, look)];
    let mut shaft = path.clone();
    for (marker, points) in markers.iter().zip([&forward, &backward]) {
        if let Some((_, taken)) = marker.as_ref().filter(|(_, taken)| *taken > 0.0) {
            shaft = leave(&shaft, |point| length(point - points[0]) - *taken);
        }
        shaft = shaft.reverse_subpaths();
    }
    std::iter::once(stroked(shaft, stroke, look.opacity()))
        .chain(markers.into_iter().flatten().map(|(node, _)| node))
        .collect()
}

/// The rest of a path from where it last leaves a region. A path that ends inside is kept whole.
///
/// `clearance` is negative inside the region, and elsewhere no more than the distance to it.
pub fn leave(path: &BezPath, clearance: impl Fn(Point) -> f64) -> BezPath {
    const STEPS: usize = 48;
    let segments: Vec<PathSeg> = path.segments().collect();
    let is_inside = |point: Point| clearance(point) < 0.0;
    let last_in_segment = |segment: &PathSeg| {
        let kurbo::CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
        let longest_step = 3.0 * length(p1 - p0).max(length(p2 - p1)).max(length(p3 - p2)) / STEPS as f64;
        let mut step = STEPS - 1;
        loop {
            let t = step as f64 / STEPS as f64;
            let clear = clearance(segment.eval(t));
            if clear < 0.0 {
                return Some(t);
            }
            // The steps within that distance are outside as well.
            step = step.checked_sub(((clear / longest_step) as usize).max(1))?;
        }
    };
    let last_inside = segments.iter().enumerate().rev().find_map(|(index, it)| Some((index, last_in_segment(it)?)));
    let Some((index, mut low)) = last_inside.filter(|_| segments.last().is_some_and(|last| !is_inside(last.end())))
    else {
        return path.clone();
    };
    let mut high = low + 1.0 / STEPS as f64;
    for _ in 0..6 {
        let middle = (low + high) / 2.0;
        if is_inside(segments[index].eval(middle)) { low = middle } else { high = middle }
    }
    BezPath::from_path_segments(
        std::iter::once(segments[index].subsegment(high..1.0)).chain(segments[index + 1..].iter().copied()),
    )
}
