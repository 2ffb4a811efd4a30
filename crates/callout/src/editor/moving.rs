//! Turns the drag of a note into the least that a spec must say: nothing, a side, an anchor, or an anchor and an offset.
//!
//! Each candidate is drawn, so the answer holds whatever the placement does. A note's place is measured from its target,
//! because a candidate may make the image grow.

use callout_annotate::{
    pointing::{self, Split},
    rect_of,
};
use callout_base::{Diagnostic, Document, Result};
use callout_responsive::Drafter;
use kurbo::{Point, Rect, Vec2};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::{Entry, FaultKind, Status, pipeline::Run};

/// The keys of a text that say where it stands.
const PLACE_KEYS: [&str; 7] = ["sides", "inside", "within", "maxDistance", "position", "dx", "dy"];

/// Offsets are whole pixels, so no text need come nearer its goal than this.
const EXACT: f64 = 1.0;
const MOST_OFFSET_ANCHORS: usize = 3;
const MOST_CORRECTIONS: usize = 4;

const SIDES: [(&str, &str); 8] = [
    ("top", "above its target"),
    ("right", "to the right of its target"),
    ("bottom", "below its target"),
    ("left", "to the left of its target"),
    ("top-right", "above and to the right of its target"),
    ("top-left", "above and to the left of its target"),
    ("bottom-right", "below and to the right of its target"),
    ("bottom-left", "below and to the left of its target"),
];

const ANCHORS: [(&str, &str); 12] = [
    ("upperMiddle", "top"),
    ("middleRight", "right"),
    ("lowerMiddle", "bottom"),
    ("middleLeft", "left"),
    ("upperRight", "upper right"),
    ("upperLeft", "upper left"),
    ("lowerRight", "lower right"),
    ("lowerLeft", "lower left"),
    ("middleMiddle", "center"),
    ("start", "start"),
    ("middle", "middle"),
    ("end", "end"),
];

/// How the user has moved the first text of an annotation.
#[derive(Clone, Debug, Deserialize)]
pub struct Drag {
    /// The annotation's place in the report.
    path: String,
    /// Which of its instances was dragged.
    instance: usize,
    /// Whether the other instances are to stay, where the annotation can be split.
    #[serde(default)]
    alone: bool,
    /// In pixels.
    by: [f64; 2],
    /// How many pixels from there a simpler place may lie.
    slack: f64,
}

/// A change to an annotation.
#[derive(Clone, Debug, Serialize)]
pub struct Edit {
    /// The keys to set on its text. Those that are null go.
    text: Map<String, Value>,
    /// Whether it needs a connector now, since it is no longer clear what it is about.
    connector: bool,
    /// The new place, as the end of a sentence about the note.
    words: String,
    /// Set if the instance leaves its annotation. The other changes are then to the new one.
    split: Option<Split>,
}

impl Edit {
    fn new(place: Value, words: impl Into<String>) -> Self {
        let text = PLACE_KEYS.iter().map(|key| ((*key).to_owned(), place[key].clone())).collect();
        Self { text, connector: false, words: words.into(), split: None }
    }

    fn offset_by(&self, offset: Vec2) -> Self {
        let mut edit = self.clone();
        for (key, pixels) in [("dx", offset.x), ("dy", offset.y)] {
            edit.text[key] = Some(pixels as i64).filter(|pixels| *pixels != 0).into();
        }
        edit.words += &format!(", with an offset of {:.0} px", offset.hypot());
        edit
    }

    fn apply(&self, annotation: &mut Value) {
        if self.connector {
            annotation["connector"] = json!({});
        }
        let text = match &mut annotation["text"] {
            Value::Array(texts) if !texts.is_empty() => &mut texts[0],
            text => text,
        };
        let mut members = match text.take() {
            Value::Object(members) => members,
            words => Map::from_iter([("text".into(), words)]),
        };
        members.extend(self.text.clone());
        members.retain(|_, value| !value.is_null());
        *text = members.into();
    }
}

/// What came of drawing a candidate.
struct Landing {
    /// The middle of the text.
    text: Point,
    /// The box around its target. A free note has a point that moves with the chart.
    target: Rect,
    /// How many of the annotation's instances are not drawn.
    hidden: usize,
    /// Whether the audit finds it unclear what the text is about.
    is_adrift: bool,
}

/// Where the user has dropped a text, from the nearest point of its target, since a candidate may stretch that too.
#[derive(Clone, Copy)]
struct Goal {
    /// That point, in fractions of the target's width and height.
    share: Vec2,
    away: Vec2,
    slack: f64,
}

impl Goal {
    fn new(before: &Landing, drag: &Drag) -> Self {
        let dropped = before.text + Vec2::new(drag.by[0], drag.by[1]);
        let within = dropped - before.target.origin();
        let share = |part: f64, whole: f64| if whole > 0.0 { (part / whole).clamp(0.0, 1.0) } else { 0.0 };
        let share = Vec2::new(share(within.x, before.target.width()), share(within.y, before.target.height()));
        Self { share, away: dropped - point_of(before.target, share), slack: drag.slack }
    }

    /// The way from where a text has landed to the goal.
    fn miss(self, landing: &Landing) -> Vec2 {
        point_of(landing.target, self.share) + self.away - landing.text
    }
}

fn point_of(rect: Rect, share: Vec2) -> Point {
    rect.origin() + Vec2::new(share.x * rect.width(), share.y * rect.height())
}

/// A candidate that has been drawn.
struct Tried {
    edit: Edit,
    miss: Vec2,
}

/// One instance of an annotation in a spec, whose text is tried in other places.
struct Search<'a> {
    run: &'a Run,
    document: &'a Document,
    path: &'a str,
    instance: usize,
}

pub fn least_edit(run: &Run, document: &Document, drag: &Drag) -> Result<Edit> {
    let search = Search { run, document, path: &drag.path, instance: drag.instance };
    let before = search.draw(document)?.ok_or_else(no_note)?;
    let goal = Goal::new(&before, drag);
    let split = match drag.alone {
        true => {
            let chart = run.lay_out(document, run.job())?;
            pointing::split(&chart, document, &drag.path, drag.instance, run.fonts(), run.job())?
        }
        false => None,
    };
    let Some(split) = split else { return search.least(goal, before.hidden) };

    let (list, _) = drag.path.rsplit_once('/').ok_or_else(no_note)?;
    let mut root = document.root.clone();
    root.pointer_mut(&drag.path).ok_or_else(no_note)?["target"][split.key] = split.rest.as_str().into();
    let Some(Value::Array(annotations)) = root.pointer_mut(list) else { return Err(no_note()) };
    let path = &format!("{list}/{}", annotations.len());
    annotations.push(split.annotation.clone());
    let alone = Search { run, document: &document.with_root(root), path, instance: 0 };
    Ok(Edit { split: Some(split), ..alone.least(goal, 0)? })
}

fn no_note() -> Diagnostic {
    Diagnostic::spec("there is no such note to move")
}

impl Search<'_> {
    fn least(&self, goal: Goal, most_hidden: usize) -> Result<Edit> {
        let automatic = vec![Edit::new(json!({}), "goes wherever there is room")];
        let at_side = |(side, words): &(&str, &str)| Edit::new(json!({"sides": [side]}), format!("goes {words}"));
        let mut sides: Vec<Edit> = SIDES.iter().map(at_side).collect();
        sides.push(Edit::new(json!({"inside": true}), "goes inside its mark"));
        sides.push(Edit::new(json!({"within": "margin"}), "goes in the margin"));
        let at_anchor = |(anchor, words): &(&str, &str)| {
            Edit::new(json!({"position": anchor}), format!("has an anchor at the {words}"))
        };
        let anchors: Vec<Edit> = ANCHORS.iter().map(at_anchor).collect();

        // What an offset may start from, the surest first. On a line an anchored text slides, and may not come to rest.
        let mut starts = Vec::new();
        for (candidates, most_starts) in [(automatic, 1), (sides, 1), (anchors, MOST_OFFSET_ANCHORS)] {
            let mut ranked = self.nearest_first(candidates, goal, most_hidden)?;
            if ranked.first().is_some_and(|nearest| nearest.miss.hypot() <= goal.slack) {
                return Ok(ranked.swap_remove(0).edit);
            }
            ranked.dedup_by_key(|tried| tried.miss.round());
            starts.splice(0..0, ranked.into_iter().take(most_starts));
        }
        let mut offset = Vec::new();
        for anchor in starts {
            offset.extend(self.with_offsets(anchor, goal)?);
            if offset.last().is_some_and(|last| last.miss.hypot() <= EXACT) {
                break;
            }
        }
        let nearest = offset.into_iter().min_by(|a, b| a.miss.hypot().total_cmp(&b.miss.hypot()));
        nearest.map(|tried| tried.edit).ok_or_else(no_note)
    }

    /// The candidates that hide no more than was hidden before. Of two that land alike, the earlier is the plainer.
    fn nearest_first(&self, candidates: Vec<Edit>, goal: Goal, most_hidden: usize) -> Result<Vec<Tried>> {
        let mut tried = Vec::new();
        for edit in candidates {
            let landing = self.attempt(&edit)?.filter(|landing| landing.hidden <= most_hidden);
            tried.extend(landing.map(|landing| Tried { edit, miss: goal.miss(&landing) }));
        }
        tried.sort_by_key(|tried| tried.miss.hypot().round() as i64);
        Ok(tried)
    }

    /// An offset or a connector may itself change where an anchor puts a text, so each try corrects the last.
    fn with_offsets(&self, anchor: Tried, goal: Goal) -> Result<Vec<Tried>> {
        let annotation = self.document.root.pointer(self.path);
        let may_connect = annotation.is_some_and(|annotation| annotation.get("connector").is_none());
        let mut offset = anchor.miss.round();
        let mut connector = false;
        let mut tried = Vec::new();
        for _ in 0..MOST_CORRECTIONS {
            let edit = Edit { connector, ..anchor.edit.offset_by(offset) };
            let Some(landing) = self.attempt(&edit)? else { break };
            if may_connect && !connector && landing.is_adrift {
                connector = true;
                continue;
            }
            let miss = goal.miss(&landing);
            tried.push(Tried { edit, miss });
            if miss.hypot() <= EXACT {
                break;
            }
            offset = (offset + miss).round();
        }
        Ok(tried)
    }

    /// None if the candidate does not suit this annotation.
    fn attempt(&self, edit: &Edit) -> Result<Option<Landing>> {
        let mut root = self.document.root.clone();
        root.pointer_mut(self.path).into_iter().for_each(|annotation| edit.apply(annotation));
        let landing = self.draw(&self.document.with_root(root)).unwrap_or_default();
        self.run.job().checkpoint()?;
        Ok(landing)
    }

    fn draw(&self, document: &Document) -> Result<Option<Landing>> {
        let drawing = self.run.draw_document(document)?;
        let entries = &drawing.report.annotations;
        let instances: Vec<&Entry> = entries.iter().filter(|entry| entry.path == self.path).collect();
        let Some(entry) = instances.get(self.instance) else { return Ok(None) };
        let Some(text_box) = entry.text_box else { return Ok(None) };
        let is_adrift = drawing.report().faults.iter().any(|fault| {
            let is_unclear = matches!(fault.kind, FaultKind::FarFromTarget | FaultKind::NearerAnotherMark);
            is_unclear && fault.annotation == Some(entry.annotation)
        });
        Ok(Some(Landing {
            text: rect_of(text_box).center(),
            target: entry.target_box.map_or(Rect::ZERO + drawing.scene.root.offset, rect_of),
            hidden: instances.iter().filter(|entry| entry.status == Status::Hidden).count(),
            is_adrift,
        }))
    }
}
