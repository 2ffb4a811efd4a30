//! A magnified view of a region, set in free space.

use callout_base::Result;
use callout_place::{Role as Weight, Shape};
use callout_scene::{Attr, Group, Node, Rects, Role, Styles, Symbols};
use kurbo::{Affine, Point, Rect, Shape as _, Size};

use super::{Board, Context, Drawn, Instance, Kind, Subject, filled, insets, offset, stroked};
use crate::{
    figure::{self, Figure},
    grammar::{Anchor, Inset, Position},
    report::{EffectKind, Status},
    select::fixed_point,
};

/// Below this, an inset shows nothing that the chart does not.
const LEAST_ZOOM: f64 = 1.6;
const MARGIN: f64 = 10.0;

/// What an inset shows. Its marks are copied last, so that they have their highlights.
#[derive(Clone, Copy)]
pub struct Lens {
    view: usize,
    region: Rect,
    frame: Rect,
}

pub fn draw(board: &mut Board, context: Context, instance: &mut Instance, slot: usize, spec: &Inset) -> Result<()> {
    let Some(bounds) = instance.target_bounds(board.stage) else {
        instance.flag(Status::NoTarget, "an inset needs a target");
        return Ok(());
    };
    let on_marks = instance.group.spots.iter().any(|spot| spot.item().is_some()) || bounds.area() == 0.0;
    let region = (bounds + insets(spec.padding.as_ref(), if on_marks { 5.0 } else { 0.0 })).abs();
    let region = Rect::from_center_size(region.center(), (region.width().max(10.0), region.height().max(10.0)));
    board.occupy(region, Weight::Mark);

    let plot = board.stage.plot(instance.group.view);
    let padded = |zoom: f64| region.size() * zoom + Size::new(2.0 * MARGIN, 2.0 * MARGIN);
    let most = (0.55 * (plot.width() / region.width()).min(plot.height() / region.height())).clamp(LEAST_ZOOM, 8.0);
    let shrinking = std::iter::successors(Some(most), |zoom| Some(zoom * 0.9).filter(|zoom| *zoom >= LEAST_ZOOM));
    let zooms: Vec<f64> = spec.zoom.map_or_else(|| shrinking.collect(), |zoom| vec![zoom.0]);
    let usual = spec.zoom.map_or(most.min(3.0), |zoom| zoom.0);
    let (center, zoom) = match &spec.position {
        Some(Position::Fixed(point)) => match fixed_point(board.stage, context.scope, instance.group.view, point)? {
            Ok(point) => (point, usual),
            Err(reason) => {
                instance.flag(Status::NoTarget, format!("the inset's position is not on the chart: {reason}"));
                return Ok(());
            }
        },
        Some(Position::Anchor(anchor)) if *anchor != Anchor::Auto => {
            let at =
                |zoom: f64| Subject::new(Figure::Rect(plot), Kind::Free).anchored(*anchor, region.size() * zoom, 0.0);
            let fits = |zoom: &f64| board.is_clear(Rect::from_center_size(at(*zoom), region.size() * *zoom), 0.0);
            let zoom = zooms.iter().copied().find(fits).unwrap_or(usual);
            (at(zoom), zoom)
        }
        _ => {
            let near = |zoom: f64, room| {
                Some((board.nearest_free(instance.group.view, padded(zoom), region.center(), room)?.center(), zoom))
            };
            let beside = Point::new(board.stage.image().x1 + padded(usual).width / 2.0, plot.center().y);
            zooms
                .iter()
                .find_map(|zoom| near(*zoom, plot))
                .or_else(|| near(usual, board.wide_room(instance.group.view)))
                .unwrap_or((beside, usual))
        }
    };
    let frame = Rect::from_center_size(center + offset(spec.dx, spec.dy), region.size() * zoom);
    let frame = frame + figure::shift_into(frame.inflate(1.0, 1.0), board.limits);
    if !board.is_clear(frame, 0.0) {
        instance.flag(Status::Overlapping, "the inset covers marks or text");
    }

    let look = context.look(board, EffectKind::Inset, spec.style.as_ref(), instance);
    let stroke = look.stroke(board.theme.tone(0.62), 1.0, &[]);
    let paper = look.style.fill.map_or(board.theme.paper, |ink| look.resolve(ink));
    let mut nodes = vec![filled(frame.to_path(0.1), paper, 1.0)];
    nodes.extend([frame, region].map(|rect| stroked(rect.to_path(0.1), stroke.clone(), look.opacity())));
    let (near, far) = (figure::corners(region), figure::corners(frame));
    let hull = figure::convex_hull([near, far].concat());
    for (from, to) in hull.iter().zip(hull.iter().cycle().skip(1)).filter(|(a, b)| near.contains(a) != near.contains(b))
    {
        let guide = callout_scene::Stroke { width: stroke.width * 0.6, ..stroke.clone() };
        nodes.push(stroked(figure::polyline(&[*from, *to]), guide, look.opacity() * 0.8));
        board.occupy(Shape::segment(*from, *to, 1.0), Weight::Leader);
    }
    board.occupy(frame, Weight::Text);
    let lens = Some(Lens { view: instance.group.view, region, frame });
    instance.drawn.push(Drawn { lens, ..Drawn::new(EffectKind::Inset, Some(slot), Figure::Rect(frame), nodes) });
    instance.subject = Some(Subject::new(Figure::Rect(frame), Kind::Frame));
    Ok(())
}

impl Lens {
    /// The view's marks, spread out over the frame. Symbols and strokes grow far less than distances, so marks part.
    pub fn contents(&self, root: &Group) -> Group {
        let zoom = self.frame.width() / self.region.width();
        let magnify = Affine::translate(self.frame.origin().to_vec2())
            * Affine::scale(zoom)
            * Affine::translate(-self.region.origin().to_vec2());
        let mut nodes = Vec::new();
        root.walk(|visit| {
            let has = |wanted: &dyn Fn(Role) -> bool| visit.ancestors.iter().any(|group| wanted(group.role));
            if has(&|role| role == Role::View(self.view)) && has(&|role| matches!(role, Role::Mark(_))) {
                let clip = visit.clip.map(|clip| magnify.transform_rect_bbox(clip).to_path(0.1));
                let copy = self.copy(visit.node, magnify * visit.transform, zoom);
                nodes.extend(copy.map(|node| Node::from(Group { clip, ..Group::new(Role::None, vec![node]) })));
            }
        });
        Group { clip: Some(self.frame.to_path(0.1)), ..Group::new(Role::None, nodes) }
    }

    fn copy(&self, node: &Node, map: Affine, zoom: f64) -> Option<Node> {
        let shown = |rect: Rect| rect.is_finite() && map.transform_rect_bbox(rect).overlaps(self.frame);
        let [scale, .., x, y] = map.as_coeffs();
        let moved = |values: &[f32], kept: &[usize], by: f64| {
            kept.iter().map(|i| (f64::from(values[*i]) * scale + by) as f32).collect()
        };
        Some(match node {
            Node::Symbols(all) => {
                let kept: Vec<_> = (0..all.len()).filter(|i| shown(all.rect(*i))).collect();
                let size = take(&all.size, &kept).map(|size| size * zoom.sqrt() as f32);
                let (shape, angle, styles) =
                    (take(&all.shape, &kept), take(&all.angle, &kept), take_styles(&all.styles, &kept));
                Symbols { x: moved(&all.x, &kept, x), y: moved(&all.y, &kept, y), size, shape, angle, styles }.into()
            }
            Node::Rects(all) => {
                let kept: Vec<_> = (0..all.len()).filter(|i| shown(all.rect(*i))).collect();
                let (x0, x1, y0, y1) = (
                    moved(&all.x0, &kept, x),
                    moved(&all.x1, &kept, x),
                    moved(&all.y0, &kept, y),
                    moved(&all.y1, &kept, y),
                );
                Rects { x0, y0, x1, y1, radii: take(&all.radii, &kept), styles: take_styles(&all.styles, &kept) }.into()
            }
            Node::Shape(shape) if shown(shape.path.control_box()) => {
                callout_scene::Shape { path: map * &shape.path, style: shape.style.clone() }.into()
            }
            Node::Text(text) if self.frame.contains(map * text.position) => {
                callout_scene::Text { position: map * text.position, ..(**text).clone() }.into()
            }
            Node::Image(image) if shown(image.rect) => {
                callout_scene::Image { rect: map.transform_rect_bbox(image.rect), ..(**image).clone() }.into()
            }
            _ => return None,
        })
    }
}

fn take<T: Clone>(column: &Attr<T>, kept: &[usize]) -> Attr<T> {
    match column {
        Attr::Uniform(_) => column.clone(),
        Attr::Each(values) => Attr::Each(kept.iter().map(|i| values[*i].clone()).collect()),
        Attr::Indexed { values, index } => {
            Attr::Indexed { values: values.clone(), index: kept.iter().map(|i| index[*i]).collect() }
        }
    }
}

fn take_styles(styles: &Styles, kept: &[usize]) -> Styles {
    Styles {
        fill: take(&styles.fill, kept),
        fill_opacity: take(&styles.fill_opacity, kept),
        stroke: take(&styles.stroke, kept),
        stroke_width: take(&styles.stroke_width, kept),
        stroke_opacity: take(&styles.stroke_opacity, kept),
        dash: take(&styles.dash, kept),
        opacity: take(&styles.opacity, kept),
        ..*styles
    }
}
