//! The properties of axes, legends, facet headers and titles.

use std::sync::Arc;

use callout_base::{Color, Diagnostic, Node, Object, Read, Result, keywords};
use callout_data::{Expr, Operand, TimeFormat};
use callout_encode::{FormatType, TickCount};
use callout_scene::{Align, Baseline, LineCap, Paint, SymbolShape};

use super::{
    Dash, GridAlign, Italic, Lines, MarkProps, Orient, Switch, Varying, Weight, cosmetic, fixed, properties,
    unless_null,
};
use crate::Side;

/// Declares properties that several guides have under a prefix, such as `labelColor` and `titleColor`.
macro_rules! prefixed {
    ($(#[$doc:meta])* pub struct $name:ident, $keys:ident { $($suffix:literal => $field:ident: $type:ty,)* }
        $(and $group:ident: $group_type:ty;)?) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        pub struct $name {
            $(pub $field: Option<Varying<$type>>,)*
            $(pub $group: $group_type,)?
        }

        impl $name {
            pub fn read_keys(object: &Object, [$($field),*]: [&'static str; [$($suffix),*].len()]) -> Result<Self> {
                Ok(Self { $($field: cosmetic(object, $field)?,)* $($group: Default::default(),)? })
            }

            pub fn or(self, fallback: &Self) -> Self {
                Self {
                    $($field: self.$field.or_else(|| fallback.$field.clone()),)*
                    $($group: self.$group.or(&fallback.$group),)?
                }
            }
        }

        macro_rules! $keys {
            ($prefix:literal) => { [$(concat!($prefix, $suffix)),*] };
        }
    };
}

prefixed! {
    /// The looks of a guide's labels or title.
    pub struct TextProps, text_keys {
        "Align" => align: Align,
        "Angle" => angle: f64,
        "Baseline" => baseline: Baseline,
        "Color" => color: Paint,
        "Font" => font: Arc<str>,
        "FontSize" => font_size: f64,
        "FontStyle" => font_style: Italic,
        "FontWeight" => font_weight: Weight,
        "Limit" => limit: f64,
        "LineHeight" => line_height: f64,
        "Opacity" => opacity: f64,
    }
    and styled: StyledText;
}

properties! {
    /// What only a named style can say of a guide's text.
    pub struct StyledText {
        "dx" => dx: f64,
        "dy" => dy: f64,
        "fillOpacity" => fill_opacity: f64,
        "stroke" => stroke: Paint,
        "strokeOpacity" => stroke_opacity: f64,
        "strokeWidth" => stroke_width: f64,
        "lineBreak" => line_break: String,
    }
}

prefixed! {
    /// The looks of an axis's line, ticks or grid.
    pub struct LineProps, line_keys {
        "Cap" => cap: LineCap,
        "Color" => color: Paint,
        "Dash" => dash: Dash,
        "DashOffset" => dash_offset: f64,
        "Opacity" => opacity: f64,
        "Width" => width: f64,
    }
}

const UNPREFIXED_TEXT: [&str; 11] = [
    "align",
    "angle",
    "baseline",
    "color",
    "font",
    "fontSize",
    "fontStyle",
    "fontWeight",
    "limit",
    "lineHeight",
    "opacity",
];

impl TextProps {
    /// These looks over those of a named style. As in Vega, a color of `null` leaves it to the style.
    pub fn over_style(self, style: &Self) -> Self {
        Self { color: unless_null(self.color), ..self }.or(style)
    }
}

impl From<&MarkProps> for TextProps {
    fn from(style: &MarkProps) -> Self {
        let style = style.clone();
        Self {
            styled: StyledText {
                dx: fixed(&style.dx),
                dy: fixed(&style.dy),
                fill_opacity: fixed(&style.fill_opacity),
                stroke: fixed(&style.stroke),
                stroke_opacity: fixed(&style.stroke_opacity),
                stroke_width: fixed(&style.stroke_width),
                line_break: style.line_break,
            },
            align: style.align,
            angle: style.angle,
            baseline: style.baseline,
            color: style.fill.or(style.color),
            font: style.font,
            font_size: style.font_size,
            font_style: style.font_style,
            font_weight: style.font_weight,
            limit: style.limit,
            line_height: style.line_height,
            opacity: style.opacity,
        }
    }
}

properties! {
    pub struct AxisProps {
        "disable" => disable: bool,
        "aria" => aria: bool,
        "description" => description: String,
        "style" => style: Vec<String>,
        "orient" => orient: Side,
        "offset" => offset: f64,
        "position" => position: f64,
        "translate" => translate: f64,
        "minExtent" => min_extent: f64,
        "maxExtent" => max_extent: f64,
        "zindex" => zindex: f64,
        "bandPosition" => band_position: f64,
        "format" => format: Format,
        "formatType" => format_type: FormatType,
        "values" => values: Vec<Operand>,
        "domain" => has_domain: bool,
        "grid" => has_grid: bool,
        "labels" => has_labels: bool,
        "ticks" => has_ticks: bool,
        "labelBound" => label_bound: Switch<f64>,
        "labelExpr" => label_expr: Expr,
        "labelFlush" => label_flush: Switch<f64>,
        "labelFlushOffset" => label_flush_offset: f64,
        "labelOffset" => label_offset: Varying<f64>,
        "labelOverlap" => label_overlap: Switch<Overlap>,
        "labelPadding" => label_padding: Varying<f64>,
        "labelSeparation" => label_separation: f64,
        "tickBand" => tick_band: TickBand,
        "tickCount" => tick_count: TickCount,
        "tickExtra" => tick_extra: bool,
        "tickMinStep" => tick_min_step: f64,
        "tickOffset" => tick_offset: f64,
        "tickRound" => tick_round: bool,
        "tickSize" => tick_size: Varying<f64>,
        "title" => title_text: Lines,
        "titleAnchor" => title_anchor: Anchor,
        "titlePadding" => title_padding: f64,
        "titleX" => title_x: f64,
        "titleY" => title_y: f64,
        "encoding" => encoding: RawEncoding,
        "encode" => encode: RawEncoding,
    } and {
        label: TextProps = text_keys!("label"),
        title: TextProps = text_keys!("title"),
        domain: LineProps = line_keys!("domain"),
        grid: LineProps = line_keys!("grid"),
        tick: LineProps = line_keys!("tick"),
    }
}

properties! {
    pub struct LegendProps {
        "disable" => disable: bool,
        "aria" => aria: bool,
        "description" => description: String,
        "type" => legend_type: LegendType,
        "orient" => orient: LegendOrient,
        "direction" => direction: Orient,
        "gradientDirection" => gradient_direction: Orient,
        "symbolDirection" => symbol_direction: Orient,
        "offset" => offset: f64,
        "padding" => padding: f64,
        "legendX" => x: f64,
        "legendY" => y: f64,
        "fillColor" => fill_color: Color,
        "strokeColor" => stroke_color: Color,
        "strokeWidth" => stroke_width: f64,
        "strokeDash" => stroke_dash: Dash,
        "cornerRadius" => corner_radius: f64,
        "format" => format: Format,
        "formatType" => format_type: FormatType,
        "values" => values: Vec<Operand>,
        "tickCount" => tick_count: TickCount,
        "tickMinStep" => tick_min_step: f64,
        "clipHeight" => clip_height: f64,
        "columns" => columns: usize,
        "columnPadding" => column_padding: f64,
        "rowPadding" => row_padding: f64,
        "gridAlign" => grid_align: GridAlign,
        "gradientLength" => gradient_length: f64,
        "gradientThickness" => gradient_thickness: f64,
        "gradientOpacity" => gradient_opacity: f64,
        "gradientStrokeColor" => gradient_stroke_color: Option<Color>,
        "gradientStrokeWidth" => gradient_stroke_width: f64,
        "gradientHorizontalMinLength" => gradient_horizontal_min: f64,
        "gradientHorizontalMaxLength" => gradient_horizontal_max: f64,
        "gradientVerticalMinLength" => gradient_vertical_min: f64,
        "gradientVerticalMaxLength" => gradient_vertical_max: f64,
        "gradientLabelLimit" => gradient_label_limit: f64,
        "gradientLabelOffset" => gradient_label_offset: f64,
        "labelExpr" => label_expr: Expr,
        "labelOffset" => label_offset: f64,
        "labelOverlap" => label_overlap: Switch<Overlap>,
        "labelSeparation" => label_separation: f64,
        "symbolBaseFillColor" => symbol_base_fill: Paint,
        "symbolBaseStrokeColor" => symbol_base_stroke: Paint,
        "symbolFillColor" => symbol_fill: Paint,
        "symbolStrokeColor" => symbol_stroke: Paint,
        "symbolStrokeWidth" => symbol_stroke_width: f64,
        "symbolDash" => symbol_dash: Dash,
        "symbolDashOffset" => symbol_dash_offset: f64,
        "symbolLimit" => symbol_limit: usize,
        "symbolOffset" => symbol_offset: f64,
        "symbolOpacity" => symbol_opacity: f64,
        "symbolSize" => symbol_size: f64,
        "symbolType" => symbol_type: SymbolShape,
        "unselectedOpacity" => unselected_opacity: f64,
        "title" => title_text: Lines,
        "titleAnchor" => title_anchor: Anchor,
        "titleOrient" => title_orient: Side,
        "titlePadding" => title_padding: f64,
        "layout" => layout: LegendLayouts,
        "encoding" => encoding: RawEncoding,
        "encode" => encode: RawEncoding,
    } and {
        label: TextProps = text_keys!("label"),
        title: TextProps = text_keys!("title"),
    }
    // Vega itself ignores a legend's labelPadding.
    accept &["labelPadding", "zindex"];
}

properties! {
    /// How the legends on one side of a view are arranged.
    pub struct LegendLayout {
        "anchor" => anchor: Anchor,
        "direction" => direction: Orient,
        "margin" => margin: f64,
        "offset" => offset: f64,
        "center" => center: bool,
    }
    accept &["bounds"];
}

#[derive(Clone, Debug, Default)]
pub struct LegendLayouts {
    pub all: LegendLayout,
    pub sides: Vec<(LegendOrient, LegendLayout)>,
}

impl Read for LegendLayouts {
    fn read(node: &Node) -> Result<Self> {
        node.object(|object| {
            let mut sides = Vec::new();
            for (key, orient) in LegendOrient::NAMES {
                sides.extend(object.optional(key, LegendLayout::read)?.map(|layout| (orient, layout)));
            }
            Ok(Self { all: LegendLayout::read_from(object)?, sides })
        })
    }
}

properties! {
    pub struct HeaderProps {
        "orient" => orient: Side,
        "format" => format: Format,
        "formatType" => format_type: FormatType,
        "labels" => has_labels: bool,
        "labelAnchor" => label_anchor: Anchor,
        "labelExpr" => label_expr: Expr,
        "labelOrient" => label_orient: Side,
        "labelPadding" => label_padding: f64,
        "title" => title_text: Lines,
        "titleAnchor" => title_anchor: Anchor,
        "titleOrient" => title_orient: Side,
        "titlePadding" => title_padding: f64,
    } and {
        label: TextProps = text_keys!("label"),
        title: TextProps = text_keys!("title"),
    }
}

properties! {
    /// A title or a caption.
    pub struct TitleProps {
        "text" => text: Lines,
        "subtitle" => subtitle_text: Lines,
        "aria" => aria: bool,
        "anchor" => anchor: Option<Anchor>,
        "frame" => frame: TitleFrame,
        "orient" => orient: TitleOrient,
        "offset" => offset: f64,
        "dx" => dx: f64,
        "dy" => dy: f64,
        "style" => style: Vec<String>,
        "subtitlePadding" => subtitle_padding: f64,
        "wrap" => wrap: Switch<f64>,
    } and {
        title: TextProps = UNPREFIXED_TEXT,
        subtitle: TextProps = text_keys!("subtitle"),
    }
    accept &["zindex"];
}

/// The side on which a title stands. With none, it stands on the plot's top left corner.
#[derive(Clone, Copy, Debug)]
pub struct TitleOrient(pub Option<Side>);

impl Read for TitleOrient {
    fn read(node: &Node) -> Result<Self> {
        if node.value == "none" { Ok(Self(None)) } else { Side::read(node).map(Some).map(Self) }
    }
}

impl TitleProps {
    pub fn side(&self) -> Side {
        self.orient.and_then(|orient| orient.0).unwrap_or(Side::Top)
    }

    /// Reads a title that may be given as its text alone.
    pub fn read_short(node: &Node) -> Result<Self> {
        match node.value.is_object() {
            true => Self::read(node),
            false => Ok(Self { text: Some(Lines::read(node)?), ..Self::default() }),
        }
    }
}

/// A d3 number or time format, or a time format for each unit of a time axis.
#[derive(Clone, Debug, PartialEq)]
pub enum Format {
    Specifier(String),
    ByUnit(TimeFormat),
}

impl Read for Format {
    fn read(node: &Node) -> Result<Self> {
        if node.value.as_object().is_none_or(|units| !units.values().all(|format| format.is_string())) {
            return node.string().map(Self::Specifier);
        }
        TimeFormat::read(node).map(Self::ByUnit)
    }
}

/// A guide's `encode` or `encoding`, which is raw Vega and always refused.
#[derive(Clone, Debug)]
pub enum RawEncoding {}

impl Read for RawEncoding {
    fn read(node: &Node) -> Result<Self> {
        Err(Diagnostic::unsupported("a guide's raw Vega encoding").at(&node.path))
    }
}

keywords!(impl Side, "side" { Top = "top", Bottom = "bottom", Left = "left", Right = "right" });

keywords!(Anchor, "anchor" { Start = "start", Middle = "middle", End = "end" });

impl Anchor {
    /// How far along something this anchor lies, from 0 to 1.
    pub fn share(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }

    pub fn align(self) -> Align {
        match self {
            Self::Start => Align::Left,
            Self::Middle => Align::Center,
            Self::End => Align::Right,
        }
    }
}

keywords!(Overlap, "overlap strategy" { Parity = "parity", Greedy = "greedy" });

keywords!(TickBand, "tick band" { Center = "center", Extent = "extent" });

keywords!(TitleFrame, "title frame" { Bounds = "bounds", Group = "group" });

keywords!(LegendType, "legend type" { Symbol = "symbol", Gradient = "gradient", Direct = "direct" });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LegendOrient {
    Side(Side),
    /// Inside the plot, in a corner.
    Corner {
        right: bool,
        bottom: bool,
    },
    /// At `legendX` and `legendY`.
    None,
}

impl LegendOrient {
    pub const NAMES: [(&str, Self); 9] = [
        ("left", Self::Side(Side::Left)),
        ("right", Self::Side(Side::Right)),
        ("top", Self::Side(Side::Top)),
        ("bottom", Self::Side(Side::Bottom)),
        ("top-left", Self::Corner { right: false, bottom: false }),
        ("top-right", Self::Corner { right: true, bottom: false }),
        ("bottom-left", Self::Corner { right: false, bottom: true }),
        ("bottom-right", Self::Corner { right: true, bottom: true }),
        ("none", Self::None),
    ];
}

impl Read for LegendOrient {
    fn read(node: &Node) -> Result<Self> {
        node.choice("legend orientation", &Self::NAMES)
    }
}
