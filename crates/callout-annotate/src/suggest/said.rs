//! What has been pointed out already, by the spec's own annotations or by a better suggestion.

use std::collections::BTreeSet;

use callout_base::Result;
use kurbo::Point;

use crate::{
    grammar::{Annotations, IndicatorKind, Notes},
    select::{self, MarkItem, Spot, SpotKind, Stage},
};

/// Points nearer than this many pixels are the same place.
const SAME_PLACE: f64 = 10.0;

/// What a finding is about. Neither list is empty.
pub enum About {
    Places(Vec<Place>),
    /// The trend of these marks.
    Series(Vec<MarkItem>),
}

/// A mark, and the point at which an annotation on it points.
#[derive(Clone, Copy)]
pub struct Place {
    pub of: MarkItem,
    pub anchor: Point,
}

impl About {
    pub fn first(&self) -> MarkItem {
        match self {
            Self::Places(places) => places[0].of,
            Self::Series(items) => items[0],
        }
    }
}

#[derive(Default)]
pub struct Said {
    places: Vec<Point>,
    /// The marks that a trend line is fitted to.
    fitted: BTreeSet<MarkItem>,
}

impl Said {
    pub fn by(annotations: &Annotations, stage: &Stage) -> Result<Self> {
        let mut said = Self::default();
        for note in &Notes::new(annotations)?.list {
            let scope = stage.scope(note.view);
            let is_trend = note.has_indicator(IndicatorKind::Trend);
            let found = match is_trend && note.is_untargeted() {
                true => vec![select::find_all(stage, &scope)?],
                false => select::find_each(stage, &scope, note)?,
            };
            for group in select::groups(stage, &scope, note, found)?.0 {
                if is_trend {
                    said.fitted.extend(group.spots.iter().filter_map(Spot::item));
                } else if group.spots.len() <= 2 {
                    // A note on a whole group says nothing of any one mark in it.
                    let points = group.spots.iter().filter(|spot| spot.item().is_some() || spot.kind == SpotKind::Data);
                    said.places.extend(points.map(|spot| spot.anchor));
                }
            }
        }
        Ok(said)
    }

    pub fn covers(&self, about: &About) -> bool {
        match about {
            About::Places(places) => places
                .iter()
                .any(|a| self.places.iter().any(|b| a.anchor.distance_squared(*b) < SAME_PLACE * SAME_PLACE)),
            About::Series(items) => 2 * items.iter().filter(|item| self.fitted.contains(item)).count() > items.len(),
        }
    }

    pub fn add(&mut self, about: &About) {
        match about {
            About::Places(places) => self.places.extend(places.iter().map(|place| place.anchor)),
            About::Series(items) => self.fitted.extend(items),
        }
    }
}
