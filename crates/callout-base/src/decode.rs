//! Text from bytes, in the encodings in which people save files.

use crate::{Diagnostic, ErrorKind, Location};

/// What Windows-1252 has where Latin-1 has control codes.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Valid UTF-8 is not copied.
///
/// Bytes that are none of these are read as Windows-1252. That is a guess, so a warning about `name` comes with it.
/// A Markdown code fence around the whole text is dropped, and the lines keep their numbers.
pub fn decode(bytes: Vec<u8>, name: &str) -> (String, Option<Diagnostic>) {
    let (mut text, warning) = decode_characters(bytes, name);
    if text.trim_start().starts_with("```")
        && let Some(fenced) = text.trim_end().strip_suffix("```")
        && let Some(opening) = fenced.find("```")
        && let Some(opening_length) = fenced[opening..].find('\n')
    {
        text.truncate(fenced.len());
        text.drain(opening..opening + opening_length);
    }
    (text, warning)
}

fn decode_characters(mut bytes: Vec<u8>, name: &str) -> (String, Option<Diagnostic>) {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let chars = char::decode_utf16(bytes.as_chunks().0.iter().map(|pair| unit(*pair)));
        chars.map(|char| char.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let utf32 = |bytes: &[u8], unit: fn([u8; 4]) -> u32| {
        bytes
            .as_chunks()
            .0
            .iter()
            .map(|four| char::from_u32(unit(*four)).unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect()
    };
    let text: String = match &bytes[..] {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] | rest @ [1..=0xff, 0, _, 0, ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=0xff, 0, _, ..] => utf16(rest, u16::from_be_bytes),
        _ => {
            let marks = bytes.as_chunks().0.iter().take_while(|three| **three == [0xef, 0xbb, 0xbf]).count();
            bytes.drain(..3 * marks);
            match String::from_utf8(bytes) {
                Ok(text) => text,
                Err(error) => return as_windows_1252(error.as_bytes(), error.utf8_error().valid_up_to(), name),
            }
        }
    };
    (text, None)
}

/// Keeps whatever is valid UTF-8, since files that were pasted together hold both.
fn as_windows_1252(bytes: &[u8], first_invalid: usize, name: &str) -> (String, Option<Diagnostic>) {
    let upper: Vec<char> = WINDOWS_1252.chars().chain('\u{a0}'..='\u{ff}').collect();
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|byte| upper[usize::from(byte & 0x7f)]));
    }
    let line = Location::of(&text, first_invalid).line;
    let message = format!("{name} is not UTF-8, from line {line}; it was read as Windows-1252");
    (text, Some(Diagnostic::new(ErrorKind::Data, message).with_help("if letters come out wrong, save it as UTF-8")))
}
