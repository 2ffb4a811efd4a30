//! Lines and points that show through a text.

use super::{
    leaf::Owner,
    probe::{Probe, Strike},
    text::SeenText,
};
use crate::report::{Fault, FaultKind};

/// A line with less contrast than this disturbs no more than a grid line. So does one under a translucent plate.
const LEAST_CONTRAST: f64 = 1.5;

pub fn faults(texts: &[SeenText], probes: &[Vec<Probe>]) -> Vec<Fault> {
    let mut faults = Vec::new();
    for (text, probes) in texts.iter().zip(probes) {
        let Some(strike) = probes.iter().find_map(|probe| probe.strike_above(LEAST_CONTRAST)) else { continue };
        let mut fault = text.fault(FaultKind::StruckThrough, &format!("is struck through by {}", name(strike)));
        fault.annotation = fault.annotation.or(strike.owner.annotation());
        faults.push(fault);
    }
    faults
}

fn name(strike: Strike) -> String {
    match strike.owner {
        _ if strike.is_point => "a point".into(),
        Owner::Annotation(Some(index)) => format!("a line of annotation {index}"),
        Owner::Axis(_) => "an axis".into(),
        Owner::Mark(_) => "a mark's line".into(),
        _ => "a line".into(),
    }
}
