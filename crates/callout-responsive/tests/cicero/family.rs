//! A spec's `responsive` list, and the size that the caller asks for.

use callout_responsive::Target;
use serde_json::{Value, json};

use crate::{charts::*, support::*};

fn version(title: &str, metadata: Value) -> Value {
    json!({"metadata": metadata, "transformations": [rule(json!({"role": "title"}), "modify", json!({"text": title}))]})
}

#[test]
fn the_narrowest_claim_that_fits_is_chosen() {
    let family = [
        version("thumbnail", json!({"maxWidth": 200})),
        version("phone", json!({"condition": "small"})),
        version("sideways", json!({"condition": "small", "aspectRatio": "landscape", "minWidth": 500})),
        version("desk", json!({"condition": "large", "mediaType": "screen"})),
        version("print", json!({"mediaType": "paper"})),
    ];
    let spec = with(bars(), json!({"title": "own", "responsive": family}));
    let mut paper = Target::default();
    paper.paper = true;
    let cases = [
        (Target::default(), "own"),
        (Target::new(Some(200.0), None), "thumbnail"),
        (Target::new(Some(360.0), None), "phone"),
        (Target::new(Some(560.0), Some(300.0)), "sideways"),
        (Target::new(Some(560.0), Some(900.0)), "phone"),
        (Target::new(Some(700.0), None), "own"),
        (Target::new(Some(900.0), None), "desk"),
        (paper, "print"),
    ];
    for (target, title) in cases {
        let drawn = attempt(&spec, &[], target).unwrap();
        assert!(drawn.find(title).is_some(), "{target:?} is not {title}");
        assert_eq!(drawn.spec.get("responsive"), None);
    }
}

#[test]
fn the_callers_size_is_the_whole_images_and_wins_over_rules() {
    let mut resize = rule(json!({"role": "view"}), "modify", json!({"size": [500, 500]}));
    resize["important"] = true.into();
    for spec in [points(), budget()] {
        let scene = attempt(&spec, std::slice::from_ref(&resize), Target::new(Some(360.0), Some(240.0))).unwrap().scene;
        assert_eq!((scene.width, scene.height), (360.0, 240.0));
    }
}

#[test]
fn a_fault_in_the_list_has_its_place_in_the_spec() {
    let spec = with(bars(), json!({"responsive": [version("a", json!({"condition": "tiny"}))]}));
    let error = attempt(&spec, &[], Target::default()).err().unwrap();
    assert_eq!(error.path().unwrap().to_string(), "/responsive/0/metadata/condition");
}
