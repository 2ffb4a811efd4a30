//! Thins labels until no two touch.

use callout_scene::Rect;

use crate::spec::Overlap;

/// Whether each of `boxes`, which are in order along their guide, stays visible.
pub fn visible(boxes: &[Rect], method: Option<Overlap>, separation: f64) -> Vec<bool> {
    let Some(method) = method else { return vec![true; boxes.len()] };
    let touch = |first: usize, second: usize| {
        let (a, b) = (boxes[first], boxes[second]);
        separation > (b.x0 - a.x1).max(a.x0 - b.x1).max(b.y0 - a.y1).max(a.y0 - b.y1)
    };
    let has_ink = |index: &usize| boxes[*index].width() > 1.0 && boxes[*index].height() > 1.0;
    let candidates: Vec<usize> = (0..boxes.len()).filter(has_ink).collect();
    let mut kept = candidates.clone();
    while kept.len() >= 3 && kept.windows(2).any(|pair| touch(pair[0], pair[1])) {
        match method {
            Overlap::Parity => kept = kept.into_iter().step_by(2).collect(),
            Overlap::Greedy => kept.dedup_by(|next, last| touch(*last, *next)),
        }
    }
    // With only two labels left, the two ends say the most.
    if let Some(last) = candidates.last().filter(|last| kept.len() < 3 && !kept.contains(last)) {
        kept.truncate(1);
        kept.push(*last);
    }
    (0..boxes.len()).map(|index| !has_ink(&index) || kept.binary_search(&index).is_ok()).collect()
}
