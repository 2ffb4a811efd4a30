//! What has been drawn so far, as obstacles for what comes next.

use std::{
    cell::{OnceCell, RefCell},
    collections::HashMap,
    sync::Arc,
};

use callout_base::{Color, JsonPath};
use callout_layout::Room;
use callout_place::{ObstacleId, Obstacles, Role, Shape};
use callout_scene::{ImageData, Node, Paint};
use kurbo::{Point, Rect, Size, Vec2};

use super::{
    Emphasis, Theme,
    look::over,
    obstacles::{self, Ids},
    placed::{Labelled, Placed},
    room::GROWTH,
};
use crate::{
    figure::{self, Figure},
    select::{MarkItem, Stage},
};

pub struct Board<'a> {
    pub stage: &'a Stage<'a>,
    pub theme: &'a Theme<'a>,
    /// Where annotations may go without making a fixed image larger.
    pub limits: Rect,
    pub emphasis: Emphasis,
    /// The room that the chart has left, with what has been asked for since.
    pub room: Room,
    /// Whether the chart will be laid out again if more room is asked for.
    pub may_ask: bool,
    /// The sides on which an axis has been asked to go further.
    pub(super) lengthened: Vec<callout_layout::Side>,
    pub(super) icons: HashMap<JsonPath, Arc<ImageData>>,
    /// For each view, the boxes that stand outside its plot.
    pub(super) in_margins: HashMap<usize, Vec<Rect>>,
    pub(super) neighbors: RefCell<HashMap<usize, Rect>>,
    pub(super) lands: super::land::Lands,
    /// All that annotations have put on the board. Each index is built from this when it is first needed.
    taken: Vec<Taken>,
    /// Marks, and the shapes and texts of annotations: what no layout can move out of the way.
    ink: OnceCell<Marks>,
    /// Axes, legends and titles.
    guides: OnceCell<Obstacles>,
    /// Their grid lines.
    grid: OnceCell<Obstacles>,
    /// Indicator lines, which a label of a set may interrupt.
    lines: OnceCell<Obstacles>,
    /// Text alone, for checking a label that lies on a mark by design.
    text: OnceCell<Obstacles>,
    /// Text marks and all of annotations, for checking a note that lies on cells.
    additions: OnceCell<Obstacles>,
    /// All of the above, for the free search.
    all: OnceCell<Marks>,
    labels: Placed,
    /// The places that notes without one would like.
    expected: Vec<Labelled>,
    /// Shaded regions, from the bottom up.
    tints: Vec<(Figure, Color)>,
    /// The boxes of the shaded bands.
    pub(super) bands: Vec<Rect>,
}

struct Taken {
    shape: Shape,
    role: Role,
    is_line: bool,
}

/// Obstacles that include the marks.
#[derive(Clone)]
struct Marks {
    obstacles: Obstacles,
    /// The obstacles of each leaf of each mark.
    ids: Vec<Vec<Ids>>,
}

impl<'a> Board<'a> {
    /// `fixed` says whether the image must keep its width, and its height.
    pub fn new(stage: &'a Stage<'a>, theme: &'a Theme<'a>, fixed: [bool; 2], may_ask: bool) -> Self {
        let [across, down] = fixed.map(|fixed| if fixed { 0.0 } else { 1e6 });
        Self {
            stage,
            theme,
            limits: stage.image().inflate(across, down),
            emphasis: Emphasis::default(),
            room: stage.chart.room.clone(),
            may_ask,
            lengthened: Vec::new(),
            icons: HashMap::new(),
            in_margins: HashMap::new(),
            neighbors: RefCell::default(),
            lands: Default::default(),
            taken: Vec::new(),
            ink: OnceCell::new(),
            guides: OnceCell::new(),
            grid: OnceCell::new(),
            lines: OnceCell::new(),
            text: OnceCell::new(),
            additions: OnceCell::new(),
            all: OnceCell::new(),
            labels: Placed::default(),
            expected: Vec::new(),
            bands: Vec::new(),
            tints: backdrops(stage).into_iter().chain(washes(stage, theme.paper)).collect(),
        }
    }

    /// An index with no obstacles yet.
    pub fn empty(&self) -> Obstacles {
        Obstacles::new(self.stage.image().inflate(GROWTH, GROWTH).intersect(self.limits))
    }

    fn add_taken(&self, obstacles: &mut Obstacles, wanted: impl Fn(&Taken) -> bool) {
        for taken in self.taken.iter().filter(|taken| wanted(taken)) {
            obstacles.add(taken.shape.clone(), taken.role);
        }
    }

    fn new_ink(&self) -> Marks {
        let mut obstacles = self.empty();
        let ids = obstacles::add_marks(self.stage, self.theme.paper, &mut obstacles);
        // A legend that stands within a plot stays there.
        let is_in_plot = |legend: &Rect| self.stage.chart.views.iter().any(|view| view.plot.contains(legend.center()));
        for legend in obstacles::legend_boxes(self.stage).filter(is_in_plot) {
            obstacles.add(legend, Role::Text);
        }
        self.add_taken(&mut obstacles, |taken| !taken.is_line);
        Marks { obstacles, ids }
    }

    fn ink(&self) -> &Obstacles {
        &self.ink.get_or_init(|| self.new_ink()).obstacles
    }

    fn guides(&self) -> &Obstacles {
        self.guides.get_or_init(|| {
            let mut guides = self.empty();
            obstacles::add_guides(self.stage, &mut guides, true);
            guides
        })
    }

    fn grid(&self) -> &Obstacles {
        self.grid.get_or_init(|| {
            let mut grid = self.empty();
            obstacles::add_grid(self.stage, &mut grid);
            grid
        })
    }

    fn all(&self) -> &Marks {
        self.all.get_or_init(|| {
            let mut all = self.ink.get().cloned().unwrap_or_else(|| self.new_ink());
            obstacles::add_grid(self.stage, &mut all.obstacles);
            obstacles::add_guides(self.stage, &mut all.obstacles, true);
            self.add_taken(&mut all.obstacles, |taken| taken.is_line);
            all
        })
    }

    /// Everything that the free search keeps off.
    pub fn obstacles(&self) -> &Obstacles {
        &self.all().obstacles
    }

    pub fn obstacle_of(&self, of: MarkItem) -> Option<ObstacleId> {
        let item = self.stage.item(of);
        self.all().ids[of.mark].get(item.leaf)?.get(item.index)
    }

    /// Keeps later labels off a shape.
    pub fn occupy(&mut self, shape: impl Into<Shape>, role: Role) {
        self.take(Taken { shape: shape.into(), role, is_line: false });
    }

    /// The same for an indicator's line.
    pub fn occupy_line(&mut self, from: Point, to: Point, width: f64) {
        self.take(Taken { shape: Shape::segment(from, to, width), role: Role::Mark, is_line: true });
    }

    /// The same for the label of `target`, turned by `angle`.
    pub fn occupy_label(&mut self, rect: Rect, angle: f64, target: Rect) {
        self.occupy(if angle == 0.0 { rect.into() } else { Shape::Rotated { rect, angle } }, Role::Text);
        self.labels.add(Labelled { label: Figure::turned(rect, angle).bounds(), target });
    }

    /// Notes that a note on `target` is still to come, and would like the room at `way`.
    pub fn expect_note(&mut self, target: Rect, way: Rect) {
        self.expected.push(Labelled { label: way, target });
    }

    /// That note has its place.
    pub fn stop_expecting(&mut self, target: Rect) {
        self.expected.retain(|expected| expected.target != target);
    }

    /// Whether a box takes room that a note on something other than `target` would like.
    pub fn is_expected_by_other(&self, rect: Rect, target: Rect) -> bool {
        self.expected.iter().any(|expected| expected.target != target && expected.label.overlaps(rect))
    }

    /// Whether a box touches a label that has its place.
    pub fn has_label_at(&self, rect: Rect) -> bool {
        self.labels.any_at(rect, |_| true)
    }

    /// Whether it has less than `air` between it and such a label.
    pub fn has_label_near(&self, rect: Rect, air: Vec2) -> bool {
        self.has_label_at(rect.inflate(air.x, air.y))
    }

    /// Whether a straight way leads over the label of something that is not on that way.
    pub fn passes_other_label(&self, from: Point, to: Point) -> bool {
        let way = Rect::from_points(from, to);
        self.labels.any_at(way, |it| !it.target.inflate(2.0, 2.0).overlaps(way))
    }

    fn take(&mut self, taken: Taken) {
        let own = if taken.is_line { self.lines.get_mut() } else { self.ink.get_mut().map(|ink| &mut ink.obstacles) };
        let text = self.text.get_mut().filter(|_| taken.role == Role::Text);
        let all = self.all.get_mut().map(|all| &mut all.obstacles);
        for obstacles in [own, text, self.additions.get_mut(), all].into_iter().flatten() {
            obstacles.add(taken.shape.clone(), taken.role);
        }
        self.taken.push(taken);
    }

    /// Whether a turned box covers nothing.
    pub fn is_clear(&self, rect: Rect, angle: f64) -> bool {
        match self.all.get() {
            Some(all) => is_clear(&all.obstacles, rect, angle),
            None => {
                self.is_clear_of_ink(rect, angle)
                    && self.is_clear_of_guides(rect, angle)
                    && !self.is_on_line(rect, angle)
            }
        }
    }

    /// The box of `size` within `region` that covers nothing, and whose middle is nearest to `point`.
    pub fn nearest_clear(&self, size: Size, point: Point, region: Rect) -> Option<Rect> {
        let wanted = Rect::from_center_size(point, size);
        // Mostly that place is free, and the search through all pixels is spared.
        let is_free = region.intersect(self.limits).contains_rect(wanted) && self.is_clear(wanted, 0.0);
        if is_free { Some(wanted) } else { self.obstacles().nearest_free(size, point, region) }
    }

    /// Whether it covers no mark, and nothing of an annotation but an indicator's line.
    pub fn is_clear_of_ink(&self, rect: Rect, angle: f64) -> bool {
        is_clear(self.ink(), rect, angle)
    }

    /// Whether an upright box covers no text that has been placed. The chart's own can still make way.
    pub fn is_clear_of_notes(&self, rect: Rect) -> bool {
        self.is_clear_of_ink(rect, 0.0) || self.is_clear_of_text(rect, 0.0)
    }

    /// Whether an upright box covers no text, and nothing that an annotation has drawn.
    pub fn is_clear_of_additions(&self, rect: Rect) -> bool {
        let additions = self.additions.get_or_init(|| {
            let mut additions = self.empty();
            obstacles::add_text_marks(self.stage, &mut additions);
            self.add_taken(&mut additions, |_| true);
            additions
        });
        is_clear(additions, rect, 0.0)
    }

    pub fn is_clear_of_guides(&self, rect: Rect, angle: f64) -> bool {
        is_clear(self.guides(), rect, angle)
    }

    /// Whether it lies on an indicator's line.
    pub fn is_on_line(&self, rect: Rect, angle: f64) -> bool {
        let lines = || {
            let mut lines = self.empty();
            self.add_taken(&mut lines, |taken| taken.is_line);
            lines
        };
        let has_lines = self.lines.get().is_some() || self.taken.iter().any(|taken| taken.is_line);
        has_lines && !is_clear(self.lines.get_or_init(lines), rect, angle)
    }

    /// Whether it lies on a grid line or the edge of a band.
    pub fn is_on_soft(&self, rect: Rect) -> bool {
        match self.all.get() {
            Some(all) => all.obstacles.is_on_soft(rect),
            None => self.grid().is_on_soft(rect) || self.ink().is_on_soft(rect),
        }
    }

    /// Whether a turned box covers no text.
    pub fn is_clear_of_text(&self, rect: Rect, angle: f64) -> bool {
        let text = self.text.get_or_init(|| {
            let mut text = self.empty();
            obstacles::add_guides(self.stage, &mut text, false);
            self.add_taken(&mut text, |taken| taken.role == Role::Text);
            text
        });
        is_clear(text, rect, angle)
    }

    /// How many points along a line lie on something, with those on text counted several times.
    pub fn crossings(&self, line: &[Point]) -> usize {
        figure::samples(line, 3.0).map(|point| self.clutter_at(point)).sum()
    }

    /// The same for one point.
    pub fn clutter_at(&self, point: Point) -> usize {
        let probe = Rect::from_center_size(point, (3.0, 3.0));
        if self.is_clear(probe, 0.0) {
            0
        } else if self.is_clear_of_text(probe, 0.0) {
            1
        } else {
            5
        }
    }

    pub fn shade(&mut self, figure: Figure, color: Color) {
        self.tints.push((figure, color));
    }

    /// The color behind the marks at a point.
    pub fn paper_at(&self, point: Point) -> Color {
        let tints = self.tints.iter().filter(|(figure, _)| figure.contains(point));
        tints.fold(self.paper_on_map(point, self.theme.paper), |ground, (_, tint)| over(*tint, ground))
    }
}

/// The filled plot areas.
fn backdrops(stage: &Stage) -> Vec<(Figure, Color)> {
    let backdrops = stage.guides.iter().filter(|guide| guide.role == callout_scene::Role::Backdrop);
    let filled = backdrops.filter_map(|guide| {
        let Node::Shape(shape) = guide.leaf.node else { return None };
        let Paint::Color(color) = shape.style.fill.as_ref()? else { return None };
        Some((Figure::Rect(stage.leaf_bounds(&guide.leaf)?), *color))
    });
    filled.collect()
}

/// The pale areas, on which text may stand.
fn washes<'a>(stage: &'a Stage, paper: Color) -> impl Iterator<Item = (Figure, Color)> + 'a {
    let areas = stage.leaves.iter().zip(&stage.chart.marks).filter(|(_, mark)| mark.terrain.is_none());
    areas.flat_map(|(leaves, _)| leaves).filter_map(move |leaf| {
        let (Node::Shape(shape), Some(color)) = (leaf.node, obstacles::wash(leaf, paper)) else { return None };
        Some((Figure::Outline(figure::flatten(&(leaf.transform * &shape.path))), color))
    })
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
