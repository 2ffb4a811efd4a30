//! Proposes annotations from the data as the chart shows it.

mod categories;
mod cloud;
mod expression;
mod fit;
mod said;
mod sample;
mod sequence;

use callout_base::{Job, JsonPath, Result, Step};
use callout_layout::Chart;
use callout_scene::Fonts;
use said::{About, Said};
use sample::{Form, Sample};
use serde::Serialize;

use crate::{grammar::Annotations, select::Stage};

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
}

/// A suggestion that has yet to compete with the others.
struct Finding {
    kind: SuggestionKind,
    score: f64,
    about: About,
    annotation: serde_json::Value,
}

/// Proposes up to `most` annotations, best first, for what stands out and the spec's `own` annotations leave unsaid.
pub fn suggest(chart: &Chart, own: &Annotations, most: usize, job: &Job) -> Result<Vec<Suggestion>> {
    const MOST_OF_A_KIND: usize = 2;

    let fonts = Fonts::new(job);
    let stage = Stage::new(chart, &fonts, job);
    let mut findings = Vec::new();
    for sample in Sample::all(&stage) {
        job.checkpoint()?;
        let found = match sample.form {
            Form::Sequence => sequence::findings(&sample),
            Form::Categories => categories::findings(&sample),
            Form::Cloud => cloud::findings(&sample),
        };
        let path = if sample.has_rival() { sample.mark().path.clone() } else { holder(&sample.mark().path) };
        findings.extend(found.into_iter().map(|finding| (finding, path.clone())));
    }
    findings.sort_by(|a, b| b.0.score.total_cmp(&a.0.score));

    let mut said = Said::by(own, &stage)?;
    let mut chosen: Vec<(Finding, JsonPath)> = Vec::new();
    for (finding, path) in findings {
        let alike = chosen.iter().filter(|(other, _)| other.kind == finding.kind).count();
        if chosen.len() < most && alike < MOST_OF_A_KIND && !said.covers(&finding.about) {
            said.add(&finding.about);
            chosen.push((finding, path));
        }
    }
    let suggestion = |(Finding { kind, score, annotation, .. }, path): (Finding, JsonPath)| Suggestion {
        kind,
        score: (score * 100.0).round() / 100.0,
        view: path.to_string(),
        annotation,
    };
    Ok(chosen.into_iter().map(suggestion).collect())
}

/// The outermost view in which a unit spec is the only chart: the top level, or its child of a concat.
fn holder(unit: &JsonPath) -> JsonPath {
    let is_child =
        |path: &JsonPath| matches!(path.steps(), [.., Step::Key(key), Step::Index(_)] if key.ends_with("concat"));
    std::iter::successors(Some(unit.clone()), JsonPath::parent).find(is_child).unwrap_or_default()
}

/// A score that starts at `least` where `measure` reaches `threshold`, and nears `most` as it grows.
fn score(measure: f64, threshold: f64, least: f64, most: f64) -> Option<f64> {
    (measure >= threshold).then(|| most - (most - least) * threshold / measure)
}
