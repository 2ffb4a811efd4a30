//! A finished chart, and the files that it becomes.

use std::{path::PathBuf, sync::Arc};

use callout::{Cancel, Format, StagedFile};
use pyo3::{prelude::*, types::PyBytes};
use serde_json::json;

use super::fault::{OrRaise, interruptible};

#[pyclass(frozen, module = "callout._native")]
pub struct Drawing {
    drawing: Arc<callout::Drawing>,
    cancel: Cancel,
}

impl Drawing {
    pub fn new(drawing: callout::Drawing, cancel: Cancel) -> Self {
        Self { drawing: Arc::new(drawing), cancel }
    }
}

#[pymethods]
impl Drawing {
    /// Whether an encoding was interrupted. Every later one would fail too.
    fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }

    /// The width and height, without the audit that reading the report sets off.
    fn size(&self) -> (f64, f64) {
        (self.drawing.width(), self.drawing.height())
    }

    fn report(&self) -> String {
        json!(self.drawing.report()).to_string()
    }

    fn warnings(&self) -> String {
        json!(self.drawing.warnings()).to_string()
    }

    fn encode<'py>(&self, py: Python<'py>, format: &str) -> PyResult<Bound<'py, PyBytes>> {
        let format: Format = format.parse().or_raise()?;
        let drawing = self.drawing.clone();
        let file = interruptible(py, &self.cancel, move || drawing.encode(format))?;
        Ok(PyBytes::new(py, &file))
    }

    /// Writes the file whole or not at all. It takes its place only if `before_commit` raises nothing.
    fn save(&self, py: Python<'_>, path: PathBuf, format: &str, before_commit: &Bound<'_, PyAny>) -> PyResult<()> {
        let format: Format = format.parse().or_raise()?;
        let drawing = self.drawing.clone();
        let staged = interruptible(py, &self.cancel, move || StagedFile::new(path, |out| drawing.write(format, out)))?;
        before_commit.call0()?;
        staged.commit().or_raise()
    }
}
