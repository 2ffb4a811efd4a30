//! Draws the annotations in an order in which each finds what it refers to.
//!
//! Whatever has a known place is drawn first. Then all waiting labels are placed in one search, which may let
//! annotations that point at them begin. Connectors come last, so two annotations may point at each other.

use callout_base::{Diagnostic, Result};
use callout_scene::Node;
use kurbo::Vec2;

use crate::{
    EffectKind, Status,
    board::Board,
    effect::{
        Context, connector, enclosure, glyph, indicator, inset,
        text::{self, Mode, Piece},
    },
    entries::Landed,
    grammar::{Endpoint, IndicatorKind, Target, TargetKind},
    instance::{Instance, instances},
    label::{self, Content, Label},
    plan::{Plan, Plans, Referent},
    series,
    stage::Scope,
    target::{self, Found, Spot, SpotKind},
    text_marks::{self, Moves},
};

/// Everything that was drawn.
#[derive(Default)]
pub struct Outcome {
    /// The instances of each plan.
    pub instances: Vec<Vec<Instance>>,
    pub moves: Moves,
    /// The nodes of direct legends, with their legend's index.
    pub series: Vec<(usize, Vec<Node>)>,
    /// Where the labels went that belong to no annotation.
    pub labels: Vec<Landed>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Progress {
    Waiting,
    /// Its shapes are drawn, and its labels wait for places.
    Asking,
    /// All but its connectors are drawn.
    Placed,
    Done,
}

/// A label, with the plan and instance that it is for.
type Queued = (Option<(usize, usize)>, Label);

struct Schedule<'a> {
    plans: &'a Plans<'a>,
    scopes: &'a [Scope],
    progress: Vec<Progress>,
    queue: Vec<Queued>,
    outcome: Outcome,
}

pub fn run(board: &mut Board, plans: &Plans) -> Result<Outcome> {
    let scopes: Vec<_> = plans.list.iter().map(|plan| board.stage.scope(plan.view)).collect();
    let mut schedule = Schedule::new(plans, &scopes);
    let mut first_search = true;
    loop {
        board.stage.checkpoint()?;
        let before = schedule.progress.clone();
        schedule.begin_ready(board)?;
        schedule.connect_ready(board)?;
        if schedule.progress != before {
            continue;
        }
        if std::mem::take(&mut first_search) {
            let names = series::labels(board, &mut schedule.outcome);
            schedule.queue.extend(names.into_iter().chain(text_marks::labels(board)?).map(|label| (None, label)));
        }
        if schedule.queue.is_empty() {
            break;
        }
        schedule.place_queue(board)?;
    }
    schedule.outcome.moves.warn(board);
    match schedule.progress.iter().position(|progress| *progress != Progress::Done) {
        Some(stuck) => Err(schedule.circle(stuck)),
        None => Ok(schedule.outcome),
    }
}

/// The instances of the `wanted` annotations that refer to no other, with their shapes but no text: all that is known
/// before anything is placed.
pub fn shapes(board: &mut Board, plans: &Plans, wanted: impl Fn(&Plan) -> bool) -> Result<Vec<Vec<Instance>>> {
    let scopes: Vec<_> = plans.list.iter().map(|plan| board.stage.scope(plan.view)).collect();
    let mut schedule = Schedule::new(plans, &scopes);
    for (index, plan) in plans.list.iter().enumerate() {
        if wanted(plan) && plan.references().next().is_none() && !plan.wraps_members() {
            schedule.begin(board, index)?;
        }
    }
    Ok(schedule.outcome.instances)
}

fn drawable(instances: &mut [Instance]) -> impl Iterator<Item = (usize, &mut Instance)> {
    instances
        .iter_mut()
        .enumerate()
        .filter(|(_, instance)| !instance.spots.is_empty() || instance.status != Status::NoTarget)
}

impl<'a> Schedule<'a> {
    fn new(plans: &'a Plans<'a>, scopes: &'a [Scope]) -> Self {
        let outcome = Outcome { instances: plans.list.iter().map(|_| Vec::new()).collect(), ..Outcome::default() };
        Self { plans, scopes, progress: vec![Progress::Waiting; scopes.len()], queue: Vec::new(), outcome }
    }

    fn context(&self, plan: usize) -> Context<'a> {
        Context { plan: &self.plans.list[plan], scope: &self.scopes[plan] }
    }

    /// An annotation that must get further before the place of `referent` is known.
    fn holds_up(&self, referent: Referent) -> Option<usize> {
        let plan = &self.plans.list[referent.plan];
        let needed = match referent.effect {
            _ if self.plans.standing_text(referent).is_some() => Progress::Waiting,
            Some((EffectKind::Enclosure | EffectKind::Indicator | EffectKind::Inset, _)) => Progress::Asking,
            Some((EffectKind::Connector, _)) => Progress::Done,
            _ => Progress::Placed,
        };
        let members = || plan.members.iter().find_map(|member| self.holds_up(Referent { plan: *member, effect: None }));
        (self.progress[referent.plan] < needed)
            .then_some(referent.plan)
            .or_else(|| members().filter(|_| !plan.has_effects()))
    }

    /// An annotation that `index` is waiting for.
    fn awaited(&self, index: usize) -> Option<usize> {
        let plan = &self.plans.list[index];
        let blocks = |id: &str| self.holds_up(self.plans.referent(id));
        if self.progress[index] == Progress::Waiting {
            let members = plan.members.iter().copied().filter(|_| plan.wraps_members() && plan.has_effects());
            return plan
                .references()
                .find_map(|id| blocks(id))
                .or(members.into_iter().find(|m| self.progress[*m] < Progress::Placed));
        }
        let ends = plan.spec.connector.on().flat_map(|connector| connector.from.iter().chain(&connector.to));
        ends.flat_map(|end| crate::plan::references(&end.target)).find_map(|id| blocks(id))
    }

    /// The error for annotations that wait for each other.
    fn circle(&self, stuck: usize) -> Diagnostic {
        let mut chain = vec![stuck];
        while let Some(next) = chain.last().and_then(|last| self.awaited(*last)) {
            let start = chain.iter().position(|earlier| *earlier == next);
            chain.push(next);
            if let Some(start) = start {
                chain.drain(..start);
                break;
            }
        }
        let names: Vec<_> = chain.iter().map(|plan| self.plans.list[*plan].name()).collect();
        Diagnostic::spec(format!("the position of an annotation depends on itself: {}", names.join(" -> ")))
            .at(&self.plans.list[chain[0]].spec.path)
            .with_help("give one of them a fixed position, or join them with a connector's \"connect_to\"")
    }

    /// Finds targets, other annotations among them.
    fn find(&self, board: &Board, scope: &Scope, targets: &[Target]) -> Result<Found> {
        let mut found = Found::default();
        for target in targets {
            found.append(match &target.0 {
                TargetKind::AnnotationMarker(reference) => {
                    match self.spots_of(board, self.plans.referent(&reference.id))? {
                        spots if spots.is_empty() => Found::miss(format!("\"{}\" is not drawn", reference.id.value)),
                        spots => Found::of(spots),
                    }
                }
                kind => target::find(board.stage, scope, kind)?,
            });
        }
        Ok(found)
    }

    fn spots_of(&self, board: &Board, referent: Referent) -> Result<Vec<Spot>> {
        let (context, mut spots) = (self.context(referent.plan), Vec::new());
        if let Some(text) =
            self.plans.standing_text(referent).filter(|_| self.progress[referent.plan] == Progress::Waiting)
        {
            for cell in &context.scope.cells {
                spots.extend(
                    text::standing(board, context, text, cell.view)?
                        .map(|figure| Spot::new(figure, cell.view, SpotKind::Annotation)),
                );
            }
            return Ok(spots);
        }
        for member in context.plan.members.iter().filter(|_| !context.plan.has_effects()) {
            spots.extend(self.spots_of(board, Referent { plan: *member, effect: None })?);
        }
        for instance in &self.outcome.instances[referent.plan] {
            let drawn = match referent.effect {
                Some((kind, slot)) => {
                    instance.drawn.iter().find(|drawn| drawn.kind == kind && drawn.slot == Some(slot))
                }
                None => instance.principal(),
            };
            match drawn {
                Some(drawn) => spots.push(Spot {
                    datum: instance.datum().clone(),
                    color: instance.color(),
                    ..Spot::new(drawn.figure.clone(), instance.view, SpotKind::Annotation)
                }),
                None if referent.effect.is_none() && context.plan.spec.text.is_empty() => {
                    spots.extend(instance.spots.iter().cloned())
                }
                None => {}
            }
        }
        Ok(spots)
    }

    /// All that the members of a composite point at and drew.
    fn members_of(&self, plan: usize, spots: &mut Vec<Spot>) {
        for member in &self.plans.list[plan].members {
            self.members_of(*member, spots);
            for instance in &self.outcome.instances[*member] {
                spots.extend(instance.spots.iter().cloned());
                let shapes = instance.drawn.iter().filter(|drawn| drawn.kind != EffectKind::Connector);
                spots.extend(shapes.map(|drawn| Spot::new(drawn.figure.clone(), instance.view, SpotKind::Annotation)));
            }
        }
    }

    /// Finds an annotation's targets and draws the shapes on them.
    fn begin(&mut self, board: &mut Board, index: usize) -> Result<()> {
        let context @ Context { plan, scope } = self.context(index);
        let (stage, spec) = (board.stage, plan.spec);
        if !plan.members.is_empty() && !plan.has_effects() {
            return Ok(());
        }
        if !plan.has_effects() && spec.id.is_none() {
            let warning = Diagnostic::spec(format!("annotation {} draws nothing", plan.index)).at(&spec.path);
            stage.job.warn(warning.with_help("give it an effect, such as \"text\""));
        }
        let own: Result<Vec<_>> =
            spec.indicator.on().map(|indicator| indicator::own_target(stage, scope, indicator)).collect();
        let (mut own, mut free_view) = (own?, None);
        let untargeted = plan.targets.iter().all(|target| matches!(target.0, TargetKind::None));
        let mut found = self.find(board, scope, plan.targets)?;
        if plan.wraps_members() {
            self.members_of(index, &mut found.spots);
            if found.spots.is_empty() {
                found.append(Found::miss("none of its members is drawn"));
            }
        } else if untargeted {
            let has_trend = spec.indicator.on().any(|indicator| indicator.kind == Some(IndicatorKind::Trend));
            match own.iter_mut().find_map(Option::take) {
                Some(first) => found = first,
                None if has_trend => found = target::find_all(stage, scope),
                None => free_view = Some(scope.first_view()),
            }
        }
        found.misses.extend(own.iter().flatten().flat_map(|own| own.misses.iter().cloned()));
        let earlier = self.outcome.instances.iter().map(Vec::len).sum();
        let mut all = instances(stage, plan, found, free_view, earlier)?;

        for highlight in spec.highlight.on() {
            if !board.emphasis.add(stage, board.theme, context, &all, highlight) {
                for (_, instance) in drawable(&mut all) {
                    let reason = match instance.spots.is_empty() {
                        true => "a highlight needs a target",
                        false => "a highlight changes marks, and its target takes in none",
                    };
                    instance.flag(Status::NoTarget, reason);
                }
            }
        }
        for spot in all.iter_mut().filter_map(|instance| instance.spots.first_mut()) {
            spot.color = spot.item().and_then(|of| board.emphasis.color_of(stage, of)).or(spot.color);
        }
        let icons = spec.glyph.on().map(|glyph| glyph::icon(board, glyph)).collect::<Result<Vec<_>>>()?;
        for (number, instance) in drawable(&mut all) {
            stage.checkpoint()?;
            for (slot, (indicator, own)) in spec.indicator.on().zip(&own).enumerate() {
                let here = own
                    .as_ref()
                    .map(|own| own.spots.iter().filter(|spot| spot.view == instance.view).cloned().collect::<Vec<_>>());
                if here.as_ref().is_none_or(|spots| !spots.is_empty()) {
                    indicator::draw(board, context, instance, slot, indicator, here.as_deref());
                }
            }
            if spec.text.iter().any(|text| text.0.is_computed()) {
                instance.marks_within = target::marks_within(stage, scope, &instance.spots);
            }
            for (slot, enclosure) in spec.enclosure.on().enumerate() {
                enclosure::draw(board, context, instance, slot, enclosure)?;
            }
            for (slot, (glyph, icon)) in spec.glyph.on().zip(&icons).enumerate() {
                let label = glyph::draw(board, context, instance, slot, glyph, icon.as_ref())?;
                self.queue.extend(label.map(|label| (Some((index, number)), label)));
            }
        }
        self.outcome.instances[index] = all;
        Ok(())
    }

    fn draw_texts(&mut self, board: &mut Board, index: usize, mode: Mode) -> Result<()> {
        let context = self.context(index);
        for (number, instance) in drawable(&mut self.outcome.instances[index]) {
            board.stage.checkpoint()?;
            for slot in 0..context.plan.spec.text.len() {
                let label = text::draw(board, context, instance, slot, mode)?;
                self.queue.extend(label.map(|label| (Some((index, number)), label)));
            }
        }
        Ok(())
    }

    fn begin_ready(&mut self, board: &mut Board) -> Result<()> {
        let is_ready = |index: &usize| self.progress[*index] == Progress::Waiting && self.awaited(*index).is_none();
        let ready: Vec<usize> = (0..self.progress.len()).filter(is_ready).collect();
        ready.iter().try_for_each(|index| self.begin(board, *index))?;
        ready.iter().try_for_each(|index| self.draw_texts(board, *index, Mode::Fixed))?;
        for &index in &ready {
            let context = self.context(index);
            for (_, instance) in drawable(&mut self.outcome.instances[index]) {
                for (slot, inset) in context.plan.spec.inset.on().enumerate() {
                    inset::draw(board, context, instance, slot, inset)?;
                }
            }
        }
        for mode in [Mode::Anchored, Mode::Auto] {
            ready.iter().try_for_each(|index| self.draw_texts(board, *index, mode))?;
        }
        ready.iter().for_each(|index| self.progress[*index] = Progress::Placed);
        for (plan, _) in self.queue.iter().filter_map(|(owner, _)| *owner) {
            self.progress[plan] = Progress::Asking;
        }
        Ok(())
    }

    fn connect_ready(&mut self, board: &mut Board) -> Result<()> {
        for index in 0..self.progress.len() {
            if self.progress[index] != Progress::Placed || self.awaited(index).is_some() {
                continue;
            }
            let context = self.context(index);
            for (slot, spec) in context.plan.spec.connector.on().enumerate() {
                let find = |end: &Option<Endpoint>| {
                    end.as_ref().map(|end| self.find(board, context.scope, &end.target)).transpose()
                };
                let (from, to) = (find(&spec.from)?, find(&spec.to)?);
                let miss =
                    from.iter().chain(&to).flat_map(|found| &found.misses).next().map(|miss| miss.reason.clone());
                let ends = connector::Ends { from: from.map(|found| found.spots), to: to.map(|found| found.spots) };
                for (_, instance) in drawable(&mut self.outcome.instances[index]) {
                    if let Some(reason) = &miss {
                        instance.flag(Status::NoTarget, format!("an end of the connector was not found: {reason}"));
                    }
                    connector::draw(board, context, instance, slot, spec, &ends)?;
                }
            }
            self.progress[index] = Progress::Done;
        }
        Ok(())
    }

    /// Places the waiting labels: first those that the author then moves, so that the others avoid them.
    fn place_queue(&mut self, board: &mut Board) -> Result<()> {
        let (moved, rest): (Vec<_>, Vec<_>) =
            std::mem::take(&mut self.queue).into_iter().partition(|(_, label)| label.shift != Vec2::ZERO);
        for mut batch in [moved, rest].into_iter().filter(|batch| !batch.is_empty()) {
            for composite in (0..self.progress.len()).filter(|plan| !self.plans.list[*plan].members.is_empty()) {
                let is_member = |owner: &Option<(usize, usize)>| {
                    owner.is_some_and(|(plan, _)| self.plans.list[plan].parent == Some(composite))
                };
                let mut members: Vec<_> =
                    batch.iter_mut().filter(|(owner, _)| is_member(owner)).map(|(_, label)| label).collect();
                if members.len() > 1 {
                    label::align_sides(board, &mut members)?;
                }
            }
            let landings = label::place(board, &mut batch.iter_mut().map(|(_, label)| label).collect::<Vec<_>>())?;
            for ((owner, label), landing) in batch.into_iter().zip(landings) {
                let owner = owner.map(|(plan, number)| (self.context(plan), &mut self.outcome.instances[plan][number]));
                match (label.content, owner) {
                    (Content::Text { block, slot, words, subject, connected, .. }, Some((context, instance))) => {
                        text::set(
                            board,
                            context,
                            instance,
                            Piece { block: &block, slot, words, subject: &subject, connected },
                            landing,
                        );
                    }
                    (Content::Badge { badge, subject }, Some((context, instance))) => {
                        badge.set(board, context, instance, &subject, landing)
                    }
                    (Content::Series { block, name, legend, subject }, _) => {
                        series::set(board, &mut self.outcome, legend, &block, &name, &subject, landing);
                    }
                    (Content::Mark { of, subject, .. }, _) => {
                        self.outcome.labels.extend(self.outcome.moves.set(board, of, &subject, landing))
                    }
                    (Content::Text { .. } | Content::Badge { .. }, None) => {}
                }
            }
        }
        self.progress
            .iter_mut()
            .filter(|progress| **progress == Progress::Asking)
            .for_each(|progress| *progress = Progress::Placed);
        Ok(())
    }
}
