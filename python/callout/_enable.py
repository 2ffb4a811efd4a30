"""Has Altair draw through callout. Altair is imported only when these are called."""

from __future__ import annotations

from typing import Any, Literal


def enable(format: Literal["png", "svg"] = "png", **options: Any) -> None:
    """From here on, Altair's charts show in a notebook, and save as PNG, SVG, PDF and JPEG, through callout.

    Their frames go in through Arrow, with no limit of 5,000 rows. A second call replaces the first.

    Args:
        format: How a notebook shows a chart. A PNG is drawn at scale 2, unless `scale` is given.
        **options: Keywords of `draw` for every chart, such as `theme="minimal"`.
    """
    from ._altair import hooks

    hooks.install(format, options)


def disable() -> None:
    """Undoes `enable`."""
    from ._altair import hooks

    hooks.remove()
