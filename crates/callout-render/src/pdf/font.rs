//! Fonts, embedded with only the glyphs in use.

use std::{collections::BTreeMap, hash::BuildHasher};

use callout_base::Result;
use callout_scene::Face;
use pdf_writer::{
    Filter, Finish, Name, Str,
    types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap},
};
use rustc_hash::{FxBuildHasher, FxHashMap};
use skrifa::{
    FontRef, MetadataProvider, Tag,
    instance::{LocationRef, Size},
    string::StringId,
};
use subsetter::GlyphRemapper;

use super::file::{File, Kind, Resource, deflate};
use crate::{lettering::has_color, output_error};

const IDENTITY: SystemInfo<'static> = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
/// PDF measures glyphs in thousandths of an em.
const GLYPH_SPACE: f32 = 1000.0;

#[derive(Default)]
pub(super) struct Embedded {
    accepted: FxHashMap<Face, bool>,
    fonts: Vec<Subset>,
}

pub(super) struct Subset {
    pub resource: Resource,
    face: Face,
    glyphs: GlyphRemapper,
    characters: BTreeMap<u16, String>,
}

impl Embedded {
    /// Whether `face` can be embedded, and would then look as it does in the other formats.
    pub(super) fn accepts(&mut self, face: &Face) -> bool {
        *self.accepted.entry(face.clone()).or_insert_with(|| {
            let is_varied = face.font().normalized_coords().iter().any(|coordinate| coordinate.to_bits() != 0);
            !is_varied && !has_color(face) && subset(face, &GlyphRemapper::new()).is_ok()
        })
    }

    pub(super) fn font(&mut self, face: &Face, file: &mut File) -> &mut Subset {
        let index = self.fonts.iter().position(|font| font.face == *face).unwrap_or(self.fonts.len());
        if index == self.fonts.len() {
            let (resource, glyphs) = (file.new_resource(Kind::Font), GlyphRemapper::new());
            self.fonts.push(Subset { resource, face: face.clone(), glyphs, characters: BTreeMap::new() });
        }
        &mut self.fonts[index]
    }

    pub(super) fn write(&self, file: &mut File) -> Result<()> {
        self.fonts.iter().try_for_each(|font| font.write(file))
    }
}

impl Subset {
    /// The bytes that show a glyph.
    pub(super) fn code(&mut self, glyph: u16) -> [u8; 2] {
        self.glyphs.remap(glyph).to_be_bytes()
    }

    /// Whether a reader will take `glyph` for `characters`, as it does if they are the first that it stood for.
    pub(super) fn stands_for(&mut self, glyph: u16, characters: &str) -> bool {
        glyph != 0 && self.characters.entry(self.glyphs.remap(glyph)).or_insert_with(|| characters.into()) == characters
    }

    fn write(&self, file: &mut File) -> Result<()> {
        let data = self.face.data();
        let font =
            FontRef::from_index((*data.bytes).as_ref(), data.index).map_err(|error| output_error("PDF", error))?;
        let program = subset(&self.face, &self.glyphs).map_err(|error| output_error("PDF", error))?;
        let is_cff = font.table_data(Tag::new(b"CFF ")).is_some();
        let name = subset_name(&font, &program);
        let name = Name(name.as_bytes());
        let [descendant, descriptor_id, program_id, unicode_id] = std::array::from_fn(|_| file.new_id());
        let pdf = &mut file.pdf;

        let mut composite = pdf.type0_font(self.resource.id);
        composite.base_font(name).encoding_predefined(Name(b"Identity-H"));
        composite.descendant_font(descendant).to_unicode(unicode_id);
        composite.finish();

        let advances = font.glyph_metrics(Size::new(GLYPH_SPACE), LocationRef::default());
        let widths = self.glyphs.remapped_gids().map(|glyph| advances.advance_width(glyph.into()).unwrap_or(0.0));
        let mut glyphs = pdf.cid_font(descendant);
        glyphs.subtype(if is_cff { CidFontType::Type0 } else { CidFontType::Type2 });
        glyphs.base_font(name).system_info(IDENTITY).font_descriptor(descriptor_id).widths().consecutive(0, widths);
        if !is_cff {
            glyphs.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        glyphs.finish();

        let metrics = font.metrics(Size::new(GLYPH_SPACE), LocationRef::default());
        let bounds = metrics.bounds.unwrap_or_default();
        let mut descriptor = pdf.font_descriptor(descriptor_id);
        descriptor.name(name).flags(FontFlags::SYMBOLIC).italic_angle(metrics.italic_angle).stem_v(80.0);
        descriptor.bbox(pdf_writer::Rect::new(bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max));
        descriptor
            .ascent(metrics.ascent)
            .descent(metrics.descent)
            .cap_height(metrics.cap_height.unwrap_or(metrics.ascent));
        descriptor.pair(Name(if is_cff { b"FontFile3" } else { b"FontFile2" }), program_id);
        descriptor.finish();

        let compressed = deflate(&program);
        let mut stream = pdf.stream(program_id, &compressed);
        match is_cff {
            true => stream.filter(Filter::FlateDecode).pair(Name(b"Subtype"), Name(b"OpenType")),
            false => stream.filter(Filter::FlateDecode).pair(Name(b"Length1"), program.len() as i32),
        };
        stream.finish();

        let mut unicode = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        self.characters.iter().for_each(|(&code, characters)| unicode.pair_with_multiple(code, characters.chars()));
        pdf.cmap(unicode_id, &unicode.finish());
        Ok(())
    }
}

fn subset(face: &Face, glyphs: &GlyphRemapper) -> Result<Vec<u8>, subsetter::Error> {
    subsetter::subset((*face.data().bytes).as_ref(), face.data().index, glyphs)
}

/// The font's PostScript name, after the six capitals that tell one subset from another.
fn subset_name(font: &FontRef<'_>, program: &[u8]) -> String {
    let tag = FxBuildHasher.hash_one(program).to_le_bytes().map(|byte| char::from(b'A' + byte % 26));
    let name = font.localized_strings(StringId::POSTSCRIPT_NAME).english_or_first();
    let letters = name.iter().flat_map(|name| name.chars()).filter(char::is_ascii_graphic).take(100);
    tag.into_iter().take(6).chain(['+']).chain(letters).collect()
}
