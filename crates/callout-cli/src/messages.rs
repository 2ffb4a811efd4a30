//! Errors and warnings as a terminal shows them.

use std::{fmt::Display, io::Write};

use callout::{Error, ErrorKind, Limit, Location};
use clap::builder::styling::{AnsiColor, Style};

/// How many characters of a long line are shown, and how many of them may lie before the fault.
const EXCERPT_LENGTH: usize = 110;
const EXCERPT_LEAD: usize = 80;

#[derive(Clone, Copy)]
pub enum Severity {
    Error,
    Warning,
}

/// The file that an error's location refers to.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

/// Writes to standard error, in color if that is a terminal. If it is closed, there is nobody to tell.
pub fn print(text: &str) {
    if !text.is_empty() {
        anstream::stderr().write_all(text.as_bytes()).ok();
    }
}

pub fn headline(severity: Severity, message: impl Display) -> String {
    let (word, color) = match severity {
        Severity::Error => ("error", AnsiColor::Red),
        Severity::Warning => ("warning", AnsiColor::Yellow),
    };
    let style = Style::new().bold().fg_color(Some(color.into()));
    format!("{style}{word}:{style:#} {}\n", printable(&message.to_string()))
}

pub fn describe(severity: Severity, error: &Error, source: Option<Source>) -> String {
    let mut text = headline(severity, error.message());
    let located = source.zip(error.location());
    let file = match located {
        Some((source, Location { line, column })) => Some(format!("{}:{line}:{column}", source.name)),
        None => source.map(|source| source.name.to_owned()),
    };
    let path = error.path().filter(|path| !path.is_empty()).map(|path| format!("at {path}"));
    let place: Vec<String> = file.into_iter().chain(path).collect();
    if !place.is_empty() {
        text += &format!("  --> {}\n", printable(&place.join(", ")));
    }
    if let (Severity::Error, Some((source, location))) = (severity, located) {
        text += &excerpt(source.text, location).unwrap_or_default();
    }
    if let Some(help) = error.help().map(printable).or_else(|| limit_help(error)) {
        text += &format!("  help: {help}\n");
    }
    text
}

fn limit_help(error: &Error) -> Option<String> {
    let is_named = |limit: &&Limit| error.message().contains(&format!(" {} limit", limit.name()));
    let limit = Limit::ALL.iter().find(is_named).filter(|_| error.kind() == ErrorKind::Limit)?;
    Some(format!("--limit {}=N changes it", limit.name()))
}

/// The faulty line, or a stretch of it, over a caret.
fn excerpt(text: &str, location: Location) -> Option<String> {
    let line = text.lines().nth(location.line.checked_sub(1)?)?;
    let before = location.column.saturating_sub(1);
    let indent = line.chars().take_while(|c| c.is_whitespace()).count();
    let skipped = before.saturating_sub(EXCERPT_LEAD).max(indent.min(before));
    let shown: String = line.chars().skip(skipped).take(EXCERPT_LENGTH).collect();
    Some(format!("   | {}\n   | {}^\n", printable(&shown), " ".repeat(before - skipped)))
}

/// Messages quote users' data, which must not steer the terminal.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// "1 spec" or "3 specs".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
