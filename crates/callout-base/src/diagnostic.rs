//! Errors and warnings: where, what, and what to do.

use std::fmt;

use crate::{JsonPath, Location};

/// The result of anything that can fail with a [`Diagnostic`].
pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// What kind of fault a diagnostic reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not JSON.
    Syntax,
    /// The spec is JSON, but does not describe a chart.
    Spec,
    /// Valid Vega-Lite that callout does not draw.
    Unsupported,
    /// The data could not be loaded or read.
    Data,
    /// The chart is past one of the [`Limits`](crate::Limits).
    Limit,
    /// The caller cancelled the render.
    Cancelled,
    /// The picture could not be encoded or written.
    Output,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Parts {
    kind: ErrorKind,
    message: String,
    path: Option<JsonPath>,
    location: Option<Location>,
    help: Option<String>,
    is_remark: bool,
}

impl Diagnostic {
    /// A diagnostic of any kind. The message starts in lower case, and has no full stop.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Parts {
            kind,
            message: message.into(),
            path: None,
            location: None,
            help: None,
            is_remark: false,
        }))
    }

    /// A fault in the spec.
    pub fn spec(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Spec, message)
    }

    /// A fault in the data.
    pub fn data(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Data, message)
    }

    /// Says what to do about it.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The place in the spec, if it is known.
    pub fn path(&self) -> Option<&JsonPath> {
        self.0.path.as_ref()
    }

    /// The line and column in the text, if they are known.
    pub fn location(&self) -> Option<Location> {
        self.0.location
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

#[doc(hidden)]
impl Diagnostic {
    /// Refuses a Vega-Lite feature, named as the subject of a sentence.
    pub fn unsupported(feature: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Unsupported, format!("{feature} is not supported"))
    }

    /// Sets the place in the spec, unless a caller nearer to the fault has set one.
    pub fn at(mut self, path: &JsonPath) -> Self {
        self.0.path.get_or_insert_with(|| path.clone());
        self
    }

    /// Makes it a warning about a picture that was drawn just as it was asked for.
    pub fn into_remark(mut self) -> Self {
        self.0.is_remark = true;
        self
    }

    pub fn is_remark(&self) -> bool {
        self.0.is_remark
    }

    pub fn with_message(mut self, message: impl Into<String>) -> Self {
        self.0.message = message.into();
        self
    }

    pub fn with_location(mut self, location: Location) -> Self {
        self.0.location = Some(location);
        self
    }

    /// Adds "did you mean" help if one of `known` is near `name`.
    pub fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match did_you_mean(name, known) {
            Some(nearest) => self.with_help(format!("did you mean \"{nearest}\"?")),
            None => self,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        if let Some(path) = self.path().filter(|path| !path.steps().is_empty()) {
            write!(f, ", at {path}")?;
        }
        self.help().map_or(Ok(()), |help| write!(f, " ({help})"))
    }
}

impl std::error::Error for Diagnostic {}

/// The known name nearest to `name`, if one is near enough to be a slip of the hand.
pub(crate) fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_NAME: usize = 200;
    let name = name.to_lowercase();
    let tolerance = (name.chars().count() / 3).clamp(1, 4);
    known
        .into_iter()
        .filter(|candidate| candidate.len().max(name.len()) <= LONGEST_NAME)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}
