//! Turns errors, panics and Ctrl-C into Python's exceptions.

use callout::Cancel;
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::worker::{self, Stopped};

pub trait OrRaise<T> {
    /// The value, or a `callout.Error`.
    fn or_raise(self) -> PyResult<T>;
}

impl<T, E: Into<callout::Error>> OrRaise<T> for Result<T, E> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| exception(&json!(error.into())))
    }
}

/// The error for a wrong value of one of `draw`'s keywords.
pub fn bad_option(name: &str, message: String, help: Option<String>) -> PyErr {
    let path = format!("/{name}");
    exception(&json!({"message": message, "kind": "spec", "origin": "options", "path": path, "help": help}))
}

/// The error for a panic.
pub fn internal(cause: String) -> PyErr {
    let message = format!("callout failed: {cause}");
    exception(&json!({"message": message, "kind": "internal", "help": "please report this, with the spec"}))
}

/// Does `work` without the GIL. Ctrl-C, or any signal handler that raises, sets `cancel`.
pub fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    cancel: &Cancel,
    work: impl FnOnce() -> callout::Result<T> + Send + 'static,
) -> PyResult<T> {
    match py.detach(|| worker::run(work, cancel, check_signals)) {
        Ok(result) => result.or_raise(),
        Err(Stopped::Interrupted(exception)) => Err(exception),
        Err(Stopped::Broken(cause)) => Err(internal(cause)),
    }
}

/// Runs Python's signal handlers, from code that has released the GIL.
pub fn check_signals() -> PyResult<()> {
    // A daemon thread may still be drawing while the interpreter shuts down.
    Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()))
}

fn exception(fields: &Value) -> PyErr {
    Python::attach(|py| {
        let built = py.import("callout._faults").and_then(|faults| faults.call_method1("error", (fields.to_string(),)));
        built.map_or_else(|failure| failure, PyErr::from_value)
    })
}
