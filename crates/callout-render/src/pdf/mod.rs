//! PDF output.

use callout_base::{Diagnostic, Result};
use callout_scene::{Fonts, Scene};

use crate::Options;

/// Draws `scene` as a PDF of one page.
pub fn pdf(_: &Scene, _: &Fonts, _: &Options) -> Result<Vec<u8>> {
    Err(Diagnostic::unsupported("PDF output"))
}
