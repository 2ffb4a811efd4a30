//! A channel's definition with its type, its columns and its title worked out.

use callout_base::{JsonPath, Result};
use callout_data::{BinParams, Env, Expr, Op, Operand, Parse, Predicate, TimeUnit, Value};
use callout_encode::{FieldType, ScaleDef};

use crate::spec::{Aggregate, AxisProps, Channel, ChannelDef, Config, FieldTitle, LegendProps, Lines, Sort, Varying};

/// All that an encoding says about one channel.
#[derive(Clone, Debug)]
pub struct ChannelEncoding {
    pub channel: Channel,
    /// The field or datum, whether it stands in a condition or not. Vega-Lite allows one.
    pub def: Option<Def>,
    pub cases: Vec<(Predicate, Choice)>,
    pub otherwise: Choice,
}

#[derive(Clone, Debug)]
pub enum Choice {
    Data,
    Value(Varying<Value>, JsonPath),
    /// Whatever the mark has without the channel.
    Default,
}

impl ChannelEncoding {
    pub fn new(channel: Channel, mut spec: ChannelDef, primary: Option<FieldType>) -> Option<Self> {
        let conditions = std::mem::take(&mut spec.conditions);
        let mut def = None;
        let mut choose = |spec: ChannelDef| match spec.value.clone() {
            _ if spec.has_data() => {
                def.get_or_insert_with(|| Def::new(channel, spec, primary));
                Choice::Data
            }
            Some(value) => Choice::Value(value, spec.path.key("value")),
            None => Choice::Default,
        };
        let otherwise = choose(spec);
        let cases: Vec<_> = conditions.into_iter().map(|(test, spec)| (test, choose(spec))).collect();
        (!cases.is_empty() || !matches!(otherwise, Choice::Default)).then_some(Self { channel, def, cases, otherwise })
    }

    /// Each choice that is a fixed value, with the conditions' last.
    pub fn fixed_values(&self) -> impl Iterator<Item = (&Value, &JsonPath)> {
        [&self.otherwise].into_iter().chain(self.cases.iter().map(|(_, choice)| choice)).filter_map(|choice| {
            match choice {
                Choice::Value(value, path) => Some((value.fixed()?, path)),
                _ => None,
            }
        })
    }
}

/// A field or a datum on a channel.
#[derive(Clone, Debug)]
pub struct Def {
    pub channel: Channel,
    pub spec: ChannelDef,
    pub field_type: FieldType,
    /// The name of its values in the mark's data. Vega-Lite's names are kept, since expressions use them.
    pub column: String,
}

impl Def {
    pub fn new(channel: Channel, mut spec: ChannelDef, primary: Option<FieldType>) -> Self {
        if let Some(Some(bin)) = &mut spec.bin
            && bin.maxbins.is_none()
            && bin.step.is_none()
        {
            bin.maxbins = Some(default_maxbins(channel));
        }
        let field_type = match spec.counts_rows() {
            true => FieldType::Quantitative,
            false => primary.or(spec.field_type).unwrap_or_else(|| default_type(channel, &spec)),
        };
        Self { channel, column: column_name(channel, &spec), field_type, spec }
    }

    pub fn is_field(&self) -> bool {
        self.spec.has_field()
    }

    pub fn is_aggregated(&self) -> bool {
        self.spec.aggregate.is_some()
    }

    pub fn field_name(&self) -> Option<&str> {
        self.spec.field.as_ref().map(|name| name.field.name())
    }

    /// The bins that the layout has to compute.
    pub fn binning(&self) -> Option<&BinParams> {
        self.bin().filter(|bin| !bin.binned)
    }

    /// The bins that the data comes in.
    pub fn prebinned(&self) -> Option<&BinParams> {
        self.bin().filter(|bin| bin.binned)
    }

    pub fn bin(&self) -> Option<&BinParams> {
        self.spec.bin.as_ref()?.as_ref()
    }

    pub fn time_unit(&self) -> Option<TimeUnit> {
        self.spec.time_unit
    }

    /// An amount that is not binned.
    pub fn is_measure(&self) -> bool {
        self.field_type == FieldType::Quantitative && self.bin().is_none()
    }

    pub fn is_continuous(&self) -> bool {
        self.is_measure() || self.field_type == FieldType::Temporal
    }

    pub fn is_time(&self) -> bool {
        self.field_type == FieldType::Temporal || self.time_unit().is_some()
    }

    pub fn has_scale(&self) -> bool {
        self.channel.has_scale() && !matches!(self.spec.scale, Some(None))
    }

    pub fn scale(&self) -> Option<&ScaleDef> {
        self.spec.scale.as_ref()?.as_deref()
    }

    pub fn axis(&self) -> Option<&AxisProps> {
        self.spec.axis.as_ref()?.as_deref()
    }

    pub fn legend(&self) -> Option<&LegendProps> {
        self.spec.legend.as_ref()?.as_deref()
    }

    /// The object in the spec that has its axis or legend, or that would get it.
    pub fn guide_site(&self) -> JsonPath {
        self.spec.guide_path.as_ref().unwrap_or(&self.spec.path).clone()
    }

    /// A column that goes with this one, such as the `end` of its bins.
    pub fn beside(&self, suffix: &str) -> String {
        format!("{}_{suffix}", self.column)
    }

    /// The column that a discrete scale sees: for bins, their labels.
    pub fn category_column(&self) -> String {
        if self.has_bin_labels() { self.beside("range") } else { self.column.clone() }
    }

    pub fn has_bin_labels(&self) -> bool {
        self.binning().is_some() && self.field_type.is_discrete() && self.channel.has_scale()
    }

    /// Its `datum`, if that is an expression that asks a scale, and so cannot be part of a domain.
    pub fn late_datum(&self) -> Option<&Expr> {
        let Some(Operand::Expr(expr)) = self.spec.datum.as_ref().filter(|_| !self.is_field()) else { return None };
        let asks_scale = |name: &&str| ["scale", "invert", "domain", "range", "bandwidth"].contains(name);
        expr.functions().iter().any(asks_scale).then_some(expr)
    }

    /// What a constant in the spec stands for among this field's values.
    pub fn value_of(&self, constant: &Operand, env: &Env) -> Result<Value> {
        if !self.is_time() {
            return constant.value(env);
        }
        let date = constant.date(self.time_unit(), env)?;
        Ok(match (self.time_unit().filter(|unit| !unit.binned && self.field_type.is_discrete()), &date) {
            (Some(unit), Value::Date(time)) => Value::Date(unit.floor(*time, env.zone())),
            _ => date,
        })
    }

    /// How the field's text is read, if its type asks for more than text.
    pub fn parse(&self) -> Option<Parse> {
        match self.field_type {
            _ if self.spec.counts_rows() => None,
            _ if self.channel.is_geo() => Some(Parse::Number),
            _ if self.is_time() => Some(Parse::Date),
            _ if self.channel.is_invisible() => None,
            FieldType::Quantitative => Some(Parse::Number),
            _ => self.binning().map(|_| Parse::Number),
        }
    }

    /// The title that the spec gives, or else the default one.
    pub fn title(&self, config: &Config) -> Lines {
        self.spec.title.clone().unwrap_or_else(|| self.default_title(config).into())
    }

    pub fn default_title(&self, config: &Config) -> String {
        let spec = &self.spec;
        let field = spec
            .statistic_of
            .as_ref()
            .map(|field| field.name())
            .or(spec.field.as_ref().map(|name| &*name.written))
            .unwrap_or_default();
        let unit = self.time_unit().filter(|unit| !unit.binned && unit.parts().next().is_some());
        match (config.general.field_title.unwrap_or(FieldTitle::Verbal), &spec.aggregate, unit) {
            (FieldTitle::Plain, ..) => field.to_owned(),
            (FieldTitle::Functional, Some(Aggregate::Op(op)), _) => {
                format!("{}({})", op.name().to_uppercase(), if field.is_empty() { "*" } else { field })
            }
            (FieldTitle::Functional, _, Some(unit)) => format!("{}({field})", unit.name().to_uppercase()),
            (FieldTitle::Functional, ..) if self.binning().is_some() => format!("BIN({field})"),
            (_, Some(Aggregate::Op(Op::Count)), _) => {
                config.general.count_title.clone().unwrap_or("Count of Records".into())
            }
            _ if self.binning().is_some() => format!("{field} (binned)"),
            (_, _, Some(unit)) => {
                format!("{field} ({})", unit.parts().map(|part| part.name()).collect::<Vec<_>>().join("-"))
            }
            (_, Some(Aggregate::Arg { op, by }), _) => format!("{field} for {} {}", &op.name()[3..], by.name()),
            (_, Some(Aggregate::Op(op)), _) => {
                format!("{}{} of {field}", op.name()[..1].to_uppercase(), &op.name()[1..])
            }
            _ => field.to_owned(),
        }
    }
}

fn default_maxbins(channel: Channel) -> f64 {
    match channel {
        Channel::StrokeDash => 4.0,
        Channel::Row | Channel::Column => 6.0,
        _ if channel.has_legend() => 6.0,
        _ => 10.0,
    }
}

fn default_type(channel: Channel, spec: &ChannelDef) -> FieldType {
    let scale = spec.scale.as_ref().and_then(|scale| scale.as_ref()?.kind);
    match (&spec.datum, scale) {
        (Some(Operand::DateTime(_)), _) => FieldType::Temporal,
        (Some(Operand::Value(Value::Number(_)) | Operand::Expr(_)), _) => FieldType::Quantitative,
        _ if channel.is_geo() => FieldType::Quantitative,
        (Some(_), _) => FieldType::Nominal,
        _ if channel.is_facet() || matches!(channel, Channel::Shape | Channel::StrokeDash) => FieldType::Nominal,
        _ if channel == Channel::Order || matches!(spec.sort, Some(Sort::Listed(_))) => FieldType::Ordinal,
        _ if spec.time_unit.is_some() => FieldType::Temporal,
        _ if matches!(spec.bin, Some(Some(_))) || matches!(spec.aggregate, Some(Aggregate::Op(_))) => {
            FieldType::Quantitative
        }
        (_, Some(kind)) if kind.is_temporal() => FieldType::Temporal,
        (_, Some(kind)) if !kind.is_discrete() => FieldType::Quantitative,
        _ => FieldType::Nominal,
    }
}

fn column_name(channel: Channel, spec: &ChannelDef) -> String {
    let field = spec.field.as_ref().map_or("", |name| name.field.name());
    let bin = spec.bin.as_ref().and_then(Option::as_ref).filter(|bin| !bin.binned);
    match (&spec.aggregate, bin, spec.time_unit.filter(|unit| !unit.binned)) {
        _ if !spec.has_field() => format!("__datum_{}", channel.name()),
        (Some(Aggregate::Op(Op::Count)), ..) => "__count".into(),
        (_, Some(bin), _) => format!("bin{}_{field}", bin_suffix(bin)),
        (Some(Aggregate::Arg { op, by }), ..) => format!("{}_{}_{field}", op.name(), by.name()),
        (Some(Aggregate::Op(op)), ..) => format!("{}_{field}", op.name()),
        (_, _, Some(unit)) => {
            let step = if unit.step > 1 { format!("_step_{}", unit.step) } else { String::new() };
            format!("{}{}{step}_{field}", if unit.utc { "utc" } else { "" }, unit.name())
        }
        _ => field.to_owned(),
    }
}

/// Every parameter that decides the bins, so that two binnings of one field get two columns.
fn bin_suffix(bin: &BinParams) -> String {
    let list = |numbers: &[f64]| numbers.iter().map(f64::to_string).collect::<Vec<_>>().join("_");
    let number = |number: Option<f64>| number.map(|number| number.to_string());
    let parameters = [
        ("extent", bin.extent.map(|(low, high)| list(&[low, high]))),
        ("maxbins", number(bin.maxbins)),
        ("step", number(bin.step)),
        ("steps", bin.steps.as_deref().map(list)),
        ("minstep", number(bin.minstep)),
        ("anchor", number(bin.anchor)),
        ("base", number(bin.base)),
        ("divide", bin.divide.as_deref().map(list)),
        ("nice", bin.nice.map(|nice| nice.to_string())),
    ];
    parameters.into_iter().filter_map(|(key, value)| Some(format!("_{key}_{}", value?))).collect()
}
