//! Bars that are so wide or so dense that they overlap.

use callout_scene::{Node, Rects};
use kurbo::Rect;

use super::{fault, geometry::is_sound, leaf::SeenLeaf};
use crate::report::{Fault, FaultKind};

/// How far bars may overlap, or differ in thickness, from rounding alone.
const SLACK: f64 = 1.0;
/// Bars that are less opaque show through each other, as the author will have meant them to.
const LEAST_OPACITY: f32 = 0.9;

/// One fault for each mark whose bars overlap.
pub fn faults(leaves: &[SeenLeaf]) -> Vec<Fault> {
    let judge = |leaf: &SeenLeaf| if let Node::Rects(rects) = leaf.node { judge(leaf, rects) } else { None };
    leaves.iter().filter(|leaf| leaf.owner.is_mark()).filter_map(judge).collect()
}

fn judge(leaf: &SeenLeaf, rects: &Rects) -> Option<Fault> {
    let styles = &rects.styles;
    let is_solid = |item: &usize| {
        styles.fill.get(*item).is_some() && styles.opacity.get(*item) * styles.fill_opacity.get(*item) >= LEAST_OPACITY
    };
    let solid = (0..rects.len()).filter(is_solid).map(|item| rects.rect(item)).filter(|bar| is_sound(*bar));
    let mut bars: Vec<Rect> = solid.map(|bar| leaf.transform.transform_rect_bbox(bar)).collect();
    bars.retain(|bar| leaf.shows(*bar));

    // Bars share a thickness and differ in length. Ticks and cells share both, and free rects neither.
    let is_upright = are_alike(bars.iter().map(Rect::width));
    if is_upright == are_alike(bars.iter().map(Rect::height)) {
        return None;
    }
    let stood_up = |bar: Rect| if is_upright { bar } else { Rect::new(bar.y0, bar.x0, bar.y1, bar.x1) };
    let columns = columns(bars.into_iter().map(stood_up).collect());
    let overlap = |pair: &[Rect]| {
        let shared = pair[0].intersect(pair[1]);
        (shared.width() > SLACK && shared.height() > SLACK).then(|| pair[0].union(pair[1]))
    };
    let merged: Vec<Rect> = columns.windows(2).filter_map(overlap).collect();
    let bounds = stood_up(callout_scene::union(merged.iter().copied())?);
    let message =
        format!("bars are too wide for their spacing: {} of {} run into the next", merged.len(), columns.len());
    Some(fault(FaultKind::MergedMarks, bounds, None, message))
}

fn are_alike(lengths: impl Iterator<Item = f64> + Clone) -> bool {
    let most = lengths.clone().fold(f64::NEG_INFINITY, f64::max);
    most - lengths.fold(f64::INFINITY, f64::min) <= SLACK
}

/// The box around the upright bars at each position, from left to right. Those at one position are stacked or layered.
fn columns(mut bars: Vec<Rect>) -> Vec<Rect> {
    bars.sort_by(|a, b| a.x0.total_cmp(&b.x0));
    bars.chunk_by(|a, b| a.x0 == b.x0).filter_map(|column| callout_scene::union(column.iter().copied())).collect()
}
