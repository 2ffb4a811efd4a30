//! Makes an annotation's instances from what its targets found, and gives them their words.

use std::collections::HashMap;

use callout_base::{Cost, Limit, Result};

use crate::{
    arrange::Label,
    grammar::{Effect, IndicatorKind, Markup},
    report::Status,
    select::{self, Found, Group, Spot},
    shapes::{Board, Context, Instance, Wording, indicator},
    words::Reader,
};

const FEW: usize = 4;
/// A letter of a note is wrapped and measured in several ways, and copied into the scene and the report.
const LETTER: Cost = Cost { bytes: 8, steps: 300 };
/// An enclosure, a glyph or another shape of one instance, with its nodes and its outline as an obstacle.
const SHAPE: Cost = Cost { bytes: 4500, steps: 20_000 };

/// For each of an annotation's indicators, what its own value or range found, if it has one.
pub type Indicated = Vec<Option<Found>>;

pub fn indicated(board: &mut Board, context: Context) -> Result<Indicated> {
    let stage = board.stage;
    let indicators = context.note.spec.indicator.on();
    let own = indicators.map(|it| indicator::own_target(stage, context.scope, it)).collect();
    extend_axes(board, context);
    own
}

/// A reference line beyond the data extends its axis.
fn extend_axes(board: &mut Board, context: Context) {
    let stage = board.stage;
    let beyond = stage.beyond_axes.take();
    if board.may_ask && context.note.spec.indicator.on().next().is_some() {
        board.room.reaches.extend(beyond.into_iter().filter(|reach| !stage.chart.room.reaches.contains(reach)));
    }
}

/// `by_target` is what each target found. `earlier` counts the instances of other annotations.
pub fn create(
    board: &mut Board,
    context: Context,
    mut by_target: Vec<Found>,
    mut own: Indicated,
    earlier: usize,
) -> Result<Vec<Instance>> {
    let stage = board.stage;
    let Context { note, scope } = context;
    extend_axes(board, context);
    let mut is_free = false;
    if note.is_untargeted() && !note.wraps_members() {
        let spanning = [IndicatorKind::Trend, IndicatorKind::Gap, IndicatorKind::Difference];
        let is_of_all_marks = spanning.into_iter().any(|kind| note.has_indicator(kind)) || !note.groupby.is_empty();
        // An indicator's own value is the annotation's target.
        match own.iter_mut().find_map(Option::take) {
            Some(first) => by_target = vec![first],
            None if is_of_all_marks => by_target = vec![select::find_all(stage, scope)?],
            None => is_free = true,
        }
    }
    let (mut groups, mut misses) = select::groups(stage, scope, note, by_target)?;
    misses.extend(own.iter().flatten().flat_map(|own| own.misses.iter().cloned()));
    groups.extend(is_free.then(|| Group { view: scope.first_view(), ..Group::default() }));
    let count = earlier + groups.len() + misses.len();
    stage.job.limit(Limit::AnnotationInstances, count).map_err(|error| error.at(&note.spec.path))?;
    for (_, effect) in note.spec.effects() {
        let cost = if matches!(effect, Effect::Text(_) | Effect::Highlight) { Label::COST } else { SHAPE };
        stage.job.keep(groups.len(), cost).map_err(|error| error.at(&note.spec.path))?;
    }

    let mut in_view: HashMap<usize, usize> = HashMap::new();
    groups.iter().for_each(|group| *in_view.entry(group.view).or_default() += 1);
    let is_label = in_view.values().any(|count| *count > 1);
    let is_one_of_few = in_view.values().all(|count| *count <= FEW);
    let required = note.spec.required.unwrap_or(groups.len() == 1);
    let mut all = Vec::with_capacity(groups.len());
    for group in groups {
        stage.checkpoint()?;
        let here =
            |own: &Found| own.spots.iter().filter(|spot| spot.view == group.view).cloned().collect::<Vec<Spot>>();
        let indicated = own.iter().map(|own| own.as_ref().map(here)).collect();
        all.push(worded(
            board,
            context,
            Instance { group, indicated, is_label, is_one_of_few, required, ..Instance::default() },
        )?);
    }
    highlight(board, context, &mut all);
    give_colors(board, &mut all);

    let missed = |miss: select::Miss| Instance {
        status: Status::NoTarget,
        reason: Some(miss.reason),
        missed_rows: miss.rows,
        ..Instance::default()
    };
    all.extend(misses.into_iter().map(missed));
    Ok(all)
}

fn worded(board: &Board, context: Context, mut instance: Instance) -> Result<Instance> {
    let note = context.note;
    let reader = Reader::new(board.stage, context.scope, &instance.group);
    instance.priority = reader.priority(note.priority)?;
    instance.href = reader.phrase(note.href)?;
    instance.tooltip = reader.phrase(note.spec.tooltip.as_ref())?;
    board.stage.job.keep(instance.href.iter().chain(&instance.tooltip).map(String::len).sum(), LETTER)?;
    for text in note.spec.text.iter() {
        let body = reader.text(&text.0)?;
        board.stage.job.keep(body.0.iter().map(|run| run.words.len()).sum(), LETTER)?;
        let title = Markup::new(text.0.title.as_deref().unwrap_or(""), text.0.has_markup());
        instance.texts.push(Wording::new(title, body));
    }
    Ok(instance)
}

fn highlight(board: &mut Board, context: Context, instances: &mut [Instance]) {
    for highlight in context.note.spec.highlight.on() {
        if board.emphasis.add(board.stage, board.theme, context, instances, highlight) {
            continue;
        }
        for instance in instances.iter_mut() {
            let reason = match instance.group.spots.is_empty() {
                true => "a highlight needs a target",
                false => "a highlight changes marks, and its target takes in none",
            };
            instance.flag(Status::NoTarget, reason);
        }
    }
}

/// Each instance has the color of its first mark, as the highlights have left it.
fn give_colors(board: &Board, instances: &mut [Instance]) {
    for instance in instances.iter_mut() {
        let first = instance.group.spots.first();
        let highlighted = first.and_then(Spot::item).and_then(|of| board.emphasis.color_of(board.stage, of));
        instance.color = highlighted.or(first.and_then(|spot| spot.color));
    }
    let are_colors_apart = instances.iter().any(|instance| instance.color != instances[0].color);
    for instance in instances.iter_mut().filter(|_| are_colors_apart) {
        let first = instance.group.spots.first().and_then(|spot| spot.color);
        instance.has_own_color = instance.group.spots.iter().all(|spot| spot.color == first);
    }
}
