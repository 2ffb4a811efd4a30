//! Liberation Sans 2.1.5, unmodified. It has Arial's metrics. Its licence, the SIL Open Font License, is in
//! `fonts/LICENSE`.

/// The family's name.
pub const FAMILY: &str = "Liberation Sans";

/// TrueType files of the regular, bold, italic and bold italic faces.
pub static FACES: [&[u8]; 4] = [
    include_bytes!("../fonts/LiberationSans-Regular.ttf"),
    include_bytes!("../fonts/LiberationSans-Bold.ttf"),
    include_bytes!("../fonts/LiberationSans-Italic.ttf"),
    include_bytes!("../fonts/LiberationSans-BoldItalic.ttf"),
];

/// The index in [`FACES`] that a browser picks for a CSS weight and style.
pub fn face_index(weight: u16, italic: bool) -> usize {
    usize::from(weight > 500) + 2 * usize::from(italic)
}
