//! Cuts an expression into tokens.

use callout_base::{Diagnostic, Result};

use crate::value::text_to_number;

/// Longer ones first, so that the first match is the right one.
const SYMBOLS: [&str; 35] = [
    "===", "!==", ">>>", "==", "!=", "<=", ">=", "&&", "||", "<<", ">>", "<", ">", "+", "-", "*", "/", "%", "&", "|",
    "^", "!", "~", "?", ":", ".", ",", "(", ")", "[", "]", "{", "}", "=", ";",
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(f64),
    Text(String),
    Name(&'a str),
    Symbol(&'static str),
    End,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
    /// The offset of the latest token.
    start: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text, start: 0 }
    }

    /// An error at the latest token.
    pub fn error(&self, message: &str) -> Diagnostic {
        let place = self.text[..self.start].chars().count();
        let near: String = self.text.chars().skip(place.saturating_sub(40)).take(60).collect();
        Diagnostic::spec(format!("{message} at character {} of the expression `{near}`", place + 1))
    }

    /// The latest token as it is written.
    pub fn written(&self) -> &'a str {
        &self.text[self.start..self.text.len() - self.rest.len()]
    }

    pub fn next(&mut self) -> Result<Token<'a>> {
        self.rest = self.rest.trim_start();
        self.start = self.text.len() - self.rest.len();
        let in_name = |char: char| char.is_alphanumeric() || matches!(char, '_' | '$');
        match self.rest.as_bytes() {
            [] => Ok(Token::End),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number(),
            [quote @ (b'"' | b'\''), ..] => self.string(char::from(*quote)),
            _ if self.rest.starts_with(in_name) => {
                Ok(Token::Name(self.advance(self.rest.find(|char| !in_name(char)).unwrap_or(self.rest.len()))))
            }
            _ => {
                let symbol = SYMBOLS.into_iter().find(|symbol| self.rest.starts_with(symbol));
                let symbol = symbol.ok_or_else(|| self.error("unexpected character"))?;
                self.advance(symbol.len());
                Ok(Token::Symbol(symbol))
            }
        }
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn number(&mut self) -> Result<Token<'a>> {
        let bytes = self.rest.as_bytes();
        let hex = matches!(bytes, [b'0', b'x' | b'X', ..]);
        let belongs = |&index: &usize| match bytes[index] {
            b'+' | b'-' => !hex && matches!(bytes[index - 1], b'e' | b'E'),
            byte => byte == b'.' || byte.is_ascii_alphanumeric(),
        };
        let number = text_to_number(self.advance((0..bytes.len()).take_while(belongs).count()));
        if number.is_nan() { Err(self.error("invalid number")) } else { Ok(Token::Number(number)) }
    }

    fn string(&mut self, quote: char) -> Result<Token<'a>> {
        // Escapes may spell one character as two UTF-16 units.
        let mut units = Vec::new();
        let mut chars = self.rest[1..].chars();
        loop {
            let char = match chars.next().ok_or_else(|| self.error("unclosed string"))? {
                end if end == quote => break,
                '\\' => match chars.next() {
                    Some(kind @ ('u' | 'x')) => {
                        let (code, rest) =
                            escaped_code(chars.as_str(), kind).ok_or_else(|| self.error("invalid escape"))?;
                        chars = rest.chars();
                        let Some(char) = char::from_u32(code) else {
                            units.push(code as u16);
                            continue;
                        };
                        char
                    }
                    Some('n') => '\n',
                    Some('r') => '\r',
                    Some('t') => '\t',
                    Some('b') => '\u{8}',
                    Some('f') => '\u{c}',
                    Some('v') => '\u{b}',
                    Some('0') => '\0',
                    Some('\n') | None => continue,
                    Some(other) => other,
                },
                other => other,
            };
            units.extend_from_slice(char.encode_utf16(&mut [0; 2]));
        }
        self.rest = chars.as_str();
        Ok(Token::Text(String::from_utf16_lossy(&units)))
    }

    /// The pattern and the flags of a regular expression, whose opening slash was the latest token.
    pub fn regex(&mut self) -> Result<(&'a str, &'a str)> {
        let (mut escaped, mut in_class) = (false, false);
        let ends = |char: char| {
            match (std::mem::take(&mut escaped), char) {
                (false, '\\') => escaped = true,
                (false, '[' | ']') => in_class = char == '[',
                (false, '/') => return !in_class,
                _ => {}
            }
            false
        };
        let length = self.rest.find(ends).ok_or_else(|| self.error("unclosed regular expression"))?;
        let pattern = &self.advance(length + 1)[..length];
        Ok((pattern, self.advance(self.rest.bytes().take_while(u8::is_ascii_alphabetic).count())))
    }
}

/// The code after `\x` or `\u`, and the text after that.
fn escaped_code(text: &str, kind: char) -> Option<(u32, &str)> {
    let (digits, rest) = match text.strip_prefix('{') {
        Some(braced) if kind == 'u' => braced.split_once('}')?,
        _ => text.split_at_checked(if kind == 'u' { 4 } else { 2 })?,
    };
    Some((u32::from_str_radix(digits, 16).ok().filter(|code| *code <= u32::from(char::MAX))?, rest))
}
