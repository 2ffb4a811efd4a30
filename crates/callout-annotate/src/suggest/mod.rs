//! Proposes annotations from the data as the chart shows it.
//!
//! `reading` turns the chart into series of numbers. The files named after forms of data find what stands out in them,
//! `wording` and `target` write that as an annotation, and `check` keeps those that point where they were meant to.

mod categories;
mod check;
mod cloud;
mod course;
mod fit;
mod map;
mod pairs;
mod reading;
mod said;
mod sequence;
mod shares;
mod subject;
mod target;
mod trend;
mod wording;

use std::collections::BTreeSet;

use callout_base::{Job, JsonPath, Result};
use callout_layout::Chart;
use callout_scene::Fonts;
use reading::{Amount, Form, Observation, Reading};
use said::{About, Said};
use serde::Serialize;

use crate::{grammar::Annotations, select::Stage};

/// The area of a plot that one note needs around it, in square pixels.
const AREA_OF_A_NOTE: f64 = 20_000.0;
/// What is left of a score for each better suggestion on the same plot, so that all plots get their turn.
const SAME_PLOT: f64 = 0.9;
/// The same for each better one on the same layer.
const SAME_LAYER: f64 = 0.9;
const MOST_OF_A_KIND: usize = 2;

/// What a suggestion points out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SuggestionKind {
    /// The highest value.
    Maximum,
    /// The lowest value.
    Minimum,
    /// A value far from the others, or from its neighbors.
    Outlier,
    /// The largest rise from one value to the next.
    Rise,
    /// The largest fall from one value to the next.
    Fall,
    /// The point at which one series overtakes another.
    Crossing,
    /// Where each series ends.
    Last,
    /// A strong linear trend.
    Trend,
    /// The point at which a trend changes.
    Break,
    /// The widest gap between two series, or the widest range.
    Gap,
    /// A piece's share of its stack or pie.
    Share,
}

/// An annotation that the chart's data calls for.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Suggestion {
    /// What it points out.
    pub kind: SuggestionKind,
    /// How much it stands out, from 0 to 1.
    pub score: f64,
    /// The view whose `annotations` it belongs in, as a JSON Pointer. It is empty for the top level.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub view: String,
    /// The annotation, as a spec writes it.
    pub annotation: serde_json::Value,
    /// Its finished words. A title, and each of several labels, is a line of its own.
    pub text: String,
}

/// A suggestion that has yet to compete with the others.
struct Finding {
    kind: SuggestionKind,
    score: f64,
    about: About,
    /// The view whose list it goes in.
    holder: JsonPath,
    annotation: serde_json::Value,
}

/// Proposes up to `most` annotations, best first, for what stands out and the spec's `own` annotations leave unsaid.
pub fn suggest(chart: &Chart, own: &Annotations, most: usize, job: &Job) -> Result<Vec<Suggestion>> {
    let fonts = Fonts::new(job);
    let stage = Stage::new(chart, &fonts, job);
    let readings = Reading::all(&stage);
    let mut findings = pairs::findings(&readings);
    for reading in &readings {
        job.checkpoint()?;
        findings.extend(match reading.form {
            _ if reading.amount == Amount::Share => shares::findings(reading),
            _ if reading.mark().is_on_map => map::findings(reading),
            Form::Sequence => sequence::findings(reading),
            Form::Categories => categories::findings(reading),
            Form::Cloud => cloud::findings(reading),
        });
    }
    choose(findings, Said::by(own, &stage)?, most, &stage)
}

fn choose(mut findings: Vec<Finding>, mut said: Said, most: usize, stage: &Stage) -> Result<Vec<Suggestion>> {
    let mark_of = |finding: &Finding| finding.about.first().mark;
    let view_of = |finding: &Finding| stage.chart.marks[mark_of(finding)].view;
    let mut chosen: Vec<Finding> = Vec::new();
    let mut suggestions: Vec<Suggestion> = Vec::new();
    while suggestions.len() < most {
        stage.checkpoint()?;
        // Of equals, the first is taken.
        let best = (0..findings.len()).min_by(|a, b| findings[*b].score.total_cmp(&findings[*a].score));
        let Some(best) = best.map(|index| findings.remove(index)) else { break };
        let beside = || chosen.iter().filter(|other| view_of(other) == view_of(&best));
        let has_room = beside().count() < (stage.plot(view_of(&best)).area() / AREA_OF_A_NOTE).max(1.0) as usize;
        let most_alike =
            if matches!(best.kind, SuggestionKind::Trend | SuggestionKind::Break | SuggestionKind::Crossing) {
                1
            } else {
                MOST_OF_A_KIND
            };
        let is_repetitive = beside().filter(|other| other.kind == best.kind).count() >= most_alike;
        if !has_room || is_repetitive || said.covers(&best.about) {
            continue;
        }
        let Some(text) = check::words(&best, stage)? else { continue };
        if suggestions.iter().any(|other| says_the_same(&other.text, &text)) {
            continue;
        }

        said.add(&best.about);
        for other in findings.iter_mut().filter(|other| view_of(other) == view_of(&best)) {
            other.score *= SAME_PLOT * if mark_of(other) == mark_of(&best) { SAME_LAYER } else { 1.0 };
        }
        suggestions.push(Suggestion {
            kind: best.kind,
            score: (best.score * 100.0).round() / 100.0,
            view: best.holder.to_string(),
            annotation: best.annotation.clone(),
            text,
        });
        chosen.push(best);
    }
    Ok(suggestions)
}

/// Whether two texts have the same words in any order, as those on the two halves of a matrix of scatterplots do.
fn says_the_same(a: &str, b: &str) -> bool {
    let words = |text: &str| text.to_lowercase().split([' ', ',']).map(str::to_owned).collect::<BTreeSet<_>>();
    words(a) == words(b)
}

impl Reading<'_> {
    /// A finding on one observation.
    fn finding(&self, kind: SuggestionKind, score: f64, on: &Observation, annotation: serde_json::Value) -> Finding {
        Finding { kind, score, about: About::Places(vec![self.place(on)]), holder: self.holder(), annotation }
    }
}

/// Which end of the values is meant.
#[derive(Clone, Copy, PartialEq)]
enum End {
    High,
    Low,
}

impl End {
    const BOTH: [Self; 2] = [Self::High, Self::Low];

    fn of(change: f64) -> Self {
        if change > 0.0 { Self::High } else { Self::Low }
    }

    fn sign(self) -> f64 {
        self.pick(1.0, -1.0)
    }

    fn pick<T>(self, high: T, low: T) -> T {
        if self == Self::High { high } else { low }
    }

    fn kind(self) -> SuggestionKind {
        self.pick(SuggestionKind::Maximum, SuggestionKind::Minimum)
    }
}

/// A score that starts at `least` where `measure` reaches `threshold`, and nears `most` as it grows.
fn score(measure: f64, threshold: f64, least: f64, most: f64) -> Option<f64> {
    (measure >= threshold).then(|| most - (most - least) * threshold / measure)
}
