//! What an annotation draws.

use callout_base::{Node, Read, Result};
use kurbo::BezPath;
use schemars::json_schema;
use serde_json::Value;

use super::{
    ChannelName, Compass, Markup, Name, Region, Template,
    read::{
        At, Formula, Fraction, Length, Magnitude, Many, Offset, Tension, at_most_one, inline_schema, keywords, record,
        union, warn_of_idle,
    },
    style::{Ink, Style},
    target::{Anchor, AxisName, Coordinate, FixedPoint, Position, Range, Target},
};
use crate::report::EffectKind;

/// One thing that an annotation draws.
#[derive(Clone, Copy)]
pub enum Effect<'a> {
    Text(&'a Text),
    Highlight,
    Indicator(&'a Indicator),
    Enclosure(&'a Enclosure),
    Glyph(&'a Glyph),
    Inset(&'a Inset),
    Connector(&'a Connector),
}

impl<'a> Effect<'a> {
    /// Its kind in the report with its `id`. A highlight takes up no room, and so has neither.
    pub fn identity(self) -> Option<(EffectKind, Option<&'a At<String>>)> {
        let (kind, id) = match self {
            Self::Text(text) => (EffectKind::Text, &text.id),
            Self::Highlight => return None,
            Self::Indicator(indicator) => (EffectKind::Indicator, &indicator.id),
            Self::Enclosure(enclosure) => (EffectKind::Enclosure, &enclosure.id),
            Self::Glyph(glyph) => (EffectKind::Glyph, &glyph.id),
            Self::Inset(inset) => (EffectKind::Inset, &inset.id),
            Self::Connector(connector) => (EffectKind::Connector, &connector.id),
        };
        Some((kind, id.as_ref()))
    }
}

/// An SVG path.
#[derive(Clone, Debug)]
pub struct PathData(pub BezPath);

impl Read for PathData {
    fn read(node: &Node) -> Result<Self> {
        callout_scene::parse_path(node.str()?)
            .ok()
            .filter(|path| path.is_finite() && path.segments().next().is_some())
            .map(Self)
            .ok_or_else(|| node.expected("an SVG path, such as \"M0,0 L10,10\""))
    }
}

inline_schema!(PathData, |_| json_schema!({"type": "string", "examples": ["M0,0 Q5,10 10,0"]}));

union! {
    /// The width in pixels at which text wraps, or false for no wrapping.
    Wrap, "a width or false" {
        Width(Length) if Value::is_number,
        Switch(bool) if Value::is_boolean,
    }
}

record! {
    /// Words. One of `text`, `field`, `channel`, `expr` and `template` gives them.
    #[derive(Default)]
    Text {
        "id" => id: Option<At<String>>,
        /// A string, or a list of lines.
        #[serde(default)]
        "text" => lines: Many<String>,
        "field" => field: Option<At<Name>>,
        /// An encoding channel, "measure" or "dimension"; its value is written in the chart's own format.
        "channel" => channel: Option<At<ChannelName>>,
        "expr" => expr: Option<At<Formula>>,
        /// Words with `{name}` or `{name:format}` for each field, channel or slot to fill in.
        "template" => template: Option<At<Template>>,
        /// A d3 number or time format.
        "format" => format: Option<At<String>>,
        /// A bold line above the words.
        "title" => title: Option<String>,
        "width" => wrap: Option<Wrap>,
        "position" => position: Option<Position>,
        /// Whether the text should lie inside its bar, area or slice (true), or never may (false).
        "inside" => inside: Option<bool>,
        /// The clear space in pixels that automatic placement keeps around it.
        "margin" => margin: Option<Length>,
        /// The sides of its target that it may take, the best first.
        #[serde(default)]
        "sides" => sides: Many<Compass>,
        "within" => within: Option<Region>,
        /// Its greatest distance from its target, in pixels.
        "maxDistance" => max_distance: Option<Length>,
        /// Whether it runs along a sloping line. By default it does on an indicator, and not on a series.
        "along" => along: Option<bool>,
        /// Whether the tags b, i, sup, sub and color style its words.
        "markup" => markup: Option<bool>,
        "dx" => dx: Option<Offset>,
        "dy" => dy: Option<Offset>,
        "style" => style: Option<Style>,
    }
    check Text::check
}

impl Text {
    /// Whether its words depend on its target.
    pub fn is_computed(&self) -> bool {
        self.field.is_some() || self.channel.is_some() || self.expr.is_some() || self.template.is_some()
    }

    pub fn has_markup(&self) -> bool {
        self.markup == Some(true)
    }

    fn check_markup(&self, node: &Node) -> Result<()> {
        let written = [Some(self.lines.join("\n")), self.title.clone(), self.template.as_ref().map(|it| it.words())];
        for words in written.into_iter().flatten().filter(|_| self.has_markup()) {
            Markup::parse(&words).map_err(|reason| node.error(reason).with_help("write \"&lt;\" for a \"<\""))?;
        }
        Ok(())
    }

    fn check(&self, node: &Node) -> Result<()> {
        at_most_one(node, &["text", "field", "channel", "expr", "template"])?;
        if self.field.is_none() && self.channel.is_none() && self.expr.is_none() {
            warn_of_idle(
                node,
                &["format"],
                "without \"field\", \"channel\" or \"expr\"; a template takes {name:format}",
            );
        }
        if self.position.is_some() {
            warn_of_idle(node, &["sides"], "with a \"position\"");
        }
        self.check_markup(node)?;
        match self.is_computed() || !self.lines.is_empty() || self.title.is_some() {
            true => Ok(()),
            false => Err(node
                .error("the text has no words")
                .with_help("give \"text\", \"field\", \"channel\", \"expr\" or \"template\"")),
        }
    }
}

/// Declares a record that a string may stand for.
macro_rules! shorthand {
    ($name:ident($full:ty), $short:ty, $expand:expr) => {
        #[derive(Clone, Debug)]
        pub struct $name(pub $full);

        impl Read for $name {
            fn read(node: &Node) -> Result<Self> {
                match node.value {
                    Value::String(_) => <$short>::read(node).map($expand).map(Self),
                    Value::Object(_) => <$full>::read(node).map(Self),
                    _ => Err(node.expected("a string or an object")),
                }
            }
        }

        inline_schema!($name, |generator| {
            json_schema!({"anyOf": [generator.subschema_for::<$short>(), generator.subschema_for::<$full>()]})
        });
    };
}
shorthand!(TextOrString(Text), String, |words| Text { lines: Many(vec![words]), ..Text::default() });
shorthand!(ShapeOrName(Shape), ShapeKind, |kind| Shape { kind: Some(kind), ..Shape::default() });

keywords! {
    /// The outline of an enclosure.
    ShapeKind, "shape" {
        Rect = "rect",
        Ellipse = "ellipse",
        Circle = "circle",
        Bracket = "bracket",
        Brace = "curly-brace" | "curly-braces" | "brace",
        Hull = "hull",
        Path = "path" | "shape-path",
    }
}

keywords! {
    /// A side of a target.
    Side, "side" { Top = "top", Right = "right", Bottom = "bottom", Left = "left", }
}

record! {
    /// An enclosure's outline. It is fitted to the targets, unless it has a size.
    #[derive(Default)]
    Shape {
        "type" => kind: Option<ShapeKind>,
        "width" => width: Option<Length>,
        "height" => height: Option<Length>,
        /// An ellipse's rotation in degrees clockwise; by default it follows the cluster.
        "angle" => angle: Option<Offset>,
        /// The side on which a bracket or brace stands; by default the one with most room.
        "side" => side: Option<Side>,
        /// An SVG path, stretched over the targets.
        "path" => path: Option<PathData>,
    }
    check Shape::check
}

impl Shape {
    fn check(&self, node: &Node) -> Result<()> {
        if self.kind != Some(ShapeKind::Ellipse) {
            warn_of_idle(node, &["angle"], "but on an ellipse");
        }
        if !matches!(self.kind, Some(ShapeKind::Bracket | ShapeKind::Brace)) {
            warn_of_idle(node, &["side"], "but on a bracket or a brace");
        }
        if self.kind.is_some_and(|kind| kind != ShapeKind::Path) {
            warn_of_idle(node, &["path"], "on a shape of another type");
        }
        match self.kind == Some(ShapeKind::Path) && self.path.is_none() {
            true => Err(node.error("\"path\" is missing")),
            false => Ok(()),
        }
    }
}

record! {
    /// Pixels on each side.
    Sides {
        "top" => top: Option<Offset>,
        "right" => right: Option<Offset>,
        "bottom" => bottom: Option<Offset>,
        "left" => left: Option<Offset>,
    }
}

union! {
    /// The room between targets and what surrounds them.
    Padding, "a number or an object" {
        Even(Offset) if Value::is_number,
        Sides(Sides) if Value::is_object,
    }
}

record! {
    /// A shape around the targets.
    #[derive(Default)]
    Enclosure {
        "id" => id: Option<At<String>>,
        "shape" => shape: Option<ShapeOrName>,
        /// The side on which a bracket or brace stands, as in `shape`.
        "side" => side: Option<Side>,
        "padding" => padding: Option<Padding>,
        "position" => position: Option<Position>,
        "dx" => dx: Option<Offset>,
        "dy" => dy: Option<Offset>,
        "style" => style: Option<Style>,
    }
}

keywords! {
    /// How a connector runs from one end to the other.
    Curve, "curve" {
        Linear = "linear",
        Basis = "basis",
        Cardinal = "cardinal",
        CatmullRom = "catmull-rom",
        Monotone = "monotone",
        Natural = "natural",
        Step = "step",
        StepBefore = "step-before",
        StepAfter = "step-after",
    }
}

keywords! {
    /// The way a connector turns, from its start to its end.
    Turn, "direction" { Clockwise = "clockwise", Counterclockwise = "counterclockwise", }
}

keywords! {
    /// What ends a line.
    MarkerShape, "marker" {
        Arrow = "arrow", Triangle = "triangle", Dot = "dot", Circle = "circle", Square = "square", Diamond = "diamond",
        Bar = "bar",
    }
}

union! {
    /// An arrowhead, none, or another marker.
    Marker, "true, false or a marker's name" {
        Switch(bool) if Value::is_boolean,
        Shape(MarkerShape) if Value::is_string,
    }
}

record! {
    /// How a marker looks.
    MarkerStyle {
        "shape" => shape: Option<MarkerShape>,
        /// Its length in pixels.
        "size" => size: Option<Length>,
        "fill" => fill: Option<Ink>,
        "opacity" => opacity: Option<Fraction>,
        /// Has no effect: markers follow their line.
        "rotationAdjust" => _rotation_adjust: Option<f64>,
    }
}

record! {
    /// One end of a connector.
    Endpoint {
        #[serde(default)]
        "target" => target: Many<Target>,
        /// The place on the target; by default its nearest edge.
        "position" => position: Option<Anchor>,
    }
    check Endpoint::check
}

impl Endpoint {
    fn check(&self, node: &Node) -> Result<()> {
        if self.target.is_empty() { Err(node.error("\"target\" is missing")) } else { Ok(()) }
    }
}

record! {
    /// A line. It starts at the target and ends at the text; with `connect_to`, it starts at this annotation.
    #[derive(Default)]
    Connector {
        "id" => id: Option<At<String>>,
        "connect_from" => from: Option<Endpoint>,
        "connect_to" => to: Option<Endpoint>,
        "curve" => curve: Option<Curve>,
        /// How far a curve bends; 1 by default.
        "curveTension" => tension: Option<Tension>,
        /// By default, the way that covers least.
        "curveDirection" => turn: Option<Turn>,
        /// Points that the curve runs through.
        #[serde(default)]
        "via" => via: Many<FixedPoint>,
        /// An SVG path, turned and stretched to join the two ends.
        "path" => path: Option<PathData>,
        "startArrow" => start_marker: Option<Marker>,
        "endArrow" => end_marker: Option<Marker>,
        "startArrowStyle" => start_style: Option<MarkerStyle>,
        "endArrowStyle" => end_style: Option<MarkerStyle>,
        /// Moves the start.
        "dx" => dx: Option<Offset>,
        "dy" => dy: Option<Offset>,
        /// Moves the end.
        "dx2" => dx2: Option<Offset>,
        "dy2" => dy2: Option<Offset>,
        "style" => style: Option<Style>,
    }
}

impl Connector {
    /// Whether the author has left its course to callout, or asks for a straight one.
    pub fn is_plain(&self) -> bool {
        let is_shaped = self.tension.is_some() || self.turn.is_some() || self.path.is_some() || !self.via.is_empty();
        let is_moved = [self.dx, self.dy, self.dx2, self.dy2].iter().any(Option::is_some);
        let has_own_ends = self.from.is_some() || self.to.is_some();
        matches!(self.curve, None | Some(Curve::Linear)) && !is_shaped && !is_moved && !has_own_ends
    }
}

keywords! {
    /// What an indicator draws.
    IndicatorKind, "indicator type" {
        Line = "line", Area = "area", Arrow = "arrow", Trend = "trend", Difference = "difference", Gap = "gap",
    }
}

record! {
    /// A threshold, a period, a change or a trend. It marks the target, unless it has a value or range of its own.
    #[derive(Default)]
    Indicator {
        "id" => id: Option<At<String>>,
        /// By default an area on a range, and a line on anything else.
        "indicatorType" => kind: Option<IndicatorKind>,
        "axis" => axis: Option<AxisName>,
        "value" => value: Option<Coordinate>,
        "range" => range: Option<Range>,
        /// An expression that gives the value.
        "expr" => expr: Option<At<Formula>>,
        /// Where along the indicator the annotation's text goes.
        "position" => position: Option<Anchor>,
        "startArrow" => start_marker: Option<Marker>,
        "endArrow" => end_marker: Option<Marker>,
        "dx" => dx: Option<Offset>,
        "dy" => dy: Option<Offset>,
        "style" => style: Option<Style>,
    }
    check Indicator::check
}

impl Indicator {
    fn check(&self, node: &Node) -> Result<()> {
        if matches!(self.kind, Some(IndicatorKind::Area | IndicatorKind::Gap)) {
            warn_of_idle(node, &["startArrow", "endArrow"], "on an area");
        }
        at_most_one(node, &["value", "range", "expr"])
    }
}

keywords! {
    /// A built-in glyph.
    GlyphName, "glyph" {
        Ring = "ring",
        Circle = "circle" | "dot",
        Square = "square",
        Diamond = "diamond",
        Cross = "cross",
        TriangleUp = "triangle-up" | "triangle",
        TriangleDown = "triangle-down",
        TriangleLeft = "triangle-left",
        TriangleRight = "triangle-right",
        Star = "star",
    }
}

union! {
    /// A built-in glyph, or an SVG path.
    GlyphShape, "a glyph's name or an SVG path" {
        Path(PathData) if |value| value.as_str().is_some_and(|text| text.trim_start().starts_with(['M', 'm'])),
        Name(GlyphName) if Value::is_string,
    }
}

record! {
    /// A symbol, an icon or a numbered badge on the target.
    #[derive(Default)]
    Glyph {
        "id" => id: Option<At<String>>,
        "shape" => shape: Option<GlyphShape>,
        /// An SVG document.
        "svg" => svg: Option<At<String>>,
        /// An SVG file.
        "url" => url: Option<At<String>>,
        /// A number or a letter, set in a disc beside the target.
        "text" => text: Option<String>,
        /// Its width in pixels.
        "size" => size: Option<Length>,
        "position" => position: Option<Position>,
        "dx" => dx: Option<Offset>,
        "dy" => dy: Option<Offset>,
        "style" => style: Option<Style>,
    }
    check Glyph::check
}

impl Glyph {
    fn check(&self, node: &Node) -> Result<()> {
        at_most_one(node, &["shape", "svg", "url", "text"])
    }
}

union! {
    /// Whether the other marks fade, or the share of their opacity that they keep.
    Mute, "true, false or an opacity" {
        Switch(bool) if Value::is_boolean,
        Opacity(Fraction) if Value::is_number,
    }
}

record! {
    /// Sets the targets apart from the other marks.
    #[derive(Default)]
    Highlight {
        /// The targets' new color.
        "color" => color: Option<Ink>,
        /// On by default, unless there is a `color`.
        "mute" => mute: Option<Mute>,
    }
}

record! {
    /// A magnified view of the targets' region.
    #[derive(Default)]
    Inset {
        "id" => id: Option<At<String>>,
        /// By default, as much as fits in free space.
        "zoom" => zoom: Option<Magnitude>,
        "padding" => padding: Option<Padding>,
        /// A point for its center, or a corner or side of the plot.
        "position" => position: Option<Position>,
        "dx" => dx: Option<Offset>,
        "dy" => dy: Option<Offset>,
        "style" => style: Option<Style>,
    }
}
