"""Writes Python's values as JSON."""

from __future__ import annotations

import datetime
import enum
import json
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from ._faults import Error

MILLISECOND = datetime.timedelta(milliseconds=1)


def dumps(value: object) -> str:
    """JSON for a spec or for rows, where callout reads NaN."""
    return json.dumps(value, default=plain)


def dumps_finite(value: object, subject: str) -> str:
    """JSON for annotations and options, where NaN can only be a mistake."""
    try:
        return json.dumps(value, default=plain, allow_nan=False)
    except ValueError as cause:
        raise Error(f"{subject} cannot be written as JSON: {cause}") from None


def plain(value: Any) -> object:
    """What stands in JSON for a value that `json` does not know."""
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.date):
        # JavaScript reads a date alone in UTC. With a time it is local, as the dates in a frame are.
        return f"{value.isoformat()}T00:00:00"
    if isinstance(value, datetime.timedelta):
        return value / MILLISECOND
    if type(value).__module__ == "numpy":
        return _from_numpy(value)
    if isinstance(value, Decimal | numbers.Real):
        return float(value)
    if isinstance(value, enum.Enum):
        return value.value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if is_geo(value):
        return value.__geo_interface__
    if type(value).__module__.startswith("altair.") and hasattr(value, "to_dict"):
        return value.to_dict()
    # Iterating over a frame would give only its columns, and a set has no lasting order.
    if isinstance(value, Iterable) and not isinstance(value, bytes | set | frozenset) and not hasattr(value, "columns"):
        return list(value)
    raise TypeError(f"a {type(value).__name__} cannot be part of a spec")


def is_geo(value: object) -> bool:
    """Whether `value` can give itself as GeoJSON, as Shapely's and GeoPandas' objects can."""
    return hasattr(type(value), "__geo_interface__")


def features(value: Any) -> list[object]:
    """The rows of such an object: the features of a collection, or else itself."""
    shape = value.__geo_interface__
    return list(shape["features"]) if shape.get("type") == "FeatureCollection" else [shape]


def _from_numpy(value: Any) -> object:
    # In nanoseconds NumPy gives a bare count, and not a datetime.
    coarser = {"M": "datetime64[us]", "m": "timedelta64[us]", "f": "float64"}.get(value.dtype.kind)
    return (value.astype(coarser) if coarser else value).tolist()
