//! How a field's values are written: in text marks, in headers, and by guides.

use callout_base::Result;
use callout_data::{Env, Notation, NumberFormat, TimeFormat, Value};
use callout_encode::{FieldType, FormatType};

use crate::{
    data::Chain,
    normalize::Def,
    spec::{Config, Format},
};

/// A `format` and `formatType` as a guide or a header gives them.
#[derive(Clone, Copy, Default)]
pub struct Given<'a> {
    pub format: Option<&'a Format>,
    pub kind: Option<FormatType>,
}

impl<'a> Given<'a> {
    /// What the axis or the legend of `def` says.
    pub fn by_guide(def: &'a Def) -> Self {
        let axis = def.axis().map(|axis| Self { format: axis.format.as_ref(), kind: axis.format_type });
        let legend = def.legend().map(|legend| Self { format: legend.format.as_ref(), kind: legend.format_type });
        axis.or(legend).unwrap_or_default()
    }
}

/// The format that `def` gets. An axis leaves plain dates to choose their own format, tick by tick.
pub fn infer(
    def: &Def,
    given: Given,
    chain: Option<&Chain>,
    for_axis: bool,
    config: &Config,
) -> callout_encode::Format {
    let general = &config.general;
    let kind = given.kind.or(def.spec.format_type);
    let is_time = kind.map_or(def.is_time(), |kind| kind != FormatType::Number);
    let is_utc = def.time_unit().is_some_and(|unit| unit.utc)
        || def.scale().is_some_and(|scale| scale.kind == Some(callout_encode::ScaleKind::Utc));
    let kind = kind.or(is_time.then_some(if is_utc { FormatType::Utc } else { FormatType::Time }));
    let unit = def.time_unit().filter(|unit| unit.parts().next().is_some());
    let mut format = callout_encode::Format::default();
    format.kind = kind;
    format.specifier = match given.format.or(def.spec.format.as_ref()) {
        Some(Format::ByUnit(time)) => {
            format.time = Some(time.clone());
            None
        }
        Some(Format::Specifier(specifier)) => Some(specifier.clone()),
        None if is_time => match unit {
            Some(unit) => Some(unit.specifier()),
            None => (!for_axis).then(|| general.time_format.clone().unwrap_or(TimeFormat::USUAL_DATE.into())),
        },
        None if chain.is_some_and(Chain::is_normalized) => {
            Some(general.normalized_number_format.clone().unwrap_or(".0%".into()))
        }
        None => general.number_format.clone().filter(|_| def.field_type == FieldType::Quantitative),
    };
    format
}

/// Writes single values of one field.
#[derive(Clone)]
pub struct Formatter {
    style: Style,
    /// Whether the spec, the config or a time unit chose the format.
    is_chosen: bool,
    env: Env,
}

#[derive(Clone)]
enum Style {
    Plain,
    Number(NumberFormat),
    Time { format: TimeFormat, utc: bool },
}

impl Formatter {
    pub fn new(def: &Def, given: Given, config: &Config, env: &Env) -> Result<Self> {
        Self::of(def, infer(def, given, None, false, config), env)
    }

    /// Writes the shares on the axis of a normalized stack.
    pub fn for_shares(def: &Def, chain: &Chain, config: &Config, env: &Env) -> Result<Self> {
        Self::of(def, infer(def, Given::by_guide(def), Some(chain), false, config), env)
    }

    fn of(def: &Def, format: callout_encode::Format, env: &Env) -> Result<Self> {
        let is_number = def.field_type == FieldType::Quantitative || def.bin().is_some() || format.kind.is_some();
        let style = match (format.kind, format.specifier.as_deref()) {
            (Some(kind @ (FormatType::Time | FormatType::Utc)), specifier) => {
                let format =
                    format.time.clone().unwrap_or_else(|| TimeFormat::new(specifier.unwrap_or(TimeFormat::USUAL_DATE)));
                Style::Time { format, utc: kind == FormatType::Utc }
            }
            (_, None) if !is_number => Style::Plain,
            (_, specifier) => {
                let format = NumberFormat::parse(specifier.unwrap_or_default());
                Style::Number(format.map_err(|error| error.at(&def.spec.path.key("format")))?)
            }
        };
        let specifier = format.specifier.as_deref().filter(|given| !["", TimeFormat::USUAL_DATE].contains(given));
        Ok(Self { style, is_chosen: specifier.is_some() || format.time.is_some(), env: env.clone() })
    }

    pub fn env(&self) -> &Env {
        &self.env
    }

    pub fn has_number_format(&self) -> bool {
        self.is_chosen && matches!(self.style, Style::Number(_))
    }

    pub fn has_date_format(&self) -> bool {
        self.is_chosen && matches!(self.style, Style::Time { .. })
    }

    pub fn is_percent(&self) -> bool {
        matches!(&self.style, Style::Number(format) if matches!(format.notation, Notation::Percent | Notation::RoundedPercent))
    }

    pub fn is_utc(&self) -> bool {
        matches!(self.style, Style::Time { utc: true, .. })
    }

    pub fn format(&self, value: &Value) -> String {
        match &self.style {
            Style::Plain => value.to_string(),
            Style::Number(format) => format.format_value(value, self.env.number_locale()),
            Style::Time { .. } if value.is_null() => value.to_string(),
            Style::Time { format, utc } => {
                format.format(value.to_time(self.env.zone()), self.env.zone().or_utc(*utc), self.env.time_locale())
            }
        }
    }

    /// As [`Self::format`], but a specifier that leaves the precision to an axis's ticks gets one that suits `value`.
    pub fn format_alone(&self, value: &Value) -> String {
        match (&self.style, value.as_number()) {
            (Style::Number(format), Some(number)) => {
                format.clone().fit_to_number(number).format_value(value, self.env.number_locale())
            }
            _ => self.format(value),
        }
    }

    /// The text of a mark or a header: a value, or with `end` a bin. A list stays a list, of lines.
    pub fn label(&self, value: &Value, end: Option<&Value>) -> Value {
        match (end, &self.style) {
            (Some(_), _) if !value.number_or_nan().is_finite() => "null".into(),
            (Some(end), _) => format!("{} \u{2013} {}", self.format(value), self.format(end)).into(),
            (None, Style::Plain) if value.as_list().is_some() => value.clone(),
            (None, _) => self.format(value).into(),
        }
    }
}
