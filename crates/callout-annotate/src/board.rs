//! What has been drawn so far, and where there is still room.

use std::{cell::OnceCell, collections::HashMap};

use callout_base::Color;
use callout_layout::Side;
use callout_place::{ObstacleId, Obstacles, Role, Shape};
use callout_scene::{Node, Paint};
use kurbo::{Insets, Point, Rect};

use crate::{
    effect::highlight::Emphasis,
    figure::{self, Figure},
    look::{Theme, over},
    obstacles::{self, Ids},
    stage::{MarkItem, Stage},
};

/// How far past the image an automatically placed note may go, where the image may grow.
const GROWTH: f64 = 170.0;

/// The obstacles, which are built only when something has to be placed.
struct Index {
    all: Obstacles,
    /// Text alone, for checking a label that lies on a mark by design.
    text: Obstacles,
    marks: Vec<Vec<Ids>>,
}

pub struct Board<'a> {
    pub stage: &'a Stage<'a>,
    pub theme: &'a Theme<'a>,
    /// Where annotations may go without making a fixed image larger.
    pub limits: Rect,
    pub emphasis: Emphasis,
    index: OnceCell<Index>,
    waiting: Vec<(Shape, Role)>,
    /// Shaded regions, from the bottom up.
    tints: Vec<(Figure, Color)>,
    neighbors: std::cell::RefCell<HashMap<usize, Rect>>,
}

impl<'a> Board<'a> {
    pub fn new(stage: &'a Stage<'a>, theme: &'a Theme<'a>, fixed_width: bool, fixed_height: bool) -> Self {
        let slack = |fixed: bool| if fixed { 0.0 } else { 1e6 };
        let backdrops =
            stage.guides.iter().filter(|guide| guide.role == callout_scene::Role::Backdrop).filter_map(|guide| {
                let fill = match guide.leaf.node {
                    Node::Rects(rects) if !rects.is_empty() => rects.styles.get(0).fill,
                    Node::Shape(shape) => shape.style.fill.clone(),
                    _ => None,
                };
                let Paint::Color(color) = fill? else { return None };
                Some((Figure::Rect(stage.leaf_bounds(&guide.leaf)?), color))
            });
        Self {
            stage,
            theme,
            limits: stage.image().inflate(slack(fixed_width), slack(fixed_height)),
            emphasis: Emphasis::default(),
            index: OnceCell::new(),
            waiting: Vec::new(),
            tints: backdrops.collect(),
            neighbors: Default::default(),
        }
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let bounds = self.stage.image().inflate(GROWTH, GROWTH).intersect(self.limits);
            let (mut all, mut text) = (Obstacles::new(bounds), Obstacles::new(bounds));
            let marks = obstacles::add_marks(self.stage, &mut all);
            obstacles::add_guides(self.stage, &mut all, true);
            obstacles::add_guides(self.stage, &mut text, false);
            let mut index = Index { all, text, marks };
            self.waiting.iter().for_each(|(shape, role)| index.add(shape.clone(), *role));
            index
        })
    }

    pub fn obstacles(&self) -> &Obstacles {
        &self.index().all
    }

    /// Keeps later labels off a shape.
    pub fn occupy(&mut self, shape: impl Into<Shape>, role: Role) {
        match self.index.get_mut() {
            Some(index) => index.add(shape.into(), role),
            None => self.waiting.push((shape.into(), role)),
        }
    }

    pub fn occupy_box(&mut self, rect: Rect, angle: f64) {
        self.occupy(if angle == 0.0 { rect.into() } else { Shape::Rotated { rect, angle } }, Role::Text);
    }

    pub fn obstacle_of(&self, of: MarkItem) -> Option<ObstacleId> {
        let item = self.stage.item(of);
        self.index().marks[of.mark].get(item.leaf)?.get(item.index)
    }

    /// Whether a turned box covers nothing.
    pub fn is_clear(&self, rect: Rect, angle: f64) -> bool {
        is_clear(&self.index().all, rect, angle)
    }

    /// Whether a turned box covers no text.
    pub fn is_clear_of_text(&self, rect: Rect, angle: f64) -> bool {
        is_clear(&self.index().text, rect, angle)
    }

    /// How many points along a line lie on something, with those on text counted several times.
    pub fn crossings(&self, line: &[Point]) -> usize {
        let cost = |probe| {
            if self.is_clear(probe, 0.0) {
                0
            } else if self.is_clear_of_text(probe, 0.0) {
                1
            } else {
                5
            }
        };
        figure::samples(line, 3.0).map(|point| cost(Rect::from_center_size(point, (3.0, 3.0)))).sum()
    }

    pub fn shade(&mut self, figure: Figure, color: Color) {
        self.tints.push((figure, color));
    }

    /// The color behind the marks at a point.
    pub fn paper_at(&self, point: Point) -> Color {
        let tints = self.tints.iter().filter(|(figure, _)| figure.contains(point));
        tints.fold(self.theme.paper, |ground, (_, tint)| over(*tint, ground))
    }

    /// A view's plot and `reach` around it, short of other plots.
    pub fn room(&self, view: usize, reach: Insets) -> Rect {
        let plot = self.stage.plot(view);
        let open = *self.neighbors.borrow_mut().entry(view).or_insert_with(|| {
            self.stage.chart.views.iter().map(|other| other.plot).fold(self.limits, |mut open, other| {
                let (beside, stacked) =
                    (other.y0 < plot.y1 && other.y1 > plot.y0, other.x0 < plot.x1 && other.x1 > plot.x0);
                if beside && other.x0 >= plot.x1 {
                    open.x1 = open.x1.min(other.x0);
                } else if beside && other.x1 <= plot.x0 {
                    open.x0 = open.x0.max(other.x1);
                } else if stacked && other.y0 >= plot.y1 {
                    open.y1 = open.y1.min(other.y0);
                } else if stacked && other.y1 <= plot.y0 {
                    open.y0 = open.y0.max(other.y1);
                }
                open
            })
        });
        (plot + reach).intersect(open)
    }

    /// Where a note on a view may go: not among or beyond the labels of an axis.
    pub fn wide_room(&self, view: usize) -> Rect {
        let mut reach = Insets::uniform(GROWTH);
        for axis in self
            .stage
            .chart
            .axes
            .iter()
            .filter(|axis| axis.view == view && axis.ticks.iter().any(|tick| tick.label_box.is_some()))
        {
            *match axis.side {
                Side::Left => &mut reach.x0,
                Side::Top => &mut reach.y0,
                Side::Right => &mut reach.x1,
                Side::Bottom => &mut reach.y1,
            } = 0.0;
        }
        self.room(view, reach)
    }

    /// All of the room around a view.
    pub fn widest_room(&self, view: usize) -> Rect {
        self.room(view, Insets::uniform(GROWTH))
    }
}

impl Index {
    fn add(&mut self, shape: Shape, role: Role) {
        if role == Role::Text {
            self.text.add(shape.clone(), role);
        }
        self.all.add(shape, role);
    }
}

fn is_clear(obstacles: &Obstacles, rect: Rect, angle: f64) -> bool {
    let free = |rect: Rect| {
        let within = rect.intersect(obstacles.bounds());
        within.area() <= 0.0 || obstacles.is_free(within)
    };
    if angle == 0.0 {
        return free(rect);
    }
    // Small upright squares stand in for the turned box.
    let side = (rect.size().min_side() / 3.0).max(rect.size().max_side() / 200.0).max(2.0);
    let steps = |length: f64| {
        let count = (length / side).floor().max(1.0);
        (0..count as usize).map(move |i| (i as f64 + 0.5) / count * length - length / 2.0)
    };
    steps(rect.width()).all(|x| {
        steps(rect.height()).all(|y| {
            free(Rect::from_center_size(rect.center() + figure::turn((x, y).into(), angle), (side * 0.7, side * 0.7)))
        })
    })
}
