//! Rewrites a JavaScript pattern in the syntax of the `fancy-regex` crate.
//!
//! JavaScript is the more lenient of the two: a stray `{`, `[` or `-` is a plain character to it. Its `\d`, `\w`
//! and `\b` know only ASCII.

use std::fmt::Write;

const DIGIT: &str = "0-9";
const WORD: &str = "0-9A-Za-z_";
const SPACE: &str = r"\t-\r \x{a0}\x{1680}\x{2000}-\x{200a}\x{2028}\x{2029}\x{202f}\x{205f}\x{3000}\x{feff}";
const ANY: &str = r"\x{0}-\x{10ffff}";

pub(super) struct Translation {
    pub pattern: String,
    /// The name of each group, from the first on.
    pub names: Vec<Option<String>>,
}

pub(super) fn translate(source: &str, flags: &str) -> Result<Translation, &'static str> {
    // A reference may stand before its group, so a first pass finds the groups.
    let names = Translator::new(source, flags, None).run()?.names;
    Translator::new(source, flags, Some(&names)).run()
}

/// What one character or escape stands for.
enum Atom {
    Character(char),
    /// A class, with its brackets.
    Set(String),
}

struct Translator<'a> {
    rest: &'a str,
    flags: &'a str,
    /// All the groups, once they are known.
    groups: Option<&'a [Option<String>]>,
    done: Translation,
}

impl<'a> Translator<'a> {
    fn new(source: &'a str, flags: &'a str, groups: Option<&'a [Option<String>]>) -> Self {
        Self { rest: source, flags, groups, done: Translation { pattern: String::new(), names: Vec::new() } }
    }

    fn run(mut self) -> Result<Translation, &'static str> {
        while let Some(character) = self.next() {
            match character {
                '\\' => self.escape()?,
                '[' => self.class()?,
                '(' => self.group()?,
                '{' => self.brace(),
                '.' if self.flags.contains('s') => self.push(&format!("[{ANY}]")),
                '.' => self.push(r"[^\n\r\x{2028}\x{2029}]"),
                ')' | '|' | '*' | '+' | '?' | '^' | '$' => self.done.pattern.push(character),
                _ => self.push_atom(&Atom::Character(character)),
            }
        }
        Ok(self.done)
    }

    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    fn skip(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    /// The text up to `end`, which is passed too.
    fn until(&mut self, end: char) -> Option<&'a str> {
        let (text, rest) = self.rest.split_once(end)?;
        self.rest = rest;
        Some(text)
    }

    fn push(&mut self, text: &str) {
        self.done.pattern.push_str(text);
    }

    fn push_atom(&mut self, atom: &Atom) {
        match atom {
            Atom::Character(plain) if plain.is_alphanumeric() => self.done.pattern.push(*plain),
            Atom::Character(other) => _ = write!(self.done.pattern, r"\x{{{:x}}}", u32::from(*other)),
            Atom::Set(set) => self.push(set),
        }
    }

    fn group(&mut self) -> Result<(), &'static str> {
        self.push("(");
        if let Some(kind) = ["?:", "?=", "?!", "?<=", "?<!"].into_iter().find(|kind| self.skip(kind)) {
            self.push(kind);
        } else if self.skip("?<") {
            let name = self.until('>').ok_or("a group's name is not closed")?;
            self.done.names.push(Some(name.into()));
        } else if !self.rest.starts_with('?') {
            self.done.names.push(None);
        } else {
            // Flags for a part, such as `(?i:...)`, are written alike.
            let flags = self.rest.split_inclusive([':', ')']).next().unwrap_or_default();
            self.skip(flags);
            self.push(flags);
        }
        Ok(())
    }

    fn brace(&mut self) {
        let is_count = |inner: &str| {
            inner.starts_with(|first: char| first.is_ascii_digit())
                && inner.splitn(2, ',').all(|part| part.bytes().all(|byte| byte.is_ascii_digit()))
        };
        let length = self.rest.bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b',').count();
        let (inner, after) = self.rest.split_at(length);
        match after.strip_prefix('}').filter(|_| is_count(inner)) {
            Some(rest) => {
                self.push(&format!("{{{inner}}}"));
                self.rest = rest;
            }
            None => self.push_atom(&Atom::Character('{')),
        }
    }

    fn class(&mut self) -> Result<(), &'static str> {
        let negated = self.skip("^");
        if self.skip("]") {
            self.push(&format!("[{}{ANY}]", if negated { "" } else { "^" }));
            return Ok(());
        }
        self.push(if negated { "[^" } else { "[" });
        while !self.skip("]") {
            let first = self.class_atom()?;
            self.push_atom(&first);
            if !self.rest.starts_with("-]") && self.skip("-") {
                let last = self.class_atom()?;
                match (&first, &last) {
                    (Atom::Character(_), Atom::Character(_)) => self.push("-"),
                    _ => self.push_atom(&Atom::Character('-')),
                }
                self.push_atom(&last);
            }
        }
        self.push("]");
        Ok(())
    }

    fn class_atom(&mut self) -> Result<Atom, &'static str> {
        match self.next().ok_or("a character class is not closed")? {
            '\\' if self.skip("b") => Ok(Atom::Character('\u{8}')),
            '\\' => self.escaped_atom(),
            character => Ok(Atom::Character(character)),
        }
    }

    fn escape(&mut self) -> Result<(), &'static str> {
        if self.skip("b") {
            self.push(&format!("(?:(?<=[{WORD}])(?![{WORD}])|(?<![{WORD}])(?=[{WORD}]))"));
        } else if self.skip("B") {
            self.push(&format!("(?:(?<=[{WORD}])(?=[{WORD}])|(?<![{WORD}])(?![{WORD}]))"));
        } else if let Some(group) = self.reference()? {
            self.push(&format!(r"(?:\{group})"));
        } else {
            let atom = self.escaped_atom()?;
            self.push_atom(&atom);
        }
        Ok(())
    }

    /// The number of the group that `\1` or `\k<name>` means.
    fn reference(&mut self) -> Result<Option<usize>, &'static str> {
        let Some(groups) = self.groups else { return Ok(None) };
        if groups.iter().any(Option::is_some) && self.skip("k<") {
            let name = self.until('>');
            let index = groups.iter().position(|known| name.is_some() && known.as_deref() == name);
            return Ok(Some(index.ok_or("a reference names no group")? + 1));
        }
        let digits = &self.rest[..self.rest.bytes().take_while(u8::is_ascii_digit).count()];
        let group = digits.parse().ok().filter(|group| (1..=groups.len()).contains(group));
        Ok(group.filter(|_| !digits.starts_with('0') && self.skip(digits)))
    }

    fn escaped_atom(&mut self) -> Result<Atom, &'static str> {
        let letter = self.next().ok_or("it ends in a backslash")?;
        let set = |members| Ok(Atom::Set(format!("[{}{members}]", if letter.is_uppercase() { "^" } else { "" })));
        Ok(Atom::Character(match letter {
            'd' | 'D' => return set(DIGIT),
            'w' | 'W' => return set(WORD),
            's' | 'S' => return set(SPACE),
            'p' | 'P' if self.flags.contains(['u', 'v']) && self.skip("{") => {
                return set(&format!(r"\p{{{}}}", self.until('}').ok_or("a property's name is not closed")?));
            }
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'f' => '\u{c}',
            'v' => '\u{b}',
            '0' => '\0',
            'c' if self.rest.starts_with(|next: char| next.is_ascii_alphabetic()) => {
                self.next().map_or(letter, |next| char::from(next as u8 % 32))
            }
            'x' => self.hex(2).and_then(char::from_u32).unwrap_or(letter),
            'u' => self.unicode_escape().unwrap_or(letter),
            other => other,
        }))
    }

    fn unicode_escape(&mut self) -> Option<char> {
        if self.flags.contains(['u', 'v']) && self.skip("{") {
            return char::from_u32(u32::from_str_radix(self.until('}')?, 16).ok()?);
        }
        let unit = self.hex(4)? as u16;
        let is_first_half =
            (0xd800..0xdc00).contains(&unit) && [r"\ud", r"\uD"].iter().any(|low| self.rest.starts_with(low));
        let second = (is_first_half && self.skip(r"\u")).then(|| self.hex(4)).flatten();
        let decoded = char::decode_utf16([unit].into_iter().chain(second.map(|unit| unit as u16))).next()?;
        Some(decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    fn hex(&mut self, length: usize) -> Option<u32> {
        let digits = self.rest.get(..length).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        self.skip(digits);
        u32::from_str_radix(digits, 16).ok()
    }
}
