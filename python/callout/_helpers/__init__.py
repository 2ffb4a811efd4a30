"""The common annotations, one call each. Every helper gives a plain dict in the spec's syntax."""
