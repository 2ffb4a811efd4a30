//! The library's front door.

use std::{fmt, sync::Arc};

use callout_base::{Budget, Cancel, Job, Limits, Progress, World};

use crate::{
    Adaptation, Drawing, HostWorld, Options, Preferences, Result, Spec, Suggestion, Warning,
    mark::{CustomMark, InLayout},
    pipeline::Run,
};

type ProgressHook = Arc<dyn Fn(Progress<'_>) + Send + Sync>;

/// Draws specs. It keeps nothing from one chart to the next, is `Send` and `Sync`, and is cheap to clone.
#[derive(Clone)]
pub struct Renderer {
    world: Arc<dyn World>,
    limits: Limits,
    progress: Option<ProgressHook>,
    pub(crate) marks: Vec<Arc<dyn callout_layout::CustomMark>>,
}

impl Renderer {
    /// A renderer with the default limits and the bundled fonts, which reads no file and no URL.
    pub fn new() -> Self {
        Self { world: Arc::new(HostWorld::new()), limits: Limits::default(), progress: None, marks: Vec::new() }
    }

    /// Takes the files, URLs and fonts that specs ask for from `world`, such as a [`HostWorld`].
    #[must_use]
    pub fn with_world(self, world: impl World + 'static) -> Self {
        Self { world: Arc::new(world), ..self }
    }

    /// Changes how much one chart may ask for.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Lets specs use `mark` by its name.
    #[must_use]
    pub fn with_mark(mut self, mark: impl CustomMark + 'static) -> Self {
        self.marks.push(Arc::new(InLayout(mark)));
        self
    }

    /// Calls `hook`, on any thread, as a long stage goes on, such as the reading of a large table.
    #[must_use]
    pub fn with_progress(self, hook: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(hook)), ..self }
    }

    /// How much one chart may ask for.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Lays out `spec` and places its annotations.
    pub fn draw(&self, spec: &Spec) -> Result<Drawing> {
        self.draw_with(spec, &Options::default())
    }

    /// Like [`draw`](Self::draw), at another size or scale, with a theme, and so on.
    pub fn draw_with(&self, spec: &Spec, options: &Options) -> Result<Drawing> {
        Run::new(self, spec, options)?.attempt(|run| run.draw(&run.plan()?))
    }

    /// The spec with the size, theme, rules and suggestions of `options` written into it. It draws the same picture.
    pub fn transform(&self, spec: &Spec, options: &Options) -> Result<(Spec, Vec<Warning>)> {
        Run::new(self, spec, options)?.attempt(|run| Ok((Spec::of(run.plan()?.document), run.warnings())))
    }

    /// At most `most` annotations for what stands out in the chart's data, best first.
    pub fn suggest(&self, spec: &Spec, options: &Options, most: usize) -> Result<Vec<Suggestion>> {
        Run::new(self, spec, options)?.attempt(|run| run.suggest(&run.plan()?.document, most))
    }

    /// A few different ways to fit the chart to the width and height of `options`, best first.
    pub fn adapt(&self, spec: &Spec, options: &Options, preferences: &Preferences) -> Result<Vec<Adaptation>> {
        let options = Options { adapt: true, ..options.clone() };
        Run::new(self, spec, &options)?.attempt(|run| {
            let found = run.recommend(preferences)?;
            Ok(found.into_iter().map(|recommendation| Adaptation::new(recommendation, run.clone())).collect())
        })
    }

    pub(crate) fn job(&self, cancel: Cancel) -> Job {
        let job = Job::new(self.world.clone(), self.limits.clone(), cancel).with_budget(Budget::new(&self.limits));
        match self.progress.clone() {
            Some(hook) => job.with_progress(move |progress| hook(progress)),
            None => job,
        }
    }
}

impl Default for Renderer {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Renderer").field("limits", &self.limits).finish_non_exhaustive()
    }
}
