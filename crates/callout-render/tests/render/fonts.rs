//! Text in fonts that the world supplies.

use std::sync::{Arc, Mutex};

use callout_base::{Cancel, FontData, FontRequest, Job, Limits, LoadError, World};
use callout_render::Options;
use callout_scene::*;

use crate::{compare::*, files::pdf_text, scenes::*};

/// Has the family "Bar", and an emoji font.
#[derive(Default)]
struct TestFonts {
    questions: Mutex<Vec<String>>,
}

impl World for TestFonts {
    fn load(&self, _: &callout_base::LoadRequest<'_>) -> Result<Vec<u8>, LoadError> {
        Err(LoadError::NotFound)
    }

    fn font(&self, request: &FontRequest<'_>) -> Option<FontData> {
        let question = request.family.map_or_else(|| request.character.iter().collect(), str::to_owned);
        let bytes: &[u8] = match question.as_str() {
            "Bar" | "一" => include_bytes!("../fixtures/bar.ttf"),
            "😀" => include_bytes!("../fixtures/emoji.ttf"),
            _ => b"not a font",
        };
        self.questions.lock().unwrap().push(question);
        Some(FontData::new(Arc::new(bytes), 0))
    }
}

fn test_fonts() -> (Arc<TestFonts>, Fonts) {
    let world = Arc::new(TestFonts::default());
    (world.clone(), Fonts::new(&Job::new(world, Limits::default(), Cancel::default())))
}

fn mixed() -> Scene {
    scene(80.0, 30.0, vec![label("一😀i", 0.0, 20.0, 20.0).into()])
}

#[test]
fn the_world_is_asked_once_and_only_for_what_is_missing() {
    let (world, fonts) = test_fonts();
    file(callout_render::png, &sampler(), &fonts, &Options::default()).unwrap();
    fonts.width("Ελλάδα, Россия, ישראל", &Font { family: "Arial, Bar".into(), ..Font::sans(10.0) });
    assert!(world.questions.lock().unwrap().is_empty());
    assert_eq!(fonts.width("一一", &Font::sans(10.0)), 20.0);
    assert_eq!(fonts.width("AA", &Font { family: "Gone, 'Bar', sans-serif".into(), ..Font::sans(10.0) }), 20.0);
    assert_eq!(*world.questions.lock().unwrap(), ["一", "Gone", "Bar"]);
    assert!(warnings(&fonts).is_empty());
}

#[test]
fn a_missing_family_or_character_is_a_warning() {
    let (_, fonts) = test_fonts();
    fonts.width("a二", &Font { family: "Gone".into(), ..Font::sans(10.0) });
    let expected = [
        "no font of the family \"Gone\" is available, so Liberation Sans stands in",
        "no font has the character \"二\" (U+4E8C)",
    ];
    assert_eq!(warnings(&fonts), expected);
}

#[test]
fn fallback_glyphs_and_color_emoji_are_drawn() {
    let (_, fonts) = test_fonts();
    assert_eq!(color_at(&mixed(), &fonts, 10, 12), [0, 0, 0, 255]);
    assert_eq!(color_at(&mixed(), &fonts, 10, 17), [255; 4]);
    assert_eq!(color_at(&mixed(), &fonts, 30, 17), [255, 0, 0, 255]);
    let mut options = Options::default();
    options.outline_text = true;
    let outlined = through_resvg(&svg_with(&mixed(), &fonts, &options));
    assert_eq!(outlined.as_chunks().0[17 * 80 + 30], [255, 0, 0, 255]);
}

#[test]
fn a_pdf_embeds_fallback_fonts_and_spells_out_emoji() {
    let text = pdf_text(&file(callout_render::pdf, &mixed(), &test_fonts().1, &Options::default()).unwrap());
    for part in ["+Test-bar", "<0001> <4E00>", "/ActualText <FEFFD83DDE00>", "/Subtype /Image"] {
        assert!(text.contains(part), "no {part}");
    }
}
