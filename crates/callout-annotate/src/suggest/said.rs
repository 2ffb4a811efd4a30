//! What has been pointed out already, by the spec's own annotations or by a better suggestion.

use std::collections::BTreeSet;

use callout_base::Result;
use kurbo::Point;

use crate::{
    Annotations,
    board::Board,
    grammar::IndicatorKind,
    look::Theme,
    plan::Plans,
    schedule,
    stage::{MarkItem, Stage},
    target::{Spot, SpotKind},
};

/// Points nearer than this many pixels are the same place.
const SAME_PLACE: f64 = 10.0;

/// What a finding is about.
pub enum About {
    Places(Vec<Point>),
    /// The trend of these marks.
    Series(Vec<MarkItem>),
}

#[derive(Default)]
pub struct Said {
    places: Vec<Point>,
    /// The marks that a trend line is fitted to.
    fitted: BTreeSet<MarkItem>,
}

impl Said {
    pub fn by(annotations: &Annotations, stage: &Stage) -> Result<Self> {
        let (plans, theme) = (Plans::new(annotations)?, Theme::new(stage.chart, &annotations.config));
        let instances = schedule::shapes(&mut Board::new(stage, &theme, false, false), &plans, |_| true)?;
        let mut said = Self::default();
        for (plan, instances) in plans.list.iter().zip(&instances) {
            let is_trend = plan.spec.indicator.on().any(|indicator| indicator.kind == Some(IndicatorKind::Trend));
            for instance in instances {
                if is_trend {
                    said.fitted.extend(instance.spots.iter().filter_map(Spot::item));
                } else if instance.spots.len() <= 2 {
                    // A note on a whole group says nothing of any one mark in it.
                    let points =
                        instance.spots.iter().filter(|spot| matches!(spot.kind, SpotKind::Mark(_) | SpotKind::Data));
                    said.places.extend(points.map(|spot| spot.anchor));
                }
            }
        }
        Ok(said)
    }

    pub fn covers(&self, about: &About) -> bool {
        match about {
            About::Places(places) => {
                places.iter().any(|a| self.places.iter().any(|b| a.distance_squared(*b) < SAME_PLACE * SAME_PLACE))
            }
            About::Series(items) => 2 * items.iter().filter(|item| self.fitted.contains(item)).count() > items.len(),
        }
    }

    pub fn add(&mut self, about: &About) {
        match about {
            About::Places(places) => self.places.extend(places),
            About::Series(items) => self.fitted.extend(items),
        }
    }
}
