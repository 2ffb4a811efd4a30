//! Which face draws a family, and which one a character that it lacks.

use std::sync::{Arc, MutexGuard, PoisonError};

use callout_base::{Diagnostic, FontData, FontRequest};
use rustc_hash::FxHashMap;

use super::{Face, Fonts};
use crate::Font;

/// Families that the bundled one stands in for, having the same metrics.
const BUNDLED_NAMES: [&str; 6] = ["sans-serif", "Liberation Sans", "Arial", "Helvetica", "Arimo", ""];
/// Past this many, missing characters get no warning of their own.
const MOST_MISSING_WARNINGS: usize = 5;

type Variant = (u16, bool);

/// The world's answers, so that it hears each question once.
#[derive(Default)]
pub(super) struct Loaded {
    families: FxHashMap<(Arc<str>, Variant), Arc<[Face]>>,
    fallbacks: FxHashMap<(char, Variant), Option<Face>>,
    faces: Vec<(Face, u16)>,
    missing: Vec<char>,
}

impl Loaded {
    fn face(&mut self, data: FontData, weight: u16) -> Option<Face> {
        let same = |(face, known_weight): &&(Face, u16)| {
            Arc::ptr_eq(&face.data().bytes, &data.bytes) && face.data().index == data.index && *known_weight == weight
        };
        if let Some((face, _)) = self.faces.iter().find(same) {
            return Some(face.clone());
        }
        let face = Face::new(data, weight)?;
        self.faces.push((face.clone(), weight));
        Some(face)
    }
}

impl Font {
    /// The names in the family list, without their quotes.
    pub fn families(&self) -> impl Iterator<Item = &str> {
        self.family.split(',').map(|name| name.trim().trim_matches(['"', '\'']))
    }
}

fn is_bundled(name: &str) -> bool {
    BUNDLED_NAMES.iter().any(|bundled| bundled.eq_ignore_ascii_case(name))
}

impl Fonts {
    fn loaded(&self) -> MutexGuard<'_, Loaded> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The bundled face, if it is the first choice for `font`.
    pub(super) fn bundled_choice(&self, font: &Font) -> Option<&'static Face> {
        let first = &*font.family == "sans-serif" || self.faces(font)[0].is_bundled();
        first.then(|| Face::bundled(font.weight, font.italic))
    }

    /// The faces of the family list that exist, up to the bundled face, which is always the last.
    fn faces(&self, font: &Font) -> Arc<[Face]> {
        let mut loaded = self.loaded();
        let key = (font.family.clone(), (font.weight, font.italic));
        if let Some(faces) = loaded.families.get(&key) {
            return faces.clone();
        }
        let mut faces = Vec::new();
        for name in font.families().take_while(|name| !is_bundled(name)) {
            let data = self.job.world().font(&FontRequest::new(Some(name), None, font.weight, font.italic));
            faces.extend(data.and_then(|data| loaded.face(data, font.weight)));
        }
        if faces.is_empty() && !font.families().any(is_bundled) {
            let message =
                format!("no font of the family \"{}\" is available, so Liberation Sans stands in", font.family);
            self.job.warn(Diagnostic::spec(message));
        }
        faces.push(Face::bundled(font.weight, font.italic).clone());
        loaded.families.entry(key).or_insert(faces.into()).clone()
    }

    /// The face for one grapheme cluster. If none has it, that is a warning, and the bundled face draws a box.
    pub(super) fn face_for(&self, cluster: &str, font: &Font) -> Face {
        let faces = self.faces(font);
        let visible = || cluster.chars().filter(|&character| !is_invisible(character));
        let covers = |face: &Face| visible().all(|character| face.has(character));
        let wants_emoji = cluster.contains('\u{fe0f}');
        let emoji = wants_emoji.then(|| self.fallback('\u{1f600}', font)).flatten().filter(covers);
        if let Some(face) = emoji.or_else(|| faces.iter().find(|face| covers(face)).cloned()) {
            return face;
        }
        let bundled = &faces[faces.len() - 1];
        let lacking = visible().find(|&character| !bundled.has(character)).unwrap_or_default();
        self.fallback(lacking, font).unwrap_or_else(|| {
            self.warn_of_missing(lacking);
            bundled.clone()
        })
    }

    fn fallback(&self, character: char, font: &Font) -> Option<Face> {
        let mut loaded = self.loaded();
        let key = (character, (font.weight, font.italic));
        if let Some(known) = loaded.fallbacks.get(&key) {
            return known.clone();
        }
        let data = self.job.world().font(&FontRequest::new(None, Some(character), font.weight, font.italic));
        let face = data.and_then(|data| loaded.face(data, font.weight)).filter(|face| face.has(character));
        loaded.fallbacks.entry(key).or_insert(face).clone()
    }

    fn warn_of_missing(&self, character: char) {
        let mut loaded = self.loaded();
        if !loaded.missing.contains(&character) && loaded.missing.len() <= MOST_MISSING_WARNINGS {
            loaded.missing.push(character);
            let message = match loaded.missing.len() > MOST_MISSING_WARNINGS {
                true => "more characters are in no font".to_owned(),
                false => format!("no font has the character \"{character}\" (U+{:04X})", u32::from(character)),
            };
            self.job.warn(Diagnostic::data(message).with_help("add a font that covers this script"));
        }
    }
}

/// Spaces, joiners, variation selectors and other controls, for which a shaper needs no glyph.
fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{2000}'..='\u{200f}' | '\u{2028}'..='\u{202f}')
        || matches!(character, '\u{205f}'..='\u{206f}' | '\u{3000}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
        || matches!(character, '\u{e0000}'..='\u{e0fff}')
}
