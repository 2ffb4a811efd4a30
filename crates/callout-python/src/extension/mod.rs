//! The module that Python imports. `python/callout/_native.pyi` describes it.

mod catalog;
mod drawing;
mod fault;
mod frame;
mod request;
mod world;

use pyo3::prelude::*;

#[pymodule(name = "_native")]
mod native {
    use std::ffi::OsString;

    use callout::Spec;
    use pyo3::prelude::*;

    use super::fault::{OrRaise, internal};
    #[pymodule_export]
    use super::{
        catalog::{format_locale, local_zone, theme_config, time_format_locale, vega_themes},
        drawing::Drawing,
        frame::Frame,
        request::Request,
        world::{Fonts, World},
    };
    use crate::worker::catch_panic;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `callout` command, and gives its exit status.
    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
        py.detach(|| catch_panic(|| callout_cli::run(arguments))).map_err(internal)
    }

    /// Plain JSON for a file as people save it, with comments or in UTF-16.
    #[pyfunction]
    fn plain_json(text: &[u8]) -> PyResult<String> {
        Ok(Spec::parse(text).or_raise()?.to_json().to_string())
    }
}
