//! The `mark` of a unit spec, and the same properties in `config`.

use std::sync::Arc;

use callout_base::{JsonPath, Node, Read, Result, keywords};
use callout_scene::{Align, Baseline, BlendMode, Curve, LineCap, LineJoin, Paint, SymbolShape};

use super::{Dash, Italic, Lines, Switch, Varying, Weight, properties};
use crate::{CustomMark, MarkKind};

/// A mark as the spec names it, before composite marks are taken apart.
#[derive(Clone)]
pub enum MarkType {
    Plain(MarkKind),
    Custom(Arc<dyn CustomMark>),
    Boxplot,
    Errorbar,
    Errorband,
}

#[derive(Clone)]
pub struct MarkSpec {
    pub path: JsonPath,
    /// Its type as the spec names it.
    pub name: String,
    pub mark_type: MarkType,
    pub props: MarkProps,
    pub composite: CompositeProps,
}

impl MarkSpec {
    pub fn read(node: &Node, custom: &[Arc<dyn CustomMark>]) -> Result<Self> {
        let path = node.path.clone();
        if !node.value.is_object() {
            let mark_type = read_type(node, custom)?;
            return Ok(Self {
                path,
                name: node.string()?,
                mark_type,
                props: MarkProps::default(),
                composite: CompositeProps::default(),
            });
        }
        node.object(|object| {
            let mark_type = object.required("type", |node| read_type(node, custom))?;
            let composite = match mark_type {
                MarkType::Plain(_) | MarkType::Custom(_) => CompositeProps::default(),
                _ => CompositeProps::read_from(object)?,
            };
            Ok(Self {
                path,
                name: object.required("type", Node::string)?,
                mark_type,
                props: MarkProps::read_from(object)?,
                composite,
            })
        })
    }
}

fn read_type(node: &Node, custom: &[Arc<dyn CustomMark>]) -> Result<MarkType> {
    let plain = MarkKind::BUILT_IN.iter().map(|kind| (kind.name(), MarkType::Plain(*kind)));
    let composite =
        [("boxplot", MarkType::Boxplot), ("errorbar", MarkType::Errorbar), ("errorband", MarkType::Errorband)];
    let custom = custom.iter().map(|mark| (mark.name(), MarkType::Custom(mark.clone())));
    node.choice("mark", &plain.chain(composite).chain(custom).collect::<Vec<_>>())
}

properties! {
    pub struct MarkProps {
        "style" => style: Vec<String>,
        "clip" => clip: bool,
        "filled" => filled: bool,
        "invalid" => invalid: Invalid,
        "order" => order: Option<bool>,
        "orient" => orient: Orient,
        "placement" => placement: Placement,
        "aria" => aria: bool,
        "description" => description: Varying<String>,
        "href" => href: Varying<String>,
        "color" => color: Varying<Paint>,
        "fill" => fill: Varying<Paint>,
        "stroke" => stroke: Varying<Paint>,
        "opacity" => opacity: Varying<f64>,
        "fillOpacity" => fill_opacity: Varying<f64>,
        "strokeOpacity" => stroke_opacity: Varying<f64>,
        "strokeWidth" => stroke_width: Varying<f64>,
        "strokeDash" => stroke_dash: Varying<Dash>,
        "strokeDashOffset" => stroke_dash_offset: f64,
        "strokeCap" => stroke_cap: LineCap,
        "strokeJoin" => stroke_join: LineJoin,
        "strokeMiterLimit" => stroke_miter_limit: f64,

        "blend" => blend: BlendMode,
        "x" => x: Varying<Coordinate>,
        "y" => y: Varying<Coordinate>,
        "x2" => x2: Varying<Coordinate>,
        "y2" => y2: Varying<Coordinate>,
        "theta" => theta: Varying<Coordinate>,
        "theta2" => theta2: Varying<Coordinate>,
        "startAngle" => start_angle: Varying<Coordinate>,
        "endAngle" => end_angle: Varying<Coordinate>,
        "radius" => radius: Varying<Coordinate>,
        "radius2" => radius2: Varying<Coordinate>,
        "outerRadius" => outer_radius: Varying<Coordinate>,
        "innerRadius" => inner_radius: Varying<Coordinate>,
        "xOffset" => x_offset: Varying<f64>,
        "yOffset" => y_offset: Varying<f64>,
        "x2Offset" => x2_offset: Varying<f64>,
        "y2Offset" => y2_offset: Varying<f64>,
        "thetaOffset" => theta_offset: Varying<f64>,
        "theta2Offset" => theta2_offset: Varying<f64>,
        "radiusOffset" => radius_offset: Varying<f64>,
        "radius2Offset" => radius2_offset: Varying<f64>,
        "width" => width: BandSize,
        "height" => height: BandSize,
        "size" => size: Varying<f64>,
        "thickness" => thickness: f64,
        "bandSize" => band_size: f64,
        "binSpacing" => bin_spacing: f64,
        "continuousBandSize" => continuous_band_size: f64,
        "discreteBandSize" => discrete_band_size: BandSize,
        "minBandSize" => min_band_size: f64,
        "timeUnitBandSize" => time_unit_band_size: f64,
        "timeUnitBandPosition" => time_unit_band_position: f64,
        "cornerRadius" => corner_radius: Varying<f64>,
        "cornerRadiusEnd" => corner_radius_end: Varying<f64>,
        "cornerRadiusTopLeft" => corner_radius_top_left: Varying<f64>,
        "cornerRadiusTopRight" => corner_radius_top_right: Varying<f64>,
        "cornerRadiusBottomRight" => corner_radius_bottom_right: Varying<f64>,
        "cornerRadiusBottomLeft" => corner_radius_bottom_left: Varying<f64>,
        "padAngle" => pad_angle: Varying<f64>,
        "shape" => shape: Varying<SymbolShape>,
        "angle" => angle: Varying<f64>,
        "interpolate" => interpolate: Interpolate,
        "tension" => tension: f64,
        "point" => point: Switch<Overlay>,
        "line" => line: Switch<Overlay>,
        "text" => text: Varying<Lines>,
        "align" => align: Varying<Align>,
        "baseline" => baseline: Varying<Baseline>,
        "dx" => dx: Varying<f64>,
        "dy" => dy: Varying<f64>,
        "font" => font: Varying<Arc<str>>,
        "fontSize" => font_size: Varying<f64>,
        "fontStyle" => font_style: Varying<Italic>,
        "fontWeight" => font_weight: Varying<Weight>,
        "limit" => limit: Varying<f64>,
        "lineHeight" => line_height: Varying<f64>,
        "lineBreak" => line_break: String,
        "ellipsis" => ellipsis: String,
        "dir" => direction: Direction,
        "url" => url: Varying<String>,
        "aspect" => aspect: bool,
        "smooth" => smooth: bool,
    }
    accept &["tooltip", "cursor", "ariaRole", "ariaRoleDescription", "time", "strokeOffset"];
}

properties! {
    /// What boxplots, error bars and error bands take beside the usual properties.
    pub struct CompositeProps {
        "extent" => extent: Extent,
        "center" => center: Center,
        "box" => box_part: Switch<Box<MarkProps>>,
        "median" => median: Switch<Box<MarkProps>>,
        "outliers" => outliers: Switch<Box<MarkProps>>,
        "rule" => rule: Switch<Box<MarkProps>>,
        "ticks" => ticks: Switch<Box<MarkProps>>,
        "band" => band: Switch<Box<MarkProps>>,
        "borders" => borders: Switch<Box<MarkProps>>,
    }
}

/// The points or the line that a line or an area draws over itself.
#[derive(Clone, Debug, Default)]
pub struct Overlay(pub Box<MarkProps>);

impl Read for Overlay {
    fn read(node: &Node) -> Result<Self> {
        if node.value == "transparent" {
            return Ok(Self(Box::new(MarkProps { opacity: Some(0.0.into()), ..MarkProps::default() })));
        }
        node.object(|object| {
            object.accept(&["type"]);
            MarkProps::read_from(object).map(Box::new).map(Self)
        })
    }
}

/// A position in pixels or radians, or the far edge of the plot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coordinate {
    At(f64),
    Width,
    Height,
}

impl Read for Coordinate {
    fn read(node: &Node) -> Result<Self> {
        match node.value.as_str() {
            Some("width") => Ok(Self::Width),
            Some("height") => Ok(Self::Height),
            _ => f64::read(node).map(Self::At),
        }
    }
}

#[derive(Clone, Debug)]
pub enum BandSize {
    Pixels(Varying<f64>),
    /// A share of the band.
    Relative(f64),
}

impl Read for BandSize {
    fn read(node: &Node) -> Result<Self> {
        match node.child("band") {
            Some(share) => f64::read(&share).map(Self::Relative),
            None => Varying::read(node).map(Self::Pixels),
        }
    }
}

/// The name of a curve through a line's points. The curve itself also depends on tension and orientation.
#[derive(Clone, Debug)]
pub struct Interpolate(String);

impl Interpolate {
    pub fn curve(&self, tension: Option<f64>, horizontal: bool) -> Result<Curve> {
        Curve::parse(&self.0, tension, horizontal)
    }
}

impl Read for Interpolate {
    fn read(node: &Node) -> Result<Self> {
        let name = Self(node.string()?);
        name.curve(None, false).map_err(|error| error.at(&node.path))?;
        Ok(name)
    }
}

keywords!(Orient, "orientation" { Horizontal = "horizontal", Vertical = "vertical" });

keywords!(Placement, "placement" { Auto = "auto", Fixed = "fixed" });

keywords!(Direction, "text direction" { LeftToRight = "ltr", RightToLeft = "rtl" });

/// What happens to rows with a null or NaN on a continuous scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Invalid {
    Filter,
    BreakPathsFilterDomains,
    BreakPathsShowDomains,
    BreakPathsShowPathDomains,
    Show,
}

impl Read for Invalid {
    const TAKES_NULL: bool = true;

    fn read(node: &Node) -> Result<Self> {
        if node.is_null() {
            return Ok(Self::Show);
        }
        let modes = [
            ("filter", Self::Filter),
            ("break-paths-filter-domains", Self::BreakPathsFilterDomains),
            ("break-paths-show-domains", Self::BreakPathsShowDomains),
            ("break-paths-show-path-domains", Self::BreakPathsShowPathDomains),
            ("show", Self::Show),
        ];
        node.choice("mode for invalid values", &modes)
    }
}

/// How far whiskers, error bars and error bands reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extent {
    /// This many interquartile ranges past the box.
    Tukey(f64),
    MinMax,
    Ci,
    Iqr,
    Stderr,
    Stdev,
}

impl Read for Extent {
    fn read(node: &Node) -> Result<Self> {
        let named = [
            ("min-max", Self::MinMax),
            ("ci", Self::Ci),
            ("iqr", Self::Iqr),
            ("stderr", Self::Stderr),
            ("stdev", Self::Stdev),
        ];
        node.value.as_f64().map_or_else(|| node.choice("extent", &named), |reach| Ok(Self::Tukey(reach)))
    }
}

keywords!(Center, "center" { Mean = "mean", Median = "median" });
