//! Headers that differ from a spec's fields only in case or outer spaces.

use std::sync::Arc;

use callout_base::{Diagnostic, JsonPath};

use crate::{Env, Field, Table};

/// The first row of delimited text.
pub(crate) struct Headers {
    /// With their spaces. The table's columns are named without.
    pub written: Vec<Arc<str>>,
    pub file: String,
    /// Where the spec names the file.
    pub path: JsonPath,
}

impl Headers {
    /// The one header that `name` may mean, if none is written just so.
    fn near(&self, name: &str) -> Option<&str> {
        let headers = || self.written.iter().map(|header| &**header);
        if headers().any(|header| header == name) {
            return None;
        }
        let name = name.trim();
        let lower = name.to_lowercase();
        let mut alike = headers().filter(|header| header.trim().to_lowercase() == lower);
        headers().find(|header| header.trim() == name).or_else(|| alike.next().filter(|_| alike.next().is_none()))
    }
}

#[doc(hidden)]
impl Table {
    /// This table with `field`, if a header nearly names it. That is a warning.
    #[must_use]
    pub fn adopting(&self, field: &Field, env: &Env) -> Self {
        let name = field.name();
        let Some(headers) = &self.headers else { return self.clone() };
        let Some(header) = headers.near(name) else { return self.clone() };
        let is_known = self.has(field);
        // Only spaces are dropped at once. A column that differs otherwise was made by a transform, or adopted before.
        let Some(slot) = self.slot(header).filter(|_| !is_known || header.trim() == name.trim()) else {
            return self.clone();
        };
        let message = format!("{} has no header \"{name}\", so \"{header}\" is read in its place", headers.file);
        env.job().warn(Diagnostic::data(message).at(&headers.path).with_help("spell the two alike, as Vega requires"));
        if is_known { self.clone() } else { self.with_slot(name, slot.clone()) }
    }
}
