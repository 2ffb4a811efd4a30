//! The defaults that Vega-Lite infers for a scale.

use super::{DomainDef, FieldType, NamedRange, Nice, Range, ScaleDef, ScaleKind};
use crate::{ChannelKind, ColorSpace, OutputKind, Visual};

/// How a scale is used: all that its defaults depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScaleUse {
    /// The kind of the channel.
    pub channel: ChannelKind,
    /// The type of the field.
    pub field_type: FieldType,
    /// The field is binned.
    pub binned: bool,
    /// The field has a time unit in UTC.
    pub utc: bool,
    /// The mark fills a band, as bars and arcs do, where others stand on a point.
    pub bands: bool,
    /// The mark is a cell of a heat map, which has its own default colors.
    pub heatmap: bool,
    /// Whether the domain reaches to zero when the spec says nothing. Unset, it does for positions and amounts that
    /// are quantitative and not binned.
    pub zero: Option<bool>,
}

impl ScaleUse {
    /// A plain field on a channel.
    pub fn new(channel: ChannelKind, field_type: FieldType) -> Self {
        Self { channel, field_type, binned: false, utc: false, bands: false, heatmap: false, zero: None }
    }

    /// The scale type when the spec gives none.
    pub fn default_kind(&self) -> ScaleKind {
        match (self.channel, self.field_type) {
            (ChannelKind::Category | ChannelKind::Text, _) => ScaleKind::Ordinal,
            (ChannelKind::Color, FieldType::Quantitative) if self.binned => ScaleKind::BinOrdinal,
            (_, FieldType::Quantitative) => ScaleKind::Linear,
            (_, FieldType::Temporal) if self.utc => ScaleKind::Utc,
            (_, FieldType::Temporal) => ScaleKind::Time,
            (ChannelKind::Color, _) => ScaleKind::Ordinal,
            _ if self.bands => ScaleKind::Band,
            _ => ScaleKind::Point,
        }
    }

    /// Whether a scale of this `kind` can serve both the channel and the field.
    pub fn allows(&self, kind: ScaleKind) -> bool {
        let suits_channel = match self.channel {
            ChannelKind::X | ChannelKind::Y => kind.is_continuous() || kind.is_banded(),
            ChannelKind::Numeric => true,
            ChannelKind::Color => !kind.is_banded(),
            ChannelKind::Category => kind == ScaleKind::Ordinal || kind.is_discretizing(),
            ChannelKind::Text => false,
        };
        let suits_field = match self.field_type {
            FieldType::Ordinal | FieldType::Nominal => kind.is_discrete(),
            FieldType::Temporal => kind.is_temporal(),
            FieldType::Quantitative => !kind.is_discrete() && !kind.is_temporal(),
        };
        kind == self.default_kind() || (suits_channel && suits_field)
    }

    /// `zero` when the spec gives none. A domain that the spec lists is left as it is.
    pub fn default_zero(&self, kind: ScaleKind, def: &ScaleDef) -> bool {
        let is_amount = self.channel.is_position() || self.channel == ChannelKind::Numeric;
        let usual = is_amount && !self.binned && self.field_type == FieldType::Quantitative;
        let own_domain = !matches!(def.domain, None | Some(DomainDef::Unaggregated));
        kind.takes_zero() && kind.is_continuous() && !own_domain && self.zero.unwrap_or(usual)
    }

    /// `nice` when the spec gives none.
    pub fn default_nice(&self, kind: ScaleKind, def: &ScaleDef) -> bool {
        let own_ends =
            matches!(def.domain, Some(DomainDef::Values(_))) || def.domain_min.is_some() || def.domain_max.is_some();
        self.channel.is_position() && kind.is_continuous() && !kind.is_temporal() && !self.binned && !own_ends
    }

    /// The colors of a color channel when the spec gives none.
    fn default_colors(&self, kind: ScaleKind, def: &ScaleDef) -> NamedRange {
        match kind {
            ScaleKind::Ordinal if self.field_type == FieldType::Nominal => NamedRange::Category,
            ScaleKind::Ordinal => NamedRange::Ordinal,
            _ if def.domain_mid.is_some() => NamedRange::Diverging,
            _ if self.heatmap => NamedRange::Heatmap,
            _ => NamedRange::Ramp,
        }
    }

    /// The range when the spec gives none, for a channel of this `output` in a view of this `size`.
    pub fn default_range(&self, kind: ScaleKind, def: &ScaleDef, output: OutputKind, size: [f64; 2]) -> Range {
        const DASHES: [&[f64]; 5] = [&[1.0, 0.0], &[4.0, 2.0], &[2.0, 1.0], &[1.0, 1.0], &[1.0, 2.0, 4.0, 2.0]];
        match (self.channel, output) {
            (ChannelKind::X, _) => Range::Interval(0.0, size[0]),
            (ChannelKind::Y, _) if kind.is_discrete() => Range::Interval(0.0, size[1]),
            (ChannelKind::Y, _) => Range::Interval(size[1], 0.0),
            (_, OutputKind::Number) => Range::Interval(0.0, 1.0),
            (_, OutputKind::Color) => Range::Named(self.default_colors(kind, def)),
            (_, OutputKind::Text) => Range::Named(NamedRange::Symbol),
            (_, OutputKind::Dash) => Range::Values(DASHES.map(|dash| Visual::Dash(dash.into())).into()),
            (_, OutputKind::Bool) => Range::Values([false, true].map(Visual::Bool).into()),
        }
    }

    /// `def` with its type, `zero`, `nice` and color interpolation filled in. A type that this use does not
    /// [allow](Self::allows) gives way to the default one.
    pub fn complete(&self, def: &ScaleDef) -> ScaleDef {
        let kind = def.kind.filter(|kind| self.allows(*kind)).unwrap_or_else(|| self.default_kind());
        let blends = self.channel == ChannelKind::Color && self.field_type != FieldType::Nominal;
        ScaleDef {
            kind: Some(kind),
            zero: def.zero.or(Some(self.default_zero(kind, def))),
            nice: def.nice.or(Some(if self.default_nice(kind, def) { Nice::On } else { Nice::Off })),
            interpolate: def.interpolate.or(blends.then(|| ColorSpace::Hcl.into())),
            ..def.clone()
        }
    }
}
