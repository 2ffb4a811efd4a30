//! The land of a map: the ground on which text may stand, and the sea in which there is room.
//!
//! A map's regions cover its plot, so they are no obstacles. Their borders are soft ones.

use std::{cell::RefCell, collections::HashMap, ops::Range, rc::Rc};

use callout_base::Color;
use callout_layout::{Mark, Prominence, Terrain};
use callout_place::{Obstacles, Role, Shape};
use callout_scene::{Node, Paint};
use kurbo::{Point, Rect, Size};

use super::{
    Board, Ground,
    look::{contrast, over},
};
use crate::{
    figure,
    select::{Leaf, MarkItem, Stage},
};

/// How many pixels further a label goes to keep off a border.
const BORDER_COST: f64 = 6.0;
/// The same for a region whose color shows a value.
const FILL_COST: f64 = 3.0;
/// A larger plot gets cells of more than a pixel.
const MOST_CELLS: f64 = 1e6;
/// Text in the theme's ink needs this contrast with the land under it.
const LEAST_CONTRAST: f64 = 4.5;
const SEA: u32 = u32::MAX;

/// The land of each map, once it has been asked for.
#[derive(Default)]
pub struct Lands(RefCell<HashMap<usize, Rc<Land>>>);

/// One plot as a grid of cells, each with the topmost region that fills it.
pub struct Land {
    origin: Point,
    cell: f64,
    columns: usize,
    rows: usize,
    /// Indices into `regions`, row by row.
    cells: Vec<u32>,
    regions: Vec<MarkItem>,
    /// How many cells of land lie above and left of each corner of a cell: of any land, and of that which shows data.
    sums: Vec<[u32; 2]>,
}

/// Where a level line is inside some rings, from left to right.
pub fn spans(rings: &[Vec<Point>], levels: &[f64]) -> Vec<Vec<Range<f64>>> {
    let mut crossings = vec![Vec::new(); levels.len()];
    for pair in rings.iter().flat_map(|ring| ring.windows(2)) {
        let [a, b] = [pair[0], pair[1]];
        let first = levels.partition_point(|level| *level < a.y.min(b.y));
        for (index, level) in levels.iter().enumerate().skip(first).take_while(|(_, level)| **level < a.y.max(b.y)) {
            crossings[index].push(a.x + (level - a.y) / (b.y - a.y) * (b.x - a.x));
        }
    }
    let paired = |mut row: Vec<f64>| {
        row.sort_by(f64::total_cmp);
        row.chunks_exact(2).map(|ends| ends[0]..ends[1]).collect()
    };
    crossings.into_iter().map(paired).collect()
}

impl Land {
    fn new(stage: &Stage, view: usize) -> Self {
        let plot = stage.plot(view);
        let cell = (plot.area() / MOST_CELLS).sqrt().max(plot.size().max_side() / MOST_CELLS).max(1.0);
        let columns = (plot.width() / cell).ceil() as usize;
        let rows = (plot.height() / cell).ceil() as usize;
        let cells = vec![SEA; columns * rows];
        let mut land =
            Self { origin: plot.origin(), cell, columns, rows, cells, regions: Vec::new(), sums: Vec::new() };
        let is_land = |mark: &Mark| mark.view == view && mark.terrain == Some(Terrain::Features);
        for (mark, _) in stage.chart.marks.iter().enumerate().filter(|(_, mark)| is_land(mark)) {
            (0..stage.all_items(mark).len()).for_each(|item| land.paint(stage, MarkItem { mark, item }));
        }
        land.add_up(stage);
        land
    }

    fn paint(&mut self, stage: &Stage, of: MarkItem) {
        let Some(region) = stage.region(of) else { return };
        let index = self.regions.len() as u32;
        self.regions.push(of);
        // An outline without a fill is land too, but hides no color.
        let is_filled = stage.leaves[of.mark].get(of.item).and_then(fill).is_some();
        for part in region.parts() {
            let bounds = figure::bounds(&part[0]);
            let rows = self.row(bounds.y0)..(self.row(bounds.y1) + 1).min(self.rows);
            let levels: Vec<f64> = rows.clone().map(|row| self.origin.y + (row as f64 + 0.5) * self.cell).collect();
            // An islet may slip between two levels.
            let islet = (bounds.size().min_side() < 2.0 * self.cell).then(|| self.index(bounds.center())).flatten();
            let mut covered: Vec<Range<usize>> = islet.map(|index| index..index + 1).into_iter().collect();
            for (row, spans) in rows.zip(spans(&part, &levels)) {
                let start = row * self.columns;
                covered.extend(
                    spans.into_iter().map(|span| start + self.column(span.start)..start + self.column(span.end)),
                );
            }
            for range in covered {
                self.cells[range].iter_mut().filter(|cell| is_filled || **cell == SEA).for_each(|cell| *cell = index);
            }
        }
    }

    fn add_up(&mut self, stage: &Stage) {
        let shows_data: Vec<bool> =
            self.regions.iter().map(|of| stage.mark(*of).prominence == Prominence::Items).collect();
        let stride = self.columns + 1;
        self.sums = vec![[0; 2]; stride * (self.rows + 1)];
        for row in 0..self.rows {
            let mut in_row = [0; 2];
            for column in 0..self.columns {
                let region = shows_data.get(self.cells[row * self.columns + column] as usize);
                in_row[0] += u32::from(region.is_some());
                in_row[1] += u32::from(region == Some(&true));
                let above = self.sums[row * stride + column + 1];
                self.sums[(row + 1) * stride + column + 1] = [above[0] + in_row[0], above[1] + in_row[1]];
            }
        }
    }

    /// The nearest boundary between columns.
    fn column(&self, x: f64) -> usize {
        (((x - self.origin.x) / self.cell).round() as usize).min(self.columns)
    }

    fn row(&self, y: f64) -> usize {
        (((y - self.origin.y) / self.cell).floor() as usize).min(self.rows)
    }

    fn index(&self, point: Point) -> Option<usize> {
        let at = (point - self.origin) / self.cell;
        let is_within = (0.0..self.columns as f64).contains(&at.x) && (0.0..self.rows as f64).contains(&at.y);
        is_within.then(|| at.y as usize * self.columns + at.x as usize)
    }

    /// The topmost region at a point.
    pub fn region_at(&self, point: Point) -> Option<MarkItem> {
        self.regions.get(self.cells[self.index(point)?] as usize).copied()
    }

    /// How many square pixels of a box are land.
    pub fn area_in(&self, rect: Rect) -> f64 {
        self.sum(rect, 0)
    }

    /// The same for the land whose color shows a value.
    pub fn data_area_in(&self, rect: Rect) -> f64 {
        self.sum(rect, 1)
    }

    fn sum(&self, rect: Rect, kind: usize) -> f64 {
        let corner = |x: f64, y: f64| {
            f64::from(self.sums[self.row(y + self.cell / 2.0) * (self.columns + 1) + self.column(x)][kind])
        };
        let cells =
            corner(rect.x1, rect.y1) - corner(rect.x0, rect.y1) - corner(rect.x1, rect.y0) + corner(rect.x0, rect.y0);
        cells * self.cell * self.cell
    }
}

/// The fill of a shape as it is painted, unless that is none.
fn fill(leaf: &Leaf) -> Option<Color> {
    let Node::Shape(shape) = leaf.node else { return None };
    let color = match shape.style.fill.as_ref()? {
        Paint::Color(color) => *color,
        Paint::Gradient(gradient) => gradient.stops.last()?.1,
    };
    Some(color.faded(f64::from(shape.style.opacity * shape.style.fill_opacity))).filter(|color| color.a > 0)
}

/// Adds one shape of a geoshape mark as soft obstacles. It says no to a route or a place, which are marks like any other.
pub fn add_ground(obstacles: &mut Obstacles, stage: &Stage, of: MarkItem) -> bool {
    let mark = stage.mark(of);
    let Some(region) = mark.terrain.and_then(|_| stage.region(of)) else { return false };
    if mark.terrain != Some(Terrain::Features) {
        return true;
    }
    for part in region.parts() {
        if mark.prominence == Prominence::Items {
            obstacles.add(Shape::Fill(part.clone()), Role::Soft(FILL_COST));
        }
        for ring in part {
            obstacles.add(Shape::polyline(ring, 1.0), Role::Soft(BORDER_COST));
        }
    }
    // Lines that show nothing are borders, rivers or coasts.
    let is_border = mark.prominence == Prominence::BaseMap && region.lines().next().is_some();
    for line in region.lines().filter(|_| is_border) {
        obstacles.add(Shape::polyline(line, 1.0), Role::Soft(BORDER_COST));
    }
    region.has_area() || is_border
}

impl Board<'_> {
    /// The land of a view, if it is a map.
    pub fn land(&self, view: usize) -> Option<Rc<Land>> {
        let new = || Rc::new(Land::new(self.stage, view));
        self.stage.chart.is_map(view).then(|| self.lands.0.borrow_mut().entry(view).or_insert_with(new).clone())
    }

    /// The color of a map at a point, after highlights, if it is painted there.
    fn map_color_at(&self, point: Point, paper: Color) -> Option<Color> {
        let stage = self.stage;
        let view =
            (0..stage.chart.views.len()).find(|view| stage.chart.is_map(*view) && stage.plot(*view).contains(point))?;
        let marks = stage.chart.marks.iter().enumerate();
        let spheres = marks.filter(|(_, mark)| mark.view == view && mark.terrain == Some(Terrain::Sphere));
        let spheres =
            spheres.filter(|(mark, _)| !stage.leaves[*mark].is_empty()).map(|(mark, _)| MarkItem { mark, item: 0 });
        let seas = spheres.filter(|of| stage.region(*of).is_some_and(|region| region.contains(point)));
        let seen = |of: MarkItem| {
            let own = fill(stage.leaves[of.mark].get(of.item)?)?;
            let color = self.emphasis.color_of(stage, of).map_or(own, |color| Color { a: own.a, ..color });
            Some(color.faded(self.emphasis.opacity_of(stage, of).into()))
        };
        let layers: Vec<Color> = seas.chain(self.land(view)?.region_at(point)).filter_map(seen).collect();
        (!layers.is_empty()).then(|| layers.into_iter().fold(paper, |ground, color| over(color, ground)))
    }

    /// What a halo takes its color from: the map at a point, if the theme's ink reads on that, and else `paper`.
    pub(super) fn paper_on_map(&self, point: Point, paper: Color) -> Color {
        self.map_color_at(point, paper).filter(|color| self.reads_on(*color)).unwrap_or(paper)
    }

    fn reads_on(&self, color: Color) -> bool {
        contrast(self.theme.ink, color) >= LEAST_CONTRAST
    }

    /// Whether a line runs over a part of a map on which the theme's ink does not read.
    pub fn crosses_dark_map(&self, view: usize, line: &[Point]) -> bool {
        let is_dark = |point| self.map_color_at(point, self.theme.paper).is_some_and(|color| !self.reads_on(color));
        self.stage.chart.is_map(view) && figure::samples(line, 3.0).any(is_dark)
    }

    /// What a text stands on, with a map's colors taken into account.
    pub fn ground_on_map(&self, view: usize, rect: Rect, ground: Ground) -> Ground {
        if !self.stage.chart.is_map(view) {
            return ground;
        }
        let color_at = |point| self.map_color_at(point, self.theme.paper);
        let [left, right] = [rect.x0 + 1.0, rect.x1 - 1.0].map(|x| Point::new(x, rect.center().y));
        let under: Vec<_> = figure::samples(&[left, right], 4.0).map(color_at).collect();
        let Some(dark) = under.iter().flatten().find(|color| !self.reads_on(**color)) else { return ground };
        match ground {
            Ground::Crowded | Ground::Ruled => ground,
            _ if under.iter().all(|color| *color == Some(*dark)) => Ground::Mark(*dark),
            _ => Ground::Busy,
        }
    }

    /// The free box that is nearest to a point. On a map it keeps off the land.
    pub fn nearest_free(&self, view: usize, size: Size, point: Point, room: Rect) -> Option<Rect> {
        /// An island or two may lie under it.
        const MOST_LAND: f64 = 0.02;
        let Some(land) = self.land(view) else { return self.obstacles().nearest_free(size, point, room) };
        let is_at_sea = |center: Point| land.area_in(Rect::from_center_size(center, size)) <= MOST_LAND * size.area();
        let cost = |center: Point| if is_at_sea(center) { center.distance_squared(point) } else { f64::MAX };
        self.obstacles().best_free(size, room, cost).filter(|rect| is_at_sea(rect.center()))
    }
}
