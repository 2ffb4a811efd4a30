//! The scale properties that follow from the mark and the config.

use callout_encode::{BinsDef, DomainDef, Nice, ScaleDef, ScaleKind, ScaleUse};

use super::Member;
use crate::{
    MarkKind,
    normalize::{Def, Unit},
    spec::{BandSize, Channel, Config},
};

pub fn usage(unit: &Unit, def: &Def, config: &Config) -> ScaleUse {
    let channel = def.channel;
    let mut usage = ScaleUse::new(channel.kind(), def.field_type);
    usage.binned = def.binning().is_some() || (def.bin().is_some() && channel.is_position());
    usage.utc = def.time_unit().is_some_and(|unit| unit.utc);
    usage.heatmap = matches!(unit.kind, MarkKind::Rect | MarkKind::Geoshape);
    let size = if channel == Channel::X { &unit.props.width } else { &unit.props.height };
    let has_tick_bands = def.axis().is_some_and(|axis| axis.tick_band.is_some());
    usage.bands = match channel {
        Channel::Theta | Channel::Radius => unit.kind == MarkKind::Arc,
        _ if !channel.is_position() => false,
        _ if unit.custom.as_ref().is_some_and(|mark| mark.fills_bands()) => true,
        _ if unit.kind.fills_band() || unit.kind == MarkKind::Rule => true,
        _ => unit.has_nested_offset(channel) || has_tick_bands || matches!(size, Some(BandSize::Relative(_))),
    };
    let grows = matches!(unit.kind, MarkKind::Bar | MarkKind::Area);
    let is_dimension =
        (grows || unit.kind.is_path()) && unit.orient.is_some_and(|orient| orient.dimension() == channel);
    usage.zero = match channel {
        Channel::Size => Some(true),
        Channel::Custom(..) => None,
        _ if !(channel.is_xy() || channel.is_polar()) || usage.binned || is_dimension => Some(false),
        _ if grows && unit.secondary(channel).is_none() => Some(true),
        _ => config.scale.zero,
    };
    usage
}

pub fn kind(unit: &Unit, def: &Def, config: &Config) -> ScaleKind {
    let usage = usage(unit, def, config);
    def.scale().and_then(|scale| scale.kind).filter(|kind| usage.allows(*kind)).unwrap_or_else(|| usage.default_kind())
}

/// Whether a row with no number for `def` is invalid.
pub fn needs_number(unit: &Unit, def: &Def, config: &Config) -> bool {
    let takes_numbers = |kind: ScaleKind| !kind.is_discrete() && kind != ScaleKind::BinOrdinal;
    def.has_scale() && takes_numbers(kind(unit, def, config)) && config.scale.invalid_output(def.channel).is_none()
}

/// What any member's spec says wins. After that, the first member with a default for a property decides it.
pub fn complete(members: &[Member], kind: ScaleKind, config: &Config) -> ScaleDef {
    let given = members.iter().filter_map(|member| member.def.scale()).fold(ScaleDef::default(), ScaleDef::or);
    let inferred = members.iter().map(|member| infer(member, kind, &given, config)).collect::<Vec<_>>();
    let mut def = inferred.iter().fold(given, ScaleDef::or);
    def.kind = Some(kind);
    def.path = def.path.or_else(|| members.first().map(|member| member.def.spec.path.clone()));
    def
}

fn infer(Member { data, def }: &Member, kind: ScaleKind, given: &ScaleDef, config: &Config) -> ScaleDef {
    let (unit, channel) = (data.unit, def.channel);
    let usage = usage(unit, def, config);
    let own = def.scale().cloned().unwrap_or_default();
    let bins = match (data.bins(channel), def.prebinned().and_then(|bin| bin.step)) {
        (Some(bins), _) => Some(BinsDef::Steps { start: Some(bins.start), stop: Some(bins.stop), step: bins.step }),
        (None, step) => step.map(|step| BinsDef::Steps { start: None, stop: None, step }),
    };
    let is_descending = def.spec.is_descending() && kind.is_continuous();
    let is_mirrored = channel == Channel::X && config.scale.x_reverse == Some(true);
    let is_nice = channel.is_xy() && def.bin().is_none() && {
        let mut unbinned = usage;
        unbinned.binned = false;
        unbinned.default_nice(kind, &own)
    };
    let is_unaggregated = config.scale.use_unaggregated_domain == Some(true) && def.is_aggregated();
    ScaleDef {
        domain: is_unaggregated.then_some(DomainDef::Unaggregated),
        zero: Some(usage.default_zero(kind, &own)),
        nice: is_nice.then_some(Nice::On),
        interpolate: usage.complete(&own).interpolate,
        reverse: (is_descending != is_mirrored).then_some(true),
        clamp: config.scale.clamp,
        round: config.scale.round,
        bins: bins.filter(|_| !kind.is_discrete()),
        ..paddings(unit, def, kind, given, config)
    }
}

fn paddings(unit: &Unit, def: &Def, kind: ScaleKind, given: &ScaleDef, config: &Config) -> ScaleDef {
    let (channel, config, none) = (def.channel, &config.scale, ScaleDef::default());
    let (inner, outer) = match kind {
        _ if given.padding.is_some() => return none,
        _ if kind.is_continuous() => {
            let is_thin_bar = unit.kind == MarkKind::Bar && def.bin().is_none() && def.time_unit().is_none();
            let is_dimension = unit.orient.is_some_and(|orient| orient.dimension() == channel);
            let for_bars = unit.props.continuous_band_size.filter(|_| is_thin_bar && is_dimension);
            return ScaleDef { padding: config.continuous_padding.or(for_bars).filter(|_| channel.is_xy()), ..none };
        }
        ScaleKind::Point if channel.is_xy() => (None, config.point_padding.or(Some(0.5))),
        ScaleKind::Point if channel.is_offset() => (None, Some(0.5)),
        ScaleKind::Band if channel.is_offset() => (config.offset_padding_inner, config.offset_padding_outer),
        ScaleKind::Band if unit.has_nested_offset(channel) => {
            (config.nested_padding_inner.or(Some(0.2)), config.nested_padding_outer.or(Some(0.2)))
        }
        ScaleKind::Band if channel.is_xy() => {
            let inner = given.padding_inner.unwrap_or(band_padding(unit.kind, config));
            (Some(inner), config.band_padding_outer.or(Some(inner / 2.0)))
        }
        _ => return none,
    };
    ScaleDef { padding_inner: inner, padding_outer: outer, ..none }
}

/// The share of each step that a mark of this kind leaves empty.
pub fn band_padding(kind: MarkKind, config: &crate::spec::ScaleConfig) -> f64 {
    config.band_padding_inner.unwrap_or(match kind {
        MarkKind::Bar => config.bar_padding_inner.unwrap_or(0.1),
        MarkKind::Tick => config.tick_padding_inner.unwrap_or(0.25),
        _ => config.rect_padding_inner.unwrap_or(0.0),
    })
}
