//! The spacing of band and point scales.

use callout_data::round;

use super::{Domain, ScaleDef, ScaleKind, domain};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bands {
    start: f64,
    pub step: f64,
    pub width: f64,
    count: usize,
    reversed: bool,
}

impl ScaleDef {
    /// The inner and the outer padding of a band or point scale.
    pub fn band_paddings(&self, kind: ScaleKind) -> (f64, f64) {
        let or_shared = |own: Option<f64>| own.or(self.padding).unwrap_or(0.0);
        (if kind == ScaleKind::Point { 1.0 } else { or_shared(self.padding_inner) }, or_shared(self.padding_outer))
    }

    /// How many steps long a band or point scale is, with `count` categories and their padding.
    pub fn band_steps(&self, kind: ScaleKind, count: usize) -> f64 {
        let (inner, outer) = self.band_paddings(kind);
        band_space(count, inner, outer)
    }

    /// How many categories a discrete scale has, with what it lists and what `data` gives it.
    pub fn category_count(&self, data: &Domain) -> usize {
        match (&self.domain_raw, &self.domain, data) {
            (None, None, Domain::Categories(found)) => found.len(),
            _ => domain::categories(self, data).len(),
        }
    }
}

/// How many steps `count` bands take with their padding.
fn band_space(count: usize, padding_inner: f64, padding_outer: f64) -> f64 {
    match count as f64 - padding_inner + 2.0 * padding_outer {
        _ if count == 0 => 0.0,
        steps if steps > 0.0 => steps,
        _ => 1.0,
    }
}

impl Bands {
    pub fn new(kind: ScaleKind, def: &ScaleDef, count: usize, [from, to]: [f64; 2]) -> Self {
        let (inner, outer) = def.band_paddings(kind);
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
