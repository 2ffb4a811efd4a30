//! Where a label ended up, and what is under it there.

use callout_layout::Side;
use callout_scene::Align;
use kurbo::{Point, Rect};

use super::Label;
use crate::{
    figure::{self, Figure},
    report::Status,
    shapes::{Board, Ground, Subject},
};

#[derive(Clone)]
pub struct Placement {
    /// Before it is turned; none if it is hidden.
    pub rect: Option<Rect>,
    pub angle: f64,
    pub leader: Vec<Point>,
    /// Whether the leader is a piece of the rule that it labels, drawn on to reach it.
    pub is_stem: bool,
    /// Whether it stands in a corner of the plot as a key, and not by its target.
    pub is_key: bool,
    /// Whether it lies inside its own mark.
    pub inside: bool,
    pub ground: Ground,
    /// How its lines are aligned, if its place decides that.
    pub align: Option<Align>,
    pub trouble: Option<Trouble>,
}

/// Why a label is not in the clear.
#[derive(Clone, Copy, PartialEq)]
pub enum Trouble {
    NoRoom,
    /// The author's position puts it on something.
    Covers,
    /// It is required, and had to go on something.
    Forced,
}

impl Trouble {
    pub fn reason(self) -> &'static str {
        match self {
            Self::NoRoom => "there is no free room for it",
            Self::Covers => "the position that it was given covers marks or text",
            Self::Forced => "it is required, and there is no free room for it",
        }
    }
}

impl Placement {
    pub fn hidden() -> Self {
        let trouble = Some(Trouble::NoRoom);
        Self {
            rect: None,
            angle: 0.0,
            leader: Vec::new(),
            is_stem: false,
            is_key: false,
            inside: false,
            ground: Ground::Clear,
            align: None,
            trouble,
        }
    }

    /// No place, since a sibling says the same for it.
    pub fn shared() -> Self {
        Self { trouble: None, ..Self::hidden() }
    }

    /// A place that the author chose.
    pub fn given(board: &Board, rect: Rect, angle: f64, subject: &Subject) -> Self {
        let corners = Figure::turned(rect.inflate(-0.5, -0.5), angle).points();
        let inside = subject.holder().is_some() && corners.iter().all(|corner| subject.figure.contains(*corner));
        let covers = !if inside { board.is_clear_of_text(rect, angle) } else { board.is_clear(rect, angle) };
        let ground = match covers || board.is_on_soft(figure::bounds(&corners)) {
            // A halo cannot part words from other words.
            true if covers && !board.is_clear_of_text(rect.inflate(-1.5, -1.5), angle) => Ground::Crowded,
            true => Ground::Busy,
            false => Ground::Clear,
        };
        Self { rect: Some(rect), angle, inside, ground, trouble: covers.then_some(Trouble::Covers), ..Self::hidden() }
    }

    /// A place that an arrangement chose, with its middle at `center`. The author's offsets still move it.
    pub fn arranged(board: &Board, label: &Label, center: Point, angle: f64) -> Self {
        let rect = Rect::from_center_size(center, label.body.size());
        if label.is_moved() {
            return Self::moved(board, label, rect, angle);
        }
        let bounds = Figure::turned(rect, angle).bounds();
        let plot = board.stage.plot(label.view);
        let is_on_frame = !plot.contains_rect(bounds) && plot.intersect(bounds).area() > 0.0;
        let ground = if is_on_frame || board.is_on_line(bounds, 0.0) {
            Ground::Ruled
        } else if board.is_on_soft(bounds) {
            Ground::Busy
        } else {
            Ground::Clear
        };
        Self { rect: Some(rect), angle, ground, trouble: None, ..Self::hidden() }
    }

    /// The same within the label's own mark.
    pub fn inside(board: &Board, label: &Label, center: Point, angle: f64) -> Self {
        let rect = Rect::from_center_size(center, label.body.size());
        if label.is_moved() {
            return Self::moved(board, label, rect, angle);
        }
        Self { rect: Some(rect), angle, inside: true, align: Some(Align::Center), trouble: None, ..Self::hidden() }
    }

    /// A place after the author's `dx` and `dy`, with a leader if they have taken it far from its target.
    pub fn moved(board: &Board, label: &Label, rect: Rect, angle: f64) -> Self {
        let moved = rect + label.preferences.shift;
        let moved = moved + figure::shift_into(moved, board.limits);
        let subject = &label.subject;
        let own = Figure::turned(moved, angle);
        let start = subject.figure.nearest_edge(own.nearest_edge(subject.figure.center()));
        let may_be_led = label.preferences.may_have_leader
            && !label.preferences.is_connected
            && subject.kind != crate::shapes::Kind::Free;
        let is_far = own.distance(start) > 10.0 && !subject.figure.contains(moved.center());
        let leader = if may_be_led && is_far { clearest_leader(board, start, &own) } else { Vec::new() };
        Self { leader, ..Self::given(board, moved, angle, subject) }
    }

    /// The box that it covers, unless it is hidden.
    pub fn figure(&self) -> Option<Figure> {
        self.rect.map(|rect| Figure::turned(rect, self.angle))
    }

    pub fn status(&self) -> Status {
        match self.trouble {
            None => Status::Placed,
            Some(Trouble::NoRoom) => Status::Hidden,
            Some(Trouble::Covers | Trouble::Forced) => Status::Overlapping,
        }
    }
}

/// The lines of a text in `rect` are centered on the point that it is about, or flush on the side that faces it.
pub fn align_towards(rect: Rect, point: Point) -> Align {
    match rect.center().x - point.x {
        offset if offset.abs() < 0.3 * rect.width() => Align::Center,
        ..0.0 => Align::Right,
        _ => Align::Left,
    }
}

/// The shortest line from `start` to a label, unless one to another point of its edge crosses less.
fn clearest_leader(board: &Board, start: Point, label: &Figure) -> Vec<Point> {
    let bounds = label.bounds();
    let nearest = label.nearest_edge(start);
    let middles = [Side::Left, Side::Right, Side::Top, Side::Bottom].map(|side| figure::beyond(bounds, side, 0.0));
    let is_facing = |end: &Point| !bounds.contains(*end + figure::unit(start - *end));
    let crossings = |end: &Point| board.crossings(&[start + figure::unit(*end - start) * 4.0, *end]);
    let ends = [nearest].into_iter().chain(middles.into_iter().filter(is_facing));
    vec![start, ends.min_by_key(crossings).unwrap_or(nearest)]
}
