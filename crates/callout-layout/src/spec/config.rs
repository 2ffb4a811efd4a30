//! A spec's `config`.

use std::sync::Arc;

use callout_base::{Color, Node, Object, Read, Result, keywords};
use callout_data::{Env, NumberLocale, TimeLocale, Value};
use callout_encode::{FormatType, NamedRanges};

use super::{
    Autosize, AxisProps, Backdrop, Channel, CompositeProps, Extent, GridProps, HeaderProps, LegendProps, MarkProps,
    Padding, ProjectionSpec, Size, TextProps, TitleProps, properties,
};
use crate::MarkKind;

/// The length of a continuous x or y scale.
pub const DEFAULT_LENGTH: f64 = 300.0;

/// The parts of the config that are for axes.
const AXIS_KEYS: [&str; 22] = [
    "axis",
    "axisX",
    "axisY",
    "axisTop",
    "axisBottom",
    "axisLeft",
    "axisRight",
    "axisBand",
    "axisDiscrete",
    "axisPoint",
    "axisQuantitative",
    "axisTemporal",
    "axisXBand",
    "axisXDiscrete",
    "axisXPoint",
    "axisXQuantitative",
    "axisXTemporal",
    "axisYBand",
    "axisYDiscrete",
    "axisYPoint",
    "axisYQuantitative",
    "axisYTemporal",
];

#[derive(Clone, Debug, Default)]
pub struct Config {
    pub general: GeneralConfig,
    marks: Vec<(&'static str, MarkProps)>,
    composites: Vec<(&'static str, (MarkProps, CompositeProps))>,
    axes: Vec<(&'static str, AxisProps)>,
    headers: Vec<(&'static str, HeaderProps)>,
    styles: Vec<(String, Style)>,
    pub ranges: NamedRanges,
    pub legend: LegendProps,
    pub title: TitleProps,
    pub caption: TitleProps,
    pub scale: ScaleConfig,
    pub view: ViewConfig,
    pub facet: GridProps,
    pub concat: GridProps,
    pub locale: Locale,
    pub projection: ProjectionSpec,
}

#[derive(Clone, Debug, Default)]
pub struct Locale {
    number: Option<NumberLocale>,
    time: Option<TimeLocale>,
}

impl Read for Locale {
    fn read(node: &Node) -> Result<Self> {
        node.object(|locale| Ok(Self { number: locale.member("number")?, time: locale.member("time")? }))
    }
}

impl Locale {
    pub fn apply(self, env: &mut Env) {
        *env = self.number.into_iter().fold(env.clone(), Env::with_number_locale);
        *env = self.time.into_iter().fold(env.clone(), Env::with_time_locale);
    }
}

/// An entry of `config.style`, which marks and axes can name.
#[derive(Clone, Debug)]
struct Style {
    mark: MarkProps,
    axis: Option<AxisProps>,
}

impl Read for Config {
    fn read(node: &Node) -> Result<Self> {
        fn group<T: Read + Default>(object: &Object, key: &'static str) -> Result<T> {
            Ok(object.optional(key, T::read)?.unwrap_or_default())
        }
        fn groups<T>(
            object: &Object,
            keys: impl IntoIterator<Item = &'static str>,
            read: impl Fn(&Node) -> Result<T>,
        ) -> Result<Vec<(&'static str, T)>> {
            keys.into_iter()
                .filter_map(|key| Some(object.optional(key, &read).transpose()?.map(|group| (key, group))))
                .collect()
        }
        fn named<T>(object: &Object, key: &'static str, read: impl Fn(&Node) -> Result<T>) -> Result<Vec<(String, T)>> {
            let entries = object.optional(key, Node::entries)?.unwrap_or_default();
            entries.iter().map(|(name, node)| Ok(((*name).to_owned(), read(node)?))).collect()
        }
        let composite = |node: &Node| node.object(|o| Ok((MarkProps::read_from(o)?, CompositeProps::read_from(o)?)));
        let mark_keys = MarkKind::BUILT_IN.iter().map(|kind| kind.name()).chain(["mark", "symbol"]);
        node.object(|object| {
            Ok(Self {
                general: GeneralConfig::read_from(object)?,
                marks: groups(object, mark_keys, MarkProps::read)?,
                composites: groups(object, ["boxplot", "errorbar", "errorband"], composite)?,
                axes: groups(object, AXIS_KEYS, AxisProps::read)?,
                headers: groups(object, ["header", "headerRow", "headerColumn", "headerFacet"], HeaderProps::read)?,
                styles: named(object, "style", read_style)?,
                ranges: object.optional("range", NamedRanges::read)?.unwrap_or_default(),
                legend: group(object, "legend")?,
                title: group(object, "title")?,
                caption: group(object, "caption")?,
                scale: group(object, "scale")?,
                view: group(object, "view")?,
                facet: group(object, "facet")?,
                concat: group(object, "concat")?,
                locale: group(object, "locale")?,
                projection: group(object, "projection")?,
            })
        })
    }
}

fn read_style(node: &Node) -> Result<Style> {
    let is_for_axes = |key: &str| ["label", "grid", "tick", "domain", "title"].iter().any(|part| key.starts_with(part));
    let for_axes = node.entries()?.iter().any(|(key, _)| is_for_axes(key));
    node.object(|object| {
        let axis = for_axes.then(|| AxisProps::read_from(object)).transpose()?;
        Ok(Style { mark: if for_axes { MarkProps::default() } else { MarkProps::read_from(object)? }, axis })
    })
}

fn find<'a, K: AsRef<str>, T>(groups: &'a [(K, T)], key: &str) -> Option<&'a T> {
    groups.iter().find(|(known, _)| known.as_ref() == key).map(|(_, group)| group)
}

impl Config {
    /// `config.mark`, or the config of one kind of mark.
    pub fn mark(&self, key: &str) -> Option<&MarkProps> {
        find(&self.marks, key)
    }

    pub fn composite(&self, key: &str) -> (MarkProps, CompositeProps) {
        let (props, mut composite) = find(&self.composites, key).cloned().unwrap_or_default();
        if key == "boxplot" {
            composite.extent.get_or_insert(Extent::Tukey(1.5));
        }
        (props, composite)
    }

    /// Whether it says anything of axes, apart from named styles.
    pub fn has_axes(&self) -> bool {
        !self.axes.is_empty()
    }

    pub fn axis(&self, key: &str) -> Option<&AxisProps> {
        find(&self.axes, key)
    }

    pub fn header(&self, channel: Channel) -> HeaderProps {
        let key = match channel {
            Channel::Row => "headerRow",
            Channel::Column => "headerColumn",
            _ => "headerFacet",
        };
        [key, "header"]
            .into_iter()
            .filter_map(|key| find(&self.headers, key))
            .fold(HeaderProps::default(), HeaderProps::or)
    }

    pub fn mark_style(&self, name: &str) -> Option<&MarkProps> {
        find(&self.styles, name).map(|style| &style.mark)
    }

    pub fn axis_style(&self, name: &str) -> Option<&AxisProps> {
        find(&self.styles, name)?.axis.as_ref()
    }

    /// A style such as `guide-label`, with the config's font behind it.
    pub fn text_style(&self, name: &str) -> TextProps {
        let mut style = self.mark_style(name).map(TextProps::from).unwrap_or_default();
        style.font = style.font.or_else(|| self.general.font.clone().map(Into::into));
        style.styled.line_break = style.styled.line_break.or_else(|| self.general.line_break.clone());
        style
    }
}

properties! {
    pub struct GeneralConfig {
        "aria" => aria: bool,
        "autosize" => autosize: Autosize,
        "background" => background: Option<Color>,
        "padding" => padding: Padding,
        "font" => font: Arc<str>,
        "lineBreak" => line_break: String,
        "countTitle" => count_title: String,
        "fieldTitle" => field_title: FieldTitle,
        "numberFormat" => number_format: String,
        "normalizedNumberFormat" => normalized_number_format: String,
        "timeFormat" => time_format: String,
        "numberFormatType" => number_format_type: FormatType,
        "normalizedNumberFormatType" => normalized_number_format_type: FormatType,
        "timeFormatType" => time_format_type: FormatType,
    }
    // Themes carry settings for Vega's own marks, which Vega-Lite never draws.
    accept &["annotation", "customFormatTypes", "tooltipFormat", "selection", "params",
        "path", "shape", "group", "events"];
}

keywords!(FieldTitle, "title style" { Verbal = "verbal", Functional = "functional", Plain = "plain" });

#[derive(Clone, Debug, Default)]
pub struct ViewConfig {
    pub sizes: ViewSizes,
    pub backdrop: Backdrop,
}

impl Read for ViewConfig {
    fn read(node: &Node) -> Result<Self> {
        if let Some(clip) = node.child("clip").filter(|clip| clip.value == true) {
            node.job.warn(clip.error("this clips the marks only, where Vega would cut off the axes and legends too"));
        }
        node.object(|object| Ok(Self { sizes: ViewSizes::read_from(object)?, backdrop: Backdrop::read_from(object)? }))
    }
}

properties! {
    pub struct ViewSizes {
        "continuousWidth" => continuous_width: f64,
        "continuousHeight" => continuous_height: f64,
        "discreteWidth" => discrete_width: Size,
        "discreteHeight" => discrete_height: Size,
        "width" => width: f64,
        "height" => height: f64,
        "step" => step: f64,
        "clip" => clip: bool,
    }
}

impl ViewSizes {
    pub fn step(&self) -> f64 {
        self.step.unwrap_or(20.0)
    }

    /// The length of a continuous x or y scale.
    pub fn continuous(&self, channel: Channel) -> f64 {
        let configured = match channel {
            Channel::X => self.width.or(self.continuous_width),
            _ => self.height.or(self.continuous_height),
        };
        configured.unwrap_or(DEFAULT_LENGTH)
    }

    /// The size of a discrete x or y scale, or of a view with no such scale.
    pub fn discrete(&self, channel: Channel) -> Size {
        let configured = match channel {
            Channel::X => self.width.map(Size::Pixels).or(self.discrete_width),
            _ => self.height.map(Size::Pixels).or(self.discrete_height),
        };
        configured.unwrap_or(Size::Step { step: self.step(), for_position: false })
    }

    pub fn discrete_step(&self, channel: Channel) -> f64 {
        match self.discrete(channel) {
            Size::Step { step, .. } => step,
            _ => self.step(),
        }
    }
}

properties! {
    pub struct ScaleConfig {
        "bandPaddingInner" => band_padding_inner: f64,
        "bandPaddingOuter" => band_padding_outer: f64,
        "bandWithNestedOffsetPaddingInner" => nested_padding_inner: f64,
        "bandWithNestedOffsetPaddingOuter" => nested_padding_outer: f64,
        "barBandPaddingInner" => bar_padding_inner: f64,
        "rectBandPaddingInner" => rect_padding_inner: f64,
        "tickBandPaddingInner" => tick_padding_inner: f64,
        "offsetBandPaddingInner" => offset_padding_inner: f64,
        "offsetBandPaddingOuter" => offset_padding_outer: f64,
        "continuousPadding" => continuous_padding: f64,
        "pointPadding" => point_padding: f64,
        "clamp" => clamp: bool,
        "round" => round: bool,
        "zero" => zero: bool,
        "xReverse" => x_reverse: bool,
        "useUnaggregatedDomain" => use_unaggregated_domain: bool,
        "minBandSize" => min_band_size: f64,
        "maxBandSize" => max_band_size: f64,
        "minFontSize" => min_font_size: f64,
        "maxFontSize" => max_font_size: f64,
        "minOpacity" => min_opacity: f64,
        "maxOpacity" => max_opacity: f64,
        "minSize" => min_size: f64,
        "maxSize" => max_size: f64,
        "minStrokeWidth" => min_stroke_width: f64,
        "maxStrokeWidth" => max_stroke_width: f64,
        "quantileCount" => quantile_count: usize,
        "quantizeCount" => quantize_count: usize,
        "invalid" => invalid: InvalidOutputs,
    }
    accept &["animationDuration", "framesPerSecond"];
}

impl ScaleConfig {
    /// What `config.scale.invalid` has for `channel`: a visual value, or `None` inside for "zero-or-min".
    pub fn invalid_output(&self, channel: Channel) -> Option<&Option<Value>> {
        find(&self.invalid.as_ref()?.0, channel.name())
    }
}

#[derive(Clone, Debug)]
pub struct InvalidOutputs(Vec<(String, Option<Value>)>);

impl Read for InvalidOutputs {
    fn read(node: &Node) -> Result<Self> {
        let output = |node: &Node| match node.child("value") {
            Some(value) => Ok(Some(value.value.into())),
            None => node.choice("output for invalid values", &[("zero-or-min", None)]),
        };
        node.entries()?
            .iter()
            .map(|(channel, node)| Ok(((*channel).to_owned(), output(node)?)))
            .collect::<Result<_>>()
            .map(Self)
    }
}
