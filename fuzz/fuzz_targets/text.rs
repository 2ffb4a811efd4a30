//! The small languages within a spec's strings. The first letter says which the rest is written in.
#![no_main]

use callout_base::Color;
use callout_data::Expr;
use serde_json::{Value, json};

libfuzzer_sys::fuzz_target!(|input: &str| {
    match input.split_at_checked(1) {
        Some(("c", css)) => color(css),
        Some(("d", rest)) => data_url(&format!("data:{rest}")),
        Some(("m", words)) => markup(words),
        Some(("n", notes)) => draw(json!({"description": format!("Words\ncallout-annotations: {notes}")})),
        Some(("r", lines)) => regex(lines),
        _ => {}
    }
});

fn color(css: &str) {
    if let Some(color @ Color { r, g, b, a }) = Color::parse(css) {
        assert_eq!(Color::parse(&format!("#{r:02x}{g:02x}{b:02x}{a:02x}")), Some(color));
    }
    evaluate("[rgb(a), hsl(a) + '', lab(a), hcl(a) + '', luminance(a), contrast(a, 'red')]", &[css]);
}

/// As a table, and as an image.
fn data_url(url: &str) {
    draw(json!({"data": {"url": url}}));
    draw(json!({"mark": {"type": "image", "url": url, "width": 20, "height": 20}}));
}

fn markup(words: &str) {
    let text = json!({"template": words, "title": words, "markup": true});
    draw(json!({"annotations": [{"target": {"type": "data-index", "index": 0}, "text": text}]}));
}

/// The lines are a pattern, its flags, a subject and a replacement.
fn regex(lines: &str) {
    let lines: Vec<_> = lines.splitn(4, '\n').collect();
    evaluate("[test(regexp(a, b), c), replace(c, regexp(a, b), d), split(c, regexp(a, b))]", &lines);
}

/// Evaluates `expression` with `texts` as the variables `a` to `d`.
fn evaluate(expression: &str, texts: &[&str]) {
    let mut env = callout_fuzz::env(b"");
    for (index, name) in ["a", "b", "c", "d"].into_iter().enumerate() {
        env.set_variable(name, texts.get(index).copied().unwrap_or_default());
    }
    Expr::new(expression, env.job()).expect("the expression is valid").constant(&env).ok();
}

/// Draws a small chart that has these members.
fn draw(members: Value) {
    let mut spec = json!({
        "width": 80,
        "height": 50,
        "data": {"values": [{"a": 1, "b": "<x>"}, {"a": 3, "b": "y"}]},
        "mark": "point",
        "encoding": {"x": {"field": "a", "type": "quantitative", "axis": null}},
    });
    members.as_object().into_iter().flatten().for_each(|(key, member)| spec[key] = member.clone());
    callout_fuzz::render(spec.to_string(), b"");
}
