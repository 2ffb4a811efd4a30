//! Errors and warnings.

use std::fmt;

use callout_base::{Diagnostic, ErrorKind, Location};
use serde::{Serialize, Serializer, ser::SerializeMap};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A fault: what it is, where it is, and what to do about it.
///
/// ```
/// use callout::{Renderer, Spec};
///
/// let spec: Spec = r#"{"data": {"values": [{"price": 3}]}, "mark": "point",
///                      "encoding": {"x": {"field": "prise", "type": "quantitative"}}}"#.parse()?;
/// let error = Renderer::new().draw(&spec).unwrap_err();
/// assert_eq!(error.path().as_deref(), Some("/encoding/x/field"));
/// assert_eq!(error.location().map(|at| at.line), Some(2));
/// assert_eq!(error.help(), Some("did you mean \"price\"?"));
/// # Ok::<(), callout::Error>(())
/// ```
///
/// It serializes as an object with `message` and `kind`, and where known `origin`, `path`, `line`, `column` and `help`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    diagnostic: Diagnostic,
    origin: Origin,
}

/// A fault that did not stop the chart from being drawn.
pub type Warning = Error;

/// The input that an error's path and location refer to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Origin {
    /// The [`Spec`](crate::Spec).
    Spec,
    /// The [`Rules`](crate::Rules) that were given beside the spec.
    Rules,
    /// The [`Options`](crate::Options). The path starts with the option's name.
    Options,
}

impl Error {
    pub(crate) fn within(origin: Origin, diagnostic: Diagnostic) -> Self {
        Self { diagnostic, origin }
    }

    pub(crate) fn is_remark(&self) -> bool {
        self.diagnostic.is_remark()
    }

    pub(crate) fn into_diagnostic(self) -> Diagnostic {
        self.diagnostic
    }

    /// What kind of fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.diagnostic.kind()
    }

    /// What is wrong, without the place or the help.
    pub fn message(&self) -> &str {
        self.diagnostic.message()
    }

    /// Which input is at fault. It says nothing of an error that has neither a path nor a location.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// The faulty value's place as a JSON Pointer, such as `/encoding/x/field`. That of the whole input is empty.
    pub fn path(&self) -> Option<String> {
        self.diagnostic.path().map(ToString::to_string)
    }

    /// The faulty value's line and column, if the input was read from text.
    pub fn location(&self) -> Option<Location> {
        self.diagnostic.location()
    }

    /// What may put it right.
    pub fn help(&self) -> Option<&str> {
        self.diagnostic.help()
    }
}

#[doc(hidden)]
impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::within(Origin::Spec, diagnostic)
    }
}

/// An [`ErrorKind::Output`].
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Diagnostic::new(ErrorKind::Output, error.to_string()).into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic.fmt(f)
    }
}

impl std::error::Error for Error {}

impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("message", self.message())?;
        map.serialize_entry("kind", kind_name(self.kind()))?;
        if self.path().is_some() || self.location().is_some() {
            map.serialize_entry("origin", &self.origin)?;
        }
        if let Some(path) = self.path() {
            map.serialize_entry("path", &path)?;
        }
        if let Some(Location { line, column }) = self.location() {
            map.serialize_entry("line", &line)?;
            map.serialize_entry("column", &column)?;
        }
        if let Some(help) = self.help() {
            map.serialize_entry("help", help)?;
        }
        map.end()
    }
}

fn kind_name(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::Syntax => "syntax",
        ErrorKind::Unsupported => "unsupported",
        ErrorKind::Data => "data",
        ErrorKind::Limit => "limit",
        ErrorKind::Cancelled => "cancelled",
        ErrorKind::Output => "output",
        _ => "spec",
    }
}
