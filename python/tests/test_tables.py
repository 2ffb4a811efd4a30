import datetime as dt
import itertools
import json
from decimal import Decimal

import altair as alt
import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from charts import BARS, HIGHEST, RAIN, SPEC, cells, run_python, texts

import callout

MARCH = dt.datetime(2024, 3, 1, 12, 30)
AS_DATE = {"x": {"field": "value", "type": "temporal"}}
IN_UTC = "utcFormat(datum.value, '%Y-%m-%d %H:%M')"


class OneBatch:
    def __arrow_c_array__(self, requested_schema=None):
        return pa.RecordBatch.from_pylist(RAIN).__arrow_c_array__()


@pytest.fixture(params=["with PyArrow", "without PyArrow"])
def either_pandas(request, monkeypatch):
    if request.param == "without PyArrow":
        monkeypatch.setattr("callout._pandas.pyarrow", None)


@pytest.mark.parametrize(
    "make",
    [
        lambda: RAIN,
        lambda: iter(RAIN),
        lambda: pd.DataFrame(RAIN),
        lambda: pd.DataFrame(RAIN).set_index("day"),
        lambda: pl.DataFrame(RAIN),
        lambda: pl.concat([pl.DataFrame([row]) for row in RAIN], rechunk=False),
        lambda: pa.Table.from_pylist(RAIN),
        lambda: pa.Table.from_pylist(RAIN * 3).slice(3, 3),
        lambda: pa.Table.from_pylist(RAIN).to_reader(max_chunksize=2),
        lambda: duckdb.from_df(pd.DataFrame(RAIN)),
        OneBatch,
    ],
)
def test_every_kind_of_table_draws_as_its_rows_do(make):
    assert callout.draw(BARS, HIGHEST, data=make()).png() == callout.draw(SPEC, HIGHEST).png()


@pytest.mark.parametrize(
    ("array", "expected"),
    [
        *[(pa.array([1, None, 3], kind), ["1", "null", "3"]) for kind in ("i1", "i2", "i4", "i8", "u1", "u4", "u8")],
        *[(pa.array([0.5, None, np.nan]).cast(kind), ["0.5", "null", "null"]) for kind in ("f2", "f4", "f8")],
        *[(pa.array(["a", None, "é"], kind), ["a", "null", "é"]) for kind in ("string", "large_string", "string_view")],
        *[
            (pa.array([Decimal("-1.10"), None], kind), ["-1.1", "null"])
            for kind in (pa.decimal32(5, 2), pa.decimal64(12, 2), pa.decimal128(38, 30), pa.decimal256(60, 40))
        ],
        (pa.array([True, None, False]), ["true", "null", "false"]),
        (pa.nulls(2), ["null", "null"]),
        (pa.array([None, None], pa.string()).dictionary_encode(), ["null", "null"]),
        (pa.chunked_array([pa.array(part).dictionary_encode() for part in (["a", None], ["b"])]), ["a", "null", "b"]),
        (pa.array([dt.timedelta(seconds=2), None]), ["2000", "null"]),
        (pa.array([dt.time(9, 5), None]), ["09:05:00", "null"]),
        (pa.array([dt.date(1969, 12, 31), None]), ["1969-12-31T00:00:00", "null"]),
        (pa.array([MARCH], pa.timestamp("ns", "Europe/Oslo")), ["2024-03-01T13:30:00+01:00"]),
        (pa.array([MARCH], pa.timestamp("s", "-03:30")), ["2024-03-01T09:00:00-03:30"]),
        (pa.array([[0], [1, 2], None]).slice(1), ["1,2", "null"]),
    ],
    ids=lambda value: str(getattr(value, "type", "")),
)
def test_arrows_types(array, expected):
    assert cells(pa.table({"value": array})) == expected


def test_a_struct_has_members():
    table = pa.table({"value": [{"a": 0}, {"a": 1}, {"a": None}]}).slice(1)
    assert cells(table, "datum.value.a") == ["1", "null"]


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        (pl.Series(["b", None, "a"], dtype=pl.Categorical), ["b", "null", "a"]),
        (pl.Series(["b", None], dtype=pl.Enum(["a", "b"])), ["b", "null"]),
        (pl.Series([Decimal("2.50"), None]), ["2.5", "null"]),
        (pl.Series([None, None]), ["null", "null"]),
        (pl.Series([[], None]), ["", "null"]),
        (pl.Series([{"a": None}]), ["[object Object]"]),
        (pl.Series([12], dtype=pl.Int128), ["12"]),
        (pl.Series([float("nan"), None, 1.5]), ["null", "null", "1.5"]),
        (pl.Series(["a text longer than a view"]), ["a text longer than a view"]),
    ],
)
def test_polars_types(column, expected):
    assert cells(pl.DataFrame({"value": column})) == expected


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        (pd.Series([1.5, np.nan]), ["1.5", "null"]),
        (pd.Series([1, None], dtype="Int64"), ["1", "null"]),
        (pd.Series([True, None], dtype="boolean"), ["true", "null"]),
        (pd.Series(["a", None]), ["a", "null"]),
        (pd.Series(["b", None, "a"], dtype="category"), ["b", "null", "a"]),
        (pd.Series([Decimal("2.50"), None]), ["2.5", "null"]),
        (pd.Series([1, "a", None, np.nan]), ["1", "a", "null", "null"]),
        (pd.Series([[1, 2], np.nan]), ["1,2", "null"]),
        (pd.Series([dt.date(2024, 3, 1), MARCH]), ["2024-03-01T00:00:00", "2024-03-01T12:30:00"]),
        (pd.Series([MARCH, pd.NaT]), ["2024-03-01T12:30:00", "null"]),
        (pd.Series([MARCH]).dt.tz_localize("Europe/Oslo"), ["2024-03-01T12:30:00+01:00"]),
        (pd.Series([pd.Timestamp("2024-03-01T12:30+05:30")]), ["2024-03-01T12:30:00+05:30"]),
        (pd.Series([pd.Period("2024-03"), None]), ["2024-03-01T00:00:00", "null"]),
        (pd.Series([pd.Timedelta(seconds=2), None]), ["2000", "null"]),
        (pd.cut(pd.Series([1, 7]), [0, 5, 10]), ["(0, 5]", "(5, 10]"]),
        (pd.Series(pd.arrays.SparseArray([0, 3])), ["0", "3"]),
    ],
    ids=lambda value: str(getattr(value, "dtype", "")),
)
def test_pandas_types(either_pandas, column, expected):
    assert cells(pd.DataFrame({"value": column})) == expected


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("1.25::DECIMAL(9, 2)", "1.25"),
        ("12::HUGEINT", "12"),
        ("'b'::ENUM('a', 'b')", "b"),
        ("DATE '2024-03-01'", "2024-03-01T00:00:00"),
        ("NULL", "null"),
    ],
)
def test_duckdb_types(value, expected):
    assert cells(duckdb.sql(f"SELECT {value} AS value")) == [expected]


def test_rows_may_hold_pythons_and_numpys_values():
    values = [np.int64(3), Decimal("0.5"), dt.date(2024, 3, 1), np.datetime64("2024-03-01T12:30", "ns"), pd.NA]
    expected = ["3", "0.5", "2024-03-01T00:00:00", "2024-03-01T12:30:00", "null"]
    assert cells([{"value": value} for value in values]) == expected


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.Table.from_pylist, list])
def test_a_time_without_a_zone_is_local_and_one_with_a_zone_is_an_instant(either_pandas, make):
    naive = make([{"value": MARCH}])
    zoned = make([{"value": MARCH.replace(tzinfo=dt.timezone.utc)}])
    assert cells(naive, IN_UTC, AS_DATE) == ["2024-03-01 12:30"]
    assert cells(naive, IN_UTC, AS_DATE, timezone="Asia/Tokyo") == ["2024-03-01 03:30"]
    assert cells(zoned, IN_UTC, AS_DATE, timezone="Asia/Tokyo") == ["2024-03-01 12:30"]


def test_a_date_stays_on_its_day_in_any_zone():
    table = pl.DataFrame({"value": [dt.date(2024, 3, 1)]})
    assert cells(table, "timeFormat(datum.value, '%d %H')", AS_DATE, timezone="America/Lima") == ["01 00"]


def test_infinity_is_missing_with_a_warning():
    with pytest.warns(callout.Warning, match="infinite in 1 "):
        assert cells(pl.DataFrame({"value": [1.0, float("inf")]})) == ["1", "null"]


def test_a_type_without_meaning_matters_only_where_it_is_used():
    table = pa.Table.from_pylist(RAIN).append_column("value", [[b"a", b"b", b"c"]])
    assert callout.draw(BARS, data=table).warnings == []
    with pytest.warns(callout.Warning, match='"value".*Binary'):
        assert cells(table) == ["null"] * 3


def test_an_empty_table_draws_an_empty_chart():
    empty = callout.draw(BARS, data=[]).png()
    assert callout.draw(BARS, data=pl.DataFrame(RAIN).clear()).png() == empty
    assert callout.draw(BARS, data=pd.DataFrame(RAIN).head(0)).png() == empty


def test_a_spec_may_hold_frames():
    frame = pl.DataFrame(RAIN)
    forms = [{"data": frame}, {"data": {"values": frame}}, {"data": {"name": "r"}, "datasets": {"r": frame}}]
    assert {callout.draw(BARS | form).png() for form in forms} == {callout.draw(SPEC).png()}


def test_faulty_tables_are_refused():
    with pytest.raises(callout.Error, match='no field "rain" in the data frame'):
        callout.draw(BARS, data=pl.DataFrame({"day": ["Mon"], "sun": [1]}))
    with pytest.raises(callout.Error, match='two columns named "a"'):
        callout.draw(BARS, data=pd.DataFrame([[1, 2]], columns=["a", "a"]))
    with pytest.raises(callout.Error, match="cannot be read through Arrow"):
        callout.draw(BARS, data=pa.chunked_array([[1, 2]]))
    with pytest.raises(TypeError, match="to_frame"):
        callout.draw(BARS, data=pl.Series([1, 2]))
    with pytest.raises(TypeError, match="collect"):
        callout.draw(BARS, data=pl.DataFrame(RAIN).lazy())


def test_a_stream_that_fails_or_never_ends_is_an_error():
    batch = pa.RecordBatch.from_pylist(RAIN)

    def failing():
        yield batch
        raise OSError("the disk is gone")

    with pytest.raises(callout.Error, match="the disk is gone"):
        callout.draw(BARS, data=pa.RecordBatchReader.from_batches(batch.schema, failing()))
    endless = pa.RecordBatchReader.from_batches(batch.schema, itertools.repeat(batch))
    with pytest.raises(callout.Error, match="rows limit"):
        callout.draw(BARS, data=endless, limits={"rows": 100})


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_an_altair_charts_frames_never_become_json(make, monkeypatch):
    monkeypatch.setattr(alt, "to_values", None)
    big = make({"key": np.arange(6000) % 2, "size": np.ones(6000)})
    names = make({"key": [0, 1], "name": ["even", "odd"]})
    chart = alt.Chart(big).transform_lookup("key", alt.LookupData(names, "key", ["name"]))
    chart = chart.mark_bar().encode(x="name:N", y="sum(size)").transform_filter("datum.name == 'odd'")
    assert texts(callout.draw(chart, HIGHEST)) == ["Top 3,000"]
    assert alt.data_transformers.active == "default"
    assert "callout" not in alt.data_transformers.names()


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])
@pytest.mark.parametrize("x", ["when:T", "when:O", "yearmonth(when):O", "kind"])
def test_a_frame_draws_as_the_json_that_altair_saves(make, x):
    when = [MARCH + dt.timedelta(days=20 * step) for step in range(4)]
    frame = make({"when": when, "kind": ["a", None, "b", "a"], "size": [1.5, float("nan"), 3.0, 2.0]})
    chart = alt.Chart(frame).mark_point().encode(x=x, y="size")
    options = {"timezone": "America/Lima"}
    assert callout.draw(chart, **options).svg() == callout.draw(chart.to_json(), **options).svg()


def test_pandas_needs_no_pyarrow():
    script = f"""
        import sys
        sys.modules["pyarrow"] = None
        import callout, pandas
        drawing = callout.draw({json.dumps(BARS)}, {HIGHEST}, data=pandas.DataFrame({RAIN}))
        print(drawing.report["annotations"][0]["text"])
    """
    assert run_python(script) == "Top 19"
