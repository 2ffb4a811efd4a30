//! Reads a date by a d3 time specifier.

use super::{
    TimeLocale,
    pattern::{Piece, walk},
};
use crate::{
    Civil, Zone,
    time::{MINUTE, SECOND},
};

struct Parser<'a> {
    rest: &'a str,
    civil: Civil,
    afternoon: Option<bool>,
    weekday: Option<i64>,
    /// `U`, `V` or `W`, and the week's number.
    week: Option<(char, i64)>,
    offset_minutes: Option<i64>,
    since_epoch: Option<f64>,
}

pub(super) fn parse(pattern: &str, text: &str, zone: &Zone, locale: &TimeLocale) -> Option<f64> {
    let mut parser = Parser {
        rest: text,
        civil: Civil::date(1900, 0, 1),
        afternoon: None,
        weekday: None,
        week: None,
        offset_minutes: None,
        since_epoch: None,
    };
    walk(pattern, locale, &mut |piece| match piece {
        Piece::Literal(char) => parser.rest.strip_prefix(char).map(|rest| parser.rest = rest),
        Piece::Directive(letter, _) => parser.directive(letter, locale),
    })?;
    parser.rest.is_empty().then(|| parser.time(zone)).filter(|time| !time.is_nan())
}

impl Parser<'_> {
    fn directive(&mut self, letter: char, locale: &TimeLocale) -> Option<()> {
        match letter {
            'a' => self.weekday = Some(self.name(&locale.short_days)?),
            'A' => self.weekday = Some(self.name(&locale.days)?),
            'b' => self.civil.month = self.name(&locale.short_months)?,
            'B' => self.civil.month = self.name(&locale.months)?,
            'p' => self.afternoon = Some(self.name(&locale.periods)? == 1),
            'd' | 'e' => self.civil.day = self.number(2)?,
            'f' => self.civil.millisecond = self.number(6)? / 1000,
            'g' | 'y' => self.civil.year = self.number(2).map(|year| year + if year > 68 { 1900 } else { 2000 })?,
            'G' | 'Y' => self.civil.year = self.number(4)?,
            'H' | 'I' => self.civil.hour = self.number(2)?,
            'j' => (self.civil.month, self.civil.day) = (0, self.number(3)?),
            'L' => self.civil.millisecond = self.number(3)?,
            'm' => self.civil.month = self.number(2)? - 1,
            'M' => self.civil.minute = self.number(2)?,
            'q' => self.civil.month = 3 * (self.number(1)? - 1),
            'Q' => self.since_epoch = Some(self.number(18)? as f64),
            's' => self.since_epoch = Some(self.number(18)? as f64 * SECOND),
            'S' => self.civil.second = self.number(2)?,
            'u' | 'w' => self.weekday = Some(self.number(1)? % 7),
            'U' | 'V' | 'W' => self.week = Some((letter, self.number(2)?)),
            'Z' => self.offset_minutes = Some(self.offset()?),
            '%' => self.rest = self.rest.strip_prefix('%')?,
            _ => return None,
        }
        Some(())
    }

    /// Spaces and then digits, `width` characters at most in all.
    fn number(&mut self, width: usize) -> Option<i64> {
        let spaces = self.rest.bytes().take(width).take_while(|byte| *byte == b' ').count();
        let digits = self.rest.bytes().take(width).skip(spaces).take_while(u8::is_ascii_digit).count();
        let (number, rest) = self.rest[spaces..].split_at(digits);
        self.rest = rest;
        number.parse().ok()
    }

    /// The index of the longest of `names` that comes next, in any case.
    fn name(&mut self, names: &[String]) -> Option<i64> {
        let comes_next = |name: &str| self.rest.get(..name.len()).is_some_and(|next| same_letters(next, name));
        let (index, name) = (0..).zip(names).filter(|(_, name)| comes_next(name)).max_by_key(|(_, name)| name.len())?;
        self.rest = &self.rest[name.len()..];
        Some(index)
    }

    fn offset(&mut self) -> Option<i64> {
        let (sign, rest) = self.rest.split_at_checked(1)?;
        self.rest = rest;
        let sign = match sign {
            "Z" => return Some(0),
            "+" => 1,
            "-" => -1,
            _ => return None,
        };
        let hours = self.number(2)?;
        self.rest = self.rest.strip_prefix(':').unwrap_or(self.rest);
        let has_minutes = self.rest.starts_with(|char: char| char.is_ascii_digit());
        Some(sign * (hours * 60 + if has_minutes { self.number(2)? } else { 0 }))
    }

    fn time(&self, zone: &Zone) -> f64 {
        let mut civil = self.civil;
        if let Some(time) = self.since_epoch {
            return time + civil.millisecond as f64;
        }
        if let Some(afternoon) = self.afternoon {
            civil.hour = civil.hour % 12 + 12 * i64::from(afternoon);
        }
        if let Some((letter, week)) = self.week {
            let first_weekday = i64::from(letter != 'U');
            let new_year = Civil::date(civil.year, 0, 1).weekday();
            // The first ISO week is the one with 4 January in it; the others start within the year.
            let first_week = match letter {
                'V' => 4 - (new_year + 2) % 7,
                _ => 1 + (first_weekday - new_year).rem_euclid(7),
            };
            let into_week = self.weekday.map_or(0, |weekday| (weekday - first_weekday).rem_euclid(7));
            (civil.month, civil.day) = (0, first_week + 7 * (week - 1) + into_week);
        }
        self.offset_minutes.map_or_else(|| zone.time(civil), |minutes| civil.to_utc() - minutes as f64 * MINUTE)
    }
}

fn same_letters(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}
