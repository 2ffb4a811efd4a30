//! Room for what annotations draw past the chart. A free image grows, and in one of a fixed size the plots give way.

use callout_base::{Document, Result};
use callout_data::Env;
use callout_layout::{Chart, Options};
use callout_scene::Fonts;
use kurbo::{Insets, Rect};
use serde_json::{Value, json};

use crate::{
    Annotations,
    board::Board,
    grammar::Position,
    instance::Instance,
    look::Theme,
    plan::{Plan, Plans},
    schedule, series,
    stage::Stage,
    target::SpotKind,
};

/// The greatest share of a fixed width or height that one margin may take.
const LARGEST_SHARE: f64 = 0.3;

/// Lays out a chart. If its image has a fixed size, that has margins for the shapes that annotations draw around their
/// targets, and for the names of direct legends. Text needs none, since it can move in.
pub fn lay_out(document: &Document, env: &Env, fonts: &Fonts, options: &Options) -> Result<Chart> {
    let chart = callout_layout::chart(document, env, fonts, options)?;
    let root = &document.root;
    let keeps_size = root["config"]["annotation"]["overflow"] == "fit";
    let fixed = [chart.fixed_width || keeps_size, chart.fixed_height || keeps_size];
    let autosize = root.get("autosize").unwrap_or(&root["config"]["autosize"]);
    // With "none", the author has set the plot's place by hand.
    if fixed == [false; 2] || autosize == "none" || autosize["type"] == "none" {
        return Ok(chart);
    }
    let margin = wanted(document, &chart, fonts, fixed)?;
    if margin == Insets::ZERO {
        return Ok(chart);
    }
    let roomy = document.with_root(with_margin(root, &chart, margin, fixed));
    drop(chart);
    callout_layout::chart(&roomy, env, fonts, options)
}

/// The spec with more padding, and with the size that its image has now.
fn with_margin(root: &Value, chart: &Chart, margin: Insets, fixed: [bool; 2]) -> Value {
    let (mut root, own) = (root.clone(), chart.padding);
    let [width, height] =
        [(chart.scene.width, fixed[0]), (chart.scene.height, fixed[1])].map(|(size, is)| is.then_some(size));
    root["autosize"] = json!({"width": width, "height": height});
    root["padding"] = json!({"left": own.x0 + margin.x0, "top": own.y0 + margin.y0, "right": own.x1 + margin.x1, "bottom": own.y1 + margin.y1});
    root
}

fn wanted(document: &Document, chart: &Chart, fonts: &Fonts, [fixed_width, fixed_height]: [bool; 2]) -> Result<Insets> {
    let job = chart.env.job().scratch();
    let annotations = Annotations::parse(document, &job)?;
    if annotations.is_empty() && !chart.legends.iter().any(|legend| legend.direct) {
        return Ok(Insets::ZERO);
    }
    let (stage, theme) = (Stage::new(chart, fonts, &job), Theme::new(chart, &annotations.config));
    let mut board = Board::new(&stage, &theme, false, false);
    let instances = schedule::shapes(&mut board, &Plans::new(&annotations)?, has_shapes_on_targets)?;
    // What is given in pixels stays where it is when the plot shrinks.
    let follows_plot = |instance: &&Instance| instance.spots.iter().all(|spot| spot.kind != SpotKind::Pixel);
    let drawn = instances.iter().flatten().filter(follows_plot).flat_map(|instance| &instance.drawn);
    let shapes = drawn.flat_map(|drawn| &drawn.nodes).filter_map(|node| node.bounds(fonts));

    let image = stage.image();
    let reach = image.inflate(LARGEST_SHARE * image.width(), LARGEST_SHARE * image.height());
    let is_in_reach = |ink: &Rect| {
        (!fixed_width || (ink.x0 >= reach.x0 && ink.x1 <= reach.x1))
            && (!fixed_height || (ink.y0 >= reach.y0 && ink.y1 <= reach.y1))
    };
    let ink = shapes.chain(series::room_wanted(&board)).filter(is_in_reach).fold(image, |all, ink| all.union(ink));
    let Insets { x0, y0, x1, y1 } = growth(image, ink, chart.padding);
    let [across, down] = [fixed_width, fixed_height].map(f64::from);
    Ok(Insets::new(x0 * across, y0 * down, x1 * across, y1 * down))
}

fn has_shapes_on_targets(plan: &Plan) -> bool {
    let positions = plan.spec.enclosure.on().map(|it| &it.position).chain(plan.spec.glyph.on().map(|it| &it.position));
    let mut positions = positions.peekable();
    (positions.peek().is_some() || plan.spec.indicator.on().next().is_some())
        && !positions.any(|position| matches!(position, Some(Position::Fixed(_))))
}

/// How many whole pixels the image needs on each side to hold `ink` with the chart's own margin.
pub fn growth(image: Rect, ink: Rect, padding: Insets) -> Insets {
    let side = |past: f64, padding: f64| if past > 0.0 { (past + padding).ceil() } else { 0.0 };
    Insets::new(
        side(image.x0 - ink.x0, padding.x0),
        side(image.y0 - ink.y0, padding.y0),
        side(ink.x1 - image.x1, padding.x1),
        side(ink.y1 - image.y1, padding.y1),
    )
}
