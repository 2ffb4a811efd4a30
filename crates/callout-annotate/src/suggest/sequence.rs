//! What stands out in ordered series: peaks, spikes, jumps, crossings, trends and last values.

use callout_layout::MarkKind;
use serde_json::json;

use super::{
    About, Finding, SuggestionKind as Kind, categories,
    fit::Fit,
    sample::{Observation, Sample},
    score,
};
use crate::statistics::{center_and_spread, median, rarity};

/// With more series than this, a reader follows no single one.
const MOST_SERIES: usize = 8;
/// A series needs this many values before it has a shape.
const SHORTEST: usize = 6;

/// One series, and how much it jitters.
struct Course<'a> {
    points: &'a [Observation],
    /// Its levels with spikes taken out.
    smooth: Vec<f64>,
    /// The usual step from one value to the next, and the standard deviation of the steps.
    drift: f64,
    jitter: f64,
}

impl<'a> Course<'a> {
    fn new(points: &'a [Observation], range: f64) -> Self {
        let (drift, jitter) = center_and_spread(points.windows(2).map(|pair| pair[1].level - pair[0].level));
        let smooth = (0..points.len()).map(|i| {
            let around = points[i.saturating_sub(1)..(i + 2).min(points.len())].iter().map(|point| point.level);
            if around.len() == 3 { median(around) } else { points[i].level }
        });
        Self { points, smooth: smooth.collect(), drift, jitter: jitter.max(0.004 * range) }
    }

    /// The standard deviation of the values about their course.
    fn noise(&self) -> f64 {
        self.jitter / std::f64::consts::SQRT_2
    }

    fn range(&self) -> f64 {
        extent(self.smooth.iter().copied())
    }

    /// Whether it moves more than its jitter explains.
    fn has_shape(&self) -> bool {
        self.range() > 1.5 * rarity(self.points.len()) * self.noise()
    }
}

fn extent(levels: impl Iterator<Item = f64> + Clone) -> f64 {
    levels.clone().fold(f64::MIN, f64::max) - levels.fold(f64::MAX, f64::min)
}

pub fn findings(sample: &Sample) -> Vec<Finding> {
    let range = extent(sample.observations().map(|observation| observation.level));
    let courses: Vec<_> = sample
        .series
        .iter()
        .filter(|series| series.len() >= SHORTEST)
        .map(|series| Course::new(series, range))
        .collect();
    if courses.is_empty() {
        return categories::findings(sample);
    }
    // Levels are pixels, and nobody sees a movement of a few.
    if range < 8.0 {
        return Vec::new();
    }
    let mut findings = Vec::new();
    for course in &courses {
        let jumps = [1.0, -1.0].map(|sign| jump(sample, course, sign, range));
        let stepped = jumps.iter().flatten().any(|(_, size)| *size > 0.5 * course.range());
        findings.extend(jumps.into_iter().flatten().map(|(finding, _)| finding));
        findings.extend(spikes(sample, course, range));
        findings.extend([1.0, -1.0].into_iter().filter_map(|sign| turning_point(sample, course, sign, range)));
        findings.extend(trend(sample, course, range).filter(|_| !stepped && courses.len() <= MOST_SERIES));
    }
    if courses.len() <= MOST_SERIES && sample.mark().kind != MarkKind::Bar {
        for (index, course) in courses.iter().enumerate().filter(|_| sample.mark().kind != MarkKind::Area) {
            findings.extend(courses[..index].iter().filter_map(|other| crossing(sample, course, other, range)));
        }
        if courses.iter().any(Course::has_shape) {
            let template = if courses.len() > 1 {
                "{measure}".into()
            } else {
                format!("Latest: {{measure}}{}", sample.whereabouts())
            };
            let places = courses.iter().filter_map(|course| course.points.last()).map(|last| last.anchor).collect();
            let annotation = json!({"target": sample.last_target(), "text": {"template": template}});
            findings.push(Finding { kind: Kind::Last, score: 0.4, about: About::Places(places), annotation });
        }
    }
    findings
}

/// The chart's highest or lowest value, if this series has it and turns or ends there.
fn turning_point(sample: &Sample, course: &Course, sign: f64, range: f64) -> Option<Finding> {
    let extreme = sample.extreme(sign);
    let at = course.points.iter().position(|point| point.of == extreme.of)?;
    let drop = |levels: &[f64]| levels.iter().map(|level| sign * (course.smooth[at] - level)).fold(0.0, f64::max);
    let prominence = drop(&course.smooth[..at]).min(drop(&course.smooth[at + 1..]));
    let is_alone = course.points.iter().filter(|point| point.value == extreme.value).count() <= 2;
    let turns = score(prominence / range, 0.2, 0.55, 0.95).filter(|_| prominence > 4.0 * course.noise());
    // A record at the very end has had no time to turn.
    let is_recent = (course.points.len() - at - 1) * 20 < course.points.len();
    let record = score(drop(&course.smooth[..at]) / range, 0.5, 0.45, 0.6).filter(|_| is_recent);
    let score = turns.or(record).filter(|_| is_alone && course.has_shape())?;
    let (kind, word) = if sign > 0.0 { (Kind::Maximum, "Highest") } else { (Kind::Minimum, "Lowest") };
    let template = format!("{}{{measure}}{}", sample.series_prefix(), sample.whereabouts());
    let annotation = json!({"target": sample.extreme_target(sign), "text": {"title": format!("{word} {}", sample.plain_title()), "template": template}});
    Some(Finding {
        kind,
        score: score - if sign < 0.0 { 0.03 } else { 0.0 },
        about: About::Places(vec![extreme.anchor]),
        annotation,
    })
}

/// Single values far from both of their neighbors.
fn spikes(sample: &Sample, course: &Course, range: f64) -> Vec<Finding> {
    let offsets = course.points.iter().zip(&course.smooth).map(|(point, smooth)| (point, point.level - smooth));
    let mut far: Vec<_> = offsets
        .filter(|(_, offset)| offset.abs() > (0.15 * range).max(rarity(course.points.len()) * course.noise()))
        .collect();
    far.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    // Where there are many, they are the series' habit.
    let crowd = far.get(3).map_or(0.0, |(_, offset)| offset.abs());
    far.iter()
        .take(2)
        .filter(|(_, offset)| offset.abs() > 1.3 * crowd)
        .map(|(point, offset)| {
            let title = format!("Unusually {} {}", if *offset > 0.0 { "high" } else { "low" }, sample.plain_title());
            let template = format!("{}{{measure}}{}", sample.series_prefix(), sample.whereabouts());
            let annotation = json!({"target": sample.target(point), "text": {"title": title, "template": template}});
            Finding {
                kind: Kind::Outlier,
                score: 0.68 + 0.3 * (offset.abs() / range).min(1.0),
                about: About::Places(vec![point.anchor]),
                annotation,
            }
        })
        .collect()
}

/// The largest lasting rise or fall from one value to the next, and its size.
fn jump(sample: &Sample, course: &Course, sign: f64, range: f64) -> Option<(Finding, f64)> {
    let size = |i: usize| {
        (sign * (course.smooth[i + 1] - course.smooth[i]))
            .min(sign * (course.points[i + 1].level - course.points[i].level))
    };
    let at = (0..course.points.len() - 1).max_by(|a, b| size(*a).total_cmp(&size(*b)))?;
    // One step of a long surge is no jump.
    let beside = [at.checked_sub(1), Some(at + 1).filter(|next| next + 1 < course.points.len())];
    let expected = median(beside.into_iter().flatten().map(size)).max(sign * course.drift);
    let is_rare = size(at) > 1.5 * expected && size(at) - expected > 0.85 * rarity(course.points.len()) * course.jitter;
    let score = score(size(at) / range, 0.12, 0.5, 0.95).filter(|_| is_rare)?;
    let (from, to) = (&course.points[at], &course.points[at + 1]);
    let (kind, word) = if sign > 0.0 { (Kind::Rise, "rise") } else { (Kind::Fall, "fall") };
    let template = format!("{}{{change}}{}", sample.series_prefix(), sample.whereabouts().replace('{', "{last."));
    let text = json!({"title": format!("Sharp {word} in {}", sample.plain_title()), "template": template});
    let annotation = json!({"target": [sample.target(from), sample.target(to)], "each": false, "highlight": {"mute": false}, "text": text});
    Some((Finding { kind, score, about: About::Places(vec![from.anchor, to.anchor]), annotation }, size(at)))
}

fn trend(sample: &Sample, course: &Course, range: f64) -> Option<Finding> {
    let calm = course
        .points
        .iter()
        .zip(&course.smooth)
        .filter(|(point, smooth)| (point.level - **smooth).abs() <= 4.0 * course.noise());
    let fit = Fit::new(calm.map(|(point, _)| point));
    let (first, last) = (course.points.first()?, course.points.last()?);
    let climb = (fit.slope * (last.along - first.along)).abs() / range;
    if !fit.is_strong(0.85) || climb < 0.3 || !sample.is_unstacked(course.points) {
        return None;
    }
    let subject = sample.series_name(first).unwrap_or(sample.plain_title().to_owned());
    let text = format!("{subject} trends {}", if fit.slope > 0.0 { "up" } else { "down" });
    let mut annotation = json!({"indicator": {"indicatorType": "trend"}, "text": text});
    if let Some(target) = sample.series_target(first) {
        annotation["target"] = target;
    }
    let share = if sample.series.len() > 1 { 0.6 } else { 0.8 };
    Some(Finding {
        kind: Kind::Trend,
        score: share * fit.r.abs() * (0.75 + 0.25 * climb.min(1.0)),
        about: About::Series(course.points.iter().map(|point| point.of).collect()),
        annotation,
    })
}

/// The last point at which one series went from well below another to well above it.
fn crossing(sample: &Sample, a: &Course, b: &Course, range: f64) -> Option<Finding> {
    if sample.view_of(&a.points[0]) != sample.view_of(&b.points[0]) {
        return None;
    }
    let partner = |point: &Observation| {
        b.points
            .get(b.points.partition_point(|other| other.along < point.along - 0.01))
            .filter(|other| other.along < point.along + 0.01)
    };
    let pairs: Vec<_> = a.points.iter().filter_map(|point| Some((point, partner(point)?))).collect();
    let leads: Vec<f64> = pairs.iter().map(|(a, b)| a.level - b.level).collect();
    let clear = (0.08 * range).max(2.0 * (a.jitter + b.jitter));
    let sign = leads.iter().rev().find(|lead| lead.abs() > clear)?.signum();
    let behind = leads.iter().rposition(|lead| sign * lead < -clear)?;
    let ahead = behind + leads[behind..].iter().position(|lead| sign * lead > clear)?;
    let at = (behind..ahead).rev().find(|i| sign * leads[*i] <= 0.0)? + 1;
    // One stray value on either side is no lead.
    let usual = |leads: &[f64], sign: f64| median(leads.iter().map(|lead| sign * lead));
    let margin = usual(&leads[at..], sign)
        .min(leads[..at].iter().filter(|lead| sign * **lead < -clear).count() as f64 * clear / 2.0);
    let score = score(margin / clear, 0.8, 0.6, 0.9).filter(|_| leads.len() - at >= 2)?;
    let (winner, loser) = if sign > 0.0 { pairs[at] } else { (pairs[at].1, pairs[at].0) };
    let passed = sample.series_name(loser)?.replace('{', "{{").replace('}', "}}");
    let template = format!("{}overtakes {passed}{}", sample.series_prefix().replace(':', ""), sample.whereabouts());
    let annotation = json!({"target": sample.target(winner), "text": {"template": template}, "connector": {}});
    Some(Finding { kind: Kind::Crossing, score, about: About::Places(vec![winner.anchor]), annotation })
}
