//! The title above a chart, which rises to let notes in between it and the plots.

use callout_scene::{Group, Node, Role};
use kurbo::{Insets, Rect, Vec2};

use crate::{
    grammar::{Note, Position, TargetKind},
    select::Stage,
};

/// The least space between a title and the notes that come between it and the chart.
const GAP: f64 = 8.0;
/// The same where notes reach as far left as the title, so that one could pass for a line of it.
const WIDE_GAP: f64 = 14.0;

/// The titles and subtitles that stand above everything else.
pub struct Heading {
    bounds: Rect,
    /// Whether it starts at the left edge of the chart.
    is_flush: bool,
    /// Whether each title and subtitle of the scene, in order, is one of them.
    members: Vec<bool>,
    /// Where the rest of the chart begins.
    body_top: f64,
}

impl Heading {
    /// Takes the heading off the stage, so that it is in no label's way. It stays if the author has set anything by it.
    pub fn take(stage: &mut Stage, notes: &[Note]) -> Option<Self> {
        if !stage.guides.iter().any(|guide| is_title(guide.role)) || notes.iter().any(relies_on_heading) {
            return None;
        }
        let plots = stage.chart.views.iter().map(|view| view.plot);
        let body = callout_scene::union(plots.chain(stage.guide_bounds(|guide| !is_title(guide.role))))?;
        let titles = stage.guides.iter().filter(|guide| is_title(guide.role));
        let above: Vec<_> =
            titles.map(|title| stage.leaf_bounds(&title.leaf).filter(|own| own.y1 <= body.y0)).collect();
        let bounds = callout_scene::union(above.iter().flatten().copied())?;
        let is_flush = bounds.x0 <= stage.image().x0 + stage.chart.padding.x0 + 2.0;
        let members: Vec<bool> = above.iter().map(Option::is_some).collect();
        let mut taken = members.iter();
        stage.guides.retain(|guide| !(is_title(guide.role) && taken.next() == Some(&true)));
        Some(Self { bounds, is_flush, members, body_top: body.y0 })
    }

    /// How far it has to rise to stand above `ink`. The image grows by as much, so its own margin stays.
    pub fn rise(&self, ink: Rect) -> f64 {
        let gap = if ink.x0 < self.bounds.x0 + WIDE_GAP { WIDE_GAP } else { GAP };
        if ink.y0 < self.body_top - 1.0 { (self.bounds.y1 + gap - ink.y0).ceil().max(0.0) } else { 0.0 }
    }

    /// Moves it up by `rise`. Where the image grows to the left, a heading that was flush stays so, with the caption.
    pub fn shift(self, root: &mut Group, rise: f64, growth: Insets) {
        let left = if self.is_flush { -growth.x0 } else { 0.0 };
        shift(root, &mut self.members.into_iter(), Vec2::new(left, -rise));
    }
}

fn is_title(role: Role) -> bool {
    matches!(role, Role::Title | Role::Subtitle)
}

fn relies_on_heading(note: &Note) -> bool {
    let mut targets = note.targets.iter().chain(note.connector_ends().flat_map(|end| end.target.iter()));
    targets.any(|target| matches!(target.0, TargetKind::Title | TargetKind::Subtitle | TargetKind::PixelSpace(_)))
        || note.spec.text.iter().any(|text| matches!(text.0.position, Some(Position::Fixed(_))))
}

fn shift(group: &mut Group, members: &mut impl Iterator<Item = bool>, by: Vec2) {
    if is_title(group.role) && members.next() == Some(true) {
        group.offset += by;
    } else if group.role == Role::Caption {
        group.offset.x += by.x;
    }
    for child in &mut group.children {
        if let Node::Group(inner) = child {
            shift(inner, members, by);
        }
    }
}
