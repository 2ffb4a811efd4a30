//! The coffee cups of the Encodable paper.

use callout::mark::{
    Channel, Color, CustomItem, CustomMark, Declaration, MarkContext, Result,
    scene::{Affine, Align, BezPath, LineJoin, Node, Point, Shape, Stroke, Style, Text, parse_path},
};

const X: Channel<f64> = Channel::x("x");
const LABEL: Channel<String> = Channel::text("label");
const LEVEL: Channel<f64> = Channel::numeric("drinkLevel").default(r#"{"value": 1}"#);
const COLOR: Channel<Color> =
    Channel::color("drinkColor").default(r##"{"value": "#6f4e37"}"##).scale(r##"{"range": ["#ecd9bd", "#43230f"]}"##);
const TO_GO: Channel<bool> =
    Channel::category("useToGoCup").default(r#"{"value": false}"#).scale(r#"{"domain": [false, true]}"#);

const INK: Color = Color::hex(0x3b3531);
/// A cup is drawn in a box this wide, and then scaled to its band. Its foot is at the origin.
const UNIT: f64 = 70.0;

/// The outlines of one kind of cup, with the half widths of its inside at the bottom and at the brim.
struct Cup {
    outlines: [&'static str; 2],
    half_widths: [f64; 2],
}

const MUG: Cup = Cup {
    outlines: [
        "M22-52h3q11 0 11 11v12q0 11-11 11h-3v-6h2q6 0 6-6v-10q0-6-6-6h-2z",
        "M-22-66h44v60q0 6-6 6h-32q-6 0-6-6z",
    ],
    half_widths: [18.0, 18.0],
};
const PAPER_CUP: Cup =
    Cup { outlines: ["M-26-66v-5h4l3-7h38l3 7h4v5z", "M-23-66h46l-7 66h-32z"], half_widths: [12.4, 18.4] };
/// The heights of the inside's bottom and brim, which both cups share so that levels compare.
const BOTTOM: f64 = -4.0;
const BRIM: f64 = -61.0;

impl Cup {
    fn drink(&self, level: f64) -> BezPath {
        let [narrow, wide] = self.half_widths;
        let (half, top) = (narrow + (wide - narrow) * level, BOTTOM + (BRIM - BOTTOM) * level);
        let mut path = BezPath::new();
        path.move_to((-narrow, BOTTOM));
        [(narrow, BOTTOM), (half, top), (-half, top)].into_iter().for_each(|corner| path.line_to(corner));
        path.close_path();
        path
    }

    fn nodes(&self, place: Affine, level: f64, color: Color) -> Result<Vec<Node>> {
        let pen = Stroke { join: LineJoin::Round, ..Stroke::new(INK, 1.5) };
        let china = Style { stroke: Some(pen), ..Style::filled(Color::WHITE) };
        let outline = |d: &&str| Ok(Shape { path: place * parse_path(d)?, style: china.clone() }.into());
        let drink = Shape { path: place * self.drink(level.clamp(0.0, 1.0)), style: Style::filled(color) };
        self.outlines.iter().map(outline).chain([Ok(drink.into())]).collect()
    }
}

/// Stands a cup for each row on the bottom of the plot.
pub struct CoffeeCup;

impl CustomMark for CoffeeCup {
    fn name(&self) -> &str {
        "coffeeCup"
    }

    fn channels(&self) -> Vec<Declaration> {
        vec![X.declaration(), LABEL.declaration(), LEVEL.declaration(), COLOR.declaration(), TO_GO.declaration()]
    }

    fn fills_bands(&self) -> bool {
        true
    }

    fn draw(&self, context: &MarkContext) -> Result<Vec<CustomItem>> {
        let (xs, labels, to_go) = (context.values(&X)?, context.values(&LABEL)?, context.values(&TO_GO)?);
        let (levels, colors) = (context.values(&LEVEL)?, context.values(&COLOR)?);
        let band = context.scale(&X).map(|scale| scale.bandwidth()).filter(|band| *band > 0.0);
        let zoom = band.unwrap_or(UNIT).min(context.size().height * 0.7) / UNIT;
        let mut items = Vec::new();
        for row in 0..xs.len() {
            let (Some(level), Some(color)) = (levels[row], colors[row]) else { continue };
            let foot = (xs[row].unwrap_or(context.size().width / 2.0), context.size().height - 1.0);
            let place = Affine::translate(foot) * Affine::scale(zoom);
            let is_to_go = to_go[row] == Some(true);
            let mut nodes = if is_to_go { PAPER_CUP } else { MUG }.nodes(place, level, color)?;
            if let Some(label) = labels[row].clone() {
                let position = place * Point::new(0.0, if is_to_go { -84.0 } else { -72.0 });
                nodes.push(
                    Text { position, align: Align::Center, ..Text::new(vec![label], context.font(12.0), INK) }.into(),
                );
            }
            items.push(CustomItem::new(row, nodes));
        }
        Ok(items)
    }
}
