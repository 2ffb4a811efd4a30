//! Where each row stands along x, y, theta or radius.

use std::f64::consts::TAU;

use callout_base::Result;
use callout_encode::{ChannelKind, Scale};
use callout_scene::Attr;

use super::{Canvas, encode::zero_or_end};
use crate::{
    MarkKind,
    data::column,
    normalize::Def,
    spec::{Channel, Coordinate, Varying},
};

/// Where a mark rests along a channel that it does not encode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rest {
    Middle,
    /// At zero, or else at the scale's or the plot's start.
    Low,
    /// At zero, or else at its end.
    High,
}

/// Which point of its band, bin or time unit a row stands on.
#[derive(Clone, Copy)]
pub enum Within {
    /// The one that `bandPosition` gives.
    Default,
    /// This share of the way through; the second is for the band of an offset scale.
    At(f64, f64),
}

impl Canvas<'_> {
    /// The position of a point, or of a range's first end.
    pub fn position(&self, channel: Channel, rest: Rest) -> Result<Vec<f64>> {
        self.position_within(channel, rest, Within::Default)
    }

    pub fn position_within(&self, channel: Channel, rest: Rest, within: Within) -> Result<Vec<f64>> {
        let offset = channel.primary().offset().filter(|offset| self.unit.channel(*offset).is_some());
        let (share, offset_share) = match within {
            Within::At(share, offset_share) => (Some(share), offset_share),
            Within::Default => (None, 0.5),
        };
        let is_nested = offset.is_some_and(|offset| self.unit.def(offset).is_some());
        let share = if is_nested { Some(0.0) } else { share };
        let mut positions = self.plain_position(channel, rest, share)?;
        if let Some(offset) = offset {
            let shifts = self.plain_position(offset, Rest::Low, Some(offset_share))?;
            positions.iter_mut().zip(shifts).for_each(|(position, shift)| *position += shift);
        }
        if !is_nested {
            self.shift(&mut positions, self.nudge(channel))?;
        }
        Ok(positions)
    }

    /// The position of a range's second end.
    pub fn second_position(&self, channel: Channel, rest: Rest) -> Result<Vec<f64>> {
        let second = channel.secondary().unwrap_or(channel);
        match (self.unit.stack_on(channel).and(self.unit.def(channel)), self.scale(channel)) {
            (Some(def), Some(scale)) => {
                let mut positions = scale.positions(&*column(self.table, &def.beside("start"))?);
                self.shift(&mut positions, self.end_nudge(channel))?;
                Ok(positions)
            }
            _ => self.position(second, rest),
        }
    }

    /// The mark's own shift along `channel`.
    pub fn nudge(&self, channel: Channel) -> &Option<Varying<f64>> {
        let props = &self.unit.props;
        match channel {
            Channel::X => &props.x_offset,
            Channel::Y => &props.y_offset,
            Channel::Theta => &props.theta_offset,
            Channel::Radius => &props.radius_offset,
            Channel::X2 => &props.x2_offset,
            Channel::Y2 => &props.y2_offset,
            Channel::Theta2 => &props.theta2_offset,
            Channel::Radius2 => &props.radius2_offset,
            _ => &None,
        }
    }

    /// The shift of the other end of a stacked piece or a bin on `channel`, which moves as a whole.
    pub fn end_nudge(&self, channel: Channel) -> &Option<Varying<f64>> {
        let own = channel.secondary().map(|second| self.nudge(second));
        own.filter(|own| own.is_some()).unwrap_or(self.nudge(channel))
    }

    pub fn shift(&self, positions: &mut [f64], by: &Option<Varying<f64>>) -> Result<()> {
        if by.is_some() {
            let by = self.property_or(by, 0.0)?;
            positions.iter_mut().enumerate().for_each(|(row, position)| *position += by.get(row));
        }
        Ok(())
    }

    pub fn fixed_position(&self, channel: Channel) -> &Option<Varying<Coordinate>> {
        let props = &self.unit.props;
        match channel {
            Channel::X => &props.x,
            Channel::Y => &props.y,
            Channel::X2 => &props.x2,
            Channel::Y2 => &props.y2,
            Channel::Theta => &props.theta,
            Channel::Theta2 => &props.theta2,
            Channel::Radius => &props.radius,
            Channel::Radius2 => &props.radius2,
            _ => &None,
        }
    }

    fn plain_position(&self, channel: Channel, rest: Rest, share: Option<f64>) -> Result<Vec<f64>> {
        if let Some(positions) = self.position_on_map(channel)? {
            return Ok(positions);
        }
        let encoding = self.unit.channel(channel);
        if let Some(def) =
            encoding.filter(|encoding| encoding.cases.is_empty()).and_then(|encoding| encoding.def.as_ref())
        {
            return self.scaled_position(def, share);
        }
        let default = || {
            let resting = Coordinate::At(if channel.is_offset() { 0.0 } else { self.resting(channel.primary(), rest) });
            Ok(self.property_or(self.fixed_position(channel), resting)?.map(Some))
        };
        let data = |def: &Def| {
            Ok(Attr::Each(self.scaled_position(def, share)?.into_iter().map(|at| Some(Coordinate::At(at))).collect()))
        };
        let positions = self.choose(encoding, default, data)?.map(|coordinate| match coordinate {
            Some(Coordinate::At(position)) => position,
            Some(Coordinate::Width) => self.size.width,
            Some(Coordinate::Height) => self.size.height,
            None => f64::NAN,
        });
        Ok((0..self.table.len()).map(|row| *positions.get(row)).collect())
    }

    fn scaled_position(&self, def: &Def, share: Option<f64>) -> Result<Vec<f64>> {
        let Some(scale) = self.scale(def.channel) else {
            return Ok(column(self.table, &def.column)?.numbers().into_owned());
        };
        let given = share.or(def.spec.band_position);
        if scale.kind().is_discrete() {
            let into_band = scale.bandwidth() * given.unwrap_or(0.5);
            return Ok(scale.positions_as(&*self.inputs(def, scale)?, |start| start + into_band));
        }
        let bin_end = self.unit.second_def(def.channel).filter(|_| def.prebinned().is_some());
        let has_span = def.binning().is_some() || (def.time_unit().is_some() && def.is_field());
        let is_stacked = self.unit.stack_on(def.channel).is_some();
        let inputs = match (given, bin_end) {
            _ if is_stacked && share.is_none() => {
                // Text stands in the middle of a slice, and anything else at the end of its piece.
                let usual = if self.unit.kind == MarkKind::Text && def.channel.is_polar() { 0.5 } else { 1.0 };
                self.between(&def.beside("start"), &def.beside("end"), given.unwrap_or(usual))?
            }
            (_, Some(end)) => self.between(&def.column, &end.column, given.unwrap_or(0.5))?,
            (Some(share), _) if has_span => self.between(&def.column, &def.beside("end"), share)?,
            _ => self.inputs(def, scale)?,
        };
        let mut positions = scale.positions(&inputs);
        if let Some(invalid) = self.shown_invalid(def, scale)?.filter(|_| !is_stacked) {
            let shown = match self.config.scale.invalid_output(def.channel.primary()) {
                Some(Some(value)) => value.to_number(),
                _ => scale.position(&zero_or_end(scale, false)),
            };
            positions
                .iter_mut()
                .zip(invalid)
                .filter(|(_, invalid)| *invalid)
                .for_each(|(position, _)| *position = shown);
        }
        Ok(positions)
    }

    fn resting(&self, channel: Channel, rest: Rest) -> f64 {
        let (low, high) = match (channel, channel.kind()) {
            (Channel::Theta, _) => (0.0, TAU),
            (Channel::Radius, _) => (0.0, self.size.min_side() / 2.0),
            (_, ChannelKind::Y) => (self.size.height, 0.0),
            _ => (0.0, self.size.width),
        };
        let scale = self.scale(channel).filter(|_| self.unit.def(channel).is_some());
        let on_scale = |scale: &Scale| scale.position(&zero_or_end(scale, rest == Rest::High));
        match rest {
            Rest::Middle => (low + high) / 2.0,
            Rest::Low => scale.map_or(low, on_scale),
            Rest::High => scale.map_or(high, on_scale),
        }
    }
}
