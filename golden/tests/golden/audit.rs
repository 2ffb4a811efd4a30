//! The stored pictures are fit to be shown.

use callout_golden::renderer;

use crate::for_each_case;

#[test]
fn no_picture_has_a_fault() {
    for_each_case(|case| {
        let (spec, options) = case.load()?;
        let report = renderer().draw_with(&spec, &options)?.report();
        let faults: Vec<String> = report.faults.iter().map(ToString::to_string).collect();
        if faults.is_empty() { Ok(()) } else { Err(faults.join("; ").into()) }
    });
}
