//! The items of callout's scene.

use callout_scene::{BezPath, Node, Paint, Role, Scene, Style, kurbo::Shape as _};

use super::item::{Ink, Item, Looks};

pub fn items(scene: &Scene) -> Vec<Item> {
    let mut items = Vec::new();
    scene.root.walk(|visit| {
        let opacity = visit.ancestors.iter().map(|group| f64::from(group.opacity)).product();
        let shape = |path: BezPath, style: &Style| Item::shape(&(visit.transform * path), looks(style, opacity));
        let is_of_axis = visit.ancestors.iter().any(|group| matches!(group.role, Role::Axis(_)));
        match visit.node {
            Node::Group(_) => {}
            // An axis's like lines share one path.
            Node::Shape(lines) if is_of_axis => {
                items.extend(lines.path.segments().filter_map(|line| shape(line.to_path(0.1), &lines.style)));
            }
            Node::Shape(one) => items.extend(shape(one.path.clone(), &one.style)),
            Node::Symbols(all) => {
                items.extend((0..all.len()).filter_map(|item| shape(all.path(item), &all.styles.get(item))))
            }
            Node::Rects(all) => {
                items.extend((0..all.len()).filter_map(|item| shape(all.path(item), &all.styles.get(item))))
            }
            Node::Image(image) => {
                let looks = Looks { fill: Ink::new(None, image.opacity.into()), ..Looks::default() };
                items.extend(Item::shape(&(visit.transform * image.rect.to_path(0.1)), looks));
            }
            Node::Text(text) => {
                for (index, line) in text.lines.iter().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
                    let anchor = visit.transform * text.transform() * text.line_anchor(index);
                    items.push(Item::text(
                        line.trim(),
                        anchor,
                        text.angle,
                        text.align,
                        &text.font,
                        looks(&text.style, opacity),
                    ));
                }
            }
        }
    });
    items
}

fn looks(style: &Style, outer_opacity: f64) -> Looks {
    let ink = |paint: &Paint, opacity: f32| {
        let color = if let Paint::Color(color) = paint { Some(*color) } else { None };
        Ink::new(color, outer_opacity * f64::from(style.opacity * opacity))
    };
    let stroke = style.stroke.as_ref();
    Looks {
        fill: style.fill.as_ref().and_then(|paint| ink(paint, style.fill_opacity)),
        stroke: stroke.and_then(|stroke| ink(&stroke.paint, stroke.opacity)),
        stroke_width: stroke.map_or(0.0, |stroke| stroke.width),
        dash: stroke.map(|stroke| stroke.dash.to_vec()).unwrap_or_default(),
    }
}
