//! Wraps, frees, shortens or takes out the words of annotations.

use callout_base::Result;
use serde_json::{Value, json};

use super::{Strategy, compose::Composer, plan::Choice, survey::plot};
use crate::{
    engine::Engine,
    spec::{annotation, items, number},
};

/// Notes longer than this many characters are sentences, and shorter ones labels.
const SENTENCE: usize = 30;
/// The most markers that one annotation may turn into.
const MOST_MARKERS: usize = 9;

/// An annotation that has words.
#[derive(Clone)]
pub(super) struct Note {
    /// Its place among all annotations.
    index: usize,
    /// The width of its widest instance.
    width: f64,
    /// The characters of its longest instance.
    length: usize,
    /// Whether it has a title, or several lines of the author's.
    pub has_lines: bool,
    /// Whether the author chose its place.
    pub is_placed: bool,
    /// Whether its words can go under the chart.
    pub can_leave: bool,
}

impl Note {
    pub fn all(engine: &Engine) -> Result<Vec<Self>> {
        let drawing = engine.drawing()?;
        let note = |(index, pointer): (usize, &String)| {
            let instances: Vec<_> = drawing.targeted(pointer).collect();
            let words = || instances.iter().filter_map(|instance| instance.text.as_deref());
            let boxes = instances.iter().filter_map(|instance| instance.text_box);
            let is_placed = |text: &Value| {
                ["position", "dx", "dy"].iter().any(|key| text.get(key).is_some_and(|set| set != "auto"))
            };
            let are_alike = instances.iter().all(|instance| instance.text == instances[0].text);
            let entry = Some(engine.spec.at(pointer)).filter(|entry| annotation::has_text(entry))?;
            Some(Self {
                index,
                width: boxes.map(|[_, _, width, _]| width).fold(0.0, f64::max),
                length: words().map(|words| words.chars().count()).max()?,
                has_lines: words().all(|words| words.contains('\n')),
                is_placed: items(&entry["text"]).iter().any(is_placed),
                // With no target to take a number, a rule or a band would be left with no name.
                can_leave: (annotation::has_target(entry) || !annotation::has_graphics(entry))
                    && instances.len() <= MOST_MARKERS
                    && (are_alike || instances.iter().all(|it| !it.rows.is_empty())),
            })
        };
        Ok(engine.spec.annotations().iter().enumerate().filter_map(note).collect())
    }
}

impl Composer<'_> {
    pub fn fit_notes(&mut self) -> Result<()> {
        if self.has(Choice::DropNotes) {
            let option = json!({"text": true, "connector": true});
            return self.add(Strategy::DropNotes, json!({"role": "annotation"}), "remove", option);
        }
        // Leaving rows out takes their notes too, and so renumbers the others.
        let notes = if self.uses(Strategy::OmitData) { Note::all(&self.engine)? } else { self.survey.notes.clone() };
        let measure = (plot(&*self.chart()?).width() * 0.45 / 5.0).round().max(18.0) * 5.0;
        let longest_staying = match () {
            () if self.has(Choice::ExternalizeAll) => 0,
            () if self.has(Choice::ExternalizeLong) => SENTENCE,
            () => usize::MAX,
        };
        let leaves = |note: &Note| note.can_leave && note.length > longest_staying;
        let frees = self.has(Choice::FreeNotes);
        let shortens = self.has(Choice::ShortenNotes);
        let wraps = self.has(Choice::WrapNotes) || shortens || longest_staying < usize::MAX;

        let count = self.engine.spec.annotations().len();
        let mut change = |strategy, applies: &dyn Fn(&Note) -> bool, action: &str, option: Value| {
            let indices: Vec<_> = notes.iter().filter(|note| applies(note)).map(|note| note.index).collect();
            let specifier = match indices[..] {
                [] => return Ok(()),
                _ if indices.len() == count => json!({"role": "annotation"}),
                [index] => json!({"role": "annotation", "index": index}),
                _ => json!({"role": "annotation", "index": indices}),
            };
            self.add(strategy, specifier, action, option)
        };
        let is_freed = |note: &Note| frees && note.is_placed && !leaves(note);
        change(Strategy::MoveNotes, &is_freed, "reposition", json!({"position": "auto"}))?;
        let is_wrapped = |note: &Note| wraps && note.width > measure && !leaves(note);
        change(Strategy::WrapNotes, &is_wrapped, "modify", json!({"wrap": number(measure)}))?;
        // These two may split annotations, which renumbers them, so they come last and never together.
        change(Strategy::ShortenNotes, &|note| shortens && note.has_lines, "remove", json!({"items": {"index": 0}}))?;
        change(Strategy::ExternalizeNotes, &leaves, "reposition", json!({"external": true, "number": true}))
    }
}
