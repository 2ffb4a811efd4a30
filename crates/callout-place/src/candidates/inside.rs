//! Places inside the label's own bar, area, slice or bubble.

use kurbo::{Point, Rect, Vec2};

use super::outline::{Outline, centroid};
use super::{Label, Spot, cost};
use crate::Inside;
use crate::geometry::length;
use crate::obstacles::piece::Piece;

/// The most steps along each axis, and the shortest.
const STEPS: u32 = 16;
const FINEST_STEP: f64 = 4.0;
const KEPT: usize = 48;
/// Borders that are worth having between a label and a curved or slanted edge.
const BORDERS: [f64; 5] = [2.0, 4.0, 7.0, 11.0, 16.0];

pub fn add(label: &Label<'_>, spots: &mut Vec<Spot>) {
    let (request, obstacles) = (label.request, label.obstacles);
    let Some((own, wish)) = request.inside else { return };
    let Some(body) = obstacles.hard.body(own).or_else(|| obstacles.soft.as_ref()?.body(own)) else { return };
    // The box in which the label's center may lie.
    let half = label.padded(&label.shape).grown(1e-6, 1e-6).bounds().size() / 2.0;
    let play = body.bounds().intersect(label.region).inflate(-half.width, -half.height);
    if play.width() < 0.0 || play.height() < 0.0 {
        return;
    }
    let ideal = ideal(label, &body, play);
    let stops = |from: f64, span: f64| {
        let steps = ((span / FINEST_STEP) as u32).clamp(1, STEPS);
        (0..=steps).map(move |step| from + span * f64::from(step) / f64::from(steps))
    };
    let lattice =
        stops(play.y0, play.height()).flat_map(|y| stops(play.x0, play.width()).map(move |x| Point::new(x, y)));
    let base = if wish == Inside::Allow { cost::INSIDE_ALLOWED } else { 0.0 };
    let per_pixel = 8.0 / length(play.size().to_vec2()).max(16.0);
    let fitting = std::iter::once(ideal).chain(lattice).filter_map(|center| {
        let frame = label.at(center);
        let padded = label.padded(&frame);
        if !body.contains(&padded) || obstacles.hard.any(padded.bounds(), |id, piece| id != own && piece.meets(&padded))
        {
            return None;
        }
        let missing = match body {
            Piece::Interior(_) => BORDERS.iter().rev().take_while(|&&by| !body.contains(&padded.grown(by, by))).count(),
            _ => 0,
        };
        let cost = base + per_pixel * length(center - ideal) + missing as f64;
        Some(Spot { inside: true, ..Spot::unled(frame, cost) })
    });
    let mut fitting: Vec<_> = fitting.collect();
    fitting.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    spots.extend(fitting.into_iter().take(KEPT));
}

/// The middle of the target or, in a bar, the end that the label prefers.
fn ideal(label: &Label<'_>, body: &Piece, play: Rect) -> Point {
    let center = match (body, &label.outline) {
        (Piece::Interior(rings), Outline::Box(_)) => centroid(&rings[0]),
        _ => label.outline.center(),
    };
    let pull = match (body, label.request.sides.first()) {
        (Piece::Box(_), Some(side)) => side.direction() * play.size().max_side(),
        _ => Vec2::ZERO,
    };
    let inset = |side: f64| -(side / 2.0).min(3.0);
    let play = play.inflate(inset(play.width()), inset(play.height()));
    let Point { x, y } = center + pull;
    Point::new(x.max(play.x0).min(play.x1), y.max(play.y0).min(play.y1))
}
