//! Which certificates https trusts.

use std::sync::{Arc, LazyLock};

use ureq::tls::{Certificate, RootCerts, TlsConfig};

/// They are read once, when the first https URL is fetched.
static ROOTS: LazyLock<Result<RootCerts, String>> = LazyLock::new(roots);

pub(super) fn tls_config() -> Result<TlsConfig, String> {
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds far faster than AWS-LC")]
    let crypto = Arc::new(rustls::crypto::ring::default_provider());
    Ok(TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).root_certs(ROOTS.clone()?).build())
}

/// Those that `SSL_CERT_FILE` and `SSL_CERT_DIR` name, or else the system's. A bare container gets the bundled ones.
fn roots() -> Result<RootCerts, String> {
    let found = rustls_native_certs::load_native_certs();
    if !found.certs.is_empty() {
        return Ok(found.certs.iter().map(|der| Certificate::from_der(der).to_owned()).into());
    }
    let is_set = |name: &&str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    match ["SSL_CERT_FILE", "SSL_CERT_DIR"].into_iter().find(is_set) {
        Some(name) => {
            let cause = found.errors.first().map(|error| format!(": {error}")).unwrap_or_default();
            Err(format!("{name} leads to no certificate{cause}"))
        }
        None => Ok(RootCerts::WebPki),
    }
}
