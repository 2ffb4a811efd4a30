//! What stands out among bars, slices and cells: a value well above or below the rest.

use callout_layout::Channel;
use serde_json::json;

use super::{About, Finding, SuggestionKind, sample::Sample, score};
use crate::statistics::{center_and_spread, rarity};

/// Up to this many marks, a reader compares them all, so the largest matters even if chance could explain it.
const FEW: usize = 30;

pub fn findings(sample: &Sample) -> Vec<Finding> {
    let values = sample.observations().map(|observation| observation.value);
    let (count, (center, spread)) = (values.clone().count(), center_and_spread(values.clone()));
    let range = sample.extreme(1.0).value - sample.extreme(-1.0).value;
    if count < 3 || range <= 0.05 * center.abs() {
        return Vec::new();
    }
    let name = match (sample.dimension, sample.mark().channel(Channel::X).zip(sample.mark().channel(Channel::Y))) {
        (Some(_), Some(_)) if !sample.measure.channel.is_xy() => "{x}, {y}: ".to_owned(),
        (Some(_), _) => format!("{}{{dimension}}: ", sample.series_prefix().replace(':', ",")),
        (None, _) => String::new(),
    };
    let finding = |(sign, kind, word): (f64, SuggestionKind, &str)| {
        let extreme = sample.extreme(sign);
        let lead = (extreme.value - center).abs();
        let is_alone = values.clone().filter(|value| *value == extreme.value).count() == 1;
        let rare = score(lead / spread.max(0.02 * range), rarity(count), 0.7, 0.98);
        let large = score(lead / center.abs().max(0.1 * range), 0.5, 0.42, 0.68).filter(|_| count <= FEW);
        let text =
            json!({"title": format!("{word} {}", sample.plain_title()), "template": format!("{name}{{measure}}")});
        let annotation = json!({"target": sample.extreme_target(sign), "text": text});
        let score = rare.or(large).filter(|_| is_alone)? - if sign < 0.0 { 0.03 } else { 0.0 };
        Some(Finding { kind, score, about: About::Places(vec![extreme.anchor]), annotation })
    };
    [(1.0, SuggestionKind::Maximum, "Highest"), (-1.0, SuggestionKind::Minimum, "Lowest")]
        .into_iter()
        .filter_map(finding)
        .collect()
}
