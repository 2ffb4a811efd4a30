"""Invented points in five clusters, and their scatterplot."""

import numpy as np
import polars as pl

from . import Json

GROUPS = 5


def cloud(count: int) -> pl.DataFrame:
    """The columns x, y and g, with four decimals so that their CSV is short. The same count gives the same rows."""
    random = np.random.default_rng(count)
    group = random.integers(GROUPS, size=count)
    points = (random.uniform(-3, 3, (GROUPS, 2))[group] + random.normal(0, 1, (count, 2))).round(4)
    return pl.DataFrame({"x": points[:, 0].copy(), "y": points[:, 1].copy(), "g": group})


def amount(field: str) -> Json:
    """A quantitative channel."""
    return {"field": field, "type": "quantitative"}


def scatterplot(data: Json, mark: str = "circle", **channels: Json) -> Json:
    """Half-transparent points with a color for each cluster, unless `channels` has another."""
    return {
        "width": 800,
        "height": 600,
        "data": data,
        "mark": {"type": mark, "size": 16, "opacity": 0.5},
        "encoding": {"x": amount("x"), "y": amount("y"), "color": {"field": "g", "type": "nominal"}} | channels,
    }


def inline_scatterplot(count: int) -> Json:
    """The scatterplot with its rows as CSV text."""
    form = {"type": "csv", "parse": {"x": "number", "y": "number"}}
    return scatterplot({"values": cloud(count).write_csv(float_precision=4), "format": form})
