//! What an annotation points at, and where its parts are put.

use callout_base::{Node, Read, Result};
use schemars::{JsonSchema, json_schema};
use serde_json::Value;

use super::read::{At, Formula, Many, Offset, at_most_one, inline_schema, keywords, record, union};

keywords! {
    /// In a facet, whether an extreme or an aggregate is found in each cell or once for the whole chart.
    Scope, "scope" { Cell = "cell", Chart = "chart", }
}

keywords! {
    /// Which end of the data to pick.
    ExtremeOp, "extreme" { Max = "max", Min = "min", First = "first", Last = "last", }
}

keywords! {
    /// A summary of the values that the chart shows.
    AggregateOp, "aggregate" {
        Mean = "mean" | "average", Median = "median", Min = "min", Max = "max", Q1 = "q1", Q3 = "q3", Sum = "sum",
    }
}

keywords! {
    /// An axis. "measure" is the one that shows the values, whichever way the chart runs; "dimension" is the other.
    AxisName, "axis" { X = "x", Y = "y", Measure = "measure", Dimension = "dimension", }
}

keywords! {
    /// A part of an axis. Its "label" is its title.
    AxisPart, "axis part" { Title = "label" | "title", Tick = "tick", Grid = "grid", TickLabel = "tick-label", }
}

keywords! {
    /// A place on a target or along an indicator.
    Anchor, "position" {
        Auto = "auto",
        Start = "start",
        Middle = "middle" | "mid",
        End = "end",
        UpperLeft = "upperLeft" | "upLeft",
        UpperMiddle = "upperMiddle" | "upMid",
        UpperRight = "upperRight" | "upRight",
        MiddleLeft = "middleLeft" | "midLeft",
        Center = "middleMiddle" | "midMid" | "center",
        MiddleRight = "middleRight" | "midRight",
        LowerLeft = "lowerLeft" | "lowLeft" | "downLeft",
        LowerMiddle = "lowerMiddle" | "lowMid" | "downMid",
        LowerRight = "lowerRight" | "lowRight" | "downRight",
    }
}

record! {
    /// A summary of the chart's data.
    Aggregate {
        "aggregate" => op: AggregateOp,
        /// By default, the field on the axis.
        "field" => field: Option<At<String>>,
        "scope" => scope: Option<Scope>,
    }
}

record! {
    /// A Vega expression.
    Expression { "expr" => expr: At<Formula>, }
}

union! {
    /// A value on an axis or in a legend.
    Coordinate, "a number, a string, an aggregate or an expression" {
        Number(f64) if Value::is_number,
        /// A category or a date.
        Text(String) if Value::is_string,
        Flag(bool) if Value::is_boolean,
        Expression(Expression) if |value| value.get("expr").is_some(),
        Aggregate(Aggregate) if Value::is_object,
    }
}

keywords! {
    /// Marks a range as an expression.
    RangeType, "range type" { Expression = "axis-expr", }
}

record! {
    /// A stretch of an axis: from `min` to `max`, or wherever an expression of `datum.value` holds.
    #[derive(Default)]
    Bounds {
        /// By default, the start of the axis.
        "min" => min: Option<Coordinate>,
        /// By default, the end of the axis.
        "max" => max: Option<Coordinate>,
        "type" => kind: Option<RangeType>,
        "expr" => expr: Option<At<Formula>>,
        /// The same as `expr`.
        "axis-expr" => axis_expr: Option<At<Formula>>,
    }
    check Bounds::check
}

impl Bounds {
    fn check(&self, node: &Node) -> Result<()> {
        at_most_one(node, &["min", "expr", "axis-expr"])?;
        at_most_one(node, &["max", "expr", "axis-expr"])?;
        match self.kind.is_some() && self.test().is_none() {
            true => Err(node.error("\"expr\" is missing")),
            false => Ok(()),
        }
    }

    pub fn test(&self) -> Option<&At<Formula>> {
        self.expr.as_ref().or(self.axis_expr.as_ref())
    }
}

/// [`Bounds`], which may also be written as `[min, max]`.
#[derive(Clone, Debug)]
pub struct Range(pub Bounds);

impl Read for Range {
    fn read(node: &Node) -> Result<Self> {
        if !node.value.is_array() {
            return Bounds::read(node).map(Self);
        }
        let [min, max] = node.list(Coordinate::read)?.try_into().map_err(|_| node.error("a range has two ends"))?;
        Ok(Self(Bounds { min: Some(min), max: Some(max), ..Bounds::default() }))
    }
}

inline_schema!(Range, |generator| {
    let pair =
        json_schema!({"type": "array", "items": generator.subschema_for::<Coordinate>(), "minItems": 2, "maxItems": 2});
    json_schema!({"anyOf": [generator.subschema_for::<Bounds>(), pair]})
});

record! {
    /// The marks for which an expression holds.
    DataExpr { "expr" => expr: At<Formula>, }
}

record! {
    /// The marks that rows feed. Rows count from 0, after the spec's transforms.
    DataIndex {
        "index" => index: Option<usize>,
        #[serde(default)]
        "indices" => indices: Many<usize>,
    }
    check DataIndex::check
}

impl DataIndex {
    fn check(&self, node: &Node) -> Result<()> {
        match self.index.is_none() && node.child("indices").is_none() {
            true => Err(node.error("\"index\" or \"indices\" is missing")),
            false => Ok(()),
        }
    }
}

record! {
    /// The marks with the greatest, least, first or last value.
    DataExtreme {
        "op" => op: ExtremeOp,
        "field" => field: Option<At<String>>,
        /// An encoding channel, "measure" (the default of max and min) or "dimension" (that of first and last).
        "channel" => channel: Option<At<String>>,
        /// How many marks to pick; 1 by default.
        "count" => count: Option<usize>,
        /// Fields or channels; the extreme is found in each of their groups.
        #[serde(default)]
        "groupby" => groupby: Many<At<String>>,
        /// An expression; only the marks for which it holds compete.
        "filter" => filter: Option<At<Formula>>,
        "scope" => scope: Option<Scope>,
    }
    check DataExtreme::check
}

impl DataExtreme {
    fn check(&self, node: &Node) -> Result<()> {
        at_most_one(node, &["field", "channel"])
    }
}

record! {
    /// A point in data values, or with `x2` and `y2` a region.
    DataSpace {
        "x" => x: Coordinate,
        "y" => y: Coordinate,
        "x2" => x2: Option<Coordinate>,
        "y2" => y2: Option<Coordinate>,
    }
}

record! {
    /// A point in pixels from the plot area's top left, or with `x2` and `y2` a region.
    PixelSpace {
        "x" => x: Offset,
        "y" => y: Offset,
        "x2" => x2: Option<Offset>,
        "y2" => y2: Option<Offset>,
    }
}

record! {
    /// A value, a range or parts of an axis.
    AxisTarget {
        "axis" => axis: AxisName,
        "value" => value: Option<Coordinate>,
        "range" => range: Option<Range>,
        /// With `value` or `range`, only the parts that lie there.
        #[serde(default)]
        "parts" => parts: Many<AxisPart>,
    }
    check AxisTarget::check
}

impl AxisTarget {
    fn check(&self, node: &Node) -> Result<()> {
        at_most_one(node, &["value", "range"])
    }
}

record! {
    /// A legend, or one of its entries.
    LegendTarget {
        "channel" => channel: Option<String>,
        "value" => value: Option<Coordinate>,
    }
}

record! {
    /// Another annotation, or one effect of it.
    Reference {
        /// Its `id`.
        "target" => id: At<String>,
    }
}

/// What an annotation points at.
#[derive(Clone, Debug, JsonSchema)]
#[serde(tag = "type", rename_all = "kebab-case", deny_unknown_fields)]
pub enum TargetKind {
    DataExpr(DataExpr),
    DataIndex(DataIndex),
    DataExtreme(DataExtreme),
    DataSpace(DataSpace),
    PixelSpace(PixelSpace),
    Axis(AxisTarget),
    Title,
    Subtitle,
    Caption,
    Legend(LegendTarget),
    AnnotationMarker(Reference),
    /// No target: a free note.
    None,
}

/// A [`TargetKind`], which may also be written as an id, or as `{}` for none.
#[derive(Clone, Debug)]
pub struct Target(pub TargetKind);

impl Read for Target {
    fn read(node: &Node) -> Result<Self> {
        use TargetKind as Kind;
        type Reader = fn(&callout_base::Object) -> Result<Kind>;
        const KINDS: &[(&str, Reader)] = &[
            ("data-expr", |object| DataExpr::members(object).map(Kind::DataExpr)),
            ("data-index", |object| DataIndex::members(object).map(Kind::DataIndex)),
            ("data-extreme", |object| DataExtreme::members(object).map(Kind::DataExtreme)),
            ("data-space", |object| DataSpace::members(object).map(Kind::DataSpace)),
            ("pixel-space", |object| PixelSpace::members(object).map(Kind::PixelSpace)),
            ("axis", |object| AxisTarget::members(object).map(Kind::Axis)),
            ("title", |_| Ok(Kind::Title)),
            ("subtitle", |_| Ok(Kind::Subtitle)),
            ("caption", |_| Ok(Kind::Caption)),
            ("legend", |object| LegendTarget::members(object).map(Kind::Legend)),
            ("annotation-marker", |object| Reference::members(object).map(Kind::AnnotationMarker)),
            ("none", |_| Ok(Kind::None)),
        ];
        match node.value {
            Value::String(_) => Ok(Self(Kind::AnnotationMarker(Reference { id: At::read(node)? }))),
            Value::Object(members) if members.is_empty() => Ok(Self(Kind::None)),
            _ => node
                .object(|object| object.required("type", |kind| kind.choice("target type", KINDS))?(object))
                .map(Self),
        }
    }
}

inline_schema!(Target, |generator| {
    let id = json_schema!({"type": "string", "description": "The id of another annotation."});
    json_schema!({"anyOf": [generator.subschema_for::<TargetKind>(), id, {"type": "object", "maxProperties": 0}]})
});

/// A point that does not depend on the target.
#[derive(Clone, Debug, JsonSchema)]
#[serde(tag = "type", rename_all = "kebab-case", deny_unknown_fields)]
pub enum FixedPoint {
    DataSpace(Box<DataSpace>),
    PixelSpace(PixelSpace),
}

impl Read for FixedPoint {
    fn read(node: &Node) -> Result<Self> {
        const SPACES: &[(&str, bool)] =
            &[("data-space", true), ("pixel-space", false), ("data", true), ("pixel", false)];
        node.object(|object| match object.required("type", |kind| kind.choice("space", SPACES))? {
            true => DataSpace::members(object).map(|point| Self::DataSpace(point.into())),
            false => PixelSpace::members(object).map(Self::PixelSpace),
        })
    }
}

union! {
    /// Where an effect goes.
    Position, "an anchor or a point" {
        Anchor(Anchor) if Value::is_string,
        Fixed(FixedPoint) if Value::is_object,
    }
}
