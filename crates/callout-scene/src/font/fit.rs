//! Making text fit a width, by cutting or by wrapping it.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;

use super::Fonts;
use crate::Font;

/// How often the search for the narrowest width with as few lines halves its range.
const BALANCING_STEPS: usize = 12;

/// A stretch of text that stays on one line.
struct Piece {
    start: usize,
    end: usize,
    width: f64,
    /// The width of the space before it, if it does not start a line.
    gap: f64,
}

impl Fonts {
    /// Trims `text` and, unless it is then narrower than `limit`, cuts its end and adds `ellipsis`, as Vega does.
    /// A limit of 0 is none.
    pub fn truncate<'a>(&self, text: &'a str, font: &Font, limit: f64, ellipsis: &str) -> Cow<'a, str> {
        let text = text.trim();
        if limit.is_nan() || limit <= 0.0 || text.is_empty() || self.advance(text, font) < limit {
            return text.into();
        }
        let room = limit - self.advance(ellipsis, font);
        let cuts: Vec<usize> = text.grapheme_indices(true).map(|(at, _)| at).collect();
        let fitting = cuts.partition_point(|&cut| self.advance(&text[..cut], font) < room);
        format!("{}{ellipsis}", &text[..cuts[fitting.saturating_sub(1)]]).into()
    }

    /// Breaks `text` at its line breaks, and then into the fewest lines of at most `width`, as even as they can be.
    ///
    /// Lines break at spaces, after hyphens and between CJK characters, and within a word only if it is too long.
    pub fn wrap(&self, text: &str, font: &Font, width: f64) -> Vec<String> {
        self.break_lines(text, font, width, BALANCING_STEPS)
    }

    /// Like [`wrap`](Self::wrap), but each line takes all that fits, as in a paragraph.
    pub fn fill(&self, text: &str, font: &Font, width: f64) -> Vec<String> {
        self.break_lines(text, font, width, 0)
    }

    fn break_lines(&self, text: &str, font: &Font, width: f64, balancing_steps: usize) -> Vec<String> {
        let mut lines = Vec::new();
        for paragraph in text.lines().map(str::trim) {
            if width.is_nan() || self.advance(paragraph, font) <= width || paragraph.is_empty() {
                lines.push(paragraph.to_owned());
                continue;
            }
            let pieces = self.pieces(paragraph, font, width);
            let count = break_greedily(&pieces, width).len();
            let (mut too_narrow, mut enough) = (pieces.iter().map(|piece| piece.width).fold(0.0, f64::max), width);
            for _ in 0..balancing_steps {
                let middle = too_narrow.midpoint(enough).min(enough);
                *if break_greedily(&pieces, middle).len() > count { &mut too_narrow } else { &mut enough } = middle;
            }
            lines.extend(
                break_greedily(&pieces, enough).into_iter().map(|(start, end)| paragraph[start..end].to_owned()),
            );
        }
        if lines.is_empty() { vec![String::new()] } else { lines }
    }

    fn pieces(&self, paragraph: &str, font: &Font, width: f64) -> Vec<Piece> {
        let mut pieces: Vec<Piece> = Vec::new();
        for (start, word) in words(paragraph) {
            let gap = pieces.last().map_or(0.0, |last| self.advance(&paragraph[last.end..start], font));
            let whole = self.advance(word, font);
            if whole <= width {
                pieces.push(Piece { start, end: start + word.len(), width: whole, gap });
                continue;
            }
            pieces.extend(word.grapheme_indices(true).map(|(at, cluster)| Piece {
                start: start + at,
                end: start + at + cluster.len(),
                width: self.advance(cluster, font),
                gap: if at == 0 { gap } else { 0.0 },
            }));
        }
        pieces
    }
}

/// The byte ranges of lines that each take as many pieces as fit.
fn break_greedily(pieces: &[Piece], width: f64) -> Vec<(usize, usize)> {
    let mut lines: Vec<(usize, usize)> = Vec::new();
    let mut used = 0.0;
    for piece in pieces {
        used += piece.gap + piece.width;
        match lines.last_mut() {
            Some((_, end)) if used <= width => *end = piece.end,
            _ => {
                lines.push((piece.start, piece.end));
                used = piece.width;
            }
        }
    }
    lines
}

/// The stretches between the places where a line may break, with their offsets.
fn words(paragraph: &str) -> Vec<(usize, &str)> {
    let mut words: Vec<(usize, &str)> = Vec::new();
    let (mut earlier, mut previous) = (' ', ' ');
    for (at, cluster) in paragraph.grapheme_indices(true) {
        let next = cluster.chars().next().unwrap_or(' ');
        let after_dash = matches!(previous, '-' | '–' | '—' | '/') && earlier.is_alphabetic() && next.is_alphabetic();
        let in_cjk = (is_cjk(previous) || is_cjk(next)) && !OPENERS.contains(previous) && !CLOSERS.contains(next);
        match words.last_mut() {
            _ if is_break_space(next) => {}
            Some((start, word)) if !(is_break_space(previous) || after_dash || in_cjk) => {
                *word = &paragraph[*start..at + cluster.len()];
            }
            _ => words.push((at, cluster)),
        }
        (earlier, previous) = (previous, next);
    }
    words
}

/// No line ends with one of these, and none starts with one of those.
const OPENERS: &str = "([{“‘（「『【《〈〔［";
const CLOSERS: &str = ")]}”’,.:;!?%、。，．：；！？）」』】》〉〕］…ー々・っゃゅょッャュョァィゥェォ";

fn is_break_space(character: char) -> bool {
    character == '\u{200b}' || (character.is_whitespace() && !matches!(character, '\u{a0}' | '\u{2007}' | '\u{202f}'))
}

fn is_cjk(character: char) -> bool {
    matches!(character, '\u{2e80}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{ff00}'..='\u{ffef}')
        || matches!(character, '\u{20000}'..='\u{3ffff}')
}
