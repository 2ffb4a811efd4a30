//! How a guide writes its values.

use callout_base::{Diagnostic, Node, Object, Read, Result};
use callout_data::{Env, NumberFormat, TimeFormat, Value};

use crate::{Scale, ScaleKind, scale::input_number, ticks::tick_step};

/// What a `format` is for: a `formatType`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FormatType {
    /// Numbers.
    Number,
    /// Dates, in the local zone.
    Time,
    /// Dates, in UTC.
    Utc,
}

impl Read for FormatType {
    fn read(node: &Node) -> Result<Self> {
        node.choice("format type", &[("number", Self::Number), ("time", Self::Time), ("utc", Self::Utc)])
            .map_err(|_| Diagnostic::unsupported(format!("the custom format type {}", node.value)).at(&node.path))
    }
}

/// A `format` with its `formatType`. What is unset follows from the scale.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Format {
    /// A d3 number or time specifier.
    pub specifier: Option<String>,
    /// A time format to use in place of `specifier`, such as one with a specifier for each unit.
    #[doc(hidden)]
    pub time: Option<TimeFormat>,
    /// Whether the values are numbers or dates.
    pub kind: Option<FormatType>,
}

pub(crate) type Writer<'a> = Box<dyn Fn(&Value) -> String + 'a>;

impl Format {
    /// The format of a specifier.
    pub fn new(specifier: &str) -> Self {
        Self { specifier: Some(specifier.into()), ..Self::default() }
    }

    /// Reads the `format` and `formatType` of an axis, a legend or a field.
    #[doc(hidden)]
    pub fn read(object: &Object) -> Result<Self> {
        let format = object.optional("format", |node: &Node| match node.value.is_object() {
            true => Ok(Self { time: Some(TimeFormat::read(node)?), ..Self::default() }),
            false => node.str().map(Self::new),
        })?;
        Ok(Self { kind: object.member("formatType")?, ..format.unwrap_or_default() })
    }

    /// The writer of dates, if this format or a `scale` of this kind calls for one.
    pub(crate) fn time_writer<'a>(&self, scale: Option<ScaleKind>, env: &'a Env) -> Option<Writer<'a>> {
        let utc = match (scale, self.kind) {
            (Some(ScaleKind::Time), _) | (_, Some(FormatType::Time)) => false,
            (Some(ScaleKind::Utc), _) | (_, Some(FormatType::Utc)) => true,
            _ => self.time.as_ref().map(|_| false)?,
        };
        let specified = self.specifier.as_deref().filter(|specifier| !specifier.is_empty()).map(TimeFormat::new);
        let format = self.time.clone().or(specified).unwrap_or_else(TimeFormat::multi);
        Some(Box::new(move |value| {
            let time = if value.is_null() { 0.0 } else { input_number(ScaleKind::Time, value, env) };
            format.format(time, env.zone().or_utc(utc), env.time_locale())
        }))
    }

    /// The writer of about `count` ticks of `ruler`, with as many digits as tell them apart.
    pub(crate) fn writer<'a>(&self, ruler: &Scale, count: f64, env: &'a Env) -> Result<Writer<'a>> {
        let kind = ruler.kind();
        if let Some(writer) = self.time_writer(Some(kind), env) {
            return Ok(writer);
        }
        let specifier = self.specifier.as_deref();
        let spanning = |start: f64, stop: f64, count| {
            NumberFormat::for_ticks(specifier, tick_step(start, stop, count), start.abs().max(stop.abs()))
        };
        let (start, stop) = ruler.extent().unwrap_or((f64::NAN, f64::NAN));
        let format = match (kind, specifier) {
            (ScaleKind::Log, _) => NumberFormat::parse(specifier.unwrap_or(""))?.auto(),
            (ScaleKind::Quantile, _) => spanning(0.0, least_gap(ruler.cuts().unwrap_or_default()), CLASS_DETAIL)?,
            (ScaleKind::Quantize, _) => spanning(0.0, stop - start, CLASS_DETAIL)?,
            _ if kind.is_continuous() || kind == ScaleKind::BinOrdinal => spanning(start, stop, count)?,
            (_, None | Some("")) => return Ok(Box::new(plain)),
            (_, Some(specifier)) => NumberFormat::parse(specifier)?,
        };
        Ok(Box::new(move |value| format.format(value.to_number(), env.number_locale())))
    }
}

/// The boundaries of classes get the digits that this many ticks between two of them would.
const CLASS_DETAIL: f64 = 30.0;

fn least_gap(cuts: &[f64]) -> f64 {
    cuts.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::min).or(cuts.first().copied()).unwrap_or(f64::NAN)
}

/// A list has a line for each item.
fn plain(value: &Value) -> String {
    match value.as_list() {
        Some(lines) => lines.iter().map(Value::to_string).collect::<Vec<_>>().join("\n"),
        None => value.to_string(),
    }
}
