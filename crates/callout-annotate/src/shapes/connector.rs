//! Lines that join targets, texts and shapes at their edges.

use callout_base::Result;
use callout_place::{Role, Shape};

use super::{
    Board, Context, Drawn, Instance, Kind, Subject, leader,
    marker::{self, End},
    offset,
    route::{Route, Terminal},
};
use crate::{
    figure::{self, Figure},
    grammar::Connector,
    report::{EffectKind, Status},
    select::{Spot, fixed_point},
};

/// Past this many lines in one fan, they are not routed around things.
const MOST_ROUTED: usize = 40;

/// The spots that `connect_from` and `connect_to` found, if they are given.
pub struct Ends {
    pub from: Option<Vec<Spot>>,
    pub to: Option<Vec<Spot>>,
}

/// Where a connector's lines start and stop. There are none while the text that they would join is hidden.
fn terminals(
    board: &Board,
    context: Context,
    instance: &Instance,
    spec: &Connector,
    ends: &Ends,
) -> Option<[Vec<Terminal>; 2]> {
    let has_text = !context.note.spec.text.is_empty();
    let text = instance.drawn.iter().find(|drawn| drawn.kind == EffectKind::Text && drawn.slot == Some(0));
    let own = || {
        let subject = Subject::of(board.stage, instance);
        let drew_shape = instance.subject.is_some()
            || (instance.group.spots.len() < 2 && instance.first(EffectKind::Glyph).is_some());
        let is_long = instance.group.spots.len() > 3 || subject.is_series;
        let is_whole_series = has_text && is_long && matches!(subject.kind, Kind::Series | Kind::Area);
        if drew_shape || is_whole_series {
            vec![Terminal::new(subject.circle.map_or(subject.figure, Figure::Disc))]
        } else {
            instance.group.spots.iter().map(|spot| Terminal::of_spot(board.stage, spot)).collect()
        }
    };
    let itself = || match text {
        Some(text) => Some(vec![Terminal { is_text: true, ..Terminal::new(text.figure.clone()) }]),
        None => (!has_text).then(own),
    };
    let named = |spots: &[Spot], anchor| {
        // In a facet, each cell's line stays in its cell.
        let in_facet = board.stage.chart.views.get(instance.group.view).is_some_and(|view| !view.facet.is_empty());
        let local = in_facet && spots.iter().any(|spot| spot.view == instance.group.view);
        let spots = spots.iter().filter(|spot| !local || spot.view == instance.group.view);
        spots.map(|spot| Terminal { anchor, ..Terminal::of_spot(board.stage, spot) }).collect::<Vec<_>>()
    };
    let from = ends.from.as_ref().map(|spots| named(spots, spec.from.as_ref().and_then(|end| end.position)));
    let to = ends.to.as_ref().map(|spots| named(spots, spec.to.as_ref().and_then(|end| end.position)));
    Some(match (from, to) {
        (Some(from), Some(to)) => [from, to],
        (Some(from), None) => [from, itself()?],
        (None, Some(to)) => [itself()?, to],
        (None, None) if has_text => [own(), itself()?],
        (None, None) => {
            let chain = own();
            [chain[..chain.len().saturating_sub(1)].to_vec(), chain.into_iter().skip(1).collect()]
        }
    })
}

pub fn draw(
    board: &mut Board,
    context: Context,
    instance: &mut Instance,
    slot: usize,
    spec: &Connector,
    ends: &Ends,
) -> Result<()> {
    let Some([mut starts, mut stops]) = terminals(board, context, instance, spec, ends) else { return Ok(()) };
    if starts.is_empty() || stops.is_empty() {
        instance
            .flag(Status::NoTarget, "the connector has only one end; it needs a target and a text, or \"connect_to\"");
        return Ok(());
    }
    starts.iter_mut().for_each(|start| start.shift = offset(spec.dx, spec.dy));
    stops.iter_mut().for_each(|stop| stop.shift = offset(spec.dx2, spec.dy2));

    let mut via = Vec::new();
    for point in spec.via.iter() {
        match fixed_point(board.stage, context.scope, instance.group.view, point)? {
            Ok(point) => via.push(point),
            Err(reason) => {
                instance.flag(Status::NoTarget, format!("a point of the connector is not on the chart: {reason}"))
            }
        }
    }
    let look = context.look(board, EffectKind::Connector, spec.style.as_ref(), instance);
    let stroke = look.stroke(board.theme.tone(0.85), 1.0, &[]);
    let pointing = spec.from.is_none() && spec.to.is_none() && stops[0].is_text && instance.subject.is_none();
    let markers = [
        End::new(spec.start_marker.as_ref(), spec.start_style.as_ref(), pointing && spec.end_marker.is_none()),
        End::new(spec.end_marker.as_ref(), spec.end_style.as_ref(), false),
    ];
    let count = starts.len().max(stops.len());
    board.stage.job.limit(callout_base::Limit::AnnotationInstances, count)?;
    let route = Route { spec, via, marked: markers.map(|marker| marker.is_marked()), avoid: count <= MOST_ROUTED };
    // The lines of a fan share their port on the text.
    let hub = |own: &[Terminal], others: &[Terminal]| {
        let centers: Vec<_> = others.iter().map(|other| other.focus.unwrap_or(other.figure.center())).collect();
        (count > 1 && own.len() == 1 && own[0].is_text).then(|| figure::bounds(&centers).center())
    };
    let pair = |index: usize| [&starts, &stops].map(|ends| &ends[index.min(ends.len() - 1)]);
    let pairs: Vec<_> = (0..count).map(pair).collect();
    let paths = match instance.way.filter(|_| spec.is_plain()) {
        Some([from, to]) => vec![figure::polyline(&[from + figure::unit(to - from), to - figure::unit(to - from)])],
        None => route.lines(board, &pairs, [hub(&starts, &stops), hub(&stops, &starts)])?,
    };
    for path in paths {
        let points = figure::flatten(&path);
        board.occupy(Shape::polyline(points.clone(), stroke.width), Role::Leader);
        let mut nodes = Vec::from_iter(leader::casing(board, instance.group.view, &points, &stroke));
        nodes.extend(marker::line(&path, markers, stroke.clone(), &look));
        instance.drawn.push(Drawn::new(EffectKind::Connector, Some(slot), Figure::Line(points), nodes));
    }
    Ok(())
}
