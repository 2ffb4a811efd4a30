//! Scales, ticks and labels against those observed from Vega and d3 by `observed/vega.mjs`.

use callout_base::{Node, Read, Result};
use callout_data::{Env, Value};
use callout_encode::{Domain, Format, GuideKind, GuideRequest, Mapping, TickCount, Visual};
use serde_json::{Value as Json, json};

use crate::{builder, labels};

fn request<'a>(case: &Json, env: &Env) -> Result<GuideRequest<'a>> {
    let mut request = GuideRequest::new(match case["kind"].as_str() {
        Some("axis") => GuideKind::Axis,
        Some("gradient") => GuideKind::Gradient,
        Some("blocks") => GuideKind::Blocks,
        _ => GuideKind::Symbols,
    });
    request.sized = case["kind"] == "sizes";
    Node::root(&case["guide"], env.job()).object(|guide| {
        request.count = guide.optional("tickCount", TickCount::read)?;
        request.min_step = guide.optional("tickMinStep", Node::number)?;
        request.values = guide.optional("values", |values| values.list(|value| Ok(value.value.into())))?;
        request.limit = guide.optional("symbolLimit", Node::count)?.or(Some(30));
        request.format = Format::read(guide)?;
        Ok(request)
    })
}

fn visual(visual: &Visual) -> Json {
    match visual {
        Visual::Color(color) if color.a == 0 => json!("#00000000"),
        Visual::Color(color) => json!(format!("#{:02x}{:02x}{:02x}{:02x}", color.r, color.g, color.b, color.a)),
        other => json!(other.number()),
    }
}

/// The same keys as the observation has.
fn ours(case: &Json) -> Result<Json> {
    let env = Env::default();
    let mapping = Mapping::new(builder(&case["scale"])?.build(&Domain::Empty, &env)?);
    let guide = mapping.guide(&request(case, &env)?, &env)?;
    let inputs = case["inputs"].as_array().unwrap();
    Ok(json!({
        "outputs": inputs.iter().map(|input| visual(&mapping.map(&input.into()))).collect::<Json>(),
        "domain": mapping.scale().domain().iter().map(Value::to_json).collect::<Json>(),
        "bandwidth": mapping.scale().bandwidth(),
        "values": guide.entries.iter().map(|entry| entry.value.to_json()).collect::<Json>(),
        "labels": labels(&guide),
        "fractions": guide.entries.iter().map(|entry| entry.fraction).collect::<Json>(),
        "stops": guide.stops.iter().map(|stop| visual(&stop.visual)).collect::<Json>(),
    }))
}

fn agree(ours: &Json, observed: &Json) -> bool {
    match (ours, observed) {
        (Json::Array(a), Json::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agree(a, b)),
        (Json::Number(a), Json::Number(b)) => {
            let (a, b) = (a.as_f64().unwrap(), b.as_f64().unwrap());
            (a - b).abs() <= 1e-10 + 5e-13 * b.abs()
        }
        // A channel that falls exactly between two levels may be rounded either way.
        (Json::String(a), Json::String(b)) if a.starts_with('#') && b.starts_with('#') => {
            let [a, b] = [a, b].map(|hex| u32::from_str_radix(&hex[1..], 16).unwrap().to_be_bytes());
            a.iter().zip(b).all(|(a, b)| a.abs_diff(b) <= 1)
        }
        _ => ours == observed,
    }
}

#[test]
fn scales_and_guides_match_vega() {
    let mut differences = Vec::new();
    for line in include_str!("observed/vega.jsonl").lines() {
        let case: Json = serde_json::from_str(line).unwrap();
        let ours = ours(&case).unwrap_or_else(|error| panic!("{error}: {line}"));
        for (key, ours) in ours.as_object().unwrap() {
            if let Some(observed) = case.get(key).filter(|observed| !agree(ours, observed)) {
                let (kind, scale, guide) = (&case["kind"], &case["scale"], &case["guide"]);
                differences.push(format!("{key} of {kind} {scale} {guide}\n  ours {ours}\n  Vega {observed}"));
            }
        }
    }
    assert!(differences.is_empty(), "{} differences:\n{}", differences.len(), differences.join("\n"));
}
