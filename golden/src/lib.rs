//! callout's golden-image suite.
