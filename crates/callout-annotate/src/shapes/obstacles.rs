//! The scene's ink as obstacles with their real shapes.

use callout_base::Color;
use callout_place::{ObstacleId, ObstacleIds, Obstacles, Radii, Role as Weight, Shape};
use callout_scene::{Attr, Fonts, GuidePart, Node, Paint, Role, Stroke, Style, Styles, SymbolShape, Symbols};
use kurbo::{ParamCurve, PathSeg, Point, Rect};

use super::{
    land,
    look::{contrast, over},
};
use crate::select::{Leaf, MarkItem, Stage, shape_reach, symbol_radius};

/// How many pixels further a label goes to keep off a grid line.
const GRID_COST: f64 = 1.5;

/// The same for a pale area.
const WASH_COST: f64 = 8.0;

/// The obstacles that one leaf of a mark became.
#[derive(Clone, Copy)]
pub enum Ids {
    None,
    One(ObstacleId),
    Each(ObstacleIds),
}

impl Ids {
    pub fn get(self, index: usize) -> Option<ObstacleId> {
        match self {
            Self::None => None,
            Self::One(id) => Some(id),
            Self::Each(ids) => ids.get(index),
        }
    }
}

/// Adds all marks, and gives the ids of each mark's leaves.
pub fn add_marks(stage: &Stage, paper: Color, obstacles: &mut Obstacles) -> Vec<Vec<Ids>> {
    let mut add = |of: MarkItem, leaf: &Leaf| match land::add_ground(obstacles, stage, of) {
        true => Ids::None,
        false => add_mark(obstacles, leaf, stage, paper),
    };
    let of_mark = |(mark, leaves): (usize, &Vec<Leaf>)| match stage.chart.marks[mark].auto_placement {
        true => Vec::new(),
        false => leaves.iter().enumerate().map(|(item, leaf)| add(MarkItem { mark, item }, leaf)).collect(),
    };
    stage.leaves.iter().enumerate().map(of_mark).collect()
}

/// Adds the text marks that stay where the spec puts them.
pub fn add_text_marks(stage: &Stage, obstacles: &mut Obstacles) {
    let fixed = stage.leaves.iter().zip(&stage.chart.marks).filter(|(_, mark)| !mark.auto_placement);
    for leaf in fixed.flat_map(|(leaves, _)| leaves).filter(|leaf| matches!(leaf.node, Node::Text(_))) {
        add_leaf(obstacles, leaf, stage.fonts, Weight::Text);
    }
}

fn add_mark(obstacles: &mut Obstacles, leaf: &Leaf, stage: &Stage, paper: Color) -> Ids {
    let (Node::Shape(shape), Some(_)) = (leaf.node, wash(leaf, paper)) else {
        return add_leaf(obstacles, leaf, stage.fonts, Weight::Mark);
    };
    obstacles.add(clipped(Shape::stroked_path(&(leaf.transform * &shape.path), 1.0), leaf.clip), Weight::Mark);
    add_leaf(obstacles, leaf, stage.fonts, Weight::Soft(WASH_COST))
}

/// The fill of an area that is so pale that text reads on it as on the paper.
pub fn wash(leaf: &Leaf, paper: Color) -> Option<Color> {
    let Node::Shape(shape) = leaf.node else { return None };
    let Some(Paint::Color(fill)) = &shape.style.fill else { return None };
    let seen = fill.faded(f64::from(shape.style.opacity * shape.style.fill_opacity));
    let is_large = || kurbo::Shape::bounding_box(&shape.path).size().min_side() > 40.0;
    (seen.a > 0 && seen.a < 160 && contrast(over(seen, paper), paper) < 1.75 && is_large()).then_some(seen)
}

/// Adds the grid lines as thin boxes, which are far quicker to add than strokes.
pub fn add_grid(stage: &Stage, obstacles: &mut Obstacles) {
    let mut lines = Vec::new();
    for leaf in stage.guides.iter().filter(|guide| guide.part == Some(GuidePart::Grid)).map(|guide| guide.leaf) {
        let Node::Shape(shape) = leaf.node else { continue };
        let Some(stroke) = visible_stroke(&shape.style) else { continue };
        let half = stroke.width / 2.0;
        let line =
            |segment: PathSeg| Rect::from_points(leaf.transform * segment.start(), leaf.transform * segment.end());
        lines.extend(shape.path.segments().map(|segment| line(segment).inflate(half, half)));
    }
    obstacles.add_rects(&lines, Weight::Soft(GRID_COST));
}

/// Adds axes without their grids, legends and titles. With `lines` false, only their text.
pub fn add_guides(stage: &Stage, obstacles: &mut Obstacles, lines: bool) {
    for guide in &stage.guides {
        let is_solid = !matches!(guide.role, Role::Legend(_) | Role::Backdrop) && guide.part != Some(GuidePart::Grid);
        if is_solid && (lines || matches!(guide.leaf.node, Node::Text(_))) {
            add_leaf(obstacles, &guide.leaf, stage.fonts, Weight::Mark);
        }
    }
    // Nothing belongs between a legend's entries.
    for bounds in legend_boxes(stage) {
        obstacles.add(bounds, Weight::Text);
    }
}

pub fn legend_boxes(stage: &Stage) -> impl Iterator<Item = Rect> {
    (0..stage.chart.legends.len()).filter_map(|legend| stage.guide_bounds(|guide| guide.role == Role::Legend(legend)))
}

fn is_seen(styles: &Styles, index: usize) -> bool {
    *styles.opacity.get(index) > 0.0 && (styles.fill.get(index).is_some() || styles.stroke.get(index).is_some())
}

fn visible_stroke(style: &Style) -> Option<&Stroke> {
    let shows = |stroke: &&Stroke| stroke.opacity > 0.0 && stroke.paint != Color::TRANSPARENT.into();
    style.stroke.as_ref().filter(shows).filter(|_| style.opacity > 0.0)
}

const NOWHERE: Rect = Rect::new(f64::NAN, f64::NAN, f64::NAN, f64::NAN);

fn add_leaf(obstacles: &mut Obstacles, leaf: &Leaf, fonts: &Fonts, weight: Weight) -> Ids {
    let placed = |rect: Rect, styles: &Styles, index: usize| {
        let margin = styles.stroke_margin(index) / 2.0;
        let rect = leaf.transform.transform_rect_bbox(rect.inflate(margin, margin));
        match leaf.clip {
            _ if !is_seen(styles, index) => NOWHERE,
            Some(clip) if !clip.overlaps(rect) => NOWHERE,
            Some(clip) => rect.intersect(clip),
            None => rect,
        }
    };
    match leaf.node {
        Node::Symbols(symbols) if symbols.shape == Attr::Uniform(SymbolShape::Square) && symbols.len() < 50_000 => {
            let rects: Vec<_> = (0..symbols.len()).map(|i| placed(symbols.rect(i), &symbols.styles, i)).collect();
            Ids::Each(obstacles.add_rects(&rects, weight))
        }
        Node::Symbols(symbols) => Ids::Each(add_symbols(obstacles, symbols, leaf, weight)),
        Node::Rects(rects) => {
            let rects: Vec<_> = (0..rects.len()).map(|i| placed(rects.rect(i), &rects.styles, i)).collect();
            Ids::Each(obstacles.add_rects(&rects, weight))
        }
        Node::Shape(shape) if shape.style.opacity > 0.0 => {
            let path = leaf.transform * &shape.path;
            let filled = shape.style.fill.as_ref().is_some_and(|fill| *fill != Color::TRANSPARENT.into());
            let outline = match visible_stroke(&shape.style) {
                _ if filled => Shape::filled_path(&path),
                Some(stroke) => Shape::stroked_path(&path, stroke.width),
                None => return Ids::None,
            };
            Ids::One(obstacles.add(clipped(outline, leaf.clip), weight))
        }
        Node::Text(text) if text.style.opacity > 0.0 && text.lines.iter().any(|line| !line.is_empty()) => {
            let local = text.local_box(fonts);
            let center = leaf.transform * text.transform() * local.center();
            let rect = Rect::from_center_size(center, local.size());
            let shape =
                if text.angle == 0.0 { rect.into() } else { Shape::Rotated { rect, angle: text.angle.to_radians() } };
            Ids::One(obstacles.add(shape, Weight::Text))
        }
        Node::Image(image) => Ids::One(obstacles.add(leaf.transform.transform_rect_bbox(image.rect), weight)),
        _ => Ids::None,
    }
}

/// Presses what a clip hides against the clip's edge, so that it blocks nothing outside.
fn clipped(mut shape: Shape, clip: Option<Rect>) -> Shape {
    if let (Shape::Fill(lines) | Shape::Stroke { lines, .. }, Some(clip)) = (&mut shape, clip) {
        for line in lines.iter_mut().filter(|line| line.iter().any(|point| !clip.contains(*point))) {
            let press = |p: Point| Point::new(p.x.max(clip.x0).min(clip.x1), p.y.max(clip.y0).min(clip.y1));
            *line = crate::figure::samples(line, 4.0).map(press).collect();
            line.dedup();
        }
    }
    shape
}

fn add_symbols(obstacles: &mut Obstacles, symbols: &Symbols, leaf: &Leaf, weight: Weight) -> ObstacleIds {
    let shift = leaf.transform.translation();
    let (x, y) = (&symbols.x, &symbols.y);

    let reach = symbols.shape.clone().map(|shape| shape_reach(&shape));
    let styles = &symbols.styles;
    let alike = [symbols.size.values().len(), reach.values().len(), styles.stroke_width.values().len()] == [1; 3]
        && styles.opacity.values().iter().all(|opacity| *opacity > 0.0);
    if alike && leaf.clip.is_none() && !x.is_empty() {
        return obstacles.add_shifted_discs(x, y, shift, Radii::Same(symbol_radius(symbols, 0, *reach.get(0))), weight);
    }
    let radius = |i: usize| {
        let shown = is_seen(styles, i)
            && leaf
                .clip
                .is_none_or(|clip| clip.inflate(1.0, 1.0).contains(Point::new(x[i].into(), y[i].into()) + shift));
        if shown { symbol_radius(symbols, i, *reach.get(i)) } else { f32::NAN }
    };
    obstacles.add_shifted_discs(x, y, shift, Radii::Each(&(0..x.len()).map(radius).collect::<Vec<_>>()), weight)
}
