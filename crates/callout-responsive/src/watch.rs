//! Tells of the notes that a rule drops or moves on the way to something else.

use std::{rc::Rc, sync::Arc};

use callout_annotate::{Entry, quoted, rect_of};
use callout_base::{Diagnostic, Result};
use callout_layout::{Encoded, Mark};

use crate::{
    draft::Drawing,
    engine::Engine,
    grammar::{Action, Role, Rule},
    select::marks_of,
    spec::{annotation, cascade, is_within},
};

/// With more instances than this an annotation is a set of labels, which follow the marks as a matter of course.
const MOST_FOLLOWED: usize = 12;

/// An annotation as it was before a rule.
pub(crate) struct Watched {
    /// Its number in the engine's records.
    serial: usize,
    name: String,
    /// What its instances pointed at. It is empty unless the rule can change what the chart shows.
    subjects: Vec<String>,
}

impl Engine<'_> {
    pub fn watch_notes(&mut self, rule: &Rule) -> Result<Vec<Watched>> {
        let pointers = self.spec.annotations();
        let drawing = self.drawing_if(!pointers.is_empty() && changes_marks(rule))?;
        let mut watched = Vec::new();
        for (serial, pointer) in pointers.iter().enumerate() {
            let entry = self.spec.at_mut(pointer);
            *cascade::note(entry, "serial") = serial.into();
            let drawn = drawing.iter().flat_map(|drawing| drawing.instances(pointer)).find_map(|it| it.text.clone());
            let words = drawn.unwrap_or_else(|| annotation::paragraph(entry));
            let name = match entry["id"].as_str() {
                _ if !words.is_empty() => format!("the note {}", quoted(&words)),
                Some(id) => format!("the annotation \"{id}\""),
                None => format!("the annotation at {pointer}"),
            };
            let subjects = drawing.iter().flat_map(|drawing| subjects(drawing, pointer)).collect();
            watched.push(Watched { serial, name, subjects });
        }
        self.chosen_notes.clear();
        Ok(watched)
    }

    /// Records that the rule is about the annotation at `pointer`, so that what becomes of it is no surprise.
    pub fn choose_note(&mut self, pointer: &str) {
        let within = self.spec.annotations().into_iter().filter(|other| is_within(other, pointer));
        let serials: Vec<_> = within.filter_map(|it| cascade::noted(self.spec.at(&it), "serial").as_u64()).collect();
        self.chosen_notes.extend(serials);
    }

    pub fn warn_of_notes(&self, rule: &Rule, watched: &[Watched]) -> Result<()> {
        let pointers = self.spec.annotations();
        let drawing = self.drawing_if(watched.iter().any(|note| !note.subjects.is_empty()))?;
        for note in watched.iter().filter(|note| !self.chosen_notes.contains(&(note.serial as u64))) {
            let is_heir = |pointer: &&String| cascade::noted(self.spec.at(pointer), "serial") == note.serial;
            let message = match pointers.iter().find(is_heir) {
                None => format!("{} drops {}, with what it pointed at", rule.name(), note.name),
                Some(_) if note.subjects.is_empty() => continue,
                Some(pointer) => {
                    let mut now = drawing.iter().flat_map(|drawing| subjects(drawing, pointer));
                    let Some(new) = now.find(|subject| !note.subjects.contains(subject)) else { continue };
                    format!("{} moves {} from {} to {new}", rule.name(), note.name, note.subjects[0])
                }
            };
            let help = "remove or retarget the annotation in an earlier rule";
            self.job.warn(Diagnostic::spec(message).at(&rule.path).with_help(help).into_remark());
        }
        Ok(())
    }

    /// A spec that cannot be drawn now has no notes to compare, and a later rule may mend it.
    fn drawing_if(&self, is_needed: bool) -> Result<Option<Rc<Drawing>>> {
        let drawing = is_needed.then(|| self.drawing().ok()).flatten();
        self.job.checkpoint().map(|()| drawing)
    }
}

/// Whether a rule can change which data the chart shows.
fn changes_marks(rule: &Rule) -> bool {
    let keys = &rule.option.keys;
    match (rule.specifier.role, rule.action) {
        (Role::Data | Role::Transform, _) => true,
        (Role::View | Role::Layer | Role::Mark | Role::Trellis(_), action) => {
            matches!(action, Action::Remove | Action::Replace | Action::Swap) || keys.field.is_some()
        }
        _ => rule.option.role == Role::Transform,
    }
}

/// What each instance of an annotation points at, in words that do not depend on the layout.
fn subjects(drawing: &Drawing, pointer: &str) -> Vec<String> {
    let instances: Vec<_> = drawing.targeted(pointer).collect();
    if instances.len() > MOST_FOLLOWED {
        return Vec::new();
    }
    let mut marks: Vec<_> = marks_of(&drawing.chart, annotation::view_of(pointer)).collect();
    marks.sort_by_key(|(_, mark)| mark.prominence);
    instances.into_iter().filter_map(|entry| subject(drawing, &marks, entry)).collect()
}

fn subject(drawing: &Drawing, marks: &[(usize, &Mark)], entry: &Entry) -> Option<String> {
    let bounds @ [_, _, width, height] = entry.target_box?;
    let target = rect_of(bounds).inflate(1.0, 1.0) - drawing.growth();
    let field = |measure: &Encoded| format!("\"{}\"", measure.field.as_ref().map_or("count", |field| field.name()));
    let Some(&row) = entry.rows.first() else {
        // A value on an axis is on that of the first layer, and so changes its meaning with that layer.
        let mut measures = marks.iter().filter_map(|(_, mark)| mark.measure());
        let first = measures.next()?;
        let axis =
            drawing.chart.axes.iter().find(|axis| first.scale().is_some_and(|own| Arc::ptr_eq(own, &axis.scale)))?;
        let plot = drawing.chart.views[axis.view].plot;
        let spans_plot =
            if axis.side.is_horizontal() { height >= plot.height() - 2.0 } else { width >= plot.width() - 2.0 };
        return spans_plot.then(|| format!("the axis of {}", field(first)));
    };
    marks.iter().find_map(|(index, mark)| {
        let own = (*mark.feeds().get(row as usize)?)? as usize;
        drawing
            .chart
            .items(*index)
            .iter()
            .find(|item| item.row == own && item.bounds.inflate(0.5, 0.5).overlaps(target))?;
        // A note on many marks stays on them when some are left out.
        let place = mark.dimension().filter(|_| mark.source_rows(own).len() >= entry.rows.len());
        Some(field(mark.measure()?) + &place.map(|place| format!(" at {}", place.words(own))).unwrap_or_default())
    })
}
