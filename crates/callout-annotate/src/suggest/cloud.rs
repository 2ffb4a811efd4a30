//! What stands out in a scatterplot: strays, and a strong trend.

use serde_json::json;

use super::{
    About, Finding, SuggestionKind,
    fit::Fit,
    sample::{Observation, Sample},
    score,
};
use crate::statistics::{center_and_spread, rarity};

const MOST_STRAYS: usize = 2;

pub fn findings(sample: &Sample) -> Vec<Finding> {
    let count = sample.observations().count();
    if count < 8 {
        return Vec::new();
    }
    // The second fit leaves out what the first found to be strays.
    let rough = Fit::new(sample.observations());
    let (center, spread) = center_and_spread(sample.observations().map(|o| rough.residual(o)));
    let fit = Fit::new(sample.observations().filter(|o| (rough.residual(o) - center).abs() <= 4.0 * spread + 1e-9));

    let (off, off_spread) = center_and_spread(sample.observations().map(|o| fit.residual(o)));
    let (along, along_spread) = center_and_spread(sample.observations().map(|o| o.along));
    let remoteness = |o: &Observation| {
        ((fit.residual(o) - off).abs() / off_spread.max(2.0)).max((o.along - along).abs() / along_spread.max(2.0))
    };
    let mut far: Vec<_> =
        sample.observations().map(|o| (remoteness(o), o)).filter(|(z, _)| *z > 0.7 * rarity(count)).collect();
    far.sort_by(|a, b| b.0.total_cmp(&a.0));
    // The tip of a long tail is no stray: it must stand clear of those that follow.
    let crowd = far.get(MOST_STRAYS + 1).map_or(0.0, |(z, _)| *z);

    let name = sample
        .name_field()
        .map(|field| field.name().to_owned())
        .filter(|name| !name.contains([':', '{', '}', '.', '[']));
    let mut findings: Vec<_> = far
        .iter()
        .take(MOST_STRAYS)
        .filter(|(z, _)| *z > 1.15 * crowd)
        .filter_map(|(z, stray)| {
            let lead = name.as_ref().map_or("Outlier".to_owned(), |name| format!("{{{name}}}"));
            let template = format!("{lead}: {} {{measure}}{}", sample.title(), sample.whereabouts());
            let annotation = json!({"target": sample.target(stray), "glyph": {}, "text": {"template": template}});
            Some(Finding {
                kind: SuggestionKind::Outlier,
                score: score(*z, rarity(count), 0.72, 0.98)?,
                about: About::Places(vec![stray.anchor]),
                annotation,
            })
        })
        .collect();

    if let Some(dimension) = sample.dimension.filter(|_| fit.is_strong(0.7)) {
        let verb = if fit.slope > 0.0 { "rises" } else { "falls" };
        let over = if dimension.field_type == callout_encode::FieldType::Temporal {
            "over time".into()
        } else {
            format!("with {}", without_unit(&dimension.title))
        };
        let annotation = json!({"indicator": {"indicatorType": "trend"}, "text": format!("{} {verb} {over}", without_unit(sample.plain_title()))});
        findings.push(Finding {
            kind: SuggestionKind::Trend,
            score: 0.8 * fit.r.abs(),
            about: About::Series(sample.series[0].iter().map(|o| o.of).collect()),
            annotation,
        });
    }
    findings
}

/// A title without what it ends with in parentheses.
fn without_unit(title: &str) -> &str {
    title.rsplit_once(" (").filter(|_| title.ends_with(')')).map_or(title, |(name, _)| name)
}
