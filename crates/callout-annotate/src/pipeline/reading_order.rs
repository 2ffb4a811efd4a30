//! The order in which notes enter the scene, which is that in which a screen reader meets them.

use std::cmp::Ordering;

use kurbo::Rect;

use crate::{report::EffectKind, select::Stage, shapes::Instance};

/// Where a reader comes to an instance: plot by plot, and along the dimension within a plot.
#[derive(Clone, Copy)]
struct Place {
    view: usize,
    along: f64,
    across: f64,
}

impl Place {
    fn of(stage: &Stage, instance: &Instance) -> Option<Self> {
        let view = instance.group.view;
        let drawn = instance.drawn.first()?;
        let spot = instance.group.spots.first();
        if let Some(sector) = spot.and_then(|spot| stage.sector(spot.item()?)) {
            return Some(Self { view, along: sector.start_angle, across: 0.0 });
        }
        // A note on an axis is read where its words stand, and not at the axis.
        let on_marks = spot.filter(|spot| spot.item().is_some()).map(|spot| spot.anchor);
        let point = on_marks.unwrap_or_else(|| instance.principal().unwrap_or(drawn).figure.center());
        let runs_down = stage.chart.marks.iter().find(|mark| mark.view == view).is_some_and(|it| it.runs_along_x());
        let [along, across] = if runs_down { [point.y, point.x] } else { [point.x, point.y] };
        Some(Self { view, along: along.round(), across })
    }
}

/// What has no place comes first.
fn compare(a: Option<Place>, b: Option<Place>) -> Ordering {
    let (Some(a), Some(b)) = (a, b) else { return a.is_some().cmp(&b.is_some()) };
    a.view.cmp(&b.view).then(a.along.total_cmp(&b.along)).then(a.across.total_cmp(&b.across))
}

/// The instances of one annotation that drew something, by their indices.
pub fn of_instances(stage: &Stage, instances: &[Instance]) -> Vec<usize> {
    let places: Vec<_> = instances.iter().map(|instance| Place::of(stage, instance)).collect();
    let mut order: Vec<usize> = (0..instances.len()).filter(|index| places[*index].is_some()).collect();
    order.sort_by(|a, b| compare(places[*a], places[*b]));
    order
}

/// The annotations, by their indices. One whose shapes run under the words of another comes just before it, since what
/// is later is painted on top.
pub fn of_annotations(stage: &Stage, annotations: &[Vec<Instance>]) -> Vec<usize> {
    let first_place = |instances: &Vec<Instance>| {
        let places = instances.iter().filter_map(|instance| Place::of(stage, instance));
        places.min_by(|a, b| compare(Some(*a), Some(*b)))
    };
    let places: Vec<_> = annotations.iter().map(first_place).collect();
    let mut by_place: Vec<usize> = (0..annotations.len()).collect();
    by_place.sort_by(|a, b| compare(places[*a], places[*b]));

    let boxes = |kinds: &[EffectKind]| annotations.iter().map(|instances| bounds(instances, kinds)).collect::<Vec<_>>();
    let shapes = boxes(&[EffectKind::Enclosure, EffectKind::Indicator]);
    let words = boxes(&[EffectKind::Text]);
    let shaped: Vec<usize> = by_place.iter().copied().filter(|index| shapes[*index].is_some()).collect();
    let runs_under = |shape: usize, text: usize| shapes[shape].zip(words[text]).is_some_and(|(a, b)| a.overlaps(b));

    let mut order = Vec::with_capacity(annotations.len());
    let mut is_met = vec![false; annotations.len()];
    for next in by_place {
        let mut pending = Vec::from_iter((!is_met[next]).then_some(next));
        while let Some(&top) = pending.last() {
            is_met[top] = true;
            match shaped.iter().find(|other| !is_met[**other] && runs_under(**other, top)) {
                Some(under) => pending.push(*under),
                None => order.extend(pending.pop()),
            }
        }
    }
    order
}

/// The box around some kinds of effect, with the width of their strokes.
fn bounds(instances: &[Instance], kinds: &[EffectKind]) -> Option<Rect> {
    let drawn = instances.iter().flat_map(|instance| &instance.drawn).filter(|drawn| kinds.contains(&drawn.kind));
    callout_scene::union(drawn.map(|drawn| drawn.figure.bounds().inflate(1.0, 1.0)))
}
