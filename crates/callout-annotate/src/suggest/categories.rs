//! What stands out among bars, cells, boxes and ranges: a value well above or below the rest.

use callout_encode::FieldType;
use callout_layout::Statistic;
use serde_json::json;

use super::{
    Amount, End, Finding, Form, Observation, Reading, SuggestionKind, score,
    sequence::with_dot,
    wording::{escaped, note},
};
use crate::statistics::{center_and_spread, rarity};

/// Up to this many marks, a reader compares them all, so the largest matters even if chance could explain it.
const FEW: usize = 40;

pub fn findings(reading: &Reading) -> Vec<Finding> {
    // The lowest of the upper edge of a range is not the lowest of anything.
    let has_end = |end: End| end == End::High || reading.amount != Amount::Upper;
    let is_notable = |end: &End| has_end(*end) && reading.is_unrivalled(&reading.extreme(*end), *end);
    match reading.amount {
        _ if reading.observations().count() < 3 => Vec::new(),
        Amount::Width => widest_range(reading).into_iter().collect(),
        _ => End::BOTH.into_iter().filter(is_notable).filter_map(|end| extreme(reading, end)).collect(),
    }
}

fn extreme(reading: &Reading, end: End) -> Option<Finding> {
    let values = reading.observations().map(|observation| observation.value);
    let count = values.clone().count();
    let (center, spread) = center_and_spread(values);
    let range = reading.extreme(End::High).value - reading.extreme(End::Low).value;
    let extreme = reading.extreme(end);
    let lead = (extreme.value - center).abs();
    // Among amounts that start at nothing, there is always one that is next to nothing.
    let is_trivial = end == End::Low && extreme.value >= 0.0 && (reading.adds_up() || extreme.value < 0.1 * center);
    if range <= 0.05 * center.abs() || is_trivial {
        return None;
    }

    let is_summary = reading.mark().grain.is_some();
    let rare = score(lead / spread.max(0.02 * range), rarity(count), 0.7, 0.98);
    // A mark that sums up many rows is not there by chance, however many marks there are.
    let large = score(lead / center.abs().max(0.1 * range), end.pick(0.15, 0.25), 0.45, 0.7);
    let score = rare.or(large.filter(|_| count <= FEW || is_summary))? * end.pick(1.0, 0.9);

    let subject = reading.subject();
    let is_histogram = reading.measure.is_count() && reading.dimension.is_some_and(|it| it.chain.bins().is_some());
    let is_bare_count = subject.noun == "records" && reading.form != Form::Sequence;
    let (title, value) = match end == End::High && (is_histogram || is_bare_count) && subject.is_counted {
        true => ("Most common".to_owned(), format!("{} {}", reading.own_value(&extreme), escaped(&subject.noun))),
        false => (reading.superlative(end), reading.own_value(&extreme)),
    };
    let is_highest = end == End::High;
    let ratio = times_the_next(reading, &extreme).filter(|_| is_highest);
    let share = share_of_count(reading, &extreme).filter(|_| is_highest && ratio.is_none());
    // A sorted chart shows its first and its last, and may be only the top of a longer list.
    if is_sorted(reading) && ratio.is_none() && share.is_none() {
        return None;
    }
    let words = reading.of_mark(&extreme, &(value + &share.unwrap_or_default()))? + &ratio.unwrap_or_default();
    let mut annotation = json!({"target": reading.extreme_target(end), "text": note(&title, &words)});
    if !reading.measure.is_on_axis() {
        // Among cells or bubbles, nothing else shows which is meant.
        annotation["enclosure"] = json!({"padding": 1});
    }
    Some(reading.finding(end.kind(), score, &extreme, with_dot(reading, annotation)))
}

/// Whether it lists names from the greatest to the least, or the other way.
fn is_sorted(reading: &Reading) -> bool {
    let has_names = reading.dimension.is_some_and(|it| it.field_type == FieldType::Nominal && it.channel.is_xy());
    let mut all: Vec<&Observation> = reading.observations().collect();
    all.sort_by(|a, b| a.along.total_cmp(&b.along));
    let runs = |end: End| all.windows(2).all(|pair| end.sign() * (pair[1].value - pair[0].value) >= 0.0);
    has_names && reading.amount != Amount::Median && all.len() > 4 && End::BOTH.into_iter().any(runs)
}

/// What lengths do not tell at a glance.
fn times_the_next(reading: &Reading, highest: &Observation) -> Option<String> {
    let others = || reading.observations().filter(|other| other.of != highest.of).map(|other| other.value);
    // Only amounts that grow from a true zero have ratios, and degrees have none.
    let has_zero = (reading.mark().grows || reading.adds_up()) && !reading.measure.title.contains('°');
    let ratio = highest.value / others().fold(0.0, f64::max);
    let is_telling = has_zero && others().all(|value| value >= 0.0) && ratio.is_finite() && ratio >= 1.5;
    is_telling.then(|| format!(", {ratio:.*} times the next", usize::from(ratio < 9.95)))
}

/// A count's part of all the rows that are counted.
fn share_of_count(reading: &Reading, highest: &Observation) -> Option<String> {
    let marks = reading.marks.iter().map(|mark| &reading.stage.chart.marks[*mark]);
    let counts = marks.flat_map(|mark| (0..mark.data.len()).map(|row| mark.value(row)));
    let share = highest.value / counts.filter(|count| count.is_finite()).sum::<f64>();
    (reading.measure.is_count() && reading.marks.len() == 1 && share >= 0.05)
        .then(|| format!(" ({:.0}%)", 100.0 * share))
}

fn widest_range(reading: &Reading) -> Option<Finding> {
    let widest = reading.extreme(End::High);
    let ends = |observation: &Observation| {
        let mark = reading.stage.mark(observation.of);
        Some([mark.statistic(observation.row, Statistic::Lower)?, mark.statistic(observation.row, Statistic::Upper)?])
    };
    // The bars of a waterfall, and pieces that are stacked by hand, each start where another ends.
    let all: Vec<[f64; 2]> = reading.observations().take(FEW).filter_map(ends).collect();
    let joins = |own: &&[f64; 2]| all.iter().any(|other| other != *own && own.iter().any(|end| other.contains(end)));
    let is_chain = 3 * all.iter().filter(joins).count() > 2 * all.len();
    let (usual, _) = center_and_spread(reading.observations().map(|observation| observation.value));
    let is_plain = reading.measure.field_type == FieldType::Quantitative && reading.dimension.is_some();
    let score = score(widest.value / usual, 1.2, 0.5, 0.75).filter(|_| is_plain && !is_chain)?;

    let [low, high] = ends(&widest).filter(|_| reading.is_unrivalled(&widest, End::High))?;
    let words = reading.of_mark(&widest, &format!("{} to {}", reading.amount_of(low), reading.amount_of(high)))?;
    let annotation = json!({"target": reading.target(&widest), "text": note("Widest range", &words)});
    Some(reading.finding(SuggestionKind::Gap, score, &widest, annotation))
}
