//! Words with slots to fill in.

use callout_base::{Node, Read, Result};
use schemars::json_schema;

use super::{Name, Slot, read::inline_schema};

/// Words with `{name}` and `{name:format}`. Doubled braces stand for themselves.
#[derive(Clone, Debug)]
pub struct Template(pub Vec<Segment>);

#[derive(Clone, Debug)]
pub enum Segment {
    Words(String),
    Blank(Blank),
}

/// What stands between a pair of braces.
#[derive(Clone, Debug)]
pub struct Blank {
    pub name: Name,
    /// What it means if no field or channel has its name.
    pub slot: Option<Slot>,
    pub format: Option<String>,
}

impl Blank {
    fn new(inner: &str) -> Self {
        let (name, format) = match inner.split_once(':') {
            Some((name, format)) => (name, Some(format.to_owned())),
            None => (inner, None),
        };
        Self { name: Name::new(name), slot: Slot::named(name), format }
    }
}

impl Template {
    /// Its own words, without its blanks.
    pub fn words(&self) -> String {
        self.0.iter().map(|segment| if let Segment::Words(words) = segment { words } else { "" }).collect()
    }
}

impl Read for Template {
    fn read(node: &Node) -> Result<Self> {
        let mut segments = Vec::new();
        let mut words = String::new();
        let mut rest = node.str()?;
        while let Some(start) = rest.find(['{', '}']) {
            words.push_str(&rest[..start]);
            let (brace, after) = rest[start..].split_at(1);
            if brace == "}" || after.starts_with('{') {
                words.push_str(brace);
                rest = after.strip_prefix(brace).unwrap_or(after);
                continue;
            }
            let unclosed = || node.error("a \"{\" is not closed").with_help("write \"{{\" for a brace");
            let (inner, after) = after.split_once('}').ok_or_else(unclosed)?;
            segments.push(Segment::Words(std::mem::take(&mut words)));
            segments.push(Segment::Blank(Blank::new(inner)));
            rest = after;
        }
        segments.push(Segment::Words(words + rest));
        Ok(Self(segments))
    }
}

inline_schema!(Template, |_| json_schema!({"type": "string", "examples": ["{series}: {total:,.0f}"]}));
