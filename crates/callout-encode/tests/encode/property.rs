//! For random chains and data, a guide shows what the marks get.

use callout_data::{BinParams, Env, Value};
use callout_encode::{Bin, Categories, GuideKind, Mapping};
use proptest::{collection::vec, prelude::*, sample::select};
use serde_json::{Value as Json, json};

use crate::{
    column, guide,
    guides::{Count, Places},
    learning,
};

#[derive(Clone, Copy, Debug)]
enum Step {
    Affine(f64, f64),
    Fold,
    Places,
    Bin(u8),
    Distinct,
    Count,
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        (-3.0..3.0, -50.0..50.0).prop_map(|(factor, shift)| Step::Affine(factor, shift)),
        (2..12_u8).prop_map(Step::Bin),
        select(&[Step::Fold, Step::Places, Step::Distinct, Step::Count][..]),
    ]
}

fn scale() -> impl Strategy<Value = Json> {
    select(vec![
        json!({"type": "linear", "range": [0, 300], "nice": true, "zero": true}),
        json!({"type": "symlog", "range": [300, 0], "round": true}),
        json!({"type": "sqrt", "scheme": "viridis"}),
        json!({"type": "linear", "range": ["red", "white", "navy"], "interpolate": "hcl"}),
        json!({"type": "ordinal", "scheme": "category20"}),
        json!({"type": "ordinal", "scheme": "blues"}),
        json!({"type": "band", "range": [0, 300], "padding": 0.2}),
        json!({"type": "point", "range": [300, 0]}),
        json!({"type": "quantize", "scheme": "greens"}),
        json!({"type": "quantile", "range": [1, 2, 3]}),
        json!({"type": "threshold", "domain": [-5, 2, 30], "scheme": "reds"}),
    ])
}

fn chain(steps: &[Step], scale: Json) -> Mapping {
    steps.iter().fold(learning(scale), |mapping, step| match *step {
        Step::Affine(factor, shift) => mapping.project(move |x: &Value| (x.number_or_nan() * factor + shift).into()),
        Step::Fold => mapping.project(|x: &Value| x.number_or_nan().abs().into()),
        Step::Places => mapping.project(Places::default()),
        Step::Distinct => mapping.categorize(Categories::descending()),
        Step::Count => mapping.categorize(Count::default()),
        Step::Bin(most) => {
            let mut params = BinParams::default();
            params.maxbins = Some(most.into());
            mapping.categorize(Bin::new(params))
        }
    })
}

fn batches() -> impl Strategy<Value = Vec<Vec<i32>>> {
    vec(vec(-40..40, 1..20), 1..4)
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn each_entry_has_the_visual_of_its_rows(steps in vec(step(), 0..5), scale in scale(), batches in batches()) {
        let mut mapping = chain(&steps, scale);
        let rows = column(batches.concat());
        mapping.observe(&rows, &Env::default()).unwrap();
        let marks = mapping.visuals(&rows);
        let scale = mapping.scale();
        let categorizes = steps.iter().any(|step| matches!(step, Step::Bin(_) | Step::Distinct | Step::Count));
        let is_identity = !categorizes && !scale.kind().is_discretizing();
        for kind in [GuideKind::Axis, GuideKind::Symbols, GuideKind::for_colors(scale.kind())] {
            let guide = guide(&mapping, kind);
            if is_identity {
                for entry in &guide.entries {
                    prop_assert_eq!(&entry.visual, &mapping.map(&entry.value));
                }
            }
            for (row, value) in rows.iter().enumerate() {
                prop_assert_eq!(marks.get(row), &mapping.map(&value));
                let category = mapping.category(&value);
                let entries: Vec<_> = guide.entries.iter().filter(|entry| entry.holds(&category)).collect();
                for entry in &entries {
                    prop_assert_eq!(&entry.visual, marks.get(row), "{:?} in {:?}", value, guide);
                }
                if kind == GuideKind::Symbols && (categorizes || !scale.kind().is_continuous()) {
                    prop_assert!(!entries.is_empty(), "no entry for {:?} in {:?}", category, guide);
                }
            }
        }
    }

    #[test]
    fn a_guide_that_is_not_stale_still_holds(steps in vec(step(), 0..5), scale in scale(), batches in batches()) {
        let mut mapping = chain(&steps, scale);
        for batch in batches {
            let earlier = guide(&mapping, GuideKind::Symbols);
            mapping.observe(&column(batch), &Env::default()).unwrap();
            if !mapping.is_stale(&earlier) {
                prop_assert_eq!(format!("{earlier:?}"), format!("{:?}", guide(&mapping, GuideKind::Symbols)));
            }
        }
    }
}
