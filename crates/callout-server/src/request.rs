//! Reads a request's spec and options from its body and its query.

use callout::{Cancel, Limits, Options, Spec};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::failure::Failure;

/// vl-convert's clients send these, and they change nothing here. SVG always holds its images, and a chart that needs
/// a plugin's function or a font from the web is told what it lacks.
const WITHOUT_EFFECT: [&str; 5] = ["vl_version", "show_warnings", "bundle", "google_fonts", "vega_plugin"];

/// The members beside the spec. Each route takes those that are its own, and the rest must be the library's options.
pub struct Members {
    values: Map<String, Value>,
    cancel: Cancel,
}

/// The body is a bare spec or `{"spec": ..., "scale": ...}`. Where it and the query both set an option, the body wins.
pub fn parse(
    body: Vec<u8>,
    query: Vec<(String, String)>,
    limits: &Limits,
    cancel: Cancel,
) -> Result<(Spec, Members), Failure> {
    let (spec, in_body) = Spec::parse_within(body, limits)?.unwrap_request(limits)?;
    let in_query =
        query.into_iter().map(|(key, text)| (key, serde_json::from_str(&text).unwrap_or(Value::String(text))));
    let values = in_query.chain(in_body).filter(|(key, _)| !WITHOUT_EFFECT.contains(&key.as_str())).collect();
    Ok((spec, Members { values, cancel }))
}

impl Members {
    pub fn take<T: DeserializeOwned>(&mut self, key: &'static str) -> Result<Option<T>, Failure> {
        let value = self.values.shift_remove(key).unwrap_or_default();
        serde_json::from_value(value).map_err(|error| Failure::Member(key, error.to_string()))
    }

    pub fn flag(&mut self, key: &'static str) -> Result<bool, Failure> {
        self.take(key).map(Option::unwrap_or_default)
    }

    pub fn into_options(self) -> Result<Options, Failure> {
        let mut options = Options::from_json(&Value::Object(self.values))?;
        options.cancel = self.cancel;
        Ok(options)
    }
}
