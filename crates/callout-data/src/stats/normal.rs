//! The standard normal distribution.

use std::f64::consts::{SQRT_2, TAU};

pub(crate) fn density(z: f64) -> f64 {
    libm::exp(-0.5 * z * z) / TAU.sqrt()
}

pub(crate) fn cumulative(z: f64) -> f64 {
    0.5 * libm::erfc(-z / SQRT_2)
}

/// The `z` below which the share `p` lies.
pub(crate) fn quantile(p: f64) -> f64 {
    match p {
        0.0 => f64::NEG_INFINITY,
        0.5 => 0.0,
        0.0..0.5 => {
            // Abramowitz and Stegun's 26.2.22 is right to three places, and each step of Halley's method triples that.
            let t = (-2.0 * libm::log(p)).sqrt();
            let guess = (2.30753 + 0.27061 * t) / (1.0 + t * (0.99229 + 0.04481 * t)) - t;
            (0..3).fold(guess, |z, _| {
                let error = (cumulative(z) - p) / density(z);
                z - error / (1.0 + 0.5 * z * error)
            })
        }
        0.5..=1.0 => -quantile(1.0 - p),
        _ => f64::NAN,
    }
}
