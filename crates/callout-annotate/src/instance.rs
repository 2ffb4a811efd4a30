//! One annotation at one target, and what has been drawn for it.

use callout_base::{Color, Limit, Result};
use callout_data::{Env, Value};
use callout_scene::Node;
use kurbo::Rect;

use crate::{
    EffectKind, Status,
    datum::Datum,
    effect::{inset::Lens, subject::Subject},
    figure::Figure,
    grammar::{At, Formula, IndicatorKind, Order, Phrase, Position, Priority},
    plan::Plan,
    stage::Stage,
    target::{self, Found, Spot},
};

/// One effect, drawn.
pub struct Drawn {
    pub kind: EffectKind,
    /// Its place in the annotation's list of that kind; none for what callout added by itself.
    pub slot: Option<usize>,
    pub figure: Figure,
    pub nodes: Vec<Node>,
    /// What goes behind the marks.
    pub behind: Vec<Node>,
    pub words: Option<String>,
    pub lens: Option<Lens>,
}

impl Drawn {
    pub fn new(kind: EffectKind, slot: Option<usize>, figure: Figure, nodes: Vec<Node>) -> Self {
        Self { kind, slot, figure, nodes, behind: Vec::new(), words: None, lens: None }
    }
}

#[derive(Default)]
pub struct Instance {
    pub view: usize,
    /// Empty for a free note, and for a target that was not found.
    pub spots: Vec<Spot>,
    /// The rows of a target that was not found.
    pub missed_rows: Vec<u32>,
    /// How many marks its targets take in, if they are regions and a text may ask.
    pub marks_within: Option<usize>,
    pub status: Status,
    pub reason: Option<String>,
    pub drawn: Vec<Drawn>,
    /// The shape that its text belongs to, if it drew one.
    pub subject: Option<Subject>,
    /// The words of its first text, drawn or not.
    pub words: Option<String>,
    pub required: bool,
    /// Whether it is one of many in its view, and so is set small and close.
    pub is_label: bool,
    pub priority: f64,
    pub href: Option<String>,
    pub tooltip: Option<String>,
}

impl Instance {
    pub fn datum(&self) -> &Datum {
        self.spots.first().map_or(&Datum::None, |spot| &spot.datum)
    }

    /// What `count` stands for in a text.
    pub fn count(&self) -> usize {
        self.marks_within.unwrap_or(self.spots.len())
    }

    pub fn color(&self) -> Option<Color> {
        self.spots.first().and_then(|spot| spot.color)
    }

    /// Keeps the worst thing that happened to it.
    pub fn flag(&mut self, status: Status, reason: impl Into<String>) {
        if status > self.status {
            (self.status, self.reason) = (status, Some(reason.into()));
        }
    }

    /// Flags a shape that reaches past an image that cannot grow.
    pub fn flag_if_cut_off(&mut self, limits: Rect) {
        let is_cut = |drawn: &Drawn| !limits.inflate(1.0, 1.0).contains_rect(drawn.figure.bounds());
        if self.drawn.iter().any(is_cut) {
            self.flag(Status::Overlapping, "the image's edge cuts it off");
        }
    }

    pub fn first(&self, kind: EffectKind) -> Option<&Drawn> {
        self.drawn.iter().find(|drawn| drawn.kind == kind && drawn.slot.is_some())
    }

    /// The effect that stands for the whole annotation when another points at it.
    pub fn principal(&self) -> Option<&Drawn> {
        use EffectKind::{Enclosure, Glyph, Indicator, Inset, Text};
        [Text, Inset, Enclosure, Indicator, Glyph].into_iter().find_map(|kind| self.first(kind))
    }

    pub fn target_bounds(&self, stage: &Stage) -> Option<Rect> {
        self.spots.iter().map(|spot| spot.region(stage).bounds()).reduce(|a, b| a.union(b))
    }

    /// Evaluates an expression on its datum. `first`, `last` and `count` describe all of its targets.
    pub fn evaluate(&self, stage: &Stage, formula: &At<Formula>) -> Result<Value> {
        let mut env: Env = stage.chart.env.clone();
        let ends = target::ends(stage, &self.spots);
        for name in formula.0.variables().into_iter().filter(|name| stage.chart.env.variable(name).is_none()) {
            let end = |spot: &Spot| match &spot.datum {
                Datum::Item(item, _) => {
                    stage.object(&spot.datum, &stage.chart.marks[item.mark].source.names().collect::<Vec<_>>())
                }
                other => stage.object(other, &[]),
            };
            match (name, ends) {
                ("first", Some((first, _))) => env.set_variable(name, end(first)),
                ("last", Some((_, last))) => env.set_variable(name, end(last)),
                ("count", _) => env.set_variable(name, self.count()),
                _ => {}
            }
        }
        stage.evaluate(self.datum(), formula, &env)
    }

    fn value(&self, stage: &Stage, field: Option<&At<String>>, expr: Option<&At<Formula>>) -> Result<Value> {
        match (field, expr) {
            (Some(field), _) => stage.read(self.datum(), field),
            (None, Some(formula)) => self.evaluate(stage, formula),
            (None, None) => Ok(Value::Null),
        }
    }

    fn phrase(&self, stage: &Stage, phrase: Option<&Phrase>) -> Result<Option<String>> {
        Ok(match phrase {
            None => None,
            Some(Phrase::Literal(text)) => Some(text.clone()),
            Some(Phrase::Data(data)) => Some(self.value(stage, data.field.as_ref(), data.expr.as_ref())?)
                .filter(Value::is_valid)
                .map(|v| v.to_string()),
        })
    }

    fn rank(&self, stage: &Stage, priority: Option<&Priority>) -> Result<f64> {
        let number = match priority {
            None => 0.0,
            Some(Priority::Number(number)) => *number,
            Some(Priority::Field(field)) => self.value(stage, Some(field), None)?.number_or_nan(),
            Some(Priority::Data(data)) => {
                let sign = if data.order == Some(Order::Ascending) { -1.0 } else { 1.0 };
                sign * self.value(stage, data.field.as_ref(), data.expr.as_ref())?.number_or_nan()
            }
        };
        Ok(if number.is_nan() { f64::MIN } else { number })
    }
}

/// Whether each matched mark gets an instance of its own.
fn is_each(stage: &Stage, plan: &Plan, spots: &[Spot]) -> bool {
    let spec = plan.spec;
    let on_marks = spots.iter().any(|spot| spot.span().is_none());
    let fixed = spec.text.iter().any(|text| matches!(text.0.position, Some(Position::Fixed(_))));
    // These effects describe their targets together.
    let spanning =
        spec.indicator.on().any(|indicator| on_marks && indicator.kind.is_some_and(|kind| kind != IndicatorKind::Line));
    let together =
        spec.enclosure.on().next().is_some() || spec.inset.on().next().is_some() || spanning || plan.wraps_members();
    let only_highlights =
        spec.text.is_empty() && spec.glyph.is_empty() && spec.connector.is_empty() && spec.indicator.is_empty();
    let too_many = only_highlights && stage.job.limit(Limit::AnnotationInstances, 4 * spots.len()).is_err();
    spec.each.unwrap_or(!(fixed || together || too_many))
}

/// Splits what an annotation found into instances. `earlier` counts those of other annotations.
pub fn instances(
    stage: &Stage,
    plan: &Plan,
    found: Found,
    free_view: Option<usize>,
    earlier: usize,
) -> Result<Vec<Instance>> {
    let Found { mut spots, mut misses } = found;
    let each = is_each(stage, plan, &spots);
    if !each {
        if !spots.is_sorted_by_key(|spot| spot.view) {
            spots.sort_by_key(|spot| spot.view);
        }
        misses.dedup_by(|later, first| {
            let both_rows = !later.rows.is_empty() && !first.rows.is_empty();
            first.rows.extend(later.rows.iter().filter(|_| both_rows));
            both_rows
        });
    }
    let count = if each { spots.len() } else { spots.chunk_by(|a, b| a.view == b.view).count() };
    stage
        .job
        .limit(Limit::AnnotationInstances, earlier + count + misses.len())
        .map_err(|error| error.at(&plan.spec.path))?;

    let mut all: Vec<Instance> = free_view.map(|view| Instance { view, ..Instance::default() }).into_iter().collect();
    let mut in_view = vec![0; stage.chart.views.len().max(1)];
    if count == 1 {
        // A million targets are moved, not copied.
        all.push(Instance { view: spots[0].view, spots: std::mem::take(&mut spots), ..Instance::default() });
    }
    for spot in spots {
        match all.last_mut().filter(|last| !each && last.view == spot.view) {
            Some(last) => last.spots.push(spot),
            None => {
                in_view[spot.view] += 1;
                all.push(Instance { view: spot.view, spots: vec![spot], ..Instance::default() });
            }
        }
    }
    let (required, is_label) = (plan.spec.required.unwrap_or(all.len() == 1), in_view.iter().any(|count| *count > 1));
    for instance in &mut all {
        stage.checkpoint()?;
        (instance.required, instance.is_label) = (required, is_label);
        instance.priority = instance.rank(stage, plan.priority)?;
        instance.href = instance.phrase(stage, plan.href)?;
        instance.tooltip = instance.phrase(stage, plan.spec.tooltip.as_ref())?;
    }
    all.extend(misses.into_iter().map(|miss| Instance {
        status: Status::NoTarget,
        reason: Some(miss.reason),
        missed_rows: miss.rows,
        ..Instance::default()
    }));
    Ok(all)
}
