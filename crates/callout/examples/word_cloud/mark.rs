//! The word cloud of the Encodable paper, set with callout's placement engine.

use callout::{
    Result,
    mark::{Channel, Color, CustomItem, CustomMark, Declaration, MarkContext, Text},
};
use callout_place::{Obstacles, Role};
use kurbo::{Rect, Vec2};

const TEXT: Channel<String> = Channel::text("text");
const COLOR: Channel<Color> = Channel::color("color").default(r#"{"value": "black"}"#);
const FONT_SIZE: Channel<f64> = Channel::numeric("fontSize").default(r#"{"value": 14}"#).scale(r#"{"range": [9, 50]}"#);

/// Sets the largest word in the middle, and each smaller one in the nearest free place.
pub struct WordCloud;

impl CustomMark for WordCloud {
    fn name(&self) -> &str {
        "wordCloud"
    }

    fn channels(&self) -> Vec<Declaration> {
        vec![TEXT.declaration(), COLOR.declaration(), FONT_SIZE.declaration()]
    }

    fn draw(&self, context: &MarkContext) -> Result<Vec<CustomItem>> {
        let (texts, colors, sizes) = (context.values(&TEXT)?, context.values(&COLOR)?, context.values(&FONT_SIZE)?);
        let word = |row: usize| Some((row, texts[row].as_deref()?, sizes[row]?, colors[row]?));
        let mut words: Vec<_> = (0..context.row_count()).filter_map(word).collect();
        words.sort_by(|(_, _, a, _), (_, _, b, _)| b.total_cmp(a));

        let plot = Rect::new(0.0, 0.0, context.width(), context.height());
        // Distance is measured in shares of the plot, so the cloud takes the plot's proportions.
        let distance = |offset: Vec2| Vec2::new(offset.x / plot.width(), offset.y / plot.height()).length();
        let mut taken = Obstacles::new(plot);
        let mut items = Vec::new();
        for (row, word, size, color) in words {
            context.checkpoint()?;
            let text = Text::new(word, size, color).bold();
            let [x, y, width, height] = context.measure(&text);
            let room = Rect::new(x, y, x + width, y + height).inflate(3.0, 1.0);
            let Some(place) = taken.best_free(room.size(), plot, |center| distance(center - plot.center())) else {
                context.warn(format!("the word cloud has no room for \"{word}\""));
                continue;
            };
            taken.add(place, Role::Text);
            items.push(CustomItem::new(row).with_text(text.translate([place.x0 - room.x0, place.y0 - room.y0])));
        }
        Ok(items)
    }
}
