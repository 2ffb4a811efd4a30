//! A program's own rayon pool. This is a process of its own, since the global pool is built only once.

use callout::{Renderer, Spec};

#[test]
fn a_small_chart_leaves_the_global_pool_to_the_program() {
    let spec: Spec = r#"{"data": {"values": [{"a": 1}]}, "mark": "point"}"#.parse().unwrap();
    Renderer::new().draw(&spec).unwrap().png().unwrap();
    rayon::ThreadPoolBuilder::new().num_threads(3).build_global().unwrap();
}
