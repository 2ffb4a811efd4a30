//! The cells of delimited text lose their outer spaces, unless the spec writes them with those spaces.
//!
//! Vega keeps all spaces, so a spec that was made with it may well filter on `' late'`.

use std::collections::BTreeSet;

use serde_json::Value;

/// The texts in a spec that have spaces around them.
#[derive(Default)]
pub(crate) struct PaddedTexts(BTreeSet<Box<str>>);

impl PaddedTexts {
    /// Of every string in `spec`, and of what stands in quotes within one, as in an expression.
    pub fn of(spec: &Value) -> Self {
        let mut texts = BTreeSet::new();
        let mut values = vec![spec];
        while let Some(value) = values.pop() {
            match value {
                Value::Array(items) => values.extend(items),
                Value::Object(members) => values.extend(members.values()),
                Value::String(text) => {
                    let quoted = ['\'', '"'].into_iter().flat_map(|quote| text.split(quote).skip(1).step_by(2));
                    texts.extend(quoted.chain([text.as_str()]).filter(|text| is_padded(text)).map(Box::from));
                }
                _ => {}
            }
        }
        Self(texts)
    }

    pub fn contains(&self, cell: &str) -> bool {
        self.0.contains(cell)
    }
}

/// Spaces alone are most often a separator that an expression puts between two texts.
fn is_padded(text: &str) -> bool {
    (1..text.len()).contains(&text.trim().len())
}
