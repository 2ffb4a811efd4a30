//! Finds a host's addresses, also where no thread can be started.

use std::thread;

use ureq::{
    config::Config,
    http::Uri,
    unversioned::{
        resolver::{DefaultResolver, ResolvedSocketAddrs, Resolver},
        transport::{NextTimeout, time::Duration},
    },
};

/// ureq's own resolver starts a thread to keep to its timeout, and panics if it cannot.
#[derive(Debug)]
pub(super) struct CarefulResolver;

impl Resolver for CarefulResolver {
    fn resolve(
        &self,
        uri: &Uri,
        config: &Config,
        mut timeout: NextTimeout,
    ) -> Result<ResolvedSocketAddrs, ureq::Error> {
        if thread::Builder::new().spawn(|| ()).map(thread::JoinHandle::join).is_err() {
            timeout.after = Duration::NotHappening;
        }
        DefaultResolver::default().resolve(uri, config, timeout)
    }
}
