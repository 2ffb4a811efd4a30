//! Words broken into lines, each a row of runs in one style.

use callout_scene::{Font, Fonts};

use crate::grammar::{Level, Markup, Run, RunStyle};

/// The size of raised and lowered type, as a share of the text's.
const SCRIPT_SIZE: f64 = 0.75;

/// A space at which no line breaks.
const GLUE: char = '\u{a0}';

#[derive(Clone, Default)]
pub struct Line {
    pub pieces: Vec<Piece>,
    pub width: f64,
}

/// The part of a run that is on one line.
#[derive(Clone)]
pub struct Piece {
    pub words: String,
    pub style: RunStyle,
    pub font: Font,
    /// Where it starts, from the start of its line.
    pub x: f64,
}

impl Piece {
    /// How far its baseline is below the line's.
    pub fn drop(&self) -> f64 {
        match self.style.level {
            Level::Baseline => 0.0,
            Level::Raised => -0.45 * self.font.size,
            Level::Lowered => 0.25 * self.font.size,
        }
    }
}

/// Breaks words at `width`, which may be infinite.
pub fn broken(fonts: &Fonts, words: &Markup, font: &Font, width: f64) -> Vec<Line> {
    let text = words.text();
    if text.trim().is_empty() {
        return Vec::new();
    }
    let at = |width: f64| -> Vec<String> {
        match width.is_finite() {
            true => text.lines().flat_map(|paragraph| wrapped(fonts, paragraph, font, width)).collect(),
            false => text.lines().map(|line| line.trim().to_owned()).collect(),
        }
    };
    if words.is_plain() {
        let plain = |words| line(fonts, [Run { words, style: RunStyle::default() }], font);
        return at(width).into_iter().map(plain).collect();
    }
    // The breaks are found in the plain font, and bold runs are wider than that.
    let lines = styled(fonts, words, font, at(width));
    match widest(&lines) {
        widest if widest > width => styled(fonts, words, font, at(width * width / widest)),
        _ => lines,
    }
}

/// Breaks a paragraph as an editor would: at a pause if that costs no line, and never within a phrase.
fn wrapped(fonts: &Fonts, paragraph: &str, font: &Font, width: f64) -> Vec<String> {
    let lines = fonts.wrap(&phrases(paragraph).join(" "), font, width);
    let at_pause = |pause: usize| {
        let (head, tail) = paragraph.split_at(pause);
        let halves = [head, tail].map(|half| half.trim().to_owned());
        let [first, second] = halves.each_ref().map(|half| fonts.width(half, font));
        let fit = first.max(second) <= 1.12 * width;
        // A stub over a long line looks broken off, and saves no room.
        (lines.len() == 2 && fit && first >= second / 2.5).then(|| halves.to_vec())
    };
    let restored = || lines.iter().map(|line| line.replace(GLUE, " ")).collect();
    let pauses = [": ", ", "].into_iter().filter_map(|mark| Some(paragraph.find(mark)? + 1));
    let mut lines: Vec<String> = pauses.chain(before_share(paragraph)).find_map(at_pause).unwrap_or_else(restored);
    lines.extend(lines.is_empty().then(String::new));
    lines
}

/// Where a name ends and its share begins, as in "South Asia 24%".
fn before_share(paragraph: &str) -> Option<usize> {
    let (name, share) = paragraph.rsplit_once(' ')?;
    let is_name = name.rsplit(' ').next()?.starts_with(char::is_uppercase);
    (is_name && share.ends_with('%')).then_some(name.len())
}

/// The parts of a text between which a line may break. A number keeps its unit, and a date its month.
pub fn phrases(text: &str) -> Vec<String> {
    const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    const SHORT_WORDS: [&str; 11] = ["a", "in", "on", "of", "at", "to", "or", "by", "is", "as", "vs"];
    const LONG_UNITS: [&str; 12] =
        ["ppm", "ppb", "mph", "mpg", "km/h", "kWh", "MWh", "GWh", "TWh", "million", "billion", "trillion"];
    let mut phrases: Vec<String> = Vec::new();
    let mut before = "";
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        let bare = word.trim_end_matches([',', '.', ':', ';', ')']);
        let is_unit =
            bare.chars().count() <= 2 && !SHORT_WORDS.contains(&bare) && !bare.ends_with(|c: char| c.is_ascii_digit());
        let is_quantity = before.ends_with(|c: char| c.is_ascii_digit()) && (is_unit || LONG_UNITS.contains(&bare));
        let is_date = MONTHS.contains(&before) && word.starts_with(|c: char| c.is_ascii_digit());
        match phrases.last_mut().filter(|_| is_quantity || is_date) {
            Some(phrase) => phrase.extend([GLUE].into_iter().chain(word.chars())),
            None => phrases.push(word.into()),
        }
        before = word;
    }
    phrases
}

pub fn widest(lines: &[Line]) -> f64 {
    lines.iter().map(|line| line.width).fold(0.0, f64::max)
}

/// Gives the letters of plain lines their styles back. Breaking has dropped only white space.
fn styled(fonts: &Fonts, words: &Markup, font: &Font, lines: Vec<String>) -> Vec<Line> {
    let letters = words.0.iter().flat_map(|run| run.words.chars().map(|letter| (letter, run.style)));
    let mut styles = letters.filter(|(letter, _)| !letter.is_whitespace()).map(|(_, style)| style);
    let mut restyle = |plain: String| {
        let mut runs: Vec<Run> = Vec::new();
        let mut spaces = String::new();
        for letter in plain.chars() {
            if letter.is_whitespace() {
                spaces.push(letter);
                continue;
            }
            let style = styles.next().unwrap_or_default();
            let spaces = std::mem::take(&mut spaces);
            match runs.last_mut().filter(|run| run.style == style) {
                Some(run) => run.words.extend(spaces.chars().chain([letter])),
                None => {
                    runs.push(Run { words: spaces, style: RunStyle::default() });
                    runs.push(Run { words: letter.into(), style });
                }
            }
        }
        line(fonts, runs, font)
    };
    lines.into_iter().map(&mut restyle).collect()
}

fn line(fonts: &Fonts, runs: impl IntoIterator<Item = Run>, font: &Font) -> Line {
    let mut line = Line::default();
    for Run { words, style } in runs {
        let font = Font {
            weight: if style.is_bold { 700 } else { font.weight },
            italic: font.italic != style.is_italic,
            size: if style.level == Level::Baseline { font.size } else { font.size * SCRIPT_SIZE },
            ..font.clone()
        };
        let x = line.width;
        if words.trim().is_empty() {
            // A measured text loses the spaces at its ends.
            line.width += fonts.width(&format!("|{words}|"), &font) - fonts.width("||", &font);
            continue;
        }
        line.width += fonts.width(&words, &font);
        line.pieces.push(Piece { words, style, font, x });
    }
    line
}
