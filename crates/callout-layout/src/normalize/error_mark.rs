//! The parts of an error bar or an error band.

use callout_base::{Diagnostic, Job, Result};

use super::{
    Part, Statistic,
    composite::{Composite, Ends},
};
use crate::{
    MarkKind, MarkPart,
    spec::{Center, Channel, ChannelDef, Config, Extent, MarkProps, MarkType, Orient, UnitSpec},
};

pub fn parts(unit: UnitSpec, config: &Config, job: &Job) -> Result<Vec<Part>> {
    let is_band = matches!(unit.mark.mark_type, MarkType::Errorband);
    let name = if is_band { "errorband" } else { "errorbar" };
    let (own, (_, configured), path) = (unit.mark.composite.clone(), config.composite(name), unit.mark.path.clone());
    let mut mark = Composite::new(name, unit, config, job)?;
    let mut extent = own.extent.or(configured.extent);
    if matches!(extent, Some(Extent::Tukey(_) | Extent::MinMax)) {
        let message = format!("an {name}'s extent is ci, iqr, stderr or stdev, so iqr stands in");
        job.warn(Diagnostic::spec(message).at(&path.key("extent")));
        extent = Some(Extent::Iqr);
    }
    let range = range(&mut mark, own.center.or(configured.center), extent);
    let each_end = [Some(range.start.clone()), range.end.clone()].into_iter().flatten();
    let each_end: Vec<_> = each_end.map(|start| Ends { start, end: None, summary: range.summary.clone() }).collect();
    let (none, props, without) = (MarkProps::default, &mark.props, [Channel::Size]);
    let mut parts = Vec::new();

    if is_band {
        let is_2d = mark.rest.get(mark.orient.dimension()).is_some();
        let (band, border) = if is_2d { (MarkKind::Area, MarkKind::Line) } else { (MarkKind::Rect, MarkKind::Rule) };
        let curve = MarkProps { interpolate: props.interpolate.clone(), tension: props.tension, ..none() };
        // A band in the config replaces the usual one, with its opacity.
        if let Some(props) = mark.part_props("band", [&own.band, &configured.band], true, curve.clone()) {
            parts.push(mark.part(
                MarkPart::Band,
                band,
                props.or(&MarkProps { opacity: configured.band.is_none().then(|| 0.3.into()), ..none() }),
                range,
                &without,
            ));
        }
        if let Some(props) = mark.part_props("borders", [&own.borders, &configured.borders], false, curve) {
            parts.extend(
                each_end.into_iter().map(|end| mark.part(MarkPart::Borders, border, props.clone(), end, &without)),
            );
        }
    } else {
        let tick = MarkProps {
            orient: Some(mark.orient.turned()),
            thickness: props.thickness,
            size: props.size.clone(),
            ..none()
        };
        if let Some(props) = mark.part_props("ticks", [&own.ticks, &configured.ticks], false, tick) {
            parts.extend(
                each_end
                    .into_iter()
                    .map(|end| mark.part(MarkPart::Ticks, MarkKind::Tick, props.clone(), end, &without)),
            );
        }
        let rule = MarkProps { size: props.thickness.map(Into::into), ..none() };
        if let Some(props) = mark.part_props("rule", [&own.rule, &configured.rule], true, rule) {
            parts.push(mark.part(MarkPart::Rule, MarkKind::Rule, props, range, &without));
        }
    }
    Ok(parts)
}

/// The two ends: as the data has them, from the errors that it has, or from the spread of each group.
fn range(mark: &mut Composite, center: Option<Center>, extent: Option<Extent>) -> Ends {
    let channels = match mark.orient {
        Orient::Horizontal => [Channel::X2, Channel::XError, Channel::XError2],
        Orient::Vertical => [Channel::Y2, Channel::YError, Channel::YError2],
    };
    let [end, above, below] = channels.map(|channel| mark.rest.remove(channel).and_then(|def| def.field));
    let statistic = match (end, above) {
        (Some(end), _) => {
            let start = mark.plain_measure();
            return Ends { end: Some(ChannelDef { field: Some(end), ..start.clone() }), start, summary: None };
        }
        (None, Some(above)) => Statistic::Errors { above, below },
        (None, None) => {
            let center = center.unwrap_or(if extent == Some(Extent::Iqr) { Center::Median } else { Center::Mean });
            let extent = extent.unwrap_or(if center == Center::Mean { Extent::Stderr } else { Extent::Iqr });
            Statistic::Spread { center, extent }
        }
    };
    mark.ends(&mark.summary(statistic), "lower", Some("upper"))
}
