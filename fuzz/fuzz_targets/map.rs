//! A GeoJSON or TopoJSON file, projected, labelled and drawn. The first line has its `format` and its `projection`.
#![no_main]

use serde_json::{Value, json};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(2, |byte| *byte == b'\n');
    let Some(Ok(settings)) = parts.next().map(serde_json::from_slice::<Value>) else { return };
    let spec = json!({
        "width": 120,
        "height": 80,
        "data": {"url": "file", "format": settings["format"].as_object().cloned().unwrap_or_default()},
        "transform": [{"calculate": "[geoArea(null, datum), geoCentroid(null, datum), geoBounds(null, datum)]", "as": "m"}],
        "projection": settings["projection"],
        "mark": {"type": "geoshape", "stroke": "white"},
        "annotations": [{"target": {"type": "marks"}, "text": "A"}],
    });
    callout_fuzz::render(spec.to_string(), parts.next().unwrap_or_default());
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    callout_fuzz::mutate(data, size, most, seed)
});

libfuzzer_sys::fuzz_crossover!(|first: &[u8], second: &[u8], out: &mut [u8], seed: u32| {
    callout_fuzz::cross_over(first, second, out, seed)
});
