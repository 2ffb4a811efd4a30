//! The JSON Schema of what callout adds to Vega-Lite.

use serde_json::{Value, json};

use crate::spec::child_view_keys;

const VEGA_LITE: &str = "https://vega.github.io/schema/vega-lite/v6.json";

/// A JSON Schema for editors, generated from the types that read annotations and rules. It suits specs and rule files.
///
/// It checks `annotations` on any view, `config.annotation`, `responsive` and a rule file's `transformations`. For the
/// rest it refers to Vega-Lite's schema, so that an editor completes that too, without holding the spec to it.
pub fn schema() -> Value {
    let mut schema = callout_annotate::schema();
    let mut generator = schemars::SchemaGenerator::default();
    let rules = generator.subschema_for::<callout_responsive::Rules>();
    for (name, definition) in generator.take_definitions(true) {
        schema["$defs"][name] = definition;
    }
    let view = json!({"$ref": "#/$defs/AnnotatedView"});
    let mut of_a_view = json!({"annotations": schema["properties"]["annotations"].take()});
    for key in child_view_keys() {
        of_a_view[key] = if key == "spec" { view.clone() } else { json!({"items": view}) };
    }
    schema["$defs"]["AnnotatedView"] = json!({"properties": of_a_view});
    json!({
        "$schema": schema["$schema"],
        "title": "callout spec or rules",
        "type": "object",
        "if": {"required": ["transformations"]},
        "then": rules,
        "else": {
            "allOf": [view],
            "anyOf": [{"$ref": VEGA_LITE}, {}],
            "properties": {"config": schema["properties"]["config"], "responsive": {"type": "array", "items": rules}},
        },
        "$defs": schema["$defs"],
    })
}
