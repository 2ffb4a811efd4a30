//! Annotations that are stored in a view's `description`, the one place where Altair's validator lets them stand.
//!
//! They are its last line: `callout-annotations: ` and then a JSON list. Saved specs have this form, so it must stay.

use callout_base::{Diagnostic, Document, ErrorKind, Job, JsonPath, Limit, Result};
use serde_json::{Map, Value};

use super::{append_annotations, child_view_keys};

const MARKER: &str = "callout-annotations: ";

/// Moves the stored annotations of every view to its `annotations`.
pub(super) fn unpack(root: &mut Value, job: &Job) -> Result<()> {
    Unpacker { job, values: 0 }.view(root, &JsonPath::root())
}

struct Unpacker<'a> {
    job: &'a Job,
    /// How many JSON values have come out of strings, where the spec's parser could not count them.
    values: usize,
}

impl Unpacker<'_> {
    fn view(&mut self, view: &mut Value, path: &JsonPath) -> Result<()> {
        let Some(members) = view.as_object_mut() else { return Ok(()) };
        self.description(members, &path.key("description"))?;
        for key in child_view_keys() {
            match members.get_mut(key) {
                Some(Value::Array(children)) => {
                    for (index, child) in children.iter_mut().enumerate() {
                        self.view(child, &path.key(key).index(index))?;
                    }
                }
                Some(child) => self.view(child, &path.key(key))?,
                None => {}
            }
        }
        Ok(())
    }

    fn description(&mut self, view: &mut Map<String, Value>, path: &JsonPath) -> Result<()> {
        let Some(description) = view.get("description").and_then(Value::as_str) else { return Ok(()) };
        let (words, last_line) = description.rsplit_once('\n').unwrap_or(("", description));
        let Some(json) = last_line.strip_prefix(MARKER) else { return Ok(()) };
        let Some(annotations) = self.list(json, path)? else { return Ok(()) };
        match words.to_owned() {
            words if words.is_empty() => view.shift_remove("description"),
            words => view.insert("description".into(), words.into()),
        };
        append_annotations(view, annotations);
        Ok(())
    }

    /// A line that is no list may be somebody's prose, so it stays, with a warning.
    fn list(&mut self, json: &str, path: &JsonPath) -> Result<Option<Vec<Value>>> {
        let cause = match Document::parse(json.into(), &self.job.scratch()).map(|list| list.to_value()) {
            Ok(Value::Array(annotations)) => {
                self.values += annotations.iter().map(count_values).sum::<usize>();
                self.job.limit(Limit::SpecValues, self.values).map_err(|error| error.at(path))?;
                return Ok(Some(annotations));
            }
            Ok(_) => "expected a list".to_owned(),
            // Its line and column are those within the string, so they are left behind.
            Err(error) if error.kind() == ErrorKind::Limit => {
                return Err(Diagnostic::new(ErrorKind::Limit, error.message()).at(path));
            }
            Err(error) => error.message().to_owned(),
        };
        let warning = Diagnostic::spec(format!("the annotations stored in this description are left out: {cause}"));
        self.job.warn(warning.at(path));
        Ok(None)
    }
}

fn count_values(value: &Value) -> usize {
    1 + match value {
        Value::Array(items) => items.iter().map(count_values).sum(),
        Value::Object(members) => members.values().map(count_values).sum(),
        _ => 0,
    }
}
