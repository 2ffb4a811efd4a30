//! A point within a text, and the colors that the picture has there.

use callout_base::Color;
use kurbo::{Point, Vec2};

use super::{geometry::TurnedBox, leaf::Owner, text::SeenText};
use crate::shapes::look::{contrast, over};

/// The most probes along one line. There are two rows of them.
const MOST_COLUMNS: f64 = 24.0;
/// Stands in for an unknown ground, because both dark and light lines show on it.
const MID_GREY: Color = Color::hex(0x777777);

/// Each of its colors is opaque, and is `None` where a gradient or an image makes it unknown.
#[derive(Clone, Copy)]
pub struct Probe {
    pub point: Point,
    /// The color between the letters.
    ground: Option<Color>,
    /// The color of the letters, once they are painted.
    letters: Option<Color>,
    /// The line or point that shows most in this stretch of the text.
    strike: Option<Strike>,
    /// Whether something solid was painted over the letters.
    pub is_covered: bool,
}

/// Something thin that passes through a text.
#[derive(Clone, Copy)]
pub struct Strike {
    pub owner: Owner,
    pub is_point: bool,
    pub color: Color,
}

impl Probe {
    /// The probes of one line: about two for each letter.
    pub fn spread(line: TurnedBox, size: f64, paper: Color) -> impl Iterator<Item = Self> {
        let columns = (4.0 * line.half.x / size).ceil().clamp(1.0, MOST_COLUMNS);
        (0..columns as usize).flat_map(move |column| {
            let along = line.half.x * ((2 * column + 1) as f64 / columns - 1.0);
            [-0.5, 0.5].map(|row| Self {
                point: line.point_at(Vec2::new(along, row * line.half.y)),
                ground: Some(paper),
                letters: None,
                strike: None,
                is_covered: false,
            })
        })
    }

    /// Paints over all that is there, as a plate does over a rule.
    pub fn fill(&mut self, color: Option<Color>) {
        let painted = |under: Option<Color>| match color? {
            color if color.a == u8::MAX => Some(color),
            color => Some(over(color, under?)),
        };
        self.is_covered |= self.letters.is_some() && color.is_some_and(|color| color.a > u8::MAX / 2);
        self.ground = painted(self.ground);
        self.letters = self.letters.and_then(|letters| painted(Some(letters)));
        self.strike = self.strike.and_then(|strike| Some(Strike { color: painted(Some(strike.color))?, ..strike }));
    }

    /// Draws something thin here. Its color may be translucent.
    pub fn strike(&mut self, strike: Strike) {
        let ground = self.ground.unwrap_or(MID_GREY);
        let color = over(strike.color, ground);
        let shows_more =
            |known: Strike| known.color != color && contrast(color, ground) > contrast(known.color, ground);
        if self.strike.is_none_or(shows_more) {
            self.strike = Some(Strike { color, ..strike });
        }
    }

    /// Paints the text itself: its halo, then its letters.
    pub fn write(&mut self, text: &SeenText) {
        if text.halo.is_some() {
            self.fill(text.halo);
        }
        self.letters = text.color.zip(self.ground).map(|(color, ground)| over(color, ground));
    }

    /// The contrast of the letters with their ground.
    pub fn contrast(&self) -> Option<f64> {
        Some(contrast(self.letters?, self.ground?))
    }

    /// What passes through here, if it has at least this contrast with the ground.
    pub fn strike_above(&self, least_contrast: f64) -> Option<Strike> {
        self.strike.filter(|strike| contrast(strike.color, self.ground.unwrap_or(MID_GREY)) >= least_contrast)
    }
}
