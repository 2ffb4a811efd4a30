use callout_base::{Diagnostic, Document, Result};

pub struct Chart {
    pub scene: callout_scene::Scene,
}
pub trait CustomMark: Send + Sync {}
#[derive(Default)]
#[non_exhaustive]
pub struct Options {
    pub width: Option<f64>,
    pub marks: Vec<std::sync::Arc<dyn CustomMark>>,
}

pub fn chart(_: &Document, _: &callout_data::Env, _: &callout_scene::Fonts, _: &Options) -> Result<Chart> {
    Err(Diagnostic::unsupported("layout"))
}
