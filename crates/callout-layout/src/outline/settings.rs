//! The values that properties have once the styles, the config and the defaults have had their say.
//!
//! Each is asked for by its name in a spec, and given as a spec would write it.

use callout_base::Color;
use callout_encode::ScaleKind;
use callout_scene::{Align, Baseline, Font, Paint};
use serde_json::{Value, json};

use super::{Definition, Outline, UnitOutline};
use crate::{
    Channel, Side,
    guide::{TextStyle, axis_props, usual},
    normalize::Def,
    spec::{Config, Format, LegendOrient, LegendType, LineProps, Lines, Orient, TextProps, Varying},
};

/// The texts that stand around a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeadingKind {
    /// Its title.
    Title,
    /// The lines under the title.
    Subtitle,
    /// The small print under the whole chart.
    Caption,
}

impl Definition {
    /// A property of its axis, legend or header, such as `labelFontSize`. Conditions are left out.
    pub fn guide_setting(&self, name: &str) -> Option<Value> {
        let def = self.def.as_ref()?;
        match self.channel {
            channel if channel.is_facet() => header(def, &self.config, name),
            channel if channel.is_position() => self.axis_setting(def, name),
            _ => legend(def, &self.config, name),
        }
    }

    fn axis_setting(&self, def: &Def, name: &str) -> Option<Value> {
        let (mark, scale) = self.drawn.unwrap_or((crate::MarkKind::Point, ScaleKind::Linear));
        let props = axis_props(def, mark, scale, &self.config);
        let lines = [
            ("grid", &props.grid, usual::GRID_COLOR),
            ("tick", &props.tick, usual::LINE_COLOR),
            ("domain", &props.domain, usual::LINE_COLOR),
        ];
        match name {
            "title" => title(def, props.title_text.as_ref(), &self.config),
            "orient" => props.orient.map(side),
            "format" => format(props.format.as_ref().or(def.spec.format.as_ref())),
            "offset" => Some(props.offset.unwrap_or(0.0).into()),
            "grid" => Some((props.has_grid == Some(true)).into()),
            "labels" => Some((props.has_labels != Some(false)).into()),
            "ticks" => Some((props.has_ticks != Some(false)).into()),
            "domain" => Some((props.has_domain != Some(false)).into()),
            "labelExpr" => props.label_expr.map(|expr| expr.text().into()),
            "labelLimit" => number(&props.label.limit, usual::AXIS_LABEL_LIMIT),
            "labelOffset" => number(&props.label_offset, 0.0),
            "labelPadding" => number(&props.label_padding, usual::AXIS_LABEL_PADDING),
            "labelSeparation" => Some(props.label_separation.unwrap_or(0.0).into()),
            "tickSize" => number(&props.tick_size, usual::TICK_SIZE),
            "titlePadding" => Some(props.title_padding.unwrap_or(usual::AXIS_TITLE_PADDING).into()),
            "minExtent" => props.min_extent.map(Value::from),
            "maxExtent" => props.max_extent.map(Value::from),
            _ => texts(&props.label, &props.title, &self.config, name).or_else(|| {
                lines.into_iter().find_map(|(part, props, color)| line(props, color, name.strip_prefix(part)?))
            }),
        }
    }
}

fn legend(def: &Def, config: &Config, name: &str) -> Option<Value> {
    let props = def.legend().cloned().unwrap_or_default().or(&config.legend);
    let orient = props.orient.unwrap_or(LegendOrient::Side(Side::Right));
    let number_or = |own: Option<f64>, usual: f64| Some(own.unwrap_or(usual).into());
    match name {
        "title" => title(def, props.title_text.as_ref(), config),
        "orient" => LegendOrient::NAMES.iter().find(|(_, known)| *known == orient).map(|(name, _)| json!(name)),
        "direction" => {
            let lies_flat = matches!(orient, LegendOrient::Side(side) if side.is_horizontal());
            let is_flat = props.direction.map_or(lies_flat, |way| way == Orient::Horizontal);
            Some(if is_flat { "horizontal" } else { "vertical" }.into())
        }
        "type" => (props.legend_type == Some(LegendType::Direct)).then(|| "direct".into()),
        "format" => format(props.format.as_ref().or(def.spec.format.as_ref())),
        "offset" => number_or(props.offset, usual::LEGEND_OFFSET),
        "padding" => number_or(props.padding, 0.0),
        "columns" => props.columns.map(Value::from),
        "columnPadding" => props.column_padding.map(Value::from),
        "rowPadding" => props.row_padding.map(Value::from),
        "legendX" => props.x.map(Value::from),
        "legendY" => props.y.map(Value::from),
        "labelExpr" => props.label_expr.map(|expr| expr.text().into()),
        "labelLimit" => number(&props.label.limit, usual::LEGEND_LABEL_LIMIT),
        "labelOffset" => number_or(props.label_offset, usual::LEGEND_LABEL_OFFSET),
        "titlePadding" => number_or(props.title_padding, usual::LEGEND_TITLE_PADDING),
        "symbolSize" => number_or(props.symbol_size, usual::SYMBOL_SIZE),
        "symbolOpacity" => number_or(props.symbol_opacity, 1.0),
        "symbolStrokeWidth" => props.symbol_stroke_width.map(Value::from),
        "gradientLength" => number_or(props.gradient_length, usual::RAMP_LENGTH),
        "gradientThickness" => props.gradient_thickness.map(Value::from),
        _ => texts(&props.label, &props.title, config, name),
    }
}

fn header(def: &Def, config: &Config, name: &str) -> Option<Value> {
    let own = def.spec.header.clone().flatten().as_deref().cloned().unwrap_or_default();
    let props = own.or(&config.header(def.channel));
    let orient = props.orient.unwrap_or(if def.channel == Channel::Row { Side::Left } else { Side::Top });
    match name {
        "title" => title(def, props.title_text.as_ref(), config),
        "orient" => Some(side(orient)),
        "labelOrient" => Some(side(props.label_orient.unwrap_or(orient))),
        "format" => format(props.format.as_ref()),
        "labels" => Some((props.has_labels != Some(false)).into()),
        "labelExpr" => props.label_expr.map(|expr| expr.text().into()),
        "labelPadding" => Some(props.label_padding.unwrap_or(usual::HEADER_PADDING).into()),
        "titlePadding" => Some(props.title_padding.unwrap_or(usual::HEADER_PADDING).into()),
        _ => texts(&props.label, &props.title, config, name),
    }
}

impl UnitOutline {
    /// A property of its mark, such as `strokeWidth`, or the constant on the channel of that name.
    pub fn mark_setting(&self, name: &str) -> Option<Value> {
        let unit = self.parts.iter().find(|part| !part.is_detail)?;
        let encoding = Channel::named(name).and_then(|channel| unit.channel(channel));
        if let Some(crate::normalize::Choice::Value(value, _)) = encoding.map(|encoding| &encoding.otherwise) {
            return value.fixed().map(callout_data::Value::to_json);
        }
        let props = &unit.props;
        let coordinate = |own: &Option<Varying<crate::spec::Coordinate>>| match plain(own) {
            Some(crate::spec::Coordinate::At(pixels)) => Some(json!(pixels)),
            _ => None,
        };
        let text_size = || number(&props.font_size, crate::mark::FONT_SIZE);
        match name {
            "size" | "fontSize" if unit.kind == crate::MarkKind::Text => text_size(),
            "size" if unit.kind.is_path() || unit.kind == crate::MarkKind::Rule => number(&props.stroke_width, 1.0),
            "size" => plain(&props.size).map(|size| json!(size)),
            "color" => paint(if unit.filled { &props.fill } else { &props.stroke }),
            "fill" => paint(&props.fill),
            "stroke" => paint(&props.stroke),
            "filled" => Some(unit.filled.into()),
            "clip" => props.clip.map(Value::from),
            "strokeWidth" => number(&props.stroke_width, 1.0),
            "opacity" => number(&props.opacity, 1.0),
            "fillOpacity" => number(&props.fill_opacity, 1.0),
            "strokeOpacity" => number(&props.stroke_opacity, 1.0),
            "dx" => number(&props.dx, 0.0),
            "dy" => number(&props.dy, 0.0),
            "xOffset" => number(&props.x_offset, 0.0),
            "yOffset" => number(&props.y_offset, 0.0),
            "angle" => number(&props.angle, 0.0),
            "cornerRadius" => number(&props.corner_radius, 0.0),
            "cornerRadiusEnd" => number(&props.corner_radius_end, 0.0),
            "padAngle" => number(&props.pad_angle, 0.0),
            "innerRadius" => coordinate(&props.radius2).or(Some(0.into())),
            "radius" | "outerRadius" => coordinate(&props.radius),
            "binSpacing" => props.bin_spacing.map(Value::from),
            "tension" => props.tension.map(Value::from),
            "limit" => plain(&props.limit).map(|limit| json!(limit)),
            "font" => plain(&props.font).map(|font| json!(**font)),
            "fontWeight" => plain(&props.font_weight).map(|own| weight(own.0)),
            _ => None,
        }
    }
}

impl Outline {
    /// A property of the title, the subtitle or the caption of the view with this JSON Pointer, by its name on a title.
    pub fn heading_setting(&self, path: &str, kind: HeadingKind, name: &str) -> Option<Value> {
        let config = &self.config;
        let view = self.views.iter().find(|view| view.title.is_some() && view.path.to_string() == path);
        let props = match kind {
            HeadingKind::Caption => self.page.caption.clone().unwrap_or_default().or(&config.caption),
            _ => view.and_then(|view| view.title.as_deref()).cloned().unwrap_or_default().or(&config.title),
        };
        let look = match kind {
            HeadingKind::Title => props.title.over_style(&TextStyle::GroupTitle.props(config)),
            HeadingKind::Subtitle => props.subtitle.over_style(&TextStyle::GroupSubtitle.props(config)),
            HeadingKind::Caption => {
                props.title.or(&TextProps { font_size: Some(usual::CAPTION_SIZE.into()), ..TextProps::default() })
            }
        };
        match name {
            "offset" => Some(props.offset.unwrap_or(usual::TITLE_OFFSET).into()),
            "dx" => Some(props.dx.unwrap_or(0.0).into()),
            "dy" => Some(props.dy.unwrap_or(0.0).into()),
            _ => {
                let (first, rest) = name.split_at_checked(1)?;
                text(&look, config, &(first.to_uppercase() + rest))
            }
        }
    }

    /// Whether the config gives captions a `fontSize`, a `lineHeight` or an `opacity`.
    pub fn configures_caption(&self, name: &str) -> bool {
        let look = &self.config.caption.title;
        let properties = [("fontSize", &look.font_size), ("lineHeight", &look.line_height), ("opacity", &look.opacity)];
        properties.iter().any(|(known, property)| *known == name && property.is_some())
    }

    /// The gap between the cells of a facet or a concat that gives none.
    pub fn usual_spacing(&self) -> f64 {
        let grid = if self.facets.is_empty() { &self.config.concat } else { &self.config.facet };
        grid.spacing.and_then(|spacing| spacing.column).unwrap_or(usual::CELL_SPACING)
    }

    /// The distance between categories where a view gives none.
    pub fn usual_step(&self) -> f64 {
        self.config.view.sizes.step()
    }
}

/// The value that holds where no condition does.
fn plain<T>(property: &Option<Varying<T>>) -> Option<&T> {
    let mut varying = property.as_ref()?;
    while let Varying::Cases(_, otherwise) = varying {
        varying = otherwise;
    }
    if let Varying::Fixed(value) = varying { value.as_ref() } else { None }
}

fn number(property: &Option<Varying<f64>>, usual: f64) -> Option<Value> {
    Some(plain(property).copied().unwrap_or(usual).into())
}

fn paint(property: &Option<Varying<Paint>>) -> Option<Value> {
    if let Paint::Color(own) = plain(property)? { Some(own.to_css().into()) } else { None }
}

fn weight(weight: u16) -> Value {
    match weight {
        400 => "normal".into(),
        700 => "bold".into(),
        other => other.into(),
    }
}

fn side(side: Side) -> Value {
    side.name().into()
}

fn format(format: Option<&Format>) -> Option<Value> {
    if let Format::Specifier(specifier) = format? { Some(specifier.as_str().into()) } else { None }
}

/// A guide's title: null if it is off, and a list if it has several lines.
fn title(def: &Def, own: Option<&Lines>, config: &Config) -> Option<Value> {
    Some(match own.cloned().unwrap_or_else(|| def.title(config)) {
        lines if lines.is_blank() => Value::Null,
        Lines(mut lines) if lines.len() == 1 => lines.remove(0).into(),
        Lines(lines) => lines.into(),
    })
}

fn texts(label: &TextProps, title: &TextProps, config: &Config, name: &str) -> Option<Value> {
    let parts = [("label", label, TextStyle::GuideLabel), ("title", title, TextStyle::GuideTitle)];
    parts.into_iter().find_map(|(part, look, style)| {
        let suffix = name.strip_prefix(part)?;
        text(&look.clone().over_style(&style.props(config)), config, suffix)
    })
}

fn text(look: &TextProps, config: &Config, suffix: &str) -> Option<Value> {
    match suffix {
        "Color" => paint(&look.color).or(Some(Color::BLACK.to_css().into())),
        "Font" => {
            let family = plain(&look.font).or(config.general.font.as_ref()).cloned();
            Some(json!(*family.unwrap_or(Font::sans(0.0).family)))
        }
        "FontSize" => plain(&look.font_size).map(|size| json!(size)),
        "FontWeight" => Some(weight(plain(&look.font_weight).map_or(400, |own| own.0))),
        "FontStyle" => Some(if plain(&look.font_style).is_some_and(|own| own.0) { "italic" } else { "normal" }.into()),
        "Opacity" => number(&look.opacity, 1.0),
        "Angle" => number(&look.angle, 0.0),
        "Limit" => plain(&look.limit).map(|limit| json!(limit)),
        "LineHeight" => plain(&look.line_height).map(|height| json!(height)),
        "Align" => plain(&look.align).map(|align| match align {
            Align::Left => "left".into(),
            Align::Center => "center".into(),
            Align::Right => "right".into(),
        }),
        "Baseline" => plain(&look.baseline).and_then(|baseline| match baseline {
            Baseline::Top => Some("top".into()),
            Baseline::Middle => Some("middle".into()),
            Baseline::Bottom => Some("bottom".into()),
            _ => None,
        }),
        _ => None,
    }
}

fn line(props: &LineProps, usual: Color, suffix: &str) -> Option<Value> {
    match suffix {
        "Color" => paint(&props.color).or(Some(usual.to_css().into())),
        "Width" => number(&props.width, 1.0),
        "Opacity" => number(&props.opacity, 1.0),
        "Dash" => Some(plain(&props.dash).map_or(Vec::new(), |dash| dash.to_vec()).into()),
        _ => None,
    }
}
