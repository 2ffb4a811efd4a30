//! Room for what annotations draw past the chart. A free image grows, and in one of a fixed size the plots give way.

use callout_layout::Room;
use kurbo::{Insets, Rect};

use super::outcome::Outcome;
use crate::{
    report::EffectKind,
    select::SpotKind,
    shapes::{Board, Instance, LARGEST_SHARE, overhang},
};

/// The room that the chart must leave, if that is more than it has. `fixed` says whether the image must keep its
/// width, and its height.
pub fn needed(board: &Board, outcome: &Outcome, fixed: [bool; 2]) -> Option<Room> {
    let chart = board.stage.chart;
    let mut room = board.wanted_room();
    if !board.may_ask {
        return None;
    }
    // Margins move everything, so padding is measured only once they are settled.
    if room == chart.room && fixed != [false; 2] && room.padding == Insets::ZERO {
        room.padding = padding_for_shapes(board, outcome, fixed);
    }
    if room == chart.room {
        return None;
    }
    room.width = fixed[0].then_some(chart.scene.width);
    room.height = fixed[1].then_some(chart.scene.height);
    Some(room)
}

/// The padding that keeps the shapes on targets within a fixed image. Text needs none, since it can move in.
fn padding_for_shapes(board: &Board, outcome: &Outcome, [fixed_width, fixed_height]: [bool; 2]) -> Insets {
    let stage = board.stage;
    // What is given in pixels, or drawn around a text, stays where it is when the plot shrinks.
    let follows_plot = |instance: &&Instance| {
        instance.group.spots.iter().all(|spot| !matches!(spot.kind, SpotKind::Pixel | SpotKind::Annotation))
    };
    let drawn = outcome.instances.iter().flatten().filter(follows_plot).flat_map(|instance| &instance.drawn);
    let shapes =
        drawn.filter(|drawn| matches!(drawn.kind, EffectKind::Enclosure | EffectKind::Glyph | EffectKind::Indicator));
    let boxes = shapes.flat_map(|drawn| &drawn.nodes).filter_map(|node| node.bounds(stage.fonts));

    let image = stage.image();
    let reach = image.inflate(LARGEST_SHARE * image.width(), LARGEST_SHARE * image.height());
    let is_in_reach = |ink: &Rect| {
        (!fixed_width || (ink.x0 >= reach.x0 && ink.x1 <= reach.x1))
            && (!fixed_height || (ink.y0 >= reach.y0 && ink.y1 <= reach.y1))
    };
    let ink = boxes.filter(is_in_reach).fold(image, |all, ink| all.union(ink));
    let Insets { x0, y0, x1, y1 } = growth(image, ink, stage.chart.padding);
    let [across, down] = [fixed_width, fixed_height].map(f64::from);
    Insets::new(x0 * across, y0 * down, x1 * across, y1 * down)
}

/// How many whole pixels the image needs on each side to hold `ink` with the chart's own margin.
pub fn growth(image: Rect, ink: Rect, padding: Insets) -> Insets {
    let past = overhang(ink, image);
    let side = |past: f64, padding: f64| if past > 0.0 { (past + padding).ceil() } else { 0.0 };
    Insets::new(
        side(past.x0, padding.x0),
        side(past.y0, padding.y0),
        side(past.x1, padding.x1),
        side(past.y1, padding.y1),
    )
}
