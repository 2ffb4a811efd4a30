//! A gap: the space between two lines, shaded in the color of the higher one.

use callout_base::Color;
use callout_scene::Node;
use kurbo::{PathEl, Point, Shape as _, Vec2};

use super::{Drawing, Indicating};
use crate::{
    figure::{self, Figure},
    select::{Lookup, MarkItem, Spot},
    shapes::{Board, Drawn, Kind, Look, Subject, filled},
};

/// The opacity of the shading.
const TINT: f64 = 0.2;

/// The space between two crossings of the lines.
pub(super) struct Patch {
    outline: Vec<Point>,
    color: Color,
}

/// One line, with x along the dimension and y falling as its values rise.
struct Trace {
    points: Vec<Point>,
    color: Color,
}

impl Indicating<'_> {
    pub(super) fn gap(&self) -> Lookup<Drawing> {
        let stage = self.stage();
        let mut series: Vec<Vec<MarkItem>> = Vec::new();
        let key = |of: MarkItem| (of.mark, stage.mark(of).series_of(stage.row(of)));
        for of in self.spots.iter().filter_map(Spot::item) {
            match series.iter_mut().take(3).find(|items| key(items[0]) == key(of)) {
                Some(items) => items.push(of),
                None => series.push(vec![of]),
            }
        }
        let [first, second] = &series[..] else {
            let found = ["none", "one"].get(series.len()).unwrap_or(&"more");
            return Err(format!("a gap lies between two series, and its target has {found}"));
        };

        let mark = stage.mark(first[0]);
        let rising = mark.measure().and_then(|it| it.rising_side()).ok_or("a gap needs lines on a value axis")?;
        let up = rising.direction();
        let along = if rising.is_horizontal() { Vec2::new(1.0, 0.0) } else { Vec2::new(0.0, 1.0) };
        let upright = |point: Point| Point::new(point.to_vec2().dot(along), -point.to_vec2().dot(up));
        let traces = [first, second].map(|items| self.trace(items, upright));
        let mut patches = patches(&traces[0], &traces[1]);
        for point in patches.iter_mut().flat_map(|patch| &mut patch.outline) {
            *point = (along * point.x - up * point.y).to_point();
        }
        if patches.is_empty() {
            Err("the two series do not run side by side".into())
        } else {
            Ok(Drawing::Gap(patches))
        }
    }

    /// A series from its first item to its last, along the curve that is drawn if there is one.
    fn trace(&self, items: &[MarkItem], upright: impl Fn(Point) -> Point) -> Trace {
        let stage = self.stage();
        let first = stage.item(items[0]);
        let mut points: Vec<Point> = items.iter().map(|of| upright(stage.item(*of).anchor)).collect();
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        let reach = points[0].x - 0.01..=points[points.len() - 1].x + 0.01;
        if let Some(leaf) = stage.leaf(items[0].mark, &first)
            && let Node::Shape(shape) = leaf.node
            && shape.style.fill.is_none()
            && shape.path.iter().filter(|element| matches!(element, PathEl::MoveTo(_))).count() == 1
        {
            let curve = figure::flatten(&(leaf.transform * &shape.path)).into_iter().map(upright);
            points = curve.filter(|point| reach.contains(&point.x)).collect();
            if points.first().zip(points.last()).is_some_and(|(first, last)| first.x > last.x) {
                points.reverse();
            }
        }
        // A step has two heights at one place. A hair's slant gives each place one.
        for index in 1..points.len() {
            points[index].x = points[index].x.max(points[index - 1].x + 1e-6);
        }
        Trace { points, color: self.board.emphasis.color_of(stage, items[0]).unwrap_or(first.color) }
    }
}

impl Trace {
    /// Its height at `x`, if it runs there.
    fn at(&self, x: f64) -> Option<f64> {
        let next = self.points.partition_point(|point| point.x < x);
        let after = self.points.get(next)?;
        if after.x == x {
            return Some(after.y);
        }
        let before = self.points[next.checked_sub(1)?];
        Some(before.lerp(*after, (x - before.x) / (after.x - before.x)).y)
    }
}

/// The heights of both lines at one place.
#[derive(Clone, Copy)]
struct Rung {
    x: f64,
    first: f64,
    second: f64,
}

impl Rung {
    /// How far the first line is above the second.
    fn lead(self) -> f64 {
        self.second - self.first
    }
}

fn patches(first: &Trace, second: &Trace) -> Vec<Patch> {
    let mut places: Vec<f64> = first.points.iter().chain(&second.points).map(|point| point.x).collect();
    places.sort_by(f64::total_cmp);
    places.dedup();
    let rungs = places.into_iter().filter_map(|x| Some(Rung { x, first: first.at(x)?, second: second.at(x)? }));

    let mut runs: Vec<Vec<Rung>> = Vec::new();
    for rung in rungs {
        let before = runs.last().and_then(|run| run.last()).copied();
        if let Some(before) = before.filter(|before| (before.lead() > 0.0) != (rung.lead() > 0.0)) {
            let share = before.lead() / (before.lead() - rung.lead());
            let Point { x, y } = Point::new(before.x, before.first).lerp(Point::new(rung.x, rung.first), share);
            let crossing = Rung { x, first: y, second: y };
            runs.last_mut().into_iter().for_each(|run| run.push(crossing));
            runs.push(vec![crossing]);
        }
        match runs.last_mut() {
            Some(run) => run.push(rung),
            None => runs.push(vec![rung]),
        }
    }
    let patch = |run: Vec<Rung>| {
        let there = run.iter().map(|rung| Point::new(rung.x, rung.first));
        let back = run.iter().rev().map(|rung| Point::new(rung.x, rung.second));
        let is_first_higher = run.iter().any(|rung| rung.lead() > 0.0);
        Patch { outline: there.chain(back).collect(), color: if is_first_higher { first.color } else { second.color } }
    };
    runs.into_iter().filter(|run| run.len() > 1).map(patch).collect()
}

/// Shades the patches behind the marks. The largest is what a text belongs to.
pub(super) fn paint(board: &mut Board, look: &Look, patches: &[Patch], shift: Vec2, drawn: &mut Drawn) -> Subject {
    let mut largest = 0.0;
    for patch in patches {
        let outline: Vec<Point> = patch.outline.iter().map(|point| *point + shift).collect();
        let path = figure::polygon(&outline);
        let fill = look.fill(patch.color, TINT);
        if path.area().abs() >= largest {
            largest = path.area().abs();
            drawn.figure = Figure::Outline(outline.clone());
        }
        board.shade(Figure::Outline(outline), fill.faded(f64::from(look.opacity())));
        drawn.behind.push(filled(path, fill, look.opacity()));
    }
    Subject::new(drawn.figure.clone(), Kind::Gap)
}
