//! Draws one spec, and writes its image and its report.

use std::path::PathBuf;

use callout::{Format, Options};

use crate::{
    failure::{Result, refuse_if_strict},
    messages,
    progress::Stages,
    session::Session,
    streams,
};

/// One spec, and where its results go.
pub struct Task {
    pub spec: PathBuf,
    pub output: PathBuf,
    pub format: Format,
    pub report: Option<PathBuf>,
    /// The report whose places labels keep.
    pub keep_places: Option<PathBuf>,
    pub strict: bool,
}

impl Task {
    pub fn run_alone(&self, session: &Session) -> Result {
        let mut log = String::new();
        let result = self.run(session, &Stages::on_terminal(), &mut log);
        messages::print(&log);
        result
    }

    /// Draws and writes the chart, and adds its warnings to `log`.
    pub fn run(&self, session: &Session, stages: &Stages, log: &mut String) -> Result {
        stages.enter("reading the spec");
        let mut chart = session.open(&self.spec)?;
        chart.renderer = stages.follow(chart.renderer);
        let options = self.options(session)?;
        stages.enter("laying out");
        let drawing = chart.run(|renderer, spec, _| renderer.draw_with(spec, &options))?;
        chart.check_fonts()?;
        stages.enter("drawing");
        // Standard output cannot be taken back, so it gets nothing once --strict is sure to fail.
        let is_wanted = !self.strict || drawing.warnings().is_empty();
        let image = is_wanted.then(|| streams::stage(&self.output, |out| drawing.write(self.format, out)));
        let warnings = drawing.warnings();
        *log += &chart.describe_warnings(&warnings);
        let image = image.transpose()?.flatten();
        if let Some(path) = &self.report {
            streams::write_json(path, &drawing.report())?;
        }
        refuse_if_strict(self.strict, warnings.len())?;
        streams::commit(image)
    }

    fn options(&self, session: &Session) -> Result<Options> {
        // A report that each run reads and then writes again is not there for the first.
        let is_first_run = |path: &&PathBuf| {
            !path.exists() && self.report.as_ref().is_some_and(|report| streams::is_same_place(report, path))
        };
        match self.keep_places.as_ref().filter(|path| !is_first_run(path)) {
            Some(path) => session.options_keeping(path),
            None => Ok(session.options.clone()),
        }
    }
}
