//! The rectangle of an interval selection that starts with a value.

use callout_base::Color;
use callout_scene::{Node, Rect, Shape, Stroke, Style, kurbo::Shape as _};

use crate::{
    data::Model,
    map::Brush,
    scale::Scales,
    spec::{Channel, fixed},
};

/// For each brush in a plot, its fill to go under the marks and its outline to go over them.
pub fn brushes(plot: usize, model: &Model, scales: &Scales) -> Vec<(Node, Node)> {
    let size = scales.sizes[plot];
    let (mut brushes, mut seen) = (Vec::new(), Vec::new());
    for unit in model.plots[plot].units.clone() {
        for selection in
            model.units[unit].selections.iter().filter(|selection| selection.is_interval && !selection.binds_scales)
        {
            let chosen = model.selections.iter().find(|chosen| chosen.name == selection.name);
            let Some((chosen, parts)) = chosen
                .and_then(|chosen| Some((chosen, chosen.tuples.first()?)))
                .filter(|_| !seen.contains(&&selection.name))
            else {
                continue;
            };
            seen.push(&selection.name);
            let ends = |channel, length| {
                let part = parts.iter().find(|part| part.channel == Some(channel)).zip(scales.scale(unit, channel));
                let ends = part.and_then(|(part, scale)| {
                    Some((scale.position(part.values.first()?), scale.position(part.values.last()?)))
                });
                ends.unwrap_or((0.0, length))
            };
            let ((x0, x1), (y0, y1)) = (ends(Channel::X, size.width), ends(Channel::Y, size.height));
            let on_map = scales.projection(unit).and_then(|projection| Brush::of(chosen, projection, size));
            let rect = on_map.map_or(Rect::new(x0, y0, x1, y1).abs(), |brush| brush.rect).intersect(size.to_rect());
            let look = &selection.brush;
            let mut fill = Style::filled(fixed(&look.fill).unwrap_or(Color::hex(0x333333).into()));
            fill.fill_opacity = fixed(&look.fill_opacity).unwrap_or(0.125) as f32;
            let mut stroke = Stroke::new(
                fixed(&look.stroke).unwrap_or(Color::WHITE.into()),
                fixed(&look.stroke_width).unwrap_or(1.0),
            );
            stroke.opacity = fixed(&look.stroke_opacity).unwrap_or(1.0) as f32;
            stroke.dash = fixed(&look.stroke_dash).unwrap_or_default();
            let mut outline = callout_scene::Group::new(
                callout_scene::Role::None,
                vec![Shape { path: rect.to_path(0.1), style: Style::stroked(stroke) }.into()],
            );
            outline.clip = Some(size.to_rect().to_path(0.1));
            brushes.push((Shape { path: rect.to_path(0.1), style: fill }.into(), outline.into()));
        }
    }
    brushes
}
