//! The text of a scene as it lies in the image, and how text wraps.

use callout_scene::{Font, Fonts, GuidePart, Node, Rect, Role, Scene};
use serde_json::Value;

/// One run of lines.
pub(crate) struct Words {
    pub text: String,
    pub bounds: Rect,
    pub font: Font,
    pub size: f64,
    pub is_turned: bool,
    /// The innermost group around it that is more than a part.
    pub role: Role,
    pub part: Option<GuidePart>,
}

impl Words {
    pub fn is_note(&self) -> bool {
        self.role == Role::Annotation
    }
}

/// All the text that can be seen in a scene.
pub(crate) fn texts(scene: &Scene, fonts: &Fonts) -> Vec<Words> {
    let mut found = Vec::new();
    scene.root.walk(|visit| {
        let Node::Text(text) = visit.node else { return };
        let corners = text.corners(fonts).map(|corner| visit.transform * corner);
        let bounds =
            corners.iter().fold(Rect::from_points(corners[0], corners[0]), |bounds, corner| bounds.union_pt(*corner));
        let unseen = text.style.opacity == 0.0 || visit.ancestors.iter().any(|group| group.opacity == 0.0);
        let words = text.lines.join(" ");
        if unseen
            || words.trim().is_empty()
            || !bounds.is_finite()
            || visit.clip.is_some_and(|clip| !clip.overlaps(bounds))
        {
            return;
        }
        let roles = || visit.ancestors.iter().rev().map(|group| group.role);
        found.push(Words {
            text: words,
            bounds,
            font: text.font.clone(),
            size: text.font.size * visit.transform.determinant().abs().sqrt(),
            is_turned: text.angle % 360.0 != 0.0,
            role: roles().find(|role| !matches!(role, Role::None | Role::Part(_))).unwrap_or_default(),
            part: roles().find_map(|role| if let Role::Part(part) = role { Some(part) } else { None }),
        });
    });
    found
}

/// The font with the `fontSize`, `fontWeight` and `font` that `attribute` gives.
pub(crate) fn font(attribute: impl Fn(&str) -> Option<Value>) -> Font {
    let read = |name| attribute(name).unwrap_or_default();
    let mut font = Font::sans(read("fontSize").as_f64().unwrap_or_default());
    font.weight =
        read("fontWeight").as_u64().map_or(if read("fontWeight") == "bold" { 700 } else { 400 }, |own| own as u16);
    if let Some(family) = read("font").as_str() {
        font.family = family.into();
    }
    font
}

/// The least width at which `text` wraps with no word split.
pub(crate) fn widest_word(fonts: &Fonts, text: &str, font: &Font) -> f64 {
    // From here on come the scripts in which a line may break between any two characters.
    const FIRST_IDEOGRAPH: char = '\u{2e80}';
    let words = text.split(|letter: char| letter.is_ascii_whitespace() || letter >= FIRST_IDEOGRAPH);
    words.map(|word| fonts.width(word, font)).fold(0.0, f64::max).ceil() + 1.0
}

/// Breaks `text` into lines of at most `width`, or of its widest word's.
pub(crate) fn wrap(fonts: &Fonts, text: &str, font: &Font, width: f64) -> Vec<String> {
    fonts.wrap(text, font, width.max(widest_word(fonts, text, font)))
}
