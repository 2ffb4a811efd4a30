//! One face of a font.

use std::{
    fmt,
    sync::{Arc, OnceLock},
};

use callout_base::FontData;
use kurbo::BezPath;
use skrifa::{
    DrawMemory, GlyphId, MetadataProvider,
    font::glyph::outline::{DrawOptions, PathSink},
    raw::{
        TableProvider,
        tables::kern::{Subtable0, SubtableKind},
    },
};

/// A face at one weight. Clones are cheap, and equal to each other.
#[derive(Clone)]
pub struct Face(Arc<Parts>);

struct Parts {
    data: FontData,
    font: skrifa::Font,
    plain: Option<PlainMetrics>,
}

impl Face {
    /// A variable font is set to `weight`.
    pub(super) fn new(data: FontData, weight: u16) -> Option<Self> {
        let font = skrifa::Font::new(data.bytes.clone(), data.index)?;
        let font = font.instance_builder().variations([("wght", f32::from(weight))]).build();
        (font.units_per_em() > 0).then(|| Self(Arc::new(Parts { data, font, plain: None })))
    }

    pub(super) fn bundled(weight: u16, italic: bool) -> &'static Self {
        static FACES: [OnceLock<Face>; 4] = [const { OnceLock::new() }; 4];
        let index = callout_fonts::face_index(weight, italic);
        FACES[index].get_or_init(|| {
            let bytes = callout_fonts::FACES[index];
            let font = skrifa::Font::new(bytes, 0).expect("the bundled fonts are valid");
            let data = FontData::new(Arc::new(bytes), 0);
            Self(Arc::new(Parts { data, font, plain: PlainMetrics::new(bytes) }))
        })
    }

    /// The file that holds this face.
    pub fn data(&self) -> &FontData {
        &self.0.data
    }

    /// The parsed face, for what else a renderer needs of it.
    pub fn font(&self) -> &skrifa::Font {
        &self.0.font
    }

    pub fn units_per_em(&self) -> f64 {
        self.0.font.units_per_em().into()
    }

    pub fn is_bundled(&self) -> bool {
        self.0.plain.is_some()
    }

    pub(super) fn plain(&self) -> Option<&PlainMetrics> {
        self.0.plain.as_ref()
    }

    pub(super) fn has(&self, character: char) -> bool {
        self.0.font.charmap().map_unicode(character).is_some_and(|glyph| glyph != GlyphId::NOTDEF)
    }

    /// A glyph's outline in ems, with y pointing down.
    pub fn outline(&self, glyph: u16) -> BezPath {
        let mut pen = Pen { path: BezPath::new(), scale: 1.0 / self.units_per_em() };
        let drawn = self
            .0
            .font
            .outline_glyphs()
            .get(GlyphId::from(glyph))
            .map(|outline| outline.draw(&DrawOptions::default(), DrawMemory::Scratch, &mut pen));
        if matches!(drawn, Some(Ok(_))) { pen.path } else { BezPath::new() }
    }
}

impl PartialEq for Face {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Face {}

impl std::hash::Hash for Face {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

impl fmt::Debug for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Face").field("bundled", &self.is_bundled()).finish_non_exhaustive()
    }
}

/// What sets everyday text in a bundled face without a shaper, which would give the same result more slowly.
pub(super) struct PlainMetrics {
    ascii: [(u16, u16); 128],
    charmap: skrifa::charmap::Charmap<'static>,
    advances: skrifa::raw::tables::hmtx::Hmtx<'static>,
    kerning: Subtable0<'static>,
}

impl PlainMetrics {
    fn new(bytes: &'static [u8]) -> Option<Self> {
        let font = skrifa::FontRef::new(bytes).ok()?;
        let SubtableKind::Format0(kerning) = font.kern().ok()?.subtables().next()?.ok()?.kind().ok()? else {
            return None;
        };
        let mut plain = Self { ascii: [(0, 0); 128], charmap: font.charmap(), advances: font.hmtx().ok()?, kerning };
        plain.ascii = std::array::from_fn(|code| plain.look_up(char::from(code as u8).max(' ')).unwrap_or_default());
        plain.ascii[0x7f] = plain.ascii[0x20];
        Some(plain)
    }

    /// The glyph and its advance, unless the face lacks the character or it needs shaping.
    pub(super) fn glyph(&self, character: char) -> Option<(u16, u16)> {
        match character {
            '\0'..='\x7f' => Some(self.ascii[character as usize]),
            '\u{a0}'..='\u{ac}'
            | '\u{ae}'..='\u{24f}'
            | '\u{384}'..='\u{482}'
            | '\u{2010}'..='\u{2027}'
            | '\u{202f}'..='\u{205e}'
            | '\u{2070}'..='\u{20bf}'
            | '\u{2100}'..='\u{25ff}' => self.look_up(character),
            _ => None,
        }
    }

    fn look_up(&self, character: char) -> Option<(u16, u16)> {
        let glyph = self.charmap.map(character)?;
        Some((glyph.to_u32() as u16, self.advances.advance(glyph)?))
    }

    pub(super) fn kerning(&self, left: u16, right: u16) -> i32 {
        self.kerning.kerning(left.into(), right.into()).unwrap_or(0)
    }
}

struct Pen {
    path: BezPath,
    scale: f64,
}

impl Pen {
    fn point(&self, x: f32, y: f32) -> (f64, f64) {
        (f64::from(x) * self.scale, -f64::from(y) * self.scale)
    }
}

impl PathSink for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.point(x1, y1), self.point(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.curve_to(self.point(x1, y1), self.point(x2, y2), self.point(x, y));
    }

    fn close(&mut self) {
        self.path.close_path();
    }
}
