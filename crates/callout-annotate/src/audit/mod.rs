//! Looks over what was drawn.
//!
//! `warnings` tells of annotations that did not come out as they were asked for. The rest is the audit, which sees
//! only the finished scene and its report, as a reader would, and so also judges what placement never knew of.

mod bars;
mod brackets;
mod cut_off;
mod faint;
mod far;
mod geometry;
mod leaf;
mod nearer;
mod overlap;
mod probe;
mod repaint;
mod small;
mod struck;
mod text;
mod warnings;

use callout_scene::{Fonts, Scene};
use kurbo::Rect;
pub use warnings::warn_of_instances;

use crate::report::{Fault, FaultKind, Report, to_hundredths};

/// The faults of a finished picture, by kind and then in drawing order.
///
/// The functions that draw leave [`Report::faults`] empty, so that only those who want the faults pay for them.
pub fn audit(scene: &Scene, report: &Report, fonts: &Fonts) -> Vec<Fault> {
    let image = Rect::new(0.0, 0.0, scene.width, scene.height);
    let leaves = leaf::leaves(scene, report);
    let paper = leaf::paper(scene, &leaves);
    let texts = text::visible(&leaves, paper, fonts);
    let overlaps = overlap::find(&texts);
    // Only texts that lie apart are probed, so a pile of them does not multiply the work for each mark.
    let probes = repaint::probe(&leaves, &texts, &overlaps.apart, paper);

    let mut faults = overlaps.faults;
    faults.extend(cut_off::texts(&texts, image));
    faults.extend(cut_off::shapes(report, image));
    faults.extend(struck::faults(&texts, &probes));
    faults.extend(small::faults(&texts));
    faults.extend(faint::faults(&texts, &probes));
    faults.extend(far::faults(report));
    faults.extend(nearer::faults(&leaves, report));
    faults.extend(bars::faults(&leaves));
    faults.extend(brackets::faults(&leaves, report));
    faults
}

fn fault(kind: FaultKind, bounds: Rect, annotation: Option<usize>, message: String) -> Fault {
    let bounds = [bounds.x0, bounds.y0, bounds.width(), bounds.height()].map(to_hundredths);
    Fault { kind, bounds, message, annotation }
}
