//! What an annotation points at, and where its parts are put.

use callout_base::{Node, Read, Result};
use callout_layout::Statistic;
use kurbo::{Point, Rect, Vec2};
use schemars::{JsonSchema, json_schema};
use serde_json::Value;

use super::{
    ChannelName, Name,
    read::{At, Formula, Many, Offset, at_most_one, inline_schema, keywords, record, union, warn_of_idle},
};

keywords! {
    /// In a facet, whether an extreme or an aggregate is found in each cell or once for the whole chart.
    FacetScope, "scope" { Cell = "cell", Chart = "chart", }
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

impl Anchor {
    /// Where it lies on a box, from -1 to 1 in x and y.
    pub fn direction(self) -> Vec2 {
        Vec2::from(match self {
            Self::UpperLeft => (-1.0, -1.0),
            Self::UpperMiddle => (0.0, -1.0),
            Self::UpperRight => (1.0, -1.0),
            Self::Start | Self::MiddleLeft => (-1.0, 0.0),
            Self::Auto | Self::Middle | Self::Center => (0.0, 0.0),
            Self::End | Self::MiddleRight => (1.0, 0.0),
            Self::LowerLeft => (-1.0, 1.0),
            Self::LowerMiddle => (0.0, 1.0),
            Self::LowerRight => (1.0, 1.0),
        })
    }

    /// Its point on the edge of a box.
    pub fn on(self, rect: Rect) -> Point {
        let Vec2 { x, y } = self.direction();
        rect.center() + Vec2::new(x * rect.width(), y * rect.height()) / 2.0
    }
}

/// Marks that count as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Whole {
    /// The pieces at one position and offset. A pie is one stack, and so is a mark that is not stacked.
    Stack,
    /// A line, an area, or the marks of one color.
    Series,
}
callout_base::keywords!(impl Whole, "whole" { Stack = "stack", Series = "series" });

keywords! {
    /// A value of a box or an error bar. Any range has a lower and an upper end.
    StatisticName, "statistic" {
        Median = "median", Mean = "mean", Q1 = "q1", Q3 = "q3", Lower = "lower", Upper = "upper",
    }
}

impl From<StatisticName> for Statistic {
    fn from(name: StatisticName) -> Self {
        match name {
            StatisticName::Median => Self::Median,
            StatisticName::Mean => Self::Mean,
            StatisticName::Q1 => Self::Q1,
            StatisticName::Q3 => Self::Q3,
            StatisticName::Lower => Self::Lower,
            StatisticName::Upper => Self::Upper,
        }
    }
}

union! {
    /// A layer, by its index from 0 or by its `name`.
    LayerName, "an index or a name" {
        Index(usize) if Value::is_number,
        Name(String) if Value::is_string,
    }
}

/// What every data target may say about the marks that it means.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub whole: Option<Whole>,
    pub layer: Option<&'a LayerName>,
    pub statistic: Option<Statistic>,
}

/// Declares a target that picks marks: a [`record`] with the keys of a [`Choice`].
macro_rules! data_target {
    ($(#[$meta:meta])* $name:ident { $($members:tt)* } $(check $check:path)?) => {
        record! {
            $(#[$meta])*
            $name {
                $($members)*
                /// Picks whole stacks or series in place of single marks.
                "whole" => whole: Option<Whole>,
                "layer" => layer: Option<LayerName>,
                /// The value of a box or an error bar that is then its measure and its place.
                "statistic" => statistic: Option<StatisticName>,
            }
            check $name::check_all
        }

        impl $name {
            pub fn choice(&self) -> Choice<'_> {
                Choice { whole: self.whole, layer: self.layer.as_ref(), statistic: self.statistic.map(Statistic::from) }
            }

            fn check_all(&self, node: &Node) -> Result<()> {
                $($check(self, node)?;)?
                at_most_one(node, &["whole", "statistic"])
            }
        }
    };
}

record! {
    /// A summary of the chart's data.
    Aggregate {
        "aggregate" => op: AggregateOp,
        /// By default, the field on the axis.
        "field" => field: Option<At<Name>>,
        "scope" => scope: Option<FacetScope>,
        /// Takes it over the totals of stacks or series.
        "whole" => whole: Option<Whole>,
        "layer" => layer: Option<LayerName>,
        /// Fields or channels. There is one value for each of their groups.
        #[serde(default)]
        "groupby" => groupby: Many<At<Name>>,
        /// An expression; only the marks for which it holds count.
        "filter" => filter: Option<At<Formula>>,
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
        Aggregate(Box<Aggregate>) if Value::is_object,
    }
}

impl Coordinate {
    pub fn aggregate(&self) -> Option<&Aggregate> {
        if let Self::Aggregate(aggregate) = self { Some(aggregate) } else { None }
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

data_target! {
    /// Every mark. A box or an error bar is one mark.
    Marks {
        /// An expression; only the marks for which it holds are picked.
        "filter" => filter: Option<At<Formula>>,
    }
}

data_target! {
    /// The marks for which an expression holds.
    DataExpr { "expr" => expr: At<Formula>, }
}

data_target! {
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

data_target! {
    /// The marks with the greatest, least, first or last value.
    DataExtreme {
        "op" => op: ExtremeOp,
        "field" => field: Option<At<Name>>,
        /// An encoding channel, "measure" (the default of max and min) or "dimension" (that of first and last).
        "channel" => channel: Option<At<ChannelName>>,
        /// How many marks to pick; 1 by default.
        "count" => count: Option<usize>,
        /// Fields or channels; the extreme is found in each of their groups.
        #[serde(default)]
        "groupby" => groupby: Many<At<Name>>,
        /// An expression; only the marks for which it holds compete.
        "filter" => filter: Option<At<Formula>>,
        "scope" => scope: Option<FacetScope>,
    }
    check DataExtreme::check
}

impl DataExtreme {
    fn check(&self, node: &Node) -> Result<()> {
        at_most_one(node, &["field", "channel"])
    }
}

record! {
    /// A point in data values, or with `x2` and `y2` a region. On a map they are degrees, and may be named so.
    DataSpace {
        "x" => x: Option<Coordinate>,
        "y" => y: Option<Coordinate>,
        "x2" => x2: Option<Coordinate>,
        "y2" => y2: Option<Coordinate>,
        "longitude" => longitude: Option<Coordinate>,
        "latitude" => latitude: Option<Coordinate>,
        "longitude2" => longitude2: Option<Coordinate>,
        "latitude2" => latitude2: Option<Coordinate>,
    }
    check DataSpace::check
}

impl DataSpace {
    fn check(&self, node: &Node) -> Result<()> {
        for (plain, in_degrees) in [("x", "longitude"), ("y", "latitude"), ("x2", "longitude2"), ("y2", "latitude2")] {
            if node.child(in_degrees).is_some_and(|given| !given.is_null()) {
                warn_of_idle(node, &[plain], &format!("with \"{in_degrees}\""));
            }
        }
        let names = if self.is_in_degrees() { ["longitude", "latitude"] } else { ["x", "y"] };
        let is_given = [self.x.is_some() || self.longitude.is_some(), self.y.is_some() || self.latitude.is_some()];
        match is_given.iter().position(|is_given| !is_given) {
            Some(index) => Err(node.error(format!("\"{}\" is missing", names[index]))),
            None => Ok(()),
        }
    }

    /// Whether it names a longitude or a latitude.
    pub fn is_in_degrees(&self) -> bool {
        [&self.longitude, &self.latitude, &self.longitude2, &self.latitude2].into_iter().any(Option::is_some)
    }

    /// Its one or two coordinates across the chart.
    pub fn xs(&self) -> Vec<&Coordinate> {
        [self.longitude.as_ref().or(self.x.as_ref()), self.longitude2.as_ref().or(self.x2.as_ref())]
            .into_iter()
            .flatten()
            .collect()
    }

    /// Its one or two coordinates up the chart.
    pub fn ys(&self) -> Vec<&Coordinate> {
        [self.latitude.as_ref().or(self.y.as_ref()), self.latitude2.as_ref().or(self.y2.as_ref())]
            .into_iter()
            .flatten()
            .collect()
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
        "channel" => channel: Option<ChannelName>,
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
    Marks(Marks),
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
            ("marks", |object| Marks::members(object).map(Kind::Marks)),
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
