//! How a scene becomes a file.

use callout_base::{Diagnostic, Job, Limit, Numeral, Result};
use callout_scene::{Scene, Size};

/// The settings of all output formats. Each format reads those that apply to it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How many times larger than the scene the output is.
    pub scale: f64,
    /// Pixels per inch of PNG and JPEG. A scene has 72 units to the inch, so 144 doubles the pixels each way.
    pub ppi: Option<f64>,
    /// Whether SVG has the outlines of glyphs in place of text.
    pub outline_text: bool,
    /// From 1 to 100.
    pub jpeg_quality: u8,
}

impl Default for Options {
    fn default() -> Self {
        Self { scale: 1.0, ppi: None, outline_text: false, jpeg_quality: 90 }
    }
}

impl Options {
    /// Pixels for each unit of the scene.
    pub(crate) fn pixel_scale(&self) -> Result<f64> {
        Ok(positive("scale", self.scale)? * positive("ppi", self.ppi.unwrap_or(72.0))? / 72.0)
    }

    /// The size of a PNG or a JPEG in whole pixels, unless that is past the job's limit.
    pub(crate) fn pixel_size(&self, scene: &Scene, job: &Job) -> Result<Size> {
        let size = scaled_size(scene, self.pixel_scale()?)?.round();
        job.limit(Limit::ImagePixels, size.area() as usize)?;
        Ok(size)
    }

    /// The size of vector output.
    pub(crate) fn page_size(&self, scene: &Scene) -> Result<Size> {
        scaled_size(scene, positive("scale", self.scale)?)
    }
}

/// The scene's size at `scale`, and at least 1 each way.
fn scaled_size(scene: &Scene, scale: f64) -> Result<Size> {
    let size = Size::new(scene.width, scene.height) * scale;
    match size.is_finite() {
        true => Ok(size.max(Size::new(1.0, 1.0))),
        false => Err(Diagnostic::spec(format!("a picture cannot measure {}", measures(size)))),
    }
}

/// A size as a message gives it.
pub(crate) fn measures(size: Size) -> String {
    format!("{} by {}", Numeral(size.width), Numeral(size.height))
}

fn positive(name: &str, value: f64) -> Result<f64> {
    match value.is_finite() && value > 0.0 {
        true => Ok(value),
        false => Err(Diagnostic::spec(format!("the {name} must be a number above 0, not {}", Numeral(value)))),
    }
}
