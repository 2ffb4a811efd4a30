//! The spacing of band and point scales.

use super::{ScaleDef, ScaleKind};
use crate::ticks::round;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bands {
    start: f64,
    pub step: f64,
    pub width: f64,
    count: usize,
    reversed: bool,
}

/// The inner and the outer padding.
fn paddings(kind: ScaleKind, def: &ScaleDef) -> (f64, f64) {
    let or_shared = |own: Option<f64>| own.or(def.padding).unwrap_or(0.0);
    (if kind == ScaleKind::Point { 1.0 } else { or_shared(def.padding_inner) }, or_shared(def.padding_outer))
}

/// How many steps `count` bands take with their padding.
pub fn band_space(count: usize, padding_inner: f64, padding_outer: f64) -> f64 {
    match count as f64 - padding_inner + 2.0 * padding_outer {
        _ if count == 0 => 0.0,
        steps if steps > 0.0 => steps,
        _ => 1.0,
    }
}

impl Bands {
    /// The length of the range that gives each of `count` categories one `step`.
    pub fn length(kind: ScaleKind, def: &ScaleDef, count: usize, step: f64) -> f64 {
        let (inner, outer) = paddings(kind, def);
        step * band_space(count, inner, outer)
    }

    pub fn new(kind: ScaleKind, def: &ScaleDef, count: usize, [from, to]: [f64; 2]) -> Self {
        let (inner, outer) = paddings(kind, def);
        let (inner, outer) = (inner.clamp(0.0, 1.0), outer.clamp(0.0, 1.0));
        let rounds = def.round == Some(true);
        let length = (to - from).abs();
        let step = length / if count == 0 { 1.0 } else { band_space(count, inner, outer) };
        let step = if rounds { step.floor() } else { step };
        let spare = length - step * (count as f64 - inner);
        let start = from.min(to) + spare * def.align.unwrap_or(0.5).clamp(0.0, 1.0);
        let [start, width] = [start, step * (1.0 - inner)].map(|pixels| if rounds { round(pixels) } else { pixels });
        Self { start, step, width, count, reversed: to < from }
    }

    fn slot(&self, index: usize) -> usize {
        if self.reversed { self.count - 1 - index } else { index }
    }

    pub fn position(&self, index: usize) -> f64 {
        self.start + self.step * self.slot(index) as f64
    }

    /// The category whose band's middle is nearest to `pixel`.
    pub fn nearest(&self, pixel: f64) -> Option<usize> {
        let slot = round((pixel - self.start - self.width / 2.0) / self.step);
        (slot >= 0.0 && slot < self.count as f64).then(|| self.slot(slot as usize))
    }
}
