//! Runs an annotation as far as its words, without drawing it.

use callout_base::{JsonPath, Node, Result};
use serde_json::{Value, json};

use crate::{
    grammar::{Annotations, Note, Notes, Text},
    select::{self, Group, Spot, Stage},
    words::Reader,
};

/// The list of annotations of one view, as a place to try others in.
pub struct Trial<'a> {
    pub stage: &'a Stage<'a>,
    pub view: JsonPath,
}

/// What an annotation would point at, and say.
pub struct Outcome {
    pub spots: Vec<Spot>,
    /// The words of its first few instances.
    pub words: Vec<String>,
    pub instances: usize,
}

const MOST_WORDED: usize = 3;

impl<'a> Trial<'a> {
    /// Beside a mark: in the outermost view that has only the mark's own plot, or that plot's facet.
    pub fn beside(stage: &'a Stage<'a>, mark: usize) -> Self {
        let mark = &stage.chart.marks[mark];
        Self { stage, view: mark.places.first().map_or(&mark.path, |outermost| &outermost.parent).clone() }
    }

    /// What a target finds. Nothing, if it misses any of what it asks for.
    pub fn find(&self, target: &Value) -> Vec<Spot> {
        self.run(&json!({"target": target, "each": true})).map(|outcome| outcome.spots).unwrap_or_default()
    }

    /// None if the annotation would fail, warn or miss.
    pub fn run(&self, annotation: &Value) -> Option<Outcome> {
        let job = self.stage.job.scratch();
        let stage = Stage::new(self.stage.chart, self.stage.fonts, &job);
        let mut annotations = Annotations::default();
        annotations.push(&self.view, &Node::root(annotation, &job)).ok()?;
        let notes = Notes::new(&annotations).ok()?;
        let note = &notes.list[0];
        let groups = groups(&stage, note).ok()??;
        let mut worded = Vec::new();
        if let Some(text) = note.spec.text.iter().next() {
            for group in groups.iter().take(MOST_WORDED) {
                worded.push(words(&stage, note, group, &text.0)?);
            }
        }
        let instances = groups.len();
        let spots = groups.into_iter().flat_map(|group| group.spots).collect();
        job.warnings().is_empty().then_some(Outcome { spots, words: worded, instances })
    }
}

/// The groups that get an instance each; none if a target misses.
pub fn groups(stage: &Stage, note: &Note) -> Result<Option<Vec<Group>>> {
    let scope = stage.scope(note.view);
    if note.is_untargeted() {
        return Ok(Some(vec![Group { view: scope.first_view(), ..Group::default() }]));
    }
    let found = select::find_each(stage, &scope, note)?;
    let (groups, misses) = select::groups(stage, &scope, note, found)?;
    Ok((misses.is_empty() && !groups.is_empty()).then_some(groups))
}

/// A text's words for one group, unless they fail or a number in them cannot be worked out.
pub fn words(stage: &Stage, note: &Note, group: &Group, text: &Text) -> Option<String> {
    let words = Reader::new(stage, &stage.scope(note.view), group).text(text).ok()?.text().into_owned();
    (!words.is_empty() && !words.contains("n/a")).then_some(words)
}
