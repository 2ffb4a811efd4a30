use std::sync::Arc;

use callout_base::{Job, Node, Read};

fn dashes(text: &str) -> Option<Vec<f64>> {
    <Arc<[f64]>>::read(&Node::root(&text.into(), &Job::default())).ok().map(|lengths| lengths.to_vec())
}

#[test]
fn dashes_in_text_are_finite_numbers() {
    assert_eq!(dashes("4, 2 1.5"), Some(vec![4.0, 2.0, 1.5]));
    for text in ["4 inf", "NaN 2", "1e999", "4 px"] {
        assert_eq!(dashes(text), None, "{text}");
    }
}
