//! The directives of a d3 time specifier, which both formatting and parsing walk.

use super::TimeLocale;

#[derive(Clone, Copy, Debug)]
pub(super) enum Piece {
    Literal(char),
    /// The letter after `%`, and the `-`, `_` or `0` before it.
    Directive(char, Option<char>),
}

/// Visits each piece of `pattern` until `visit` gives `None`, with `%c`, `%x` and `%X` spelt out by the locale.
pub(super) fn walk(pattern: &str, locale: &TimeLocale, visit: &mut dyn FnMut(Piece) -> Option<()>) -> Option<()> {
    walk_nested(pattern, locale, 0, visit)
}

/// `%c` may hold `%x` and `%X`; nothing goes deeper, since a locale could name itself.
fn walk_nested(
    pattern: &str,
    locale: &TimeLocale,
    depth: u8,
    visit: &mut dyn FnMut(Piece) -> Option<()>,
) -> Option<()> {
    let mut chars = pattern.chars().peekable();
    while let Some(char) = chars.next() {
        if char != '%' {
            visit(Piece::Literal(char))?;
            continue;
        }
        let padding = chars.next_if(|next| matches!(next, '-' | '_' | '0'));
        match (chars.next(), depth) {
            (Some('c'), 0) => walk_nested(&locale.date_time, locale, 1, visit),
            (Some('x'), 0 | 1) => walk_nested(&locale.date, locale, 2, visit),
            (Some('X'), 0 | 1) => walk_nested(&locale.time, locale, 2, visit),
            (Some(letter), _) => visit(Piece::Directive(letter, padding)),
            (None, _) => Some(()),
        }?;
    }
    Some(())
}
