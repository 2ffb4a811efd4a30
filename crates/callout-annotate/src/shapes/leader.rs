//! The thin line from a target to a label that had to move away.

use callout_scene::{Node, Stroke};
use kurbo::Point;

use super::{Board, circle, filled, look::color_of, stroked};
use crate::figure::{self, Figure, length, unit};

/// How heavy a leader is.
#[derive(Clone, Copy)]
pub struct Pen {
    /// Its grey, from the paper (0) to the ink (1).
    pub tone: f64,
    pub width: f64,
}

/// The leaders of many labels.
pub const FINE: Pen = Pen { tone: 0.58, width: 0.6 };
/// That of a single note.
pub const FIRM: Pen = Pen { tone: 0.7, width: 0.8 };

/// The nodes of a leader from `target`.
pub fn draw(board: &Board, points: &[Point], target: &Figure, stroke: Stroke, opacity: f32) -> Vec<Node> {
    let [first, .., last] = *points else { return Vec::new() };
    let mut nodes = Vec::new();
    // In a crowd of small dots, only a mark on one of them tells where a long leader ends.
    if let Figure::Disc(disc) = target
        && disc.radius < 2.6
        && length(last - first) > 14.0
    {
        nodes.push(filled(
            circle(disc.center, 1.1),
            board.theme.ink.faded(0.6),
            opacity * f32::from(color_of(&stroke).a) / 255.0,
        ));
    }
    // A line that touches the words would read as a hyphen.
    let mut drawn = points.to_vec();
    let end = points.len() - 1;
    let step = last - drawn[end - 1];
    drawn[end] -= unit(step) * (length(step) / 3.0).min(2.0 * stroke.width);
    nodes.push(stroked(figure::polyline(&drawn), stroke, opacity));
    nodes
}

/// A pale edge under a line that crosses a heatmap or a dark part of a map, where no one color shows all the way.
pub fn casing(board: &Board, view: usize, points: &[Point], stroke: &Stroke) -> Option<Node> {
    let casing = || stroked(figure::polyline(points), Stroke::new(board.theme.paper, stroke.width + 1.6), 0.8);
    (points.len() > 1 && (board.stage.is_tiled(view) || board.crosses_dark_map(view, points))).then(casing)
}
