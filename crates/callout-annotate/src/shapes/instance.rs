//! One annotation at one group of targets, and what has been drawn for it.

use std::rc::Rc;

use callout_base::Color;
use callout_scene::Node;
use kurbo::{Point, Rect, Size};

use super::{Badge, Lens, Subject};
use crate::{
    figure::{self, Figure},
    grammar::Markup,
    report::{EffectKind, Status},
    select::{Group, Grouping, Spot, Stage},
};

/// One effect, drawn.
pub struct Drawn {
    pub kind: EffectKind,
    /// Its place in the annotation's list of that kind; none for what callout added by itself.
    pub slot: Option<usize>,
    pub figure: Figure,
    pub nodes: Vec<Node>,
    /// What goes behind the marks.
    pub behind: Vec<Node>,
    pub words: Option<String>,
    pub lens: Option<Lens>,
}

impl Drawn {
    pub fn new(kind: EffectKind, slot: Option<usize>, figure: Figure, nodes: Vec<Node>) -> Self {
        Self { kind, slot, figure, nodes, behind: Vec::new(), words: None, lens: None }
    }
}

#[derive(Default)]
pub struct Instance {
    /// It has no spots for a free note, nor for a target that was not found.
    pub group: Group,
    /// The rows of a target that was not found.
    pub missed_rows: Vec<u32>,
    /// For each indicator, the spots in this view of its own value or range, if it has one.
    pub indicated: Vec<Option<Vec<Spot>>>,
    /// What `"mark"` stands for as a color.
    pub color: Option<Color>,
    /// Whether all of its marks have that color, and some other instance has another.
    pub has_own_color: bool,
    /// The words of each text, drawn or not.
    pub texts: Vec<Wording>,
    /// The size of its first text, for which a shape that stands off from the marks leaves room.
    pub text_size: Size,
    /// Whether its first text stands in a corner of the plot as a key.
    pub text_is_key: bool,
    pub status: Status,
    pub reason: Option<String>,
    pub drawn: Vec<Drawn>,
    /// The badges that still need a place.
    pub badges: Vec<Badge>,
    /// The shape that its text belongs to, if it drew one.
    pub subject: Option<Subject>,
    /// The straight way from its target to its text, if that was kept clear for its connector.
    pub way: Option<[Point; 2]>,
    pub required: bool,
    /// Whether it is one of many in its view, and so is set small and close.
    pub is_label: bool,
    /// Whether its view has so few of its kind that each can get the care of a single note.
    pub is_one_of_few: bool,
    pub priority: f64,
    pub href: Option<String>,
    pub tooltip: Option<String>,
}

/// The words of one text.
pub struct Wording {
    /// The title, then the body.
    pub parts: Rc<[Markup; 2]>,
    /// All of them, as the report gives them.
    pub whole: String,
}

impl Wording {
    pub fn new(title: Markup, body: Markup) -> Self {
        let [above, below] = [title.text(), body.text()];
        let between = if above.is_empty() || below.is_empty() { "" } else { "\n" };
        let whole = [&above, between, &below].concat();
        Self { parts: Rc::new([title, body]), whole }
    }
}

impl Instance {
    /// Whether there is anything to draw it on.
    pub fn is_drawable(&self) -> bool {
        !self.group.spots.is_empty() || self.status != Status::NoTarget
    }

    /// Whether it stands for one of several groups or series, which their colors tell apart.
    pub fn is_one_of_groups(&self) -> bool {
        let is_of_group = self.group.spots.first().is_some_and(|spot| spot.datum.group().is_some());
        self.has_own_color && (is_of_group || matches!(self.group.grouping, Grouping::By | Grouping::Series))
    }

    /// The words of its first text.
    pub fn words(&self) -> Option<&String> {
        self.texts.first().map(|wording| &wording.whole)
    }

    /// Keeps the worst thing that happened to it.
    pub fn flag(&mut self, status: Status, reason: impl Into<String>) {
        if status > self.status {
            self.status = status;
            self.reason = Some(reason.into());
        }
    }

    /// Flags a shape that reaches past an image that cannot grow.
    pub fn flag_if_cut_off(&mut self, limits: Rect) {
        let is_cut = |drawn: &Drawn| !limits.inflate(1.0, 1.0).contains_rect(drawn.figure.bounds());
        if self.drawn.iter().any(is_cut) {
            self.flag(Status::Overlapping, "the image's edge cuts it off");
        }
    }

    /// Draws the indicator's rule that ends at `from` on to `to`, and says whether there is one.
    pub fn extend_rule(&mut self, from: Point, to: Point) -> bool {
        for drawn in self.drawn.iter_mut().filter(|drawn| drawn.kind == EffectKind::Indicator) {
            let (Figure::Line(ends), Some(Node::Shape(line))) = (&mut drawn.figure, drawn.nodes.first()) else {
                continue;
            };
            let Some(end) = ends.iter_mut().find(|end| **end == from) else { continue };
            *end = to;
            let more = callout_scene::Shape { path: figure::polyline(&[from, to]), style: line.style.clone() };
            drawn.nodes.push(more.into());
            return true;
        }
        false
    }

    pub fn first(&self, kind: EffectKind) -> Option<&Drawn> {
        self.drawn.iter().find(|drawn| drawn.kind == kind && drawn.slot.is_some())
    }

    /// The effect that stands for the whole annotation when another points at it.
    pub fn principal(&self) -> Option<&Drawn> {
        use EffectKind::{Enclosure, Glyph, Indicator, Inset, Text};
        [Text, Inset, Enclosure, Indicator, Glyph].into_iter().find_map(|kind| self.first(kind))
    }

    /// How far its targets reach along the dimension.
    pub fn length(&self, stage: &Stage) -> f64 {
        let bounds = self.target_bounds(stage).unwrap_or_default();
        let is_along_y = |spot: &Spot| spot.span().map_or(spot.runs_along_x(stage), |span| !span.on_x);
        if self.group.spots.first().is_some_and(is_along_y) { bounds.height() } else { bounds.width() }
    }

    pub fn target_bounds(&self, stage: &Stage) -> Option<Rect> {
        callout_scene::union(self.group.spots.iter().map(|spot| spot.region(stage).bounds()))
    }
}
