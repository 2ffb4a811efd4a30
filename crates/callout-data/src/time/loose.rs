//! Reads dates as people write them, with JavaScript's choices where there is one to make.

use super::{Civil, MINUTE, MONTHS, WEEKDAYS, Zone};

const ZONE_HOURS: [(&str, i64); 12] = [
    ("z", 0),
    ("ut", 0),
    ("utc", 0),
    ("gmt", 0),
    ("edt", -4),
    ("est", -5),
    ("cdt", -5),
    ("cst", -6),
    ("mdt", -6),
    ("mst", -7),
    ("pdt", -7),
    ("pst", -8),
];

/// The time that `text` stands for, much as JavaScript's `Date.parse` reads it.
///
/// An ISO date with no time of day is in UTC; anything else with no offset is in `zone`. `03/04/2024` is in March.
pub fn parse_date(text: &str, zone: &Zone) -> Option<f64> {
    let date = LooseDate::scan(text)?;
    date.time(zone, false).or_else(|| date.time(zone, true))
}

/// A date whose day and month may yet change places.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LooseDate {
    civil: Civil,
    offset_minutes: Option<i64>,
    /// Whether the text starts with two numbers, of which either may be the month.
    pub either_order: bool,
}

impl LooseDate {
    pub fn scan(text: &str) -> Option<Self> {
        let mut scanner = Scanner { rest: text.trim().as_bytes(), ..Scanner::default() };
        let iso_day = is_iso_day(scanner.rest);
        scanner.iso_start();
        while !scanner.rest.is_empty() {
            scanner.token()?;
        }
        let mut date = scanner.finish()?;
        date.offset_minutes = date.offset_minutes.or(iso_day.then_some(0));
        Some(date)
    }

    /// The time, if the day and the month exist when read in this order.
    pub fn time(&self, zone: &Zone, day_first: bool) -> Option<f64> {
        let mut civil = self.civil;
        if day_first && self.either_order {
            (civil.month, civil.day) = (civil.day - 1, civil.month + 1);
        }
        let days_in_month = || Civil::date(civil.year, civil.month + 1, 1).days() - Civil { day: 1, ..civil }.days();
        if !(0..12).contains(&civil.month) || civil.day < 1 || civil.day > 28 && civil.day > days_in_month() {
            return None;
        }
        let time = self.offset_minutes.map_or_else(|| zone.time(civil), |ahead| civil.to_utc() - ahead as f64 * MINUTE);
        Some(time).filter(|time| !time.is_nan())
    }
}

/// `2024`, `2024-03` or `2024-03-04`.
fn is_iso_day(text: &[u8]) -> bool {
    let fits = |(index, byte): (usize, &u8)| if matches!(index, 4 | 7) { *byte == b'-' } else { byte.is_ascii_digit() };
    matches!(text.len(), 4 | 7 | 10) && text.iter().enumerate().all(fits)
}

/// The index of the name that `word` spells out or abbreviates to three letters or more.
pub(super) fn name_index(word: &str, names: &[&str]) -> Option<i64> {
    let abbreviates = |name: &&str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    names.iter().position(abbreviates).filter(|_| word.len() >= 3).map(|index| index as i64)
}

#[derive(Clone, Copy, Default)]
struct Number {
    value: i64,
    digits: usize,
}

impl Number {
    fn of(digits: &[u8]) -> Self {
        Self { value: digits.iter().fold(0, |value, digit| value * 10 + i64::from(digit - b'0')), digits: digits.len() }
    }

    fn must_be_year(self) -> bool {
        self.digits > 2 || self.value > 31
    }

    fn year(self) -> i64 {
        match self.value {
            _ if self.digits > 2 => self.value,
            ..50 => self.value + 2000,
            _ => self.value + 1900,
        }
    }
}

#[derive(Default)]
struct Scanner<'a> {
    rest: &'a [u8],
    numbers: [Number; 3],
    count: usize,
    month: Option<i64>,
    clock: Option<[i64; 4]>,
    offset_minutes: Option<i64>,
}

impl<'a> Scanner<'a> {
    fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(self.rest.iter().take_while(|byte| wanted(byte)).count());
        self.rest = rest;
        taken
    }

    fn skip(&mut self, byte: u8) -> bool {
        self.rest.strip_prefix(&[byte]).map(|rest| self.rest = rest).is_some()
    }

    fn number(&mut self) -> Option<Number> {
        let digits = self.take_while(u8::is_ascii_digit);
        (1..=8).contains(&digits.len()).then(|| Number::of(digits))
    }

    /// Takes a `2024-03-04` at the start in one step, since most dates in data begin so. [`Self::token`] would do the same.
    fn iso_start(&mut self) {
        if let &[y0, y1, y2, y3, b'-', m0, m1, b'-', d0, d1, ref rest @ ..] = self.rest
            && [y0, y1, y2, y3, m0, m1, d0, d1].iter().all(u8::is_ascii_digit)
            && !matches!(rest, [b'0'..=b'9' | b':', ..])
        {
            self.numbers = [Number::of(&[y0, y1, y2, y3]), Number::of(&[m0, m1]), Number::of(&[d0, d1])];
            (self.count, self.rest) = (3, rest);
        }
    }

    fn token(&mut self) -> Option<()> {
        match *self.rest {
            [b'0'..=b'9', ..] => {
                let number = self.number()?;
                if self.rest.first() == Some(&b':') {
                    return self.clock(number.value);
                }
                *self.numbers.get_mut(self.count)? = number;
                self.count += 1;
            }
            [sign @ (b'+' | b'-'), b'0'..=b'9', ..] if self.clock.is_some() || self.offset_minutes.is_some() => {
                self.skip(sign);
                let first = self.number()?;
                let (hours, minutes) = match self.skip(b':') {
                    true => (first.value, self.number()?.value),
                    false if first.digits > 2 => (first.value / 100, first.value % 100),
                    false => (first.value, 0),
                };
                let size = (hours < 24 && minutes < 60).then_some(hours * 60 + minutes)?;
                self.offset_minutes = Some(if sign == b'-' { -size } else { size });
            }
            [b'a'..=b'z' | b'A'..=b'Z', ..] => {
                let word = self.take_while(u8::is_ascii_alphabetic);
                self.word(std::str::from_utf8(word).ok()?)?;
            }
            [b'(', ..] => {
                self.take_while(|byte| *byte != b')');
                self.skip(b')');
            }
            // The last two are the spaces that spreadsheets and browsers put before AM and PM.
            [b' ' | b'\t' | b',' | b'-' | b'/' | b'.', ref rest @ ..]
            | [0xc2, 0xa0, ref rest @ ..]
            | [0xe2, 0x80, 0xaf, ref rest @ ..] => self.rest = rest,
            _ => return None,
        }
        Some(())
    }

    fn clock(&mut self, hour: i64) -> Option<()> {
        let mut clock = [hour, 0, 0, 0];
        for part in &mut clock[1..3] {
            if self.skip(b':') {
                *part = self.number().filter(|number| number.value < 60)?.value;
            }
        }
        if let [b'.' | b',', b'0'..=b'9', ..] = self.rest {
            self.rest = &self.rest[1..];
            let fraction = self.take_while(u8::is_ascii_digit).iter().chain(b"00").take(3);
            clock[3] = fraction.fold(0, |value, digit| value * 10 + i64::from(digit - b'0'));
        }
        ((hour < 24 || clock == [24, 0, 0, 0]) && self.clock.replace(clock).is_none()).then_some(())
    }

    fn word(&mut self, word: &str) -> Option<()> {
        let is = |known: &str| word.eq_ignore_ascii_case(known);
        if is("t") || ["at", "of", "st", "nd", "rd", "th"].into_iter().any(is) {
            return Some(());
        } else if let Some((_, hours)) = ZONE_HOURS.iter().find(|(name, _)| is(name)) {
            self.offset_minutes = Some(hours * 60);
        } else if let Some(month) = name_index(word, &MONTHS) {
            return self.month.replace(month).is_none().then_some(());
        } else if is("am") || is("pm") {
            let clock = self.clock.as_mut().filter(|clock| clock[0] <= 12)?;
            clock[0] = clock[0] % 12 + if is("pm") { 12 } else { 0 };
        } else if is("q") && self.month.is_none() {
            self.month = Some(3 * (self.number().filter(|quarter| (1..=4).contains(&quarter.value))?.value - 1));
        } else {
            name_index(word, &WEEKDAYS)?;
        }
        Some(())
    }

    fn finish(self) -> Option<LooseDate> {
        /// JavaScript's year for a date that has none.
        const NO_YEAR: i64 = 2001;
        let mut either_order = false;
        let (year, month, day) = match (self.month, &self.numbers[..self.count]) {
            (Some(month), [year]) if year.must_be_year() => (year.year(), month, 1),
            (Some(month), [day]) => (NO_YEAR, month, day.value),
            (Some(month), [year, day]) if year.must_be_year() => (year.year(), month, day.value),
            (Some(month), [day, year]) => (year.year(), month, day.value),
            (None, [year]) if year.digits == 4 => (year.value, 0, 1),
            (None, [Number { value, digits: 8 }]) => (value / 10_000, value / 100 % 100 - 1, value % 100),
            (None, [year, month] | [month, year]) if year.digits == 4 => (year.value, month.value - 1, 1),
            (None, [year, month, day]) if year.must_be_year() => (year.year(), month.value - 1, day.value),
            (None, [month, day, year @ ..]) => {
                either_order = true;
                (year.first().map_or(NO_YEAR, |year| year.year()), month.value - 1, day.value)
            }
            _ => return None,
        };
        let [hour, minute, second, millisecond] = self.clock.unwrap_or_default();
        let civil = Civil { year, month, day, hour, minute, second, millisecond };
        Some(LooseDate { civil, offset_minutes: self.offset_minutes, either_order })
    }
}
