//! Conversions between sRGB, with channels from 0 to 255, and the spaces in which colors are blended.
//!
//! A coordinate that a color does not define, such as the hue of a gray, is NaN.

#![allow(missing_docs, reason = "each name says from which space to which")]

use std::sync::LazyLock;

use libm::{atan2, cbrt, cos, pow, sin};

/// A color's three coordinates.
pub type Triple = [f64; 3];

/// The D50 white point.
const WHITE: Triple = [0.96422, 1.0, 0.82521];
const RGB_TO_XYZ: [Triple; 3] =
    [[0.4360747, 0.3850649, 0.1430804], [0.2225045, 0.7168786, 0.0606169], [0.0139322, 0.0971045, 0.7141733]];
const XYZ_TO_RGB: [Triple; 3] =
    [[3.1338561, -1.6168667, -0.4906146], [-0.9787684, 1.9161415, 0.0334540], [0.0719453, -0.2289914, 1.4052427]];
/// Where CIELAB's cube root gives way to a straight line.
const KNEE: f64 = 6.0 / 29.0;
const KNEE_SLOPE: f64 = 3.0 * KNEE * KNEE;
/// The weights of the cosine and sine of the hue in each channel, from Green (2011).
const HELIX: [[f64; 2]; 3] = [[-0.14861, 1.78277], [-0.29227, -0.90649], [1.97294, 0.0]];

fn times(matrix: &[Triple; 3], vector: Triple) -> Triple {
    matrix.map(|row| row[0] * vector[0] + row[1] * vector[1] + row[2] * vector[2])
}

fn or_zero(coordinate: f64) -> f64 {
    if coordinate.is_nan() { 0.0 } else { coordinate }
}

fn linear(rgb: Triple) -> Triple {
    rgb.map(linear_channel)
}

fn linear_channel(channel: f64) -> f64 {
    let share = channel / 255.0;
    if share <= 0.04045 { share / 12.92 } else { pow((share + 0.055) / 1.055, 2.4) }
}

/// WCAG's relative luminance, from 0 to 1.
pub fn luminance(rgb: Triple) -> f64 {
    luminance_of_linear(linear(rgb))
}

/// The same for whole channels, from a table.
pub fn luminance_of_bytes(rgb: [u8; 3]) -> f64 {
    static LINEAR: LazyLock<[f64; 256]> = LazyLock::new(|| std::array::from_fn(|byte| linear_channel(byte as f64)));
    luminance_of_linear(rgb.map(|byte| LINEAR[usize::from(byte)]))
}

fn luminance_of_linear([r, g, b]: Triple) -> f64 {
    0.2126 * r + 0.7152 * g + 0.0722 * b
}

pub fn rgb_to_lab(rgb: Triple) -> Triple {
    let xyz = times(&RGB_TO_XYZ, linear(rgb));
    let [x, y, z] = [0, 1, 2]
        .map(|i| xyz[i] / WHITE[i])
        .map(|t| if t > KNEE * KNEE * KNEE { cbrt(t) } else { t / KNEE_SLOPE + 4.0 / 29.0 });
    let lightness = 116.0 * y - 16.0;
    let is_gray = rgb[0] == rgb[1] && rgb[1] == rgb[2];
    if is_gray { [lightness, 0.0, 0.0] } else { [lightness, 500.0 * (x - y), 200.0 * (y - z)] }
}

pub fn lab_to_rgb([lightness, a, b]: Triple) -> Triple {
    let y = (lightness + 16.0) / 116.0;
    let roots = [y + or_zero(a) / 500.0, y, y - or_zero(b) / 200.0];
    let cubes = roots.map(|t| if t > KNEE { t * t * t } else { KNEE_SLOPE * (t - 4.0 / 29.0) });
    times(&XYZ_TO_RGB, [0, 1, 2].map(|i| cubes[i] * WHITE[i]))
        .map(|c| 255.0 * if c <= 0.0031308 { 12.92 * c } else { 1.055 * pow(c, 1.0 / 2.4) - 0.055 })
}

pub fn rgb_to_hcl(rgb: Triple) -> Triple {
    match rgb_to_lab(rgb) {
        [lightness, 0.0, 0.0] => {
            [f64::NAN, if 0.0 < lightness && lightness < 100.0 { 0.0 } else { f64::NAN }, lightness]
        }
        [lightness, a, b] => [atan2(b, a).to_degrees().rem_euclid(360.0), (a * a + b * b).sqrt(), lightness],
    }
}

pub fn hcl_to_rgb([hue, chroma, lightness]: Triple) -> Triple {
    lab_to_rgb([lightness, cos(hue.to_radians()) * chroma, sin(hue.to_radians()) * chroma])
}

pub fn rgb_to_hsl(rgb: Triple) -> Triple {
    let [r, g, b] = rgb.map(|c| c / 255.0);
    let (min, max) = (r.min(g).min(b), r.max(g).max(b));
    let (chroma, lightness) = (max - min, (max + min) / 2.0);
    if chroma == 0.0 {
        return [f64::NAN, if 0.0 < lightness && lightness < 1.0 { 0.0 } else { f64::NAN }, lightness];
    }
    let sextant = match max {
        max if max == r => (g - b) / chroma,
        max if max == g => (b - r) / chroma + 2.0,
        _ => (r - g) / chroma + 4.0,
    };
    [sextant.rem_euclid(6.0) * 60.0, chroma / (1.0 - (max + min - 1.0).abs()), lightness]
}

pub fn hsl_to_rgb([hue, saturation, lightness]: Triple) -> Triple {
    let reach = if hue.is_nan() { 0.0 } else { or_zero(saturation) * lightness.min(1.0 - lightness) };
    [0.0, 8.0, 4.0].map(|phase| {
        let k = (phase + or_zero(hue) / 30.0).rem_euclid(12.0);
        255.0 * (lightness - reach * (k - 3.0).min(9.0 - k).clamp(-1.0, 1.0))
    })
}

pub fn rgb_to_cubehelix(rgb: Triple) -> Triple {
    let [r, g, b] = rgb.map(|c| c / 255.0);
    let [[red_cos, red_sin], [green_cos, green_sin], [blue_cos, _]] = HELIX;
    // The one weighting of the channels in which the hue's terms cancel.
    let weights = [blue_cos * green_sin, -blue_cos * red_sin, red_sin * green_cos - green_sin * red_cos];
    let lightness = (weights[2] * b + weights[0] * r + weights[1] * g) / (weights[2] + weights[0] + weights[1]);
    let x = b - lightness;
    let y = (blue_cos * (g - lightness) - green_cos * x) / green_sin;
    let saturation = (x * x + y * y).sqrt() / (blue_cos * lightness * (1.0 - lightness));
    let hue = if saturation > 0.0 { (atan2(y, x).to_degrees() - 120.0).rem_euclid(360.0) } else { f64::NAN };
    [hue, saturation, lightness]
}

pub fn cubehelix_to_rgb([hue, saturation, lightness]: Triple) -> Triple {
    let angle = or_zero((hue + 120.0).to_radians());
    let amplitude = or_zero(saturation) * lightness * (1.0 - lightness);
    HELIX.map(|[along, across]| 255.0 * (lightness + amplitude * (along * cos(angle) + across * sin(angle))))
}
