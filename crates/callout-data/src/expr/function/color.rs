//! Functions of colors. A color is an object with its channels, and turns into CSS where text is needed.

use callout_base::{Color, Result};

use super::{Builtin, Call};
use crate::{Value, value::OWN_TEXT};

type Channels = [f64; 3];

/// A color space: its channels' names, and the ways to and from sRGB between 0 and 255.
struct Space {
    names: [&'static str; 3],
    to_rgb: fn(Channels) -> Channels,
    from_rgb: fn(Channels) -> Channels,
}

const RGB: Space = Space { names: ["r", "g", "b"], to_rgb: |rgb| rgb, from_rgb: |rgb| rgb };
const HSL: Space = Space { names: ["h", "s", "l"], to_rgb: hsl_to_rgb, from_rgb: rgb_to_hsl };
const LAB: Space = Space { names: ["l", "a", "b"], to_rgb: lab_to_rgb, from_rgb: rgb_to_lab };
const HCL: Space = Space {
    names: ["h", "c", "l"],
    to_rgb: |[h, c, l]| lab_to_rgb([l, c * libm::cos(h.to_radians()), c * libm::sin(h.to_radians())]),
    from_rgb: |rgb| {
        let [l, a, b] = rgb_to_lab(rgb);
        [libm::atan2(b, a).to_degrees().rem_euclid(360.0), libm::hypot(a, b), l]
    },
};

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

/// The D50 white, and the matrices between linear sRGB and XYZ under it.
const WHITE: Channels = [0.96422, 1.0, 0.82521];
const TO_XYZ: [Channels; 3] =
    [[0.4360747, 0.3850649, 0.1430804], [0.2225045, 0.7168786, 0.0606169], [0.0139322, 0.0971045, 0.7141733]];
const FROM_XYZ: [Channels; 3] =
    [[3.1338561, -1.6168667, -0.4906146], [-0.9787684, 1.9161415, 0.0334540], [0.0719453, -0.2289914, 1.4052427]];
const KNEE: f64 = 6.0 / 29.0;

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

fn read(css: &Value) -> (Channels, f64) {
    Color::parse(&css.to_text())
        .map_or(([f64::NAN; 3], 1.0), |color| ([color.r, color.g, color.b].map(f64::from), f64::from(color.a) / 255.0))
}

fn luminance(css: &Value) -> f64 {
    dot([0.2126, 0.7152, 0.0722], read(css).0.map(to_linear))
}

fn dot(a: Channels, b: Channels) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn to_linear(channel: f64) -> f64 {
    let share = channel / 255.0;
    if share <= 0.04045 { share / 12.92 } else { libm::pow((share + 0.055) / 1.055, 2.4) }
}

fn from_linear(light: f64) -> f64 {
    255.0 * if light <= 0.0031308 { 12.92 * light } else { 1.055 * libm::pow(light, 1.0 / 2.4) - 0.055 }
}

fn rgb_to_lab(rgb: Channels) -> Channels {
    let bend = |t: f64| if t > KNEE * KNEE * KNEE { libm::cbrt(t) } else { t / (3.0 * KNEE * KNEE) + 4.0 / 29.0 };
    let [x, y, z] = [0, 1, 2].map(|axis| bend(dot(TO_XYZ[axis], rgb.map(to_linear)) / WHITE[axis]));
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

fn lab_to_rgb([l, a, b]: Channels) -> Channels {
    let unbend = |t: f64| if t > KNEE { t * t * t } else { 3.0 * KNEE * KNEE * (t - 4.0 / 29.0) };
    let y = (l + 16.0) / 116.0;
    let bent = [y + a / 500.0, y, y - b / 200.0];
    let xyz = [0, 1, 2].map(|axis| WHITE[axis] * unbend(bent[axis]));
    FROM_XYZ.map(|row| from_linear(dot(row, xyz)))
}

fn rgb_to_hsl(rgb: Channels) -> Channels {
    let [r, g, b] = rgb.map(|channel| channel / 255.0);
    let (most, least) = (r.max(g).max(b), r.min(g).min(b));
    let (chroma, lightness) = (most - least, (most + least) / 2.0);
    let sixths = match most {
        _ if chroma == 0.0 => return [f64::NAN, 0.0, lightness],
        _ if most == r => (g - b) / chroma,
        _ if most == g => (b - r) / chroma + 2.0,
        _ => (r - g) / chroma + 4.0,
    };
    [(60.0 * sixths).rem_euclid(360.0), chroma / (1.0 - (2.0 * lightness - 1.0).abs()), lightness]
}

fn hsl_to_rgb([hue, saturation, lightness]: Channels) -> Channels {
    if hue.is_nan() {
        return [255.0 * lightness; 3];
    }
    let reach = saturation * lightness.min(1.0 - lightness);
    [0.0, 8.0, 4.0].map(|start| {
        let twelfths = (start + hue / 30.0).rem_euclid(12.0);
        255.0 * (lightness - reach * (twelfths - 3.0).min(9.0 - twelfths).clamp(-1.0, 1.0))
    })
}
