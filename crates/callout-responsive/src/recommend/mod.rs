//! Recommends rules for a size, by a best-first search over real layouts.

mod compose;
mod guides;
mod plan;
mod score;
mod strategy;
mod survey;

use callout_base::{Diagnostic, Document, ErrorKind, Job, Node, Result};
use serde::Serialize;
use serde_json::Value;

use self::{compose::Composer, plan::Choice, score::Scorer, survey::Survey};
pub use self::{score::Costs, strategy::Strategy};
use crate::{
    Drafter, Rules, Target,
    draft::Studio,
    engine::Engine,
    grammar::{Keys, Query},
    text::texts,
};

/// The smallest font size that counts as legible, in pixels.
const LEGIBLE: f64 = 9.0;

/// What the caller wants of [`adapt`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preferences {
    /// The whole image's width.
    pub width: f64,
    /// The whole image's height. With none, each design takes the height that suits it.
    pub height: Option<f64>,
    /// The most designs to return.
    pub count: usize,
    /// Strategies that no design may use.
    pub avoid: Vec<Strategy>,
    /// The rows that a design may leave out, as a specifier's `data` query. With none, all rows stay.
    pub omit: Option<Value>,
}

impl Preferences {
    /// Up to three designs for an image of this width, by any strategy that keeps all the data.
    pub fn new(width: f64) -> Self {
        Self { width, height: None, count: 3, avoid: Vec::new(), omit: None }
    }

    fn check(&self) -> Result<()> {
        Target::new(Some(self.width), self.height).check()?;
        if self.avoid.contains(&Strategy::Resize) {
            return Err(Diagnostic::spec("\"resize\" cannot be avoided: every design has the size that is asked for"));
        }
        Ok(())
    }
}

/// One design for the size that was asked for.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Recommendation {
    /// The Cicero spec that makes it.
    pub rules: Rules,
    /// The strategies that it uses.
    pub strategies: Vec<Strategy>,
    /// What speaks against it.
    pub costs: Costs,
    /// The image's width.
    pub width: f64,
    /// The image's height.
    pub height: f64,
    /// What is still wrong: text that is cut off, overlapping or too small, lost notes, or a crushed plot.
    pub faults: Vec<String>,
    /// The spec that the rules give.
    #[serde(skip)]
    pub document: Document,
}

/// Finds a few different designs of a chart for an image's size, the best first. There is always at least one.
///
/// The spec's own `responsive` list plays no part.
pub fn adapt(
    document: &Document,
    preferences: &Preferences,
    drafter: &dyn Drafter,
    job: &Job,
) -> Result<Vec<Recommendation>> {
    preferences.check()?;
    let studio = Studio::new(document, drafter, job);
    if !document.root.is_object() {
        studio.chart(&document.root)?;
    }
    let engine = Engine::new(&studio, &Target::default(), job)?;
    let survey = Survey::new(&engine)?;
    if let Some(omit) = &preferences.omit {
        check_omission(&engine, omit)?;
    }
    let mut search =
        Search { studio: &studio, survey: &survey, preferences, job, tried: Vec::new(), found: Vec::new() };
    search.run()?;
    Ok(diverse(search.found.into_iter().map(|(_, design)| design).collect(), preferences.count.max(1)))
}

/// The query is not in the spec, so its faults have no path.
fn check_omission(engine: &Engine, omit: &Value) -> Result<()> {
    let in_omit = |fault: Diagnostic| Diagnostic::spec(format!("in the data to omit: {fault}"));
    let query = Query::parse(&Node::root(omit, engine.job)).map_err(in_omit)?;
    let unknown: Vec<_> = engine.unknown_fields(&query)?.into_iter().map(|(warning, _)| in_omit(warning)).collect();
    if unknown.is_empty() && !engine.has_data(&Keys { data: Some(query), ..Default::default() })? {
        engine.job.warn(Diagnostic::spec(format!("the data to omit, {omit}, matches no row")));
    }
    unknown.into_iter().for_each(|warning| engine.job.warn(warning));
    Ok(())
}

struct Search<'a> {
    studio: &'a Studio<'a>,
    survey: &'a Survey,
    preferences: &'a Preferences,
    job: &'a Job,
    tried: Vec<Vec<Choice>>,
    /// The cheapest first.
    found: Vec<(Vec<Choice>, Recommendation)>,
}

impl Search<'_> {
    /// Goes through the decisions in turn, and tries each one's other choices on the best plan so far. While that
    /// plan has faults, the runners-up get the same treatment, since some repairs work only together.
    fn run(&mut self) -> Result<()> {
        let decisions = plan::decisions(self.survey, self.preferences);
        self.try_plan(decisions.iter().map(|choices| choices[0]).collect())?;
        let (budget, mut rank) = (self.budget(), 0);
        while rank < self.found.len() && self.tried.len() < budget {
            let before = self.tried.len();
            for (decision, choices) in decisions.iter().enumerate() {
                let base = self.found[rank].0.clone();
                for choice in choices {
                    let mut plan = base.clone();
                    plan[decision] = *choice;
                    if self.tried.len() >= budget || self.tried.contains(&plan) {
                        continue;
                    }
                    // A choice that this chart cannot take, such as columns for a two-way facet, is no candidate.
                    if let Err(error) = self.try_plan(plan)
                        && error.kind() == ErrorKind::Cancelled
                    {
                        return Err(error);
                    }
                }
            }
            let is_sound = self.found[0].1.faults.is_empty();
            match self.tried.len() == before {
                true if is_sound => break,
                true => rank += 1,
                false => rank = 0,
            }
        }
        Ok(())
    }

    /// How many plans to try: fewer for a chart whose every drawing is slow.
    fn budget(&self) -> usize {
        let source_rows = self.survey.chart().marks.iter().map(|mark| mark.source.len()).max().unwrap_or(0);
        let work = 1 + source_rows / 5_000 + self.survey.drawing.report.annotations.len() / 25;
        (24 / work).max(4)
    }

    fn try_plan(&mut self, plan: Vec<Choice>) -> Result<()> {
        self.job.checkpoint()?;
        self.tried.push(plan.clone());
        let Self { studio, survey, preferences, job, .. } = *self;
        let composed = Composer { studio, survey, preferences, plan: &plan, job, rules: Vec::new() }.compose()?;
        if self.found.iter().any(|(_, design)| design.document.root == composed.root) {
            return Ok(());
        }
        let drawing = studio.drawing(&composed.root)?;
        let texts = texts(&drawing.scene, studio.drafter.fonts());
        let scorer = Scorer {
            survey,
            preferences,
            strategies: &composed.strategies,
            drawing: &drawing,
            texts: &texts,
            faults: Vec::new(),
        };
        let (costs, faults) = scorer.score();
        let design = Recommendation {
            rules: composed.rules,
            strategies: composed.strategies,
            costs,
            width: drawing.scene.width,
            height: drawing.scene.height,
            faults,
            document: studio.document.with_root(composed.root),
        };
        let order = |design: &Recommendation| (!design.faults.is_empty(), design.costs.total);
        let place = self.found.partition_point(|(_, other)| order(other) <= order(&design));
        self.found.insert(place, (plan, design));
        Ok(())
    }
}

/// The best design of each set of strategies that change the look, so that no two differ only in detail.
fn diverse(ranked: Vec<Recommendation>, count: usize) -> Vec<Recommendation> {
    let outline = |design: &Recommendation| {
        design.strategies.iter().copied().filter(|strategy| strategy.departure() >= 0.05).collect::<Vec<_>>()
    };
    let mut picked: Vec<Recommendation> = Vec::new();
    for design in ranked {
        if picked.len() < count && picked.iter().all(|other| outline(other) != outline(&design)) {
            picked.push(design);
        }
    }
    picked
}
