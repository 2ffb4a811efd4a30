//! Text that can be selected and searched.
//!
//! What PDF's text cannot show (a color glyph, a font that cannot be embedded, a gradient) is drawn as shapes and
//! pictures, under the same text made invisible.

use callout_scene::{Affine, BlendMode, Color, Font, Glyph, GlyphRun, Paint, Point, ShapedLine, Text};
use pdf_writer::{Name, Str, TextStr, types::TextRenderingMode};

use super::{Page, matrix, real, shape::Target};
use crate::lettering::{self, halo_style};

impl Page<'_> {
    pub(super) fn text(&mut self, text: &Text, outer: Affine) {
        if !lettering::shows(text) {
            return;
        }
        let (transform, style, size) = (outer * text.transform(), &text.style, text.font.size);
        let lettering = self.typesetter.set(text);
        if let Some(halo) = text.halo {
            let path = self.typesetter.path(&lettering.letters, size);
            self.shape(&path, &halo_style(halo, text), transform);
        }
        let color = match style.fill {
            Some(Paint::Color(color)) if style.stroke.is_none() && style.blend == BlendMode::Normal => Some(color),
            _ => None,
        };
        let outlined =
            lettering.letters.iter().filter(|letter| color.is_none() || !self.embedded.accepts(&letter.face));
        let path = self.typesetter.path(outlined, size);
        self.shape(&path, style, transform);
        lettering.pictures.iter().for_each(|picture| self.image(picture, transform));

        let (paint, opacity) = (Paint::Color(color.unwrap_or(Color::BLACK)), style.opacity * style.fill_opacity);
        self.painted(Target::Fill, &paint, opacity, Affine::default, |page| {
            page.content.begin_text();
            for (start, line) in &lettering.lines {
                let ems = transform * Affine::translate(start.to_vec2()) * Affine::scale_non_uniform(size, -size);
                page.content.set_text_matrix(matrix(ems));
                let mut pen = Point::ZERO;
                line.runs.iter().for_each(|run| page.run(line, run, size, color.is_some(), &mut pen));
            }
            page.content.end_text();
        });
    }

    /// `pen` is where the last glyph stood, in ems from the line's start.
    fn run(&mut self, line: &ShapedLine, run: &GlyphRun, size: f64, visible: bool, pen: &mut Point) {
        let stand_in =
            (!self.embedded.accepts(&run.face)).then(|| self.fonts.shape("M", &Font::sans(size)).runs.remove(0));
        let font = self.embedded.font(&stand_in.as_ref().unwrap_or(run).face, &mut self.file);
        let mode = if visible && stand_in.is_none() { TextRenderingMode::Fill } else { TextRenderingMode::Invisible };
        let content = self.content.set_font(font.resource.name(), 1.0).set_text_rendering_mode(mode);
        for cluster in run.glyphs.chunk_by(|left, right| left.cluster == right.cluster) {
            let characters = &line.text[cluster[0].cluster.clone()];
            let id = |glyph: &Glyph| stand_in.as_ref().map_or(glyph.id, |stand_in| stand_in.glyphs[0].id);
            // A glyph can stand for one string only. Any other cluster has to spell itself out.
            let is_mapped = cluster.len() == 1 && stand_in.is_none() && font.stands_for(cluster[0].id, characters);
            if !is_mapped {
                content
                    .begin_marked_content_with_properties(Name(b"Span"))
                    .properties()
                    .actual_text(TextStr(characters));
            }
            for glyph in cluster {
                let at = Point::new(glyph.offset.x / size, -glyph.offset.y / size);
                content.next_line(real(at.x - pen.x), real(at.y - pen.y)).show(Str(&font.code(id(glyph))));
                *pen = at;
            }
            if !is_mapped {
                content.end_marked_content();
            }
        }
    }
}
