//! Straight lines through observations.

use super::Observation;

/// The sums from which a least-squares line of level on position follows.
#[derive(Clone, Copy, Default)]
pub struct Fit {
    count: f64,
    x: f64,
    y: f64,
    xx: f64,
    xy: f64,
    yy: f64,
}

impl Fit {
    pub fn new<'a>(observations: impl Iterator<Item = &'a Observation>) -> Self {
        observations.fold(Self::default(), |fit, observation| fit.with(observation, 1.0))
    }

    /// The fit with one more observation, or with a weight of -1 one less.
    pub fn with(self, observation: &Observation, weight: f64) -> Self {
        let Observation { along: x, level: y, .. } = *observation;
        Self {
            count: self.count + weight,
            x: self.x + weight * x,
            y: self.y + weight * y,
            xx: self.xx + weight * x * x,
            xy: self.xy + weight * x * y,
            yy: self.yy + weight * y * y,
        }
    }

    fn spread_along(&self) -> f64 {
        self.xx - self.x * self.x / self.count
    }

    fn spread_of_levels(&self) -> f64 {
        self.yy - self.y * self.y / self.count
    }

    pub fn slope(&self) -> f64 {
        let shared = self.xy - self.x * self.y / self.count;
        if self.spread_along() > 1e-6 { shared / self.spread_along() } else { 0.0 }
    }

    /// Pearson's correlation.
    pub fn r(&self) -> f64 {
        let is_defined = self.spread_of_levels() > 1e-6 && self.spread_along() > 1e-6;
        if is_defined { self.slope() * (self.spread_along() / self.spread_of_levels()).sqrt() } else { 0.0 }
    }

    /// The sum of the squares of the residuals.
    pub fn error(&self) -> f64 {
        (self.spread_of_levels() * (1.0 - self.r() * self.r())).max(0.0)
    }

    pub fn residual(&self, observation: &Observation) -> f64 {
        observation.level - self.y / self.count - self.slope() * (observation.along - self.x / self.count)
    }

    /// Whether the correlation is at least `least`, and too strong for so few points to show by chance.
    pub fn is_strong(&self, least: f64) -> bool {
        let r = self.r();
        let t_squared = r * r * (self.count - 2.0) / (1.0 - r * r).max(1e-12);
        self.count >= 6.0 && r.abs() >= least && t_squared > 30.0
    }
}
