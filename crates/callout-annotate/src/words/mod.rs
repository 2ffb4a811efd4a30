//! What a text says: its string, field, channel, expression or template, with the values of its targets filled in.
//!
//! Nothing here knows where anything is drawn.

mod change;
mod expression;
mod fields;
mod fit;
mod periods;
mod slots;

use std::cell::OnceCell;

use callout_base::{Diagnostic, JsonPath, Result};
use callout_data::{Env, Value};
use callout_layout::Mark;

pub use fit::Fit;

use crate::{
    format,
    grammar::{At, Blank, Formula, Markup, Name, Order, Phrase, Priority, Segment, Text},
    select::{Group, Pick, Scope, Spot, Stage, marks_within},
};

/// Reads the values of one instance's targets.
pub struct Reader<'a> {
    stage: &'a Stage<'a>,
    scope: &'a Scope,
    group: &'a Group,
    marks: OnceCell<Vec<Pick>>,
}

/// A value, and its words in the chart's own format.
#[derive(Clone)]
struct Worded {
    value: Value,
    words: String,
}

/// Where in the spec a value is asked for, and how it will be written.
#[derive(Clone, Copy)]
struct Request<'a> {
    path: &'a JsonPath,
    format: Option<&'a str>,
}

impl<'a> Request<'a> {
    fn at(path: &'a JsonPath) -> Self {
        Self { path, format: None }
    }
}

impl<'a> Reader<'a> {
    pub fn new(stage: &'a Stage<'a>, scope: &'a Scope, group: &'a Group) -> Self {
        Self { stage, scope, group, marks: OnceCell::new() }
    }

    /// The words of a text, without its title.
    pub fn text(&self, text: &Text) -> Result<Markup> {
        let escaped = |value: String| if text.has_markup() { Markup::escape(&value) } else { value };
        let read = |words: String| Markup::new(&words, text.has_markup());
        let format = text.format.as_ref().map(|format| format.as_str());
        let worded = if let Some(formula) = &text.expr {
            self.plain(self.evaluate(formula)?)
        } else if let Some(name) = &text.field {
            self.field(name, Request { path: &name.path, format })?
        } else if let Some(name) = &text.channel {
            self.channel(name, Request { path: &name.path, format })?
        } else if let Some(template) = &text.template {
            let fill = |segment: &Segment| match segment {
                Segment::Words(words) => Ok(words.clone()),
                Segment::Blank(blank) => self.fill(blank, &template.path).map(escaped),
            };
            return template.0.iter().map(fill).collect::<Result<String>>().map(read);
        } else {
            return Ok(read(text.lines.join("\n")));
        };
        self.written(worded, format)
            .map(|words| Markup::plain(&words))
            .map_err(|error| error.at(text.format.as_ref().map_or(&JsonPath::root(), |it| &it.path)))
    }

    fn fill(&self, blank: &Blank, path: &JsonPath) -> Result<String> {
        let request = Request { path, format: blank.format.as_deref() };
        let worded = match &blank.slot {
            // A field of the data wins over a slot of its name.
            Some(slot) if !self.has_field(&blank.name) => self.slot(slot, &blank.name.text, request)?,
            _ => self.named(&blank.name, request)?,
        };
        self.written(worded, request.format).map_err(|error| error.at(path))
    }

    fn written(&self, worded: Worded, format: Option<&str>) -> Result<String> {
        match format {
            _ if !worded.value.is_valid() => Ok(String::new()),
            Some(format) => format::formatted(&worded.value, format, self.env()),
            None => Ok(worded.words),
        }
    }

    /// A link or a tooltip.
    pub fn phrase(&self, phrase: Option<&Phrase>) -> Result<Option<String>> {
        Ok(match phrase {
            None => None,
            Some(Phrase::Literal(text)) => Some(text.clone()),
            Some(Phrase::Data(data)) => {
                let value = self.value(data.field.as_ref(), data.expr.as_ref())?;
                value.is_valid().then(|| value.to_string())
            }
        })
    }

    /// The greater is placed first.
    pub fn priority(&self, priority: Option<&Priority>) -> Result<f64> {
        let number = match priority {
            None => 0.0,
            Some(Priority::Number(number)) => *number,
            Some(Priority::Field(field)) => self.value(Some(field), None)?.number_or_nan(),
            Some(Priority::Data(data)) => {
                let sign = if data.order == Some(Order::Ascending) { -1.0 } else { 1.0 };
                sign * self.value(data.field.as_ref(), data.expr.as_ref())?.number_or_nan()
            }
        };
        Ok(if number.is_nan() { f64::MIN } else { number })
    }

    fn value(&self, field: Option<&At<Name>>, expr: Option<&At<Formula>>) -> Result<Value> {
        match (field, expr) {
            (Some(name), _) => self.own_value(name, &name.path),
            (None, Some(formula)) => self.evaluate(formula),
            (None, None) => Ok(Value::Null),
        }
    }

    /// The instance's marks in reading order: its own, those of an aggregate's group, or those within its regions.
    fn marks(&self) -> &[Pick] {
        self.marks.get_or_init(|| {
            let spots = &self.group.spots;
            if let Some(group) = spots.first().and_then(|spot| spot.datum.group()) {
                let mut items = group.items.clone();
                items.sort_by(|a, b| self.stage.compare(*a, *b));
                items.dedup();
                return items.into_iter().map(Pick::of).collect();
            }
            if !spots.is_empty() && spots.iter().all(Spot::is_region) {
                return marks_within(self.stage, self.scope, spots).into_iter().map(Pick::of).collect();
            }
            spots.iter().flat_map(|spot| spot.datum.picks()).collect()
        })
    }

    fn mark(&self, pick: Pick) -> &'a Mark {
        self.stage.mark(pick.item)
    }

    fn row(&self, pick: Pick) -> usize {
        self.stage.row(pick.item)
    }

    fn env(&self) -> &'a Env {
        &self.stage.chart.env
    }

    fn plain(&self, value: Value) -> Worded {
        Worded { words: format::plain(&value, self.env()), value }
    }

    /// A number in a d3 format of callout's choice, or "n/a" if it is not finite.
    fn in_format(&self, number: f64, format: &str) -> Result<Worded> {
        if !number.is_finite() {
            return Ok(self.plain("n/a".into()));
        }
        Ok(Worded { words: format::formatted(&number.into(), format, self.env())?, value: number.into() })
    }

    fn warn(&self, request: Request, message: String, help: impl Into<String>) {
        self.stage.job.warn(Diagnostic::spec(message).at(request.path).with_help(help));
    }
}
