//! A spec, from its JSON through its data and transforms to a laid-out chart.
#![no_main]

use callout_base::{Diagnostic, Document};
use callout_layout::Options;
use callout_scene::Fonts;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let env = callout_fuzz::env(b"a,b\n1,x\n2,y\n");
    let Ok(document) = Document::parse(bytes.to_vec(), env.job()) else { return };
    document.to_value();
    let chart = callout_layout::chart(&document, &env, &Fonts::new(env.job()), &Options::default());
    if let Ok(chart) = &chart {
        for (index, mark) in chart.marks.iter().enumerate() {
            callout_fuzz::read_all(&mark.source);
            assert!(chart.items(index).iter().all(|item| item.row < mark.data.len()));
        }
    }
    let error = chart.err();
    for path in error.iter().chain(&env.job().warnings()).filter_map(Diagnostic::path) {
        assert!(document.locate(path).is_some());
    }
});
