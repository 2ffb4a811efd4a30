//! The texts of brackets, pointers and differences, centered on their tips; those of gaps, inside; and long ones
//! of trends, at their ends.

use std::collections::BTreeSet;

use callout_layout::Side;
use callout_scene::Align;
use kurbo::{Point, Rect, Vec2};

use super::{Arranger, Body, Label, Placement, SetId, measures::TALLEST_NOTE, tip::Tip};
use crate::{
    figure,
    shapes::{Board, Kind},
};

/// The space between a tip and its text.
const GAP: f64 = 3.0;

struct Place {
    body: Body,
    center: Point,
    align: Align,
}

impl Place {
    fn bounds(&self) -> Rect {
        Rect::from_center_size(self.center, self.body.size())
    }
}

/// Sets the texts that have room at their shapes, and gives back the other labels.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    let ends: Vec<_> = labels.iter().map(|label| past_trend(board, label)).collect();
    // The texts of one trend are set alike in all cells.
    let without_end = labels.iter().zip(&ends).filter(|(label, end)| label.subject.is_trend && end.is_none());
    let along_trends: BTreeSet<SetId> = without_end.map(|(label, _)| label.set).collect();
    let mut rest = Vec::new();
    for (mut label, end) in labels.into_iter().zip(ends) {
        let place = match label.subject.kind {
            Kind::Tip(side) => at_tip(board, &label, side),
            Kind::Gap => in_gap(board, &label),
            // The text of another trend may have taken that end since.
            Kind::Slope if !along_trends.contains(&label.set) => {
                end.filter(|end| has_air(board, end.bounds())).or_else(|| past_trend(board, &label))
            }
            _ => None,
        };
        let Some(Place { body, center, align }) = place else {
            rest.push(label);
            continue;
        };
        label.body = body;
        let placement = Placement::arranged(board, &label, center, label.body.angle());
        arranger.settle_in_set(board, label, Placement { align: Some(align), ..placement });
    }
    rest
}

/// Centered if need be in more lines, and failing that flush with an end of its bracket.
fn at_tip(board: &Board, label: &Label, side: Side) -> Option<Place> {
    let tip = Tip { side, point: label.subject.figure.center(), mark: None };
    let span = label.subject.span;
    let width = label.body.size().width;
    let widths = [width, 0.75 * width, span.max(0.5 * width)];
    let mut bodies = widths.map(|narrow| label.narrowed(board, if width > 60.0 { narrow } else { width }));
    let plot = board.stage.plot(label.view);
    // It wraps before it pushes an axis away.
    bodies.sort_by_key(|body| board.pushes_axis(label.view, side, tip.box_past(body.size(), GAP + 6.0)));
    let room = board.wide_room(label.view);
    let place = |body: &Body, align: Align| {
        let size = body.turned_size(body.angle());
        let overhang = ((size.width - span) / 2.0).max(0.0);
        let slide = match align {
            Align::Left if side.is_horizontal() => overhang,
            Align::Right if side.is_horizontal() => -overhang,
            _ => 0.0,
        };
        let rect = tip.box_past(size, if side.is_horizontal() { GAP } else { GAP + 2.0 }) + Vec2::new(slide, 0.0);
        let is_by_axis = side.is_horizontal() && (rect.x0 < room.x0.min(plot.x0) || rect.x1 > room.x1.max(plot.x1));
        (!is_by_axis && label.may_take(board, rect)).then(|| Place { body: body.clone(), center: rect.center(), align })
    };
    let aligns: &[Align] = match side {
        Side::Left => &[Align::Right],
        Side::Right => &[Align::Left],
        Side::Top | Side::Bottom => &[Align::Center, Align::Left, Align::Right],
    };
    let first = |bodies: &[Body]| aligns.iter().find_map(|align| bodies.iter().find_map(|body| place(body, *align)));
    let (low, towers): (Vec<_>, Vec<_>) = bodies.iter().cloned().partition(|body| body.size().height <= TALLEST_NOTE);
    first(&low).or_else(|| first(&towers))
}

/// Past the right end of a trend, if the text is too long to find room along a line that runs through its marks.
fn past_trend(board: &Board, label: &Label) -> Option<Place> {
    const LONGEST_ALONG: f64 = 100.0;
    let is_long = label.body.size().width > LONGEST_ALONG && label.preferences.along.is_none();
    if !label.subject.is_trend || !is_long {
        return None;
    }
    let end = label.subject.figure.points().into_iter().max_by(|a, b| a.x.total_cmp(&b.x))?;
    let body = label.narrowed(board, LONGEST_ALONG);
    let centered = figure::box_past(Rect::from_points(end, end), Side::Right, body.size(), 2.0 * GAP);
    let room = board.wide_room(label.view).inset(-2.0);
    let play = Vec2::new(0.0, centered.height() / 2.0 - 6.0);
    let fits = |rect: &Rect| room.contains_rect(*rect) && has_air(board, *rect) && label.may_take(board, *rect);
    let rect = [centered, centered + play, centered - play].into_iter().find(fits)?;
    Some(Place { body, center: rect.center(), align: Align::Left })
}

fn has_air(board: &Board, rect: Rect) -> bool {
    board.is_clear_of_ink(rect.inflate(2.0, 4.0), 0.0) && !board.is_on_line(rect, 0.0)
}

/// As near the middle of the shaded space as it fits.
fn in_gap(board: &Board, label: &Label) -> Option<Place> {
    const GRID: u32 = 24;
    let figure = &label.subject.figure;
    let bounds = figure.bounds();
    let at = |step: u32| f64::from(step) / f64::from(GRID);
    let grid =
        (1..GRID).flat_map(|x| (1..GRID).map(move |y| Vec2::new(at(x) * bounds.width(), at(y) * bounds.height())));
    let mut inside: Vec<Point> =
        grid.map(|step| bounds.origin() + step).filter(|point| figure.contains(*point)).collect();
    let depth = |point: &Point| figure::length(figure.nearest_edge(*point) - *point);
    inside.sort_by_cached_key(|point| -(depth(point) * 10.0) as i64);

    let width = label.body.size().width;
    let bodies = [width, 0.65 * width].map(|width| label.narrowed(board, width));
    bodies.into_iter().filter(|_| label.may_be_inside()).find_map(|body| {
        let fits = |center: &&Point| {
            let rect = Rect::from_center_size(**center, body.turned_size(body.angle())).inflate(2.0, 2.0);
            figure::corners(rect).into_iter().all(|corner| figure.contains(corner)) && label.may_take(board, rect)
        };
        let center = *inside.iter().find(fits)?;
        Some(Place { body, center, align: Align::Center })
    })
}
