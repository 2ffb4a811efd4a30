//! What stands out on a map: its highest and its lowest value. Nobody can rank colors or bubbles by eye, so those are
//! worth a note even where they lead by little.

use callout_data::{Field, Value};
use callout_layout::{Channel, Mark};
use serde_json::json;

use super::{End, Finding, Reading, score, wording::note};
use crate::statistics::center_and_spread;

pub fn findings(reading: &Reading) -> Vec<Finding> {
    let has_enough = reading.observations().count() >= 3;
    End::BOTH.into_iter().filter(|_| has_enough).filter_map(|end| extreme(reading, end)).collect()
}

fn extreme(reading: &Reading, end: End) -> Option<Finding> {
    let extreme = reading.extreme(end);
    let (center, spread) = center_and_spread(reading.observations().map(|observation| observation.value));
    // The smallest bubble is one of many that are next to nothing.
    let is_trivial = end == End::Low && (reading.measure.channel == Channel::Size || reading.adds_up());
    if is_trivial || !reading.is_unrivalled(&extreme, end) {
        return None;
    }
    let lead = (extreme.value - center).abs() / spread.max(0.02 * reading.range());
    let score = score(lead, 0.5, 0.5, 0.95)? * end.pick(1.0, 0.9);

    // The note's place says where it is, so a mark needs no name.
    let value = reading.own_value(&extreme);
    let words = reading.of_mark(&extreme, &value).unwrap_or(value);
    let mut annotation =
        json!({"target": reading.extreme_target(end), "text": note(&reading.superlative(end), &words)});
    if reading.mark().terrain.is_none() {
        annotation["connector"] = true.into();
    }
    Some(reading.finding(end.kind(), score, &extreme, annotation))
}

/// The properties of a mark's features, among which one may be their name. A lookup puts them one level further down.
pub fn properties(mark: &Mark) -> Vec<Field> {
    let nested = mark.data.names().filter(|_| mark.is_on_map).map(|name| format!("{name}.properties"));
    let holders = nested.chain(mark.is_on_map.then(|| "properties".to_owned()));
    let members = |holder: String| {
        let Some(Value::Object(members)) = mark.data.column(holder.as_str()).map(|column| column.get(0)) else {
            return Vec::new();
        };
        members.iter().map(|(key, _)| Field::new(&format!("{holder}[{}]", json!(**key)))).collect()
    };
    holders.flat_map(members).collect()
}
