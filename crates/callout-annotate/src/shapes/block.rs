//! Words set in lines: their size, and their nodes once they have a place.

use callout_base::Color;
use callout_scene::{Align, Font, Halo, Node, Text, rounded_rect};
use kurbo::{Affine, Rect, Size, Vec2};

use super::{
    Board, Look, filled,
    look::{contrast, ink_on_mark, over},
};
use crate::grammar::{self, Underlay};

/// The room between text and the edge of its plate.
const PLATE_PADDING: Vec2 = Vec2::new(5.0, 3.0);

#[derive(Clone)]
pub struct Block {
    pub look: Look,
    pub font: Font,
    title: String,
    body: String,
    /// The title's lines, then the body's.
    lines: [Vec<String>; 2],
    /// The width at which they were broken.
    measure: f64,
    /// Its size with its plate, before it is turned.
    pub size: Size,
}

/// Where a block goes, and what is under it there.
#[derive(Clone, Copy)]
pub struct Setting {
    pub rect: Rect,
    pub angle: f64,
    /// Used unless the style has an alignment.
    pub align: Align,
    pub ground: Ground,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ground {
    Clear,
    /// Grid lines, or marks where the author put it.
    Busy,
    /// A rule or the frame of a plot, which it interrupts.
    Ruled,
    /// Marks, for want of free room.
    Crowded,
    /// Inside a mark of this color.
    Mark(Color),
}

impl Block {
    pub fn new(board: &Board, look: Look, font: Font, title: &str, body: &str, wrap: f64) -> Self {
        let broken = |text: &str| match look.style.line_break.as_deref().filter(|mark| !mark.is_empty()) {
            Some(mark) => text.replace(mark, "\n"),
            None => text.to_owned(),
        };
        let (title, body) = (broken(title), broken(body));
        let mut block = Self { look, font, title, body, lines: Default::default(), measure: wrap, size: Size::ZERO };
        block.wrap(board, wrap);
        block
    }

    fn fonts(&self) -> [Font; 2] {
        [Font { weight: 700, ..self.font.clone() }, self.font.clone()]
    }

    /// Breaks the lines again at `width`.
    pub fn wrap(&mut self, board: &Board, width: f64) {
        self.measure = width;
        let (fonts, faces) = (board.stage.fonts, self.fonts());
        let lines = |text: &str, font| match text.trim().is_empty() {
            true => Vec::new(),
            false if width.is_finite() => fonts.wrap(text, font, width),
            false => text.lines().map(|line| line.trim().to_owned()).collect(),
        };
        self.lines = [lines(&self.title, &faces[0]), lines(&self.body, &faces[1])];
        let widths =
            self.lines.iter().zip(&faces).flat_map(|(lines, font)| lines.iter().map(|line| fonts.width(line, font)));
        let height = self.font.size + self.line_count().saturating_sub(1) as f64 * self.line_height();
        self.size = Size::new(widths.fold(0.0, f64::max), height) + (self.padding() * 2.0).to_size();
    }

    /// The same words in type that is `step` pixels smaller, unless the author chose their size.
    pub fn shrunk(&self, board: &Board, step: f64) -> Option<Self> {
        let mut smaller = self.look.style.font_size.is_none().then(|| self.clone())?;
        smaller.font.size -= step;
        smaller.wrap(board, self.measure);
        Some(smaller)
    }

    pub fn line_count(&self) -> usize {
        self.lines[0].len() + self.lines[1].len()
    }

    /// Whether the author chose where its lines break.
    pub fn is_broken_by_hand(&self) -> bool {
        self.body.contains('\n')
    }

    /// The narrowest that it can be without breaking a word.
    pub fn least_width(&self, board: &Board) -> f64 {
        let faces = self.fonts();
        let words = [&self.title, &self.body].into_iter().zip(&faces);
        let widths =
            words.flat_map(|(text, font)| text.split_whitespace().map(|word| board.stage.fonts.width(word, font)));
        widths.fold(0.0, f64::max)
    }

    fn line_height(&self) -> f64 {
        self.look.style.line_height.map_or((self.font.size * 1.25).round(), |height| height.0)
    }

    fn has_plate(&self) -> bool {
        matches!(self.look.style.background, Some(Underlay::Switch(true) | Underlay::Color(_)))
    }

    fn padding(&self) -> Vec2 {
        if self.has_plate() { PLATE_PADDING } else { Vec2::ZERO }
    }

    /// Its own rotation, in radians.
    pub fn angle(&self) -> f64 {
        self.look.style.angle.map_or(0.0, |angle| (angle.0 % 360.0).to_radians())
    }

    pub fn nodes(&self, board: &Board, setting: Setting) -> Vec<Node> {
        let (style, center) = (&self.look.style, setting.rect.center());
        // Across the edge of a band, a halo shows least in a color between the two.
        let [left, right] = [setting.rect.x0, setting.rect.x1].map(|x| board.paper_at((x, center.y).into()));
        let paper = over(over(left.faded(0.5), right).faded(0.5), board.paper_at(center));
        let underlay = |given: &Option<Underlay>, by_default: bool| match given {
            Some(Underlay::Color(ink)) => Some(self.look.resolve(*ink)),
            Some(Underlay::Switch(on)) => on.then_some(paper),
            None => by_default.then_some(paper),
        };
        let plate = underlay(&style.background, matches!(setting.ground, Ground::Crowded | Ground::Ruled));
        let halo = underlay(&style.halo, plate.is_none() && setting.ground == Ground::Busy);
        let color = match (self.look.color(), plate, setting.ground) {
            (Some(color), None, Ground::Mark(mark)) if halo.is_none() && contrast(color, over(mark, paper)) < 2.0 => {
                ink_on_mark(over(mark, paper))
            }
            (Some(color), ..) if style.color != Some(grammar::Ink::Mark) => color,
            (_, None, Ground::Mark(mark)) if halo.is_none() => ink_on_mark(over(mark, paper)),
            (Some(color), ..) => color,
            (None, Some(plate), _) if plate != paper => ink_on_mark(over(plate, paper)),
            _ => board.theme.ink,
        };

        let mut nodes = Vec::new();
        if let Some(plate) = plate {
            let (margin, opacity) = match setting.ground {
                _ if self.has_plate() => (0.0, 1.0),
                Ground::Ruled => (0.7, 1.0),
                _ => (2.0, 0.88),
            };
            let rect = Rect::from_center_size((0.0, 0.0), self.size).inflate(margin * 1.5, margin);
            let radius = style.corner_radius.map_or(2.0, |radius| radius.0);
            let placed = Affine::translate(center.to_vec2()) * callout_scene::rotation(setting.angle.to_degrees());
            nodes.push(filled(placed * rounded_rect(rect, [radius; 4]), plate, opacity * self.look.opacity()));
        }
        let align = match style.align {
            Some(grammar::Align::Left) => Align::Left,
            Some(grammar::Align::Center) => Align::Center,
            Some(grammar::Align::Right) => Align::Right,
            None => setting.align,
        };
        let half = self.size.to_vec2() / 2.0 - self.padding();
        let x = match align {
            Align::Left => -half.x,
            Align::Center => 0.0,
            Align::Right => half.x,
        };
        let mut baseline = 0.8 * self.font.size - half.y;
        for (lines, font) in self.lines.iter().zip(self.fonts()).filter(|(lines, _)| !lines.is_empty()) {
            let mut text = Text::new(lines.clone(), font, color);
            match setting.angle == 0.0 {
                true => text.position = center + Vec2::new(x, baseline),
                false => (text.position, text.offset) = (center, Vec2::new(x, baseline)),
            }
            (text.angle, text.align, text.line_height) = (setting.angle.to_degrees(), align, self.line_height());
            text.halo = halo.map(|color| Halo { color, radius: (self.font.size / 7.0).clamp(1.5, 3.0) });
            text.style.opacity = self.look.opacity();
            nodes.push(text.into());
            baseline += lines.len() as f64 * self.line_height();
        }
        nodes
    }
}
