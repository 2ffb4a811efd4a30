//! Where a mark ends: the edge past which a reader looks for its value.

use std::collections::HashMap;

use callout_layout::{Mark, MarkKind, MarkRow, Side, Statistic};
use kurbo::{Point, Rect, Size};

use super::{Label, notes::DOT_RADIUS};
use crate::{
    figure,
    select::{MarkItem, Stage},
    shapes::{Board, Kind},
};

/// The step of the walk along whatever continues a mark, such as an error bar.
const STEP: f64 = 1.5;

#[derive(Clone, Copy)]
pub struct Tip {
    pub side: Side,
    /// The middle of the edge.
    pub point: Point,
    /// The mark whose axis it moves along. There is none if it stands beside its mark, as a box's median does.
    pub mark: Option<usize>,
}

impl Tip {
    /// The upright box of `size` that stands `gap` past it.
    pub fn box_past(self, size: Size, gap: f64) -> Rect {
        figure::box_past(Rect::from_points(self.point, self.point), self.side, size, gap)
    }
}

/// The dots that share one category.
#[derive(Clone, Copy)]
struct Dots {
    /// Their least and greatest pixel along the value axis.
    low: f64,
    high: f64,
}

/// Finds tips, and remembers the dots of each view by their pixel on the category axis.
#[derive(Default)]
pub struct Tips(HashMap<usize, HashMap<i64, Dots>>);

impl Tips {
    /// The far end of the whole box or error bar that a label's statistic is a part of.
    pub fn of_whole(board: &Board, label: &Label) -> Option<Tip> {
        let stage = board.stage;
        let of = label.subject.item.filter(|_| label.subject.statistic.is_some())?;
        let side = stage.mark(of).measure()?.rising_side()?;
        let parts = stage.chart.rows_of_summary(MarkRow { mark: of.mark, row: stage.row(of) });
        let items = parts.into_iter().filter_map(|part| stage.item_of_row(part.mark, part.row));
        let whole = items.fold(stage.item(of).bounds, |all, part| all.union(stage.item(part).bounds));
        Some(Tip { side, point: figure::beyond(whole, side, 1.0), mark: Some(of.mark) })
    }

    /// The tip of what a label belongs to, if it has one.
    pub fn of(&mut self, board: &Board, label: &Label) -> Option<Tip> {
        let stage = board.stage;
        let subject = &label.subject;
        let of = subject.item.filter(|_| !subject.is_series)?;
        let mark = stage.mark(of);
        let rising = mark.measure()?.rising_side()?;
        let side = match (subject.kind, subject.statistic) {
            (Kind::Bar(side), _) => side,
            (_, Some(Statistic::Upper)) => rising,
            (_, Some(Statistic::Lower)) => rising.opposite(),
            (_, Some(_)) if mark.runs_along_x() => Side::Top,
            (_, Some(_)) => Side::Right,
            (Kind::Cluster, None) if mark.grows => mark.growth(stage.row(of))?,
            (Kind::Cluster, None) if is_dot(mark) => rising,
            (Kind::Plain, None) if mark.is_summary() && !mark.kind.is_path() => rising,
            (Kind::Plain | Kind::Vertex, None) if is_dot(mark) => {
                // A mean in the midst of its row is named from above.
                let is_mean = mark.measure()?.is_aggregated() && mark.runs_along_x();
                self.side_of_dot(stage, of).or(is_mean.then_some(Side::Top))?
            }
            _ => return None,
        };
        let radius = if subject.kind == Kind::Vertex { DOT_RADIUS } else { 0.0 };
        let edge = figure::beyond(subject.figure.bounds(), side, radius);
        let plot = stage.plot(label.view);
        let mark = (side.is_horizontal() == rising.is_horizontal()).then_some(of.mark);
        plot.inflate(12.0, 12.0).contains(edge).then(|| Tip { side, point: past_ink(board, edge, side, plot), mark })
    }

    /// The outer side of a dot among those of its category. One between others has none.
    fn side_of_dot(&mut self, stage: &Stage, of: MarkItem) -> Option<Side> {
        let mark = stage.mark(of);
        let item = stage.item(of);
        let (category, own) = split(mark, item.anchor);
        let dots = *self.0.entry(mark.view).or_insert_with(|| dots_in(stage, mark.view)).get(&category)?;
        let [low, high] = if mark.runs_along_x() { [Side::Left, Side::Right] } else { [Side::Top, Side::Bottom] };
        match (own < dots.low + 0.01, own > dots.high - 0.01) {
            (true, true) => mark.growth(item.row),
            (true, false) => Some(low),
            (false, true) => Some(high),
            (false, false) => None,
        }
    }
}

/// Whether a mark shows values by dots, each in the row or column of a category.
fn is_dot(mark: &Mark) -> bool {
    let has_categories = mark.dimension().and_then(|it| it.scale()).is_some_and(|scale| scale.kind().is_discrete());
    let is_dotted = mark.kind.is_symbol() || mark.kind == MarkKind::Tick || (mark.kind.is_path() && mark.joins_ends());
    has_categories && is_dotted
}

/// A point's pixel on a mark's category axis, and that on its value axis.
fn split(mark: &Mark, point: Point) -> (i64, f64) {
    if mark.runs_along_x() { (point.y.round() as i64, point.x) } else { (point.x.round() as i64, point.y) }
}

fn dots_in(stage: &Stage, view: usize) -> HashMap<i64, Dots> {
    let mut categories = HashMap::new();
    let marks = || stage.chart.marks.iter().enumerate().filter(|(_, mark)| mark.view == view);
    // The dots on a line that runs through the categories are its vertices, and have no tips.
    if marks().any(|(_, mark)| mark.kind.is_path() && !mark.joins_ends()) {
        return categories;
    }
    for (index, mark) in marks().filter(|(_, mark)| is_dot(mark)) {
        for (_, item) in stage.items(index) {
            let (category, pixel) = split(mark, item.anchor);
            let dots = categories.entry(category).or_insert(Dots { low: pixel, high: pixel });
            dots.low = dots.low.min(pixel);
            dots.high = dots.high.max(pixel);
        }
    }
    categories
}

/// The end of the ink that goes on from an edge: an error bar, a lollipop's head, an outline, an earlier label.
pub fn past_ink(board: &Board, edge: Point, side: Side, plot: Rect) -> Point {
    let way = side.direction();
    let ahead = |point: Point| Rect::from_points(point + way * 3.0, point + way * 7.0).inflate(1.0, 1.0);
    let is_clear = |point: Point| board.is_clear_of_ink(ahead(point), 0.0);
    let steps = (0..).map(|step| edge + way * (f64::from(step) * STEP));
    let end = steps.take_while(|point| plot.inflate(30.0, 30.0).contains(*point)).find(|point| is_clear(*point));
    // Past a neighbor's label, it would seem to be a part of that.
    let is_own = |end: &Point| !board.passes_other_label(edge - way * DOT_RADIUS, *end);
    end.filter(|end| *end != edge && is_own(end)).map_or(edge, |end| end + way * STEP)
}
