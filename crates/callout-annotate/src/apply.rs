//! From a laid-out chart to the finished scene and its report.

use callout_base::{Diagnostic, Job, Result};
use callout_layout::Chart;
use callout_scene::{Fonts, Scene};
use kurbo::{Insets, Vec2};

use crate::{
    Annotations, Report,
    assemble::{Layers, change_marks},
    board::Board,
    entries::{entry, warn},
    grammar::Overflow,
    heading::Heading,
    look::Theme,
    margin::growth,
    plan::Plans,
    schedule::{self, Outcome},
    stage::Stage,
};

/// Draws the annotations on a chart, names the series of direct legends, and places automatic text marks.
///
/// Each annotation with instances that are not [`Status::Placed`](crate::Status::Placed) gives a warning in `job`.
pub fn apply(chart: Chart, annotations: &Annotations, fonts: &Fonts, job: &Job) -> Result<(Scene, Report)> {
    let has_labels =
        chart.legends.iter().any(|legend| legend.direct) || chart.marks.iter().any(|mark| mark.auto_placement);
    let (scene, mut report) = match has_labels || !annotations.is_empty() {
        true => annotate(chart, annotations, fonts, job)?,
        false => (chart.scene, Report::default()),
    };
    (report.width, report.height) = (scene.width, scene.height);
    report.warnings = job.warnings().iter().map(Diagnostic::to_string).collect();
    Ok((scene, report))
}

fn annotate(chart: Chart, annotations: &Annotations, fonts: &Fonts, job: &Job) -> Result<(Scene, Report)> {
    let plans = Plans::new(annotations)?;
    let (mut stage, theme) = (Stage::new(&chart, fonts, job), Theme::new(&chart, &annotations.config));
    let keep_size = annotations.config.overflow == Some(Overflow::Fit);
    let (fixed_width, fixed_height) = (keep_size || chart.fixed_width, keep_size || chart.fixed_height);
    let heading = if fixed_height { None } else { Heading::take(&mut stage, &plans.list) };
    let mut board = Board::new(&stage, &theme, fixed_width, fixed_height);
    let Outcome { mut instances, mut moves, series, labels } = schedule::run(&mut board, &plans)?;

    instances.iter_mut().flatten().for_each(|instance| instance.flag_if_cut_off(board.limits));

    let mut layers = Layers::default();
    series.into_iter().for_each(|(legend, nodes)| layers.add_legend(legend, nodes));
    // Shapes go under the words of other annotations.
    let mut order: Vec<usize> = (0..plans.list.len()).collect();
    order.sort_by_key(|index| {
        plans.list[*index].spec.enclosure.is_empty() && plans.list[*index].spec.indicator.is_empty()
    });
    order.into_iter().for_each(|index| layers.add(&stage, &plans.list[index], index, &mut instances[index]));

    let ink = callout_scene::union(layers.bounds(&stage).into_iter().chain(moves.bounds));
    let mut growth = ink.map_or(Insets::ZERO, |ink| growth(stage.image(), ink.intersect(board.limits), chart.padding));
    let rise = heading.as_ref().zip(ink).map_or(0.0, |(heading, ink)| heading.rise(ink));
    growth.y0 = growth.y0.max(rise);
    let shift = Vec2::new(growth.x0, growth.y0);
    let mut entries = Vec::new();
    for (plan, instances) in plans.list.iter().zip(&instances) {
        warn(job, plan, instances);
        entries.extend(instances.iter().map(|instance| entry(&stage, plan, instance, shift)));
    }

    let labels = labels.into_iter().map(|landed| landed.into_label(&stage, shift)).collect();

    let emphasis = board.emphasis;
    let mut scene = chart.scene;
    change_marks(&mut scene.root, &mut |mark, leaf, node| {
        moves.apply(mark, leaf, node, |node| emphasis.apply(mark, leaf, node))
    });
    heading.into_iter().for_each(|heading| heading.lift(&mut scene.root, rise));
    layers.install(&mut scene.root);
    scene.root.offset += shift;
    (scene.width, scene.height) = (scene.width + growth.x_value(), scene.height + growth.y_value());
    Ok((scene, Report { annotations: entries, labels, ..Report::default() }))
}
