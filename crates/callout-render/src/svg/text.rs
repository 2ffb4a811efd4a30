//! Text, as text or as outlines.

use callout_scene::{Fonts, Point, Style, Text};

use super::{
    Svg,
    markup::Markup,
    style::{Compositing, Inherited},
};
use crate::lettering::{self, halo_style};

impl Svg<'_> {
    /// A halo is the text's stroke, painted first, so that the string is written once.
    pub(super) fn resolve_text(&mut self, text: &Text, inherited: &Inherited) -> (Inherited, Compositing) {
        let halo = text.halo.filter(|_| text.style.stroke.is_none()).and_then(|halo| halo_style(halo, text).stroke);
        let stroke_first = halo.is_some();
        let style = Style { stroke: halo.or_else(|| text.style.stroke.clone()), ..text.style.clone() };
        let (mut resolved, compositing) = self.resolve(&style, inherited);
        resolved.stroke_first |= stroke_first;
        (resolved.font, resolved.align) = (Some(text.font.clone()), text.align);
        (resolved, compositing)
    }

    pub(super) fn text(&mut self, text: &Text, inherited: &Inherited) {
        let lines: Vec<String> = text.lines.iter().map(|line| Fonts::visible_text(line)).collect();
        if !lettering::shows(text) || lines.iter().all(String::is_empty) {
            return;
        }
        if self.outline_text {
            return self.outlined_text(text, &lines.join(" "), inherited);
        }
        if let (Some(halo), Some(_)) = (text.halo, &text.style.stroke) {
            let letters = self.typesetter.set(text).letters;
            let path = text.transform() * self.typesetter.path(&letters, text.font.size);
            self.shape(&path, &halo_style(halo, text), inherited);
        }
        let (own, compositing) = self.resolve_text(text, inherited);
        let tag = self.markup.raw("<text");
        let origin = if text.angle == 0.0 { text.position } else { Point::ZERO };
        let anchor = |line| origin + text.line_anchor(line).to_vec2();
        if text.angle != 0.0 {
            transform(tag, text);
        }
        own.write_changes(tag, inherited);
        compositing.write(tag);
        if let [line] = &lines[..] {
            tag.length("x", anchor(0).x).length("y", anchor(0).y).raw(">").text(line);
        } else {
            tag.raw(">");
            for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
                tag.raw("<tspan").length("x", anchor(index).x).length("y", anchor(index).y);
                tag.raw(">").text(line).raw("</tspan>");
            }
        }
        tag.raw("</text>");
    }

    fn outlined_text(&mut self, text: &Text, label: &str, inherited: &Inherited) {
        let lettering = self.typesetter.set(text);
        let path = self.typesetter.path(&lettering.letters, text.font.size);
        transform(self.markup.raw("<g role=\"img\"").attribute("aria-label", label), text);
        self.markup.raw(">");
        if let Some(halo) = text.halo {
            self.shape(&path, &halo_style(halo, text), inherited);
        }
        self.shape(&path, &text.style, inherited);
        lettering.pictures.iter().for_each(|picture| self.image(picture));
        self.markup.raw("</g>");
    }
}

fn transform(tag: &mut Markup, text: &Text) {
    tag.raw(" transform=\"translate(").point(text.position);
    if text.angle != 0.0 {
        tag.raw(") rotate(").decimal(text.angle % 360.0, 3);
    }
    tag.raw(")\"");
}
