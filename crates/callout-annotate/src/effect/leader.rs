//! The thin line from a target to a label that had to move away.

use callout_place::{Role, Shape};
use callout_scene::{Node, Stroke};
use kurbo::Point;

use super::{circle, filled, stroked};
use crate::{
    board::Board,
    figure::{self, Figure, length, unit},
    look::color_of,
};

/// The tone and width of the leaders of many labels.
pub const FINE: (f64, f64) = (0.58, 0.6);
/// The same for a single note.
pub const FIRM: (f64, f64) = (0.7, 0.8);

/// Draws a leader from `target`, and keeps later labels off it.
pub fn draw(board: &mut Board, points: &[Point], target: &Figure, stroke: Stroke, opacity: f32) -> Vec<Node> {
    let [first, .., last] = *points else { return Vec::new() };
    board.occupy(Shape::polyline(points.to_vec(), stroke.width), Role::Leader);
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
    let (mut drawn, end) = (points.to_vec(), points.len() - 1);
    let step = last - drawn[end - 1];
    drawn[end] -= unit(step) * (length(step) / 3.0).min(2.0 * stroke.width);
    nodes.push(stroked(figure::polyline(&drawn), stroke, opacity));
    nodes
}
