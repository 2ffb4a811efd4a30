//! Fits a range to a domain.

use callout_base::{Color, Diagnostic, Limit, Node, Result};
use callout_data::{Env, Value, quantile};

use super::{
    BinsDef, Domain, NamedRanges, Range, RangeDef, Rule, Scale, ScaleDef, ScaleKind,
    band::Bands,
    continuous::Legs,
    domain::{self, Stops},
    transform::Transform,
};
use crate::{OutputKind, Ramp, Scheme, Visual};

/// The classes of a quantize or quantile scale that takes its values from a scheme.
const SCHEME_CLASSES: usize = 5;
/// The same, from an interval.
const INTERVAL_CLASSES: usize = 4;

/// Everything that makes a [`Scale`] but the data.
#[derive(Clone, Debug)]
pub struct ScaleBuilder {
    kind: ScaleKind,
    def: ScaleDef,
    range: Range,
    size: Option<[f64; 2]>,
    named: NamedRanges,
    output: Option<OutputKind>,
}

/// A range with every name looked up.
enum Outputs {
    Interval(f64, f64),
    Step(f64),
    Values(Vec<Visual>),
    Scheme(Scheme, Option<usize>),
}

impl ScaleBuilder {
    pub(super) fn new(kind: ScaleKind, def: ScaleDef) -> Self {
        Self { kind, def, range: Range::Interval(0.0, 1.0), size: None, named: NamedRanges::default(), output: None }
    }

    /// Reads a Vega-Lite `scale` that states its `type`. What it leaves out is off, and the range is then 0 to 1.
    pub fn from_json(definition: &serde_json::Value, env: &Env) -> Result<Self> {
        let node = Node::root(definition, env.job());
        let def = ScaleDef::read(&node, env)?;
        Ok(Self::new(def.kind.ok_or_else(|| node.error("\"type\" is missing"))?, def))
    }

    /// The scale's type.
    pub fn kind(&self) -> ScaleKind {
        self.kind
    }

    /// Sets what `"width"` and `"height"` stand for in the definition's range.
    #[must_use]
    pub fn size(self, width: f64, height: f64) -> Self {
        Self { size: Some([width, height]), ..self }
    }

    pub(crate) fn set_bins(&mut self, boundaries: Vec<f64>) {
        self.def.bins = Some(BinsDef::Boundaries(boundaries));
    }

    /// The scale for `data`.
    pub fn build(&self, data: &Domain, env: &Env) -> Result<Scale> {
        let stops = Stops { kind: self.kind, def: &self.def, env };
        let scale = self.outputs().and_then(|outputs| match self.kind {
            kind if kind.is_discrete() => self.discrete(domain::categories(&self.def, data), outputs),
            kind if kind.is_discretizing() => self.discretizing(&stops, data, outputs),
            _ => self.continuous(&stops, data, outputs),
        });
        scale.map_err(|error| self.placed(error))
    }

    fn placed(&self, diagnostic: Diagnostic) -> Diagnostic {
        match &self.def.path {
            Some(path) => diagnostic.at(path),
            None => diagnostic,
        }
    }

    fn needs(&self, range: &str) -> Diagnostic {
        Diagnostic::spec(format!("a {} scale needs a range of {range}", self.kind.name()))
    }

    fn outputs(&self) -> Result<Outputs> {
        let def = &self.def;
        self.look_up(match (&def.range, &def.scheme, self.size) {
            (Some(RangeDef::Values(values)), ..) => Range::Values(values.clone()),
            (Some(RangeDef::Named(name)), ..) => Range::Named(*name),
            (Some(RangeDef::Width), _, Some([width, _])) => Range::Interval(0.0, width),
            (Some(RangeDef::Height), _, Some([_, height])) if self.kind.is_discrete() => Range::Interval(0.0, height),
            (Some(RangeDef::Height), _, Some([_, height])) => Range::Interval(height, 0.0),
            (None, Some(scheme), _) => Range::Scheme(scheme.clone()),
            _ => match self.range {
                Range::Interval(from, to) => {
                    Range::Interval(def.range_min.unwrap_or(from), def.range_max.unwrap_or(to))
                }
                ref other => other.clone(),
            },
        })
    }

    fn look_up(&self, range: Range) -> Result<Outputs> {
        let (outputs, gives) = match range {
            Range::Named(name) => return self.look_up(self.named.get(name)),
            Range::Values(values) => return self.typed(values).map(Outputs::Values),
            Range::Interval(from, to) => (Outputs::Interval(from, to), OutputKind::Number),
            Range::Step(step) => (Outputs::Step(step), OutputKind::Number),
            Range::Scheme(scheme) => {
                let colors = scheme.resolve(self.def.interpolate.unwrap_or_default())?;
                (Outputs::Scheme(colors, scheme.count), OutputKind::Color)
            }
        };
        match self.output.filter(|wanted| *wanted != gives) {
            Some(wanted) => Err(wrong_output(wanted, gives.description())),
            None => Ok(outputs),
        }
    }

    fn typed(&self, values: Vec<Visual>) -> Result<Vec<Visual>> {
        let all_colors = || values.iter().all(|value| OutputKind::Color.accepts(value));
        let is_colors = self.output.map_or_else(all_colors, |output| output == OutputKind::Color);
        let typed = |value: Visual| match (value.text(), self.size, self.output) {
            (Some("width"), Some([width, _]), None | Some(OutputKind::Number)) => Ok(width.into()),
            (Some("height"), Some([_, height]), None | Some(OutputKind::Number)) => Ok(height.into()),
            (Some("none" | ""), ..) if is_colors => Ok(Color::TRANSPARENT.into()),
            (text, _, Some(wanted)) if !wanted.accepts(&value) => {
                Err(wrong_output(wanted, &text.map_or("another kind of value".into(), |text| format!("\"{text}\""))))
            }
            _ if is_colors => Ok(value.color().map_or(Visual::None, Visual::Color)),
            _ => Ok(value),
        };
        values.into_iter().map(typed).collect()
    }

    fn directed<T>(&self, mut values: Vec<T>) -> Vec<T> {
        if self.def.reverse == Some(true) {
            values.reverse();
        }
        values
    }

    /// The range as a list. A scheme gives `count` colors.
    fn listed(&self, outputs: Outputs, count: usize) -> Result<Vec<Visual>> {
        let visuals = |colors: Vec<Color>| colors.into_iter().map(Visual::Color).collect();
        Ok(self.directed(match outputs {
            Outputs::Values(values) => values,
            Outputs::Interval(from, to) if self.kind.is_discretizing() => {
                let step = (to - from) / count.saturating_sub(1).max(1) as f64;
                (0..count).map(|index| Visual::Number(from + index as f64 * step)).collect()
            }
            Outputs::Interval(from, to) => vec![from.into(), to.into()],
            Outputs::Step(_) => return Err(self.needs("values; only band and point scales have a step")),
            Outputs::Scheme(Scheme::Ramp(ramp), _) => visuals(ramp.samples(count)),
            Outputs::Scheme(Scheme::Palette(mut colors), _) => {
                colors.truncate(if self.kind == ScaleKind::Ordinal { usize::MAX } else { count });
                visuals(colors)
            }
        }))
    }

    fn scale(&self, domain: Vec<Value>, range: Vec<Visual>, bins: Option<Vec<f64>>, rule: Rule) -> Scale {
        Scale { kind: self.kind, base: self.def.base.unwrap_or(10.0), domain, range, bins, rule }
    }

    fn values(&self, stops: &[f64]) -> Vec<Value> {
        stops.iter().copied().map(if self.kind.is_temporal() { Value::Date } else { Value::Number }).collect()
    }

    fn discrete(&self, domain: Vec<Value>, outputs: Outputs) -> Result<Scale> {
        let count = domain.len();
        let index = domain.iter().cloned().zip(0..).collect();
        let outputs = match outputs {
            Outputs::Step(step) if self.kind.is_banded() => {
                Outputs::Interval(0.0, step * self.def.band_steps(self.kind, count))
            }
            other => other,
        };
        let range = self.listed(outputs, count)?;
        let rule = match &range[..] {
            _ if self.kind == ScaleKind::Ordinal => Rule::Lookup { index },
            [Visual::Number(from), Visual::Number(to), ..] => {
                Rule::Bands { index, bands: Bands::new(self.kind, &self.def, count, [*from, *to]) }
            }
            _ => return Err(self.needs("two numbers")),
        };
        Ok(self.scale(domain, range, None, rule))
    }

    fn discretizing(&self, stops: &Stops, data: &Domain, outputs: Outputs) -> Result<Scale> {
        let mut bins = None;
        let mut domain = stops.given(data)?;
        match self.kind {
            ScaleKind::Quantize => domain = stops.adjusted(data, None)?,
            ScaleKind::Quantile => {
                domain.retain(|number| !number.is_nan());
                domain.sort_unstable_by(f64::total_cmp);
            }
            ScaleKind::BinOrdinal => {
                let is_listed = self.def.domain.is_some() || self.def.domain_raw.is_some();
                let is_whole = matches!(self.def.bins, Some(BinsDef::Steps { start: Some(_), stop: Some(_), .. }));
                let boundaries = stops.bins(if is_whole && !is_listed { &[] } else { &domain })?;
                domain = boundaries.clone().filter(|_| !is_listed).unwrap_or(domain);
                bins = boundaries.or_else(|| Some(domain.clone()));
            }
            _ => {}
        }
        let classes = match (self.kind, &outputs) {
            (ScaleKind::Threshold, _) => domain.len() + 1,
            (ScaleKind::BinOrdinal, _) => domain.len().saturating_sub(1),
            (_, Outputs::Scheme(_, count)) => count.unwrap_or(SCHEME_CLASSES),
            _ => INTERVAL_CLASSES,
        };
        stops.env.job().limit(Limit::Bins, classes)?;
        let range = self.listed(outputs, classes)?;
        let shares = (1..range.len()).map(|cut| (cut as f64, range.len() as f64));
        let cuts = match (self.kind, &domain[..]) {
            (ScaleKind::Quantize, [start, .., end]) => shares.map(|(i, n)| (i * end + (n - i) * start) / n).collect(),
            (ScaleKind::Quantile, [_, ..]) => shares.map(|(i, n)| quantile(&domain, i / n)).collect(),
            _ => domain.clone(),
        };
        Ok(self.scale(self.values(&domain), range, bins, Rule::Classes { cuts }))
    }

    fn continuous(&self, stops: &Stops, data: &Domain, outputs: Outputs) -> Result<Scale> {
        let length = match &outputs {
            Outputs::Interval(from, to) => Some((to - from).abs()),
            Outputs::Values(values) => match &values[..] {
                [Visual::Number(from), .., Visual::Number(to)] => Some((to - from).abs()),
                _ => None,
            },
            _ => None,
        };
        let domain = stops.adjusted(data, length)?;
        if self.kind == ScaleKind::Log && domain[0] * domain[domain.len() - 1] <= 0.0 {
            let warning = Diagnostic::spec("the domain of a log scale includes zero, so nothing has a place on it");
            let help = "filter out values of 0 or less, or use a symlog scale";
            stops.env.job().warn(self.placed(warning.with_help(help)));
        }
        let transform = Transform::new(self.kind, &self.def, domain[0]);
        let legs = |count: usize| Legs::new(&domain[..count], transform, self.def.clamp == Some(true));
        let interpolation = self.def.interpolate.unwrap_or_default();
        // Two or three stops spread over all of the colors. More stops, and dates, take one color each.
        let spreads = domain.len() <= 3 && !self.kind.is_temporal();
        let (range, rule) = match outputs {
            Outputs::Scheme(scheme, _) if spreads => {
                let ramp = match scheme {
                    Scheme::Ramp(ramp) if self.def.reverse == Some(true) => ramp.part([1.0, 0.0]),
                    Scheme::Ramp(ramp) => ramp,
                    Scheme::Palette(colors) => Ramp::new(&self.directed(colors), interpolation),
                };
                let range = (0..domain.len()).map(|i| ramp.at(i as f64 / (domain.len() - 1) as f64).into()).collect();
                (range, Rule::Colors { legs: legs(domain.len()), ramp })
            }
            outputs => {
                let range = self.listed(outputs, domain.len())?;
                let paired = range.len().min(domain.len());
                let numbers: Option<Vec<f64>> = range[..paired].iter().map(Visual::number).collect();
                let rule = match (numbers, range.iter().map(Visual::color).collect::<Option<Vec<_>>>()) {
                    (Some(outputs), _) if paired >= 2 => {
                        Rule::Numbers { legs: legs(paired), outputs, round: self.def.round == Some(true) }
                    }
                    (_, Some(colors)) if paired >= 1 => {
                        let (stops, shades) =
                            if spreads { (domain.len(), colors.len()) } else { (paired.max(2), paired) };
                        Rule::Colors { legs: legs(stops), ramp: Ramp::new(&colors[..shades], interpolation) }
                    }
                    _ => return Err(self.needs("two or more numbers or colors")),
                };
                (range, rule)
            }
        };
        Ok(self.scale(self.values(&domain), range, stops.bins(&domain)?, rule))
    }
}

#[doc(hidden)]
impl ScaleBuilder {
    /// Sets the range that holds unless the definition has a range or a scheme. Without it, that is 0 to 1.
    #[must_use]
    pub fn range(self, range: Range) -> Self {
        Self { range, ..self }
    }

    /// Sets what the named ranges stand for.
    #[must_use]
    pub fn named_ranges(self, named: &NamedRanges) -> Self {
        Self { named: named.clone(), ..self }
    }

    /// Refuses a range with values of another kind. Without it, a range whose strings all name colors is of colors.
    #[must_use]
    pub fn output(self, output: OutputKind) -> Self {
        Self { output: Some(output), ..self }
    }
}

fn wrong_output(wanted: OutputKind, found: &str) -> Diagnostic {
    Diagnostic::spec(format!("each value of the range must be {}, not {found}", wanted.description()))
}
