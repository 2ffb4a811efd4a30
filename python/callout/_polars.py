"""Casts the few types that Polars exports in forms of its own, which would spoil the whole frame."""

from __future__ import annotations

from typing import Any

import polars as pl


def in_standard_types(table: pl.DataFrame) -> pl.DataFrame:
    """The frame with those columns cast. The others are shared."""
    casts = [column.cast(_standard(column.dtype)) for column in table if _standard(column.dtype) != column.dtype]
    return table.with_columns(casts) if casts else table


def _standard(dtype: Any) -> Any:
    # A column of nothing but nulls comes with a buffer that Arrow's specification does not allow it.
    if dtype == pl.Null:
        return pl.Boolean
    if str(dtype) in ("Int128", "UInt128"):
        return pl.Float64
    if isinstance(dtype, pl.List):
        return pl.List(_standard(dtype.inner))
    if isinstance(dtype, pl.Array):
        return pl.Array(_standard(dtype.inner), dtype.size)
    if isinstance(dtype, pl.Struct):
        return pl.Struct({field.name: _standard(field.dtype) for field in dtype.fields})
    return dtype
