//! Targets on titles, legends and the parts of axes.

use callout_base::Result;
use callout_data::Value;
use callout_layout::{Side, Tick};
use callout_scene::{GuidePart, Role};
use kurbo::{Point, Rect};

use super::{
    Axis, Datum, Found, Lookup, NamedValue, Scope, Spot, SpotKind, Stage, axis::literal, found, reason::some_of,
};
use crate::{
    figure::Figure,
    grammar::{AxisPart, AxisTarget, LegendTarget},
};

/// What a text reads of a tick or a legend entry.
fn datum_of(value: &Value, label: &str) -> Datum {
    Datum::of_values(vec![NamedValue {
        name: "value".into(),
        channel: None,
        value: value.clone(),
        words: label.into(),
    }])
}

/// The title, subtitle or caption that is nearest to the annotation's views, and for several views the outermost.
pub fn heading(stage: &Stage, scope: &Scope, role: Role, name: &str) -> Found {
    let plots = callout_scene::union(scope.cells.iter().map(|cell| stage.plot(cell.view))).unwrap_or(stage.image());
    let boxes =
        stage.guides.iter().filter(|guide| guide.role == role).filter_map(|guide| stage.leaf_bounds(&guide.leaf));
    let everywhere = scope.cells.len() > 1 && scope.cells.len() == stage.chart.views.len();
    let remoteness = |rect: &Rect| if everywhere { rect.y0 } else { Figure::Rect(plots).distance(rect.center()) };
    let found = match role {
        Role::Caption => callout_scene::union(boxes),
        _ => boxes.min_by(|a, b| remoteness(a).total_cmp(&remoteness(b))),
    };
    match found {
        Some(rect) => Found::of(vec![Spot::new(Figure::Rect(rect), scope.first_view(), SpotKind::Guide)]),
        None => Found::miss(format!("the chart has no {name}")),
    }
}

pub fn legend(stage: &Stage, scope: &Scope, target: &LegendTarget) -> Result<Found> {
    let in_scope = |mark: &usize| scope.marks_in(stage.chart.marks[*mark].view).contains(mark);
    let legends = stage.chart.legends.iter().enumerate().filter(|(_, legend)| {
        let on_channel = target.channel.as_ref().is_none_or(|name| legend.channels.iter().any(|own| name.is(*own)));
        !legend.direct && on_channel && legend.marks.iter().any(in_scope)
    });
    let wanted = target.value.as_ref().map(|value| literal(stage, value)).transpose()?;
    let mut reason =
        format!("the chart has no {}legend", target.channel.as_ref().map_or(String::new(), |c| format!("{c} ")));
    for (index, legend) in legends {
        let spot = |part: Option<GuidePart>, kind| {
            let rect = stage
                .guide_bounds(|guide| guide.role == Role::Legend(index) && part.is_none_or(|p| guide.part == Some(p)));
            rect.map(|rect| Spot::new(Figure::Rect(rect), scope.first_view(), kind))
        };
        let found = match &wanted {
            None => spot(None, SpotKind::Guide),
            Some(value) => {
                let text = value.to_text();
                let labels = some_of(legend.entries.iter().map(|entry| entry.label.clone()));
                reason = format!("the legend has no entry \"{text}\"; it has {labels}");
                legend.entries.iter().position(|entry| entry.value.to_text() == text || entry.label == *text).and_then(
                    |at| {
                        let entry = &legend.entries[at];
                        let spot = spot(Some(GuidePart::Entry(at)), SpotKind::LegendEntry { legend: index, entry: at });
                        let spot = spot.or_else(|| {
                            let ramp = stage.guide_bounds(|guide| guide.role == Role::Legend(index))?;
                            Some(Spot::new(Figure::Rect(ramp), scope.first_view(), SpotKind::Guide))
                        })?;
                        let datum = datum_of(&entry.value, &entry.label);
                        Some(Spot { datum, color: entry.color, ..spot })
                    },
                )
            }
        };
        if let Some(spot) = found {
            return Ok(Found::of(vec![spot]));
        }
    }
    Ok(Found::miss(reason))
}

/// An axis's title, ticks, tick labels or grid lines. With no parts named, the whole axis.
pub fn axis_parts(stage: &Stage, scope: &Scope, view: usize, target: &AxisTarget) -> Result<Lookup<Vec<Spot>>> {
    let scale = found!(Axis::new(stage, scope, view, target.axis));
    let name = scale.channel().name();
    let drawn =
        stage.chart.axes.iter().enumerate().find(|(_, axis)| axis.view == view && axis.channel == scale.channel());
    let (index, axis) = found!(drawn.ok_or_else(|| format!("the {name} axis is not drawn")));
    let bounds = |wanted: &dyn Fn(Option<GuidePart>) -> bool| {
        stage.guide_bounds(|guide| guide.role == Role::Axis(index) && wanted(guide.part))
    };
    let whole = |rect| Spot::new(Figure::Rect(rect), view, SpotKind::Guide);
    let plot = stage.plot(view);
    let pixel = |tick: &Tick| tick.position + if scale.on_x { plot.x0 } else { plot.y0 };

    let keep = match (target.range.as_ref().and_then(|range| range.0.test()), &target.value, &target.range) {
        (Some(formula), ..) => {
            scale.test(formula, &axis.ticks.iter().map(|tick| tick.value.clone()).collect::<Vec<_>>())?
        }
        (None, None, None) => vec![true; axis.ticks.len()],
        (None, value, range) => {
            let spots = found!(scale.spots(value.as_ref(), range.as_ref(), None)?);
            let within = |tick| spots.iter().filter_map(Spot::span).any(|span| span.holds(pixel(tick)));
            axis.ticks.iter().map(within).collect()
        }
    };
    let ticks = || axis.ticks.iter().zip(&keep).filter(|(_, keep)| **keep).map(|(tick, _)| tick);
    let line = |tick: &Tick, across: Rect| {
        let ends = match scale.on_x {
            true => [(pixel(tick), across.y0), (pixel(tick), across.y1)],
            false => [(across.x0, pixel(tick)), (across.x1, pixel(tick))],
        };
        Figure::Line(ends.map(Point::from).to_vec())
    };
    let edge = match axis.side {
        Side::Top => Rect { y1: plot.y0, ..plot },
        Side::Bottom => Rect { y0: plot.y1, ..plot },
        Side::Left => Rect { x1: plot.x0, ..plot },
        Side::Right => Rect { x0: plot.x1, ..plot },
    };

    let mut spots = Vec::new();
    if target.parts.is_empty() {
        spots.extend(bounds(&|part| part != Some(GuidePart::Grid)).map(whole));
    }
    for part in target.parts.iter() {
        let marks = bounds(&|part| part == Some(GuidePart::Ticks)).unwrap_or(edge);
        let figure = |tick: &Tick| match part {
            AxisPart::TickLabel => tick.label_box.map(Figure::Rect),
            AxisPart::Tick => Some(line(tick, marks)),
            AxisPart::Grid => Some(line(tick, plot)),
            AxisPart::Title => None,
        };
        spots.extend(ticks().filter_map(|tick| {
            let datum = datum_of(&tick.value, &tick.label);
            Some(Spot { datum, ..Spot::new(figure(tick)?, view, SpotKind::Guide) })
        }));
        if *part == AxisPart::Title {
            spots.extend(bounds(&|part| part == Some(GuidePart::Title)).map(whole));
        }
    }
    let labels = || some_of(axis.ticks.iter().map(|tick| tick.label.clone()));
    Ok(if spots.is_empty() {
        Err(format!("the {name} axis shows no such part; its ticks are {}", labels()))
    } else {
        Ok(spots)
    })
}
