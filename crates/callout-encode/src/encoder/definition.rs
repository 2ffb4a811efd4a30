//! A user's definition of a channel, checked against its declaration and completed.

use callout_base::{Diagnostic, JsonPath, Node, Object, Read, Result};
use callout_data::{BinParams, Env, Field, TimeFormat, TimeUnit, Value};

use crate::{
    Categories, ChannelKind, Declaration, FieldType, Format, FormatType, GuideKind, ScaleDef, ScaleKind, ScaleUse,
    TickCount, Visual, read_value,
};

/// Vega-Lite's most bins for a channel with a legend.
const LEGEND_BINS: f64 = 6.0;

/// What feeds a channel.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Definition {
    /// One value for every row.
    Value(Value),
    /// A field of the data.
    Field(Box<FieldDef>),
}

/// A field's definition, with every default filled in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FieldDef {
    /// The field.
    pub field: Field,
    /// Its type.
    pub field_type: FieldType,
    /// Its `bin`.
    pub bin: Option<BinParams>,
    /// Its `timeUnit`.
    pub time_unit: Option<TimeUnit>,
    /// What to call it; the field's name by default.
    pub title: Option<String>,
    /// How its values are written.
    pub format: Format,
    /// Its scale, unless values are used as they are.
    #[doc(hidden)]
    pub scale: Option<ScaleDef>,
    /// Its axis or legend, if it has one.
    pub guide: Option<GuideDef>,
    pub(super) order: Categories,
    pub(super) path: JsonPath,
}

/// An `axis` or a `legend`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GuideDef {
    /// The title; the field's by default.
    pub title: Option<String>,
    /// The form that a legend's `type` asks for.
    pub kind: Option<GuideKind>,
    /// `"type": "direct"`: name each series where it is drawn.
    pub direct: bool,
    /// `tickCount`.
    pub count: Option<TickCount>,
    /// `tickMinStep`.
    pub min_step: Option<f64>,
    /// `values`.
    pub values: Option<Vec<Value>>,
    /// `symbolLimit`.
    pub limit: Option<usize>,
    /// How labels are written; as the field's values are by default.
    pub format: Format,
    /// Every other property, such as `orient`. They concern the display alone, so the renderer reads them.
    pub display: serde_json::Map<String, serde_json::Value>,
}

impl Definition {
    pub(super) fn read(declaration: &Declaration, node: &Node, env: &Env) -> Result<Self> {
        node.object(|object| {
            if let Some(aggregate) = object.get("aggregate") {
                return Err(aggregate.error("an encoder does not aggregate").with_help("aggregate the table first"));
            }
            object.refuse(&["condition", "datum", "stack", "impute"])?;
            match object.get("value") {
                Some(value) if object.has("field") => Err(value.error("give a \"value\" or a \"field\", not both")),
                Some(value) if declaration.output.accepts(&Visual::read(&value)?) => {
                    Ok(Self::Value(value.value.into()))
                }
                Some(value) => Err(value.expected(declaration.output.description())),
                None => FieldDef::read(declaration, object, env).map(|field| Self::Field(Box::new(field))),
            }
        })
    }
}

impl FieldDef {
    fn read(declaration: &Declaration, object: &Object, env: &Env) -> Result<Self> {
        let channel = declaration.kind;
        let field = object.required("field", Field::read)?;
        let misplaced: &[_] = match channel {
            ChannelKind::Text => &["scale", "axis", "legend", "sort", "bin"],
            ChannelKind::X | ChannelKind::Y => &["legend"],
            _ => &["axis"],
        };
        if let Some((key, node)) = misplaced.iter().find_map(|key| Some((key, unless_off(object, key)?))) {
            return Err(node.error(format!("a channel of kind {channel:?} takes no \"{key}\"")));
        }
        let mut bin = unless_off(object, "bin").map(|node| BinParams::read(&node)).transpose()?;
        if let Some(node) = object.get("bin").filter(|_| bin.as_ref().is_some_and(|bin| bin.binned)) {
            let error = node.error("an encoder does not take data that is binned already");
            return Err(error.with_help("leave out \"bin\", and give the starts and the ends a channel each"));
        }
        if let Some(bin) = bin.as_mut().filter(|_| channel.has_legend()) {
            bin.maxbins.get_or_insert(LEGEND_BINS);
        }
        let time_unit = object.optional("timeUnit", read_time_unit)?;
        let own_scale = unless_off(object, "scale").map(|node| ScaleDef::read(&node, env)).transpose()?;
        let has_scale = channel.has_scale() && (own_scale.is_some() || !object.has("scale"));
        let scale = own_scale.unwrap_or_default().or(&declaration.default_scale(env)?);
        let field_type = object.optional("type", FieldType::read)?.unwrap_or(match scale.kind {
            _ if bin.is_some() => FieldType::Quantitative,
            _ if time_unit.is_some() => FieldType::Temporal,
            Some(kind) if kind.is_temporal() => FieldType::Temporal,
            Some(kind) if !kind.is_discrete() => FieldType::Quantitative,
            _ => FieldType::Nominal,
        });
        let mut def = Self {
            title: read_title(object, Some(field.name().into()))?,
            format: Format::read(object)?,
            order: read_order(object, env)?,
            path: object.node.path.clone(),
            field,
            field_type,
            bin,
            time_unit,
            scale: None,
            guide: None,
        };
        let guide_key = if channel.is_position() { "axis" } else { "legend" };
        let own_guide = unless_off(object, guide_key);
        if has_scale {
            let scale = def.complete_scale(channel, ScaleDef { path: Some(def.path.key("scale")), ..scale })?;
            let usual = GuideDef { title: def.title.clone(), ..GuideDef::default() };
            let guide = match own_guide {
                Some(node) if node.value != true => Some(usual.read(&node, env)?),
                None if object.has(guide_key) => None,
                _ => Some(usual),
            };
            let has_own_ticks = scale.kind.is_some_and(ScaleKind::is_temporal) && def.time_unit.is_none();
            def.scale = Some(scale);
            let format = if has_own_ticks { def.format.clone() } else { def.complete_format(def.format.clone()) };
            def.guide = guide.map(|guide| match guide.format == Format::default() {
                true => GuideDef { format, ..guide },
                false => GuideDef { format: def.complete_format(guide.format.clone()), ..guide },
            });
        }
        def.format = def.complete_format(def.format.clone());
        Ok(def)
    }

    pub(super) fn is_date(&self) -> bool {
        self.field_type == FieldType::Temporal || self.time_unit.is_some()
    }

    pub(super) fn scale_use(&self, channel: ChannelKind) -> ScaleUse {
        let utc = self.time_unit.is_some_and(|unit| unit.utc);
        ScaleUse { binned: self.bin.is_some(), utc, ..ScaleUse::new(channel, self.field_type) }
    }

    fn complete_scale(&self, channel: ChannelKind, own: ScaleDef) -> Result<ScaleDef> {
        let usage = self.scale_use(channel);
        if let Some(kind) = own.kind.filter(|kind| !usage.allows(*kind)) {
            let message = format!("a {} scale does not suit a {} field here", kind.name(), self.field_type.name());
            let help = format!("leave out the type for a {} scale", usage.default_kind().name());
            return Err(Diagnostic::spec(message).with_help(help).at(&self.path.key("scale").key("type")));
        }
        let mut scale = usage.complete(&own);
        match scale.kind.filter(|_| channel.is_position() && own.padding.is_none()) {
            Some(ScaleKind::Point) => scale.padding = Some(0.5),
            Some(ScaleKind::Band) => {
                let inner = *scale.padding_inner.get_or_insert(0.1);
                scale.padding_outer.get_or_insert(inner / 2.0);
            }
            _ => {}
        }
        Ok(scale)
    }

    fn complete_format(&self, mut format: Format) -> Format {
        if self.is_date() && format.kind != Some(FormatType::Number) {
            let scale_kind = self.scale.as_ref().and_then(|scale| scale.kind);
            let utc = self.time_unit.is_some_and(|unit| unit.utc) || scale_kind == Some(ScaleKind::Utc);
            format.kind.get_or_insert(if utc { FormatType::Utc } else { FormatType::Time });
            format
                .specifier
                .get_or_insert_with(|| self.time_unit.map_or(TimeFormat::USUAL_DATE.into(), TimeUnit::specifier));
        }
        format
    }
}

impl GuideDef {
    fn read(self, node: &Node, env: &Env) -> Result<Self> {
        const CONTENT: [&str; 8] =
            ["title", "type", "tickCount", "tickMinStep", "values", "symbolLimit", "format", "formatType"];
        const TYPES: [(&str, (GuideKind, bool)); 3] = [
            ("symbol", (GuideKind::Symbols, false)),
            ("gradient", (GuideKind::Gradient, false)),
            ("direct", (GuideKind::Symbols, true)),
        ];
        let (content, display) = (node.entries()?.into_iter())
            .map(|(key, member)| (key.to_owned(), member.value.clone()))
            .partition(|(key, _)| CONTENT.contains(&key.as_str()));
        Node { value: &serde_json::Value::Object(content), ..node.clone() }.object(|object| {
            let form = object.optional("type", |node| node.choice("legend type", &TYPES))?;
            Ok(Self {
                title: read_title(object, self.title)?,
                kind: form.map(|(kind, _)| kind),
                direct: form.is_some_and(|(_, direct)| direct),
                count: object.optional("tickCount", TickCount::read)?,
                min_step: object.optional("tickMinStep", Node::number)?,
                values: object.optional("values", |node| node.list(|value| read_value(value, env)))?,
                limit: object.optional("symbolLimit", Node::count)?,
                format: Format::read(object)?,
                display,
            })
        })
    }
}

/// The value under `key`, unless it is null or false.
fn unless_off<'a>(object: &Object<'a>, key: &'static str) -> Option<Node<'a>> {
    object.get(key).filter(|node| !node.is_null() && node.value != false)
}

fn read_title(object: &Object, usual: Option<String>) -> Result<Option<String>> {
    let own = object.optional("title", |node| node.one_or_many(Node::string))?.map(|lines| lines.join("\n"));
    Ok(if object.has("title") { own } else { usual })
}

fn read_time_unit(node: &Node) -> Result<TimeUnit> {
    let unit = TimeUnit::read(node)?;
    unit.parts().next().map(|_| unit).ok_or_else(|| node.error("an encoder needs the time unit's name"))
}

fn read_order(object: &Object, env: &Env) -> Result<Categories> {
    match object.get("sort") {
        None => Ok(Categories::ascending()),
        Some(node) if node.is_null() => Ok(Categories::default()),
        Some(node) if node.value.is_array() => node.list(|value| read_value(value, env)).map(Categories::declared),
        Some(node) => Ok(if node.is_descending()? { Categories::descending() } else { Categories::ascending() }),
    }
}
