//! Draws a [`Scene`](callout_scene::Scene) as SVG, PNG, JPEG or PDF. It knows nothing of specs.
//! It is a part of `callout`, and its interface may change with any release.
//!
//! Every function takes the [`Fonts`](callout_scene::Fonts) that measured the scene. Their job supplies the limits
//! and the cancel flag, and collects the warnings.

mod confine;
mod cost;
mod jpeg;
mod lettering;
mod link;
mod opacity;
mod options;
mod pdf;
mod picture;
mod png;
mod raster;
mod space;
mod stroke;
mod svg;

pub use self::png::png;
pub use cost::{afford_pdf, afford_pixels, afford_svg};
pub use jpeg::jpeg;
pub use options::Options;
pub use pdf::pdf;
pub use raster::{Raster, raster};
pub use svg::svg;

use callout_base::{Diagnostic, ErrorKind};

fn output_error(format: &str, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(ErrorKind::Output, format!("cannot write the {format}: {cause}"))
}
