//! Scales: their definitions, their defaults, and the functions that they stand for.

mod band;
mod build;
mod continuous;
mod def;
mod domain;
mod infer;
mod kind;
mod range;
mod transform;

pub use build::ScaleBuilder;
use callout_data::{Column, ColumnKind, Distinct, Value};
pub use def::{BinsDef, DomainDef, Nice, RangeDef, ScaleDef, read_value};
pub use domain::Domain;
pub(crate) use domain::input_number;
pub use infer::ScaleUse;
pub use kind::{FieldType, ScaleKind};
pub use range::{NamedRange, NamedRanges, Range, SchemeColors, SchemeDef};
use rustc_hash::FxHashMap;

use self::{band::Bands, continuous::Legs};
use crate::{Ramp, Visual, Visuals};

/// A function from data values to visual values, which behaves as Vega's scale of the same definition does.
///
/// ```
/// use callout_encode::{Domain, Env, ScaleBuilder, Value};
///
/// let def = serde_json::json!({"type": "linear", "zero": true, "nice": true, "range": [0, 200]});
/// let builder = ScaleBuilder::from_json(&def, &Env::default())?;
/// let scale = builder.build(&Domain::Extent(12.0, 96.0), &Env::default())?;
/// assert_eq!(scale.extent(), Some((0.0, 100.0)));
/// assert_eq!(scale.position(&Value::Number(25.0)), 50.0);
/// # Ok::<(), callout_encode::Diagnostic>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    kind: ScaleKind,
    base: f64,
    domain: Vec<Value>,
    range: Vec<Visual>,
    bins: Option<Vec<f64>>,
    rule: Rule,
}

#[derive(Clone, Debug, PartialEq)]
enum Rule {
    Numbers { legs: Legs, outputs: Vec<f64>, round: bool },
    Colors { legs: Legs, ramp: Ramp },
    Bands { index: FxHashMap<Value, usize>, bands: Bands },
    Lookup { index: FxHashMap<Value, usize> },
    Classes { cuts: Vec<f64> },
}

impl Scale {
    /// The scale's type.
    pub fn kind(&self) -> ScaleKind {
        self.kind
    }

    /// The final domain: stops, categories, thresholds, or a quantile scale's sorted sample.
    pub fn domain(&self) -> &[Value] {
        &self.domain
    }

    /// The first and the last number of a domain that is not discrete. They are NaN if there was no data.
    pub fn extent(&self) -> Option<(f64, f64)> {
        let ends = (self.domain.first()?.as_number()?, self.domain.last()?.as_number()?);
        (!self.kind.is_discrete()).then_some(ends)
    }

    /// The final range, after `reverse`.
    pub fn range(&self) -> &[Visual] {
        &self.range
    }

    /// The first and the last number of a numeric range.
    pub fn range_extent(&self) -> Option<(f64, f64)> {
        Some((self.range.first()?.number()?, self.range.last()?.number()?))
    }

    /// The width of a band; 0 for any other scale.
    pub fn bandwidth(&self) -> f64 {
        if let Rule::Bands { bands, .. } = &self.rule { bands.width } else { 0.0 }
    }

    /// The distance from one band or point to the next; 0 for any other scale.
    pub fn step(&self) -> f64 {
        if let Rule::Bands { bands, .. } = &self.rule { bands.step } else { 0.0 }
    }

    /// The boundaries of the bins, if there are bins.
    pub fn bins(&self) -> Option<&[f64]> {
        self.bins.as_deref()
    }

    /// The values at which a discretizing scale goes from one class to the next.
    pub fn cuts(&self) -> Option<&[f64]> {
        if let Rule::Classes { cuts } = &self.rule { Some(cuts) } else { None }
    }

    /// Whether `other`, which the same builder made, has the same ends, categories and classes.
    pub(crate) fn has_guides_of(&self, other: &Self) -> bool {
        let same_domain = match self.kind {
            ScaleKind::Quantile => self.extent() == other.extent() && self.cuts() == other.cuts(),
            _ => self.domain == other.domain,
        };
        same_domain && self.bins == other.bins
    }

    pub(crate) fn gives_colors(&self) -> bool {
        matches!(self.rule, Rule::Colors { .. })
    }

    pub(crate) fn base(&self) -> f64 {
        self.base
    }

    /// Where `value` comes among the categories of a discrete scale.
    pub fn index_of(&self, value: &Value) -> Option<usize> {
        match &self.rule {
            Rule::Bands { index, .. } | Rule::Lookup { index } => index.get(value).copied(),
            _ => None,
        }
    }

    /// The visual value of `value`. A band scale gives the band's start.
    pub fn map(&self, value: &Value) -> Visual {
        match &self.rule {
            Rule::Numbers { legs, outputs, round } => {
                let number = legs.number(value.number_or_nan(), outputs);
                Visual::from(if *round { callout_data::round(number) } else { number })
            }
            Rule::Colors { legs, ramp } => legs.color(value.number_or_nan(), ramp),
            Rule::Bands { index, bands } => index.get(value).map_or(Visual::None, |i| bands.position(*i).into()),
            Rule::Lookup { index } => self.pick(index.get(value).and_then(|i| i.checked_rem(self.range.len()))),
            Rule::Classes { cuts } => self.pick(self.class(cuts, value.number_or_nan())),
        }
    }

    fn pick(&self, index: Option<usize>) -> Visual {
        index.map_or(Visual::None, |index| self.range[index].clone())
    }

    /// The index in the range of the class that holds `x`.
    fn class(&self, cuts: &[f64], x: f64) -> Option<usize> {
        let passed = cuts.partition_point(|cut| *cut <= x);
        match self.kind {
            _ if x.is_nan() => None,
            ScaleKind::BinOrdinal => passed.checked_sub(1)?.checked_rem(self.range.len()),
            _ => Some(passed.min(self.range.len().checked_sub(1)?)),
        }
    }

    /// [`Scale::map`] as a number, or NaN.
    pub fn position(&self, value: &Value) -> f64 {
        self.map(value).number().unwrap_or(f64::NAN)
    }

    /// [`Scale::position`] of each row.
    pub fn positions(&self, column: &Column) -> Vec<f64> {
        self.positions_as(column, |position| position)
    }

    /// [`Scale::map`] of each row. For a continuous numeric range, [`Scale::positions`] is faster.
    pub fn visuals(&self, column: &Column) -> Visuals {
        match &self.rule {
            Rule::Colors { legs, ramp } => legs.colors(&column.numbers(), ramp),
            Rule::Classes { cuts } => {
                let code = |x: &f64| self.class(cuts, *x).unwrap_or(self.range.len()) as u32;
                let values = self.range.iter().cloned().chain([Visual::None]).collect();
                Visuals { values, codes: column.numbers().iter().map(code).collect() }
            }
            _ => {
                let Distinct { values, codes } = column.distinct();
                Visuals { values: values.iter().map(|value| self.map(value)).collect(), codes }
            }
        }
    }

    /// The input at `output` of a continuous numeric scale, or the category nearest to it of a band or point scale.
    pub fn invert(&self, output: f64) -> Option<Value> {
        match &self.rule {
            Rule::Numbers { legs, outputs, .. } => {
                Some(legs.invert(output, outputs)).filter(|x| !x.is_nan()).map(|x| self.input(x))
            }
            Rule::Bands { bands, .. } => bands.nearest(output).map(|index| self.domain[index].clone()),
            _ => None,
        }
    }

    /// `x` as a value of the domain's type.
    pub(crate) fn input(&self, x: f64) -> Value {
        if self.kind.is_temporal() { Value::Date(x) } else { Value::Number(x) }
    }

    /// How far `x` lies from the first end of the domain to the last, as this scale measures it.
    pub(crate) fn fraction(&self, x: f64) -> f64 {
        let (start, end) = self.extent().unwrap_or_default();
        let [start, end, x] = match &self.rule {
            Rule::Numbers { legs, .. } | Rule::Colors { legs, .. } => {
                [start, end, legs.clamped(x)].map(|x| legs.transform.apply(x))
            }
            _ => [start, end, x],
        };
        if (end - start).is_normal() { (x - start) / (end - start) } else { 0.5 }
    }
}

#[doc(hidden)]
impl Scale {
    /// Starts a scale. What `def` leaves unset is off; [`ScaleUse::complete`] fills in Vega-Lite's defaults.
    pub fn builder(kind: ScaleKind, def: &ScaleDef) -> ScaleBuilder {
        ScaleBuilder::new(kind, def.clone())
    }

    /// [`Scale::position`] of each row, passed through `finish`: `|x| (x + offset) as f32`.
    pub fn positions_as<T: Copy>(&self, column: &Column, finish: impl Fn(f64) -> T) -> Vec<T> {
        match &self.rule {
            Rule::Numbers { legs, outputs, round: false } => legs.numbers(&column.numbers(), outputs, finish),
            Rule::Numbers { legs, outputs, .. } => {
                legs.numbers(&column.numbers(), outputs, |x| finish(callout_data::round(x)))
            }
            _ if column.kind() == ColumnKind::Text => column.map_to_vec(|value| finish(self.position(value))),
            _ => {
                let Visuals { values, codes } = self.visuals(column);
                let table: Vec<T> = values.iter().map(|visual| finish(visual.number().unwrap_or(f64::NAN))).collect();
                codes.iter().map(|code| table[*code as usize]).collect()
            }
        }
    }
}
