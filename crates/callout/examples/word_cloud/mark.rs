//! The word cloud of the Encodable paper, set with callout's placement engine.

use callout::mark::{
    Channel, Color, CustomItem, CustomMark, Declaration, Diagnostic, MarkContext, Result,
    scene::{Font, Text, Vec2},
};
use callout_place::{Obstacles, Role};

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
        let word = |row: usize| {
            let font = Font { weight: 700, ..context.font(sizes[row]?) };
            Some((row, Text::new(vec![texts[row].clone()?], font, colors[row]?)))
        };
        let mut words: Vec<_> = (0..texts.len()).filter_map(word).collect();
        words.sort_by(|(_, a), (_, b)| b.font.size.total_cmp(&a.font.size));

        let (plot, job) = (context.size().to_rect(), context.fonts().job());
        // Distance is measured in shares of the plot, so the cloud takes the plot's proportions.
        let distance = |offset: Vec2| Vec2::new(offset.x / plot.width(), offset.y / plot.height()).length();
        let mut taken = Obstacles::new(plot);
        let mut items = Vec::new();
        for (row, mut word) in words {
            job.checkpoint()?;
            let room = word.bounds(context.fonts()).inflate(3.0, 1.0);
            let Some(place) = taken.best_free(room.size(), plot, |center| distance(center - plot.center())) else {
                job.warn(Diagnostic::spec(format!("the word cloud has no room for \"{}\"", word.lines[0])));
                continue;
            };
            taken.add(place, Role::Text);
            word.position += place.origin() - room.origin();
            items.push(CustomItem::new(row, vec![word.into()]));
        }
        Ok(items)
    }
}
