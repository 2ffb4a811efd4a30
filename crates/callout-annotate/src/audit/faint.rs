//! Text that has too little contrast with what is behind it, or is painted over.

use super::{probe::Probe, text::SeenText};
use crate::report::{Fault, FaultKind};

/// The least contrast ratio, reckoned as in WCAG. This is where reading gets hard, well short of what WCAG asks for.
const LEAST_CONTRAST: f64 = 2.5;
/// The share of a text that must be faint. Less than that is a corner on a neighboring mark.
const LEAST_SHARE: f64 = 0.25;

pub fn faults(texts: &[SeenText], probes: &[Vec<Probe>]) -> Vec<Fault> {
    texts.iter().zip(probes).filter_map(|(text, probes)| judge(text, probes)).collect()
}

fn judge(text: &SeenText, probes: &[Probe]) -> Option<Fault> {
    let is_faint = |probe: &&Probe| probe.contrast().is_some_and(|contrast| contrast < LEAST_CONTRAST);
    let faint: Vec<&Probe> = probes.iter().filter(is_faint).collect();
    if faint.len() as f64 <= LEAST_SHARE * probes.len() as f64 {
        return None;
    }
    if faint.iter().all(|probe| probe.is_covered) {
        return Some(text.fault(FaultKind::TooFaint, "is covered by something that is drawn over it"));
    }
    let worst = faint.iter().filter_map(|probe| probe.contrast()).fold(LEAST_CONTRAST, f64::min);
    let worst = (worst * 10.0).floor() / 10.0;
    let predicate = format!("has a contrast of {worst} with what is behind it, below {LEAST_CONTRAST}");
    Some(text.fault(FaultKind::TooFaint, &predicate))
}
