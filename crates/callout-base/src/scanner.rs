//! Walks JSON text without building a tree.

use std::borrow::Cow;

use crate::{Diagnostic, ErrorKind, Limit, Limits, Location, Result, brackets, value_of_digits};

/// A JSON value that holds no others.
#[derive(Clone, Debug, PartialEq)]
pub enum Scalar<'a> {
    /// `null`
    Null,
    /// `true` or `false`
    Bool(bool),
    /// A number as it is written, which `str::parse::<f64>` accepts. It may be `NaN`, `Infinity` or `-Infinity`.
    Number(&'a str),
    /// A string, borrowed unless it has escapes.
    Text(Cow<'a, str>),
}

/// A cursor in JSON as people write it: with comments, trailing commas, and Python's `NaN` and `Infinity`.
///
/// A spec's tree and a table's columns are both built with it, so that the two accept the same text.
#[derive(Clone, Debug)]
pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
    depth: u64,
    limits: &'a Limits,
}

impl<'a> Scanner<'a> {
    /// A cursor at byte `at` of `text`.
    pub fn new(text: &'a str, at: usize, limits: &'a Limits) -> Self {
        Self { text, at, depth: 0, limits }
    }

    /// The cursor's byte offset.
    pub fn offset(&self) -> usize {
        self.at
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    /// Moves past spaces and comments, and gives the next byte.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\n' | b'\r' | b'\t' => self.at += 1,
                b'/' | 0x1a | 0x80.. => return self.peek_past_filler(),
                byte => return Some(byte),
            }
        }
    }

    #[cold]
    fn peek_past_filler(&mut self) -> Option<u8> {
        while let Some(length) = filler_length(self.rest()) {
            self.at += length;
        }
        self.rest().first().copied()
    }

    /// A syntax error at the cursor.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, message).with_location(Location::of(self.text, self.at))
    }

    /// The error for anything other than `wanted` at the cursor.
    #[cold]
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let rest = self.text.get(self.at..).unwrap_or_default();
        let word: String = rest.chars().take_while(|char| char.is_alphanumeric()).take(30).collect();
        let found = match rest.chars().next() {
            None => "the end of the text".to_owned(),
            Some('"') => "a string".to_owned(),
            Some(first) if word.is_empty() => {
                format!("`{}`", first.escape_debug().last().filter(|_| !first.is_control()).unwrap_or('?'))
            }
            Some(_) => format!("`{word}`"),
        };
        let error = self.error(format!("expected {wanted}, found {found}"));
        match (rest.chars().next(), word.as_str()) {
            (Some('\'' | '“' | '”' | '‘' | '’'), _) => {
                error.with_help("JSON strings take straight double quotes")
            }
            (_, "True" | "False" | "None") => error.with_help("JSON writes true, false and null"),
            (Some('"' | '{' | '['), _) if wanted.starts_with("`,`") => {
                error.with_help("is a comma missing before this?")
            }
            (Some(_), _) if wanted == "a key" && !word.is_empty() => error.with_help("put the key in double quotes"),
            _ => error,
        }
    }

    /// Reads the object at the cursor. `member` gets each key, and must read or skip its value.
    #[inline]
    pub fn members(&mut self, mut member: impl FnMut(&mut Self, Cow<'a, str>) -> Result<()>) -> Result<()> {
        self.enclosed(b'{', b'}', |scanner| {
            if scanner.peek() != Some(b'"') {
                return Err(scanner.expected("a key"));
            }
            let key = scanner.string()?;
            if scanner.peek() != Some(b':') {
                return Err(scanner.expected("`:`"));
            }
            scanner.at += 1;
            member(scanner, key)
        })
    }

    /// Reads the array at the cursor. `item` must read or skip one value.
    pub fn items(&mut self, item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.enclosed(b'[', b']', item)
    }

    #[inline(always)]
    fn enclosed(&mut self, open: u8, close: u8, mut part: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        if self.peek() != Some(open) {
            return Err(self.expected(&format!("`{}`", char::from(open))));
        }
        self.depth += 1;
        if self.depth > self.limits.get(Limit::JsonDepth) {
            let location = Location::of(self.text, self.at);
            self.limits.check(Limit::JsonDepth, self.depth).map_err(|error| error.with_location(location))?;
        }
        self.at += 1;
        while self.peek() != Some(close) {
            part(self)?;
            match self.peek() {
                Some(b',') => self.at += 1,
                Some(next) if next == close => {}
                _ => return Err(self.expected(&format!("`,` or `{}`", char::from(close)))),
            }
        }
        self.at += 1;
        self.depth -= 1;
        Ok(())
    }

    /// Moves past one value. The escapes in its strings are not checked.
    pub fn skip(&mut self) -> Result<()> {
        match self.peek() {
            Some(b'{') => self.members(|scanner, _| scanner.skip()),
            Some(b'[') => self.items(Self::skip),
            Some(b'"') => self.raw_string().map(drop),
            _ => self.check_scalar(),
        }
    }

    /// Moves past a long object or array by its brackets alone, for a reader that will check it later.
    /// Where they do not pair up, or the value is short, this is [`Scanner::skip`].
    pub(crate) fn skim(&mut self) -> Result<()> {
        const SHORT: usize = 1 << 14;
        let mut end = self.clone();
        match end.pass_brackets() {
            Some(()) if end.at - self.at > SHORT => *self = end,
            _ => self.skip()?,
        }
        Ok(())
    }

    fn pass_brackets(&mut self) -> Option<()> {
        let close = self.peek().filter(|open| matches!(open, b'[' | b'{'))? + 2;
        let mut depth = 1;
        self.at += 1;
        loop {
            self.at += brackets::pass(self.rest(), &mut depth);
            // What stopped that lies just ahead.
            let careful_until = self.at + brackets::VECTOR_BYTES;
            while self.at < careful_until {
                match *self.rest().first()? {
                    b'"' => drop(self.raw_string().ok()?),
                    b'/' => self.at += filler_length(self.rest())?,
                    byte => {
                        self.at += 1;
                        depth += usize::from(matches!(byte, b'[' | b'{'));
                        depth -= usize::from(matches!(byte, b']' | b'}'));
                        if depth == 0 {
                            return (byte == close).then_some(());
                        }
                    }
                }
            }
        }
    }

    /// Moves past what [`Scanner::scalar`] would read.
    #[inline(always)]
    pub fn check_scalar(&mut self) -> Result<()> {
        match self.peek() {
            Some(b'"') => self.string().map(drop),
            _ if self.number().is_some() => Ok(()),
            _ => self.scalar().map(drop),
        }
    }

    /// Reads the digits of a number, if one starts at the cursor.
    #[inline(always)]
    pub fn number(&mut self) -> Option<&'a str> {
        let (start, rest) = (self.at, self.rest());
        self.at += matches!(rest, [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]).then(|| number_length(rest))?;
        self.text.get(start..self.at)
    }

    /// Reads a whole number of up to seven digits, if one starts at the cursor and is not near the end of the text.
    ///
    /// It takes eight bytes at once, since a loop over digits is mostly spent on wrong guesses of their number.
    #[inline(always)]
    pub fn small_integer(&mut self) -> Option<f64> {
        let rest = self.rest().first_chunk::<9>()?;
        let sign_length = usize::from(rest[0] == b'-');
        let unsigned = rest[sign_length..].first_chunk::<8>()?;
        let lanes = u64::from_le_bytes(*unsigned) ^ 0x3030_3030_3030_3030;
        let others = (lanes | lanes.wrapping_add(0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0;
        let length = others.trailing_zeros() as usize / 8;
        if length == 0 || matches!(unsigned.get(length)?, b'.' | b'e' | b'E') {
            return None;
        }
        self.at += sign_length + length;
        let size = value_of_digits(lanes << (64 - 8 * length));
        Some(f64::from_bits(size.to_bits() | (sign_length as u64) << 63))
    }

    /// Reads an array of two [small integers](Scanner::small_integer), if one with at most a space stands at the cursor.
    #[inline(always)]
    pub fn small_pair(&mut self) -> Option<[f64; 2]> {
        // A copy stays in registers, and leaves the cursor where it is if this fails.
        let mut ahead = self.clone();
        ahead.pass(b'[').filter(|()| self.depth < self.limits.get(Limit::JsonDepth))?;
        let first = ahead.small_integer()?;
        ahead.pass(b',')?;
        ahead.pass(b' ');
        let second = ahead.small_integer()?;
        ahead.pass(b']')?;
        self.at = ahead.at;
        Some([first, second])
    }

    #[inline(always)]
    fn pass(&mut self, byte: u8) -> Option<()> {
        (self.text.as_bytes().get(self.at) == Some(&byte)).then(|| self.at += 1)
    }

    /// Reads a value that is neither an object nor an array.
    #[inline]
    pub fn scalar(&mut self) -> Result<Scalar<'a>> {
        if self.peek() == Some(b'"') {
            return self.string().map(Scalar::Text);
        }
        let rest = self.rest();
        let number = |length: usize| (length, Scalar::Number(&self.text[self.at..self.at + length]));
        let (length, scalar) = match rest {
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => number(number_length(rest)),
            [b'n', b'u', b'l', b'l', ..] => (4, Scalar::Null),
            [b't', b'r', b'u', b'e', ..] => (4, Scalar::Bool(true)),
            [b'f', b'a', b'l', b's', b'e', ..] => (5, Scalar::Bool(false)),
            _ => match ["NaN", "Infinity", "-Infinity"].iter().find(|word| rest.starts_with(word.as_bytes())) {
                Some(word) => number(word.len()),
                None => return Err(self.expected("a value")),
            },
        };
        self.at += length;
        Ok(scalar)
    }

    /// The text between the quotes at the cursor, if it is short and needs no decoding.
    #[inline(always)]
    fn plain_string(&mut self) -> Option<&'a str> {
        const SHORT: usize = 40;
        let (start, inner) = (self.at + 1, self.rest().get(1..)?);
        let length = inner[..SHORT.min(inner.len())].iter().position(|byte| matches!(byte, b'"' | b'\\' | b'\n'))?;
        self.at += (inner[length] == b'"').then_some(length + 2)?;
        self.text.get(start..start + length)
    }

    /// The text between the quotes at the cursor, with its escapes.
    #[inline(always)]
    fn raw_string(&mut self) -> Result<&'a str> {
        self.plain_string().map_or_else(|| self.long_raw_string(), Ok)
    }

    fn long_raw_string(&mut self) -> Result<&'a str> {
        let inner = &self.rest()[1..];
        let unescaped = |end: &usize| inner[..*end].iter().rev().take_while(|byte| **byte == b'\\').count() % 2 == 0;
        let length = memchr::memchr_iter(b'"', inner).find(unescaped);
        let length = length.ok_or_else(|| self.error("this string is not closed"))?;
        self.at += length + 2;
        Ok(&self.text[self.at - 1 - length..self.at - 1])
    }

    #[inline(always)]
    fn string(&mut self) -> Result<Cow<'a, str>> {
        self.plain_string().map_or_else(|| self.long_string(), |plain| Ok(Cow::Borrowed(plain)))
    }

    fn long_string(&mut self) -> Result<Cow<'a, str>> {
        let start = self.at;
        let raw = self.long_raw_string()?;
        unescape(raw).map_err(|place| {
            let (at, message) = match raw.as_bytes()[place] {
                b'\n' => (start, "this string is not closed on its line"),
                _ => (start + 1 + place, "invalid escape; write a backslash as \\\\"),
            };
            Self { at, ..*self }.error(message)
        })
    }
}

/// The length of a space, a comment, a no-break space, a stray byte-order mark or DOS's end-of-file mark.
fn filler_length(rest: &[u8]) -> Option<usize> {
    match rest {
        [b'/', b'/', ..] => Some(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())),
        [b'/', b'*', comment @ ..] => memchr::memmem::find(comment, b"*/").map(|length| length + 4),
        [b' ' | b'\n' | b'\r' | b'\t', ..] | [0x1a] => Some(1),
        [0xc2, 0xa0, ..] => Some(2),
        [0xef, 0xbb, 0xbf, ..] => Some(3),
        _ => None,
    }
}

#[inline(always)]
fn number_length(bytes: &[u8]) -> usize {
    let digits_from = |start: usize| start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = digits_from(1);
    if let [b'.', b'0'..=b'9', ..] = bytes[end..] {
        end = digits_from(end + 2);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_from(end + 2),
        _ => end,
    }
}

/// Fails with the offset of a bad escape or a line break.
fn unescape(raw: &str) -> Result<Cow<'_, str>, usize> {
    let (mut text, mut copied) = (String::new(), 0);
    while let Some(found) = memchr::memchr2(b'\\', b'\n', &raw.as_bytes()[copied..]) {
        let place = copied + found;
        let (char, length) = escape(&raw[place..]).ok_or(place)?;
        text.reserve(raw.len() - copied);
        text.push_str(&raw[copied..place]);
        text.push(char);
        copied = place + length;
    }
    Ok(if copied == 0 { Cow::Borrowed(raw) } else { Cow::Owned(text + &raw[copied..]) })
}

fn escape(text: &str) -> Option<(char, usize)> {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let char = match text.strip_prefix('\\')?.bytes().next()? {
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        same @ (b'"' | b'\'' | b'\\' | b'/') => same.into(),
        _ => {
            let units = [unit(text), text.get(6..).and_then(unit)];
            let char = char::decode_utf16(units.into_iter().map_while(|unit| unit)).next()?;
            return Some(char.map_or((char::REPLACEMENT_CHARACTER, 6), |char| (char, 6 * char.len_utf16())));
        }
    };
    Some((char, 2))
}
