//! Everything that one drawing is made from.

use std::sync::Arc;

use callout::{Cancel, Options, Renderer, Spec};
use callout_base::Diagnostic;
use callout_data::SuppliedTable;
use pyo3::prelude::*;
use serde::de::DeserializeOwned;

use super::{drawing::Drawing, fault::interruptible, frame::Frame, world::World};

/// A spec's text with its annotations, options and tables, all copied out of Python. It can be drawn again.
#[pyclass(frozen, module = "callout._native")]
pub struct Request(Arc<Inputs>);

struct Inputs {
    renderer: Renderer,
    spec: Vec<u8>,
    /// A JSON list.
    annotations: String,
    /// A JSON object, as [`Options::from_json`] reads it.
    options: String,
    tables: Vec<(String, SuppliedTable)>,
    data: Option<Data>,
}

/// What replaces the spec's own data: a dict with one of these keys.
#[derive(FromPyObject)]
enum Data {
    Table {
        #[pyo3(item)]
        name: String,
    },
    File {
        #[pyo3(item)]
        url: String,
    },
    Json {
        #[pyo3(item)]
        rows: String,
    },
}

#[pymethods]
impl Request {
    #[new]
    fn new(
        world: &World,
        spec: &[u8],
        annotations: String,
        options: String,
        frames: Vec<(String, PyRef<'_, Frame>)>,
        data: Option<Data>,
    ) -> Self {
        let tables = frames.into_iter().map(|(name, frame)| (name, frame.table.clone())).collect();
        Self(Arc::new(Inputs { renderer: world.0.clone(), spec: spec.to_vec(), annotations, options, tables, data }))
    }

    fn draw(&self, py: Python<'_>) -> PyResult<Drawing> {
        let inputs = self.0.clone();
        let cancel = Cancel::default();
        let flag = cancel.clone();
        let drawing = interruptible(py, &cancel, move || inputs.draw(flag))?;
        Ok(Drawing::new(drawing, cancel))
    }
}

impl Inputs {
    fn draw(&self, cancel: Cancel) -> callout::Result<callout::Drawing> {
        let mut options = Options::from_json(&from_json(&self.options)?)?;
        options.cancel = cancel;
        let spec = Spec::parse_within(self.spec.clone(), self.renderer.limits())?;
        let spec = spec.with_annotations(from_json(&self.annotations)?)?;
        let spec = match &self.data {
            Some(Data::Table { name }) => spec.with_data_name(name)?,
            Some(Data::File { url }) => spec.with_data_url(url)?,
            Some(Data::Json { rows }) => spec.with_json_rows(rows.clone())?,
            None => spec,
        };
        self.renderer.draw_with_tables(&spec, &options, &self.tables)
    }
}

fn from_json<T: DeserializeOwned>(text: &str) -> Result<T, Diagnostic> {
    serde_json::from_str(text).map_err(|error| Diagnostic::spec(format!("an annotation or option is unfit: {error}")))
}
