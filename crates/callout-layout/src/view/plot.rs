//! One plot: its backdrop, grid, axes and marks.

use callout_base::{Color, Result};
use callout_scene::{Group, Node, Role, Shape, Size, Stroke, Style, Vec2, rounded_rect};

use super::{
    Frame, Painter,
    axes::{Parts, Site},
};
use crate::{
    MarkKind,
    mark::{self, DrawnMark},
    spec::{Backdrop, Channel, Config},
};

const OUTLINE: Color = Color::hex(0xdddddd);

impl Painter<'_> {
    pub(super) fn plot(&mut self, index: usize, hoisted: &[Channel]) -> Result<Frame> {
        let (stage, scales) = (self.stage, self.scales);
        let (plot, size) = (&stage.model.plots[index], scales.sizes[index]);
        let mut frame = Frame::new(Role::View(index), size);
        let margin = stage.room.margin(index);
        frame.keep_clear(size.to_rect() + margin);
        let has_axes = plot.units.clone().any(|unit| {
            [Channel::X, Channel::Y].into_iter().any(|c| stage.model.units[unit].unit.channel(c).is_some())
        });
        if let Some(shape) = backdrop(&look(plot.backdrop, has_axes, stage.config), size) {
            frame.outline = shape.style.stroke_margin();
            frame.nodes.push(Group::new(Role::Backdrop, vec![shape.into()]).into());
        }

        // For what lies behind the marks and what lies in front: grids, then axes.
        let mut layers: [[Vec<Node>; 2]; 2] = Default::default();
        for channel in [Channel::X, Channel::Y].into_iter().filter(|_| !plot.is_vacant) {
            let parts = if hoisted.contains(&channel) { Parts::Grids } else { Parts::All };
            for axis in self.axes(Site { plot: index, channel, parts })? {
                let [grids, axes] = &mut layers[usize::from(axis.is_in_front)];
                grids.extend(axis.grid.map(Node::from));
                if let Some((group, bounds)) = axis.body {
                    frame.add_axis(axis.side, bounds);
                    axes.push(group.into());
                }
            }
        }
        let [behind, in_front] = layers;
        let (fills, outlines): (Vec<_>, Vec<_>) = mark::brushes(index, stage.model, scales).into_iter().unzip();
        frame.nodes.extend(behind.into_iter().flatten().chain(fills));
        for unit in plot.units.clone() {
            let DrawnMark { group, mark, room } = mark::draw(unit, stage, scales)?;
            if let Some(bounds) = (!mark.auto_placement).then(|| room.or_else(|| group.bounds(stage.fonts))).flatten() {
                // Curves that stand for arcs stray by hundredths of a pixel, which must not count as a whole one.
                let bounds = if matches!(mark.kind, MarkKind::Arc | MarkKind::Trail) {
                    bounds.scale_from_origin(10.0).round().scale_from_origin(0.1)
                } else {
                    bounds
                };
                frame.bounds = frame.bounds.union(bounds);
                // Vega treats a path with several series as a view of its own, which legends must clear.
                let unit = stage.model.units[unit].unit;
                if unit.kind.is_path() && unit.series_fields().next().is_some() {
                    (frame.beside, frame.above) = (frame.beside.union(bounds), frame.above.union(bounds));
                }
            }
            frame.nodes.push(group.into());
            self.marks.push(mark);
        }
        frame.nodes.extend(outlines.into_iter().chain(in_front.into_iter().flatten()));
        Ok(frame)
    }
}

/// A view's own looks, over its styles. Unless it names any, that is `cell` for a plot with axes, and else `view`.
fn look(own: Option<&Backdrop>, has_axes: bool, config: &Config) -> Backdrop {
    let style = |name: &str| {
        let named = config.mark_style(name).map(Backdrop::from).unwrap_or_default();
        let usual = Backdrop { stroke: Some(Some(OUTLINE.into())), ..Backdrop::default() };
        if name == "cell" { named.or(&config.view.backdrop).or(&usual) } else { named }
    };
    let own = own.cloned().unwrap_or_default();
    match own.style.clone() {
        Some(names) => names.iter().rev().fold(own, |look, name| look.or(&style(name))),
        None => own.or(&style(if has_axes { "cell" } else { "view" })),
    }
}

fn backdrop(look: &Backdrop, size: Size) -> Option<Shape> {
    let stroke = look.stroke.clone().flatten().map(|paint| Stroke {
        opacity: look.stroke_opacity.unwrap_or(1.0) as f32,
        dash: look.stroke_dash.clone().unwrap_or_default(),
        dash_offset: look.stroke_dash_offset.unwrap_or(0.0),
        cap: look.stroke_cap.unwrap_or_default(),
        join: look.stroke_join.unwrap_or_default(),
        miter_limit: look.stroke_miter_limit.unwrap_or(4.0),
        ..Stroke::new(paint, look.stroke_width.unwrap_or(1.0))
    });
    let path = rounded_rect(size.to_rect() + crisp_offset(stroke.as_ref()), [look.corner_radius.unwrap_or(0.0); 4]);
    let (fill, fill_opacity) = (look.fill.clone().flatten(), look.fill_opacity.unwrap_or(1.0) as f32);
    let style = Style { fill, fill_opacity, stroke, opacity: look.opacity.unwrap_or(1.0) as f32, ..Style::default() };
    (style.fill.is_some() || style.stroke.is_some()).then_some(Shape { path, style })
}

/// The shift that puts an outline of about one pixel on whole pixels.
pub fn crisp_offset(stroke: Option<&Stroke>) -> Vec2 {
    let shift = stroke.map_or(0.0, |stroke| (0.5 - (stroke.width - 1.0).abs()).max(0.0));
    Vec2::new(shift, shift)
}
