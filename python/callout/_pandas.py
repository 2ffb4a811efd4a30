"""Reads a pandas frame column by column.

Its own Arrow export needs PyArrow, fails as a whole over one column of mixed objects, and turns periods into bare
counts. So each column goes through Arrow where that is sound, and else as NumPy holds it.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from . import _json, _native

try:
    import pyarrow
except ImportError:
    pyarrow = None


def add_columns(frame: _native.Frame, table: pd.DataFrame, world: _native.World) -> None:
    """Adds the table's columns, and the levels of its index that have names."""
    for name, column in _columns(table):
        if isinstance(column.dtype, pd.PeriodDtype):
            column = column.dt.to_timestamp()
        stream = _arrow_stream(name, column)
        if stream is None:
            _add_without_arrow(frame, name, column)
        else:
            frame.add_stream(stream, world)


def _columns(table: pd.DataFrame) -> Iterator[tuple[str, pd.Series]]:
    names = [str(name) for name in table.columns]
    yield from zip(names, (column for _, column in table.items()), strict=True)
    for level, name in enumerate(table.index.names):
        if name is not None and str(name) not in names:
            yield str(name), table.index.get_level_values(level).to_series()


def _arrow_stream(name: str, column: pd.Series) -> object | None:
    values = column.cat.categories if isinstance(column.dtype, pd.CategoricalDtype) else column
    if pyarrow is None or not hasattr(pyarrow.Table, "__arrow_c_stream__") or not _suits_arrow(values):
        return None
    try:
        stream: object = pyarrow.table({name: pyarrow.array(column, from_pandas=True)}).__arrow_c_stream__()
    except (pyarrow.ArrowException, TypeError, ValueError):
        # Such as a sparse column, or decimals that no one precision holds.
        return None
    return stream


def _suits_arrow(values: pd.Series | pd.Index) -> bool:
    if isinstance(values.dtype, pd.ArrowDtype) or values.dtype.kind in "biufmM":
        return True
    return pd.api.types.infer_dtype(values, skipna=True) in ("string", "decimal")


def _add_without_arrow(frame: _native.Frame, name: str, column: pd.Series) -> None:
    if column.dtype.kind == "m":
        column = column / _json.MILLISECOND
    if column.dtype.kind in "iuf":
        frame.add_numbers(name, column.to_numpy(dtype="float64", na_value=np.nan).tobytes())
    elif column.dtype.kind == "M":
        _add_times(frame, name, column)
    else:
        _add_objects(frame, name, column)


def _add_times(frame: _native.Frame, name: str, column: pd.Series) -> None:
    zone = None
    if column.dt.tz is not None:
        # A fixed offset prints as "UTC+05:30", which Arrow calls "+05:30".
        zone = str(column.dt.tz).removeprefix("UTC") or "UTC"
        column = column.dt.tz_convert(None)
    frame.add_times(name, column.to_numpy().astype("datetime64[ms]").tobytes(), zone)


def _add_objects(frame: _native.Frame, name: str, column: pd.Series) -> None:
    try:
        codes, values = pd.factorize(column)
    except TypeError:
        # Lists and dicts have no hash, so each row keeps its own.
        codes, values = np.arange(len(column)), column
    text = json.dumps(list(values), default=_cell, skipkeys=True)
    if "NaN" in text or "Infinity" in text:
        text = json.dumps(json.loads(text, parse_constant=lambda _: None))
    frame.add_coded(name, codes.astype("int64").tobytes(), text)


def _cell(value: Any) -> object:
    if isinstance(value, pd.Period):
        return value.to_timestamp()
    try:
        return _json.plain(value)
    except TypeError:
        # An interval, a UUID or any other object is a category, named as it prints.
        return str(value)
