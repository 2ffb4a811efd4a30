//! What a channel shows, as a sentence would name it: a noun and a unit, from its title or its field.

use callout_data::{Field, Op};
use callout_layout::{Aggregation, Encoded};

use super::wording::escaped;

const CURRENCIES: [char; 6] = ['$', '€', '£', '¥', '₹', '₩'];
/// Words in a title's parentheses that are known to be a unit. Anything else there may be a remark.
const UNITS: &str = "mm cm m km in ft mi miles inches feet meters metres g kg lb lbs t tonnes tons s ms sec seconds min \
    minutes h hours days weeks months years mph kph knots mpg hp ppm ppb kw kwh mw mwh gw gwh twh l ml usd eur gbp \
    dollars euros shillings thousands millions billions thousand million billion bn k points kb mb gb db hz";
/// Titles that say no more than that rows are counted.
const BARE_COUNTS: [&str; 5] = ["count", "records", "frequency", "number", "n"];

pub struct Subject {
    pub noun: String,
    /// What stands before a number, such as "$".
    pub before: String,
    /// What stands after it, such as " mm".
    after: String,
    /// Whether the noun is a plural that is counted.
    pub is_counted: bool,
}

impl Subject {
    pub fn of(encoded: &Encoded) -> Self {
        // A GeoJSON feature has its fields under `properties`.
        let field = encoded.field.as_ref().map(Field::name).map(|name| name.trim_start_matches("properties."));
        let title = if encoded.has_own_title { &encoded.title } else { field.unwrap_or("records") };
        let mut subject = Self::titled(title, encoded);
        if !encoded.has_own_title {
            subject.noun = spelled_out(&subject.noun);
        }
        subject.noun = in_sentence(&subject.noun, !encoded.has_own_title);

        let counted = ["number of ", "count of ", "no. of "].iter().find_map(|lead| subject.noun.strip_prefix(lead));
        if encoded.is_count() && (!encoded.has_own_title || BARE_COUNTS.contains(&&*subject.noun)) {
            return Self { noun: "records".into(), is_counted: true, ..subject };
        }
        if let Some(counted) = counted {
            return Self { noun: counted.to_owned(), is_counted: true, ..subject };
        }
        subject.is_counted = encoded.is_count() && subject.noun.ends_with('s');
        if let (Some(Aggregation::Op(op)), false) = (encoded.chain.aggregation, encoded.has_own_title) {
            subject.noun = match op {
                Op::Sum => subject.noun,
                Op::Min | Op::Max if subject.noun.split(' ').any(|word| word == op.name()) => subject.noun,
                Op::Distinct => format!("count of distinct {}", subject.noun),
                Op::Mean | Op::Average => format!("average {}", subject.noun),
                Op::Median => format!("median {}", subject.noun),
                Op::Min => format!("minimum {}", subject.noun),
                Op::Max => format!("maximum {}", subject.noun),
                _ => in_sentence(&encoded.title, false),
            };
        }
        subject
    }

    /// What a field with no title shows.
    pub fn of_field(name: &str) -> Self {
        Self::bare(&in_sentence(&spelled_out(name), true))
    }

    fn bare(noun: &str) -> Self {
        Self { noun: noun.into(), before: String::new(), after: String::new(), is_counted: false }
    }

    /// Takes the unit out of a title such as "Rainfall (mm)". A format that has a sign of its own gets no second.
    fn titled(title: &str, encoded: &Encoded) -> Self {
        let bare = Self::bare;
        let split = title.strip_suffix(')').and_then(|title| title.rsplit_once(" ("));
        let Some((noun, remark)) = split else { return bare(title) };
        let remark = remark.split(", log").next().unwrap_or(remark);
        let unit = remark.strip_prefix("in ").unwrap_or(remark);
        let sample = encoded.format(&1.0.into());
        let has_sign = sample.contains(CURRENCIES) || sample.contains('%');
        let is_known = |word: &str| UNITS.split_whitespace().any(|known| known.eq_ignore_ascii_case(word));
        match unit.strip_prefix(CURRENCIES).map(str::trim) {
            _ if unit.starts_with("log") || unit == "binned" => bare(noun),
            Some(size) if size.is_empty() || is_known(size) => {
                let before = if has_sign { String::new() } else { unit.chars().take(1).collect() };
                let space = if size.len() > 2 { " " } else { "" };
                Self { before, after: format!("{space}{}", singular(size)), ..bare(noun) }
            }
            _ if has_sign && unit == "%" => bare(noun),
            _ if has_sign => bare(title),
            _ if unit == "%" || unit.starts_with('°') => Self { after: unit.into(), ..bare(noun) },
            _ if unit.split('/').all(is_known) => Self { after: format!(" {}", singular(unit)), ..bare(noun) },
            _ => bare(title),
        }
    }

    /// Whether it is one word in the plural, with no unit: "cylinders".
    pub fn is_bare_plural(&self) -> bool {
        let is_plural = self.noun.ends_with('s') && !["ss", "us", "is"].iter().any(|end| self.noun.ends_with(end));
        is_plural && !self.noun.contains(' ') && self.before.is_empty() && self.after.is_empty()
    }

    /// A value with its field's name: "age 35", "8 cylinders", "x = 3".
    pub fn named(&self, number: &str, is_whole: bool) -> String {
        let noun = escaped(&self.noun);
        match noun.chars().count() {
            0..=2 => format!("{noun} = {}", self.with_unit(number)),
            _ if is_whole && self.is_bare_plural() => format!("{number} {noun}"),
            _ => format!("{noun} {}", self.with_unit(number)),
        }
    }

    /// `number` with the unit around it.
    pub fn with_unit(&self, number: &str) -> String {
        format!("{}{number}{}", escaped(&self.before), escaped(&self.after))
    }
}

/// "3 million", and not "3 millions".
fn singular(unit: &str) -> &str {
    if ["thousands", "millions", "billions"].contains(&unit) { &unit[..unit.len() - 1] } else { unit }
}

/// A field's name with spaces for its underscores and between its humps.
fn spelled_out(name: &str) -> String {
    let mut words = String::new();
    for (letter, next) in name.chars().zip(name.chars().skip(1).chain([' '])) {
        words.push(if letter == '_' { ' ' } else { letter });
        if letter.is_lowercase() && next.is_uppercase() && name.starts_with(char::is_lowercase) {
            words.push(' ');
        }
    }
    words.trim().to_owned()
}

/// A title as it stands within a sentence. Acronyms keep their capitals, and so do names inside an author's title.
fn in_sentence(title: &str, is_field: bool) -> String {
    let is_capitalized =
        |word: &str| word.starts_with(char::is_uppercase) && !word.chars().skip(1).any(char::is_uppercase);
    let words: Vec<&str> = title.split(' ').collect();
    let is_title_case = is_field || words.iter().all(|word| word.len() <= 3 || !word.starts_with(char::is_lowercase));
    let lower = |(place, word): (usize, &&str)| {
        let is_plain = is_capitalized(word) && word.chars().all(|letter| !letter.is_numeric()) && word.len() > 1;
        if is_plain && (place == 0 || is_title_case) { word.to_lowercase() } else { (*word).to_owned() }
    };
    words.iter().enumerate().map(lower).collect::<Vec<_>>().join(" ")
}
