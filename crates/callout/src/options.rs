//! The choices for one chart that lie outside its spec.

use callout_base::{Cancel, Diagnostic, Document, Job, JsonPath, Node, Object, Read};
use callout_data::{Env, NumberLocale, TimeLocale, Zone, parse_date};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use crate::{Error, Limit, Limits, Locales, Origin, Report, Result, Rules, Spec, Theme, embed::EmbedOptions};

/// How to draw one chart.
///
/// ```
/// let mut options = callout::Options::default();
/// options.width = Some(360.0);
/// options.scale = 2.0;
/// options.theme = Some("dark".parse()?);
/// # Ok::<(), callout::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The width of the whole image at scale 1. It also picks among the spec's `responsive` rules.
    pub width: Option<f64>,
    /// The height of the whole image at scale 1.
    pub height: Option<f64>,
    /// Image pixels for each of the chart's pixels. The default is 1.
    pub scale: f64,
    /// Pixels per inch, which a PNG or JPEG records. The image grows by `ppi / 72`.
    pub ppi: Option<f64>,
    /// JPEG quality, from 0 to 100. The default is 90.
    pub quality: u8,
    /// Whether SVG draws text as outlines, for viewers that lack the font.
    pub outline_text: bool,
    /// A CSS color, or `transparent`, in place of the spec's background.
    pub background: Option<String>,
    /// A built-in config, over which [`config`](Self::config) and then the spec's own win.
    /// The default is the one that the spec names in `usermeta.embedOptions.theme`, as Altair writes it.
    pub theme: Option<Theme>,
    /// A Vega-Lite config, over which the spec's own wins.
    pub config: Option<Value>,
    /// Values for the variables in the spec's `params`.
    pub params: Map<String, Value>,
    /// The IANA name of the zone that stands for local time. The default is UTC, whatever the machine's zone.
    pub timezone: Option<String>,
    /// The date and time that `now()` gives in expressions. Without it `now()` is an error, so that no picture depends
    /// on the clock.
    pub now: Option<String>,
    /// How numbers are written: a name such as `de-DE`, or a d3-format locale object.
    /// The default is the spec's `usermeta.embedOptions.formatLocale`.
    pub format_locale: Option<Value>,
    /// How dates are written: a name such as `de-DE`, or a d3-time-format locale object.
    /// The default is the spec's `usermeta.embedOptions.timeFormatLocale`.
    pub time_format_locale: Option<Value>,
    /// Cicero rules, applied to the spec before it is drawn.
    pub rules: Option<Rules>,
    /// Whether the chart is meant for paper, which picks the spec's `responsive` rules for that medium.
    pub paper: bool,
    /// Whether to draw the best of [`Renderer::adapt`](crate::Renderer::adapt)'s results. It needs a width.
    pub adapt: bool,
    /// How many of [`Renderer::suggest`](crate::Renderer::suggest)'s annotations to add.
    pub suggest: usize,
    /// The [report](crate::Drawing::report) of an earlier drawing. Labels that are placed freely keep the places that
    /// they had there, beside their marks, unless they must move.
    pub keep_places: Option<Report>,
    /// Stops the drawing, and its encoding, from another thread.
    pub cancel: Cancel,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            width: None,
            height: None,
            scale: 1.0,
            ppi: None,
            quality: 90,
            outline_text: false,
            background: None,
            theme: None,
            config: None,
            params: Map::new(),
            timezone: None,
            now: None,
            format_locale: None,
            time_format_locale: None,
            rules: None,
            paper: false,
            adapt: false,
            suggest: 0,
            keep_places: None,
            cancel: Cancel::default(),
        }
    }
}

impl Options {
    /// Reads an object whose keys are this type's fields, all optional. Any other key is an error.
    pub fn from_json(json: &Value) -> Result<Self> {
        let job = Job::default();
        let options = Node::root(json, &job).object(Self::read).map_err(at_fault)?;
        job.warnings().into_iter().next().map_or(Ok(options), |unknown| Err(at_fault(unknown)))
    }

    /// Finds the faults that are in the options themselves, such as an unknown zone, without drawing anything.
    pub fn validate(&self) -> Result<()> {
        self.check()?;
        self.env(&Job::default()).map(drop)
    }

    /// Sets [`keep_places`](Self::keep_places) from a report's JSON text, such as the command's `--report` writes.
    pub fn read_places(&mut self, report: impl Into<Vec<u8>>) -> Result<()> {
        // A report has a dozen values for each label, which may be far more than a spec has in all.
        let limits = Limits::default().with(Limit::SpecValues, u64::MAX);
        let json = Spec::parse_within(report, &limits)?;
        let job = Job::default();
        let places = read_places(&Node::root(&json.document.root, &job));
        self.keep_places = Some(places.map_err(|error| json.locate(error, Origin::Options))?);
        Ok(())
    }

    /// Lays [`config`](Self::config) over a theme of the caller's own.
    #[doc(hidden)]
    pub fn underlay_config(&mut self, theme: Value) {
        self.config = Some(self.config.take().into_iter().fold(theme, merged));
    }

    fn read(object: &Object) -> callout_base::Result<Self> {
        let usual = Self::default();
        let json = |node: &Node| Ok(node.value.clone());
        let theme = |node: &Node| node.str()?.parse().map_err(|error: Error| error.into_diagnostic().at(&node.path));
        let params = |node: &Node| node.value.as_object().cloned().ok_or_else(|| node.expected("an object"));
        let quality = |node: &Node| Ok(u8::try_from(node.count()?).unwrap_or(u8::MAX));
        Ok(Self {
            width: object.optional("width", Node::number)?,
            height: object.optional("height", Node::number)?,
            scale: object.optional("scale", Node::number)?.unwrap_or(usual.scale),
            ppi: object.optional("ppi", Node::number)?,
            quality: object.optional("quality", quality)?.unwrap_or(usual.quality),
            outline_text: object.optional("outline_text", Node::bool)?.unwrap_or_default(),
            background: object.optional("background", Node::string)?,
            theme: object.optional("theme", theme)?,
            config: object.optional("config", json)?,
            params: object.optional("params", params)?.unwrap_or_default(),
            timezone: object.optional("timezone", Node::string)?,
            now: object.optional("now", Node::string)?,
            format_locale: object.optional("format_locale", json)?,
            time_format_locale: object.optional("time_format_locale", json)?,
            rules: object.optional("rules", json)?.map(Rules::from),
            paper: object.optional("paper", Node::bool)?.unwrap_or_default(),
            adapt: object.optional("adapt", Node::bool)?.unwrap_or_default(),
            suggest: object.optional("suggest", Node::count)?.unwrap_or_default(),
            keep_places: object.optional("keep_places", read_places)?,
            cancel: usual.cancel,
        })
    }

    pub(crate) fn check(&self) -> Result<()> {
        let sizes = [("width", self.width), ("height", self.height), ("scale", Some(self.scale)), ("ppi", self.ppi)];
        for (name, size) in sizes {
            require(size.is_none_or(|size| size.is_finite() && size > 0.0), name, "must be a number above 0")?;
        }
        let is_color = |css: &String| callout_base::Color::parse(css).is_some();
        require(self.background.as_ref().is_none_or(is_color), "background", "must be a CSS color")?;
        require(self.quality <= 100, "quality", "must be from 0 to 100")?;
        require(self.config.as_ref().is_none_or(Value::is_object), "config", "must be an object")?;
        require(!self.adapt || self.width.is_some(), "adapt", "needs a width")
    }

    /// The zone, locales and variables in which the spec's expressions and formats work.
    pub(crate) fn env(&self, job: &Job) -> Result<Env> {
        let mut env = Env::new(job.clone());
        let node = |name, value| Node { value, path: option_path(name), job };
        if let Some(name) = &self.timezone {
            env = env.with_zone(Zone::named(name).map_err(|error| at_fault(error.at(&option_path("timezone"))))?);
        }
        if let Some(text) = &self.now {
            let time = parse_date(text, env.zone());
            require(time.is_some(), "now", "must be a date, such as 2024-03-01T12:00")?;
            env = time.into_iter().fold(env, Env::with_now);
        }
        if let Some(given) = &self.format_locale {
            let read = Locales::Numbers.read(&node("format_locale", given), NumberLocale::read);
            env = env.with_number_locale(read.map_err(at_fault)?);
        }
        if let Some(given) = &self.time_format_locale {
            let read = Locales::Times.read(&node("time_format_locale", given), TimeLocale::read);
            env = env.with_time_locale(read.map_err(at_fault)?);
        }
        self.params.iter().for_each(|(name, value)| env.set_variable(name, value));
        Ok(env)
    }

    /// The spec with the theme, the config and the background written into it.
    pub(crate) fn styled(&self, spec: &Document, job: &Job) -> Document {
        let embed = EmbedOptions::of(spec, job);
        let theme = self.theme.or_else(|| embed.theme());
        let numbers = self.format_locale.is_none().then(|| embed.locale("formatLocale", Locales::Numbers));
        let numbers = numbers.flatten().map(|locale| json!({"locale": {"number": locale}}));
        let times = self.time_format_locale.is_none().then(|| embed.locale("timeFormatLocale", Locales::Times));
        let times = times.flatten().map(|locale| json!({"locale": {"time": locale}}));
        let mut root = spec.root.clone();
        if let Some(members) = root.as_object_mut() {
            let own = members.get("config").cloned().filter(|config| !config.is_null());
            let layers = [theme.map(Theme::config), numbers, times, self.config.clone(), own];
            members.extend(layers.into_iter().flatten().reduce(merged).map(|config| ("config".into(), config)));
            members.extend(self.background.clone().map(|color| ("background".into(), color.into())));
        }
        spec.with_root(root)
    }

    pub(crate) fn encoding(&self) -> callout_render::Options {
        let mut encoding = callout_render::Options::default();
        encoding.scale = self.scale;
        encoding.ppi = self.ppi;
        encoding.outline_text = self.outline_text;
        // vl-convert takes 0, which JPEG lacks.
        encoding.jpeg_quality = self.quality.max(1);
        encoding
    }
}

/// The parts of a report that say where labels were. The rest is passed over, since a later release may add to it.
fn read_places(node: &Node) -> callout_base::Result<Report> {
    fn entry<T: DeserializeOwned>(node: &Node) -> callout_base::Result<T> {
        T::deserialize(node.value).map_err(|error| node.error(format!("this is no entry of a report: {error}")))
    }
    // A spec has annotations too, and is the likeliest thing to be passed by mistake.
    let is_report = node.child("warnings").is_some();
    let annotations = node.child("annotations").filter(|_| is_report);
    let mut report = Report::default();
    report.annotations = annotations.ok_or_else(|| node.expected("the report of an earlier drawing"))?.list(entry)?;
    report.labels = node.child("labels").map(|labels| labels.list(entry)).transpose()?.unwrap_or_default();
    Ok(report)
}

/// Objects merge key by key, and anything else in `over` replaces what is under it.
fn merged(under: Value, over: Value) -> Value {
    match (under, over) {
        (Value::Object(mut under), Value::Object(over)) => {
            for (key, value) in over {
                let slot = under.entry(key).or_insert(Value::Null);
                *slot = merged(slot.take(), value);
            }
            Value::Object(under)
        }
        (_, over) => over,
    }
}

pub(crate) fn option_path(name: &str) -> JsonPath {
    JsonPath::root().key(name)
}

fn require(holds: bool, name: &str, rule: &str) -> Result<()> {
    match holds {
        true => Ok(()),
        false => Err(at_fault(Diagnostic::spec(format!("\"{name}\" {rule}")).at(&option_path(name)))),
    }
}

pub(crate) fn at_fault(diagnostic: Diagnostic) -> Error {
    Error::within(Origin::Options, diagnostic)
}
