//! A boxplot's parts.

use callout_base::{Color, Diagnostic, Job, Result};
use callout_data::{Expr, Predicate};
use callout_scene::Paint;

use super::{
    Part, Statistic,
    composite::{Composite, Ends},
};
use crate::{
    MarkKind, MarkPart,
    chart::first_visible,
    spec::{Channel, ChannelDef, Config, Extent, MarkProps, Switch, UnitSpec, css, fixed},
};

pub fn parts(unit: UnitSpec, config: &Config, job: &Job) -> Result<Vec<Part>> {
    let (own, (_, configured)) = (unit.mark.composite.clone(), config.composite("boxplot"));
    let reach = match own.extent.or(configured.extent) {
        Some(Extent::Tukey(reach)) => Some(reach),
        Some(Extent::MinMax) => None,
        _ => {
            return Err(
                Diagnostic::spec("a boxplot's extent is a number or \"min-max\"").at(&unit.mark.path.key("extent"))
            );
        }
    };
    let plot = Composite::new("boxplot", unit, config, job)?;
    let quartiles = plot.summary(Statistic::Quartiles { reach });
    let (along, across) = (Some(plot.orient), Some(plot.orient.turned()));
    let size = plot.props.size.clone().or(Some(14.0.into()));
    let none = MarkProps::default;
    let mut parts = Vec::new();

    if let Some((reach, props)) =
        reach.zip(plot.part_props("outliers", [&own.outliers, &configured.outliers], true, none()))
    {
        let ends =
            Ends { start: plot.plain_measure(), end: None, summary: Some(plot.summary(Statistic::Outliers { reach })) };
        parts.push(plot.part(MarkPart::Outliers, MarkKind::Point, props, ends, &[Channel::Size]));
    }
    let plain = [Channel::Color, Channel::Size];
    if let Some(props) = plot.part_props("rule", [&own.rule, &configured.rule], true, none()) {
        // A whisker starts at its tip, so that the tip is the value that it shows.
        for (start, end) in [("lower_whisker", "lower_box"), ("upper_whisker", "upper_box")] {
            parts.push(plot.part(
                MarkPart::Rule,
                MarkKind::Rule,
                props.clone(),
                plot.ends(&quartiles, start, Some(end)),
                &plain,
            ));
        }
    }
    let tick = MarkProps {
        color: Some(Paint::from(Color::BLACK).into()),
        opacity: Some(1.0.into()),
        orient: across,
        ..none()
    };
    if let Some(props) = plot.part_props("ticks", [&own.ticks, &configured.ticks], false, tick) {
        for end in ["lower_whisker", "upper_whisker"] {
            parts.push(plot.part(
                MarkPart::Ticks,
                MarkKind::Tick,
                props.clone(),
                plot.ends(&quartiles, end, None),
                &plain,
            ));
        }
    }
    let bar = MarkProps { size: size.clone(), orient: along, ..none() };
    if let Some(props) = plot.part_props("box", [&own.box_part, &configured.box_part], true, bar) {
        parts.push(plot.part(
            MarkPart::Box,
            MarkKind::Bar,
            props,
            plot.ends(&quartiles, "lower_box", Some("upper_box")),
            &[],
        ));
    }
    // A median in the config replaces the usual one, with its color.
    let color = match &configured.median {
        Some(Switch::On(median)) => median.as_ref().and_then(|median| median.color.clone()),
        _ => Some(Paint::from(Color::WHITE).into()),
    };
    if let Some(props) = plot.part_props(
        "median",
        [&own.median, &configured.median],
        true,
        MarkProps { color, size, orient: across, ..none() },
    ) {
        let mut median =
            plot.part(MarkPart::Median, MarkKind::Tick, props, plot.ends(&quartiles, "mid_box", None), &[]);
        // A box with no height leaves a white median nothing to show against, so there it takes the box's color.
        let datum = |statistic| format!("datum[{}]", serde_json::Value::from(quartiles.column(statistic)));
        let is_flat = Predicate::Expr(Expr::new(&format!("{} >= {}", datum("lower_box"), datum("upper_box")), job)?);
        let mut color = median.encoding.remove(Channel::Color).unwrap_or_default();
        if !color.has_data() && color.value.is_none() {
            color.value = Some(callout_data::Value::from(box_color(&plot.props, config)).into());
        }
        let path = color.path.clone();
        let conditional = ChannelDef { path, conditions: vec![(is_flat, color)], ..Default::default() };
        median.encoding.0.push((Channel::Color, conditional));
        parts.push(median);
    }
    Ok(parts)
}

/// The color of a box that has no color channel.
fn box_color(props: &MarkProps, config: &Config) -> String {
    let (bar, _) =
        super::props::resolve(MarkKind::Bar, MarkProps { color: props.color.clone(), ..MarkProps::default() }, config);
    css(first_visible(&fixed(&bar.fill)))
}
