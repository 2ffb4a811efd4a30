//! The scenes that the benchmarks draw.
