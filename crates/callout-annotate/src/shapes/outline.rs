//! The outlines of enclosures.

use callout_layout::Side;
use callout_scene::{SymbolShape, rotation};
use kurbo::{Affine, BezPath, Point, Rect, Vec2};

use crate::figure::{self, beyond, leftward, length};

pub struct Ellipse {
    pub center: Point,
    pub radii: Vec2,
    /// Radians, clockwise.
    pub angle: f64,
}

impl Ellipse {
    /// A small ellipse around the corners of a convex hull: the least, by Khachiyan's method, unless `angle` is given.
    pub fn around(hull: &[Point], angle: Option<f64>) -> Self {
        // Spreading each corner into a tiny ring keeps one point, or a row of them, from being degenerate.
        let points = figure::convex_hull(hull.iter().flat_map(|point| figure::ring(*point, 0.5, 4)).collect());
        let mut weights = vec![1.0 / points.len() as f64; points.len()];
        let moments = |weights: &[f64]| {
            let mean =
                points.iter().zip(weights).fold(Vec2::ZERO, |sum, (point, weight)| sum + point.to_vec2() * *weight);
            let terms = points.iter().map(|point| point.to_vec2() - mean).zip(weights);
            (
                mean,
                terms.fold([0.0; 3], |[xx, xy, yy], (d, w)| {
                    [xx + w * d.x * d.x, xy + w * d.x * d.y, yy + w * d.y * d.y]
                }),
            )
        };
        for _ in 0..300 {
            let (mean, [xx, xy, yy]) = moments(&weights);
            let remoteness = |point: &Point| {
                let d = point.to_vec2() - mean;
                (yy * d.x * d.x - 2.0 * xy * d.x * d.y + xx * d.y * d.y) / (xx * yy - xy * xy)
            };
            let farthest = points.iter().map(remoteness).enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
            let Some((index, most)) = farthest.filter(|(_, most)| *most > 2.01 && most.is_finite()) else { break };
            let step = (most - 2.0) / (3.0 * most);
            weights.iter_mut().for_each(|weight| *weight *= 1.0 - step);
            weights[index] += step;
        }
        let (mean, [xx, xy, yy]) = moments(&weights);
        let (center, angle) = (mean.to_point(), angle.unwrap_or(libm::atan2(2.0 * xy, xx - yy) / 2.0));
        let local: Vec<Vec2> = points.iter().map(|point| figure::turn(*point - center, -angle)).collect();
        let spread = |of: fn(&Vec2) -> f64| {
            local.iter().zip(&weights).map(|(d, w)| w * of(d) * of(d)).sum::<f64>().sqrt().max(0.1)
        };
        let shape = Vec2::new(spread(|d| d.x), spread(|d| d.y));
        let scale = local.iter().map(|d| length(Vec2::new(d.x / shape.x, d.y / shape.y))).fold(0.0, f64::max);
        Self { center, radii: shape * scale, angle }
    }

    pub fn path(&self) -> BezPath {
        let turned = Affine::translate(self.center.to_vec2()) * rotation(self.angle.to_degrees());
        turned * Affine::scale_non_uniform(self.radii.x, self.radii.y) * SymbolShape::Circle.path(4.0)
    }
}

/// A convex hull pushed out by `padding`, with round corners.
pub fn padded_hull(hull: &[Point], padding: f64) -> BezPath {
    let rings = hull.iter().flat_map(|corner| figure::ring(*corner, padding.max(0.5), 32));
    figure::polygon(&figure::convex_hull(rings.collect()))
}

/// The map that stretches one box over another.
pub fn stretch(own: Rect, rect: Rect) -> Affine {
    let scale = Affine::scale_non_uniform(rect.width() / own.width().max(1e-9), rect.height() / own.height().max(1e-9));
    Affine::translate(rect.center().to_vec2()) * scale * Affine::translate(-own.center().to_vec2())
}

/// A bracket or a brace along one side of a box, and its tip.
pub fn bracket(rect: Rect, side: Side, curly: bool) -> (BezPath, Point) {
    let (out, base) = (side.direction(), beyond(rect, side, 0.0));
    let half = if out.x == 0.0 { rect.width() } else { rect.height() } / 2.0;
    let at = |along: f64, depth: f64| base + leftward(out) * along + out * depth;
    if !curly {
        return (figure::polyline(&[at(-half, 0.0), at(-half, 5.0), at(half, 5.0), at(half, 0.0)]), at(0.0, 5.0));
    }
    let (curl, depth) = ((half / 2.0).min(7.0), 5.0);
    let mut path = BezPath::new();
    path.move_to(at(-half, 0.0));
    path.quad_to(at(-half, depth), at(curl - half, depth));
    path.line_to(at(-curl, depth));
    path.quad_to(at(0.0, depth), at(0.0, 2.0 * depth));
    path.quad_to(at(0.0, depth), at(curl, depth));
    path.line_to(at(half - curl, depth));
    path.quad_to(at(half, depth), at(half, 0.0));
    (path, at(0.0, 2.0 * depth))
}
