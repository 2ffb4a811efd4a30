//! Places right next to the target, which need no leader.

use kurbo::Vec2;

use super::outline::Outline;
use super::route::Route;
use super::{ADJACENT, Label, Spot, cost};
use crate::geometry::{Frame, direction, unit};
use crate::{Leader, Target};

/// How much further out than the least gap a label is tried.
const NUDGES: [f64; 4] = [0.0, 1.0, 2.5, 4.5];
/// How far a label slides along its own edge, as a share of half that edge, and what that costs.
const SLIDES: [(f64, f64); 5] = [(0.0, 0.0), (0.45, 1.2), (-0.45, 1.3), (0.85, 1.4), (-0.85, 1.5)];
/// More slides for the label of a point, which must find a place that is near no other.
const FINE_SLIDES: [(f64, f64); 6] = [(0.22, 1.1), (-0.22, 1.1), (0.65, 1.3), (-0.65, 1.4), (1.0, 1.6), (-1.0, 1.6)];
/// How far a label is lifted off its place on a line, to clear the rest of the line.
const LIFTS: [f64; 5] = [0.0, 3.0, 6.0, 10.0, 15.0];
const MAX_STOPS: f64 = 60.0;

struct Near<'a> {
    label: &'a Label<'a>,
    spots: &'a mut Vec<Spot>,
}

pub fn add(label: &Label<'_>, spots: &mut Vec<Spot>) {
    let request = label.request;
    if request.leader == Leader::Always
        || (request.leader == Leader::Auto && request.min_gap.max(request.margin) > ADJACENT)
    {
        return;
    }
    if request.leader == Leader::Auto && label.range.is_some() && label.lies_on_larger_mark() {
        return;
    }
    let mut near = Near { label, spots };
    match &label.outline {
        Outline::Line(route) => near.beside(route),
        Outline::Ring { .. } => near.around_ring(),
        Outline::Round(..) | Outline::Box(_) => near.around(),
    }
}

impl Near<'_> {
    /// The four sides, with slides, and the four corners.
    fn around(&mut self) {
        let Label { shape, outline, .. } = self.label;
        let upright = matches!(outline, Outline::Box(_));
        let axis = if upright { crate::geometry::UPRIGHT } else { shape.axis };
        let fine_slides: &[_] = if upright { &[] } else { &FINE_SLIDES };
        for normal in [axis, -axis.turn_90(), -axis, axis.turn_90()] {
            let along = normal.turn_90();
            if let Some(port) = outline.port(normal, 0.0) {
                let own_reach = if let Outline::Box(rect) = outline { Frame::upright(*rect).reach(along) } else { 0.0 };
                let travel = shape.reach(along).max(own_reach);
                for &(slide, cost) in SLIDES.iter().chain(fine_slides) {
                    let center = port.point + normal * shape.reach(normal) + along * (slide * travel);
                    let side = unit(normal + along * (0.45 * slide)).unwrap_or(normal);
                    self.push_out(self.label.at(center), normal, side, cost * if upright { 3.0 } else { 1.0 });
                }
            }
            let diagonal = (normal + along) * std::f64::consts::FRAC_1_SQRT_2;
            if let Some(port) = outline.port(diagonal, 0.0) {
                let center = port.point + normal * shape.reach(normal) + along * shape.reach(along);
                self.push_out(self.label.at(center), diagonal, diagonal, 1.6 + 2.0 * port.cost);
            }
        }
    }

    fn around_ring(&mut self) {
        let Label { shape, outline, request, .. } = self.label;
        for step in 0..48 {
            let outward = direction(f64::from(step) * std::f64::consts::TAU / 48.0);
            let Some(port) = outline.port(outward, 0.0) else { continue };
            // The edge may face any way, so walk out until the label is off it.
            let reach = shape.reach(outward);
            let mut frames =
                (0..=16).map(|part| self.label.at(port.point + outward * (reach * f64::from(part) / 12.0)));
            let gap = request.min_gap;
            if let Some(frame) = frames.find(|frame| !outline.crowds(&self.label.at(frame.center + outward * gap), gap))
            {
                self.push_out(frame, outward, outward, port.cost);
            }
        }
    }

    fn beside(&mut self, route: &Route) {
        let shape = self.label.shape;
        let along = matches!(self.label.request.target, Target::Along(_));
        let (width, stride) = (2.0 * shape.half.x, (route.length / MAX_STOPS).max(4.0));
        let stops = (0..=(route.length / stride) as u32).map(|stop| f64::from(stop) * stride);
        let close = (-6..=6).map(|step| route.wish.0 + f64::from(step) * 5.0);
        let ends = [0.0, route.length];
        for wanted in close.chain(ends).chain(stops) {
            // The label stays alongside the line instead of hanging over its end.
            let tangent = route.tangent(wanted, width.max(8.0));
            let overhang = if along { shape.half.x } else { shape.reach(tangent) }.min(route.length / 2.0);
            let distance = wanted.clamp(overhang, route.length - overhang);
            let tangent = route.tangent(distance, width.max(8.0));
            let shape = if along { Frame { axis: readable(tangent), ..shape } } else { shape };
            for normal in [tangent.turn_90(), -tangent.turn_90()] {
                let center = route.point(distance) + normal * (route.radius + shape.reach(normal));
                let cost = route.cost(wanted.clamp(0.0, route.length)) + 1.0;
                self.push_out(Frame { center, ..shape }, normal, normal, cost);
            }
            // A line that wanders has its nearest room over its bumps, which the chord cuts through.
            if !along && route.bends() {
                self.over_and_under(route, distance, route.cost(wanted.clamp(0.0, route.length)) + 1.0);
            }
        }
        if !along {
            self.past_end(route, 0.0, -route.tangent(0.0, 40.0));
            self.past_end(route, route.length, route.tangent(route.length, 40.0));
        }
    }

    /// Straight above and below the place at `distance`, as close as the whole line allows.
    fn over_and_under(&mut self, route: &Route, distance: f64, cost: f64) {
        let label = self.label;
        let gap = label.request.min_gap.max(label.request.margin);
        for outward in [Vec2::new(0.0, -1.0), Vec2::new(0.0, 1.0)] {
            let touching = route.point(distance) + outward * (route.radius + label.shape.reach(outward));
            let is_clear = |lift: &f64| !label.outline.crowds(&label.at(touching + outward * (lift + gap)), gap);
            if let Some(lift) = LIFTS.into_iter().find(is_clear) {
                self.push_out(label.at(touching + outward * lift), outward, outward, cost + lift);
            }
        }
    }

    /// Beyond an end of the line, as the name of a series is.
    fn past_end(&mut self, route: &Route, distance: f64, heading: Vec2) {
        let outward = if heading.x.abs() > 0.15 {
            Vec2::new(heading.x.signum(), 0.0)
        } else {
            Vec2::new(0.0, heading.y.signum())
        };
        let (shape, across) = (self.label.shape, outward.turn_90());
        let center = route.point(distance) + outward * (route.radius + 2.0 + shape.reach(outward));
        for (slide, cost) in SLIDES {
            let frame = self.label.at(center + across * (slide * shape.reach(across)));
            self.push_out(frame, outward, outward, route.cost(distance) + cost / 2.0);
        }
    }

    /// Moves `touching` away along `outward` to the first gap at which it fits.
    fn push_out(&mut self, touching: Frame, outward: Vec2, side: Vec2, cost: f64) {
        let (label, request) = (self.label, self.label.request);
        let Some(side_cost) = label.side_cost(side) else { return };
        let least = request.min_gap.max(request.margin + 1e-3);
        // Among points, only nearness says whose label this is. A bar or a line says so by its shape too.
        let needs_nearness = request.leader == Leader::Auto && matches!(label.outline, Outline::Round(..));
        let most = request.max_gap.unwrap_or(f64::INFINITY).min(if needs_nearness { ADJACENT } else { f64::INFINITY });
        let found = NUDGES.iter().map(|nudge| least + nudge).filter(|&gap| gap <= most.max(least)).find_map(|gap| {
            let frame = Frame { center: touching.center + outward * gap, ..touching };
            let spot = label.fits(&frame).then(|| Spot::unled(frame, gap + cost + side_cost))?;
            Some((gap, label.finish(spot)?))
        });
        if let Some((gap, mut spot)) = found {
            let rivalry = label.unled_rivalry(&spot.frame, gap);
            spot.cost += rivalry;
            spot.is_mistakable = rivalry >= cost::MISTAKABLE;
            self.spots.push(spot);
        }
    }
}

/// The direction of text that runs along `tangent`: left to right, or upward when it is vertical.
fn readable(tangent: Vec2) -> Vec2 {
    let backward = if tangent.x.abs() < 1e-9 { tangent.y > 0.0 } else { tangent.x < 0.0 };
    if backward { -tangent } else { tangent }
}
