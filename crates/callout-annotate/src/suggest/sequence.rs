//! What stands out in ordered series: peaks, spikes, jumps and last values.

use callout_layout::MarkKind;
use serde_json::json;

use super::{
    About, End, Finding, Observation, Reading, SuggestionKind as Kind, categories,
    course::{Course, MOST_SERIES},
    reading::extreme,
    score, trend,
    wording::{comes_round, is_time, note},
};
use crate::statistics::{median, rarity};

pub fn findings(reading: &Reading) -> Vec<Finding> {
    let courses = Course::all(reading);
    if courses.is_empty() {
        let changes = End::BOTH.into_iter().filter_map(|end| largest_change(reading, end));
        return changes.chain(categories::findings(reading)).collect();
    }
    let is_few = courses.len() <= MOST_SERIES * reading.marks.len();
    let mut findings = Vec::new();
    for course in &courses {
        let jumps: Vec<Jump> = End::BOTH.into_iter().filter_map(|end| jump(course, end)).collect();
        if is_few && jumps.iter().all(|jump| jump.size <= 0.5 * course.range()) {
            findings.extend(trend::finding(course));
        }
        findings.extend(jumps.into_iter().map(|jump| jump.finding));
        findings.extend(spikes(course));
        findings.extend(End::BOTH.into_iter().filter_map(|end| turning_point(course, end)));
    }
    // A reader compares bars, and a few sums or means, whether they have a shape or not.
    let are_few_summaries = reading.measure.is_aggregated() && courses.iter().all(|course| course.points.len() <= 24);
    if findings.is_empty() && (reading.mark().kind == MarkKind::Bar || are_few_summaries) {
        let is_whole = |finding: &Finding| courses.iter().all(|course| !course.has_partial(finding.about.first()));
        findings.extend(categories::findings(reading).into_iter().filter(is_whole));
    }
    findings.extend(last_values(reading, &courses));
    findings
}

/// "GOOG: $707 in Oct 2007".
fn value_and_date(reading: &Reading, observation: &Observation) -> String {
    reading.of_series(observation, &(reading.own_value(observation) + &reading.own_when(observation)))
}

/// A series' highest or lowest value, if it turns or ends there.
fn turning_point(course: &Course, end: End) -> Option<Finding> {
    let reading = course.reading;
    let turn = extreme(course.points.iter(), end)?;
    let at = course.points.iter().position(|point| point.of == turn.of)?;
    let is_record = reading.is_unrivalled(turn, end);
    let is_alone = course.points.iter().filter(|point| point.value == turn.value).count() == 1;
    // Of a series that holds no record, only the peak is worth a note.
    let is_worth_it = is_record || (is_alone && end == End::High && (2..=MOST_SERIES).contains(&reading.series.len()));
    // Among amounts that start at nothing, there is always one that is next to nothing.
    let is_trivial = end == End::Low && (0.0..=0.05 * reading.extreme(End::High).value).contains(&turn.value);
    if !is_worth_it || !course.has_shape() || is_trivial || (end == End::Low && course.may_be_partial(at)) {
        return None;
    }

    let drop = |levels: &[f64]| levels.iter().map(|level| end.sign() * (course.smooth[at] - level)).fold(0.0, f64::max);
    let before = drop(&course.smooth[..at]);
    let prominence = before.min(drop(&course.smooth[at + 1..]));
    let turns = score(prominence / course.scope, 0.2, 0.55, 0.95).filter(|_| prominence > 3.0 * course.noise);
    // A record at the very end has had no time to turn.
    let is_recent = (course.points.len() - at - 1) * 20 < course.points.len();
    let ends = score(before / course.scope, 0.5, 0.45, 0.6).filter(|_| is_recent && is_record);
    let score = turns.or(ends)? * if is_record { end.pick(1.0, 0.9) } else { 0.75 };

    let (title, target) = match is_record {
        true => (reading.superlative(end), reading.extreme_target(end)),
        false => (format!("Peak in {}", reading.subject().noun), reading.series_extreme_target(turn, end)),
    };
    let annotation = json!({"target": target, "text": note(&title, &value_and_date(reading, turn))});
    Some(reading.finding(end.kind(), score, turn, with_dot(reading, annotation)))
}

/// A line has nothing to show which of its vertices is meant.
pub fn with_dot(reading: &Reading, mut annotation: serde_json::Value) -> serde_json::Value {
    if reading.mark().kind.is_path() {
        annotation["glyph"] = json!({"shape": "circle", "size": 6, "style": {"color": "mark"}});
    }
    annotation
}

/// Single values far from both of their neighbors.
fn spikes(course: &Course) -> Vec<Finding> {
    let reading = course.reading;
    let bar = (0.15 * course.scope).max(rarity(course.points.len()) * course.noise);
    let offsets = course.points.iter().zip(&course.smooth).map(|(point, smooth)| (point, point.level - smooth));
    let mut far: Vec<_> = offsets.filter(|(_, offset)| offset.abs() > bar).collect();
    far.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    // Where there are many, they are the series' habit.
    let crowd = far.get(3).map_or(0.0, |(_, offset)| offset.abs());
    let finding = |(point, offset): &(&Observation, f64)| {
        let end = End::of(*offset);
        let title = match reading.is_unrivalled(point, end) {
            true => reading.superlative(end),
            false => format!("{} in {}", end.pick("Spike", "Dip"), reading.subject().noun),
        };
        let annotation =
            json!({"target": reading.target(point), "text": note(&title, &value_and_date(reading, point))});
        let score = 0.68 + 0.3 * (offset.abs() / course.scope).min(1.0);
        reading.finding(Kind::Outlier, score, point, with_dot(reading, annotation))
    };
    far.iter().take(2).filter(|(_, offset)| offset.abs() > 1.3 * crowd).map(finding).collect()
}

struct Jump {
    finding: Finding,
    size: f64,
}

/// The largest lasting rise or fall from one value to the next.
fn jump(course: &Course, end: End) -> Option<Jump> {
    let Course { reading, points, smooth, .. } = course;
    let sign = end.sign();
    let size = |i: usize| (sign * (smooth[i + 1] - smooth[i])).min(sign * (points[i + 1].level - points[i].level));
    let at = (0..points.len() - 1).max_by(|a, b| size(*a).total_cmp(&size(*b)))?;
    // One step of a long surge is no jump, and nor is one across a gap in the data.
    let beside = [at.checked_sub(1), Some(at + 1).filter(|next| next + 1 < points.len())];
    let expected = median(beside.into_iter().flatten().map(size)).max(sign * course.drift);
    let is_rare = size(at) > 1.5 * expected && size(at) - expected > 0.85 * rarity(points.len()) * course.jitter;
    // A series that moves in steps, as weekly figures do from day to day, has many like it.
    let is_habit = (0..points.len() - 1).filter(|other| size(*other).abs() > 0.6 * size(at)).count() > 3;
    let is_rare = is_rare && !is_habit && !reading.dimension.is_some_and(comes_round);
    let usual_step = median(points.windows(2).map(|pair| pair[1].along - pair[0].along));
    let is_one_step = points[at + 1].along - points[at].along < 1.9 * usual_step;
    let is_whole = !course.may_be_partial(at) && !course.may_be_partial(at + 1);
    let score = score(size(at) / course.scope, 0.12, 0.5, 0.95).filter(|_| is_rare && is_one_step && is_whole)?;

    let (from, to) = (&points[at], &points[at + 1]);
    let title = format!("Sharp {} in {}", end.pick("rise", "fall"), reading.subject().noun);
    let words = format!("from {} to {}{}", reading.amount_of(from.value), reading.own_value(to), reading.own_when(to));
    let annotation = json!({"target": reading.target(to), "text": note(&title, &reading.of_series(to, &words))});
    let finding = reading.finding(end.pick(Kind::Rise, Kind::Fall), score, to, with_dot(reading, annotation));
    Some(Jump { finding, size: size(at) })
}

/// "From 12 in 1990 to 80 in 2020", for a note on the later one.
pub fn from_to(reading: &Reading, from: &Observation, to: &Observation) -> String {
    let start = reading.amount_of(from.value) + &reading.when(from);
    reading.of_series(to, &format!("from {start} to {}{}", reading.own_value(to), reading.own_when(to)))
}

/// Of several short series, as in a slope chart, the one that rose or fell the most.
fn largest_change(reading: &Reading, end: End) -> Option<Finding> {
    let longest = reading.series.iter().map(Vec::len).max().filter(|longest| *longest > 1)?;
    let change = |series: &&Vec<Observation>| end.sign() * (series[series.len() - 1].value - series[0].value);
    let mut moved: Vec<_> = reading.series.iter().filter(|series| change(series) > 0.0).collect();
    moved.sort_by(|a, b| change(b).total_cmp(&change(a)));
    let best = moved.first().filter(|best| reading.series.len() > 2 && best.len() == longest)?;
    let range = reading.extreme(End::High).value - reading.extreme(End::Low).value;
    let is_alone = moved.get(1).is_none_or(|next| change(next) < change(best));
    let score = score(change(best) / range, 0.1, 0.55, 0.9).filter(|_| is_alone)?;

    let last = &best[best.len() - 1];
    let rank = if moved.len() == 1 { "Only" } else { "Largest" };
    let title = format!("{rank} {} in {}", end.pick("rise", "fall"), reading.subject().noun);
    let annotation = json!({"target": reading.target(last), "text": note(&title, &from_to(reading, &best[0], last))});
    Some(reading.finding(end.pick(Kind::Rise, Kind::Fall), score, last, with_dot(reading, annotation)))
}

/// Where the lines of a lone plot end, if they run through time and nothing names them there yet.
fn last_values(reading: &Reading, courses: &[Course]) -> Option<Finding> {
    let chart = reading.stage.chart;
    let dimension = reading.dimension.filter(|dimension| is_time(dimension))?;
    let is_labelled = chart.legends.iter().any(|legend| legend.direct)
        || chart.marks.iter().any(|mark| mark.view == reading.mark().view && mark.kind == MarkKind::Text);
    let is_whole = courses.iter().all(|course| !course.may_be_partial(course.points.len() - 1));
    let is_few = reading.marks.len() == 1 && courses.len() == reading.series.len() && courses.len() <= MOST_SERIES;
    let is_line = reading.mark().kind.is_path() && courses.iter().any(Course::has_shape);
    // Another layer, such as a forecast, may go on where this one ends.
    let is_alone = reading.holder() == reading.chart_path();
    if comes_round(dimension) || is_labelled || !(is_whole && is_few && is_line && is_alone) {
        return None;
    }

    let last = courses[0].last();
    let mut annotation = json!({"target": reading.last_target(last)});
    if courses.len() == 1 {
        let title = if reading.subject().is_counted {
            "Latest count".into()
        } else {
            format!("Latest {}", reading.subject().noun)
        };
        annotation["text"] = note(&title, &value_and_date(reading, last));
        annotation = with_dot(reading, annotation);
    } else {
        let end_together = courses.iter().all(|course| course.last().along == last.along);
        let when = if end_together { String::new() } else { reading.own_when(last) };
        let template = format!("{}: {}{when}", reading.series_slot()?, reading.own_value(last));
        // One template serves all lines, so it can have none of one line's words.
        if !template.contains("{measure") || !(end_together || template.contains("{dimension}")) {
            return None;
        }
        annotation["text"] = json!({"template": template, "style": {"color": "mark"}});
    }
    let places = courses.iter().map(|course| reading.place(course.last())).collect();
    Some(Finding { kind: Kind::Last, score: 0.42, about: About::Places(places), holder: reading.holder(), annotation })
}
