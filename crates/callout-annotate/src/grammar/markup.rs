//! Words with styled runs: `<b>`, `<i>`, `<sup>`, `<sub>` and `<color COLOR>`.

use std::borrow::Cow;

use callout_base::Color;

use super::Ink;

/// Words as a list of runs.
#[derive(Clone, Debug, Default)]
pub struct Markup(pub Vec<Run>);

/// Words in one style.
#[derive(Clone, Debug)]
pub struct Run {
    pub words: String,
    pub style: RunStyle,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RunStyle {
    pub is_bold: bool,
    pub is_italic: bool,
    pub level: Level,
    pub color: Option<Ink>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Level {
    #[default]
    Baseline,
    Raised,
    Lowered,
}

/// A tag that is not closed yet, with the style outside it.
struct Open<'a> {
    name: &'a str,
    outer: RunStyle,
}

impl Markup {
    pub fn plain(words: &str) -> Self {
        if words.is_empty() {
            return Self::default();
        }
        Self(vec![Run { words: words.into(), style: RunStyle::default() }])
    }

    /// Words whose tags count only if the author has turned them on. The reader has checked them by then.
    pub fn new(words: &str, has_tags: bool) -> Self {
        has_tags.then(|| Self::parse(words).ok()).flatten().unwrap_or_else(|| Self::plain(words))
    }

    /// A value written so that no part of it is read as a tag.
    pub fn escape(value: &str) -> String {
        value.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
    }

    pub fn parse(source: &str) -> Result<Self, String> {
        let mut markup = Self::default();
        let mut open: Vec<Open> = Vec::new();
        let mut style = RunStyle::default();
        let mut rest = source;
        while let Some(start) = find_tag(rest) {
            markup.push(&rest[..start], style);
            let (tag, after) = rest[start + 1..].split_once('>').ok_or("a tag has no \">\"")?;
            rest = after;
            if let Some(name) = tag.strip_prefix('/') {
                let closed = open.pop().filter(|open| open.name == name);
                style = closed.ok_or_else(|| format!("</{name}> does not close the tag before it"))?.outer;
                continue;
            }
            let (name, value) = tag.split_once([' ', '=']).unwrap_or((tag, ""));
            open.push(Open { name, outer: style });
            style = style.within(name, value.trim())?;
        }
        markup.push(rest, style);
        open.last().map_or(Ok(markup), |open| Err(format!("<{}> is not closed", open.name)))
    }

    fn push(&mut self, escaped: &str, style: RunStyle) {
        let words = escaped.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
        self.0.extend((!words.is_empty()).then_some(Run { words, style }));
    }

    /// The words without their styles.
    pub fn text(&self) -> Cow<'_, str> {
        match &self.0[..] {
            [run] => Cow::Borrowed(&run.words),
            runs => runs.iter().map(|run| run.words.as_str()).collect::<String>().into(),
        }
    }

    pub fn is_plain(&self) -> bool {
        self.0.iter().all(|run| run.style == RunStyle::default())
    }
}

/// Where the first tag starts. A `<` before a space or a digit, as in `p < 0.05`, is none.
fn find_tag(words: &str) -> Option<usize> {
    let starts_tag = |start: &usize| words[start + 1..].starts_with(|c: char| c == '/' || c.is_ascii_alphabetic());
    words.match_indices('<').map(|(start, _)| start).find(starts_tag)
}

impl RunStyle {
    /// The style inside a tag.
    fn within(self, name: &str, value: &str) -> Result<Self, String> {
        Ok(match (name, value) {
            ("b", "") => Self { is_bold: true, ..self },
            ("i", "") => Self { is_italic: true, ..self },
            ("sup", "") => Self { level: Level::Raised, ..self },
            ("sub", "") => Self { level: Level::Lowered, ..self },
            ("color", "mark") => Self { color: Some(Ink::Mark), ..self },
            ("color", color) => {
                let color = Color::parse(color).ok_or_else(|| format!("\"{color}\" in <color> is not a color"))?;
                Self { color: Some(Ink::Color(color)), ..self }
            }
            _ => return Err(format!("<{name}> is not one of the tags b, i, sup, sub and color")),
        })
    }
}
