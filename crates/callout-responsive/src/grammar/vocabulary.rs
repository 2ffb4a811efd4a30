//! The attributes that each role has.

use super::{GuideRole, Part, Role};

const FONT: &str = "color opacity font fontSize fontWeight fontStyle lineHeight";
const LAYOUT: &str = "width height size step columns spacing resolve";
const DEFINITION: &str = "scale sort aggregate bin timeUnit stack type title";
const PAINT: &str = "color opacity fill fillOpacity stroke strokeOpacity strokeWidth strokeDash cornerRadius";
const MARK: &str = "size shape angle x y x2 y2 dx dy theta radius text detail order width height interpolate tension point \
    line filled cornerRadiusEnd innerRadius outerRadius padAngle clip align baseline font fontSize fontWeight fontStyle \
    limit orient strokeCap binSpacing placement legend axis";
const NOTE: &str = "text title format wrap width position x y dx dy external internal number serial align baseline angle \
    halo background priority each target connector enclosure indicator glyph highlight inset";
const GUIDE: &str = "color font fontSize fontWeight fontStyle orient position offset internal external format formatType \
    title label tickCount tickMinStep scale sort labelAlign labelBaseline labelColor labelExpr labelFont labelFontSize \
    labelFontStyle labelFontWeight labelLimit labelOffset labelOverlap labelPadding labelSeparation titleAlign titleAnchor \
    titleBaseline titleColor titleFont titleFontSize titleFontStyle titleFontWeight titleLimit titlePadding";
const AXIS: &str = "serial grid domain tick ticks labels labelAngle labelBound labelFlush domainColor domainDash \
    domainWidth gridColor gridDash gridOpacity gridWidth tickColor tickSize tickWidth titleAngle titleX titleY minExtent \
    maxExtent zindex";
const LEGEND: &str = "x y type direction columns columnPadding rowPadding padding fillColor strokeColor cornerRadius \
    gradientLength gradientThickness symbolLimit symbolOpacity symbolSize symbolStrokeWidth symbolType titleOrient";
const LABEL: &str = "text expr format formatType wrap limit angle align baseline padding offset dx dy overlap flush \
    separation internal external serial";

/// The attributes that `reposition` may change.
const POSITIONS: &str = "x y x2 y2 dx dy position orient offset padding anchor align baseline angle external internal \
    number serial fix frame direction columns titleOrient placement target";

pub(crate) fn has_word(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|known| known == word)
}

pub(super) fn is_position(name: &str) -> bool {
    has_word(POSITIONS, name)
}

pub(super) fn attributes(role: Role) -> impl Iterator<Item = &'static str> {
    let lists: &[&str] = match role {
        Role::View => &[LAYOUT, "padding background font title subtitle caption"],
        Role::Layout => &[LAYOUT],
        Role::Data => &["url rows"],
        Role::Transform => {
            &["filter calculate aggregate joinaggregate window bin timeUnit fold sample as groupby sort frame"]
        }
        Role::Trellis(_) => &[DEFINITION, "domain axis header columns spacing"],
        Role::Layer | Role::Mark => &[PAINT, MARK, DEFINITION],
        Role::MarkLabel | Role::Annotation => &[FONT, NOTE],
        Role::Tooltip => &["fix position x y dx dy"],
        Role::Guide(GuideRole::Legend, None) => &[GUIDE, LEGEND],
        Role::Guide(_, None) => &[GUIDE, AXIS],
        Role::Guide(_, Some(Part::Label)) => &[FONT, LABEL],
        Role::Guide(_, Some(Part::Title)) => {
            &[FONT, "text wrap limit angle align baseline anchor padding x y orient internal external"]
        }
        Role::Guide(_, Some(Part::Tick)) => &["color opacity width strokeWidth dash strokeDash size count"],
        Role::Guide(_, Some(Part::Grid | Part::Domain)) => &["color opacity width strokeWidth dash strokeDash"],
        Role::Guide(_, Some(Part::Symbol)) => &["color fill stroke opacity strokeWidth size shape"],
        Role::Title(_) => {
            &["color font fontSize fontWeight fontStyle lineHeight text wrap limit align anchor frame orient position \
                offset dx dy internal external"]
        }
        Role::Emphasis => &[
            PAINT,
            "x y dx dy width height padding shape size zoom target enclosure indicator glyph \
            highlight inset connector",
        ],
        Role::Text => &["color font fontSize fontWeight fontStyle format text"],
    };
    lists.iter().flat_map(|list| list.split_whitespace())
}

/// What an attribute's value must be, as far as can be told before the chart is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    /// A length, or something else: `true`, a date, a category.
    Measure,
    Color,
    Flag,
    Any,
}

pub(super) fn kind(name: &str) -> Kind {
    let ends_with = |ends: &str| ends.split_whitespace().any(|end| name.to_lowercase().ends_with(end));
    match name {
        "external" | "internal" | "number" | "serial" | "fix" => Kind::Flag,
        "x" | "y" | "x2" | "y2" | "wrap" | "tickCount" | "count" | "width" => Kind::Measure,
        "fill" | "stroke" => Kind::Color,
        _ if ends_with("color") => Kind::Color,
        _ if ends_with("width height size opacity padding offset limit radius angle dx dy columns spacing step") => {
            Kind::Number
        }
        _ => Kind::Any,
    }
}
