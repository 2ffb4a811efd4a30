//! Each channel's default range.

use std::f64::consts::TAU;

use callout_base::Result;
use callout_data::Value;
use callout_encode::{Domain, OutputKind, Range, Scale, ScaleKind};

use super::{Member, Planned, Scales, Sizing, defaults, members, size};
use crate::{
    MarkKind,
    data::Model,
    spec::{Channel, Config, Size},
};

/// The share of a step that the largest symbol fills.
const SYMBOL_SHARE: f64 = 0.95;

pub fn build(
    planned: &Planned,
    domain: &Domain,
    model: &Model,
    scales: &Scales,
    sizing: Sizing,
    config: &Config,
) -> Result<Scale> {
    let Planned { channel, kind, def, .. } = planned;
    let data = &model.units[planned.units[0]];
    let plot = scales.sizes[data.plot];
    let context = Context { planned, model, scales, sizing, config };
    let declared = data.unit.declaration(*channel);
    let output = declared.map_or(OutputKind::Number, |declared| declared.output);
    let range = match (&planned.field_range, members(model, &planned.units, *channel).next()) {
        (Some(values), _) => Range::Values(values.clone()),
        (None, Some(first)) => context.default_range(&first, output),
        (None, None) => Range::Interval(0.0, 1.0),
    };
    let builder = Scale::builder(*kind, def).range(range).size(plot.width, plot.height).named_ranges(&config.ranges);
    builder.output(output).build(domain, &data.env)
}

struct Context<'a> {
    planned: &'a Planned,
    model: &'a Model<'a>,
    scales: &'a Scales<'a>,
    sizing: Sizing,
    config: &'a Config,
}

impl Context<'_> {
    fn default_range(&self, first: &Member, output: OutputKind) -> Range {
        let (channel, kind, limits) = (self.planned.channel, self.planned.kind, &self.config.scale);
        let plot = self.scales.sizes[first.data.plot];
        let (low, high) = match channel {
            Channel::XOffset => return self.offset_range(first, Channel::X, plot.width),
            Channel::YOffset => return self.offset_range(first, Channel::Y, plot.height),
            Channel::Theta => (0.0, TAU),
            Channel::Radius => (0.0, plot.min_side() / 2.0),
            Channel::Angle => (0.0, 360.0),
            Channel::Size => self.size_range(first),
            Channel::StrokeWidth => (limits.min_stroke_width.unwrap_or(1.0), limits.max_stroke_width.unwrap_or(4.0)),
            Channel::Opacity | Channel::FillOpacity | Channel::StrokeOpacity => {
                (limits.min_opacity.unwrap_or(0.3), limits.max_opacity.unwrap_or(0.8))
            }
            _ => {
                let usage = defaults::usage(first.data.unit, first.def, self.config);
                return usage.default_range(kind, &self.planned.def, output, [plot.width, plot.height]);
            }
        };
        let classes = match kind {
            // Vega-Lite fills in the steps between the two ends only for sizes.
            ScaleKind::Quantile | ScaleKind::Quantize | ScaleKind::Threshold if channel != Channel::Size => Some(2),
            ScaleKind::Quantile => limits.quantile_count,
            ScaleKind::Quantize => limits.quantize_count,
            _ => None,
        };
        match classes.filter(|count| (2..=1000).contains(count)) {
            Some(count) => {
                Range::Values((0..count).map(|i| (low + (high - low) * i as f64 / (count - 1) as f64).into()).collect())
            }
            None => Range::Interval(low, high),
        }
    }

    fn declared_size(&self, first: &Member, channel: Channel) -> Size {
        size::declared(&self.model.plots[first.data.plot], channel, self.model, self.scales.plan, self.config)
    }

    /// An offset spreads over its position's band or time unit, or over the plot if there is no position.
    fn offset_range(&self, first: &Member, main: Channel, length: f64) -> Range {
        let Some(scale) = self.scales.scale(self.planned.units[0], main) else {
            return Range::Interval(-length / 2.0, length / 2.0);
        };
        let def = first.data.unit.def(main);
        if let Some((def, unit)) =
            def.and_then(|def| Some((def, def.time_unit()?))).filter(|_| scale.kind().is_temporal())
        {
            let span = scale.position(&Value::Date(unit_duration(unit))) - scale.position(&Value::Date(0.0));
            let shift = first.data.unit.band_position(def).unwrap_or(0.5) - 0.5;
            let margin = self.config.scale.nested_padding_inner.unwrap_or(0.2) / 2.0;
            return Range::Interval((shift + margin) * span, (shift + 1.0 - margin) * span);
        }
        match self.declared_size(first, main) {
            Size::Step { step, for_position: false }
                if self.planned.kind.is_banded() && self.sizing.along(main).is_none() && !self.scales.has_grown =>
            {
                Range::Step(step)
            }
            _ => Range::Interval(0.0, scale.bandwidth()),
        }
    }

    fn size_range(&self, first: &Member) -> (f64, f64) {
        let limits = &self.config.scale;
        let step = |channel, length: f64| match (self.declared_size(first, channel), first.data.bins(channel)) {
            (_, Some(bins)) => length / ((bins.stop - bins.start) / bins.step),
            (Size::Step { step, .. }, _) => step * self.sizing.along(channel).unwrap_or(1.0),
            _ => self.config.view.sizes.discrete_step(channel),
        };
        let plot = self.scales.sizes[first.data.plot];
        let step = step(Channel::X, plot.width).min(step(Channel::Y, plot.height));
        match first.data.unit.kind {
            MarkKind::Bar | MarkKind::Tick => {
                (limits.min_band_size.unwrap_or(2.0), limits.max_band_size.unwrap_or(step - 1.0))
            }
            MarkKind::Line | MarkKind::Trail | MarkKind::Rule => {
                (limits.min_stroke_width.unwrap_or(1.0), limits.max_stroke_width.unwrap_or(4.0))
            }
            MarkKind::Text => (limits.min_font_size.unwrap_or(8.0), limits.max_font_size.unwrap_or(40.0)),
            _ => (limits.min_size.unwrap_or(4.0), limits.max_size.unwrap_or((SYMBOL_SHARE * step).powi(2))),
        }
    }
}

/// The length of one time unit in milliseconds, as Vega-Lite takes it: from the start of 2001.
pub fn unit_duration(unit: callout_data::TimeUnit) -> f64 {
    const START_OF_2001: f64 = 978_307_200_000.0;
    unit.offset(START_OF_2001, 1, &callout_data::Zone::UTC) - START_OF_2001
}
