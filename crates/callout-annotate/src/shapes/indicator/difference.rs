//! A difference: level lines from two marks, and an arrow from the first one's level to the second's.

use callout_layout::Side;
use kurbo::{Point, Rect, Size, Vec2};

use super::{Drawing, Indicating};
use crate::{
    figure::{self, Figure, beyond},
    select::Lookup,
    shapes::{Board, Drawn, Kind, Look, Subject, stroked},
};

/// The space between the arrow and what it stands beside.
const CLEARANCE: f64 = 12.0;
/// How far from its marks the arrow looks for room, before it goes to the margin.
const FURTHEST: f64 = 90.0;

#[derive(Clone, Copy)]
pub(super) struct Difference {
    /// Where each level line leaves its mark.
    starts: [Point; 2],
    pub arrow: [Point; 2],
    /// The side of its marks on which the arrow stands.
    side: Side,
}

impl Indicating<'_> {
    pub(super) fn difference(&self) -> Lookup<Drawing> {
        let [first, .., last] = self.spots else { return Err("a difference needs two marks or stacks".into()) };
        if first.rim(self.stage()).is_some() {
            return Err("a difference needs marks on a value axis".into());
        }
        let is_level = first.span().map_or(!first.runs_along_x(self.stage()), |span| !span.on_x);
        let [ahead, behind] = if is_level { [Side::Right, Side::Left] } else { [Side::Top, Side::Bottom] };
        let both = first.figure.bounds().union(last.figure.bounds());
        let at = |side: Side, edge: Rect, distance: f64| {
            // A point at a mark's level, in line with `other`.
            let level = |anchor: Point, other: Point| if is_level { (other.x, anchor.y) } else { (anchor.x, other.y) };
            let starts = [first, last].map(|spot| level(spot.anchor, beyond(spot.figure.bounds(), side, 1.0)).into());
            let arrow = [first, last].map(|spot| level(spot.anchor, beyond(edge, side, distance)).into());
            Difference { starts, arrow, side }
        };
        let plot = self.plot();
        let has_room = |difference: &Difference| {
            let boxes = difference.boxes(self.text_size);
            boxes.iter().all(|rect| plot.contains_rect(*rect) && self.board.is_clear_of_ink(*rect, 0.0))
        };
        let distances = (0..(FURTHEST / 3.0) as u32).map(|step| CLEARANCE + 3.0 * f64::from(step));
        let mut near = distances.flat_map(|distance| [ahead, behind].map(|side| at(side, both, distance)));
        let in_margin = || {
            let is_open = |difference: &Difference| {
                difference.boxes(self.text_size).iter().all(|rect| self.board.is_open(self.view, *rect))
            };
            let mut outside = (1..40).map(|step| at(ahead, plot.union(both), CLEARANCE * f64::from(step) / 2.0 + 4.0));
            outside.find(is_open).unwrap_or(at(ahead, plot, CLEARANCE))
        };
        Ok(Drawing::Difference(near.find(has_room).unwrap_or_else(in_margin)))
    }
}

impl Difference {
    pub fn moved(self, shift: Vec2) -> Self {
        Self { arrow: self.arrow.map(|end| end + shift), ..self }
    }

    /// The room that the arrow takes, and that of its text.
    fn boxes(&self, text: Size) -> [Rect; 2] {
        let shaft = Rect::from_points(self.arrow[0], self.arrow[1]);
        let shaft = if self.side.is_horizontal() { shaft.inflate(0.0, 5.0) } else { shaft.inflate(5.0, 0.0) };
        let depth = if self.side.is_horizontal() { text.height } else { text.width };
        [shaft, Rect::from_center_size(beyond(shaft, self.side, 3.0 + depth / 2.0), text)]
    }

    /// Draws the level lines, which break off for any text in their way.
    pub fn paint_levels(&self, board: &mut Board, look: &Look, view: usize, drawn: &mut Drawn) {
        let stroke = look.stroke(board.theme.tone(0.7), 1.0, &[3.0, 2.0]);
        let stroke = callout_scene::Stroke { width: stroke.width.min(1.0), ..stroke };
        for (start, end) in self.starts.into_iter().zip(self.arrow) {
            let end = end + self.side.direction() * 4.0;
            let points: Vec<Point> = figure::samples(&[start, end], 2.0).chain([end]).collect();
            let is_on_text = |point: &Point| !board.is_clear_of_text(Rect::from_center_size(*point, (5.0, 1.0)), 0.0);
            let stretches: Vec<_> = points.split(is_on_text).filter(|stretch| stretch.len() > 1).collect();
            for stretch in stretches {
                let ends = [stretch[0], stretch[stretch.len() - 1]];
                board.occupy_line(ends[0], ends[1], stroke.width);
                drawn.nodes.push(stroked(figure::polyline(&ends), stroke.clone(), look.opacity()));
            }
        }
        board.claim(view, Rect::from_points(self.arrow[0], self.arrow[1]));
    }

    /// The middle of the arrow, with room for its head.
    pub fn subject(&self) -> Subject {
        let middle = self.arrow[0].midpoint(self.arrow[1]) + self.side.direction() * 2.0;
        Subject::new(Figure::Point(middle), Kind::Tip(self.side))
    }
}
