//! Straight lines through observations.

use super::sample::Observation;

/// A least-squares line of level on position.
pub struct Fit {
    pub slope: f64,
    mean: (f64, f64),
    /// Pearson's correlation.
    pub r: f64,
    count: f64,
}

impl Fit {
    pub fn new<'a>(observations: impl Iterator<Item = &'a Observation> + Clone) -> Self {
        let (count, x, y) =
            observations.clone().fold((0.0, 0.0, 0.0), |(n, x, y), o| (n + 1.0, x + o.along, y + o.level));
        let mean = (x / count, y / count);
        let centered = observations.map(|o| (o.along - mean.0, o.level - mean.1));
        let (xx, xy, yy) = centered.fold((0.0, 0.0, 0.0), |(xx, xy, yy), (x, y)| (xx + x * x, xy + x * y, yy + y * y));
        let defined = xx > 1e-9 && yy > 1e-9;
        Self {
            slope: if defined { xy / xx } else { 0.0 },
            mean,
            r: if defined { xy / (xx * yy).sqrt() } else { 0.0 },
            count,
        }
    }

    pub fn residual(&self, observation: &Observation) -> f64 {
        observation.level - self.mean.1 - self.slope * (observation.along - self.mean.0)
    }

    /// Whether the correlation is at least `least`, and too strong for so few points to show by chance.
    pub fn is_strong(&self, least: f64) -> bool {
        let t_squared = self.r * self.r * (self.count - 2.0) / (1.0 - self.r * self.r).max(1e-12);
        self.count >= 6.0 && self.r.abs() >= least && t_squared > 30.0
    }
}
