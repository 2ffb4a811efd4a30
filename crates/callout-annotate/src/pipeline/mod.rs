//! Runs the steps: from a spec or a laid-out chart to the finished scene and its report.

mod assemble;
mod earlier;
mod entries;
mod heading;
mod instances;
mod outcome;
mod reading_order;
mod references;
mod room;
mod schedule;

use callout_base::{Cost, Diagnostic, Document, Job, Result};
use callout_data::Env;
use callout_layout::{Chart, Options, Room};
use callout_scene::{Fonts, Scene};
use kurbo::{Insets, Vec2};

use self::{
    assemble::{Layers, change_marks},
    heading::Heading,
    outcome::{MovedText, Outcome},
    schedule::Schedule,
};
use crate::{
    audit,
    grammar::{Annotations, Notes, Overflow},
    report::Report,
    select::Stage,
    shapes::{Board, Emphasis, Theme},
};

/// How often a chart is laid out again for its annotations. Each layout may change what they need.
const MOST_LAYOUTS: usize = 5;
/// Vega lets the labels of an axis touch. A chart with notes is meant for readers, and keeps them this far apart.
const LABEL_SEPARATION: f64 = 3.0;

/// Lays out a spec with the room that its annotations need, and draws them.
///
/// Labels that are placed freely keep the places that an `earlier` report gives them, unless they must move.
pub fn draw(
    document: &Document,
    env: &Env,
    fonts: &Fonts,
    options: &Options,
    earlier: Option<&Report>,
) -> Result<(Scene, Report)> {
    let job = env.job();
    let (chart, additions) = with_room(document, env, fonts, options, Goal::Picture { earlier })?;
    finish(chart, additions, job)
}

/// Lays out a spec with the room that its annotations need, for [`apply`] to draw them.
pub fn lay_out(document: &Document, env: &Env, fonts: &Fonts, options: &Options) -> Result<Chart> {
    Ok(with_room(document, env, fonts, options, Goal::Room)?.0)
}

/// Draws the annotations on a chart, names the series of direct legends, and places automatic text marks.
///
/// Each annotation with instances that are not [`Status::Placed`](crate::Status::Placed) gives a warning in `job`.
pub fn apply(chart: Chart, annotations: &Annotations, fonts: &Fonts, job: &Job) -> Result<(Scene, Report)> {
    let additions = match attempt(&chart, annotations, fonts, job, Goal::Picture { earlier: None }, false)? {
        Attempt::Done(additions) => additions,
        Attempt::Needs(_) => None,
    };
    finish(chart, additions, job)
}

#[derive(Clone, Copy, PartialEq)]
enum Goal<'a> {
    /// Only a chart that has the room.
    Room,
    Picture {
        earlier: Option<&'a Report>,
    },
}

enum Attempt {
    /// The chart must be laid out again with this room.
    Needs(Box<Room>),
    Done(Option<Box<Additions>>),
}

/// All that annotations do to a scene.
struct Additions {
    layers: Layers,
    emphasis: Emphasis,
    moved_text: MovedText,
    heading: Option<Heading>,
    /// How far the heading rises.
    rise: f64,
    /// How much the image grows.
    growth: Insets,
    report: Report,
}

fn with_room(
    document: &Document,
    env: &Env,
    fonts: &Fonts,
    options: &Options,
    goal: Goal,
) -> Result<(Chart, Option<Box<Additions>>)> {
    callout_layout::with_layout(document, env, fonts, options, |layout| {
        // Whoever draws the annotations later will warn of them then.
        let job = if goal == Goal::Room { env.job().scratch() } else { env.job().clone() };
        let annotations = Annotations::parse(document, &job)?;
        let mut room = Room::default();
        room.label_separation = (!annotations.is_empty()).then_some(LABEL_SEPARATION);
        if !annotations.is_empty() {
            layout.expect_several();
        }
        let mut chart = layout.chart(&room)?;
        for layouts in 0.. {
            let may_ask = layouts < MOST_LAYOUTS && chart.takes_room;
            match attempt(&chart, &annotations, fonts, &job, goal, may_ask)? {
                Attempt::Done(additions) => return Ok((chart, additions)),
                Attempt::Needs(room) => {
                    drop(chart);
                    chart = layout.chart(&room)?;
                }
            }
        }
        Ok((chart, None))
    })
}

fn attempt(
    chart: &Chart,
    annotations: &Annotations,
    fonts: &Fonts,
    job: &Job,
    goal: Goal,
    may_ask: bool,
) -> Result<Attempt> {
    let has_labels =
        chart.legends.iter().any(|legend| legend.direct) || chart.marks.iter().any(|mark| mark.auto_placement);
    if (annotations.is_empty() && !has_labels) || (goal == Goal::Room && !may_ask) {
        return Ok(Attempt::Done(None));
    }
    let job = &job.scoped();
    let _pass = job.budget().pass();
    // The marks become obstacles.
    job.keep(chart.scene.root.memory(), Cost { bytes: 1, steps: 2 })?;
    let notes = Notes::new(annotations)?;
    let theme = Theme::new(chart, &annotations.config);
    let keeps_size = annotations.config.overflow == Some(Overflow::Fit);
    let fixed = [keeps_size || chart.fixed_width, keeps_size || chart.fixed_height];
    let mut stage = Stage::new(chart, fonts, job);
    let heading = if fixed[1] { None } else { Heading::take(&mut stage, &notes.list) };
    let mut board = Board::new(&stage, &theme, fixed, may_ask);
    let scopes: Vec<_> = notes.list.iter().map(|note| stage.scope(note.view)).collect();
    let mut schedule = Schedule::new(&notes, &scopes);

    schedule.draw_known(&mut board)?;
    if let Some(room) = room::needed(&board, &schedule.outcome, fixed) {
        return Ok(Attempt::Needs(room.into()));
    }
    let Goal::Picture { earlier } = goal else { return Ok(Attempt::Done(None)) };
    board.may_ask = false;
    let outcome = schedule.draw_rest(&mut board, earlier)?;
    Ok(Attempt::Done(Some(additions(board, &notes, outcome, heading).into())))
}

fn additions(board: Board, notes: &Notes, mut outcome: Outcome, heading: Option<Heading>) -> Additions {
    let stage = board.stage;
    outcome.instances.iter_mut().flatten().for_each(|instance| instance.flag_if_cut_off(board.limits));
    outcome.warn_of_labels(stage);
    let Outcome { mut instances, moved_text, legends, labels } = outcome;

    let mut layers = Layers::default();
    legends.into_iter().for_each(|(legend, nodes)| layers.add_legend(legend, nodes));
    for index in reading_order::of_annotations(stage, &instances) {
        layers.add(stage, &notes.list[index], index, &mut instances[index]);
    }

    let ink = callout_scene::union(layers.bounds(stage).into_iter().chain(moved_text.bounds));
    let within_limits = ink.map(|ink| ink.intersect(board.limits));
    let mut growth = within_limits.map_or(Insets::ZERO, |ink| room::growth(stage.image(), ink, stage.chart.padding));
    let rise = heading.as_ref().zip(ink).map_or(0.0, |(heading, ink)| heading.rise(ink));
    growth.y0 = growth.y0.max(rise);

    let shift = Vec2::new(growth.x0, growth.y0);
    let mut report = Report::default();
    for (note, instances) in notes.list.iter().zip(&instances) {
        audit::warn_of_instances(stage.job, note, instances);
        report.annotations.extend(entries::of(stage, note, instances, shift));
    }
    report.labels = labels.into_values().map(|label| label.into_label(stage, shift)).collect();
    Additions { layers, emphasis: board.emphasis, moved_text, heading, rise, growth, report }
}

fn finish(chart: Chart, additions: Option<Box<Additions>>, job: &Job) -> Result<(Scene, Report)> {
    let mut scene = chart.scene;
    let mut report = additions.map(|additions| additions.install(&mut scene, job)).transpose()?.unwrap_or_default();
    report.width = scene.width;
    report.height = scene.height;
    report.warnings = job.warnings().iter().map(Diagnostic::to_string).collect();
    Ok((scene, report))
}

impl Additions {
    fn install(self, scene: &mut Scene, job: &Job) -> Result<Report> {
        let Self { layers, emphasis, mut moved_text, heading, rise, growth, report } = self;
        change_marks(&mut scene.root, &mut |mark, leaf, node| {
            moved_text.apply(mark, leaf, node, |node| emphasis.apply(mark, leaf, node))
        });
        heading.into_iter().for_each(|heading| heading.shift(&mut scene.root, rise, growth));
        layers.install(&mut scene.root, job.budget())?;
        scene.root.offset += Vec2::new(growth.x0, growth.y0);
        scene.width += growth.x_value();
        scene.height += growth.y_value();
        Ok(report)
    }
}
