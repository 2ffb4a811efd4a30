//! A Vega-Lite `scale` object, typed.

use callout_base::{JsonPath, Node, Object, Read, Result};
use callout_data::{DateTime, Env, Field, TimeStep, Value};

use super::{NamedRange, ScaleKind, SchemeDef};
use crate::{Interpolation, TickCount, Visual};

/// A scale's `domain`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum DomainDef {
    /// These values, whatever the data holds.
    Values(Vec<Value>),
    /// These values and then the data's.
    UnionWith(Vec<Value>),
    /// The data before aggregation, which the caller supplies as the data's domain.
    Unaggregated,
    /// The extent of a selection. While nothing is selected, the data's domain holds.
    Param {
        /// The selection's name.
        name: String,
        /// The field of the selection to use.
        field: Option<String>,
        /// The channel of the selection to use.
        encoding: Option<String>,
    },
}

/// A scale's `range`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum RangeDef {
    /// These values. Among them, `"width"` and `"height"` stand for the view's size.
    Values(Vec<Visual>),
    /// One of the default ranges.
    Named(NamedRange),
    /// From 0 to the view's width.
    Width,
    /// The view's height: upwards for a continuous scale, downwards for a discrete one.
    Height,
    /// The values of a field, which the caller supplies as the default range.
    Field(Field),
}

/// How a domain is widened to round values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Nice {
    /// It is not.
    Off,
    /// To the step of about ten ticks.
    On,
    /// To the step of about this many ticks.
    Count(f64),
    /// To a calendar interval.
    Interval(TimeStep),
}

/// The boundaries of a scale's bins.
#[derive(Clone, Debug, PartialEq)]
pub enum BinsDef {
    /// Every boundary.
    Boundaries(Vec<f64>),
    /// Evenly spaced boundaries, within the domain.
    Steps {
        /// The first; the domain's start if unset.
        start: Option<f64>,
        /// The last; the domain's end if unset.
        stop: Option<f64>,
        /// The width of a bin.
        step: f64,
    },
}

macro_rules! scale_def {
    ($($(#[$doc:meta])* $name:ident: $type:ty,)*) => {
        /// The properties of a scale, as Vega-Lite names them. Each is `None` where the spec says nothing.
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct ScaleDef {
            $($(#[$doc])* pub $name: Option<$type>,)*
        }

        impl ScaleDef {
            fn fill_from(self, other: &Self) -> Self {
                Self { $($name: self.$name.or_else(|| other.$name.clone()),)* }
            }
        }
    };
}

scale_def! {
    /// Where the spec defines the scale, for errors.
    path: JsonPath,
    /// `type`.
    kind: ScaleKind,
    /// The inputs.
    domain: DomainDef,
    /// Replaces the domain's start.
    domain_min: Value,
    /// Replaces the domain's end.
    domain_max: Value,
    /// The input that takes the middle color.
    domain_mid: Value,
    /// A domain to use exactly as it is, over every other property.
    domain_raw: Vec<Value>,
    /// The outputs.
    range: RangeDef,
    /// Replaces the start of the default range.
    range_min: f64,
    /// Replaces the end of the default range.
    range_max: f64,
    /// The colors.
    scheme: SchemeDef,
    /// How listed colors are blended.
    interpolate: Interpolation,
    /// Widens the domain to round values.
    nice: Nice,
    /// Widens the domain to zero.
    zero: bool,
    /// Pixels at each end of a continuous scale; both paddings of a band scale; the outer one of a point scale.
    padding: f64,
    /// The part of each step that lies between bands.
    padding_inner: f64,
    /// The space before the first band and after the last, in steps.
    padding_outer: f64,
    /// How the outer space is shared: 0 puts it all at the end.
    align: f64,
    /// Rounds outputs to whole numbers.
    round: bool,
    /// Keeps outputs within the range.
    clamp: bool,
    /// Reverses the range.
    reverse: bool,
    /// The base of a log scale.
    base: f64,
    /// The exponent of a pow scale.
    exponent: f64,
    /// The width of a symlog scale's linear part.
    constant: f64,
    /// The bins, whose boundaries guides show.
    bins: BinsDef,
}

impl ScaleDef {
    /// Reads a `scale` object. `env` gives the time zone of date objects.
    pub fn read(node: &Node, env: &Env) -> Result<Self> {
        let value = |node: &Node| read_value(node, env);
        node.object(|object| {
            let number = |key| cosmetic(object, key, Node::number);
            let flag = |key| cosmetic(object, key, Node::bool);
            Ok(Self {
                path: Some(node.path.clone()),
                kind: object.optional("type", read_kind)?.flatten(),
                domain: object.optional("domain", |node| read_domain(node, env))?,
                domain_min: object.optional("domainMin", value)?,
                domain_max: object.optional("domainMax", value)?,
                domain_mid: object.optional("domainMid", value)?,
                domain_raw: object.optional("domainRaw", |node| node.list(value))?,
                range: object.optional("range", read_range)?,
                range_min: number("rangeMin"),
                range_max: number("rangeMax"),
                scheme: object.optional("scheme", SchemeDef::read)?,
                interpolate: cosmetic(object, "interpolate", Interpolation::read),
                nice: cosmetic(object, "nice", read_nice),
                zero: flag("zero"),
                padding: number("padding"),
                padding_inner: number("paddingInner"),
                padding_outer: number("paddingOuter"),
                align: number("align"),
                round: flag("round"),
                clamp: flag("clamp"),
                reverse: flag("reverse"),
                base: object.optional("base", read_base)?,
                exponent: number("exponent"),
                constant: number("constant"),
                bins: object.optional("bins", read_bins)?,
            })
        })
    }

    /// This definition, with `other`'s properties where it has none. A range and a scheme count as one property.
    #[must_use]
    pub fn or(self, other: &Self) -> Self {
        let outputs =
            (self.range.is_some() || self.scheme.is_some()).then(|| (self.range.clone(), self.scheme.clone()));
        let merged = self.fill_from(other);
        match outputs {
            Some((range, scheme)) => Self { range, scheme, ..merged },
            None => merged,
        }
    }
}

/// Reads a property that the scale can do without: a value that means nothing is a warning.
fn cosmetic<'a, T>(object: &Object<'a>, key: &'static str, read: impl FnOnce(&Node<'a>) -> Result<T>) -> Option<T> {
    object.optional(key, read).unwrap_or_else(|error| {
        let message = format!("{}, so it is passed over", error.message());
        object.node.job.warn(error.with_message(message));
        None
    })
}

/// Reads a data value as a spec writes it, where an object is a date.
pub fn read_value(node: &Node, env: &Env) -> Result<Value> {
    match node.value.is_object() {
        true => Ok(Value::Date(DateTime::read(node)?.time(env.zone()))),
        false => Ok(node.value.into()),
    }
}

/// Vega-Lite's schema lists `identity`, but it suits no channel, so the default type takes its place.
fn read_kind(node: &Node) -> Result<Option<ScaleKind>> {
    if node.value != "identity" {
        return ScaleKind::read(node).map(Some);
    }
    let warning = node.error("as in Vega-Lite, an identity scale gives way to the default type");
    node.job.warn(warning.with_help("to use a field's values as they are, write \"scale\": null"));
    Ok(None)
}

fn read_domain(node: &Node, env: &Env) -> Result<DomainDef> {
    let values = |node: &Node| node.list(|item| read_value(item, env));
    match node.value {
        serde_json::Value::Array(_) => values(node).map(DomainDef::Values),
        serde_json::Value::String(name) if name == "unaggregated" => Ok(DomainDef::Unaggregated),
        serde_json::Value::Object(_) => node.object(|object| match object.optional("param", Node::string)? {
            Some(name) => Ok(DomainDef::Param {
                name,
                field: object.optional("field", Node::string)?,
                encoding: object.optional("encoding", Node::string)?,
            }),
            None => object.required("unionWith", values).map(DomainDef::UnionWith),
        }),
        _ => Err(node.expected("a list of values, \"unaggregated\", or an object with \"unionWith\" or \"param\"")),
    }
}

fn read_range(node: &Node) -> Result<RangeDef> {
    match node.value {
        serde_json::Value::Array(_) => node.list(Visual::read).map(RangeDef::Values),
        serde_json::Value::Object(_) => {
            node.object(|object| object.required("field", Field::read)).map(RangeDef::Field)
        }
        serde_json::Value::String(name) if name == "width" => Ok(RangeDef::Width),
        serde_json::Value::String(name) if name == "height" => Ok(RangeDef::Height),
        serde_json::Value::String(_) => node.choice("range", &NamedRange::NAMES).map(RangeDef::Named),
        _ => Err(node.expected("a list of values, a range's name, or an object with \"field\"")),
    }
}

fn read_nice(node: &Node) -> Result<Nice> {
    Ok(match node.value.as_bool() {
        Some(true) => Nice::On,
        Some(false) => Nice::Off,
        None => match TickCount::read(node)? {
            TickCount::About(0.0) => Nice::Off,
            TickCount::About(count) => Nice::Count(count),
            TickCount::Every(step) => Nice::Interval(step),
        },
    })
}

fn read_base(node: &Node) -> Result<f64> {
    Some(node.number()?)
        .filter(|base| *base > 0.0 && *base != 1.0)
        .ok_or_else(|| node.expected("a base above 0, not 1"))
}

fn read_bins(node: &Node) -> Result<BinsDef> {
    if node.value.is_array() {
        return node.list(Node::number).map(BinsDef::Boundaries);
    }
    node.object(|object| {
        Ok(BinsDef::Steps {
            start: object.optional("start", Node::number)?,
            stop: object.optional("stop", Node::number)?,
            step: object.required("step", |node| node.number_above(0.0))?,
        })
    })
}
