//! The long run of a series: a trend, or the break between two.

use callout_encode::ScaleKind;
use serde_json::json;

use super::{
    End, Finding, SuggestionKind as Kind,
    course::Course,
    fit::Fit,
    score,
    sequence::{from_to, with_dot},
    wording::{comes_round, is_time, note},
};

pub fn finding(course: &Course) -> Option<Finding> {
    break_in_trend(course).or_else(|| trend(course))
}

fn trend(course: &Course) -> Option<Finding> {
    let reading = course.reading;
    let fit = Fit::new(course.points.iter());
    let [first, last] = [course.first(), course.last()];
    let climb = fit.slope() * (last.along - first.along);
    // The words give the two ends, so those must be true to the trend.
    let are_ends_typical = [first, last].iter().all(|end| fit.residual(end).abs() < 0.3 * climb.abs());
    let is_whole = !course.may_be_partial(0) && !course.may_be_partial(course.points.len() - 1);
    if !fit.is_strong(0.85) || climb.abs() < 0.3 * course.scope || !are_ends_typical || !is_whole {
        return None;
    }
    let never_strays = course.points.iter().all(|point| fit.residual(point).abs() < 0.15 * climb.abs());
    let pace = if never_strays { "Steady" } else { "Overall" };
    let title = format!("{pace} {} in {}", End::of(climb).pick("rise", "fall"), reading.subject().noun);
    let annotation = json!({"target": reading.target(last), "text": note(&title, &from_to(reading, first, last))});
    let weight = if reading.series.len() > 1 { 0.65 } else { 0.8 };
    let score = weight * fit.r().abs() * (0.75 + 0.25 * (climb.abs() / course.scope).min(1.0));
    Some(reading.finding(Kind::Trend, score, last, with_dot(reading, annotation)))
}

/// The two lines that fit a series best, one up to the value at `at` and one from it on.
struct Split {
    at: usize,
    before: Fit,
    after: Fit,
}

impl Split {
    fn best(course: &Course) -> Option<Self> {
        let points = course.points;
        let shortest = (points.len() / 6).max(4);
        let mut before = Fit::default();
        let mut after = Fit::new(points.iter());
        let mut best: Option<Self> = None;
        for (at, point) in points.iter().enumerate().take(points.len().saturating_sub(shortest)) {
            before = before.with(point, 1.0);
            let split = Self { at, before, after };
            if at >= shortest && best.as_ref().is_none_or(|best| split.error() < best.error()) {
                best = Some(split);
            }
            after = after.with(point, -1.0);
        }
        best
    }

    fn error(&self) -> f64 {
        self.before.error() + self.after.error()
    }
}

fn break_in_trend(course: &Course) -> Option<Finding> {
    let reading = course.reading;
    // On any other scale a straight line is not a steady pace.
    let is_linear = reading.measure.scale().is_some_and(|scale| scale.kind() == ScaleKind::Linear);
    let dimension = reading.dimension.filter(|dimension| is_linear && is_time(dimension))?;
    let split =
        Split::best(course).filter(|_| !comes_round(dimension) && !course.may_be_partial(course.points.len() - 1))?;
    let [first, knee, last] = [course.first(), &course.points[split.at], course.last()];
    let [before, after] = [split.before.slope(), split.after.slope()];

    let scatter = (split.error() / course.points.len() as f64).sqrt();
    let bend = (after - before).abs() * (last.along - knee.along).min(knee.along - first.along);
    let lines_meet = [split.before, split.after].iter().all(|fit| fit.residual(knee).abs() < 0.25 * bend);
    let is_clear = split.error() < 0.3 * Fit::new(course.points.iter()).error() && bend > 5.0 * scatter;
    let score = score(bend / course.scope, 0.15, 0.6, 0.85).filter(|_| lines_meet && is_clear)?;

    let pace = after / before;
    let [was, is] = [before, after].map(|slope| End::of(slope).pick("rise", "fall"));
    let noun = reading.subject().noun;
    let title = match pace {
        _ if pace.abs() > 8.0 => format!("{is} in {noun} begins"),
        _ if pace.abs() < 0.125 => format!("{was} in {noun} levels off"),
        _ if pace > 1.8 => format!("{is} in {noun} speeds up"),
        _ if pace > 0.0 && pace < 0.55 => format!("{was} in {noun} slows"),
        // A turn from up to down is a peak, and has its own note.
        _ => return None,
    };
    let own = reading.own_value(knee) + &reading.own_when(knee);
    let words = format!("{own}, then {}{}", reading.amount_of(last.value), reading.when(last));
    let annotation = json!({"target": reading.target(knee), "text": note(&title, &reading.of_series(knee, &words))});
    Some(reading.finding(Kind::Break, score, knee, with_dot(reading, annotation)))
}
