//! Lines and areas that draw points or a line over themselves.

use callout_base::{Job, JsonPath};

use super::{Part, Unit};
use crate::{
    MarkKind, MarkPart,
    spec::{Channel, Config, MarkProps, Overlay, Switch},
};

pub fn parts(mut base: Part, config: &Config) -> Vec<Part> {
    if base.kind == MarkKind::Line && is_ranged(&base) {
        base.kind = MarkKind::Rule;
        return vec![base];
    }
    if !base.kind.is_path() && base.kind != MarkKind::Rule {
        return vec![base];
    }
    let configured = base.props.clone().or(&config.mark(base.kind.name()).cloned().unwrap_or_default());
    let has_shape = base.kind.is_path() && base.encoding.get(Channel::Shape).is_some();
    let props_of = |switch: Switch<Overlay>| switch.value(Overlay::default()).map(|overlay| *overlay.0);
    let points = configured.point.or(has_shape.then_some(Switch::On(None))).and_then(props_of);
    let line = configured.line.filter(|_| base.kind == MarkKind::Area).and_then(props_of);
    if points.is_none() && line.is_none() {
        return vec![base];
    }

    let mut encoding = base.encoding.clone();
    base.encoding.remove(Channel::Shape);
    // Overlays stack only when told to, so tell them what the area does. Its faults are reported when it is built.
    let stack = Unit::new(base.clone(), &JsonPath::root(), config, &Job::default()).ok().and_then(|unit| unit.stack);
    encoding.0.retain(|(channel, _)| channel.primary() == *channel);
    for (channel, def) in &mut encoding.0 {
        if let Some(stack) = stack.as_ref().filter(|stack| stack.channel == *channel) {
            def.stack = Some(Some(stack.offset));
        }
    }
    let shared = MarkProps { clip: base.props.clip, invalid: base.props.invalid, ..MarkProps::default() };
    let line_defaults =
        MarkProps { interpolate: base.props.interpolate.clone(), tension: base.props.tension, ..shared.clone() };
    let point_defaults = MarkProps { opacity: Some(1.0.into()), filled: Some(true), ..shared };
    let overlay = |kind, props| Part { name: Some(MarkPart::Overlay), ..Part::new(kind, props, encoding.clone()) };
    if base.kind == MarkKind::Area && configured.opacity.is_none() && configured.fill_opacity.is_none() {
        base.props.opacity = Some(0.7.into());
    }
    let line = line.map(|props| overlay(MarkKind::Line, props.or(&line_defaults)));
    let points = points.map(|props| overlay(MarkKind::Point, props.or(&point_defaults)));
    [Some(base), line, points].into_iter().flatten().collect()
}

/// Whether a line has a second end for each row, which makes it a rule.
fn is_ranged(part: &Part) -> bool {
    [Channel::X2, Channel::Y2, Channel::Longitude2, Channel::Latitude2].into_iter().any(|end| {
        let start = part.encoding.get(end.primary());
        part.encoding.get(end).is_some() && start.is_some_and(|def| !matches!(&def.bin, Some(Some(bin)) if bin.binned))
    })
}
