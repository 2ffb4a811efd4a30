//! `albersUsa`: the lower 48 states, with Alaska and Hawaii in windows of their own.

use geo::{Coord, Rect};

use super::{Kind, Settings, sheet::Sheet};
use crate::sphere::{Cap, Place};

/// One of the three maps. Lengths are shares of the whole projection's scale.
struct Inset {
    rotate: f64,
    center: (f64, f64),
    parallels: [f64; 2],
    scale: f64,
    translate: (f64, f64),
    window: [(f64, f64); 2],
    /// Nothing that is further from the center, in radians, lands in the window.
    reach: f64,
}

const INSETS: [Inset; 3] = [
    Inset {
        rotate: 96.0,
        center: (-0.6, 38.7),
        parallels: [29.5, 45.5],
        scale: 1.0,
        translate: (0.0, 0.0),
        window: [(-0.455, -0.238), (0.455, 0.238)],
        reach: 0.6,
    },
    Inset {
        rotate: 154.0,
        center: (-2.0, 58.5),
        parallels: [55.0, 65.0],
        scale: 0.35,
        translate: (-0.307, 0.201),
        window: [(-0.425, 0.120), (-0.214, 0.234)],
        reach: 0.45,
    },
    Inset {
        rotate: 157.0,
        center: (-3.0, 19.9),
        parallels: [8.0, 18.0],
        scale: 1.0,
        translate: (-0.205, 0.212),
        window: [(-0.214, 0.166), (-0.115, 0.234)],
        reach: 0.12,
    },
];

pub fn sheets(whole: &Settings) -> Vec<Sheet> {
    let pixel = |share: (f64, f64)| whole.translate + Coord::from(share) * whole.scale;
    let sheet = |inset: &Inset| {
        let mut sheet = Sheet::new(&Settings {
            scale: inset.scale * whole.scale,
            translate: pixel(inset.translate),
            center: inset.center.into(),
            rotate: [inset.rotate, 0.0, 0.0],
            parallels: inset.parallels,
            clip_extent: Some(Rect::new(pixel(inset.window[0]), pixel(inset.window[1]))),
            precision: whole.precision,
            ..Settings::new(Kind::ConicEqualArea)
        });
        let center = Coord { x: inset.center.0 - inset.rotate, y: inset.center.1 };
        sheet.reach = Some(Cap { center: Place::from_degrees(center).vector(), radius: inset.reach });
        sheet
    };
    INSETS.iter().map(sheet).collect()
}
