//! Where a bracket or a brace stands: just past all that it spans, and in tiers where several share marks.

use callout_layout::Side;
use kurbo::{Point, Rect, Size, Vec2};

use super::{Board, Instance, Kind, Subject, outline, overhang};
use crate::{
    figure::{beyond, box_past},
    grammar::{self, Enclosure, ShapeKind},
    select::{Scope, Spot},
};

/// What a bracket and a line of text need between the ends of bars and an axis.
const ROOM_PAST_BARS: f64 = 24.0;
/// The space between a bracket and the marks under it.
const CLEARANCE: f64 = 5.0;
/// How far a bracket may rise to find room: over bars and boxes, which it then clears for good, and among other marks.
const HIGHEST: f64 = 240.0;
const HIGHEST_IN_CLOUD: f64 = 40.0;

/// Whether an enclosure is a bracket or a brace whose place the author has left to callout.
pub fn stands_off(spec: &Enclosure) -> bool {
    let kind = spec.shape.as_ref().and_then(|shape| shape.0.kind);
    matches!(kind, Some(ShapeKind::Bracket | ShapeKind::Brace)) && spec.position.is_none()
}

/// A bracket on one side of a box.
#[derive(Clone, Copy)]
pub struct Stand {
    pub rect: Rect,
    pub side: Side,
    pub is_curly: bool,
}

impl Stand {
    fn moved(self, distance: f64) -> Self {
        Self { rect: self.rect + self.side.direction() * distance, ..self }
    }

    fn outline(self) -> Rect {
        kurbo::Shape::bounding_box(&outline::bracket(self.rect, self.side, self.is_curly).0)
    }
}

/// Where a text of `size` would stand past a bracket.
fn text_past(outline: Rect, side: Side, size: Size) -> Rect {
    box_past(outline, side, size, 4.0)
}

/// The box of a bracket after it has moved clear of marks, their labels and shorter brackets.
pub fn raised(board: &mut Board, scope: &Scope, instance: &Instance, stand: Stand) -> Rect {
    let Some(first) = instance.group.spots.first() else { return stand.rect };
    let stage = board.stage;
    let view = instance.group.view;
    let Some(&mark) = first.item().map(|of| of.mark).as_ref().or(scope.marks_in(view).first()) else {
        return stand.rect;
    };
    let own = &stage.chart.marks[mark];
    let is_past_values = own
        .measure()
        .and_then(|it| it.rising_side())
        .is_some_and(|it| it.is_horizontal() == stand.side.is_horizontal());
    let is_on_range = first.span().is_some_and(|span| span.on_x == stand.side.is_horizontal());
    if !first.is_of_marks() && !is_on_range {
        return stand.rect;
    }

    // A range's bracket comes down to its marks, and one over columns rises past those that stand between its own.
    let is_over_columns = is_past_values && (own.grows || own.is_summary());
    let faces_axis = board.has_axis(view, stand.side);
    let stand = match skyline(board, scope.marks_in(view), stand) {
        Some(height) if is_on_range && is_past_values && !faces_axis => stand.moved(height + CLEARANCE),
        Some(height) if is_over_columns && height > 0.0 => stand.moved(height + CLEARANCE),
        _ => stand,
    };
    let held = beyond(stand.rect, stand.side, -CLEARANCE);

    let text = instance.text_size;
    let outline = stand.outline();
    // A text that is longer than its bracket can still wrap or slide off a neighboring bar.
    let core =
        Size::new(if stand.side.is_horizontal() { text.width.min(outline.width()) } else { text.width }, text.height);
    let with_air = outline.union(outline - stand.side.direction() * 3.0).inset(-0.6);
    let [core_box, text_box] = [core, text].map(|size| text_past(outline, stand.side, size));
    let has_room = |rise: &f64| {
        let shift = stand.side.direction() * *rise;
        board.is_clear_of_ink(with_air + shift, 0.0)
            && board.is_clear_of_ink(core_box + shift, 0.0)
            && board.is_clear_of_notes(text_box + shift)
    };
    let highest = if is_over_columns || is_on_range { HIGHEST } else { HIGHEST_IN_CLOUD };
    let stand = stand.moved((0..highest as u32).map(f64::from).find(has_room).unwrap_or(0.0));
    let outline = stand.outline();
    if is_past_values {
        // Beside a bracket, a text is too long for an axis to make room, and runs on into the margin.
        let text = if stand.side.is_horizontal() { text_past(outline, stand.side, text) } else { outline };
        board.lengthen_axis(mark, stand.side, held, outline.union(text));
    }
    board.claim(view, outline, false);
    stand.rect
}

/// How far the marks across from a bracket reach past it; negative if all are short of it.
fn skyline(board: &Board, marks: &[usize], stand: Stand) -> Option<f64> {
    let stage = board.stage;
    let lane = stand.rect.inset(-1.0);
    let is_in_lane = |bounds: &Rect| match stand.side.is_horizontal() {
        true => bounds.x1 > lane.x0 && bounds.x0 < lane.x1,
        false => bounds.y1 > lane.y0 && bounds.y0 < lane.y1,
    };
    let plot = stage.plot(stage.chart.marks[*marks.first()?].view).inflate(8.0, 8.0);
    let shown = marks.iter().filter(|mark| !stage.chart.marks[**mark].is_accessory());
    let boxes = shown.flat_map(|mark| stage.items(*mark)).map(|(_, item)| item.bounds).filter(is_in_lane);
    boxes.map(|bounds| stand.side.of(overhang(bounds.intersect(plot), stand.rect))).reduce(f64::max)
}

/// The side for a bracket: past the ends of bars, and otherwise along the longer side that has more room.
pub fn side(board: &Board, instance: &Instance, given: Option<grammar::Side>, rect: Rect) -> Side {
    if let Some(given) = given {
        return match given {
            grammar::Side::Top => Side::Top,
            grammar::Side::Right => Side::Right,
            grammar::Side::Bottom => Side::Bottom,
            grammar::Side::Left => Side::Left,
        };
    }
    let stage = board.stage;
    let view = instance.group.view;
    let first = instance.group.spots.first();
    // The labels of an axis are in the way on its own side.
    let across_from_axis = |on_x| stage.axis_side(view, on_x).opposite();
    if let Some(span) = first.and_then(Spot::span) {
        return across_from_axis(span.on_x);
    }
    if let Some(mark) = first.and_then(Spot::item).map(|of| stage.mark(of)).filter(|mark| mark.is_summary()) {
        return across_from_axis(!mark.runs_along_x());
    }
    // Over the dots of several categories it runs along those, as it does over bars.
    if let Some(mark) = first.and_then(Spot::item).map(|of| stage.mark(of)).filter(|mark| mark.kind.is_symbol())
        && let Some(categories) = mark.dimension().and_then(|it| it.scale()).filter(|it| it.kind().is_discrete())
        && mark.measure().is_some_and(|measure| measure.is_on_axis())
    {
        let side = across_from_axis(!mark.runs_along_x());
        if (if side.is_horizontal() { rect.width() } else { rect.height() }) > categories.step() + 10.0 {
            return side;
        }
    }
    let (sides, reach) = match first.map(|spot| Subject::of_spot(stage, spot).kind) {
        Some(Kind::Bar(end) | Kind::Piece(end)) => {
            let room = -end.of(overhang(rect, stage.plot(view)));
            // Beside the bars, a text that finds no room in the plot would push their axis away from it.
            let is_before_axis = !end.is_horizontal() && board.has_axis(view, end);
            let needed = ROOM_PAST_BARS + if is_before_axis { instance.text_size.width } else { 0.0 };
            return if room < needed { across_from_axis(end.is_horizontal()) } else { end };
        }
        _ if rect.width() >= rect.height() => ([Side::Top, Side::Bottom], Vec2::new(rect.width() / 2.0, 0.0)),
        _ => ([Side::Right, Side::Left], Vec2::new(0.0, rect.height() / 2.0)),
    };
    let line = |middle: Point| board.crossings(&[middle - reach, middle + reach]);
    let clutter = |side: &Side| [3.0, 10.0, 20.0].map(|depth| line(beyond(rect, *side, depth))).iter().sum::<usize>();
    sides.into_iter().min_by_key(clutter).unwrap_or(Side::Top)
}
