//! What can be said of the thing that a user points at. Each kind of thing has a file.

mod guides;
mod marks;
mod plot;
mod ranges;
mod series;

use callout_base::{Diagnostic, Job, Result};
use callout_layout::{Chart, Encoded, Mark};
use callout_scene::Fonts;
use kurbo::Point;
use serde::Serialize;
use serde_json::{Value, json};

use super::{Pointer, Shape, keys, trial::Trial};
use crate::{
    figure::Figure,
    select::{MarkItem, Stage},
};

/// What stands in a note until the user has written it.
const OWN_WORDS: &str = "Your words";
/// A stronger color than a note's usual grey, for a mark that is to stand out from marks of one color.
const ACCENT: &str = "#c8372d";

/// One thing that the user may have meant, with what can be said of it.
#[derive(Clone, Debug, Serialize)]
pub struct Topic {
    /// Such as "The peak".
    pub title: String,
    /// Its values, or what becomes of a note on it when the data changes.
    pub detail: String,
    /// Where it is.
    pub shapes: Vec<Shape>,
    /// The view whose `annotations` its choices belong in, as a JSON Pointer.
    pub view: String,
    /// The most likely first.
    pub choices: Vec<Choice>,
}

/// An annotation on offer.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Choice {
    /// What it does.
    pub label: String,
    /// What its first few instances say.
    pub words: Vec<String>,
    /// How many instances it has.
    pub instances: usize,
    /// Whether its words only stand in for the user's own.
    pub needs_words: bool,
    /// As a spec writes it.
    pub annotation: Value,
}

/// What `pointer` may mean, the narrowest first: a mark, then its stack and its series, then its whole plot.
pub fn topics(chart: &Chart, pointer: Pointer, fonts: &Fonts, job: &Job) -> Result<Vec<Topic>> {
    let stage = &Stage::new(chart, fonts, job);
    let mut topics = of_pointer(stage, pointer).ok_or_else(|| Diagnostic::spec("the chart has no such part"))?;
    job.checkpoint()?;
    topics.retain(|topic| !topic.choices.is_empty());
    Ok(topics)
}

fn of_pointer(stage: &Stage, pointer: Pointer) -> Option<Vec<Topic>> {
    let item = |mark: usize, item: usize| {
        (mark < stage.chart.marks.len() && item < stage.all_items(mark).len()).then_some(MarkItem { mark, item })
    };
    let topics = match pointer {
        Pointer::Mark { mark, item: index } => {
            let of = item(mark, index)?;
            vec![marks::mark(stage, of), marks::stack(stage, of), series::series(stage, of), plot::plot(stage, of)]
        }
        Pointer::Stack { mark, item: index } => {
            let of = item(mark, index)?;
            vec![marks::stack(stage, of), plot::plot(stage, of)]
        }
        Pointer::Series { mark, item: index } => {
            let of = item(mark, index)?;
            vec![series::series(stage, of), plot::plot(stage, of)]
        }
        Pointer::LegendEntry { legend, entry } => guides::legend_entry(stage, legend, entry)?,
        Pointer::Tick { axis, tick } => guides::tick(stage, axis, tick)?,
        Pointer::Place { at } => {
            let at = Point::new(at[0], at[1]);
            let Some(of) = main_item_near(stage, at) else { return Some(Vec::new()) };
            [plot::plot(stage, of)].into_iter().chain(guides::place(stage, of, at)).collect()
        }
        Pointer::Range { from, to } => {
            let [from, to] = [from, to].map(|[x, y]| Point::new(x, y));
            let Some(of) = main_item_near(stage, from.midpoint(to)) else { return Some(Vec::new()) };
            ranges::range(stage, of, from, to)
        }
    };
    Some(topics.into_iter().flatten().collect())
}

/// An item of the mark that best stands for a plot's data.
fn main_item(stage: &Stage, view: usize) -> Option<MarkItem> {
    let in_view = (0..stage.chart.marks.len()).filter(|mark| stage.chart.marks[*mark].view == view);
    let firsts = in_view.filter_map(|mark| stage.items(mark).next()).map(|(of, _)| of);
    firsts.min_by_key(|of| stage.mark(*of).prominence)
}

/// The same in the plot that is nearest to a point.
fn main_item_near(stage: &Stage, point: Point) -> Option<MarkItem> {
    let distance = |view: &usize| Figure::Rect(stage.plot(*view)).distance(point);
    main_item(stage, (0..stage.chart.views.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?)
}

/// A topic that is being filled with choices.
struct Menu<'a> {
    trial: &'a Trial<'a>,
    topic: Topic,
}

impl<'a> Menu<'a> {
    fn new(trial: &'a Trial<'a>, title: impl Into<String>, detail: impl Into<String>) -> Self {
        let view = trial.view.to_string();
        Self {
            trial,
            topic: Topic { title: title.into(), detail: detail.into(), shapes: vec![], view, choices: vec![] },
        }
    }

    fn show(&mut self, figure: &Figure) {
        self.topic.shapes.push(figure.into());
    }

    /// Shows all that a target finds.
    fn show_target(&mut self, target: &Value) {
        self.trial.find(target).iter().for_each(|spot| self.show(&spot.region(self.trial.stage)));
    }

    /// Offers `effects` on `target`, if that works on this chart and says something that no earlier choice does.
    fn offer(&mut self, label: &str, target: &Value, effects: Value) {
        let targeted = (!target.is_null()).then(|| ("target".to_owned(), target.clone()));
        let effects = effects.as_object().cloned().unwrap_or_default();
        let annotation = Value::Object(targeted.into_iter().chain(effects).collect());
        if self.trial.stage.checkpoint().is_err() || self.topic.choices.iter().any(|it| it.annotation == annotation) {
            return;
        }
        let Some(outcome) = self.trial.run(&annotation) else { return };
        let needs_words = outcome.words.first().is_some_and(|words| words == OWN_WORDS);
        let (words, instances) = (outcome.words, outcome.instances);
        self.topic.choices.push(Choice { label: label.into(), words, instances, needs_words, annotation });
    }

    /// Offers a text alone.
    fn say(&mut self, label: &str, target: &Value, words: &str) {
        self.offer(label, target, json!({"text": template(words)}));
    }
}

fn template(words: &str) -> Value {
    json!({"template": words})
}

/// The names by which a template reads a mark.
struct Names {
    measure: String,
    dimension: Option<String>,
}

impl Names {
    fn of(mark: &Mark) -> Self {
        let name = |encoded: &Encoded| keys::slot_name(mark, encoded);
        // Without a measure the slot fails, and so do the choices that need it.
        Self { measure: mark.measure().map_or("measure".into(), name), dimension: mark.dimension().map(name) }
    }
}
