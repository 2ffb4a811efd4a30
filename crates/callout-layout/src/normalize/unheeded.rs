//! Warns of properties that change Vega's picture and not callout's. Most of them only spoil Vega's.

use callout_base::{Diagnostic, Job};
use callout_scene::{Baseline, BlendMode};

use super::Unit;
use crate::{MarkKind, spec::fixed};

pub fn warn(unit: &Unit, job: &Job) {
    let props = &unit.props;
    let say = |message: &str| job.warn(Diagnostic::spec(message).at(&unit.path.key("mark")));
    let is_of_text = |baseline| !matches!(baseline, Baseline::Top | Baseline::Middle | Baseline::Bottom);
    match unit.kind {
        MarkKind::Bar | MarkKind::Rect | MarkKind::Tick if fixed(&props.baseline).is_some_and(is_of_text) => {
            say(&format!("the baseline of a {} is top, middle or bottom, so this one is passed over", unit.name()));
        }
        MarkKind::Rule if props.width.is_some() || props.height.is_some() => {
            say("a rule has no width or height, so that is passed over");
        }
        MarkKind::Image if props.blend.is_some_and(|mode| mode != BlendMode::Normal) => {
            say("images are not blended, so \"blend\" is passed over");
        }
        _ => {}
    }
    for def in unit.defs().filter(|def| def.channel.is_color()) {
        if def.field_type.is_continuous() && def.scale().is_some_and(|scale| scale.padding.is_some()) {
            let message = format!("a {} scale has no padding, so that is passed over", def.channel.name());
            job.warn(Diagnostic::spec(message).at(&def.spec.path.key("scale")));
        }
    }
}
