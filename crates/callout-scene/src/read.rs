//! How a spec writes the scene's own types.

use std::sync::Arc;

use callout_base::{Color, Diagnostic, Node, Read, Result, keywords};

use crate::{Align, Baseline, BlendMode, Gradient, GradientShape, LineCap, LineJoin, Paint, Point, SymbolShape};

keywords!(impl Align, "alignment" { Left = "left", Center = "center", Right = "right" });
keywords!(impl LineCap, "line cap" { Butt = "butt", Round = "round", Square = "square" });
keywords!(impl LineJoin, "line join" { Miter = "miter", Round = "round", Bevel = "bevel" });
keywords!(impl Baseline, "baseline" {
    Alphabetic = "alphabetic", Top = "top", Middle = "middle", Bottom = "bottom", LineTop = "line-top",
    LineBottom = "line-bottom",
});
keywords!(impl BlendMode, "blend mode" {
    Normal = "normal", Multiply = "multiply", Screen = "screen", Overlay = "overlay", Darken = "darken",
    Lighten = "lighten", ColorDodge = "color-dodge", ColorBurn = "color-burn", HardLight = "hard-light",
    SoftLight = "soft-light", Difference = "difference", Exclusion = "exclusion", Hue = "hue",
    Saturation = "saturation", Color = "color", Luminosity = "luminosity",
});

impl Read for Paint {
    fn read(node: &Node) -> Result<Self> {
        if !node.value.is_object() {
            return Color::read(node).map(Self::Color);
        }
        node.object(|object| {
            object.accept(&["id"]);
            let number = |key, default| Ok::<_, Diagnostic>(object.optional(key, f64::read)?.unwrap_or(default));
            let radial =
                object.required("gradient", |n| n.choice("gradient", &[("linear", false), ("radial", true)]))?;
            let shape = match radial {
                true => GradientShape::Radial {
                    from: Point::new(number("x1", 0.5)?, number("y1", 0.5)?),
                    from_radius: number("r1", 0.0)?,
                    to: Point::new(number("x2", 0.5)?, number("y2", 0.5)?),
                    to_radius: number("r2", 0.5)?,
                },
                false => GradientShape::Linear {
                    from: Point::new(number("x1", 0.0)?, number("y1", 0.0)?),
                    to: Point::new(number("x2", 1.0)?, number("y2", 0.0)?),
                },
            };
            let stop = |node: &Node| {
                node.object(|stop| Ok((stop.required("offset", f64::read)?, stop.required("color", Color::read)?)))
            };
            let stops = object.required("stops", |stops| stops.list(stop))?;
            Ok(Self::Gradient(Arc::new(Gradient { shape, stops })))
        })
    }
}

impl Read for SymbolShape {
    fn read(node: &Node) -> Result<Self> {
        Self::parse(node.str()?).map_err(|error| error.at(&node.path))
    }
}
