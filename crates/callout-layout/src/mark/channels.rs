//! Vega-Lite's channels, as callout-encode declares them.

use callout_encode::{Channel, Declaration};

const fn amount(name: &'static str) -> Declaration {
    Channel::numeric(name).declaration()
}

const fn text(name: &'static str) -> Declaration {
    Channel::text(name).declaration()
}

const fn texts(name: &'static str) -> Declaration {
    Channel::text(name).multiple().declaration()
}

pub const X2: Declaration = Channel::x("x2").declaration();
pub const Y2: Declaration = Channel::y("y2").declaration();
pub const LONGITUDE2: Declaration = amount("longitude2");
pub const LATITUDE2: Declaration = amount("latitude2");
pub const THETA: Declaration = amount("theta");
pub const THETA2: Declaration = amount("theta2");
pub const RADIUS: Declaration = amount("radius");
pub const RADIUS2: Declaration = amount("radius2");
pub const SIZE: Declaration = amount("size");
pub const ANGLE: Declaration = amount("angle");
pub const SHAPE: Declaration = Channel::<String>::category("shape").declaration();
pub const STROKE_DASH: Declaration = Channel::<Vec<f64>>::category("strokeDash").declaration();
pub const TEXT: Declaration = text("text");
pub const URL: Declaration = text("url");

/// The channels that place every built-in mark but a geoshape.
pub const POSITIONS: &[Declaration] = &[
    Channel::x("x").declaration(),
    Channel::y("y").declaration(),
    Channel::x("xOffset").declaration(),
    Channel::y("yOffset").declaration(),
    amount("longitude"),
    amount("latitude"),
];

/// The channels of every built-in mark.
pub const COMMON: &[Declaration] = &[
    Channel::color("color").declaration(),
    Channel::color("fill").declaration(),
    Channel::color("stroke").declaration(),
    amount("opacity"),
    amount("fillOpacity"),
    amount("strokeOpacity"),
    amount("strokeWidth"),
    texts("detail"),
    texts("order"),
    texts("tooltip"),
    text("key"),
    text("href"),
    text("description"),
    text("time"),
];
