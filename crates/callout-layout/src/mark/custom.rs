//! Runs a library user's mark.

use callout_base::{Color, Diagnostic, Result};
use callout_scene::{Group, Node, Role};

use super::{Canvas, Drawn};
use crate::{
    CustomItem, Item, MarkContext,
    chart::{Geometry, main_color},
};

pub fn draw(canvas: &Canvas) -> Result<Drawn> {
    let drawn = canvas.unit.custom.as_ref().map_or(Ok(Vec::new()), |mark| mark.draw(&MarkContext(canvas)))?;
    let (mut nodes, mut items, mut leaves) = (Vec::new(), Vec::new(), 0);
    for CustomItem { row, nodes: own } in drawn {
        if row >= canvas.table.len() {
            return Err(Diagnostic::spec(format!(
                "the {} mark drew row {row} of {}",
                canvas.unit.name(),
                canvas.table.len()
            )));
        }
        let group = Group::new(Role::None, own);
        let Some(bounds) = group.bounds(canvas.fonts) else { continue };
        let (leaf, mut color) = (leaves, Color::TRANSPARENT);
        group.walk(|visit| {
            leaves += usize::from(!matches!(visit.node, Node::Group(_)));
            let style = match visit.node {
                Node::Shape(shape) => &shape.style,
                Node::Text(text) => &text.style,
                _ => return,
            };
            if color.a == 0 {
                color = main_color(style);
            }
        });
        items.push(Item { row, anchor: bounds.center(), bounds, color, leaf, index: 0 });
        nodes.push(group.into());
    }
    Ok(Drawn { nodes, geometry: Geometry::Listed(items) })
}
