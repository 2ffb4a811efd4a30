//! Text as glyphs in their places, for the formats that draw it themselves.

use std::sync::Arc;

use callout_scene::{
    Affine, BezPath, Face, Fonts, Halo, Image, ImageData, LineCap, LineJoin, Point, Rect, ShapedLine, Stroke, Style,
    Text,
};
use resvg::usvg;
use rustc_hash::FxHashMap;
use skrifa::raw::TableProvider;

/// The box, in ems about its origin, within which a color glyph is drawn.
const COLOR_GLYPH_BOX: Rect = Rect::new(-0.25, -1.25, 1.75, 0.5);
const COLOR_GLYPH_PIXELS_PER_EM: f64 = 128.0;

/// A glyph that has an outline.
pub(crate) struct Letter {
    pub face: Face,
    pub id: u16,
    pub origin: Point,
}

/// One text, in its own coordinates.
#[derive(Default)]
pub(crate) struct Lettering {
    /// Each line with the start of its baseline.
    pub lines: Vec<(Point, ShapedLine)>,
    pub letters: Vec<Letter>,
    /// Color glyphs, such as emoji.
    pub pictures: Vec<Image>,
}

/// Sets text, and remembers each glyph's looks.
pub(crate) struct Typesetter<'a> {
    fonts: &'a Fonts,
    outlines: FxHashMap<(Face, u16), BezPath>,
    pictures: FxHashMap<(Face, String), Option<Arc<ImageData>>>,
}

impl<'a> Typesetter<'a> {
    pub(crate) fn new(fonts: &'a Fonts) -> Self {
        Self { fonts, outlines: FxHashMap::default(), pictures: FxHashMap::default() }
    }

    pub(crate) fn set(&mut self, text: &Text) -> Lettering {
        let mut lettering = Lettering::default();
        for (index, line) in text.lines.iter().enumerate() {
            let line = self.fonts.shape(line, &text.font);
            let start = text.line_start(index, line.width);
            for run in &line.runs {
                let in_color = has_color(&run.face);
                for cluster in run.glyphs.chunk_by(|left, right| left.cluster == right.cluster) {
                    let characters = &line.text[cluster[0].cluster.clone()];
                    if let Some(data) = in_color.then(|| self.picture(&run.face, characters)).flatten() {
                        let rect =
                            COLOR_GLYPH_BOX.scale_from_origin(text.font.size) + start.to_vec2() + cluster[0].offset;
                        let opacity = text.style.opacity * text.style.fill_opacity;
                        lettering.pictures.push(Image { data, rect, opacity, smooth: true });
                    } else if characters != " " {
                        let letter = |glyph: &callout_scene::Glyph| Letter {
                            face: run.face.clone(),
                            id: glyph.id,
                            origin: start + glyph.offset,
                        };
                        lettering.letters.extend(cluster.iter().map(letter));
                    }
                }
            }
            lettering.lines.push((start, line));
        }
        lettering
    }

    /// In ems about the glyph's origin.
    pub(crate) fn outline(&mut self, letter: &Letter) -> &BezPath {
        self.outlines.entry((letter.face.clone(), letter.id)).or_insert_with(|| letter.face.outline(letter.id))
    }

    /// All `letters` as one path.
    pub(crate) fn path<'l>(&mut self, letters: impl IntoIterator<Item = &'l Letter>, size: f64) -> BezPath {
        let mut path = BezPath::new();
        for letter in letters {
            let place = Affine::translate(letter.origin.to_vec2()) * Affine::scale(size);
            path.extend(self.outline(letter).iter().map(|step| place * step));
        }
        path
    }

    fn picture(&mut self, face: &Face, cluster: &str) -> Option<Arc<ImageData>> {
        let draw = || ImageData::from_bytes(color_glyph_png(face, cluster)?, self.fonts.job()).ok().map(Arc::new);
        self.pictures.entry((face.clone(), cluster.to_owned())).or_insert_with(draw).clone()
    }
}

/// Whether `text` has a place and a size, and is not wholly transparent.
pub(crate) fn shows(text: &Text) -> bool {
    let placed = text.transform().is_finite() && text.line_anchor(text.lines.len()).is_finite();
    placed && text.font.size > 0.0 && text.font.size.is_finite() && text.style.opacity > 0.0
}

/// The style that draws a halo when it is applied to the glyphs' outlines.
pub(crate) fn halo_style(halo: Halo, text: &Text) -> Style {
    let stroke = Stroke { cap: LineCap::Round, join: LineJoin::Round, ..Stroke::new(halo.color, 2.0 * halo.radius) };
    Style { opacity: text.style.opacity, ..Style::stroked(stroke) }
}

pub(crate) fn has_color(face: &Face) -> bool {
    let tables = face.font().tables();
    !face.is_bundled()
        && (tables.colr().is_ok() || tables.cbdt().is_ok() || tables.sbix().is_ok() || tables.svg().is_ok())
}

/// Draws one cluster with resvg, which knows every format of color glyph. `None` if it has no color.
fn color_glyph_png(face: &Face, cluster: &str) -> Option<Vec<u8>> {
    let frame = COLOR_GLYPH_BOX.scale_from_origin(COLOR_GLYPH_PIXELS_PER_EM);
    let (x, y, width, height) = (-frame.x0, -frame.y0, frame.width(), frame.height());
    let characters: String = cluster.chars().map(|character| format!("&#{};", u32::from(character))).collect();
    // A plain outline takes the text's fill, so with an invisible one it leaves the picture empty.
    let source = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">
        <text x="{x}" y="{y}" font-size="{COLOR_GLYPH_PIXELS_PER_EM}" fill-opacity="0">{characters}</text></svg>"#
    );
    let resolvers = usvg::Resolvers { font: &OnlyFace(face), ..crate::picture::closed_resolvers() };
    let tree = usvg::Tree::from_str(&source, &usvg::Options::default(), &resolvers).ok()?;
    crate::picture::draw_tree(&tree, width as u32, height as u32)?.encode_png().ok()
}

struct OnlyFace<'a>(&'a Face);

impl usvg::FontResolver for OnlyFace<'_> {
    fn select_font(&self, _: &usvg::Font) -> Option<usvg::FontKey> {
        Some(usvg::FontKey(0))
    }

    fn select_fallback(&self, _: char, _: &usvg::Font, _: &[usvg::FontKey]) -> Option<usvg::FontKey> {
        None
    }

    fn load(&self, _: usvg::FontKey) -> Option<usvg::FontData> {
        Some(usvg::FontData { data: self.0.data().bytes.clone(), index: self.0.data().index })
    }
}
