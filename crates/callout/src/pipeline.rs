//! spec -> styled spec -> rules -> layout -> annotations -> drawing.

mod spoilage;
mod tables;

use std::sync::Arc;

use callout_annotate::Annotations;
use callout_base::{Cost, Diagnostic, Document, Job, Result, json_memory};
use callout_data::Env;
use callout_layout::{Chart, CustomMark, Outline};
use callout_responsive::{Drafter, Recommendation, Target, Transformed};
use callout_scene::{Fonts, Scene};
use serde_json::Value;

use crate::{
    Drawing, Options, Preferences, Renderer, Report, Rules, Spec, Suggestion, Warning,
    options::option_path,
    sources::Sources,
    spec::{append_annotations, param_names},
};

/// One spec on its way through the stages.
#[derive(Clone)]
pub(crate) struct Run {
    sources: Sources,
    marks: Vec<Arc<dyn CustomMark>>,
    env: Env,
    fonts: Fonts,
}

/// The spec as it is to be drawn, with nothing left in the options.
pub(crate) struct Plan {
    pub document: Document,
    rules: Vec<Rules>,
}

impl Run {
    pub fn new(renderer: &Renderer, spec: &Spec, options: &Options) -> crate::Result<Self> {
        options.check()?;
        let job = renderer.job(options.cancel.clone());
        job.budget().earn(spec.document.input_bytes());
        // The tree is styled and then transformed, each time as a copy.
        job.keep(spec.document.input_bytes() + 3 * json_memory(&spec.document.root), Cost { bytes: 1, steps: 0 })?;
        let of_rules = options.rules.iter().flat_map(Rules::warnings);
        spec.warnings.iter().chain(of_rules).cloned().for_each(|warning| job.warn(warning));
        warn_of_unknown_params(spec, options, &job);
        let (env, fonts) = (options.env(&job)?, Fonts::new(&job));
        Ok(Self { sources: Sources::new(spec, options), marks: renderer.marks.clone(), env, fonts })
    }

    /// Runs some stages, and finds their error's place in the inputs.
    pub fn attempt<T>(&self, stages: impl FnOnce(&Self) -> Result<T>) -> crate::Result<T> {
        self.job().checkpoint().and_then(|()| stages(self)).map_err(|diagnostic| self.sources.locate(diagnostic))
    }

    pub fn plan(&self) -> Result<Plan> {
        let Options { width, height, paper, adapt, .. } = *self.options();
        if adapt {
            let best = self.recommend(&Preferences { count: 1, ..Preferences::default() })?.into_iter().next();
            return Ok(self.adopt(&best.ok_or_else(|| Diagnostic::spec("no layout was found for this size"))?));
        }
        let mut target = Target::new(width, height);
        target.paper = paper;
        self.plan_for(&target)
    }

    fn plan_for(&self, target: &Target) -> Result<Plan> {
        let (options, job) = (self.options(), self.job());
        let styled = options.styled(self.sources.spec(), job);
        let given = options.rules.as_ref().map(|rules| rules.read(job)).transpose()?;
        let Transformed { mut document, chosen } =
            callout_responsive::transform(&styled, given.as_ref(), target, self, job)?;
        if options.suggest > 0 {
            for suggestion in self.suggest(&document, options.suggest)? {
                add_annotation(&mut document.root, suggestion);
            }
        }
        Ok(Plan { document, rules: chosen.iter().chain(&given).map(Rules::of).collect() })
    }

    pub fn draw(&self, plan: &Plan) -> Result<Drawing> {
        let drawing = self.draw_unchecked(plan)?;
        self.warn_if_spoiled(&drawing).map(|()| drawing)
    }

    fn draw_unchecked(&self, plan: &Plan) -> Result<Drawing> {
        let earlier = self.options().keep_places.as_ref();
        let (scene, report) =
            callout_annotate::draw(&plan.document, &self.env, &self.fonts, &self.layout_options(), earlier)?;
        let (rules, fonts, sources) = (plan.rules.clone(), self.fonts.clone(), self.sources.clone());
        Ok(Drawing {
            scene,
            report,
            faults: Default::default(),
            rules,
            fonts,
            sources,
            encoding: self.options().encoding(),
        })
    }

    /// Draws a spec to which no rule is left to apply.
    pub fn draw_document(&self, document: &Document) -> Result<Drawing> {
        self.draw(&Plan { document: document.clone(), rules: Vec::new() })
    }

    pub fn suggest(&self, document: &Document, most: usize) -> Result<Vec<Suggestion>> {
        let job = self.job().scratch();
        callout_annotate::suggest(&self.lay_out(document, &job)?, &Annotations::parse(document, &job)?, most, &job)
    }

    pub fn recommend(&self, preferences: &Preferences) -> Result<Vec<Recommendation>> {
        let source = self.plan_for(&Target::default())?.document;
        callout_responsive::adapt(&source, &preferences.sized(self.options()), self, self.job())
    }

    pub fn adopt(&self, recommendation: &Recommendation) -> Plan {
        recommendation.faults.iter().for_each(|fault| self.job().warn(Diagnostic::spec(fault)));
        let rules = self.options().rules.iter().cloned().chain([Rules::of(&recommendation.rules)]).collect();
        Plan { document: recommendation.document.clone(), rules }
    }

    /// The same run with warnings and a budget of its own, for one of several drawings.
    pub fn fork(&self) -> Self {
        let job = self.job().scratch().with_budget(self.job().budget().fork());
        self.job().warnings().into_iter().for_each(|warning| job.warn(warning));
        Self { fonts: Fonts::new(&job), env: self.env.clone().with_job(job), ..self.clone() }
    }

    pub fn warnings(&self) -> Vec<Warning> {
        self.sources.warnings(self.job())
    }

    fn options(&self) -> &Options {
        self.sources.options()
    }

    fn layout_options(&self) -> callout_layout::Options {
        let mut options = callout_layout::Options::default();
        options.marks = self.marks.clone();
        options
    }

    pub fn job(&self) -> &Job {
        self.env.job()
    }
}

impl Drafter for Run {
    fn fonts(&self) -> &Fonts {
        &self.fonts
    }

    fn outline(&self, document: &Document, job: &Job) -> Result<Outline> {
        let _pass = job.budget().pass();
        Outline::read(document, &self.env.clone().with_job(job.scoped()), &self.layout_options())
    }

    fn lay_out(&self, document: &Document, job: &Job) -> Result<Chart> {
        let _pass = job.budget().pass();
        callout_annotate::lay_out(
            document,
            &self.env.clone().with_job(job.clone()),
            &self.fonts,
            &self.layout_options(),
        )
    }

    fn annotate(&self, document: &Document, chart: Chart, job: &Job) -> Result<(Scene, Report)> {
        callout_annotate::apply(chart, &Annotations::parse(document, job)?, &self.fonts, job)
    }
}

/// It goes into the spec itself, so that rules and the recommender treat it like the author's own.
fn add_annotation(root: &mut Value, suggestion: Suggestion) {
    if let Some(view) = root.pointer_mut(&suggestion.view).and_then(Value::as_object_mut) {
        append_annotations(view, vec![suggestion.annotation]);
    }
}

fn warn_of_unknown_params(spec: &Spec, options: &Options, job: &Job) {
    let known = param_names(&spec.document.root);
    for name in options.params.keys().filter(|name| !known.contains(&name.as_str())) {
        let warning = Diagnostic::spec(format!("the spec has no param \"{name}\""));
        job.warn(warning.at(&option_path("params").key(name)).suggest(name, known.iter().copied()));
    }
}
