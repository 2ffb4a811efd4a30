"""Everyday charts of tables from vega-datasets, with their data inline as Altair saves it."""

import json
from collections.abc import Callable

from . import DATASETS, Json
from .clouds import amount


def _inline(name: str) -> Json:
    file = DATASETS / "data" / name
    if file.suffix == ".json":
        return {"values": json.loads(file.read_text())}
    return {"values": file.read_text(), "format": {"type": file.suffix[1:]}}


def _bars() -> Json:
    encoding = {
        "x": {"field": "date", "timeUnit": "month", "type": "ordinal", "title": "Month"},
        "y": {"aggregate": "count", "title": "Days"},
        "color": {"field": "weather", "title": "Weather in Seattle"},
    }
    return {"data": _inline("seattle-weather.csv"), "mark": "bar", "encoding": encoding}


def _points() -> Json:
    tight = {"scale": {"zero": False}}
    encoding = {
        "x": amount("Beak Length (mm)") | tight,
        "y": amount("Beak Depth (mm)") | tight,
        "color": {"field": "Species"},
        "shape": {"field": "Species"},
    }
    return {"data": _inline("penguins.json"), "mark": "point", "encoding": encoding}


def _lines() -> Json:
    encoding = {
        "x": {"field": "date", "type": "temporal", "title": "Year"},
        "y": amount("price") | {"title": "US dollars"},
        "color": {"field": "symbol", "title": "Share"},
    }
    return {"data": _inline("stocks.csv"), "mark": "line", "encoding": encoding}


def _counties() -> Json:
    rates = {"data": _inline("unemployment.tsv"), "key": "id", "fields": ["rate"]}
    return {
        "width": 500,
        "height": 300,
        "data": _inline("us-10m.json") | {"format": {"type": "topojson", "feature": "counties"}},
        "transform": [{"lookup": "id", "from": rates}],
        "projection": {"type": "albersUsa"},
        "mark": "geoshape",
        "encoding": {"color": amount("rate") | {"title": "Out of work"}},
    }


CHARTS: dict[str, Callable[[], Json]] = {"bars": _bars, "points": _points, "lines": _lines, "map": _counties}
