//! From the data's values and a definition to a scale's final domain.

use callout_base::{Diagnostic, Limit, Result};
use callout_data::{Column, Env, Value, parse_date, round};
use rustc_hash::FxHashSet;

use super::{BinsDef, DomainDef, Nice, ScaleDef, ScaleKind, transform::Transform};
use crate::ticks;

/// What the data gives a scale's domain.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Domain {
    /// There are no valid values.
    #[default]
    Empty,
    /// The least and the greatest value, for a continuous or quantize scale.
    Extent(f64, f64),
    /// The categories in order, for a discrete scale. Repeats are dropped.
    Categories(Vec<Value>),
    /// Every value, for a quantile scale.
    Sample(Vec<f64>),
}

impl Domain {
    /// What a scale of this `kind` needs from `column`. Categories come in the order in which they first occur.
    pub fn of(kind: ScaleKind, column: &Column) -> Self {
        match kind {
            ScaleKind::Quantile => Self::Sample(column.numbers().into_owned()),
            kind if kind.is_discrete() => Self::Categories(column.distinct().values),
            _ => column.extent().map_or(Self::Empty, |(min, max)| Self::Extent(min, max)),
        }
    }

    /// The domain that holds both this one and `other`.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Empty, only) | (only, Self::Empty) => only,
            (Self::Categories(first), second) => Self::Categories(unique(first.into_iter().chain(second.values()))),
            (Self::Sample(mut first), Self::Sample(second)) => {
                first.extend(second);
                Self::Sample(first)
            }
            (first, second) => {
                let numbers = first.values().into_iter().chain(second.values()).map(|value| value.number_or_nan());
                let [min, max] = extent(numbers);
                if min.is_nan() { Self::Empty } else { Self::Extent(min, max) }
            }
        }
    }

    fn values(&self) -> Vec<Value> {
        match self {
            Self::Empty => Vec::new(),
            Self::Extent(min, max) => vec![Value::Number(*min), Value::Number(*max)],
            Self::Categories(values) => values.clone(),
            Self::Sample(numbers) => numbers.iter().copied().map(Value::Number).collect(),
        }
    }
}

fn unique(values: impl IntoIterator<Item = Value>) -> Vec<Value> {
    let mut seen = FxHashSet::default();
    values.into_iter().filter(|value| seen.insert(value.clone())).collect()
}

/// NaN twice if no number is finite.
fn extent(numbers: impl IntoIterator<Item = f64>) -> [f64; 2] {
    numbers.into_iter().filter(|x| x.is_finite()).fold([f64::NAN; 2], |[min, max], x| [x.min(min), x.max(max)])
}

/// `value` as an input of a scale of this `kind`: to a time scale, text is a date.
pub(crate) fn input_number(kind: ScaleKind, value: &Value, env: &Env) -> f64 {
    match value {
        Value::Text(text) if kind.is_temporal() => parse_date(text, env.zone()).unwrap_or(f64::NAN),
        other => other.number_or_nan(),
    }
}

pub(super) fn categories(def: &ScaleDef, data: &Domain) -> Vec<Value> {
    match (&def.domain_raw, &def.domain) {
        (Some(listed), _) | (None, Some(DomainDef::Values(listed))) => unique(listed.iter().cloned()),
        (None, Some(DomainDef::UnionWith(listed))) => unique(listed.iter().cloned().chain(data.values())),
        _ => unique(data.values()),
    }
}

/// The numeric domain of a scale.
pub(super) struct Stops<'a> {
    pub kind: ScaleKind,
    pub def: &'a ScaleDef,
    pub env: &'a Env,
}

impl Stops<'_> {
    fn number(&self, value: &Value) -> Result<f64> {
        Some(input_number(self.kind, value, self.env)).filter(|number| !number.is_nan()).ok_or_else(|| {
            let wanted = if self.kind.is_temporal() { "dates" } else { "numbers" };
            Diagnostic::spec(format!("the domain of a {} scale takes {wanted}, not \"{value}\"", self.kind.name()))
        })
    }

    fn numbers(&self, values: &[Value]) -> Result<Vec<f64>> {
        values.iter().map(|value| if value.is_valid() { self.number(value) } else { Ok(f64::NAN) }).collect()
    }

    /// The stops that the spec lists, or else those that the data gives.
    pub fn given(&self, data: &Domain) -> Result<Vec<f64>> {
        let mut numbers = match (&self.def.domain_raw, &self.def.domain) {
            (Some(listed), _) | (None, Some(DomainDef::Values(listed))) => return self.numbers(listed),
            (None, Some(DomainDef::UnionWith(listed))) => self.numbers(listed)?,
            _ => Vec::new(),
        };
        match data {
            Domain::Sample(sample) => numbers.extend(sample),
            other => numbers.extend(other.values().iter().map(|value| input_number(self.kind, value, self.env))),
        }
        Ok(if self.kind == ScaleKind::Quantile { numbers } else { extent(numbers).into() })
    }

    /// The given stops after `zero`, `domainMin`, `domainMax`, `domainMid`, `padding` and `nice`, in that order.
    /// `length` is that of a numeric range; a range of colors has none.
    pub fn adjusted(&self, data: &Domain, length: Option<f64>) -> Result<Vec<f64>> {
        let Self { kind, def, .. } = *self;
        let mut stops = self.given(data)?;
        stops.resize(stops.len().max(2), f64::NAN);
        if def.domain_raw.is_some() {
            return Ok(stops);
        }
        let own = |end: &Option<Value>| end.as_ref().map(|value| self.number(value)).transpose();
        let zero = def.zero == Some(true) && kind.takes_zero();
        let last = stops.len() - 1;
        stops[0] = own(&def.domain_min)?.unwrap_or(if zero && stops[0] > 0.0 { 0.0 } else { stops[0] });
        stops[last] = own(&def.domain_max)?.unwrap_or(if zero && stops[last] < 0.0 { 0.0 } else { stops[last] });
        if let Some(mid) = own(&def.domain_mid)?.filter(|_| length.is_none() && kind.is_continuous()) {
            let place = if mid < stops[0] { 0 } else { last + usize::from(mid > stops[last]) };
            stops.insert(place, mid);
        }
        let last = stops.len() - 1;
        let mut ends = [stops[0], stops[last]];
        if let (Some(padding), Some(length)) = (def.padding.filter(|padding| *padding != 0.0), length) {
            ends = self.padded(ends, length / (length - 2.0 * padding));
        }
        if kind.is_temporal() {
            // Dates are whole milliseconds.
            ends = ends.map(round);
        }
        [stops[0], stops[last]] = self.niced(ends);
        Ok(stops)
    }

    fn padded(&self, ends: [f64; 2], growth: f64) -> [f64; 2] {
        if ends[0] == ends[1] || !growth.is_finite() || !self.kind.is_continuous() {
            return ends;
        }
        let transform = Transform::new(self.kind, self.def, ends[0]);
        let ends = ends.map(|end| transform.apply(end));
        let middle = (ends[0] + ends[1]) / 2.0;
        ends.map(|end| transform.undo(middle + (end - middle) * growth))
    }

    fn niced(&self, [start, end]: [f64; 2]) -> [f64; 2] {
        if end < start {
            let [end, start] = self.niced([end, start]);
            return [start, end];
        }
        let zone = self.env.zone().or_utc(self.kind == ScaleKind::Utc);
        let count = match self.def.nice.unwrap_or(Nice::Off) {
            Nice::Off => return [start, end],
            Nice::Interval(step) if self.kind.is_temporal() => return ticks::time::nice(start, end, step, zone),
            Nice::On | Nice::Interval(_) => 10.0,
            Nice::Count(count) => count,
        };
        match self.kind {
            ScaleKind::Log => ticks::log::nice(start, end, self.def.base.unwrap_or(10.0)),
            kind if kind.is_temporal() => {
                ticks::time::nice(start, end, ticks::time::step(start, end, count, kind == ScaleKind::Utc), zone)
            }
            _ => ticks::nice(start, end, count),
        }
    }

    /// The boundaries of the bins that lie within `domain`.
    pub fn bins(&self, domain: &[f64]) -> Result<Option<Vec<f64>>> {
        let (start, stop, step) = match &self.def.bins {
            None => return Ok(None),
            Some(BinsDef::Boundaries(boundaries)) => return Ok(Some(boundaries.clone())),
            Some(BinsDef::Steps { start, stop, step }) => (*start, *stop, *step),
        };
        let [low, high] = [domain.first(), domain.last()].map(|end| end.copied().unwrap_or(f64::NAN));
        let (start, stop) = (start.unwrap_or(low), stop.unwrap_or(high));
        let start = if start < low { step * (low / step).ceil() } else { start };
        let stop = if stop > high { step * (high / step).floor() } else { stop };
        let count = ((stop + step / 2.0 - start) / step).ceil() as usize;
        self.env.job().limit(Limit::Bins, count.saturating_sub(1))?;
        Ok(Some((0..count).map(|index| start + index as f64 * step).collect()))
    }
}
