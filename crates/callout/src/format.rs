//! The kinds of file that a drawing can become.

use std::{path::Path, str::FromStr};

use callout_base::{Diagnostic, ErrorKind};

use crate::{Error, Origin};

/// An image file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Pixels, with transparency.
    Png,
    /// Vectors, with text kept as text.
    Svg,
    /// Vectors, with embedded fonts and selectable text.
    Pdf,
    /// Lossy pixels. What is transparent becomes white.
    Jpeg,
}

impl Format {
    /// The format that a file name's extension stands for.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }

    /// The usual extension, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Jpeg => "jpg",
        }
    }

    /// The value for a `Content-Type` header.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Png => "image/png",
            Self::Svg => "image/svg+xml",
            Self::Pdf => "application/pdf",
            Self::Jpeg => "image/jpeg",
        }
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.to_ascii_lowercase().as_str() {
            "png" => Ok(Self::Png),
            "svg" => Ok(Self::Svg),
            "pdf" => Ok(Self::Pdf),
            "jpeg" | "jpg" => Ok(Self::Jpeg),
            _ => {
                let error = Diagnostic::new(ErrorKind::Output, format!("unknown format \"{name}\""));
                Err(Error::within(Origin::Options, error.with_help("use png, svg, pdf or jpeg")))
            }
        }
    }
}
