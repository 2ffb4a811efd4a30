//! What stands out in a scatterplot: strays, and a strong trend.

use callout_layout::Prominence;
use serde_json::json;

use super::{
    About, End, Finding, Observation, Reading, SuggestionKind,
    fit::Fit,
    score,
    subject::Subject,
    wording::{capitalized, escaped, is_time, note},
};
use crate::statistics::{center_and_spread, rarity};

const MOST_STRAYS: usize = 2;

pub fn findings(reading: &Reading) -> Vec<Finding> {
    // A field against itself, as on the diagonal of a matrix, shows nothing.
    if reading.dimension.is_some_and(|dimension| dimension.column == reading.measure.column) {
        return Vec::new();
    }
    let mut findings = Vec::new();
    for mark in &reading.marks {
        let points: Vec<&Observation> = reading.observations().filter(|point| point.of.mark == *mark).collect();
        if points.len() < 8 {
            continue;
        }
        // The second fit leaves out what the first found to be strays.
        let rough = Fit::new(points.iter().copied());
        let (center, spread) = center_and_spread(points.iter().map(|point| rough.residual(point)));
        let is_near = |point: &&Observation| (rough.residual(point) - center).abs() <= 4.0 * spread + 1e-9;
        let fit = Fit::new(points.iter().copied().filter(is_near));
        findings.extend(strays(reading, &points, &fit));
        findings.extend(trend(reading, &points, &fit).filter(|_| rough.r().abs() >= 0.6));
    }
    findings.extend(named_highest(reading));
    findings
}

/// A point with both of its values: "Qatar: income 132,877, life expectancy 82".
fn described(reading: &Reading, point: &Observation, says_noun: bool) -> String {
    let value = reading.own_value(point);
    let subject = reading.subject();
    let named = match says_noun {
        true if subject.is_bare_plural() => format!("{value} {}", escaped(&subject.noun)),
        true => format!("{} {value}", escaped(&subject.noun)),
        false => value,
    };
    let values = named + &reading.own_when(point);
    match reading.own_name(point) {
        Some(name) => format!("{name}: {values}"),
        None => reading.of_series(point, &values),
    }
}

fn strays(reading: &Reading, points: &[&Observation], fit: &Fit) -> Vec<Finding> {
    let (off, off_spread) = center_and_spread(points.iter().map(|point| fit.residual(point)));
    let (along, along_spread) = center_and_spread(points.iter().map(|point| point.along));
    let is_dated = reading.dimension.is_some_and(is_time);
    let sideways = |point: &Observation| if is_dated { 0.0 } else { (point.along - along) / along_spread.max(2.0) };
    let upwards = |point: &Observation| (fit.residual(point) - off) / off_spread.max(2.0);
    let remoteness = |point: &Observation| upwards(point).abs().max(sideways(point).abs());
    let bar = rarity(points.len());
    let mut far: Vec<&Observation> = points.iter().copied().filter(|point| remoteness(point) > 0.7 * bar).collect();
    far.sort_by(|a, b| remoteness(b).total_cmp(&remoteness(a)));
    // The tip of a long tail is no stray: it must stand clear of those that follow.
    let crowd = far.get(MOST_STRAYS + 1).map_or(0.0, |point| remoteness(point));

    let finding = |stray: &&Observation| {
        let score = score(remoteness(stray), bar, 0.72, 0.98).filter(|_| remoteness(stray) > 1.15 * crowd)?;
        let record = End::BOTH.into_iter().find(|end| reading.is_unrivalled(stray, *end));
        let is_sideways = sideways(stray).abs() > upwards(stray).abs();
        let title = match (record, reading.dimension) {
            (Some(end), _) => reading.superlative(end),
            (None, Some(dimension)) if is_sideways => {
                format!("Unusually {} {}", End::of(sideways(stray)).pick("high", "low"), Subject::of(dimension).noun)
            }
            _ => format!("Far {} the trend", End::of(upwards(stray)).pick("above", "below")),
        };
        let words = described(reading, stray, record.is_none());
        let annotation = json!({"target": reading.target(stray), "glyph": {}, "text": note(&title, &words)});
        Some(reading.finding(SuggestionKind::Outlier, score, stray, annotation))
    };
    far.iter().take(MOST_STRAYS).filter_map(finding).collect()
}

/// Where the points have names, a reader wants that of the highest.
fn named_highest(reading: &Reading) -> Option<Finding> {
    let highest = reading.extreme(End::High);
    reading.own_name(&highest).filter(|_| reading.is_unrivalled(&highest, End::High))?;
    let text = note(&reading.superlative(End::High), &described(reading, &highest, false));
    let annotation = json!({"target": reading.extreme_target(End::High), "glyph": {}, "text": text});
    Some(reading.finding(SuggestionKind::Maximum, 0.5, &highest, annotation))
}

fn trend(reading: &Reading, points: &[&Observation], fit: &Fit) -> Option<Finding> {
    let dimension = reading.dimension.filter(|_| fit.is_strong(0.7))?;
    let view = reading.view_of(points[0]);
    let has_line =
        reading.stage.chart.marks.iter().any(|mark| mark.view == view && mark.prominence == Prominence::Line);
    // A trend across groups may be the opposite of that within each.
    let mut groups = reading.series.iter().filter(|series| series[0].of.mark == points[0].of.mark && series.len() >= 8);
    let is_contradicted = groups.any(|series| Fit::new(series.iter()).r() * fit.r().signum() < -0.2);
    if has_line || is_contradicted {
        return None;
    }
    let noun = reading.subject().noun;
    let end = End::of(fit.slope());
    let words = match is_time(dimension) {
        true => format!("{} {noun} over time", end.pick("rising", "falling")),
        false => format!("higher {}, {} {noun}", Subject::of(dimension).noun, end.pick("higher", "lower")),
    };
    let text = json!({"text": capitalized(&words), "along": false});
    let annotation =
        json!({"target": reading.cell_target(points[0]), "indicator": {"indicatorType": "trend"}, "text": text});
    let about = About::Series(points.iter().map(|point| point.of).collect());
    Some(Finding {
        kind: SuggestionKind::Trend,
        score: 0.8 * fit.r().abs(),
        about,
        holder: reading.holder(),
        annotation,
    })
}
