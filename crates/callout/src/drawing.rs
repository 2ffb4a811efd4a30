//! A finished chart.

use std::{fmt, io::Write, path::Path, sync::OnceLock};

use callout_base::{Diagnostic, ErrorKind};
use callout_scene::{Fonts, Scene};

use crate::{
    Fault, Format, Report, Result, Rules, StagedFile, Warning,
    output::{Output, Target},
    sources::Sources,
};

/// A chart that is laid out and annotated. It can be encoded any number of times.
pub struct Drawing {
    pub(crate) scene: Scene,
    pub(crate) report: Report,
    /// Found when the report is first read, so that drawing alone does not pay for them.
    pub(crate) faults: OnceLock<Vec<Fault>>,
    pub(crate) rules: Vec<Rules>,
    pub(crate) fonts: Fonts,
    pub(crate) encoding: callout_render::Options,
    pub(crate) sources: Sources,
}

impl Drawing {
    /// The image's width in pixels, at scale 1.
    pub fn width(&self) -> f64 {
        self.scene.width
    }

    /// The image's height in pixels, at scale 1.
    pub fn height(&self) -> f64 {
        self.scene.height
    }

    /// The image's size, where each annotation went, the picture's [faults](Fault), and the
    /// [warnings](Self::warnings) so far. The first call audits the picture.
    pub fn report(&self) -> Report {
        let faults = self.faults.get_or_init(|| callout_annotate::audit(&self.scene, &self.report, &self.fonts));
        let mut report = self.report.clone();
        report.faults = faults.clone();
        report.warnings = self.fonts.job().warnings().iter().map(Diagnostic::to_string).collect();
        report
    }

    /// What was wrong but could be drawn, such as an unknown property or a label with no room.
    ///
    /// Encoding can add to them, such as for a link that is left out, so ask after it.
    pub fn warnings(&self) -> Vec<Warning> {
        self.sources.warnings(self.fonts.job())
    }

    /// The responsive rules that shaped this drawing, in the order in which they were applied.
    pub fn rules(&self) -> &[Rules] {
        &self.rules
    }

    /// The chart as a PNG file.
    pub fn png(&self) -> Result<Vec<u8>> {
        self.encode(Format::Png)
    }

    /// The chart as an SVG document.
    pub fn svg(&self) -> Result<String> {
        let invalid = |error: std::string::FromUtf8Error| Diagnostic::new(ErrorKind::Output, error.to_string());
        Ok(String::from_utf8(self.encode(Format::Svg)?).map_err(invalid)?)
    }

    /// The chart as a file of any format.
    pub fn encode(&self, format: Format) -> Result<Vec<u8>> {
        let mut file = Vec::new();
        self.write_to(format, Target::Memory(&mut file))?;
        Ok(file)
    }

    /// Writes the chart to `out`. SVG and PNG go out as streams, so the file is never all in memory.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        self.write_to(format, Target::Stream(out))
    }

    fn write_to(&self, format: Format, target: Target<'_>) -> Result<()> {
        // Each file has the whole of what the drawing has left.
        let budget = self.fonts.job().budget().fork();
        let fonts = self.fonts.with_job(self.fonts.job().clone().with_budget(budget.clone()));
        let afford = match format {
            Format::Png | Format::Jpeg => callout_render::afford_pixels,
            Format::Svg => callout_render::afford_svg,
            Format::Pdf => callout_render::afford_pdf,
        };
        afford(&self.scene, &self.encoding, fonts.job())?;
        let write = match format {
            Format::Png => callout_render::png,
            Format::Svg => callout_render::svg,
            Format::Pdf => callout_render::pdf,
            Format::Jpeg => callout_render::jpeg,
        };
        Ok(Output::fill(target, budget, |out| write(&self.scene, &fonts, &self.encoding, out))?)
    }

    /// Writes the chart, whole or not at all, in the format that the extension of `path` names.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let format = path.as_ref().extension().unwrap_or_default().to_string_lossy().parse()?;
        StagedFile::new(path, |out| self.write(format, out))?.commit()
    }
}

impl fmt::Debug for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Drawing").field("report", &self.report).finish_non_exhaustive()
    }
}
