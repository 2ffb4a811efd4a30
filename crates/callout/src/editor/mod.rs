//! What the editor asks about a spec. The page knows nothing of charts: it shows these answers, and edits text.
//!
//! This is for `callout-server` alone, and may change in any release.

mod data;
mod moving;
mod notes;
mod shapes;
mod starters;

use callout_annotate::{Annotations, pointing};
use callout_base::Result;
use callout_layout::Chart;
use callout_responsive::Drafter;
use serde::Deserialize;
use serde_json::{Value, json};

pub use data::read_file;

use crate::{
    Drawing, Options, Renderer, Spec,
    pipeline::{Plan, Run},
};

/// One thing that the editor wants to know.
#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "about", rename_all = "kebab-case")]
pub enum Question {
    /// The picture and its report, with all that can be pointed at in it.
    Picture,
    /// What can be said of something.
    Choices {
        /// What the user points at.
        pointer: pointing::Pointer,
    },
    /// The values that an annotation's words can have.
    Slots {
        /// The annotation's place in the report.
        path: String,
    },
    /// The least that a spec must say for a note to stand somewhere else.
    Move(moving::Drag),
    /// The first rows of the chart's data, and the charts that could be made of it.
    Table,
    /// The text of a spec that draws the same picture without any option.
    Spec,
}

/// Answers a question as JSON.
pub fn answer(renderer: &Renderer, spec: &Spec, options: &Options, question: &Question) -> crate::Result<Value> {
    let run = Run::new(renderer, spec, options)?;
    match question {
        Question::Picture => picture(&run, spec),
        Question::Choices { pointer } => run.attempt(|run| {
            let chart = chart(run, &run.plan()?)?;
            Ok(json!(pointing::topics(&chart, *pointer, run.fonts(), run.job())?))
        }),
        Question::Slots { path } => run.attempt(|run| {
            let plan = run.plan()?;
            let annotations = Annotations::parse(&plan.document, run.job())?;
            Ok(json!(pointing::slots(&chart(run, &plan)?, &annotations, path, run.fonts(), run.job())?))
        }),
        Question::Move(drag) => run.attempt(|run| Ok(json!(moving::least_edit(run, &run.plan()?.document, drag)?))),
        Question::Table => {
            let env = options.env(run.job())?;
            run.attempt(|_| Ok(json!(data::of_spec(&spec.document, env)?)))
        }
        Question::Spec => Ok(format!("{:#}\n", renderer.transform(spec, options)?.0.to_json()).into()),
    }
}

fn picture(run: &Run, spec: &Spec) -> crate::Result<Value> {
    let plan = run.attempt(Run::plan)?;
    let drawing: Drawing = run.attempt(|run| run.draw(&plan))?;
    let chart = run.attempt(|run| chart(run, &plan))?;
    let svg = drawing.svg()?;
    let report = drawing.report();
    // Annotations may have made the image grow, and so moved the chart within it.
    let origin = drawing.scene.root.offset - chart.scene.root.offset;
    Ok(json!({
        "svg": svg,
        "sources": notes::sources(&report, &plan.document, &spec.document),
        "descriptions": notes::descriptions(&report, &plan.document),
        "report": report,
        "rules": drawing.rules(),
        "warnings": drawing.warnings(),
        "origin": [origin.x, origin.y],
        "things": pointing::things(&chart, run.fonts(), run.job()),
    }))
}

/// The chart as it lies under its annotations. Whoever draws it warns of its faults, so this does not.
fn chart(run: &Run, plan: &Plan) -> Result<Chart> {
    run.lay_out(&plan.document, &run.job().scratch())
}
