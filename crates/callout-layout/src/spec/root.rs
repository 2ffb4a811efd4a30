//! The top level of a spec.

use std::sync::Arc;

use callout_base::{Color, Diagnostic, Document, Node, Object, Read, Result, keywords};
use callout_data::Env;
use callout_scene::kurbo::Insets;

use super::{Config, Locale, Surroundings, TitleProps, UnitSpec, ViewReader, ViewSpec, cosmetic, params, upgrade};
use crate::CustomMark;

pub struct Spec {
    pub view: ViewSpec<UnitSpec>,
    pub config: Box<Config>,
    pub page: Page,
}

/// What belongs to the picture as a whole.
#[derive(Clone)]
pub struct Page {
    pub background: Color,
    pub padding: Insets,
    pub autosize: Option<Autosize>,
    pub caption: Option<TitleProps>,
    pub description: Option<String>,
}

impl Spec {
    /// Reads `document`, and declares its variables, datasets and locale in `env`.
    pub fn read(document: &Document, env: &mut Env, custom_marks: &[Arc<dyn CustomMark>]) -> Result<Self> {
        let job = env.job().clone();
        refuse_vega(&document.node(&job))?;
        // Constant expressions format with the locale too. Its faults are reported when the config is read.
        let quiet = job.scratch();
        let locale = document.node(&quiet).child("config").and_then(|config| config.child("locale"));
        locale.and_then(|node| Locale::read(&node).ok()).unwrap_or_default().apply(env);
        let document = &params::resolve(&upgrade::older_spellings(document), env)?;
        document.node(&job).object(|object| {
            object.accept(&["datasets", "responsive"]);
            let config = object.optional("config", Box::<Config>::read)?.unwrap_or_default();
            config.locale.clone().apply(env);
            let page = Page::read(object, &config)?;
            let view = ViewReader::new(document, env, custom_marks).read(object, &Surroundings::default())?;
            Ok(Self { view, config, page })
        })
    }
}

fn refuse_vega(root: &Node) -> Result<()> {
    let schema = root.child("$schema").filter(|schema| schema.value.as_str().is_some_and(|url| url.contains("/vega/")));
    match schema.or_else(|| root.child("marks")) {
        Some(node) => Err(Diagnostic::unsupported("a Vega spec").at(&node.path).with_help("callout draws Vega-Lite")),
        None => Ok(()),
    }
}

impl Page {
    fn read(object: &Object, config: &Config) -> Result<Self> {
        let general = &config.general;
        let background = cosmetic(object, "background")?.or(general.background);
        Ok(Self {
            background: background.map_or(Color::WHITE, |color| color.unwrap_or(Color::TRANSPARENT)),
            padding: cosmetic(object, "padding")?.or(general.padding).map_or(Insets::uniform(5.0), |padding| padding.0),
            autosize: cosmetic(object, "autosize")?.or(general.autosize),
            caption: object.optional("caption", TitleProps::read_short)?,
            description: object.optional("description", Node::string)?,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Padding(Insets);

impl Read for Padding {
    fn read(node: &Node) -> Result<Self> {
        if !node.value.is_object() {
            return f64::read(node).map(Insets::uniform).map(Self);
        }
        node.object(|object| {
            let side = |key| object.optional(key, f64::read).map(Option::unwrap_or_default);
            Ok(Self(Insets::new(side("left")?, side("top")?, side("right")?, side("bottom")?)))
        })
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Autosize {
    pub fit: Fit,
    pub contains_padding: bool,
    /// The size of the whole image, for any kind of view.
    pub image_width: Option<f64>,
    pub image_height: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fit {
    #[default]
    Pad,
    None,
    Both,
    Width,
    Height,
}
keywords!(impl Fit, "autosize type" { Pad = "pad", None = "none", Both = "fit", Width = "fit-x", Height = "fit-y" });

impl Read for Autosize {
    fn read(node: &Node) -> Result<Self> {
        if !node.value.is_object() {
            return Ok(Self { fit: Fit::read(node)?, ..Self::default() });
        }
        node.object(|object| {
            object.accept(&["resize"]);
            let contains = |node: &Node| node.choice("box", &[("content", false), ("padding", true)]);
            Ok(Self {
                fit: object.optional("type", Fit::read)?.unwrap_or_default(),
                contains_padding: object.optional("contains", contains)?.unwrap_or(false),
                image_width: object.optional("width", f64::read)?,
                image_height: object.optional("height", f64::read)?,
            })
        })
    }
}
