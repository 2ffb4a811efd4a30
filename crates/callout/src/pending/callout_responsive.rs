use callout_base::{Diagnostic, Document, Job, Result};
use serde::Serialize;
use serde_json::Value;

#[derive(schemars::JsonSchema, Serialize)]
pub struct Rules(Value);
impl Rules {
    pub fn from_document(_: &Document, _: &Job) -> Result<Self> {
        Err(Diagnostic::unsupported("--rules"))
    }
    pub fn json(&self) -> &Value {
        &self.0
    }
}
#[derive(Default)]
pub struct Target {
    pub width: Option<f64>,
    pub height: Option<f64>,
    pub paper: bool,
}
impl Target {
    pub fn new(width: Option<f64>, height: Option<f64>) -> Self {
        Self { width, height, paper: false }
    }
}
pub trait Drafter {
    fn fonts(&self) -> &callout_scene::Fonts;
    fn lay_out(&self, document: &Document, job: &Job) -> Result<callout_layout::Chart>;
    fn annotate(
        &self,
        document: &Document,
        chart: callout_layout::Chart,
        job: &Job,
    ) -> Result<(callout_scene::Scene, crate::Report)>;
}
pub fn transform(
    document: &Document,
    _: Option<&Rules>,
    target: &Target,
    _: &dyn Drafter,
    _: &Job,
) -> Result<Document> {
    let mut document = document.clone();
    for (key, size) in [("width", target.width), ("height", target.height)] {
        if let (Some(size), Some(root)) = (size, document.root.as_object_mut()) {
            if !root.get("autosize").is_some_and(Value::is_object) {
                root.insert("autosize".into(), serde_json::json!({}));
            }
            root["autosize"][key] = size.into();
        }
    }
    Ok(document)
}
pub fn chosen(_: &Document, _: &Target, _: &Job) -> Result<Vec<Rules>> {
    Ok(Vec::new())
}
#[derive(Default)]
pub struct Preferences {
    pub height: Option<f64>,
    pub count: usize,
    pub avoid: Vec<Strategy>,
    pub omit: Option<Value>,
}
impl Preferences {
    pub fn new(_: f64) -> Self {
        Self::default()
    }
}
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Strategy;
impl Strategy {
    pub const ALL: &[Self] = &[];
    pub fn name(self) -> &'static str {
        ""
    }
}
impl std::str::FromStr for Strategy {
    type Err = Diagnostic;
    fn from_str(_: &str) -> Result<Self> {
        Err(Diagnostic::unsupported("adapting"))
    }
}
#[derive(Serialize)]
pub struct Costs;
#[derive(Serialize)]
pub struct Recommendation {
    pub rules: Rules,
    pub strategies: Vec<Strategy>,
    pub costs: Costs,
    pub faults: Vec<String>,
    #[serde(skip)]
    pub document: Document,
}
pub fn adapt(_: &Document, _: &Preferences, _: &dyn Drafter, _: &Job) -> Result<Vec<Recommendation>> {
    Err(Diagnostic::unsupported("adapting"))
}
