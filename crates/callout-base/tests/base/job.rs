use std::sync::Arc;

use callout_base::{Cancel, Diagnostic, ErrorKind, Job, Limit, Limits, MemoryWorld, Node};
use serde_json::json;

pub fn limited(limits: Limits) -> Job {
    Job::new(Arc::new(MemoryWorld::default().with_file("four", "1234")), limits, Cancel::default())
}

#[test]
fn a_file_is_loaded_within_the_limit() {
    assert_eq!(limited(Limits::default()).load("four").unwrap(), b"1234");
    let job = limited(Limits::default().with(Limit::InputBytes, 3));
    assert_eq!(job.load("four").unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(job.load("five").unwrap_err().message(), "cannot read \"five\": no such file");
}

#[test]
fn warnings_are_kept_once_and_not_without_end() {
    let job = Job::default();
    (0..5000).for_each(|index| job.warn(Diagnostic::spec((index / 2).to_string())));
    let warnings = job.warnings();
    assert_eq!((warnings.len(), warnings[1].message(), warnings[1000].kind()), (1001, "1", ErrorKind::Limit));
}

#[test]
fn an_unread_key_is_a_warning_with_the_nearest_known_one() {
    let (job, value) = (Job::default(), json!({"widht": 3}));
    assert_eq!(Node::root(&value, &job).object(|object| object.optional("width", Node::number)), Ok(None));
    assert_eq!(job.warnings()[0].to_string(), "unknown property \"widht\", at /widht (did you mean \"width\"?)");
}
