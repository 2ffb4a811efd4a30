//! Puts the notes under the chart in the order in which a reader meets them in it.

use callout_annotate::{EffectKind, Entry, rect_of};
use callout_base::Result;
use callout_scene::Point;

use crate::{
    draft::Drawing,
    engine::Engine,
    spec::{annotation, cascade},
};

/// Where a reader comes to a note: plot by plot, from left to right, or among rows of bars from the top down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    view: usize,
    along: i64,
    across: i64,
}

impl Place {
    const LAST: Self = Self { view: usize::MAX, along: 0, across: 0 };

    fn of_target(drawing: &Drawing, instance: &Entry) -> Option<Self> {
        let center = rect_of(instance.target_box?).center();
        let mut plots = drawing.chart.views.iter().map(|view| view.plot + drawing.growth());
        let view = plots.position(|plot| plot.inflate(1.0, 1.0).contains(center));
        Some(Self::at(drawing, view.unwrap_or(0), center))
    }

    /// A badge in a margin still belongs to its target's plot.
    fn of_badge(drawing: &Drawing, instance: &Entry) -> Option<Self> {
        let view = Self::of_target(drawing, instance)?.view;
        // The badge comes after any glyphs of the note's own.
        let later = instance.more.iter().rfind(|part| part.effect == EffectKind::Glyph);
        let badge = later.map(|part| part.bounds).or(instance.glyph_box)?;
        Some(Self::at(drawing, view, rect_of(badge).center()))
    }

    fn at(drawing: &Drawing, view: usize, point: Point) -> Self {
        let in_rows = drawing.chart.marks.first().is_some_and(|mark| mark.horizontal);
        let [along, across] = if in_rows { [point.y, point.x] } else { [point.x, point.y] };
        Self { view, along: along.round() as i64, across: across.round() as i64 }
    }
}

/// A note's badge, with the note's turn in the list.
struct Badge {
    turn: usize,
    place: Place,
}

impl Engine<'_> {
    /// Gives each externalized note its turn in the list, from which it has its number.
    pub fn order_notes(&mut self) -> Result<()> {
        let mut pointers = self.spec.annotations();
        pointers.retain(|pointer| annotation::is_external(self.spec.at(pointer)));
        if pointers.len() < 2 {
            return Ok(());
        }
        let drawing = self.drawing()?;
        let place = |pointer: &String| drawing.instances(pointer).find_map(|it| Place::of_target(&drawing, it));
        pointers.sort_by_cached_key(|pointer| place(pointer).unwrap_or(Place::LAST));
        for (turn, pointer) in pointers.iter().enumerate() {
            self.set_turn(pointer, turn);
        }

        // A badge may stand far from its target, as along a rule, and it is the badges that are read.
        let mut badges = self.badges()?;
        let mut turns: Vec<usize> = badges.iter().map(|badge| badge.turn).collect();
        turns.sort_unstable();
        badges.sort_by_key(|badge| badge.place);
        for (badge, turn) in badges.iter().zip(turns) {
            self.set_turn(&pointers[badge.turn], turn);
        }
        Ok(())
    }

    fn set_turn(&mut self, pointer: &str, turn: usize) {
        *cascade::note(self.spec.at_mut(pointer), "order") = turn.into();
    }

    /// The first badge of each numbered note, as the finished chart has them.
    fn badges(&self) -> Result<Vec<Badge>> {
        let written = self.spec.with_notes_written(self.model().as_deref());
        let mut pointers = written.annotations();
        pointers.retain(|pointer| annotation::is_numbered(written.at(pointer)));
        if pointers.len() < 2 {
            return Ok(Vec::new());
        }
        let drawing = self.drafts.drawing(&written.provisional())?;
        let badge = |pointer: &String| {
            let turn = cascade::noted(written.at(pointer), "order").as_u64()? as usize;
            let places = drawing.instances(pointer).filter_map(|instance| Place::of_badge(&drawing, instance));
            Some(Badge { turn, place: places.min()? })
        };
        Ok(pointers.iter().filter_map(badge).collect())
    }
}
