//! Plain requests as a proxy takes them: `GET http://host/path`, where a server takes `GET /path`.
//!
//! ureq can only tunnel. So it is told to ask the proxy for the path, and the origin is put in on the way out.

use std::io::{Error, ErrorKind};

use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, NextTimeout, Transport};
use url::Url;

const METHOD: &[u8] = b"GET ";

#[derive(Debug)]
pub(super) struct Forwarding {
    origin: String,
}

impl Forwarding {
    pub fn to(url: &Url) -> Self {
        Self { origin: url.origin().ascii_serialization() }
    }
}

impl<T: Transport> Connector<T> for Forwarding {
    type Out = Forwarded<T>;

    fn connect(&self, _: &ConnectionDetails, inner: Option<T>) -> Result<Option<Forwarded<T>>, ureq::Error> {
        Ok(inner.map(|inner| Forwarded { inner, origin: Some(self.origin.clone()) }))
    }
}

/// A connection for one request.
#[derive(Debug)]
pub(super) struct Forwarded<T> {
    inner: T,
    /// `None` once the request's first line has gone.
    origin: Option<String>,
}

impl<T: Transport> Transport for Forwarded<T> {
    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), ureq::Error> {
        let Some(origin) = self.origin.take() else { return self.inner.transmit_output(amount, timeout) };
        let output = self.inner.buffers().output();
        let after_method = output[..amount].strip_prefix(METHOD).unwrap_or_default();
        let head = [METHOD, origin.as_bytes(), after_method].concat();
        let too_long = || Error::new(ErrorKind::InvalidInput, "the URL is too long");
        output.get_mut(..head.len()).ok_or_else(too_long)?.copy_from_slice(&head);
        self.inner.transmit_output(head.len(), timeout)
    }

    fn buffers(&mut self) -> &mut dyn Buffers {
        self.inner.buffers()
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, ureq::Error> {
        self.inner.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.inner.is_open()
    }

    fn is_tls(&self) -> bool {
        self.inner.is_tls()
    }
}
