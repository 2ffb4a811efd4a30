//! The projections by name, with the settings that each starts from.

use geo::Coord;

macro_rules! kinds {
    ($($variant:ident $name:literal $scale:expr,)*) => {
        /// A kind of projection.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Kind {
            /// Every kind.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name that Vega has for it.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            fn scale(self) -> f64 {
                match self { $(Self::$variant => $scale,)* }
            }
        }
    };
}

kinds! {
    Albers "albers" 1070.0,
    AlbersUsa "albersUsa" 1070.0,
    AzimuthalEqualArea "azimuthalEqualArea" 124.75,
    AzimuthalEquidistant "azimuthalEquidistant" 79.4188,
    ConicConformal "conicConformal" 109.5,
    ConicEqualArea "conicEqualArea" 155.424,
    ConicEquidistant "conicEquidistant" 131.154,
    EqualEarth "equalEarth" 177.158,
    Equirectangular "equirectangular" 152.63,
    Gnomonic "gnomonic" 144.049,
    Identity "identity" 1.0,
    Mercator "mercator" 961.0 / std::f64::consts::TAU,
    Mollweide "mollweide" 169.529,
    NaturalEarth1 "naturalEarth1" 175.295,
    Orthographic "orthographic" 249.5,
    Stereographic "stereographic" 250.0,
    TransverseMercator "transverseMercator" 159.155,
}

impl Kind {
    /// Whether it has standard parallels.
    pub fn is_conic(self) -> bool {
        matches!(self, Self::Albers | Self::ConicConformal | Self::ConicEqualArea | Self::ConicEquidistant)
    }

    /// What it takes coordinates for.
    pub fn surface(self) -> crate::Surface {
        if self == Self::Identity { crate::Surface::Plane } else { crate::Surface::Globe }
    }
}

/// All that decides a projection. Angles are in degrees, and lengths in pixels.
///
/// `albersUsa` heeds only the scale, the translation and the precision. `identity` heeds the scale, the translation,
/// the window and the reflections.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The kind.
    pub kind: Kind,
    /// The radius of the globe.
    pub scale: f64,
    /// Where `center` lands.
    pub translate: Coord,
    /// A longitude and a latitude of the turned globe.
    pub center: Coord,
    /// How the globe is turned: about its axis, then to tilt the axis, then about the line of sight.
    pub rotate: [f64; 3],
    /// Where a cone meets the globe.
    pub parallels: [f64; 2],
    /// The radius of the circle that is shown. Without one, the globe is cut along the antimeridian.
    pub clip_angle: Option<f64>,
    /// The window that is shown.
    pub clip_extent: Option<geo::Rect>,
    /// How far a drawn edge may stray from its great circle. With 0, edges are straight.
    pub precision: f64,
    /// Whether east is on the left.
    pub reflect_x: bool,
    /// Whether north is down; for `identity`, whether y points up.
    pub reflect_y: bool,
}

impl Settings {
    /// What x and y are multiplied by: the scale, with the sign of each reflection.
    pub(super) fn factor(&self) -> Coord {
        let signed = |is_reflected: bool| if is_reflected { -self.scale } else { self.scale };
        Coord { x: signed(self.reflect_x), y: signed(self.reflect_y) }
    }

    /// The settings that Vega starts from.
    pub fn new(kind: Kind) -> Self {
        let center = match kind {
            Kind::Albers => (-0.6, 38.7),
            Kind::ConicEqualArea => (0.0, 33.6442),
            Kind::ConicEquidistant => (0.0, 13.9389),
            _ => (0.0, 0.0),
        };
        let parallels = match kind {
            Kind::Albers => [29.5, 45.5],
            Kind::ConicConformal => [30.0, 30.0],
            _ => [0.0, 60.0],
        };
        let clip_angle = match kind {
            Kind::AzimuthalEqualArea | Kind::AzimuthalEquidistant => Some(179.999),
            Kind::Gnomonic => Some(60.0),
            Kind::Orthographic => Some(90.000_001),
            Kind::Stereographic => Some(142.0),
            _ => None,
        };
        Self {
            kind,
            scale: kind.scale(),
            translate: if kind == Kind::Identity { Coord::zero() } else { Coord { x: 480.0, y: 250.0 } },
            center: center.into(),
            rotate: [if kind == Kind::Albers { 96.0 } else { 0.0 }, 0.0, 0.0],
            parallels,
            clip_angle,
            clip_extent: None,
            precision: std::f64::consts::FRAC_1_SQRT_2,
            reflect_x: false,
            reflect_y: false,
        }
    }
}
