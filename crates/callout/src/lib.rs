//! Annotated Vega-Lite charts as PNG, SVG and PDF.
