//! Words set in lines: their size, and their nodes once they have a place.

use std::rc::Rc;

use callout_base::Color;
use callout_scene::{Align, Font, Halo, Node, Text, rounded_rect};
use kurbo::{Affine, Rect, Size, Vec2};

use super::{
    Board, Look, Wording, filled,
    lines::{self, Line},
    look::{contrast, ink_on_mark, over},
};
use crate::grammar::{self, Markup, Underlay};

/// The room between text and the edge of its plate.
const PLATE_PADDING: Vec2 = Vec2::new(5.0, 3.0);

/// Clones share their words and lines.
#[derive(Clone)]
pub struct Block {
    pub look: Look,
    pub font: Font,
    /// The title, then the body.
    words: Rc<[Markup; 2]>,
    /// The title's lines, then the body's.
    lines: Rc<[Vec<Line>; 2]>,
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
    pub fn new(board: &Board, look: Look, font: Font, wording: &Wording, wrap: f64) -> Self {
        let mut words = wording.parts.clone();
        if let Some(mark) = look.style.line_break.as_deref().filter(|mark| !mark.is_empty()) {
            let runs = Rc::make_mut(&mut words).iter_mut().flat_map(|words| &mut words.0);
            runs.for_each(|run| run.words = run.words.replace(mark, "\n"));
        }
        let mut block = Self { look, font, words, lines: Default::default(), measure: wrap, size: Size::ZERO };
        block.wrap(board, wrap);
        block
    }

    fn fonts(&self) -> [Font; 2] {
        [Font { weight: 700, ..self.font.clone() }, self.font.clone()]
    }

    /// Breaks the lines again at `width`.
    pub fn wrap(&mut self, board: &Board, width: f64) {
        self.measure = width;
        let faces = self.fonts();
        let lines = [0, 1].map(|part| lines::broken(board.stage.fonts, &self.words[part], &faces[part], width));
        match Rc::get_mut(&mut self.lines) {
            Some(own) => *own = lines,
            None => self.lines = Rc::new(lines),
        }
        let widest = lines::widest(&self.lines[0]).max(lines::widest(&self.lines[1]));
        let height = self.font.size + self.line_count().saturating_sub(1) as f64 * self.line_height();
        self.size = Size::new(widest, height) + (self.padding() * 2.0).to_size();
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
        self.words[1].0.iter().any(|run| run.words.contains('\n'))
    }

    /// The narrowest that it can be without breaking a word.
    pub fn least_width(&self, board: &Board) -> f64 {
        let longest_word = |(words, font): (&Markup, Font)| {
            words
                .text()
                .lines()
                .flat_map(lines::phrases)
                .map(|phrase| board.stage.fonts.width(&phrase, &font))
                .fold(0.0, f64::max)
        };
        self.words.iter().zip(self.fonts()).map(longest_word).fold(0.0, f64::max)
    }

    /// Whether it has the same words as another.
    pub fn reads_like(&self, other: &Self) -> bool {
        self.words.iter().map(Markup::text).eq(other.words.iter().map(Markup::text))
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
        let texts = self.texts(align, color).into_iter().map(|mut text| {
            match setting.angle == 0.0 {
                true => text.position = center + std::mem::take(&mut text.offset),
                false => text.position = center,
            }
            text.angle = setting.angle.to_degrees();
            text.halo = halo.map(|color| Halo { color, radius: (self.font.size / 7.0).clamp(1.5, 3.0) });
            text.style.opacity = self.look.opacity();
            Node::from(text)
        });
        nodes.extend(texts);
        nodes
    }

    /// Its texts, each with its offset from the block's middle. Plain lines share one.
    fn texts(&self, align: Align, color: Color) -> Vec<Text> {
        let half = self.size.to_vec2() / 2.0 - self.padding();
        let share = match align {
            Align::Left => 0.0,
            Align::Center => 0.5,
            Align::Right => 1.0,
        };
        let x = half.x * (2.0 * share - 1.0);
        let mut baseline = 0.8 * self.font.size - half.y;
        let mut texts = Vec::new();
        for ((lines, words), font) in self.lines.iter().zip(self.words.iter()).zip(self.fonts()) {
            let line_height = self.line_height();
            if words.is_plain() && !lines.is_empty() {
                let plain = |line: &Line| line.pieces.iter().map(|piece| piece.words.as_str()).collect();
                let text = Text::new(lines.iter().map(plain).collect(), font, color);
                texts.push(Text { offset: Vec2::new(x, baseline), align, line_height, ..text });
                baseline += lines.len() as f64 * line_height;
                continue;
            }
            for line in lines {
                for piece in &line.pieces {
                    let color = piece.style.color.map_or(color, |ink| self.look.resolve(ink));
                    let offset = Vec2::new(x - share * line.width + piece.x, baseline + piece.drop());
                    let text = Text::new(vec![piece.words.clone()], piece.font.clone(), color);
                    texts.push(Text { offset, align: Align::Left, ..text });
                }
                baseline += line_height;
            }
        }
        texts
    }
}
