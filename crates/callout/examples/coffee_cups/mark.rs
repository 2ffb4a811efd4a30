//! The coffee cups of the Encodable paper.

use callout::{
    Result,
    mark::{Channel, Color, CustomItem, CustomMark, Declaration, MarkContext, Shape, Text},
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
    fn drink(&self, level: f64) -> Shape {
        let [narrow, wide] = self.half_widths;
        let (half, top) = (narrow + (wide - narrow) * level, BOTTOM + (BRIM - BOTTOM) * level);
        Shape::polygon([[-narrow, BOTTOM], [narrow, BOTTOM], [half, top], [-half, top]])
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
        let zoom = context.bandwidth(&X).unwrap_or(UNIT).min(context.height() * 0.7) / UNIT;
        let mut items = Vec::new();
        for row in 0..context.row_count() {
            let (Some(level), Some(color)) = (levels[row], colors[row]) else { continue };
            let foot = [xs[row].unwrap_or(context.width() / 2.0), context.height() - 1.0];
            let placed = |shape: Shape| shape.scale([zoom; 2]).translate(foot);
            let (cup, label_height) = if to_go[row] == Some(true) { (PAPER_CUP, 84.0) } else { (MUG, 72.0) };
            let mut item = CustomItem::new(row);
            for outline in cup.outlines {
                item = item.with_shape(placed(Shape::path(outline)?).fill(Color::WHITE).stroke(INK, 1.5));
            }
            item = item.with_shape(placed(cup.drink(level.clamp(0.0, 1.0))).fill(color));
            if let Some(label) = &labels[row] {
                let above = [foot[0], foot[1] - label_height * zoom];
                item = item.with_text(Text::new(label, 12.0, INK).centered().translate(above));
            }
            items.push(item);
        }
        Ok(items)
    }
}
