//! From a laid-out chart to the finished scene and its report.

use std::collections::BTreeMap;

use callout_base::{Diagnostic, Job, Result};
use callout_layout::Chart;
use callout_scene::{Fonts, Scene};
use kurbo::{Insets, Point, Rect, Vec2};

use crate::{
    Annotations, EffectKind, Entry, Part, Report, Status,
    assemble::{Layers, change_marks},
    board::Board,
    datum::Datum,
    grammar::Overflow,
    instance::Instance,
    look::Theme,
    plan::{Plan, Plans},
    schedule::{self, Outcome},
    stage::Stage,
};

/// How annotations may change the image.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Keeps annotations within the image, which otherwise grows to hold them. A width or height that the chart
    /// itself has fixed is always kept.
    pub keep_size: bool,
}

impl Options {
    /// Sets [`keep_size`](Self#structfield.keep_size).
    #[must_use]
    pub fn keep_size(mut self, keep: bool) -> Self {
        self.keep_size = keep;
        self
    }
}

/// Draws the annotations on a chart, names the series of direct legends, and places automatic text marks.
///
/// Each annotation with instances that are not [`Status::Placed`] gives a warning in `job`.
pub fn apply(
    chart: Chart,
    annotations: &Annotations,
    fonts: &Fonts,
    options: &Options,
    job: &Job,
) -> Result<(Scene, Report)> {
    let has_labels =
        chart.legends.iter().any(|legend| legend.direct) || chart.marks.iter().any(|mark| mark.auto_placement);
    let (scene, entries) = match has_labels || !annotations.is_empty() {
        true => annotate(chart, annotations, fonts, options, job)?,
        false => (chart.scene, Vec::new()),
    };
    let warnings = job.warnings().iter().map(Diagnostic::to_string).collect();
    let report = Report { width: scene.width, height: scene.height, warnings, annotations: entries };
    Ok((scene, report))
}

fn annotate(
    chart: Chart,
    annotations: &Annotations,
    fonts: &Fonts,
    options: &Options,
    job: &Job,
) -> Result<(Scene, Vec<Entry>)> {
    let plans = Plans::new(annotations)?;
    let (stage, theme) = (Stage::new(&chart, fonts, job), Theme::new(&chart, &annotations.config));
    let keep_size = options.keep_size || annotations.config.overflow == Some(Overflow::Fit);
    let (fixed_width, fixed_height) = (keep_size || chart.fixed_width, keep_size || chart.fixed_height);
    let mut board = Board::new(&stage, &theme, fixed_width, fixed_height);
    let Outcome { mut instances, mut moves, series } = schedule::run(&mut board, &plans)?;

    let mut layers = Layers::default();
    series.into_iter().for_each(|(legend, nodes)| layers.add_legend(legend, nodes));
    // Shapes go under the words of other annotations.
    let mut order: Vec<usize> = (0..plans.list.len()).collect();
    order.sort_by_key(|index| {
        plans.list[*index].spec.enclosure.is_empty() && plans.list[*index].spec.indicator.is_empty()
    });
    order.into_iter().for_each(|index| layers.add(&stage, &plans.list[index], index, &mut instances[index]));

    let ink = callout_scene::union(layers.bounds(&stage).into_iter().chain(moves.bounds));
    let growth = ink.map_or(Insets::ZERO, |ink| growth(stage.image(), ink.intersect(board.limits), chart.padding));
    let shift = Vec2::new(growth.x0, growth.y0);
    let mut entries = Vec::new();
    for (plan, instances) in plans.list.iter().zip(&instances) {
        warn(job, plan, instances);
        entries.extend(instances.iter().map(|instance| entry(&stage, plan, instance, shift)));
    }

    let emphasis = board.emphasis;
    let mut scene = chart.scene;
    change_marks(&mut scene.root, &mut |mark, leaf, node| {
        moves.apply(mark, leaf, node, |node| emphasis.apply(mark, leaf, node))
    });
    layers.install(&mut scene.root);
    scene.root.offset += shift;
    (scene.width, scene.height) = (scene.width + growth.x_value(), scene.height + growth.y_value());
    Ok((scene, entries))
}

/// How many whole pixels the image needs on each side to hold `ink` with the chart's own margin.
fn growth(image: Rect, ink: Rect, padding: Insets) -> Insets {
    let side = |past: f64, padding: f64| if past > 0.0 { (past + padding).ceil() } else { 0.0 };
    Insets::new(
        side(image.x0 - ink.x0, padding.x0),
        side(image.y0 - ink.y0, padding.y0),
        side(ink.x1 - image.x1, padding.x1),
        side(ink.y1 - image.y1, padding.y1),
    )
}

/// Warns once for each thing that went wrong with an annotation, however many instances it befell.
fn warn(job: &Job, plan: &Plan, instances: &[Instance]) {
    let mut faults: BTreeMap<Status, Vec<&Instance>> = BTreeMap::new();
    instances.iter().for_each(|instance| faults.entry(instance.status).or_default().push(instance));
    for (status, befell) in faults {
        let what = match status {
            Status::Placed => continue,
            Status::Overlapping => "overlapping",
            Status::Hidden => "hidden",
            Status::NoTarget => "without a target",
        };
        let reason = befell[0].reason.as_deref().unwrap_or_default();
        let message = match (instances.len(), befell.len()) {
            (1, _) => format!("annotation {} is {what}: {reason}", plan.index),
            (all, 1) => format!("1 of {all} instances of annotation {} is {what}: {reason}", plan.index),
            (all, some) => {
                format!("{some} of {all} instances of annotation {} are {what}; the first: {reason}", plan.index)
            }
        };
        job.warn(Diagnostic::spec(message).at(&plan.spec.path));
    }
}

fn entry(stage: &Stage, plan: &Plan, instance: &Instance, shift: Vec2) -> Entry {
    let round = |value: f64| (value * 100.0).round() / 100.0 + 0.0;
    let as_box = |rect: Rect| [rect.x0 + shift.x, rect.y0 + shift.y, rect.width(), rect.height()].map(round);
    let as_line = |points: Vec<Point>| {
        points.iter().map(|point| [point.x + shift.x, point.y + shift.y].map(round)).collect::<Vec<_>>()
    };
    let items = instance.spots.iter().filter_map(|spot| if let Datum::Item(of) = spot.datum { Some(of) } else { None });
    let mut rows: Vec<u32> =
        items.flat_map(|of| stage.source_rows(of)).chain(instance.missed_rows.iter().copied()).collect();
    rows.sort_unstable();
    rows.dedup();
    let mut entry = Entry {
        annotation: plan.index,
        path: plan.spec.path.to_string(),
        id: plan.spec.id.as_ref().map(|id| id.value.clone()),
        status: instance.status,
        reason: instance.reason.clone(),
        rows,
        target_box: instance.target_bounds(stage).map(as_box),
        text: instance.words.clone(),
        ..Entry::default()
    };
    let mut drawn: Vec<_> = instance.drawn.iter().collect();
    drawn.sort_by_key(|drawn| drawn.slot.unwrap_or(usize::MAX));
    for drawn in drawn {
        let (bounds, line) = (as_box(drawn.figure.bounds()), || as_line(drawn.figure.points()));
        match drawn.kind {
            EffectKind::Text if entry.text_box.is_none() && drawn.slot == Some(0) => {
                (entry.text_box, entry.text) = (Some(bounds), drawn.words.clone())
            }
            EffectKind::Connector if entry.connector.is_none() => entry.connector = Some(line()),
            EffectKind::Enclosure if entry.enclosure.is_none() => {
                (entry.enclosure_box, entry.enclosure) = (Some(bounds), Some(line()))
            }
            EffectKind::Indicator if entry.indicator.is_none() => entry.indicator = Some(line()),
            EffectKind::Glyph if entry.glyph_box.is_none() => entry.glyph_box = Some(bounds),
            EffectKind::Inset if entry.inset_box.is_none() => entry.inset_box = Some(bounds),
            effect => {
                let is_line = matches!(effect, EffectKind::Connector | EffectKind::Enclosure | EffectKind::Indicator);
                entry.more.push(Part {
                    effect,
                    bounds,
                    text: drawn.words.clone(),
                    points: if is_line { line() } else { Vec::new() },
                });
            }
        }
    }
    entry
}
