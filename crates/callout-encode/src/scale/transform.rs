//! The functions that make a continuous scale linear.

use libm::{exp, expm1, log, log1p, pow};

use super::{ScaleDef, ScaleKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Transform {
    Identity,
    /// `sign` is -1 for a domain below zero.
    Log {
        sign: f64,
    },
    Pow {
        exponent: f64,
    },
    Symlog {
        constant: f64,
    },
}

impl Transform {
    pub const SQRT: Self = Self::Pow { exponent: 0.5 };

    pub fn new(kind: ScaleKind, def: &ScaleDef, domain_start: f64) -> Self {
        match kind {
            ScaleKind::Log => Self::Log { sign: if domain_start < 0.0 { -1.0 } else { 1.0 } },
            ScaleKind::Pow => Self::Pow { exponent: def.exponent.unwrap_or(1.0) },
            ScaleKind::Sqrt => Self::SQRT,
            ScaleKind::Symlog => Self::Symlog { constant: def.constant.unwrap_or(1.0) },
            _ => Self::Identity,
        }
    }

    #[inline]
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Identity => x,
            Self::Log { sign } => sign * log(sign * x),
            Self::SQRT => x.abs().sqrt().copysign(x),
            Self::Pow { exponent } => pow(x.abs(), exponent).copysign(x),
            Self::Symlog { constant } => log1p((x / constant).abs()).copysign(x),
        }
    }

    pub fn undo(self, y: f64) -> f64 {
        match self {
            Self::Identity => y,
            Self::Log { sign } => sign * exp(sign * y),
            Self::Pow { exponent } => pow(y.abs(), 1.0 / exponent).copysign(y),
            Self::Symlog { constant } => (expm1(y.abs()) * constant).copysign(y),
        }
    }
}
