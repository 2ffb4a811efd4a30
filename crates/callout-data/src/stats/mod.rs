//! The numerical work behind transforms and expression functions.

pub(crate) mod normal;
mod random;

pub(crate) use random::Random;
