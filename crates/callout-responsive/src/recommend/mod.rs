//! Recommends rules for a size, by a best-first search over real layouts.

mod axes;
mod compose;
mod legends;
mod losses;
mod marks;
mod notes;
mod plan;
mod score;
mod size;
mod strategy;
mod survey;

use callout_base::{Diagnostic, Document, ErrorKind, Job, Node, Result};
use serde::Serialize;
use serde_json::Value;

use self::{compose::Composer, plan::Choice, score::Scorer, survey::Survey};
pub use self::{score::Costs, strategy::Strategy};
use crate::{
    Drafter, Rules, Target,
    draft::Drafts,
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
    /// What is still wrong: the audit's faults, lost titles, names and notes, or a crushed plot.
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
    let drafts = Drafts::new(document, drafter, job);
    if !document.root.is_object() {
        drafts.chart(&document.root)?;
    }
    let engine = Engine::new(&drafts, &Target::default(), job)?;
    let survey = Survey::new(&engine)?;
    if let Some(omit) = &preferences.omit {
        check_omission(&engine, omit)?;
    }
    // What is wrong with a rule that is only tried is no concern of the caller's.
    let quiet = job.scratch();
    let mut engine = engine;
    engine.job = &quiet;
    let mut search = Search { engine: &engine, survey: &survey, preferences, tried: Vec::new(), found: Vec::new() };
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
    engine: &'a Engine<'a>,
    survey: &'a Survey,
    preferences: &'a Preferences,
    tried: Vec<Vec<Choice>>,
    /// The cheapest first.
    found: Vec<(Vec<Choice>, Recommendation)>,
}

impl Search<'_> {
    /// Goes through the decisions in turn, and tries each one's other choices on the best plan so far. While that
    /// plan has faults, the runners-up get the same treatment, since some repairs work only together.
    fn run(&mut self) -> Result<()> {
        if self.fits_as_it_is() {
            self.try_plan(vec![Choice::AsItIs])?;
            if self.found.iter().any(|(_, design)| design.faults.is_empty()) {
                return Ok(());
            }
        }
        let decisions = plan::decisions(self.survey, self.preferences);
        let first: Vec<Choice> = decisions.iter().map(|choices| choices[0]).collect();
        self.try_plan(first.clone())?;
        let (budget, mut rank) = (self.budget(), 0);
        while rank < self.found.len() && self.tried.len() < budget {
            let before = self.tried.len();
            for (decision, choices) in decisions.iter().enumerate() {
                let base =
                    Some(&self.found[rank].0).filter(|plan| !plan.contains(&Choice::AsItIs)).unwrap_or(&first).clone();
                for choice in choices {
                    let mut plan = base.clone();
                    plan[decision] = *choice;
                    if self.tried.len() >= budget || self.tried.contains(&plan) {
                        continue;
                    }
                    // A choice that this chart cannot take, such as one that cannot be drawn, is no candidate.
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

    /// A chart that is far narrower than a large image does not fit it: it wants a design for the larger size.
    fn fits_as_it_is(&self) -> bool {
        const SMALL_SCREEN: f64 = 576.0;
        let Preferences { width, height, .. } = *self.preferences;
        let scene = &self.survey.drawing.scene;
        let is_lost_in_it = width >= SMALL_SCREEN && scene.width < 0.8 * width;
        scene.width <= width && height.is_none_or(|height| scene.height <= height) && !is_lost_in_it
    }

    /// How many plans to try: fewer for a chart whose every drawing is slow.
    fn budget(&self) -> usize {
        let source_rows = self.survey.chart().marks.iter().map(|mark| mark.source.len()).max().unwrap_or(0);
        let drawn_rows: usize = self.survey.chart().marks.iter().map(|mark| mark.data.len()).sum();
        let work = 1 + source_rows.max(drawn_rows) / 2_000 + self.survey.drawing.report.annotations.len() / 25;
        (24 / work).max(4)
    }

    /// Whether only the best design is wanted, and a plan's strategies alone cost more than that does in all.
    fn cannot_win(&self, plan: &[Choice]) -> bool {
        let Some((base, best)) = self.found.first().filter(|_| self.preferences.count <= 1) else { return false };
        let new = plan.iter().filter(|choice| !base.contains(choice)).map(|choice| choice.strategy());
        let least = new.map(|strategy| strategy.departure() + strategy.unpopularity()).fold(0.0, f64::max);
        best.faults.is_empty() && least > best.costs.total
    }

    fn try_plan(&mut self, plan: Vec<Choice>) -> Result<()> {
        self.engine.job.checkpoint()?;
        self.tried.push(plan.clone());
        if self.cannot_win(&plan) {
            return Ok(());
        }
        let Self { engine, survey, preferences, .. } = *self;
        let drafts = engine.drafts;
        let composed =
            Composer { engine: engine.clone(), survey, preferences, plan: &plan, rules: Vec::new() }.compose()?;
        if self.found.iter().any(|(_, design)| design.document.root == composed.root) {
            return Ok(());
        }
        let drawing = drafts.drawing(&composed.root)?;
        let texts = texts(&drawing.scene, drafts.drafter.fonts());
        let scorer = Scorer {
            survey,
            preferences,
            strategies: &composed.strategies,
            drawing: &drawing,
            texts: &texts,
            audit: &callout_annotate::audit(&drawing.scene, &drawing.report, drafts.drafter.fonts()),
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
            document: drafts.document.with_root(composed.root),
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
