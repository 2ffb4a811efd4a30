//! How large each plot is.

use callout_encode::{RangeDef, ScaleKind};

use super::{Plan, Planned};
use crate::{
    MarkKind,
    data::{Model, Plot},
    spec::{Channel, Config, Size},
};

/// How much plots are stretched from their natural width and height, to fit an image of a given size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sizing(pub [Option<f64>; 2]);

impl Sizing {
    pub fn along(self, channel: Channel) -> Option<f64> {
        self.0[usize::from(channel == Channel::Y)]
    }
}

/// `least` is the size that the plot's labels ask for.
pub fn of_plot(
    plot: &Plot,
    least: Option<&callout_scene::Size>,
    model: &Model,
    plan: &Plan,
    sizing: Sizing,
    config: &Config,
) -> callout_scene::Size {
    let [width, height] = [Channel::X, Channel::Y].map(|channel| {
        let least = least.filter(|_| is_unsized(plot, channel, plan));
        let least = least.map_or(0.0, |least| if channel == Channel::X { least.width } else { least.height });
        let natural = natural_length(plot, channel, model, plan, config).max(least);
        // Whole pixels keep the plot's outline crisp.
        sizing.along(channel).map_or(natural, |stretch| (natural * stretch + 1e-6).floor())
    });
    callout_scene::Size::new(width, height)
}

/// Whether a plot's length along `channel` is only a default step: for each category, or once in a strip.
pub fn is_unsized(plot: &Plot, channel: Channel, plan: &Plan) -> bool {
    let own = plot.size_along(channel);
    let is_map = plot.units.clone().any(|unit| plan.maps.index(unit).is_some());
    own.is_none() && !is_map && plan.of_plot(plot, channel).is_none_or(|index| plan.scales[index].kind.is_discrete())
}

/// The size that the spec or the config gives, before any step is multiplied out.
pub fn declared(plot: &Plot, channel: Channel, model: &Model, plan: &Plan, config: &Config) -> Size {
    let sizes = &config.view.sizes;
    let continuous = Size::Pixels(sizes.continuous(channel));
    let is_discrete = plan.of_plot(plot, channel).map(|index| plan.scales[index].kind.is_discrete());
    let has_own_extent = model.units[plot.units.clone()]
        .iter()
        .any(|data| matches!(data.unit.kind, MarkKind::Arc | MarkKind::Custom) || data.unit.projection.is_some());
    match (plot.size_along(channel), is_discrete) {
        (Some(Size::Container), _) | (None | Some(Size::Step { .. }), Some(false)) => continuous,
        (Some(size), _) => size,
        (None, None) if has_own_extent => continuous,
        (None, _) => sizes.discrete(channel),
    }
}

/// Whether a plot's length along `channel` follows from its number of categories.
pub fn uses_step(plot: &Plot, channel: Channel, model: &Model, plan: &Plan, config: &Config) -> bool {
    matches!(declared(plot, channel, model, plan, config), Size::Step { .. }) && plan.of_plot(plot, channel).is_some()
}

fn natural_length(plot: &Plot, channel: Channel, model: &Model, plan: &Plan, config: &Config) -> f64 {
    let (step, for_position) = match declared(plot, channel, model, plan, config) {
        Size::Step { step, for_position } => (step, for_position),
        Size::Pixels(length) => return length,
        Size::Container => return config.view.sizes.continuous(channel),
    };
    let Some(scale) = plan.of_plot(plot, channel).map(|index| &plan.scales[index]) else { return step };
    if scale.def.range.as_ref().is_some_and(|range| matches!(range, RangeDef::Values(_))) {
        return config.view.sizes.discrete_step(channel);
    }
    let offset = channel.offset().and_then(|offset| plan.of_plot(plot, offset)).map(|index| &plan.scales[index]);
    let step = match offset.filter(|offset| offset.kind.is_discrete() && !for_position) {
        Some(offset) => {
            let steps = if offset.kind == ScaleKind::Band { steps(offset) } else { count(offset) as f64 };
            step * steps / (1.0 - scale.def.band_paddings(scale.kind).0).max(f64::EPSILON)
        }
        None => step,
    };
    step * steps(scale)
}

fn count(scale: &Planned) -> usize {
    scale.def.category_count(&scale.domain)
}

fn steps(scale: &Planned) -> f64 {
    scale.def.band_steps(scale.kind, count(scale))
}
