pub use ::callout_annotate::*;
use callout_base::{Diagnostic, Job, Result};
use callout_scene::{Fonts, Scene};

#[derive(serde::Serialize)]
pub struct Suggestion {
    pub annotation: serde_json::Value,
}
pub struct SuggestionKind;

pub fn suggest(_: &callout_layout::Chart, _: usize, _: &Job) -> Result<Vec<Suggestion>> {
    Err(Diagnostic::unsupported("suggesting"))
}

pub fn apply(chart: callout_layout::Chart, all: &Annotations, _: &Fonts, _: &(), job: &Job) -> Result<(Scene, Report)> {
    if !all.is_empty() {
        job.warn(Diagnostic::unsupported("annotating"));
    }
    let mut report = Report::default();
    (report.width, report.height) = (chart.scene.width, chart.scene.height);
    Ok((chart.scene, report))
}
