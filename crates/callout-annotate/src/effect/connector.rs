//! Lines that join targets, texts and shapes at their edges.

use callout_base::Result;
use callout_place::{Role, Shape};
use callout_scene::Curve as Interpolation;
use kurbo::{Affine, BezPath, Point, Vec2};

use super::{
    Context,
    marker::{self, End},
    offset,
    subject::{Kind, Subject},
};
use crate::{
    EffectKind, Status,
    board::Board,
    figure::{self, Figure, leftward, length, unit},
    grammar::{Anchor, Connector, Curve, Turn},
    instance::{Drawn, Instance},
    target::{self, Spot, SpotKind},
};

/// How far a curve bows at a tension of 1, as a share of its length.
const BOW: f64 = 0.14;
/// Past this many lines in one fan, they are not routed around things.
const MOST_ROUTED: usize = 40;

/// Something that a connector starts or ends at.
#[derive(Clone)]
struct Terminal {
    figure: Figure,
    /// The point to aim for, where the figure has one that matters: a bar's end.
    focus: Option<Point>,
    is_text: bool,
    anchor: Option<Anchor>,
    shift: Vec2,
}

impl Terminal {
    fn new(figure: Figure) -> Self {
        Self { figure, focus: None, is_text: false, anchor: None, shift: Vec2::ZERO }
    }

    fn of_spot(spot: &Spot) -> Self {
        let is_box = matches!(spot.figure, Figure::Rect(_));
        let is_bar = is_box && spot.item().is_some() && length(spot.anchor - spot.figure.center()) > 0.1;
        let is_text =
            is_box && matches!(spot.kind, SpotKind::Annotation | SpotKind::Guide | SpotKind::LegendEntry { .. });
        Self { focus: is_bar.then_some(spot.anchor), is_text, ..Self::new(spot.figure.clone()) }
    }

    /// The air between the figure and the line's end.
    fn gap(&self, marked: bool) -> f64 {
        match self.figure {
            _ if self.is_text => 3.0,
            Figure::Point(_) if !marked => 0.0,
            _ if marked => 2.5,
            _ => 0.5,
        }
    }

    /// The points that a line towards `other` may aim for, each with the way that it should leave there.
    fn ports(&self, other: Point) -> Vec<(Point, Option<Vec2>)> {
        let bounds = self.figure.bounds();
        let anchored = self.anchor.filter(|anchor| *anchor != Anchor::Auto).map(|anchor| anchor.on(bounds));
        match &self.figure {
            Figure::Point(_) | Figure::Disc(_) => vec![(anchored.unwrap_or(bounds.center()) + self.shift, None)],
            // On anything with edges, an offset slides the end along them.
            figure if anchored.is_some() || self.shift != Vec2::ZERO => {
                vec![(figure.nearest_edge(anchored.unwrap_or(bounds.center()) + self.shift), None)]
            }
            figure if self.is_text => {
                let corners = figure.points();
                let sides = (0..corners.len()).map(|i| (corners[i], corners[(i + 1) % corners.len()]));
                let mut ports = Vec::new();
                for (a, b) in sides {
                    // A long side also offers the point near each of its ends.
                    let (out, inset) = (leftward(unit(b - a)), unit(b - a) * 7.0);
                    let near_ends = [a + inset, b - inset].into_iter().filter(|_| length(b - a) > 24.0);
                    ports.extend(
                        [a.midpoint(b)]
                            .into_iter()
                            .chain(near_ends)
                            .map(|port| (port, Some(out)))
                            .filter(|_| (other - a).dot(out) > 0.0),
                    );
                }
                if ports.is_empty() { vec![(figure.nearest_edge(other), None)] } else { ports }
            }
            Figure::Rect(rect) => {
                let beyond_end = self.focus.filter(|focus| (other - *focus).dot(*focus - rect.center()) > 0.0);
                let inset = (rect.size().min_side() / 2.0).min(10.0);
                let core = Figure::Rect(rect.inflate(-inset, -inset).abs());
                vec![(beyond_end.unwrap_or_else(|| core.nearest_edge(other)), None)]
            }
            figure => vec![(figure.nearest_edge(other), None)],
        }
    }
}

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
    let has_text = !context.plan.spec.text.is_empty();
    let text = instance.drawn.iter().find(|drawn| drawn.kind == EffectKind::Text && drawn.slot == Some(0));
    let own = || {
        let subject = Subject::of(board.stage, instance);
        let drew_shape =
            instance.subject.is_some() || (instance.spots.len() < 2 && instance.first(EffectKind::Glyph).is_some());
        let is_whole_series =
            has_text && instance.spots.len() > 3 && matches!(subject.kind, Kind::Series | Kind::Patch(_));
        if drew_shape || is_whole_series {
            vec![Terminal::new(subject.figure)]
        } else {
            instance.spots.iter().map(Terminal::of_spot).collect()
        }
    };
    let itself = || match text {
        Some(text) => Some(vec![Terminal { is_text: true, ..Terminal::new(text.figure.clone()) }]),
        None => (!has_text).then(own),
    };
    let named = |spots: &[Spot], anchor| {
        // In a facet, each cell's line stays in its cell.
        let in_facet = board.stage.chart.views.get(instance.view).is_some_and(|view| !view.facet.is_empty());
        let local = in_facet && spots.iter().any(|spot| spot.view == instance.view);
        let spots = spots.iter().filter(|spot| !local || spot.view == instance.view);
        spots.map(|spot| Terminal { anchor, ..Terminal::of_spot(spot) }).collect::<Vec<_>>()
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
        match target::fixed_point(board.stage, context.scope, instance.view, point)? {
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
    let (hubs, mut paths) = ([hub(&starts, &stops), hub(&stops, &starts)], Vec::new());
    for index in 0..count {
        board.stage.checkpoint()?;
        paths.extend(route.best(board, &starts[index.min(starts.len() - 1)], &stops[index.min(stops.len() - 1)], hubs));
    }
    for path in paths {
        let points = figure::flatten(&path);
        board.occupy(Shape::polyline(points.clone(), stroke.width), Role::Leader);
        let nodes = marker::line(&path, markers, stroke.clone(), &look);
        instance.drawn.push(Drawn::new(EffectKind::Connector, Some(slot), Figure::Line(points), nodes));
    }
    Ok(())
}

struct Route<'a> {
    spec: &'a Connector,
    via: Vec<Point>,
    marked: [bool; 2],
    avoid: bool,
}

impl Route<'_> {
    /// The line between two terminals that covers least and leaves a text squarely.
    fn best(&self, board: &Board, start: &Terminal, stop: &Terminal, hubs: [Option<Point>; 2]) -> Option<BezPath> {
        let turns: &[f64] = match self.spec.turn {
            Some(Turn::Clockwise) => &[1.0],
            Some(Turn::Counterclockwise) => &[-1.0],
            None => &[1.0, -1.0],
        };
        let ports = |terminal: &Terminal, toward: Point, hub: Option<Point>| {
            let mut ports = terminal.ports(hub.unwrap_or(toward));
            if let Some(hub) = hub {
                ports.sort_by(|a, b| a.0.distance_squared(hub).total_cmp(&b.0.distance_squared(hub)));
                ports.truncate(1);
            }
            ports
        };
        let first_aim = stop.figure.nearest_edge(start.focus.unwrap_or(start.figure.center()));
        let mut best: Option<(f64, BezPath)> = None;
        let toward_start = self.via.last().copied().unwrap_or_else(|| start.ports(first_aim)[0].0);
        for (to, into) in ports(stop, toward_start, hubs[1]) {
            for (from, out) in ports(start, self.via.first().copied().unwrap_or(to), hubs[0]) {
                for turn in turns.iter().filter(|_| length(to - from) > 1.0 || !self.via.is_empty()) {
                    let path = self.trimmed(self.curve(from, to, *turn), start, stop);
                    let points = figure::flatten(&path);
                    let [first, second, ..] = points[..] else { continue };
                    let (last, before) = (points[points.len() - 1], points[points.len() - 2]);
                    let askew = |way: Option<Vec2>, step: Vec2| way.map_or(0.0, |way| 1.0 - way.dot(unit(step)));
                    // A curve that arches reads better than one that sags.
                    let sags = leftward(to - from).y * turn > 0.0;
                    let cost = 0.3 * length(last - first)
                        + 30.0 * (askew(out, second - first) + askew(into, before - last))
                        + if self.avoid { 5.0 * board.crossings(&points) as f64 } else { 0.0 }
                        + f64::from(u8::from(sags));
                    if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                        best = Some((cost, path));
                    }
                }
            }
        }
        best.map(|(_, path)| path)
    }

    /// Cuts off what lies on either terminal.
    fn trimmed(&self, path: BezPath, start: &Terminal, stop: &Terminal) -> BezPath {
        let cut = |path: BezPath, terminal: &Terminal, marked| {
            let gap = terminal.gap(marked);
            let shift =
                if matches!(terminal.figure, Figure::Point(_) | Figure::Disc(_)) { terminal.shift } else { Vec2::ZERO };
            let end = path.elements().first().and_then(|first| first.end_point()).unwrap_or_default();
            let on_it = |point: Point| match terminal.figure {
                Figure::Line(_) => length(point - end) < gap,
                _ => terminal.figure.distance(point - shift) < gap,
            };
            marker::leave(&path, on_it).reverse_subpaths()
        };
        cut(cut(path, start, self.marked[0]), stop, self.marked[1])
    }

    fn curve(&self, from: Point, to: Point, turn: f64) -> BezPath {
        if let Some(path) = &self.spec.path {
            return stretched(&path.0, from, to);
        }
        let (chord, curve) = (to - from, self.spec.curve.unwrap_or(Curve::Natural));
        let interpolation = match curve {
            Curve::Linear => Interpolation::Linear,
            Curve::Basis => Interpolation::Basis,
            Curve::Cardinal => Interpolation::Cardinal(0.0),
            Curve::CatmullRom => Interpolation::CatmullRom(0.5),
            Curve::Monotone if chord.x.abs() >= chord.y.abs() => Interpolation::MonotoneX,
            Curve::Monotone => Interpolation::MonotoneY,
            Curve::Natural => Interpolation::Natural,
            Curve::Step => Interpolation::Step,
            Curve::StepBefore => Interpolation::StepBefore,
            Curve::StepAfter => Interpolation::StepAfter,
        };
        let mut points = [&[from], &self.via[..], &[to]].concat();
        if self.via.is_empty() && !matches!(curve, Curve::Linear | Curve::Step | Curve::StepBefore | Curve::StepAfter) {
            // A basis spline passes its middle point at two thirds of the way. Long lines bow less.
            let reach = if curve == Curve::Basis { 1.5 } else { 1.0 };
            let bow = (BOW * length(chord)).min(8.0 + 0.07 * length(chord)) * self.spec.tension.map_or(1.0, |t| t.0);
            points.insert(1, from.midpoint(to) + leftward(unit(chord)) * (turn * reach * bow));
        }
        interpolation.line(&points)
    }
}

/// A path turned and scaled so that it runs from one point to another.
fn stretched(path: &BezPath, from: Point, to: Point) -> BezPath {
    let points = figure::flatten(path);
    let (first, own) = (points[0], points[points.len() - 1] - points[0]);
    if own.hypot2() < 1e-12 {
        return figure::polyline(&[from, to]);
    }
    let (cos, sin) = (own.dot(to - from) / own.hypot2(), own.cross(to - from) / own.hypot2());
    Affine::new([cos, sin, -sin, cos, from.x, from.y]) * Affine::translate(-first.to_vec2()) * path
}
