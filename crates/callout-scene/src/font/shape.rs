//! From characters to positioned glyphs.

use std::ops::Range;

use harfrust::{Buffer, Direction, ShapeOptions, ShaperFont};
use kurbo::Vec2;
use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

use super::{Face, Fonts};
use crate::Font;

/// One line of text, ready to draw.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ShapedLine {
    /// The line as it shows: trimmed, with one space for each stretch of spaces and controls, as in SVG.
    pub text: String,
    /// From left to right.
    pub runs: Vec<GlyphRun>,
    pub width: f64,
}

/// Glyphs of one face, from left to right.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GlyphRun {
    pub face: Face,
    pub glyphs: Vec<Glyph>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Glyph {
    pub id: u16,
    /// Pixels from the start of the line's baseline.
    pub offset: Vec2,
    /// The bytes of [`ShapedLine::text`] that this glyph, perhaps with others, stands for.
    pub cluster: Range<usize>,
}

impl Fonts {
    /// The width of one line as a browser measures it, without the white space at its ends, as in Vega.
    pub fn width(&self, text: &str, font: &Font) -> f64 {
        self.advance(text.trim(), font)
    }

    /// The width with all spaces. Browsers measure word by word, so nothing kerns with a space.
    pub(super) fn advance(&self, text: &str, font: &Font) -> f64 {
        let plain_advance = |face: &Face| {
            let plain = face.plain()?;
            let (mut units, mut previous) = (0, None);
            for character in text.chars() {
                let (glyph, advance) = plain.glyph(character)?;
                let kerning = previous.filter(|_| character > ' ').map_or(0, |left| plain.kerning(left, glyph));
                units += i64::from(advance) + i64::from(kerning);
                previous = (character > ' ').then_some(glyph);
            }
            Some(units as f64 * font.size / face.units_per_em())
        };
        self.bundled_choice(font).and_then(plain_advance).unwrap_or_else(|| {
            self.shape_fully(text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect(), font).width
        })
    }

    /// Shapes one line, in any script and direction.
    pub fn shape(&self, text: &str, font: &Font) -> ShapedLine {
        let text = Self::visible_text(text);
        match self.bundled_choice(font).and_then(|face| shape_plainly(&text, face, font.size)) {
            Some((run, width)) => ShapedLine { text, runs: vec![run], width },
            None => self.shape_fully(text, font),
        }
    }

    /// What [`ShapedLine::text`] is for `line`.
    pub fn visible_text(line: &str) -> String {
        let is_blank = |c: char| c == ' ' || c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        let mut text = String::with_capacity(line.len());
        for word in line.trim().split(is_blank).filter(|word| !word.is_empty()) {
            text.extend([if text.is_empty() { "" } else { " " }, word]);
        }
        text
    }

    fn shape_fully(&self, text: String, font: &Font) -> ShapedLine {
        let mut line = ShapedLine::default();
        if !text.is_empty() {
            // The base direction is left to right, as it is in SVG, so that all formats agree.
            let (levels, runs) = ParagraphBidiInfo::new(&text, Some(Level::ltr())).visual_runs(0..text.len());
            for run in runs {
                let right_to_left = levels[run.start].is_rtl();
                let mut pieces = self.split_by_face_and_script(&text, run, font);
                if right_to_left {
                    pieces.reverse();
                }
                for (face, range) in pieces {
                    line.append(face, &text, range, right_to_left, font.size);
                }
            }
        }
        ShapedLine { text, ..line }
    }

    fn split_by_face_and_script(&self, text: &str, range: Range<usize>, font: &Font) -> Vec<(Face, Range<usize>)> {
        let mut pieces: Vec<(Face, Range<usize>)> = Vec::new();
        let mut current_script = None;
        for (at, cluster) in text[range.clone()].grapheme_indices(true) {
            let span = range.start + at..range.start + at + cluster.len();
            let face = self.face_for(cluster, font);
            let script = cluster.chars().map(|c| c.script()).find(|s| !matches!(s, Script::Common | Script::Inherited));
            let same_script = script.is_none() || current_script.is_none() || script == current_script;
            match pieces.last_mut() {
                Some((last, piece)) if *last == face && same_script => piece.end = span.end,
                _ => pieces.push((face, span)),
            }
            current_script = script.or(current_script);
        }
        pieces
    }
}

impl ShapedLine {
    fn append(&mut self, face: Face, text: &str, range: Range<usize>, right_to_left: bool, size: f64) {
        let mut buffer = Buffer::new();
        buffer.push_str(&text[range.clone()]);
        buffer.set_direction(if right_to_left { Direction::RightToLeft } else { Direction::LeftToRight });
        buffer.guess_segment_properties();
        if harfrust::shape(&ShaperFont::new(face.font()), &mut buffer, ShapeOptions::new()).is_err() {
            return;
        }
        let mut starts: Vec<usize> = buffer.glyph_infos().iter().map(|info| info.cluster as usize).collect();
        starts.sort_unstable();
        let scale = size / face.units_per_em();
        let mut glyphs = Vec::with_capacity(starts.len());
        for (info, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            let start = info.cluster as usize;
            let end = starts.get(starts.partition_point(|&other| other <= start)).map_or(range.len(), |&end| end);
            let shift = scale * Vec2::new(position.x_offset.into(), -f64::from(position.y_offset));
            let (offset, cluster) = (shift + Vec2::new(self.width, 0.0), range.start + start..range.start + end);
            glyphs.push(Glyph { id: info.glyph_id as u16, offset, cluster });
            self.width += scale * f64::from(position.x_advance);
        }
        self.runs.push(GlyphRun { face, glyphs });
    }
}

fn shape_plainly(text: &str, face: &Face, size: f64) -> Option<(GlyphRun, f64)> {
    let (plain, scale) = (face.plain()?, size / face.units_per_em());
    let mut glyphs: Vec<Glyph> = Vec::with_capacity(text.len());
    let mut units = 0.0;
    for (at, character) in text.char_indices() {
        let (id, advance) = plain.glyph(character)?;
        units += glyphs.last().map_or(0.0, |left| plain.kerning(left.id, id).into());
        glyphs.push(Glyph { id, offset: Vec2::new(units * scale, 0.0), cluster: at..at + character.len_utf8() });
        units += f64::from(advance);
    }
    Some((GlyphRun { face: face.clone(), glyphs }, units * scale))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_text_is_set_as_the_shaper_would_set_it() {
        let fonts = Fonts::default();
        let texts = ["AVATAR To Yw, 1,110.5", "−11 … 50 ‰ €", "Côte d’Ivoire", "Україна ГА", "ΑΤΑ Ελλάδα", "office"];
        for (text, weight) in texts.into_iter().flat_map(|text| [(text, 400), (text, 700)]) {
            let font = Font { weight, ..Font::sans(2048.0) };
            let (plain, full) = (fonts.shape(text, &font), fonts.shape_fully(text.into(), &font));
            let ids =
                |line: &ShapedLine| -> Vec<_> { line.runs.iter().flat_map(|r| &r.glyphs).map(|g| g.id).collect() };
            assert_eq!((ids(&plain), plain.width), (ids(&full), full.width), "{text}");
        }
    }
}
