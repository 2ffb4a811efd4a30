//! From where to where a bar, rect, tick, image or arc reaches along one channel.

use callout_base::Result;
use callout_encode::{Scale, ScaleKind};
use callout_scene::{Align, Attr, Baseline};

use super::{
    Canvas,
    position::{Rest, Within},
};
use crate::{
    MarkKind,
    data::column,
    normalize::Def,
    scale::band_padding,
    spec::{BandSize, Channel, Size, fixed},
};

/// Each row's two ends. The first is where it shows its value.
pub struct Span {
    pub to: Vec<f64>,
    pub from: Vec<f64>,
}

impl Canvas<'_> {
    pub fn span(&self, channel: Channel) -> Result<Span> {
        let unit = self.unit;
        let (def, scale) = (unit.def(channel), self.scale(channel));
        let has_end = unit.secondary(channel).is_some() || (channel.is_xy() && unit.has_second_place());
        let is_discrete = def.is_some() && scale.is_some_and(|scale| scale.kind().is_discrete());
        let has_size = unit.channel(Channel::Size).is_some()
            || unit.props.size.is_some()
            || matches!(self.size_property(channel), Some(BandSize::Pixels(_)));
        let is_nested = channel.offset().is_some_and(|offset| unit.channel(offset).is_some());
        let has_bins = |def: &&Def| def.is_field() && (def.bin().is_some() || (def.time_unit().is_some() && !has_end));
        if let Some((def, scale)) = def.filter(has_bins).zip(scale).filter(|_| !has_size && !is_nested && !is_discrete)
        {
            return self.bin_span(def, scale);
        }
        if (is_discrete || self.is_across(channel)) && !has_end {
            return self.sized_span(channel);
        }
        let to = self.position(channel, Rest::High)?;
        let is_open = !has_end && channel.secondary().is_none_or(|end| self.fixed_position(end).is_none());
        match self.size_property(channel).filter(|_| is_open && unit.stack_on(channel).is_none()) {
            Some(BandSize::Pixels(size)) => {
                let size = self.property_or(&Some(size.clone()), 0.0)?;
                self.around(channel, to, &size, 0.5)
            }
            _ => Ok(Span { to, from: self.second_position(channel, Rest::Low)? }),
        }
    }

    /// Whether `channel` gives a bar its thickness, or a tick its length.
    fn is_across(&self, channel: Channel) -> bool {
        match self.unit.kind {
            MarkKind::Bar => self.unit.orient.is_some_and(|orient| orient.dimension() == channel),
            MarkKind::Tick => self.unit.orient.is_some_and(|orient| orient.measure() == channel),
            _ => false,
        }
    }

    fn size_property(&self, channel: Channel) -> Option<&BandSize> {
        match channel {
            Channel::X => self.unit.props.width.as_ref(),
            Channel::Y => self.unit.props.height.as_ref(),
            _ => None,
        }
    }

    /// Ends that lie `size` apart, with `share` of that before the position unless the mark is aligned otherwise.
    pub fn around(&self, channel: Channel, positions: Vec<f64>, size: &Attr<f64>, share: f64) -> Result<Span> {
        let shares = match channel {
            Channel::X => self.property(&self.unit.props.align)?.map(|align| match align {
                Some(Align::Left) => 0.0,
                Some(Align::Center) => 0.5,
                Some(Align::Right) => 1.0,
                None => share,
            }),
            Channel::Y => self.property(&self.unit.props.baseline)?.map(|baseline| match baseline {
                Some(Baseline::Top) => 0.0,
                Some(Baseline::Middle) => 0.5,
                Some(Baseline::Bottom) => 1.0,
                Some(_) if self.unit.kind == MarkKind::Image => 0.0,
                _ => share,
            }),
            _ => Attr::Uniform(share),
        };
        let from: Vec<f64> =
            positions.iter().enumerate().map(|(row, at)| at - shares.get(row) * size.get(row)).collect();
        Ok(Span { to: from.iter().enumerate().map(|(row, from)| from + size.get(row)).collect(), from })
    }

    fn sized_span(&self, channel: Channel) -> Result<Span> {
        let (unit, props) = (self.unit, &self.unit.props);
        let main = self.scale(channel).filter(|_| unit.def(channel).is_some());
        let offset =
            channel.offset().filter(|offset| unit.def(*offset).is_some()).and_then(|offset| self.scale(offset));
        let size = match self.size_property(channel) {
            Some(size) => size.clone(),
            None => self.default_size(channel, main.or(offset)),
        };
        let pixels = match &size {
            BandSize::Pixels(pixels) => Some(pixels.clone()),
            BandSize::Relative(share) => Some(self.band_length(channel, offset.or(main), *share).into()),
        };
        let is_sized = self.is_across(channel) && (unit.channel(Channel::Size).is_some() || props.size.is_some());
        let lengths = match is_sized {
            true => self.encode(Channel::Size, if props.size.is_some() { &props.size } else { &pixels })?,
            false => self.property(&pixels)?,
        };
        let lengths = lengths.map(|length| length.unwrap_or(0.0));
        let is_banded = main.or(offset).is_some_and(|scale| scale.kind() == ScaleKind::Band);
        // What has a length of its own stands about the middle of its band, unless it is aligned with the start.
        let margin = match size {
            BandSize::Relative(share) if is_banded && !is_sized => Some((1.0 - share) / 2.0),
            _ => None,
        };
        let within = match self.is_centered(channel) {
            Some(true) => 0.5,
            Some(false) if is_banded => margin.unwrap_or(0.0),
            _ => margin.unwrap_or(0.5),
        };
        let positions = self.position_within(channel, Rest::Middle, Within::At(within, within))?;
        self.around(channel, positions, &lengths, if margin.is_some() { 0.0 } else { 0.5 })
    }

    /// Whether the mark's own alignment along `channel` is to the middle, if it has one.
    fn is_centered(&self, channel: Channel) -> Option<bool> {
        match (channel, fixed(&self.unit.props.baseline)) {
            (Channel::X, _) => fixed(&self.unit.props.align).map(|align| align == Align::Center),
            (Channel::Y, Some(Baseline::Middle)) => Some(true),
            (Channel::Y, Some(Baseline::Top | Baseline::Bottom)) => Some(false),
            _ => None,
        }
    }

    fn default_size(&self, channel: Channel, scale: Option<&Scale>) -> BandSize {
        let props = &self.unit.props;
        let pixels = |pixels: f64| BandSize::Pixels(pixels.into());
        let of_layers = self.scales.scale_of_plot(self.plot, channel);
        let discrete = props.discrete_band_size.clone().or(props.band_size.map(pixels));
        match (self.unit.def(channel), scale) {
            (Some(def), _) if def.time_unit().is_some() => BandSize::Relative(props.time_unit_band_size.unwrap_or(1.0)),
            (Some(def), Some(scale)) if !scale.kind().is_discrete() && def.binning().is_none() => {
                props.band_size.or(props.continuous_band_size).map_or(BandSize::Relative(1.0), pixels)
            }
            // A mark that leaves the channel to other layers is still as thin as on their scale.
            (None, None) if of_layers.is_some_and(|scale| !scale.kind().is_discrete()) => {
                props.band_size.or(props.continuous_band_size).map_or(BandSize::Relative(1.0), pixels)
            }
            (_, Some(_)) => discrete.unwrap_or(BandSize::Relative(1.0)),
            (_, None) => discrete.unwrap_or(BandSize::Relative(1.0 - band_padding(self.unit.kind, &self.config.scale))),
        }
    }

    /// A share of a band in pixels. A scale with no bands gets a little less than a step.
    fn band_length(&self, channel: Channel, scale: Option<&Scale>, share: f64) -> f64 {
        let declared = self.plot.size_along(channel);
        let is_sized_by_steps =
            matches!(declared.unwrap_or(self.config.view.sizes.discrete(channel)), Size::Step { .. });
        match scale {
            Some(scale) if scale.kind() == ScaleKind::Band => {
                (share * scale.bandwidth()).max(self.unit.props.min_band_size.unwrap_or(0.0))
            }
            Some(scale) if scale.kind() == ScaleKind::Point && is_sized_by_steps => scale.step() - 2.0,
            Some(_) => self.config.view.sizes.discrete_step(channel) - 2.0,
            None => share * if channel == Channel::X { self.size.width } else { self.size.height },
        }
    }

    fn bin_span(&self, def: &Def, scale: &Scale) -> Result<Span> {
        let (unit, props, channel) = (self.unit, &self.unit.props, def.channel);
        let (start, end) = match unit.second_def(channel) {
            Some(end) if def.prebinned().is_some() => (def.column.clone(), end.column.clone()),
            _ if unit.shifted_band(def).is_some() => (def.beside("rect_start"), def.beside("rect_end")),
            _ => (def.column.clone(), def.beside("end")),
        };
        if column(self.table, &end).is_err() {
            let error = callout_base::Diagnostic::spec("binned data needs the ends of its bins").at(&def.spec.path);
            return Err(error.with_help(format!("add {}2, or give the bin a \"step\"", channel.name())));
        }
        let share = match self.size_property(channel) {
            Some(BandSize::Relative(share)) => *share,
            _ => props.time_unit_band_size.filter(|_| def.time_unit().is_some()).unwrap_or(1.0),
        };
        let mut from = scale.positions(&*self.between(&start, &end, (1.0 - share) / 2.0)?);
        let mut to = scale.positions(&*self.between(&start, &end, (1.0 + share) / 2.0)?);
        if channel.is_xy() {
            // Bins are moved by half a pixel, as axes are, so that their gaps fall on the ticks.
            let (spacing, least) = (props.bin_spacing.unwrap_or(0.0), props.min_band_size.unwrap_or(0.0));
            let direction = scale.range_extent().map_or(1.0, |(first, last)| (last - first).signum());
            for (from, to) in from.iter_mut().zip(&mut to) {
                let length = (*to - *from).abs();
                let inset = direction * if length < least { (length - least) / 2.0 } else { spacing / 2.0 };
                (*from, *to) = (*from + 0.5 + inset, *to + 0.5 - inset);
            }
        }
        self.shift(&mut to, self.nudge(channel))?;
        self.shift(&mut from, self.end_nudge(channel))?;
        Ok(Span { to, from })
    }
}
