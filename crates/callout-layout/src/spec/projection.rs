//! A view's `projection`, and the same properties in `config`.

use callout_base::{JsonPath, Node, Object, Read, Result};
use callout_data::Value;
use callout_geo::{Coord, Kind, Rect, Settings};

use super::{cosmetic, property};

/// Properties of projections that Vega can be taught, and does not have.
const OF_OTHER_PROJECTIONS: [&str; 9] =
    ["coefficient", "distance", "fraction", "lobes", "parallel", "radius", "ratio", "spacing", "tilt"];

/// A projection with its place in the spec.
#[derive(Clone, Debug, Default)]
pub struct ProjectionSpec {
    pub path: JsonPath,
    pub props: ProjectionProps,
}

/// Two views share a projection only if these are equal.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ProjectionProps {
    pub kind: Option<Kind>,
    pub scale: Option<f64>,
    pub translate: Option<Coord>,
    pub center: Option<Coord>,
    pub rotate: Option<[f64; 3]>,
    pub parallels: Option<[f64; 2]>,
    pub clip_angle: Option<f64>,
    pub clip_extent: Option<Rect>,
    pub precision: Option<f64>,
    pub reflect_x: Option<bool>,
    pub reflect_y: Option<bool>,
    pub point_radius: Option<f64>,
    /// GeoJSON to fit in place of the data.
    pub fit: Option<Value>,
    /// The pixels to fit it in, from `extent` or `size`.
    pub room: Option<Rect>,
}

impl Read for ProjectionSpec {
    fn read(node: &Node) -> Result<Self> {
        node.object(|object| Ok(Self { path: node.path.clone(), props: ProjectionProps::read_from(object)? }))
    }
}

impl ProjectionProps {
    fn read_from(object: &Object) -> Result<Self> {
        for node in OF_OTHER_PROJECTIONS.into_iter().filter_map(|key| object.get(key)) {
            node.job.warn(node.error("no projection of Vega-Lite's has this property, so it is passed over"));
        }
        let pair = |key| Ok(cosmetic::<Pair>(object, key)?.map(|pair| pair.0));
        let corners = |key| Ok(cosmetic::<Corners>(object, key)?.map(|corners| corners.0));
        let size = pair("size")?.map(|size| Rect::new(Coord::zero(), size));
        Ok(Self {
            kind: property::<Name>(object, "type")?.map(|name| name.0),
            scale: cosmetic(object, "scale")?,
            translate: pair("translate")?,
            center: pair("center")?,
            rotate: cosmetic::<Angles>(object, "rotate")?.map(|angles| angles.0),
            parallels: pair("parallels")?.map(Into::into),
            clip_angle: cosmetic(object, "clipAngle")?,
            clip_extent: corners("clipExtent")?,
            precision: cosmetic(object, "precision")?,
            reflect_x: cosmetic(object, "reflectX")?,
            reflect_y: cosmetic(object, "reflectY")?,
            point_radius: cosmetic(object, "pointRadius")?,
            fit: cosmetic::<Value>(object, "fit")?.filter(|fit| !fit.is_null()),
            room: corners("extent")?.or(size),
        })
    }

    pub fn or(self, fallback: &Self) -> Self {
        Self {
            kind: self.kind.or(fallback.kind),
            scale: self.scale.or(fallback.scale),
            translate: self.translate.or(fallback.translate),
            center: self.center.or(fallback.center),
            rotate: self.rotate.or(fallback.rotate),
            parallels: self.parallels.or(fallback.parallels),
            clip_angle: self.clip_angle.or(fallback.clip_angle),
            clip_extent: self.clip_extent.or(fallback.clip_extent),
            precision: self.precision.or(fallback.precision),
            reflect_x: self.reflect_x.or(fallback.reflect_x),
            reflect_y: self.reflect_y.or(fallback.reflect_y),
            point_radius: self.point_radius.or(fallback.point_radius),
            fit: self.fit.or_else(|| fallback.fit.clone()),
            room: self.room.or(fallback.room),
        }
    }

    /// Whether the spec, and not the size of the plot, decides how large the map is and where.
    pub fn is_placed_by_hand(&self) -> bool {
        self.scale.is_some() || self.translate.is_some()
    }

    /// The settings of a `kind`, with these properties over them.
    pub fn settings(&self, kind: Kind) -> Settings {
        let mut settings = Settings::new(kind);
        settings.scale = self.scale.unwrap_or(settings.scale);
        settings.center = self.center.unwrap_or(settings.center);
        settings.rotate = self.rotate.unwrap_or(settings.rotate);
        settings.parallels = self.parallels.unwrap_or(settings.parallels);
        settings.clip_angle = self.clip_angle.or(settings.clip_angle);
        settings.clip_extent = self.clip_extent;
        settings.precision = self.precision.unwrap_or(settings.precision);
        settings.reflect_x = self.reflect_x == Some(true);
        settings.reflect_y = self.reflect_y == Some(true);
        settings
    }

    /// The properties that are set, and that a `kind` of projection does not have.
    pub fn unheeded(&self, kind: Kind) -> Vec<&'static str> {
        let is_whole = kind != Kind::AlbersUsa;
        let is_globe = is_whole && kind != Kind::Identity;
        let properties = [
            ("center", self.center.is_some(), is_globe),
            ("rotate", self.rotate.is_some(), is_globe),
            ("clipAngle", self.clip_angle.is_some(), is_globe),
            ("parallels", self.parallels.is_some(), kind.is_conic()),
            ("clipExtent", self.clip_extent.is_some(), is_whole),
            ("reflectX", self.reflect_x == Some(true), is_whole),
            ("reflectY", self.reflect_y == Some(true), is_whole),
        ];
        properties.into_iter().filter(|(_, is_set, is_heeded)| *is_set && !is_heeded).map(|(key, ..)| key).collect()
    }
}

struct Name(Kind);

impl Read for Name {
    fn read(node: &Node) -> Result<Self> {
        let written = node.str()?;
        let choices: Vec<_> = Kind::ALL.iter().map(|kind| (kind.name(), *kind)).collect();
        let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(written));
        found.map_or_else(|| node.choice("projection", &choices), |(_, kind)| Ok(*kind)).map(Self)
    }
}

struct Pair(Coord);

impl Read for Pair {
    fn read(node: &Node) -> Result<Self> {
        match node.list(f64::read)?[..] {
            [x, y, ..] => Ok(Self(Coord { x, y })),
            _ => Err(node.expected("two numbers")),
        }
    }
}

struct Angles([f64; 3]);

impl Read for Angles {
    fn read(node: &Node) -> Result<Self> {
        match node.list(f64::read)?[..] {
            [spin, pitch] => Ok(Self([spin, pitch, 0.0])),
            [spin, pitch, roll] => Ok(Self([spin, pitch, roll])),
            _ => Err(node.expected("two or three angles")),
        }
    }
}

struct Corners(Rect);

impl Read for Corners {
    fn read(node: &Node) -> Result<Self> {
        match &node.list(Pair::read)?[..] {
            [first, second] => Ok(Self(Rect::new(first.0, second.0))),
            _ => Err(node.expected("two corners")),
        }
    }
}
