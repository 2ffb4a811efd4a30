//! What stands out among the shares of stacks and pies.

use serde_json::json;

use super::{
    End, Finding, Form, Observation, Reading, SuggestionKind as Kind,
    fit::Fit,
    reading::extreme,
    score,
    sequence::from_to,
    wording::{comes_round, escaped, is_time, note},
};
use crate::statistics::median;

pub fn findings(reading: &Reading) -> Vec<Finding> {
    let mark = reading.mark();
    if mark.dimension().is_none_or(|dimension| !dimension.channel.is_xy()) {
        return largest_piece(reading).into_iter().collect();
    }
    let shifts = reading.series.iter().filter_map(|series| shift(reading, series));
    // Where the axis shows amounts, a share is worth a note only as it changes.
    let peaks = reading.series.iter().filter(|_| reading.measure.chain.is_normalized());
    let mut peaks: Vec<Finding> = peaks.filter_map(|series| highest_share(reading, series)).collect();
    // The greatest share of all comes before those that are only the greatest of their series.
    let best = peaks.iter().map(|peak| peak.score).fold(0.0, f64::max);
    let greatest = reading.extreme(End::High).of;
    peaks.iter_mut().filter(|peak| peak.about.first() == greatest).for_each(|peak| peak.score = best + 0.01);
    shifts.chain(peaks).collect()
}

/// The largest slice of a pie, or piece of a lone stack.
fn largest_piece(reading: &Reading) -> Option<Finding> {
    let largest = reading.extreme(End::High);
    let others = reading.observations().filter(|other| other.of != largest.of);
    let next = others.map(|other| other.value).reduce(f64::max)?;
    let is_piece = largest.value < 0.995 && reading.is_unrivalled(&largest, End::High);
    let score = score(largest.value / next, 1.05, 0.55, 0.85).filter(|_| is_piece)?;
    let words = reading.of_mark(&largest, &reading.own_value(&largest))?;
    let title = format!("Largest share of {}", reading.subject().noun);
    let annotation = json!({"target": reading.target(&largest), "text": note(&title, &words)});
    Some(reading.finding(Kind::Share, score, &largest, annotation))
}

/// Where one series has a share well above its usual one.
fn highest_share(reading: &Reading, series: &[Observation]) -> Option<Finding> {
    let highest = extreme(series.iter(), End::High)?;
    // A series that is missing from a stack has no share of it.
    let stacks = reading.series.iter().map(Vec::len).max()?;
    let usual = median(series.iter().map(|piece| piece.value).chain(std::iter::repeat(0.0)).take(stacks));
    let is_alone = series.iter().filter(|piece| piece.value == highest.value).count() == 1;
    let is_greatest = reading.is_unrivalled(highest, End::High);
    let score = score(highest.value - usual, if is_greatest { 0.02 } else { 0.04 }, 0.55, 0.9)
        .filter(|_| is_alone && highest.value < 0.995)?;

    let name = reading.line_name(highest).replace("{{", "{").replace("}}", "}");
    let words = format!("{} of {}{}", reading.own_value(highest), noun(reading), reading.own_when(highest));
    let annotation =
        json!({"target": reading.target(highest), "text": note(&format!("Highest share for {name}"), &words)});
    // A facet's other cells have shares of this series too.
    let is_same_series = |other: &&Observation| reading.line_name(other) == reading.line_name(highest);
    let mut beyond = reading.observations().filter(|other| other.value > highest.value);
    (reading.marks.len() == 1 || !beyond.any(|other| is_same_series(&other)))
        .then(|| reading.finding(Kind::Share, score, highest, with_line(reading, annotation)))
}

/// A share that has grown or shrunk from the first date to the last.
fn shift(reading: &Reading, series: &[Observation]) -> Option<Finding> {
    let dimension = reading.dimension.filter(|dimension| reading.form == Form::Sequence && is_time(dimension))?;
    let [first, .., last] = series else { return None };
    let change = last.value - first.value;
    let fit = Fit::new(series.iter());
    let is_lasting = (series.len() < 6 || fit.r().abs() > 0.75) && fit.slope() * change > 0.0;
    let score = score(change.abs(), 0.06, 0.5, 0.85).filter(|_| is_lasting && !comes_round(dimension))?;

    let title = format!("{} share of {}", End::of(change).pick("Growing", "Shrinking"), reading.subject().noun);
    let annotation = json!({"target": reading.target(last), "text": note(&title, &from_to(reading, first, last))});
    Some(reading.finding(Kind::Share, score, last, with_line(reading, annotation)))
}

/// What the shares are of, after "20% of".
fn noun(reading: &Reading) -> String {
    let subject = reading.subject();
    if subject.is_counted { escaped(&subject.noun) } else { "the total".to_owned() }
}

/// A point within a stack of areas needs a line to it.
fn with_line(reading: &Reading, mut annotation: serde_json::Value) -> serde_json::Value {
    if reading.mark().kind.is_path() {
        annotation["connector"] = json!({});
    }
    annotation
}
