//! The parser's errors, and its agreement with the JSON Schema.

use callout_annotate::{Annotations, schema};
use callout_base::{Diagnostic, Document, Job};
use serde_json::{Map, Value, json};

fn parse(spec: Value) -> (Result<Annotations, Diagnostic>, Vec<Diagnostic>) {
    let job = Job::default();
    (Annotations::parse(&Document::from_value(spec), &job), job.warnings())
}

/// Values that between them use every key, keyword and alternative of a schema.
struct Sampler<'a> {
    definitions: &'a Value,
    seen: Vec<String>,
}

impl Sampler<'_> {
    fn samples(&mut self, schema: &Value, name: &str) -> Vec<Value> {
        if let Some(reference) = schema["$ref"].as_str().filter(|_| schema["properties"].is_null()) {
            let name = reference.rsplit('/').next().unwrap();
            if self.seen.iter().any(|seen| seen == name) {
                return vec![self.least(&self.definitions[name], name)];
            }
            self.seen.push(name.into());
            return self.samples(&self.definitions[name], name);
        }
        if let Some(choices) = schema["anyOf"].as_array().or(schema["oneOf"].as_array()) {
            return choices.iter().flat_map(|choice| self.samples(choice, name)).collect();
        }
        if let Some(values) = schema["enum"].as_array().or(schema["examples"].as_array()) {
            return values.clone();
        }
        let mut samples = vec![self.least(schema, name)];
        for (key, property) in schema["properties"].as_object().into_iter().flatten() {
            for value in self.samples(property, "").into_iter().filter(|value| !value.is_null()) {
                let mut sample = samples[0].clone();
                if ["field", "channel", "expr"].contains(&key.as_str()) {
                    sample.as_object_mut().unwrap().retain(|key, _| key != "field");
                }
                sample[key] = value;
                samples.push(sample);
            }
        }
        if !schema["items"].is_null() {
            samples.extend(self.samples(&schema["items"], "").into_iter().map(|item| json!([item, item])));
        }
        samples
    }

    /// The smallest valid value.
    fn least(&self, schema: &Value, name: &str) -> Value {
        if let Some(reference) = schema["$ref"].as_str() {
            let name = reference.rsplit('/').next().unwrap();
            return self.least(&self.definitions[name], name);
        }
        let first = |key: &str| schema[key].get(0);
        if let Some(choice) = first("anyOf").or(first("oneOf")) {
            return self.least(choice, name);
        }
        if let Some(value) = schema.get("const").or(first("enum")).or(first("examples")) {
            return value.clone();
        }
        match first("type").unwrap_or(&schema["type"]).as_str().unwrap() {
            "null" => Value::Null,
            "boolean" => json!(true),
            "string" => json!("a"),
            "number" | "integer" => json!(1),
            "array" => json!(vec![self.least(&schema["items"], ""); schema["minItems"].as_u64().unwrap_or(0) as usize]),
            _ => {
                let required = schema["required"].as_array().into_iter().flatten().filter_map(Value::as_str);
                let mut object: Map<_, _> =
                    required.map(|key| (key.to_owned(), self.least(&schema["properties"][key], ""))).collect();
                // Keys of which one must be given.
                match (name, object.get("type").and_then(Value::as_str)) {
                    ("Text", _) => object.insert("title".into(), json!("a")),
                    ("Shape", _) => object.insert("path".into(), json!("M0,0 L1,1")),
                    ("Endpoint", _) => object.insert("target".into(), json!("a")),
                    ("DataPriority", _) => object.insert("field".into(), json!("a")),
                    (_, Some("data-index")) => object.insert("index".into(), json!(0)),
                    _ => None,
                };
                object.into()
            }
        }
    }
}

#[test]
fn the_parser_reads_all_that_the_schema_allows() {
    let schema = schema();
    let samples = Sampler { definitions: &schema["$defs"], seen: Vec::new() }.samples(&schema, "");
    assert!(samples.len() > 400, "{}", samples.len());
    for sample in samples {
        let (result, mut warnings) = parse(sample.clone());
        warnings.retain(|warning| !warning.message().contains("has no effect"));
        let fault = result.err().filter(|error| !error.message().ends_with("is missing"));
        assert_eq!((fault, warnings), (None, vec![]), "{sample}");
    }
}

#[test]
fn the_schema_names_every_target_type_that_the_parser_reads() {
    let error = parse(json!({"annotations": [{"target": {"type": "?????"}}]})).0.unwrap_err();
    let read: Vec<_> = error.help().unwrap().trim_start_matches("use one of ").split(", ").collect();
    let schema = schema();
    let variants = schema["$defs"]["TargetKind"]["oneOf"].as_array().unwrap();
    let named: Vec<_> =
        variants.iter().map(|variant| variant["properties"]["type"]["const"].as_str().unwrap()).collect();
    assert_eq!(read, named);
}

#[test]
fn an_unknown_key_warns_with_the_nearest_name() {
    let (result, warnings) = parse(json!({"layer": [{"annotations": [{"text": {"text": "a", "positon": "end"}}]}]}));
    assert_eq!(result.unwrap().len(), 1);
    assert_eq!(
        warnings[0].to_string(),
        "unknown property \"positon\", at /layer/0/annotations/0/text/positon (did you mean \"position\"?)"
    );
}

#[test]
fn a_key_without_effect_warns() {
    for (annotation, path) in [
        (json!({"text": {"template": "{y}", "format": ".1f"}}), "text/format"),
        (json!({"target": {"type": "data-space", "x": 1, "longitude": 2, "y": 3}, "text": "a"}), "target/x"),
        (json!({"enclosure": {"shape": {"type": "rect", "angle": 30}}}), "enclosure/shape/angle"),
        (json!({"enclosure": {"shape": {"side": "top"}}}), "enclosure/shape/side"),
        (json!({"enclosure": {"shape": {"type": "hull", "path": "M0,0 L1,1"}}}), "enclosure/shape/path"),
        (json!({"indicator": {"indicatorType": "area", "endArrow": true}}), "indicator/endArrow"),
    ] {
        let [warning] = &parse(json!({"annotations": [annotation]})).1[..] else { panic!("{annotation}") };
        assert_eq!(warning.path().unwrap().to_string(), format!("/annotations/0/{path}"));
        assert!(warning.message().contains("has no effect"));
    }
}

#[test]
fn a_missing_y_is_not_a_misspelt_x() {
    let error = parse(json!({"annotations": [{"target": {"type": "data-space", "x": 1}}]})).0.unwrap_err();
    assert_eq!((error.message(), error.help()), ("\"y\" is missing", None));
}

#[test]
fn faults_name_their_place() {
    for (annotation, path, message) in [
        (json!({"text": {"text": "a", "field": "b"}}), "/annotations/0/text", "cannot both"),
        (json!({"text": "a", "href": {}}), "/annotations/0/href", "missing"),
        (json!({"text": {}}), "/annotations/0/text", "no words"),
        (json!({"target": {"type": "data-index"}}), "/annotations/0/target", "missing"),
        (json!({"target": [{"type": "data-xpr"}]}), "/annotations/0/target/0/type", "unknown target type"),
        (json!({"connector": {"path": "Z9"}}), "/annotations/0/connector/path", "an SVG path"),
        (json!({"style": {"fontSize": 1e9}}), "/annotations/0/style/fontSize", "from 1 to 1000"),
    ] {
        let error = parse(json!({"annotations": [annotation]})).0.unwrap_err();
        assert_eq!(error.path().unwrap().to_string(), path);
        assert!(error.message().contains(message), "{error}");
    }
}

#[test]
fn the_three_standard_charts_need_at_most_forty_lines() {
    for chart in ["bar", "line", "scatter"] {
        let file = format!("{}/../../golden/trio-{chart}.json", env!("CARGO_MANIFEST_DIR"));
        let spec: Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
        assert!(format!("{:#}", spec["annotations"]).lines().count() <= 40, "{chart}");
    }
}
