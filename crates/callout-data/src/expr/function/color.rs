//! Functions of colors. A color is an object with its channels, and turns into CSS where text is needed.

use callout_base::{Color, Result};

use super::{Builtin, Call};
use crate::{
    Value,
    color_space::{self, Triple, hcl_to_rgb, hsl_to_rgb, lab_to_rgb, rgb_to_hcl, rgb_to_hsl, rgb_to_lab},
    value::OWN_TEXT,
};

/// A color space: its channels' names, and the ways to and from sRGB between 0 and 255.
struct Space {
    names: [&'static str; 3],
    to_rgb: fn(Triple) -> Triple,
    from_rgb: fn(Triple) -> Triple,
}

const RGB: Space = Space { names: ["r", "g", "b"], to_rgb: |rgb| rgb, from_rgb: |rgb| rgb };
const HSL: Space = Space { names: ["h", "s", "l"], to_rgb: hsl_to_rgb, from_rgb: rgb_to_hsl };
const LAB: Space = Space { names: ["l", "a", "b"], to_rgb: lab_to_rgb, from_rgb: rgb_to_lab };
const HCL: Space = Space { names: ["h", "c", "l"], to_rgb: hcl_to_rgb, from_rgb: rgb_to_hcl };

pub(super) const ALL: &[(&str, Builtin)] = &[
    ("rgb", |call| color(call, &RGB)),
    ("hsl", |call| color(call, &HSL)),
    ("lab", |call| color(call, &LAB)),
    ("hcl", |call| color(call, &HCL)),
    ("luminance", |call| Ok(luminance(call.value(0)).into())),
    ("contrast", |call| {
        let (a, b) = (luminance(call.value(0)) + 0.05, luminance(call.value(1)) + 0.05);
        Ok((a / b).max(b / a).into())
    }),
];

fn color(call: &Call, space: &Space) -> Result<Value> {
    let (channels, opacity) = if call.arguments.len() == 1 {
        let (rgb, opacity) = read(call.value(0));
        ((space.from_rgb)(rgb), opacity)
    } else {
        ([0, 1, 2].map(|index| call.number(index)), call.number_or(3, 1.0))
    };
    let [r, g, b] = (space.to_rgb)(channels).map(|channel| channel.round() as u8);
    let css = match opacity < 1.0 {
        true => format!("rgba({r}, {g}, {b}, {})", opacity.max(0.0)),
        false => format!("rgb({r}, {g}, {b})"),
    };
    let members = space.names.into_iter().zip(channels.map(Value::from));
    Ok(Value::object(members.chain([("opacity", opacity.into()), (OWN_TEXT, css.into())])))
}

fn read(css: &Value) -> (Triple, f64) {
    Color::parse(&css.to_text())
        .map_or(([f64::NAN; 3], 1.0), |color| ([color.r, color.g, color.b].map(f64::from), f64::from(color.a) / 255.0))
}

fn luminance(css: &Value) -> f64 {
    color_space::luminance(read(css).0)
}
