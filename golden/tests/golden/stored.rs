//! What users stored with an earlier release still opens, and still says the same.

use std::{fs, path::PathBuf};

use callout::{
    HostWorld, Renderer,
    golden::{Suite, Tolerance, Verdict},
};
use serde_json::Value;

fn folder() -> PathBuf {
    callout_golden::folder().join("tests/version-1")
}

fn renderer() -> Renderer {
    Renderer::new().with_world(HostWorld::new().with_files_within(folder()))
}

#[test]
fn a_golden_folder_of_version_1_opens_whole() {
    let suite = Suite::open(folder()).unwrap();
    assert_eq!(suite.cases().len(), 5);
    for case in suite.cases() {
        // Labels may stand better than they did, so a picture may differ.
        let verdict = case.check(&renderer(), Tolerance::default(), callout_golden::root().join("target/version-1"));
        assert!(matches!(verdict, Verdict::Matched | Verdict::Differed(_)), "{}: {verdict}", case.name());
    }
}

#[test]
fn the_notes_of_version_1_keep_their_words_and_rows() {
    let meaning = |report: Value| -> Vec<[Value; 4]> {
        let entries = report["annotations"].as_array().unwrap().iter();
        entries.map(|entry| ["path", "status", "text", "rows"].map(|key| entry[key].clone())).collect()
    };
    let suite = Suite::open(folder()).unwrap();
    for name in ["trio-line", "waterfall", "target-axis", "bond-yields"] {
        let (spec, options) = suite.cases().iter().find(|case| case.name() == name).unwrap().load().unwrap();
        let report = serde_json::to_value(renderer().draw_with(&spec, &options).unwrap().report()).unwrap();
        let stored = fs::read(folder().join(format!("reports/{name}.json"))).unwrap();
        assert_eq!(meaning(report), meaning(serde_json::from_slice(&stored).unwrap()), "{name}");
    }
}
